"""The Thai Meteorological Department's sheets.

A title names the quantity. Below it is a row for each station and month with its days across, or a row for each
station and year with its months across.
"""

import re
from functools import partial
from itertools import chain, zip_longest
from typing import NamedTuple

from siamsun.readers.formats.layout import Layout, Row, starts_with_digit
from siamsun.readers.tables.column_titles import across_of
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Key

# The header begins with a running number and the station. The third column is the period: a month or a year.
_NUMBER = "ที่"
_STATION = "สถานี"
_MONTH = "เดือน/ปี"
_YEAR = "ปี"
_PERIOD_COLUMN = 2


class _Station(NamedTuple):
    """The two parts of a cell such as "381201-ขอนแก่น"."""

    code: str
    name: str


def layout(reading: Reading) -> Layout | None:
    """Return the layout of a sheet from the Thai Meteorological Department, or None for any other file."""
    head = [[cell.strip() for cell in cells] for cells in reading.head]
    header_row = next((index for index, cells in enumerate(head) if _is_header(cells)), None)
    if header_row is None or head[header_row][_PERIOD_COLUMN] not in (_MONTH, _YEAR):
        return None

    # The days may be numbered in a second row of the header.
    last_header_row = header_row
    if not across_of(head[header_row]) and header_row + 1 < len(head):
        last_header_row += 1
    across = across_of(head[last_header_row])
    if not across:
        return None

    names = [lower or upper for upper, lower in zip_longest(head[header_row], head[last_header_row], fillvalue="")]
    columns: dict[Key, str] = {"station": _STATION, "month": _MONTH, "year": _YEAR}
    for month_or_day, index in across:
        columns[month_or_day] = names[index]
    cells_above = chain.from_iterable(head[:header_row])
    return Layout(
        rows_above=last_header_row + 1,
        names=names,
        columns=columns,
        derived={"id": lambda row: _station(row).code, "station": lambda row: _station(row).name},
        is_data=partial(_is_data, names[_PERIOD_COLUMN]),
        title=" ".join(cell for cell in cells_above if cell),
    )


def _is_header(cells: list[str]) -> bool:
    """Say whether a row begins with the titles of the number and the station, and goes on past the period."""
    return cells[:2] == [_NUMBER, _STATION] and len(cells) > _PERIOD_COLUMN + 1


def _is_data(period_name: str, row: Row) -> bool:
    """Say whether a row has a running number or a period, and so is neither a note nor the header again."""
    has_period = row[period_name] not in ("", period_name)
    return starts_with_digit(_NUMBER, row) or has_period


def _station(row: Row) -> _Station:
    """Return the code and the name of a row's station. The code is empty if the cell has only a name."""
    match = re.fullmatch(r"\s*(?P<code>\d+)\s*-\s*(?P<name>.*)", row[_STATION])
    if not match:
        return _Station(code="", name=row[_STATION])
    return _Station(match["code"], match["name"])
