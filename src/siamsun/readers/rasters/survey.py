"""A sample of a DEM's cells, set beside the built-in heights of the land there. The checks of a DEM look at it."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from rasterio import Affine

from siamsun.core.cached import cached
from siamsun.core.projection import metres_in_degree, transform_points
from siamsun.data import builtin
from siamsun.readers.rasters.file import RasterFile, position

# The sample has at most this many squares along each side of the DEM, each of at most this many cells on a side.
_SAMPLE_SQUARES = 7
_SAMPLE_SIDE = 128
# Cells narrower than this many metres show buildings.
FINE_METRES = 10
# The built-in heights are looked up about this many metres apart.
_LOOK_UP_METRES = 2000


class Land(NamedTuple):
    """The built-in heights in metres at some cells of a DEM. They are NaN beyond the tropics."""

    height: np.ndarray
    lowest: np.ndarray
    """The lowest of the nine built-in cells, each 9 km wide, around the place. It is zero if the sea is near."""
    highest: np.ndarray


@dataclass(frozen=True)
class PlacedRaster:
    """A raster with even rows and columns, which count from the north-west."""

    file: RasterFile
    placement: Affine

    def places(self, rows: np.ndarray, columns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the latitudes and longitudes of the centres of cells. The rows and columns broadcast."""
        x, y = position(self.placement, columns + 0.5, rows + 0.5)
        lon, lat = transform_points(self.file.crs, None, x, y)
        return lat, lon

    @cached
    def cell_metres(self) -> float:
        """The shorter side of the middle cell."""
        row, column = np.array(self.file.shape) // 2
        lat, lon = self.places(row + np.array([0, 0, 1]), column + np.array([0, 1, 0]))
        metres_in_lon, metres_in_lat = metres_in_degree(lat[0])
        return float(np.hypot((lon[1:] - lon[0]) * metres_in_lon, (lat[1:] - lat[0]) * metres_in_lat).min())

    def land(self, rows: slice, columns: slice) -> Land:
        """Return the (row, column) built-in heights in a window. No value depends on the window."""
        row_count, column_count = self.file.shape
        stride = max(int(_LOOK_UP_METRES / self.cell_metres), 1)
        looked_up_rows, row_index = _strided(rows, stride, row_count)
        looked_up_columns, column_index = _strided(columns, stride, column_count)
        lat, lon = self.places(looked_up_rows[:, None], looked_up_columns[None, :])
        is_on_earth = np.isfinite(lat) & np.isfinite(lon)
        lat, lon = lat[is_on_earth], (lon[is_on_earth] + 180) % 360 - 180
        world = builtin.elevation()
        land = np.full((3, *is_on_earth.shape), np.nan, np.float32)
        land[:, is_on_earth] = world.at(lat, lon), *world.extremes_around(lat, lon)
        return Land(*land[:, row_index][:, :, column_index])


def _strided(axis: slice, stride: int, size: int) -> tuple[np.ndarray, np.ndarray]:
    """Cut an axis of that size into runs, and return the middles of those that a window meets, and each cell's run."""
    starts, run_of_cell = np.unique(np.r_[axis] // stride * stride, return_inverse=True)
    return (starts + np.minimum(starts + stride, size) - 1) // 2, run_of_cell


class Square(NamedTuple):
    """A window of the sample."""

    rows: slice
    columns: slice
    values: np.ndarray
    """The (row, column) values, in the file's own unit."""
    land: Land


def sample_of(raster: PlacedRaster) -> list[Square]:
    """Read squares of cells that are spread over a raster, out to its corners. Those of a small one cover it."""
    row_count, column_count = raster.file.shape
    squares = []
    for rows, columns in itertools.product(_sample_slices(row_count), _sample_slices(column_count)):
        squares.append(Square(rows, columns, raster.file.read_from_north(rows, columns), raster.land(rows, columns)))
    return squares


def _sample_slices(size: int) -> list[slice]:
    """Return where the sample's squares lie along an axis of that size. A short one is taken whole."""
    if size <= _SAMPLE_SQUARES * _SAMPLE_SIDE:
        return [slice(0, size)]
    starts = np.linspace(0, size - _SAMPLE_SIDE, _SAMPLE_SQUARES).astype(int).tolist()
    return [slice(start, start + _SAMPLE_SIDE) for start in starts]


def flattened(arrays: Iterable[np.ndarray]) -> np.ndarray:
    """Return the (cell,) values of one array of each square."""
    return np.concatenate([array.ravel() for array in arrays])
