"""Laws of clearness, as maps from a mean and a standard normal value (a Gaussian copula)."""

from functools import lru_cache

import numpy as np
from scipy.special import betainc, betaincinv, expit, ndtr, ndtri

from siamsun.core.compiled import kernel
from siamsun.physics.clearness import CLASSES, clearness_distribution
from siamsun.weather.parameters import Weather

f32 = np.float32
_MEANS = np.linspace(0.02, 0.98, 97)
_Z_LIMIT, _Z_STEPS = 5.0, 200
_Z = np.linspace(-_Z_LIMIT, _Z_LIMIT, _Z_STEPS + 1)
# The SD of the dull days of the skewed law, over the largest that their mean allows.
_DULL_SPREAD = 0.36
# The z of a measured day is held to this range. One past the bright end of the law would otherwise clear the sky for
# hundreds of kilometres.
MEASURED_Z = (-4.5, 3.0)
_BINOMIAL_STEPS = 4096
_PIECE = 512


def _by_mean(mean: np.ndarray, values: tuple[float, ...]) -> np.ndarray:
    """A parameter that is given at means of 0.4 and 0.8. It is linear from 0.2 to 0.9, and constant beyond."""
    return values[0] + (values[1] - values[0]) * (np.clip(mean, 0.2, 0.9) - 0.4) / 0.4


def beta_sd(mean: np.ndarray, spread: tuple[float, ...]) -> np.ndarray:
    """The SD of the beta law on 0–1, and of the skewed one."""
    return np.clip(_by_mean(mean, spread), 0.01, 0.9) * np.sqrt(mean * (1 - mean))


def _bilinear(q: np.ndarray) -> np.ndarray:
    """For each square of (mean, z), the four coefficients of the bilinear quantile, side by side in memory."""
    by_mean, by_z = np.diff(q, axis=0), np.diff(q, axis=1)
    return np.stack([q[:-1, :-1], by_z[:-1], by_mean[:, :-1], np.diff(by_mean, axis=1)], axis=-1).astype(f32).ravel()


@lru_cache(maxsize=8)
def beta_table(spread: tuple[float, ...], top: float) -> np.ndarray:
    mean = _MEANS[:, None]
    size = mean * (1 - mean) / beta_sd(mean, spread) ** 2 - 1
    return _bilinear(top * betaincinv(mean * size, (1 - mean) * size, ndtr(_Z)))


@lru_cache(maxsize=8)
def _skewed_table(spread: tuple[float, ...], dull_share: tuple[float, ...], dull_level: float) -> np.ndarray:
    """A mixture of two beta laws: a broad one of dull days, and one of ordinary days whose mean and variance make up
    those of the whole."""
    mean = _MEANS[:, None]
    variance, dull = beta_sd(mean, spread) ** 2, dull_level * mean
    gap, dull_variance = mean - dull, _DULL_SPREAD**2 * dull * (1 - dull)
    share = _by_mean(mean, dull_share).clip(0, 0.9)
    # Dull days are made rarer where they would use up the variance, or push the ordinary ones against the clear sky.
    odds = np.min([share / (1 - share), 0.9 * variance / (gap**2 + dull_variance), 0.7 * (1 - mean) / gap], axis=0)
    share, usual = odds / (1 + odds), mean + odds * gap
    usual_variance = (variance - odds * gap**2 - share * dull_variance) / (1 - share)
    k = expit(np.sinh(np.linspace(-3.3, 3.3, 300)))
    below = (1 - share) * _beta_below(k, usual, usual_variance) + share * _beta_below(k, dull, dull_variance)
    q = np.array([np.interp(_Z, row, k) for row in ndtri(below.clip(1e-15, 1 - 1e-15))])
    # The table's own mean, and not only the law's, is to be exact.
    weights = np.exp(-(_Z**2) / 2)
    found = (q @ weights / weights.sum())[:, None]
    return _bilinear(np.where(found > mean, q * mean / found, 1 - (1 - q) * (1 - mean) / (1 - found)))


def _beta_below(k: np.ndarray, mean: np.ndarray, variance: np.ndarray) -> np.ndarray:
    size = np.maximum(mean * (1 - mean) / variance - 1, 0.2)
    return betainc(mean * size, (1 - mean) * size, k)


@lru_cache(maxsize=1)
def _binomial_table() -> np.ndarray:
    """For each mean, the nine values of z at which the clearness steps up a class."""
    cumulative = clearness_distribution(np.linspace(CLASSES[0], CLASSES[-1], _BINOMIAL_STEPS + 1))
    return np.clip(ndtri(cumulative[:, :9]), -9, 9).astype(f32)


def to_beta(mean: np.ndarray, z: np.ndarray, spread: tuple[float, ...], top: float = 1.0) -> np.ndarray:
    """Turn float32 z, in place, into beta values on 0–`top` with a (day, cell) mean. z may have hours between."""
    quantiles(mean, z.reshape(len(mean), -1, mean.shape[1]), beta_table(spread, top), f32(top))
    return z


def daily_table(distribution: str, weather: Weather) -> np.ndarray:
    """That of `quantiles`, for the beta or the skewed law."""
    if distribution == "beta":
        return beta_table(weather.day_spread, 1.0)
    return _skewed_table(weather.day_spread, weather.dull_share, weather.dull_level)


def to_law(distribution: str, mean: np.ndarray, z: np.ndarray, weather: Weather) -> np.ndarray:
    """Turn float32 (day, cell) z, in place, into daily clearness."""
    if distribution != "binomial":
        quantiles(mean, z.reshape(len(mean), 1, -1), daily_table(distribution, weather), f32(1))
    else:
        _binomial(mean.reshape(-1), z.reshape(-1), _binomial_table(), CLASSES.astype(f32))
    return z


def from_law(distribution: str, mean: np.ndarray, k: np.ndarray, weather: Weather) -> np.ndarray:
    """The z that `to_law` turns into each clearness of a list, by bisection."""
    mean, z = np.array(mean, f32, ndmin=2), np.zeros((1, k.size), f32)
    for halving in range(1, 17):
        step = f32(_Z_LIMIT / 2**halving)
        z += np.where(to_law(distribution, mean, z.copy(), weather) < k, step, -step)
    return z[0]


def quadrature(distribution: str, means: np.ndarray, weather: Weather) -> tuple[np.ndarray, ...]:
    """(mean, point) clearness at evenly spaced z, those z, and their weights: for averages over the law."""
    z = np.linspace(-_Z_LIMIT, _Z_LIMIT, 1001)
    weights = np.exp(-(z**2) / 2)
    mean, k = (np.array(grid, f32, order="C") for grid in np.broadcast_arrays(means[:, None], z))
    return to_law(distribution, mean, k, weather).astype(float), z, weights / weights.sum()


@kernel
def quantiles(mean: np.ndarray, z: np.ndarray, table: np.ndarray, top: np.float32) -> None:
    """In pieces, so that the arithmetic is vectorised and only the look-up goes value by value."""
    index, across, down = np.empty(_PIECE, np.uint32), np.empty(_PIECE, f32), np.empty(_PIECE, f32)
    # A complex number serves only to move a square's four coefficients in one step.
    squares, picked = table.view(np.complex128), np.empty(_PIECE, np.complex128)
    four = picked.view(f32)
    per_mean, (days, hours, size) = f32(100) / top, z.shape
    for row in range(days * hours):
        for start in range(0, size, _PIECE):
            means, values = (
                mean[row // hours, start : start + _PIECE],
                z[row // hours, row % hours, start : start + _PIECE],
            )
            for i in range(values.size):
                m = means[i] * per_mean - f32(2)
                x = (values[i] + f32(_Z_LIMIT)) * f32(_Z_STEPS / (2 * _Z_LIMIT))
                m = min(m, f32(95.999)) if m > 0 else f32(0)
                x = min(x, f32(_Z_STEPS - 0.001)) if x > 0 else f32(0)
                line, column = np.floor(m), np.floor(x)
                index[i] = np.int32(line * f32(_Z_STEPS) + column)
                down[i], across[i] = m - line, x - column
            for i in range(values.size):
                picked[i] = squares[index[i]]
            for i in range(values.size):
                x = across[i]
                values[i] = four[4 * i] + x * four[4 * i + 1] + down[i] * (four[4 * i + 2] + x * four[4 * i + 3])


@kernel
def _binomial(mean: np.ndarray, z: np.ndarray, table: np.ndarray, classes: np.ndarray) -> None:
    for i in range(z.size):
        m = (mean[i] - classes[0]) * f32(_BINOMIAL_STEPS / 0.9) + f32(0.5)
        row = np.uint32(np.int32(min(m, f32(_BINOMIAL_STEPS)) if m > 0 else f32(0)))
        count = np.uint32(0)
        for step in range(9):
            count += np.uint32(z[i] > table[row, step])
        z[i] = classes[count]
