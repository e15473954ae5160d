"""Restoring CF coordinates and attributes after a user has sliced a Dataset, and storing them."""

import datetime as dt
import re
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
import xarray as xr

from siamsun.core.cf import AXES, crs_in, dataset, mended_text, space_coords, space_dims, transform_of
from siamsun.core.projection import is_projected, transformer
from siamsun.core.variables import is_timeless
from siamsun.errors import InputError, some
from siamsun.writers.conform_time import time_with_bounds
from siamsun.writers.stream import in_even_blocks

_BOUNDS = ("time_bnds", "climatology_bnds", "lat_bnds", "lon_bnds", "y_bnds", "x_bnds")


def conformed(data: xr.Dataset | xr.DataArray) -> xr.Dataset:
    """The Dataset as the writers want it, whatever selection or arithmetic it has been through. Its variables are
    maps. What is no map, such as a mean over the area, is small: it is computed here, and stands among the
    coordinates."""
    if isinstance(data, xr.DataArray):
        data = data.to_dataset(name=data.name or "value")
    data = data.set_coords([name for name in (*_BOUNDS, "crs", "spatial_ref") if name in data.data_vars])
    crs = crs_in(data)
    if space_dims(data) == ("y", "x"):
        data = data.drop_vars(["lat", "lon", "lat_bnds", "lon_bnds"], errors="ignore")
        data = data if is_projected(crs) else data.rename(y="lat", x="lon")
    y, x = space_dims(data)
    if not data.data_vars or 0 in data.sizes.values():
        raise InputError(
            f"Nothing to write: the Dataset has {dict(data.sizes)}, and needs variables with values. "
            "Rows run north first, so slice them as slice(north, south)."
        )
    if odd := [name for name in data.data_vars if not re.fullmatch(r"\w[\w .+-]*", str(name))]:
        raise InputError(f"{some(odd)} cannot name a variable in a file: use letters, digits and underscores.")
    if "time" in data.coords and data["time"].dtype.kind in "iuf":
        data = xr.decode_cf(data, decode_times=xr.coders.CFDatetimeCoder(time_unit="s"))
        if data["time"].dtype.kind in "iuf":
            raise InputError("The time axis holds plain numbers: give it dates, or rename it.")
    data = _with_axes(data).transpose("time", ..., y, x, missing_dims="ignore")
    mapped = {y, x} <= set(data.dims)
    if mapped and not {y, x} <= set(data.coords):
        raise InputError(f"The maps have no place: keep the coordinates {y} and {x}.")
    for name, descending in ((y, True), (x, False)) if mapped else ():
        index = data.indexes[name]
        if not (index.is_monotonic_decreasing if descending else index.is_monotonic_increasing):
            data = data.sortby(name, ascending=not descending)
    coords = {str(dim): _plain_axis(data, str(dim)) for dim in data.dims if dim in data.coords}
    if mapped:
        axes = data[y], data[x]
        origins = [axis.attrs.get("siamsun_origin", 0.0) for axis in axes]
        coords |= space_coords([axis.to_numpy().astype(float) for axis in axes], list(map(_res, axes)), origins, crs)
    if "time" in coords:
        coords |= time_with_bounds(data)
    timed = bool({"time_bnds", "climatology_bnds"} & set(coords))
    variables = {str(name): _described(data, str(name), timed) for name in data.data_vars}
    flat = [name for name, variable in variables.items() if not {y, x} <= set(variable.dims)]
    small = xr.Dataset({name: variables.pop(name) for name in flat}).compute()
    coords |= {name: small[name].variable.astype(np.float32) for name in flat}
    maps = {name: in_even_blocks(variable) for name, variable in variables.items()}
    whole = dataset(maps, coords, _storable(data.attrs))
    whole = whole.assign_attrs(_coverage(whole))
    whole.encoding = {"siamsun_flat": flat}
    return whole


def _storable(attrs: Mapping[Any, Any]) -> dict[str, Any]:
    """Attributes as text and numbers, which every format holds."""
    found = {}
    for key, value in attrs.items():
        if isinstance(value, str | bytes):
            found[str(key)] = mended_text(value if isinstance(value, str) else value.decode(errors="replace"))
        elif isinstance(value, bool | np.bool_):
            found[str(key)] = str(value).lower()
        elif value is not None:
            numbers = np.ravel(np.array(value, object))
            is_numeric = numbers.size and all(isinstance(n, Real) and not isinstance(n, bool) for n in numbers)
            found[str(key)] = value if is_numeric and np.ndim(value) < 2 else str(value)
    return found


def _with_axes(data: xr.Dataset) -> xr.Dataset:
    """A single time, member, row or column becomes an axis of length one again."""
    for axis in AXES:
        if axis in data.coords and axis not in data.dims and data[axis].ndim == 0:
            timed = axis == "time"
            bounds = {
                name: data[name].variable.set_dims((axis, "bnds"))
                for name in _BOUNDS[:2]
                if timed and name in data.coords
            }
            kept = {
                name: array.variable
                for name, array in data.data_vars.items()
                if timed and is_timeless(str(name)) and not _is_stepwise(array)
            }
            data = data.drop_vars([*bounds, *kept]).expand_dims(axis).assign_coords(bounds).assign(kept)
    return data


def _is_stepwise(array: xr.DataArray) -> bool:
    """The standard error of measured days runs through time, though the map's of the same name does not."""
    return "time:" in array.attrs.get("cell_methods", "")


def _plain_axis(data: xr.Dataset, name: str) -> Any:
    values = data[name].to_numpy()
    if name != "time" and values.dtype.kind not in "iuf":
        values = np.array([str(value) for value in values])
    if values.dtype.kind in "iu":
        values = values.astype(np.int32)
    attrs = {key: value for key, value in _storable(data[name].attrs).items() if key not in ("bounds", "climatology")}
    # groupby gives its axis the attributes of the time.
    attrs = {} if name != "time" and attrs.get("standard_name") == "time" else attrs
    return name, values, {"long_name": name, **attrs, **AXES.get(name, {})}


def _res(axis: xr.DataArray) -> float:
    """The size of the cells: as recorded, unless the user has thinned or coarsened the axis evenly."""
    steps, recorded = np.abs(np.diff(axis.to_numpy())), axis.attrs.get("siamsun_res")
    even = steps.size and np.allclose(steps, steps[0], rtol=1e-4, atol=0)
    if steps.size and (recorded is None or (even and not np.isclose(steps.mean(), recorded, rtol=1e-4, atol=0))):
        return round(float(steps.mean() if even else steps.min()), 10)
    if recorded is None:
        raise InputError("A single cell has no size that can be worked out: keep the attributes of its axes.")
    return float(recorded)


def _described(data: xr.Dataset, name: str, timed: bool) -> xr.Variable:
    """`timed` says that the steps are still siamsun's. Otherwise what was done over time is not known."""
    variable = data[name].variable
    attrs = {"long_name": name, **_storable(variable.attrs)}
    gap = attrs.pop("_FillValue", np.nan)
    for key in ("_CRS", "ancillary_variables", "coordinates", "grid_mapping"):
        attrs.pop(key, None)
    if not (timed and "time" in variable.dims) and not name.endswith("_annual"):
        attrs.pop("cell_methods", None)
    partners = ("ghi_se", "ghi_year_sd") if name == "ghi_annual" else (f"{name}_se",)
    if errors := [other for other in partners if other in data and data[other].dims == variable.dims]:
        attrs["ancillary_variables"] = " ".join(errors)
    return xr.Variable(variable.dims, (variable if np.isnan(gap) else variable.where(variable != gap)).data, attrs)


def _coverage(data: xr.Dataset) -> dict[str, Any]:
    now = f"{dt.datetime.now(dt.UTC):%Y-%m-%dT%H:%M:%SZ}"
    attrs: dict[str, Any] = {"date_created": now}
    attrs["history"] = f"{data.attrs.get('history', '')}\n{now} {data.attrs.get('command', 'siamsun.write')}".strip()
    if "crs" in data.coords:
        y, x = (data[axis].to_numpy() for axis in space_dims(data))
        box = x.min(), y.min(), x.max(), y.max()
        box = transformer(crs, None).transform_bounds(*box) if (crs := crs_in(data)) else box
        sides = ("lon_min", "lat_min", "lon_max", "lat_max")
        attrs |= {f"geospatial_{side}": float(edge) for side, edge in zip(sides, box, strict=True)}
    if "time" in data.dims:
        stamps = data["time"].to_numpy()
        attrs |= {"time_coverage_start": f"{stamps.min()}Z", "time_coverage_end": f"{stamps.max()}Z"}
    return attrs


def stored_attrs(data: xr.Dataset) -> dict:
    """The global `coordinates` makes xarray keep the CRS with each variable. On the variables, it makes CDO warn."""
    return data.attrs | ({"coordinates": "crs"} if "crs" in data.coords else {})


def stored_coords(data: xr.Dataset) -> dict[str, xr.Variable]:
    """The coordinates as files hold them: times are float64 hours from an epoch no later than the first."""
    coords = {
        str(name): variable.variable.to_base_variable().copy(deep=False) for name, variable in data.coords.items()
    }
    if "crs" in coords:
        # Without these, GDAL cannot place a map that is one cell wide or high.
        placed = {"GeoTransform": " ".join(map(repr, numbers))} if (numbers := transform_of(data)) else {}
        coords["crs"].attrs = {**coords["crs"].attrs, "spatial_ref": coords["crs"].attrs["crs_wkt"], **placed}
    times = {name: variable for name, variable in coords.items() if variable.dtype.kind == "M"}
    if times:
        epoch = min(variable.to_numpy().min() for variable in times.values()).astype("datetime64[D]")
        clock = {
            "units": f"hours since {epoch} 00:00:00",
            "calendar": "standard",
            "units_metadata": "leap_seconds: none",
        }
        for name, variable in times.items():
            hours = (variable.to_numpy() - epoch) / np.timedelta64(1, "h")
            coords[name] = xr.Variable(variable.dims, hours, {**variable.attrs, **(clock if name == "time" else {})})
    return coords
