"""The function behind each variable that runs through time, and the intermediate results that they share.

Arrays are float32, (day, cell) or (day, sunlit hour, cell), and radiation is in MJ/m²/day.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from siamsun.core.cached import cached
from siamsun.core.period import day_number
from siamsun.core.variables import Source
from siamsun.engine.tile import Tile
from siamsun.physics.air import with_cloud
from siamsun.physics.angstrom import extraterrestrial
from siamsun.physics.light import Light
from siamsun.physics.shade import open_view
from siamsun.physics.sky import Sky, sum_hours
from siamsun.physics.sun import cosd
from siamsun.pv.output import OnModules, Shade
from siamsun.relief.skyline import ShadedLight

_HOURS = np.float32(24)


class Values(NamedTuple):
    daily: np.ndarray
    """The mean of each day or, if there are `hours`, the value of its night."""
    hours: np.ndarray | None = None
    """The sunlit ones, or all 24."""


@dataclass
class Batch:
    """Consecutive days at the cells of a tile, with what all members share."""

    tile: Tile
    days: np.ndarray
    hourly: bool
    """Whether the steps are hours."""
    sources: Source
    """What the wanted variables are computed from."""

    @cached
    def mean_clearness(self) -> np.ndarray:
        return self.tile.local.clearness(self.days)

    @cached
    def sky(self) -> Sky:
        return self.tile.sun_paths.sky(self.days)

    @cached
    def sun_seen(self) -> np.ndarray:
        skylines, cells = self.tile.simulation.skylines, self.tile.cells
        assert skylines is not None
        return skylines.sun_seen(cells.lat, cells.lon, self.days, self.sky.hours)

    @cached
    def normal_air(self) -> tuple[np.ndarray, np.ndarray]:
        return self.tile.air.normal("mean", self.days), self.tile.air.normal("range", self.days)

    def all_day(self, daily: np.ndarray) -> Values:
        """A quantity that stays the same through each day."""
        return Values(daily, np.repeat(daily[:, None], 24, axis=1) if self.hourly else None)

    def shaped(self, daily: np.ndarray, shape: np.ndarray) -> Values:
        """Hours that follow `shape` and meet the daily mean."""
        return Values(daily * 0, shape * (daily * _HOURS / sum_hours(shape))[:, None])


@dataclass
class Days:
    """One member's weather in a batch, or the expected weather. Each part is worked out when it is first used."""

    batch: Batch
    member: int

    @cached
    def clearness(self) -> np.ndarray:
        batch, tile = self.batch, self.batch.tile
        if tile.daily_weather:
            return tile.daily_weather.clearness(batch.mean_clearness, batch.days, self.member)
        if tile.real_weather:
            return tile.real_weather.clearness(batch.mean_clearness, batch.days)
        return batch.mean_clearness

    @cached
    def ghi(self) -> np.ndarray:
        batch = self.batch
        # If nothing else needs this member's clearness, its array becomes the radiation, which spares a copy.
        if batch.tile.daily_weather and not batch.hourly and not batch.sources & (Source.CLEARNESS | Source.HOURS):
            return batch.tile.local.clear(batch.days, Days(batch, self.member).clearness, in_place=True)
        return batch.tile.local.clear(batch.days, self.clearness)

    @cached
    def light(self) -> Light:
        sky, days, tile = self.batch.sky, self.batch.days, self.batch.tile
        if weather := tile.hourly_weather:
            draws = weather.draws(sky, days, self.member)
            return Light.of_hours(sky, weather.clearness(sky, days, draws, self.clearness, self.ghi))
        return tile.simulation.moments(tile.simulation.knows_days).light(sky, self.ghi)

    @cached
    def shaded(self) -> ShadedLight | None:
        """The light under the skylines, if there are any."""
        tile = self.batch.tile
        if tile.simulation.skylines is None:
            return None
        return ShadedLight(
            self.light, self.batch.sun_seen[0], tile.level_sky_view, np.float32(tile.simulation.plane.albedo)
        )

    @cached
    def on_modules(self) -> OnModules:
        tile, shading = self.batch.tile, None
        if tile.simulation.skylines:
            level_view, view = tile.level_sky_view, tile.plane_sky_view
            in_open = np.float32(1) if tile.tilt is None else open_view(cosd(tile.tilt).astype(np.float32))
            shading = Shade(self.batch.sun_seen[0], level_view, view / in_open)
        return OnModules.of(self.light, tile.tilt, tile.simulation.plane.albedo, shading)

    @cached
    def air(self) -> tuple[np.ndarray, np.ndarray]:
        """Each day's mean temperature and its range."""
        return with_cloud(*self.batch.normal_air, self.clearness / np.maximum(self.batch.mean_clearness, 1e-3))

    def air_at(self, hours: np.ndarray) -> np.ndarray:
        return self.air[0][:, None] + self.air[1][:, None] * self.batch.tile.air.cycle[hours]

    def from_hours(self, hours: np.ndarray) -> Values:
        """A quantity that is zero at night. Multiplying by zero keeps the night of a day without records NaN."""
        return Values(self.ghi * 0, hours) if self.batch.hourly else Values(sum_hours(hours) / _HOURS)


Formula = Callable[[Days], Values]
FORMULAS: dict[str, Formula] = {}


def variable(function: Formula) -> Formula:
    """Make this the function of the variable of the same name in core/variables.py."""
    return FORMULAS.setdefault(function.__name__, function)


@variable
def ghi(days: Days) -> Values:
    return days.from_hours((days.shaded or days.light).ghi) if days.batch.hourly or days.shaded else Values(days.ghi)


@variable
def ghi_se(days: Days) -> Values:
    batch, tile = days.batch, days.batch.tile
    assert tile.real_weather is not None
    daily = tile.local.clear(batch.days, tile.real_weather.error(batch.mean_clearness, batch.days))
    return batch.shaped(daily, batch.sky.clear) if batch.hourly else Values(daily)


@variable
def dni(days: Days) -> Values:
    return days.from_hours((days.shaded or days.light).dni)


@variable
def dhi(days: Days) -> Values:
    return days.from_hours((days.shaded or days.light).dhi)


@variable
def gti(days: Days) -> Values:
    tile = days.batch.tile
    if tile.tilt is None or days.shaded:
        return days.from_hours(days.on_modules.from_sun + days.on_modules.scattered)
    return days.from_hours(days.light.gti(tile.tilt, tile.simulation.plane.albedo))


@variable
def pvout(days: Days) -> Values:
    sky, tile = days.batch.sky, days.batch.tile
    simulation = tile.simulation
    skies = None if tile.hourly_weather else simulation.moments(simulation.knows_days).skies(sky, days.ghi)
    return days.from_hours(days.on_modules.output(days.air_at(sky.hours), skies, simulation.system))


@variable
def temp_air(days: Days) -> Values:
    return Values(days.air[0], days.air_at(np.arange(24)) if days.batch.hourly else None)


@variable
def temp_dew(days: Days) -> Values:
    """It is never above the day's coolest hour."""
    (mean, swing), air = days.air, days.batch.tile.air
    return days.batch.all_day(np.minimum(air.normal("dew", days.batch.days), mean + swing * air.cycle.min(axis=0)))


@variable
def wind_speed(days: Days) -> Values:
    batch, tile = days.batch, days.batch.tile
    return batch.all_day(np.full((batch.days.size, tile.cells.size), tile.simulation.system.wind_speed, np.float32))


@variable
def sun_hours(days: Days) -> Values:
    return Values(sum_hours(days.batch.sun_seen[1]))


@variable
def ghi_clear(days: Days) -> Values:
    batch = days.batch
    daily = batch.tile.local.clear(batch.days)
    return batch.shaped(daily, batch.sky.clear) if batch.hourly else Values(daily)


@variable
def ghi_toa(days: Days) -> Values:
    batch, cells = days.batch, days.batch.tile.cells
    daily = cells.by_latitude(extraterrestrial(cells.latitudes, day_number(batch.days)[:, None]))
    return batch.shaped(daily, batch.sky.cos_zenith) if batch.hourly else Values(daily)


@variable
def clearness(days: Days) -> Values:
    """The night has no clearness of its own, and takes the day's."""
    if not days.batch.hourly or (clear := ghi_clear(days).hours) is None:
        return Values(days.clearness)
    hours = np.where(clear > 0, days.light.ghi / np.where(clear > 0, clear, 1), days.clearness[:, None])
    return Values(days.clearness, hours)
