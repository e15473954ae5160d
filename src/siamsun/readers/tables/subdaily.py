"""Summing hourly or finer records to days."""

import re
from typing import NamedTuple

import numpy as np

from siamsun.core.intervals import Intervals
from siamsun.core.period import MINUTES_PER_DAY, day_number
from siamsun.core.units import MJ_PER_WATT_DAY
from siamsun.errors import InputError, counted, notify
from siamsun.physics import sun
from siamsun.physics.angstrom import normal_extraterrestrial
from siamsun.quality.clock import Edges
from siamsun.readers.tables.quality import too_bright
from siamsun.readers.tables.raw import RawRecords
from siamsun.readers.tables.words import plain

# A pyranometer reads a little below zero at night.
_NIGHT_OFFSET_W = -20.0
# Cloud edges can briefly focus more than the solar constant onto a sensor.
_BRIEF_EXCESS = 1.2
# The sun may shine for the whole of an interval. The last hundredth allows for rounding.
_MOST_SUNSHINE_H_PER_DAY = 24.01
_LONGEST_STEP_MINUTES = 180
# If the light is centred further from solar noon than this and half a step, the times are in another zone.
_MOST_MINUTES_OFF_NOON = 150
# With steps of this many minutes, dawn and dusk show which point the stamps mark, if this many days and this share of
# them agree.
_LONG_STEP_MINUTES = 30
_FEWEST_AGREEING_DAYS = 3
_AGREEING_SHARE = 0.2
# The share of a step that leads from a time stamp to the middle of its interval, by the point that the stamp marks.
_STEPS_TO_MIDDLE = {"start": 0.5, "middle": 0.0, "end": -0.5}
_DAILY_EXTREMES = {"tmax": np.fmax, "tmin": np.fmin}


class _Days(NamedTuple):
    """The days into which the entries fall. Each station has days of its own."""

    first_entry: np.ndarray
    """The (day,) index of each day's first entry."""
    of_entry: np.ndarray
    """The (entry,) index of each entry's day."""
    step: np.ndarray
    """The (day,) minutes from one entry to the next."""
    solar_noon: np.ndarray
    """The (day,) minutes from Thai midnight to solar noon."""
    half_daylight: np.ndarray
    """The (day,) minutes from solar noon to sunset."""


def sum_to_days(raw: RawRecords) -> None:
    """Replace sorted, distinct entries within days by one for each day. An incomplete day gets NaN.

    Radiation is summed to MJ/m² and sunshine to hours. Tmax and Tmin become the day's extremes, in the file's unit.
    """
    days = _group_into_days(raw)
    daily_values = {}
    for quantity in raw.values:
        if quantity not in _DAILY_EXTREMES:
            daily_values[quantity] = _daily_totals(raw, quantity, days)
    for quantity, extreme in _DAILY_EXTREMES.items():
        if quantity in raw.values:
            daily_values[quantity] = _daily_extremes(raw.values[quantity], extreme, days)
            _notify_of_incomplete_days(raw, quantity, daily_values[quantity], days)
    raw.values = {}
    raw.minute = None
    raw.keep(days.first_entry)
    raw.values = daily_values


def _group_into_days(raw: RawRecords) -> _Days:
    """Return the days of entries that are sorted by station and time."""
    new_station = np.diff(raw.station, prepend=-1) != 0
    new_date = np.diff(raw.day, prepend=raw.day[0] - 1) != 0
    first_entry = np.flatnonzero(new_station | new_date)
    entry_counts = np.diff(first_entry, append=raw.day.size)
    day_of_entry = np.repeat(np.arange(first_entry.size, dtype=np.int32), entry_counts)

    station = raw.station[first_entry]
    day_of_year = day_number(raw.day[first_entry])
    return _Days(
        first_entry=first_entry,
        of_entry=day_of_entry,
        step=_station_steps(raw, day_of_entry)[station],
        solar_noon=sun.noon_minute(day_of_year, raw.sites.lon[station]),
        half_daylight=sun.half_daylight_minutes(raw.sites.lat[station], day_of_year),
    )


def _station_steps(raw: RawRecords, day_of_entry: np.ndarray) -> np.ndarray:
    """Return the (station,) step in minutes: the commonest interval, of which all others must be multiples.

    A station that never has two entries in a day takes the commonest interval of the whole table.
    """
    assert raw.minute is not None
    # These entries are followed by another on the same day.
    earlier_entry = np.flatnonzero(np.diff(day_of_entry) == 0)
    interval = np.diff(raw.minute)[earlier_entry]
    station = raw.station[earlier_entry]

    # A (station, minutes) histogram of the intervals.
    bins = MINUTES_PER_DAY + 1
    counts = np.bincount(station * bins + interval, minlength=raw.sites.lat.size * bins).reshape(-1, bins)
    commonest_in_table = counts.sum(axis=0).argmax()
    steps = np.where(counts.any(axis=1), counts.argmax(axis=1), commonest_in_table)

    wrong = (interval % steps[station] != 0) | (steps[station] > _LONGEST_STEP_MINUTES)
    if wrong.any():
        first = wrong.argmax()
        raise InputError(
            f"{raw.sites.label}, row {raw.row[earlier_entry[first] + 1]} comes {interval[first]} minutes after the "
            f"one before, where {raw.sites.names[station[first]]} usually has {steps[station[first]]}. "
            "Give each station one regular interval, of three hours or less."
        )
    return steps.astype(np.float32)


def _daily_totals(raw: RawRecords, quantity: str, days: _Days) -> np.ndarray:
    """Return the (day,) totals of radiation in MJ/m², or of sunshine in hours, and NaN where daylight is missing."""
    assert raw.minute is not None
    amounts = _interval_amounts(raw, quantity, days.step[days.of_entry])
    usual_step = float(np.median(days.step))

    # The stamps, as minutes from solar noon, are moved to the middle of their intervals.
    from_noon = raw.minute - days.solar_noon[days.of_entry]
    centre = _centre_of_light(amounts, from_noon)
    # The check of a sensor reports a wrong zone as a fault of its clock.
    if abs(centre) > _MOST_MINUTES_OFF_NOON + usual_step / 2 and not raw.to_check:
        raise InputError(
            f"{raw.sites.label}: its {quantity} is centred {abs(centre) / 60:.1f} h from solar noon, so the times are "
            "not Thai time. Add the zone to them (2024-02-29T05:00Z), or put UTC in the header."
        )
    stamps = _stated_point(raw)
    if not stamps and quantity == "ghi" and usual_step >= _LONG_STEP_MINUTES:
        stamps = _point_by_edges(raw, _intervals(raw, amounts, days.step[days.of_entry], "middle"))
    stamps = stamps or _point_by_centre(centre, usual_step)
    from_noon += _STEPS_TO_MIDDLE[stamps] * days.step[days.of_entry]
    raw.times = f", each at the {stamps} of its step"
    if quantity == "ghi":
        raw.intervals = _intervals(raw, amounts, days.step[days.of_entry], stamps)

    complete = _covers_daylight(amounts, from_noon, days)
    # A last stamp at midnight does not begin another day.
    begun = np.logical_or.reduceat(raw.minute > 0, days.first_entry)
    notify(
        f"{raw.sites.label}: summed {quantity} at steps of {usual_step:g} minutes into "
        f"{counted(int(complete.sum()), 'day')}, and left out "
        f"{counted(int((begun & ~complete).sum()), 'incomplete day')}."
    )
    totals = np.add.reduceat(np.nan_to_num(amounts), days.first_entry)
    return np.where(complete, totals, np.nan)


def _intervals(raw: RawRecords, amounts: np.ndarray, step: np.ndarray, stamps: str) -> Intervals:
    """Return the entries that have radiation, given their (entry,) MJ/m² and their `step` in minutes."""
    assert raw.minute is not None
    middle = raw.day.astype(np.float64) * MINUTES_PER_DAY + raw.minute + _STEPS_TO_MIDDLE[stamps] * step
    ghi = amounts * (MINUTES_PER_DAY / MJ_PER_WATT_DAY) / step
    return Intervals(raw.station, middle, step, ghi.astype(np.float32)).take(np.isfinite(amounts))


def _covers_daylight(amounts: np.ndarray, from_noon: np.ndarray, days: _Days) -> np.ndarray:
    """Say of each day whether it has a value for every interval whose middle lies between sunrise and sunset.

    `from_noon` has the (entry,) minutes from solar noon to the middle of each interval.
    """
    # The intervals are numbered from that of each day's first entry.
    origin = from_noon[days.first_entry]
    last_before_sunrise = np.floor((-days.half_daylight - origin) / days.step)
    first_after_sunset = np.ceil((days.half_daylight - origin) / days.step)
    needed = first_after_sunset - last_before_sunrise - 1

    in_daylight = np.abs(from_noon) < days.half_daylight[days.of_entry]
    present = np.add.reduceat(np.isfinite(amounts) & in_daylight, days.first_entry, dtype=np.int32)
    return present >= needed


def _daily_extremes(temperatures: np.ndarray, extreme: np.ufunc, days: _Days) -> np.ndarray:
    """Return the (day,) highest or lowest of (entry,) temperatures, and NaN unless they cover all 24 hours."""
    present = np.add.reduceat(np.isfinite(temperatures), days.first_entry, dtype=np.int32)
    complete = present * days.step >= MINUTES_PER_DAY
    return np.where(complete, extreme.reduceat(temperatures, days.first_entry), np.nan)


def _notify_of_incomplete_days(raw: RawRecords, quantity: str, extremes: np.ndarray, days: _Days) -> None:
    """Give notice of the days that have temperatures, but too few for their (day,) `extremes`."""
    assert raw.minute is not None
    # A last stamp at midnight does not begin another day.
    begun = np.logical_or.reduceat(np.isfinite(raw.values[quantity]) & (raw.minute > 0), days.first_entry)
    incomplete = int((begun & np.isnan(extremes)).sum())
    if incomplete:
        notify(
            f"{raw.sites.label}: {quantity} needs all 24 hours, and left out {counted(incomplete, 'incomplete day')}."
        )


def _interval_amounts(raw: RawRecords, quantity: str, step: np.ndarray) -> np.ndarray:
    """Return the (entry,) MJ/m², or hours of sunshine, in intervals of `step` minutes.

    An impossible amount is reported and becomes NaN. One that is only a little below zero becomes zero.
    """
    values = raw.values[quantity]
    unit = raw.units[quantity]
    if unit.per == "month":
        raise InputError(
            f"{raw.sites.label} has several rows a day, so its {quantity} cannot be a total for the month."
        )
    share_of_day = step / np.float64(MINUTES_PER_DAY)
    amounts = values * unit.factor
    if unit.kind == "power":
        amounts *= MJ_PER_WATT_DAY * share_of_day
    elif unit.per == "day":
        amounts *= share_of_day

    if quantity == "ghi":
        least_per_day = _NIGHT_OFFSET_W * MJ_PER_WATT_DAY
        # The sun is nearest at the start of the year.
        most_per_day = _BRIEF_EXCESS * float(normal_extraterrestrial(1))
        limit = "reaches the top of the atmosphere"
    else:
        least_per_day = 0.0
        most_per_day = _MOST_SUNSHINE_H_PER_DAY
        limit = "there is time for"

    def describe(entry: int) -> str:
        fault = "negative" if values[entry] < 0 else f"more than {limit} in {step[entry]:g} minutes"
        return f"column {raw.column_title(quantity, entry)!r}: {values[entry]:g} is {fault}"

    most = most_per_day * share_of_day
    too_high = too_bright(raw, amounts, most) if quantity == "ghi" else amounts > most
    wrong = (amounts < least_per_day * share_of_day) | too_high
    raw.problems.add(wrong, raw.row, describe)
    amounts[wrong] = np.nan
    return np.maximum(amounts, 0, out=amounts)


def _centre_of_light(amounts: np.ndarray, from_noon: np.ndarray) -> float:
    """Return the minutes from solar noon at which the light is centred, given those of the (entry,) stamps."""
    weights = np.nan_to_num(amounts)
    return float(weights @ from_noon / weights.sum()) if weights.any() else 0.0


def _stated_point(raw: RawRecords) -> str | None:
    """Return the "start", "middle" or "end" of their intervals that the format or the titles say the stamps mark."""
    if raw.header.stamps:
        return raw.header.stamps
    titles = [column.title for role, column in raw.header.columns.items() if role in ("date", "time")]
    stated = re.search(r"start|begin|end", plain(" ".join(titles)))
    if stated:
        return "end" if stated[0] == "end" else "start"
    return None


def _point_by_edges(raw: RawRecords, as_middles: Intervals) -> str | None:
    """Return the point of their intervals that the stamps mark by most days' dawn and dusk, if those show it.

    Unlike the centre of the light, these are not moved by afternoon clouds, nor by some days of a wrong clock.
    """
    steps_off = [np.zeros(0)]
    for station in np.unique(as_middles.station):
        grid = as_middles.of_station(station).grid(every_day=False)
        edges = Edges.of(grid, raw.sites.lat[station], raw.sites.lon[station])
        steps_off.append(edges.offset[edges.are_seen] / grid.length)
    offsets = np.concatenate(steps_off)
    votes = {point: int((np.abs(offsets + steps) < 0.25).sum()) for point, steps in _STEPS_TO_MIDDLE.items()}
    point = max(votes, key=votes.__getitem__)
    return point if votes[point] >= max(_FEWEST_AGREEING_DAYS, _AGREEING_SHARE * offsets.size) else None


def _point_by_centre(centre: float, step: float) -> str:
    """Return the point of their intervals that the stamps mark, from the light's `centre` in minutes after noon."""
    # Stamps at the start of their intervals centre the light half a step before noon, and those at the end after it.
    half_steps_after_noon = np.rint(2 * centre / step)
    if half_steps_after_noon < 0:
        return "start"
    if half_steps_after_noon > 0:
        return "end"
    return "middle"
