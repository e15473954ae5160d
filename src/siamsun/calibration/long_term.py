"""Carrying short records to the long term.

The logarithm of a station's mean clearness in one month of one year is taken for the sum of its long-term value for
that calendar month, an anomaly that is smooth in space, and noise. Stations that measure in the same years show each
other the anomaly, and long references, such as satellite records, tie it to the long term. Generalised least squares
gives each station's long-term months, and their errors.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from siamsun.calibration.anomalies import LONG_YEARS, Anomalies, StationMonths, anomaly_correlation
from siamsun.climate.record_length import ANOMALY_SD, FILLING_SD, PERSISTENCE, noise_variance
from siamsun.core.paths import listed
from siamsun.core.period import months_of
from siamsun.core.records import Records
from siamsun.errors import InputError, notify, some
from siamsun.interpolation.distance import distance_km
from siamsun.options.reading import RecordOptions
from siamsun.readers.records import read_second_sources

# A calendar month with a larger error than this counts as missing.
_MISSING_SD = 2 * ANOMALY_SD
# This least precision of an annual mean keeps the error of a station without records finite.
_LEAST_PRECISION = 10


class _Estimate(NamedTuple):
    """The long-term value of one calendar month, at the stations that measured it, in the order of their indices."""

    log_clearness: np.ndarray
    variance: np.ndarray


def read_references(sources: Any, options: RecordOptions, records: Records) -> Anomalies | None:
    """Return the anomalies of the sources of --reference, if there are any, checked against the records to carry."""
    if not listed(sources):
        return None
    if records.normals:
        raise InputError(f"--reference: {records.source} gives months without years, so it is long-term already.")
    references = read_second_sources("--reference", listed(sources), options, records, own_units=True)
    anomalies = Anomalies.of([reference.having("ghi") for reference in references])
    months = np.unique(months_of(records.day))
    uncovered = months[~np.isin(months, anomalies.month)]
    if uncovered.size:
        notify(
            f"--reference has nothing for {uncovered.size} of the {months.size} months measured, whose weather stays "
            f"in the fit: {some(uncovered.astype('datetime64[M]'), 3)}."
        )
    return anomalies


def carry_to_long_term(records: Records, anomalies: Anomalies | None) -> tuple[Records, np.ndarray]:
    """Return records of radiation with each calendar month scaled to its long-term mean, and the error that is left.

    The error is the (station,) relative standard error that the shortness of the records leaves in the annual mean.
    Without anomalies the records stay as they are.
    """
    all_months = StationMonths.of(records)
    scale = np.ones((records.lat.size, 12))
    variance = np.full((records.lat.size, 12), np.inf)
    for calendar_month in np.unique(all_months.month % 12):
        months = all_months.take(all_months.month % 12 == calendar_month)
        stations, station_index = np.unique(months.station, return_inverse=True)
        if records.normals:
            variance[stations, calendar_month] = ANOMALY_SD**2 / LONG_YEARS
        elif anomalies is None:
            precision = 1 / (ANOMALY_SD**2 + noise_variance(months.days))
            variance[stations, calendar_month] = 1 / np.bincount(station_index, precision)
        else:
            long_term = np.exp(_estimate(records, months, anomalies).log_clearness)
            measured_total = np.bincount(station_index, months.days * np.exp(months.log_clearness))
            measured = measured_total / np.bincount(station_index, months.days)
            scale[stations, calendar_month] = long_term / measured
            # Short references say nothing of a year's level, so they do not lessen the error of the annual mean.
            long_references = anomalies.take(anomalies.is_long)
            variance[stations, calendar_month] = _estimate(records, months, long_references).variance
    ghi = records.values["ghi"] * scale[records.station, months_of(records.day) % 12]
    return replace(records, values={**records.values, "ghi": ghi}), _annual_error(variance)


def _annual_error(variance: np.ndarray) -> np.ndarray:
    """Return the (station,) relative standard error of the annual mean, from (station, calendar month) variances.

    Each month tells of the annual level. Missing ones are filled from the neighbours' seasons, which adds an error.
    """
    precision = np.maximum((1 / variance).sum(axis=1), _LEAST_PRECISION)
    missing_share = (variance > _MISSING_SD**2).mean(axis=1)
    return np.hypot(PERSISTENCE / np.sqrt(precision), FILLING_SD * missing_share)


def _estimate(records: Records, months: StationMonths, anomalies: Anomalies) -> _Estimate:
    """Solve for the long-term value of one calendar month, from the records' `months` of it in all years.

    Years are independent, so each adds its own part to the normal equations.
    """
    stations, station_index = np.unique(months.station, return_inverse=True)
    normal_matrix = np.zeros((stations.size, stations.size))
    right_side = np.zeros(stations.size)
    for month in np.unique(months.month):
        in_this_year = months.month == month
        measured = months.take(in_this_year)
        references = anomalies.take(anomalies.month == month)
        values = np.append(measured.log_clearness, references.value)
        # Only the stations have an unknown mean, so only their rows of the inverse covariance are needed.
        count = measured.station.size
        weights = np.linalg.inv(_covariance(records, measured, references))[:count]
        rows = station_index[in_this_year]
        normal_matrix[np.ix_(rows, rows)] += weights[:, :count]
        right_side[rows] += weights @ values
    covariance = np.linalg.inv(normal_matrix)
    return _Estimate(covariance @ right_side, np.diag(covariance))


def _covariance(records: Records, measured: StationMonths, references: Anomalies) -> np.ndarray:
    """Return the covariance of one month's values in one year: first the stations', and then the references'."""
    lat = np.append(records.lat[measured.station], references.lat)
    lon = np.append(records.lon[measured.station], references.lon)
    correlation = anomaly_correlation(distance_km(lat, lon, lat, lon))
    count = measured.station.size
    covariance = ANOMALY_SD**2 * correlation
    covariance[:count, :count] += np.diag(noise_variance(measured.days))
    covariance[count:, count:] = references.covariance()
    return covariance
