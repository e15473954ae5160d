"""The weather files of the DSSAT crop models: columns of fixed width, dated YYDDD or YYYYDDD."""

import datetime as dt
import re
from functools import partial

from siamsun.readers.formats.heading import lines_of, row_of
from siamsun.readers.formats.layout import Layout, Place, Row, starts_with_digit
from siamsun.readers.tables.rows import Reading

# A year of two digits is of the 2000s up to this one, and of the 1900s after it.
_LAST_SHORT_YEAR = 35
_DATE = re.compile(r"(?P<year>[12]\d{3}|\d\d)(?P<day_of_year>\d{3})", re.ASCII)
# A letter after a value only flags it as estimated.
_FLAG = re.compile(r"(?<=\d)[A-Z]$")


def layout(reading: Reading) -> Layout | None:
    """Return the layout of a DSSAT weather file, or None for any other file."""
    lines = lines_of(reading)
    if not any(re.match(r"[*$] ?WEATHER", line, re.IGNORECASE) for line in lines):
        return None
    station_row = row_of(lines, r"@ *INSI\b", "line @INSI")
    header_row = row_of(lines, r"@ *DATE\b", "line @DATE")

    # One line names the facts about the station, perhaps as WTHLAT and WTHLONG, and the next line has their values.
    fact_names = lines[station_row].removeprefix("@").replace("WTH", "").split()
    facts = dict(zip(fact_names, lines[station_row + 1].split(), strict=False))
    titles = list(re.finditer(r"\w+", lines[header_row]))
    column_ends = [title.end() for title in titles]
    return Layout(
        rows_above=header_row + 1,
        names=[title[0] for title in titles],
        columns={"date": "DATE", "ghi": "SRAD", "tmax": "TMAX", "tmin": "TMIN", "sunshine": "SUNH"},
        units={"SRAD": "MJ/m2/day", "SUNH": "h", "TMAX": "C", "TMIN": "C"},
        derived={"date": _date},
        place=Place(facts["LAT"], facts["LONG"]),
        station=facts["INSI"],
        is_data=partial(starts_with_digit, "DATE"),
        split=partial(_split, column_ends),
    )


def _split(column_ends: list[int], cells: list[str]) -> list[str]:
    """Return a cell for each column from a line of fixed width, without its flags or the comment after a "!".

    If a cell is blank, each value goes to the column whose name ends nearest to where the value does.
    """
    line, _, _ = ",".join(cells).partition("!")
    words = list(re.finditer(r"\S+", line))
    column_count = len(column_ends)
    has_blanks = len(words) < column_count
    row = [""] * column_count
    for index, word in enumerate(words[:column_count]):
        column = index
        if has_blanks:
            distances = [abs(end - word.end()) for end in column_ends]
            column = distances.index(min(distances))
        row[column] += _FLAG.sub("", word[0])
    return row


def _date(row: Row) -> str:
    """Return a row's date as YYYY-MM-DD. If it is no date, return words that will be reported as unreadable."""
    match = _DATE.fullmatch(row["DATE"])
    if not match:
        return f"day {row['DATE']}"
    year = int(match["year"])
    if len(match["year"]) == 2:
        year += 2000 if year <= _LAST_SHORT_YEAR else 1900
    date = dt.date(year, 1, 1) + dt.timedelta(days=int(match["day_of_year"]) - 1)
    if date.year != year:
        return f"day {match['day_of_year']} of {year}"
    return str(date)
