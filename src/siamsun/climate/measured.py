"""Measured radiation as departures from the long-term map, and the maps of real days or months that they give."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from siamsun.climate.model import LocalClimate
from siamsun.core.cached import cached
from siamsun.core.cells import Cells
from siamsun.core.records import Records
from siamsun.interpolation.gappy import GappyKriging, StationSteps
from siamsun.weather.lattice import correlation_at
from siamsun.weather.laws import MEASURED_Z, beta_sd, from_law
from siamsun.weather.parameters import Weather

# The variance of a sensor's error, over that of the weather: about 4% of a day's radiation, and 3% of a month's.
DAY_NOISE, MONTH_NOISE = 0.04, 0.09
# The SD of a month's departure from the map, over that of a day's. It includes the error of the map itself.
_MONTH_SD = 0.42
# Measured days can be a little brighter than Exell's clear sky.
_BRIGHTEST_DAY = 1.1


def _sd(mean: np.ndarray, weather: Weather, monthly: bool) -> np.ndarray:
    return beta_sd(mean.clip(0.02, 0.98), weather.day_spread) * (_MONTH_SD if monthly else 1)


def _map_at(records: Records, local: LocalClimate) -> tuple[np.ndarray, ...]:
    """The map's (day, station) clearness and clear sky on all days of the records' steps; the first of those days of
    each step; and the step of each entry."""
    steps, first, step = np.unique(records.day, return_index=True, return_inverse=True)
    lengths = records.take(first).lengths
    starts = np.cumsum(lengths) - lengths
    days = np.repeat(steps - starts, lengths) + np.arange(lengths.sum())
    return local.clearness(days), local.clear(days), starts, step


def _tabled(records: Records, values: np.ndarray, weather: Weather) -> StationSteps:
    days, step = np.unique(records.day, return_inverse=True)
    table = np.full((days.size, records.lat.size), np.nan, np.float32)
    table[step, records.station] = values
    correlation = partial(correlation_at, scales_km=weather.day_scales_km, weights=weather.day_weights)
    kriging = GappyKriging.of(records.lat, records.lon, correlation, MONTH_NOISE if records.monthly else DAY_NOISE)
    return StationSteps(kriging, days, table, records.monthly)


def departures(records: Records, local: LocalClimate, weather: Weather, monthly: bool) -> StationSteps:
    """How many SDs each day, or each month, was from the `local` climate of the stations. A month of daily records is
    compared with the map on its measured days alone."""
    mean, clear, starts, step = _map_at(records, local)
    lengths = np.diff(starts, append=len(mean))[:, None]
    usual, sd = (
        (np.add.reduceat(clear * k, starts) / lengths)[step, records.station]
        for k in (mean, _sd(mean, weather, monthly))
    )
    if monthly:
        records, (usual, sd) = records.monthly_means(usual, sd)
    return _tabled(records, (records.values["ghi"] - usual) / sd, weather)


def scores(records: Records, local: LocalClimate, weather: Weather, distribution: str) -> StationSteps:
    """The values of the Gaussian field of random weather that would give these measured days."""
    mean, clear, _, step = _map_at(records, local)
    k = records.values["ghi"] / clear[step, records.station]
    return _tabled(records, from_law(distribution, mean[step, records.station], k, weather).clip(*MEASURED_Z), weather)


@dataclass
class RealWeather:
    """Kriged departures at a set of cells. The methods take the map's (day, cell) clearness. A day without any
    record is NaN."""

    steps: StationSteps
    weather: Weather
    cells: Cells

    def __post_init__(self) -> None:
        self.links = self.steps.kriging.links(self.cells.lat, self.cells.lon)

    @cached
    def _errors(self) -> Callable[[np.ndarray], np.ndarray]:
        return self.steps.kriging.errors(self.links)

    def _in_clearness(self, field: np.ndarray, values: np.ndarray, which: np.ndarray, mean: np.ndarray) -> np.ndarray:
        field[np.isnan(values).all(axis=1)] = np.nan
        return field[which] * _sd(mean, self.weather, self.steps.monthly)

    def clearness(self, mean: np.ndarray, days: np.ndarray) -> np.ndarray:
        values, which = self.steps.on(days)
        field = self.steps.kriging.add_field(np.zeros((len(values), self.cells.size), np.float32), values, self.links)
        return (mean + self._in_clearness(field, values, which, mean)).clip(0, _BRIGHTEST_DAY)

    def error(self, mean: np.ndarray, days: np.ndarray) -> np.ndarray:
        """The standard error of that clearness."""
        values, which = self.steps.on(days)
        return self._in_clearness(self._errors(values), values, which, mean)

    def sensor_error(self, mean: np.ndarray) -> np.ndarray:
        return np.sqrt(self.steps.kriging.noise) * _sd(mean, self.weather, self.steps.monthly)
