"""PyKrige's exponential variogram, fitted in a way that holds up with few stations."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from siamsun.core.compiled import kernel
from siamsun.interpolation.distance import KM_PER_DEGREE, arc_degrees

# What is assumed before seeing the data: a range within a factor of about two of this, and a third of the sill as
# nugget. The belief in that third has the weight of this many observations.
_PRIOR_RANGE_KM = 700.0
_PRIOR_LOG_RANGE_SD = 0.8
_PRIOR_NUGGET_SHARE = 1 / 3
_PRIOR_NUGGET_WEIGHT = 3
# A fit tries each of these ranges with each of these shares of the sill as nugget. The nugget is never zero: no sensor
# is exact, and it keeps close stations from making the system singular.
_RANGES_DEGREES = np.geomspace(100, 3000, 25) / KM_PER_DEGREE
_NUGGET_SHARES = np.linspace(0.02, 0.94, 47)
_LEAST_SILL = 1e-18
# A table of semivariances has this many intervals, and reaches this many ranges, past which the variogram is flat.
_TABLE_INTERVALS = 65536
_TABLE_RANGES = 6
_LONGEST_CHORD = 2.0


@dataclass(frozen=True)
class Variogram:
    """An exponential variogram, in PyKrige's terms. Files record its fields by these names."""

    psill: float
    """The partial sill, which is the variance of the part that is correlated in space."""
    range: float
    """The distance, in degrees of arc, at which the semivariance has risen by 95% of the partial sill."""
    nugget: float
    """The variance of the part that no two measurements share."""
    model: str = field(default="exponential", init=False)

    @property
    def sill(self) -> float:
        """The semivariance between measurements that are far apart."""
        return self.psill + self.nugget

    def __call__(self, degrees: np.ndarray) -> np.ndarray:
        """Return the semivariance between two distinct measurements, which is the nugget even at no distance.

        This is PyKrige's `exponential_variogram_model`, and a test holds it to the same bits. It is written out so that
        a variogram can be used without importing PyKrige, which takes up to a second.
        """
        return self.psill * (1.0 - np.exp(-degrees / (self.range / 3.0))) + self.nugget

    def among(self, degrees: np.ndarray) -> np.ndarray:
        """Return the semivariances for (station, station) distances, with zero between a station and itself."""
        semivariance = self(degrees)
        np.fill_diagonal(semivariance, 0)
        return semivariance

    def of_chords(self, chord: np.ndarray, semivariance: np.ndarray) -> None:
        """Fill a contiguous array with the semivariances at chords of the unit sphere, in the same shape.

        They are those of a call to within 1e-8 of the sill, and come from a table that spares an arcsine and an
        exponential.
        """
        table = _table(self)
        _look_up(table.semivariances, table.intervals_per_chord, chord.reshape(-1), semivariance.reshape(-1))


class _Table(NamedTuple):
    """A variogram at evenly spaced chords, from zero."""

    semivariances: np.ndarray
    intervals_per_chord: float


@lru_cache(maxsize=32)
def _table(variogram: Variogram) -> _Table:
    longest = min(_LONGEST_CHORD, _TABLE_RANGES * np.radians(variogram.range))
    # There is one knot to spare, so that the end of the last interval also has a next one.
    knots = np.arange(_TABLE_INTERVALS + 2) * longest / _TABLE_INTERVALS
    return _Table(variogram(arc_degrees(knots)), _TABLE_INTERVALS / longest)


@kernel
def _look_up(table: np.ndarray, intervals_per_chord: float, chord: np.ndarray, semivariance: np.ndarray) -> None:
    """Fill `semivariance` by linear interpolation in a table."""
    for pair in range(chord.size):
        position = min(chord[pair] * intervals_per_chord, _TABLE_INTERVALS)
        # An unsigned index spares the test for a negative one.
        knot = np.uint32(np.int32(position))
        rise = table[knot + np.uint32(1)] - table[knot]
        semivariance[pair] = table[knot] + (position - knot) * rise


def assumed_variogram(sd: float) -> Variogram:
    """Return the prior's variogram with a sill of `sd` squared, for stations too few to fit one."""
    return Variogram(
        psill=(1 - _PRIOR_NUGGET_SHARE) * sd**2,
        range=_PRIOR_RANGE_KM / KM_PER_DEGREE,
        nugget=_PRIOR_NUGGET_SHARE * sd**2,
    )


def fit_variogram(degrees: np.ndarray, trend: np.ndarray, values: np.ndarray) -> Variogram:
    """Fit one variogram to all columns of (station, field) values, by restricted maximum likelihood.

    `degrees` are the (station, station) distances. Binned semivariances are too noisy with tens of stations and often
    end as pure nugget. The likelihood uses every pair and allows for the (station, term) trend, and weak priors settle
    what the data leave open.
    """
    from pykrige.variogram_models import exponential_variogram_model

    nugget_log_prior = _PRIOR_NUGGET_WEIGHT * (
        _PRIOR_NUGGET_SHARE * np.log(_NUGGET_SHARES) + (1 - _PRIOR_NUGGET_SHARE) * np.log(1 - _NUGGET_SHARES)
    )
    best = assumed_variogram(1.0)
    least_cost = np.inf
    for range_degrees in _RANGES_DEGREES:
        # PyKrige takes the partial sill, the range and the nugget.
        correlation = 1 - exponential_variogram_model([1, range_degrees, 0], degrees)
        sills, likelihood_costs = _sills_and_costs(correlation, trend, values)
        range_cost = (np.log(range_degrees * KM_PER_DEGREE / _PRIOR_RANGE_KM) / _PRIOR_LOG_RANGE_SD) ** 2 / 2
        costs = likelihood_costs + range_cost - nugget_log_prior
        choice = int(costs.argmin())
        if costs[choice] < least_cost:
            least_cost = costs[choice]
            nugget = float(sills[choice] * _NUGGET_SHARES[choice])
            best = Variogram(psill=float(sills[choice]) - nugget, range=float(range_degrees), nugget=nugget)
    return best


def _sills_and_costs(correlation: np.ndarray, trend: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return, for each of `_NUGGET_SHARES`, the most likely sill and the negative restricted log-likelihood there.

    In the eigenvectors of the (station, station) correlation the values are independent whatever the nugget, so one
    decomposition serves all the shares, and the trend is fitted by weighted least squares.
    """
    station_count, field_count = values.shape
    degrees_of_freedom = station_count - trend.shape[1]
    eigenvalues, eigenvectors = np.linalg.eigh(correlation)
    rotated_trend = eigenvectors.T @ trend
    rotated_values = eigenvectors.T @ values

    # From here on, the first axis is the nugget's share.
    share = _NUGGET_SHARES[:, None]
    weights = 1 / ((1 - share) * np.maximum(eigenvalues, 0) + share)
    weighted_trend = rotated_trend.T * weights[:, None, :]
    normal_matrix = weighted_trend @ rotated_trend
    slopes = np.linalg.solve(normal_matrix, weighted_trend @ rotated_values)
    residuals = rotated_values - rotated_trend @ slopes

    sum_of_squares = (weights[:, :, None] * residuals**2).sum(axis=(1, 2))
    sills = np.maximum(sum_of_squares / (degrees_of_freedom * field_count), _LEAST_SILL)
    log_determinants = (
        degrees_of_freedom * np.log(sills) - np.log(weights).sum(axis=1) + np.linalg.slogdet(normal_matrix).logabsdet
    )
    return sills, field_count / 2 * log_determinants
