"""When each row of a table was measured, from whichever columns say so."""

import re
from dataclasses import dataclass

import numpy as np

from siamsun.core.period import DEFAULT_YEAR, ZONE_HOURS
from siamsun.errors import InputError, counted, notify
from siamsun.readers.tables import dates
from siamsun.readers.tables.header import Header
from siamsun.readers.tables.sheet import Sheet, filled_down
from siamsun.readers.tables.words import plain

_SHORT_YEAR = "a year of two digits could be Buddhist or Western", "Add --era buddhist or --era western"


@dataclass
class Calendar:
    """Year, month and day as written, one of each a row."""

    year: np.ndarray
    month: np.ndarray
    day: np.ndarray
    minute: np.ndarray | None
    """Since Thai midnight, where the table has times."""
    unreadable: np.ndarray
    """Rows whose date was already reported."""
    monthly: bool
    normals: bool


def read_calendar(sheet: Sheet, order: str | None) -> Calendar:
    data, size = sheet.data, sheet.rows.size
    roles = [role for role in ("date", "time", "day", "month", "year", "doy") if role in data]
    for role in roles:
        _refuse(sheet, role, data[role]["kind"] == dates.SHORT_YEAR, *_SHORT_YEAR)
    whole = next((role for role in roles if (data[role]["year"] > 0).any()), None)
    year, month, day = np.zeros(size, np.int16), np.zeros(size, np.int16), np.ones(size, np.int16)
    monthly, normals = not sheet.header.days_across, False
    if whole:
        cells = data[whole]
        _mind_serials(sheet, whole)
        year, (month, day) = cells["year"], _month_and_day(sheet, whole, order)
        is_month = cells["kind"] == dates.MONTH
        if (cells["kind"] > dates.MONTH).any():
            _refuse(
                sheet, whole, is_month, "this is a month, but other rows are days", "Keep the two in separate files"
            )
        monthly = monthly and bool(is_month.any())
        day = np.where(is_month, 1, day)
        used = [whole]
    else:
        if "month" not in data and not sheet.header.across and not {"year", "doy"} <= data.keys():
            raise InputError(f"{sheet.label} has no dates. Add a date column, or month, or year, month and day.")
        normals = "year" not in data
        year = np.full(size, DEFAULT_YEAR) if normals else _year_or_month(sheet, "year")
        if not normals:
            _refuse(sheet, "year", (year > 0) & (year < 100), *_SHORT_YEAR)
        month = _year_or_month(sheet, "month") if "month" in data else month
        used = [role for role in ("year", "month") if role in data]
    day_role = next((role for role in ("day", "date") if role in data and role != whole), None)
    if monthly and day_role:
        day, monthly = data[day_role]["first"], False
        used.append(day_role)
    elif not whole and "month" not in data and "doy" in data:
        (month, day), monthly = _from_day_of_year(year, data["doy"]["first"]), False
    if normals and not monthly:
        raise InputError(f"{sheet.label} has days and months but no years: add a year column.")
    unreadable = np.any([data[role]["kind"] == dates.BAD for role in used], axis=0) if used else np.zeros(size, bool)
    return Calendar(
        year,
        month,
        day,
        None if monthly or sheet.header.across else _minutes(sheet, whole),
        unreadable,
        monthly,
        normals,
    )


def _refuse(sheet: Sheet, role: str, wrong: np.ndarray, cause: str, fix: str) -> None:
    if wrong.any():
        raise InputError(
            f"{sheet.label}, row {sheet.rows[wrong][0]}, column {sheet.column(role).title!r}: {cause}. {fix}."
        )


def _mind_serials(sheet: Sheet, role: str) -> None:
    cells = sheet.data[role]
    serial = cells["kind"] >= dates.SERIAL
    if not (cells["kind"] == dates.SERIAL).any():
        _refuse(sheet, role, serial, *_SHORT_YEAR)
    else:
        years = cells["year"][serial]
        notify(f"{sheet.label}: plain numbers were read as Excel's dates, from {years.min()} to {years.max()}.")


def _year_or_month(sheet: Sheet, role: str) -> np.ndarray:
    cells = sheet.data[role]
    blank = cells["kind"] == dates.BLANK
    if blank.any():
        notify(f"{sheet.label}: {counted(int(blank.sum()), 'row')} without a {role} took the one above.")
    return filled_down(cells["first"], blank)


def _month_and_day(sheet: Sheet, role: str, order: str | None) -> tuple[np.ndarray, np.ndarray]:
    """One date past the 12th shows the order of the whole column."""
    cells, title = sheet.data[role], sheet.column(role).title
    first, second, either = cells["first"], cells["second"], cells["kind"] == dates.EITHER
    day_first, month_first = either & (first > 12) & (second <= 12), either & (second > 12) & (first <= 12)
    steps = np.diff([cells["year"], first, second]).T
    if sheet.era and either.sum() > 6 and (steps == [1, 0, 0]).all(axis=1).mean() > 0.5:
        _refuse(sheet, role, either, "the last number counts the rows, and so seems to be the day", "Write YYYY-MM-DD")
    stated = re.search(r"(d+)\W?m+\W?y|m+\W?d+\W?y|(วัน\W?เดือน|ว\W?ด\W?ป)", plain(title))
    if order is None and stated:
        order = "dmy" if stated[1] or stated[2] else "mdy"
    if order is None and day_first.any() and month_first.any():
        cause = f"the month comes first here, but the day does in row {sheet.rows[day_first][0]}"
        _refuse(sheet, role, month_first, cause, "Write every date one way, best as YYYY-MM-DD")
    if order is None and not (day_first.any() or month_first.any()):
        doubtful = either & (first != second) & (first <= 12)
        i = int(doubtful.argmax())
        cause = f"in {first[i]}/{second[i]}/{cells['year'][i]} the day and the month could be either way round"
        _refuse(sheet, role, doubtful, cause, "Add --date-order dmy or --date-order mdy")
    swap = either & (order == "dmy" or (order is None and not month_first.any()))
    return np.where(swap, second, first), np.where(swap, first, second)


def _from_day_of_year(year: np.ndarray, number: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    start, _ = dates.civil_days(year, np.ones_like(year), np.ones_like(year))
    date = (start + number - 1).astype("datetime64[D]")
    month = date.astype("datetime64[M]")
    same_year = date.astype("datetime64[Y]") == start.astype("datetime64[D]").astype("datetime64[Y]")
    return np.where(same_year, month.astype(int) % 12 + 1, 0), (date - month).astype(int) + 1


def _minutes(sheet: Sheet, whole: str | None) -> np.ndarray | None:
    role = "time" if "time" in sheet.data else whole
    if role is None:
        return None
    cells = sheet.data[role]
    minute, bare = cells["minute"].astype(np.int32), cells["kind"] == dates.NUMBER
    if role != whole and bare.any():
        number = cells["first"].astype(np.int32)
        minute = np.where(bare, number // 100 * 60 + number % 100 if number.max() >= 100 else number * 60, minute)
    if (minute == dates.NO_TIME).all():
        return None
    # A spreadsheet leaves 00:00 off midnight.
    minute[minute == dates.NO_TIME] = 0
    if "minute" in sheet.data:
        minute += sheet.data["minute"]["first"]
    minute += np.where(cells["zoned"], 0, round((ZONE_HOURS - zone_of(sheet.header, role)) * 60)).astype(np.int32)
    return minute


def zone_of(header: Header, role: str) -> float:
    """Hours east of Greenwich of the times that name no zone themselves."""
    if header.zone is not None:
        return header.zone
    # An underscore may stand for the plus.
    named = re.search(r"(?:utc|gmt)(?:[ _]*([+-]?) ?(\d\d?)(?::?([0-5]\d))?)?", plain(header.columns[role].title))
    if not named:
        return ZONE_HOURS
    return (int(named[2] or 0) + int(named[3] or 0) / 60) * (-1 if named[1] == "-" else 1)
