"""Many plants together, in weather that is coherent between them."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from dask.system import CPU_COUNT

from siamsun.climate.map_error import MapError
from siamsun.core.exceedance import pvout_spread
from siamsun.core.period import Period
from siamsun.core.variables import SPELL_DAYS
from siamsun.engine.blocks import block
from siamsun.engine.layers import long_term
from siamsun.engine.simulation import Simulation
from siamsun.engine.tile import Tile
from siamsun.readers.tables.sites.reading import SiteTable


class Group(NamedTuple):
    """Sites or plants that one tile serves."""

    rows: np.ndarray
    """Their positions among all of them."""
    tile: Tile


class LongTermYield(NamedTuple):
    """The expected yield in kWh/kWp/day. Each array has a value for every plant, and last one for them all."""

    mean: np.ndarray
    map_se: np.ndarray


class SimulatedYears(NamedTuple):
    """Yields in kWh/kWp/day. Each array is (year, plant), with a last column for all plants together."""

    mean: np.ndarray
    worst: dict[int, np.ndarray]
    """The year's lowest mean over so many days in a row, for each of `SPELL_DAYS`."""


@dataclass(frozen=True)
class Fleet:
    """Plants with their tiles, whose radiation is in kWh/m²/day."""

    plants: SiteTable
    simulation: Simulation
    """What all plants share. Each group's tile has its own planes and systems."""
    groups: list[Group]

    @property
    def megawatts(self) -> np.ndarray:
        """Each plant's peak power in MW."""
        assert self.plants.megawatts is not None
        return self.plants.megawatts

    @property
    def shares(self) -> np.ndarray:
        """Each plant's share of the whole capacity."""
        return self.megawatts / self.megawatts.sum()

    def without_weather(self) -> "Fleet":
        """Return the same plants with expected values in place of random weather."""
        groups = [Group(rows, Tile(replace(tile.simulation, seed=None), tile.cells)) for rows, tile in self.groups]
        return replace(self, groups=groups)

    def long_term_yield(self) -> LongTermYield:
        """Return the expected yield and the map's error in it, which is correlated between nearby plants."""
        error = MapError.of(self.simulation.climate)
        mean = np.empty(self.shares.size)
        map_se = np.empty(self.shares.size)
        for rows, tile in self.without_weather().groups:
            layers = long_term(tile.simulation, error, tile.cells)
            mean[rows] = layers["pvout_annual"]
            map_se[rows] = pvout_spread(layers, "ghi_se")
        lat, lon = self.plants.sites.lat, self.plants.sites.lon
        weighted_se = self.shares * map_se
        joint_se = np.sqrt(weighted_se @ error.correlation(lat, lon, lat, lon) @ weighted_se)
        return LongTermYield(np.append(mean, mean @ self.shares), np.append(map_se, joint_se))

    def simulated_years(self, count: int) -> SimulatedYears:
        """Return the mean and the worst spells of each of so many years of the first member's weather."""
        period = Period.between(None, None, "day", count)
        figures = np.array(_each_year(self._mean_and_worst, period))
        worst = {days: figures[:, row] for row, days in enumerate(SPELL_DAYS, start=1)}
        return SimulatedYears(figures[:, 0], worst)

    def joint_output(self, period: Period, member: int) -> np.ndarray:
        """Return the (step,) output of all plants together in one member's weather, in kWh/kWp/day."""
        return np.concatenate(_each_year(lambda year: self._output(year, member) @ self.shares, period))

    def _output(self, period: Period, member: int) -> np.ndarray:
        """Return the (step, plant) output in kWh/kWp/day."""
        output = np.empty((period.size, self.shares.size), np.float32)
        for rows, tile in self.groups:
            output[:, rows] = block(tile, ["pvout"], period, [member])["pvout"][:, 0, 0]
        return output

    def _mean_and_worst(self, year: Period) -> np.ndarray:
        """Return a row for the year's mean and one for each of `SPELL_DAYS`, with the columns of `SimulatedYears`."""
        each_plant = self._output(year, 0).astype(float)
        daily = np.column_stack([each_plant, each_plant @ self.shares])
        running_total = np.cumsum(np.vstack([np.zeros(daily.shape[1]), daily]), axis=0)
        rows = [running_total[-1] / len(daily)]
        for days in SPELL_DAYS:
            spell_totals = running_total[days:] - running_total[:-days]
            rows.append(spell_totals.min(axis=0) / days)
        return np.array(rows)


def _each_year(function: Callable[[Period], np.ndarray], period: Period) -> list[np.ndarray]:
    """Apply a function to each calendar year of a period, on all cores. A year at a time keeps the memory small."""
    edges = replace(period, step="year").edges.tolist()
    years = [Period(first, after - 1, period.step) for first, after in pairwise(edges)]
    with ThreadPoolExecutor(CPU_COUNT) as pool:
        return list(pool.map(function, years))
