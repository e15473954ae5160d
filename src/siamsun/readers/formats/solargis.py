"""The CSV of Solargis: time series from minutes to months, and typical years. Lines that begin with # head it."""

import datetime as dt
import re
from functools import partial

from siamsun.core.period import DEFAULT_YEAR
from siamsun.readers.formats.heading import lines_of, row_of, stated
from siamsun.readers.formats.layout import Layout, Place, Row
from siamsun.readers.tables.rows import Reading

_GHI_NAMES = ("GHI", "GHId", "GHIm")
_MISSING = -9
# The heading has a line for each column: its name, a description, and perhaps its unit in square brackets.
_COLUMN_LINE = re.compile(r"#\s*(?P<name>\w+) - .*?\[(?P<unit>[^]]*)\]")
_TIME_REFERENCE = re.compile(r"time reference:? *UTC *(?P<hours>[+-] ?[\d.]+)?(?::(?P<minutes>\d\d))?", re.IGNORECASE)
_DAY_FIRST = re.compile(r"^\s*(\d\d?)\.(\d\d?)\.(\d{4})")
# A typical year lists the year that each month was taken from, as in "1:2006 2:2003".
_MONTH_AND_YEAR = re.compile(r"\b(\d\d?): ?(\d{4})\b")


def layout(reading: Reading) -> Layout | None:
    """Return the layout of a file from Solargis, or None for any other file."""
    lines = lines_of(reading)
    if not lines[0].startswith("#") or not any(re.match(r"#.*solargis", line, re.IGNORECASE) for line in lines):
        return None
    if not any(re.match(r"# ?Latitude", line) for line in lines):
        return None
    header_row = row_of(lines, r"[^#]", "header below its lines that begin with #")
    names = [name.strip() for name in reading.head[header_row]]
    if len(names) < 2:
        # The file was read with the wrong delimiter.
        return None

    heading = lines[:header_row]
    matches = [_COLUMN_LINE.match(line) for line in heading]
    units = {match["name"]: match["unit"] for match in matches if match}
    ghi_name = next((name for name in _GHI_NAMES if name in names), "GHI")
    site_names = [line.partition(":")[2].strip() for line in heading if line.startswith("#Site name")]
    result = Layout(
        rows_above=header_row + 1,
        names=names,
        columns={"ghi": ghi_name, "time": "Time"},
        units=units,
        place=Place(
            lat=stated(heading, r"^# ?Latitude[^:]*:\W*?(-?[\d.]+)", "latitude"),
            lon=stated(heading, r"^# ?Longitude[^:]*:\W*?(-?[\d.]+)", "longitude"),
        ),
        station=site_names[0] if site_names else "",
        zone=_zone(heading) if "Time" in names else None,
        modelled=True,
        gap_numbers=(_MISSING,),
        # A last row may sum up the months.
        is_data=lambda row: not row[names[0]].startswith(("#", "Year")),
    )
    if "Date" in names:
        result.columns["date"] = "Date"
        result.derived["date"] = lambda row: _DAY_FIRST.sub(r"\3-\2-\1", row["Date"])
    elif "Month" in names:
        result.columns |= {"year": "Year", "month": "Month", "day": "Day"}
    else:
        result.columns["date"] = "Day"
        result.derived["date"] = partial(_date_in_typical_year, _years_of_months(heading))

    if ghi_name in units and _has_monthly_totals(heading, names, ghi_name):
        units[ghi_name] += "/month"
    return result


def _has_monthly_totals(heading: list[str], names: list[str], ghi_name: str) -> bool:
    """Say whether the rows are months, and the radiation is not described as that of their mean day."""
    if "Time" in names or "Day" in names or not ("Month" in names or "MONTHLY" in heading[0].upper()):
        return False
    descriptions = [line for line in heading if re.match(rf"#\s*{ghi_name} - ", line)]
    return ghi_name != "GHId" and not re.search("da(y|ily)", " ".join(descriptions), re.IGNORECASE)


def _zone(heading: list[str]) -> float:
    """Return the zone of the times in hours east of Greenwich."""
    for line in heading:
        match = _TIME_REFERENCE.search(line)
        if match:
            hours = (match["hours"] or "0").replace(" ", "")
            share_of_hour = int(match["minutes"] or 0) / 60
            return float(hours) + (-share_of_hour if hours.startswith("-") else share_of_hour)
    raise ValueError("it does not state its time reference")


def _years_of_months(heading: list[str]) -> dict[int, int]:
    """Return the year that each month of a typical year was taken from, where the heading says."""
    text = " ".join(line for line in heading if "selected years" in line.lower())
    return {int(month): int(year) for month, year in _MONTH_AND_YEAR.findall(text)}


def _date_in_typical_year(years: dict[int, int], row: Row) -> str:
    """Return the date of a row's day of a year of 365 days. If it is none, return words that will be reported."""
    text = row["Day"].strip()
    if not text.isdecimal() or not 1 <= int(text) <= 365:
        return f"day {text}"
    date = dt.date(DEFAULT_YEAR, 1, 1) + dt.timedelta(days=int(text) - 1)
    return f"{years.get(date.month, DEFAULT_YEAR)}-{date:%m-%d}"
