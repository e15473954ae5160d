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
_BATCH_VALUES = 800_000
# glibc hands large freed arrays back to the system, and faulting them in again for each batch doubles the cost of
# hours. Once it has seen one block of this size freed, it keeps smaller ones for reuse. The block is never touched.
np.empty(30_000_000, np.uint8)
_TILT_DAYS, _TILT_CELLS = 24, 1024
_HOURS = np.float32(24)
# A day of hours weighs this many daily values in a batch: 13 or so are sunlit, and they need three times the arrays.
_HOURLY_WEIGHT = 42
Values = tuple[np.ndarray, np.ndarray | None]
"""A (day, cell) array alone; or, by the hour, that for the night and a (day, hour, cell) array for the rest."""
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
            sky = Horizon(cells.lat[part], cells.lon[part], self.plane.azimuth).sky(days)
            tilt[part] = (
                _moments(self.generator, self.distribution).light(sky, ghi[:, part]).best_tilt(self.plane.albedo)
            )
        return tilt

    def tile(self, cells: Cells, names: Sequence[str], hourly: bool = False) -> "Tile":
        tilt = np.full(cells.size, self.plane.tilt or 0.0)
        if "gti" in names and self.plane.tilt is None and cells.size:
            tilt = self.optimal_tilt(cells)
        local = self.climate.at(cells, self.driver)
        if not cells.size:
            return Tile(self, cells, local, tilt)
        horizon = Horizon(cells.lat, cells.lon, self.plane.azimuth) if hourly or set(names) & set(FROM_HOURS) else None
        if self.seed is None:
            return Tile(self, cells, local, tilt, horizon)
        daily = DailyWeather(cells, self.weather, self.distribution, self.seed)
        return Tile(
            self,
            cells,
            local,
            tilt,
            horizon,
            daily,
            HourlyWeather(cells, self.generator, self.seed) if horizon else None,
        )


@dataclass(frozen=True)
class Tile:
    """Cells, with all that does not change from day to day. Threads share it."""

    recipe: Recipe
    cells: Cells
    local: LocalClimate
    tilt: np.ndarray
    horizon: Horizon | None = None
    daily: DailyWeather | None = None
    hours: HourlyWeather | None = None

    def block(self, names: Sequence[str], period: Period, members: Sequence[int]) -> dict[str, np.ndarray]:
        """Rounded (step, member, row, column) values in the recipe's units."""
        shape = (period.size, len(members), *self.cells.shape)
        if not self.cells.size:
            return dict.fromkeys(names, np.broadcast_to(np.float32(np.nan), shape))
        out = {name: np.empty(shape, np.float32) for name in names}
        for name, steps, member, values in self.steps(names, period, members):
            self.cells.unpack_into(out[name], values, steps, member, scale_of(name, self.recipe.unit))
        return out

    def steps(
        self, names: Sequence[str], period: Period, members: Sequence[int]
    ) -> Iterator[tuple[str, np.ndarray, int, np.ndarray]]:
        """Pieces of (variable, the steps that each line is for, place among the members, lines of cells in MJ/m²/day).

        Months and years are summed as the days go by, and come last.
        """
        averaged = period.step in ("month", "year")
        hourly, edges = period.step == "hour", period.edges
        lit = hourly or any(name in FROM_HOURS for name in names)
        per_day = (self.cells.size + (self.daily.lattice.nodes.size if self.daily else 0)) * (
            _HOURLY_WEIGHT if lit else 1
        )
        at_once = max(_BATCH_VALUES // per_day, 1)
        totals = {name: np.zeros((len(members), edges.size - 1, self.cells.size)) for name in names if averaged}
        for first in range(period.first, period.last + 1, at_once):
            days = np.arange(first, min(first + at_once, period.last + 1))
            batch, step = (
                _Days(self, days, names, hourly, lit),
                np.searchsorted(edges, days, side="right")[:, None] - 1,
            )
            for place, member in enumerate(members):
                for name, (daily, sunlit) in batch.values(member).items():
                    if averaged:
                        _accumulate(totals[name][place], step.ravel(), daily)
                    elif sunlit is None:
                        yield name, step, place, daily
                    else:
                        yield name, step * 24 + batch.sky.night, place, daily
                        yield (
                            name,
                            (step * 24 + batch.sky.hours).reshape(-1, 1),
                            place,
                            sunlit.reshape(-1, self.cells.size),
                        )
        for name, total in totals.items():
            for place in range(len(members)):
                yield (
                    name,
                    np.arange(edges.size - 1)[:, None],
                    place,
                    (total[place] / np.diff(edges)[:, None]).astype(np.float32),
                )


@dataclass
class _Days:
    """A batch of days. What members share is worked out once, and only if it is wanted."""

    tile: Tile
    days: np.ndarray
    names: Sequence[str]
    hourly: bool
    lit: bool
    """Whether any variable needs the hours."""

    @cached_property
    def mean(self) -> np.ndarray:
        return self.tile.local.clearness(self.days)

    @cached_property
    def sky(self) -> Sky:
        assert self.tile.horizon is not None
        return self.tile.horizon.sky(self.days)

    def values(self, member: int) -> dict[str, Values]:
        tile, found = self.tile, {}
        if "ghi_clear" in self.names:
            found["ghi_clear"] = self._shaped(tile.local.clear(self.days), "clear")
        if "ghi_toa" in self.names:
            top = tile.cells.times_rows(extraterrestrial(tile.cells.row_lat, day_number(self.days)[:, None]))
            found["ghi_toa"] = self._shaped(top, "up")
        if len(found) == len(self.names):
            return found
        k = tile.daily.clearness(self.mean, tile.daily.nodes(self.days, member)) if tile.daily else self.mean
        spent = tile.daily is not None and not self.lit and "clearness" not in self.names
        ghi = tile.local.clear(self.days, k, in_place=spent)
        light = self._light(member, k, ghi) if self.lit else None
        for name in self.names:
            if light and (name in FROM_HOURS or (self.hourly and name == "ghi")):
                hours = light.gti(tile.tilt, tile.recipe.plane.albedo) if name == "gti" else getattr(light, name)
                # Times zero, so that the night of a day without records stays NaN.
                found[name] = (ghi * 0, hours) if self.hourly else (sum_hours(hours) / _HOURS, None)
        if "ghi" in self.names and not self.hourly:
            found["ghi"] = ghi, None
        if "clearness" in self.names:
            found["clearness"] = k, self._hourly_clearness(light, k) if light and self.hourly else None
        return found

    def _light(self, member: int, k: np.ndarray, ghi: np.ndarray) -> Light:
        recipe = self.tile.recipe
        if self.tile.hours:
            draws = self.tile.hours.draws(self.sky, self.days, member)
            return Light.of_hours(self.sky, self.tile.hours.clearness(self.sky, self.days, draws, k, ghi))
        return _moments(recipe.generator, None if recipe.days_known else recipe.distribution).light(self.sky, ghi)

    def _spread(self, daily: np.ndarray, shape: np.ndarray) -> np.ndarray:
        """Hours that follow `shape` and meet the daily mean."""
        return shape * (daily * _HOURS / sum_hours(shape))[:, None]

    def _shaped(self, daily: np.ndarray, like: str) -> Values:
        return (daily * 0, self._spread(daily, getattr(self.sky, like))) if self.hourly else (daily, None)

    def _hourly_clearness(self, light: Light, k: np.ndarray) -> np.ndarray:
        """The night has no clearness of its own, and takes the day's."""
        clear = self._spread(self.tile.local.clear(self.days), self.sky.clear)
        return np.where(clear > 0, light.ghi / np.where(clear > 0, clear, 1), k[:, None])


@kernel
def _accumulate(totals: np.ndarray, step: np.ndarray, values: np.ndarray) -> None:
    """Day by day, so that a sum does not depend on where the batches were cut."""
    for day in range(values.shape[0]):
        total, row = totals[step[day]], values[day]
        for cell in range(row.size):
            total[cell] += row[cell]
