"""The skyline of every cell, by rays over a pyramid of heights.

Rays have fixed directions among the rows and columns, so one step of one ray is the same shift for a whole tile, and
vectorises. Within `NEAR` cells they cross every row and column of the DEM. Farther out they cross coarser and coarser
levels, which hold the highest ground in each cell, so that no thin ridge or wall is stepped over. There they start
from the coarse cells too, and hand down the point that they found, which each finer cell then sights from its own
height. All levels are fixed to the DEM, so no value depends on the tile.

The innermost loops index with unsigned integers. numba would check signed ones for being negative, which keeps a loop
from vectorising.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from siamsun.core.compiled import kernel

f32 = np.float32
# A ray takes at most this many steps on one level.
NEAR = 96
# A cell is this many cells of the level below it wide.
POOL = 4
LEVELS = 6
_EARTH_RADIUS_METRES = 6_371_000
# A ray that passes within this share of a cell from a row or a column is taken to be on it.
_ON_LINE = 1e-3

Heights = Callable[[int, slice, slice], np.ndarray]
"""A function that returns the metres in some rows and columns of a level, whose cells are `POOL ** level` wide. They
are NaN in voids and beyond the edge."""


class _Peaks(NamedTuple):
    """The point that stands highest along each ray from each cell of a coarse window. Arrays are (ray, row, column).

    From a height z, the line to the point rises by `rise_from_zero − per_step · z` in one step. Both numbers are zero
    where nothing is seen.
    """

    rise_from_zero: np.ndarray
    per_step: np.ndarray
    """One over the point's distance in steps."""


class _Window(NamedTuple):
    """Some rows and columns of one level, with all that is needed to follow the rays from them."""

    heights: np.ndarray
    """The metres in the window and in a margin around it."""
    margin: int
    last_step: np.ndarray
    """The (ray,) number of steps that are taken on this level."""
    drop: np.ndarray
    """The (ray,) metres by which the curve of the Earth lowers the ground, for each step squared."""
    beyond: _Peaks
    """What the coarser levels found, in a window of the next level. It is empty if the rays end on this level."""
    row_offset: int
    """The rows of this level from the start of that coarser window to the start of this one."""
    column_offset: int


class _Crossing(NamedTuple):
    """A place where a ray crosses a row or a column, between two cells."""

    distance: f32
    """The steps from the ray's start."""
    first: int
    """The shift from the ray's start to one of the two cells, in the flattened heights."""
    second: int
    fraction: f32
    """The share of the way from the first cell to the second."""


def pooled(heights: np.ndarray) -> np.ndarray:
    """Return the next level, which holds the highest ground in each square of `POOL` by `POOL` cells."""
    pooled_rows = np.fmax.reduce(heights.reshape(-1, POOL, heights.shape[1]), axis=1)
    return np.fmax.reduce([pooled_rows[:, column::POOL] for column in range(POOL)])


def widened(axis: slice, margin: int) -> slice:
    """Return some rows or columns with this many more at each end."""
    return slice(axis.start - margin, axis.stop + margin)


@dataclass(frozen=True)
class Rays:
    """The directions in which every cell of a DEM looks for its skyline. They go round clockwise."""

    steps: np.ndarray
    """The (ray, 2) columns and rows in one step, of which the larger is a whole cell."""
    metres: np.ndarray
    """The (ray,) length of one step in the middle of the DEM."""
    reach: float
    """The metres for which the rays are followed."""
    shortest_step: float
    """The least of `metres` among all the rays that were made, so that any choice of them uses the same levels."""

    @classmethod
    def of(cls, strides: np.ndarray, count: int, reach: float) -> "Rays":
        """Make rays that are evenly spaced from the grid's north, for cells with these (2, 2) `Grid.strides`."""
        angles = np.arange(count) * 2 * np.pi / count
        cell_width, cell_height = np.hypot(*strides)
        directions = np.column_stack([np.sin(angles) / cell_width, -np.cos(angles) / cell_height])
        steps = (directions / np.abs(directions).max(axis=1, keepdims=True)).round(6)
        east, north = strides @ steps.T
        metres = np.hypot(east, north)
        return cls(steps, metres, reach, metres.min())

    def some(self, is_chosen: np.ndarray) -> "Rays":
        """Return the rays that a (ray,) mask picks."""
        return replace(self, steps=self.steps[is_chosen], metres=self.metres[is_chosen])

    def bearings(self, strides: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the rays' true azimuths in radians, which ascend, and the metres in one step.

        Both are (place, ray), for places with these (place, 2, 2) `Grid.strides`.
        """
        columns, rows = self.steps.T
        east = strides[:, 0, :1] * columns + strides[:, 0, 1:] * rows
        north = strides[:, 1, :1] * columns + strides[:, 1, 1:] * rows
        return np.unwrap(np.arctan2(east, north), axis=1), np.hypot(east, north)

    def rises(self, heights: Heights, rows: slice, columns: slice) -> np.ndarray:
        """Return the (ray, row, column) metres by which the line to the skyline rises in one step, or else zero."""
        window = self._window(heights, 0, rows, columns)
        rises = self._empty(rows, columns)
        _fill_rises(window, self.steps, rises)
        return rises

    def _window(self, heights: Heights, level: int, rows: slice, columns: slice) -> _Window:
        """Read a window of a level, and follow the rays over all the coarser levels for it."""
        step_metres = self.metres * POOL**level
        fewest_steps = 1 if level == 0 else 0
        last_step = np.clip(self.reach // step_metres, fewest_steps, NEAR).astype(np.int64)
        margin = int(last_step.max()) + 1
        with_margin = heights(level, widened(rows, margin), widened(columns, margin))
        drop = (step_metres**2 / (2 * _EARTH_RADIUS_METRES)).astype(f32)

        coarse_rows, coarse_columns = _on_next_level(rows), _on_next_level(columns)
        if level + 1 < LEVELS and self.reach > (NEAR + POOL) * self.shortest_step * POOL**level:
            beyond = self._peaks(heights, level + 1, coarse_rows, coarse_columns)
        else:
            nothing = np.empty((0, 0, 0), f32)
            beyond = _Peaks(nothing, nothing)
        row_offset = int(rows.start - coarse_rows.start * POOL)
        column_offset = int(columns.start - coarse_columns.start * POOL)
        return _Window(with_margin, margin, last_step, drop, beyond, row_offset, column_offset)

    def _peaks(self, heights: Heights, level: int, rows: slice, columns: slice) -> _Peaks:
        """Return what the rays find from a window of a coarse level, on that level and on all coarser ones."""
        window = self._window(heights, level, rows, columns)
        peaks = _Peaks(self._empty(rows, columns), self._empty(rows, columns))
        _fill_peaks(window, self.steps, peaks)
        return peaks

    def _empty(self, rows: slice, columns: slice) -> np.ndarray:
        """Return room for (ray, row, column) values."""
        return np.empty((len(self.steps), rows.stop - rows.start, columns.stop - columns.start), f32)


def _on_next_level(axis: slice) -> slice:
    """Return the rows or columns of the next level that hold these, and one more at each end to interpolate from."""
    first = axis.start // POOL
    last = (axis.stop - 1) // POOL
    return widened(slice(first, last + 1), 1)


@kernel
def _crossings(step: np.ndarray, first_step: int, last_step: int, width: int) -> list[_Crossing]:
    """Return each place from the first step to the last where a ray crosses a row or a column.

    `step` holds the ray's columns and rows in one step, and `width` is the length of a row of the heights.
    """
    column_step, row_step = step[0], step[1]
    # Each whole step ends on a line of one axis. A slanting ray crosses the lines of the other axis in between.
    distances = [float(count) for count in range(first_step, last_step + 1)]
    slant = min(abs(column_step), abs(row_step))
    if 0 < slant < 1:
        for line in range(int((first_step - 1) * slant) + 1, int(last_step * slant) + 1):
            distances.append(line / slant)

    crossings = []
    for distance in distances:
        x, y = column_step * distance, row_step * distance
        column, row = np.floor(x + _ON_LINE), np.floor(y + _ON_LINE)
        fraction = max(x - column, y - row)
        first = int(row) * width + int(column)
        if fraction < _ON_LINE:
            second = first
        elif x - column > y - row:
            second = first + 1
        else:
            second = first + width
        crossings.append(_Crossing(f32(distance), first, second, f32(fraction)))
    return crossings


@kernel
def _hand_down(coarse: np.ndarray, row: int, column_offset: int, between: np.ndarray, fine: np.ndarray) -> None:
    """Fill the row `fine` with one of the two numbers of a ray's `_Peaks`, for steps of the finer level.

    It is bilinear in the (row, column) values `coarse`. `row` and `column_offset` say where the fine row starts, in
    fine cells from the corner of the coarse window. `between` is room for one coarse row.
    """
    y = (row + 0.5) / POOL - 0.5
    upper = coarse[int(y)]
    lower = coarse[int(y) + 1]
    down = f32(y - int(y))
    for column in range(upper.size):
        between[column] = (upper[column] + down * (lower[column] - upper[column])) / f32(POOL)
    for column in range(fine.size):
        # This is in halves of a fine cell, from the centre of the first coarse one.
        x = np.uint64(2 * (column + column_offset) + 1 - POOL)
        left = x // np.uint64(2 * POOL)
        right = left + np.uint64(1)
        across = f32(x % np.uint64(2 * POOL)) / f32(2 * POOL)
        fine[column] = between[left] + across * (between[right] - between[left])


@kernel
def _fill_rises(window: _Window, steps: np.ndarray, rises: np.ndarray) -> None:
    """Fill in the (ray, row, column) rise to the skyline in one step, for a window of the DEM itself.

    A comparison with NaN is false, so voids and the ground beyond the edge hide nothing.
    """
    rays, rows, columns = rises.shape
    width = window.heights.shape[1]
    heights = window.heights.ravel()
    beyond = window.beyond
    far_rise = np.zeros(columns, f32)
    far_per_step = np.zeros(columns, f32)
    between = np.empty(beyond.per_step.shape[2], f32)
    for ray in range(rays):
        crossings = _crossings(steps[ray], 1, window.last_step[ray], width)
        for row in range(rows):
            start = (row + window.margin) * width + window.margin
            eye = heights[start : start + columns]
            steepest = rises[ray, row]
            if beyond.per_step.size:
                _hand_down(beyond.rise_from_zero[ray], row + window.row_offset, window.column_offset, between, far_rise)
                _hand_down(beyond.per_step[ray], row + window.row_offset, window.column_offset, between, far_per_step)
            for column in range(columns):
                rise = far_rise[column] - far_per_step[column] * eye[column]
                steepest[column] = rise if rise > 0 else f32(0)
            for crossing in crossings:
                here = np.uint64(start)
                first = np.uint64(start + crossing.first)
                second = np.uint64(start + crossing.second)
                per_step = f32(1) / crossing.distance
                lowered = window.drop[ray] * crossing.distance
                for column in range(np.uint64(columns)):
                    at_first = heights[first + column]
                    ground = at_first + crossing.fraction * (heights[second + column] - at_first)
                    rise = (ground - heights[here + column]) * per_step - lowered
                    steepest[column] = rise if rise > steepest[column] else steepest[column]


@kernel
def _fill_peaks(window: _Window, steps: np.ndarray, peaks: _Peaks) -> None:
    """Fill in the point that stands highest along each ray, for a window of a coarse level.

    The rays start where those of the finer level end. From a void they are sighted at a height of zero.
    """
    rays, rows, columns = peaks.per_step.shape
    width = window.heights.shape[1]
    heights = window.heights.ravel()
    beyond = window.beyond
    far_rise = np.zeros(columns, f32)
    far_per_step = np.zeros(columns, f32)
    between = np.empty(beyond.per_step.shape[2], f32)
    eye = np.empty(columns, f32)
    steepest = np.empty(columns, f32)
    peak_per_step = np.empty(columns, f32)
    for ray in range(rays):
        crossings = _crossings(steps[ray], NEAR // POOL, window.last_step[ray], width)
        for row in range(rows):
            start = (row + window.margin) * width + window.margin
            if beyond.per_step.size:
                _hand_down(beyond.rise_from_zero[ray], row + window.row_offset, window.column_offset, between, far_rise)
                _hand_down(beyond.per_step[ray], row + window.row_offset, window.column_offset, between, far_per_step)
            for column in range(columns):
                eye[column] = f32(0) if np.isnan(heights[start + column]) else heights[start + column]
                rise = far_rise[column] - far_per_step[column] * eye[column]
                steepest[column] = rise if far_per_step[column] else f32(-np.inf)
                peak_per_step[column] = far_per_step[column]
            for crossing in crossings:
                first = np.uint64(start + crossing.first)
                second = np.uint64(start + crossing.second)
                per_step = f32(1) / crossing.distance
                lowered = window.drop[ray] * crossing.distance
                for column in range(np.uint64(columns)):
                    at_first = heights[first + column]
                    ground = at_first + crossing.fraction * (heights[second + column] - at_first)
                    rise = (ground - eye[column]) * per_step - lowered
                    peak_per_step[column] = per_step if rise > steepest[column] else peak_per_step[column]
                    steepest[column] = rise if rise > steepest[column] else steepest[column]
            for column in range(columns):
                rise_from_zero = steepest[column] + peak_per_step[column] * eye[column]
                peaks.rise_from_zero[ray, row, column] = rise_from_zero if peak_per_step[column] else f32(0)
                peaks.per_step[ray, row, column] = peak_per_step[column]
