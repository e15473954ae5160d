"""Fitting C0–C4 to records with gaps. The fit is of their five parts, which are the weights of the harmonics."""

from dataclasses import dataclass

import numpy as np

from siamsun.climate.entries import mean_over_entries
from siamsun.core.period import day_number, months_of
from siamsun.core.records import FULL_MONTH_DAYS, Records
from siamsun.core.station_table import HARMONICS
from siamsun.data import builtin
from siamsun.interpolation.distance import distance_km
from siamsun.physics.clearness import MID_MONTH_ANGLES, MID_MONTH_DAYS, harmonics, to_parts
from siamsun.physics.clearsky import clear_day
from siamsun.physics.sun import season_angle

_PART_COUNT = len(HARMONICS)
# A calendar month has its full weight from this many days.
_WHOLE_MONTH_DAYS = 28
# A station is fitted by itself from this many calendar months, and lends its seasons to its neighbours from that many.
_MONTHS_TO_FIT_ALONE = 8
_MONTHS_TO_LEND = 11
# How far a station's seasonal parts lie from its neighbours', and how strongly each part is drawn toward theirs. The
# first is the annual mean, which is as good as free.
_PART_SD = 0.03
_PART_PULL = (1e-6, 1, 1, 1, 1)
# How far a month's clearness lies from the curve, where no station has enough months to show it.
_MONTH_SD = 0.04
_LEAST_MONTH_VARIANCE = 1e-12
# Exell's stations join the neighbours with this little weight, and a flat year with that of a station this far away.
# That is enough for a station that is alone.
_PAPER_WEIGHT = 0.1
_FLAT_YEAR_KM = 3000.0
# A closer neighbour has no more weight than one at this distance.
_CLOSEST_KM = 20.0


@dataclass(frozen=True)
class Months:
    """The stations' records of radiation, gathered by calendar month."""

    lat: np.ndarray
    lon: np.ndarray
    clearness: np.ndarray
    """The (station, month) mean clearness, which is zero in a month without records."""
    basis: np.ndarray
    """The (station, month, part) harmonics, averaged over the same days as the clearness."""
    days: np.ndarray
    """The (station, month) number of those days."""

    @classmethod
    def of(cls, records: Records) -> "Months":
        """Gather records that have radiation in every entry.

        Monthly records are treated exactly as in Exell's listing 17, and daily ones by the days that they have.
        """
        station_count = records.lat.size
        month = months_of(records.day) % 12
        slot = records.station * 12 + month

        def total(values: np.ndarray) -> np.ndarray:
            """Return the (station, month) sums of (entry,) values."""
            return np.bincount(slot, weights=values, minlength=station_count * 12).reshape(station_count, 12)

        if records.monthly:
            clear_sky = clear_day(records.lat[records.station], MID_MONTH_DAYS[month])
        else:
            clear_sky = mean_over_entries(records, clear_day)
        clear_sky_total = total(clear_sky)
        is_measured = clear_sky_total > 0
        clearness = total(records.values["ghi"]) / np.where(is_measured, clear_sky_total, 1)

        basis = np.tile(harmonics(MID_MONTH_ANGLES), (station_count, 1, 1))
        if not records.monthly:
            # In the mean clearness each day counts by its clear sky, and so it does in the harmonics.
            days, day_of_entry = np.unique(records.day, return_inverse=True)
            daily_harmonics = harmonics(season_angle(day_number(days)))
            for part in range(_PART_COUNT):
                weighted_total = total(clear_sky * daily_harmonics[day_of_entry, part])
                basis[is_measured, part] = weighted_total[is_measured] / clear_sky_total[is_measured]
        return cls(records.lat, records.lon, clearness, basis, total(records.lengths))

    def take(self, rows: np.ndarray) -> "Months":
        """Return the months of some of the stations."""
        return Months(self.lat[rows], self.lon[rows], self.clearness[rows], self.basis[rows], self.days[rows])

    @property
    def covered(self) -> np.ndarray:
        """The (station,) number of calendar months that have enough days to count."""
        return (self.days >= FULL_MONTH_DAYS).sum(axis=1)

    @property
    def years(self) -> np.ndarray:
        """The (station,) length of the records in years, without their gaps."""
        return self.days.sum(axis=1) / 365.25


def fit_seasons(months: Months) -> np.ndarray:
    """Return the (station, part) weights of the harmonics, or NaN where a station has under half a month of days.

    A missing month is filled from the neighbours' seasons, bent toward the station's own months as far as those
    allow. Twelve months then go through plain least squares, so a complete station is not shrunk at all.
    """
    basis = months.basis
    clearness = months.clearness
    weight = np.minimum(months.days / _WHOLE_MONTH_DAYS, 1)
    parts_alone, month_variance = _fit_alone(months, weight)

    neighbours = _mean_of_neighbours(months, parts_alone)
    penalty = np.diag(_PART_PULL) * month_variance / _PART_SD**2
    bent = neighbours + _least_squares(basis, weight, clearness - _curve(basis, neighbours), penalty)

    filled = weight * clearness + (1 - weight) * _curve(basis, bent)
    parts = _least_squares(basis, np.ones_like(weight), filled)
    parts[months.days.sum(axis=1) < FULL_MONTH_DAYS] = np.nan
    return parts


def _fit_alone(months: Months, weight: np.ndarray) -> tuple[np.ndarray, float]:
    """Fit each station that has enough months by itself, with these (station, month) weights.

    Return the (station, part) weights of the harmonics, which are zero at the other stations, and the variance of a
    month's clearness about those curves.
    """
    has_enough = months.covered >= _MONTHS_TO_FIT_ALONE
    parts = np.zeros((months.lat.size, _PART_COUNT))
    if not has_enough.any():
        return parts, _MONTH_SD**2
    parts[has_enough] = _least_squares(months.basis[has_enough], weight[has_enough], months.clearness[has_enough])
    squares = weight * (months.clearness - _curve(months.basis, parts)) ** 2
    degrees_of_freedom = (months.covered[has_enough] - _PART_COUNT).sum()
    return parts, squares[has_enough].sum() / degrees_of_freedom + _LEAST_MONTH_VARIANCE


def _mean_of_neighbours(months: Months, parts: np.ndarray) -> np.ndarray:
    """Return at each station the inverse-distance mean of the (station, part) weights of the nearly complete others."""
    paper = builtin.table("exell1984")
    lender_lat = np.append(months.lat, paper.lat)
    lender_lon = np.append(months.lon, paper.lon)
    lender_parts = np.vstack([parts, to_parts(paper.values(*HARMONICS))])
    station_weight = np.where(months.covered >= _MONTHS_TO_LEND, 1.0, 0.0)
    lender_weight = np.append(station_weight, np.full(len(paper), _PAPER_WEIGHT))

    km = distance_km(months.lat, months.lon, lender_lat, lender_lon)
    weights = lender_weight / np.maximum(km, _CLOSEST_KM) ** 2
    np.fill_diagonal(weights, 0)
    return weights @ lender_parts / (weights.sum(axis=1, keepdims=True) + _FLAT_YEAR_KM**-2)


def _least_squares(
    basis: np.ndarray, weight: np.ndarray, values: np.ndarray, penalty: np.ndarray | float = 0.0
) -> np.ndarray:
    """Return the (station, part) weighted least-squares fit to (station, month) values, with a ridge penalty."""
    weighted_basis = basis.swapaxes(1, 2) * weight[:, None, :]
    return np.linalg.solve(weighted_basis @ basis + penalty, weighted_basis @ values[..., None])[..., 0]


def _curve(basis: np.ndarray, parts: np.ndarray) -> np.ndarray:
    """Return the (station, month) values of the curves that have these (station, part) weights."""
    return (basis @ parts[..., None])[..., 0]
