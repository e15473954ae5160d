"""When each row of a table was measured, from whichever columns say so."""

import re
from dataclasses import dataclass

import numpy as np

from siamsun.core.period import DEFAULT_YEAR, MINUTES_PER_DAY, ZONE_HOURS
from siamsun.core.system import quoted
from siamsun.errors import InputError, counted, notify
from siamsun.readers.tables import dates
from siamsun.readers.tables.header import Header
from siamsun.readers.tables.option_use import contradiction
from siamsun.readers.tables.sheet import Sheet, filled_down
from siamsun.readers.tables.words import plain

# The columns that may hold a date or a part of one, in the order in which they are searched for whole dates.
_DATE_ROLES = ("date", "time", "day", "month", "year", "doy")
# It takes this many dates to show that what was read as their year counts the rows.
_FEWEST_DATES_TO_SEE_A_COUNT = 7
# A title may spell out the order of its dates, as dd/mm/yyyy, mm/dd/yyyy and วัน/เดือน/ปี do.
_ORDER_IN_TITLE = re.compile(r"(?P<day_first>d+\W?m+\W?y|วัน\W?เดือน|ว\W?ด\W?ป)|m+\W?d+\W?y")
# A title may name a zone, as UTC, GMT+7 and UTC+05:30 do. An underscore may stand for the plus.
_ZONE_IN_TITLE = re.compile(r"(?:utc|gmt)(?:[ _]*(?P<sign>[+-]?) ?(?P<hours>\d\d?)(?::?(?P<minutes>[0-5]\d))?)?")


@dataclass
class Calendar:
    """The (row,) year, month and day of a table as they are written. They need not make a date that exists."""

    year: np.ndarray
    month: np.ndarray
    day: np.ndarray
    unreadable: np.ndarray
    """The (row,) mask of the dates that could not be read, and have already been reported."""
    monthly: bool
    """Whether each value stands for a month."""
    normals: bool
    """Whether the table has months without years. They are then placed in the default year."""
    minute: np.ndarray | None = None
    """The (row,) minutes since Thai midnight, if the table has times. A change of zone may take them past the day."""
    stamps_end_days: bool = False
    """Whether each row is a day that ends at its time."""


def read_calendar(sheet: Sheet, order: str | None) -> Calendar:
    """Return the date and the time of each row.

    `order` is "dmy" or "mdy" if the user has said whether the day or the month comes first.
    """
    data = sheet.data
    roles = [role for role in _DATE_ROLES if role in data]
    for role in roles:
        _refuse_short_years(sheet, role, data[role]["kind"] == dates.SHORT_YEAR)

    # Whatever its title, the first column in which a cell has both a year and a month holds the dates.
    date_role = next((role for role in roles if (data[role]["year"] > 0).any()), None)
    calendar = _from_column_of_dates(sheet, date_role, order) if date_role else _from_columns_of_year_and_month(sheet)

    day_role = next((role for role in ("day", "date") if role in data and role != date_role), None)
    if calendar.monthly and day_role:
        calendar.day = data[day_role]["first"]
        calendar.unreadable |= _unreadable(sheet, day_role)
        calendar.monthly = False
    elif not date_role and "month" not in data and "doy" in data:
        calendar.month, calendar.day = _from_day_of_year(calendar.year, data["doy"]["first"])
        calendar.unreadable |= _unreadable(sheet, "doy")
        calendar.monthly = False

    if calendar.normals and not calendar.monthly:
        raise InputError(f"{sheet.label} has days and months but no years: add a year column.")
    if not calendar.monthly and not sheet.header.across:
        calendar.minute = _minutes_since_midnight(sheet, date_role)
        calendar.stamps_end_days = sheet.header.stamps_end_days or _are_all_at_24(sheet, date_role)
    return calendar


def _are_all_at_24(sheet: Sheet, date_role: str | None) -> bool:
    """Say whether every time is written as 24:00, which ends the day of its date."""
    role = "time" if "time" in sheet.data else date_role
    if role is None:
        return False
    cells = sheet.data[role]
    has_time = cells["minute"] != dates.NO_TIME
    if has_time.any():
        return bool((cells["minute"][has_time] == MINUTES_PER_DAY).all() and not cells["zoned"].any())
    return role != date_role and bool(np.isin(cells["first"], (24, 2400)).all())


def zone_of(header: Header, role: str) -> float:
    """Return the zone, in hours east of Greenwich, of those times in a column that name no zone themselves.

    It is the one that the file's format states, or else the one in the column's title, or else Thailand's.
    """
    if header.zone is not None:
        return header.zone
    zone = _ZONE_IN_TITLE.search(plain(header.columns[role].title))
    if not zone:
        return ZONE_HOURS
    hours = int(zone["hours"] or 0) + int(zone["minutes"] or 0) / 60
    return -hours if zone["sign"] == "-" else hours


def _from_column_of_dates(sheet: Sheet, role: str, order: str | None) -> Calendar:
    """Return the calendar of a column whose cells are whole dates, or months with their year."""
    cells = sheet.data[role]
    _check_excel_serials(sheet, role)
    month, day = _month_and_day(sheet, role, order)
    is_month = cells["kind"] == dates.MONTH
    # Each kind of cell that comes after MONTH names a day.
    is_day = cells["kind"] > dates.MONTH
    if is_day.any():
        _refuse(sheet, role, is_month, "this is a month, but other rows are days", "Keep the two in separate files")
    return Calendar(
        year=cells["year"],
        month=month,
        day=np.where(is_month, 1, day),
        unreadable=_unreadable(sheet, role),
        monthly=bool(is_month.any()) and not sheet.header.days_across,
        normals=False,
    )


def _from_columns_of_year_and_month(sheet: Sheet) -> Calendar:
    """Return the calendar of a table without whole dates. Every day is 1, and the month is 0 if it has no column."""
    data = sheet.data
    row_count = sheet.rows.size
    has_days_of_year = "year" in data and "doy" in data
    if not ("month" in data or sheet.header.across or has_days_of_year):
        raise InputError(_why_no_dates(sheet.header))

    year = np.full(row_count, DEFAULT_YEAR)
    month = np.zeros(row_count, np.int16)
    unreadable = np.zeros(row_count, bool)
    if "year" in data:
        year = _numbers_filled_down(sheet, "year")
        _refuse_short_years(sheet, "year", (year > 0) & (year < 100))
        unreadable |= _unreadable(sheet, "year")
    if "month" in data:
        month = _numbers_filled_down(sheet, "month")
        unreadable |= _unreadable(sheet, "month")
    return Calendar(
        year=year,
        month=month,
        day=np.ones(row_count, np.int16),
        unreadable=unreadable,
        monthly=not sheet.header.days_across,
        normals="year" not in data,
    )


def _why_no_dates(header: Header) -> str:
    """Return the message for a table in which no column has the title of a date."""
    label = header.reading.label
    if not header.dated:
        return (
            f"{label} has no dates. Add a date column, or month, or year, month and day. If a column of another name "
            "holds them, say so with --column date=NAME."
        )
    option = quoted(f"date={header.dated[0]}")
    return f"{label}: no column is named as the date. If {header.dated[0]!r} is the date, add --column {option}."


def _unreadable(sheet: Sheet, role: str) -> np.ndarray:
    """Return the (row,) mask of the cells in a column that are no date, nor a part of one."""
    return sheet.data[role]["kind"] == dates.BAD


def _numbers_filled_down(sheet: Sheet, role: str) -> np.ndarray:
    """Return the (row,) numbers in the column of years or of months. A blank cell takes the number above it."""
    cells = sheet.data[role]
    blank = cells["kind"] == dates.BLANK
    if blank.any():
        notify(f"{sheet.label}: {counted(int(blank.sum()), 'row')} without a {role} took the one above.")
    return filled_down(cells["first"], blank)


def _check_excel_serials(sheet: Sheet, role: str) -> None:
    """Tell the user if plain numbers were read as Excel's count of days. Refuse them if all could be yymmdd."""
    cells = sheet.data[role]
    certain = cells["kind"] == dates.SERIAL
    doubtful = cells["kind"] == dates.DOUBTFUL
    if certain.any():
        years = cells["year"][certain | doubtful]
        notify(f"{sheet.label}: plain numbers were read as Excel's dates, from {years.min()} to {years.max()}.")
    else:
        _refuse_short_years(sheet, role, doubtful)


def _month_and_day(sheet: Sheet, role: str, order: str | None) -> tuple[np.ndarray, np.ndarray]:
    """Return the (row,) month and day of a column of dates.

    Which comes first in a date such as 03/04/2024 is settled by `order`, or else by the title, or else by the dates.
    """
    cells = sheet.data[role]
    if sheet.era:
        _refuse_days_read_as_years(sheet, role)
    if order is None:
        order = _order_in_title(sheet.column(role).title) or _order_in_dates(sheet, role)
    else:
        _note_use_of_order(sheet, role, order)
    if order != "dmy":
        return cells["first"], cells["second"]
    day_first = cells["kind"] == dates.EITHER
    month = np.where(day_first, cells["second"], cells["first"])
    day = np.where(day_first, cells["first"], cells["second"])
    return month, day


def _note_use_of_order(sheet: Sheet, role: str, order: str) -> None:
    """Note the use of the user's order of day and month, unless the title or the dates show the same."""
    cells = sheet.data[role]
    if not ((cells["kind"] == dates.EITHER) & (cells["first"] != cells["second"])).any():
        return
    try:
        own_order = _order_in_title(sheet.column(role).title) or _order_in_dates(sheet, role)
    except InputError:
        sheet.uses.add("date_order")
        return
    if own_order != order:
        fact = f"the column {sheet.column(role).title!r} has the {'day' if own_order == 'dmy' else 'month'} first"
        sheet.uses.add(contradiction(sheet.label, "date_order", fact, "The option was followed"))


def _refuse_days_read_as_years(sheet: Sheet, role: str) -> None:
    """Refuse dates written yy/mm/dd, whose last number --era has made the year.

    They show in that most rows have the next year, with the same day and month as the row above.
    """
    cells = sheet.data[role]
    ambiguous = cells["kind"] == dates.EITHER
    if ambiguous.sum() < _FEWEST_DATES_TO_SEE_A_COUNT:
        return
    next_year = np.diff(cells["year"]) == 1
    same_day_and_month = (np.diff(cells["first"]) == 0) & (np.diff(cells["second"]) == 0)
    if (next_year & same_day_and_month).mean() > 0.5:
        cause = "the last number counts the rows, and so seems to be the day"
        _refuse(sheet, role, ambiguous, cause, "Write YYYY-MM-DD")


def _order_in_title(title: str) -> str | None:
    """Return "dmy" or "mdy" if a column's title spells out the order of its dates."""
    stated = _ORDER_IN_TITLE.search(plain(title))
    if not stated:
        return None
    return "dmy" if stated["day_first"] else "mdy"


def _order_in_dates(sheet: Sheet, role: str) -> str:
    """Return "dmy" or "mdy" from the dates themselves. One date past the 12th shows the order of the whole column."""
    cells = sheet.data[role]
    first, second = cells["first"], cells["second"]
    ambiguous = cells["kind"] == dates.EITHER
    day_first = ambiguous & (first > 12) & (second <= 12)
    month_first = ambiguous & (second > 12) & (first <= 12)
    if day_first.any():
        cause = f"the month comes first here, but the day does in row {sheet.rows[day_first][0]}"
        _refuse(sheet, role, month_first, cause, "Write every date one way, best as YYYY-MM-DD")
        return "dmy"
    if month_first.any():
        return "mdy"

    order_matters = ambiguous & (first != second) & (first <= 12)
    example = cells[order_matters.argmax()]
    date = f"{example['first']}/{example['second']}/{example['year']}"
    cause = f"in {date} the day and the month could be either way round"
    _refuse(sheet, role, order_matters, cause, "Add --date-order dmy or --date-order mdy")
    return "dmy"


def _from_day_of_year(year: np.ndarray, day_of_year: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the (row,) month and day of the month. The month is 0 where the year has no such day."""
    ones = np.ones_like(year)
    new_years_day, _ = dates.civil_days(year, ones, ones)
    date = (new_years_day + day_of_year - 1).astype("datetime64[D]")
    start_of_month = date.astype("datetime64[M]")
    same_year = date.astype("datetime64[Y]") == new_years_day.astype("datetime64[D]").astype("datetime64[Y]")
    month = np.where(same_year, start_of_month.astype(int) % 12 + 1, 0)
    day = (date - start_of_month).astype(int) + 1
    return month, day


def _minutes_since_midnight(sheet: Sheet, date_role: str | None) -> np.ndarray | None:
    """Return the (row,) minutes since Thai midnight, or None if no row has a time.

    The times are in a column of their own, or else with the dates in the column `date_role`.
    """
    role = "time" if "time" in sheet.data else date_role
    if role is None:
        return None
    cells = sheet.data[role]
    minute = cells["minute"].astype(np.int32)
    is_number = cells["kind"] == dates.NUMBER
    if role != date_role and is_number.any():
        minute = np.where(is_number, _minutes_of_numbers(cells["first"].astype(np.int32)), minute)
    if (minute == dates.NO_TIME).all():
        return None

    # A spreadsheet leaves 00:00 off midnight.
    minute[minute == dates.NO_TIME] = 0
    if "minute" in sheet.data:
        minute += sheet.data["minute"]["first"]
    # A time that names its zone is in Thai time already.
    minutes_to_thai_time = round((ZONE_HOURS - zone_of(sheet.header, role)) * 60)
    minute += np.where(cells["zoned"], 0, minutes_to_thai_time).astype(np.int32)
    return minute


def _minutes_of_numbers(numbers: np.ndarray) -> np.ndarray:
    """Return the minutes since midnight of times written as plain numbers: hhmm if any reaches 100, or else hours."""
    if numbers.max() >= 100:
        return numbers // 100 * 60 + numbers % 100
    return numbers * 60


def _refuse_short_years(sheet: Sheet, role: str, short: np.ndarray) -> None:
    """Raise an error if the (row,) mask `short` marks any year of two digits."""
    cause = "a year of two digits could be Buddhist or Western"
    _refuse(sheet, role, short, cause, "Add --era buddhist or --era western")


def _refuse(sheet: Sheet, role: str, wrong: np.ndarray, cause: str, fix: str) -> None:
    """Raise an error about the first cell of a column that the (row,) mask `wrong` marks, if it marks any."""
    if wrong.any():
        raise InputError(
            f"{sheet.label}, row {sheet.rows[wrong][0]}, column {sheet.column(role).title!r}: {cause}. {fix}."
        )
