"""All that decides the values of a request, apart from the places and the days. It is sent to the workers."""

from dataclasses import dataclass
from functools import lru_cache

from siamsun.climate.drivers import Driver
from siamsun.climate.model import Climate
from siamsun.core.variables import UNITS, Source, Unit, attributes, sources_of
from siamsun.options.products import Options
from siamsun.readers import builtin
from siamsun.weather.hourly import Generator
from siamsun.weather.moments import Moments
from siamsun.weather.parameters import Weather

_moments = lru_cache(maxsize=8)(Moments.of)


@dataclass(frozen=True)
class Plane:
    tilt: float | str
    """Degrees, or "optimal"."""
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

    @classmethod
    def of(cls, options: Options, climate: Climate, random: bool = False, driver: Driver | None = None) -> "Simulation":
        weather = builtin.weather().with_settings(options["weather"] or {})
        weather = weather.without_persistence() if options["independent"] else weather
        generator = Generator(options["hourly"], weather, builtin.huq_tables())
        plane = Plane(options["tilt"], options["azimuth"], options["albedo"])
        unit = UNITS[options["units"] or ("W" if options["step"] == "hour" else "MJ")]
        return cls(
            climate, generator, options["distribution"], plane, unit, options["seed"] if random else None, driver
        )

    @property
    def weather(self) -> Weather:
        return self.generator.weather

    def moments(self, days_known: bool = False) -> Moments:
        """Averages over the hours of a day and, unless each day's own clearness is known, over the days too."""
        return _moments(self.generator, None if days_known else self.distribution)

    def attributes(self, name: str) -> dict[str, float | str]:
        """Of a variable, with the plane if it depends on that."""
        return {**attributes(name, self.unit), **(vars(self.plane) if Source.PLANE in sources_of(name) else {})}
