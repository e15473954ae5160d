"""How far each month's weather was from the long term, as references such as satellite records tell it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from siamsun.climate.entries import mean_over_entries
from siamsun.climate.record_length import ANOMALY_SD
from siamsun.core.period import months_of
from siamsun.core.records import FULL_MONTH_DAYS, Records
from siamsun.errors import InputError, notify
from siamsun.interpolation.distance import distance_km, nearest
from siamsun.physics.clearsky import clear_day

# The distance at which the correlation of a month's anomalies is 1/e, as the 16 sensors at PV sites with three years of
# records show it.
_ANOMALY_KM = 600.0
_CORRELATION_EXPONENT = 1.5
# A reference with this many years is its own normal. A shorter one borrows normals from a place this near.
LONG_YEARS = 10
_NORMALS_KM = 30.0
# The SD of the error of a reference's anomaly: the part at one place alone, and the part shared with its neighbours.
_LONG_LOCAL_SD = 0.025
_LONG_SHARED_SD = 0.01
_SHORT_LOCAL_SD = 0.05
_SHORT_SHARED_SD = 0.035


class StationMonths(NamedTuple):
    """Mean clearness in each month of each year at each station. Every array has one entry for each station-month."""

    station: np.ndarray
    month: np.ndarray
    """The month, counted from January 1970."""
    log_clearness: np.ndarray
    days: np.ndarray
    """The number of days that were measured."""

    @classmethod
    def of(cls, records: Records) -> "StationMonths":
        """Return the station-months of records of radiation. Those without any light are left out."""
        starts = records.month_runs()
        lengths = records.lengths
        total = np.add.reduceat(records.values["ghi"] * lengths, starts)
        clear_sky_total = np.add.reduceat(mean_over_entries(records, clear_day) * lengths, starts)
        has_light = total > 0
        return cls(
            station=records.station[starts][has_light],
            month=months_of(records.day[starts][has_light]),
            log_clearness=np.log(total[has_light] / clear_sky_total[has_light]),
            days=np.add.reduceat(lengths, starts)[has_light],
        )

    def take(self, rows: np.ndarray) -> "StationMonths":
        """Return some of the station-months."""
        return StationMonths(self.station[rows], self.month[rows], self.log_clearness[rows], self.days[rows])


@dataclass(frozen=True)
class Anomalies:
    """What references say of each month's departure from the long term. There is one entry for each place and month."""

    month: np.ndarray
    """The month, counted from January 1970."""
    lat: np.ndarray
    lon: np.ndarray
    value: np.ndarray
    """The logarithm of that month's clearness over the normal of its calendar month."""
    is_long: np.ndarray
    """Whether the place has enough years to be its own normal."""

    @classmethod
    def of(cls, references: Sequence[Records]) -> "Anomalies":
        """Return the anomalies of dated records of radiation. Any normals among them serve those that are short."""
        normals = [reference for reference in references if reference.normals]
        parts = [_anomalies_of(reference, normals) for reference in references if not reference.normals]
        if not parts:
            raise InputError(
                f"--reference: {references[0].source} has normals only. Add a file of the same source with the days "
                "or months of the years that were measured."
            )
        pooled = cls(
            month=np.concatenate([part.month for part in parts]),
            lat=np.concatenate([part.lat for part in parts]),
            lon=np.concatenate([part.lon for part in parts]),
            value=np.concatenate([part.value for part in parts]),
            is_long=np.concatenate([part.is_long for part in parts]),
        )
        _level_short_references(pooled)
        return pooled

    def take(self, rows: np.ndarray) -> "Anomalies":
        """Return some of the entries."""
        return Anomalies(self.month[rows], self.lat[rows], self.lon[rows], self.value[rows], self.is_long[rows])

    def covariance(self) -> np.ndarray:
        """Return the (entry, entry) covariance of the values, which must be of one month: the weather and their errors.

        Long references share an error with each other, and so do short ones.
        """
        correlation = anomaly_correlation(distance_km(self.lat, self.lon, self.lat, self.lon))
        local_sd = np.where(self.is_long, _LONG_LOCAL_SD, _SHORT_LOCAL_SD)
        shared_sd = np.where(self.is_long, _LONG_SHARED_SD, _SHORT_SHARED_SD)
        shared = np.outer(shared_sd, shared_sd) * correlation
        same_kind = self.is_long[:, None] == self.is_long
        return ANOMALY_SD**2 * correlation + np.diag(local_sd**2) + np.where(same_kind, shared, 0)

    def at(self, month: int, lat: np.ndarray, lon: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return one month's kriged (place,) anomaly, and the (place, place) covariance of what is left unknown.

        Short references say nothing of a year's level, so they do not lessen that covariance.
        """
        of_month = self.take(self.month == month)
        anomaly = of_month._with_places(lat, lon).T @ np.linalg.solve(of_month.covariance(), of_month.value)
        long = of_month.take(of_month.is_long)
        with_long = long._with_places(lat, lon)
        unknown = ANOMALY_SD**2 * anomaly_correlation(distance_km(lat, lon, lat, lon))
        return anomaly, unknown - with_long.T @ np.linalg.solve(long.covariance(), with_long)

    def _with_places(self, lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
        """Return the (entry, place) covariance of one month's values with its true anomalies at some places."""
        return ANOMALY_SD**2 * anomaly_correlation(distance_km(self.lat, self.lon, lat, lon))


def anomaly_correlation(km: np.ndarray) -> np.ndarray:
    """Return the correlation of one month's anomalies at places this far apart."""
    return np.exp(-((km / _ANOMALY_KM) ** _CORRELATION_EXPONENT))


def _log_normals(records: Records) -> np.ndarray:
    """Return the (place, calendar month) logarithms of mean clearness, or NaN where there are too few full months."""
    months = StationMonths.of(records)
    full = months.take(months.days >= FULL_MONTH_DAYS)
    slot = full.station * 12 + full.month % 12
    slot_count = records.lat.size * 12
    years = np.bincount(slot, minlength=slot_count)
    total = np.bincount(slot, weights=np.exp(full.log_clearness), minlength=slot_count)
    fewest_years = 1 if records.normals else LONG_YEARS
    mean = total / np.where(years >= fewest_years, years, np.nan)
    return np.log(mean).reshape(-1, 12)


def _anomalies_of(reference: Records, normals: list[Records]) -> Anomalies:
    """Return the anomalies of one dated reference, from its own normals or else from those of a place nearby."""
    log_normals = _log_normals(reference)
    is_long = np.isfinite(log_normals).all(axis=1)
    for lender in normals:
        closest, km = nearest(lender.lat, lender.lon, reference.lat, reference.lon)
        borrows = (km <= _NORMALS_KM) & ~np.isfinite(log_normals).all(axis=1)
        log_normals[borrows] = _log_normals(lender)[closest[borrows]]

    months = StationMonths.of(reference)
    anomaly = months.log_clearness - log_normals[months.station, months.month % 12]
    usable = np.isfinite(anomaly) & (months.days >= FULL_MONTH_DAYS)
    place = months.station[usable]
    _check_places_used(reference, np.unique(place).size)
    return Anomalies(months.month[usable], reference.lat[place], reference.lon[place], anomaly[usable], is_long[place])


def _check_places_used(reference: Records, used: int) -> None:
    """Refuse a reference of which no place could be used, and give notice if some could not."""
    rule = f"{LONG_YEARS} years of records, or normals within {_NORMALS_KM:g} km in another --reference"
    if not used:
        raise InputError(f"--reference {reference.source} cannot show the long term: a place needs {rule}.")
    count = reference.lat.size
    if used < count:
        notify(f"--reference {reference.source}: {count - used} of {count} places were not used, lacking {rule}.")


def _level_short_references(anomalies: Anomalies) -> None:
    """Replace, in place, the mean anomaly of each place that borrowed its normals.

    Borrowed normals are of another place and another processing, so they give only the shape of a year. Its level comes
    from the nearest long reference in the same months, as far as that reaches.
    """
    is_short = ~anomalies.is_long
    short_places = np.unique(np.column_stack([anomalies.lat, anomalies.lon])[is_short], axis=0)
    for lat, lon in short_places:
        here = is_short & (anomalies.lat == lat) & (anomalies.lon == lon)
        anomalies.value[here] -= anomalies.value[here].mean()
        long = anomalies.take(anomalies.is_long & np.isin(anomalies.month, anomalies.month[here]))
        if long.month.size:
            (km,) = distance_km(lat, lon, long.lat, long.lon)
            level_nearby = long.value[km == km.min()].mean()
            anomalies.value[here] += anomaly_correlation(km.min()) * level_nearby
