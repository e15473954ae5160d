"""The air near the ground: its daily cycle, its change with height, and its humidity and pressure."""

from functools import reduce

import numpy as np

# The cooling in K for each metre of height, of the air and of its dew point. Both are assumed, since no station is
# above 454 m.
LAPSE = 0.006
DEW_LAPSE = 0.0045
# The range of a day's hourly means, as a share of the range between its extremes.
HOURLY_RANGE = 0.85
# A day that is a tenth clearer than usual has a range that is this share of a tenth wider.
_WIDENING = 0.6
# It widens about this point of the cycle, near that of midnight, so a clear day is warmer and its dawn a little cooler.
_PIVOT = -0.3
# A day counts as at most this many times as clear as usual.
_MOST_CLEARNESS_RATIO = 2

# The daily cycle, in hours of solar time.
_SUNRISE = 6
_PEAK = 14
_DAY_LENGTH = 12
_NIGHT_DECAY_HOURS = 5.5
_SOLAR_HOURS = np.arange(0, 24, 0.05)


def _tabulate_cycle() -> np.ndarray:
    """Return the daily cycle at `_SOLAR_HOURS`, with a range of 1 and a mean of 0.

    It has the form of Parton and Logan (1981): a sine from sunrise through its peak until sunset, and then an
    exponential decay.
    """
    since_sunrise = (_SOLAR_HOURS - _SUNRISE) % 24
    since_sunset = np.maximum(since_sunrise - _DAY_LENGTH, 0)
    half_period = 2 * (_PEAK - _SUNRISE)
    sine = np.sin(np.pi * np.minimum(since_sunrise, _DAY_LENGTH) / half_period)
    decay = np.exp(-since_sunset / _NIGHT_DECAY_HOURS)
    # The decay is stretched to reach zero at sunrise, where the sine starts again.
    cycle = sine * (decay - decay.min()) / (1 - decay.min())
    return cycle - cycle.mean()


_CYCLE = _tabulate_cycle()


def cycle_at(solar_hours: np.ndarray) -> np.ndarray:
    """Return the air's departure from the day's mean at these hours of solar time, for a daily range of 1."""
    return np.interp(solar_hours, _SOLAR_HOURS, _CYCLE, period=24).astype(np.float32)


def daily_cycle(solar_hours: np.ndarray) -> np.ndarray:
    """Return the means of `cycle_at` over the 24 hours of a day, shifted so that they add up to zero.

    `solar_hours` is (24, place), and holds the middle of each hour.
    """
    early = cycle_at(solar_hours - 1 / 3)
    middle = cycle_at(solar_hours)
    late = cycle_at(solar_hours + 1 / 3)
    hourly_means = (early + middle + late) / np.float32(3)
    # They are added hour by hour, so that the mean does not depend on how many places there are.
    daily_mean = reduce(np.add, hourly_means) / np.float32(24)
    return hourly_means - daily_mean


def with_cloud(
    normal_mean: np.ndarray, normal_range: np.ndarray, clearness_ratio: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the mean temperature in °C and the range in K of days that are this many times as clear as usual."""
    widening = normal_range * np.float32(_WIDENING) * (clearness_ratio.clip(0, _MOST_CLEARNESS_RATIO) - 1)
    return normal_mean - widening * np.float32(_PIVOT), normal_range + widening


def relative_humidity(air: np.ndarray, dew: np.ndarray) -> np.ndarray:
    """Return the relative humidity in percent, from the air's temperature and its dew point in °C.

    This is the Magnus formula (FAO-56, equation 11).
    """
    return 100 * np.exp(17.27 * (dew / (dew + 237.3) - air / (air + 237.3)))


def pressure(metres: float) -> float:
    """Return the air's pressure in Pa at this height above the sea (FAO-56, equation 7)."""
    return 101_300 * (1 - 0.0065 * metres / 293) ** 5.26
