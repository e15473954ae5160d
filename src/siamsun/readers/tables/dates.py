"""Dates and times, from the text of a cell to Thai civil days."""

import datetime as dt
import re
from functools import lru_cache

import numpy as np

from siamsun.core.limits import FIRST_YEAR
from siamsun.core.period import BUDDHIST_OFFSET, BUDDHIST_YEARS, ZONE_HOURS, month_lengths, month_starts
from siamsun.readers.tables.words import GAP_WORDS, MONTHS, plain, squashed

# What a cell turned out to be. EITHER is a date whose day and month are told apart only by the whole column.
# SERIAL is Excel's count of days, and DOUBTFUL one that could also be yymmdd.
BLANK, BAD, SHORT_YEAR, NUMBER, CLOCK, MONTH, DATE, EITHER, SERIAL, DOUBTFUL = range(10)
NO_TIME = -32768
WHEN_TYPE = np.dtype(
    [("kind", "i1"), ("year", "i2"), ("first", "i2"), ("second", "i1"), ("minute", "i2"), ("zoned", "?")]
)
When = tuple[int, int, int, int, int, bool]
_Date = tuple[int, int, int, int]

_CLOCK = re.compile(
    r"(\d{1,2})[:.](\d\d)(?::(?P<second>\d\d)(?:\.\d+)?)? ?(am|pm|น\.?)? ?(z|utc|(?:utc|gmt)?[+-]\d\d?(?::?\d\d)?)?"
)
_TIME_TAIL = re.compile(r"(?:(?<=\d)t|,? +(?:เวลา *)?)(?=\d{1,2}:\d\d|\d{1,2}\.\d\d(?: ?น\.?)?$)")
_ERA = re.compile(
    r"พ\.? ?ศ\.?|ค\.? ?ศ\.?|\b(b\.?e|a\.?d|c\.?e)\b\.?|(?<=\d)(st|nd|rd|th)\b|วันที่|^(mon|tue|wed|thu|fri|sat|sun)[a-z]*"
)
_EXCEL_ZERO = dt.date(1899, 12, 30)


def parse_when(text: str) -> When:
    """(kind, year, month or first number, day or second number, minute of the day, whether a zone was named)"""
    # Millions of stamps are all distinct, but their dates and their clock times repeat.
    head, _, rest = text.rpartition("T" if "T" in text else " ")
    if ":" in rest and (clock := _clock(rest)) and (date := _date(head))[0] in (DATE, EITHER):
        return date + clock
    text = plain(text).removeprefix("'")
    if text in GAP_WORDS:
        return BLANK, 0, 0, 0, NO_TIME, False
    if re.fullmatch(r"\d{5,6}[.,]\d+", text):
        serial, minute = divmod(round(float(text.replace(",", ".")) * 1440), 1440)
        return (*_date(str(serial)), minute, False)
    text = re.sub(r"^(\d{8}) ?(\d\d)(\d\d)$", r"\1 \2:\3", text)
    tail = _TIME_TAIL.search(text)
    clock = _clock(text[tail.end() :] if tail else text)
    if tail:
        return (*_date(text[: tail.start()]), *clock) if clock else (BAD, 0, 0, 0, NO_TIME, False)
    return (CLOCK, 0, 0, 0, *clock) if clock else (*_date(text), NO_TIME, False)


def with_century(text: str, era: str, is_year: bool) -> str:
    """A date with its year of two digits written out. The year is the last number, or the first two of six digits."""
    text = plain(text)
    match = re.match(r"(?P<year>\d\d)(?=\d{4}\b)", text) or re.match(
        r"(?P<year>\d\d)$" if is_year else r"(?:\d\d?\W+)?(?:\d\d?\W+|[^\d:]+)(?P<year>\d\d)(?![\d:/-]|\.\d)", text
    )
    if not match or re.search(r"(?<!\d)\d{4}(?!\d)", text.split(":")[0]):
        return text
    year = int(match["year"])
    century = (25 if year < 90 else 24) if era == "buddhist" else (20 if year < 50 else 19)
    return f"{text[: match.start('year')]}{century}{text[match.start('year') :]}"


@lru_cache(maxsize=4096)
def _clock(text: str) -> tuple[int, bool] | None:
    """The minute of the day; in Thai time if the text names its zone."""
    # Of an interval such as 06:00-07:00, the start.
    match = _CLOCK.fullmatch(re.sub(r"^(\d\d?[:.]\d\d) ?- ?\d\d?[:.]\d\d", r"\1", plain(text)))
    if not match or int(match[1]) > 24 or int(match[2]) > 59:
        return None
    hour = int(match[1]) % 12 + 12 * (match[4] == "pm") if match[4] in ("am", "pm") else int(match[1])
    minute = hour * 60 + int(match[2]) + (int(match["second"] or 0) >= 30)
    if not match[5]:
        return minute, False
    zone = re.search(r"([+-])(\d\d?):?(\d\d)?$", match[5])
    offset = int(f"{zone[1]}1") * (int(zone[2]) * 60 + int(zone[3] or 0)) if zone else 0
    return minute - offset + ZONE_HOURS * 60, True


@lru_cache(maxsize=1 << 17)
def _date(text: str) -> _Date:
    text = _ERA.sub(" ", plain(text)).strip(" ,")
    if re.search(r"[^\w\s/.,\-ก-๎]", text):
        return BAD, 0, 0, 0
    numbers, name = re.findall(r"[0-9]+", text), squashed(re.sub(r"\d", "", text))
    if re.fullmatch(r"\d+\.0", text):
        numbers.pop()
    if not name and len(numbers) == 1:
        return _compact(numbers[0])
    years = [i for i, digits in enumerate(numbers) if len(digits) == 4]
    rest = [int(digits) for digits in numbers if len(digits) <= 2]
    if (name and name not in MONTHS) or len(years) > 1 or len(years) + len(rest) != len(numbers):
        return BAD, 0, 0, 0
    if not years:
        if name and not rest:
            return MONTH, 0, MONTHS[name], 0
        return (SHORT_YEAR if len(rest) + bool(name) == 3 or name else BAD), 0, 0, 0
    year, rest = int(numbers[years[0]]), ([MONTHS[name]] if name else []) + rest
    if len(rest) == 1:
        return MONTH, year, rest[0], 0
    if len(rest) != 2 or (not name and years[0] == 1):
        return BAD, 0, 0, 0
    return (DATE if name or years[0] == 0 else EITHER), year, rest[0], rest[1]


def _compact(digits: str) -> _Date:
    """A bare number: a year, month or day; yyyymmdd; yyyymm; or Excel's count of days."""
    value = int(digits)
    if len(digits) <= 4:
        return NUMBER, 0, value, 0
    if len(digits) == 8:
        return DATE, value // 10000, value // 100 % 100, value % 100
    # Excel's count for a Buddhist year typed as it is lies in 213,000–256,000, and so between the yyyymm of the two
    # eras.
    if len(digits) == 6 and 1 <= value % 100 <= 12 and 1900 <= value // 100 <= 2100:
        return MONTH, value // 100, value % 100, 0
    if len(digits) == 5 or 213_000 <= value <= 256_000:
        date = _EXCEL_ZERO + dt.timedelta(value)
        short = len(digits) == 6 and 1 <= value // 100 % 100 <= 12 and 1 <= value % 100 <= 31
        return (DOUBTFUL if short else SERIAL), date.year, date.month, date.day
    return BAD, 0, 0, 0


def civil_days(year: np.ndarray, month: np.ndarray, day: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Days since 1970, and which dates exist. A Buddhist year loses its 543 first: 29 February 2567 is real."""
    year = year.astype(np.int32)
    year -= np.where((year >= BUDDHIST_YEARS[0]) & (year <= BUDDHIST_YEARS[1]), BUDDHIST_OFFSET, 0).astype(np.int32)
    real = (year >= FIRST_YEAR) & (year < BUDDHIST_YEARS[0]) & (month >= 1) & (month <= 12)
    calendar = np.arange((FIRST_YEAR - 1970) * 12, (BUDDHIST_YEARS[0] - 1970) * 12)
    index = np.where(real, (year - FIRST_YEAR) * 12 + month - 1, 0)
    real &= (day >= 1) & (day <= month_lengths(calendar).astype(np.int8)[index])
    return month_starts(calendar).astype(np.int32)[index] + day - 1, real
