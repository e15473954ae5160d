"""Laws of clearness, as maps from a mean and a standard normal value z (a Gaussian copula).

Days follow one of three laws: "beta"; "skewed", which mixes two beta laws; or Exell's "binomial". Hours follow a beta
law. A law's "spread" is its SD over the largest that its mean allows, at means of 0.4 and 0.8.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import betainc, betaincinv, expit, ndtr, ndtri

from siamsun.core.compiled import kernel
from siamsun.physics.clearness import CLASS_SPAN, CLASSES, TRIALS, clearness_distribution
from siamsun.weather.parameters import Weather
from siamsun.weather.quantiles import TABLE_MEANS, TABLE_Z, Z_LIMIT, look_up_quantiles, quantile_table

f32 = np.float32
# The z of a measured day is held to this range. One past the bright end of the law would otherwise clear the sky for
# hundreds of kilometres.
MEASURED_Z = (-4.5, 3.0)
_SPREAD_LIMITS = (0.01, 0.9)

# The SD of the dull days of the skewed law, over the largest that their mean allows.
_DULL_SPREAD = 0.36
# Dull days are at most this share of all days, and take at most this share of the variance. They push the mean of the
# ordinary days at most this share of the way to the clear sky.
_MOST_DULL_DAYS = 0.9
_MOST_DULL_VARIANCE = 0.9
_MOST_PUSH = 0.7
# The skewed law is inverted between these values of clearness, which crowd toward 0 and 1.
_SKEWED_KNOTS = expit(np.sinh(np.linspace(-3.3, 3.3, 300)))
# Its probabilities are held this far from 0 and 1, where z would be infinite.
_LEAST_PROBABILITY = 1e-15
# The least sum of the two shape parameters of each of its beta laws.
_LEAST_CONCENTRATION = 0.2

# The table of the binomial law has this many steps of the mean, and its values of z are held within this limit.
_BINOMIAL_STEPS = 4096
_BINOMIAL_Z_LIMIT = 9
_BISECTIONS = 16
_QUADRATURE_POINTS = 1001


def _by_mean(mean: np.ndarray, values: tuple[float, ...]) -> np.ndarray:
    """Return, at each mean clearness, a parameter that is given at means of 0.4 and 0.8.

    It is linear from 0.2 to 0.9, and constant beyond.
    """
    at_low_mean, at_high_mean = values
    return at_low_mean + (at_high_mean - at_low_mean) * (np.clip(mean, 0.2, 0.9) - 0.4) / 0.4


def beta_sd(mean: np.ndarray, spread: tuple[float, ...]) -> np.ndarray:
    """Return the SD of the beta law on 0–1 at each mean. The skewed law has the same."""
    largest_sd = np.sqrt(mean * (1 - mean))
    return np.clip(_by_mean(mean, spread), *_SPREAD_LIMITS) * largest_sd


def _concentration(mean: np.ndarray, variance: np.ndarray) -> np.ndarray:
    """Return the sum of the two shape parameters of the beta law on 0–1 that has this mean and variance."""
    return mean * (1 - mean) / variance - 1


@lru_cache(maxsize=8)
def beta_table(spread: tuple[float, ...], top: float) -> np.ndarray:
    """Return the `quantile_table` of the beta law from 0 to `top`."""
    mean = TABLE_MEANS[:, None]
    concentration = _concentration(mean, beta_sd(mean, spread) ** 2)
    return quantile_table(top * betaincinv(mean * concentration, (1 - mean) * concentration, ndtr(TABLE_Z)))


@lru_cache(maxsize=8)
def _skewed_table(spread: tuple[float, ...], dull_share: tuple[float, ...], dull_level: float) -> np.ndarray:
    """Return the `quantile_table` of the skewed law. The arguments are the fields of `Weather` for the days."""
    mean = TABLE_MEANS[:, None]
    cumulative = _skewed_cumulative(mean, spread, dull_share, dull_level)
    z_at_knots = ndtri(cumulative.clip(_LEAST_PROBABILITY, 1 - _LEAST_PROBABILITY))
    quantiles = np.array([np.interp(TABLE_Z, row, _SKEWED_KNOTS) for row in z_at_knots])
    return quantile_table(_with_exact_mean(quantiles, mean))


def _skewed_cumulative(
    mean: np.ndarray, spread: tuple[float, ...], dull_share: tuple[float, ...], dull_level: float
) -> np.ndarray:
    """Return the (mean, knot) probability that the skewed law of each (mean, 1) mean is below `_SKEWED_KNOTS`.

    It is a mixture of two beta laws: a broad one of dull days, and one of ordinary days whose mean and variance make
    up those of the whole.
    """
    variance = beta_sd(mean, spread) ** 2
    dull_mean = dull_level * mean
    dull_variance = _DULL_SPREAD**2 * dull_mean * (1 - dull_mean)
    gap = mean - dull_mean

    # Dull days are made rarer where they would use up the variance, or push the ordinary ones against the clear sky.
    wanted_share = _by_mean(mean, dull_share).clip(0, _MOST_DULL_DAYS)
    wanted_odds = wanted_share / (1 - wanted_share)
    odds_within_variance = _MOST_DULL_VARIANCE * variance / (gap**2 + dull_variance)
    odds_within_clear_sky = _MOST_PUSH * (1 - mean) / gap
    odds = np.min([wanted_odds, odds_within_variance, odds_within_clear_sky], axis=0)
    share = odds / (1 + odds)

    ordinary_mean = mean + odds * gap
    ordinary_variance = (variance - odds * gap**2 - share * dull_variance) / (1 - share)
    ordinary = _beta_cumulative(ordinary_mean, ordinary_variance)
    dull = _beta_cumulative(dull_mean, dull_variance)
    return (1 - share) * ordinary + share * dull


def _beta_cumulative(mean: np.ndarray, variance: np.ndarray) -> np.ndarray:
    """Return the probability that the beta law of this mean and variance is below each of `_SKEWED_KNOTS`."""
    concentration = np.maximum(_concentration(mean, variance), _LEAST_CONCENTRATION)
    return betainc(mean * concentration, (1 - mean) * concentration, _SKEWED_KNOTS)


def _with_exact_mean(quantiles: np.ndarray, mean: np.ndarray) -> np.ndarray:
    """Shrink each row of (mean, z) quantiles toward 0 or 1, so that the table's own mean is exactly the law's."""
    density = np.exp(-(TABLE_Z**2) / 2)
    table_mean = (quantiles @ density / density.sum())[:, None]
    toward_zero = quantiles * mean / table_mean
    toward_one = 1 - (1 - quantiles) * (1 - mean) / (1 - table_mean)
    return np.where(table_mean > mean, toward_zero, toward_one)


def daily_table(distribution: str, weather: Weather) -> np.ndarray:
    """Return the `quantile_table` of daily clearness, for the beta or the skewed law."""
    if distribution == "beta":
        return beta_table(weather.day_spread, 1.0)
    return _skewed_table(weather.day_spread, weather.dull_share, weather.dull_level)


@lru_cache(maxsize=1)
def _binomial_thresholds() -> np.ndarray:
    """Return, for evenly spaced means, the nine values of z at which the clearness steps up a class."""
    means = np.linspace(CLASSES[0], CLASSES[-1], _BINOMIAL_STEPS + 1)
    thresholds = ndtri(clearness_distribution(means)[:, :TRIALS])
    return np.clip(thresholds, -_BINOMIAL_Z_LIMIT, _BINOMIAL_Z_LIMIT).astype(f32)


@kernel
def _to_binomial(mean: np.ndarray, z: np.ndarray, thresholds: np.ndarray, classes: np.ndarray) -> None:
    """Turn a flat float32 z, in place, into classes of clearness, by the row of thresholds nearest to each mean."""
    for index in range(z.size):
        position = (mean[index] - classes[0]) * f32(_BINOMIAL_STEPS / CLASS_SPAN) + f32(0.5)
        position = min(position, f32(_BINOMIAL_STEPS)) if position > 0 else f32(0)
        row = np.uint32(np.int32(position))
        successes = np.uint32(0)
        for trial in range(TRIALS):
            successes += np.uint32(z[index] > thresholds[row, trial])
        z[index] = classes[successes]


def to_law(distribution: str, mean: np.ndarray, z: np.ndarray, weather: Weather) -> np.ndarray:
    """Turn float32 (day, cell) z, in place, into daily clearness with a (day, cell) mean, and return it."""
    if distribution == "binomial":
        _to_binomial(mean.reshape(-1), z.reshape(-1), _binomial_thresholds(), CLASSES.astype(f32))
    else:
        look_up_quantiles(mean, z.reshape(len(mean), 1, -1), daily_table(distribution, weather), f32(1))
    return z


def from_law(distribution: str, mean: np.ndarray, k: np.ndarray, weather: Weather) -> np.ndarray:
    """Return the float32 z that `to_law` turns into each clearness of a list `k`, given the mean of each.

    It is found by bisection.
    """
    mean = np.array(mean, f32, ndmin=2)
    z = np.zeros((1, k.size), f32)
    for halving in range(1, _BISECTIONS + 1):
        step = f32(Z_LIMIT / 2**halving)
        is_too_dull = to_law(distribution, mean, z.copy(), weather) < k
        z += np.where(is_too_dull, step, -step)
    return z[0]


class Quadrature(NamedTuple):
    """Points for averages over a law. The average of a function of clearness is `function(clearness) @ weights`."""

    clearness: np.ndarray
    """The (mean, point) clearness."""
    z: np.ndarray
    """The (point,) evenly spaced standard normal values that give that clearness."""
    weights: np.ndarray
    """The (point,) probabilities, which sum to 1."""


def quadrature(distribution: str, means: np.ndarray, weather: Weather) -> Quadrature:
    """Return the points for averages over the law of daily clearness, at each of a list of means."""
    z = np.linspace(-Z_LIMIT, Z_LIMIT, _QUADRATURE_POINTS)
    density = np.exp(-(z**2) / 2)
    shape = (means.size, z.size)
    mean_grid = np.full(shape, means[:, None], f32)
    z_grid = np.full(shape, z, f32)
    clearness = to_law(distribution, mean_grid, z_grid, weather).astype(float)
    return Quadrature(clearness, z, density / density.sum())
