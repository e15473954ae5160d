"""Reading measurements: one value for each station and day or month, in the package's units, and possible."""

from typing import Any

import numpy as np

from siamsun.core.paths import listed
from siamsun.core.period import ZONE_HOURS, dates_of, day_number, month_lengths, month_starts, months_of
from siamsun.core.records import Records, pooled
from siamsun.core.variables import MJ_PER_WATT_DAY
from siamsun.errors import InputError, counted, notify, some, tell
from siamsun.options.declared import RecordOptions
from siamsun.options.products import with_defaults
from siamsun.physics.angstrom import day_length, extraterrestrial
from siamsun.readers.formats import known_header
from siamsun.readers.plausibility import AIR_LIMITS_C, STORED_UNITS, SUNSHINE_SLACK_H, check_records, span
from siamsun.readers.tables.calendar import zone_of
from siamsun.readers.tables.header import find_header
from siamsun.readers.tables.raw import RawRecords, read_raw
from siamsun.readers.tables.rows import readings
from siamsun.readers.tables.subdaily import sum_to_days
from siamsun.readers.tables.units import in_celsius


def read_records(sources: Any, given: RecordOptions | None = None) -> Records:
    """From a table, or from a list of them."""
    if not listed(sources):
        raise InputError("The list of records is empty: name a file.")
    options = with_defaults(given or {})
    records = pooled([_read_one(source, options) for source in listed(sources)])
    if len(listed(sources)) > 1 and {"tmax", "tmin"} <= records.values.keys():
        _check_order(records, options["skip_invalid"])
    check_records(records)
    return records


def _check_order(records: Records, skip_invalid: bool) -> None:
    """Of Tmax and Tmin that come from two files."""
    tmax, tmin = records.values["tmax"], records.values["tmin"]
    if (wrong := np.flatnonzero(tmax < tmin)).size:
        i = wrong[0]
        first = f"{records.names[records.station[i]]}, {dates_of(records.day[i])}: {tmax[i]:g} and {tmin[i]:g}"
        fault = f"Tmax is below Tmin {counted(wrong.size, 'time')}, first at {first}"
        if not skip_invalid:
            raise InputError(
                f"{records.source}: {fault}. Correct the files, or add --skip-invalid to go on without them."
            )
        notify(f"{records.source}: skipped the days where {fault}.")
        tmax[wrong] = tmin[wrong] = np.nan


def _read_one(source: Any, options: RecordOptions) -> Records:
    found, chosen = readings(source), options["column"] or {}
    raw = read_raw(known_header(found, chosen) or find_header(found, chosen), options)
    label = raw.sites.label
    if raw.day.size:
        _merge_repeats(raw)
        if raw.minute is not None and ((np.diff(raw.day) == 0) & (np.diff(raw.station) == 0)).any():
            sum_to_days(raw)
        else:
            if raw.minute is not None and raw.minute.any() and "ghi" in raw.units:
                notify(f"{label} has times, but one row a day: each was taken for the mean or total of its whole day.")
            _spot_months(raw)
            _convert_units(raw)
        _check_physics(raw)
    raw.problems.settle(options["skip_invalid"])
    if raw.gaps:
        notify(f"{label}: {counted(raw.gaps, 'missing value')}, left out and not taken for zero.")
    raw.keep(np.any([np.isfinite(column) for column in raw.values.values()], axis=0))
    if not raw.day.size:
        raise InputError(f"{label} has no usable value: every one is missing, invalid or part of an incomplete day.")
    values = {name: column for name, column in raw.values.items() if np.isfinite(column).any()}
    sites = raw.sites
    records = Records(
        label,
        sites.names,
        sites.lat,
        sites.lon,
        raw.station,
        raw.day.astype(np.int64),
        values,
        raw.monthly,
        raw.normals,
    )
    tell(_summary(raw, records))
    return records


def _summary(raw: RawRecords, records: Records) -> str:
    header, quantities = raw.header, []
    for name, values in records.values.items():
        column = f" from {header.columns[name].title!r}" if name in header.columns else ""
        quantities.append(
            f"{name}{column} in {raw.units[name].label}, mean {np.nanmean(values):.2f} {STORED_UNITS[name]}"
        )
    role = next((role for role in ("time", "date") if role in header.columns), None)
    hours = zone_of(header, role) if role else ZONE_HOURS if header.zone is None else header.zone
    own = ", or in the zone that they name" if header.zone is None else ""
    times = f"times in UTC{hours:+.4g}{own}{raw.times}" if raw.times else f"dates in UTC{hours:+.4g}"
    where = f" at {records.lat[0]:g}, {records.lon[0]:g}" if records.lat.size == 1 else ""
    unused = f"; not used: {some(map(repr, header.unused), 4)}" if header.unused else ""
    return (
        f"read {records.source} as {header.format}: {'; '.join(quantities)}; {times}; "
        f"{counted(records.lat.size, 'station')}{where}; {span(records.day, records.monthly, records.normals)}{unused}"
    )


def read_radiation(source: Any, options: RecordOptions) -> Records:
    records = read_records(source, options)
    if "ghi" not in records.values:
        raise InputError(
            f"{records.source} has {some(records.values)} but no measured radiation that is plainly global "
            "horizontal. Name its column with --column ghi=NAME or, to turn these records into radiation, run "
            "siamsun estimate."
        )
    return records


def read_second_source(flag: str, source: Any, options: RecordOptions, own_units: bool) -> Records:
    """Radiation to set beside the measurements. The columns that the user names are those of the measurements, and
    so are the units if this source has its `own_units`."""
    ignored = ["--column", "--input-units"] if own_units else ["--column"]
    units = None if own_units else options["input_units"]
    try:
        return read_radiation(source, {**options, "column": None, "input_units": units})
    except InputError as error:
        if not (named := [option for option in ignored if option in str(error)]):
            raise
        raise InputError(
            f"{error}\nBut {' and '.join(named)} cannot be used on a file of {flag}. Change its header instead, so "
            "that the radiation column alone has a title such as 'ghi (MJ/m2/day)'."
        ) from None


def _merge_repeats(raw: RawRecords) -> None:
    """Sort, and make one entry of rows for the same station and time. Rows that disagree are invalid."""
    if raw.minute is not None:
        raw.day, raw.minute = raw.day + raw.minute // 1440, raw.minute % 1440
    key = (raw.station.astype(np.int64) << 40) + raw.day.astype(np.int64) * 1440
    key += 0 if raw.minute is None else raw.minute
    if (np.diff(key) > 0).all():
        return
    order = np.argsort(key, kind="stable")
    raw.keep(order)
    starts = np.flatnonzero(np.diff(key[order], prepend=key.min() - 1))
    if starts.size == key.size:
        return
    last, merged, repeats = np.append(starts[1:], key.size) - 1, {}, 0
    for name, values in raw.values.items():
        low, high = np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)
        clash = low < high

        def describe(i: int, name: str = name, low: np.ndarray = low, high: np.ndarray = high) -> str:
            return (
                f"column {raw.column_title(name, starts[i])!r}: conflicts with row {raw.row[starts[i]]} for "
                f"{_subject(raw, starts[i])} ({low[i]:g} and {high[i]:g})"
            )

        raw.problems.add(clash, raw.row[last], describe)
        copies = np.add.reduceat(np.isfinite(values), starts, dtype=np.int32)
        repeats += int(np.maximum(copies - 1, 0)[~clash].sum())
        merged[name] = np.where(clash, np.nan, low)
    filled = sum(
        int(np.isnan(values).sum() - np.isnan(merged[name]).sum())
        for name, values in raw.values.items()
        if np.isfinite(values).any()
    )
    raw.gaps = raw.gaps if raw.header.across else max(raw.gaps - max(filled, 0), 0)
    if repeats:
        notify(f"{raw.sites.label}: {counted(repeats, 'repeated value')}, each counted once.")
    raw.keep(starts)
    raw.values = merged


def _spot_months(raw: RawRecords) -> None:
    """Spreadsheets store a month as its first day."""
    if raw.monthly or raw.day.size > 2_000_000:
        return
    months = months_of(raw.day)
    starts = month_starts(months)
    place, per_month = raw.day - starts, any(unit.per == "month" for unit in raw.units.values())
    regular = (place == 0).all() or (place == month_lengths(months) - 1).all() or np.isin(place, (13, 14, 15)).all()
    once = not ((np.diff(months) == 0) & (np.diff(raw.station) == 0)).any()
    if once and (per_month or (regular and np.unique(months).size >= 3)):
        notify(f"{raw.sites.label} has one date in each month, so its values were taken for monthly ones.")
        raw.day, raw.monthly = starts, True


def _convert_units(raw: RawRecords) -> None:
    for name, unit in raw.units.items():
        values = raw.values[name]
        if unit.kind == "temperature":
            continue
        values = values * unit.factor * (MJ_PER_WATT_DAY if unit.kind == "power" else 1)
        if unit.per == "month":
            if not raw.monthly:
                raise InputError(
                    f"{raw.sites.label} has a row for each day, so its {name} cannot be a total for the month."
                )
            days = month_lengths(months_of(raw.day))
            # A normal's February averages over leap years too.
            values = values / (np.where(days == 28, 28.25, days) if raw.normals else days)
        raw.values[name] = values


def _subject(raw: RawRecords, i: int) -> str:
    date = dates_of(raw.day[i]).item()
    when = f"{date:%B}" if raw.normals else f"{date:%B %Y}" if raw.monthly else str(date)
    return f"{raw.sites.names[raw.station[i]]}, {when}"


def _check_physics(raw: RawRecords) -> None:
    values = raw.values

    def reject(name: str, wrong: np.ndarray, cause: Any) -> None:
        raw.problems.add(
            wrong, raw.row, lambda i: f"column {raw.column_title(name, i)!r} ({_subject(raw, i)}): {cause(i)}"
        )
        values[name][wrong] = np.nan

    def hint(name: str, i: int, most: Any) -> str:
        total = raw.monthly and raw.units[name].per is None and values[name][i] > 6 * most
        return f"; if these are monthly totals, add --input-units {raw.units[name].name}/month" if total else ""

    for name in values.keys() & {"ghi", "sunshine"}:
        reject(name, values[name] < 0, lambda i, name=name: f"{values[name][i]:g} is negative")
    if "ghi" in values:
        ghi, top = values["ghi"], _limit(raw, extraterrestrial)
        reject(
            "ghi",
            ghi > top,
            lambda i: (
                f"{ghi[i]:.4g} MJ/m² a day is more than the {top[i]:.1f} that reaches the top of the atmosphere"
                + hint("ghi", i, top[i])
            ),
        )
        if zeros := int((ghi == 0).sum()):
            count = counted(zeros, "value")
            notify(f"{raw.sites.label}: {count} of radiation at exactly 0, kept. If they are gaps, empty them.")
    if "sunshine" in values:
        hours, length = values["sunshine"], _limit(raw, day_length)
        reject(
            "sunshine",
            hours > length + SUNSHINE_SLACK_H,
            lambda i: (
                f"{hours[i]:.4g} h of sunshine is longer than the day, {length[i]:.1f} h"
                + hint("sunshine", i, length[i])
            ),
        )
    for name in values.keys() & {"tmax", "tmin"}:
        air = values[name] = in_celsius(values[name], raw.units[name].name)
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


def _limit(raw: RawRecords, function: Any) -> np.ndarray:
    """A function of latitude and day at each entry, from a table, since there may be millions."""
    first = int(raw.day.min())
    numbers = np.rint(day_number(np.arange(first, raw.day.max() + 1) + 14 * raw.monthly)).astype(np.int16)
    return function(raw.sites.lat[:, None], np.arange(366))[raw.station, numbers[raw.day - first]]
