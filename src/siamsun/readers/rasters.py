"""The user's raster in any CRS, read a window at a time at the places that are asked for."""

import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
import rioxarray
import xarray as xr

from siamsun.core.paths import input_file
from siamsun.errors import InputError, some
from siamsun.interpolation.bilinear import blend
from siamsun.interpolation.locating import Axes, Mesh
from siamsun.readers.netcdf.files import is_netcdf, open_netcdf, values_of
from siamsun.readers.netcdf.space import place_cells

_WINDOW = 512


@dataclass(frozen=True)
class Raster:
    """Values stay in the file until they are asked for, so every worker must see the same path."""

    label: str
    bands: xr.DataArray
    """(band, y, x) or (y, x)."""
    cells: Axes | Mesh
    usable: tuple[float, float] = (0, np.inf)
    """Values outside this range are gaps."""

    @property
    def count(self) -> int:
        return len(self.bands) if self.bands.ndim == 3 else 1

    def at(self, lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
        """(band, place) bilinear values from the usable ones, or NaN where there are none."""
        row, down, column, across = self.cells.locate(lat, lon)
        window = np.where(np.isnan(down + across), -1, row // _WINDOW * self.bands.sizes["x"] + column // _WINDOW)
        out = np.full((self.count, lat.size), np.nan)
        for key in np.unique(window[window >= 0]):
            here = window == key
            top, left = row[here].min(), column[here].min()
            try:
                values = values_of(self.bands[..., top : row[here].max() + 2, left : column[here].max() + 2])
            except (rasterio.errors.RasterioError, RuntimeError):
                raise InputError(f"{self.label} is not a readable raster throughout: fetch or copy it again.") from None
            stored = np.dtype(self.bands.encoding.get("dtype", float))
            # The largest whole number of a type stands for nodata, also where the file does not say so.
            usable = (values > self.usable[0]) & (values < self.usable[1])
            usable &= values != (np.iinfo(stored).max if stored.kind in "iu" else np.nan)
            values = np.where(usable, values, np.nan).reshape(-1, *values.shape[-2:])
            out[:, here] = blend(values, row[here] - top, down[here], column[here] - left, across[here])
        return out


def open_raster(option: str, source: Any) -> Raster:
    """A GeoTIFF, or the one grid of a NetCDF. Its name may follow a '#'."""
    path, name = input_file(source)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            bands, cells = netcdf_grid(option, path, name) if is_netcdf(path) else _geotiff(option, path)
    except rasterio.errors.RasterioError as error:
        raise InputError(f"{option} {path} is not a readable GeoTIFF or NetCDF: {error}") from None
    return Raster(f"{option} {path}", bands, cells)


def _geotiff(option: str, path: Path) -> tuple[xr.DataArray, Axes | Mesh]:
    bands = rioxarray.open_rasterio(path.resolve(), mask_and_scale=True, cache=False)
    if not isinstance(bands, xr.DataArray) or bands.rio.crs is None:
        raise InputError(f"{option} {path} names no CRS. Assign one, such as EPSG:4326 or EPSG:32647.")
    if "x" not in bands.coords or not bands.rio.transform().is_rectilinear:
        raise InputError(f"{option} {path} is rotated: warp it to a grid with north up.")
    if min(bands.shape[-2:]) < 2:
        raise InputError(f"{option} {path} is only one cell wide or high: give a larger raster.")
    bands = bands.isel({axis: slice(None, None, -1) for axis in "yx" if bands[axis][0] > bands[axis][-1]})
    return bands, Axes(bands["y"].to_numpy(), bands["x"].to_numpy(), bands.rio.crs.to_wkt())


def netcdf_grid(
    option: str, path: Path, name: str | None, any_variable: bool = False
) -> tuple[xr.DataArray, Axes | Mesh]:
    """The variable of that name or else the only one, as (band, y, x) or (y, x). Where only the cells matter, any
    serves."""
    data, cells = place_cells(open_netcdf(path, decode_times=False), path)
    bounds = ("bnds", "bounds", "vertices")
    names = [
        str(key) for key, v in data.data_vars.items() if {"x", "y"} <= set(v.dims) and not str(key).endswith(bounds)
    ]
    if any_variable and names:
        layer = data[name if name in names else names[0]]
        return layer.isel({dim: 0 for dim in layer.dims if dim not in ("x", "y")}), cells
    if (name is None and len(names) != 1) or (name is not None and name not in names):
        raise InputError(f'{option} {path} has the grids {some(names, 12) or "none"}. Name one, as in "{path}#NAME".')
    grid = data[name or names[0]]
    others = [dim for dim in grid.dims if dim not in ("x", "y")]
    if sum(grid.sizes[dim] > 1 for dim in others) > 1:
        raise InputError(f"{option} {path} has the dimensions {some(grid.dims)}: keep one besides those of space.")
    band = [max(others, key=lambda dim: grid.sizes[dim])] if others else []
    return grid.isel({dim: 0 for dim in others if dim not in band}).transpose(*band, "y", "x"), cells
