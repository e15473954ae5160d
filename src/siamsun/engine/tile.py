"""A set of cells, with all that does not change there from day to day."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from siamsun.climate.air import LocalAir
from siamsun.climate.driver_departures import DriverError, StationDepartures
from siamsun.climate.local import LocalClimate
from siamsun.climate.measured import RealWeather
from siamsun.core.cached import cached
from siamsun.core.cells import Cells
from siamsun.core.compiled import keep_freed_memory
from siamsun.core.period import default_year
from siamsun.core.variables import STEP_ERROR, Source
from siamsun.engine.simulation import Simulation
from siamsun.physics.sky import SunPaths
from siamsun.relief.slopes import normal_of, slope_and_aspect
from siamsun.weather.daily import DailyWeather, GivenWeather
from siamsun.weather.hourly import HourlyWeather

# The best tilt is found from this many days of the year, for this many cells at a time.
_TILT_DAYS = 24
_TILT_CELLS = 1024
# A tracker turns between east and west, so the sun's direction is resolved toward the east.
_TRACKER_AZIMUTH = 90.0


@dataclass(frozen=True)
class Tile:
    """A simulation at a set of cells. Each part is worked out when it is first used, and is then kept."""

    simulation: Simulation
    cells: Cells

    @classmethod
    def prepared(cls, simulation: Simulation, names: Sequence[str], hourly: bool, cells: Cells) -> "Tile":
        """Make a tile for threads to share, with the parts that these variables need already worked out.

        `hourly` says whether the steps will be hours.
        """
        keep_freed_memory()
        tile = cls(simulation, cells)
        if not cells.size:
            return tile
        sources = simulation.sources(names)
        parts = ["local", "daily_weather", "real_weather"]
        if hourly or Source.HOURS in sources or STEP_ERROR in names:
            parts.append("driver_error")
        if Source.PLANE in sources:
            parts.append("tilt")
        if hourly or Source.HOURS in sources:
            parts += ["sun_paths", "hourly_weather"]
        if Source.AIR in sources:
            parts.append("air")
        for part in parts:
            getattr(tile, part)
        return tile

    @cached
    def local(self) -> LocalClimate:
        """The climate at the cells, which gives their mean clearness and their clear sky on any day."""
        return self.simulation.climate.at(self.cells, self.simulation.driver)

    @cached
    def long_term(self) -> LocalClimate:
        """The climate at the cells, with the seasonal curves of its driver in place of any records."""
        if self.simulation.driver:
            return self.local.driven_by(self.simulation.climate.normals)
        return self.local

    @cached
    def air(self) -> LocalAir:
        """The seasonal curves of the air at the cells."""
        return self.simulation.air.at(self.cells.lat, self.cells.lon)

    @cached
    def daily_weather(self) -> DailyWeather | None:
        """The generator of random days, or None for expected values."""
        simulation = self.simulation
        if simulation.seed is None:
            return None
        if simulation.measured:
            return GivenWeather(
                self.cells, simulation.weather, simulation.distribution, simulation.seed, simulation.measured
            )
        return DailyWeather(self.cells, simulation.weather, simulation.distribution, simulation.seed)

    @cached
    def hourly_weather(self) -> HourlyWeather | None:
        """The generator of random hours, or None for expected values."""
        if self.simulation.seed is None:
            return None
        return HourlyWeather(self.cells, self.simulation.generator, self.simulation.seed)

    @cached
    def real_weather(self) -> RealWeather | None:
        """The best guess of measured days at the cells, or None if the weather is random or nothing was measured."""
        simulation = self.simulation
        if simulation.seed is None and simulation.measured:
            return RealWeather(simulation.measured, simulation.weather, self.cells, simulation.fills_gaps)
        return None

    @cached
    def driver_error(self) -> DriverError | None:
        """What the departures of stations' sunshine or temperature leave unknown, or None if there are none."""
        simulation = self.simulation
        if isinstance(simulation.driver, StationDepartures):
            return DriverError(simulation.driver, simulation.weather, self.cells)
        return None

    @cached
    def sun_paths(self) -> SunPaths:
        """The paths of the sun over the cells, resolved along each plane's azimuth."""
        azimuth = _TRACKER_AZIMUTH if self.simulation.system.tracks else self.azimuth
        return SunPaths(self.cells.lat, self.cells.lon, azimuth, with_night=self.simulation.site_record is not None)

    @cached
    def tilt(self) -> np.ndarray | None:
        """The (cell,) tilt of the plane in degrees, or None for a tracker."""
        if self.simulation.system.tracks:
            return None
        tilt = self.simulation.plane.tilt
        if isinstance(tilt, str):
            return self.optimal_tilt if tilt == "optimal" else self._slope_and_aspect[0]
        if np.isnan(tilt).any():
            return np.where(np.isnan(tilt), self.optimal_tilt, tilt)
        return np.full(self.cells.size, tilt)

    @cached
    def azimuth(self) -> np.ndarray:
        """The (cell,) way that the plane faces, in degrees clockwise from north."""
        azimuth = np.full(self.cells.size, self.simulation.plane.azimuth)
        if self.simulation.plane.lies_on_surface and not self.simulation.system.tracks:
            aspect = self._slope_and_aspect[1]
            return np.where(np.isnan(aspect), azimuth, aspect)
        return azimuth

    @cached
    def _slope_and_aspect(self) -> tuple[np.ndarray, np.ndarray]:
        """The (cell,) slope and aspect of the ground under the skylines, in degrees."""
        skylines = self.simulation.skylines
        assert skylines is not None
        assert skylines.ground is not None
        return slope_and_aspect(skylines.ground)

    @cached
    def optimal_tilt(self) -> np.ndarray:
        """The (cell,) tilt in degrees that collects most of the long-term climate's expected light in the open."""
        cells = self.cells
        local = self.long_term
        evenly_spread = ((np.arange(_TILT_DAYS) + 0.5) * 365 / _TILT_DAYS).astype(int)
        days = default_year().days[evenly_spread]
        ghi = local.radiation(days)
        tilt = np.empty(cells.size)
        for start in range(0, cells.size, _TILT_CELLS):
            part = slice(start, start + _TILT_CELLS)
            sky = SunPaths(cells.lat[part], cells.lon[part], self.azimuth[part]).sky(days)
            light = self.simulation.moments().light(sky, ghi[:, part])
            tilt[part] = light.best_tilt(self.simulation.plane.albedo)
        return tilt

    @cached
    def level_sky_view(self) -> np.ndarray:
        """The (cell,) sky view of level ground under the skylines."""
        return self._sky_view(np.zeros(self.cells.size))

    @cached
    def plane_sky_view(self) -> np.ndarray:
        """The (cell,) sky view of the plane under the skylines. A tracker counts as level."""
        return self.level_sky_view if self.tilt is None else self._sky_view(self.tilt)

    def _sky_view(self, tilt: np.ndarray) -> np.ndarray:
        skylines = self.simulation.skylines
        assert skylines is not None
        return skylines.view(normal_of(tilt, self.azimuth))
