"""The departures of sensors' records from a map, by calendar month, with the errors that are not the map's.

A sensor's month departs from the map by the map's own error, which is what is wanted, and by four others: that
month's weather, which is regional; its local weather, which grows as its days get fewer; the sensor's gain; and
whatever of the seasons two harmonics cannot draw. All are shares of the map's radiation.
"""

from typing import NamedTuple

import numpy as np

from siamsun.calibration.anomalies import Anomalies, anomaly_correlation
from siamsun.climate.entries import CoveredDays
from siamsun.climate.local import LocalClimate
from siamsun.climate.month_errors import MISFIT_SD, monsoon_sd
from siamsun.climate.record_length import ANOMALY_SD, PERSISTENCE, STATION_NOISE_SD, noise_variance
from siamsun.core.period import months_of
from siamsun.core.records import Records
from siamsun.interpolation.distance import distance_km
from siamsun.physics.clearness import MID_MONTH_ANGLES, harmonics

# The SD of the gain of a well-kept pyranometer, and of the part of that which one owner's sensors share.
GAIN_SD = 0.01
_SHARED_GAIN_SD = 0.007
# Sensors share this much of their local weather, with a correlation that falls to 1/e at this distance.
_SHARED_LOCAL_SHARE = 0.9
_LOCAL_WEATHER_KM = 30.0
# Dull and bright days come in spells, so this many days in a row tell as much of their month as one day picked at
# random. It makes the errors of 5 to 30 days those that the sensors at PV sites show.
_SPELL_DAYS = 1.5
# The variance of a year's mean that its months, taken as independent, do not account for.
_YEAR_VARIANCE = (PERSISTENCE**2 - 1) * (ANOMALY_SD**2 + STATION_NOISE_SD**2) / 12


class SensorMonths(NamedTuple):
    """There is an entry for each sensor and each calendar month that it has measured, in any number of years."""

    sensor: np.ndarray
    calendar_month: np.ndarray
    """The month, from 0 for January."""
    departure: np.ndarray
    """The share by which the measured radiation exceeds the map's, less the weather that references explain."""
    covariance: np.ndarray
    """The (entry, entry) covariance of all in the departures that is not the map's error."""
    explained: np.ndarray
    """The (sensor,) share of the variance of its months' regional weather that the references explain."""


class _DatedMonths(NamedTuple):
    """There is an entry for each sensor and each month of each year that it has measured."""

    sensor: np.ndarray
    month: np.ndarray
    """The month, counted from January 1970."""
    ratio: np.ndarray
    """The measured radiation over the map's on the same days."""
    days: np.ndarray


def sensor_months(records: Records, local: LocalClimate, anomalies: Anomalies | None) -> SensorMonths:
    """Return the departures of records of radiation from `local`, which is the map's climate at their stations."""
    dated = _dated_months(records, local)
    km = distance_km(records.lat, records.lon, records.lat, records.lon)
    count = records.lat.size
    monsoon = monsoon_sd(records.lat)

    # Years are independent, so each adds its own part to the normal equations of a calendar month.
    precision = np.zeros((12, count, count))
    weighted_sum = np.zeros((12, count))
    explained = np.zeros(dated.sensor.size)
    for month in np.unique(dated.month):
        rows = np.flatnonzero(dated.month == month)
        sensors = dated.sensor[rows]
        pairs = np.ix_(sensors, sensors)
        anomaly = np.zeros(rows.size)
        weather = ANOMALY_SD**2 * anomaly_correlation(km[pairs])
        if anomalies is not None:
            anomaly, weather = anomalies.at(month, records.lat[sensors], records.lon[sensors])
        explained[rows] = 1 - np.diag(weather) / ANOMALY_SD**2
        local_variance = noise_variance(dated.days[rows], _SPELL_DAYS) + monsoon[month % 12, sensors] ** 2
        inverse = np.linalg.inv(weather + _local_weather(local_variance, km[pairs]))
        precision[month % 12][pairs] += inverse
        weighted_sum[month % 12, sensors] += inverse @ (dated.ratio[rows] / np.exp(anomaly) - 1)

    calendar_month, sensor = np.nonzero(np.diagonal(precision, axis1=1, axis2=2))
    covariance = np.zeros((sensor.size, sensor.size))
    departure = np.zeros(sensor.size)
    for month in np.unique(calendar_month):
        rows = np.flatnonzero(calendar_month == month)
        of_month = np.linalg.inv(precision[month][np.ix_(sensor[rows], sensor[rows])])
        covariance[np.ix_(rows, rows)] = of_month
        departure[rows] = of_month @ weighted_sum[month, sensor[rows]]

    explained = np.bincount(dated.sensor, explained) / np.bincount(dated.sensor)
    of_level = _whole_years(dated, km, explained) + _gains(count)
    covariance += of_level[np.ix_(sensor, sensor)]
    covariance += MISFIT_SD**2 * anomaly_correlation(km)[np.ix_(sensor, sensor)] * _beyond_harmonics(calendar_month)
    return SensorMonths(sensor, calendar_month, departure, covariance, explained)


def _dated_months(records: Records, local: LocalClimate) -> _DatedMonths:
    covered = CoveredDays.of(records)
    days, day_index = np.unique(covered.days, return_inverse=True)
    on_map = local.radiation(days)
    of_covered_days = on_map[day_index, np.repeat(records.station, covered.lengths)]

    starts = records.month_runs()
    map_total = np.add.reduceat(of_covered_days.astype(float), covered.starts[starts])
    measured_total = np.add.reduceat(records.values["ghi"] * covered.lengths, starts)
    return _DatedMonths(
        sensor=records.station[starts],
        month=months_of(records.day[starts]),
        ratio=measured_total / map_total,
        days=np.add.reduceat(covered.lengths, starts),
    )


def _local_weather(variance: np.ndarray, km: np.ndarray) -> np.ndarray:
    """Return the (sensor, sensor) covariance of one month's local weather, from its (sensor,) variance."""
    sd = np.sqrt(variance)
    correlation = _SHARED_LOCAL_SHARE * np.exp(-km / _LOCAL_WEATHER_KM)
    np.fill_diagonal(correlation, 1)
    return np.outer(sd, sd) * correlation


def _whole_years(dated: _DatedMonths, km: np.ndarray, explained: np.ndarray) -> np.ndarray:
    """Return the (sensor, sensor) covariance of the weather that lasts through a year, averaged over the records."""
    months, month_index = np.unique(dated.month, return_inverse=True)
    has_month = np.zeros((len(km), months.size))
    has_month[dated.sensor, month_index] = 1
    month_count = has_month.sum(axis=1)
    overlap = has_month @ has_month.T / np.sqrt(np.outer(month_count, month_count))
    years = np.maximum(month_count / 12, 1)
    sd = np.sqrt(_YEAR_VARIANCE * (1 - explained) / years)
    return np.outer(sd, sd) * overlap * anomaly_correlation(km)


def _gains(count: int) -> np.ndarray:
    """Return the (sensor, sensor) covariance of the errors of their gains."""
    return _SHARED_GAIN_SD**2 + (GAIN_SD**2 - _SHARED_GAIN_SD**2) * np.eye(count)


def _beyond_harmonics(calendar_month: np.ndarray) -> np.ndarray:
    """Return the (entry, entry) correlation of the misfits of these months, which over a year fit no harmonic."""
    basis = harmonics(MID_MONTH_ANGLES)
    projection = np.eye(12) - basis @ np.linalg.pinv(basis)
    return projection[np.ix_(calendar_month, calendar_month)] / projection[0, 0]
