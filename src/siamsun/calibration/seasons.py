"""Fitting C0 … C4 to records with gaps."""

from dataclasses import dataclass

import numpy as np

from siamsun.climate.drivers import mean_over_entries
from siamsun.core.period import day_number, months_of
from siamsun.core.records import FULL_MONTH_DAYS, Records
from siamsun.core.station_table import HARMONICS
from siamsun.data import builtin
from siamsun.interpolation.distance import distance_km
from siamsun.physics.clearness import MID_MONTH_ANGLES, MID_MONTH_DAYS, harmonics, to_parts
from siamsun.physics.clearsky import clear_day
from siamsun.physics.sun import season_angle

_WHOLE_MONTH_DAYS = 28
# How far a station's seasonal parts lie from its neighbours', and a month's clearness from the curve.
_PART_SD, _MONTH_SD = 0.03, 0.04
# Exell's stations, and a flat year, join the neighbours with little weight: enough for a station that is alone.
_PAPER_WEIGHT, _FLAT_KM, _CLOSEST_KM = 0.1, 3000.0, 20.0


@dataclass(frozen=True)
class Months:
    """For each station and calendar month: mean clearness, the harmonics averaged over the same days, and the days."""

    lat: np.ndarray
    lon: np.ndarray
    clearness: np.ndarray
    basis: np.ndarray
    days: np.ndarray

    @classmethod
    def of(cls, records: Records) -> "Months":
        """Monthly records are treated exactly as in listing 17; daily ones by the days that they have."""
        count, month = records.lat.size, months_of(records.day) % 12
        slot = records.station * 12 + month
        if records.monthly:
            clear = clear_day(records.lat[records.station], MID_MONTH_DAYS[month])
        else:
            clear = mean_over_entries(records, clear_day)

        def total(values: np.ndarray) -> np.ndarray:
            return np.bincount(slot, values, count * 12).reshape(count, 12)

        basis, weight = np.tile(harmonics(MID_MONTH_ANGLES), (count, 1, 1)), total(clear)
        known = weight > 0
        if not records.monthly:
            days, index = np.unique(records.day, return_inverse=True)
            for part, values in enumerate(harmonics(season_angle(day_number(days))).T):
                basis[known, part] = total(clear * values[index])[known] / weight[known]
        clearness = total(records.values["ghi"]) / np.where(known, weight, 1)
        return cls(records.lat, records.lon, clearness, basis, total(records.lengths))

    def take(self, rows: np.ndarray) -> "Months":
        return Months(self.lat[rows], self.lon[rows], self.clearness[rows], self.basis[rows], self.days[rows])

    @property
    def covered(self) -> np.ndarray:
        """How many calendar months each station has."""
        return (self.days >= FULL_MONTH_DAYS).sum(axis=1)


def _solve(basis: np.ndarray, weight: np.ndarray, values: np.ndarray, penalty: np.ndarray | float = 0.0) -> np.ndarray:
    """Weighted least squares at each station."""
    weighted = basis.swapaxes(1, 2) * weight[:, None, :]
    return np.linalg.solve(weighted @ basis + penalty, weighted @ values[..., None])[..., 0]


def _curve(basis: np.ndarray, parts: np.ndarray) -> np.ndarray:
    return (basis @ parts[..., None])[..., 0]


def fit_seasons(months: Months) -> np.ndarray:
    """(station, part) weights of the harmonics; NaN where a station has under half a month of days.

    A missing month is filled from the neighbours' seasons, bent toward the station's own months as far as those
    allow. Twelve months then go through plain least squares, so a complete station is not shrunk at all.
    """
    weight, basis, k = np.minimum(months.days / _WHOLE_MONTH_DAYS, 1), months.basis, months.clearness
    full = months.covered >= 8
    own = np.zeros((len(k), 5))
    own[full] = _solve(basis[full], weight[full], k[full])
    noise = _MONTH_SD**2
    if full.any():
        noise = (weight * (k - _curve(basis, own)) ** 2)[full].sum() / (months.covered[full] - 5).sum() + 1e-12
    prior = _neighbours(months, own)
    bent = prior + _solve(basis, weight, k - _curve(basis, prior), np.diag([1e-6, 1, 1, 1, 1]) * noise / _PART_SD**2)
    parts = _solve(basis, np.ones_like(weight), weight * k + (1 - weight) * _curve(basis, bent))
    parts[months.days.sum(axis=1) < FULL_MONTH_DAYS] = np.nan
    return parts


def _neighbours(months: Months, own: np.ndarray) -> np.ndarray:
    """The inverse-distance mean of the other, nearly complete stations."""
    paper = builtin.table("exell1984")
    km = distance_km(months.lat, months.lon, np.append(months.lat, paper.lat), np.append(months.lon, paper.lon))
    weights = np.append(months.covered >= 11, np.full(len(paper), _PAPER_WEIGHT)) / np.maximum(km, _CLOSEST_KM) ** 2
    np.fill_diagonal(weights, 0)
    known = np.vstack([own, to_parts(paper.values(*HARMONICS))])
    return weights @ known / (weights.sum(axis=1, keepdims=True) + _FLAT_KM**-2)
