"""The two published generators of hourly clearness. They work in solar time, and know nothing of neighbours."""

import numpy as np

from siamsun.core.cells import Cells
from siamsun.core.compiled import kernel
from siamsun.core.period import day_number
from siamsun.interpolation.distance import nearest
from siamsun.physics import sun
from siamsun.physics.clearness import CLASSES, clearness_distribution
from siamsun.physics.clearsky import MJ_PER_CALORIE, fluxes, huq_clear_sky
from siamsun.physics.sky import Sky
from siamsun.physics.solartime import clear_weight
from siamsun.weather.noise import mix, uniform

HUQ_STATIONS = {"Chiang Mai": (18.78, 98.98), "Bangkok": (13.73, 100.56)}
# The day of the year on which each of the 1978 paper's eight periods begins.
HUQ_PERIODS = np.array([14, 58, 103, 149, 197, 244, 289, 334])
_EXELL_WEIGHTS = np.array([0, 0.034, 0.066, 0.093, 0.114, 0.127, 0.132, 0.127, 0.114, 0.093, 0.066, 0.034, 0])
_EXELL_MEANS = np.linspace(CLASSES[0], CLASSES[-1], 1801)
_EXELL_LAWS = clearness_distribution(_EXELL_MEANS)
_HUQ_HOURS = 14


def exell_solar_hours(keys: np.ndarray, k: np.ndarray) -> np.ndarray:
    """Clearness at 06:00 … 18:00 solar time, on a new last axis (listing 11)."""
    row = np.rint((np.clip(k, CLASSES[0], CLASSES[-1]) - CLASSES[0]) / 0.9 * (_EXELL_MEANS.size - 1)).astype(np.int64)
    target = np.clip(k, CLASSES[0], CLASSES[-1]).astype(float)
    return _exell(keys.ravel(), row.ravel(), target.ravel(), _EXELL_LAWS).reshape(*k.shape, 13)


def huq_solar_hours(
    keys: np.ndarray, tables: np.ndarray, station: np.ndarray, day: np.ndarray, daily_mj: np.ndarray
) -> np.ndarray:
    """Clearness of the solar hours 05–06 … 18–19 against the 1978 clear sky, on a new last axis."""
    period = (np.searchsorted(HUQ_PERIODS, np.rint(day), side="right") - 1) % 8
    group = np.clip(daily_mj / MJ_PER_CALORIE // 100 - 1, 0, 5).astype(int)
    # Where the paper saw no such day, the nearest class that it did see stands in.
    gap = np.abs(np.arange(6)[:, None] - np.arange(6)) + 100 * (tables.sum(axis=-1) == 0)[:, :, None, :]
    filled = np.take_along_axis(tables, gap.argmin(axis=-1)[..., None], axis=2).reshape(-1, 10)
    row = np.broadcast_to((station * 8 + period) * 6 + group, keys.shape)
    return _huq(keys.ravel(), row.ravel(), np.cumsum(filled, axis=1) / 100).reshape(*keys.shape, _HUQ_HOURS)


def exell_clock_hours(cells: Cells, sky: Sky, days: np.ndarray, keys: np.ndarray, k: np.ndarray) -> np.ndarray:
    return _in_clock_time(exell_solar_hours(keys, k), cells, sky, days)


def huq_clock_hours(
    cells: Cells, sky: Sky, days: np.ndarray, keys: np.ndarray, ghi: np.ndarray, tables: np.ndarray
) -> np.ndarray:
    """Each cell follows the nearer station. The result is against Exell's clear sky."""
    lat, lon = np.array(list(HUQ_STATIONS.values())).T
    station, _ = nearest(lat, lon, cells.lat, cells.lon)
    hours = _in_clock_time(huq_solar_hours(keys, tables, station, day_number(days)[:, None], ghi), cells, sky, days)
    zenith = np.linspace(89, 0, 90)
    # Day 94 is at the mean distance from the sun, as the 1978 sky is.
    hours *= np.interp(sky.cos_zenith, sun.cosd(zenith), huq_clear_sky(zenith) / fluxes(94, zenith)[0])
    return hours


def _in_clock_time(solar: np.ndarray, cells: Cells, sky: Sky, days: np.ndarray) -> np.ndarray:
    day = day_number(days)[:, None]
    midnight = sun.hour_angle(day, 0, cells.lon) / 15
    return _share(solar, midnight, sun.sunset_angle(cells.lat, sun.declination(day)) / 15, sky.hours)


@kernel
def _share(solar: np.ndarray, midnight: np.ndarray, sunset: np.ndarray, hours: np.ndarray) -> np.ndarray:
    """A clock hour takes from the two solar hours that it overlaps, by the clear-sky weight of each part.

    `solar` is (day, cell, solar hour), its hours set evenly about noon. Times are in hours from solar noon.
    """
    days, size, count = solar.shape
    out = np.empty((days, hours.size, size), np.float32)
    for d in range(days):
        for c in range(size):
            for h in range(hours.size):
                start = (midnight[d, c] + hours[h] + 12) % 24 - 12
                slot = int(np.floor(start + count / 2))
                boundary = slot + 1 - count / 2
                early, whole = (
                    clear_weight(start, boundary, sunset[d, c]),
                    clear_weight(start, start + 1, sunset[d, c]),
                )
                share = early / whole if whole > 0 else 0.5
                first, second = (
                    solar[d, c, min(max(slot, 0), count - 1)],
                    solar[d, c, min(max(slot + 1, 0), count - 1)],
                )
                out[d, h, c] = share * first + (1 - share) * second
    return out


@kernel
def _exell(keys: np.ndarray, row: np.ndarray, target: np.ndarray, laws: np.ndarray) -> np.ndarray:
    out = np.empty((keys.size, 13))
    for i in range(keys.size):
        # Seven draws in ten pass, so the bound is never met.
        for attempt in range(200):
            mean = 0.0
            for hour in range(13):
                u, count = uniform(mix(keys[i], np.uint64(attempt * 13 + hour))), 0
                for step in range(9):
                    count += u > laws[row[i], step]
                out[i, hour] = CLASSES[count]
                mean += CLASSES[count] * _EXELL_WEIGHTS[hour]
            if abs(mean - target[i]) < 0.05:
                break
    return out


@kernel
def _huq(keys: np.ndarray, row: np.ndarray, cumulative: np.ndarray) -> np.ndarray:
    """Values are spread evenly within their class."""
    out = np.empty((keys.size, _HUQ_HOURS))
    for i in range(keys.size):
        for hour in range(_HUQ_HOURS):
            u, count = uniform(mix(keys[i], np.uint64(hour))), 0
            for step in range(9):
                count += u > cumulative[row[i], step]
            below = cumulative[row[i], count - 1] if count else 0.0
            out[i, hour] = (count + (u - below) / (cumulative[row[i], count] - below)) / 10
    return out
