"""The coordinates and global attributes of a conformed Dataset, in the form that NetCDF and Zarr both store."""

import datetime as dt
from typing import Any

import numpy as np
import xarray as xr

from siamsun.core.cf import has_made_up_days, transform_of


def stored_attrs(data: xr.Dataset) -> dict[str, Any]:
    """Return the global attributes as a file holds them."""
    attrs = dict(data.attrs)
    if "crs" in data.coords:
        # As a global attribute, this makes xarray keep the CRS with each variable. On the variables, it makes CDO warn.
        attrs["coordinates"] = f"crs {attrs.get('coordinates', '')}".strip()
    return attrs


def stored_coords(data: xr.Dataset) -> dict[str, xr.Variable]:
    """Return the coordinates as a file holds them. Times are float64 hours from an epoch no later than the first."""
    coords = {str(name): coord.variable.to_base_variable().copy(deep=False) for name, coord in data.coords.items()}
    if "crs" in coords:
        coords["crs"].attrs = coords["crs"].attrs | _gdal_attrs(data)
    times = {name: variable for name, variable in coords.items() if variable.dtype.kind == "M"}
    if times:
        coords |= _as_hours(times)
    elif "time" in coords and has_made_up_days(coords["time"].to_numpy()):
        coords["time"] = _in_own_calendar(coords["time"])
    return coords


def _gdal_attrs(data: xr.Dataset) -> dict[str, str]:
    """Return GDAL's own attributes of the CRS. Without them, it cannot place a map that is one cell wide or high."""
    attrs = {"spatial_ref": data["crs"].attrs["crs_wkt"]}
    transform = transform_of(data)
    if transform is not None:
        attrs["GeoTransform"] = " ".join(repr(number) for number in transform)
    return attrs


def _as_hours(times: dict[str, xr.Variable]) -> dict[str, xr.Variable]:
    """Return coordinates of dates as float64 hours since the start of the day, in UTC, of the earliest among them."""
    earliest = min(variable.to_numpy().min() for variable in times.values())
    epoch = earliest.astype("datetime64[D]")
    encoded = {}
    for name, variable in times.items():
        hours = (variable.to_numpy() - epoch) / np.timedelta64(1, "h")
        attrs = dict(variable.attrs)
        # In CF, bounds take the units and the calendar of their axis.
        if name == "time":
            attrs["units"] = f"hours since {epoch} 00:00:00"
            attrs["calendar"] = "standard"
            attrs["units_metadata"] = "leap_seconds: none"
        encoded[name] = xr.Variable(variable.dims, hours, attrs)
    return encoded


def _in_own_calendar(time: xr.Variable) -> xr.Variable:
    """Return a time axis of cftime's objects as float64 hours since the start of its earliest day, in its calendar."""
    stamps = time.to_numpy()
    epoch = stamps.min().replace(hour=0, minute=0, second=0, microsecond=0)
    hours = [(stamp - epoch) / dt.timedelta(hours=1) for stamp in stamps]
    return xr.Variable(time.dims, hours, {**time.attrs, "units": f"hours since {epoch}", "calendar": epoch.calendar})
