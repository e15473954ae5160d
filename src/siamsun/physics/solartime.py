"""Sharing hourly totals between clock time and solar time (Exell and Huq 1978)."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from siamsun.core.compiled import formula
from siamsun.errors import InputError
from siamsun.physics.sun import DEGREES_PER_HOUR, STANDARD_LONGITUDE, declination, hour_angle, sunset_angle


@formula
def clear_weight(start: Any, end: Any, sunset: Any) -> Any:
    """Return a number that is proportional to the clear-sky radiation between two times.

    Both times and the sunset are in hours from solar noon. The clear day is taken for half a wave of a cosine.
    """
    sunlit_start = np.minimum(np.maximum(start, -sunset), sunset)
    sunlit_end = np.minimum(np.maximum(end, -sunset), sunset)
    return np.sin(np.pi / 2 * sunlit_end / sunset) - np.sin(np.pi / 2 * sunlit_start / sunset)


@formula
def from_nearest_noon(hours: Any) -> Any:
    """Wrap a time in hours from some solar noon into the range from −12 to 12."""
    return (hours + 12) % 24 - 12


def sunset_hour(lat: ArrayLike, day: ArrayLike) -> np.ndarray:
    """Return the hours from solar noon to sunset, at a latitude in degrees on a day of the year."""
    return sunset_angle(lat, declination(day)) / DEGREES_PER_HOUR


def zone_to_solar(
    totals: ArrayLike, lat: ArrayLike, lon: ArrayLike, day: ArrayLike, standard_lon: float = STANDARD_LONGITUDE
) -> np.ndarray:
    """Turn a day's 24 hourly totals in clock time into totals in apparent solar time.

    Each clock hour is shared between the two solar hours that it overlaps, by the overlap times that solar hour's
    clear-sky radiation. The day's total is kept.

    Parameters
    ----------
    totals : array_like, shape (..., 24)
        Radiation in each clock hour, from 00–01 to 23–24, in any unit.
    lat : array_like
        Latitude in degrees north, between the polar circles.
    lon : array_like
        Longitude in degrees east, -180 to 180.
    day : array_like
        Day of the year, 1 to 365.
    standard_lon : float, default 105.0
        Meridian of the clock's time zone in degrees east, -180 to 180. The default is that of Thai time, UTC+7.

    Returns
    -------
    numpy.ndarray, shape (..., 24)
        Radiation in each solar hour, from 00–01 to 23–24, in the unit of `totals`. The leading axes are those of
        `totals`, broadcast with `lat`, `lon` and `day`.

    Raises
    ------
    InputError
        If the last axis of `totals` does not have 24 hours.

    References
    ----------
    Exell and Huq (1978), The statistical distribution of hourly solar radiation amounts in Thailand,
    J. Sci. Soc. Thailand 4, 16–26, figure 3.
    """
    totals = np.asarray(totals, float)
    if totals.shape[-1:] != (24,):
        raise InputError(f"The totals have shape {totals.shape}: give the day's 24 hours on the last axis.")
    lat = np.asarray(lat, float)[..., None]
    lon = np.asarray(lon, float)[..., None]
    day = np.asarray(day, float)[..., None]
    hours = np.arange(24)

    # When each clock hour starts, and when it crosses into the next solar hour, in hours from solar noon.
    start = from_nearest_noon(hour_angle(day, hours, lon, standard_lon) / DEGREES_PER_HOUR)
    boundary = np.floor(start) + 1
    earlier_share = _earlier_share(start, boundary, sunset_hour(lat, day))
    earlier_parts = totals * earlier_share
    later_parts = totals * (1 - earlier_share)

    # Clock hour 0 starts in solar hour `shift`, and each later one a solar hour on. So a solar hour takes the earlier
    # part of the clock hour that starts in it, and the later part of the clock hour before that.
    shift = (boundary[..., :1] + 11).astype(int)
    starting_hour = np.broadcast_to((hours - shift) % 24, earlier_parts.shape)
    ending_hour = (starting_hour - 1) % 24
    return np.take_along_axis(earlier_parts, starting_hour, -1) + np.take_along_axis(later_parts, ending_hour, -1)


def _earlier_share(start: np.ndarray, boundary: np.ndarray, sunset: np.ndarray) -> np.ndarray:
    """Return the share of a clock hour's total that goes to the earlier of the two solar hours that it overlaps.

    The solar hours meet at `boundary`. All times are in hours from solar noon. At night the overlap alone decides.
    """
    overlap = boundary - start
    earlier = overlap * clear_weight(boundary - 1, boundary, sunset)
    later = (1 - overlap) * clear_weight(boundary, boundary + 1, sunset)
    both = earlier + later
    has_sun = both > 0
    return np.where(has_sun, earlier / np.where(has_sun, both, 1), overlap)
