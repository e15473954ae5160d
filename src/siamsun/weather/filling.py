"""Filling the gaps of one place's record, by simple kriging in time.

What is kriged is the miss: the measured clearness, less that of the weather as it would be without the record. Added
to expected weather, the kriged miss gives the best guess. Added to a member, it gives random weather that agrees with
the record, as in `GivenWeather`.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from siamsun.weather.parameters import Weather

# A day is filled from this many days on either side.
DAYS_AROUND = 15
# The variance of the lasting difference between a site and the map, over that of its days.
_LEVEL_VARIANCE = 0.05
# The variance of the error of a whole day's clearness, over that of the days. A day that was measured in part has more.
_DAY_NOISE = 0.04
# The share of the variance of hourly clearness that all the hours of a day have in common.
_DAY_SHARE = 0.3
# The variance of the error of a whole hour's clearness under a high sun, over that of the hours.
_HOUR_NOISE = 0.02
# Under a low sun, clearness says little of the clouds. An hour in which the measured minutes have this much clear-sky
# light, in MJ/m²/day, has as much error as weather. It is about 100 W/m².
_DOUBTFUL_LIGHT = 8.6


class Kriged(NamedTuple):
    """A kriged miss of clearness, with the share of its variance that is left unknown."""

    miss: np.ndarray
    unknown_share: np.ndarray


def miss_of_days(miss: np.ndarray, measured_share: np.ndarray, weather: Weather) -> np.ndarray:
    """Return each day's miss as the days around it tell it, for all but the first and the last `DAYS_AROUND` days.

    Both arguments are (day,), for consecutive days. `measured_share` is the part of each day's light that was measured.
    """
    lags = np.arange(-DAYS_AROUND, DAYS_AROUND + 1)
    covariance = _LEVEL_VARIANCE + weather.day_correlation ** np.abs(lags[:, None] - lags)
    with np.errstate(divide="ignore"):
        noise = _DAY_NOISE + (1 - measured_share) / measured_share
    noise_around = np.where(lags == 0, np.inf, sliding_window_view(noise, lags.size))
    weights = _weights(covariance, noise_around, covariance[:, lags == 0])[..., 0]
    return (weights * sliding_window_view(miss, lags.size)).sum(axis=1)


def miss_of_hours(miss: np.ndarray, measured_share: np.ndarray, clear: np.ndarray, weather: Weather) -> Kriged:
    """Return the miss in the unmeasured minutes of each hour, as the measured hours of its day tell it.

    All arrays are (day, hour). `measured_share` is the part of each hour's light that was measured, and `clear` is its
    clear-sky flux in MJ/m²/day.
    """
    hours = np.arange(miss.shape[1])
    covariance = _DAY_SHARE + (1 - _DAY_SHARE) * weather.hour_correlation ** np.abs(hours[:, None] - hours)
    with np.errstate(divide="ignore"):
        noise = _HOUR_NOISE / measured_share + (_DOUBTFUL_LIGHT / (clear * measured_share)) ** 2
    weights = _weights(covariance, noise, covariance)
    explained = (weights * covariance).sum(axis=1)
    return Kriged((weights * miss[:, :, None]).sum(axis=1), np.maximum(1 - explained, 0))


def _weights(covariance: np.ndarray, noise: np.ndarray, to_targets: np.ndarray) -> np.ndarray:
    """Return the (case, time, target) weights of simple kriging.

    `covariance` is (time, time), and `to_targets` is (time, target). `noise` is the (case, time) variance of each
    value's error, which is infinite for a gap.
    """
    is_known = np.isfinite(noise)
    systems = covariance * (is_known[:, :, None] & is_known[:, None, :])
    systems += np.where(is_known, noise, 1)[:, :, None] * np.eye(len(covariance))
    return np.linalg.solve(systems, to_targets * is_known[:, :, None])
