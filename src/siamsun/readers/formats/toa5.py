"""The TOA5 tables of Campbell Scientific's loggers. A time ends its interval, by the logger's own clock."""

import re
from itertools import pairwise

from siamsun.readers.formats.layout import Layout
from siamsun.readers.tables.column_titles import role_name
from siamsun.readers.tables.logger_days import COUNTER
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.units import unit_in

_HEADING_ROWS = 4
# The names that Campbell's program generator gives, and other plain ones. The first pattern that matches is taken.
_NAME_PATTERNS = {
    "ghi": (r"Slr(FD_)?k?W(_Avg)?", r"Slr(TF_)?[Mk]J_Tot", r"(GHI|SW_?in)(_Avg)?"),
    "tmax": (r"AirT_?[CF]_Max",),
    "tmin": (r"AirT_?[CF]_Min",),
}
_GAP_NUMBERS = (7999, -7999, 6999, -6999)
# What a logger may have done to a column, other than to sample, average or total it: take its extremes, their times
# and its spread.
_STATISTICS = {"max", "min", "tmx", "tmn", "std", "med"}
_STATISTIC_OF_ROLE = {"tmax": "max", "tmin": "min"}


def layout(reading: Reading) -> Layout | None:
    """Return the layout of a TOA5 table, or None for any other file."""
    if reading.head[0][:1] != ["TOA5"]:
        return None
    # The last row of the heading says how the logger processed each column, such as Avg, Tot or Smp.
    heading = [[cell.strip() for cell in cells] for cells in reading.head[:_HEADING_ROWS]]
    logger_facts, names, unit_cells, processing_cells = heading
    units = dict(zip(names, unit_cells, strict=False))
    processing = dict.fromkeys(names, "") | dict(zip(names, map(str.lower, processing_cells), strict=False))
    daily = _is_daily(reading)
    result = Layout(
        rows_above=_HEADING_ROWS,
        names=names,
        columns={"date": names[0]},
        units=units,
        station=logger_facts[1],
        stamps="end",
        stamps_end_days=daily,
        gap_numbers=_GAP_NUMBERS,
        not_plain=[name for name in processing if _is_changed(name, processing[name], units.get(name, ""), daily)],
    )
    for role, patterns in _NAME_PATTERNS.items():
        name = _best_column(role, patterns, processing, daily)
        if name is not None:
            result.columns[role] = name
    if daily:
        result.columns[COUNTER] = "RECORD"
    return result


def _is_daily(reading: Reading) -> bool:
    """Say whether the first rows are mostly each of another date than the one above. A single row counts as daily."""
    # A spreadsheet may have saved the times in a form of its own.
    stamps = dict.fromkeys(cells[0] for cells in reading.head[_HEADING_ROWS:] if cells and cells[0][:1].isdigit())
    dates = [re.split("[ T]", stamp)[0] for stamp in stamps]
    changes = [earlier != later for earlier, later in pairwise(dates)]
    return len(dates) == 1 or sum(changes) > len(changes) / 2


def _is_statistic(role: str | None, process: str) -> bool:
    """Say whether the logger's processing makes a column something else than the quantity of a role."""
    return process in _STATISTICS and process != _STATISTIC_OF_ROLE.get(role or "")


def _is_changed(name: str, process: str, unit_text: str, daily: bool) -> bool:
    """Say whether a column with a plain name is a statistic of its quantity, or an instant's irradiance in a day."""
    role = role_name(name)
    unit = unit_in(unit_text, "ghi") if role == "ghi" else None
    is_instant = daily and process == "smp" and unit is not None and unit.kind == "power"
    return is_instant or _is_statistic(role, process)


def _best_column(role: str, patterns: tuple[str, ...], processing: dict[str, str], daily: bool) -> str | None:
    """Return the name of the column that suits a quantity best, or None if none suits it.

    A column of samples holds an instant's value. It is a last resort, and says nothing of a whole day.
    """
    names = [name for name, process in processing.items() if not _is_statistic(role, process)]
    matches = []
    for pattern in patterns:
        matches += [name for name in names if re.fullmatch(pattern, name, re.IGNORECASE)]
    for name in matches:
        if processing[name] != "smp":
            return name
    if matches and not daily:
        return matches[0]
    return None
