"""The top of the atmosphere and the length of the day, as FAO-56 defines them.

Ångström coefficients the world over are fitted against these formulas, so they keep FAO's own declination.
It is up to 1.5° from Exell's, which is the more exact and drives everything hourly.
"""

import numpy as np
from numpy.typing import ArrayLike

from siamsun.physics.sun import cosd, sind, sunset_angle

SOLAR_CONSTANT_MJ = 118.108


def _declination(day: ArrayLike) -> np.ndarray:
    return np.degrees(0.409 * np.sin(2 * np.pi * np.asarray(day, float) / 365 - 1.39))


def normal_extraterrestrial(day: ArrayLike) -> np.ndarray:
    """The flux on a plane that faces the sun above the atmosphere, MJ/m²/day."""
    return SOLAR_CONSTANT_MJ * (1 + 0.033 * cosd(360 * np.asarray(day, float) / 365))


def extraterrestrial(lat: ArrayLike, day: ArrayLike) -> np.ndarray:
    """H0: daily radiation on the horizontal above the atmosphere, MJ/m² (FAO-56, equation 21)."""
    delta = _declination(day)
    sunset = sunset_angle(lat, delta)
    shape = cosd(lat) * cosd(delta) * sind(sunset) + np.radians(sunset) * sind(lat) * sind(delta)
    return normal_extraterrestrial(day) / np.pi * shape


def day_length(lat: ArrayLike, day: ArrayLike) -> np.ndarray:
    """S0: hours from sunrise to sunset (FAO-56, equation 34)."""
    return 2 * sunset_angle(lat, _declination(day)) / 15
