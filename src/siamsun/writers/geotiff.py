"""Writing cloud-optimised GeoTIFF.

Blocks go into an uncompressed tiled draft, which GDAL then copies with its overviews in cloud-optimised order.
Bands are stored apart, so that showing one day does not read them all.
"""

import errno
import math
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
import rasterio.shutil
import xarray as xr
from rasterio._err import CPLE_BaseError
from rasterio.enums import Resampling
from rasterio.errors import RasterioError
from rasterio.windows import Window

from siamsun.core.cf import step_labels
from siamsun.errors import InputError
from siamsun.writers.stream import Corner, Runner

_TILE, _OVERVIEWS_FROM = 256, 512
_MEMBERS_AT_ONCE = 16
_TAGS = ("title", "source", "command", "references", "seed", "stations_source", "siamsun_version", "siamsun_format")


@dataclass(frozen=True)
class Raster:
    """A finished file, and what a style needs to know of it."""

    path: Path
    name: str
    attrs: dict
    low: float
    high: float
    bands: int


def file_names(data: xr.Dataset, stem: str, suffix: str) -> dict[tuple[str, int], str]:
    """The file of each variable and member. A lone one takes the name as given."""
    names = {}
    members = data["realization"].to_numpy().tolist() if "realization" in data.dims else [0]
    for name, variable in data.data_vars.items():
        several = variable.sizes.get("realization", 1) > 1
        safe = "".join(letter if letter.isalnum() else "_" for letter in str(name))
        for i, member in enumerate(members if several else members[:1]):
            names[str(name), i] = f"{stem}_{safe}{f'_m{member:03d}' if several else ''}{suffix}"
    return dict.fromkeys(names, f"{stem}{suffix}") if len(names) == 1 else names


def write_geotiffs(data: xr.Dataset, paths: dict[tuple[str, int], Path], runner: Runner) -> list[Raster]:
    sizes = next((v.chunksizes["realization"] for v in data.data_vars.values() if "realization" in v.dims), (1,))
    at_once, rasters = min(sizes[0], _MEMBERS_AT_ONCE), []
    try:
        with rasterio.Env(GDAL_CACHEMAX=64 << 20, GDAL_PAM_ENABLED="NO"):
            for first in range(0, sum(sizes), at_once):
                group = {(name, i - first): path for (name, i), path in paths.items() if first <= i < first + at_once}
                part = data.isel(realization=slice(first, first + at_once), missing_dims="ignore")
                rasters += _write_group(part, group, runner)
    except (RasterioError, CPLE_BaseError) as error:
        raise OSError(errno.EIO, f"{error}; is the disk full?") from None
    return rasters


def _checksum(values: np.ndarray) -> int:
    return int(values[~np.isnan(values)].view(np.uint32).sum(dtype=np.uint64))


def _write_group(data: xr.Dataset, paths: dict[tuple[str, int], Path], runner: Runner) -> list[Raster]:
    variables = {name: data[name].variable for name, _ in paths}
    sums = dict.fromkeys(paths, 0)
    with ExitStack() as stack:
        drafts = {key: stack.enter_context(_draft(data, key, path)) for key, path in paths.items()}

        def put(name: str, corner: Corner, block: np.ndarray | None) -> None:
            if block is None:
                return
            start = dict(zip(variables[name].dims, corner, strict=True))
            by_member = (
                np.moveaxis(block, variables[name].get_axis_num("realization"), 0)
                if "realization" in start
                else [block]
            )
            window = Window(start.pop("lon"), start.pop("lat"), block.shape[-1], block.shape[-2])
            member, band = start.pop("realization", 0), sum(start.values()) + 1
            for i, values in enumerate(by_member, start=member):
                bands = values.reshape(-1, *block.shape[-2:])
                drafts[name, i].write(bands, list(range(band, band + len(bands))), window=window)
                sums[name, i] += _checksum(bands)

        runner.each_block(variables, _unless_empty, put)
        for (name, _), draft in drafts.items():
            levels = [2**n for n in range(1, 20) if max(draft.shape) > _OVERVIEWS_FROM * 2 ** (n - 1)]
            if levels:
                draft.build_overviews(levels, Resampling.nearest if name in ("c2", "c4") else Resampling.average)
    return [_finish(path, name, data[name].attrs, sums[name, i], runner.threads) for (name, i), path in paths.items()]


def _unless_empty(_: str, __: Corner, block: np.ndarray) -> np.ndarray | None:
    return None if np.isnan(block).all() else block


def _tiles(rows: int, columns: int) -> dict[str, Any]:
    height, width = (min(_TILE, 16 * math.ceil(size / 16)) for size in (rows, columns))
    return {"driver": "GTiff", "tiled": True, "blockxsize": width, "blockysize": height, "interleave": "band"}


def _transform(data: xr.Dataset) -> rasterio.Affine:
    sides = []
    for axis in ("lon", "lat"):
        centres, (first, second) = data[axis].to_numpy(), data[f"{axis}_bnds"].to_numpy()[0]
        steps = np.diff(centres) if centres.size > 1 else np.array([second - first])
        if not np.allclose(steps, steps[0], rtol=1e-5):
            raise InputError(
                f"A GeoTIFF needs evenly spaced cells, and {axis} has gaps. Write .nc, or select a plain box."
            )
        step = round(float(steps.mean()), 10)
        sides.append((step, round(centres[0] - step / 2, 10)))
    (dx, west), (dy, north) = sides
    return rasterio.Affine(dx, 0, west, 0, dy, north)


def _draft(data: xr.Dataset, key: tuple[str, int], path: Path) -> Any:
    variable, rows, columns = data[key[0]], data.sizes["lat"], data.sizes["lon"]
    extra = [str(dim) for dim in variable.dims if dim not in ("realization", "lat", "lon")]
    if len(extra) > 1:
        raise InputError(
            f"A GeoTIFF has one axis of bands, and {key[0]} has {' and '.join(extra)}. Write .nc, or select one."
        )
    labels = (
        [key[0]]
        if not extra
        else step_labels(data)
        if extra == ["time"]
        else [f"{extra[0]} {v}" for v in data[extra[0]].to_numpy()]
    )
    draft = rasterio.open(
        path.with_suffix(".draft"),
        "w",
        width=columns,
        height=rows,
        count=len(labels),
        dtype="float32",
        nodata=np.nan,
        crs="EPSG:4326",
        transform=_transform(data),
        sparse_ok=True,
        bigtiff="YES",
        **_tiles(rows, columns),
    )
    draft.descriptions, draft.units = labels, [variable.attrs.get("units", "")] * len(labels)
    tags = {
        name: value for name, value in variable.attrs.items() if name not in ("grid_mapping", "coverage_content_type")
    }
    if "realization" in variable.dims:
        tags["realization"] = int(data["realization"][key[1]])
    draft.update_tags(variable=key[0], **tags, **{name: data.attrs[name] for name in _TAGS if name in data.attrs})
    return draft


def _finish(path: Path, name: str, attrs: dict, checksum: int, threads: int) -> Raster:
    """Compress the draft, and read the result back: GDAL does not report every failed write."""
    draft = path.with_suffix(".draft")
    with rasterio.open(draft) as source:
        options = {"compress": "deflate", "zlevel": 1, "predictor": 3, "bigtiff": "IF_SAFER", "num_threads": threads}
        rasterio.shutil.copy(source, path, copy_src_overviews=True, **options, **_tiles(*source.shape))
    draft.unlink()
    low, high = np.nan, np.nan
    with rasterio.open(path) as result:
        rows = min(result.height, _TILE * max(4_000_000 // (_TILE * result.width), 1))
        bands = max(4_000_000 // (rows * result.width), 1)
        for band in range(1, result.count + 1, bands):
            for top in range(0, result.height, rows):
                indexes = list(range(band, min(band + bands, result.count + 1)))
                values = result.read(indexes, window=Window(0, top, result.width, min(rows, result.height - top)))
                checksum -= _checksum(values)
                low, high = (
                    np.fmin(low, np.fmin.reduce(values, axis=None)),
                    np.fmax(high, np.fmax.reduce(values, axis=None)),
                )
        if checksum:
            raise OSError(errno.EIO, "the GeoTIFF does not read back as it was written; is the disk full?")
        return Raster(path, name, attrs, float(low), float(high), result.count)
