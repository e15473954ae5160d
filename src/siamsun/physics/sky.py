"""Means over each clock hour of the sun's direction and of the clear sky, at many cells."""

from dataclasses import dataclass

import numpy as np

from siamsun.compiled import formula, kernel
from siamsun.period import DAY_NUMBERS, day_index
from siamsun.physics import sun
from siamsun.physics.angstrom import normal_extraterrestrial
from siamsun.physics.clearsky import BEAM_LIMIT, DIRECT, GLOBAL, sextic
from siamsun.variables import MJ_PER_WATT_DAY

f32 = np.float32
_HOUR, _PI = f32(np.pi / 12), f32(np.pi)
_BEAM_COSINE = f32(sun.cosd(BEAM_LIMIT))
# Under 30 s of sun in an hour is taken for none: float32 cannot average over less.
_GLIMPSE = f32(0.002)
# Exell's polynomials want (zenith / 90°)². It is smooth in 1 − cos(zenith), so a fit good to 1e-6 spares an arccos.
_NODES = (1 - np.cos(np.linspace(0, np.pi, 200))) / 2
_ZENITH_SQUARED = tuple(np.polyfit(_NODES, (np.arccos(1 - _NODES) / (np.pi / 2)) ** 2, 6).astype(f32))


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
    up: np.ndarray
    """cos(zenith), with the night counted as zero."""
    ahead: np.ndarray
    """The horizontal part of the sun's direction that lies along the plane's azimuth."""
    above_air: np.ndarray
    """(day,) extraterrestrial flux along the beam."""


class Horizon:
    """What the hours of a set of cells have in common from day to day."""

    def __init__(self, lat: np.ndarray, lon: np.ndarray, azimuth: float = 180.0) -> None:
        offset = (lon - sun.STANDARD_LONGITUDE + 180) % 360 - 180
        self.places = np.array(
            [sun.sind(lat), sun.cosd(lat), np.radians(offset), sun.sind(offset), sun.cosd(offset)], f32
        )
        self.facing = f32(sun.sind(azimuth)), f32(sun.cosd(azimuth))
        # Which clock hours may have sun at some cell, on each day of the year; the rest need no work.
        longest = sun.sunset_angle(np.array([[lat.min()], [lat.max()]]), sun.declination(DAY_NUMBERS)).max(axis=0)
        middle = sun.hour_angle(
            DAY_NUMBERS[:, None],
            np.arange(24) + 0.5,
            sun.STANDARD_LONGITUDE + (offset.min() + offset.max()) / 2,
        )
        self._lit = np.abs((middle + 180) % 360 - 180) < longest[:, None] + 7.5 + np.ptp(offset) / 2

    def sky(self, days: np.ndarray) -> Sky:
        """For days since 1970."""
        index = day_index(days)
        lit = self._lit[index].any(axis=0)
        hours, night = np.flatnonzero(lit), np.flatnonzero(~lit)
        edges = _EDGES[index[:, None], hours]
        clear, beam, sunlit, up, ahead = (
            np.empty((days.size, hours.size, self.places.shape[1]), f32) for _ in range(5)
        )
        _average_hours(self.places, _DAYS[index], edges, *self.facing, clear, beam, sunlit, up, ahead)
        return Sky(hours, night, clear, beam, sunlit, up, ahead, _NORMAL[index])


@formula
def _clear_at(cosine: np.float32, per_width: np.float32) -> tuple:
    """Gc and Ic cos(zenith) at a quadrature point. The beam fades in over the span of cosines that the point
    stands for, since a hard cut at 87.5° would draw a line across the map."""
    cosine = min(max(cosine, f32(0)), f32(1))
    z = sextic(_ZENITH_SQUARED, f32(1) - cosine)
    above = min(max((cosine - _BEAM_COSINE) * per_width + f32(0.5), f32(0)), f32(1))
    return max(sextic(GLOBAL, z), f32(0)), abs(sextic(DIRECT, z)) * cosine * above


@kernel
def _average_hours(
    places: np.ndarray,
    days: np.ndarray,
    edges: np.ndarray,
    east: np.float32,
    north: np.float32,
    clear: np.ndarray,
    beam: np.ndarray,
    sunlit: np.ndarray,
    up: np.ndarray,
    ahead: np.ndarray,
) -> None:
    """The sun's direction is integrated exactly over the sunlit part of each hour, the fluxes by two Gauss points."""
    sin_lat, cos_lat, offset, sin_off, cos_off = places[0], places[1], places[2], places[3], places[4]
    size = sin_lat.size
    sunset, sin_set, cos_set = np.empty(size, f32), np.empty(size, f32), np.empty(size, f32)
    # Short loops with few arrays each: LLVM gives up vectorising when it has too many overlaps to rule out.
    sin_gain, cos_gain = np.empty(size, f32), np.empty(size, f32)
    for day in range(days.shape[0]):
        sin_dec, cos_dec, factor = days[day, 0], days[day, 1], days[day, 2]
        for c in range(size):
            x = sin_lat[c] * sin_dec / (cos_lat[c] * cos_dec)
            sunset[c] = _PI / f32(2) + x * (
                f32(1) + x * x * (f32(1 / 6) + x * x * (f32(3 / 40) + x * x * f32(15 / 336)))
            )
            sin_set[c], cos_set[c] = np.sqrt(f32(1) - x * x), -x
        for hour in range(edges.shape[1]):
            lit = sunlit[day, hour]
            angle, sin0, sin1 = edges[day, hour, 0], edges[day, hour, 1], edges[day, hour, 2]
            cos0, cos1 = edges[day, hour, 3], edges[day, hour, 4]
            for c in range(size):
                start = angle + offset[c]
                start -= f32(2) * _PI * np.floor(start * f32(0.5 / np.pi) + f32(0.5))
                limit, sin_limit, cos_limit, sin_o, cos_o = (
                    sunset[c],
                    sin_set[c],
                    cos_set[c],
                    sin_off[c],
                    cos_off[c],
                )
                rises, sets = start < -limit, start + _HOUR > limit
                width = max(min(start + _HOUR, limit) - max(start, -limit), f32(0))
                sin_a = -sin_limit if rises else sin0 * cos_o + cos0 * sin_o
                cos_a = cos_limit if rises else cos0 * cos_o - sin0 * sin_o
                sin_b = sin_limit if sets else sin1 * cos_o + cos1 * sin_o
                cos_b = cos_limit if sets else cos1 * cos_o - sin1 * sin_o
                on = f32(1) / _HOUR if width > _GLIMPSE else f32(0)
                lit[c], sin_gain[c], cos_gain[c] = width * on, (sin_b - sin_a) * on, (cos_b - cos_a) * on
            ups, aheads, clears, beams = up[day, hour], ahead[day, hour], clear[day, hour], beam[day, hour]
            for c in range(size):
                ups[c] = max(sin_lat[c] * sin_dec * lit[c] + cos_lat[c] * cos_dec * sin_gain[c], f32(0))
            for c in range(size):
                northward = cos_lat[c] * sin_dec * lit[c] - sin_lat[c] * cos_dec * sin_gain[c]
                aheads[c] = north * northward + east * cos_dec * cos_gain[c]
            for c in range(size):
                middle = ups[c] / max(lit[c], f32(1e-6))
                span = abs(cos_gain[c]) * _HOUR * cos_lat[c] * cos_dec
                per_width = f32(2) / max(span, f32(1e-6))
                low_clear, low_beam = _clear_at(middle - span * f32(0.28867513), per_width)
                high_clear, high_beam = _clear_at(middle + span * f32(0.28867513), per_width)
                weight = f32(0.5) * factor * lit[c]
                clears[c] = min(weight * (low_clear + high_clear), factor * f32(1.11) * ups[c])
                beams[c] = weight * (low_beam + high_beam)
