"""Reading measurements: one physically possible value for each station and day or month, in the package's units."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from siamsun.core.paths import listed
from siamsun.core.period import dates_of, month_lengths, month_starts, months_of
from siamsun.core.records import Records, pooled
from siamsun.core.units import MJ_PER_WATT_DAY
from siamsun.errors import InputError, counted, notify, some
from siamsun.options.products import with_defaults
from siamsun.options.reading import RecordOptions
from siamsun.readers.formats import known_header
from siamsun.readers.formats.open_meteo import is_modelled_sunshine
from siamsun.readers.plausibility import check_records
from siamsun.readers.screening import screened
from siamsun.readers.tables.false_values import empty_false_zeros, notify_of_dark_ends
from siamsun.readers.tables.header import Header, find_header
from siamsun.readers.tables.option_use import Use, notify_of_needless_options, use_for
from siamsun.readers.tables.quality import merge_repeats, reject_impossible_values
from siamsun.readers.tables.raw import RawRecords, read_raw
from siamsun.readers.tables.record_summary import notify_of_origin, tell_summary
from siamsun.readers.tables.rows import Reading, readings
from siamsun.readers.tables.subdaily import sum_to_days
from siamsun.readers.tables.units import in_celsius

# A table with more entries than this is not searched for months that are written as dates.
_MOST_MONTHLY_ENTRIES = 2_000_000
# Dates that fall at the same point of this many months are taken for months.
_FEWEST_REGULAR_MONTHS = 3
_MID_MONTH_DAYS = (14, 15, 16)
_MEAN_FEBRUARY_DAYS = 28.25
# The options that name further records, which are read after the measurements and with the same options.
_SECOND_SOURCES = ("against", "reference")


def read_records(sources: Any, given: RecordOptions | None = None, part_days: bool = False) -> Records:
    """Return the measurements in a table, or in a list of tables. A table is a file or a DataFrame.

    Measured radiation gets the cheap checks of its sensors. With `part_days`, a table may have intervals and no
    complete day, and then gives no entries.
    """
    records = read_unscreened(sources, given, part_days)
    if "ghi" in records.values and len(records.modelled) < len(listed(sources)):
        records = screened(records, with_defaults(given or {})["skip_invalid"])
    if records.day.size:
        check_records(records)
    return records


def read_unscreened(
    sources: Any, given: RecordOptions | None = None, part_days: bool = False, to_check: bool = False
) -> Records:
    """Return the measurements in one or more tables, without any check of their sensors.

    Records that are read `to_check` keep what only a wrong gain or a wrong clock explains, where others are refused.
    """
    tables = listed(sources)
    if not tables:
        raise InputError("The list of records is empty: name a file.")
    options = with_defaults(given or {})
    records = pooled([_read_one(table, options, part_days, to_check) for table in tables])
    if len(tables) > 1 and {"tmax", "tmin"} <= records.values.keys():
        _check_pooled_temperatures(records, options["skip_invalid"])
    return records


def read_radiation(source: Any, options: RecordOptions, part_days: bool = False) -> Records:
    """Return the measurements in one or more tables, which must include global horizontal radiation.

    A notice names the options that were not needed, unless `read_second_sources` is still to read files with them.
    """
    records = require_radiation(read_records(source, options, part_days))
    if not any(listed(options.get(keyword)) for keyword in _SECOND_SOURCES):
        notify_of_needless_options(options, records.option_uses, records.source)
    return records


def require_radiation(records: Records) -> Records:
    """Return the records, or raise an InputError if they have no global horizontal radiation."""
    if "ghi" not in records.values:
        raise InputError(
            f"{records.source} has {some(records.values)} but no measured radiation that is plainly global "
            "horizontal. Name its column with --column ghi=NAME or, to turn these records into radiation, run "
            "siamsun estimate."
        )
    return records


def read_second_sources(
    flag: str, sources: list[Any], options: RecordOptions, measured: Records, own_units: bool
) -> list[Records]:
    """Return each of the sources of the option `flag`, and name the options that no file of the call needed."""
    others = [read_second_source(flag, source, options, own_units) for source in sources]
    notify_of_needless_options(options, measured.option_uses.union(*(other.option_uses for other in others)))
    return others


def read_second_source(flag: str, source: Any, options: RecordOptions, own_units: bool) -> Records:
    """Return the radiation that the option `flag` names, to set beside the measurements.

    The columns that the user names are those of the measurements, and do not apply to this source. Neither do the
    user's units, if this source has its `own_units`.
    """
    source_options: RecordOptions = {**options, "column": None}
    ignored_flags = ["--column"]
    if own_units:
        source_options["input_units"] = None
        ignored_flags.append("--input-units")
    try:
        return require_radiation(read_records(source, source_options))
    except InputError as error:
        advised_flags = [ignored for ignored in ignored_flags if ignored in str(error)]
        if not advised_flags:
            raise
        raise InputError(
            f"{error}\nBut {' and '.join(advised_flags)} cannot be used on a file of {flag}. Change its header "
            "instead, so that the radiation column alone has a title such as 'ghi (MJ/m2/day)'."
        ) from None


def _check_pooled_temperatures(records: Records, skip_invalid: bool) -> None:
    """Refuse, or make gaps of, the days on which one file's Tmax is below another file's Tmin."""
    tmax, tmin = records.values["tmax"], records.values["tmin"]
    wrong = np.flatnonzero(tmax < tmin)
    if not wrong.size:
        return
    first = wrong[0]
    station = records.names[records.station[first]]
    fault = (
        f"Tmax is below Tmin {counted(wrong.size, 'time')}, first at {station}, {dates_of(records.day[first])}: "
        f"{tmax[first]:g} and {tmin[first]:g}"
    )
    if not skip_invalid:
        raise InputError(f"{records.source}: {fault}. Correct the files, or add --skip-invalid to go on without them.")
    notify(f"{records.source}: skipped the days where {fault}.")
    tmax[wrong] = np.nan
    tmin[wrong] = np.nan


def _read_one(source: Any, options: RecordOptions, part_days: bool, to_check: bool) -> Records:
    """Return the measurements in one table, and tell the user how it was understood."""
    candidates = readings(source)
    chosen_columns = options["column"] or {}
    header = _header_in(candidates, chosen_columns)
    raw = read_raw(header, options)
    raw.to_check = to_check
    raw.uses |= _uses_of_chosen_columns(candidates, chosen_columns, header)
    notify_of_origin(header)
    if raw.day.size:
        merge_repeats(raw)
        empty_false_zeros(raw)
        _bring_to_days_or_months(raw)
        _convert_temperatures(raw)
        reject_impossible_values(raw)
    raw.problems.settle(options["skip_invalid"])
    records = _usable_records(raw, part_days)
    tell_summary(raw, records)
    return records


def _header_in(candidates: list[Reading], chosen: Mapping[str, str]) -> Header:
    return known_header(candidates, chosen) or find_header(candidates, chosen)


def _uses_of_chosen_columns(candidates: list[Reading], chosen: Mapping[str, str], header: Header) -> set[Use]:
    """Return a use for each role of --column without which the table would not have had the same columns."""
    uses = set()
    for role in chosen:
        others = {other: title for other, title in chosen.items() if other != role}
        with suppress(InputError):
            if _titles_by_role(_header_in(candidates, others)) == _titles_by_role(header):
                continue
        uses.add(use_for("column", role))
    return uses


def _titles_by_role(header: Header) -> dict[str, str]:
    return {role: column.title for role, column in header.columns.items()}


def _bring_to_days_or_months(raw: RawRecords) -> None:
    """Leave one entry for each station and day or month, with radiation in MJ/m²/day and sunshine in h/day."""
    if _has_several_entries_a_day(raw):
        sum_to_days(raw)
        return
    if raw.minute is not None and raw.minute.any() and "ghi" in raw.units:
        notify(
            f"{raw.sites.label} has times, but one row a day: each was taken for the mean or total of its whole day."
        )
    _recognise_months(raw)
    _convert_radiation_and_sunshine(raw)
    if "ghi" in raw.values and not raw.monthly and not raw.header.modelled:
        notify_of_dark_ends(raw)


def _has_several_entries_a_day(raw: RawRecords) -> bool:
    """Say whether any station has two times on one day. The entries must be sorted and distinct."""
    if raw.minute is None:
        return False
    same_day = np.diff(raw.day) == 0
    same_station = np.diff(raw.station) == 0
    return bool((same_day & same_station).any())


def _recognise_months(raw: RawRecords) -> None:
    """Make the records monthly if their dates stand for months, since spreadsheets store a month as its first day.

    No station may have two dates in a month. Then it is enough that a unit is a monthly total, or that the dates all
    lie at the start, the middle or the end of several months.
    """
    if raw.monthly or raw.day.size > _MOST_MONTHLY_ENTRIES:
        return
    months = months_of(raw.day)
    same_month = np.diff(months) == 0
    same_station = np.diff(raw.station) == 0
    if (same_month & same_station).any():
        return

    first_days = month_starts(months)
    day_of_month = raw.day - first_days + 1
    all_at_start = (day_of_month == 1).all()
    all_in_middle = np.isin(day_of_month, _MID_MONTH_DAYS).all()
    all_at_end = (day_of_month == month_lengths(months)).all()
    regular = (all_at_start or all_in_middle or all_at_end) and np.unique(months).size >= _FEWEST_REGULAR_MONTHS
    has_monthly_totals = any(unit.per == "month" for unit in raw.units.values())
    if regular or has_monthly_totals:
        notify(f"{raw.sites.label} has one date in each month, so its values were taken for monthly ones.")
        raw.day = first_days
        raw.monthly = True


def _convert_radiation_and_sunshine(raw: RawRecords) -> None:
    """Convert daily or monthly radiation to MJ/m²/day, and sunshine to h/day."""
    for quantity, unit in raw.units.items():
        if unit.kind == "temperature":
            continue
        values = raw.values[quantity] * unit.factor
        if unit.kind == "power":
            values *= MJ_PER_WATT_DAY
        if unit.per == "month":
            if not raw.monthly:
                raise InputError(
                    f"{raw.sites.label} has a row for each day, so its {quantity} cannot be a total for the month."
                )
            values /= _days_in_month(raw)
        raw.values[quantity] = values


def _days_in_month(raw: RawRecords) -> np.ndarray:
    """Return the (entry,) length of each month in days. A normal's February averages over leap years too."""
    days = month_lengths(months_of(raw.day))
    if raw.normals:
        return np.where(days == 28, _MEAN_FEBRUARY_DAYS, days)
    return days


def _convert_temperatures(raw: RawRecords) -> None:
    """Convert Tmax and Tmin to °C."""
    for quantity in ("tmax", "tmin"):
        if quantity in raw.values:
            raw.values[quantity] = in_celsius(raw.values[quantity], raw.units[quantity].name)


def _usable_records(raw: RawRecords, part_days: bool) -> Records:
    """Return the records without the entries and the quantities that have no value, and report the gaps."""
    sites = raw.sites
    if raw.gaps:
        notify(f"{sites.label}: {counted(raw.gaps, 'missing value')}, left out and not taken for zero.")
    has_value = np.any([np.isfinite(values) for values in raw.values.values()], axis=0)
    raw.keep(has_value)
    quantities = [quantity for quantity, values in raw.values.items() if np.isfinite(values).any()]
    if part_days and "ghi" not in quantities and raw.intervals is not None and raw.intervals.ghi.size:
        quantities.append("ghi")
    if not quantities:
        raise InputError(
            f"{sites.label} has no usable value: every one is missing, invalid or part of an incomplete day."
        )
    return Records(
        source=sites.label,
        names=sites.names,
        lat=sites.lat,
        lon=sites.lon,
        station=raw.station,
        day=raw.day.astype(np.int64),
        values={quantity: raw.values[quantity] for quantity in quantities},
        monthly=raw.monthly,
        normals=raw.normals,
        modelled_sunshine=(sites.label,) if _has_modelled_sunshine(raw) else (),
        modelled=(sites.label,) if raw.header.modelled else (),
        option_uses=frozenset(raw.uses),
        intervals=raw.intervals,
    )


def _has_modelled_sunshine(raw: RawRecords) -> bool:
    """Say whether a table has Open-Meteo's sunshine, which may have been copied into a table of any layout."""
    column = raw.header.columns.get("sunshine")
    if column is None or "sunshine" not in raw.values or not np.isfinite(raw.values["sunshine"]).any():
        return False
    return is_modelled_sunshine(column.title, raw.units["sunshine"])
