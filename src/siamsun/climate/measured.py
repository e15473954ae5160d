"""Measured radiation as departures from the long-term map, and the maps of real days or months that they give."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from siamsun.climate.entries import CoveredDays
from siamsun.climate.local import LocalClimate
from siamsun.core.cached import cached
from siamsun.core.cells import Cells
from siamsun.core.records import Records
from siamsun.interpolation.gappy import GappyKriging, StationSteps, StepValues
from siamsun.weather.lattice import correlation_at
from siamsun.weather.laws import MEASURED_Z, beta_sd, from_law
from siamsun.weather.parameters import Weather

# The variance of a sensor's error, over that of the weather: about 4% of a day's radiation, and 3% of a month's.
_DAY_NOISE = 0.04
_MONTH_NOISE = 0.09
# The SD of a month's departure from the map, over that of a day's. It includes the error of the map itself.
_MONTH_SD = 0.42
# For its SD, a mean clearness is held within these, since the weather would have no spread at 0 and at 1.
_MEAN_LIMITS = (0.02, 0.98)
# Measured days can be a little brighter than Exell's clear sky, up to this clearness.
_BRIGHTEST_DAY = 1.1


class _MapAtStations(NamedTuple):
    """The long-term map at the stations of some records, on all the days of the steps that have any entry."""

    clearness: np.ndarray
    """The (day, station) expected clearness."""
    clear_sky: np.ndarray
    """The (day, station) clear-sky radiation in MJ/m²/day."""
    steps: CoveredDays
    """The days of each step."""
    step_of_entry: np.ndarray

    @classmethod
    def of(cls, records: Records, local: LocalClimate) -> "_MapAtStations":
        _, first_entries, step_of_entry = np.unique(records.day, return_index=True, return_inverse=True)
        steps = CoveredDays.of(records.take(first_entries))
        return cls(local.clearness(steps.days), local.clear(steps.days), steps, step_of_entry)

    def radiation_by_step(self, clearness: np.ndarray) -> np.ndarray:
        """Return the (step, station) mean radiation in MJ/m²/day that a (day, station) clearness stands for."""
        return np.add.reduceat(self.clear_sky * clearness, self.steps.starts) / self.steps.lengths[:, None]


def departures(records: Records, local: LocalClimate, weather: Weather, monthly: bool) -> StationSteps:
    """Return how many SDs each measured day, or each month, was from the `local` climate of the stations.

    A month of daily records is compared with the map on its measured days alone.
    """
    long_term = _MapAtStations.of(records, local)
    entries = (long_term.step_of_entry, records.station)
    expected = long_term.radiation_by_step(long_term.clearness)[entries]
    sd = long_term.radiation_by_step(clearness_sd(long_term.clearness, weather, monthly))[entries]
    if monthly:
        records, (expected, sd) = records.monthly_means(expected, sd)
    return _station_steps(records, (records.values["ghi"] - expected) / sd, weather)


def normal_scores(records: Records, local: LocalClimate, weather: Weather, distribution: str) -> StationSteps:
    """Return the normal scores of daily records: the values of the weather's Gaussian field that would give them."""
    long_term = _MapAtStations.of(records, local)
    entries = (long_term.step_of_entry, records.station)
    clearness = records.values["ghi"] / long_term.clear_sky[entries]
    normal_scores = from_law(distribution, long_term.clearness[entries], clearness, weather)
    return _station_steps(records, normal_scores.clip(*MEASURED_Z), weather)


def clearness_sd(mean: np.ndarray, weather: Weather, monthly: bool) -> np.ndarray:
    """Return the SD of a day's clearness, or of a month's, about its long-term mean."""
    daily_sd = beta_sd(mean.clip(*_MEAN_LIMITS), weather.day_spread)
    return daily_sd * _MONTH_SD if monthly else daily_sd


def _station_steps(records: Records, values: np.ndarray, weather: Weather) -> StationSteps:
    """Arrange (entry,) values by step and station, with a kriging that has the correlations of the weather."""
    days, step_of_entry = np.unique(records.day, return_inverse=True)
    table = np.full((days.size, records.lat.size), np.nan, np.float32)
    table[step_of_entry, records.station] = values
    correlation = partial(correlation_at, scales_km=weather.day_scales_km, weights=weather.day_weights)
    noise = _MONTH_NOISE if records.monthly else _DAY_NOISE
    kriging = GappyKriging.of(records.lat, records.lon, correlation, noise)
    return StationSteps(kriging, days, table, records.monthly)


@dataclass
class RealWeather:
    """Kriged departures at a set of cells.

    The methods take the map's (day, cell) clearness as `mean`, and return (day, cell) values.
    """

    steps: StationSteps
    """The stations' `departures`."""
    weather: Weather
    cells: Cells
    fills_gaps: bool = False
    """Whether a day without any record is the map's. Otherwise it is NaN."""
    correlations: np.ndarray = field(init=False)
    """The (station, cell) correlations."""

    def __post_init__(self) -> None:
        self.correlations = self.steps.kriging.correlations(self.cells.lat, self.cells.lon)

    def clearness(self, mean: np.ndarray, days: np.ndarray) -> np.ndarray:
        """Return the best guess of the clearness on these days."""
        measured = self.steps.on(days)
        kriged = np.zeros((len(measured.values), self.cells.size), np.float32)
        self.steps.kriging.add_field(kriged, measured.values, self.correlations)
        return (mean + self._in_clearness(kriged, measured, mean)).clip(0, _BRIGHTEST_DAY)

    def error(self, mean: np.ndarray, days: np.ndarray) -> np.ndarray:
        """Return the standard error of that clearness."""
        measured = self.steps.on(days)
        return self._in_clearness(self._kriging_error(measured.values), measured, mean)

    def unknown_share(self, days: np.ndarray) -> np.ndarray:
        """Return the (day, cell) share of the weather's variance that is left open: 0 at a station, and 1 far away.

        A sensor's own error does not count, since it makes a day no more mixed.
        """
        measured = self.steps.on(days)
        variance = self._kriging_error(measured.values) ** 2
        at_station = np.float32(self.steps.kriging.least_variance)
        return np.maximum((variance - at_station) / (1 - at_station), 0)[measured.step_of_day]

    def sensor_error(self, mean: np.ndarray) -> np.ndarray:
        """Return the SD, in clearness, of the error that a sensor is allowed."""
        return np.sqrt(self.steps.kriging.noise) * clearness_sd(mean, self.weather, self.steps.monthly)

    @cached
    def _kriging_error(self) -> Callable[[np.ndarray], np.ndarray]:
        """The function from (step, station) departures to the (step, cell) standard error of their kriging."""
        return self.steps.kriging.errors(self.correlations)

    def _in_clearness(self, in_sds: np.ndarray, measured: StepValues, mean: np.ndarray) -> np.ndarray:
        """Turn (step, cell) values in SDs of the weather, which it overwrites, into (day, cell) clearness."""
        if not self.fills_gaps:
            has_no_record = np.isnan(measured.values).all(axis=1)
            in_sds[has_no_record] = np.nan
        return in_sds[measured.step_of_day] * clearness_sd(mean, self.weather, self.steps.monthly)
