"""Radiation at a set of cells, for any days and members. Cubes, the atlas and sites all get their values here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from siamsun.cells import Cells
from siamsun.climate.drivers import Driver
from siamsun.climate.model import Climate, LocalClimate
from siamsun.compiled import kernel
from siamsun.period import Period, day_number, default_year
from siamsun.physics.angstrom import extraterrestrial
from siamsun.physics.light import Light, sum_hours
from siamsun.physics.sky import Horizon, Sky
from siamsun.variables import FROM_HOURS, Unit, scale_of
from siamsun.weather.daily import DailyWeather
from siamsun.weather.hourly import Generator, HourlyWeather
from siamsun.weather.moments import Moments
from siamsun.weather.parameters import Weather

# Days go through the kernels in batches of about this many values: few enough for the processor's cache, and
# enough that little time is spent in Python, holding the GIL.
_BATCH_VALUES = 400_000
_TILT_DAYS, _TILT_CELLS = 24, 1024
_HOURS = np.float32(24)
_moments = lru_cache(maxsize=8)(Moments.of)


@dataclass(frozen=True)
class Plane:
    tilt: float | None
    """None for the optimal one."""
    azimuth: float
    albedo: float

    def attributes(self) -> dict[str, float | str]:
        return {
            "tilt": "optimal" if self.tilt is None else self.tilt,
            "azimuth": self.azimuth,
            "albedo": self.albedo,
        }


@dataclass(frozen=True)
class Recipe:
    climate: Climate
    generator: Generator
    distribution: str
    plane: Plane
    unit: Unit
    seed: int | None = None
    """None for expected values."""
    driver: Driver | None = None
    """The user's records, in place of the seasonal curves."""
    days_known: bool = False
    """The driver gives each day's own clearness, and not a mean about which the days scatter."""

    @property
    def weather(self) -> Weather:
        return self.generator.weather

    def optimal_tilt(self, cells: Cells) -> np.ndarray:
        """For the expected light of the climate, on days spread evenly through the year."""
        days = default_year().days[((np.arange(_TILT_DAYS) + 0.5) * 365 / _TILT_DAYS).astype(int)]
        local = self.climate.at(cells)
        ghi, tilt = local.clear(days, local.clearness(days)), np.empty(cells.size)
        for start in range(0, cells.size, _TILT_CELLS):
            part = slice(start, start + _TILT_CELLS)
            sky = Horizon(cells.lat[part], cells.lon[part], self.plane.azimuth).sky(day_number(days))
            tilt[part] = (
                _moments(self.generator, self.distribution)
                .light(sky, ghi[:, part])
                .best_tilt(self.plane.albedo)
            )
        return tilt

    def tile(self, cells: Cells, names: Sequence[str]) -> "Tile":
        tilt = np.full(cells.size, self.plane.tilt or 0.0)
        if "gti" in names and self.plane.tilt is None and cells.size:
            tilt = self.optimal_tilt(cells)
        return Tile(self, cells, self.climate.at(cells, self.driver), tilt)


@dataclass(frozen=True)
class Tile:
    """Cells, with all that does not change from day to day."""

    recipe: Recipe
    cells: Cells
    local: LocalClimate
    tilt: np.ndarray

    def block(self, names: Sequence[str], period: Period, members: Sequence[int]) -> dict[str, np.ndarray]:
        """Rounded (step, member, row, column) values in the recipe's units."""
        shape = (period.size, len(members), *self.cells.shape)
        if not self.cells.size:
            return dict.fromkeys(names, np.broadcast_to(np.float32(np.nan), shape))
        out = {name: np.empty(shape, np.float32) for name in names}
        for name, step, member, values in self.steps(names, period, members):
            self.cells.unpack_into(out[name], values, step, member, scale_of(name, self.recipe.unit))
        return out

    def steps(
        self, names: Sequence[str], period: Period, members: Sequence[int]
    ) -> Iterator[tuple[str, int, int, np.ndarray]]:
        """Pieces of (variable, first step, place among the members, (step, cell) values in MJ/m²/day).

        Months and years are summed as the days go by, and come last.
        """
        hourly, averaged = period.step == "hour", period.step in ("month", "year")
        run, edges = _Run(self, names, hourly), period.edges
        totals = {
            name: np.zeros((len(members), edges.size - 1, self.cells.size)) for name in names if averaged
        }
        for first in range(period.first, period.last + 1, run.batch_days):
            days = np.arange(first, min(first + run.batch_days, period.last + 1))
            batch = _Days(run, days)
            for place, member in enumerate(members):
                for name, values in batch.values(member).items():
                    if averaged:
                        _accumulate(
                            totals[name][place], np.searchsorted(edges, days, side="right") - 1, values
                        )
                    else:
                        yield name, (first - period.first) * (24 if hourly else 1), place, values
        for name, total in totals.items():
            for place in range(len(members)):
                yield name, 0, place, (total[place] / np.diff(edges)[:, None]).astype(np.float32)


class _Run:
    """What one pass over the days needs. Each thread has its own."""

    def __init__(self, tile: Tile, names: Sequence[str], hourly: bool) -> None:
        recipe, cells = tile.recipe, tile.cells
        self.tile, self.names, self.hourly = tile, names, hourly
        self.needs_light = hourly or any(name in FROM_HOURS for name in names)
        self.horizon = Horizon(cells.lat, cells.lon, recipe.plane.azimuth) if self.needs_light else None
        self.daily = self.hours = None
        values = cells.size
        if recipe.seed is not None:
            self.daily = DailyWeather(cells, recipe.weather, recipe.distribution, recipe.seed)
            self.hours = HourlyWeather(cells, recipe.generator, recipe.seed) if self.needs_light else None
            values += self.daily.lattice.nodes.size
        self.batch_days = max(_BATCH_VALUES // (values * (14 if self.needs_light else 1)), 1)


class _Days:
    """A batch of days. What members share is worked out once, and only if it is wanted."""

    def __init__(self, run: _Run, days: np.ndarray) -> None:
        self.run, self.tile, self.days = run, run.tile, days

    @cached_property
    def mean(self) -> np.ndarray:
        return self.tile.local.clearness(self.days)

    @cached_property
    def sky(self) -> Sky:
        assert self.run.horizon is not None
        return self.run.horizon.sky(day_number(self.days))

    def values(self, member: int) -> dict[str, np.ndarray]:
        run, tile, found = self.run, self.tile, {}
        if "ghi_clear" in run.names:
            found["ghi_clear"] = self._shaped(tile.local.clear(self.days), "clear")
        if "ghi_toa" in run.names:
            top = tile.cells.times_rows(extraterrestrial(tile.cells.row_lat, day_number(self.days)[:, None]))
            found["ghi_toa"] = self._shaped(top, "up")
        if len(found) == len(run.names):
            return found
        k = run.daily.clearness(self.mean, run.daily.nodes(self.days, member)) if run.daily else self.mean
        ghi = tile.local.clear(self.days, k)
        light = self._light(member, k, ghi) if run.needs_light else None
        for name in run.names:
            if light and (name in FROM_HOURS or (run.hourly and name == "ghi")):
                hours = (
                    light.gti(tile.tilt, tile.recipe.plane.albedo) if name == "gti" else getattr(light, name)
                )
                found[name] = self._all_hours(hours, ghi * 0) if run.hourly else sum_hours(hours) / _HOURS
        if "ghi" in run.names and not run.hourly:
            found["ghi"] = ghi
        if "clearness" in run.names:
            found["clearness"] = self._hourly_clearness(light, k) if light and run.hourly else k
        return found

    def _light(self, member: int, k: np.ndarray, ghi: np.ndarray) -> Light:
        recipe = self.tile.recipe
        if self.run.hours:
            return Light.of_hours(self.sky, self.run.hours.clearness(self.sky, self.days, member, k, ghi))
        return _moments(recipe.generator, None if recipe.days_known else recipe.distribution).light(
            self.sky, ghi
        )

    def _spread(self, daily: np.ndarray, shape: np.ndarray) -> np.ndarray:
        """Hours that follow `shape` and meet the daily mean."""
        return shape * (daily * _HOURS / sum_hours(shape))[:, None]

    def _shaped(self, daily: np.ndarray, like: str) -> np.ndarray:
        return (
            self._all_hours(self._spread(daily, getattr(self.sky, like)), daily * 0)
            if self.run.hourly
            else daily
        )

    def _hourly_clearness(self, light: Light, k: np.ndarray) -> np.ndarray:
        """The night has no clearness of its own, and takes the day's."""
        clear = self._spread(self.tile.local.clear(self.days), self.sky.clear)
        return self._all_hours(np.where(clear > 0, light.ghi / np.where(clear > 0, clear, 1), k[:, None]), k)

    def _all_hours(self, lit: np.ndarray, night: np.ndarray) -> np.ndarray:
        """(hour, cell) for every hour of the days, from the sunlit hours and each day's value for the night."""
        out = np.empty((self.days.size, 24, lit.shape[2]), np.float32)
        out[:, self.sky.hours] = lit
        out[:, np.setdiff1d(np.arange(24), self.sky.hours)] = night[:, None]
        return out.reshape(-1, lit.shape[2])


@kernel
def _accumulate(totals: np.ndarray, step: np.ndarray, values: np.ndarray) -> None:
    """Day by day, so that a sum does not depend on where the batches were cut."""
    for day in range(values.shape[0]):
        total, row = totals[step[day]], values[day]
        for cell in range(row.size):
            total[cell] += row[cell]
