"""The air near the ground: its daily cycle, its change with height, and its humidity and pressure."""

from functools import reduce

import numpy as np

# K for each metre of height, for the air and for its dew point. They are assumed, since no station is above 454 m.
LAPSE, DEW_LAPSE = 0.006, 0.0045
# The range of hourly means, over that of a day's extremes.
HOURLY_RANGE = 0.85
# A day that is a tenth clearer than usual has a range that is this share of a tenth wider.
_WIDENING = 0.6
# It widens about this point of the cycle, near that of midnight, so a clear day is warmer and its dawn a little cooler.
_PIVOT = -0.3
_SOLAR_HOURS = np.arange(0, 24, 0.05)


def _cycle() -> np.ndarray:
    """The form of Parton and Logan (1981): a sine from sunrise at 06:00 through its peak at 14:00 until sunset, and
    then an exponential decay. It has a range of 1 and a mean of 0."""
    since_dawn = (_SOLAR_HOURS - 6) % 24
    by_day, fading = np.sin(np.pi * np.minimum(since_dawn, 12) / 16), np.exp(-np.maximum(since_dawn - 12, 0) / 5.5)
    shape = by_day * (fading - fading.min()) / (1 - fading.min())
    return shape - shape.mean()


_CYCLE = _cycle()


def daily_cycle(solar_hours: np.ndarray) -> np.ndarray:
    """The means of the cycle over the 24 hours that have these middles, along the first axis."""
    cycle = (cycle_at(solar_hours - 1 / 3) + cycle_at(solar_hours) + cycle_at(solar_hours + 1 / 3)) / np.float32(3)
    # Added hour by hour, so that the mean does not depend on how many places there are.
    return cycle - reduce(np.add, cycle) / np.float32(24)


def cycle_at(solar_hours: np.ndarray) -> np.ndarray:
    return np.interp(solar_hours, _SOLAR_HOURS, _CYCLE, period=24).astype(np.float32)


def with_cloud(mean: np.ndarray, swing: np.ndarray, clearer: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A day's mean and range from the normal ones, where its clearness is this many times the usual."""
    wider = swing * np.float32(_WIDENING) * (clearer.clip(0, 2) - 1)
    return mean - wider * np.float32(_PIVOT), swing + wider


def relative_humidity(air: np.ndarray, dew: np.ndarray) -> np.ndarray:
    """Percent, by the Magnus formula (FAO-56, equation 11)."""
    return 100 * np.exp(17.27 * (dew / (dew + 237.3) - air / (air + 237.3)))


def pressure(metres: float) -> float:
    """Pa (FAO-56, equation 7)."""
    return 101_300 * (1 - 0.0065 * metres / 293) ** 5.26
