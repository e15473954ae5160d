"""Whether the cells of a patch see the sun, in one step of a month's mean day.

Beside a ridge, the mean day stands well for its month. But the shadow of a tower crosses a cell on some days only, and
within minutes, so twelve days would leave twelve streaks. Where the sun passes something that narrow, each step is cut
into moments, which are taken from different days of the month.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from siamsun.core.compiled import kernel
from siamsun.core.period import default_year
from siamsun.physics import shade, sun
from siamsun.physics.sky import SOLAR_MIDDLES, SOLAR_STEP_HOURS

f32 = np.float32
_MOMENTS = 8
# Steps of this share of a month, taken round and round, spread over it most evenly.
_GOLDEN_SHARE = (5**0.5 - 1) / 2
# In no moment of a step does the sun lie more than these radians from where the mean day has it.
_SPREAD = 0.15


class Moments(NamedTuple):
    """The moments into which the steps of the mean days are cut. Angles are in radians."""

    declinations: np.ndarray
    """The (month, step, moment) declination of the sun."""
    hour_angles: np.ndarray
    """The (step, edge) hour angles at which the moments begin and end."""


@cache
def moments() -> Moments:
    """Return the moments of all steps."""
    lengths = default_year("month").lengths
    first_days = lengths.cumsum() - lengths + 1
    share_of_month = np.arange(SOLAR_MIDDLES.size * _MOMENTS).reshape(-1, _MOMENTS) * _GOLDEN_SHARE % 1
    days = first_days[:, None, None] + (share_of_month * lengths[:, None, None]).astype(int)
    solar_hours = SOLAR_MIDDLES[:, None] + np.linspace(-0.5, 0.5, _MOMENTS + 1) * SOLAR_STEP_HOURS
    return Moments(np.radians(sun.declination(days)), np.radians(sun.DEGREES_PER_HOUR * (solar_hours - 12)))


@kernel
def fill_clearances(clearances: np.ndarray, skyline: np.ndarray, azimuths: np.ndarray, direction: np.ndarray) -> None:
    """Fill in the sun's `shade.clearance` at the cells of one patch, from the two rays on either side of it.

    `skyline` is (ray, cell), and `azimuths` is (ray,). `direction` holds the sun's east, north and upward parts.
    """
    east, north, up = direction[0], direction[1], direction[2]
    rays = len(skyline)
    first_azimuth = azimuths[0]
    sun_azimuth = first_azimuth + (np.arctan2(east, north) - first_azimuth) % (2 * np.pi)
    before = np.searchsorted(azimuths, sun_azimuth, side="right") - 1
    azimuth_after = azimuths[before + 1] if before + 1 < rays else first_azimuth + 2 * np.pi
    fraction = f32((sun_azimuth - azimuths[before]) / (azimuth_after - azimuths[before]))
    tangent_before = skyline[before]
    tangent_after = skyline[(before + 1) % rays]
    across = np.hypot(east, north)
    for cell in range(clearances.size):
        tangent = tangent_before[cell] + fraction * (tangent_after[cell] - tangent_before[cell])
        clearances[cell] = shade.clearance(up, across, tangent)


@kernel
def passes_narrow_things(
    narrow_peaks: np.ndarray, sin_azimuth: np.ndarray, cos_azimuth: np.ndarray, direction: np.ndarray
) -> bool:
    """Say whether the sun, on any day of the month, may go behind something narrow in the step around this direction.

    The other arguments are the (ray,) `Fans.narrow_peaks` of one patch, and the sines and cosines of their azimuths.
    """
    east, north, up = direction[0], direction[1], direction[2]
    for ray in range(narrow_peaks.size):
        along = east * sin_azimuth[ray] + north * cos_azimuth[ray]
        aside = east * cos_azimuth[ray] - north * sin_azimuth[ray]
        is_toward_ray = narrow_peaks[ray] > 0 and abs(aside) < _SPREAD and along > -_SPREAD
        if is_toward_ray and up - _SPREAD < (along + _SPREAD) * narrow_peaks[ray]:
            return True
    return False


@kernel
def fill_shares_over_month(
    shares: np.ndarray,
    skyline: np.ndarray,
    azimuths: np.ndarray,
    lat: float,
    declinations: np.ndarray,
    hour_angles: np.ndarray,
    open_share: f32,
) -> None:
    """Fill in the (cell,) share of a step in which the sun is seen, as the mean over the step's `Moments`.

    `lat` is in radians, and `open_share` is the share of the step in which the sun of the mean day is up.
    """
    clearances = np.empty((2, shares.size), f32)
    directions = np.empty((2, 3), f32)
    at_start, at_end = clearances[0], clearances[1]
    seen = np.zeros(shares.size, f32)
    open_moments = f32(0)
    for moment in range(declinations.size):
        for edge in range(2):
            east, north, up = sun.direction(lat, declinations[moment], hour_angles[moment + edge])
            directions[edge, 0], directions[edge, 1], directions[edge, 2] = east, north, up
            fill_clearances(clearances[edge], skyline, azimuths, directions[edge])
        open_moments += shade.share_above(directions[0, 2], directions[1, 2])
        for cell in range(shares.size):
            seen[cell] += shade.share_above(at_start[cell], at_end[cell])
    # Around sunrise, the sun may be up on the mean day and in none of the moments. Then the mean day's shares stand.
    if open_moments > 0:
        for cell in range(shares.size):
            shares[cell] = seen[cell] / open_moments * open_share
