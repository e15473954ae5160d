"""The user's elevation model, brought onto a 30″ lattice."""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import rasterio
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.vrt import WarpedVRT
from rasterio.warp import Resampling, transform_bounds

from siamsun.core.grid import Box
from siamsun.core.paths import input_file
from siamsun.errors import InputError, some
from siamsun.interpolation.elevation import Elevation
from siamsun.readers.gridded import is_netcdf, on_lat_lon, open_netcdf

_PER_DEGREE = 120
_MAX_SQUARE_DEGREES = 4000
_HEIGHTS = (-11_000.0, 8900.0)
_VOIDS = (-999, -9999, -32767, -32768)


def read_dem(source: Any, box: Box) -> Elevation:
    """The heights in and around `box`. Each square degree is resampled alone, so that none depends on the box."""
    with _opened(source) as raster:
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
        heights = heights * raster.scales[0] + raster.offsets[0]
    known = heights[np.isfinite(heights)]
    if not known.size:
        raise InputError(f"--dem {source} has only nodata over the map and the stations. Leave it out.")
    if known.min() < _HEIGHTS[0] or known.max() > _HEIGHTS[1]:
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
    return np.nan if raster.dtypes[0].startswith("float") else _VOIDS[-1] if raster.dtypes[0] == "int16" else None


@contextmanager
def _opened(source: Any) -> Iterator[Any]:
    path, _ = input_file(source)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", NotGeoreferencedWarning)
            raster = rasterio.open(path)
        with raster:
            if raster.crs is not None and raster.count and not is_netcdf(path):
                if raster.nodata is None and np.isin(raster.read(1, out_shape=(1024, 1024)), _VOIDS[:2]).mean() > 1e-3:
                    raise InputError(
                        f"--dem {path} holds −999 or −9999 as if it were a height. "
                        "Tag it as nodata (gdal_edit -a_nodata)."
                    )
                yield raster
            elif is_netcdf(path):
                if raster.crs is not None and raster.crs.is_projected and raster.count:
                    yield raster
                else:
                    with _from_netcdf(path) as memory:
                        yield memory
            else:
                raise InputError(f"--dem {path} names no CRS. Assign one, such as EPSG:4326 or EPSG:32647.")
    except RasterioError as error:
        raise InputError(f"--dem {path} is not a readable GeoTIFF or NetCDF: {error}") from None


@contextmanager
def _from_netcdf(path: Any) -> Iterator[Any]:
    """GDAL leaves a plain lat/lon NetCDF without a CRS, and sometimes upside down."""
    with open_netcdf(path) as opened:
        data = on_lat_lon(opened, path).sel(lat=slice(-27, 27)).squeeze()
        names = [name for name, variable in data.data_vars.items() if set(variable.dims) == {"lat", "lon"}]
        if len(names) != 1:
            raise InputError(f"--dem {path} must hold one grid of heights, but has: {some(names) or 'none'}.")
        if data[names[0]].size > 200_000_000:
            raise InputError(f"--dem {path} has over 200 million cells: crop it, or convert it to GeoTIFF.")
        heights = data[names[0]].transpose("lat", "lon").to_numpy().astype(np.float32)[::-1]
    heights[np.isin(heights, _VOIDS)] = np.nan
    lat, lon = data["lat"].to_numpy(), data["lon"].to_numpy()
    dy, dx = np.ptp(lat) / (lat.size - 1), np.ptp(lon) / (lon.size - 1)
    transform = rasterio.Affine(dx, 0, lon[0] - dx / 2, 0, -dy, lat[-1] + dy / 2)
    profile = {"width": lon.size, "height": lat.size, "count": 1, "dtype": "float32", "nodata": np.nan}
    with rasterio.MemoryFile() as file:
        with file.open(driver="GTiff", crs="EPSG:4326", transform=transform, **profile) as raster:
            raster.write(heights, 1)
        with file.open() as raster:
            yield raster
