"""Laws of clearness, as maps from a mean and a standard normal value (a Gaussian copula)."""

from functools import lru_cache

import numpy as np
from scipy.special import betaincinv, ndtr, ndtri

from siamsun.core.compiled import kernel
from siamsun.physics.clearness import CLASSES, clearness_distribution

f32 = np.float32
_MEANS = np.linspace(0.02, 0.98, 97)
_Z_LIMIT, _Z_STEPS = 5.0, 200
_BINOMIAL_STEPS = 4096
_PIECE = 512


def beta_sd(mean: np.ndarray, spread: tuple[float, ...]) -> np.ndarray:
    """The SD of the beta law on 0–1. `spread` is linear in the mean from 0.2 to 0.9, and constant beyond."""
    share = spread[0] + (spread[1] - spread[0]) * (np.clip(mean, 0.2, 0.9) - 0.4) / 0.4
    return np.clip(share, 0.01, 0.9) * np.sqrt(mean * (1 - mean))


@lru_cache(maxsize=8)
def _beta_table(spread: tuple[float, ...], top: float) -> np.ndarray:
    """For each square of (mean, z), the four coefficients of the bilinear quantile, side by side in memory."""
    mean = _MEANS[:, None]
    size = mean * (1 - mean) / beta_sd(mean, spread) ** 2 - 1
    q = top * betaincinv(mean * size, (1 - mean) * size, ndtr(np.linspace(-_Z_LIMIT, _Z_LIMIT, _Z_STEPS + 1)))
    by_mean, by_z = np.diff(q, axis=0), np.diff(q, axis=1)
    return np.stack([q[:-1, :-1], by_z[:-1], by_mean[:, :-1], np.diff(by_mean, axis=1)], axis=-1).astype(f32).ravel()


@lru_cache(maxsize=1)
def _binomial_table() -> np.ndarray:
    """For each mean, the nine values of z at which the clearness steps up a class."""
    cumulative = clearness_distribution(np.linspace(CLASSES[0], CLASSES[-1], _BINOMIAL_STEPS + 1))
    return np.clip(ndtri(cumulative[:, :9]), -9, 9).astype(f32)


def to_beta(mean: np.ndarray, z: np.ndarray, spread: tuple[float, ...], top: float = 1.0) -> np.ndarray:
    """Turn float32 z, in place, into beta values on 0–`top` with a (day, cell) mean. z may have hours between."""
    _beta(mean, z.reshape(len(mean), -1, mean.shape[1]), _beta_table(spread, top), f32(top))
    return z


def to_law(distribution: str, mean: np.ndarray, z: np.ndarray, spread: tuple[float, ...]) -> np.ndarray:
    """Turn float32 z, in place, into daily clearness."""
    if distribution == "beta":
        return to_beta(mean, z, spread)
    _binomial(mean.reshape(-1), z.reshape(-1), _binomial_table(), CLASSES.astype(f32))
    return z


def quadrature(distribution: str, means: np.ndarray, spread: tuple[float, ...]) -> tuple[np.ndarray, ...]:
    """(mean, point) clearness at evenly spaced z, those z, and their weights: for averages over the law."""
    z = np.linspace(-_Z_LIMIT, _Z_LIMIT, 1001)
    weights = np.exp(-(z**2) / 2)
    mean, k = (np.array(grid, f32, order="C") for grid in np.broadcast_arrays(means[:, None], z))
    return to_law(distribution, mean, k, spread).astype(float), z, weights / weights.sum()


@kernel
def _beta(mean: np.ndarray, z: np.ndarray, table: np.ndarray, top: np.float32) -> None:
    """In pieces, so that the arithmetic is vectorised and only the look-up goes value by value."""
    index, across, down = np.empty(_PIECE, np.uint32), np.empty(_PIECE, f32), np.empty(_PIECE, f32)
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
                index[i] = np.int32((line * f32(_Z_STEPS) + column) * f32(4))
                down[i], across[i] = m - line, x - column
            for i in range(values.size):
                j, x = np.uint64(index[i]), across[i]
                low = table[j] + x * table[j + np.uint64(1)]
                values[i] = low + down[i] * (table[j + np.uint64(2)] + x * table[j + np.uint64(3)])


@kernel
def _binomial(mean: np.ndarray, z: np.ndarray, table: np.ndarray, classes: np.ndarray) -> None:
    for i in range(z.size):
        m = (mean[i] - classes[0]) * f32(_BINOMIAL_STEPS / 0.9) + f32(0.5)
        row = np.uint32(np.int32(min(m, f32(_BINOMIAL_STEPS)) if m > 0 else f32(0)))
        count = np.uint32(0)
        for step in range(9):
            count += np.uint32(z[i] > table[row, step])
        z[i] = classes[count]
