"""Where the sun is: listings 2 to 5 of Exell's BASIC program.

The program is R. H. B. Exell, "A program in BASIC for calculating solar radiation in tropical climates on small
computers". Angles are in degrees unless a function says otherwise.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from siamsun.core.compiled import formula

# The meridian of Thai time, UTC+7, in degrees east.
STANDARD_LONGITUDE = 105.0
# How fast the hour angle grows.
DEGREES_PER_HOUR = 15
_MINUTES_PER_DEGREE = 4
_CLOCK_NOON_MINUTE = 720
# The days of the year of the March equinox, and of the mean distance from the sun in April.
_EQUINOX_DAY = 80
MEAN_DISTANCE_DAY = 94


def cosd(degrees: ArrayLike) -> np.ndarray:
    """Return the cosine of an angle in degrees."""
    return np.cos(np.radians(degrees))


def sind(degrees: ArrayLike) -> np.ndarray:
    """Return the sine of an angle in degrees."""
    return np.sin(np.radians(degrees))


def season_angle(day: ArrayLike) -> np.ndarray:
    """Return Exell's t on a day of the year: the time since the March equinox, with a whole year as 360 degrees."""
    return (np.asarray(day, float) - _EQUINOX_DAY) * 360 / 365


def declination(day: ArrayLike) -> np.ndarray:
    """Return the sun's declination on a day of the year.

    Parameters
    ----------
    day : array_like
        Day of the year, 1 to 365.

    Returns
    -------
    numpy.ndarray
        Declination in degrees, positive to the north, with the shape of `day`.

    References
    ----------
    Exell, A program in BASIC for calculating solar radiation in tropical climates on small computers, listing 2.
    """
    t = season_angle(day)
    return 0.386 + 23.273 * cosd(t - 92) + 0.4 * cosd(2 * t - 19.2)


def equation_of_time(day: ArrayLike) -> np.ndarray:
    """Return apparent solar time minus mean solar time on a day of the year.

    Parameters
    ----------
    day : array_like
        Day of the year, 1 to 365.

    Returns
    -------
    numpy.ndarray
        The difference in minutes, with the shape of `day`. It is positive when the sun is ahead of the clock.

    References
    ----------
    Exell, A program in BASIC for calculating solar radiation in tropical climates on small computers, listing 3.
    """
    t = season_angle(day)
    return 0.013 + 7.342 * cosd(t - 194.9) + 9.939 * cosd(2 * t - 93.1)


def distance_factor(day: ArrayLike) -> np.ndarray:
    """Return Exell's F: the sun's radiation on a day of the year, over that at the mean distance from the sun."""
    return 1 - 0.0335 * sind((np.asarray(day, float) - MEAN_DISTANCE_DAY) * 360 / 365)


def hour_angle(day: ArrayLike, hour: ArrayLike, lon: ArrayLike, standard_lon: float = STANDARD_LONGITUDE) -> np.ndarray:
    """Return the sun's hour angle at a time of the clock.

    Parameters
    ----------
    day : array_like
        Day of the year, 1 to 365.
    hour : array_like
        Clock time in hours after midnight, 0 to 24. Half past one in the afternoon is 13.5.
    lon : array_like
        Longitude in degrees east, -180 to 180.
    standard_lon : float, default 105.0
        Meridian of the clock's time zone in degrees east, -180 to 180. The default is that of Thai time, UTC+7.

    Returns
    -------
    numpy.ndarray
        Degrees past solar noon, with the broadcast shape of the arguments. The angle is negative in the morning, and
        is not wrapped into -180 to 180.

    References
    ----------
    Exell, A program in BASIC for calculating solar radiation in tropical climates on small computers, listing 3.
    """
    by_clock = DEGREES_PER_HOUR * (np.asarray(hour, float) - 12)
    by_mean_sun = by_clock + np.asarray(lon, float) - standard_lon
    return by_mean_sun + equation_of_time(day) / _MINUTES_PER_DEGREE


def sun_position(lat: ArrayLike, declination: ArrayLike, hour_angle: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """Return the sun's zenith angle and azimuth, without refraction.

    Parameters
    ----------
    lat : array_like
        Latitude in degrees north, -90 to 90.
    declination : array_like
        The sun's declination in degrees, about -23.5 to 23.5.
    hour_angle : array_like
        Degrees past solar noon, -180 to 180. An angle beyond that range wraps around.

    Returns
    -------
    zenith : numpy.ndarray
        Degrees from the vertical, 0 to 180, with the broadcast shape of the arguments. Past 90 the sun is down.
    azimuth : numpy.ndarray
        Degrees clockwise from north, 0 to 360, as in pvlib, with the same shape. Take 180 off for the listing's
        azimuth, which starts at south.

    References
    ----------
    Exell, A program in BASIC for calculating solar radiation in tropical climates on small computers, listing 4.
    """
    east, north, up = direction(np.radians(lat), np.radians(declination), np.radians(hour_angle))
    zenith = np.degrees(np.arccos(np.clip(up, -1, 1)))
    azimuth_from_south = np.degrees(np.arctan2(-east, -north))
    return zenith, (azimuth_from_south + 180) % 360


@formula
def direction(lat: Any, declination: Any, hour_angle: Any) -> tuple[Any, Any, Any]:
    """Return the east, north and upward parts of the unit vector to the sun, from angles in radians (listing 4)."""
    toward_noon = np.cos(declination) * np.cos(hour_angle)
    east = -np.cos(declination) * np.sin(hour_angle)
    north = np.cos(lat) * np.sin(declination) - np.sin(lat) * toward_noon
    up = np.sin(lat) * np.sin(declination) + np.cos(lat) * toward_noon
    return east, north, up


def cos_incidence(zenith: ArrayLike, azimuth: ArrayLike, tilt: ArrayLike, plane_azimuth: ArrayLike) -> np.ndarray:
    """Return the cosine of the angle of incidence, which lies between the beam and a plane's normal.

    Parameters
    ----------
    zenith : array_like
        The sun's zenith angle in degrees, 0 to 180.
    azimuth : array_like
        The sun's azimuth in degrees clockwise from north, 0 to 360.
    tilt : array_like
        The plane's tilt from the horizontal in degrees, 0 to 180.
    plane_azimuth : array_like
        The way that the plane faces in degrees clockwise from north, 0 to 360.

    Returns
    -------
    numpy.ndarray
        The cosine, -1 to 1, with the broadcast shape of the arguments. It is negative when the sun is behind the plane.

    References
    ----------
    Exell, A program in BASIC for calculating solar radiation in tropical climates on small computers, listing 5.
    """
    relative_azimuth = np.subtract(azimuth, plane_azimuth)
    return cosd(zenith) * cosd(tilt) + sind(zenith) * sind(tilt) * cosd(relative_azimuth)


def sunset_angle(lat: ArrayLike, declination: ArrayLike) -> np.ndarray:
    """Return the hour angle of sunset in degrees, from the latitude and the declination in degrees."""
    cosine = -np.tan(np.radians(lat)) * np.tan(np.radians(declination))
    return np.degrees(np.arccos(np.clip(cosine, -1, 1)))


def noon_minute(day: ArrayLike, lon: ArrayLike) -> np.ndarray:
    """Return the minutes from Thai midnight to solar noon, on a day of the year at a longitude in degrees."""
    return _CLOCK_NOON_MINUTE - _MINUTES_PER_DEGREE * hour_angle(day, 12, lon)


def half_daylight_minutes(lat: ArrayLike, day: ArrayLike) -> np.ndarray:
    """Return the minutes from solar noon to sunset, at a latitude in degrees on a day of the year."""
    return _MINUTES_PER_DEGREE * sunset_angle(lat, declination(day))
