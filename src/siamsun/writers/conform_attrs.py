"""Making the attributes of a Dataset true and storable, after a user has sliced it or calculated with it."""

import datetime as dt
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
import xarray as xr

from siamsun.core.cf import crs_in, mended_text, space_dims
from siamsun.core.projection import transformer

# These attributes refer to the CRS or to other variables, which may have changed or gone.
_REFERENCES = ("_CRS", "ancillary_variables", "coordinates", "grid_mapping")
_OF_AN_AXIS = ("axis", "bounds", "climatology")


def storable(attrs: Mapping[Any, Any]) -> dict[str, Any]:
    """Return attributes as text and numbers, which every format holds. Those that are None are left out."""
    return {str(key): _storable_value(value) for key, value in attrs.items() if value is not None}


def _storable_value(value: Any) -> Any:
    """Return a number or a flat sequence of numbers as it is, and anything else as text."""
    if isinstance(value, bytes):
        value = value.decode(errors="replace")
    if isinstance(value, str):
        return mended_text(value)
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    items = np.ravel(np.array(value, object))
    are_numbers = all(isinstance(item, Real) and not isinstance(item, bool) for item in items)
    if items.size and are_numbers and np.ndim(value) < 2:
        return value
    return str(value)


def described_variable(data: xr.Dataset, name: str, has_time_bounds: bool) -> xr.Variable:
    """Return a variable with only the attributes that are still true of it.

    `has_time_bounds` says that the steps are still siamsun's. Otherwise what was done over time is not known.
    """
    variable = data[name].variable
    attrs = {"long_name": name, **storable(variable.attrs)}
    for key in _REFERENCES:
        attrs.pop(key, None)
    has_known_steps = has_time_bounds and "time" in variable.dims
    if not has_known_steps and not name.endswith("_annual"):
        attrs.pop("cell_methods", None)
    uncertainties = _uncertainties_of(data, name)
    if uncertainties:
        attrs["ancillary_variables"] = " ".join(uncertainties)
    return xr.Variable(variable.dims, variable.data, attrs)


def described_coordinate(coord: xr.DataArray) -> xr.Variable:
    """Return a coordinate that is no axis, without the attributes that only an axis may have."""
    attrs = {"long_name": str(coord.name), **storable(coord.attrs)}
    for key in (*_REFERENCES, *_OF_AN_AXIS):
        attrs.pop(key, None)
    return xr.Variable(coord.dims, coord.data, attrs)


def _uncertainties_of(data: xr.Dataset, name: str) -> list[str]:
    """Return the names of the variables that give the uncertainty of one variable, on the same axes."""
    candidates = ("ghi_se", "ghi_year_sd") if name == "ghi_annual" else (f"{name}_se", f"{name}_month_se")
    return [other for other in candidates if other in data and data[other].dims == data[name].dims]


def history_attrs(data: xr.Dataset) -> dict[str, str]:
    """Return the global attributes that say when and by which command a Dataset is written."""
    now = f"{dt.datetime.now(dt.UTC):%Y-%m-%dT%H:%M:%SZ}"
    earlier = data.attrs.get("history", "")
    command = data.attrs.get("command", "siamsun.write")
    return {"date_created": now, "history": f"{earlier}\n{now} {command}".strip()}


def coverage_attrs(data: xr.Dataset) -> dict[str, Any]:
    """Return ACDD's global attributes for the extent of the cells' centres, in degrees, and of the time stamps."""
    attrs: dict[str, Any] = {}
    if "crs" in data.coords:
        row_dim, column_dim = space_dims(data)
        y, x = data[row_dim].to_numpy(), data[column_dim].to_numpy()
        box = (x.min(), y.min(), x.max(), y.max())
        crs = crs_in(data)
        if crs:
            box = transformer(crs, None).transform_bounds(*box)
        west, south, east, north = box
        attrs["geospatial_lon_min"] = float(west)
        attrs["geospatial_lat_min"] = float(south)
        attrs["geospatial_lon_max"] = float(east)
        attrs["geospatial_lat_max"] = float(north)
    if "time" in data.dims:
        stamps = data["time"].to_numpy()
        attrs["time_coverage_start"] = f"{stamps.min()}Z".replace(" ", "T")
        attrs["time_coverage_end"] = f"{stamps.max()}Z".replace(" ", "T")
    return attrs
