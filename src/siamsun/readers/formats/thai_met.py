"""The Thai Meteorological Department's sheets.

A title names the quantity. Below it is a row for each station and month with its days across, or a row for each
station and year with its months across. Notes below the values say which stations and years were asked for.
"""

import re
from functools import partial
from itertools import chain, zip_longest
from typing import NamedTuple

from siamsun.core.period import BUDDHIST_OFFSET, BUDDHIST_YEARS
from siamsun.readers.formats.layout import Layout, Row, starts_with_digit
from siamsun.readers.tables.column_titles import across_of
from siamsun.readers.tables.dates import with_century
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Key
from siamsun.readers.tables.words import plain

# The header begins with a running number and the station. The third column is the period: a month or a year.
_NUMBER = "ที่"
_STATION = "สถานี"
_MONTH = "เดือน/ปี"
_YEAR = "ปี"
_PERIOD_COLUMN = 2
# The notes on what was asked for, such as "ปี : (2022,2023)". Their commas may have parted them into cells.
_NOTE = re.compile(r"\s*(หมายเหตุ|รหัสสถานี|(ปี|เดือน)[^\d]*[:(])")
_NOTE_ON_YEARS = re.compile(r"\s*ปี[^\d]*[:(]")
_YEAR_IN_FULL = re.compile(r"(?<!\d)(?:19|20|24|25|26)\d\d(?!\d)")
_SHORT_YEAR = re.compile(r"(?:.*\D)?\d\d")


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
        era=_era(reading, last_header_row + 1),
        is_data=partial(_is_data, names[_PERIOD_COLUMN]),
        title="\n".join(cell for cell in cells_above if cell),
    )


def _is_header(cells: list[str]) -> bool:
    """Say whether a row begins with the titles of the number and the station, and goes on past the period."""
    return cells[:2] == [_NUMBER, _STATION] and len(cells) > _PERIOD_COLUMN + 1


def _era(reading: Reading, rows_above: int) -> str | None:
    """Return the era in which all the years of two digits are among those of the sheet's note, or None if none is.

    If both eras would do, it is that in which the note is written.
    """
    noted = []
    periods = set()
    with reading.open() as rows:
        for index, cells in enumerate(rows):
            if cells and _NOTE_ON_YEARS.match(cells[0]):
                noted += [int(year) for year in _YEAR_IN_FULL.findall(plain(" ".join(cells)))]
            elif index >= rows_above and len(cells) > _PERIOD_COLUMN and cells[0].strip().isdecimal():
                periods.add(plain(cells[_PERIOD_COLUMN]))
    short_periods = [period for period in periods if _SHORT_YEAR.fullmatch(period)]
    if not noted or not short_periods:
        return None
    western_years = [_western(year) for year in noted]
    eras = ["western", "buddhist"] if western_years == noted else ["buddhist", "western"]
    for era in eras:
        years = [_western(int(with_century(period[-2:], era, is_year=True))) for period in short_periods]
        if min(western_years) <= min(years) and max(years) <= max(western_years):
            return era
    return None


def _western(year: int) -> int:
    first_buddhist_year, _ = BUDDHIST_YEARS
    return year - BUDDHIST_OFFSET if year >= first_buddhist_year else year


def _is_data(period_name: str, row: Row) -> bool:
    """Say whether a row has a running number or a period, and so is neither a note nor the header again."""
    if _NOTE.match(row[_NUMBER]):
        return False
    has_period = row[period_name] not in ("", period_name)
    return starts_with_digit(_NUMBER, row) or has_period


def _station(row: Row) -> _Station:
    """Return the code and the name of a row's station. The code is empty if the cell has only a name."""
    match = re.fullmatch(r"\s*(?P<code>\d+)\s*-\s*(?P<name>.*)", row[_STATION])
    if not match:
        return _Station(code="", name=row[_STATION])
    return _Station(match["code"], match["name"])
