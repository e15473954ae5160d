"""A span of Thai civil days, cut into steps.

Throughout the package a day is a count of days since 1 January 1970, and a month a count of months since then.
"""

from dataclasses import dataclass

import numpy as np

from siamsun.core.limits import FIRST_YEAR, LAST_YEAR
from siamsun.errors import InputError

MINUTES_PER_DAY = 1440
DEFAULT_YEAR = 2023
# Thai civil time is this many hours ahead of UTC.
ZONE_HOURS = 7
MAX_STEPS = 10_000_000
# A year from the first of these to the second is of the Buddhist era, which is ahead of the Western by the offset.
BUDDHIST_YEARS = (2400, 2700)
BUDDHIST_OFFSET = 543
# The year from which days, months and numpy's dates are counted.
EPOCH_YEAR = 1970

_SECONDS_IN_HOUR = 3600
_NOON_HOUR = 12


def dates_of(days: np.ndarray | int) -> np.ndarray:
    """Return days as datetime64[D]."""
    return np.asarray(days, np.int64).astype("datetime64[D]")


def days_of(dates: np.ndarray) -> np.ndarray:
    """Return the int64 day on which each date, month or year begins."""
    return np.asarray(dates).astype("datetime64[D]").astype(np.int64)


def months_of(days: np.ndarray) -> np.ndarray:
    """Return the month of each day, counted from January 1970."""
    return dates_of(days).astype("datetime64[M]").astype(np.int64)


def month_starts(months: np.ndarray) -> np.ndarray:
    """Return the first day of each month."""
    return days_of(np.asarray(months, np.int64).astype("datetime64[M]"))


def month_lengths(months: np.ndarray) -> np.ndarray:
    """Return the number of days in each month."""
    return month_starts(months + 1) - month_starts(months)


def _day_numbers_of_year(length: int) -> np.ndarray:
    """Return the day of the year for each of `length` days, spread evenly over a cycle of 365."""
    return (np.arange(length) + 0.5) * 365 / length + 0.5


# The day of the year, 1 to 365, of a common year's days and then of a leap year's, stretched over the same cycle.
DAY_NUMBERS = np.concatenate([_day_numbers_of_year(365), _day_numbers_of_year(366)])

# The first day of every year that a period can touch, and of a spare year or two at each end.
_YEARS = np.arange(FIRST_YEAR - 1, LAST_YEAR + 3)
_NEW_YEARS_DAYS = days_of((_YEARS - EPOCH_YEAR).astype("datetime64[Y]"))
# For each year but the last, where its 1 January is in `DAY_NUMBERS`: a leap year's days follow a common year's.
_NEW_YEARS_INDEX = np.where(np.diff(_NEW_YEARS_DAYS) == 366, 365, 0)
# For each year but the last, the day that would have the index 0.
_INDEX_ORIGINS = _NEW_YEARS_DAYS[:-1] - _NEW_YEARS_INDEX


def day_index(days: np.ndarray) -> np.ndarray:
    """Return where each day is in `DAY_NUMBERS`, and so in any table over them."""
    year_index = _NEW_YEARS_DAYS.searchsorted(days, side="right") - 1
    return days - _INDEX_ORIGINS[year_index]


def day_number(days: np.ndarray) -> np.ndarray:
    """Return the day of the year of each day, from about 1 to about 365. Those of a leap year are fractions."""
    return DAY_NUMBERS[day_index(days)]


@dataclass(frozen=True)
class Period:
    """Whole Thai civil days, cut into steps of an hour, a day, or a month or year of the calendar."""

    first: int
    """The first day."""
    last: int
    """The last day, which is part of the period."""
    step: str
    """One of "hour", "day", "month" and "year"."""

    @classmethod
    def between(cls, start: object, end: object, step: str, years: int = 1) -> "Period":
        """Return the period from one date to another. Each is None, or anything that prints as an ISO date.

        Without an end the period lasts `years` years. Without a start it begins on 1 January of the end's year, or
        else of the default year.
        """
        if start is None:
            start = DEFAULT_YEAR if end is None else str(end)[:4]
        first = _day_of(start)
        last = _last_day_of_years(first, years) if end is None else _day_of(end)
        if last < first:
            raise InputError(f"--end {dates_of(last)} is before --start {dates_of(first)}: swap them.")
        period = cls(first, last, step)
        if period.size > MAX_STEPS:
            raise InputError(
                f"The period has {period.size:,} {step}s, past the limit of {MAX_STEPS:,} steps. "
                "Use a longer --step, or a shorter period with more --members."
            )
        return period

    @property
    def size(self) -> int:
        """The number of steps."""
        if self.step == "hour":
            return (self.last + 1 - self.first) * 24
        return self.edges.size - 1

    @property
    def days(self) -> np.ndarray:
        """All the days of the period."""
        return np.arange(self.first, self.last + 1)

    @property
    def edges(self) -> np.ndarray:
        """The day on which each step begins, and then the day after the last. For hours, these are the days' edges."""
        if self.step in ("hour", "day"):
            return np.arange(self.first, self.last + 2)
        return np.clip(self._calendar_edges, self.first, self.last + 1)

    @property
    def _calendar_edges(self) -> np.ndarray:
        """The edges of the whole months or years that the period touches."""
        precision = "datetime64[M]" if self.step == "month" else "datetime64[Y]"
        first, last = dates_of(np.array([self.first, self.last])).astype(precision)
        return days_of(np.arange(first, last + 2))

    @property
    def lengths(self) -> np.ndarray:
        """The (step,) length of each step, in days."""
        if self.step == "hour":
            return np.full(self.size, 1 / 24)
        return np.diff(self.edges)

    @property
    def is_ragged(self) -> bool:
        """Whether the first or last month or year is cut short."""
        return self.step in ("month", "year") and not np.array_equal(self.edges, self._calendar_edges)

    def part(self, start: int, stop: int) -> "Period":
        """Return the period of the steps from `start` up to, but without, `stop`. Hours must come in whole days."""
        if self.step in ("hour", "day"):
            steps_in_day = 24 if self.step == "hour" else 1
            first = self.first + start // steps_in_day
            last = self.first + stop // steps_in_day - 1
        else:
            edges = self.edges
            first = int(edges[start])
            last = int(edges[stop]) - 1
        return Period(first, last, self.step)

    def bounds(self) -> np.ndarray:
        """Return the (step, 2) start and end of each step, as datetime64[s] in UTC."""
        if self.step == "hour":
            first_hour = self.first * 24
            edge_hours = np.arange(first_hour, first_hour + self.size + 1)
        else:
            edge_hours = self.edges * 24
        moments = _in_utc(edge_hours)
        return np.column_stack([moments[:-1], moments[1:]])

    def stamps(self) -> np.ndarray:
        """Return the (step,) moment that stands for each step, as datetime64[s] in UTC.

        It is the middle of an hour. For a longer step it is Thai noon of the middle day, whose date is the same in UTC.
        """
        if self.step == "hour":
            starts = self.bounds()[:, 0]
            return starts + np.timedelta64(_SECONDS_IN_HOUR // 2, "s")
        edges = self.edges
        middle_days = (edges[:-1] + edges[1:] - 1) // 2
        return _in_utc(middle_days * 24 + _NOON_HOUR)


def _day_of(date: object) -> int:
    """Return the day on which a date, month or year begins."""
    return int(days_of(np.array(str(date))))


def _last_day_of_years(first: int, years: int) -> int:
    """Return the last day of a span of whole years that begins on the day `first`."""
    month = months_of(np.array(first))
    days_into_month = first - month_starts(month)
    anniversary = int(month_starts(month + 12 * years) + days_into_month)
    last = anniversary - 1
    if dates_of(last) >= np.datetime64(f"{LAST_YEAR + 1}"):
        raise InputError(f"{years:,} years from {dates_of(first)} end after {LAST_YEAR}: ask for fewer.")
    return last


def _in_utc(thai_hours: np.ndarray) -> np.ndarray:
    """Return hours since Thai midnight of day 0 as datetime64[s] in UTC."""
    return ((thai_hours - ZONE_HOURS) * _SECONDS_IN_HOUR).astype("datetime64[s]")


def calendar_year(day: int, step: str) -> Period:
    """Return the whole year from 1 January that holds a day."""
    year = dates_of(day).astype("datetime64[Y]")
    return Period(int(days_of(year)), int(days_of(year + 1)) - 1, step)


def default_year(step: str = "day") -> Period:
    """Return the common year in which a climate without dates is placed."""
    return Period.between(None, None, step)


def step_index(steps: np.ndarray, days: np.ndarray, monthly: bool) -> tuple[np.ndarray, np.ndarray]:
    """Return where each day, or its month if `monthly`, is among the steps, and whether it is there at all.

    `steps` holds the first day of each step, sorted. A day that is not there still gets a valid index.
    """
    wanted = month_starts(months_of(days)) if monthly else days
    index = np.searchsorted(steps, wanted).clip(max=steps.size - 1)
    is_present = steps[index] == wanted
    return index, is_present
