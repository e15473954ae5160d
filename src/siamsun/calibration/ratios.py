"""Fitting H/H0 to sunshine, and to the daily range of temperature.

H is the radiation at the ground, and H0 the extraterrestrial radiation at the top of the atmosphere.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from siamsun.climate.drivers import QUANTITIES, Driver, driver_values
from siamsun.climate.entries import at_entries, mean_over_entries
from siamsun.core.records import Records
from siamsun.physics.angstrom import extraterrestrial
from siamsun.physics.temperature import saturating

# A station's a and b need this many pairs, and this SD of relative sunshine.
_FEWEST_SUNSHINE_PAIRS = 3
_LEAST_SUNSHINE_SD = 0.01
# How far a station's own slope may plausibly lie from the common one, when sunshine is only a normal.
_SLOPE_SD = 0.05
# With next to no spread in sunshine, FAO's slope takes over. It has the weight of this sum of squares.
_FAO_SLOPE = 0.5
_FAO_WEIGHT = 1e-4
_LEAST_SCATTER_VARIANCE = 1e-8

# A station's temperature model needs this many months, and this SD of the daily range in K.
_FEWEST_MONTHS = 6
_LEAST_RANGE_SD = 0.1
# The paper's usual C, and the start and the bounds of the search for A, B and C.
_USUAL_EXPONENT = 1.7
_SATURATING_START = np.array([0.6, 0.04, _USUAL_EXPONENT])
_SATURATING_LOW = np.array([0.2, 1e-4, 0.5])
_SATURATING_HIGH = np.array([1.0, 2.0, 3.0])
# A straight line must give a possible H/H0 at this usual daily range, in K.
_USUAL_RANGE = 8
# This keeps the logarithm of a perfect fit's mean square finite.
_LEAST_MEAN_SQUARE = 1e-12


@dataclass(frozen=True)
class Pairs:
    """One station's driver and H/H0 on the same days or months."""

    driver: np.ndarray
    """The relative sunshine, or the daily range of temperature in K."""
    ratio: np.ndarray
    """H/H0."""
    extraterrestrial: np.ndarray
    """H0, in MJ/m²/day."""

    @property
    def centred_driver(self) -> np.ndarray:
        """The driver less its mean."""
        return self.driver - self.driver.mean()

    @property
    def centred_ratio(self) -> np.ndarray:
        """H/H0 less its mean."""
        return self.ratio - self.ratio.mean()

    def intercept_for(self, slope: float) -> float:
        """Return the intercept of the line with this slope that passes through the means."""
        return self.ratio.mean() - slope * self.driver.mean()


def has_driver(records: Records, model: str) -> bool:
    """Say whether any entry of the records holds both radiation and what drives the model."""
    return records.having("ghi", *QUANTITIES[model]).day.size > 0


def pairs_of(records: Records, model: str, normals: Driver | None = None) -> list[Pairs]:
    """Return the pairs of each station.

    With `normals`, these stand in for a driver that was not measured. Normals, and temperatures, pair only with monthly
    means.
    """
    if normals:
        usable = records.having("ghi")
        driver = _normals_at_entries(usable, normals)
    else:
        usable = records.having("ghi", *QUANTITIES[model])
        driver = driver_values(usable, model)
    top_of_atmosphere = mean_over_entries(usable, extraterrestrial)
    if normals or model == "temperature":
        usable, (top_of_atmosphere, driver) = usable.monthly_means(top_of_atmosphere, driver)
    ratio = usable.values["ghi"] / top_of_atmosphere

    starts = np.searchsorted(usable.station, np.arange(usable.lat.size + 1))
    stations = []
    for station in range(usable.lat.size):
        entries = slice(starts[station], starts[station + 1])
        stations.append(Pairs(driver[entries], ratio[entries], top_of_atmosphere[entries]))
    return stations


def _normals_at_entries(records: Records, normals: Driver) -> np.ndarray:
    """Return the (entry,) means of a driver's normals, each at its entry's station."""
    by_station = []
    for station in range(records.lat.size):
        series = normals.at(records.lat[[station]], records.lon[[station]])
        by_station.append(at_entries(records.of_station(station), series))
    return np.concatenate(by_station)


def _straight_line(pairs: Pairs) -> tuple[float, float]:
    """Return the intercept and the slope by least squares."""
    driver = pairs.centred_driver
    slope = driver @ pairs.ratio / (driver @ driver)
    return pairs.intercept_for(slope), slope


def fit_angstrom(pairs: Pairs) -> np.ndarray:
    """Return a and b by least squares (Keawsang-in and others, equations 5 and 6).

    They are NaN if the sunshine hardly varies, or if the line is impossible.
    """
    if pairs.driver.size >= _FEWEST_SUNSHINE_PAIRS and pairs.driver.std() > _LEAST_SUNSHINE_SD:
        a, b = _straight_line(pairs)
        if a >= 0 and b >= 0 and a + b <= 1:
            return np.array([a, b])
    return np.full(2, np.nan)


def calibrate_angstrom(stations: list[Pairs]) -> np.ndarray:
    """Return the (station, 2) a and b from a few months paired with normals, or NaN at a station without any.

    One year's weather is noise in each slope, so slopes are drawn toward the one that all stations share. Each line
    still passes through its station's means.
    """
    with_months = {station: pairs for station, pairs in enumerate(stations) if pairs.driver.size}
    all_sunshine = np.concatenate([pairs.centred_driver for pairs in with_months.values()])
    all_ratios = np.concatenate([pairs.centred_ratio for pairs in with_months.values()])
    common_slope = _shrunk_slope(all_sunshine, all_ratios, _FAO_SLOPE, _FAO_WEIGHT)
    scatter_variance = float(np.mean((all_ratios - common_slope * all_sunshine) ** 2))
    common_weight = max(scatter_variance, _LEAST_SCATTER_VARIANCE) / _SLOPE_SD**2

    lines = np.full((len(stations), 2), np.nan)
    for station, pairs in with_months.items():
        slope = _shrunk_slope(pairs.centred_driver, pairs.centred_ratio, common_slope, common_weight)
        lines[station] = pairs.intercept_for(slope), slope
    return lines


def _shrunk_slope(x: np.ndarray, y: np.ndarray, prior_slope: float, prior_weight: float) -> float:
    """Return the slope of centred y on centred x, drawn toward a prior slope whose weight is a sum of squares of x."""
    return (x @ y + prior_weight * prior_slope) / (x @ x + prior_weight)


class _Form(NamedTuple):
    """One form of the temperature model, fitted at a station."""

    residuals: np.ndarray
    parameter_count: int
    saturating: tuple[float, ...] = (np.nan, np.nan, np.nan)
    """A, B and C."""
    linear: tuple[float, ...] = (np.nan, np.nan)
    """The slope and the intercept."""

    def information_criterion(self) -> float:
        """Return the Bayesian information criterion, which is lowest for the best form."""
        count = self.residuals.size
        mean_square = np.mean(self.residuals**2) + _LEAST_MEAN_SQUARE
        return count * np.log(mean_square) + self.parameter_count * np.log(count)


def fit_temperature(pairs: Pairs) -> np.ndarray:
    """Return A, B, C, slope and intercept, with NaN for the form that is not chosen, or for both if neither can be.

    The forms are the paper's. The Bayesian information criterion picks one, and frees C from the paper's usual 1.7 only
    where the data insist.
    """
    daily_range = pairs.driver
    if daily_range.size < _FEWEST_MONTHS or daily_range.std() < _LEAST_RANGE_SD:
        return np.full(5, np.nan)

    def residuals(parameters: np.ndarray) -> np.ndarray:
        a, b, c = parameters
        return saturating(daily_range, a, b, c) - pairs.ratio

    def residuals_with_usual_exponent(parameters: np.ndarray) -> np.ndarray:
        a, b = parameters
        return saturating(daily_range, a, b, _USUAL_EXPONENT) - pairs.ratio

    usual = least_squares(
        residuals_with_usual_exponent, _SATURATING_START[:2], bounds=(_SATURATING_LOW[:2], _SATURATING_HIGH[:2])
    )
    free = least_squares(
        residuals, _SATURATING_START, bounds=(_SATURATING_LOW, _SATURATING_HIGH), x_scale=_SATURATING_START
    )
    forms = [
        _Form(usual.fun, parameter_count=2, saturating=(*usual.x, _USUAL_EXPONENT)),
        _Form(free.fun, parameter_count=3, saturating=tuple(free.x)),
    ]
    intercept, slope = _straight_line(pairs)
    if 0 < intercept + _USUAL_RANGE * slope < 1:
        forms.append(_Form(intercept + slope * daily_range - pairs.ratio, parameter_count=2, linear=(slope, intercept)))
    best = min(forms, key=_Form.information_criterion)
    return np.array([*best.saturating, *best.linear])
