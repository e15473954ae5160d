"""A span of Thai civil days, cut into steps. A day is a count of days since 1 January 1970."""

from dataclasses import dataclass

import numpy as np

from siamsun.core.limits import FIRST_YEAR, LAST_YEAR
from siamsun.errors import InputError

DEFAULT_YEAR = 2023
ZONE_HOURS = 7
MAX_STEPS = 10_000_000
BUDDHIST_YEARS, BUDDHIST_OFFSET = (2400, 2700), 543


def dates_of(days: np.ndarray | int) -> np.ndarray:
    return np.asarray(days, np.int64).astype("datetime64[D]")


def days_of(dates: np.ndarray) -> np.ndarray:
    """The day on which each date, month or year begins."""
    return np.asarray(dates).astype("datetime64[D]").astype(np.int64)


def months_of(days: np.ndarray) -> np.ndarray:
    """Months since January 1970."""
    return dates_of(days).astype("datetime64[M]").astype(np.int64)


def month_starts(months: np.ndarray) -> np.ndarray:
    return days_of(np.asarray(months, np.int64).astype("datetime64[M]"))


def month_lengths(months: np.ndarray) -> np.ndarray:
    return month_starts(months + 1) - month_starts(months)


# The day of the year, 1 to 365, of a common year's days and then of a leap year's, stretched over the same cycle.
DAY_NUMBERS = np.concatenate([(np.arange(length) + 0.5) * 365 / length + 0.5 for length in (365, 366)])
_NEW_YEARS = days_of(np.arange(FIRST_YEAR - 1971, LAST_YEAR - 1967).astype("datetime64[Y]"))
_ORIGINS = _NEW_YEARS[:-1] - 365 * (np.diff(_NEW_YEARS) == 366)


def day_index(days: np.ndarray) -> np.ndarray:
    """Where each day is in `DAY_NUMBERS`, and so in any table over them."""
    return days - _ORIGINS[_NEW_YEARS.searchsorted(days, side="right") - 1]


def day_number(days: np.ndarray) -> np.ndarray:
    return DAY_NUMBERS[day_index(days)]


@dataclass(frozen=True)
class Period:
    first: int
    last: int
    step: str

    @classmethod
    def between(cls, start: object, end: object, step: str, years: int = 1) -> "Period":
        """From two dates. Without an end the period lasts `years` years; without a start it begins on 1 January."""
        if start is None:
            start = DEFAULT_YEAR if end is None else str(end)[:4]
        first, last = int(days_of(np.array(str(start)))), None if end is None else int(days_of(np.array(str(end))))
        if last is None:
            month = months_of(np.array(first))
            last = int(month_starts(month + 12 * years) + first - month_starts(month)) - 1
            if dates_of(last) >= np.datetime64(f"{LAST_YEAR + 1}"):
                raise InputError(f"{years:,} years from {dates_of(first)} end after {LAST_YEAR}: ask for fewer.")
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
    def days(self) -> np.ndarray:
        return np.arange(self.first, self.last + 1)

    @property
    def edges(self) -> np.ndarray:
        """The day on which each step begins, and the day after the last. Hours go by whole days."""
        if self.step in ("hour", "day"):
            return np.arange(self.first, self.last + 2)
        return np.clip(self._calendar_edges, self.first, self.last + 1)

    @property
    def _calendar_edges(self) -> np.ndarray:
        unit = "datetime64[M]" if self.step == "month" else "datetime64[Y]"
        first, last = dates_of(np.array([self.first, self.last])).astype(unit)
        return days_of(np.arange(first, last + 2))

    @property
    def lengths(self) -> np.ndarray:
        """The days in each step."""
        return np.full(self.size, 1 / 24) if self.step == "hour" else np.diff(self.edges)

    @property
    def is_ragged(self) -> bool:
        """Whether the first or last month or year is cut short."""
        return self.step in ("month", "year") and not np.array_equal(self.edges, self._calendar_edges)

    @property
    def size(self) -> int:
        return (self.last + 1 - self.first) * 24 if self.step == "hour" else self.edges.size - 1

    def part(self, start: int, stop: int) -> "Period":
        """The steps from `start` up to `stop`. Hours must come in whole days."""
        if self.step in ("hour", "day"):
            per_day = 24 if self.step == "hour" else 1
            return Period(self.first + start // per_day, self.first + stop // per_day - 1, self.step)
        edges = self.edges
        return Period(int(edges[start]), int(edges[stop]) - 1, self.step)

    def bounds(self) -> np.ndarray:
        """The start and end of each step, in UTC."""
        hours = np.arange(self.first * 24, (self.last + 1) * 24 + 1) if self.step == "hour" else self.edges * 24
        moments = ((hours - ZONE_HOURS) * 3600).astype("datetime64[s]")
        return np.column_stack([moments[:-1], moments[1:]])

    def stamps(self) -> np.ndarray:
        """The middle of an hour; for longer steps, Thai noon of the middle day, whose date is the same in UTC."""
        if self.step == "hour":
            return self.bounds()[:, 0] + np.timedelta64(1800, "s")
        edges = self.edges
        return (((edges[:-1] + edges[1:] - 1) // 2 * 24 + 12 - ZONE_HOURS) * 3600).astype("datetime64[s]")


def default_year(step: str = "day") -> Period:
    return Period.between(None, None, step)


def step_index(steps: np.ndarray, days: np.ndarray, monthly: bool) -> tuple[np.ndarray, np.ndarray]:
    """Where each day, or its month, is among the sorted steps, and whether it is there at all."""
    wanted = month_starts(months_of(days)) if monthly else days
    index = np.searchsorted(steps, wanted).clip(max=steps.size - 1)
    return index, steps[index] == wanted
