"""The skyline of every cell, by rays over a pyramid of heights.

Rays have fixed directions among the rows and columns, so one step of one ray is the same shift for a whole tile, and
vectorises. Within `NEAR` cells they cross every row and column of the DEM. Farther out they cross coarser and coarser
levels, which hold the highest ground in each cell, so that no thin ridge or wall is stepped over. There they start
from the coarse cells too, and hand down the point that they found, which each finer cell then sights from its own
height. All levels are fixed to the DEM, so no value depends on the tile.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from siamsun.core.compiled import kernel

f32 = np.float32
NEAR, POOL, LEVELS = 96, 4, 6
_EARTH_METRES = 6_371_000
Heights = Callable[[int, slice, slice], np.ndarray]
"""A window of a level, whose cells are `POOL ** level` wide. It is NaN in voids and beyond the edge."""


def pooled(heights: np.ndarray) -> np.ndarray:
    """The next level."""
    rows = np.fmax.reduce(heights.reshape(-1, POOL, heights.shape[1]), axis=1)
    return np.fmax.reduce([rows[:, i::POOL] for i in range(POOL)])


@dataclass(frozen=True)
class Rays:
    steps: np.ndarray
    """(ray, 2) columns and rows in one step, of which the larger is a whole cell. They go round clockwise."""
    metres: np.ndarray
    """The length of each step in the middle of the DEM."""
    reach: float
    """How many metres they are followed."""

    @classmethod
    def of(cls, strides: np.ndarray, count: int, reach: float) -> "Rays":
        """Evenly spaced from the grid's north, for cells with these `Grid.strides`."""
        angle, (width, height) = np.arange(count) * 2 * np.pi / count, np.hypot(*strides)
        steps = np.column_stack([np.sin(angle) / width, -np.cos(angle) / height])
        steps = (steps / np.abs(steps).max(axis=1, keepdims=True)).round(6)
        return cls(steps, np.hypot(*(strides @ steps.T)), reach)

    def bearings(self, strides: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """(place, ray) true azimuths in radians, which ascend, and the metres in a step, from (place, 2, 2) strides."""
        east, north = (strides[:, i, :1] * self.steps[:, 0] + strides[:, i, 1:] * self.steps[:, 1] for i in (0, 1))
        return np.unwrap(np.arctan2(east, north), axis=1), np.hypot(east, north)

    def rises(self, heights: Heights, rows: slice, columns: slice) -> np.ndarray:
        """(ray, row, column) metres by which the line to the skyline rises in one step, and no less than zero."""
        own, far, last, drop = self._level(heights, 0, rows, columns)
        out = np.empty((len(self.steps), rows.stop - rows.start, columns.stop - columns.start), f32)
        _near(own, self.steps, last, drop, far, out)
        return out

    def _level(self, heights: Heights, level: int, rows: slice, columns: slice) -> tuple:
        """A window with its margin; what the coarser levels found for it; each ray's last step; and how far the curve
        of the Earth lowers the ground, for each step squared."""
        metres = self.metres * POOL**level
        last = np.clip(self.reach // metres, level == 0, NEAR).astype(np.int64)
        margin = int(last.max()) + 1
        own = heights(level, *(slice(axis.start - margin, axis.stop + margin) for axis in (rows, columns)))
        found, offsets = np.zeros((0, 2, 0, 0), f32), (0, 0)
        if level + 1 < LEVELS and self.reach > (NEAR + POOL) * metres.min():
            around = [slice(axis.start // POOL - 1, (axis.stop - 1) // POOL + 2) for axis in (rows, columns)]
            coarse, far, their_last, their_drop = self._level(heights, level + 1, *around)
            found = np.empty((len(self.steps), 2, *(axis.stop - axis.start for axis in around)), f32)
            _far(coarse, self.steps, their_last, their_drop, far, found)
            offsets = rows.start - around[0].start * POOL, columns.start - around[1].start * POOL
        return own, (found, offsets), last, (metres**2 / (2 * _EARTH_METRES)).astype(f32)


@kernel
def _crossings(step: np.ndarray, first: int, last: int, width: int) -> list:
    """Each place from step `first` to step `last` where a ray crosses a row or a column: its distance in steps; the
    two cells that it lies between, as shifts in a flattened window of this width; and its way from one to the other."""
    distances, slant = [float(count) for count in range(first, last + 1)], min(abs(step[0]), abs(step[1]))
    if 0 < slant < 1:
        distances += [count / slant for count in range(int((first - 1) * slant) + 1, int(last * slant) + 1)]
    found = []
    for distance in distances:
        x, y = step[0] * distance, step[1] * distance
        column, row = np.floor(x + 1e-3), np.floor(y + 1e-3)
        way, shift = max(x - column, y - row), int(row) * width + int(column)
        other = shift + (0 if way < 1e-3 else 1 if x - column > y - row else width)
        found.append((f32(distance), shift, other, f32(way)))
    return found


@kernel
def _handed_down(found: np.ndarray, offsets: tuple, row: int, out: np.ndarray, between: np.ndarray) -> None:
    """One row of a ray's two numbers (see `_far`), bilinear from the coarser level, and for steps of this one."""
    y = (row + offsets[0] + 0.5) / POOL - 0.5
    above, down = int(y), f32(y - int(y))
    for part in range(2):
        upper, lower, line = found[part, above], found[part, above + 1], out[part]
        for i in range(upper.size):
            between[i] = (upper[i] + down * (lower[i] - upper[i])) / f32(POOL)
        for column in range(line.size):
            # In halves of a fine cell, from the centre of the first coarse one.
            x = np.uint64(2 * (column + offsets[1]) + 1 - POOL)
            left, across = x // np.uint64(2 * POOL), f32(x % np.uint64(2 * POOL)) / f32(2 * POOL)
            line[column] = between[left] + across * (between[left + np.uint64(1)] - between[left])


@kernel
def _near(
    z: np.ndarray,
    steps: np.ndarray,
    last: np.ndarray,
    drop: np.ndarray,
    coarser: tuple,
    out: np.ndarray,
) -> None:
    """A comparison with NaN is false, so voids and the ground beyond the edge hide nothing."""
    (rows, columns), (found, offsets) = out.shape[1:], coarser
    margin, width, flat = (z.shape[0] - rows) // 2, z.shape[1], z.ravel()
    far, between = np.zeros((2, columns), f32), np.empty(found.shape[3], f32)
    for ray in range(len(steps)):
        crossings = _crossings(steps[ray], 1, last[ray], width)
        for row in range(rows):
            start, best = (row + margin) * width + margin, out[ray, row]
            own = flat[start : start + columns]
            if found.size:
                _handed_down(found[ray], offsets, row, far, between)
            for c in range(columns):
                rise = far[0, c] - far[1, c] * own[c]
                best[c] = rise if rise > 0 else f32(0)
            for distance, first, second, way in crossings:
                a, b, here = np.uint64(start + first), np.uint64(start + second), np.uint64(start)
                per_step, lowered = f32(1) / distance, drop[ray] * distance
                for c in range(np.uint64(columns)):
                    ground = flat[a + c] + way * (flat[b + c] - flat[a + c])
                    rise = (ground - flat[here + c]) * per_step - lowered
                    best[c] = rise if rise > best[c] else best[c]


@kernel
def _far(
    z: np.ndarray,
    steps: np.ndarray,
    last: np.ndarray,
    drop: np.ndarray,
    coarser: tuple,
    out: np.ndarray,
) -> None:
    """The highest point that each ray sees, as two numbers p and q. From a height z, the line to it rises by
    p − q z in a step. Both are zero where nothing is seen."""
    (rows, columns), (found, offsets) = out.shape[2:], coarser
    margin, width, flat = (z.shape[0] - rows) // 2, z.shape[1], z.ravel()
    far, between = np.zeros((2, columns), f32), np.empty(found.shape[3], f32)
    own, best, which = np.empty(columns, f32), np.empty(columns, f32), np.empty(columns, f32)
    for ray in range(len(steps)):
        crossings = _crossings(steps[ray], NEAR // POOL, last[ray], width)
        for row in range(rows):
            start = (row + margin) * width + margin
            if found.size:
                _handed_down(found[ray], offsets, row, far, between)
            for c in range(columns):
                own[c] = flat[start + c] if flat[start + c] == flat[start + c] else f32(0)
                best[c], which[c] = far[0, c] - far[1, c] * own[c] if far[1, c] else f32(-np.inf), far[1, c]
            for distance, first, second, way in crossings:
                a, b = np.uint64(start + first), np.uint64(start + second)
                per_step, lowered = f32(1) / distance, drop[ray] * distance
                for c in range(np.uint64(columns)):
                    ground = flat[a + c] + way * (flat[b + c] - flat[a + c])
                    rise = (ground - own[c]) * per_step - lowered
                    which[c] = per_step if rise > best[c] else which[c]
                    best[c] = rise if rise > best[c] else best[c]
            for c in range(columns):
                out[ray, 0, row, c] = best[c] + which[c] * own[c] if which[c] else f32(0)
                out[ray, 1, row, c] = which[c]
