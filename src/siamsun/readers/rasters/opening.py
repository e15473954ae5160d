"""The one way to open a user's raster."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any

import xarray as xr

from siamsun.core.paths import input_file, listed
from siamsun.errors import InputError, counted, some, tell
from siamsun.readers.netcdf.sources import array_name, is_array, is_source, open_source
from siamsun.readers.rasters.file import BAND, RasterFile
from siamsun.readers.rasters.gdal import GdalFile
from siamsun.readers.rasters.mosaic import Mosaic
from siamsun.readers.rasters.netcdf import NetcdfFile
from siamsun.readers.tile_files import tiles_in


def open_raster_file(option: str, source: Any, any_variable: bool = False) -> RasterFile:
    """Describe a raster that GDAL reads, one variable of a NetCDF file, an xarray object, or tiles of any of them.

    `option` is what messages call it, such as "--dem". Tiles come as a folder, a pattern or a list. A variable's name
    may follow a '#', and must if there are several. With `any_variable`, for uses to which only the cells matter, one
    band of any variable serves.
    """
    tiles = [_open_one(option, tile, any_variable) for tile in tiles_in(source)]
    if not tiles:
        raise InputError(f"{option} names no raster: give a file, a folder of tiles or an xarray object.")
    if len(tiles) == 1:
        return tiles[0]
    label = f"{option} {name_of(source)}"
    mosaic = Mosaic.of(label, tiles, cells_only=any_variable)
    rows, columns = mosaic.shape
    tell(f"read {label} as {counted(len(tiles), 'tile')}, in {rows:,} × {columns:,} cells")
    return mosaic


def name_of(source: Any) -> str:
    """Return what messages call a raster: its path as it was given, or the first of a list and a count of the rest."""
    return some([array_name(item) if is_array(item) else item for item in listed(source)], most=1)


def _open_one(option: str, source: Any, any_variable: bool) -> RasterFile:
    if not (is_array(source) or isinstance(source, str | os.PathLike)):
        raise InputError(
            f"{option} is a {type(source).__name__}: give the path of a raster, or an xarray object with coordinates."
        )
    if isinstance(source, xr.DataArray):
        source = _with_alpha_applied(source)
    # GDAL would leave a plain NetCDF without a CRS, and sometimes upside down.
    if is_source(source):
        grids = open_source(source)
        return NetcdfFile.open(f"{option} {grids.name}", grids, any_variable)
    path, _ = input_file(source)
    return GdalFile.open(f"{option} {path}", path)


def _with_alpha_applied(array: xr.DataArray) -> xr.DataArray:
    """Return an array without the alpha band of the file that rioxarray read it from, and with NaN where that is 0."""
    if array.sizes.get(BAND, 1) == 1 or BAND not in array.coords or "source" not in array.encoding:
        return array
    alpha_bands: tuple[int, ...] = ()
    with suppress(InputError):
        alpha_bands = GdalFile.open("", Path(array.encoding["source"])).alpha_bands
    is_alpha = array[BAND].isin(alpha_bands).to_numpy()
    if not is_alpha.any():
        return array
    # In chunks, it stays lazy.
    lazy = array if array.chunks else array.chunk("auto")
    is_shown = (lazy.isel({BAND: is_alpha}) != 0).all(BAND)
    return lazy.isel({BAND: ~is_alpha}).where(is_shown)
