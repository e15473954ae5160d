"""Clearness through the year, and its binomial law: listings 7 to 9 and 17."""

import math

import numpy as np
from numpy.typing import ArrayLike

from siamsun.core.compiled import kernel
from siamsun.core.period import DAY_NUMBERS, day_index
from siamsun.physics.clearsky import daily_clear_sky
from siamsun.physics.sun import cosd, season_angle, sind

MID_MONTH_DAYS = np.array([15, 46, 74, 105, 135, 166, 196, 227, 258, 288, 319, 349])
# Listing 17 spaces the months evenly, with mid-January 64.11° before the equinox.
MID_MONTH_ANGLES = 30.0 * np.arange(12) - 64.11
CLASSES = 0.05 + 0.1 * np.arange(10)


def harmonics(angle: ArrayLike) -> np.ndarray:
    """1, cos t, sin t, cos 2t, sin 2t along a new last axis."""
    t = np.asarray(angle, float)
    return np.stack([np.ones_like(t), cosd(t), sind(t), cosd(2 * t), sind(2 * t)], axis=-1)


def to_parts(coefficients: np.ndarray) -> np.ndarray:
    """C0 … C4 (last axis) as weights of `harmonics`. Unlike phases, these can be averaged."""
    c0, c1, c2, c3, c4 = np.moveaxis(coefficients, -1, 0)
    return np.stack([c0, c1 * cosd(c2), c1 * sind(c2), c3 * cosd(c4), c3 * sind(c4)], axis=-1)


def from_parts(parts: np.ndarray) -> np.ndarray:
    mean, cos1, sin1, cos2, sin2 = np.moveaxis(parts, -1, 0)
    phase1, phase2 = (180 - np.degrees(np.arctan2(sin, -cos)) for cos, sin in ((cos1, sin1), (cos2, sin2)))
    return np.stack([mean, np.hypot(cos1, sin1), phase1, np.hypot(cos2, sin2), phase2], axis=-1)


def expected_clearness(day: ArrayLike, coefficients: ArrayLike) -> np.ndarray:
    """E(k) = C0 + C1 cos(t − C2) + C3 cos(2t − C4), with C0 … C4 on the last axis (listing 7)."""
    return (harmonics(season_angle(day)) * to_parts(np.asarray(coefficients, float))).sum(axis=-1)


DAILY_BASIS = harmonics(season_angle(DAY_NUMBERS)).astype(np.float32)


def seasonal_curves(parts: np.ndarray, days: np.ndarray, low: float, high: float) -> np.ndarray:
    """The curves of float32 (part, cell) weights on days since 1970, as (day, cell), held between two limits."""
    return curves(parts, DAILY_BASIS[day_index(days)], np.float32(low), np.float32(high))


@kernel
def curves(parts: np.ndarray, basis: np.ndarray, low: np.float32, high: np.float32) -> np.ndarray:
    out = np.empty((basis.shape[0], parts.shape[1]), np.float32)
    p0, p1, p2, p3, p4 = parts[0], parts[1], parts[2], parts[3], parts[4]
    for day in range(basis.shape[0]):
        b1, b2, b3, b4, row = basis[day, 1], basis[day, 2], basis[day, 3], basis[day, 4], out[day]
        for c in range(row.size):
            row[c] = min(max(p0[c] + b1 * p1[c] + b2 * p2[c] + b3 * p3[c] + b4 * p4[c], low), high)
    return out


def clearness_distribution(mean: ArrayLike) -> np.ndarray:
    """Cumulative probabilities of k = 0.05, 0.15 … 0.95, along a new last axis (listing 8; 1984, equation 3)."""
    p = (np.clip(np.asarray(mean, float), CLASSES[0], CLASSES[-1])[..., None] - CLASSES[0]) / 0.9
    x = np.arange(10)
    ways = np.array([math.comb(9, successes) for successes in x])
    return np.minimum(np.cumsum(ways * p**x * np.maximum(1 - p, 0) ** (9 - x), axis=-1), 1)


def pick_clearness(mean: ArrayLike, uniform: ArrayLike) -> np.ndarray:
    """The clearness that a uniform random number in 0–1 selects from the binomial law (listing 9)."""
    return CLASSES[(np.asarray(uniform)[..., None] > clearness_distribution(mean)[..., :9]).sum(axis=-1)]


def fit_harmonics(lat: ArrayLike, monthly_mj: ArrayLike) -> np.ndarray:
    """C0 … C4 from twelve monthly means of daily radiation in MJ/m², both on the last axis (listing 17)."""
    clearness = np.asarray(monthly_mj, float) / daily_clear_sky(np.asarray(lat)[..., None], MID_MONTH_DAYS)
    return from_parts(analyse_months(clearness))


def analyse_months(values: np.ndarray) -> np.ndarray:
    """Harmonic analysis of twelve monthly values into weights of `harmonics`."""
    return values @ harmonics(MID_MONTH_ANGLES) / np.array([12, 6, 6, 6, 6])
