"""Fitting H/H0 to sunshine, and to the range of temperature."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from siamsun.climate.drivers import QUANTITIES, Driver, at_entries, driver_values, mean_over_entries
from siamsun.core.records import Records
from siamsun.physics.angstrom import extraterrestrial
from siamsun.physics.temperature import saturating

_FEWEST_SUNSHINE, _FEWEST_MONTHS = 3, 6
_USUAL_EXPONENT = 1.7
# How far a station's own slope may plausibly lie from the common one, when sunshine is only a normal.
_SLOPE_SD = 0.05


@dataclass(frozen=True)
class Pairs:
    """One station's driver and H/H0, with H0."""

    driver: np.ndarray
    ratio: np.ndarray
    top: np.ndarray


def has_driver(records: Records, model: str) -> bool:
    return records.having("ghi", *QUANTITIES[model]).day.size > 0


def pairs_of(records: Records, model: str, normals: Driver | None = None) -> list[Pairs]:
    """For each station. With `normals`, these stand in for a driver that was not measured. They and temperature
    pair only with monthly means."""
    known = records.having("ghi") if normals else records.having("ghi", *QUANTITIES[model])
    top = mean_over_entries(known, extraterrestrial)
    if normals:
        stations = range(known.lat.size)
        driver = np.concatenate(
            [at_entries(known.of_station(i), normals.at(known.lat[[i]], known.lon[[i]])) for i in stations]
        )
    else:
        driver = driver_values(known, model)
    if normals or model == "temperature":
        known, (top, driver) = known.monthly_means(top, driver)
    cuts = np.searchsorted(known.station, np.arange(1, known.lat.size))
    return [
        Pairs(*parts)
        for parts in zip(*(np.split(x, cuts) for x in (driver, known.values["ghi"] / top, top)), strict=True)
    ]


def _line(pairs: Pairs) -> np.ndarray:
    """Intercept and slope by least squares."""
    x, y = pairs.driver - pairs.driver.mean(), pairs.ratio
    slope = x @ y / (x @ x)
    return np.array([y.mean() - slope * pairs.driver.mean(), slope])


def fit_angstrom(pairs: Pairs) -> np.ndarray:
    """a and b (Keawsang-in and others, equations 5 and 6), or NaN if the sunshine hardly varies or the
    line is impossible."""
    if pairs.driver.size >= _FEWEST_SUNSHINE and pairs.driver.std() > 0.01:
        line = _line(pairs)
        if line.min() >= 0 and line.sum() <= 1:
            return line
    return np.full(2, np.nan)


def calibrate_angstrom(stations: list[Pairs]) -> np.ndarray:
    """(station, 2) a and b from a few months paired with normals. One year's weather is noise in each slope, so
    slopes are drawn toward the one that all stations share; each line still passes through its station's means."""
    used = [pairs for pairs in stations if pairs.driver.size]
    x, y = (
        [values - values.mean() for values in column]
        for column in zip(*((p.driver, p.ratio) for p in used), strict=True)
    )
    all_x, all_y = np.concatenate(x), np.concatenate(y)
    # With next to no spread in sunshine, FAO's slope of 0.5 takes over.
    common = (all_x @ all_y + 1e-4 * 0.5) / (all_x @ all_x + 1e-4)
    pull = max(float(np.mean((all_y - common * all_x) ** 2)), 1e-8) / _SLOPE_SD**2
    lines = np.full((len(stations), 2), np.nan)
    for row, pairs, dx, dy in zip(np.flatnonzero([p.driver.size for p in stations]), used, x, y, strict=True):
        slope = (dx @ dy + pull * common) / (dx @ dx + pull)
        lines[row] = pairs.ratio.mean() - slope * pairs.driver.mean(), slope
    return lines


def fit_temperature(pairs: Pairs) -> np.ndarray:
    """A, B, C, slope and intercept, NaN for the form not chosen. The forms are the paper's; the Bayesian
    information criterion picks one, and frees C from the paper's usual 1.7 only where the data insist."""
    x, y, count = pairs.driver, pairs.ratio, pairs.driver.size
    if count < _FEWEST_MONTHS or x.std() < 0.1:
        return np.full(5, np.nan)
    intercept, slope = _line(pairs)
    start, low, high = np.array([0.6, 0.04, _USUAL_EXPONENT]), np.array([0.2, 1e-4, 0.5]), np.array([1.0, 2.0, 3.0])
    fixed = least_squares(
        lambda p: saturating(x, p[0], p[1], _USUAL_EXPONENT) - y, start[:2], bounds=(low[:2], high[:2])
    )
    free = least_squares(lambda p: saturating(x, *p) - y, start, bounds=(low, high), x_scale=start)
    forms = [(fixed.fun, 2, [*fixed.x, _USUAL_EXPONENT, np.nan, np.nan]), (free.fun, 3, [*free.x, np.nan, np.nan])]
    if 0 < intercept + 8 * slope < 1:
        forms.append((intercept + slope * x - y, 2, [np.nan, np.nan, np.nan, slope, intercept]))
    return np.array(
        min(forms, key=lambda form: count * np.log(np.mean(form[0] ** 2) + 1e-12) + form[1] * np.log(count))[2]
    )
