"""Which day or month each step of a NetCDF variable is.

Here a month counts from January 1970 and a day from the first of its month, and both begin at 0.
"""

import datetime as dt
import re
from dataclasses import dataclass, replace

import cftime
import numpy as np
import xarray as xr

from siamsun.core.limits import FIRST_YEAR, LAST_YEAR
from siamsun.core.period import DEFAULT_YEAR, month_lengths, month_starts
from siamsun.errors import InputError, notify
from siamsun.readers.netcdf.month_labels import months_in

# As in "days since 2000-01-01 00:00:00 +07:00".
_TIME_UNITS = re.compile(
    r"\s*(?P<step>\w+) +since +"
    r"(?P<epoch>(?P<year>-?\d+)-(?P<month>\d+)(-(?P<day>\d+))?([ T]+\d+(:\d+(:[\d.]+)?)?)?)"
    r" *(?P<zone>[+-]\d\d?(:?\d\d)?)?",
    re.IGNORECASE,
)
_KEYS_IN_MONTH = 32
_SECONDS_IN_DAY = 86400
# A step whose bounds are this many days apart is a month.
_SHORTEST_MONTH_DAYS = 27
_LONGEST_MONTH_DAYS = 32
# Steps in different months whose stamps are at least this many days apart are months too.
_LEAST_MONTHLY_GAP_DAYS = 26
# Midnight in the zones from Japan's to Myanmar's, as hours of the day before in UTC.
_EARLIEST_EASTERN_MIDNIGHT = 15
_LATEST_EASTERN_MIDNIGHT = 17.5


class UnreadableTimes(InputError):
    """The numbers of a time coordinate, or their units, stand for no dates."""


@dataclass(frozen=True)
class Steps:
    """The dates of a variable's steps, in the order of the file."""

    dim: str | None
    """The dimension of time, or None for a variable with a single time."""
    key: np.ndarray
    """For each step, 32 times its month plus its day. Unlike a date, it also serves calendars with a 30 February."""
    monthly: bool
    normals: bool = False
    """Whether the steps are those of a mean year. They are then dated in `DEFAULT_YEAR`."""

    def as_months(self) -> "Steps":
        """Return the same steps, each standing for the whole month that it lies in."""
        return replace(self, key=self.key // _KEYS_IN_MONTH * _KEYS_IN_MONTH, monthly=True)


def days_of_keys(key: np.ndarray) -> np.ndarray:
    """Return the days since 1970 of `Steps.key`. A day that the real calendar lacks counts as the last of its month."""
    month, day = np.divmod(key, _KEYS_IN_MONTH)
    return month_starts(month) + np.minimum(day, month_lengths(month) - 1)


def steps_of(data: xr.Dataset, variable: xr.DataArray, source: str) -> Steps:
    """Date the steps of a variable, in a Dataset whose times are not decoded."""
    times = time_coordinates(data, variable)
    if not any(time.size > 1 for time in times):
        calendar_months = _calendar_months(data, variable)
        if calendar_months is not None:
            return calendar_months
    if not times:
        raise InputError(f"{source}: its time axis holds no real dates. Give it units such as 'days since 2000-01-01'.")
    time = max(times, key=_precedence)
    try:
        return _decoded(data, time, source)
    except InputError:
        raise
    except (ValueError, OverflowError, TypeError, AttributeError) as error:
        raise UnreadableTimes(
            f"{source}: its times in {time.attrs['units']!r} cannot be read ({error}). Give them units such as "
            "'days since 2000-01-01', and no gaps."
        ) from None


def _january_of(year: int) -> int:
    return (year - 1970) * 12


def time_coordinates(data: xr.Dataset, variable: xr.DataArray) -> list[xr.DataArray]:
    """Return all that could date the variable: single times, and times along one of its dimensions."""
    times = []
    for name, candidate in data.variables.items():
        is_time = _TIME_UNITS.match(str(candidate.attrs.get("units", "")))
        if is_time and candidate.ndim <= 1 and set(candidate.dims) <= set(variable.dims):
            times.append(data[name])
    return times


def _precedence(time: xr.DataArray) -> tuple[int, bool, int]:
    """Rank a time coordinate: the longest comes first. Of a forecast's two times, the one when it is valid counts."""
    is_valid_time = time.attrs.get("standard_name") != "forecast_reference_time"
    return time.size, is_valid_time, time.ndim


def _calendar_months(data: xr.Dataset, variable: xr.DataArray) -> Steps | None:
    """Return the steps of a dimension of twelve months that has no dates, or None if the variable has none."""
    for dim in variable.dims:
        if str(dim).lower() in ("month", "months") and data.sizes[dim] == 12:
            labelled = months_in([str(label) for label in data[dim].to_numpy()], "month")
            month = _january_of(DEFAULT_YEAR) + np.array(labelled or range(12))
            return Steps(str(dim), month * _KEYS_IN_MONTH, monthly=True, normals=True)
    return None


@dataclass(frozen=True)
class _Clock:
    """What the numbers of a time coordinate mean."""

    units: re.Match[str]
    """Its units, as `_TIME_UNITS` parts them."""
    calendar: str

    @classmethod
    def of(cls, time: xr.DataArray) -> "_Clock":
        units = _TIME_UNITS.match(time.attrs["units"])
        assert units is not None
        return cls(units, str(time.attrs.get("calendar", "standard")).lower())

    @property
    def counts_months(self) -> bool:
        return self.units["step"].lower().startswith("month")

    def lengths(self, bounds: np.ndarray) -> np.ndarray:
        """Return the (step,) days between (step, 2) bounds."""
        if self.counts_months:
            return np.diff(bounds)[:, 0] * 30
        return np.array([abs(end - start).total_seconds() / _SECONDS_IN_DAY for start, end in self._moments(bounds)])

    def dates(self, stamps: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the month and the day of each stamp. One at midnight of an eastern zone opens the next day."""
        if self.counts_months:
            month = self._months(stamps)
            return month, np.zeros_like(month)
        moments = self._moments(stamps)
        zone = self.units["zone"] or ""
        in_utc = not zone.strip("+-0:")
        hours = {moment.hour + moment.minute / 60 for moment in moments}
        if in_utc and all(_EARLIEST_EASTERN_MIDNIGHT <= hour <= _LATEST_EASTERN_MIDNIGHT for hour in hours):
            moments = moments + dt.timedelta(hours=12)
        month = np.array([_january_of(moment.year) + moment.month - 1 for moment in moments])
        day = np.array([moment.day - 1 for moment in moments])
        return month, day

    def _months(self, stamps: np.ndarray) -> np.ndarray:
        """Return the months of stamps in "months since". Whole numbers fall on the epoch's day of its month."""
        epoch_month = _january_of(int(self.units["year"])) + int(self.units["month"]) - 1
        epoch_day = int(self.units["day"] or 1) - 1
        # The slack keeps a rounded stamp in its month, and the cap does so for an epoch after the 28th.
        share_of_month = min(epoch_day / 28 + 1e-6, 0.99)
        return epoch_month + np.floor(stamps + share_of_month).astype(int)

    def _moments(self, stamps: np.ndarray) -> np.ndarray:
        """Decode stamps to cftime's datetimes. The zone is left out, so that dates are those of the file's own zone."""
        return cftime.num2date(stamps, f"{self.units['step']} since {self.units['epoch']}", self.calendar)


def _decoded(data: xr.Dataset, time: xr.DataArray, source: str) -> Steps:
    """Date each step by the middle of its bounds or else by its stamp. Times that make no sense raise ValueError."""
    clock = _Clock.of(time)
    stamps = time.to_numpy().astype(float).ravel()
    if not stamps.size or not np.isfinite(stamps).all():
        raise ValueError("there are none, or some are missing")
    normals = "climatology" in time.attrs
    spans_months = False
    bounds = _bounds(data, time)
    if bounds is not None:
        lengths = clock.lengths(bounds)
        if not normals and lengths.max() > _LONGEST_MONTH_DAYS:
            # Long bounds that overlap are those of a climatology, and only its stamps say which month or day a step is.
            if not _overlap(bounds):
                raise InputError(f"{source} has steps of {lengths.max():.0f} days: give daily or monthly ones.")
            normals = True
        if not normals and lengths.min() > 0:
            stamps = bounds.mean(axis=1)
            spans_months = bool(lengths.min() >= _SHORTEST_MONTH_DAYS)

    month, day = clock.dates(stamps)
    if _is_mean_year(month, day) or _has_placeholder_year(month):
        normals = True
    elif month.min() < _january_of(FIRST_YEAR) or month.max() >= _january_of(LAST_YEAR):
        raise ValueError(f"they begin in the year {month.min() // 12 + 1970}")
    if normals:
        month = _january_of(DEFAULT_YEAR) + month % 12

    dim = str(time.dims[0]) if time.dims else None
    if clock.counts_months or spans_months or _are_months_apart(month, day):
        return Steps(dim, month * _KEYS_IN_MONTH, monthly=True, normals=normals)
    if (day >= month_lengths(month)).any():
        lacking = f"{DEFAULT_YEAR} lacks, such as 29" if normals else "the real calendar lacks, such as 30"
        notify(f"{source} has days that {lacking} February. They count only in monthly means.")
    return Steps(dim, month * _KEYS_IN_MONTH + day, monthly=False, normals=normals)


def _bounds(data: xr.Dataset, time: xr.DataArray) -> np.ndarray | None:
    """Return the (step, 2) start and end of each step in the units of the time, or None if the file has none."""
    name = time.attrs.get("climatology", time.attrs.get("bounds"))
    if name not in data.variables:
        return None
    return data[name].transpose(*time.dims, ...).to_numpy().reshape(-1, 2)


def _overlap(bounds: np.ndarray) -> bool:
    """Say whether any step starts before the one before it has ended."""
    in_order = np.argsort(bounds.min(axis=1))
    starts, ends = np.sort(bounds)[in_order].T
    return bool((starts[1:] < ends[:-1]).any())


def _is_mean_year(month: np.ndarray, day: np.ndarray) -> bool:
    """Say whether these are the 366 days of a mean year, as `cdo ydaymean` writes them.

    It may write no bounds. It dates each day in the last year that has it, so 29 February strays from the others.
    """
    is_leap_day = (month % 12 == 1) & (day == 28)
    different_days = np.unique(month % 12 * _KEYS_IN_MONTH + day).size
    if month.size != 366 or different_days != 366 or is_leap_day.sum() != 1:
        return False
    leap_month = month[is_leap_day][0]
    other_months = month[~is_leap_day]
    return bool(np.ptp(other_months) <= 12 and leap_month < other_months.min() - 1)


def _has_placeholder_year(month: np.ndarray) -> bool:
    """Say whether the steps lie within twelve months that are too early to be real, such as those of the year 1."""
    return bool(month.min() < _january_of(FIRST_YEAR) and np.ptp(month) < 12)


def _are_months_apart(month: np.ndarray, day: np.ndarray) -> bool:
    """Say whether there are several steps, each in a month of its own and about a month or more from the next."""
    if month.size < 2 or np.unique(month).size < month.size:
        return False
    gaps = np.diff(np.sort(month * 31 + day))
    return bool(gaps.min() >= _LEAST_MONTHLY_GAP_DAYS)
