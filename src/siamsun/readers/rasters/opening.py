"""The one way to open a user's raster."""

from typing import Any

from siamsun.core.paths import input_file
from siamsun.readers.netcdf.files import is_netcdf
from siamsun.readers.rasters.file import RasterFile
from siamsun.readers.rasters.gdal import GdalFile
from siamsun.readers.rasters.netcdf import NetcdfFile


def open_raster_file(option: str, source: Any, any_variable: bool = False) -> RasterFile:
    """Describe a raster that GDAL reads, or one variable of a NetCDF file. No value is read.

    `option` is what messages call it, such as "--dem". A variable's name may follow a '#', and must if there are
    several. With `any_variable`, for uses to which only the cells matter, one band of any variable serves.
    """
    path, variable = input_file(source)
    label = f"{option} {path}"
    # GDAL would leave a plain NetCDF without a CRS, and sometimes upside down.
    if is_netcdf(path):
        return NetcdfFile.open(label, path, variable, any_variable)
    return GdalFile.open(label, path)
