"""A gain that drifts, as that of an ageing or a soiling sensor does."""

from typing import NamedTuple

import numpy as np

from siamsun.core.period import months_of
from siamsun.quality.levels import BEST_HOURS, DAYS, MONTHS, Levels

DAYS_A_YEAR = 365.25
# It takes this many months, and this many days from the first to the last.
_FEWEST_MONTHS = 6
FEWEST_DAYS = 200
# Each month is set against the same month of other years if there are this many such pairs.
_FEWEST_PAIRS = 9
# The SD of a sound sensor's level from month to month, and the share of a season's slack that adds to it.
_MONTH_SD = {BEST_HOURS: 0.02, DAYS: 0.035, MONTHS: 0.07}
_SLACK_SHARE = 0.4
# A cloudy month says less. This share of the gap between its sunny level and this quantile adds to its SD too.
_CLOUD_SHARE = 0.25
_DULL_QUANTILE = 0.3
# A drift must be this many standard errors. Skies brighten and dim too, so it must also reach these logarithms in a
# year and in all: the second between the same months of several years, and the third within about one year.
_LEAST_ERRORS = 3.1
_LEAST_A_YEAR = 0.008
_LEAST_BETWEEN_YEARS = 0.06
_LEAST_WITHIN_A_YEAR = {BEST_HOURS: 0.11, DAYS: 0.18, MONTHS: 0.25}
# What a place's seasons do every year cancels between years, so that real slopes scatter by this share of that error.
_ERROR_BETWEEN_YEARS = 0.65
# Months further than this many SDs from the line count for less.
_OUTLIER_SDS = 1.5
_ROUNDS = 5
# The rains lower the sunny level more at some places than at others, with this SD.
_RAINS_SD = 0.1


class Trend(NamedTuple):
    """A steady change of a sensor's level."""

    a_year: float
    """The change of the gain's logarithm in a year."""
    first_day: int

    def at(self, day: np.ndarray) -> np.ndarray:
        """Return the change from the first day to each of these days since 1970."""
        return self.a_year * (day - self.first_day) / DAYS_A_YEAR


def is_long_enough(levels: Levels) -> bool:
    """Say whether a record could show a drift."""
    months = levels.blocks()
    return len(months) >= _FEWEST_MONTHS and months[-1].last_day[-1] - months[0].day[0] >= FEWEST_DAYS


def find_trend(levels: Levels) -> Trend | None:
    """Return the trend of the months' levels in sunshine, or None if weather could have made it."""
    if not is_long_enough(levels):
        return None
    months = levels.blocks()
    year = np.array([month.day.mean() for month in months]) / DAYS_A_YEAR
    level = np.array([month.top() for month in months])
    slack = np.array([month.slack.mean() for month in months])
    cloudiness = level - np.array([np.quantile(month.level, _DULL_QUANTILE) for month in months])
    sd = np.sqrt(_MONTH_SD[levels.scatter] ** 2 + (_SLACK_SHARE * slack) ** 2 + (_CLOUD_SHARE * cloudiness) ** 2)
    calendar_month = months_of(np.array([month.day[0] for month in months])) % 12
    _, season = np.unique(calendar_month, return_inverse=True)
    has_years = season.size - (season.max() + 1) >= _FEWEST_PAIRS
    seasons = np.eye(season.max() + 1)[season] if has_years else np.ones((season.size, 1))
    wetness = np.array([month.wetness.mean() for month in months])
    slope, error = _robust_slope(year, level, sd, seasons, wetness)
    if has_years:
        error *= _ERROR_BETWEEN_YEARS

    least = _LEAST_BETWEEN_YEARS if has_years else _LEAST_WITHIN_A_YEAR[levels.scatter]
    years = (levels.last_day[-1] - levels.day[0]) / DAYS_A_YEAR
    if abs(slope) < max(_LEAST_ERRORS * error, _LEAST_A_YEAR, least / years):
        return None
    return Trend(slope, int(levels.day[0]))


def _robust_slope(
    year: np.ndarray, level: np.ndarray, sd: np.ndarray, seasons: np.ndarray, wetness: np.ndarray
) -> tuple[float, float]:
    """Return the slope of Huber's regression of the (month,) levels on time, and its standard error.

    Each column of the (month, season) mask `seasons` gets a constant, and the wetness gets a factor near zero.
    """
    design = np.column_stack([year - year.mean(), wetness, seasons])
    prior = np.zeros((design.shape[1], design.shape[1]))
    prior[1, 1] = _RAINS_SD**-2
    weights = sd**-2.0
    for _ in range(_ROUNDS):
        covariance = np.linalg.inv(design.T @ (weights[:, None] * design) + prior)
        factors = covariance @ design.T @ (weights * level)
        misfit = np.abs(level - design @ factors) / sd
        weights = sd**-2.0 / np.maximum(misfit / _OUTLIER_SDS, 1)
    return float(factors[0]), float(np.sqrt(covariance[0, 0]))
