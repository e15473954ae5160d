"""The top of the atmosphere and the length of the day, as FAO-56 defines them.

Ångström coefficients the world over are fitted against these formulas, so they keep FAO's own declination.
It is up to 1.5° from Exell's, which is the more exact and drives everything hourly.
"""

import numpy as np
from numpy.typing import ArrayLike

from siamsun.physics.sun import DEGREES_PER_HOUR, cosd, sind, sunset_angle

# The solar constant in MJ/m²/day, which is 1,367 W/m².
SOLAR_CONSTANT_MJ = 118.108


def _declination(day: ArrayLike) -> np.ndarray:
    """Return the sun's declination in degrees on a day of the year (FAO-56, equation 24)."""
    return np.degrees(0.409 * np.sin(2 * np.pi * np.asarray(day, float) / 365 - 1.39))


def normal_extraterrestrial(day: ArrayLike) -> np.ndarray:
    """Return the flux in MJ/m²/day on a plane that faces the sun above the atmosphere, on a day of the year."""
    return SOLAR_CONSTANT_MJ * (1 + 0.033 * cosd(360 * np.asarray(day, float) / 365))


def extraterrestrial(lat: ArrayLike, day: ArrayLike) -> np.ndarray:
    """Return H0, the day's radiation on a horizontal plane above the atmosphere.

    Parameters
    ----------
    lat : array_like
        Latitude in degrees north, -90 to 90.
    day : array_like
        Day of the year, 1 to 365.

    Returns
    -------
    numpy.ndarray
        The day's total in MJ/m², with the broadcast shape of the arguments.

    References
    ----------
    Allen, Pereira, Raes and Smith (1998), Crop evapotranspiration, FAO Irrigation and Drainage Paper 56, equation 21.
    """
    declination = _declination(day)
    sunset = sunset_angle(lat, declination)
    # The integral of cos(zenith) over the hour angle in radians, from noon to sunset.
    half_day = cosd(lat) * cosd(declination) * sind(sunset) + np.radians(sunset) * sind(lat) * sind(declination)
    return normal_extraterrestrial(day) / np.pi * half_day


def day_length(lat: ArrayLike, day: ArrayLike) -> np.ndarray:
    """Return S0, the time from sunrise to sunset, which is the most sunshine that a day can have.

    Parameters
    ----------
    lat : array_like
        Latitude in degrees north, -90 to 90.
    day : array_like
        Day of the year, 1 to 365.

    Returns
    -------
    numpy.ndarray
        Hours, 0 to 24, with the broadcast shape of the arguments.

    References
    ----------
    Allen, Pereira, Raes and Smith (1998), Crop evapotranspiration, FAO Irrigation and Drainage Paper 56, equation 34.
    """
    return 2 * sunset_angle(lat, _declination(day)) / DEGREES_PER_HOUR
