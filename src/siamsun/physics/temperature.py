"""The temperature model: H/H0 from the monthly mean of the daily temperature range, ΔT = Tmax − Tmin.

H is the global radiation at the ground, and H0 that above the atmosphere.
"""

import numpy as np

# A straight line fitted on the coast would pass 1 at inland ranges. No Thai month lies outside these ratios.
RATIO_LIMITS = (0.1, 0.8)


def saturating(
    daily_range: np.ndarray, a: np.ndarray | float, b: np.ndarray | float, c: np.ndarray | float
) -> np.ndarray:
    """Return H/H0 = A (1 − exp(−B ΔT^C)), where `daily_range` is the temperature range ΔT in °C."""
    return a * (1 - np.exp(-b * daily_range**c))


def station_ratios(daily_range: np.ndarray, abc: np.ndarray, line: np.ndarray) -> np.ndarray:
    """Return each station's H/H0 at temperature ranges in °C, as (station, range), held within `RATIO_LIMITS`.

    `abc` is the (station, 3) A, B and C of `saturating`. A station at which they are NaN follows a straight line
    instead, whose slope and intercept are in the (station, 2) `line`.
    """
    a, b, c = np.hsplit(abc, 3)
    slope, intercept = np.hsplit(line, 2)
    curved = saturating(daily_range, a, b, c)
    straight = slope * daily_range + intercept
    return np.clip(np.where(np.isnan(curved), straight, curved), *RATIO_LIMITS)
