"""Reading measurements: one value for each station and day or month, in the package's units, and possible."""

from dataclasses import replace
from typing import Any

import numpy as np

from siamsun.errors import InputError, choose, counted, notify, some
from siamsun.io.tables.calendar import DATE_ORDERS
from siamsun.io.tables.entries import Entries, ReadOptions, read_entries
from siamsun.io.tables.header import find_header
from siamsun.io.tables.rows import readings
from siamsun.io.tables.subdaily import sum_to_days
from siamsun.io.tables.units import in_celsius
from siamsun.period import dates_of, day_number, month_lengths, month_starts, months_of
from siamsun.physics.angstrom import day_length, extraterrestrial
from siamsun.records import Records
from siamsun.variables import MJ_PER_WATT_DAY

# Refraction and the sun's width lengthen the day that a recorder sees.
SUNSHINE_SLACK_H = 0.25
AIR_LIMITS_C = (-25.0, 55.0)
_DIM_RATIO = 0.2


def read_records(source: Any, options: ReadOptions) -> Records:
    if options.date_order is not None:
        options = replace(options, date_order=choose("--date-order", options.date_order, DATE_ORDERS))
    if options.decimal is not None:
        choose("--decimal", options.decimal, (".", ","))
    entries = read_entries(find_header(readings(source)), options)
    label = entries.sites.label
    if entries.day.size:
        _merge_repeats(entries)
        if entries.minute is not None and ((np.diff(entries.day) == 0) & (np.diff(entries.station) == 0)).any():
            sum_to_days(entries)
        else:
            if entries.minute is not None and entries.minute.any() and "ghi" in entries.units:
                notify(f"{label} has times, but one row a day: each was taken for the mean or total of its whole day.")
            _spot_months(entries)
            _convert_units(entries)
        _check_physics(entries)
    entries.problems.settle(options.skip_invalid)
    if entries.gaps:
        notify(f"{label}: {counted(entries.gaps, 'missing value')}, left out and not taken for zero.")
    entries.keep(np.any([np.isfinite(column) for column in entries.values.values()], axis=0))
    if not entries.day.size:
        raise InputError(f"{label} has no usable value: every one is missing, invalid or part of an incomplete day.")
    values = {name: column for name, column in entries.values.items() if np.isfinite(column).any()}
    sites = entries.sites
    return Records(
        label,
        sites.names,
        sites.lat,
        sites.lon,
        entries.station,
        entries.day.astype(np.int64),
        values,
        entries.monthly,
        entries.normals,
    )


def _merge_repeats(entries: Entries) -> None:
    """Sort, and make one entry of rows for the same station and time. Rows that disagree are invalid."""
    if entries.minute is not None:
        entries.day, entries.minute = entries.day + entries.minute // 1440, entries.minute % 1440
    key = (entries.station.astype(np.int64) << 40) + entries.day.astype(np.int64) * 1440
    key += 0 if entries.minute is None else entries.minute
    if (np.diff(key) > 0).all():
        return
    order = np.argsort(key, kind="stable")
    entries.keep(order)
    starts = np.flatnonzero(np.diff(key[order], prepend=key.min() - 1))
    if starts.size == key.size:
        return
    last, merged, repeats = np.append(starts[1:], key.size) - 1, {}, 0
    for name, values in entries.values.items():
        low, high = np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)
        clash = low < high

        def describe(i: int, name: str = name, low: np.ndarray = low, high: np.ndarray = high) -> str:
            return (
                f"column {entries.column_title(name, starts[i])!r}: conflicts with row {entries.row[starts[i]]} for "
                f"{_subject(entries, starts[i])} ({low[i]:g} and {high[i]:g})"
            )

        entries.problems.add(clash, entries.row[last], describe)
        copies = np.add.reduceat(np.isfinite(values), starts, dtype=np.int32)
        repeats += int(np.maximum(copies - 1, 0)[~clash].sum())
        merged[name] = np.where(clash, np.nan, low)
    if repeats:
        notify(f"{entries.sites.label}: {counted(repeats, 'repeated value')}, each counted once.")
    entries.keep(starts)
    entries.values = merged


def _spot_months(entries: Entries) -> None:
    """Spreadsheets store a month as its first day."""
    if entries.monthly or entries.day.size > 2_000_000:
        return
    months = months_of(entries.day)
    starts = month_starts(months)
    place, per_month = entries.day - starts, any(unit.per == "month" for unit in entries.units.values())
    regular = (place == 0).all() or (place == month_lengths(months) - 1).all() or np.isin(place, (13, 14, 15)).all()
    once = not ((np.diff(months) == 0) & (np.diff(entries.station) == 0)).any()
    if once and (per_month or (regular and np.unique(months).size >= 3)):
        notify(f"{entries.sites.label} has one date in each month, so its values were taken for monthly ones.")
        entries.day, entries.monthly = starts, True


def _convert_units(entries: Entries) -> None:
    for name, unit in entries.units.items():
        values = entries.values[name]
        if unit.kind == "temperature":
            continue
        values = values * unit.factor * (MJ_PER_WATT_DAY if unit.kind == "power" else 1)
        if unit.per == "month":
            if not entries.monthly:
                raise InputError(
                    f"{entries.sites.label} has a row for each day, so its {name} cannot be a total for the month."
                )
            days = month_lengths(months_of(entries.day))
            # A normal's February averages over leap years too.
            values = values / (np.where(days == 28, 28.25, days) if entries.normals else days)
        entries.values[name] = values


def _subject(entries: Entries, i: int) -> str:
    date = dates_of(entries.day[i]).item()
    when = f"{date:%B}" if entries.normals else f"{date:%B %Y}" if entries.monthly else str(date)
    return f"{entries.sites.names[entries.station[i]]}, {when}"


def _check_physics(entries: Entries) -> None:
    values = entries.values

    def reject(name: str, wrong: np.ndarray, cause: Any) -> None:
        entries.problems.add(
            wrong,
            entries.row,
            lambda i: f"column {entries.column_title(name, i)!r} ({_subject(entries, i)}): {cause(i)}",
        )
        values[name][wrong] = np.nan

    def hint(name: str, i: int, most: Any) -> str:
        total = entries.monthly and entries.units[name].per is None and values[name][i] > 6 * most
        return f"; if these are monthly totals, add --input-units {entries.units[name].name}/month" if total else ""

    for name in values.keys() & {"ghi", "sunshine"}:
        reject(name, values[name] < 0, lambda i, name=name: f"{values[name][i]:g} is negative")
    if "ghi" in values:
        ghi, top = values["ghi"], _limit(entries, extraterrestrial)
        reject(
            "ghi",
            ghi > top,
            lambda i: (
                f"{ghi[i]:.4g} MJ/m² a day is more than the {top[i]:.1f} that reaches the top of the atmosphere"
                + hint("ghi", i, top[i])
            ),
        )
        _warn_if_dim(entries, ghi / top)
    if "sunshine" in values:
        hours, length = values["sunshine"], _limit(entries, day_length)
        reject(
            "sunshine",
            hours > length + SUNSHINE_SLACK_H,
            lambda i: (
                f"{hours[i]:.4g} h of sunshine is longer than the day, {length[i]:.1f} h"
                + hint("sunshine", i, length[i])
            ),
        )
    for name in values.keys() & {"tmax", "tmin"}:
        air = values[name] = in_celsius(values[name], entries.units[name].name)
        wrong = (air < AIR_LIMITS_C[0]) | (air > AIR_LIMITS_C[1])
        reject(
            name,
            wrong,
            lambda i, air=air: f"{air[i]:g} °C is no air temperature; name K or F in the header if it is one",
        )
    if {"tmax", "tmin"} <= values.keys():
        wrong = values["tmax"] < values["tmin"]
        reject("tmax", wrong, lambda i: f"Tmax {values['tmax'][i]:g} is below Tmin {values['tmin'][i]:g}")
        values["tmin"][wrong] = np.nan


def _limit(entries: Entries, function: Any) -> np.ndarray:
    """A function of latitude and day at each entry, from a table, since there may be millions."""
    first = int(entries.day.min())
    numbers = np.rint(day_number(np.arange(first, entries.day.max() + 1) + 14 * entries.monthly)).astype(np.int16)
    return function(entries.sites.lat[:, None], np.arange(366))[entries.station, numbers[entries.day - first]]


def _warn_if_dim(entries: Entries, ratio: np.ndarray) -> None:
    known, size = np.isfinite(ratio), entries.sites.lat.size
    count = np.bincount(entries.station[known], minlength=size)
    dim = np.bincount(entries.station[known], ratio[known], size) < _DIM_RATIO * count
    if dim.any():
        notify(
            f"{entries.sites.label}: radiation at {some(entries.sites.names[dim])} "
            "averages under a fifth of that above "
            "the atmosphere, where a half is usual. Check the unit."
        )
    if zeros := int((ratio == 0).sum()):
        notify(
            f"{entries.sites.label}: {counted(zeros, 'value')} of radiation at exactly 0, kept. If they are gaps, "
            "empty them."
        )
