"""Stations' sunshine or range of temperature, spread as departures from their normals, and the error of that."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from siamsun.climate.drivers import LIMITS, Driver, Series, driver_table
from siamsun.climate.map_error import MapError
from siamsun.climate.measured import clearness_sd
from siamsun.core.cells import Cells
from siamsun.core.records import Records
from siamsun.interpolation.gappy import GappyKriging, StationSteps
from siamsun.interpolation.surface import FEWEST_FOR_VARIOGRAM
from siamsun.weather.lattice import correlation_at
from siamsun.weather.parameters import Weather

# This share of the variance of a station's departure is its own: that of its instrument and its surroundings. It fades
# over this distance, and the rest is correlated as the weather is. Both numbers are assumed.
_LOCAL_SHARE = 0.15
_LOCAL_KM = 20.0
# The kriging goes through each station's value. This much noise lets two stations share a place.
_NOISE = 1e-5
# A station's range of temperature also follows the sea and the ground beside it, which say nothing of the clouds. So
# where there are enough stations to average, it is allowed this much noise.
_TEMPERATURE_NOISE = 0.5
# The share of the weather's variance that a model misses even where its driver was measured. These are assumed. They
# make sunshine miss an ordinary day by about 9% and a month by 4%, and temperature miss a month by 7%.
_UNEXPLAINED = {"angstrom": 0.18, "temperature": 0.6}


@dataclass(frozen=True)
class StationDepartures:
    """The user's records of a driver, as its normals plus the kriged departures of the stations from theirs.

    Far from the stations that have a value in a step, the driver is the normal one.
    """

    model: str
    normals: Driver
    normals_at_stations: Series
    steps: StationSteps
    """The stations' values of the driver. A month's value holds for each of its days."""
    map_error: MapError
    """The error of the model's long-term map."""

    @classmethod
    def of(cls, records: Records, map_error: MapError, weather: Weather) -> "StationDepartures":
        """Return the departures of records that hold the quantities of the model whose map has this error."""
        climate = map_error.climate
        assert climate.normals is not None
        places, days, values = driver_table(records, climate.model)
        can_average = climate.method == "kriging" and places.lat.size >= FEWEST_FOR_VARIOGRAM
        noise = _TEMPERATURE_NOISE if climate.model == "temperature" and can_average else _NOISE
        kriging = GappyKriging.of(places.lat, places.lon, partial(_correlation, weather), noise)
        steps = StationSteps(kriging, days, values.T.astype(np.float32), records.monthly)
        return cls(climate.model, climate.normals, climate.normals.at(places.lat, places.lon), steps, map_error)

    @property
    def monthly(self) -> bool:
        """Whether the steps are months."""
        return self.steps.monthly

    def at(self, lat: np.ndarray, lon: np.ndarray) -> Series:
        """Return the driver's series at some places. It is NaN on days without a record."""
        return partial(self._series, self.normals.at(lat, lon), self.steps.kriging.correlations(lat, lon))

    def _series(self, normals: Series, correlations: np.ndarray, days: np.ndarray) -> np.ndarray:
        recorded = self.steps.on(days)
        departures = recorded.values[recorded.step_of_day] - self.normals_at_stations(days)
        driver = self.steps.kriging.add_field(normals(days), departures, correlations)
        driver[np.isnan(departures).all(axis=1)] = np.nan
        low, high = LIMITS[self.model]
        return driver.clip(low, high)


def _correlation(weather: Weather, km: np.ndarray) -> np.ndarray:
    """Return the correlation between the departures of a driver at places this far apart."""
    of_weather = correlation_at(km, weather.day_scales_km, weather.day_weights)
    return (1 - _LOCAL_SHARE) * of_weather + _LOCAL_SHARE * np.exp(-km / _LOCAL_KM)


class DriverError:
    """What stations' sunshine or temperature leave unknown of the clearness at a set of cells."""

    def __init__(self, departures: StationDepartures, weather: Weather, cells: Cells) -> None:
        self._departures = departures
        self._weather = weather
        kriging = departures.steps.kriging
        self._kriging_error: Callable[[np.ndarray], np.ndarray] = kriging.errors(
            kriging.correlations(cells.lat, cells.lon)
        )
        relative_error = departures.map_error.standard_error(cells, np.ones(cells.size), np.zeros(cells.size))
        self._relative_map_error = relative_error.astype(np.float32)

    def unknown_share(self, days: np.ndarray) -> np.ndarray:
        """Return the (day, cell) share of the driver's variance that is left open: 0 at a station, and 1 far away."""
        recorded = self._departures.steps.on(days)
        return (self._kriging_error(recorded.values) ** 2)[recorded.step_of_day]

    def error(self, clearness: np.ndarray, normal_clearness: np.ndarray, days: np.ndarray) -> np.ndarray:
        """Return the (day, cell) standard error of an estimated clearness, given that of the long-term map too.

        It has three independent parts: the weather that the stations do not see, the weather that the model cannot
        tell from its driver, and the error of the model's level.
        """
        unexplained = _UNEXPLAINED[self._departures.model]
        share_of_weather = unexplained + (1 - unexplained) * self.unknown_share(days)
        weather_sd = clearness_sd(normal_clearness, self._weather, self._departures.monthly)
        variance = share_of_weather * weather_sd**2 + (self._relative_map_error * clearness) ** 2
        return np.sqrt(variance).astype(np.float32)
