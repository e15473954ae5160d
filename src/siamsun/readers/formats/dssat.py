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
_FACT_NAMES = {"WTHLAT": "LAT", "LATITUDE": "LAT", "WTHLONG": "LONG", "LONGITUD": "LONG", "LONGITUDE": "LONG"}
# A letter after a value only flags it as estimated.
_FLAG = re.compile(r"(?<=\d)[A-Z]$")


def layout(reading: Reading) -> Layout | None:
    """Return the layout of a DSSAT weather file, or None for any other file."""
    lines = lines_of(reading)
    if not any(re.match(r"[*$] ?WEATHER", line, re.IGNORECASE) for line in lines):
        return None
    header_row = row_of(lines, r"@ *(DATE|YRDAY)\b", "line @DATE")
    facts = _station_facts(lines)
    titles = list(re.finditer(r"\w+", lines[header_row]))
    date_name = titles[0][0]
    column_ends = [title.end() for title in titles]
    return Layout(
        rows_above=header_row + 1,
        names=[title[0] for title in titles],
        columns={"date": date_name, "ghi": "SRAD", "tmax": "TMAX", "tmin": "TMIN", "sunshine": "SUNH"},
        units={"SRAD": "MJ/m2/day", "SUNH": "h", "TMAX": "C", "TMIN": "C"},
        derived={"date": partial(_date, date_name)},
        place=Place(facts["LAT"], facts["LONG"]),
        station=facts.get("INSI") or facts.get("SITE", ""),
        is_data=partial(starts_with_digit, date_name),
        split=partial(_split, column_ends),
    )


def _station_facts(lines: list[str]) -> dict[str, str]:
    """Return the facts about the station by their names, with its position as LAT and LONG.

    One line names them, and the next has their values. It is @INSI, or else @Latitude in the section *GENERAL.
    """
    row = row_of(lines, r"(?i)@ *(INSI|Latitude)\b", "line @INSI or @Latitude")
    names = [_FACT_NAMES.get(name, name) for name in lines[row].removeprefix("@").upper().split()]
    below = [line for line in lines[row + 1 :] if line.strip() and not line.startswith("!")]
    values = below[0].split()
    facts = dict(zip(names, values, strict=False))
    if names[-1] == "SITE":
        # The site's name may have spaces. Where the climate zone is left blank, the name is found one place early.
        words = values[len(names) - 2 :]
        facts["SITE"] = " ".join(word for word in words if not re.fullmatch(r"-?[\d.]+", word))
    return facts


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


def _date(name: str, row: Row) -> str:
    """Return the date in a row's column `name` as YYYY-MM-DD. If it is none, return words that will be reported."""
    match = _DATE.fullmatch(row[name])
    if not match:
        return f"day {row[name]}"
    year = int(match["year"])
    if len(match["year"]) == 2:
        year += 2000 if year <= _LAST_SHORT_YEAR else 1900
    date = dt.date(year, 1, 1) + dt.timedelta(days=int(match["day_of_year"]) - 1)
    if date.year != year:
        return f"day {match['day_of_year']} of {year}"
    return str(date)
