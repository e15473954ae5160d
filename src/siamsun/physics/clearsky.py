"""Clear-sky radiation and its split into beam and diffuse: listings 6, 10 and 12, and Exell and Huq's sky."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from siamsun.core.compiled import formula, kernel, multiply_add
from siamsun.core.limits import LATITUDE_LIMIT
from siamsun.core.period import DAY_NUMBERS, day_index
from siamsun.errors import InputError
from siamsun.physics.sun import cosd, declination, distance_factor, season_angle, sind, sun_position

# kW/m² as polynomials in (zenith / 90°)², highest power first. float32 keeps compiled loops in float32.
GLOBAL = tuple(np.array([-4.4631, 13.0798, -13.899, 6.6849, -1.072, -1.4354, 1.1049], np.float32))
DIRECT = tuple(np.array([-0.9217, 3.7206, -5.7674, 3.3705, -1.1883, -0.2001, 0.9864], np.float32))
BEAM_LIMIT = 87.5
MJ_PER_CALORIE = 0.04184
# It stands in for a cosine of zero, in a division whose numerator is then zero too.
LEAST_COSINE = np.float32(1e-9)
_SQUARE, _FOURTH = np.float32(0.733), np.float32(0.267)


@formula
def sextic(c: tuple, x: Any) -> Any:
    """With the highest power first. Its two halves are worked on at the same time."""
    high = multiply_add(multiply_add(multiply_add(c[0], x, c[1]), x, c[2]), x, c[3])
    return multiply_add(high, x * x * x, multiply_add(multiply_add(c[4], x, c[5]), x, c[6]))


@formula
def beam_clearness(k: Any) -> Any:
    """The beam at clearness k, as a share of the clear-sky beam. Past k = 1 the diffuse share stays that of
    a clear sky, where the listing would drive it below zero."""
    square = np.minimum(k * k, np.float32(1))
    return k * square * (_SQUARE + _FOURTH * square)


@formula
def split(k: Any, b: Any, clear: Any, beam: Any, cos_zenith: Any) -> tuple:
    """ghi, dni and dhi at clearness k and beam clearness b, from the clear sky's Gc and Ic cos(zenith) (listing 6)."""
    ghi = k * clear
    direct = min(b * beam, ghi)
    return ghi, direct / max(cos_zenith, LEAST_COSINE), ghi - direct


def daily_clear_sky(lat: ArrayLike, day: ArrayLike) -> np.ndarray:
    """Daily global radiation under a clear sky, MJ/m², from 25°S to 25°N (listing 10)."""
    if np.any(np.abs(lat) > LATITUDE_LIMIT):
        raise InputError(f"Latitude {np.max(np.abs(lat)):g}: Exell's clear sky holds from 25°S to 25°N only.")
    return clear_day(lat, day)


def clear_day(lat: ArrayLike, day: ArrayLike) -> np.ndarray:
    """`daily_clear_sky` unchecked: a box widened to whole cells may put a centre just past 25°."""
    return _clear_from(latitude_terms(lat), _day_terms(day))


def latitude_terms(lat: ArrayLike) -> np.ndarray:
    """Listing 10 is a mean, a yearly wave, and a half-yearly one whose phase moves with latitude. These are their
    sizes, the last as a cosine and a sine."""
    lat = np.asarray(lat, float)
    size, phase = 1.215 + 0.0024 * lat - 0.0006025 * lat**2, 0.12 * lat + 3.4
    return np.array([27.4486 + 0.00325 * lat - 0.0041215 * lat**2, 0.321 * lat, size * cosd(phase), size * sind(phase)])


def _day_terms(day: ArrayLike) -> np.ndarray:
    t = season_angle(day)
    return np.array([distance_factor(day), cosd(t - 92), cosd(2 * t), sind(2 * t)])


@formula
def _clear_from(place: Any, day: Any) -> Any:
    return day[0] * (place[0] + place[1] * day[1] + (place[2] * day[2] + place[3] * day[3]))


_DAYS = np.ascontiguousarray(_day_terms(DAY_NUMBERS).T)


def clear_days(terms: np.ndarray, days: np.ndarray) -> np.ndarray:
    """float32 (day, place) `clear_day`, from the places' `latitude_terms` and days since 1970."""
    return _clear_days(terms, _DAYS[day_index(days)])


@kernel
def _clear_days(terms: np.ndarray, days: np.ndarray) -> np.ndarray:
    out = np.empty((len(days), terms.shape[1]), np.float32)
    mean, yearly, cosine, sine = terms[0], terms[1], terms[2], terms[3]
    for d in range(len(days)):
        day, row = (days[d, 0], days[d, 1], days[d, 2], days[d, 3]), out[d]
        for c in range(row.size):
            row[c] = _clear_from((mean[c], yearly[c], cosine[c], sine[c]), day)
    return out


def fluxes(day: ArrayLike, zenith: ArrayLike, clearness: ArrayLike = 1.0) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Global horizontal, direct normal and diffuse horizontal flux in kW/m² at one moment (listing 6).

    The split is far from linear in `clearness`: give it hourly values, not a mean.
    """
    angle, k = np.minimum(np.asarray(zenith, float), 90), np.asarray(clearness, float)
    z, factor = (angle / 90) ** 2, distance_factor(day) * (angle < 90)
    ghi = k * factor * sextic(GLOBAL, z)
    dni = beam_clearness(k) * factor * sextic(DIRECT, z) * (angle <= BEAM_LIMIT)
    return ghi, dni, ghi - dni * cosd(angle)


def hourly_fluxes(lat: ArrayLike, day: ArrayLike, clearness: ArrayLike) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """`fluxes` at 06:00, 07:00 … 18:00 solar time, the last axis of `clearness` and of the results (listing 12)."""
    lat, day = np.asarray(lat, float)[..., None], np.asarray(day, float)[..., None]
    zenith, _ = sun_position(lat, declination(day), np.arange(-90, 91, 15))
    return fluxes(day, zenith, clearness)


def huq_clear_sky(zenith: ArrayLike) -> np.ndarray:
    """The clear-sky flux in kW/m² to which the 1978 tables refer (Exell and Huq, equation 3)."""
    p = np.maximum(90 - np.asarray(zenith, float), 0) / 15
    total, term = np.zeros_like(p), np.ones_like(p)
    for order, difference in enumerate((0.282, 0.101, -0.142, 0.103, -0.082, 0.061)):
        term = term * (p - order) / (order + 1)
        total = total + difference * term
    return total * MJ_PER_CALORIE * 1000 / 60
