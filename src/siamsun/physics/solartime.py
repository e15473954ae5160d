"""Sharing hourly totals between clock time and solar time (Exell and Huq 1978)."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from siamsun.core.compiled import formula
from siamsun.errors import InputError
from siamsun.physics.sun import STANDARD_LONGITUDE, declination, hour_angle, sunset_angle


@formula
def clear_weight(start: Any, end: Any, sunset: Any) -> Any:
    """A number proportional to the clear-sky radiation between two times, all three in hours from solar noon."""
    start, end = np.minimum(np.maximum(start, -sunset), sunset), np.minimum(np.maximum(end, -sunset), sunset)
    return np.sin(np.pi / 2 * end / sunset) - np.sin(np.pi / 2 * start / sunset)


def zone_to_solar(
    totals: ArrayLike, lat: ArrayLike, lon: ArrayLike, day: ArrayLike, standard_lon: float = STANDARD_LONGITUDE
) -> np.ndarray:
    """A day's 24 hourly totals in clock time (last axis, 00–01 first) as totals in apparent solar time.

    Each clock hour is shared between the two solar hours that it overlaps, by the overlap times that solar
    hour's clear-sky radiation. The day's total is kept.
    """
    totals = np.asarray(totals, float)
    if totals.shape[-1:] != (24,):
        raise InputError(f"The totals have shape {totals.shape}: give the day's 24 hours on the last axis.")
    lat, lon, day = (np.asarray(value, float)[..., None] for value in (lat, lon, day))
    start = (hour_angle(day, np.arange(24), lon, standard_lon) / 15 + 12) % 24 - 12
    boundary, sunset = np.floor(start) + 1, sunset_angle(lat, declination(day)) / 15
    overlap = boundary - start
    early = overlap * clear_weight(boundary - 1, boundary, sunset)
    both = early + (1 - overlap) * clear_weight(boundary, boundary + 1, sunset)
    share = np.where(both > 0, early / np.where(both > 0, both, 1), overlap)
    first, second = totals * share, totals * (1 - share)
    # Clock hour 0 begins in solar hour `shift`, and each later one a solar hour on.
    shift = (boundary[..., :1] + 11).astype(int)
    source = np.broadcast_to((np.arange(24) - shift) % 24, first.shape)
    return np.take_along_axis(first, source, -1) + np.take_along_axis(second, (source - 1) % 24, -1)
