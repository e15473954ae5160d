"""The papers' calculations as vectorised functions.

Angles are in degrees and `day` is the day of the year, 1 to 365. Arguments broadcast, and results are NumPy arrays.
Clearness is Exell's k: the global radiation as a share of that under a clear sky.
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


def _random_keys(daily_values: np.ndarray, seed: int) -> np.ndarray:
    """Return a key of random numbers for each daily value, by its position. Refuse values that are not finite."""
    if not np.isfinite(daily_values).all():
        raise InputError("A daily value is NaN or infinite: leave out the gaps before drawing hours.")
    return noise.keys(seed, np.arange(daily_values.size)).reshape(daily_values.shape)


def exell_hours(clearness: ArrayLike, seed: int = 0) -> np.ndarray:
    """Draw random clearness at 06:00, 07:00 … 18:00 of apparent solar time, for days of known clearness.

    The thirteen values come from the binomial law about the day's clearness. They are drawn again until their
    weighted mean is within 0.05 of it.

    Parameters
    ----------
    clearness : array_like
        Each day's clearness, 0.05 to 0.95. A value beyond that range is held to it.
    seed : int, default 0
        Any whole number that fits in 64 signed bits. A day's draws depend on it, and on the day's position in
        `clearness`.

    Returns
    -------
    numpy.ndarray, shape (..., 13)
        Clearness at each moment, one of 0.05, 0.15 … 0.95, as `hourly_fluxes` takes it. The leading axes are those of
        `clearness`.

    Raises
    ------
    InputError
        If a clearness is NaN or infinite.

    References
    ----------
    Exell, A program in BASIC for calculating solar radiation in tropical climates on small computers, listing 11.
    """
    clearness = np.asarray(clearness, float)
    return paper_hours.exell_solar_hours(_random_keys(clearness, seed), clearness)


def huq_hours(station: str, day: ArrayLike, daily_mj: ArrayLike, seed: int = 0) -> np.ndarray:
    """Draw random clearness of the solar hours 05–06 … 18–19 from the tables of Exell and Huq.

    The hours are independent of each other, and are not rescaled to add up to the day.

    Parameters
    ----------
    station : {"Chiang Mai", "Bangkok"}
        The station whose tables are used.
    day : array_like
        Day of the year, 1 to 365, which selects one of the paper's eight periods.
    daily_mj : array_like
        The day's global radiation in MJ/m², 0 to about 30, which selects one of the paper's six classes. Where the
        paper saw no such day, the nearest class that it did see stands in.
    seed : int, default 0
        Any whole number that fits in 64 signed bits. A day's draws depend on it, and on the day's position in the
        broadcast arguments.

    Returns
    -------
    numpy.ndarray, shape (..., 14)
        Each hour's radiation as a share of `huq_clear_sky`, 0 to 1. The leading axes have the broadcast shape of `day`
        and `daily_mj`.

    Raises
    ------
    InputError
        If the station is unknown, or a day's radiation is NaN or infinite.

    References
    ----------
    Exell and Huq (1978), The statistical distribution of hourly solar radiation amounts in Thailand,
    J. Sci. Soc. Thailand 4, 16–26, tables I and II.
    """
    names = list(paper_hours.HUQ_STATIONS)
    station_index = np.array(names.index(choose("station", station, names)))
    day, daily_mj = np.broadcast_arrays(np.asarray(day, float), np.asarray(daily_mj, float))
    return paper_hours.huq_solar_hours(_random_keys(daily_mj, seed), huq_tables(), station_index, day, daily_mj)
