"""Writing cloud-optimised GeoTIFF.

Each block is a tile. The workers compress it once, and halve it for the overviews. The tiles wait in a spool file until
all are there, and are then copied in order. Bands are stored apart, so that showing one day does not read them all.
"""

import itertools
import math
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np
import rasterio
import xarray as xr

from siamsun.core.cf import space_dims, step_labels, transform_of
from siamsun.core.compiled import kernel
from siamsun.core.limits import TILE_MULTIPLE
from siamsun.core.variables import ANGLES
from siamsun.errors import InputError
from siamsun.writers import tiff_format
from siamsun.writers.stream import Corner, Runner

_TILE, _OVERVIEWS_FROM = 256, 512
_MEMBERS_AT_ONCE, _TILES_AT_ONCE = 16, 32
_TAGS = ("title", "source", "command", "references", "seed", "stations_source", "siamsun_version", "siamsun_format")
Key = tuple[str, int]
"""A variable, and a place among the members."""


@dataclass(frozen=True)
class Raster:
    """A finished file, and what a style needs to know of it."""

    path: Path
    name: str
    attrs: dict
    low: float
    high: float
    bands: int


class _Tile(NamedTuple):
    content: bytes
    half: bytes
    """Its float32 values at the next overview, if there is one."""
    low: float
    high: float


def file_names(data: xr.Dataset, stem: str, suffix: str) -> dict[Key, str]:
    """The file of each variable and member. A lone one takes the name as given."""
    names = {}
    members = data["realization"].to_numpy().tolist() if "realization" in data.dims else [0]
    for name, variable in data.data_vars.items():
        several = variable.sizes.get("realization", 1) > 1
        safe = "".join(letter if letter.isalnum() else "_" for letter in str(name))
        for i, member in enumerate(members if several else members[:1]):
            names[str(name), i] = f"{stem}_{safe}{f'_m{member:03d}' if several else ''}{suffix}"
    return dict.fromkeys(names, f"{stem}{suffix}") if len(names) == 1 else names


def in_tiles(data: xr.Dataset) -> xr.Dataset:
    """With blocks that can be a TIFF's tiles. Those of siamsun's own products already are."""
    for dim in space_dims(data):
        (sizes, *others) = {variable.chunksizes[dim] for variable in data.data_vars.values()}
        if others or sizes[0] > _OVERVIEWS_FROM or (len(sizes) > 1 and sizes[0] % TILE_MULTIPLE):
            data = data.assign({name: layer.variable.chunk({dim: _TILE}) for name, layer in data.data_vars.items()})
    return data


def write_geotiffs(data: xr.Dataset, paths: Mapping[Key, Path], runner: Runner) -> list[Raster]:
    data = in_tiles(data)
    sizes = next((v.chunksizes["realization"] for v in data.data_vars.values() if "realization" in v.dims), (1,))
    at_once, rasters = min(sizes[0], _MEMBERS_AT_ONCE), []
    for first in range(0, sum(sizes), at_once):
        group = {(name, i - first): path for (name, i), path in paths.items() if first <= i < first + at_once}
        part = data.isel(realization=slice(first, first + at_once), missing_dims="ignore")
        with geotiffs(part, group) as files:
            runner.each_block({name: part[name].variable for name, _ in group}, files.encode, files.keep)
            rasters += files.finish(runner.threads)
    return rasters


@contextmanager
def geotiffs(data: xr.Dataset, paths: Mapping[Key, Path]) -> Iterator["GeoTiffs"]:
    """For a Dataset that is `in_tiles`."""
    spool = next(iter(paths.values())).with_name("tiles.spool")
    with spool.open("x+b") as file:
        yield GeoTiffs(data, paths, file)
    spool.unlink()


class GeoTiffs:
    """Files in the making. `encode` runs on the workers, `keep` takes its results, and `finish` writes the files."""

    def __init__(self, data: xr.Dataset, paths: Mapping[Key, Path], spool: BinaryIO) -> None:
        self.data, self.paths, self.spool = data, paths, spool
        self.tags = {key: _tags(data, key) for key in paths}
        self.shapes = [(data.sizes[space_dims(data)[0]], data.sizes[space_dims(data)[1]])]
        while max(self.shapes[-1]) > _OVERVIEWS_FROM:
            self.shapes.append((-(-self.shapes[-1][0] // 2), -(-self.shapes[-1][1] // 2)))
        blocks = next(iter(data.data_vars.values())).data.chunksize[-2:]
        rows, columns = (TILE_MULTIPLE * math.ceil(size / TILE_MULTIPLE) for size in blocks)
        # Checkers take tiles that are just as wide as the image for strips.
        self.tile = rows, columns + TILE_MULTIPLE * (columns == self.shapes[0][1])
        self.dims = {name: data[name].dims for name, _ in paths}
        self.encode = partial(_encoded_block, self.dims, self.tile, len(self.shapes) > 1)
        self.ranges = dict.fromkeys(paths, (np.nan, np.nan))
        # For each file and level: the start in the spool and the size of each (band, row, column) tile. Its half
        # follows it there. A size of zero is an empty tile.
        self.index = {
            key: [np.zeros((_bands(data[key[0]]), *self._tiles_in(shape), 2), np.int64) for shape in self.shapes]
            for key in paths
        }

    def _tiles_in(self, shape: tuple[int, int]) -> tuple[int, int]:
        return -(-shape[0] // self.tile[0]), -(-shape[1] // self.tile[1])

    def keep(self, name: str, corner: Corner, tiles: list[tuple[int, int, _Tile]]) -> None:
        for member, band, tile in tiles:
            key = name, member
            self.index[key][0][band, corner[-2] // self.tile[0], corner[-1] // self.tile[1]] = self._spooled(tile)
            low, high = self.ranges[key]
            self.ranges[key] = min(tile.low, low), max(tile.high, high)

    def _spooled(self, tile: _Tile) -> tuple[int, int]:
        start = self.spool.seek(0, 2)
        self.spool.write(tile.content)
        self.spool.write(tile.half)
        return start, len(tile.content)

    def _read(self, start: int, size: int) -> bytes:
        self.spool.seek(start)
        return self.spool.read(size)

    def finish(self, threads: int) -> list[Raster]:
        empty = tiff_format.compressed(np.full(self.tile, np.nan, np.float32))
        with ThreadPoolExecutor(threads) as pool:
            for key, level in itertools.product(self.paths, range(1, len(self.shapes))):
                self._overview(key, level, pool)
        for key, path in self.paths.items():
            levels = self.index[key]
            sizes = [np.where(level[..., 1] > 0, level[..., 1], len(empty)) for level in levels]
            with path.open("wb") as file:
                file.write(
                    tiff_format.head(self.tags[key], self.tile, list(map(tiff_format.Image, self.shapes, sizes)))
                )
                for start, size in np.concatenate([level.reshape(-1, 2) for level in levels[::-1]]).tolist():
                    file.write(self._read(start, size) if size else empty)
        return [
            Raster(path, key[0], self.data[key[0]].attrs, *self.ranges[key], len(self.index[key][0]))
            for key, path in self.paths.items()
        ]

    def _overview(self, key: Key, level: int, pool: ThreadPoolExecutor) -> None:
        """Each of its tiles is the halves of four tiles of the level before."""
        finer, index = self.index[key][level - 1 : level + 1]
        (rows, columns), places = (size // 2 for size in self.tile), list(np.ndindex(index.shape[:3]))
        encode = partial(_encoded, key[0] in ANGLES, level + 1 < len(self.shapes))
        for first in range(0, len(places), _TILES_AT_ONCE):
            some = places[first : first + _TILES_AT_ONCE]
            tiles = np.full((len(some), 2, rows, 2, columns), np.nan, np.float32)
            for tile, (band, row, column) in zip(tiles, some, strict=True):
                four = finer[band, 2 * row : 2 * row + 2, 2 * column : 2 * column + 2]
                for i, j in np.argwhere(four[..., 1]):
                    half = self._read(four[i, j].sum(), 4 * rows * columns)
                    tile[i, :, j] = np.frombuffer(half, np.float32).reshape(rows, columns)
            for place, encoded in zip(some, pool.map(encode, tiles.reshape(-1, *self.tile)), strict=True):
                index[place] = self._spooled(encoded) if encoded else 0


def _bands(layer: xr.DataArray) -> int:
    return math.prod(layer.shape[:-2]) // layer.sizes.get("realization", 1)


def _encoded_block(
    dims: dict[str, tuple], shape: tuple[int, int], halved: bool, name: str, corner: Corner, block: np.ndarray
) -> list[tuple[int, int, _Tile]]:
    """The member, the band and the tile of each map in a block that is not empty."""
    if name not in dims:
        return []
    found, tile = [], np.full(shape, np.nan, np.float32)
    for index in np.ndindex(block.shape[:-2]):
        place = {dim: start + i for dim, start, i in zip(dims[name], corner, index, strict=False)}
        tile[: block.shape[-2], : block.shape[-1]] = block[index]
        if encoded := _encoded(name in ANGLES, halved, tile):
            found.append((place.pop("realization", 0), sum(place.values()), encoded))
    return found


def _encoded(is_angle: bool, halved: bool, tile: np.ndarray) -> _Tile | None:
    low, high = float(np.fmin.reduce(tile, axis=None)), float(np.fmax.reduce(tile, axis=None))
    if math.isnan(low):
        return None
    half = b"" if not halved else (tile[::2, ::2] if is_angle else _halved(tile)).tobytes()
    return _Tile(tiff_format.compressed(tile), half, low, high)


@kernel
def _halved(tile: np.ndarray) -> np.ndarray:
    """The mean of the values in each two by two cells."""
    out = np.empty((tile.shape[0] // 2, tile.shape[1] // 2), np.float32)
    for row in range(out.shape[0]):
        upper, lower, line = tile[2 * row], tile[2 * row + 1], out[row]
        for column in range(line.size):
            total, count = np.float32(0), np.float32(0)
            for value in (upper[2 * column], upper[2 * column + 1], lower[2 * column], lower[2 * column + 1]):
                total += value if value == value else np.float32(0)
                count += np.float32(value == value)
            line[column] = total / count
    return out


def _tags(data: xr.Dataset, key: Key) -> tiff_format.Tags:
    variable = data[key[0]]
    if (transform := transform_of(data)) is None:
        raise InputError("A GeoTIFF needs evenly spaced cells, and these have gaps. Write .nc, or select a plain box.")
    extra = [str(dim) for dim in variable.dims[:-2] if dim != "realization"]
    if len(extra) > 1:
        raise InputError(
            f"A GeoTIFF has one axis of bands, and {key[0]} has {' and '.join(extra)}. Write .nc, or select one."
        )
    labels = [key[0]]
    if extra:
        labels = step_labels(data) if extra == ["time"] else [f"{extra[0]} {v}" for v in data[extra[0]].to_numpy()]
    hidden = ("grid_mapping", "coverage_content_type", "ancillary_variables")
    texts = {name: value for name, value in variable.attrs.items() if name not in hidden}
    if "realization" in variable.dims:
        texts["realization"] = int(data["realization"][key[1]])
    texts |= {"variable": key[0], **{name: data.attrs[name] for name in _TAGS if name in data.attrs}}
    place = {"crs": data["crs"].attrs["crs_wkt"], "transform": rasterio.Affine.from_gdal(*transform)}
    layout = {"dtype": "float32", "nodata": np.nan, "interleave": "band", "endianness": "little", "bigtiff": "no"}
    with rasterio.Env(GDAL_PAM_ENABLED="NO"), rasterio.MemoryFile() as file:
        with file.open(driver="GTiff", width=1, height=1, count=len(labels), **place, **layout) as pixel:
            pixel.descriptions, pixel.units = labels, [variable.attrs.get("units", "")] * len(labels)
            pixel.update_tags(**texts)
        return tiff_format.tags_of(file.read())
