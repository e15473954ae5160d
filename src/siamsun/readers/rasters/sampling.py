"""The user's raster in any CRS, read a window at a time at the places that are asked for."""

import math
import weakref
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any

import numpy as np

from siamsun.core.cached import Job
from siamsun.core.grid import blocks_met
from siamsun.interpolation.bilinear import blend
from siamsun.interpolation.locating import Axes, Mesh
from siamsun.readers.rasters.bands import calendar_order
from siamsun.readers.rasters.file import RasterFile
from siamsun.readers.rasters.opening import open_raster_file

# Places are read together if they lie in the same square of this many cells on a side.
_WINDOW_SIDE = 512
_OUTSIDE = -1
# A raster of up to this many values is read once and for all.
_MOST_KEPT_VALUES = 2_000_000
# A larger one is read in blocks of about this many. They are wide, since a GeoTIFF in strips is read in whole rows.
_BLOCK_VALUES = 2**21


@dataclass(frozen=True)
class Raster:
    """A raster that gives its values at any latitudes and longitudes."""

    file: RasterFile
    cells: Axes | Mesh
    band_order: tuple[int, ...]
    """The file's bands in the order in which they are handed on. Twelve of them run from January to December."""
    kept: np.ndarray | None = field(compare=False)
    """The (band, row, column) values of a small raster."""
    usable: tuple[float, float] = (0, np.inf)
    """Only values strictly between these two count. The others are gaps."""

    @property
    def count(self) -> int:
        """The number of bands."""
        return self.file.band_count

    def at(self, lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
        """Return (band, place) bilinear values from the usable ones, or NaN where there are none."""
        row, down, column, across = self.cells.locate(lat, lon)
        _, column_count = self.file.shape
        window_of_place = row // _WINDOW_SIDE * column_count + column // _WINDOW_SIDE
        window_of_place[np.isnan(down + across)] = _OUTSIDE
        sampled = np.full((self.count, lat.size), np.nan)
        for window in np.unique(window_of_place[window_of_place != _OUTSIDE]):
            here = window_of_place == window
            # Each place needs the row and the column after its own too.
            rows = slice(row[here].min(), row[here].max() + 2)
            columns = slice(column[here].min(), column[here].max() + 2)
            values = self._usable_values(rows, columns)
            sampled[:, here] = blend(
                values, row[here] - rows.start, down[here], column[here] - columns.start, across[here]
            )
        return sampled

    def _usable_values(self, rows: slice, columns: slice) -> np.ndarray:
        """Return the (band, row, column) values of a window, with NaN for all that are not usable."""
        stored = _read_by_blocks(self.file, rows, columns) if self.kept is None else self.kept[:, rows, columns]
        values = stored[list(self.band_order)]
        low, high = self.usable
        is_usable = (values > low) & (values < high)
        if np.issubdtype(self.file.dtype, np.integer):
            # The largest whole number of a type stands for nodata, also where the file does not say so.
            is_usable &= values != np.iinfo(self.file.dtype).max
        return np.where(is_usable, values, np.nan)


def _read_by_blocks(file: RasterFile, rows: slice, columns: slice) -> np.ndarray:
    """Return the (band, row, column) values of a window, from blocks that are remembered for the next windows."""
    row_count, column_count = file.shape
    width = max(_BLOCK_VALUES // (_WINDOW_SIDE * file.band_count), _WINDOW_SIDE)
    values = np.empty((file.band_count, rows.stop - rows.start, columns.stop - columns.start), np.float32)
    for block_row, down in blocks_met(rows, _WINDOW_SIDE, math.ceil(row_count / _WINDOW_SIDE)):
        for block_column, across in blocks_met(columns, width, math.ceil(column_count / width)):
            top, left = block_row * _WINDOW_SIDE, block_column * width
            window = slice(top, min(top + _WINDOW_SIDE, row_count)), slice(left, min(left + width, column_count))
            # The cache must not keep the user's array alive.
            reading = partial(type(file).read, weakref.proxy(file), *window)
            block = _block(Job((file.identity, top, left), reading))
            values[:, down.in_first, across.in_first] = block[:, down.in_second, across.in_second]
    return values


@lru_cache(maxsize=16)
def _block(reading: Job) -> np.ndarray:
    return reading.make()


def open_raster(option: str, source: Any) -> Raster:
    """Open a raster for sampling. Twelve bands must be months. The arguments are those of `open_raster_file`."""
    file = open_raster_file(option, source)
    cells = file.cells()
    band_order = calendar_order(file) if file.band_count == 12 else tuple(range(file.band_count))
    rows, columns = file.shape
    is_small = file.band_count * rows * columns <= _MOST_KEPT_VALUES
    kept = file.read(slice(0, rows), slice(0, columns)) if is_small else None
    return Raster(file, cells, band_order, kept)
