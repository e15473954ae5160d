"""The two published generators of hourly clearness. They work in solar time, and know nothing of neighbours.

One is listing 11 of Exell's BASIC program. The other draws from the tables of Exell and Huq (1978). Both take a key of
random numbers for each day, as noise.py makes them.
"""

import numpy as np

from siamsun.core.cells import Cells
from siamsun.core.compiled import formula, kernel
from siamsun.core.period import day_number
from siamsun.interpolation.distance import nearest
from siamsun.physics import sun
from siamsun.physics.clearness import CLASS_SPAN, CLASSES, clearness_distribution
from siamsun.physics.clearsky import MJ_PER_CALORIE, fluxes, huq_clear_sky
from siamsun.physics.sky import Sky
from siamsun.physics.solartime import clear_weight, from_nearest_noon, sunset_hour
from siamsun.weather.noise import mix, uniform

# Both papers have ten classes of clearness, each 0.1 wide.
_CLASS_COUNT = 10

# Exell's hours are 06:00, 07:00 … 18:00. They are drawn again until their mean with these weights is within the
# tolerance of the day's clearness. Seven attempts in ten pass, so the bound on their number is never met.
_EXELL_HOURS = 13
_EXELL_WEIGHTS = np.array([0, 0.034, 0.066, 0.093, 0.114, 0.127, 0.132, 0.127, 0.114, 0.093, 0.066, 0.034, 0])
_EXELL_TOLERANCE = 0.05
_EXELL_ATTEMPTS = 200
# The cumulative binomial law is tabled at means that cut the range of the classes into this many equal steps.
_EXELL_MEAN_STEPS = 1800
_EXELL_LAWS = clearness_distribution(np.linspace(CLASSES[0], CLASSES[-1], _EXELL_MEAN_STEPS + 1))

# The latitude and longitude of the stations of the 1978 paper, in the order of its tables.
HUQ_STATIONS = {"Chiang Mai": (18.78, 98.98), "Bangkok": (13.73, 100.56)}
# The day of the year on which each of its eight periods begins.
_HUQ_PERIOD_STARTS = np.array([14, 58, 103, 149, 197, 244, 289, 334])
# Its classes of the daily total are this many cal/cm² wide, and the first also holds all that is below it.
_HUQ_CLASS_CALORIES = 100
# Its hours are 05–06 … 18–19.
_HUQ_HOURS = 14


def exell_solar_hours(keys: np.ndarray, daily_clearness: np.ndarray) -> np.ndarray:
    """Return clearness at 06:00 … 18:00 solar time, on a new last axis, for days of this clearness (listing 11)."""
    target = np.clip(daily_clearness, CLASSES[0], CLASSES[-1]).astype(float)
    law_row = np.rint((target - CLASSES[0]) / CLASS_SPAN * _EXELL_MEAN_STEPS).astype(np.int64)
    hourly = _draw_exell(keys.ravel(), law_row.ravel(), target.ravel(), _EXELL_LAWS)
    return hourly.reshape(*daily_clearness.shape, _EXELL_HOURS)


def huq_solar_hours(
    keys: np.ndarray, tables: np.ndarray, station: np.ndarray, day: np.ndarray, daily_mj: np.ndarray
) -> np.ndarray:
    """Return clearness of the solar hours 05–06 … 18–19 against the 1978 clear sky, on a new last axis.

    `tables` holds percentages by (station, period, class of daily total, class of clearness). The station's position
    there, the day of the year and the day's radiation in MJ/m² all broadcast to the shape of `keys`.
    """
    _, period_count, total_class_count, _ = tables.shape
    # The days before the first period belong to the last.
    period = (np.searchsorted(_HUQ_PERIOD_STARTS, np.rint(day), side="right") - 1) % period_count
    calories = daily_mj / MJ_PER_CALORIE
    total_class = np.clip(calories // _HUQ_CLASS_CALORIES - 1, 0, total_class_count - 1).astype(int)

    percentages = _without_empty_rows(tables).reshape(-1, _CLASS_COUNT)
    laws = np.cumsum(percentages, axis=1) / 100
    law_row = np.broadcast_to((station * period_count + period) * total_class_count + total_class, keys.shape)
    return _draw_huq(keys.ravel(), law_row.ravel(), laws).reshape(*keys.shape, _HUQ_HOURS)


def _without_empty_rows(tables: np.ndarray) -> np.ndarray:
    """Fill each class of daily total in which the paper saw no day from the nearest class in which it did."""
    total_classes = np.arange(tables.shape[2])
    distance = np.abs(total_classes[:, None] - total_classes)
    is_empty = tables.sum(axis=-1) == 0
    # This is by (station, period, class to fill, class to take).
    distance_to_filled = np.where(is_empty[:, :, None, :], np.inf, distance)
    nearest_filled = distance_to_filled.argmin(axis=-1)
    return np.take_along_axis(tables, nearest_filled[..., None], axis=2)


def exell_clock_hours(
    cells: Cells, sky: Sky, days: np.ndarray, keys: np.ndarray, daily_clearness: np.ndarray
) -> np.ndarray:
    """Return Exell's clearness in the sky's clock hours as float32 (day, hour, cell), from (day, cell) inputs."""
    return _in_clock_time(exell_solar_hours(keys, daily_clearness), cells, sky, days)


def huq_clock_hours(
    cells: Cells, sky: Sky, days: np.ndarray, keys: np.ndarray, ghi: np.ndarray, tables: np.ndarray
) -> np.ndarray:
    """Return Exell and Huq's clearness in the sky's clock hours as float32 (day, hour, cell).

    `keys` and the radiation `ghi`, in MJ/m²/day, are (day, cell). Each cell follows the nearer station. The result is
    against Exell's clear sky, and not that of 1978.
    """
    station_lat, station_lon = np.array(list(HUQ_STATIONS.values())).T
    station, _ = nearest(station_lat, station_lon, cells.lat, cells.lon)
    solar_clearness = huq_solar_hours(keys, tables, station, day_number(days)[:, None], ghi)
    clearness = _in_clock_time(solar_clearness, cells, sky, days)
    clearness *= _huq_over_exell(sky.cos_zenith)
    return clearness


def _huq_over_exell(cos_zenith: np.ndarray) -> np.ndarray:
    """Return the flux of the 1978 clear sky over that of Exell's, interpolated between whole degrees of the zenith."""
    zenith = np.linspace(89, 0, 90)
    # The 1978 sky is at the mean distance from the sun.
    exell_flux, _, _ = fluxes(sun.MEAN_DISTANCE_DAY, zenith)
    return np.interp(cos_zenith, sun.cosd(zenith), huq_clear_sky(zenith) / exell_flux)


def _in_clock_time(solar_clearness: np.ndarray, cells: Cells, sky: Sky, days: np.ndarray) -> np.ndarray:
    """Turn (day, cell, solar hour) clearness on days since 1970 into float32 (day, clock hour, cell)."""
    day = day_number(days)[:, None]
    midnight = sun.hour_angle(day, 0, cells.lon) / sun.DEGREES_PER_HOUR
    return _share_into_clock_hours(solar_clearness, midnight, sunset_hour(cells.lat, day), sky.hours)


@kernel
def _share_into_clock_hours(
    solar_clearness: np.ndarray, midnight: np.ndarray, sunset: np.ndarray, clock_hours: np.ndarray
) -> np.ndarray:
    """Give each clock hour the mean of the two solar hours that it overlaps, by the clear-sky weight of each part.

    `solar_clearness` is (day, cell, solar hour), with its hours set evenly about noon. The clock's `midnight` and the
    `sunset` are (day, cell) times in hours from solar noon. The result is float32 (day, clock hour, cell).
    """
    day_count, cell_count, solar_hour_count = solar_clearness.shape
    hours_before_noon = solar_hour_count / 2
    last_solar_hour = solar_hour_count - 1
    clearness = np.empty((day_count, clock_hours.size, cell_count), np.float32)
    for day in range(day_count):
        for cell in range(cell_count):
            for hour in range(clock_hours.size):
                start = from_nearest_noon(midnight[day, cell] + clock_hours[hour])
                solar_hour = int(np.floor(start + hours_before_noon))
                boundary = solar_hour + 1 - hours_before_noon
                earlier_weight = clear_weight(start, boundary, sunset[day, cell])
                whole_weight = clear_weight(start, start + 1, sunset[day, cell])
                earlier_share = earlier_weight / whole_weight if whole_weight > 0 else 0.5
                # The first and the last solar hour also stand for those beyond them.
                earlier = solar_clearness[day, cell, min(max(solar_hour, 0), last_solar_hour)]
                later = solar_clearness[day, cell, min(max(solar_hour + 1, 0), last_solar_hour)]
                clearness[day, hour, cell] = earlier_share * earlier + (1 - earlier_share) * later
    return clearness


@formula
def _pick_class(draw: float, laws: np.ndarray, row: int) -> int:
    """Return the class, 0 to 9, that a uniform number selects from one row of (row, class) cumulative laws."""
    picked = 0
    for lower_class in range(_CLASS_COUNT - 1):
        if draw > laws[row, lower_class]:
            picked += 1
    return picked


@kernel
def _draw_exell(keys: np.ndarray, law_row: np.ndarray, target: np.ndarray, laws: np.ndarray) -> np.ndarray:
    """Return (day, solar hour) clearness, drawn from each day's row of `laws` until its mean is near the target."""
    clearness = np.empty((keys.size, _EXELL_HOURS))
    for day in range(keys.size):
        for attempt in range(_EXELL_ATTEMPTS):
            mean = 0.0
            for hour in range(_EXELL_HOURS):
                draw = uniform(mix(keys[day], np.uint64(attempt * _EXELL_HOURS + hour)))
                drawn_clearness = CLASSES[_pick_class(draw, laws, law_row[day])]
                clearness[day, hour] = drawn_clearness
                mean += drawn_clearness * _EXELL_WEIGHTS[hour]
            if abs(mean - target[day]) < _EXELL_TOLERANCE:
                break
    return clearness


@kernel
def _draw_huq(keys: np.ndarray, law_row: np.ndarray, laws: np.ndarray) -> np.ndarray:
    """Return (day, solar hour) clearness, drawn from each day's row of `laws` and spread evenly within its class."""
    clearness = np.empty((keys.size, _HUQ_HOURS))
    for day in range(keys.size):
        row = law_row[day]
        for hour in range(_HUQ_HOURS):
            draw = uniform(mix(keys[day], np.uint64(hour)))
            picked = _pick_class(draw, laws, row)
            chance_below = laws[row, picked - 1] if picked else 0.0
            within_class = (draw - chance_below) / (laws[row, picked] - chance_below)
            clearness[day, hour] = (picked + within_class) / _CLASS_COUNT
    return clearness
