"""Reading any map or cube that siamsun wrote."""

import math
import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import xarray as xr

from siamsun.core.cf import space_coords, step_labels
from siamsun.core.paths import PathLike, input_file
from siamsun.core.projection import Crs, crs_of, is_projected
from siamsun.errors import InputError
from siamsun.readers.netcdf.files import is_netcdf, open_netcdf
from siamsun.version import FORMAT_VERSION

_PICTURE_CELLS = 1024


def open_output(source: PathLike) -> xr.Dataset:
    """A NetCDF file, a GeoTIFF, a Zarr store or an atlas folder. A GeoTIFF's bands become a labelled `time` axis."""
    path, _ = input_file(source, folder_too=True)
    if (path / "climatology.nc").is_file():
        path = path / "climatology.nc"
    seconds = xr.coders.CFDatetimeCoder(time_unit="s")
    if path.is_dir():
        if not (path / ".zgroup").exists():
            raise InputError(f"{path} is neither a Zarr store nor an atlas folder. Name a .nc or .tif file in it.")
        data = xr.open_zarr(path, decode_times=seconds, decode_coords="all")
    else:
        data = open_netcdf(path, decode_times=seconds) if is_netcdf(path) else _open_geotiff(path)
    if int(data.attrs.get("siamsun_format", 0)) > FORMAT_VERSION:
        raise InputError(f"{path} was written by a later siamsun, in a format past {FORMAT_VERSION}: upgrade.")
    return data


def _open_geotiff(path: Path) -> xr.Dataset:
    import rasterio
    import rioxarray

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            with rasterio.open(path) as raster:
                tags, labels, res, crs = raster.tags(), raster.descriptions, raster.res, raster.crs
        if crs is None:
            raise InputError(f"{path} names no CRS: give a file that siamsun wrote.")
        bands = rioxarray.open_rasterio(path, masked=True, cache=False)
    except rasterio.errors.RasterioError:
        raise InputError(
            f"{path} is not a NetCDF file or a GeoTIFF: give a map or a cube that siamsun wrote."
        ) from None
    assert isinstance(bands, xr.DataArray)
    layer, name = bands.rename(band="time").drop_attrs().drop_vars("spatial_ref"), tags.get("variable", path.stem)
    layer = _placed(layer, layer["y"].to_numpy(), layer["x"].to_numpy(), res[::-1], crs_of(str(path), crs.to_wkt()))
    layer.attrs = {key: tags[key] for key in ("long_name", "units") if key in tags}
    labelled = layer.assign_coords(time=np.array([label or str(i + 1) for i, label in enumerate(labels)]))
    data = (layer.isel(time=0, drop=True) if labels == (name,) else labelled).to_dataset(name=name)
    data.attrs["siamsun_format"] = tags.get("siamsun_format", 0)
    data.set_close(bands.close)
    return data


def _placed(layer: xr.DataArray, y: np.ndarray, x: np.ndarray, sizes: Sequence[float], crs: Crs) -> xr.DataArray:
    coords = {name: coord for name, coord in space_coords((y, x), sizes, (0, 0), crs).items() if "_bnds" not in name}
    return (layer if is_projected(crs) else layer.rename(y="lat", x="lon")).assign_coords(coords)


def read_thinned(path: Path, attrs: dict) -> xr.DataArray:
    """A GeoTIFF of one band or twelve months, from the overview that suits a picture."""
    import rasterio

    with rasterio.open(path) as raster:
        factor = 2 ** max(math.ceil(math.log2(max(raster.shape) / _PICTURE_CELLS * min(raster.count, 2))), 0)
        rows, columns = (-(-size // factor) for size in raster.shape)
        values, (west, south, east, north) = raster.read(out_shape=(rows, columns)), raster.bounds
        crs = crs_of(str(path), raster.crs.to_wkt())
    sizes = (north - south) / rows, (east - west) / columns
    y, x = north - (np.arange(rows) + 0.5) * sizes[0], west + (np.arange(columns) + 0.5) * sizes[1]
    layer = xr.DataArray(values, dims=("month", "y", "x"), attrs=attrs)
    return _placed(layer.isel(month=0) if len(values) == 1 else layer, y, x, sizes, crs)


def time_labels(data: xr.Dataset) -> list[str]:
    return data["time"].to_numpy().tolist() if data["time"].dtype.kind == "U" else step_labels(data)
