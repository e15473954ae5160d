"""What the user's own sensors tell of the errors of a map, at any place.

The map and its error are the prior, and the sensors' departures from it are observations of that error. The update is
that of a Gaussian process, so it equals kriging with the sensors among the stations and the variograms as they were.
calibration/sensors.py makes it from records.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from siamsun.climate.field_error import FieldError
from siamsun.interpolation.drift import Places
from siamsun.interpolation.surface import weighted_sums

_LEAST_VARIANCE = 1e-12


class Sensors(NamedTuple):
    """The user's sensors, with what each one's record says by itself. Arrays are (sensor,)."""

    source: str
    """What messages call the file or files."""
    names: np.ndarray
    lat: np.ndarray
    lon: np.ndarray
    days: np.ndarray
    """The number of days that were used."""
    map_ghi: np.ndarray
    """The annual mean of the map alone at the sensor, in MJ/m²/day."""
    record_ghi: np.ndarray
    """The long-term annual mean by the record alone, with the map's seasons for the months that it lacks."""
    record_se: np.ndarray
    """The standard error of that, from the weather, the seasons and the sensor itself."""


@dataclass(frozen=True)
class SensorUpdate:
    """The shift of a map's parts by some sensors, and the error that is left.

    The first part is the level: the annual mean clearness, or H/H0 in a model that has a driver. The exell model has
    its four seasonal parts too.
    """

    sensors: Sensors
    places: Places
    """The sensors' places, with their covariates."""
    level_error: FieldError
    """The error of the map's level before the update."""
    season_error: FieldError | None
    """That of each seasonal part, if the model has them."""
    weights: np.ndarray
    """The (part, sensor) weights of the covariances with the sensors, whose sums are the shifts."""
    precision: np.ndarray
    """The (part, sensor, part, sensor) matrix whose quadratic form in those covariances is the variance removed."""

    def shifts(self, places: Places) -> np.ndarray:
        """Return the (part, place) amounts to add to the map's parts."""
        shifts = np.empty((len(self.weights), places.lat.size))
        for piece in self.level_error.surface.slices(places):
            shifts[:1, piece] = weighted_sums(self.weights[:1], self.level_error.covariance(self.places, places[piece]))
            if self.season_error:
                covariance = self.season_error.covariance(self.places, places[piece])
                shifts[1:, piece] = weighted_sums(self.weights[1:], covariance)
        return shifts

    def share_left(self, places: Places, mixes: np.ndarray) -> np.ndarray:
        """Return the (mix, place) share of the variance that is left in sums of the parts, with (mix, part) weights."""
        mixes = mixes[:, : len(self.weights)]
        part_errors = [self.level_error.predict(places).standard_error]
        if self.season_error:
            part_errors += [self.season_error.predict(places).standard_error] * (len(self.weights) - 1)
        before = mixes**2 @ np.square(part_errors)

        removed = np.empty_like(before)
        for piece in self.level_error.surface.slices(places):
            covariances = self._covariances(places[piece])
            through_sensors = np.einsum("asbt,btp->absp", self.precision, covariances, optimize=True)
            between_parts = np.einsum("asp,absp->abp", covariances, through_sensors)
            removed[:, piece] = np.einsum("ma,mb,abp->mp", mixes, mixes, between_parts)
        return np.clip(1 - removed / np.maximum(before, _LEAST_VARIANCE), 0, 1)

    def level_covariance(self, first: Places, second: Places) -> np.ndarray:
        """Return the (first, second) covariance of the errors that are left in the level."""
        to_first = self.level_error.covariance(self.places, first)
        to_second = self.level_error.covariance(self.places, second)
        return self.level_error.covariance(first, second) - to_first.T @ self.precision[0, :, 0] @ to_second

    def level_error_left(self, places: Places) -> np.ndarray:
        """Return the (place,) standard error that is left in the level."""
        (share,) = self.share_left(places, np.eye(1, len(self.weights)))
        return self.level_error.predict(places).standard_error * np.sqrt(share)

    def _covariances(self, places: Places) -> np.ndarray:
        """Return the (part, sensor, place) covariances of the errors before the update."""
        covariances = [self.level_error.covariance(self.places, places)]
        if self.season_error:
            covariances += [self.season_error.covariance(self.places, places)] * (len(self.weights) - 1)
        return np.array(covariances)
