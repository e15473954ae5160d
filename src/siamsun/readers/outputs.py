"""Reading any map or cube that siamsun wrote."""

import math
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from siamsun.core import outline
from siamsun.core.cf import space_coords, step_labels
from siamsun.core.paths import PathLike, input_file
from siamsun.core.projection import Crs, crs_of, is_projected
from siamsun.errors import InputError
from siamsun.readers.netcdf.files import is_netcdf, open_netcdf
from siamsun.version import FORMAT_VERSION

# A picture shows at most this many cells along a side of a single map, and half as many of each of twelve.
_PICTURE_CELLS = 1024


def open_output(source: PathLike) -> xr.Dataset:
    """Open a NetCDF file, a GeoTIFF, a Zarr store or an atlas folder. A GeoTIFF's bands become a labelled `time`."""
    path, _ = input_file(source, folder_too=True)
    if (path / "climatology.nc").is_file():
        path = path / "climatology.nc"
    times_in_seconds = xr.coders.CFDatetimeCoder(time_unit="s")
    if path.is_dir():
        if not (path / ".zgroup").exists():
            raise InputError(f"{path} is neither a Zarr store nor an atlas folder. Name a .nc or .tif file in it.")
        data = xr.open_zarr(path, decode_times=times_in_seconds, decode_coords="all")
    elif is_netcdf(path):
        data = open_netcdf(path, decode_times=times_in_seconds)
    else:
        data = _open_geotiff(path)
    if int(data.attrs.get("siamsun_format", 0)) > FORMAT_VERSION:
        raise InputError(f"{path} was written by a later siamsun, in a format past {FORMAT_VERSION}: upgrade.")
    return data


def is_foreign_raster(path: Path) -> bool:
    """Say whether a path holds a raster, a NetCDF file or a Zarr store that another program wrote."""
    try:
        with open_output(path) as data:
            return not data.attrs.get("siamsun_format")
    except InputError:
        return False


def _open_geotiff(path: Path) -> xr.Dataset:
    """Open a GeoTIFF lazily as one variable. It has no `time` if its only band is labelled with the variable's name."""
    import rasterio
    import rioxarray

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            with rasterio.open(path) as raster:
                tags = raster.tags()
                outline_tags = raster.tags(ns=outline.TIFF_DOMAIN)
                band_labels = raster.descriptions
                cell_width, cell_height = raster.res
                file_crs = raster.crs
        if file_crs is None:
            raise InputError(f"{path} names no CRS: give a file that siamsun wrote.")
        bands = rioxarray.open_rasterio(path, masked=True, cache=False)
    except rasterio.errors.RasterioError:
        raise InputError(
            f"{path} is not a NetCDF file or a GeoTIFF: give a map or a cube that siamsun wrote."
        ) from None
    assert isinstance(bands, xr.DataArray)

    layer = bands.rename(band="time").drop_attrs().drop_vars("spatial_ref")
    y, x = layer["y"].to_numpy(), layer["x"].to_numpy()
    layer = _with_space_coords(layer, y, x, cell_height, cell_width, crs_of(str(path), file_crs.to_wkt()))
    layer["crs"].attrs |= outline_tags
    layer.attrs = {key: tags[key] for key in ("long_name", "units", "cell_methods") if key in tags}
    name = tags.get("variable", path.stem)
    if band_labels == (name,):
        layer = layer.isel(time=0, drop=True)
    else:
        labels = [label or str(number) for number, label in enumerate(band_labels, start=1)]
        layer = layer.assign_coords(time=np.array(labels))
    data = layer.to_dataset(name=name)
    data.attrs["siamsun_format"] = tags.get("siamsun_format", 0)
    data.set_close(bands.close)
    return data


def _with_space_coords(
    layer: xr.DataArray, y: np.ndarray, x: np.ndarray, cell_height: float, cell_width: float, crs: Crs
) -> xr.DataArray:
    """Give a layer on `y` and `x` the dimensions and coordinates of siamsun's own maps, but no bounds."""
    coords = space_coords((y, x), (cell_height, cell_width), (0, 0), crs)
    if not is_projected(crs):
        layer = layer.rename(y="lat", x="lon")
    return layer.assign_coords({name: coord for name, coord in coords.items() if "_bnds" not in name})


def read_thinned(path: Path, attrs: Mapping[str, Any]) -> xr.DataArray:
    """Read a GeoTIFF of one band or of twelve months from the overview that suits a picture, and give it `attrs`."""
    import rasterio

    with rasterio.open(path) as raster:
        cells_shown = _PICTURE_CELLS if raster.count == 1 else _PICTURE_CELLS // 2
        halvings = max(math.ceil(math.log2(max(raster.shape) / cells_shown)), 0)
        rows = math.ceil(raster.height / 2**halvings)
        columns = math.ceil(raster.width / 2**halvings)
        values = raster.read(out_shape=(rows, columns))
        west, south, east, north = raster.bounds
        crs = crs_of(str(path), raster.crs.to_wkt())
        outline_tags = raster.tags(ns=outline.TIFF_DOMAIN)
    cell_height = (north - south) / rows
    cell_width = (east - west) / columns
    y = north - (np.arange(rows) + 0.5) * cell_height
    x = west + (np.arange(columns) + 0.5) * cell_width
    layer = xr.DataArray(values, dims=("month", "y", "x"), attrs=attrs)
    if len(values) == 1:
        layer = layer.isel(month=0)
    layer = _with_space_coords(layer, y, x, cell_height, cell_width, crs)
    layer["crs"].attrs |= outline_tags
    return layer


def time_labels(data: xr.Dataset) -> list[str]:
    """Return a label for each step: that of a GeoTIFF's band, or else one made from its date."""
    if data["time"].dtype.kind == "U":
        return data["time"].to_numpy().tolist()
    return step_labels(data)
