"""Joining the user's own sensors to a map, each by the weight that its record deserves."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from siamsun.calibration.anomalies import Anomalies
from siamsun.calibration.sensor_months import SensorMonths, sensor_months
from siamsun.climate.annual import monthly_means, over_year
from siamsun.climate.fitted import Climate
from siamsun.climate.map_error import MapError
from siamsun.climate.month_errors import SEASON_SD_WITH_DRIVER
from siamsun.climate.sensor_update import Sensors, SensorUpdate
from siamsun.core.cells import Cells
from siamsun.core.records import Records
from siamsun.physics.clearness import MID_MONTH_ANGLES, harmonics

# A sensor that is further from the map than the first number of standard errors moves it no more than one at that
# distance would. Beyond the second, its weight falls away quickly.
DOUBTFUL_ERRORS = 3.0
_INCREDIBLE_ERRORS = 4.0


class Joined(NamedTuple):
    """A climate with sensors, and what is worth saying of each. Arrays are (sensor,)."""

    climate: Climate
    errors_from_map: np.ndarray
    """How many standard errors of their difference lie between the record and the map."""
    explained: np.ndarray
    """The share of the variance of its months' regional weather that the references explain."""


def join_sensors(climate: Climate, records: Records, anomalies: Anomalies | None, fault_sd: np.ndarray) -> Joined:
    """Return a climate that has been updated by records of radiation, in which every station has entries.

    `fault_sd` is the (sensor,) relative error that faults leave in a record, besides that of a sound sensor.
    """
    places = climate.places(records.lat, records.lon)
    local = climate.at(Cells.at(records.lat, records.lon))
    on_map = monthly_means(local)
    months = sensor_months(records, local, anomalies)
    same_sensor = months.sensor[:, None] == months.sensor
    noise = months.covariance + same_sensor * fault_sd[months.sensor] ** 2

    level_error, season_error = MapError.of(climate).priors(places)
    (level,), level_sd = level_error.predict(places)
    covariances = [level_error.covariance(places, places)]
    if season_error:
        covariances += [season_error.covariance(places, places)] * 4
        clearness = on_map["clearness"][months.calendar_month, months.sensor]
        slopes = harmonics(MID_MONTH_ANGLES)[months.calendar_month] / clearness[:, None]
    else:
        slopes = 1 / level[months.sensor, None]
        noise += SEASON_SD_WITH_DRIVER**2 * np.eye(months.sensor.size)
    design = _design(slopes, months.sensor, records.lat.size)
    prior = block_diag(*covariances)

    count = records.lat.size
    of_seasons = design[:, count:] @ prior[count:, count:] @ design[:, count:].T
    departure, record_variance = _alone(months, noise + of_seasons)
    variance = record_variance + (level_sd / level) ** 2
    errors_from_map = departure / np.sqrt(variance)
    noise += same_sensor * (variance * (_inflation(np.abs(errors_from_map)) - 1))[months.sensor]

    gain = np.linalg.solve(design @ prior @ design.T + noise, design).T
    map_ghi = over_year(on_map["ghi"])
    sensors = Sensors(
        source=records.source,
        names=records.names,
        lat=records.lat,
        lon=records.lon,
        days=np.bincount(records.station, records.lengths).astype(int),
        map_ghi=map_ghi,
        record_ghi=map_ghi * (1 + departure),
        record_se=map_ghi * np.sqrt(record_variance),
    )
    parts = len(covariances)
    update = SensorUpdate(
        sensors=sensors,
        places=places,
        level_error=level_error,
        season_error=season_error,
        weights=(gain @ months.departure).reshape(parts, count),
        precision=(gain @ design).reshape(parts, count, parts, count),
    )
    return Joined(replace(climate, update=update), errors_from_map, months.explained)


def _design(slopes: np.ndarray, sensor: np.ndarray, count: int) -> np.ndarray:
    """Return the matrix from the errors of the map's parts at the sensors, part after part, to the departures.

    `slopes` has the (entry, part) rise of each departure with each part at its own (entry,) `sensor`.
    """
    design = np.zeros((*slopes.shape, count))
    design[np.arange(sensor.size), :, sensor] = slopes
    return design.reshape(sensor.size, -1)


def _alone(months: SensorMonths, covariance: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return each sensor's mean departure from the map and its variance, given the covariance of the entries."""
    count = months.sensor.max() + 1
    departure = np.empty(count)
    variance = np.empty(count)
    for sensor in range(count):
        rows = np.flatnonzero(months.sensor == sensor)
        weights = np.linalg.solve(covariance[np.ix_(rows, rows)], np.ones(rows.size))
        variance[sensor] = 1 / weights.sum()
        departure[sensor] = variance[sensor] * weights @ months.departure[rows]
    return departure, variance


def _inflation(errors_from_map: np.ndarray) -> np.ndarray:
    """Return the factor on the variance of a sensor's difference from the map, for being so far from it."""
    held = np.maximum(errors_from_map / DOUBTFUL_ERRORS, 1)
    return held * np.maximum(errors_from_map / _INCREDIBLE_ERRORS, 1) ** 4
