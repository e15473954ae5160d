"""The function behind each variable that runs through time, and the intermediate results that they share.

Arrays are float32, (day, cell) or (day, sunlit hour, cell), and radiation is in MJ/m²/day. The head of pv/output.py
lists the steps from the sky to a PV system's output.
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
from siamsun.physics.sky import Sky, sum_hours
from siamsun.pv.output import SkyKinds, hourly_output
from siamsun.pv.plane import ModuleLight, Shade, light_on_modules
from siamsun.relief.skyline import ShadedLight, SunSeen
from siamsun.weather.moments import Moments, PartlyKnownMoments

_HOURS_A_DAY = np.float32(24)
# It stands in for a mean clearness of zero in a division.
_LEAST_CLEARNESS = 1e-3


class Values(NamedTuple):
    """One variable's values in a batch of days."""

    daily: np.ndarray
    """The (day, cell) mean of each day or, if there are `hours`, the value of its night."""
    hours: np.ndarray | None = None
    """The (day, hour, cell) values of the sunlit hours, or of all 24."""


class DailyAir(NamedTuple):
    """The (day, cell) temperature of the air."""

    mean: np.ndarray
    """The day's mean in °C."""
    range: np.ndarray
    """The K from its coolest hour to its warmest."""


@dataclass
class Batch:
    """Some days at the cells of a tile, with what all members share. Each part is worked out when it is first used."""

    tile: Tile
    days: np.ndarray
    """The days since 1970, in ascending order."""
    hourly: bool
    """Whether the steps are hours."""
    sources: Source
    """What the wanted variables are computed from."""

    @cached
    def mean_clearness(self) -> np.ndarray:
        """The (day, cell) clearness about which the weather varies."""
        return self.tile.local.clearness(self.days)

    @cached
    def sky(self) -> Sky:
        """The sun and the clear sky in each sunlit hour."""
        return self.tile.sun_paths.sky(self.days)

    @cached
    def moments(self) -> Moments | PartlyKnownMoments:
        """The averages over all that is not known of the weather: its hours, and its days as far as no record tells."""
        simulation = self.tile.simulation
        evidence = self.tile.real_weather or self.tile.driver_error
        if evidence is None or not simulation.knows_days or not simulation.averages_unknown:
            return simulation.moments(simulation.knows_days)
        return PartlyKnownMoments(
            of_known_days=simulation.moments(days_known=True),
            of_unknown_days=simulation.moments(days_known=False),
            unknown_share=evidence.unknown_share(self.days),
        )

    @cached
    def sun_seen(self) -> SunSeen:
        """How much of the sun the skylines leave in each sunlit hour."""
        skylines = self.tile.simulation.skylines
        assert skylines is not None
        cells = self.tile.cells
        return skylines.sun_seen(cells.lat, cells.lon, self.days, self.sky.hours)

    @cached
    def normal_air(self) -> DailyAir:
        """The air on days of the mean clearness."""
        air = self.tile.air
        return DailyAir(air.normal("mean", self.days), air.normal("range", self.days))

    def all_day(self, daily: np.ndarray) -> Values:
        """Return the values of a quantity that stays the same through each day."""
        if not self.hourly:
            return Values(daily)
        return Values(daily, np.repeat(daily[:, None], 24, axis=1))

    def spread_over_hours(self, daily: np.ndarray, profile: np.ndarray) -> Values:
        """Return sunlit hours that are in proportion to the (day, hour, cell) `profile` and meet the daily means."""
        scale = daily * _HOURS_A_DAY / sum_hours(profile)
        return Values(_night(daily), profile * scale[:, None])


@dataclass
class Days:
    """One member's weather in a batch, or the expected weather. Each part is worked out when it is first used."""

    batch: Batch
    member: int

    @cached
    def clearness(self) -> np.ndarray:
        """The (day, cell) clearness: random, measured or expected. Other values may be assigned before it is used."""
        batch = self.batch
        tile = batch.tile
        if tile.daily_weather:
            return tile.daily_weather.clearness(batch.mean_clearness, batch.days, self.member)
        if tile.real_weather:
            return tile.real_weather.clearness(batch.mean_clearness, batch.days)
        return batch.mean_clearness

    @cached
    def ghi(self) -> np.ndarray:
        """The (day, cell) mean radiation in the open."""
        batch = self.batch
        local = batch.tile.local
        needs_clearness = batch.hourly or batch.sources & (Source.CLEARNESS | Source.HOURS)
        if batch.tile.daily_weather and not needs_clearness:
            # This member's clearness is drawn without being kept, and its array becomes the radiation. That spares a
            # copy.
            unkept_clearness = Days(batch, self.member).clearness
            return local.clear(batch.days, unkept_clearness, in_place=True)
        return local.clear(batch.days, self.clearness)

    @cached
    def moments(self) -> Moments | PartlyKnownMoments:
        """The averages behind expected hours. Others than the batch's may be assigned before they are used."""
        return self.batch.moments

    @cached
    def light(self) -> Light:
        """The light of each sunlit hour in the open: random, or else its mean over the weather."""
        batch = self.batch
        sky = batch.sky
        weather = batch.tile.hourly_weather
        if weather:
            draws = weather.draws(sky, batch.days, self.member)
            hourly_clearness = weather.clearness(sky, batch.days, draws, self.clearness, self.ghi)
            return Light.of_hours(sky, hourly_clearness)
        return self.moments.light(sky, self.ghi)

    @cached
    def site_light(self) -> Light | ShadedLight:
        """The light of each sunlit hour under the skylines, or in the open if there are none."""
        tile = self.batch.tile
        if tile.simulation.skylines is None:
            return self.light
        albedo = np.float32(tile.simulation.plane.albedo)
        return ShadedLight(self.light, self.batch.sun_seen.light_share, tile.level_sky_view, albedo)

    @cached
    def module_light(self) -> ModuleLight:
        """The light of each sunlit hour on the plane of array, under any skylines."""
        tile = self.batch.tile
        shade = None
        if tile.simulation.skylines:
            shade = Shade(self.batch.sun_seen.light_share, tile.level_sky_view, tile.plane_sky_view)
        return light_on_modules(self.light, tile.tilt, tile.simulation.plane.albedo, shade)

    @cached
    def air(self) -> DailyAir:
        """The air of each day, which follows its clearness."""
        normal = self.batch.normal_air
        clearness_ratio = self.clearness / np.maximum(self.batch.mean_clearness, _LEAST_CLEARNESS)
        return DailyAir(*with_cloud(normal.mean, normal.range, clearness_ratio))

    def air_at(self, hours: np.ndarray) -> np.ndarray:
        """Return the (day, hour, cell) temperature of the air in these clock hours, in °C."""
        cycle = self.batch.tile.air.cycle[hours]
        return self.air.mean[:, None] + self.air.range[:, None] * cycle

    def sky_kinds(self) -> SkyKinds:
        """Return how the hours scatter about `light`. Random hours are no mean, and do not scatter."""
        tile = self.batch.tile
        if tile.hourly_weather:
            return SkyKinds.certain(self.batch.days.size, tile.cells.size)
        return SkyKinds.of(self.moments.skies(self.batch.sky, self.ghi))

    def from_hours(self, hours: np.ndarray) -> Values:
        """Return the values of a quantity that is zero at night, from its (day, sunlit hour, cell) means."""
        if self.batch.hourly:
            return Values(_night(self.ghi), hours)
        return Values(sum_hours(hours) / _HOURS_A_DAY)


def _night(daily: np.ndarray) -> np.ndarray:
    """Return zero for the night of each day. Multiplying keeps the night of a day without records NaN."""
    return daily * 0


Formula = Callable[[Days], Values]
FORMULAS: dict[str, Formula] = {}


def variable(function: Formula) -> Formula:
    """Make this the function of the variable of the same name in core/variables.py."""
    return FORMULAS.setdefault(function.__name__, function)


@variable
def ghi(days: Days) -> Values:
    """Return the global horizontal radiation. Under a skyline, even a day's mean comes from its hours."""
    if days.batch.hourly or days.batch.tile.simulation.skylines:
        return days.from_hours(days.site_light.ghi)
    return Values(days.ghi)


@variable
def ghi_se(days: Days) -> Values:
    """Return the standard error of the ghi that is estimated from stations' records."""
    batch = days.batch
    tile = batch.tile
    if tile.real_weather:
        clearness_error = tile.real_weather.error(batch.mean_clearness, batch.days)
    else:
        assert tile.driver_error is not None
        clearness_error = tile.driver_error.error(days.clearness, tile.long_term.clearness(batch.days), batch.days)
    daily = tile.local.clear(batch.days, clearness_error)
    return batch.spread_over_hours(daily, batch.sky.clear) if batch.hourly else Values(daily)


@variable
def dni(days: Days) -> Values:
    """Return the direct normal radiation."""
    return days.from_hours(days.site_light.dni)


@variable
def dhi(days: Days) -> Values:
    """Return the diffuse horizontal radiation."""
    return days.from_hours(days.site_light.dhi)


@variable
def gti(days: Days) -> Values:
    """Return the global radiation on the plane of array."""
    tile = days.batch.tile
    if tile.tilt is None or tile.simulation.skylines:
        return days.from_hours(days.module_light.direct + days.module_light.diffuse)
    return days.from_hours(days.light.gti(tile.tilt, tile.simulation.plane.albedo))


@variable
def pvout(days: Days) -> Values:
    """Return the PV system's AC output, in kWh for each kWp a day."""
    sky = days.batch.sky
    system = days.batch.tile.simulation.system
    kinds = days.sky_kinds()
    return days.from_hours(hourly_output(days.module_light, sky.sunlit, days.air_at(sky.hours), kinds, system))


@variable
def temp_air(days: Days) -> Values:
    """Return the temperature of the air in °C."""
    if days.batch.hourly:
        return Values(days.air.mean, days.air_at(np.arange(24)))
    return Values(days.air.mean)


@variable
def temp_dew(days: Days) -> Values:
    """Return the dew point in °C. It is the normal one, but never above the air of the day's coolest hour."""
    batch = days.batch
    local_air = batch.tile.air
    coolest = days.air.mean + days.air.range * local_air.cycle.min(axis=0)
    return batch.all_day(np.minimum(local_air.normal("dew", batch.days), coolest))


@variable
def wind_speed(days: Days) -> Values:
    """Return the steady wind that the PV system is given, in m/s."""
    batch = days.batch
    shape = batch.days.size, batch.tile.cells.size
    return batch.all_day(np.full(shape, batch.tile.simulation.system.wind_speed, np.float32))


@variable
def sun_hours(days: Days) -> Values:
    """Return the hours of each day in which the sun is above the skyline."""
    return Values(sum_hours(days.batch.sun_seen.time_share))


@variable
def ghi_clear(days: Days) -> Values:
    """Return the global horizontal radiation under a clear sky."""
    batch = days.batch
    daily = batch.tile.local.clear(batch.days)
    return batch.spread_over_hours(daily, batch.sky.clear) if batch.hourly else Values(daily)


@variable
def ghi_toa(days: Days) -> Values:
    """Return the radiation on a horizontal plane at the top of the atmosphere."""
    batch = days.batch
    cells = batch.tile.cells
    daily = cells.by_latitude(extraterrestrial(cells.latitudes, day_number(batch.days)[:, None]))
    return batch.spread_over_hours(daily, batch.sky.cos_zenith) if batch.hourly else Values(daily)


@variable
def clearness(days: Days) -> Values:
    """Return ghi in the open over `ghi_clear`. The night has no clearness of its own, and takes the day's."""
    if not days.batch.hourly:
        return Values(days.clearness)
    clear = ghi_clear(days).hours
    assert clear is not None
    has_sun = clear > 0
    ratio = days.light.ghi / np.where(has_sun, clear, 1)
    return Values(days.clearness, np.where(has_sun, ratio, days.clearness[:, None]))
