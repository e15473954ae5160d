"""Dates and times, from the text of a cell to Thai civil days.

A cell is parsed by itself, into its kind and its numbers as written. What only the whole column can tell, such as
whether the day or the month comes first, is left to calendar.py.
"""

import datetime as dt
import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from siamsun.core.limits import FIRST_YEAR
from siamsun.core.period import BUDDHIST_OFFSET, BUDDHIST_YEARS, EPOCH_YEAR, ZONE_HOURS, month_lengths, month_starts
from siamsun.readers.tables.words import GAP_WORDS, MONTHS, plain, squashed

# The kinds of cell. Their order matters: from SHORT_YEAR on a cell says something of time, from DATE on it is a whole
# date, and from SERIAL on it is a count of days.
BLANK = 0  # A gap.
BAD = 1  # Nothing that can be read as a date or a time.
SHORT_YEAR = 2  # A date whose year has two digits, and so could be of either era.
NUMBER = 3  # A bare number of up to four digits, such as a year, a month, a day or an hour.
CLOCK = 4  # A time of day without a date.
MONTH = 5  # A month, with or without its year.
DATE = 6  # A whole date.
EITHER = 7  # A whole date whose day and month are told apart only by the whole column.
SERIAL = 8  # Excel's count of days.
DOUBTFUL = 9  # Excel's count of days, or else yymmdd.

# The minute of a cell that has no time of day.
NO_TIME = -32768
# A parsed cell in an array. Its fields are those of `_Date`, and then those of `_Clock`.
WHEN_TYPE = np.dtype(
    [("kind", "i1"), ("year", "i2"), ("first", "i2"), ("second", "i1"), ("minute", "i2"), ("zoned", "?")]
)
# One element of such an array. It is a bare tuple, because millions are made only to be put into arrays.
When = tuple[int, int, int, int, int, bool]


class _Date(NamedTuple):
    """The date in a cell, as it is written. A part that the cell lacks is 0."""

    kind: int
    year: int = 0
    """The year, in either era."""
    first: int = 0
    """The month. In an EITHER it is the first of the two numbers, and in a NUMBER the number itself."""
    second: int = 0
    """The day. In an EITHER it is the second of the two numbers."""


class _Clock(NamedTuple):
    """The time of day in a cell."""

    minute: int
    """The minutes since midnight. If `zoned`, they are in Thai time, and may fall on the day before or after."""
    zoned: bool
    """Whether the cell names its time zone."""


_NO_CLOCK = _Clock(NO_TIME, zoned=False)
_MINUTES_IN_DAY = 1440

_CLOCK_TIME = re.compile(
    r"(?P<hour>\d{1,2})[:.](?P<minute>\d\d)"
    r"(?::(?P<second>\d\d)(?:\.\d+)?)?"
    r" ?(?P<suffix>am|pm|น\.?)?"
    r" ?(?P<zone>z|utc|(?:utc|gmt)?[+-]\d\d?(?::?\d\d)?)?"
)
_CLOCK_INTERVAL = re.compile(r"^(?P<start>\d\d?[:.]\d\d) ?- ?\d\d?[:.]\d\d")
_ZONE_OFFSET = re.compile(r"(?P<sign>[+-])(?P<hours>\d\d?):?(?P<minutes>\d\d)?$")
# What parts a date from the time that follows it.
_BEFORE_TIME = re.compile(
    r"(?:(?<=\d)t|,? +(?:เวลา *)?)"  # ISO's T, or spaces and perhaps the Thai for "time",
    r"(?=\d{1,2}:\d\d|\d{1,2}\.\d\d(?: ?น\.?)?$)"  # before 7:45, or before a 7.45 that ends the cell.
)
# yyyymmddhhmm, perhaps with a space before the hour.
_COMPACT_STAMP = re.compile(r"^(?P<date>\d{8}) ?(?P<hour>\d\d)(?P<minute>\d\d)$")
# Words in a date that add nothing to its numbers.
_DATE_FILLERS = re.compile(
    r"พ\.? ?ศ\.?|ค\.? ?ศ\.?|\b(b\.?e|a\.?d|c\.?e)\b\.?"  # The name of an era.
    r"|(?<=\d)(st|nd|rd|th)\b"  # The ending of an ordinal.
    r"|วันที่"  # The Thai for "date".
    r"|^(mon|tue|wed|thu|fri|sat|sun)[a-z]*"  # A weekday.
)
_FOREIGN_TO_DATES = re.compile(r"[^\w\s/.,\-ก-๎]")

# The places of a year of two digits: at the start of yymmdd, alone in its cell, or at the end of a date.
_YEAR_OF_SIX_DIGITS = re.compile(r"(?P<year>\d\d)(?=\d{4}\b)")
_YEAR_ALONE = re.compile(r"(?P<year>\d\d)$")
_YEAR_AT_END = re.compile(
    r"(?:\d\d?\W+)?"  # Perhaps a day,
    r"(?:\d\d?\W+|[^\d:]+)"  # a month by number or by name,
    r"(?P<year>\d\d)(?![\d:/-]|\.\d)"  # and two digits that no more of a date or a time follows.
)
_FOUR_DIGITS = re.compile(r"(?<!\d)\d{4}(?!\d)")
# A year of two digits lies in the hundred years that begin with these.
_FIRST_SHORT_BUDDHIST_YEAR = 2490
_FIRST_SHORT_WESTERN_YEAR = 1950

_EXCEL_DAY_ZERO = dt.date(1899, 12, 30)
# Excel's count of days, with the time as a fraction of a day.
_EXCEL_DAY_AND_TIME = re.compile(r"\d{5,6}[.,]\d+")
# Excel's count for a Buddhist year that was typed as it is. It lies above every Western yyyymm.
_EXCEL_BUDDHIST_DAYS = range(213_000, 256_001)
# The years for which six digits are taken as yyyymm. As Excel's count, the Buddhist ones would lie past 2035.
_YYYYMM_YEARS = range(1900, 2101)
_BUDDHIST_YYYYMM_YEARS = range(2480, 2644)
_MERE_NUMBER = re.compile(r"\s*[-+]?\d*[.,]?\d*\s*")


def parse_when(text: str) -> When:
    """Return the date and the time in a cell, as an element for an array of `WHEN_TYPE`."""
    # Millions of stamps are all distinct, but their dates and their clock times repeat. So the usual stamp is split
    # at once, and its halves are found in the caches.
    date_text, _, clock_text = text.rpartition("T" if "T" in text else " ")
    clock = _parse_clock(clock_text) if ":" in clock_text else None
    if clock is not None:
        date = _parse_date(date_text)
        if date.kind in (DATE, EITHER):
            return date + clock
    date, clock = _parse_any_form(text)
    return date + clock


def is_whole_date(text: str) -> bool:
    """Say whether a cell gives a year, a month and a day."""
    kind, *_ = parse_when(text)
    return kind >= DATE


def is_written_date(text: str) -> bool:
    """Say whether a cell is a day or a month with its year, written so that it cannot be a mere number."""
    if _MERE_NUMBER.fullmatch(text):
        return False
    kind, year, *_ = parse_when(text)
    return kind in (SHORT_YEAR, DATE, EITHER) or (kind == MONTH and year > 0)


def with_months_parted(texts: list[str]) -> list[str]:
    """Return the cells of a column with yyyymm written as yyyy-mm, if its runs of six digits can be nothing else.

    By itself, 250103 could be March of the Buddhist year 2501, or yymmdd, or Excel's count of days.
    """
    runs = {text for text in map(str.strip, texts) if len(text) == 6 and text.isdecimal()}
    if not all(_could_be_yyyymm(digits) for digits in runs) or all(_could_be_yymmdd(digits) for digits in runs):
        return texts
    return [f"{text[:4]}-{text[4:]}" if text in runs else text for text in map(str.strip, texts)]


def _parse_any_form(text: str) -> tuple[_Date, _Clock]:
    """Return the date and the time in a cell that may hold either, both or neither."""
    # A spreadsheet puts an apostrophe before a date that it keeps as text.
    text = plain(text).removeprefix("'")
    if text in GAP_WORDS:
        return _Date(BLANK), _NO_CLOCK
    if _EXCEL_DAY_AND_TIME.fullmatch(text):
        minutes = round(float(text.replace(",", ".")) * _MINUTES_IN_DAY)
        serial, minute = divmod(minutes, _MINUTES_IN_DAY)
        return _parse_date(str(serial)), _Clock(minute, zoned=False)
    text = _COMPACT_STAMP.sub(r"\g<date> \g<hour>:\g<minute>", text)
    separator = _BEFORE_TIME.search(text)
    if separator:
        clock = _parse_clock(text[separator.end() :])
        if clock is None:
            return _Date(BAD), _NO_CLOCK
        return _parse_date(text[: separator.start()]), clock
    clock = _parse_clock(text)
    if clock is not None:
        return _Date(CLOCK), clock
    return _parse_date(text), _NO_CLOCK


def with_century(text: str, era: str, is_year: bool) -> str:
    """Return the plain text of a date, with a year of two digits written out in the `era`, "buddhist" or "western".

    The year is the last number, or the first two of six digits. `is_year` says that the cell is in a column of years.
    """
    text = plain(text)
    usual_place = _YEAR_ALONE if is_year else _YEAR_AT_END
    match = _YEAR_OF_SIX_DIGITS.match(text) or usual_place.match(text)
    if not match:
        return text
    before_minutes, _, _ = text.partition(":")
    if _FOUR_DIGITS.search(before_minutes):
        return text
    first_year = _FIRST_SHORT_BUDDHIST_YEAR if era == "buddhist" else _FIRST_SHORT_WESTERN_YEAR
    century, first_in_century = divmod(first_year, 100)
    if int(match["year"]) < first_in_century:
        century += 1
    start = match.start("year")
    return f"{text[:start]}{century}{text[start:]}"


@lru_cache(maxsize=4096)
def _parse_clock(text: str) -> _Clock | None:
    """Return the time of day to the nearest minute, or None if the text is none. Of 06:00-07:00 it is the start."""
    match = _CLOCK_TIME.fullmatch(_CLOCK_INTERVAL.sub(r"\g<start>", plain(text)))
    if not match:
        return None
    hour = int(match["hour"])
    minute = int(match["minute"])
    if hour > 24 or minute > 59:
        return None
    if match["suffix"] == "am":
        hour = hour % 12
    elif match["suffix"] == "pm":
        hour = hour % 12 + 12
    minute_of_day = hour * 60 + minute
    if match["second"] and int(match["second"]) >= 30:
        minute_of_day += 1
    if not match["zone"]:
        return _Clock(minute_of_day, zoned=False)
    minute_in_utc = minute_of_day - _minutes_ahead_of_utc(match["zone"])
    return _Clock(minute_in_utc + ZONE_HOURS * 60, zoned=True)


def _minutes_ahead_of_utc(zone: str) -> int:
    """Return the offset of a zone such as +07:00, gmt-3 or z."""
    offset = _ZONE_OFFSET.search(zone)
    if not offset:
        return 0
    minutes = int(offset["hours"]) * 60 + int(offset["minutes"] or 0)
    return -minutes if offset["sign"] == "-" else minutes


@lru_cache(maxsize=2**17)
def _parse_date(text: str) -> _Date:
    """Return the date in a text that has no time of day."""
    text = _DATE_FILLERS.sub(" ", plain(text)).strip(" ,")
    if _FOREIGN_TO_DATES.search(text):
        return _Date(BAD)
    numbers = re.findall(r"[0-9]+", text)
    if re.fullmatch(r"\d+\.0", text):
        # A whole number was saved as a decimal one.
        numbers.pop()
    month_name = squashed(re.sub(r"\d", "", text))
    if month_name and month_name not in MONTHS:
        return _Date(BAD)
    if not month_name and len(numbers) == 1:
        return _date_of_bare_number(numbers[0])
    return _date_of_parts(numbers, MONTHS.get(month_name))


def _date_of_parts(numbers: list[str], named_month: int | None) -> _Date:
    """Return the date that a cell's runs of digits make, with its month if that is given by name."""
    year_positions = [position for position, digits in enumerate(numbers) if len(digits) == 4]
    short_numbers = [int(digits) for digits in numbers if len(digits) <= 2]
    has_other_numbers = len(year_positions) + len(short_numbers) < len(numbers)
    if has_other_numbers or len(year_positions) > 1:
        return _Date(BAD)

    if not year_positions:
        if named_month and not short_numbers:
            return _Date(MONTH, first=named_month)
        if named_month or len(short_numbers) == 3:
            return _Date(SHORT_YEAR)
        return _Date(BAD)

    year_position = year_positions[0]
    year = int(numbers[year_position])
    month_and_day = [named_month, *short_numbers] if named_month else short_numbers
    if len(month_and_day) == 1:
        return _Date(MONTH, year, month_and_day[0])
    if len(month_and_day) != 2:
        return _Date(BAD)
    first, second = month_and_day
    if named_month or year_position == 0:
        return _Date(DATE, year, first, second)
    if year_position == 1:
        # No way of writing dates has the year between the day and the month.
        return _Date(BAD)
    return _Date(EITHER, year, first, second)


def _date_of_bare_number(digits: str) -> _Date:
    """Return what one run of digits stands for: a year, month or day; yyyymmdd; yyyymm; or Excel's count of days."""
    value = int(digits)
    if len(digits) <= 4:
        return _Date(NUMBER, first=value)
    if len(digits) == 8:
        return _Date(DATE, *_as_year_month_day(value))
    if len(digits) == 6 and _could_be_yyyymm(digits):
        year, month = divmod(value, 100)
        if year in _YYYYMM_YEARS or not _could_be_yymmdd(digits):
            return _Date(MONTH, year, month)
    if len(digits) == 5 or value in _EXCEL_BUDDHIST_DAYS:
        date = _EXCEL_DAY_ZERO + dt.timedelta(days=value)
        kind = DOUBTFUL if _could_be_yymmdd(digits) else SERIAL
        return _Date(kind, date.year, date.month, date.day)
    return _Date(BAD)


def _as_year_month_day(value: int) -> tuple[int, int, int]:
    """Split yyyymmdd or yymmdd into its three parts."""
    year_and_month, day = divmod(value, 100)
    year, month = divmod(year_and_month, 100)
    return year, month, day


def _could_be_yyyymm(digits: str) -> bool:
    """Say whether a run of six digits could be a month with its year, in either era."""
    year, month = divmod(int(digits), 100)
    return (year in _YYYYMM_YEARS or year in _BUDDHIST_YYYYMM_YEARS) and 1 <= month <= 12


def _could_be_yymmdd(digits: str) -> bool:
    """Say whether a run of digits could be a date with a year of two digits."""
    _, month, day = _as_year_month_day(int(digits))
    return len(digits) == 6 and 1 <= month <= 12 and 1 <= day <= 31


def civil_days(year: np.ndarray, month: np.ndarray, day: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the days since 1970 of dates in either era, and a mask of the dates that exist.

    A Buddhist year loses its 543 first, so 29 February 2567 is real. The day of a date that does not exist means
    nothing.
    """
    first_buddhist_year, last_buddhist_year = BUDDHIST_YEARS
    year = year.astype(np.int32)
    year[(year >= first_buddhist_year) & (year <= last_buddhist_year)] -= BUDDHIST_OFFSET

    # There may be millions of dates, so their months are looked up in tables of all the months that can occur.
    all_months = np.arange((FIRST_YEAR - EPOCH_YEAR) * 12, (first_buddhist_year - EPOCH_YEAR) * 12)
    lengths = month_lengths(all_months).astype(np.int8)
    starts = month_starts(all_months).astype(np.int32)

    exists = (year >= FIRST_YEAR) & (year < first_buddhist_year)
    exists &= (month >= 1) & (month <= 12)
    month_index = np.where(exists, (year - FIRST_YEAR) * 12 + month - 1, 0)
    exists &= (day >= 1) & (day <= lengths[month_index])
    return starts[month_index] + day - 1, exists
