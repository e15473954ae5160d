"""The user's NetCDF grids of sunshine or temperature."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from siamsun.core.period import (
    ZONE_HOURS,
    dates_of,
    day_number,
    days_of,
    default_year,
    month_lengths,
    month_starts,
    months_of,
)
from siamsun.errors import InputError, counted, notify, some
from siamsun.physics.angstrom import day_length
from siamsun.readers.tables.header import role_of
from siamsun.readers.tables.records import AIR_LIMITS_C, SUNSHINE_SLACK_H
from siamsun.readers.tables.units import Unit, given_units, in_celsius, settle_unit, unit_in
from siamsun.readers.tables.words import GAP_NUMBERS

_NAMES = {
    "sund": "sunshine",
    "sdu": "sunshine",
    "duration_of_sunshine": "sunshine",
    "mx2t": "tmax",
    "mn2t": "tmin",
    "tmx": "tmax",
    "tmn": "tmin",
    "temperature_2m_max": "tmax",
    "temperature_2m_min": "tmin",
}
_AXES = {"lat": ("lat", "latitude", "y"), "lon": ("lon", "longitude", "x"), "time": ("time", "valid_time", "date")}
_SLAB = 4_000_000


def is_netcdf(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) in (b"\x89HDF", b"CDF\x01", b"CDF\x02", b"CDF\x05")


def open_netcdf(path: Path, **options: Any) -> xr.Dataset:
    try:
        return xr.open_dataset(path.resolve(), engine="netcdf4", decode_timedelta=False, cache=False, **options)
    except (OSError, ValueError) as error:
        raise InputError(f"{path} is not a readable NetCDF file: {error}") from None


def on_lat_lon(data: xr.Dataset, path: Path) -> xr.Dataset:
    """With dimensions named `lat`, `lon` and `time`, and both axes of space ascending."""
    for axis, spellings in _AXES.items():
        found = [name for name in data.coords if str(name).lower() in spellings and data[name].ndim == 1]
        if found:
            data = data.swap_dims({data[found[0]].dims[0]: found[0]}).rename({found[0]: axis})
    if "lat" not in data.dims or "lon" not in data.dims or np.abs(data["lat"]).max() > 90:
        raise InputError(
            f"{path} has no one-dimensional lat and lon in degrees (it has {some(data.dims, 8)}). Regrid it to them."
        )
    data = data.assign_coords(lat=data["lat"].astype(float), lon=(data["lon"].astype(float) + 180) % 360 - 180)
    return data.drop_duplicates("lon").sortby(["lat", "lon"])


@dataclass(frozen=True)
class GriddedRecords:
    """Values stay in the file until they are asked for, so every worker must see the same path."""

    source: str
    data: xr.Dataset
    units: dict[str, Unit]
    day: np.ndarray
    monthly: bool

    def read(
        self, steps: np.ndarray, rows: slice, columns: slice
    ) -> tuple[np.ndarray, np.ndarray, dict[str, np.ndarray]]:
        """(step, row, column) relative sunshine or temperature range, with NaN for gaps and impossible values;
        where the impossible ones are; and the values in hours or °C."""
        values = {}
        for name, unit in self.units.items():
            raw = self.data[name].isel(time=steps, lat=rows, lon=columns).to_numpy().astype(np.float32)
            raw[np.isin(raw, np.array(GAP_NUMBERS, np.float32))] = np.nan
            values[name] = raw * unit.factor if name == "sunshine" else in_celsius(raw, unit.name)
        if "sunshine" in values:
            day = self.day[steps][:, None, None]
            if self.units["sunshine"].per == "month":
                values["sunshine"] /= month_lengths(months_of(day))
            length = day_length(self.data["lat"].to_numpy()[rows, None], day_number(day + 14 * self.monthly))
            wrong = (values["sunshine"] < 0) | (values["sunshine"] > length + SUNSHINE_SLACK_H)
            driver = np.minimum(values["sunshine"] / length, 1)
        else:
            driver = values["tmax"] - values["tmin"]
            wrong = (driver < 0) | (values["tmin"] < AIR_LIMITS_C[0]) | (values["tmax"] > AIR_LIMITS_C[1])
        return np.where(wrong, np.nan, driver), wrong, values


def read_gridded(
    path: Path, model: str | None, box: tuple[float, ...], input_units: str | None, skip_invalid: bool
) -> GriddedRecords:
    """Open the part of the file around `box`, and check every value in it."""
    data = on_lat_lon(open_netcdf(path), path)
    roles = _roles(data, path)
    wanted = ["sunshine"] if model == "angstrom" or (model is None and "sunshine" in roles) else ["tmax", "tmin"]
    if any(name not in roles for name in wanted):
        raise InputError(
            f"{path} has the variables {some(data.data_vars, 10)}, but needs "
            f"{'sunshine, or tmax and tmin' if model is None else ' and '.join(wanted)}. Rename them."
        )
    units = {name: _unit(data[roles[name]], name, path, input_units) for name in wanted}
    data, spans_months = _dated(data)
    data = xr.Dataset({name: data[roles[name]] for name in wanted})
    data = data.squeeze([dim for dim in data.dims if dim not in _AXES and data.sizes[dim] == 1], drop=True)
    if set(data.dims) != set(_AXES):
        raise InputError(f"{path} has the dimensions {some(data.dims)}: it needs time, lat and lon, and no others.")
    data = _around(data.sortby("time").transpose("time", "lat", "lon"), box, path)
    per_month = any(unit.per == "month" for unit in units.values())
    day, monthly = _days(data["time"], path, spans_months or (per_month and data.sizes["time"] == 1))
    if per_month and not monthly:
        raise InputError(f"{path} has a step for each day, so its sunshine cannot be a total for the month.")
    records = GriddedRecords(str(path), data, units, day, monthly)
    _scan(records, skip_invalid)
    return records


def _roles(data: xr.Dataset, path: Path) -> dict[str, str]:
    roles: dict[str, str] = {}
    for name, variable in data.data_vars.items():
        known = _NAMES.get(str(name).lower()) or _NAMES.get(variable.attrs.get("standard_name", ""))
        role = known or (role_of(str(name)) or ("",))[0]
        if role in ("sunshine", "tmax", "tmin") and roles.setdefault(role, str(name)) != name:
            raise InputError(f"{path}: both {roles[role]} and {name} are {role}. Remove or rename one.")
    return roles


def _unit(variable: xr.DataArray, name: str, path: Path, option: str | None) -> Unit:
    text = str(variable.attrs.get("units", ""))
    stated = unit_in(text, name) or unit_in(str(variable.name), name)
    return settle_unit(f"{path}, variable {variable.name}", name, stated, given_units(option))


def _around(data: xr.Dataset, box: tuple[float, ...], path: Path) -> xr.Dataset:
    for axis, low, high in (("lon", box[0], box[2]), ("lat", box[1], box[3])):
        centres = data[axis].to_numpy()
        if centres.size < 2:
            raise InputError(f"{path} has a single {axis}: give a grid, or give the place's series as a table.")
        half = (centres[1] - centres[0]) / 2
        if centres[-1] + half <= low or centres[0] - half >= high:
            raise InputError(
                f"{path} covers {axis} {centres[0]:g} to {centres[-1]:g}, none of the map. Set --bbox or --region."
            )
        first, last = np.searchsorted(centres, [low, high])
        data = data.isel({axis: slice(max(first - 2, 0), last + 2)})
    return data


def _dated(data: xr.Dataset) -> tuple[xr.Dataset, bool]:
    """With each step stamped at the middle of its bounds, if it has any; and whether those span months."""
    if "time" not in data.dims and data.sizes.get("month") == 12:
        return data.rename(month="time").assign_coords(time=default_year("month").stamps()), True
    name = data["time"].attrs.get("bounds", data["time"].encoding.get("bounds")) if "time" in data.dims else None
    if name not in data.variables or data[name].dtype.kind not in "MO":
        return data, False
    start, end = data[name].transpose("time", ...).to_numpy().T
    days = (end - start).astype("timedelta64[s]") / np.timedelta64(1, "D")
    return data.assign_coords(time=start + (end - start) // 2), bool(days.min() >= 27 and days.max() <= 31)


def _days(time: xr.DataArray, path: Path, spans_months: bool) -> tuple[np.ndarray, bool]:
    """The date of each step, and whether the steps are months. A stamp of 17:00 UTC opens the next Thai day."""
    try:
        day = days_of(np.array(time.dt.strftime("%Y-%m-%d").to_numpy().astype(str), "datetime64[D]"))
        day += time.dt.hour.to_numpy() == 24 - ZONE_HOURS
    except (AttributeError, TypeError, ValueError):
        raise InputError(
            f"{path}: its time axis holds no real dates. Give it units such as 'days since 2000-01-01'."
        ) from None
    gaps = np.diff(day)
    if (gaps == 0).any():
        raise InputError(
            f"{path} has several steps on {dates_of(day[1:][gaps == 0][0])}: make it daily or monthly first."
        )
    monthly = spans_months or (gaps.size > 0 and gaps.min() >= 28 and (np.diff(months_of(day)) > 0).all())
    return (month_starts(months_of(day)) if monthly else day), bool(monthly)


def _scan(records: GriddedRecords, skip_invalid: bool) -> None:
    lat, lon = records.data["lat"].to_numpy(), records.data["lon"].to_numpy()
    first: list[str] = []
    invalid = gaps = 0
    for steps in np.array_split(
        np.arange(records.day.size), min(1 + records.day.size * lat.size * lon.size // _SLAB, records.day.size)
    ):
        driver, wrong, values = records.read(steps, slice(None), slice(None))
        invalid, gaps = invalid + int(wrong.sum()), gaps + int((np.isnan(driver) & ~wrong).sum())
        for step, row, column in np.argwhere(wrong)[: 5 - len(first)]:
            found = ", ".join(f"{name} {array[step, row, column]:.4g}" for name, array in values.items())
            first.append(f"\n  {dates_of(records.day[steps[step]])} at {lat[row]:g}, {lon[column]:g}: {found}")
    rule = (
        "sunshine, in hours a day, must fit in the day"
        if "sunshine" in records.units
        else "Tmax and Tmin, in °C, must be in order"
    )
    listing = f"{counted(invalid, 'impossible value')} ({rule}):{''.join(first)}"
    if invalid and not skip_invalid:
        raise InputError(
            f"{records.source} has {listing}\nCheck the units attribute, or add --skip-invalid to go on without them."
        )
    if invalid:
        notify(f"{records.source}: skipped {listing}")
    if invalid + gaps == records.day.size * lat.size * lon.size:
        raise InputError(f"{records.source} has no usable value over the map. Set --bbox or --region to where it has.")
    if gaps:
        notify(f"{records.source}: {counted(gaps, 'missing value')}, left out and not taken for zero.")
