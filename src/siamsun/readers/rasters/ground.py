"""The user's DEM as the ground that casts shadows: checked, and read in metres at any level of a pyramid."""

import itertools
import math
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from siamsun.errors import InputError
from siamsun.readers.rasters.grids import GridFile, open_grid
from siamsun.readers.rasters.heights import (
    check_left_out,
    height_unit_with_crs,
    in_metres,
    notify_of_feet,
    notify_of_sea_floor,
    require_one_band,
)
from siamsun.relief.rays import LEVELS, POOL, pooled

# The DEM is read in blocks, each as high as one cell of the coarsest level.
# They are wide, since a GeoTIFF in strips can only be read in whole rows.
_BLOCK_ROWS = POOL ** (LEVELS - 1)
_BLOCK_COLUMNS = 2 * _BLOCK_ROWS
# The checks see about this many squares along each side of the DEM, each of this many cells on a side.
_SAMPLE_SQUARES = 6
_SAMPLE_SIDE = 128
# At most this many of those cells are compared with the built-in heights.
_COMPARED_CELLS = 2000
_LEAST_CELL_METRES = 0.009
# The edge of a grid of the whole world may lie a little past the pole.
_MOST_LATITUDE = 90.1


@dataclass(frozen=True)
class Ground:
    """A DEM whose heights are read when they are asked for. The blocks that were read last are remembered."""

    file: GridFile
    metres_per_unit: float
    """The metres in one unit of the file's heights."""
    relief: float = field(default=0.0, compare=False)
    """The metres from its lowest to its highest ground, in a sample."""

    def heights(self, level: int, rows: slice, columns: slice) -> np.ndarray:
        """Return the (row, column) float32 heights in metres of a window of a level, as `relief.rays.Heights` asks.

        The cells of a level are `POOL ** level` cells of the DEM wide. Voids, and cells beyond the edge, are NaN.
        """
        heights = np.full((rows.stop - rows.start, columns.stop - columns.start), np.nan, np.float32)
        blocks_down, blocks_across = _block_counts(self.file)
        row_overlaps = _overlaps(rows, _BLOCK_ROWS // POOL**level, blocks_down)
        column_overlaps = _overlaps(columns, _BLOCK_COLUMNS // POOL**level, blocks_across)
        for down, across in itertools.product(row_overlaps, column_overlaps):
            if level == 0:
                block = _block(self, down.block, across.block)
            else:
                block = _coarser_levels(self, down.block, across.block)[level - 1]
            heights[down.in_window, across.in_window] = block[down.in_block, across.in_block]
        return heights


class _Overlap(NamedTuple):
    """The rows, or the columns, that a window shares with a block."""

    block: int
    """The block's number along that axis."""
    in_window: slice
    in_block: slice


def _overlaps(window: slice, block_size: int, block_count: int) -> list[_Overlap]:
    """Return the overlap of a window with each block that it meets along one axis. It may reach past either end."""
    first_block = max(window.start // block_size, 0)
    end_block = min(math.ceil(window.stop / block_size), block_count)
    overlaps = []
    for block in range(first_block, end_block):
        block_start = block * block_size
        start = max(window.start, block_start)
        stop = min(window.stop, block_start + block_size)
        in_window = slice(start - window.start, stop - window.start)
        in_block = slice(start - block_start, stop - block_start)
        overlaps.append(_Overlap(block, in_window, in_block))
    return overlaps


def _block_counts(file: GridFile) -> tuple[int, int]:
    """Return how many blocks the DEM has from north to south, and from west to east."""
    rows, columns = file.grid.shape
    return math.ceil(rows / _BLOCK_ROWS), math.ceil(columns / _BLOCK_COLUMNS)


@lru_cache(maxsize=12)
def _block(ground: Ground, block_row: int, block_column: int) -> np.ndarray:
    """Return the heights of one whole block in metres, with NaN in voids and beyond the DEM's edge."""
    row_count, column_count = ground.file.grid.shape
    top, left = block_row * _BLOCK_ROWS, block_column * _BLOCK_COLUMNS
    bottom, right = min(top + _BLOCK_ROWS, row_count), min(left + _BLOCK_COLUMNS, column_count)
    values = ground.file.read(slice(top, bottom), slice(left, right))
    heights = np.full((_BLOCK_ROWS, _BLOCK_COLUMNS), np.nan, np.float32)
    heights[: bottom - top, : right - left] = in_metres(values, ground.metres_per_unit)
    return heights


@lru_cache(maxsize=512)
def _coarser_levels(ground: Ground, block_row: int, block_column: int) -> list[np.ndarray]:
    """Return one block at every level from 1 up. They are small, so far more are remembered than of level 0."""
    levels = [_block(ground, block_row, block_column)]
    for _ in range(1, LEVELS):
        levels.append(pooled(levels[-1]))
    return levels[1:]


def open_ground(option: str, source: Any, height_units: str | None) -> Ground:
    """Open and check a DEM. Only a sample of its heights is read, unless all of that is void.

    `option` is what messages call it, and `height_units` overrides the unit that the file names.
    """
    file = open_grid(option, source)
    require_one_band(file.raster)
    _check_position(file)
    unit = height_unit_with_crs(file.raster, height_units, file.grid.crs)

    sample = _sample(file)
    heights = in_metres(sample.values, unit.metres)
    is_known = np.isfinite(heights)
    check_left_out(file.label, sample.values[np.isfinite(sample.values) & ~is_known])
    known_heights = heights[is_known] if is_known.any() else _first_heights(Ground(file, unit.metres))
    notify_of_sea_floor(file.label, known_heights)
    if unit.is_assumed and is_known.any():
        step = 1 + known_heights.size // _COMPARED_CELLS
        lat, lon = file.grid.places(sample.rows[is_known][::step], sample.columns[is_known][::step])
        notify_of_feet(file.label, known_heights.mean(), lat, lon)
    return Ground(file, unit.metres, relief=float(np.ptp(known_heights)))


def _check_position(file: GridFile) -> None:
    """Refuse a DEM whose coordinates cannot be those of the CRS that it names."""
    box = file.grid.box
    _, south, _, north = box
    if not np.isfinite(box).all() or max(abs(south), abs(north)) > _MOST_LATITUDE:
        raise InputError(f"{file.label} lies nowhere on the Earth in the CRS that it names. Assign the right one.")
    cell_metres = np.hypot(*file.grid.strides(0, 0)).min()
    if cell_metres < _LEAST_CELL_METRES:
        raise InputError(
            f"{file.label} has cells of {cell_metres:.2g} m in the CRS that it names. If they are degrees, assign "
            "EPSG:4326."
        )


class _Sample(NamedTuple):
    """Some cells of a DEM. Every array is (cell,)."""

    rows: np.ndarray
    columns: np.ndarray
    values: np.ndarray
    """Their float64 values, in the file's own unit."""


def _sample(file: GridFile) -> _Sample:
    """Read squares of cells that are spread over the DEM."""
    row_count, column_count = file.grid.shape
    rows = []
    columns = []
    values = []
    for down, across in itertools.product(_sample_slices(row_count), _sample_slices(column_count)):
        square_rows, square_columns = np.mgrid[down, across]
        rows.append(square_rows.ravel())
        columns.append(square_columns.ravel())
        values.append(file.read(down, across).ravel())
    return _Sample(np.concatenate(rows), np.concatenate(columns), np.concatenate(values, dtype=float))


def _sample_slices(size: int) -> list[slice]:
    """Return where the sample's squares lie along an axis of that size. Along a short one they touch."""
    spacing = max(size // _SAMPLE_SQUARES, _SAMPLE_SIDE)
    return [slice(start, min(start + _SAMPLE_SIDE, size)) for start in range(0, size, spacing)]


def _first_heights(ground: Ground) -> np.ndarray:
    """Return the known heights, in metres, of the first block that has any. A DEM without any is refused."""
    for block_row, block_column in np.ndindex(*_block_counts(ground.file)):
        heights = _block(ground, block_row, block_column)
        is_known = np.isfinite(heights)
        if is_known.any():
            return heights[is_known]
    raise InputError(
        f"{ground.file.label} has no height at all: every cell is nodata. Check the file and its nodata value."
    )
