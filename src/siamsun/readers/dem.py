"""The user's elevation model, brought onto a 30″ lattice."""

import math
import re
import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.vrt import WarpedVRT
from rasterio.warp import Resampling, transform_bounds

from siamsun.core.grid import Box
from siamsun.core.paths import input_file
from siamsun.errors import InputError
from siamsun.interpolation.bilinear import blend
from siamsun.interpolation.elevation import Elevation
from siamsun.interpolation.locating import Axes
from siamsun.readers.netcdf.files import is_netcdf, values_of
from siamsun.readers.rasters import netcdf_grid

_PER_DEGREE = 120
_MAX_SQUARE_DEGREES = 4000
HEIGHTS = (-11_000.0, 8900.0)
_GRAVITY = 9.80665
_METRES = {
    r"|m|gpm|masl|m ?(above|a\.?s\.?l|msl).*|met(er|re)s?\b.*": 1.0,
    r"km|kilomet(er|re)s?": 1000.0,
    r"cm": 0.01,
    r"(us[ _-]?(survey[ _])?)?(ft|foot|feet)(us)?": 0.3048,
    # Geopotential, as in ERA5.
    r"m\W*2[ .]?(s\W*-2|/ ?s\W*2)|j ?(/kg|kg\W*-1)": 1 / _GRAVITY,
}
VOIDS = (-999, -9999, -32767, -32768)


def read_dem(source: Any, box: Box) -> Elevation:
    """The heights in and around `box`. Each square degree is resampled alone, so that none depends on the box."""
    with _opened(source, box) as raster:
        west, south, east, north = transform_bounds(raster.crs, "EPSG:4326", *raster.bounds, densify_pts=21)
        south, north = sorted((south, north))
        cell = (east - west) / raster.width
        west, south = math.floor(max(west, box[0] - 0.1)), math.floor(max(south, box[1] - 0.1))
        east, north = math.ceil(min(east, box[2] + 0.1)), math.ceil(min(north, box[3] + 0.1))
        if east <= west or north <= south:
            raise InputError(f"--dem {source} covers neither the map nor a station. Check its CRS, or leave it out.")
        if (east - west) * (north - south) > _MAX_SQUARE_DEGREES:
            raise InputError(
                f"--dem {source}: over {_MAX_SQUARE_DEGREES:,} square degrees are needed. Use a smaller --bbox."
            )
        resampling = Resampling.average if cell < 1 / _PER_DEGREE else Resampling.bilinear
        heights = np.block(
            [[_square(raster, lat, lon, resampling) for lon in range(west, east)] for lat in range(north, south, -1)]
        )
        heights = (heights * raster.scales[0] + raster.offsets[0]) * metres_in(f"--dem {source}", raster.units[0])
    known = heights[np.isfinite(heights)]
    if not known.size:
        raise InputError(f"--dem {source} has only nodata over the map and the stations. Leave it out.")
    if known.min() < HEIGHTS[0] or known.max() > HEIGHTS[1]:
        raise InputError(
            f"--dem {source} has heights from {known.min():g} to {known.max():g}. Give metres, "
            "and tag its nodata value."
        )
    return Elevation(np.maximum(heights, 0), _PER_DEGREE, north * _PER_DEGREE, west * _PER_DEGREE)


def _square(raster: Any, north: int, west: int, resampling: Resampling) -> np.ndarray:
    transform = rasterio.Affine(1 / _PER_DEGREE, 0, west, 0, -1 / _PER_DEGREE, north)
    grid = {"crs": "EPSG:4326", "transform": transform, "width": _PER_DEGREE, "height": _PER_DEGREE}
    with WarpedVRT(
        raster, **grid, src_nodata=_nodata(raster), nodata=np.nan, dtype="float32", resampling=resampling
    ) as view:
        return view.read(1)


def _nodata(raster: Any) -> float | None:
    """The tagged value, or else one that elevation models commonly use without saying so."""
    if raster.nodata is not None:
        return raster.nodata
    return np.nan if raster.dtypes[0].startswith("float") else VOIDS[-1] if raster.dtypes[0] == "int16" else None


def metres_in(label: str, units: str | None) -> float:
    text = unicodedata.normalize("NFKC", units or "").replace("−", "-").strip().lower()
    for pattern, metres in _METRES.items():
        if re.fullmatch(pattern, text):
            return metres
    raise InputError(f"{label} is in {units!r}, which is no unit of height. Give a grid of heights in metres.")


@contextmanager
def _opened(source: Any, box: Box) -> Iterator[Any]:
    path, name = input_file(source)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", NotGeoreferencedWarning)
            opened = _from_netcdf(path, name, box) if is_netcdf(path) else rasterio.open(path)
        with opened as raster:
            if raster.crs is None or not raster.count:
                raise InputError(f"--dem {path} names no CRS. Assign one, such as EPSG:4326 or EPSG:32647.")
            if raster.nodata is None and np.isin(raster.read(1, out_shape=(1024, 1024)), VOIDS[:2]).mean() > 1e-3:
                raise InputError(
                    f"--dem {path} holds −999 or −9999 as if it were a height. Tag it as nodata (gdal_edit -a_nodata)."
                )
            yield raster
    except RasterioError as error:
        raise InputError(f"--dem {path} is not a readable GeoTIFF or NetCDF: {error}") from None


@contextmanager
def _from_netcdf(path: Path, name: str | None, box: Box) -> Iterator[Any]:
    """The part around the box as a raster in memory. GDAL would leave a plain NetCDF without a CRS, and sometimes
    upside down."""
    grid, cells = netcdf_grid("--dem", path, name)
    if grid.ndim == 3 and len(grid) > 1:
        raise InputError(f"--dem {path} has {len(grid)} layers along {grid.dims[0]}: keep one.")
    # Whole square degrees are resampled.
    rows, columns = cells.window((box[0] - 1.2, box[1] - 1.2, box[2] + 1.2, box[3] + 1.2))
    grid, cells = grid[..., rows, columns], cells.part(rows, columns)
    if min(grid.shape[-2:]) < 2:
        raise InputError(f"--dem {path} covers neither the map nor a station. Check its CRS, or leave it out.")
    if grid.size > 200_000_000:
        raise InputError(f"--dem {path} has over 200 million cells: crop it, or convert it to GeoTIFF.")
    heights = values_of(grid).reshape(grid.shape[-2:])
    heights[np.isin(heights, VOIDS)] = np.nan
    if not isinstance(cells, Axes) or any(
        np.ptp(np.diff(a)) > 0.02 * np.median(np.diff(a)) for a in (cells.y, cells.x)
    ):
        # Uneven or bent rows are first brought onto the lattice itself.
        west, south, east, north = (round(edge * _PER_DEGREE) for edge in _overlap(path, cells.box, box))
        even = Axes((np.arange(south, north) + 0.5) / _PER_DEGREE, (np.arange(west, east) + 0.5) / _PER_DEGREE)
        lat, lon = even.centres()
        heights, cells = blend(heights[None], *cells.locate(lat.ravel(), lon.ravel())).reshape(lat.shape), even
    dy, dx = (np.ptp(axis) / (axis.size - 1) for axis in (cells.y, cells.x))
    transform = rasterio.Affine(dx, 0, cells.x[0] - dx / 2, 0, -dy, cells.y[-1] + dy / 2)
    profile = {"width": cells.x.size, "height": cells.y.size, "count": 1, "dtype": "float32", "nodata": np.nan}
    with rasterio.MemoryFile() as file:
        with file.open(driver="GTiff", crs=cells.crs or "EPSG:4326", transform=transform, **profile) as raster:
            raster.write(heights[::-1].astype(np.float32), 1)
            raster.units = [str(grid.attrs.get("units", "m"))]
        with file.open() as raster:
            yield raster


def _overlap(path: Path, first: Box, second: Box) -> Box:
    """Of two boxes, with a margin."""
    (west, south), (east, north) = np.maximum(first[:2], second[:2]) - 0.1, np.minimum(first[2:], second[2:]) + 0.1
    if east - west < 0.1 or north - south < 0.1:
        raise InputError(f"--dem {path} covers neither the map nor a station. Check its CRS, or leave it out.")
    if (east - west) * (north - south) > _MAX_SQUARE_DEGREES / 4:
        raise InputError(
            f"--dem {path} has uneven rows, and the map is too large to resample them. Use a smaller --bbox."
        )
    return west, south, east, north
