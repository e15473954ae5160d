"""PyKrige's variogram models, fitted in a way that holds up with few stations."""

from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any

import numpy as np

from siamsun.core.compiled import kernel
from siamsun.interpolation.distance import KM_PER_DEGREE, arc_degrees

# What is assumed before seeing the data: ranges within a factor of about two of this, and a third as nugget.
PRIOR_RANGE_KM, PRIOR_LOG_SD = 700.0, 0.8
PRIOR_NUGGET = 1 / 3
_RANGES = np.geomspace(100, 3000, 25) / KM_PER_DEGREE
# Never zero: no sensor is exact, and a nugget keeps close stations from making the system singular.
_NUGGETS = np.linspace(0.02, 0.94, 47)
_KNOTS = 65536


@cache
def _models() -> dict[str, Any]:
    """PyKrige's file of them alone. Importing its package takes up to a second, for parts that are not used."""
    package = find_spec("pykrige")
    assert package is not None and package.origin is not None
    spec = spec_from_file_location("variogram_models", Path(package.origin).with_name("variogram_models.py"))
    assert spec is not None and spec.loader is not None
    spec.loader.exec_module(module := module_from_spec(spec))
    return vars(module)


@dataclass(frozen=True)
class Variogram:
    """In PyKrige's terms: partial sill, and range in degrees of arc."""

    psill: float
    range: float
    nugget: float
    model: str = "exponential"

    def __call__(self, degrees: np.ndarray) -> np.ndarray:
        """The semivariance between two distinct measurements, so the nugget even at no distance."""
        function = _models()[f"{self.model}_variogram_model"]
        return function([self.psill, self.range, self.nugget], degrees)

    def among(self, degrees: np.ndarray) -> np.ndarray:
        """The semivariances of a square matrix of distances among stations."""
        gamma = self(degrees)
        np.fill_diagonal(gamma, 0)
        return gamma

    def of_chords(self, chord: np.ndarray, out: np.ndarray) -> None:
        """The same as a call, within 1e-8 of the sill, from a table that spares an arcsine and an exponential."""
        _look_up(*_table(self), chord.reshape(-1), out.reshape(-1))


@lru_cache(maxsize=32)
def _table(variogram: Variogram) -> tuple[np.ndarray, float]:
    reach = min(2.0, 6 * np.radians(variogram.range))
    return variogram(arc_degrees(np.arange(_KNOTS + 2) * reach / _KNOTS)), _KNOTS / reach


@kernel
def _look_up(table: np.ndarray, per_chord: float, chord: np.ndarray, out: np.ndarray) -> None:
    for i in range(chord.size):
        x = min(chord[i] * per_chord, _KNOTS)
        knot = np.uint32(np.int32(x))
        out[i] = table[knot] + (x - knot) * (table[knot + np.uint32(1)] - table[knot])


def assumed_variogram(sd: float) -> Variogram:
    """The prior's variogram, for stations too few to fit one."""
    return Variogram((1 - PRIOR_NUGGET) * sd**2, PRIOR_RANGE_KM / KM_PER_DEGREE, PRIOR_NUGGET * sd**2)


def fit_variogram(degrees: np.ndarray, trend: np.ndarray, values: np.ndarray, model: str = "exponential") -> Variogram:
    """One variogram for all columns of (station, field) values, by restricted maximum likelihood.

    Binned semivariances are too noisy with tens of stations and often end as pure nugget. The likelihood uses
    every pair and allows for the (station, term) trend; weak priors settle what the data leave open.
    """
    freedom, fields = len(values) - trend.shape[1], values.shape[1]
    share = _NUGGETS[:, None]
    best = (np.inf, assumed_variogram(1.0))
    for reach in _RANGES:
        eigenvalues, vectors = np.linalg.eigh(1 - Variogram(1, reach, 0, model)(degrees))
        x, y = vectors.T @ trend, vectors.T @ values
        weight = 1 / ((1 - share) * np.maximum(eigenvalues, 0) + share)
        weighted = x.T * weight[:, None, :]
        normal = weighted @ x
        residual = y - x @ np.linalg.solve(normal, weighted @ y)
        sill = np.maximum((weight[:, :, None] * residual**2).sum(axis=(1, 2)) / (freedom * fields), 1e-18)
        cost = fields / 2 * (freedom * np.log(sill) - np.log(weight).sum(axis=1) + np.linalg.slogdet(normal)[1])
        cost += (np.log(reach * KM_PER_DEGREE / PRIOR_RANGE_KM) / PRIOR_LOG_SD) ** 2 / 2
        cost -= 3 * (PRIOR_NUGGET * np.log(_NUGGETS) + (1 - PRIOR_NUGGET) * np.log(1 - _NUGGETS))
        i = int(cost.argmin())
        if cost[i] < best[0]:
            nugget = float(sill[i] * _NUGGETS[i])
            best = (cost[i], Variogram(float(sill[i]) - nugget, float(reach), nugget, model))
    return best[1]
