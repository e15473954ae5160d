"""The user's DEM as the ground that casts shadows: checked, and read in metres at any level of a pyramid."""

import itertools
import math
import weakref
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from siamsun.core.cached import Job
from siamsun.core.grid import blocks_met
from siamsun.errors import InputError
from siamsun.readers.rasters.grids import GridFile, open_grid
from siamsun.readers.rasters.heights import Heights, checked_heights, height_unit, lies_nowhere, require_one_band
from siamsun.readers.rasters.likeness import is_far_below_land, notify_of_low_heights, notify_of_sea_floor
from siamsun.readers.rasters.survey import FINE_METRES, PlacedRaster
from siamsun.relief.rays import LEVELS, POOL, pooled

# The DEM is read in blocks, each as high as one cell of the coarsest level.
# They are wide, since a GeoTIFF in strips can only be read in whole rows.
_BLOCK_ROWS = POOL ** (LEVELS - 1)
_BLOCK_COLUMNS = 2 * _BLOCK_ROWS
# The edge of a grid of the whole world may lie a little past the pole.
_MOST_LATITUDE = 90.1


@dataclass(frozen=True)
class Ground:
    """A DEM whose heights are read when they are asked for. The blocks that were read last are remembered."""

    file: GridFile
    dem: Heights
    relief: float = 0.0
    """The metres from its lowest to its highest ground, in a sample."""

    def heights(self, level: int, rows: slice, columns: slice) -> np.ndarray:
        """Return the (row, column) float32 heights in metres of a window of a level, as `relief.rays.Heights` asks.

        The cells of a level are `POOL ** level` cells of the DEM wide. Voids, and cells beyond the edge, are NaN.
        """
        heights = np.full((rows.stop - rows.start, columns.stop - columns.start), np.nan, np.float32)
        blocks_down, blocks_across = _block_counts(self.file)
        row_overlaps = blocks_met(rows, _BLOCK_ROWS // POOL**level, blocks_down)
        column_overlaps = blocks_met(columns, _BLOCK_COLUMNS // POOL**level, blocks_across)
        for (block_row, down), (block_column, across) in itertools.product(row_overlaps, column_overlaps):
            job = self._reading(block_row, block_column)
            block = _block(job) if level == 0 else _coarser_levels(job)[level - 1]
            heights[down.in_first, across.in_first] = block[down.in_second, across.in_second]
        return heights

    def _reading(self, block_row: int, block_column: int) -> Job:
        """Return the job of reading a block. A cache that keeps it does not keep the user's array alive."""
        dem = weakref.proxy(self.dem)
        identity = dem.raster.file.identity, dem.metres_per_unit, block_row, block_column
        return Job(identity, lambda: _read_block(dem, block_row, block_column))


def _block_counts(file: GridFile) -> tuple[int, int]:
    """Return how many blocks the DEM has from north to south, and from west to east."""
    rows, columns = file.grid.shape
    return math.ceil(rows / _BLOCK_ROWS), math.ceil(columns / _BLOCK_COLUMNS)


def _read_block(dem: Heights, block_row: int, block_column: int) -> np.ndarray:
    """Return the heights of one whole block in metres, with NaN in voids and beyond the DEM's edge."""
    row_count, column_count = dem.raster.file.shape
    top, left = block_row * _BLOCK_ROWS, block_column * _BLOCK_COLUMNS
    bottom, right = min(top + _BLOCK_ROWS, row_count), min(left + _BLOCK_COLUMNS, column_count)
    heights = np.full((_BLOCK_ROWS, _BLOCK_COLUMNS), np.nan, np.float32)
    heights[: bottom - top, : right - left] = dem.read(slice(top, bottom), slice(left, right))
    return heights


@lru_cache(maxsize=12)
def _block(reading: Job) -> np.ndarray:
    return reading.make()


@lru_cache(maxsize=512)
def _coarser_levels(reading: Job) -> list[np.ndarray]:
    """Return one block at every level from 1 up. They are small, so far more are remembered than of level 0."""
    levels = [_block(reading)]
    for _ in range(1, LEVELS):
        levels.append(pooled(levels[-1]))
    return levels[1:]


def open_ground(option: str, source: Any, height_units: str | None) -> Ground:
    """Open and check a DEM. Only a sample of its heights is read, unless all of that is void.

    `option` is what messages call it, and `height_units` overrides the unit that the file names.
    """
    file = open_grid(option, source)
    require_one_band(file.raster)
    _, south, _, north = box = file.grid.box
    if not np.isfinite(box).all() or max(abs(south), abs(north)) > _MOST_LATITUDE:
        raise lies_nowhere(file.label)
    placement = file.raster.placement()
    assert placement is not None
    raster = PlacedRaster(file.raster, placement)
    dem, sample, compared = checked_heights(raster, height_unit(file.raster, height_units))

    known = sample if sample.size else _first_heights(file, dem)
    relief = float(np.ptp(known))
    notify_of_sea_floor(file.label, known, "which is taken as dry ground. If that is the sea floor, set it to 0 first.")
    # A model of buildings may well count from the ground, which does their shadows no harm.
    if relief and raster.cell_metres >= FINE_METRES and is_far_below_land(compared):
        notify_of_low_heights(file.label, compared, "Its slopes may be far too gentle.")
    return Ground(file, dem, relief)


def _first_heights(file: GridFile, dem: Heights) -> np.ndarray:
    """Return the known heights, in metres, of the first block that has any. A DEM without any is refused."""
    for block_row, block_column in np.ndindex(*_block_counts(file)):
        heights = _read_block(dem, block_row, block_column)
        is_known = np.isfinite(heights)
        if is_known.any():
            return heights[is_known]
    raise InputError(f"{file.label} has no height at all: every cell is nodata. Check the file and its nodata value.")
