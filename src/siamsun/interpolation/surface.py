"""Kriging and inverse-distance weighting: solve once, predict anywhere. A fitted surface never changes, so
threads can share it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from siamsun.core.compiled import kernel
from siamsun.interpolation.distance import arc_degrees, chords
from siamsun.interpolation.drift import Drift, Places
from siamsun.interpolation.variogram import Variogram, assumed_variogram, fit_variogram

FEWEST_FOR_VARIOGRAM = 8
_MOST_FOR_VARIOGRAM = 300
_SLICE_VALUES = 80_000


@dataclass(frozen=True)
class Surface:
    """Several fields that share stations and a variogram."""

    stations: np.ndarray
    """Unit vectors."""
    variogram: Variogram

    def predict(self, places: Places, fields: slice | np.ndarray = slice(None)) -> np.ndarray:
        """(field, place)"""
        return np.concatenate([self._values(self._basis(*piece), fields) for piece in self._slices(places)], axis=1)

    def predict_with_error(self, places: Places) -> tuple[np.ndarray, np.ndarray]:
        """(field, place) values, and the (place,) standard error of predicting a new measurement."""
        values, variances = [], []
        for chord, piece in self._slices(places):
            basis = self._basis(chord, piece)
            values.append(self._values(basis, slice(None)))
            variances.append(self._variance(basis, chord, piece))
        return np.concatenate(values, axis=1), np.sqrt(np.maximum(np.concatenate(variances), 0))

    def error_covariance(self, first: Places, second: Places) -> np.ndarray:
        """(first, second) covariance of the errors of prediction, without the part that is each place's own."""
        (one, near_one), (other, near_other) = (
            (self._basis(chord := chords(self.stations, each.vectors), each), chord) for each in (first, second)
        )
        between = self.variogram(arc_degrees(chords(first.vectors, second.vectors)))
        return self._shared(one, near_one, other, near_other) - between

    def own_variance(self, places: Places) -> np.ndarray:
        return np.full(places.lat.size, self.variogram.nugget)

    def _shared(self, one: np.ndarray, near_one: np.ndarray, other: np.ndarray, near_other: np.ndarray) -> np.ndarray:
        """`_variance` for pairs of places, from the basis and the chords of each."""
        raise NotImplementedError

    def _slices(self, places: Places) -> Iterator[tuple[np.ndarray, Places]]:
        """Pieces small enough to stay in the processor's cache."""
        size = max(_SLICE_VALUES // self.stations.shape[1], 256)
        for start in range(0, max(places.lat.size, 1), size):
            part = slice(start, start + size)
            yield chords(self.stations, np.ascontiguousarray(places.vectors[:, part])), places[part]

    def _basis(self, chord: np.ndarray, places: Places) -> np.ndarray:
        raise NotImplementedError

    def _values(self, basis: np.ndarray, fields: slice | np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def _variance(self, basis: np.ndarray, chord: np.ndarray, places: Places) -> np.ndarray:
        raise NotImplementedError


@dataclass(frozen=True)
class Kriging(Surface):
    """In dual form. The nugget counts as measurement error, so there is no spike at a station."""

    drift: Drift
    weights: np.ndarray
    inverse: np.ndarray

    @classmethod
    def solve(
        cls,
        stations: Places,
        values: np.ndarray,
        variogram: Variogram,
        drift: Drift,
        noise: np.ndarray | float = 0.0,
        prior: tuple[np.ndarray, np.ndarray] | None = None,
    ) -> "Kriging":
        """A field with gaps uses its other stations; a field with no value at all is NaN. `noise` is a covariance of
        the stations' errors besides the nugget, and `prior` the mean and the SD of each term's weight."""
        vectors, terms = stations.vectors, drift.terms(stations)
        sill, extra = variogram.psill + variogram.nugget, len(terms)
        # The trend is scaled to the sill, or a tiny sill would leave the system badly conditioned.
        gamma = variogram.among(arc_degrees(chords(vectors, vectors)))
        mean, precision = (prior[0], prior[1] ** -2.0) if prior else np.zeros((2, extra))
        system = np.block([[gamma - noise, sill * terms.T], [sill * terms, np.diag(sill**2 * precision)]])
        right = np.vstack([values, np.outer(sill * precision * mean, np.ones(values.shape[1]))])
        weights = np.zeros(right.T.shape)
        patterns, pattern_of = np.unique(np.isfinite(right.T), axis=0, return_inverse=True)
        order = np.argsort(pattern_of.ravel(), kind="stable")
        for known, fields in zip(
            patterns, np.split(order, np.cumsum(np.bincount(pattern_of.ravel()))[:-1]), strict=True
        ):
            if known.sum() == extra:
                weights[fields] = np.nan
            else:
                solved = np.linalg.solve(system[np.ix_(known, known)], right[np.ix_(known, fields)])
                weights[np.ix_(fields, known)] = solved.T
        return cls(vectors, variogram, drift, weights, np.linalg.inv(system))

    def _basis(self, chord: np.ndarray, places: Places) -> np.ndarray:
        basis = np.empty((len(self.inverse), chord.shape[1]))
        self.variogram.of_chords(chord, basis[: len(chord)])
        basis[len(chord) :] = (self.variogram.psill + self.variogram.nugget) * self.drift.terms(places)
        return basis

    def _values(self, basis: np.ndarray, fields: slice | np.ndarray) -> np.ndarray:
        return _product(np.ascontiguousarray(self.weights[fields]), basis)

    def _variance(self, basis: np.ndarray, chord: np.ndarray, places: Places) -> np.ndarray:
        return np.einsum("sc,sc->c", self.inverse @ basis, basis)

    def _shared(self, one: np.ndarray, near_one: np.ndarray, other: np.ndarray, near_other: np.ndarray) -> np.ndarray:
        return one.T @ (self.inverse @ other)


@dataclass(frozen=True)
class InverseDistance(Surface):
    """Weights fall with the square of the great-circle distance. The variogram serves only the standard error."""

    values: np.ndarray
    """(field, station)"""
    gamma: np.ndarray

    def _basis(self, chord: np.ndarray, places: Places) -> np.ndarray:
        return 1 / np.maximum(arc_degrees(chord), 1e-9) ** 2

    def _values(self, basis: np.ndarray, fields: slice | np.ndarray) -> np.ndarray:
        values = np.ascontiguousarray(self.values[fields])
        total = _product(np.isfinite(values).astype(float), basis)
        return _product(np.nan_to_num(values), basis) / np.where(total > 0, total, np.nan)

    def _variance(self, basis: np.ndarray, chord: np.ndarray, places: Places) -> np.ndarray:
        weights = basis / basis.sum(axis=0)
        return (weights * (2 * self.variogram(arc_degrees(chord)) - self.gamma @ weights)).sum(axis=0)

    def _shared(self, one: np.ndarray, near_one: np.ndarray, other: np.ndarray, near_other: np.ndarray) -> np.ndarray:
        one, other = one / one.sum(axis=0), other / other.sum(axis=0)
        to_one, to_other = (self.variogram(arc_degrees(near)) for near in (near_one, near_other))
        return one.T @ (to_other - self.gamma @ other) + to_one.T @ other


@kernel
def _product(weights: np.ndarray, basis: np.ndarray) -> np.ndarray:
    """weights @ basis. BLAS adds in an order that depends on the shape, which would tie values to the chunks."""
    out = np.zeros((weights.shape[0], basis.shape[1]))
    for f in range(weights.shape[0]):
        row = out[f]
        for s in range(basis.shape[0]):
            weight, source = weights[f, s], basis[s]
            for c in range(row.size):
                row[c] += weight * source[c]
    return out


def is_constant(values: np.ndarray) -> bool:
    return bool(np.all(np.fmax.reduce(values, axis=0) - np.fmin.reduce(values, axis=0) < 1e-9))


def spread_sample(stations: Places, rows: np.ndarray) -> np.ndarray:
    """Few enough of these stations to fit a variogram to, spread by latitude so that their order does not matter."""
    return rows[np.lexsort((stations.lon[rows], stations.lat[rows]))][:: 1 + rows.size // _MOST_FOR_VARIOGRAM]


def fit_surface(
    stations: Places, values: np.ndarray, method: str, typical_sd: float, sample: np.ndarray | None = None
) -> Surface:
    """Fit (station, field) values. Stations that come with elevations get whatever drift they support.

    The variogram is fitted to `sample`, which defaults to the values and may hold NaN rows. With too few stations
    or constant values there is nothing to fit: it is then assumed, with a sill of `typical_sd` squared.
    """
    vectors = stations.vectors
    degrees = arc_degrees(chords(vectors, vectors))
    drift = Drift.supported_by(stations) if method == "kriging" else Drift()
    sample = values if sample is None else sample
    used = spread_sample(stations, np.flatnonzero(np.isfinite(sample).all(axis=1)))
    if used.size < FEWEST_FOR_VARIOGRAM or is_constant(sample[used]):
        variogram = assumed_variogram(typical_sd)
    else:
        variogram = fit_variogram(degrees[np.ix_(used, used)], drift.terms(stations[used]).T, sample[used])
    if method == "kriging" and len(values) >= FEWEST_FOR_VARIOGRAM:
        return Kriging.solve(stations, values, variogram, drift)
    return InverseDistance(vectors, variogram, np.ascontiguousarray(values.T), variogram.among(degrees))
