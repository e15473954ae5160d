"""Bringing an xarray object into the form in which a NetCDF file is opened, so that one reader serves both."""

import datetime as dt
import re
from contextlib import suppress

import cftime
import numpy as np
import xarray as xr

UNNAMED = "unnamed"
_EPOCH = "1970-01-01 00:00:00"
# The end of units such as "days since 2000-01-01 00:00:00 +07:00".
_ZONE = re.compile(r":[\d.]+ *(?P<sign>[+-])(?P<hours>\d\d?):?(?P<minutes>\d\d)?\s*$")
_PACKING_ATTRIBUTES = ("_FillValue", "missing_value", "scale_factor", "add_offset", "_Unsigned")
# xarray may move these attributes, which point to other variables, to the encoding.
_BOUNDS_ATTRIBUTES = ("bounds", "climatology")
_POINTING_ATTRIBUTES = (*_BOUNDS_ATTRIBUTES, "grid_mapping")


def as_stored(array: xr.DataArray | xr.Dataset) -> xr.Dataset:
    """Return an object as a Dataset with unpacked values, and with times as numbers. The object is not changed."""
    if isinstance(array, xr.DataArray):
        has_own_name = array.name is not None and array.name not in array.coords
        array = array.to_dataset(name=str(array.name) if has_own_name else UNNAMED)
    data = array.copy()
    for variable in data.variables.values():
        _restore_attributes(variable)
    data = _with_numbers_for_times(_with_bounds(data))
    return xr.decode_cf(data, decode_times=False, decode_timedelta=False, decode_coords=False, concat_characters=False)


def _restore_attributes(variable: xr.Variable) -> None:
    """Put in place the attributes that a file would have, and let those of packing override the encoding."""
    attrs, encoding = variable.attrs, variable.encoding
    for key in _POINTING_ATTRIBUTES:
        if key in encoding:
            attrs[key] = encoding.pop(key)
    # This is how the Open Data Cube tags nodata.
    if variable.ndim >= 2 and isinstance(attrs.get("nodata"), int | float | np.number):
        attrs.setdefault("_FillValue", attrs["nodata"])
    for key in _PACKING_ATTRIBUTES:
        if key in attrs:
            encoding.pop(key, None)


def _with_bounds(data: xr.Dataset) -> xr.Dataset:
    """Add the bounds of time from the file that the times came from. A DataArray cannot hold them."""
    for name, time in data.coords.items():
        lost = [time.attrs[key] for key in _BOUNDS_ATTRIBUTES if time.attrs.get(key, name) not in data.variables]
        if not (lost and _holds_dates(time.variable) and "source" in time.encoding):
            continue
        with suppress(OSError, KeyError, ValueError), xr.open_dataset(time.encoding["source"]) as stored:
            data = data.assign({lost[0]: stored[lost[0]].sel({name: time}).variable.load()})
    return data


def _with_numbers_for_times(data: xr.Dataset) -> xr.Dataset:
    """Replace dates by seconds on the clock of their zone, and durations by hours."""
    dated = [name for name, variable in data.variables.items() if _holds_dates(variable)]
    offsets = [_zone_offset(data.variables[name]) for name in dated]
    offset = next(filter(None, offsets), dt.timedelta(0))
    numbers = {name: _as_seconds(data.variables[name], offset) for name in dated}
    for name, variable in data.data_vars.items():
        if variable.dtype.kind == "m":
            hours = variable.variable / np.timedelta64(1, "h")
            numbers[name] = xr.Variable(variable.dims, hours.data, variable.attrs | {"units": "h"})
    return data.assign(numbers)


def _holds_dates(variable: xr.Variable) -> bool:
    """Say whether a variable is a time or its bounds, as numpy's, pandas's or cftime's dates."""
    if variable.ndim > 2 or not variable.size:
        return False
    if variable.dtype == object:
        return isinstance(variable.to_numpy().flat[0], cftime.datetime)
    return variable.dtype.kind == "M"


def _zone_offset(time: xr.Variable) -> dt.timedelta:
    """Return how far ahead of UTC the zone of some times is: their own, or that of the file that they came from."""
    if getattr(time.dtype, "tz", None):
        return time.to_index()[0].utcoffset()
    zone = _ZONE.search(str(time.encoding.get("units", "")))
    if zone is None:
        return dt.timedelta(0)
    offset = dt.timedelta(hours=int(zone["hours"]), minutes=int(zone["minutes"] or 0))
    return offset if zone["sign"] == "+" else -offset


def _as_seconds(time: xr.Variable, offset: dt.timedelta) -> xr.Variable:
    """Return dates in UTC as the numbers, units and calendar that a file in the zone of that offset would have."""
    dates = time.to_index().tz_convert(None).to_numpy() if getattr(time.dtype, "tz", None) else time.to_numpy()
    units = f"seconds since {_EPOCH}"
    if dates.dtype == object:
        calendar = dates.flat[0].calendar
        seconds = cftime.date2num(dates, units, calendar)
    else:
        calendar = "proleptic_gregorian"
        seconds = (dates - np.datetime64(_EPOCH)) / np.timedelta64(1, "s")
    zone = dt.time(tzinfo=dt.timezone(offset)).strftime("%z")
    attrs = time.attrs | {"units": f"{units} {zone}", "calendar": calendar}
    return xr.Variable(time.dims, seconds + offset.total_seconds(), attrs)
