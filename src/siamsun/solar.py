"""The papers' calculations as vectorised functions.

Angles are in degrees and `day` is the day of the year, 1 to 365. Arguments broadcast, and results are NumPy arrays.
"""

import numpy as np
from numpy.typing import ArrayLike

from siamsun.data.builtin import huq_tables
from siamsun.errors import InputError, choose
from siamsun.physics.angstrom import day_length, extraterrestrial
from siamsun.physics.clearness import clearness_distribution, expected_clearness, fit_harmonics, pick_clearness
from siamsun.physics.clearsky import daily_clear_sky, fluxes, hourly_fluxes, huq_clear_sky
from siamsun.physics.solartime import zone_to_solar
from siamsun.physics.sun import cos_incidence, declination, equation_of_time, hour_angle, sun_position
from siamsun.weather import noise, paper_hours

__all__ = [
    "clearness_distribution",
    "cos_incidence",
    "daily_clear_sky",
    "day_length",
    "declination",
    "equation_of_time",
    "exell_hours",
    "expected_clearness",
    "extraterrestrial",
    "fit_harmonics",
    "fluxes",
    "hour_angle",
    "hourly_fluxes",
    "huq_clear_sky",
    "huq_hours",
    "pick_clearness",
    "sun_position",
    "zone_to_solar",
]


def _keys(values: np.ndarray, seed: int) -> np.ndarray:
    if not np.isfinite(values).all():
        raise InputError("A daily value is NaN or infinite: leave out the gaps before drawing hours.")
    return noise.keys(seed, np.arange(values.size)).reshape(values.shape)


def exell_hours(clearness: ArrayLike, seed: int = 0) -> np.ndarray:
    """Random clearness at 06:00, 07:00 … 18:00 solar time, on a new last axis, for each daily clearness
    (listing 11)."""
    k = np.asarray(clearness, float)
    return paper_hours.exell_solar_hours(_keys(k, seed), k)


def huq_hours(station: str, day: ArrayLike, daily_mj: ArrayLike, seed: int = 0) -> np.ndarray:
    """Random clearness of the solar hours 05–06 … 18–19, on a new last axis, from the tables of Exell and Huq (1978).

    `station` is "Chiang Mai" or "Bangkok". The values refer to `huq_clear_sky`, and are not rescaled to the day.
    """
    index = list(paper_hours.HUQ_STATIONS).index(choose("station", station, paper_hours.HUQ_STATIONS))
    days, totals = np.broadcast_arrays(np.asarray(day, float), np.asarray(daily_mj, float))
    return paper_hours.huq_solar_hours(_keys(totals, seed), huq_tables(), np.array(index), days, totals)
