"""A regular grid with north up, in degrees or on a projection. It holds no pixels."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from siamsun.core.projection import Crs, is_projected, metres_in_degree, transform_points, transformer

MAX_CELLS = 500_000_000
# Coordinates are rounded to this many decimals, so that each equals the number that a user would type for it.
COORDINATE_DECIMALS = 10
# Bounds may pass an edge by this share of a cell. It keeps 100.1 / 0.05 = 2001.9999999999998 from adding a column.
_EDGE_SLACK = 1e-7
# A projected grid's sides curve in degrees, so each is followed through this many points.
_POINTS_ON_A_SIDE = 101

# West, south, east and north.
Box = tuple[float, float, float, float]
# Rows or columns of a grid, counted from its north-west cell. They may be fractions, or lie outside the grid.
Indices = np.ndarray | float


@dataclass(frozen=True)
class Grid:
    """A rectangle of cells on an endless lattice. Its four sides count whole cells east and north of `origin`."""

    width: float
    """The width of a cell, in the units of the CRS."""
    height: float
    """The height of a cell, in the units of the CRS."""
    west: int
    south: int
    east: int
    north: int
    origin: tuple[float, float] = (0.0, 0.0)
    """The x and y of a point where corners of the lattice's cells meet."""
    crs: Crs = None

    @classmethod
    def covering(cls, box: Box, res: float, crs: Crs = None) -> "Grid":
        """Return the square cells that cover a box, with their edges at whole multiples of `res`.

        Both are in the units of the CRS.
        """
        one_cell = cls(width=res, height=res, west=0, south=0, east=1, north=1, crs=crs)
        return one_cell.around(box)

    def around(self, bounds: Box) -> "Grid":
        """Return the cells of the same lattice, at least one, that cover these bounds in the units of the CRS."""
        corners = np.reshape(bounds, (2, 2))
        corners_in_cells = (corners - self.origin) / (self.width, self.height)
        left, bottom, right, top = corners_in_cells.ravel()
        west = math.floor(left + _EDGE_SLACK)
        south = math.floor(bottom + _EDGE_SLACK)
        east = max(math.ceil(right - _EDGE_SLACK), west + 1)
        north = max(math.ceil(top - _EDGE_SLACK), south + 1)
        return replace(self, west=west, south=south, east=east, north=north)

    def within(self, other: "Grid") -> "Grid | None":
        """Return the cells that this grid shares with another of the same lattice, or None if there are none."""
        west = max(self.west, other.west)
        south = max(self.south, other.south)
        east = min(self.east, other.east)
        north = min(self.north, other.north)
        if west >= east or south >= north:
            return None
        return replace(self, west=west, south=south, east=east, north=north)

    def window_in(self, other: "Grid") -> tuple[slice, slice]:
        """Return this grid's rows and columns among those of a larger grid of the same lattice."""
        rows, columns = self.shape
        top = other.north - self.north
        left = self.west - other.west
        return slice(top, top + rows), slice(left, left + columns)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self.north - self.south, self.east - self.west

    @property
    def dims(self) -> tuple[str, str]:
        """The names that a Dataset gives the rows and the columns."""
        return ("y", "x") if is_projected(self.crs) else ("lat", "lon")

    @property
    def bounds(self) -> Box:
        """The outer edges of the grid, in the units of the CRS."""
        origin_x, origin_y = self.origin
        return (
            origin_x + self.west * self.width,
            origin_y + self.south * self.height,
            origin_x + self.east * self.width,
            origin_y + self.north * self.height,
        )

    @property
    def box(self) -> Box:
        """The box around the grid, in degrees of WGS 84."""
        if not self.crs:
            return self.bounds
        return transformer(self.crs, None).transform_bounds(*self.bounds, densify_pts=_POINTS_ON_A_SIDE)

    @property
    def y(self) -> np.ndarray:
        """The (row,) centres of the cells in the units of the CRS, north first."""
        rows, _ = self.shape
        return self._y_of(np.arange(rows))

    @property
    def x(self) -> np.ndarray:
        """The (column,) centres of the cells in the units of the CRS, west first."""
        _, columns = self.shape
        return self._x_of(np.arange(columns))

    def _y_of(self, rows: Indices) -> np.ndarray:
        _, origin_y = self.origin
        return _without_float_noise(origin_y + (self.north - rows - 0.5) * self.height)

    def _x_of(self, columns: Indices) -> np.ndarray:
        origin_x, _ = self.origin
        return _without_float_noise(origin_x + (self.west + columns + 0.5) * self.width)

    def places(self, rows: Indices, columns: Indices) -> tuple[np.ndarray, np.ndarray]:
        """Return the latitudes and longitudes of cell centres, in degrees. The rows and columns broadcast."""
        lon, lat = transform_points(self.crs, None, self._x_of(columns), self._y_of(rows))
        return lat, lon

    def indices(self, lat: np.ndarray, lon: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the fractional rows and columns of places. This is the inverse of `places`."""
        x, y = transform_points(None, self.crs, lon, lat)
        west, _, _, north = self.bounds
        rows = (north - y) / self.height - 0.5
        columns = (x - west) / self.width - 0.5
        return rows, columns

    @property
    def middle_strides(self) -> np.ndarray:
        """The (2, 2) `strides` at the middle of the grid."""
        rows, columns = self.shape
        return self.strides((rows - 1) / 2, (columns - 1) / 2)

    def strides(self, rows: Indices, columns: Indices) -> np.ndarray:
        """Return the metres that a step of one cell covers on the ground at these cells, as (…, direction, step).

        The two directions are true east and true north. The two steps go to the next column and to the next row.
        """
        lat, _ = self.places(rows, columns)
        metres_in_lon, metres_in_lat = metres_in_degree(lat)
        steps = []
        for half_down, half_across in ((0, 0.5), (0.5, 0)):
            lat_before, lon_before = self.places(rows - half_down, columns - half_across)
            lat_after, lon_after = self.places(rows + half_down, columns + half_across)
            # A step may cross the 180th meridian.
            degrees_east = (lon_after - lon_before + 180) % 360 - 180
            degrees_north = lat_after - lat_before
            steps.append(np.stack([degrees_east * metres_in_lon, degrees_north * metres_in_lat], axis=-1))
        return np.stack(steps, axis=-1)


class Overlap(NamedTuple):
    """The rows, or the columns, that two windows share, counted from the start of each."""

    in_first: slice
    in_second: slice

    @property
    def size(self) -> int:
        """The number of rows or columns."""
        return self.in_first.stop - self.in_first.start


def overlap(first: slice, second: slice) -> Overlap | None:
    """Return what two runs of rows or of columns share, or None if it is nothing. Each has a start and a stop."""
    start = max(first.start, second.start)
    stop = min(first.stop, second.stop)
    if start >= stop:
        return None
    return Overlap(slice(start - first.start, stop - first.start), slice(start - second.start, stop - second.start))


def blocks_met(window: slice, block_size: int, block_count: int) -> list[tuple[int, Overlap]]:
    """Return each block that a window meets along one axis, with their overlap. It may reach past either end."""
    first_block = max(window.start // block_size, 0)
    end_block = min(math.ceil(window.stop / block_size), block_count)
    overlaps = []
    for block in range(first_block, end_block):
        if shared := overlap(window, slice(block * block_size, (block + 1) * block_size)):
            overlaps.append((block, shared))
    return overlaps


def cell_bounds(centres: np.ndarray, step: float) -> np.ndarray:
    """Return the (cell, 2) edges of cells, in the order of their axis. `step` is negative where the axis descends."""
    return _without_float_noise(centres[:, None] + np.array([-0.5, 0.5]) * step)


def _without_float_noise(coordinates: np.ndarray | float) -> np.ndarray:
    return np.round(coordinates, COORDINATE_DECIMALS)
