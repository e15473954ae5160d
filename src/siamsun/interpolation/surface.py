"""Kriging and inverse-distance weighting, which are solved once and then predict anywhere.

A fitted surface never changes, so threads can share it.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from siamsun.core.compiled import kernel
from siamsun.interpolation.distance import arc_degrees, chords
from siamsun.interpolation.drift import Drift, Places, Prior
from siamsun.interpolation.variogram import Variogram, assumed_variogram, fit_variogram

# A variogram is fitted to at least this many stations, and to at most that many.
FEWEST_FOR_VARIOGRAM = 8
_MOST_FOR_VARIOGRAM = 300
# Places are predicted in pieces of about this many pairs of a station and a place, which stay in the processor's cache.
_PAIRS_AT_ONCE = 80_000
_FEWEST_PLACES_AT_ONCE = 256
# In inverse-distance weighting, a place at a station counts as being this far from it.
_CLOSEST_DEGREES = 1e-9
# Values that differ by less than this are the same.
_SAME_VALUE = 1e-9
_ALL_FIELDS = slice(None)


class Prediction(NamedTuple):
    """A surface's fields at some places, with their error."""

    values: np.ndarray
    """The (field, place) values."""
    standard_error: np.ndarray
    """The (place,) standard error, which all the fields share."""


class Targets(NamedTuple):
    """Places at which to predict, with what links them to a surface's stations."""

    places: Places
    chords: np.ndarray
    """The (station, place) chords of the unit sphere."""
    basis: np.ndarray
    """The (function, place) values of the functions that the surface's fields are weighted sums of."""


@dataclass(frozen=True)
class Surface(ABC):
    """Several fields that share their stations and a variogram."""

    stations: np.ndarray
    """The (3, station) unit vectors of the stations."""
    variogram: Variogram

    def predict(self, places: Places, fields: slice | np.ndarray = _ALL_FIELDS) -> np.ndarray:
        """Return the (field, place) values of all the fields, or of some."""
        return np.concatenate([self._values(piece.basis, fields) for piece in self._pieces(places)], axis=1)

    def predict_with_error(self, places: Places) -> Prediction:
        """Return the values of all the fields, and the standard error of predicting a new measurement."""
        values = []
        variances = []
        for piece in self._pieces(places):
            values.append(self._values(piece.basis, _ALL_FIELDS))
            variances.append(self._error_variance(piece))
        standard_error = np.sqrt(np.maximum(np.concatenate(variances), 0))
        return Prediction(np.concatenate(values, axis=1), standard_error)

    def error_covariance(self, first: Places, second: Places) -> np.ndarray:
        """Return the (first, second) covariance of the errors of prediction, without each place's `local_variance`.

        No value depends on the other `second` places, even in its last bit.
        """
        through_stations = self._covariance_through_stations(
            self._targets(first, first.vectors), self._targets(second, second.vectors)
        )
        return through_stations - self.variogram(first.degrees_to(second))

    def local_variance(self, places: Places) -> np.ndarray:
        """Return the (place,) part of the error's variance that belongs to each place alone."""
        return np.full(places.lat.size, self.variogram.nugget)

    def slices(self, places: Places) -> Iterator[slice]:
        """Cut places into pieces small enough to stay in the processor's cache. No places make one empty piece."""
        size = max(_PAIRS_AT_ONCE // self.stations.shape[1], _FEWEST_PLACES_AT_ONCE)
        for start in range(0, max(places.lat.size, 1), size):
            yield slice(start, start + size)

    def _pieces(self, places: Places) -> Iterator[Targets]:
        for piece in self.slices(places):
            yield self._targets(places[piece], np.ascontiguousarray(places.vectors[:, piece]))

    def _targets(self, places: Places, vectors: np.ndarray) -> Targets:
        """Link places, whose unit vectors are given, to the stations."""
        chord = chords(self.stations, vectors)
        return Targets(places, chord, self._basis(chord, places))

    @abstractmethod
    def _basis(self, chord: np.ndarray, places: Places) -> np.ndarray:
        """Return `Targets.basis`, from the (station, place) chords."""

    @abstractmethod
    def _values(self, basis: np.ndarray, fields: slice | np.ndarray) -> np.ndarray:
        """Return the (field, place) values of some fields, from the basis at the places."""

    @abstractmethod
    def _error_variance(self, targets: Targets) -> np.ndarray:
        """Return the (place,) variance of the error of prediction."""

    @abstractmethod
    def _covariance_through_stations(self, first: Targets, second: Targets) -> np.ndarray:
        """Return the (first, second) covariance of the errors, plus the semivariance between the two places."""


@dataclass(frozen=True)
class Kriging(Surface):
    """Universal kriging in dual form. The nugget counts as measurement error, so there is no spike at a station.

    The functions of its basis are the semivariance to each station, and then the terms of the drift.
    """

    drift: Drift
    weights: np.ndarray
    """The (field, function) weights of the basis."""
    inverse: np.ndarray
    """The (function, function) inverse of the kriging system of all the stations."""

    @classmethod
    def solve(
        cls,
        stations: Places,
        values: np.ndarray,
        variogram: Variogram,
        drift: Drift,
        noise: np.ndarray | float = 0.0,
        prior: Prior | None = None,
    ) -> "Kriging":
        """Solve the kriging system for (station, field) values.

        A field with gaps uses its other stations, and a field with no value at all is NaN. `noise` is a (station,
        station) covariance of the stations' errors besides the nugget. `prior` is that of the (term,) weights of the
        drift, which are otherwise free.
        """
        terms = drift.terms(stations)
        if prior is None:
            prior_mean: np.ndarray | float = 0.0
            prior_precision: np.ndarray | float = np.zeros(len(terms))
        else:
            prior_mean = prior.mean
            prior_precision = prior.sd**-2.0

        # The trend is scaled to the sill, or a tiny sill would leave the system badly conditioned.
        sill = variogram.sill
        semivariance = variogram.among(stations.degrees_to(stations))
        system = np.block(
            [
                [semivariance - noise, sill * terms.T],
                [sill * terms, np.diag(sill**2 * prior_precision)],
            ]
        )
        prior_rows = np.outer(sill * prior_precision * prior_mean, np.ones(values.shape[1]))
        weights = _dual_weights(system, np.vstack([values, prior_rows]), len(terms))
        return cls(stations.vectors, variogram, drift, weights, np.linalg.inv(system))

    def _basis(self, chord: np.ndarray, places: Places) -> np.ndarray:
        station_count, place_count = chord.shape
        basis = np.empty((len(self.inverse), place_count))
        self.variogram.of_chords(chord, basis[:station_count])
        basis[station_count:] = self.variogram.sill * self.drift.terms(places)
        return basis

    def _values(self, basis: np.ndarray, fields: slice | np.ndarray) -> np.ndarray:
        return weighted_sums(np.ascontiguousarray(self.weights[fields]), basis)

    def _error_variance(self, targets: Targets) -> np.ndarray:
        return np.einsum("fp,fp->p", self.inverse @ targets.basis, targets.basis)

    def _covariance_through_stations(self, first: Targets, second: Targets) -> np.ndarray:
        return weighted_sums(np.ascontiguousarray(first.basis.T @ self.inverse), second.basis)


def _dual_weights(system: np.ndarray, right_sides: np.ndarray, term_count: int) -> np.ndarray:
    """Return the (field, function) solutions of a kriging system for (function, field) right sides with gaps.

    Fields with the same gaps are solved together, without the stations that they lack, whose weights are zero.
    """
    weights = np.zeros(right_sides.T.shape)
    patterns, pattern_of_field = np.unique(np.isfinite(right_sides.T), axis=0, return_inverse=True)
    pattern_of_field = pattern_of_field.ravel()
    fields_in_order = np.argsort(pattern_of_field, kind="stable")
    pattern_ends = np.cumsum(np.bincount(pattern_of_field))
    fields_by_pattern = np.split(fields_in_order, pattern_ends[:-1])
    for known, fields in zip(patterns, fields_by_pattern, strict=True):
        has_no_station = known.sum() == term_count
        if has_no_station:
            weights[fields] = np.nan
        else:
            solution = np.linalg.solve(system[np.ix_(known, known)], right_sides[np.ix_(known, fields)])
            weights[np.ix_(fields, known)] = solution.T
    return weights


@dataclass(frozen=True)
class InverseDistance(Surface):
    """Inverse-distance weighting, by the square of the great-circle distance.

    Its basis is each station's weight before the weights are scaled to add up to 1. The variogram serves only the
    standard error.
    """

    values: np.ndarray
    """The (field, station) values, in which NaN is a gap."""
    semivariance: np.ndarray
    """The (station, station) semivariances."""

    def _basis(self, chord: np.ndarray, places: Places) -> np.ndarray:
        return 1 / np.maximum(arc_degrees(chord), _CLOSEST_DEGREES) ** 2

    def _values(self, basis: np.ndarray, fields: slice | np.ndarray) -> np.ndarray:
        values = np.ascontiguousarray(self.values[fields])
        total_weight = weighted_sums(np.isfinite(values).astype(float), basis)
        return weighted_sums(np.nan_to_num(values), basis) / np.where(total_weight > 0, total_weight, np.nan)

    def _error_variance(self, targets: Targets) -> np.ndarray:
        weights = targets.basis / targets.basis.sum(axis=0)
        to_stations = self.variogram(arc_degrees(targets.chords))
        return (weights * (2 * to_stations - self.semivariance @ weights)).sum(axis=0)

    def _covariance_through_stations(self, first: Targets, second: Targets) -> np.ndarray:
        first_weights = first.basis / first.basis.sum(axis=0)
        second_weights = second.basis / weighted_sums(np.ones((1, len(second.basis))), second.basis)
        first_to_stations = self.variogram(arc_degrees(first.chords))
        second_to_stations = self.variogram(arc_degrees(second.chords))
        beyond_stations = first_to_stations - self.semivariance @ first_weights
        of_first = np.ascontiguousarray(np.vstack([first_weights, beyond_stations]).T)
        return weighted_sums(of_first, np.vstack([second_to_stations, second_weights]))


@kernel
def weighted_sums(weights: np.ndarray, basis: np.ndarray) -> np.ndarray:
    """Return the matrix product of (field, function) weights and a (function, place) basis.

    BLAS adds in an order that depends on the shape, which would tie values to the chunks.
    """
    product = np.zeros((weights.shape[0], basis.shape[1]))
    for field in range(weights.shape[0]):
        sums = product[field]
        for function in range(basis.shape[0]):
            weight = weights[field, function]
            at_places = basis[function]
            for place in range(sums.size):
                sums[place] += weight * at_places[place]
    return product


def is_constant(values: np.ndarray) -> bool:
    """Say whether each field of (station, field) values is the same at all the stations that have it."""
    spread = np.fmax.reduce(values, axis=0) - np.fmin.reduce(values, axis=0)
    return bool(np.all(spread < _SAME_VALUE))


def spread_sample(stations: Places, rows: np.ndarray) -> np.ndarray:
    """Return few enough of these indices of stations to fit a variogram to.

    They are spread evenly by latitude, so that the order of the stations does not matter.
    """
    south_to_north = rows[np.lexsort((stations.lon[rows], stations.lat[rows]))]
    stride = 1 + rows.size // _MOST_FOR_VARIOGRAM
    return south_to_north[::stride]


def fit_surface(
    stations: Places,
    values: np.ndarray,
    method: str,
    typical_sd: float,
    sample: np.ndarray | None = None,
    variogram: Variogram | None = None,
) -> Surface:
    """Fit a surface to (station, field) values, by the method "kriging" or "idw".

    Stations that come with elevations get whatever drift they support. Too few stations for a variogram get
    inverse-distance weighting whatever the method.

    Unless an earlier fit's `variogram` is given, one is fitted to `sample`, which defaults to the values and may hold
    rows of NaN. With too few stations or constant values it is assumed instead, with a sill of `typical_sd` squared.
    """
    drift = Drift.supported_by(stations) if method == "kriging" else Drift()
    if variogram is None:
        variogram = _variogram_of(stations, values if sample is None else sample, drift, typical_sd)
    if method == "kriging" and len(values) >= FEWEST_FOR_VARIOGRAM:
        return Kriging.solve(stations, values, variogram, drift)
    semivariance = variogram.among(stations.degrees_to(stations))
    return InverseDistance(stations.vectors, variogram, np.ascontiguousarray(values.T), semivariance)


def _variogram_of(stations: Places, sample: np.ndarray, drift: Drift, typical_sd: float) -> Variogram:
    """Return the variogram of the stations that have all of a (station, field) sample, fitted or else assumed."""
    complete = np.flatnonzero(np.isfinite(sample).all(axis=1))
    rows = spread_sample(stations, complete)
    if rows.size < FEWEST_FOR_VARIOGRAM or is_constant(sample[rows]):
        return assumed_variogram(typical_sd)
    sampled = stations[rows]
    return fit_variogram(sampled.degrees_to(sampled), drift.terms(sampled).T, sample[rows])
