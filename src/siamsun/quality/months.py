"""A sensor's sunny level month by month, and how well a change of gain accounts for it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from siamsun.core.period import months_of
from siamsun.quality.levels import BEST_HOURS, DAYS, MONTHS, Levels

# Each month is set against the same month of other years if there are this many such pairs.
_FEWEST_PAIRS = 9
# The SD of a sound sensor's level from month to month, and the share of a season's slack that adds to it.
_MONTH_SD = {BEST_HOURS: 0.02, DAYS: 0.035, MONTHS: 0.07}
_SLACK_SHARE = 0.4
# A cloudy month says less. This share of the gap between its sunny level and this quantile adds to its SD too.
_CLOUD_SHARE = 0.25
_DULL_QUANTILE = 0.3
# What a place's seasons do every year cancels between years, so that real months scatter by this share of that SD.
_ERROR_BETWEEN_YEARS = 0.65
# Months further than this many SDs from a fit count for less.
_OUTLIER_SDS = 1.5
_ROUNDS = 5
# The rains lower the sunny level more at some places than at others, with this SD.
_RAINS_SD = 0.1


class Fit(NamedTuple):
    """How far the months follow one shape of change."""

    size: float
    """The change of the gain's logarithm for each unit of the shape."""
    error: float
    """The standard error of that size."""
    misfit: float
    """How unlikely the months then are, as a logarithm of odds."""
    unchanged: np.ndarray
    """The (month,) level that the fit gives where the shape is 0."""


@dataclass(frozen=True)
class Months:
    """The calendar months of a record that have enough levels."""

    blocks: list[Levels]
    level: np.ndarray
    """The (month,) level in sunshine."""
    sd: np.ndarray
    weather: np.ndarray
    """The (month, term) wetness, followed by a mask for each calendar month, or by one for the whole record."""
    has_years: bool
    """Whether each month is set against the same month of other years."""

    @classmethod
    def of(cls, levels: Levels) -> "Months":
        """Return the months of levels that have at least one."""
        blocks = levels.blocks()
        level = np.array([month.top() for month in blocks])
        slack = np.array([month.slack.mean() for month in blocks])
        cloudiness = level - np.array([np.quantile(month.level, _DULL_QUANTILE) for month in blocks])
        sd = np.sqrt(_MONTH_SD[levels.scatter] ** 2 + (_SLACK_SHARE * slack) ** 2 + (_CLOUD_SHARE * cloudiness) ** 2)
        calendar_month = months_of(np.array([month.day[0] for month in blocks])) % 12
        _, season = np.unique(calendar_month, return_inverse=True)
        has_years = bool(season.size - (season.max() + 1) >= _FEWEST_PAIRS)
        seasons = np.eye(season.max() + 1)[season] if has_years else np.ones((season.size, 1))
        wetness = np.array([month.wetness.mean() for month in blocks])
        return cls(blocks, level, sd, np.column_stack([wetness, seasons]), has_years)

    @property
    def day(self) -> np.ndarray:
        """The (month,) mean of the days since 1970."""
        return np.array([month.day.mean() for month in self.blocks])

    def fit(self, shape: np.ndarray) -> Fit:
        """Return Huber's regression of the levels on a (month,) shape, beside the weather's terms."""
        design = np.column_stack([self.weather, shape])
        weights = self.sd**-2.0
        for _ in range(_ROUNDS):
            covariance = _covariance(design, weights)
            factors = covariance @ design.T @ (weights * self.level)
            misses = np.abs(self.level - design @ factors) / self.sd
            weights = self.sd**-2.0 / np.maximum(misses / _OUTLIER_SDS, 1)
        share = _ERROR_BETWEEN_YEARS if self.has_years else 1.0
        capped = np.minimum(misses, _OUTLIER_SDS)
        misfit = (capped @ (misses - capped / 2) + (factors[0] / _RAINS_SD) ** 2 / 2) / share**2
        error = share * np.sqrt(covariance[-1, -1])
        return Fit(float(factors[-1]), float(error), float(misfit), self.weather @ factors[:-1])

    def likeliest_run(self, fewest: int) -> slice:
        """Return the run of months that a gain of its own fits best. It and the rest each have `fewest` or more."""
        weights = self.sd**-2.0
        weighted = weights[:, None] * self.weather
        # This matrix weighs what the weather's terms leave unexplained.
        precision = np.diag(weights) - weighted @ _covariance(self.weather, weights) @ weighted.T
        scores = np.pad(np.cumsum(precision @ self.level), (1, 0))
        sums = np.pad(precision.cumsum(axis=0).cumsum(axis=1), (1, 0))
        start, stop = np.triu_indices(scores.size, fewest)
        information = sums[stop, stop] - 2 * sums[start, stop] + sums[start, start]
        chi_square = (scores[stop] - scores[start]) ** 2 / np.maximum(information, 1)
        best = np.argmax(chi_square * (stop - start <= self.level.size - fewest))
        return slice(int(start[best]), int(stop[best]))


def _covariance(design: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Return the covariance of the factors of a (month, term) design. The first term is the wetness."""
    information = design.T @ (weights[:, None] * design)
    information[0, 0] += _RAINS_SD**-2
    return np.linalg.pinv(information, hermitian=True)
