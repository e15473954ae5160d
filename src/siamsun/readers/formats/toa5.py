"""The TOA5 tables of Campbell Scientific's loggers. A time ends its interval, by the logger's own clock."""

import datetime as dt
import re
from contextlib import suppress
from itertools import pairwise

from siamsun.errors import InputError
from siamsun.readers.formats.layout import Layout, Row
from siamsun.readers.tables.rows import Reading

# The names that Campbell's program generator gives, and other plain ones. The first pattern that matches is taken.
_NAMES = {
    "ghi": (r"Slr(FD_)?k?W(_Avg)?", r"Slr(TF_)?[Mk]J_Tot", r"(GHI|SW_?in)(_Avg)?"),
    "tmax": (r"AirT_?[CF]_Max",),
    "tmin": (r"AirT_?[CF]_Min",),
}


def layout(reading: Reading) -> Layout | None:
    if reading.head[0][:1] != ["TOA5"]:
        return None
    first, names, units, kinds = reading.head[:4]
    found = Layout(4, names, {"date": names[0]}, dict(zip(names, units, strict=False)), gaps=(7999, -7999, 6999, -6999))
    found.station, found.stamps = first[1], "end"
    times = [time for cells in reading.head[4:] if cells and (time := _time(cells[0]))]
    steps = sorted(later - earlier for earlier, later in pairwise(times))
    daily = bool(times) and (not steps or steps[len(steps) // 2] >= dt.timedelta(1))
    samples = {name for name, kind in zip(names, kinds, strict=False) if kind == "Smp"}
    for role, patterns in _NAMES.items():
        matches = [name for pattern in patterns for name in names if re.fullmatch(pattern, name, re.IGNORECASE)]
        # The sample of an instant is a last resort, and says nothing of a whole day.
        matches = [name for name in matches if name not in samples] or ([] if daily else matches)
        found.columns |= {role: matches[0]} if matches else {}
    if daily:
        if 9 < times[0].hour < 18:
            raise InputError(f"{reading.label} has a row a day, which ends in daylight: give the table of hours.")
        found.derived["date"], found.stamps = lambda row: _day_that_ends(row, names[0]), None
    return found


def _time(text: str) -> dt.datetime | None:
    with suppress(ValueError):
        return dt.datetime.fromisoformat(text).replace(tzinfo=None)
    return None


def _day_that_ends(row: Row, name: str) -> str:
    """A daily row that is stamped at midnight, or in the morning, is of the day before."""
    time = _time(row[name])
    return str((time - dt.timedelta(hours=12)).date()) if time and time.year > 1 else row[name]
