"""The formulas of clock_hour.py, applied to many days, hours and cells."""

from dataclasses import dataclass

import numpy as np

from siamsun.core.cached import cached
from siamsun.core.compiled import kernel
from siamsun.core.period import DAY_NUMBERS, day_index
from siamsun.core.variables import MJ_PER_WATT_DAY
from siamsun.physics import clock_hour, sun
from siamsun.physics.angstrom import normal_extraterrestrial

f32 = np.float32


def _year() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each of `DAY_NUMBERS`: the sine and cosine of declination and the scale of the fluxes; each clock hour's
    first hour angle at the standard meridian, with the sines and cosines of both its ends; the flux above the air."""
    delta, factor = sun.declination(DAY_NUMBERS), sun.distance_factor(DAY_NUMBERS) * 1000 * MJ_PER_WATT_DAY
    ends = np.radians(
        sun.hour_angle(DAY_NUMBERS[:, None, None], np.arange(24)[:, None] + [0, 1], sun.STANDARD_LONGITUDE)
    )
    return (
        np.column_stack([sun.sind(delta), sun.cosd(delta), factor]).astype(f32),
        np.concatenate([ends[..., :1], np.sin(ends), np.cos(ends)], axis=-1).astype(f32),
        normal_extraterrestrial(DAY_NUMBERS).astype(f32),
    )


_DAYS, _EDGES, _NORMAL = _year()


@dataclass(frozen=True)
class Sky:
    """Arrays are float32 (day, hour, cell) and cover only `hours`; fluxes are in MJ/m²/day."""

    hours: np.ndarray
    """The clock hours in which the sun may be up at some cell."""
    night: np.ndarray
    """The other hours."""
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
    above_air: np.ndarray
    """(day,) extraterrestrial flux along the beam."""

    @cached
    def low_sun(self) -> np.ndarray:
        """(1 − cos zenith)^1.5, less its mean over the day's clear-sky light. Clearness that varies in proportion to
        this leaves the day's total as it is."""
        return _low_sun(self.clear, self.cos_zenith)


class SunPaths:
    """The paths of the sun over a set of cells: what their hours have in common from day to day."""

    def __init__(self, lat: np.ndarray, lon: np.ndarray, azimuth: float = 180.0) -> None:
        offset = (lon - sun.STANDARD_LONGITUDE + 180) % 360 - 180
        self.places = np.array(
            [sun.sind(lat), sun.cosd(lat), np.radians(offset), sun.sind(offset), sun.cosd(offset)], f32
        )
        self.facing = f32(sun.sind(azimuth)), f32(sun.cosd(azimuth))
        # Which clock hours may have sun at some cell, on each day of the year; the rest need no work.
        longest = sun.sunset_angle(np.array([[lat.min()], [lat.max()]]), sun.declination(DAY_NUMBERS)).max(axis=0)
        central = sun.STANDARD_LONGITUDE + (offset.min() + offset.max()) / 2
        middle = sun.hour_angle(DAY_NUMBERS[:, None], np.arange(24) + 0.5, central)
        self._may_have_sun = np.abs((middle + 180) % 360 - 180) < longest[:, None] + 7.5 + np.ptp(offset) / 2

    def sky(self, days: np.ndarray) -> Sky:
        """For days since 1970."""
        index = day_index(days)
        daytime = self._may_have_sun[index].any(axis=0)
        hours, night = np.flatnonzero(daytime), np.flatnonzero(~daytime)
        means = tuple(np.empty((days.size, hours.size, self.places.shape[1]), f32) for _ in range(5))
        _average_hours(self.places, _DAYS[index], _EDGES[index[:, None], hours], *self.facing, means)
        clear, beam, sunlit, cos_zenith, along_azimuth = means
        return Sky(hours, night, clear, beam, sunlit, cos_zenith, along_azimuth, _NORMAL[index])


@kernel
def _average_hours(places: np.ndarray, days: np.ndarray, edges: np.ndarray, east: f32, north: f32, out: tuple) -> None:
    """The loops are short and touch few arrays each, since LLVM gives up vectorising when it has too many overlaps
    to rule out."""
    sin_lat, cos_lat, offset, sin_off, cos_off = places[0], places[1], places[2], places[3], places[4]
    size = sin_lat.size
    sunset, sin_set, cos_set = np.empty(size, f32), np.empty(size, f32), np.empty(size, f32)
    mean_cos, minus_sin = np.empty(size, f32), np.empty(size, f32)
    for day in range(days.shape[0]):
        sin_dec, cos_dec, scale = days[day, 0], days[day, 1], days[day, 2]
        for c in range(size):
            sunset[c], sin_set[c], cos_set[c] = clock_hour.sunset(sin_lat[c] * sin_dec / (cos_lat[c] * cos_dec))
        for hour in range(edges.shape[1]):
            clear, beam, sunlit = out[0][day, hour], out[1][day, hour], out[2][day, hour]
            cos_zenith, along_azimuth = out[3][day, hour], out[4][day, hour]
            angle, sin_first, sin_last, cos_first, cos_last = edges[day, hour]
            for c in range(size):
                first = clock_hour.angle_sum(sin_first, cos_first, sin_off[c], cos_off[c])
                last = clock_hour.angle_sum(sin_last, cos_last, sin_off[c], cos_off[c])
                dusk = sunset[c], sin_set[c], cos_set[c]
                sunlit[c], mean_cos[c], minus_sin[c] = clock_hour.sunlit_means(angle + offset[c], first, last, dusk)
            for c in range(size):
                cos_zenith[c] = clock_hour.upward(sin_lat[c], cos_lat[c], sin_dec, cos_dec, sunlit[c], mean_cos[c])
            for c in range(size):
                northward = clock_hour.northward(sin_lat[c], cos_lat[c], sin_dec, cos_dec, sunlit[c], mean_cos[c])
                along_azimuth[c] = north * northward + east * cos_dec * minus_sin[c]
            for c in range(size):
                span = abs(minus_sin[c]) * clock_hour.HOUR * cos_lat[c] * cos_dec
                clear[c], beam[c] = clock_hour.clear_means(cos_zenith[c], span, sunlit[c], scale)


@kernel
def _low_sun(clear: np.ndarray, cos_zenith: np.ndarray) -> np.ndarray:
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
