"""How far a map's annual mean may be from the long-term truth."""

from dataclasses import dataclass

import numpy as np

from siamsun.climate.covariates import Covariates
from siamsun.climate.drivers import Driver
from siamsun.climate.field_groups import FieldGroup
from siamsun.climate.fitted import Climate
from siamsun.core.cells import Cells
from siamsun.core.period import default_year
from siamsun.core.station_table import LINEAR, SATURATING, StationTable
from siamsun.interpolation.distance import distance_km
from siamsun.interpolation.surface import Surface
from siamsun.interpolation.weighted import WeightedKriging
from siamsun.physics.temperature import station_ratios

# The local climate, which kriging takes for each place's own, has a correlation of 1/e at this distance.
_LOCAL_KM = 15.0
# These keep a relative error and a correlation finite.
_LEAST_LEVEL = 0.05
_LEAST_VARIANCE = 1e-12


@dataclass(frozen=True)
class MapError:
    """The error of a climate's annual mean radiation."""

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

    def standard_error(self, cells: Cells, ghi: np.ndarray, year_sd: np.ndarray) -> np.ndarray:
        """Return the (cell,) standard error of an annual mean `ghi`, in its unit.

        `year_sd` is the SD of single years about that mean, of which short records leave some in the map.
        """
        (level,), level_error = self.level.predict_with_error(self.climate.places(cells.lat, cells.lon))
        relative_error = level_error / np.maximum(level, _LEAST_LEVEL)
        relative_error = np.maximum(relative_error, self.climate.table.known_error)
        variance = (relative_error * ghi) ** 2
        if self.counts_sensors_apart:
            # Weighted kriging has already counted the shortness of the records.
            return np.sqrt(variance)
        return np.sqrt(variance + year_sd**2 / self.years)

    def correlation(self, lat: np.ndarray, lon: np.ndarray, other_lat: np.ndarray, other_lon: np.ndarray) -> np.ndarray:
        """Return the (place, other place) correlations of the errors at some places with those at others.

        The local climate that kriging takes for each place's own is shared by places within a few km.
        """
        places = self.climate.places(lat, lon)
        others = self.climate.places(other_lat, other_lon)

        local_sd = np.sqrt(self.level.local_variance(places))
        other_local_sd = np.sqrt(self.level.local_variance(others))
        local_correlation = np.exp(-distance_km(lat, lon, other_lat, other_lon) / _LOCAL_KM)
        covariance = self.level.error_covariance(places, others)
        covariance += np.outer(local_sd, other_local_sd) * local_correlation

        error = self.level.predict_with_error(places).standard_error
        other_error = self.level.predict_with_error(others).standard_error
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
        mean_level = self.level.predict(self.climate.places(table.lat, table.lon)).mean()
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
