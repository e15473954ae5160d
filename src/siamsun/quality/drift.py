"""A gain that drifts, as that of an ageing or a soiling sensor does."""

from typing import NamedTuple

import numpy as np

from siamsun.quality.levels import BEST_HOURS, DAYS, MONTHS, Levels, reads_sounder
from siamsun.quality.months import Months

DAYS_A_YEAR = 365.25
# It takes this many months, and this many days from the first to the last.
_FEWEST_MONTHS = 6
FEWEST_DAYS = 200
# A drift must be this many standard errors, between the same months of several years and within about one year.
_ERRORS_BETWEEN_YEARS = 2.6
_ERRORS_WITHIN_A_YEAR = 3.1
# Skies brighten and dim too, so it must also reach the first of these logarithms in a year, and another in all.
_LEAST_A_YEAR = 0.008
_LEAST_BETWEEN_YEARS = 0.06
_LEAST_WITHIN_A_YEAR = {BEST_HOURS: 0.11, DAYS: 0.18, MONTHS: 0.25}


class Trend(NamedTuple):
    """A steady change of a sensor's level."""

    a_year: float
    """The change of the gain's logarithm in a year."""
    sound_day: int
    """The day since 1970 on which the sensor read rightly, which is its first or its last."""

    def at(self, day: np.ndarray) -> np.ndarray:
        """Return the logarithm of the gain on each of these days since 1970."""
        return self.a_year * (day - self.sound_day) / DAYS_A_YEAR


def is_long_enough(levels: Levels) -> bool:
    """Say whether a record could show a drift."""
    months = levels.blocks()
    return len(months) >= _FEWEST_MONTHS and months[-1].last_day[-1] - months[0].day[0] >= FEWEST_DAYS


def find_trend(levels: Levels) -> Trend | None:
    """Return the trend of the months' levels in sunshine, or None if weather could have made it."""
    if not is_long_enough(levels):
        return None
    months = Months.of(levels)
    first, last = int(levels.day[0]), int(levels.last_day[-1])
    slope = months.fit((months.day - first) / DAYS_A_YEAR)
    least = _LEAST_BETWEEN_YEARS if months.has_years else _LEAST_WITHIN_A_YEAR[levels.scatter]
    errors = _ERRORS_BETWEEN_YEARS if months.has_years else _ERRORS_WITHIN_A_YEAR
    years = (last - first) / DAYS_A_YEAR
    if abs(slope.size) < max(errors * slope.error, _LEAST_A_YEAR, least / years):
        return None
    trend = Trend(slope.size, first)
    at_first = levels.less(trend.at(levels.day)).top()
    return Trend(slope.size, last) if reads_sounder(at_first + slope.size * years, at_first) else trend
