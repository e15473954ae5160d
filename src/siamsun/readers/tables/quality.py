"""Quality control of the single entries of a table of records: repeats, and values that are physically impossible.

What is wrong is added to the records' problems, and becomes a gap.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from siamsun.core.period import MINUTES_PER_DAY, dates_of
from siamsun.errors import counted, notify
from siamsun.physics.angstrom import day_length, extraterrestrial
from siamsun.readers.plausibility import AIR_LIMITS_C, SUNSHINE_SLACK_H, daily_limit
from siamsun.readers.tables.raw import RawRecords

# In the key by which entries are sorted, the minutes since 1970 take this many bits and the station takes the rest.
_TIME_BITS = 40
# A monthly value of more than this many times the daily limit is probably the month's total.
_MONTHLY_TOTAL_FACTOR = 6
# Radiation of more than this many times its limit is a logger's code or in another unit, and not a matter of gain.
_MOST_GAIN = 2.5


class _Groups(NamedTuple):
    """The runs of sorted entries that have the same station and time, as (group,) indices of their entries."""

    first: np.ndarray
    last: np.ndarray


def merge_repeats(raw: RawRecords) -> None:
    """Sort the entries by station and time, and make one of those that share both. Values that disagree are invalid."""
    if raw.minute is not None:
        raw.day = raw.day + raw.minute // MINUTES_PER_DAY
        raw.minute = raw.minute % MINUTES_PER_DAY
    groups = _sort_into_groups(raw)
    if groups is None:
        return

    merged = {}
    repeats = 0
    vanished_gaps = 0
    for quantity, values in raw.values.items():
        merged[quantity], quantity_repeats = _merge_quantity(raw, quantity, groups)
        repeats += quantity_repeats
        # A column that is empty throughout was not counted among the gaps.
        if np.isfinite(values).any():
            vanished_gaps += int(np.isnan(values).sum() - np.isnan(merged[quantity]).sum())
    if vanished_gaps > 0 and not raw.header.across:
        raw.gaps = max(raw.gaps - vanished_gaps, 0)
    if repeats:
        notify(f"{raw.sites.label}: {counted(repeats, 'repeated value')}, each counted once.")
    raw.keep(groups.first)
    raw.values = merged


def _sort_into_groups(raw: RawRecords) -> _Groups | None:
    """Sort the entries by station and time, and return their groups, or None if no two entries share both."""
    key = (raw.station.astype(np.int64) << _TIME_BITS) + raw.day.astype(np.int64) * MINUTES_PER_DAY
    if raw.minute is not None:
        key += raw.minute
    if (np.diff(key) > 0).all():
        return None
    order = np.argsort(key, kind="stable")
    raw.keep(order)
    first = np.flatnonzero(np.diff(key[order], prepend=key.min() - 1))
    if first.size == key.size:
        return None
    last = np.append(first[1:], key.size) - 1
    return _Groups(first, last)


def _merge_quantity(raw: RawRecords, quantity: str, groups: _Groups) -> tuple[np.ndarray, int]:
    """Return a quantity's (group,) values, with NaN where a group disagrees, and how many values were mere repeats."""
    values = raw.values[quantity]
    lowest = np.fmin.reduceat(values, groups.first)
    highest = np.fmax.reduceat(values, groups.first)
    conflict = lowest < highest

    def describe(group: int) -> str:
        entry = groups.first[group]
        return (
            f"column {raw.column_title(quantity, entry)!r}: conflicts with row {raw.row[entry]} for "
            f"{_station_and_date(raw, entry)} ({lowest[group]:g} and {highest[group]:g})"
        )

    raw.problems.add(conflict, raw.row[groups.last], describe)
    copies = np.add.reduceat(np.isfinite(values), groups.first, dtype=np.int32)
    repeats = int(np.maximum(copies - 1, 0)[~conflict].sum())
    return np.where(conflict, np.nan, lowest), repeats


def reject_impossible_values(raw: RawRecords) -> None:
    """Reject the daily or monthly values that cannot be. They must be in MJ/m²/day, h/day and °C."""
    if "ghi" in raw.values:
        _check_radiation(raw)
    if "sunshine" in raw.values:
        _check_sunshine(raw)
    for quantity in ("tmax", "tmin"):
        if quantity in raw.values:
            _check_air_temperature(raw, quantity)
    if "tmax" in raw.values and "tmin" in raw.values:
        _check_order_of_temperatures(raw)


def _check_radiation(raw: RawRecords) -> None:
    """Reject radiation below zero or above the extraterrestrial."""
    _reject_negative(raw, "ghi")
    ghi = raw.values["ghi"]
    limit = daily_limit(extraterrestrial, raw.sites.lat, raw.station, raw.day, raw.monthly)

    def cause(entry: int) -> str:
        hint = _hint_at_monthly_totals(raw, "ghi", ghi[entry], limit[entry])
        return (
            f"{ghi[entry]:.4g} MJ/m² a day is more than the {limit[entry]:.1f} that reaches the top of the "
            f"atmosphere{hint}"
        )

    _reject(raw, "ghi", too_bright(raw, ghi, limit), cause)
    zeros = int((ghi == 0).sum())
    # A sensor's zeros are named with its other faults.
    if zeros and raw.header.modelled:
        notify(
            f"{raw.sites.label}: {counted(zeros, 'value')} of radiation at exactly 0, kept. "
            "If they are gaps, empty them."
        )


def too_bright(raw: RawRecords, ghi: np.ndarray, limit: np.ndarray) -> np.ndarray:
    """Return an (entry,) mask of the radiation that is invalid, since it is above its physical limit.

    Records that are about to be checked keep what a wrong gain may explain, after a notice.
    """
    impossible = ghi > limit
    if not raw.to_check:
        return impossible
    invalid = ghi > _MOST_GAIN * limit
    kept = np.flatnonzero(impossible & ~invalid)
    if kept.size:
        notify(
            f"{raw.sites.label}: {counted(kept.size, 'value')} of radiation above what reaches the top of the "
            f"atmosphere, first in row {raw.row[kept[0]]}, kept for this check. Other commands refuse such values, or "
            "go on without them after --skip-invalid."
        )
    return invalid


def _check_sunshine(raw: RawRecords) -> None:
    """Reject sunshine below zero or longer than the day."""
    _reject_negative(raw, "sunshine")
    hours = raw.values["sunshine"]
    limit = daily_limit(day_length, raw.sites.lat, raw.station, raw.day, raw.monthly)

    def cause(entry: int) -> str:
        hint = _hint_at_monthly_totals(raw, "sunshine", hours[entry], limit[entry])
        return f"{hours[entry]:.4g} h of sunshine is longer than the day, {limit[entry]:.1f} h{hint}"

    _reject(raw, "sunshine", hours > limit + SUNSHINE_SLACK_H, cause)


def _check_air_temperature(raw: RawRecords, quantity: str) -> None:
    """Reject a Tmax or a Tmin that no air has."""
    celsius = raw.values[quantity]
    coldest, hottest = AIR_LIMITS_C

    def cause(entry: int) -> str:
        return f"{celsius[entry]:g} °C is no air temperature; name K or F in the header if it is one"

    _reject(raw, quantity, (celsius < coldest) | (celsius > hottest), cause)


def _check_order_of_temperatures(raw: RawRecords) -> None:
    """Reject both temperatures where Tmax is below Tmin. Each such pair counts as one problem."""
    tmax, tmin = raw.values["tmax"], raw.values["tmin"]
    wrong = tmax < tmin
    _reject(raw, "tmax", wrong, lambda entry: f"Tmax {tmax[entry]:g} is below Tmin {tmin[entry]:g}")
    tmin[wrong] = np.nan


def _reject_negative(raw: RawRecords, quantity: str) -> None:
    values = raw.values[quantity]
    _reject(raw, quantity, values < 0, lambda entry: f"{values[entry]:g} is negative")


def _reject(raw: RawRecords, quantity: str, wrong: np.ndarray, cause: Callable[[int], str]) -> None:
    """Report the values that the (entry,) mask `wrong` marks, and make gaps of them. `cause` explains one entry."""

    def describe(entry: int) -> str:
        return f"column {raw.column_title(quantity, entry)!r} ({_station_and_date(raw, entry)}): {cause(entry)}"

    raw.problems.add(wrong, raw.row, describe)
    raw.values[quantity][wrong] = np.nan


def _hint_at_monthly_totals(raw: RawRecords, quantity: str, value: float, limit: float) -> str:
    """Return the advice to add to a message if a value is so far past its limit that it looks like a month's total."""
    unit = raw.units[quantity]
    if raw.monthly and unit.per is None and value > _MONTHLY_TOTAL_FACTOR * limit:
        return f"; if these are monthly totals, add --input-units {unit.name}/month"
    return ""


def _station_and_date(raw: RawRecords, entry: int) -> str:
    """Return the words by which a message names an entry, such as "Nan, March 2024"."""
    station = raw.sites.names[raw.station[entry]]
    date = dates_of(raw.day[entry]).item()
    if raw.normals:
        return f"{station}, {date:%B}"
    if raw.monthly:
        return f"{station}, {date:%B %Y}"
    return f"{station}, {date}"
