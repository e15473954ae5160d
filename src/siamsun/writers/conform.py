"""Restoring CF coordinates and attributes after a user has sliced a Dataset, and storing them."""

import datetime as dt
import re
from typing import Any

import numpy as np
import xarray as xr

from siamsun.core.cf import AXES, STEP_UNITS, as_seconds, crs_in, dataset, space_coords, space_dims, transform_of
from siamsun.core.period import ZONE_HOURS, Period, days_of
from siamsun.core.projection import is_projected, transformer
from siamsun.core.variables import is_timeless
from siamsun.errors import InputError, some
from siamsun.writers.stream import in_even_blocks

_BOUNDS = ("time_bnds", "climatology_bnds", "lat_bnds", "lon_bnds", "y_bnds", "x_bnds")


def conformed(data: xr.Dataset | xr.DataArray) -> xr.Dataset:
    """The Dataset as the writers want it, whatever selection or arithmetic it has been through."""
    if isinstance(data, xr.DataArray):
        data = data.to_dataset(name=data.name or "value")
    data = data.set_coords([name for name in (*_BOUNDS, "crs", "spatial_ref") if name in data.data_vars])
    crs = crs_in(data)
    if space_dims(data) == ("y", "x"):
        data = data.drop_vars(["lat", "lon", "lat_bnds", "lon_bnds"], errors="ignore")
        data = data if is_projected(crs) else data.rename(y="lat", x="lon")
    y, x = space_dims(data)
    if not data.data_vars or y not in data.coords or x not in data.coords or 0 in data.sizes.values():
        raise InputError(
            f"Nothing to write: the Dataset has {dict(data.sizes)}, and needs variables with {y} and {x}. "
            "Rows run north first, so slice them as slice(north, south)."
        )
    if odd := [name for name in data.data_vars if not re.fullmatch(r"\w[\w .+-]*", str(name))]:
        raise InputError(f"{some(odd)} cannot name a variable in a file: use letters, digits and underscores.")
    if "time" in data.coords and data["time"].dtype.kind in "iuf":
        data = xr.decode_cf(data, decode_times=xr.coders.CFDatetimeCoder(time_unit="s"))
        if data["time"].dtype.kind in "iuf":
            raise InputError("The time axis holds plain numbers: give it dates, or rename it.")
    data = _with_axes(data)
    if flat := [name for name, variable in data.data_vars.items() if not {y, x} <= set(variable.dims)]:
        raise InputError(
            f"Only maps can be written, and {some(flat)} lack {y} or {x}. Use xarray's own to_netcdf for them."
        )
    for name, descending in ((y, True), (x, False)):
        index = data.indexes[name]
        if not (index.is_monotonic_decreasing if descending else index.is_monotonic_increasing):
            data = data.sortby(name, ascending=not descending)
    data = data.transpose(*[dim for dim in ("time",) if dim in data.dims], ..., y, x)
    coords = {str(dim): _plain_axis(data, str(dim)) for dim in data.dims if dim in data.coords}
    axes = data[y], data[x]
    origins = [axis.attrs.get("siamsun_origin", 0.0) for axis in axes]
    coords |= space_coords([axis.to_numpy().astype(float) for axis in axes], list(map(_res, axes)), origins, crs)
    if "time" in coords:
        coords |= _time_with_bounds(data)
    variables = {str(name): _described(str(name), variable.variable) for name, variable in data.data_vars.items()}
    whole = dataset(variables, coords, data.attrs)
    return whole.assign_attrs(_coverage(whole))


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
                if timed and is_timeless(str(name)) and "time:" not in array.attrs.get("cell_methods", "")
            }
            data = data.drop_vars([*bounds, *kept]).expand_dims(axis).assign_coords(bounds).assign(kept)
    return data


def _plain_axis(data: xr.Dataset, name: str) -> Any:
    values = data[name].to_numpy()
    if name != "time" and values.dtype.kind not in "iuf":
        raise InputError(f"The axis {name} holds {values.dtype} values: only numbers can label an axis besides time.")
    if values.dtype.kind in "iu":
        values = values.astype(np.int32)
    return name, values, {"long_name": name, **data[name].attrs, **AXES.get(name, {})}


def _res(axis: xr.DataArray) -> float:
    """The size of the cells: as recorded, unless the user has thinned or coarsened the axis evenly."""
    steps, recorded = np.abs(np.diff(axis.to_numpy())), axis.attrs.get("siamsun_res")
    even = steps.size and np.allclose(steps, steps[0], rtol=1e-4, atol=0)
    if steps.size and (recorded is None or (even and not np.isclose(steps.mean(), recorded, rtol=1e-4, atol=0))):
        return round(float(steps.mean() if even else steps.min()), 10)
    if recorded is None:
        raise InputError("A single cell has no size that can be worked out: keep the attributes of its axes.")
    return float(recorded)


def _time_with_bounds(data: xr.Dataset) -> dict[str, Any]:
    stamps, step = as_seconds(data["time"].to_numpy()), data["time"].attrs.get("siamsun_step", "")
    link, name = ("climatology", "climatology_bnds") if "climatology" in data["time"].attrs else ("bounds", "time_bnds")
    bounds = None
    if name in data.coords and data[name].dtype.kind != "f":
        bounds = as_seconds(data[name].transpose("time", "bnds").to_numpy())
        # Resampling averages the bounds along with the data, and they then mean nothing.
        opens = (bounds[:, 0].astype(np.int64) + ZONE_HOURS * 3600) % (3600 if step == "hour" else 86400) == 0
        if not ((bounds[:, 0] < stamps) & (stamps < bounds[:, 1]) & opens).all():
            bounds = None
    elif step:
        # Picking variables drops the bounds. They follow from the step if the stamps are still siamsun's.
        unit = STEP_UNITS.get(step, "datetime64[D]")
        local = (stamps + np.timedelta64(ZONE_HOURS, "h")).astype(unit)
        period = Period(int(days_of(local.min())), int(days_of(local.max() + 1)) - 1, step)
        index = np.searchsorted(period.stamps(), stamps).clip(max=period.size - 1)
        bounds = period.bounds()[index] if (period.stamps()[index] == stamps).all() else None
    if bounds is None:
        return {"time": ("time", stamps, AXES["time"])}
    attrs = {**AXES["time"], link: name, **({"siamsun_step": step} if step else {})}
    return {"time": ("time", stamps, attrs), name: (("time", "bnds"), bounds)}


def _described(name: str, variable: xr.Variable) -> xr.Variable:
    attrs = {"long_name": name, **variable.attrs}
    attrs.pop("_CRS", None)
    if "time" not in variable.dims:
        attrs.pop("cell_methods", None)
    return xr.Variable(variable.dims, in_even_blocks(variable).data, attrs)


def _coverage(data: xr.Dataset) -> dict[str, Any]:
    now = f"{dt.datetime.now(dt.UTC):%Y-%m-%dT%H:%M:%SZ}"
    attrs: dict[str, Any] = {"date_created": now}
    attrs["history"] = f"{data.attrs.get('history', '')}\n{now} {data.attrs.get('command', 'siamsun.write')}".strip()
    y, x = (data[axis].to_numpy() for axis in space_dims(data))
    box = x.min(), y.min(), x.max(), y.max()
    box = transformer(crs, None).transform_bounds(*box) if (crs := crs_in(data)) else box
    attrs |= {f"geospatial_{key}": float(box[i]) for i, key in enumerate(("lon_min", "lat_min", "lon_max", "lat_max"))}
    if "time" in data.dims:
        stamps = data["time"].to_numpy()
        attrs |= {"time_coverage_start": f"{stamps.min()}Z", "time_coverage_end": f"{stamps.max()}Z"}
    return attrs


def stored_attrs(data: xr.Dataset) -> dict:
    """The global `coordinates` makes xarray keep the CRS with each variable. On the variables, it makes CDO warn."""
    return {**data.attrs, "coordinates": "crs"}


def stored_coords(data: xr.Dataset) -> dict[str, xr.Variable]:
    """The coordinates as files hold them: times are float64 hours from an epoch no later than the first."""
    coords = {
        str(name): variable.variable.to_base_variable().copy(deep=False) for name, variable in data.coords.items()
    }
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
