"""Writing cloud-optimised GeoTIFF, with one file for each member of each variable.

Each block is a tile. The workers compress it once, and halve it for the overviews. The tiles wait in a spool file until
all are there, and are then copied in order. Bands are stored apart, so that showing one day does not read them all.
"""

import math
import os
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np
import xarray as xr

from siamsun.core.cf import space_dims
from siamsun.core.limits import SPOOLED_MEMBERS, TILE_MULTIPLE
from siamsun.writers import tiff_format
from siamsun.writers.block_order import Corner
from siamsun.writers.geotiff_tags import gdal_tags
from siamsun.writers.geotiff_tiles import BandTile, EncodedTile, encode_block, encode_tile
from siamsun.writers.stream import Runner

# The most cells along a side of a tile. Blocks that cannot be tiles are cut anew, with the usual side.
_LARGEST_TILE_SIDE = 512
_USUAL_TILE_SIDE = 256
# Overviews are added until the last has no more cells than this along either side.
_LAST_OVERVIEW_SIDE = 512
# The most tiles of an overview that are in memory together.
_TILES_AT_ONCE = 32

_Shape = tuple[int, int]
"""The rows and the columns of an image or a tile."""


class FileKey(NamedTuple):
    """What one GeoTIFF holds."""

    name: str
    """The name of the variable."""
    member_index: int
    """The member's position in the Dataset, or 0 if the variable has no members."""


@dataclass(frozen=True)
class Raster:
    """A finished file, and what a style needs to know of it."""

    path: Path
    name: str
    """The name of the variable."""
    attrs: dict[str, Any]
    """The attributes of the variable."""
    low: float
    """The lowest finite value in any band, or NaN if there are no values."""
    high: float
    """The highest finite value in any band, or NaN if there are no values."""
    bands: int


class _Level(NamedTuple):
    """The full image of a file or one of its overviews, and where its tiles are in the spool."""

    shape: _Shape
    dtype: np.dtype
    starts: np.ndarray
    """The (band, tile row, tile column) offset of each compressed tile. Its half follows it in the spool."""
    sizes: np.ndarray
    """The (band, tile row, tile column) bytes of each compressed tile, or zero for one that is all NaN."""


@dataclass
class _PendingFile:
    """A file whose tiles are being gathered."""

    path: Path
    tags: tiff_format.Tags
    levels: list[_Level]
    """The full image, and then its overviews."""
    low: float = math.nan
    high: float = math.nan


def write_geotiffs(data: xr.Dataset, paths: Mapping[FileKey, Path], runner: Runner) -> list[Raster]:
    """Compute a conformed Dataset into GeoTIFFs at `paths`, a few members at a time. The caller publishes them."""
    data = in_tiles(data)
    member_blocks = _member_blocks(data)
    at_once = min(member_blocks[0], SPOOLED_MEMBERS)
    rasters = []
    for first in range(0, sum(member_blocks), at_once):
        part = data.isel(realization=slice(first, first + at_once), missing_dims="ignore")
        part_paths = {
            FileKey(key.name, key.member_index - first): path
            for key, path in paths.items()
            if first <= key.member_index < first + at_once
        }
        variables = {key.name: part[key.name].variable for key in part_paths}
        with geotiffs(part, part_paths) as files:
            runner.each_block(variables, files.encode, files.keep)
            rasters += files.write(runner.threads)
    return rasters


def _member_blocks(data: xr.Dataset) -> tuple[int, ...]:
    """Return the number of members in each block along that axis. A Dataset without the axis counts as one member."""
    for variable in data.data_vars.values():
        if "realization" in variable.dims:
            return variable.chunksizes["realization"]
    return (1,)


def in_tiles(data: xr.Dataset) -> xr.Dataset:
    """Return a conformed Dataset in blocks that can be a TIFF's tiles. Those of siamsun's own products already can."""
    for dim in space_dims(data):
        if not _blocks_can_be_tiles(data, dim):
            recut = {name: array.variable.chunk({dim: _USUAL_TILE_SIDE}) for name, array in data.data_vars.items()}
            data = data.assign(recut)
    return data


def _blocks_can_be_tiles(data: xr.Dataset, dim: str) -> bool:
    """Say whether all variables are cut alike along the rows or the columns, at a length that a tile may have."""
    cuts = {variable.chunksizes[dim] for variable in data.data_vars.values()}
    if len(cuts) > 1:
        return False
    block_sizes = cuts.pop()
    if block_sizes[0] > _LARGEST_TILE_SIDE:
        return False
    # A single block can be padded to any length.
    return len(block_sizes) == 1 or block_sizes[0] % TILE_MULTIPLE == 0


@contextmanager
def geotiffs(data: xr.Dataset, paths: Mapping[FileKey, Path]) -> Iterator["GeoTiffs"]:
    """Yield GeoTIFFs in the making for a Dataset that is `in_tiles`. Their spool lies beside them, in their stage."""
    first_path = next(iter(paths.values()))
    spool_path = first_path.with_name("tiles.spool")
    with spool_path.open("x+b") as spool:
        yield GeoTiffs(data, paths, spool)
    spool_path.unlink()


class GeoTiffs:
    """Files in the making. `encode` runs on the workers, `keep` takes its results, and `write` makes the files."""

    def __init__(self, data: xr.Dataset, paths: Mapping[FileKey, Path], spool: BinaryIO) -> None:
        self._data = data
        self._spool = spool
        image_shapes = _image_shapes(data)
        self._tile_shape = _tile_shape(data)
        self._files: dict[FileKey, _PendingFile] = {}
        for key, path in paths.items():
            tags = gdal_tags(data, key.name, key.member_index)
            bands = _band_count(data[key.name])
            levels = [_empty_level(shape, self._tile_shape, bands, data[key.name].dtype) for shape in image_shapes]
            self._files[key] = _PendingFile(path, tags, levels)
        dims_by_name = {key.name: data[key.name].dims for key in paths}
        has_overviews = len(image_shapes) > 1
        # This is no method, since it must travel to the workers without the spool.
        self.encode = partial(encode_block, dims_by_name, self._tile_shape, has_overviews)

    def keep(self, name: str, corner: Corner, tiles: list[BandTile]) -> None:
        """Put the tiles that `encode` made of one block in the spool."""
        tile_row = corner[-2] // self._tile_shape[0]
        tile_column = corner[-1] // self._tile_shape[1]
        for member_index, band_index, tile in tiles:
            file = self._files[FileKey(name, member_index)]
            self._add_to_spool(tile, file.levels[0], (band_index, tile_row, tile_column))
            if not math.isnan(tile.low):
                # The tile's value comes first, so that it wins against the NaN that a file starts with.
                file.low = min(tile.low, file.low)
                file.high = max(tile.high, file.high)

    def write(self, threads: int) -> list[Raster]:
        """Make the overviews on so many threads, and write the files. Every block must have been kept by now."""
        with ThreadPoolExecutor(threads) as pool:
            for key, file in self._files.items():
                for level_index in range(1, len(file.levels)):
                    self._make_overview(key.name, file.levels, level_index, pool)
        rasters = []
        for key, file in self._files.items():
            self._write_file(file)
            variable = self._data[key.name]
            rasters.append(Raster(file.path, key.name, variable.attrs, file.low, file.high, _band_count(variable)))
        return rasters

    def _add_to_spool(self, tile: EncodedTile, level: _Level, tile_index: tuple[int, ...]) -> None:
        """Append a tile and its half to the spool, and note it in its level at (band, tile row, tile column)."""
        level.starts[tile_index] = self._spool.seek(0, os.SEEK_END)
        level.sizes[tile_index] = len(tile.content)
        self._spool.write(tile.content)
        self._spool.write(tile.half)

    def _read_spool(self, start: int, size: int) -> bytes:
        self._spool.seek(start)
        return self._spool.read(size)

    def _make_overview(self, name: str, levels: list[_Level], level_index: int, pool: ThreadPoolExecutor) -> None:
        """Put the tiles of one overview in the spool, from those of the level before it."""
        overview = levels[level_index]
        finer = levels[level_index - 1]
        has_coarser = level_index + 1 < len(levels)
        encode = partial(encode_tile, name, has_coarser)
        tile_indices = list(np.ndindex(overview.sizes.shape))
        for first in range(0, len(tile_indices), _TILES_AT_ONCE):
            batch = tile_indices[first : first + _TILES_AT_ONCE]
            values = [self._joined_halves(finer, *tile_index) for tile_index in batch]
            for tile_index, tile in zip(batch, pool.map(encode, values), strict=True):
                if tile is not None:
                    self._add_to_spool(tile, overview, tile_index)

    def _joined_halves(self, finer: _Level, band: int, tile_row: int, tile_column: int) -> np.ndarray:
        """Return the (row, column) values of an overview's tile, from the halves of four finer tiles."""
        half_rows, half_columns = self._tile_shape[0] // 2, self._tile_shape[1] // 2
        half_bytes = half_rows * half_columns * finer.dtype.itemsize
        two_by_two = np.s_[band, 2 * tile_row : 2 * tile_row + 2, 2 * tile_column : 2 * tile_column + 2]
        sizes = finer.sizes[two_by_two]
        half_starts = finer.starts[two_by_two] + sizes
        quarters = np.full((2, half_rows, 2, half_columns), np.nan, finer.dtype)
        for down, across in np.argwhere(sizes > 0):
            half = self._read_spool(half_starts[down, across], half_bytes)
            quarters[down, :, across, :] = np.frombuffer(half, finer.dtype).reshape(half_rows, half_columns)
        return quarters.reshape(self._tile_shape)

    def _write_file(self, file: _PendingFile) -> None:
        """Write a file's head, and copy its tiles from the spool, which lacks those that are all NaN."""
        empty_tile = tiff_format.compressed(np.full(self._tile_shape, np.nan, file.levels[0].dtype))
        images = []
        for level in file.levels:
            tile_bytes = np.where(level.sizes > 0, level.sizes, len(empty_tile))
            images.append(tiff_format.Image(level.shape, tile_bytes))
        with file.path.open("wb") as output:
            output.write(tiff_format.head(file.tags, self._tile_shape, images))
            for level in reversed(file.levels):
                for start, size in zip(level.starts.ravel().tolist(), level.sizes.ravel().tolist(), strict=True):
                    output.write(self._read_spool(start, size) if size else empty_tile)


def _image_shapes(data: xr.Dataset) -> list[_Shape]:
    """Return the shapes of the full image and of its overviews, each of which is half as wide as the one before."""
    row_dim, column_dim = space_dims(data)
    rows, columns = data.sizes[row_dim], data.sizes[column_dim]
    shapes = [(rows, columns)]
    while max(rows, columns) > _LAST_OVERVIEW_SIDE:
        rows, columns = math.ceil(rows / 2), math.ceil(columns / 2)
        shapes.append((rows, columns))
    return shapes


def _tile_shape(data: xr.Dataset) -> _Shape:
    """Return the shape of the tiles that hold the blocks of a Dataset that is `in_tiles`."""
    variable = next(iter(data.data_vars.values()))
    block_rows, block_columns = variable.data.chunksize[-2:]
    rows = TILE_MULTIPLE * math.ceil(block_rows / TILE_MULTIPLE)
    columns = TILE_MULTIPLE * math.ceil(block_columns / TILE_MULTIPLE)
    if columns == variable.shape[-1]:
        # Checkers take tiles that are just as wide as the image for strips.
        columns += TILE_MULTIPLE
    return rows, columns


def _band_count(variable: xr.DataArray) -> int:
    """Return the number of maps that one member of a variable has."""
    return math.prod(variable.shape[:-2]) // variable.sizes.get("realization", 1)


def _empty_level(shape: _Shape, tile_shape: _Shape, bands: int, dtype: np.dtype) -> _Level:
    """Return a level of which no tile is in the spool yet."""
    tile_rows = math.ceil(shape[0] / tile_shape[0])
    tile_columns = math.ceil(shape[1] / tile_shape[1])
    tile_counts = (bands, tile_rows, tile_columns)
    return _Level(shape, dtype, starts=np.zeros(tile_counts, np.int64), sizes=np.zeros(tile_counts, np.int64))
