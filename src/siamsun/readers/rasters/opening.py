"""The one way to open a user's raster."""

import os
from typing import Any

from siamsun.core.paths import input_file, listed
from siamsun.errors import InputError, counted, some, tell
from siamsun.readers.netcdf.sources import array_name, is_array, is_source, open_source
from siamsun.readers.rasters.file import RasterFile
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
    # GDAL would leave a plain NetCDF without a CRS, and sometimes upside down.
    if is_source(source):
        grids = open_source(source)
        return NetcdfFile.open(f"{option} {grids.name}", grids, any_variable)
    path, _ = input_file(source)
    return GdalFile.open(f"{option} {path}", path)
