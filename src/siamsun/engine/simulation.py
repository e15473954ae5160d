"""All that decides the values of a request, apart from the places and the days. It is sent to the workers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from siamsun.climate.air import Air
from siamsun.climate.drivers import Driver
from siamsun.climate.model import Climate
from siamsun.core.variables import (
    BY_MONTH,
    STEP_ERROR,
    STEP_ERROR_ATTRIBUTES,
    TOTALS,
    UNITS,
    Source,
    Unit,
    attributes,
    sources_of,
    time_method,
)
from siamsun.data import builtin
from siamsun.errors import InputError
from siamsun.interpolation.gappy import StationSteps
from siamsun.options.products import Options
from siamsun.pv.system import System
from siamsun.relief.skyline import Skylines
from siamsun.weather.hourly import Generator
from siamsun.weather.moments import Moments
from siamsun.weather.parameters import Weather

_moments = lru_cache(maxsize=8)(Moments.of)


@dataclass(frozen=True)
class Plane:
    tilt: Any
    """Degrees, "optimal" or "surface"; or an array with a value for each place, in which NaN is the optimal one."""
    azimuth: Any
    albedo: float

    @property
    def lies_on_surface(self) -> bool:
        return isinstance(self.tilt, str) and self.tilt == "surface"

    @property
    def may_be_steep(self) -> bool:
        return bool(np.any(self.tilt > 45)) if not isinstance(self.tilt, str) else self.tilt == "surface"


@dataclass(frozen=True)
class Simulation:
    climate: Climate
    generator: Generator
    distribution: str
    plane: Plane
    system: System
    air: Air
    unit: Unit
    seed: int | None = None
    """None for expected values."""
    driver: Driver | None = None
    """The user's records, in place of the seasonal curves."""
    measured: StationSteps | None = None
    """Measured radiation: departures from the climate or, for random weather, the field that it is given."""
    skylines: Skylines | None = None
    """Of the very places that it is run at."""

    @classmethod
    def of(cls, options: Options, climate: Climate, random: bool = False, driver: Driver | None = None) -> "Simulation":
        fitted = builtin.weather(options["distribution"], options["hourly"])
        weather = fitted.with_settings(options["weather"] or {})
        if options["hourly"] != "shaped" and any(weather.hour_shape):
            raise InputError(f"--weather hour_shape needs --hourly shaped, not {options['hourly']}.")
        if options["distribution"] != "skewed" and any(weather.dull_share):
            raise InputError(f"--weather dull_share needs --distribution skewed, not {options['distribution']}.")
        weather = weather.without_persistence() if options["independent"] else weather
        generator = Generator(options["hourly"], weather, builtin.huq_tables())
        if options["tilt"] == "surface" and options["terrain"] is None:
            raise InputError("--tilt surface needs a DEM: use siamsun terrain, or siamsun site --terrain DEM.")
        if options["tilt"] == "surface" and options["azimuth"] != 180:
            raise InputError(
                "--azimuth turns a plane, but the surface lies as it does: add --tilt DEG or --tilt optimal."
            )
        if options["mount"] == "tracker" and (not isinstance(options["tilt"], str) or options["azimuth"] != 180):
            raise InputError("A tracker turns about a level north-south axis: leave out --tilt and --azimuth.")
        plane = Plane(options["tilt"], options["azimuth"], options["albedo"])
        system = System(
            options["mount"], options["losses"], options["dc_ac"], options["temp_coefficient"], options["wind_speed"]
        )
        air = Air.of(
            builtin.table("air_normals"), climate.covariates.own if climate.covariates else None, options["elevation"]
        )
        seed = options["seed"] if random else None
        return cls(climate, generator, options["distribution"], plane, system, air, cls.unit_of(options), seed, driver)

    @staticmethod
    def unit_of(options: Options) -> Unit:
        name, hourly = options["units"], options["step"] == "hour"
        if not options["totals"]:
            return replace(UNITS[name or ("W" if hourly else "MJ")], hourly=hourly)
        if name == "W":
            raise InputError("--totals sums energy, and W is a rate: use --units kWh or MJ.")
        return TOTALS[name or "kWh"]

    @property
    def weather(self) -> Weather:
        return self.generator.weather

    @property
    def knows_days(self) -> bool:
        """Whether expected values are those of real days, and not means about which the days scatter."""
        records = self.driver or self.measured
        return records is not None and not records.monthly

    def moments(self, days_known: bool = False) -> Moments:
        """Averages over the hours of a day and, unless each day's own clearness is known, over the days too."""
        return _moments(self.generator, None if days_known else self.distribution)

    def attributes(self, name: str) -> dict[str, float | str]:
        """Of a variable, with the plane if it depends on that."""
        if name == STEP_ERROR and self.measured:
            return {**attributes(name, self.unit), **STEP_ERROR_ATTRIBUTES}
        sources, plane = sources_of(name), dict(vars(self.plane))
        if self.system.tracks:
            plane["tilt"] = "tracker"
        if plane["tilt"] in ("surface", "tracker"):
            del plane["azimuth"]
        facts = (plane if Source.PLANE in sources else {}) | (self.system.described if Source.SYSTEM in sources else {})
        return {**attributes(name, self.unit), **facts}

    def layer_attributes(self, name: str) -> dict[str, float | str]:
        """Of a long-term map."""
        method, found = time_method(name, self.unit), self.attributes(name)
        if name in BY_MONTH:
            found["cell_methods"] = f"time: {method} within years time: mean over years"
        elif name.endswith("_annual"):
            # It has no axis of time, and the CF checker refuses a method for one that is not there.
            found["cell_methods"] = f"area: point (time {method} over the whole year)"
        return found

    def sources(self, names: Sequence[str]) -> Source:
        """Under a skyline, even a day's total comes from its hours."""
        return sources_of(*names) | (Source.HOURS if self.skylines else Source.SUN)
