"""The whole error of a surface: what kriging states, and what its stations could not show it.

Kriging learns its error from how the stations differ. It cannot learn that their records are short, which makes
neighbours wrong alike. Nor can stations that stand in a cluster show how much the climate changes far from it.
"""

from dataclasses import dataclass, replace

import numpy as np

from siamsun.climate.field_groups import TYPICAL_SD
from siamsun.climate.record_length import annual_error
from siamsun.core.station_table import StationTable
from siamsun.data import builtin
from siamsun.interpolation.distance import KM_PER_DEGREE
from siamsun.interpolation.drift import Places
from siamsun.interpolation.surface import FEWEST_FOR_VARIOGRAM, Prediction, Surface, weighted_sums
from siamsun.interpolation.variogram import Variogram, assumed_variogram
from siamsun.interpolation.weighted import WeightedKriging

# The local climate, which kriging takes for each place's own, has a correlation of 1/e at this distance.
_LOCAL_KM = 15.0
# So have the errors that short records or a table's bias leave, at this one.
_REGIONAL_KM = 600.0
# Stations show how the climate changes over a distance if this many of them lie that far from each other.
_FEWEST_APART = 4
# How much clearness varies across Thailand about a background, as the table thailand shows it.
_SD_ABOUT_BACKGROUND = 0.024
_CLOSEST_DEGREES = 1e-3


@dataclass(frozen=True)
class Cluster:
    """The error far from stations that span too short a distance for their variogram to hold there."""

    span_degrees: float
    """The distance up to which the stations' own variogram holds."""
    assumed: Variogram
    """The variogram that holds beyond."""

    def variance(self, fitted: Variogram, degrees: np.ndarray) -> np.ndarray:
        """Return the variance that the `fitted` variogram lacks, at these distances from the nearest station."""
        beyond = np.maximum(degrees, self.span_degrees)
        span = np.array(self.span_degrees)
        # The place and the stations each depart from the country's mean, and the place has a local part besides.
        share_risen = (self.assumed(beyond) - self.assumed(span)) / self.assumed.psill
        assumed_rise = (2 * self.assumed.psill + self.assumed.nugget) * share_risen
        fitted_rise = 2 * (fitted(beyond) - fitted(span))
        return np.maximum(assumed_rise - fitted_rise, 0)


@dataclass(frozen=True)
class FieldError:
    """The error of a surface's fields, in their unit."""

    surface: Surface
    stations: Places
    record_variance: np.ndarray | None = None
    """The (station,) variance that short records leave and the surface does not count, if there is any."""
    cluster: Cluster | None = None
    shared_variance: float = 0.0
    """A further variance, the same everywhere, that places share over long distances."""

    @classmethod
    def of(cls, surface: Surface, table: StationTable, record_scale: float) -> "FieldError":
        """Return the error of a table's surface. `record_scale` turns a relative error of a record into its unit.

        The errors of the built-in tables have been scored against measurements, and get no addition.
        """
        stations = Places(table.lat, table.lon)
        if table.source in builtin.TABLES:
            return cls(surface, stations)
        record_variance = _uncounted_record_variance(surface, table) * record_scale**2
        return cls(surface, stations, record_variance if record_variance.any() else None, _cluster(surface, stations))

    def with_shared(self, variance: float) -> "FieldError":
        """Return this error with a further variance that places share over long distances."""
        return replace(self, shared_variance=self.shared_variance + variance)

    def predict(self, places: Places) -> Prediction:
        """Return the surface's fields at some places, with their whole standard error."""
        values, kriging_error = self.surface.predict_with_error(places)
        return Prediction(values, np.hypot(kriging_error, np.hypot(*self._further_sds(places))))

    def covariance(self, first: Places, second: Places) -> np.ndarray:
        """Return the (first, second) covariance of the errors. No value depends on the other `second` places."""
        km = first.degrees_to(second) * KM_PER_DEGREE
        covariance = self.surface.error_covariance(first, second)

        local_sd = np.sqrt(self.surface.local_variance(first))
        other_local_sd = np.sqrt(self.surface.local_variance(second))
        covariance += np.outer(local_sd, other_local_sd) * np.exp(-km / _LOCAL_KM)

        regional_sd, far_sd = self._further_sds(first)
        other_regional_sd, other_far_sd = self._further_sds(second)
        covariance += np.outer(regional_sd, other_regional_sd) * np.exp(-km / _REGIONAL_KM)
        if self.cluster:
            assumed = self.cluster.assumed
            correlation = (assumed.sill - assumed(km / KM_PER_DEGREE)) / assumed.psill
            covariance += np.outer(far_sd, other_far_sd) * correlation
        return covariance

    def _further_sds(self, places: Places) -> tuple[np.ndarray, np.ndarray]:
        """Return the (place,) SDs of two errors that kriging leaves out: the regional one, and that of a cluster."""
        regional = np.full(places.lat.size, self.shared_variance)
        far = np.zeros(places.lat.size)
        if self.record_variance is None and self.cluster is None:
            return np.sqrt(regional), far
        for piece in self.surface.slices(places):
            degrees = self.stations.degrees_to(places[piece])
            if self.record_variance is not None:
                weights = np.maximum(degrees, _CLOSEST_DEGREES) ** -2.0
                terms = np.array([self.record_variance, np.ones_like(self.record_variance)])
                weighted_variance, total_weight = weighted_sums(terms, weights)
                regional[piece] += weighted_variance / total_weight
            if self.cluster:
                far[piece] = self.cluster.variance(self.surface.variogram, degrees.min(axis=0))
        return np.sqrt(regional), np.sqrt(far)


def _uncounted_record_variance(surface: Surface, table: StationTable) -> np.ndarray:
    """Return by how much the relative variance of each station's record exceeds that of one year.

    That of a year or more is counted elsewhere, and so is a `record_se` by which the stations were weighted.
    """
    stated, years = table.values("record_se", "years").T
    from_length = annual_error(np.nan_to_num(years, nan=1.0))
    if isinstance(surface, WeightedKriging):
        error = np.where(np.isnan(stated), from_length, 0)
    else:
        error = np.where(np.isnan(stated), from_length, stated)
    return np.maximum(error**2 - annual_error(1.0) ** 2, 0)


def _cluster(surface: Surface, stations: Places) -> Cluster | None:
    """Return what a surface's variogram may lack far from its stations, or None if it was assumed in any case."""
    if not isinstance(surface, WeightedKriging):
        if stations.lat.size < FEWEST_FOR_VARIOGRAM:
            return None
        return Cluster(_span_degrees(stations), assumed_variogram(TYPICAL_SD))
    sd = _SD_ABOUT_BACKGROUND if "background" in surface.drift.limits else TYPICAL_SD
    return Cluster(_span_degrees(stations), assumed_variogram(sd))


def _span_degrees(stations: Places) -> float:
    """Return a distance by which `_FEWEST_APART` of the stations lie apart, or zero if there are fewer.

    Starting in the south, each next station is the one that is furthest from those already picked.
    """
    southmost = np.lexsort((stations.lon, stations.lat))[:1]
    (from_picked,) = stations[southmost].degrees_to(stations)
    for _ in range(_FEWEST_APART - 2):
        (from_next,) = stations[from_picked.argmax(keepdims=True)].degrees_to(stations)
        from_picked = np.minimum(from_picked, from_next)
    return float(from_picked.max())
