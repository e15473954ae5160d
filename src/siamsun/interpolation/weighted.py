"""Kriging that weighs each station by its sensor and its record, and tells their errors from the map's.

A station's value is the true field plus three errors: its own sensor's, whose size is fitted for each network; an
offset that its whole network shares; and what a short record leaves, which neighbours partly share. The true field is
a drift, a part that is smooth in space, and a local part that grows with relief. Values are in units of clearness.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from siamsun.interpolation.distance import KM_PER_DEGREE
from siamsun.interpolation.drift import Drift, Places, Prior
from siamsun.interpolation.surface import Kriging, Targets, spread_sample
from siamsun.interpolation.variogram import Variogram

# The `_Sizes` that are assumed before seeing the data, and the SD of their logarithms: a factor of about two.
_PRIOR_SMOOTH_SD = 0.015
_PRIOR_RANGE_KM = 400.0
_PRIOR_MOUNTAIN_SD = 0.1
_PRIOR_SENSOR_SD = 0.012
_PRIOR_LOG_SD = 0.6
# The drift's constant is as good as free.
_CONSTANT_PRIOR = Prior(mean=0.0, sd=1.0)
# These cannot be told from the other errors, and are assumed: the local part in the lowlands, and a network's offset.
_LOWLAND_SD = 0.007
_NETWORK_SD = 0.007
# This share of the variance that short records leave is regional, and has a correlation of 1/e at this distance.
_REGIONAL_SHARE = 0.6
_REGIONAL_KM = 600.0
# Errors have the tails of Student's t with this many degrees of freedom, so an odd station loses weight.
_STUDENT_DEGREES_OF_FREEDOM = 4
# The sizes, and then the extra variance of odd stations, are fitted this many times in turn.
_ROUNDS = 2
# Logarithms are rounded, so that the last steps of the search, which differ between machines, do not reach the map.
_LOG_DECIMALS = 2


@dataclass(frozen=True)
class StationErrors:
    """What a table says of the errors of its stations. Arrays are (station,)."""

    network: np.ndarray
    """The number of each station's network, counted from 0."""
    record_sd: np.ndarray
    """The SD that the shortness of its record leaves in each station's value."""


@dataclass(frozen=True)
class WeightedKriging(Kriging):
    """Kriging of weighted stations. Its standard error is that of the true field, without any sensor's."""

    mountain_sd: float
    """The SD of the local part for each km of relief."""
    sensor_sd: np.ndarray
    """The (network,) SD of a sensor's error, with its network's offset."""
    log_sizes: np.ndarray
    """The (round, size) results of the search, from which `fit_weighted` can make the same surface without one."""

    @property
    def fitted_errors(self) -> dict[str, object]:
        """The fitted sizes that the variogram does not hold, as files record them."""
        return {"mountain_sd": self.mountain_sd, "sensor_sd": self.sensor_sd.tolist()}

    def local_variance(self, places: Places) -> np.ndarray:
        """Return the (place,) variance of the local part of the true field."""
        return _local_variance(places, self.mountain_sd)

    def _error_variance(self, targets: Targets) -> np.ndarray:
        return super()._error_variance(targets) + self.local_variance(targets.places)


def _local_variance(places: Places, mountain_sd: float) -> np.ndarray:
    assert places.relief is not None
    return _LOWLAND_SD**2 + (mountain_sd * places.relief / 1000) ** 2


class _Sizes(NamedTuple):
    """The parameters that are fitted. The search works on one array of their logarithms, in this order."""

    smooth_sd: float
    """The SD of the smooth part."""
    range_degrees: float
    """The range of the smooth part."""
    mountain_sd: float
    """The SD of the local part for each km of relief."""
    sensor_sd: np.ndarray
    """The (network,) SD of a sensor's error."""

    @classmethod
    def from_logarithms(cls, logarithms: np.ndarray) -> "_Sizes":
        smooth_sd, range_degrees, mountain_sd, *sensor_sd = np.exp(logarithms)
        return cls(smooth_sd, range_degrees, mountain_sd, np.array(sensor_sd))

    @property
    def variogram(self) -> Variogram:
        """The variogram of the smooth part."""
        return Variogram(psill=float(self.smooth_sd**2), range=float(self.range_degrees), nugget=0.0)


@dataclass(frozen=True)
class _Likelihood:
    """How likely the stations' values are under any sizes. It holds all that does not depend on those.

    `outlier_variance`, which the methods take, is the (station,) extra variance of odd stations.
    """

    stations: Places
    network: np.ndarray
    """The (station,) number of each station's network, counted from 0."""
    degrees: np.ndarray
    """The (station, station) distances."""
    fixed_covariance: np.ndarray
    """The (station, station) covariance from the records, the networks' offsets and the doubt about the drift."""
    residuals: np.ndarray
    """The (station, field) values, less the drift that is expected beforehand."""
    prior_log_sizes: np.ndarray

    def unshared_variance(self, sizes: _Sizes, outlier_variance: np.ndarray) -> np.ndarray:
        """Return the (station,) variance that a station shares with no other."""
        sensor_variance = sizes.sensor_sd[self.network] ** 2
        return _local_variance(self.stations, sizes.mountain_sd) + sensor_variance + outlier_variance

    def covariance(self, sizes: _Sizes, outlier_variance: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """Return the covariance among the residuals of the stations with these indices."""
        pairs = np.ix_(rows, rows)
        variogram = sizes.variogram
        smooth = variogram.psill - variogram(self.degrees[pairs])
        unshared = self.unshared_variance(sizes, outlier_variance)
        return self.fixed_covariance[pairs] + smooth + np.diag(unshared[rows])

    def cost(self, log_sizes: np.ndarray, outlier_variance: np.ndarray, rows: np.ndarray) -> float:
        """Return the negative logarithm of the sizes' prior times their likelihood at some of the stations."""
        covariance = self.covariance(_Sizes.from_logarithms(log_sizes), outlier_variance, rows)
        residuals = self.residuals[rows]
        sum_of_squares = (residuals * np.linalg.solve(covariance, residuals)).sum()
        log_determinant = residuals.shape[1] * np.linalg.slogdet(covariance).logabsdet
        from_prior = (((log_sizes - self.prior_log_sizes) / _PRIOR_LOG_SD) ** 2).sum()
        return (sum_of_squares + log_determinant + from_prior) / 2

    def search(self, start: np.ndarray, outlier_variance: np.ndarray) -> np.ndarray:
        """Return the logarithms of the sizes that cost least, searching from those of `start`."""
        from scipy.optimize import minimize

        rows = spread_sample(self.stations, np.arange(self.network.size))
        result = minimize(self.cost, start, args=(outlier_variance, rows), method="L-BFGS-B", jac="3-point", tol=1e-11)
        return result.x.round(_LOG_DECIMALS)

    def next_outlier_variance(self, sizes: _Sizes, outlier_variance: np.ndarray) -> np.ndarray:
        """Return the (station,) extra variance that Student's t gives a station for missing what the others predict."""
        precision = np.linalg.inv(self.covariance(sizes, outlier_variance, np.arange(self.network.size)))
        # The inverse covariance gives the miss of each station when it is left out, and that miss's usual variance.
        squared_miss = ((precision @ self.residuals) ** 2).mean(axis=1) / np.diag(precision) ** 2
        usual_variance = 1 / np.diag(precision) - outlier_variance
        inflation = (_STUDENT_DEGREES_OF_FREEDOM + squared_miss / usual_variance) / (_STUDENT_DEGREES_OF_FREEDOM + 1)
        return usual_variance * np.maximum(inflation - 1, 0)


def fit_weighted(
    stations: Places,
    values: np.ndarray,
    errors: StationErrors,
    slopes: dict[str, Prior],
    log_sizes: np.ndarray | None = None,
) -> WeightedKriging:
    """Fit a surface to (station, field) values, with the sizes of their errors.

    `slopes` says what the slope of each term of the drift is expected to be, so that a few stations cannot make it
    steep. Given the `log_sizes` of an earlier fit to the same inputs, it makes that surface again without searching.
    """
    drift = Drift.around(stations, slopes)
    terms = drift.terms(stations)
    prior = _prior_of_weights(drift, slopes)
    degrees = stations.degrees_to(stations)
    record_covariance = _record_and_network_covariance(errors, degrees)
    likelihood = _Likelihood(
        stations=stations,
        network=errors.network,
        degrees=degrees,
        fixed_covariance=record_covariance + (terms.T * prior.sd**2) @ terms,
        residuals=values - (prior.mean @ terms)[:, None],
        prior_log_sizes=_prior_log_sizes(errors.network.max() + 1),
    )

    rounds = []
    logarithms = likelihood.prior_log_sizes
    outlier_variance = np.zeros(stations.lat.size)
    for number in range(_ROUNDS):
        logarithms = likelihood.search(logarithms, outlier_variance) if log_sizes is None else log_sizes[number]
        rounds.append(logarithms)
        sizes = _Sizes.from_logarithms(logarithms)
        outlier_variance = likelihood.next_outlier_variance(sizes, outlier_variance)

    noise = record_covariance + np.diag(likelihood.unshared_variance(sizes, outlier_variance))
    kriging = Kriging.solve(stations, values, sizes.variogram, drift, noise, prior)
    return WeightedKriging(
        **vars(kriging),
        mountain_sd=float(sizes.mountain_sd),
        sensor_sd=np.hypot(sizes.sensor_sd, _NETWORK_SD),
        log_sizes=np.array(rounds),
    )


def _prior_of_weights(drift: Drift, slopes: dict[str, Prior]) -> Prior:
    """Return the prior of the (term,) weights of a drift, whose terms run from 0 to 1 between their limits."""
    means = [_CONSTANT_PRIOR.mean]
    sds = [_CONSTANT_PRIOR.sd]
    for name, (low, high) in drift.limits.items():
        means.append(slopes[name].mean * (high - low))
        sds.append(slopes[name].sd * (high - low))
    return Prior(np.array(means), np.array(sds))


def _prior_log_sizes(network_count: int) -> np.ndarray:
    """Return the logarithms of the sizes that are assumed before seeing the data."""
    of_field = [_PRIOR_SMOOTH_SD, _PRIOR_RANGE_KM / KM_PER_DEGREE, _PRIOR_MOUNTAIN_SD]
    return np.log(np.append(of_field, np.full(network_count, _PRIOR_SENSOR_SD)))


def _record_and_network_covariance(errors: StationErrors, degrees: np.ndarray) -> np.ndarray:
    """Return the (station, station) covariance of the errors from short records and from the networks' offsets."""
    same_network = errors.network[:, None] == errors.network
    regional = np.where(same_network, _REGIONAL_SHARE * np.exp(-degrees * KM_PER_DEGREE / _REGIONAL_KM), 0)
    correlation = regional + (1 - _REGIONAL_SHARE) * np.eye(errors.network.size)
    offsets = np.where(same_network, _NETWORK_SD**2, 0)
    return np.outer(errors.record_sd, errors.record_sd) * correlation + offsets
