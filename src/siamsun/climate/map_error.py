"""How far a map's annual and monthly means may be from the long-term truth."""

from dataclasses import dataclass

import numpy as np

from siamsun.climate.covariates import Covariates
from siamsun.climate.drivers import Driver
from siamsun.climate.field_error import FieldError
from siamsun.climate.field_groups import TYPICAL_CLEARNESS, FieldGroup
from siamsun.climate.fitted import Climate
from siamsun.climate.month_errors import MISFIT_SD, SEASON_SD_WITH_DRIVER, monsoon_sd
from siamsun.climate.record_length import YEAR_SD
from siamsun.core.cached import cached
from siamsun.core.cells import Cells
from siamsun.core.period import default_year
from siamsun.core.station_table import LINEAR, SATURATING, StationTable
from siamsun.interpolation.drift import Places
from siamsun.interpolation.surface import Surface
from siamsun.interpolation.weighted import WeightedKriging
from siamsun.physics.clearness import MID_MONTH_ANGLES, harmonics
from siamsun.physics.temperature import station_ratios

# These keep a relative error and a correlation finite.
_LEAST_LEVEL = 0.05
_LEAST_VARIANCE = 1e-12


@dataclass(frozen=True)
class MapError:
    """The error of a climate's long-term radiation."""

    climate: Climate
    level: Surface
    """The surface of the stations' typical clearness or H/H0, whose relative error is that of the radiation."""
    years: float
    """The usual length of the stations' records."""

    @classmethod
    def of(cls, climate: Climate) -> "MapError":
        """Return the error of a climate's map."""
        table = climate.table
        if climate.normals is None:
            level = climate.surfaces["c0"]
        else:
            level = level_group(climate.model, table, climate.method, climate.covariates, climate.normals).surface()
        # A table that does not say how long its records are is taken to rest on one year.
        median_years = float(np.median(np.nan_to_num(table.values("years"))))
        return cls(climate, level, max(median_years, 1.0))

    @property
    def counts_sensors_apart(self) -> bool:
        """Whether the error is that of the true field, as in weighted kriging, and so leaves out a sensor's."""
        return isinstance(self.level, WeightedKriging)

    @cached
    def level_error(self) -> FieldError:
        """The error of the level, before any sensors."""
        if self.climate.normals is None:
            return self.climate.error_of("c0")
        typical_level = float(self.level.predict(self._stations).mean())
        return FieldError.of(self.level, self.climate.table, typical_level)

    @property
    def _stations(self) -> Places:
        return self.climate.places(self.climate.table.lat, self.climate.table.lon)

    @property
    def _year_variance(self) -> float:
        """The relative variance that the stations' years leave in the map, and that its surfaces do not count."""
        return 0.0 if self.counts_sensors_apart else YEAR_SD**2 / self.years

    @cached
    def season_error(self) -> FieldError | None:
        """The error of each of the exell model's seasonal parts, before any sensors. Other models have none."""
        if self.climate.normals is not None:
            return None
        return self.climate.error_of("c1-c4").with_shared(2 * self._year_variance * TYPICAL_CLEARNESS**2)

    def priors(self, places: Places) -> tuple[FieldError, FieldError | None]:
        """Return the whole errors of the level and of the seasonal parts, for sensors at these places to update."""
        (level,), level_error = self.level_error.predict(places)
        unexplained = max(self.climate.table.known_error**2 - np.mean((level_error / level) ** 2), 0)
        shared_variance = (unexplained + self._year_variance) * level.mean() ** 2
        return self.level_error.with_shared(shared_variance), self.season_error

    def standard_error(self, cells: Cells, ghi: np.ndarray, year_sd: np.ndarray) -> np.ndarray:
        """Return the (cell,) standard error of an annual mean `ghi`, in its unit.

        `year_sd` is the SD of single years about that mean, of which short records leave some in the map.
        """
        places = self.climate.places(cells.lat, cells.lon)
        variance = (self._relative_error(places) * ghi) ** 2
        if not self.counts_sensors_apart:
            # Weighted kriging has already counted the shortness of the records.
            variance += year_sd**2 / self.years
        if self.climate.update:
            # The first of the harmonics is the annual mean.
            variance *= self.climate.update.share_left(places, np.eye(1, 5))[0]
        return np.sqrt(variance)

    def month_errors(self, cells: Cells, clearness: np.ndarray) -> np.ndarray:
        """Return the (month, cell) relative standard errors of the long-term months, whose `clearness` is given."""
        places = self.climate.places(cells.lat, cells.lon)
        basis = harmonics(MID_MONTH_ANGLES)
        variance = self._relative_error(places) ** 2 + self._year_variance + monsoon_sd(cells.lat) ** 2
        if self.season_error:
            part_error = self.season_error.predict(places).standard_error
            # The squares of a harmonic's cosine and sine add up to one, and there are two harmonics.
            variance += 2 * (part_error / np.maximum(clearness, _LEAST_LEVEL)) ** 2
        if self.climate.update:
            variance *= self.climate.update.share_left(places, basis)
        if not self.season_error:
            variance += SEASON_SD_WITH_DRIVER**2
        return np.sqrt(variance + MISFIT_SD**2)

    def _relative_error(self, places: Places) -> np.ndarray:
        """Return the (place,) relative error of the level, which is at least what the table is known to miss."""
        (level,), level_error = self.level_error.predict(places)
        return np.maximum(level_error / np.maximum(level, _LEAST_LEVEL), self.climate.table.known_error)

    def correlation(self, lat: np.ndarray, lon: np.ndarray, other_lat: np.ndarray, other_lon: np.ndarray) -> np.ndarray:
        """Return the (place, other place) correlations of the errors at some places with those at others."""
        places = self.climate.places(lat, lon)
        others = self.climate.places(other_lat, other_lon)
        if update := self.climate.update:
            covariance = update.level_covariance(places, others)
            error = update.level_error_left(places)
            other_error = update.level_error_left(others)
        else:
            covariance = self.level_error.covariance(places, others)
            error = self.level_error.predict(places).standard_error
            other_error = self.level_error.predict(others).standard_error
        return (covariance / np.maximum(np.outer(error, other_error), _LEAST_VARIANCE)).clip(-1, 1)

    def sensor_error(self, network: int | None) -> float:
        """Return the relative error of a sensor, or zero if the map's error already includes it.

        It is that of the network with this number in the table or, if there is none, of any of its networks.
        """
        if not isinstance(self.level, WeightedKriging):
            return 0.0
        table = self.climate.table
        network_numbers = np.unique(np.nan_to_num(table.values("network_number")))
        is_asked_for = network_numbers == network
        sensor_sd = self.level.sensor_sd
        if is_asked_for.any():
            sensor_sd = sensor_sd[is_asked_for]
        mean_level = self.level.predict(self._stations).mean()
        return float(np.sqrt(np.mean(sensor_sd**2)) / mean_level)


def level_group(
    model: str, table: StationTable, method: str, covariates: Covariates | None, normals: Driver
) -> FieldGroup:
    """Return the one field of each station's H/H0 at the annual mean of its driver, for a model that has a driver."""
    daily_driver = normals.at(table.lat, table.lon)(default_year().days)
    mean_driver = daily_driver.mean(axis=0, dtype=float)[:, None]
    if model == "angstrom":
        ratios = table.values("a") + table.values("b") * mean_driver
    else:
        ratios = station_ratios(mean_driver, table.values(*SATURATING), table.values(*LINEAR))
    return FieldGroup.of(f"{model} level", table, ratios, method, covariates)
