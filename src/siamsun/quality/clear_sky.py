"""A sensor's intervals beside the sun and the clear sky, as the searches for shade and for tilt need them."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from siamsun.core.intervals import DayGrid
from siamsun.core.period import day_number
from siamsun.physics.clearsky import beam_clearness, fluxes
from siamsun.physics.solartime import sunset_hour
from siamsun.physics.sun import DEGREES_PER_HOUR, declination, direction, hour_angle, sind

# Shorter intervals are averaged up to this many minutes, so that the bright edges of clouds do not pass for the sun.
_FINEST_MINUTES = 10
_LONGEST_MINUTES = 60
_FEWEST_DAYS = 7
# The clear sky of an interval is the mean of moments that lie at most this many minutes apart.
_MOMENT_MINUTES = 15
# Under these elevations in degrees, clearness says nothing at all, and nothing of the sensor's level.
_LOWEST_SUN = 5
_HIGH_SUN = 20
# The level of a sunny interval is judged from this many days around each day. In weeks without sun it does not fall
# below this share of the record's.
_LEVEL_DAYS = 31
_LOWEST_LEVEL = 0.85
# The clearness of an ordinary sunny hour, whose share of beam is taken for that of the clear sky.
_SUNNY_CLEARNESS = 0.92
# Day has broken at this many W/m². So many minutes after first light, a bright dawn has given this sum in
# W/m² × minutes, which grows as this power of the time.
_DAYBREAK = 6.0
_DAWN_MINUTES = 40
_DAWN_SUM = 770
_DAWN_POWER = 2.6
# Dawns are judged by this share of the brightest.
_BRIGHT_DAWNS = 0.3
_FEWEST_DAWNS = 5


class Sun(NamedTuple):
    """The sun and the clear sky in each (day, slot) interval."""

    east: np.ndarray
    """The eastward part of the unit vector to the sun, as a mean that is weighted by the beam."""
    north: np.ndarray
    up: np.ndarray
    clear: np.ndarray
    """The global horizontal irradiance under a clear sky, in W/m²."""
    beam_share: np.ndarray
    """The share of that which comes straight from the sun."""

    @classmethod
    def of(cls, grid: DayGrid, lat: float, lon: float) -> "Sun":
        """Return the sun of a grid's intervals, at a place in degrees."""
        days, row_of_day = np.unique(day_number(grid.day), return_inverse=True)
        day = days[:, None, None]
        count = int(np.ceil(grid.length / _MOMENT_MINUTES))
        moments = grid.minute[:, None] + grid.length * ((np.arange(count) + 0.5) / count - 0.5)
        angle = hour_angle(day, moments / 60, lon)
        vector = direction(np.radians(lat), np.radians(declination(day)), np.radians(angle))
        ghi, dni, dhi = fluxes(day, np.degrees(np.arccos(np.clip(vector[2], -1, 1))))
        weights = dni + 1e-9
        parts = [np.average(part, axis=2, weights=weights) for part in vector]
        clear = 1000 * ghi.mean(axis=2)
        beam_share = 1000 * (ghi - dhi).mean(axis=2) / np.maximum(clear, 1)
        return cls(*(values.astype(np.float32)[row_of_day] for values in (*parts, clear, beam_share)))

    def beam_share_at(self, ghi: np.ndarray) -> np.ndarray:
        """Return the share of a (day, slot) irradiance in W/m² that comes straight from the sun, by Exell's split."""
        clearness = (ghi / np.maximum(_SUNNY_CLEARNESS * self.clear, 1)).clip(1e-3, 1)
        return self.beam_share * beam_clearness(clearness) / clearness


@dataclass(frozen=True)
class Daylight:
    """The intervals of a record in which the sun is ever up, none of them shorter than ten minutes."""

    grid: DayGrid
    """The intervals, at the times of the record's own clock."""
    sun: Sun
    """The sun at the times that the record's dawns and dusks imply."""
    solar_minute: np.ndarray
    """The (day, slot) minutes from solar noon, by the same dawns and dusks."""

    @classmethod
    def of(cls, grid: DayGrid, lat: float, lon: float) -> "Daylight":
        """Return the daylight of a record at a place in degrees."""
        grid = _coarsened(grid)
        true_minute = grid.minute - _minutes_fast(grid, lat, lon)
        sun = Sun.of(grid._replace(minute=true_minute), lat, lon)
        lit = (sun.clear > 0).any(axis=0)
        return cls(
            grid._replace(minute=grid.minute[lit], ghi=grid.ghi[:, lit]),
            Sun(*(part[:, lit] for part in sun)),
            _from_solar_noon(grid.day[:, None], true_minute[lit], lon),
        )

    def with_light(self, ghi: np.ndarray) -> "Daylight":
        """Return a copy with another (day, slot) irradiance."""
        return replace(self, grid=self.grid._replace(ghi=ghi))

    def coarsened(self, count: int) -> "Daylight":
        """Return a copy in which so many neighbouring intervals are one."""
        grid = self.grid
        minute = _means(grid.minute[None], count)[0]
        return Daylight(
            DayGrid(grid.day, minute, grid.length * count, _means(grid.ghi, count)),
            Sun(*(_means(part, count) for part in self.sun)),
            _means(self.solar_minute, count),
        )

    @property
    def clearness(self) -> np.ndarray:
        """The (day, slot) light over that of the clear sky. It is NaN in a gap, and while the sun is very low."""
        is_up = self.sun.up > sind(_LOWEST_SUN)
        return np.where(is_up, self.grid.ghi / np.maximum(self.sun.clear, 1), np.nan)

    def sunny_level(self) -> np.ndarray:
        """Return the (day,) clearness that the sensor reads in sunshine, which follows its gain and the haze."""
        best_of_day = quantile(np.where(self.sun.up > sind(_HIGH_SUN), self.clearness, np.nan), 0.85)
        padded = np.pad(best_of_day, _LEVEL_DAYS // 2, constant_values=np.nan)
        level = quantile(sliding_window_view(padded, _LEVEL_DAYS), 0.65)
        level = np.fmax(level, _LOWEST_LEVEL * quantile(best_of_day, 0.65))
        return np.where(level > 0, level, np.nan)

    def energy(self, irradiance: np.ndarray) -> np.ndarray:
        """Return the (day,) MJ/m² of a (day, slot) irradiance in W/m². A gap counts as nothing."""
        return np.nansum(irradiance, axis=1, dtype=float) * self.grid.length * 60 / 1e6


def can_be_searched(grid: DayGrid) -> bool:
    """Say whether a record has enough days with light, in intervals that are short enough, to show shade or a tilt."""
    return grid.length <= _LONGEST_MINUTES and (grid.ghi > _DAYBREAK).any(axis=1).sum() >= _FEWEST_DAYS


def quantile(values: np.ndarray, share: float) -> np.ndarray:
    """Return a quantile along the last axis, without the NaNs. It is many times faster than NumPy's `nanquantile`."""
    count = np.isfinite(values).sum(axis=-1, keepdims=True)
    rank = np.rint(share * np.maximum(count - 1, 0)).astype(int)
    return np.take_along_axis(np.sort(values, axis=-1), rank, axis=-1)[..., 0]


def _coarsened(grid: DayGrid) -> DayGrid:
    """Return a grid whose intervals are means of enough neighbours to last `_FINEST_MINUTES`."""
    count = int(np.ceil(_FINEST_MINUTES / grid.length))
    if count == 1:
        return grid
    return DayGrid(grid.day, _means(grid.minute[None], count)[0], grid.length * count, _means(grid.ghi, count))


def _means(values: np.ndarray, count: int) -> np.ndarray:
    """Return the means of each `count` columns, or NaN where most of them are. The last mean may be of fewer."""
    starts = np.arange(0, values.shape[1], count)
    known = np.add.reduceat(np.isfinite(values), starts, axis=1, dtype=np.int16)
    sums = np.add.reduceat(np.nan_to_num(values), starts, axis=1)
    widths = np.diff(starts, append=values.shape[1])
    return np.where(2 * known >= widths, sums / np.maximum(known, 1), np.nan)


def _from_solar_noon(day: np.ndarray, minute: np.ndarray, lon: float) -> np.ndarray:
    """Return the minutes from solar noon, at minutes after Thai midnight on days since 1970."""
    return hour_angle(day_number(day), minute / 60, lon) * 60 / DEGREES_PER_HOUR


def _minutes_fast(grid: DayGrid, lat: float, lon: float) -> float:
    """Return the minutes by which the middle of dawn and dusk comes after solar noon, or 0 if too few were recorded.

    The first and the last light are diffuse, so neither a tilt nor a skyline moves them much. An error of the clock
    that is too small to be a fault would otherwise look like a tilt to the east or the west.
    """
    dawn = _from_solar_noon(grid.day, _first_light(grid.ghi, grid.minute, grid.length), lon)
    dusk = _from_solar_noon(grid.day, -_first_light(grid.ghi[:, ::-1], -grid.minute[::-1], grid.length), lon)
    if min(np.isfinite(dawn).sum(), np.isfinite(dusk).sum()) < _FEWEST_DAWNS:
        return 0.0
    half_day = 60 * sunset_hour(lat, day_number(grid.day))
    # Clouds only ever delay the dawn and hasten the dusk.
    return float(quantile(dawn + half_day, _BRIGHT_DAWNS) + quantile(dusk - half_day, 1 - _BRIGHT_DAWNS)) / 2


def _first_light(ghi: np.ndarray, minute: np.ndarray, length: float) -> np.ndarray:
    """Return the (day,) minute at which light began, or NaN if the dark before it was not recorded."""
    rows = np.arange(len(ghi))
    # A sensor's small offset at night must not add up to a dawn over a long interval.
    first = (ghi > _DAYBREAK * max(1, length / 15)).argmax(axis=1)
    light = np.maximum(ghi[rows, first], 0) + np.maximum(ghi[rows, first - 1], 0)
    minutes_lit = _DAWN_MINUTES * (light * length / _DAWN_SUM) ** (1 / _DAWN_POWER)
    return np.where(first > 0, minute[first] + length / 2 - minutes_lit, np.nan)
