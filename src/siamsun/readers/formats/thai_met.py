"""The Thai Meteorological Department's sheets: a title that names the quantity, then a row for each station and
month with its days across, or for each station and year with its months across."""

import re
from itertools import zip_longest

from siamsun.readers.formats.layout import Layout, Row, starts_with_digit
from siamsun.readers.tables.header import across_of
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Key

_NUMBER, _STATION, _MONTH, _YEAR = "ที่", "สถานี", "เดือน/ปี", "ปี"


def layout(reading: Reading) -> Layout | None:
    head = [[cell.strip() for cell in cells] for cells in reading.head]
    top = next((i for i, cells in enumerate(head) if cells[:2] == [_NUMBER, _STATION] and len(cells) > 3), None)
    if top is None or head[top][2] not in (_MONTH, _YEAR):
        return None
    # The days may be numbered in a second row of the header.
    last = top if across_of(head[top]) or top + 1 == len(head) else top + 1
    if not (across := across_of(head[last])):
        return None
    names = [lower or upper for upper, lower in zip_longest(head[top], head[last], fillvalue="")]
    columns: dict[Key, str] = {"station": _STATION, "month": _MONTH, "year": _YEAR}
    return Layout(
        last + 1,
        names,
        columns | {number: names[index] for number, index in across},
        derived={"id": lambda row: _code_and_name(row)[0], "station": lambda row: _code_and_name(row)[1]},
        is_data=lambda row: starts_with_digit(_NUMBER)(row) or (row[names[2]] not in ("", names[2])),
        title=" ".join(cell for cells in head[:top] for cell in cells if cell),
    )


def _code_and_name(row: Row) -> tuple[str, str]:
    match = re.fullmatch(r"\s*(\d+)\s*-\s*(.*)", row[_STATION])
    return (match[1], match[2]) if match else ("", row[_STATION])
