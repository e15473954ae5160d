"""The formulas of clock_hour.py, applied to many days, hours and cells."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from siamsun.core.cached import cached
from siamsun.core.compiled import kernel
from siamsun.core.period import DAY_NUMBERS, day_index, default_year
from siamsun.core.units import MJ_PER_WATT_DAY
from siamsun.physics import clock_hour, sun
from siamsun.physics.angstrom import normal_extraterrestrial

f32 = np.float32


def _edges(ends: np.ndarray) -> np.ndarray:
    """From the hour angles at both ends of each step: the first, and the sines and the cosines of both."""
    return np.concatenate([ends[..., :1], np.sin(ends), np.cos(ends)], axis=-1).astype(f32)


def _days(delta: np.ndarray, factor: np.ndarray) -> np.ndarray:
    """The sine and cosine of declination, and the scale of the fluxes."""
    return np.column_stack([sun.sind(delta), sun.cosd(delta), factor * 1000 * MJ_PER_WATT_DAY]).astype(f32)


# For each of `DAY_NUMBERS`, with clock hours at the standard meridian.
_DAYS = _days(sun.declination(DAY_NUMBERS), sun.distance_factor(DAY_NUMBERS))
_EDGES = _edges(
    np.radians(sun.hour_angle(DAY_NUMBERS[:, None, None], np.arange(24)[:, None] + [0, 1], sun.STANDARD_LONGITUDE))
)
_NORMAL = normal_extraterrestrial(DAY_NUMBERS).astype(f32)
# The mean day of each month goes in steps of solar time, from 05:00 to 19:00.
SOLAR_STEP_HOURS = 0.25
SOLAR_MIDDLES = np.arange(5, 19, SOLAR_STEP_HOURS) + SOLAR_STEP_HOURS / 2
_SOLAR_ANGLES = np.radians(15 * np.arange(-7, 7.1, SOLAR_STEP_HOURS))


@dataclass(frozen=True)
class Sky:
    """Arrays are float32 (day, hour, cell) and cover only `hours`; fluxes are in MJ/m²/day."""

    hours: np.ndarray
    """The clock hours in which the sun may be up at some cell."""
    night: np.ndarray
    """The other hours."""
    above_air: np.ndarray
    """(day,) extraterrestrial flux along the beam."""
    clear: np.ndarray
    """Clear-sky global horizontal flux, Gc."""
    beam: np.ndarray
    """The beam's part of it, Ic cos(zenith)."""
    sunlit: np.ndarray
    """The share of the hour in which the sun is up."""
    cos_zenith: np.ndarray
    """With the night counted as zero."""
    along_azimuth: np.ndarray
    """The horizontal part of the sun's direction that lies along the plane's azimuth."""

    @cached
    def clear_sum(self) -> np.ndarray:
        return sum_hours(self.clear)

    @cached
    def low_sun(self) -> np.ndarray:
        """(1 − cos zenith)^1.5, less its mean over the day's clear-sky light. Clearness that varies in proportion to
        this leaves the day's total as it is."""
        return low_sun_of(self.clear, self.cos_zenith)


class SunPaths:
    """The paths of the sun over a set of cells: what their hours have in common from day to day."""

    def __init__(self, lat: np.ndarray, lon: np.ndarray, azimuth: np.ndarray | float = 180.0) -> None:
        offset = (lon - sun.STANDARD_LONGITUDE + 180) % 360 - 180
        self.places = _places(lat, offset, azimuth)
        # Which clock hours may have sun at some cell, on each day of the year; the rest need no work.
        longest = sun.sunset_angle(np.array([[lat.min()], [lat.max()]]), sun.declination(DAY_NUMBERS)).max(axis=0)
        central = sun.STANDARD_LONGITUDE + (offset.min() + offset.max()) / 2
        middle = sun.hour_angle(DAY_NUMBERS[:, None], np.arange(24) + 0.5, central)
        self._may_have_sun = np.abs((middle + 180) % 360 - 180) < longest[:, None] + 7.5 + np.ptp(offset) / 2

    def tables(self, days: np.ndarray) -> tuple[np.ndarray, ...]:
        """For days since 1970: the hours that may have sun, the others, and the sun's rows for `average_hours`."""
        index = day_index(days)
        daytime = self._may_have_sun[index].any(axis=0)
        hours = np.flatnonzero(daytime)
        return hours, np.flatnonzero(~daytime), _DAYS[index], _EDGES[index[:, None], hours]

    def sky(self, days: np.ndarray) -> Sky:
        hours, night, suns, edges = self.tables(days)
        return Sky(hours, night, _NORMAL[day_index(days)], *_averaged(self.places, suns, edges, clock_hour.HOUR))


def _places(lat: np.ndarray, offset: Any, azimuth: Any) -> np.ndarray:
    sides = (part(angle) for angle in (lat, offset, azimuth) for part in (sun.sind, sun.cosd))
    return np.array(np.broadcast_arrays(*sides, np.radians(offset)), f32)


def _averaged(places: np.ndarray, days: np.ndarray, edges: np.ndarray, length: np.float32) -> tuple:
    means = tuple(np.empty((*edges.shape[:2], places.shape[1]), f32) for _ in range(5))
    average_hours(places, days, edges, length, means)
    return means


def _by_month(function: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
    year = default_year("month")
    return np.add.reduceat(function(DAY_NUMBERS[:365]), year.edges[:-1] - year.first) / year.lengths


def mean_days(lat: np.ndarray, azimuth: float) -> Sky:
    """A day for each month, with that month's mean declination. Its "hours" are steps of `SOLAR_STEP_HOURS`."""
    edges = np.tile(_edges(np.column_stack([_SOLAR_ANGLES[:-1], _SOLAR_ANGLES[1:]])), (12, 1, 1))
    days = _days(_by_month(sun.declination), _by_month(sun.distance_factor))
    means = _averaged(_places(lat, 0.0, azimuth), days, edges, f32(clock_hour.HOUR * SOLAR_STEP_HOURS))
    return Sky(np.arange(edges.shape[1]), np.arange(0), _by_month(normal_extraterrestrial).astype(f32), *means)


def solar_directions(lat: np.ndarray) -> np.ndarray:
    """(place, month, end of a step, 3): `sun.direction` on the `mean_days`."""
    parts = sun.direction(
        np.radians(lat)[:, None, None], np.radians(_by_month(sun.declination))[:, None], _SOLAR_ANGLES
    )
    return np.stack(np.broadcast_arrays(*parts), axis=-1, dtype=f32)


@kernel
def average_hours(places: np.ndarray, days: np.ndarray, edges: np.ndarray, length: f32, out: tuple) -> None:
    """The loops are short and touch few arrays each, since LLVM gives up vectorising when it has too many overlaps
    to rule out. The last array of `out` may be empty."""
    sin_lat, cos_lat, sin_off, cos_off = places[0], places[1], places[2], places[3]
    east, north, offset = places[4], places[5], places[6]
    size = sin_lat.size
    sunset, sin_set, cos_set = np.empty(size, f32), np.empty(size, f32), np.empty(size, f32)
    mean_cos, minus_sin = np.empty(size, f32), np.empty(size, f32)
    for day in range(days.shape[0]):
        sin_dec, cos_dec, scale = days[day, 0], days[day, 1], days[day, 2]
        for c in range(size):
            sunset[c], sin_set[c], cos_set[c] = clock_hour.sunset(sin_lat[c] * sin_dec / (cos_lat[c] * cos_dec))
        for hour in range(edges.shape[1]):
            clear, beam, sunlit = out[0][day, hour], out[1][day, hour], out[2][day, hour]
            cos_zenith = out[3][day, hour]
            angle, sin_first, sin_last, cos_first, cos_last = edges[day, hour]
            for c in range(size):
                first = clock_hour.angle_sum(sin_first, cos_first, sin_off[c], cos_off[c])
                last = clock_hour.angle_sum(sin_last, cos_last, sin_off[c], cos_off[c])
                dusk = sunset[c], sin_set[c], cos_set[c]
                means = clock_hour.sunlit_means(angle + offset[c], length, first, last, dusk)
                sunlit[c], mean_cos[c], minus_sin[c] = means
            for c in range(size):
                cos_zenith[c] = clock_hour.upward(sin_lat[c], cos_lat[c], sin_dec, cos_dec, sunlit[c], mean_cos[c])
            if out[4].size:
                along_azimuth = out[4][day, hour]
                for c in range(size):
                    northward = clock_hour.northward(sin_lat[c], cos_lat[c], sin_dec, cos_dec, sunlit[c], mean_cos[c])
                    along_azimuth[c] = north[c] * northward + east[c] * cos_dec * minus_sin[c]
            for c in range(size):
                span = abs(minus_sin[c]) * length * cos_lat[c] * cos_dec
                clear[c], beam[c] = clock_hour.clear_means(cos_zenith[c], span, sunlit[c], scale)


@kernel
def low_sun_of(clear: np.ndarray, cos_zenith: np.ndarray) -> np.ndarray:
    out, size = np.empty_like(clear), clear.shape[2]
    weighted, total = np.empty(size, f32), np.empty(size, f32)
    for d in range(clear.shape[0]):
        weighted[:], total[:] = 0, 0
        for h in range(clear.shape[1]):
            low, light, cos = out[d, h], clear[d, h], cos_zenith[d, h]
            for c in range(size):
                below = max(f32(1) - cos[c], f32(0))
                low[c] = below * np.sqrt(below)
                weighted[c] += low[c] * light[c]
                total[c] += light[c]
        for c in range(size):
            weighted[c] /= total[c]
        for h in range(clear.shape[1]):
            low = out[d, h]
            for c in range(size):
                low[c] -= weighted[c]
    return out


@kernel
def sum_hours(hourly: np.ndarray) -> np.ndarray:
    """(day, hour, cell) summed in the order of the hours, whatever the shape."""
    out = np.zeros((hourly.shape[0], hourly.shape[2]), f32)
    for d in range(hourly.shape[0]):
        for h in range(hourly.shape[1]):
            for c in range(hourly.shape[2]):
                out[d, c] += hourly[d, h, c]
    return out
