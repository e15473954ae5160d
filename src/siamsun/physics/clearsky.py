"""Clear-sky radiation and its split into beam and diffuse: listings 6, 10 and 12, and Exell and Huq's sky.

The listings are those of Exell's BASIC program. Gc is the clear sky's global horizontal flux, and Ic its direct
normal flux. Clearness k is the global radiation over that of the clear sky.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from siamsun.core.compiled import formula, kernel, multiply_add
from siamsun.core.limits import LATITUDE_LIMIT
from siamsun.core.period import DAY_NUMBERS, day_index
from siamsun.errors import InputError
from siamsun.physics.sun import cosd, declination, distance_factor, season_angle, sind, sun_position

# Gc and Ic in kW/m², as polynomials in (zenith / 90°)², highest power first. float32 keeps compiled loops in float32.
GLOBAL = tuple(np.array([-4.4631, 13.0798, -13.899, 6.6849, -1.072, -1.4354, 1.1049], np.float32))
DIRECT = tuple(np.array([-0.9217, 3.7206, -5.7674, 3.3705, -1.1883, -0.2001, 0.9864], np.float32))
# The zenith angle in degrees past which there is no beam.
BEAM_LIMIT = 87.5
# One cal/cm² in MJ/m².
MJ_PER_CALORIE = 0.04184
# It stands in for a cosine of zero, in a division whose numerator is then zero too.
LEAST_COSINE = np.float32(1e-9)
# The beam, as a share of the clear sky's, is 0.733 k³ + 0.267 k⁵.
_CUBE_WEIGHT = np.float32(0.733)
_FIFTH_POWER_WEIGHT = np.float32(0.267)
# The hour angles in degrees of 06:00, 07:00 … 18:00 solar time.
_LISTED_HOUR_ANGLES = np.arange(-90, 91, 15)
# Exell and Huq's sky is Newton's interpolation formula, with these differences in cal/cm²/min for steps of 15° in the
# sun's altitude.
_HUQ_DIFFERENCES = (0.282, 0.101, -0.142, 0.103, -0.082, 0.061)
_HUQ_STEP_DEGREES = 15


@formula
def sextic(coefficients: tuple[np.float32, ...], x: Any) -> Any:
    """Evaluate a polynomial of degree six, whose coefficients come with the highest power first.

    It is cut into two halves, on which the processor can work at the same time.
    """
    c6, c5, c4, c3, c2, c1, c0 = coefficients
    upper_half = multiply_add(multiply_add(multiply_add(c6, x, c5), x, c4), x, c3)
    lower_half = multiply_add(multiply_add(c2, x, c1), x, c0)
    return multiply_add(upper_half, x * x * x, lower_half)


@formula
def beam_clearness(k: Any) -> Any:
    """Return the beam at clearness k, as a share of the clear-sky beam (listing 6).

    Past k = 1 the diffuse share stays that of a clear sky, where the listing would drive it below zero.
    """
    square = np.minimum(k * k, np.float32(1))
    return k * square * (_CUBE_WEIGHT + _FIFTH_POWER_WEIGHT * square)


@formula
def split(k: Any, b: Any, clear: Any, beam: Any, cos_zenith: Any) -> tuple[Any, Any, Any]:
    """Return ghi, dni and dhi at clearness k and beam clearness b (listing 6).

    `clear` is the clear sky's Gc, and `beam` its Ic cos(zenith). The results are in their unit.
    """
    ghi = k * clear
    horizontal_beam = min(b * beam, ghi)
    dni = horizontal_beam / max(cos_zenith, LEAST_COSINE)
    dhi = ghi - horizontal_beam
    return ghi, dni, dhi


class _LatitudeTerms(NamedTuple):
    """The sizes in MJ/m² of the terms of listing 10, which depend on the latitude alone.

    The listing has a mean, a yearly wave, and a half-yearly wave whose phase moves with latitude. The last is written
    here as a cosine and a sine.
    """

    mean: Any
    yearly: Any
    half_yearly_cos: Any
    half_yearly_sin: Any


class _DayTerms(NamedTuple):
    """The factors of listing 10 that depend on the day alone: Exell's F, and the waves that `_LatitudeTerms` scale."""

    distance_factor: Any
    yearly: Any
    half_yearly_cos: Any
    half_yearly_sin: Any


def daily_clear_sky(lat: ArrayLike, day: ArrayLike) -> np.ndarray:
    """Return Hc, the day's global horizontal radiation under a clear tropical sky.

    Parameters
    ----------
    lat : array_like
        Latitude in degrees north, -25 to 25.
    day : array_like
        Day of the year, 1 to 365.

    Returns
    -------
    numpy.ndarray
        The day's total in MJ/m², with the broadcast shape of the arguments.

    Raises
    ------
    InputError
        If a latitude is more than 25 degrees from the equator.

    References
    ----------
    Exell, A program in BASIC for calculating solar radiation in tropical climates on small computers, listing 10.
    """
    if np.any(np.abs(lat) > LATITUDE_LIMIT):
        raise InputError(f"Latitude {np.max(np.abs(lat)):g}: Exell's clear sky holds from 25°S to 25°N only.")
    return clear_day(lat, day)


def clear_day(lat: ArrayLike, day: ArrayLike) -> np.ndarray:
    """Return `daily_clear_sky` without its check, since a box widened to whole cells may put a centre past 25°."""
    return _clear_total(_LatitudeTerms(*latitude_terms(lat)), _day_terms(day))


def latitude_terms(lat: ArrayLike) -> np.ndarray:
    """Return what the clear day owes to a latitude in degrees: the fields of `_LatitudeTerms`, on a new first axis."""
    lat = np.asarray(lat, float)
    mean = 27.4486 + 0.00325 * lat - 0.0041215 * lat**2
    yearly = 0.321 * lat
    half_yearly = 1.215 + 0.0024 * lat - 0.0006025 * lat**2
    phase = 0.12 * lat + 3.4
    return np.array([mean, yearly, half_yearly * cosd(phase), half_yearly * sind(phase)])


def _day_terms(day: ArrayLike) -> _DayTerms:
    """Return what the clear day owes to the day of the year."""
    t = season_angle(day)
    return _DayTerms(distance_factor(day), cosd(t - 92), cosd(2 * t), sind(2 * t))


@formula
def _clear_total(place: _LatitudeTerms, day: _DayTerms) -> Any:
    """Return the clear day's radiation in MJ/m² (listing 10)."""
    yearly = place.yearly * day.yearly
    half_yearly = place.half_yearly_cos * day.half_yearly_cos + place.half_yearly_sin * day.half_yearly_sin
    return day.distance_factor * (place.mean + yearly + half_yearly)


# One row of `_DayTerms` for each of `DAY_NUMBERS`.
_DAY_TERM_TABLE = np.column_stack(_day_terms(DAY_NUMBERS))


def clear_days(terms: np.ndarray, days: np.ndarray) -> np.ndarray:
    """Return `clear_day` as float32 (day, place), from the places' `latitude_terms` and days since 1970."""
    return _clear_days(terms, _DAY_TERM_TABLE[day_index(days)])


@kernel
def _clear_days(terms: np.ndarray, day_terms: np.ndarray) -> np.ndarray:
    """Apply `_clear_total` to (4, place) terms of latitude and (day, 4) terms of the day."""
    places = _LatitudeTerms(terms[0], terms[1], terms[2], terms[3])
    clear = np.empty((len(day_terms), places.mean.size), np.float32)
    for day in range(len(day_terms)):
        distance, yearly, half_yearly_cos, half_yearly_sin = day_terms[day]
        today = _DayTerms(distance, yearly, half_yearly_cos, half_yearly_sin)
        totals = clear[day]
        for place in range(totals.size):
            here = _LatitudeTerms(
                places.mean[place], places.yearly[place], places.half_yearly_cos[place], places.half_yearly_sin[place]
            )
            totals[place] = _clear_total(here, today)
    return clear


def fluxes(day: ArrayLike, zenith: ArrayLike, clearness: ArrayLike = 1.0) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the global horizontal, direct normal and diffuse horizontal flux at one moment.

    Parameters
    ----------
    day : array_like
        Day of the year, 1 to 365.
    zenith : array_like
        The sun's zenith angle in degrees, 0 to 180. From 90 on, all three fluxes are zero.
    clearness : array_like, default 1.0
        The global flux as a share of the clear sky's, 0 to about 1. The split is far from linear in it, so give hourly
        values and not a mean. Past 1, the diffuse share stays that of a clear sky.

    Returns
    -------
    ghi : numpy.ndarray
        Global horizontal flux in kW/m², with the broadcast shape of the arguments.
    dni : numpy.ndarray
        Direct normal flux in kW/m², with the same shape. It is zero past a zenith angle of 87.5 degrees.
    dhi : numpy.ndarray
        Diffuse horizontal flux in kW/m², with the same shape.

    References
    ----------
    Exell, A program in BASIC for calculating solar radiation in tropical climates on small computers, listing 6.
    """
    zenith = np.minimum(np.asarray(zenith, float), 90)
    clearness = np.asarray(clearness, float)
    zenith_squared = (zenith / 90) ** 2
    is_day = zenith < 90
    has_beam = zenith <= BEAM_LIMIT
    scale = distance_factor(day) * is_day
    ghi = clearness * scale * sextic(GLOBAL, zenith_squared)
    dni = beam_clearness(clearness) * scale * sextic(DIRECT, zenith_squared) * has_beam
    dhi = ghi - dni * cosd(zenith)
    return ghi, dni, dhi


def hourly_fluxes(lat: ArrayLike, day: ArrayLike, clearness: ArrayLike) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the `fluxes` at the thirteen moments 06:00, 07:00 … 18:00 of apparent solar time.

    Parameters
    ----------
    lat : array_like
        Latitude in degrees north, -25 to 25.
    day : array_like
        Day of the year, 1 to 365.
    clearness : array_like, shape (..., 13)
        The clearness at each moment, 0 to about 1, as `exell_hours` gives it. A single number serves all thirteen.

    Returns
    -------
    ghi : numpy.ndarray, shape (..., 13)
        Global horizontal flux in kW/m². The leading axes are those of `clearness`, broadcast with `lat` and `day`.
    dni : numpy.ndarray, shape (..., 13)
        Direct normal flux in kW/m².
    dhi : numpy.ndarray, shape (..., 13)
        Diffuse horizontal flux in kW/m².

    References
    ----------
    Exell, A program in BASIC for calculating solar radiation in tropical climates on small computers, listing 12.
    """
    lat = np.asarray(lat, float)[..., None]
    day = np.asarray(day, float)[..., None]
    zenith, _ = sun_position(lat, declination(day), _LISTED_HOUR_ANGLES)
    return fluxes(day, zenith, clearness)


def huq_clear_sky(zenith: ArrayLike) -> np.ndarray:
    """Return the clear-sky flux to which Exell and Huq's tables, and so `huq_hours`, refer.

    Parameters
    ----------
    zenith : array_like
        The sun's zenith angle in degrees, 0 to 180. From 90 on, the flux is zero.

    Returns
    -------
    numpy.ndarray
        Global horizontal flux in kW/m² at the mean distance from the sun, with the shape of `zenith`.

    References
    ----------
    Exell and Huq (1978), The statistical distribution of hourly solar radiation amounts in Thailand,
    J. Sci. Soc. Thailand 4, 16–26, equation 3.
    """
    altitude = np.maximum(90 - np.asarray(zenith, float), 0)
    steps = altitude / _HUQ_STEP_DEGREES
    calories_per_minute = np.zeros_like(steps)
    binomial_coefficient = np.ones_like(steps)
    for order, difference in enumerate(_HUQ_DIFFERENCES):
        binomial_coefficient = binomial_coefficient * (steps - order) / (order + 1)
        calories_per_minute = calories_per_minute + difference * binomial_coefficient
    kj_per_minute = calories_per_minute * MJ_PER_CALORIE * 1000
    return kj_per_minute / 60
