"""The weather files of the DSSAT crop models: columns of fixed width, dated YYDDD or YYYYDDD."""

import datetime as dt
import re
from functools import partial

from siamsun.readers.formats.layout import Layout, Row, lines_of, row_of, starts_with_digit
from siamsun.readers.tables.rows import Reading

# Two digits up to this are of the 2000s.
_LAST_SHORT_YEAR = 35


def layout(reading: Reading) -> Layout | None:
    lines = lines_of(reading)
    if not any(re.match(r"[*$] ?WEATHER", line, re.IGNORECASE) for line in lines):
        return None
    above, top = (row_of(lines, rf"@ *{word}\b", f"line @{word}") for word in ("INSI", "DATE"))
    facts = dict(zip(lines[above][1:].replace("WTH", "").split(), lines[above + 1].split(), strict=False))
    heads = list(re.finditer(r"\w+", lines[top]))
    return Layout(
        top + 1,
        [head[0] for head in heads],
        {"date": "DATE", "ghi": "SRAD", "tmax": "TMAX", "tmin": "TMIN", "sunshine": "SUNH"},
        {"SRAD": "MJ/m2/day", "SUNH": "h", "TMAX": "C", "TMIN": "C"},
        {"date": _date},
        (facts["LAT"], facts["LONG"]),
        facts["INSI"],
        is_data=starts_with_digit("DATE"),
        split=partial(_split, [head.end() for head in heads]),
    )


def _split(ends: list[int], cells: list[str]) -> list[str]:
    """A cell may be blank, so each value goes to the column whose name ends nearest to where it does. A letter after
    a value only flags it as estimated."""
    words, row = list(re.finditer(r"\S+", ",".join(cells).split("!")[0])), [""] * len(ends)
    for i, word in enumerate(words[: len(ends)]):
        column = i if len(words) >= len(ends) else min(range(len(ends)), key=lambda j: abs(ends[j] - word.end()))
        row[column] += re.sub(r"(?<=\d)[A-Z]$", "", word[0])
    return row


def _date(row: Row) -> str:
    match = re.fullmatch(r"([12]\d{3}|\d\d)(\d{3})", row["DATE"], re.ASCII)
    if not match:
        return f"day {row['DATE']}"
    year = int(match[1]) + (0 if len(match[1]) == 4 else 2000 if int(match[1]) <= _LAST_SHORT_YEAR else 1900)
    date = dt.date(year, 1, 1) + dt.timedelta(int(match[2]) - 1)
    return str(date) if date.year == year else f"day {match[2]} of {year}"
