"""The TOA5 tables of Campbell Scientific's loggers. A time ends its interval, by the logger's own clock."""

import datetime as dt
import re
from functools import partial
from itertools import pairwise
from statistics import median_high

from siamsun.errors import InputError
from siamsun.readers.formats.layout import Layout, Row
from siamsun.readers.tables.rows import Reading

_HEADING_ROWS = 4
# The names that Campbell's program generator gives, and other plain ones. The first pattern that matches is taken.
_NAME_PATTERNS = {
    "ghi": (r"Slr(FD_)?k?W(_Avg)?", r"Slr(TF_)?[Mk]J_Tot", r"(GHI|SW_?in)(_Avg)?"),
    "tmax": (r"AirT_?[CF]_Max",),
    "tmin": (r"AirT_?[CF]_Min",),
}
_GAP_NUMBERS = (7999, -7999, 6999, -6999)
# A daily row that ends in one of these hours holds the light of two days.
_DAYLIGHT_HOURS = range(10, 18)


def layout(reading: Reading) -> Layout | None:
    """Return the layout of a TOA5 table, or None for any other file."""
    if reading.head[0][:1] != ["TOA5"]:
        return None
    # The last row of the heading says how the logger processed each column, such as Avg, Tot or Smp.
    logger_facts, names, units, processing = reading.head[:_HEADING_ROWS]
    time_name = names[0]
    result = Layout(
        rows_above=_HEADING_ROWS,
        names=names,
        columns={"date": time_name},
        units=dict(zip(names, units, strict=False)),
        station=logger_facts[1],
        stamps="end",
        gap_numbers=_GAP_NUMBERS,
    )

    times = _first_times(reading)
    daily = _is_daily(times)
    samples = {name for name, process in zip(names, processing, strict=False) if process == "Smp"}
    for role, patterns in _NAME_PATTERNS.items():
        name = _best_column(patterns, names, samples, daily)
        if name is not None:
            result.columns[role] = name
    if daily:
        if times[0].hour in _DAYLIGHT_HOURS:
            raise InputError(f"{reading.label} has a row a day, which ends in daylight: give the table of hours.")
        result.derived["date"] = partial(_day_that_ends, time_name)
        result.stamps = None
    return result


def _first_times(reading: Reading) -> list[dt.datetime]:
    """Return the readable times in the first rows of values."""
    times = [_time(cells[0]) for cells in reading.head[_HEADING_ROWS:] if cells]
    return [time for time in times if time is not None]


def _is_daily(times: list[dt.datetime]) -> bool:
    """Say whether the usual step between times is a day or more. A table of a single row counts as daily."""
    if len(times) < 2:
        return len(times) == 1
    steps = [(later - earlier).total_seconds() for earlier, later in pairwise(times)]
    return median_high(steps) >= dt.timedelta(days=1).total_seconds()


def _best_column(patterns: tuple[str, ...], names: list[str], samples: set[str], daily: bool) -> str | None:
    """Return the name of the column that suits a quantity best, or None if none suits it.

    The `samples` are the columns that hold an instant's value. They are a last resort, and say nothing of a whole day.
    """
    matches = []
    for pattern in patterns:
        matches += [name for name in names if re.fullmatch(pattern, name, re.IGNORECASE)]
    for name in matches:
        if name not in samples:
            return name
    if matches and not daily:
        return matches[0]
    return None


def _time(text: str) -> dt.datetime | None:
    """Return the time that a cell has in ISO 8601, without any zone, or None if it has none."""
    try:
        return dt.datetime.fromisoformat(text).replace(tzinfo=None)
    except ValueError:
        return None


def _day_that_ends(time_name: str, row: Row) -> str:
    """Return the date of a daily row. One that is stamped at midnight, or in the morning, is of the day before."""
    time = _time(row[time_name])
    # A time in the year 1 may have no day before it. Like an unreadable one, it is left to be reported.
    if time is None or time.year == dt.MINYEAR:
        return row[time_name]
    middle_of_interval = time - dt.timedelta(hours=12)
    return str(middle_of_interval.date())
