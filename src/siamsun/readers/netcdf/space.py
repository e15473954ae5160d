"""Where the cells of a NetCDF file are."""

import re
from collections.abc import Hashable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from siamsun.errors import InputError, some
from siamsun.interpolation.locating import Axes, Mesh

# CF knows an axis by its units or its standard name. Plain names serve files that state neither.
_GEOGRAPHIC_UNITS = {"latitude": r"degrees?_?n(orth)?", "longitude": r"degrees?_?e(ast)?"}
_PLAIN_NAMES = {
    "latitude": ("lat", "latitude", "xlat", "nav_lat"),
    "longitude": ("lon", "longitude", "long", "xlong", "nav_lon"),
}
_PLAIN_UNITS = ("", "degree", "degrees", "deg")
_PROJECTED_STANDARD_NAMES = {
    "y": ("projection_y_coordinate", "grid_latitude"),
    "x": ("projection_x_coordinate", "grid_longitude"),
}
_GRID_MAPPING_ATTRIBUTES = {"grid_mapping_name", "crs_wkt", "spatial_ref"}
# A row whose latitudes differ by less than this is straight, and likewise a column.
_STRAIGHT_DEGREES = 1e-5
# A rotation that moves no cell by more than this share of a cell is rounding noise.
MOST_TURN_CELLS = 0.1


class _Coordinates(NamedTuple):
    """The variables that place a file's cells: latitude and longitude, or else the axes of a projection."""

    y: xr.DataArray
    x: xr.DataArray
    crs: str | None = None
    """The WKT of the projection, or None for degrees."""


def place_cells(data: xr.Dataset, source: str) -> tuple[xr.Dataset, Axes | Mesh]:
    """Return the data with the dimensions of space named `y` and `x`, and the places of its cells.

    Straight rows and columns are put in ascending order. Only coordinates are read, and no value.
    """
    coordinates = _coordinates(data, source)
    y, x = _checked_centres(coordinates, source)
    data = _with_y_and_x(data, coordinates)
    cells: Axes | Mesh
    if y.ndim == 2:
        cells = Mesh(y, x)
    else:
        y, rows = np.unique(y, return_index=True)
        x, columns = np.unique(x, return_index=True)
        data = data.isel(y=_as_slice(rows), x=_as_slice(columns))
        cells = Axes(y, x, coordinates.crs)
    if min(data.sizes["y"], data.sizes["x"]) < 2:
        raise InputError(f"{source} has a single row or column: give a grid, or give the place's series as a table.")
    return data, cells


def grid_names(data: xr.Dataset) -> list[str]:
    """Return the names of the variables that span both dimensions of space, in a Dataset from `place_cells`."""
    return [str(name) for name, variable in data.data_vars.items() if {"y", "x"} <= set(variable.dims)]


def _coordinates(data: xr.Dataset, source: str) -> _Coordinates:
    """Return the coordinates as floats. Both have one dimension, or both have two if the rows bend."""
    y = _geographic_coordinate(data, "latitude")
    x = _geographic_coordinate(data, "longitude")
    crs = None
    if y is None or x is None:
        y, x, crs = _projected_coordinates(data, source)
    is_single_place = y.ndim == 0 or x.ndim == 0
    is_list_of_places = y.ndim == 1 and y.dims == x.dims
    if is_single_place or is_list_of_places:
        raise InputError(f"{source} has a single place, or a list of them: give a grid, or give the series as a table.")
    y, x = _first_layer(y), _first_layer(x)
    if y.ndim == 2 or x.ndim == 2:
        y, x = _straightened(*xr.broadcast(y, x))
    return _Coordinates(y, x, crs)


def _first_layer(coordinate: xr.DataArray) -> xr.DataArray:
    """Return a coordinate as floats, with at most its last two dimensions. Some files repeat it for every time."""
    leading_dims = coordinate.dims[:-2]
    return coordinate.isel(dict.fromkeys(leading_dims, 0)).astype(float)


def _straightened(lat: xr.DataArray, lon: xr.DataArray) -> tuple[xr.DataArray, xr.DataArray]:
    """Return two-dimensional coordinates as one-dimensional ones, if that is all they are."""
    for row_dim, column_dim in (lat.dims, lat.dims[::-1]):
        lat_of_rows = lat.isel({column_dim: 0}, drop=True)
        lon_of_columns = lon.isel({row_dim: 0}, drop=True)
        if abs(lat - lat_of_rows).max() < _STRAIGHT_DEGREES and abs(lon - lon_of_columns).max() < _STRAIGHT_DEGREES:
            return lat_of_rows, lon_of_columns
    return lat, lon


def _checked_centres(coordinates: _Coordinates, source: str) -> tuple[np.ndarray, np.ndarray]:
    """Return the y and x of the cells' centres, with longitudes from −180° to 180°."""
    y, x = coordinates.y.to_numpy(), coordinates.x.to_numpy()
    in_degrees = coordinates.crs is None
    if in_degrees:
        x = (x + 180) % 360 - 180
    has_gaps = not (np.isfinite(y).all() and np.isfinite(x).all())
    if has_gaps or (in_degrees and np.abs(y).max() > 90):
        raise InputError(
            f"{source}: its {coordinates.y.name} is not in degrees, or has gaps. Give it a grid_mapping, as with "
            "rioxarray's write_crs, or regrid it."
        )
    return y, x


def _with_y_and_x(data: xr.Dataset, coordinates: _Coordinates) -> xr.Dataset:
    """Name the dimensions of space `y` and `x`. Their coordinates are set aside, since they may have any name."""
    if coordinates.y.ndim == 2:
        row_dim, column_dim = coordinates.y.dims
    else:
        row_dim, column_dim = coordinates.y.dims[0], coordinates.x.dims[0]
    set_aside = {row_dim, column_dim, coordinates.y.name, coordinates.x.name, "y", "x"}
    data = data.drop_vars([name for name in data.variables if name in set_aside])
    # The new names may be taken, even by each other, so they are freed first.
    interim_names: dict[Hashable, str] = {row_dim: "_y", column_dim: "_x"}
    for name in ("y", "x"):
        if name in data.dims and name not in interim_names:
            interim_names[name] = f"other_{name}"
    return data.rename_dims(interim_names).rename_dims(_y="y", _x="x")


def _as_slice(index: np.ndarray) -> slice | np.ndarray:
    """Return an index as a slice if it counts up from 0 or down to it. A slice reads far faster than a list of rows."""
    ascending = np.arange(index.size)
    if np.array_equal(index, ascending):
        return slice(None, index.size)
    if np.array_equal(index, ascending[::-1]):
        return slice(index.size - 1, None, -1)
    return index


def _geographic_coordinate(data: xr.Dataset, axis: str) -> xr.DataArray | None:
    """Return the variable that is the "latitude" or the "longitude", or None if there is none.

    Best is a dimension that CF's attributes mark as such, then any variable so marked, then one with a plain name.
    """
    bounds = {variable.attrs.get("bounds") for variable in data.variables.values()}
    projected = _PROJECTED_STANDARD_NAMES["y"] + _PROJECTED_STANDARD_NAMES["x"]
    marked = []
    plainly_named = []
    for name, variable in data.variables.items():
        units = str(variable.attrs.get("units", "")).lower()
        standard_name = variable.attrs.get("standard_name")
        if name in bounds or variable.dtype.kind not in "iuf" or standard_name in projected:
            continue
        if standard_name == axis or re.fullmatch(_GEOGRAPHIC_UNITS[axis], units):
            marked.append(name)
        elif str(name).lower() in _PLAIN_NAMES[axis] and units in _PLAIN_UNITS:
            plainly_named.append(name)
    marked_dimensions = [name for name in marked if name in data.dims]
    candidates = marked_dimensions or marked or plainly_named
    return data[candidates[0]] if candidates else None


def _projected_coordinates(data: xr.Dataset, source: str) -> _Coordinates:
    """Return the y and x axes with the CRS of the file's grid mapping. Without one, they must be in degrees."""
    import pyproj

    y, x = _projected_axis(data, "y"), _projected_axis(data, "x")
    if y is None or x is None:
        y, x = _axes_of_turned_cells(data, source)
    mapping = grid_mapping(data)
    if mapping is None:
        if y.attrs.get("standard_name") in _PROJECTED_STANDARD_NAMES["y"]:
            raise InputError(
                f"{source} is on a projected or rotated grid, but has no grid_mapping. Add it, or regrid the file."
            )
        return _Coordinates(y, x)
    try:
        crs = pyproj.CRS.from_cf(mapping)
    except (pyproj.exceptions.CRSError, KeyError) as error:
        raise InputError(
            f"{source}: its grid_mapping cannot be read ({error}). Regrid it to latitude and longitude."
        ) from None
    # A rotated pole is a derived CRS.
    if crs.is_projected or crs.is_derived:
        return _Coordinates(y, x, crs.to_wkt())
    return _Coordinates(y, x)


def grid_mapping(data: xr.Dataset) -> dict[Any, Any] | None:
    """Return the attributes that describe the CRS, or None if there are none.

    Best is the grid mapping that a variable names, then any other, then an attribute `crs` such as "EPSG:32647".
    """
    variables = data.variables
    named = [str(variable.attrs.get("grid_mapping")) for variable in variables.values()]
    for name in [*named, "spatial_ref", *variables]:
        if name in variables and _GRID_MAPPING_ATTRIBUTES & set(variables[name].attrs):
            return variables[name].attrs
    for attrs in [*(variable.attrs for variable in data.data_vars.values()), data.attrs]:
        if "crs" in attrs:
            import pyproj

            with suppress(pyproj.exceptions.CRSError):
                return pyproj.CRS.from_user_input(attrs["crs"]).to_cf()
    return None


def _axes_of_turned_cells(data: xr.Dataset, source: str) -> tuple[xr.DataArray, xr.DataArray]:
    """Return the y and x axes from the `yc` and `xc` that rioxarray gives a raster with any rotation, however small."""
    if not all(name in data.variables and data[name].dims == ("y", "x") for name in ("yc", "xc")):
        raise InputError(
            f"{source} has no latitude and longitude among {some(data.variables, 10)}. Give them the units "
            "degrees_north and degrees_east."
        )
    y = data["yc"].isel(x=0, drop=True)
    x = data["xc"].isel(y=0, drop=True)
    for axis, centres in ((y, data["yc"]), (x, data["xc"])):
        if abs(centres - axis).max() * (axis.size - 1) > MOST_TURN_CELLS * np.ptp(axis.to_numpy()):
            raise rotated(source)
    return y, x


def rotated(label: str) -> InputError:
    """Return the error for a raster whose rows do not run from west to east."""
    return InputError(f"{label} is rotated: warp it to a grid with north up, as with gdalwarp.")


def _projected_axis(data: xr.Dataset, axis: str) -> xr.DataArray | None:
    """Return the first dimension that is the axis "y" or "x", with kilometres as metres, or None if there is none."""
    for name in data.dims:
        if name not in data.variables:
            continue
        attrs = data[name].attrs
        is_marked = attrs.get("standard_name") in _PROJECTED_STANDARD_NAMES[axis]
        if is_marked or str(attrs.get("axis")).lower() == axis or str(name).lower() == axis:
            factor = 1000 if attrs.get("units") == "km" else 1
            return data[name].astype(float) * factor
    return None
