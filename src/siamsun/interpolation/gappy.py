"""Simple kriging of many time steps, each from the stations that have a value then."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from siamsun.core.compiled import kernel
from siamsun.core.period import step_index
from siamsun.interpolation.distance import distance_km

# A product is summed for this many columns at a time, so that they stay in the processor's cache.
_COLUMNS_AT_ONCE = 512
# Systems are solved in stacks of about this many numbers.
_NUMBERS_IN_STACK = 2_000_000
# Correlations are worked out for this many stations at a time.
_STATIONS_AT_ONCE = 32
# Weaker correlations count as none. Numbers too small for float32's full precision would slow every product.
_WEAKEST_CORRELATION = 1e-12


@dataclass(frozen=True)
class GappyKriging:
    """Simple kriging of a field with a mean of 0 and a variance of 1, from stations whose records have gaps.

    The result at one step and place depends on no other step or place.
    """

    lat: np.ndarray
    lon: np.ndarray
    correlation: Callable[[np.ndarray], np.ndarray]
    """The field's correlation as a function of distance in km."""
    noise: float
    """The variance of the error of a station's value."""
    covariance: np.ndarray
    """The (station, station) covariance of the stations' values, with their noise."""
    precision: np.ndarray
    """The inverse of that covariance."""

    @classmethod
    def of(
        cls, lat: np.ndarray, lon: np.ndarray, correlation: Callable[[np.ndarray], np.ndarray], noise: float
    ) -> "GappyKriging":
        """Return the kriging from stations at these latitudes and longitudes."""
        covariance = correlation(distance_km(lat, lon, lat, lon)) + noise * np.eye(lat.size)
        return cls(lat, lon, correlation, noise, covariance, np.linalg.inv(covariance))

    def correlations(self, lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
        """Return the float32 (station, place) correlations of the field at the stations with that at some places."""
        correlations = np.empty((self.lat.size, lat.size), np.float32)
        for start in range(0, self.lat.size, _STATIONS_AT_ONCE):
            stations = slice(start, start + _STATIONS_AT_ONCE)
            correlations[stations] = self.correlation(distance_km(self.lat[stations], self.lon[stations], lat, lon))
        correlations[correlations < _WEAKEST_CORRELATION] = 0
        return correlations

    def add_field(self, field: np.ndarray, values: np.ndarray, correlations: np.ndarray) -> np.ndarray:
        """Add the kriging of (step, station) values to a float32 (step, place) field in place, and return that field.

        NaN among the values is a gap. `correlations` are those to the places.
        """
        _add_product(field, self._dual_weights(values).astype(np.float32), correlations)
        return field

    @property
    def least_variance(self) -> float:
        """The variance of the error at a lone station, which its noise leaves."""
        return self.noise / (1 + self.noise)

    def _dual_weights(self, values: np.ndarray) -> np.ndarray:
        """Return each step's (step, station) values times the inverse covariance of the stations that have one."""
        known = np.isfinite(values)
        filled = np.where(known, values, 0).astype(float)
        mostly_known = _mostly_known(known)[:, None]

        # Where most stations have a value, it is cheaper to take the others out of the inverse for all stations, by
        # the formula for a partitioned matrix.
        weights = np.zeros(values.shape)
        _add_product(weights, filled, self.precision)
        _add_product(weights, -_solve_among(self.precision, ~known & mostly_known, weights), self.precision)

        # Where few have one, their own small system is solved.
        weights_of_few = _solve_among(self.covariance, known & ~mostly_known, filled)
        return np.where(known & mostly_known, weights, weights_of_few)

    def errors(self, correlations: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
        """Return a function from (step, station) values to the (step, place) standard error of their kriged field.

        `correlations` are those to the places. Only the gaps among the values matter.
        """
        weights_of_all = self.precision @ correlations
        explained_by_all = (weights_of_all * correlations).sum(axis=0)

        def explained_variance(known: np.ndarray) -> np.ndarray:
            if _mostly_known(known):
                missing = ~known
                lost = _inverse_quadratic_form(self.precision[np.ix_(missing, missing)], weights_of_all[missing])
                return explained_by_all - lost
            return _inverse_quadratic_form(self.covariance[np.ix_(known, known)], correlations[known])

        def standard_error(values: np.ndarray) -> np.ndarray:
            patterns, pattern_of_step = np.unique(np.isfinite(values), axis=0, return_inverse=True)
            variance = np.array([1 - explained_variance(known) for known in patterns], np.float32)
            return np.sqrt(np.maximum(variance, 0))[pattern_of_step.ravel()]

        return standard_error


class StepValues(NamedTuple):
    """The stations' values in the steps that some days fall in."""

    values: np.ndarray
    """The (step, station) values, with NaN for gaps and for steps that have no record."""
    step_of_day: np.ndarray
    """The (day,) index of each day's step."""


@dataclass(frozen=True)
class StationSteps:
    """Values at stations by day or by month, with the kriging that spreads them."""

    kriging: GappyKriging
    day: np.ndarray
    """The (step,) sorted days, or first days of months."""
    values: np.ndarray
    """The (step, station) values, in which NaN is a gap."""
    monthly: bool

    def on(self, days: np.ndarray) -> StepValues:
        """Return the values of the steps that these days fall in."""
        index, is_recorded = step_index(self.day, days, self.monthly)
        if not self.monthly:
            return StepValues(np.where(is_recorded[:, None], self.values[index], np.nan), np.arange(days.size))
        # All the days without a record share the step -1.
        steps, step_of_day = np.unique(np.where(is_recorded, index, -1), return_inverse=True)
        return StepValues(np.where(steps[:, None] >= 0, self.values[steps], np.nan), step_of_day)


def _mostly_known(known: np.ndarray) -> np.ndarray:
    """Say whether at least half of the stations, which are on the last axis, have a value."""
    return 2 * known.sum(axis=-1) >= known.shape[-1]


def _inverse_quadratic_form(matrix: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Return xᵀ · matrix⁻¹ · x for each column x."""
    return ((np.linalg.inv(matrix) @ columns) * columns).sum(axis=0)


def _solve_among(matrix: np.ndarray, chosen: np.ndarray, right_sides: np.ndarray) -> np.ndarray:
    """Solve each step's system, which is the part of a (station, station) matrix among that step's chosen stations.

    The mask `chosen`, the right sides and the solutions are (step, station). A solution is zero at the other stations.
    """
    solutions = np.zeros(right_sides.shape)
    for steps, stations in _stacks(chosen):
        systems = matrix[stations[:, :, None], stations[:, None, :]]
        solutions[steps, stations] = np.linalg.solve(systems, right_sides[steps, stations][..., None])[..., 0]
    return solutions


def _stacks(chosen: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Yield stacks of steps that have the same number of chosen stations, so that their systems are of one size.

    Each stack is the (step, 1) indices of its steps and the (step, number) indices of their stations.
    """
    counts = chosen.sum(axis=1)
    for count in np.unique(counts[counts > 0]):
        alike = np.flatnonzero(counts == count)
        steps_at_once = max(_NUMBERS_IN_STACK // count**2, 1)
        for start in range(0, alike.size, steps_at_once):
            steps = alike[start : start + steps_at_once]
            _, stations = np.nonzero(chosen[steps])
            yield steps[:, None], stations.reshape(steps.size, count)


@kernel
def _add_product(total: np.ndarray, weights: np.ndarray, matrix: np.ndarray) -> None:
    """Add (step, station) weights times a (station, column) matrix to a (step, column) total, in place.

    The sum runs in one fixed order, which BLAS does not promise. It takes four stations at a time, then the rest.
    """
    count = matrix.shape[0]
    in_fours = count - count % 4
    for start in range(0, total.shape[1], _COLUMNS_AT_ONCE):
        end = start + _COLUMNS_AT_ONCE
        for step in range(total.shape[0]):
            sums = total[step, start:end]
            for station in range(0, in_fours, 4):
                weight0 = weights[step, station]
                weight1 = weights[step, station + 1]
                weight2 = weights[step, station + 2]
                weight3 = weights[step, station + 3]
                row0 = matrix[station, start:end]
                row1 = matrix[station + 1, start:end]
                row2 = matrix[station + 2, start:end]
                row3 = matrix[station + 3, start:end]
                for column in range(sums.size):
                    first_pair = weight0 * row0[column] + weight1 * row1[column]
                    second_pair = weight2 * row2[column] + weight3 * row3[column]
                    sums[column] += first_pair + second_pair
            for station in range(in_fours, count):
                weight = weights[step, station]
                row = matrix[station, start:end]
                for column in range(sums.size):
                    sums[column] += weight * row[column]
