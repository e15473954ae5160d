"""Kriging that weighs each station by its sensor and its record, and tells their errors from the map's.

A station's value is the true field plus three errors: its own sensor's, whose size is fitted for each network; an
offset that its whole network shares; and what a short record leaves, which neighbours partly share. The true field is
a drift, a part that is smooth in space, and a local part that grows with relief. Values are in units of clearness.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from siamsun.interpolation.distance import KM_PER_DEGREE, arc_degrees, chords
from siamsun.interpolation.drift import Drift, Places
from siamsun.interpolation.surface import Kriging, spread_sample
from siamsun.interpolation.variogram import Variogram

# What is assumed before seeing the data, each within a factor of about two: the SD and the range in km of the smooth
# part, the SD of the local part for each km of relief, and the SD of a sensor.
_FIELD_SD, _RANGE_KM, _MOUNTAIN_SD, _SENSOR_SD, _LOG_SD = 0.015, 400.0, 0.1, 0.012, 0.6
# These cannot be told from the other errors, and are assumed: the local part in the lowlands, and a network's offset.
_LOCAL_SD, _NETWORK_SD = 0.007, 0.007
# This share of the variance that short records leave is regional, and has a correlation of 1/e at this distance.
_REGIONAL_SHARE, _REGIONAL_KM = 0.6, 600.0
# Errors have the tails of Student's t with this many degrees of freedom, so an odd station loses weight.
_TAIL, _ROUNDS = 4, 2


@dataclass(frozen=True)
class StationErrors:
    network: np.ndarray
    """Counted from 0."""
    record: np.ndarray
    """The SD that the shortness of its record leaves in each station's value."""


@dataclass(frozen=True)
class WeightedKriging(Kriging):
    """Its standard error is that of the true field, without any sensor's."""

    mountain_sd: float
    sensor_sd: np.ndarray
    """For each network, with its offset."""

    @property
    def fitted_errors(self) -> dict[str, object]:
        return {"mountain_sd": self.mountain_sd, "sensor_sd": self.sensor_sd.tolist()}

    def _variance(self, basis: np.ndarray, chord: np.ndarray, places: Places) -> np.ndarray:
        return super()._variance(basis, chord, places) + self.own_variance(places)

    def own_variance(self, places: Places) -> np.ndarray:
        return _local_variance(places, self.mountain_sd)


def _local_variance(places: Places, mountain_sd: float) -> np.ndarray:
    assert places.relief is not None
    return _LOCAL_SD**2 + (mountain_sd * places.relief / 1000) ** 2


def fit_weighted(
    stations: Places, values: np.ndarray, errors: StationErrors, slopes: dict[str, tuple[float, float]]
) -> WeightedKriging:
    """Fit (station, field) values. `slopes` has, for each term of the drift, the mean and the SD of what its slope is
    expected to be, so a few stations cannot make it steep."""
    drift = Drift.around(stations, slopes)
    spans = np.array([high - low for low, high in drift.limits.values()])
    means, sds = np.array(list(slopes.values())).T * spans
    # The constant is as good as free.
    means, sds = np.append(0, means), np.append(1, sds)
    degrees, terms = arc_degrees(chords(stations.vectors, stations.vectors)), drift.terms(stations)
    same = errors.network[:, None] == errors.network
    regional = _REGIONAL_SHARE * same * np.exp(-degrees * KM_PER_DEGREE / _REGIONAL_KM)
    known = np.outer(errors.record, errors.record) * (regional + (1 - _REGIONAL_SHARE) * np.eye(len(same)))
    known += _NETWORK_SD**2 * same
    base, residual = known + (terms.T * sds**2) @ terms, values - (means @ terms)[:, None]
    prior = np.log([_FIELD_SD, _RANGE_KM / KM_PER_DEGREE, _MOUNTAIN_SD, *[_SENSOR_SD] * (errors.network.max() + 1)])

    def unshared(p: np.ndarray) -> np.ndarray:
        return _local_variance(stations, p[2]) + p[3:][errors.network] ** 2

    def covariance(p: np.ndarray, extra: np.ndarray, rows: np.ndarray) -> np.ndarray:
        pairs = np.ix_(rows, rows)
        smooth = p[0] ** 2 - Variogram(p[0] ** 2, p[1], 0)(degrees[pairs])
        return base[pairs] + smooth + np.diag((unshared(p) + extra)[rows])

    def cost(logs: np.ndarray, extra: np.ndarray, rows: np.ndarray) -> float:
        matrix, y = covariance(np.exp(logs), extra, rows), residual[rows]
        misfit = (y * np.linalg.solve(matrix, y)).sum() + y.shape[1] * np.linalg.slogdet(matrix)[1]
        return (misfit + (((logs - prior) / _LOG_SD) ** 2).sum()) / 2

    # The sizes of the errors, and the extra variance of odd stations, are fitted in turn.
    everyone, logs, extra = np.arange(len(same)), prior, np.zeros(len(same))
    for _ in range(_ROUNDS):
        found = minimize(cost, logs, (extra, spread_sample(stations, everyone)), "L-BFGS-B", "3-point", tol=1e-11)
        # Rounded, so that the last steps of the search, which differ between machines, do not reach the map.
        p = np.exp(logs := found.x.round(2))
        # How far each station lies from what the others predict for it, as a square of standard errors.
        inverse = np.linalg.inv(covariance(p, extra, everyone))
        variance = 1 / np.diag(inverse) - extra
        misses = ((inverse @ residual) ** 2).mean(axis=1) / np.diag(inverse) ** 2 / variance
        extra = variance * np.maximum((_TAIL + misses) / (_TAIL + 1) - 1, 0)
    variogram, noise = Variogram(float(p[0] ** 2), float(p[1]), 0.0), known + np.diag(unshared(p) + extra)
    solved = Kriging.solve(stations, values, variogram, drift, noise, (means, sds))
    return WeightedKriging(**vars(solved), mountain_sd=float(p[2]), sensor_sd=np.hypot(p[3:], _NETWORK_SD))
