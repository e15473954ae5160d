"""Simple kriging of many steps, each from the stations that have a value then."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from siamsun.core.compiled import kernel
from siamsun.core.period import step_index
from siamsun.interpolation.distance import distance_km

_PIECE = 512
# Systems are solved in stacks of about this many numbers, and correlations worked out for this many stations at once.
_STACK, _STATIONS_AT_ONCE = 2_000_000, 32


@dataclass(frozen=True)
class GappyKriging:
    """Of a field with a mean of 0 and a variance of 1. A step's result depends on no other step or place."""

    lat: np.ndarray
    lon: np.ndarray
    correlation: Callable[[np.ndarray], np.ndarray]
    """By distance in km."""
    noise: float
    """The variance of the error of a station's value."""
    covariance: np.ndarray
    precision: np.ndarray

    @classmethod
    def of(
        cls, lat: np.ndarray, lon: np.ndarray, correlation: Callable[[np.ndarray], np.ndarray], noise: float
    ) -> "GappyKriging":
        covariance = correlation(distance_km(lat, lon, lat, lon)) + noise * np.eye(lat.size)
        return cls(lat, lon, correlation, noise, covariance, np.linalg.inv(covariance))

    def links(self, lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
        """(station, place) correlations."""
        out = np.empty((self.lat.size, lat.size), np.float32)
        for start in range(0, self.lat.size, _STATIONS_AT_ONCE):
            part = slice(start, start + _STATIONS_AT_ONCE)
            out[part] = self.correlation(distance_km(self.lat[part], self.lon[part], lat, lon))
        # Numbers too small for float32's full precision would slow every product.
        out[out < 1e-12] = 0
        return out

    def add_field(self, out: np.ndarray, values: np.ndarray, links: np.ndarray) -> np.ndarray:
        """Add to float32 (step, place) `out` the kriged field of (step, station) values, in which NaN is a gap."""
        _add_product(out, self._weights(values).astype(np.float32), links)
        return out

    def _weights(self, values: np.ndarray) -> np.ndarray:
        """Each step's values times the inverse covariance of the stations that have one. Where most have, it is
        cheaper to take the others out of the inverse for all, by the formula for a partitioned matrix."""
        known = np.isfinite(values)
        filled, by_gaps = np.where(known, values, 0).astype(float), 2 * known.sum(axis=1) >= known.shape[1]
        weights = np.zeros(values.shape)
        _add_product(weights, filled, self.precision)
        _add_product(weights, -_solved(self.precision, ~known & by_gaps[:, None], weights), self.precision)
        direct = _solved(self.covariance, known & ~by_gaps[:, None], filled)
        return np.where(known & by_gaps[:, None], weights, direct)

    def errors(self, links: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
        """From (step, station) values to the (step, place) standard error of their field."""
        shares = self.precision @ links
        of_all = (shares * links).sum(axis=0)

        def explained(known: np.ndarray) -> np.ndarray:
            if 2 * known.sum() >= known.size:
                return of_all - _quadratic(self.precision[np.ix_(~known, ~known)], shares[~known])
            return _quadratic(self.covariance[np.ix_(known, known)], links[known])

        def error(values: np.ndarray) -> np.ndarray:
            patterns, which = np.unique(np.isfinite(values), axis=0, return_inverse=True)
            variance = np.array([1 - explained(known) for known in patterns], np.float32)
            return np.sqrt(np.maximum(variance, 0))[which.ravel()]

        return error


@dataclass(frozen=True)
class StationSteps:
    """Values at stations by day or by month, with the kriging that spreads them."""

    kriging: GappyKriging
    day: np.ndarray
    """Sorted days, or first days of months."""
    values: np.ndarray
    monthly: bool

    def on(self, days: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The (step, station) values of the steps that these days fall in, and each day's step among them."""
        index, found = step_index(self.day, days, self.monthly)
        if not self.monthly:
            return np.where(found[:, None], self.values[index], np.nan), np.arange(days.size)
        steps, which = np.unique(np.where(found, index, -1), return_inverse=True)
        return np.where(steps[:, None] >= 0, self.values[steps], np.nan), which


def _quadratic(matrix: np.ndarray, columns: np.ndarray) -> np.ndarray:
    return ((np.linalg.inv(matrix) @ columns) * columns).sum(axis=0)


def _solved(matrix: np.ndarray, chosen: np.ndarray, right: np.ndarray) -> np.ndarray:
    """For each row of `right`, the solution of the system of its chosen stations; zero at the others."""
    out = np.zeros(right.shape)
    for rows, stations in _stacks(chosen):
        systems = matrix[stations[:, :, None], stations[:, None, :]]
        out[rows, stations] = np.linalg.solve(systems, right[rows, stations][..., None])[..., 0]
    return out


def _stacks(chosen: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    counts = chosen.sum(axis=1)
    for count in np.unique(counts[counts > 0]):
        alike, at_once = np.flatnonzero(counts == count), max(_STACK // count**2, 1)
        for start in range(0, alike.size, at_once):
            rows = alike[start : start + at_once]
            yield rows[:, None], np.nonzero(chosen[rows])[1].reshape(rows.size, count)


@kernel
def _add_product(out: np.ndarray, left: np.ndarray, right: np.ndarray) -> None:
    """out += left @ right, summed in one fixed order, which BLAS does not promise."""
    count = right.shape[0]
    for start in range(0, out.shape[1], _PIECE):
        end = start + _PIECE
        for step in range(out.shape[0]):
            total, w = out[step, start:end], left[step]
            for s in range(0, count - 3, 4):
                a, b, c, d = w[s], w[s + 1], w[s + 2], w[s + 3]
                p, q = right[s, start:end], right[s + 1, start:end]
                r, t = right[s + 2, start:end], right[s + 3, start:end]
                for i in range(total.size):
                    total[i] += (a * p[i] + b * q[i]) + (c * r[i] + d * t[i])
            for s in range(count - count % 4, count):
                a, p = w[s], right[s, start:end]
                for i in range(total.size):
                    total[i] += a * p[i]
