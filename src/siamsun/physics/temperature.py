"""H/H0 from the monthly mean of the daily temperature range."""

import numpy as np

# A straight line fitted on the coast would pass 1 at inland ranges. No Thai month lies outside these ratios.
RATIO_LIMITS = (0.1, 0.8)


def saturating(spread: np.ndarray, a: np.ndarray | float, b: np.ndarray | float, c: np.ndarray | float) -> np.ndarray:
    return a * (1 - np.exp(-b * spread**c))


def station_ratios(spread: np.ndarray, abc: np.ndarray, line: np.ndarray) -> np.ndarray:
    """(station, spread) ratios from (A, B, C), or from (slope, intercept) at stations without them."""
    curved = saturating(spread, abc[:, :1], abc[:, 1:2], abc[:, 2:])
    return np.clip(np.where(np.isnan(curved), line[:, :1] * spread + line[:, 1:], curved), *RATIO_LIMITS)
