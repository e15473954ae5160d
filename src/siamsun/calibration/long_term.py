"""Carrying short records to the long term.

The logarithm of a station's mean clearness in one month of one year is taken for the sum of its long-term value for
that calendar month, an anomaly that is smooth in space, and noise. Stations that measure in the same years show each
other the anomaly, and long references, such as satellite records, tie it to the long term. Generalised least squares
gives each station's long-term months, and their errors.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from siamsun.climate.drivers import mean_over_entries
from siamsun.core.paths import listed
from siamsun.core.period import months_of
from siamsun.core.records import FULL_MONTH_DAYS, Records
from siamsun.errors import InputError, notify, some
from siamsun.interpolation.distance import distance_km, nearest
from siamsun.options.declared import RecordOptions
from siamsun.physics.clearsky import clear_day
from siamsun.readers.tables.records import read_second_source

# The SD of a month's anomaly, and the distance at which its correlation is 1/e. They describe the 16 sensors at PV
# sites with three years of records, and so does the noise of a whole month.
_ANOMALY_SD, _ANOMALY_KM, _STATION_NOISE = 0.06, 600.0, 0.025
# The scatter of single days about their month's mean.
_DAY_SD = 0.25
# The months of a year are not independent: at Bangkok, years vary this much more than their months imply.
_PERSISTENCE = 1.2
# How far the neighbours' seasons miss a station's own, over the months that it lacks.
_FILLING_SD = 0.03
# A reference with this many years is its own normal. A shorter one borrows normals from a place this near.
LONG_YEARS, _NORMALS_KM = 10, 30.0
# The error of a reference's anomaly at one place, and that shared with its neighbours: for long ones, and for others.
_LONG_ERRORS, _SHORT_ERRORS = (0.025, 0.01), (0.05, 0.035)


@dataclass(frozen=True)
class Anomalies:
    """What references say of each month's departure from the long term, as logarithms. There is an entry for each
    place and month."""

    month: np.ndarray
    """Since January 1970."""
    lat: np.ndarray
    lon: np.ndarray
    value: np.ndarray
    is_long: np.ndarray

    @classmethod
    def of(cls, references: Sequence[Records]) -> "Anomalies":
        normals = [(r, _normals(r)) for r in references if r.normals]
        found = [_anomalies(r, normals) for r in references if not r.normals]
        if not found:
            raise InputError(
                f"--reference: {references[0].source} has normals only. Add a file of the same source with the days "
                "or months of the years that were measured."
            )
        month, lat, lon, value, is_long, series = (np.concatenate(column) for column in zip(*found, strict=True))
        # Borrowed normals are of another place and another processing, so they give only the shape of a year. Its
        # level comes from the nearest long reference, as far as that reaches.
        for name in np.unique(series[~is_long]):
            own = (series == name) & ~is_long
            value[own] -= value[own].mean()
            if (same := np.flatnonzero(is_long & np.isin(month, month[own]))).size:
                km = distance_km(lat[own][:1], lon[own][:1], lat[same], lon[same])[0]
                value[own] += _correlation(km.min()) * value[same[km == km.min()]].mean()
        return cls(month, lat, lon, value, is_long)

    def of_long_references(self) -> "Anomalies":
        return Anomalies(*(column[self.is_long] for column in vars(self).values()))


def read_references(sources: Any, options: RecordOptions, records: Records) -> Anomalies | None:
    """Those of --reference, checked against the records that they are to carry."""
    if not listed(sources):
        return None
    if records.normals:
        raise InputError(f"--reference: {records.source} gives months without years, so it is long-term already.")
    references = [read_second_source("--reference", source, options, own_units=True) for source in listed(sources)]
    anomalies = Anomalies.of([reference.having("ghi") for reference in references])
    months = np.unique(months_of(records.day))
    if (uncovered := months[~np.isin(months, anomalies.month)]).size:
        notify(
            f"--reference has nothing for {uncovered.size} of the {months.size} months measured, whose weather stays "
            f"in the fit: {some(uncovered.astype('datetime64[M]'), 3)}."
        )
    return anomalies


def _correlation(km: np.ndarray) -> np.ndarray:
    return np.exp(-((km / _ANOMALY_KM) ** 1.5))


def _monthly(records: Records) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The station, the month, the logarithm of clearness and the days of each station-month that has light."""
    month, days = months_of(records.day), records.lengths
    starts = np.flatnonzero(np.diff(month, prepend=month[:1] - 1) | np.diff(records.station, prepend=-1))
    ghi, clear, days = (
        np.add.reduceat(x * days, starts) for x in (records.values["ghi"], mean_over_entries(records, clear_day), 1)
    )
    kept = ghi > 0
    return records.station[starts][kept], month[starts][kept], np.log(ghi[kept] / clear[kept]), days[kept]


def _normals(records: Records) -> np.ndarray:
    """(place, calendar month) logarithms of mean clearness; NaN in dated records with too few years."""
    station, month, value, days = _monthly(records)
    slot, size, full = station * 12 + month % 12, records.lat.size * 12, days >= FULL_MONTH_DAYS
    count = np.bincount(slot, full, size)
    enough = count >= (1 if records.normals else LONG_YEARS)
    return np.log(np.bincount(slot, full * np.exp(value), size) / np.where(enough, count, np.nan)).reshape(-1, 12)


def _anomalies(records: Records, normals: list[tuple[Records, np.ndarray]]) -> tuple[np.ndarray, ...]:
    usual = _normals(records)
    is_long = np.isfinite(usual).all(axis=1)
    for other, theirs in normals:
        closest, km = nearest(other.lat, other.lon, records.lat, records.lon)
        borrow = (km <= _NORMALS_KM) & ~np.isfinite(usual).all(axis=1)
        usual[borrow] = theirs[closest[borrow]]
    station, month, value, days = _monthly(records)
    value -= usual[station, month % 12]
    kept = np.isfinite(value) & (days >= FULL_MONTH_DAYS)
    rule = f"{LONG_YEARS} years of records, or normals within {_NORMALS_KM:g} km in another --reference"
    if not kept.any():
        raise InputError(f"--reference {records.source} cannot show the long term: a place needs {rule}.")
    if unused := records.lat.size - np.unique(station[kept]).size:
        notify(f"--reference {records.source}: {unused} of {records.lat.size} places were not used, lacking {rule}.")
    station = station[kept]
    lat, lon = records.lat[station], records.lon[station]
    return month[kept], lat, lon, value[kept], is_long[station], lat + 1j * lon


def carried(records: Records, anomalies: Anomalies | None) -> tuple[Records, np.ndarray]:
    """The records of radiation, with each calendar month scaled to its long-term mean; and the relative standard
    error that their shortness leaves in each station's annual mean. Without references they stay as they are."""
    station, month, value, days = _monthly(records)
    count, noise = records.lat.size, _STATION_NOISE**2 + _DAY_SD**2 * np.maximum(1 / days - 1 / 28, 0)
    scale, variance = np.ones((count, 12)), np.full((count, 12), np.inf)
    for calendar in np.unique(month % 12):
        chosen = np.flatnonzero(month % 12 == calendar)
        present, index = np.unique(station[chosen], return_inverse=True)
        if records.normals:
            variance[present, calendar] = _ANOMALY_SD**2 / LONG_YEARS
        elif anomalies is None:
            variance[present, calendar] = 1 / np.bincount(index, 1 / (_ANOMALY_SD**2 + noise[chosen]))
        else:
            lat, lon = records.lat[station[chosen]], records.lon[station[chosen]]
            solve = partial(_solve, index, month[chosen], lat, lon, value[chosen], noise[chosen])
            # Short references say nothing of a year's level, so they do not lessen the error of the annual mean.
            level, variance[present, calendar] = solve(anomalies)[0], solve(anomalies.of_long_references())[1]
            measured = np.bincount(index, days[chosen] * np.exp(value[chosen])) / np.bincount(index, days[chosen])
            scale[present, calendar] = np.exp(level) / measured
    ghi = records.values["ghi"] * scale[records.station, months_of(records.day) % 12]
    # Each month tells of the annual level. Missing ones are filled from the neighbours' seasons, which adds an error.
    missing = (variance > (2 * _ANOMALY_SD) ** 2).mean(axis=1)
    error = np.hypot(_PERSISTENCE / np.sqrt(np.maximum((1 / variance).sum(axis=1), 10)), _FILLING_SD * missing)
    return replace(records, values={**records.values, "ghi": ghi}), error


def _solve(
    station: np.ndarray,
    month: np.ndarray,
    lat: np.ndarray,
    lon: np.ndarray,
    value: np.ndarray,
    noise: np.ndarray,
    anomalies: Anomalies,
) -> tuple[np.ndarray, np.ndarray]:
    """Each station's long-term value of one calendar month, and its variance. Years are independent."""
    count = station.max() + 1
    precision, right = np.zeros((count, count)), np.zeros(count)
    for when in np.unique(month):
        ours, theirs = month == when, anomalies.month == when
        size, is_long = ours.sum(), anomalies.is_long[theirs]
        places = np.append(lat[ours], anomalies.lat[theirs]), np.append(lon[ours], anomalies.lon[theirs])
        correlation = _correlation(distance_km(*places, *places))
        alone, shared = np.where(is_long[:, None], _LONG_ERRORS, _SHORT_ERRORS).T
        covariance = _ANOMALY_SD**2 * correlation + np.diag(np.append(noise[ours], alone**2))
        covariance[size:, size:] += np.outer(shared, shared) * correlation[size:, size:] * (is_long[:, None] == is_long)
        weights = np.linalg.inv(covariance)[:size]
        precision[np.ix_(station[ours], station[ours])] += weights[:, :size]
        right[station[ours]] += weights @ np.append(value[ours], anomalies.value[theirs])
    covariance = np.linalg.inv(precision)
    return covariance @ right, np.diag(covariance)
