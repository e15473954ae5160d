"""Where the cells of a NetCDF file are."""

import re
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from siamsun.errors import InputError, some
from siamsun.interpolation.locating import Axes, Mesh

# CF knows an axis by its units or its standard name. Plain names serve files that state neither.
_UNITS = {"latitude": r"degrees?_?n(orth)?", "longitude": r"degrees?_?e(ast)?"}
_NAMES = {
    "latitude": ("lat", "latitude", "xlat", "nav_lat"),
    "longitude": ("lon", "longitude", "long", "xlong", "nav_lon"),
}
_PROJECTED = {"y": ("projection_y_coordinate", "grid_latitude"), "x": ("projection_x_coordinate", "grid_longitude")}


def placed(data: xr.Dataset, path: Path) -> tuple[xr.Dataset, Axes | Mesh]:
    """The data with the dimensions of space named `y` and `x`, and the places of its cells. No value is read."""
    lat, lon = (_geographic(data, axis) for axis in _UNITS)
    crs = None
    if lat is None or lon is None:
        lat, lon, crs = _projected(data, path)
    if not lat.ndim or not lon.ndim or (lat.ndim == lon.ndim == 1 and lat.dims == lon.dims):
        raise InputError(f"{path} has a single place, or a list of them: give a grid, or give the series as a table.")
    lat, lon = (each.isel(dict.fromkeys(each.dims[:-2], 0)).astype(float) for each in (lat, lon))
    if lat.ndim + lon.ndim > 2:
        lat, lon = _straightened(*xr.broadcast(lat, lon))
    dims = lat.dims if lat.ndim == 2 else (*lat.dims, *lon.dims)
    y, x = lat.to_numpy(), lon.to_numpy() if crs else (lon.to_numpy() + 180) % 360 - 180
    if not (np.isfinite(y).all() and np.isfinite(x).all() and (crs or np.abs(y).max() <= 90)):
        raise InputError(
            f"{path}: its {lat.name} is not in degrees, or has gaps. Give it a grid_mapping, or regrid it."
        )
    # Coordinates of space are set aside, since their names may be any.
    data = data.drop_vars([name for name, v in data.variables.items() if name in dims or name in (lat.name, lon.name)])
    others = {name: f"other_{name}" for name in "yx" if name in data.dims and name not in dims}
    data = data.drop_vars(["y", "x"], errors="ignore").rename_dims({**others, dims[0]: "_y", dims[1]: "_x"})
    data = data.rename_dims(_y="y", _x="x")
    if y.ndim == 2:
        cells: Axes | Mesh = Mesh(y, x)
    else:
        (y, rows), (x, columns) = np.unique(y, return_index=True), np.unique(x, return_index=True)
        data, cells = data.isel(y=_as_slice(rows), x=_as_slice(columns)), Axes(y, x, crs)
    if min(data.sizes["y"], data.sizes["x"]) < 2:
        raise InputError(f"{path} has a single row or column: give a grid, or give the place's series as a table.")
    return data, cells


def _as_slice(index: np.ndarray) -> Any:
    """A slice reads far faster than a list of rows."""
    for step in (1, -1):
        if np.array_equal(index, np.arange(index.size)[::step]):
            return slice(None, index.size) if step == 1 else slice(index.size - 1, None, -1)
    return index


def _geographic(data: xr.Dataset, axis: str) -> xr.DataArray | None:
    bounds = {variable.attrs.get("bounds") for variable in data.variables.values()}

    def rank(name: Any) -> int:
        attrs = data.variables[name].attrs
        units, standard = str(attrs.get("units", "")).lower(), attrs.get("standard_name")
        if (
            name in bounds
            or data.variables[name].dtype.kind not in "iuf"
            or standard in _PROJECTED["y"] + _PROJECTED["x"]
        ):
            return 0
        if standard == axis or re.fullmatch(_UNITS[axis], units):
            return 3 + (name in data.dims)
        return 2 * (str(name).lower() in _NAMES[axis] and units in ("", "degree", "degrees", "deg"))

    best = max(data.variables, key=rank, default=None)
    return data[best] if best is not None and rank(best) else None


def _projected(data: xr.Dataset, path: Path) -> tuple[xr.DataArray, xr.DataArray, str | None]:
    """The axes, and the CRS of the file's grid mapping. Without one, they must be in degrees."""
    import pyproj

    axes = []
    for axis, standard in _PROJECTED.items():
        for name in (name for name in data.dims if name in data.variables):
            attrs = data[name].attrs
            if attrs.get("standard_name") in standard or axis in (str(attrs.get("axis")).lower(), str(name).lower()):
                axes.append(data[name].astype(float) * (1000 if attrs.get("units") == "km" else 1))
                break
    if len(axes) < 2:
        raise InputError(
            f"{path} has no latitude and longitude among {some(data.variables, 10)}. Give them the units "
            "degrees_north and degrees_east."
        )
    mappings = [
        v.attrs for v in data.variables.values() if {"grid_mapping_name", "crs_wkt", "spatial_ref"} & set(v.attrs)
    ]
    try:
        crs = pyproj.CRS.from_cf(mappings[0]) if mappings else None
    except (pyproj.exceptions.CRSError, KeyError) as error:
        raise InputError(
            f"{path}: its grid_mapping cannot be read ({error}). Regrid it to latitude and longitude."
        ) from None
    if crs is None and axes[0].attrs.get("standard_name") in _PROJECTED["y"]:
        raise InputError(
            f"{path} is on a projected or rotated grid, but has no grid_mapping. Add it, or regrid the file."
        )
    return axes[0], axes[1], crs.to_wkt() if crs and (crs.is_projected or crs.is_derived) else None


def _straightened(lat: xr.DataArray, lon: xr.DataArray) -> tuple[xr.DataArray, xr.DataArray]:
    """Two-dimensional coordinates as one-dimensional ones, if that is all they are."""
    for rows, columns in (lat.dims, lat.dims[::-1]):
        along = lat.isel({columns: 0}, drop=True), lon.isel({rows: 0}, drop=True)
        if abs(lat - along[0]).max() < 1e-5 and abs(lon - along[1]).max() < 1e-5:
            return along
    return lat, lon
