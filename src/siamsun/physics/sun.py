"""Where the sun is: listings 2 to 5 of Exell's BASIC program."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from siamsun.core.compiled import formula

STANDARD_LONGITUDE = 105.0


def cosd(degrees: ArrayLike) -> np.ndarray:
    return np.cos(np.radians(degrees))


def sind(degrees: ArrayLike) -> np.ndarray:
    return np.sin(np.radians(degrees))


def season_angle(day: ArrayLike) -> np.ndarray:
    """Exell's t: degrees of the year since the March equinox."""
    return (np.asarray(day, float) - 80) * 360 / 365


def declination(day: ArrayLike) -> np.ndarray:
    """Solar declination in degrees on a day of the year, 1 to 365 (listing 2)."""
    t = season_angle(day)
    return 0.386 + 23.273 * cosd(t - 92) + 0.4 * cosd(2 * t - 19.2)


def equation_of_time(day: ArrayLike) -> np.ndarray:
    """Apparent minus mean solar time, in minutes, on a day of the year (listing 3)."""
    t = season_angle(day)
    return 0.013 + 7.342 * cosd(t - 194.9) + 9.939 * cosd(2 * t - 93.1)


def distance_factor(day: ArrayLike) -> np.ndarray:
    """Exell's F: how the distance to the sun scales its radiation."""
    return 1 - 0.0335 * sind((np.asarray(day, float) - 94) * 360 / 365)


def hour_angle(day: ArrayLike, hour: ArrayLike, lon: ArrayLike, standard_lon: float = STANDARD_LONGITUDE) -> np.ndarray:
    """Degrees past solar noon at a clock hour of the zone whose meridian is `standard_lon` (listing 3)."""
    return 15 * (np.asarray(hour, float) - 12) + np.asarray(lon, float) - standard_lon + equation_of_time(day) / 4


def sun_position(lat: ArrayLike, declination: ArrayLike, hour_angle: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """Zenith angle and azimuth in degrees (listing 4).

    The azimuth runs clockwise from north, as in pvlib. Take 180 off for the listing's, which starts at south.
    """
    east, north, up = direction(np.radians(lat), np.radians(declination), np.radians(hour_angle))
    return np.degrees(np.arccos(np.clip(up, -1, 1))), (np.degrees(np.arctan2(-east, -north)) + 180) % 360


@formula
def direction(lat: Any, declination: Any, hour_angle: Any) -> tuple:
    """The east, north and upward parts of the way to the sun, from angles in radians (listing 4)."""
    toward_noon = np.cos(declination) * np.cos(hour_angle)
    return (
        -np.cos(declination) * np.sin(hour_angle),
        np.cos(lat) * np.sin(declination) - np.sin(lat) * toward_noon,
        np.sin(lat) * np.sin(declination) + np.cos(lat) * toward_noon,
    )


def cos_incidence(zenith: ArrayLike, azimuth: ArrayLike, tilt: ArrayLike, plane_azimuth: ArrayLike) -> np.ndarray:
    """Cosine of the angle between the beam and a plane's normal; negative behind the plane (listing 5)."""
    return cosd(zenith) * cosd(tilt) + sind(zenith) * sind(tilt) * cosd(np.subtract(azimuth, plane_azimuth))


def sunset_angle(lat: ArrayLike, declination: ArrayLike) -> np.ndarray:
    """The hour angle of sunset, in degrees."""
    return np.degrees(np.arccos(np.clip(-np.tan(np.radians(lat)) * np.tan(np.radians(declination)), -1, 1)))
