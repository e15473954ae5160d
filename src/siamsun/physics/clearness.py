"""Clearness through the year, and its binomial law: listings 7 to 9 and 17 of Exell's BASIC program.

Exell's clearness k is the radiation over that of a clear sky. Its mean follows a seasonal curve of two harmonics,
which is written in two ways: as the coefficients C0 … C4, which are a mean, amplitudes and phases; or as five
"parts", which are the weights of `harmonics`.
"""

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
# The sum over the twelve months of the square of each of `harmonics`.
_MONTHLY_SQUARES = np.array([12, 6, 6, 6, 6])
# Curves are worked out for this many cells at a time, whose parts then stay in the processor's fastest cache.
_STRIP_CELLS = 1024

# In the binomial law, each success in nine trials raises the clearness by one class, from 0.05 up to 0.95.
TRIALS = 9
CLASSES = 0.05 + 0.1 * np.arange(TRIALS + 1)
CLASS_SPAN = 0.9


def harmonics(angle: ArrayLike) -> np.ndarray:
    """Return 1, cos t, sin t, cos 2t and sin 2t along a new last axis, for an angle t in degrees."""
    t = np.asarray(angle, float)
    return np.stack([np.ones_like(t), cosd(t), sind(t), cosd(2 * t), sind(2 * t)], axis=-1)


_DAILY_HARMONICS = harmonics(season_angle(DAY_NUMBERS)).astype(np.float32)


def to_parts(coefficients: np.ndarray) -> np.ndarray:
    """Turn C0 … C4, on the last axis, into weights of `harmonics`. Unlike phases, these can be averaged."""
    c0, c1, c2, c3, c4 = np.moveaxis(coefficients, -1, 0)
    return np.stack([c0, c1 * cosd(c2), c1 * sind(c2), c3 * cosd(c4), c3 * sind(c4)], axis=-1)


def from_parts(parts: np.ndarray) -> np.ndarray:
    """Turn weights of `harmonics`, on the last axis, into C0 … C4."""
    mean, yearly_cos, yearly_sin, half_yearly_cos, half_yearly_sin = np.moveaxis(parts, -1, 0)
    c1, c2 = _amplitude_and_phase(yearly_cos, yearly_sin)
    c3, c4 = _amplitude_and_phase(half_yearly_cos, half_yearly_sin)
    return np.stack([mean, c1, c2, c3, c4], axis=-1)


def _amplitude_and_phase(cosine: np.ndarray, sine: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return a wave's amplitude, and its phase from 0 to 360 degrees, from the weights of its cosine and its sine."""
    return np.hypot(cosine, sine), 180 - np.degrees(np.arctan2(sine, -cosine))


def expected_clearness(day: ArrayLike, coefficients: ArrayLike) -> np.ndarray:
    """Return the mean clearness on a day of the year, E(k) = C0 + C1 cos(t − C2) + C3 cos(2t − C4).

    Here t is the time since the March equinox, with a whole year as 360 degrees.

    Parameters
    ----------
    day : array_like
        Day of the year, 1 to 365.
    coefficients : array_like, shape (..., 5)
        C0 to C4. The mean C0 and the amplitudes C1 and C3 are in units of clearness, 0 to 1. The phases C2 and C4 are
        in degrees, 0 to 360.

    Returns
    -------
    numpy.ndarray
        Mean radiation as a share of `daily_clear_sky`, not held to any range. Its shape is that of `day`, broadcast
        with the leading axes of `coefficients`.

    References
    ----------
    Exell, A program in BASIC for calculating solar radiation in tropical climates on small computers, listing 7.

    Exell (1984), A simple statistical model of daily global solar radiation in Thailand,
    J. Sci. Soc. Thailand 10, 53–56, equation 2.
    """
    parts = to_parts(np.asarray(coefficients, float))
    return (harmonics(season_angle(day)) * parts).sum(axis=-1)


def seasonal_curves(parts: np.ndarray, days: np.ndarray, low: float, high: float) -> np.ndarray:
    """Return the float32 (day, cell) values of seasonal curves on days since 1970, held between two limits.

    `parts` are the float32 (5, cell) weights of `harmonics`.
    """
    return _curves(parts, _DAILY_HARMONICS[day_index(days)], np.float32(low), np.float32(high))


@kernel
def _curves(parts: np.ndarray, daily_harmonics: np.ndarray, low: np.float32, high: np.float32) -> np.ndarray:
    """Weight the (day, 5) harmonics by the (5, cell) parts, and hold the (day, cell) sums between two limits."""
    cell_count = parts.shape[1]
    curves = np.empty((len(daily_harmonics), cell_count), np.float32)
    for start in range(0, cell_count, _STRIP_CELLS):
        strip = slice(start, start + _STRIP_CELLS)
        mean = parts[0, strip]
        yearly_cos, yearly_sin = parts[1, strip], parts[2, strip]
        half_yearly_cos, half_yearly_sin = parts[3, strip], parts[4, strip]
        for day in range(len(daily_harmonics)):
            _, cos_t, sin_t, cos_2t, sin_2t = daily_harmonics[day]
            values = curves[day, strip]
            for cell in range(values.size):
                value = (
                    mean[cell]
                    + cos_t * yearly_cos[cell]
                    + sin_t * yearly_sin[cell]
                    + cos_2t * half_yearly_cos[cell]
                    + sin_2t * half_yearly_sin[cell]
                )
                values[cell] = min(max(value, low), high)
    return curves


def clearness_distribution(mean: ArrayLike) -> np.ndarray:
    """Return the cumulative probabilities of the ten classes of clearness, 0.05, 0.15 … 0.95, in the binomial law.

    Parameters
    ----------
    mean : array_like
        Mean clearness, 0.05 to 0.95. A value beyond that range is held to it.

    Returns
    -------
    numpy.ndarray, shape (..., 10)
        The probability, 0 to 1, that the clearness is in each class or a lower one. The leading axes are those of
        `mean`.

    References
    ----------
    Exell, A program in BASIC for calculating solar radiation in tropical climates on small computers, listing 8.

    Exell (1984), A simple statistical model of daily global solar radiation in Thailand,
    J. Sci. Soc. Thailand 10, 53–56, equation 3.
    """
    held_mean = np.clip(np.asarray(mean, float), CLASSES[0], CLASSES[-1])
    success_chance = (held_mean[..., None] - CLASSES[0]) / CLASS_SPAN
    failure_chance = np.maximum(1 - success_chance, 0)
    successes = np.arange(TRIALS + 1)
    ways = np.array([math.comb(TRIALS, count) for count in successes])
    probabilities = ways * success_chance**successes * failure_chance ** (TRIALS - successes)
    return np.minimum(np.cumsum(probabilities, axis=-1), 1)


def pick_clearness(mean: ArrayLike, uniform: ArrayLike) -> np.ndarray:
    """Return the clearness that a uniform random number selects from the binomial law.

    Parameters
    ----------
    mean : array_like
        Mean clearness, 0.05 to 0.95. A value beyond that range is held to it.
    uniform : array_like
        Random numbers, spread evenly from 0 to 1.

    Returns
    -------
    numpy.ndarray
        Clearness, one of 0.05, 0.15 … 0.95, with the broadcast shape of the arguments.

    References
    ----------
    Exell, A program in BASIC for calculating solar radiation in tropical climates on small computers, listing 9.
    """
    thresholds = clearness_distribution(mean)[..., :TRIALS]
    successes = (np.asarray(uniform)[..., None] > thresholds).sum(axis=-1)
    return CLASSES[successes]


def fit_harmonics(lat: ArrayLike, monthly_mj: ArrayLike) -> np.ndarray:
    """Return the coefficients of `expected_clearness` that fit twelve monthly means of daily radiation.

    Parameters
    ----------
    lat : array_like
        Latitude in degrees north, -25 to 25.
    monthly_mj : array_like, shape (..., 12)
        Mean global radiation in MJ/m²/day, from January to December. No month may be missing.

    Returns
    -------
    numpy.ndarray, shape (..., 5)
        C0 to C4. The mean C0 and the amplitudes C1 and C3 are in units of clearness. The phases C2 and C4 are in
        degrees, 0 to 360. The leading axes are those of `monthly_mj`, broadcast with `lat`.

    Raises
    ------
    InputError
        If a latitude is more than 25 degrees from the equator.

    References
    ----------
    Exell, A program in BASIC for calculating solar radiation in tropical climates on small computers, listing 17.
    """
    clearness = np.asarray(monthly_mj, float) / daily_clear_sky(np.asarray(lat)[..., None], MID_MONTH_DAYS)
    return from_parts(analyse_months(clearness))


def analyse_months(values: np.ndarray) -> np.ndarray:
    """Return the (…, 5) weights of `harmonics` that fit (…, 12) monthly values best, by harmonic analysis."""
    return values @ harmonics(MID_MONTH_ANGLES) / _MONTHLY_SQUARES
