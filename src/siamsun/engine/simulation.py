"""All that decides the values of a request, apart from the places and the days. It is sent to the workers."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from siamsun.climate.drivers import Driver
from siamsun.climate.model import Climate
from siamsun.core.variables import STEP_ERROR, STEP_ERROR_ATTRIBUTES, UNITS, Source, Unit, attributes, sources_of
from siamsun.errors import InputError
from siamsun.interpolation.gappy import StationSteps
from siamsun.options.products import Options
from siamsun.readers import builtin
from siamsun.relief.skyline import Skylines
from siamsun.weather.hourly import Generator
from siamsun.weather.moments import Moments
from siamsun.weather.parameters import Weather

_moments = lru_cache(maxsize=8)(Moments.of)


@dataclass(frozen=True)
class Plane:
    tilt: float | str
    """Degrees, "optimal" or "surface"."""
    azimuth: float
    albedo: float


@dataclass(frozen=True)
class Simulation:
    climate: Climate
    generator: Generator
    distribution: str
    plane: Plane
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
        plane = Plane(options["tilt"], options["azimuth"], options["albedo"])
        unit = UNITS[options["units"] or ("W" if options["step"] == "hour" else "MJ")]
        return cls(
            climate, generator, options["distribution"], plane, unit, options["seed"] if random else None, driver
        )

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
        plane = {
            key: value for key, value in vars(self.plane).items() if (key, self.plane.tilt) != ("azimuth", "surface")
        }
        return {**attributes(name, self.unit), **(plane if Source.PLANE in sources_of(name) else {})}

    def sources(self, names: Sequence[str]) -> Source:
        """Under a skyline, even a day's total comes from its hours."""
        return sources_of(*names) | (Source.HOURS if self.skylines else Source.SUN)
