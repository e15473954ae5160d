"""All that decides values, apart from the places and the days. It is sent to the workers."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from siamsun.climate.air import Air
from siamsun.climate.drivers import Driver
from siamsun.climate.fitted import Climate
from siamsun.climate.site_record import SiteRecord
from siamsun.core.units import Unit
from siamsun.core.variables import Source, sources_of
from siamsun.interpolation.gappy import StationSteps
from siamsun.pv.system import System
from siamsun.relief.skyline import Skylines
from siamsun.weather.hourly import Generator
from siamsun.weather.moments import Moments
from siamsun.weather.parameters import Weather

_STEEP_DEGREES = 45
_moments = lru_cache(maxsize=8)(Moments.of)


@dataclass(frozen=True)
class Plane:
    """The plane of the array, on which `gti` and `pvout` are worked out."""

    tilt: Any
    """Degrees, "optimal" or "surface"; or an array with a value for each place, in which NaN is the optimal one."""
    azimuth: Any
    """Degrees clockwise from north: one number, or an array with a value for each place."""
    albedo: float
    """The reflectance of the ground before it."""

    @property
    def lies_on_surface(self) -> bool:
        """Whether it takes the slope and the aspect of a DEM."""
        return isinstance(self.tilt, str) and self.tilt == "surface"

    @property
    def may_be_steep(self) -> bool:
        """Whether it may be tilted by more than 45° at some place."""
        if isinstance(self.tilt, str):
            return self.lies_on_surface
        return bool(np.any(self.is_steep(self.tilt)))

    @staticmethod
    def is_steep(tilt: Any) -> Any:
        """Say of a tilt in degrees, or of each of an array of them, whether it is over 45°."""
        return tilt > _STEEP_DEGREES


@dataclass(frozen=True)
class Simulation:
    """A climate with its weather, and the plane and PV system that stand in it."""

    climate: Climate
    generator: Generator
    """The generator of hours, which holds the weather's parameters."""
    distribution: str
    """The name of the law of daily clearness."""
    plane: Plane
    system: System
    air: Air
    unit: Unit
    """The unit in which radiation is stored."""
    seed: int | None = None
    """The seed of random weather, or None for expected values."""
    driver: Driver | None = None
    """The user's records of sunshine or temperature, in place of the seasonal curves."""
    measured: StationSteps | None = None
    """Measured radiation: departures from the climate or, for random weather, the field that it is given."""
    averages_unknown: bool = True
    """Whether the hours of days that records tell only in part are means over what those leave open."""
    fills_gaps: bool = False
    """Whether the expected values of a day without `measured` radiation are the climate's. Otherwise they are NaN."""
    site_record: SiteRecord | None = None
    """What was measured at the one place that it is run at."""
    skylines: Skylines | None = None
    """The skylines of the very places that it is run at."""

    @property
    def weather(self) -> Weather:
        """The parameters of the weather."""
        return self.generator.weather

    @property
    def knows_days(self) -> bool:
        """Whether expected values are those of real days, and not means about which the days scatter."""
        records = self.driver or self.measured
        return records is not None and not records.monthly

    @property
    def is_smooth(self) -> bool:
        """Whether its values change smoothly from day to day, as they do without weather, records or skylines."""
        return self.seed is None and not (self.driver or self.measured or self.site_record or self.skylines)

    def moments(self, days_known: bool = False) -> Moments:
        """Return averages over the hours of a day and, unless each day's own clearness is known, over the days too."""
        return _moments(self.generator, None if days_known else self.distribution)

    def sources(self, names: Sequence[str]) -> Source:
        """Return all that these variables are computed from. Under a skyline, even a day's total needs its hours."""
        if self.skylines:
            return sources_of(*names) | Source.HOURS
        return sources_of(*names)
