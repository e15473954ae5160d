"""Which day or month each step of a NetCDF variable is."""

import datetime as dt
import re
from dataclasses import dataclass
from pathlib import Path

import cftime
import numpy as np
import xarray as xr

from siamsun.core.limits import FIRST_YEAR, LAST_YEAR
from siamsun.core.period import DEFAULT_YEAR, month_lengths, month_starts
from siamsun.errors import InputError, notify

_UNITS = re.compile(
    r"\s*(?P<step>\w+) +since +(?P<epoch>(?P<year>-?\d+)-(?P<month>\d+)(-(?P<day>\d+))?([ T]+\d+(:\d+(:[\d.]+)?)?)?)"
    r" *(?P<zone>[+-]\d\d?(:?\d\d)?)?",
    re.IGNORECASE,
)
_DEFAULT_MONTH = (DEFAULT_YEAR - 1970) * 12
# Midnight in the zones from Myanmar's to Japan's, as hours of the day before in UTC.
_EASTERN_MIDNIGHT = (15, 17.5)


@dataclass(frozen=True)
class Steps:
    dim: str | None
    """None for a variable with a single time."""
    key: np.ndarray
    """32 times the months since January 1970, plus the days since the first of that month. Unlike a date, it also
    serves calendars that have a 30 February."""
    monthly: bool
    normals: bool = False


def days_of_keys(key: np.ndarray) -> np.ndarray:
    """A day that the real calendar lacks counts as the last of its month."""
    return month_starts(key // 32) + np.minimum(key % 32, month_lengths(key // 32) - 1)


def steps_of(data: xr.Dataset, variable: xr.DataArray, path: Path) -> Steps:
    """From a Dataset whose times are not decoded."""
    clocks = [data[name] for name, v in data.variables.items() if _UNITS.match(str(v.attrs.get("units", "")))]
    clocks = [time for time in clocks if time.ndim <= 1 and set(time.dims) <= set(variable.dims)]
    if not any(time.size > 1 for time in clocks):
        for dim in (dim for dim in variable.dims if str(dim).lower() in ("month", "months") and data.sizes[dim] == 12):
            months = data[dim].to_numpy()
            order = months.astype(int) - 1 if set(months.tolist()) == set(range(1, 13)) else np.arange(12)
            return Steps(str(dim), (_DEFAULT_MONTH + order) * 32, True, True)
    if not clocks:
        raise InputError(f"{path}: its time axis holds no real dates. Give it units such as 'days since 2000-01-01'.")
    # Of a forecast's two times, the one that counts is when it is valid.
    time = max(clocks, key=lambda t: (t.size, t.attrs.get("standard_name") != "forecast_reference_time", t.ndim))
    try:
        return _decoded(data, time, path)
    except InputError:
        raise
    except (ValueError, OverflowError, TypeError, AttributeError) as error:
        raise InputError(
            f"{path}: its times in {time.attrs['units']!r} cannot be read ({error}). Give them units such as "
            "'days since 2000-01-01', and no gaps."
        ) from None


def _decoded(data: xr.Dataset, time: xr.DataArray, path: Path) -> Steps:
    units, calendar = _UNITS.match(time.attrs["units"]), str(time.attrs.get("calendar", "standard")).lower()
    assert units is not None
    dim, values = str(time.dims[0]) if time.dims else None, time.to_numpy().astype(float).ravel()
    if not values.size or not np.isfinite(values).all():
        raise ValueError("there are none, or some are missing")
    name = time.attrs.get("climatology", time.attrs.get("bounds"))
    bounds = data[name].transpose(*time.dims, ...).to_numpy().reshape(-1, 2) if name in data.variables else None
    by_months = units["step"].lower().startswith("month")
    if by_months:
        length = None if bounds is None else np.diff(bounds)[:, 0] * 30
    else:
        # Without the zone, so that dates are those of the file's own zone.
        clock = f"{units['step']} since {units['epoch']}"
        ends = None if bounds is None else cftime.num2date(bounds, clock, calendar)
        length = None if ends is None else np.array([abs(end - start).total_seconds() / 86400 for start, end in ends])
    # Long bounds that overlap are those of a climatology, and only its stamps say which month or day a step is.
    normals = "climatology" in time.attrs
    if bounds is not None and length is not None and length.max() > 32:
        ordered = np.sort(bounds)[np.argsort(bounds.min(axis=1))]
        normals |= bool((ordered[1:, 0] < ordered[:-1, 1]).any())
    if length is not None and not normals and length.max() > 32:
        raise InputError(f"{path} has steps of {length.max():.0f} days: give daily or monthly ones.")
    bounded = bounds is not None and length is not None and not normals and length.min() > 0
    values = bounds.mean(axis=1) if bounded and bounds is not None else values
    if by_months:
        # Whole numbers count from the epoch's day of its month.
        within = (int(units["day"] or 1) - 1) / 28 + 1e-6
        month = (
            (int(units["year"]) - 1970) * 12
            + int(units["month"])
            - 1
            + np.floor(values + min(within, 0.99)).astype(int)
        )
        day = np.zeros_like(month)
    else:
        month, day = _dates(cftime.num2date(values, clock, calendar), in_utc=not (units["zone"] or "").strip("+-0:"))
    if _is_mean_year(month, day) or (month.min() < (FIRST_YEAR - 1970) * 12 and np.ptp(month) < 12):
        normals = True
    elif not (FIRST_YEAR - 1970) * 12 <= month.min() <= month.max() < (LAST_YEAR - 1970) * 12:
        raise ValueError(f"they begin in the year {month.min() // 12 + 1970}")
    month = _DEFAULT_MONTH + month % 12 if normals else month
    gaps = np.diff(np.sort(month * 31 + day))
    spans_months = bounded and length is not None and length.min() >= 27
    monthly = by_months or spans_months or (gaps.size > 0 and gaps.min() >= 26 and np.unique(month).size == month.size)
    if not monthly and (day >= month_lengths(month)).any():
        lacking = f"{DEFAULT_YEAR} lacks, such as 29" if normals else "the real calendar lacks, such as 30"
        notify(f"{path} has days that {lacking} February. They count only in monthly means.")
    return Steps(dim, month * 32 + (0 if monthly else day), bool(monthly), bool(normals))


def _is_mean_year(month: np.ndarray, day: np.ndarray) -> bool:
    """`cdo ydaymean` may write no bounds. It dates each day in the last year that has it, so 29 February strays."""
    leap_day = (month % 12 == 1) & (day == 28)
    if month.size != 366 or leap_day.sum() != 1 or np.unique(month % 12 * 32 + day).size != 366:
        return False
    others = month[~leap_day]
    return bool(np.ptp(others) <= 12 and month[leap_day][0] < others.min() - 1)


def _dates(moments: np.ndarray, in_utc: bool) -> tuple[np.ndarray, np.ndarray]:
    """Months since 1970, and days since the first. A stamp at midnight of an eastern zone opens the next day."""
    hours = {moment.hour + moment.minute / 60 for moment in moments}
    if in_utc and all(_EASTERN_MIDNIGHT[0] <= hour <= _EASTERN_MIDNIGHT[1] for hour in hours):
        moments = moments + dt.timedelta(hours=12)
    return np.array([(m.year - 1970) * 12 + m.month - 1 for m in moments]), np.array([m.day - 1 for m in moments])
