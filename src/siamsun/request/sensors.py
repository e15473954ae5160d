"""The user's own sensors, which --measured joins to the map."""

import os
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from siamsun.calibration.anomalies import Anomalies
from siamsun.calibration.long_term import read_references
from siamsun.calibration.sensor_checks import checked_sensors
from siamsun.calibration.sensors import DOUBTFUL_ERRORS, Joined, join_sensors
from siamsun.climate.fitted import Climate
from siamsun.climate.sensor_update import Sensors
from siamsun.core.grid import Box
from siamsun.core.paths import listed
from siamsun.core.records import Records
from siamsun.errors import InputError, counted, notify, some, tell
from siamsun.interpolation.distance import distance_km, nearest
from siamsun.quality.bridging import with_bridged_days
from siamsun.readers.plausibility import check_records
from siamsun.readers.records import read_unscreened, require_radiation
from siamsun.readers.tables.option_use import notify_of_needless_options
from siamsun.request.background import Points
from siamsun.request.own_place import read_at_site
from siamsun.request.request import Request

_MOST_SENSORS = 200
_FAR_KM = 300
# A sensor this near to a station of the table may well be that station.
_SAME_PLACE_KM = 0.2
# References that explain less than this share of the weather at a sensor are too far from it to matter.
_LEAST_EXPLAINED = 0.1


class Measured(NamedTuple):
    """The checked records of --measured, and what --reference says of their weather."""

    records: Records
    """The days or months of radiation that can be used. Every station has some."""
    fault_sd: np.ndarray
    """The (sensor,) relative error that faults leave in each record."""
    anomalies: Anomalies | None


def measured_of(request: Request, sites: Points | None = None) -> Measured | None:
    """Read and check the records of --measured, if there are any. Those without a place are at the one of `sites`."""
    options = request.options
    if not listed(options["measured"]):
        return None
    read = partial(read_unscreened, options["measured"], part_days=True)
    everything = require_radiation(read(options) if sites is None else read_at_site(read, options, *sites))
    if everything.modelled:
        raise InputError(
            f"--measured: {some(everything.modelled, 3)} is modelled or a typical year, whose bias would "
            "pass for the site's climate. Give a sensor's records here; a long modelled record serves as --reference."
        )
    records = _with_days_of_short_gaps(everything.having("ghi"))
    anomalies = read_references(options["reference"], options, records)
    if anomalies is None:
        notify_of_needless_options(options, everything.option_uses, everything.source)
    if records.lat.size > _MOST_SENSORS:
        raise InputError(
            f"--measured: {records.source} has {records.lat.size:,} sensors, past the limit of {_MOST_SENSORS}. "
            "So many make a table of their own: run siamsun fit, and give its result as --stations."
        )
    if records.normals:
        notify(f"--measured: {records.source} gives months without years, so they count as those of one year.")
    check_records(records)
    records, fault_sd = checked_sensors(_with_names(records))
    has_any = records.has_entries
    if not has_any.all():
        notify(f"--measured: {records.source} has no day that can be used at {some(records.names[~has_any])}.")
    return Measured(records.of_stations(has_any), fault_sd[has_any], anomalies)


def with_sensors(climate: Climate, measured: Measured | None, announce: bool = True) -> Climate:
    """Return a climate with the sensors joined to it. Unless `announce` is off, the user is told how they count."""
    if measured is None:
        return climate
    joined = join_sensors(climate, measured.records, measured.anomalies, measured.fault_sd)
    if announce:
        assert joined.climate.update is not None
        sensors = joined.climate.update.sensors
        _tell_of_records(sensors)
        _notify_of_doubts(sensors, joined.errors_from_map)
        _notify_of_known_stations(climate, measured.records)
        if measured.anomalies is not None:
            _notify_of_far_references(joined, measured.records)
    return joined.climate


def _with_days_of_short_gaps(records: Records) -> Records:
    """Return records of radiation with their nearly complete days too, and refuse them if they have no day at all."""
    bridged = with_bridged_days(records)
    if not bridged.day.size:
        raise InputError(
            f"--measured: every day of {records.source} lacks over a fifth of its light. Give records from sunrise to "
            "sunset."
        )
    if added := bridged.day.size - records.day.size:
        notify(f"--measured: {counted(added, 'incomplete day')} with short gaps were filled, and count after all.")
    return bridged


def _with_names(records: Records) -> Records:
    """Return the records with a name for each sensor that has none: that of the file if it is alone, or its place."""
    names = records.names.copy()
    for sensor, name in enumerate(records.names):
        if records.label_of(sensor) != name:
            place = f"{records.lat[sensor]:g} {records.lon[sensor]:g}"
            names[sensor] = os.path.basename(records.source) if names.size == 1 else place
    return replace(records, names=names)


def notify_of_far_sensors(measured: Measured, box: Box) -> None:
    """Name the sensors that are too far from a box in degrees to tell much of it."""
    records = measured.records
    west, south, east, north = box
    km = distance_km(records.lat, records.lon, records.lat.clip(south, north), records.lon.clip(west, east)).diagonal()
    far = [f"{records.names[sensor]} ({km[sensor]:,.0f} km)" for sensor in np.flatnonzero(km > _FAR_KM)]
    if len(far) == km.size:
        notify(f"--measured has no sensor near enough to tell much of this place: {some(far, 3)}. Check its position.")


def _tell_of_records(sensors: Sensors) -> None:
    accounts = [
        f"{name} reads {record / on_map - 1:+.1%} ± {error / record:.1%} on the map from {counted(days, 'day')}"
        for name, days, on_map, record, error in zip(
            sensors.names, sensors.days, sensors.map_ghi, sensors.record_ghi, sensors.record_se, strict=True
        )
    ]
    tell(f"--measured: {some(accounts, 3)}")


def _notify_of_doubts(sensors: Sensors, errors_from_map: np.ndarray) -> None:
    """Name the sensors that are too far from the map to be believed in full."""
    doubtful = np.flatnonzero(np.abs(errors_from_map) > DOUBTFUL_ERRORS)
    if doubtful.size:
        misses = [f"{sensors.names[i]} ({sensors.record_ghi[i] / sensors.map_ghi[i] - 1:+.0%})" for i in doubtful]
        notify(
            f"--measured: {some(misses)} and the map differ by more than weather and a sound sensor explain, so that "
            "record counts for less. Check its calibration, level, unit and position."
        )


def _notify_of_known_stations(climate: Climate, records: Records) -> None:
    """Name the sensors that stand where the table has a station."""
    table = climate.table
    closest, km = nearest(table.lat, table.lon, records.lat, records.lon)
    twins = [f"{records.names[i]} at {table.names[closest[i]]}" for i in np.flatnonzero(km < _SAME_PLACE_KM)]
    if twins:
        notify(
            f"--measured has sensors where {table.source} has stations: {some(twins, 3)}. Days that the table was "
            "fitted to count twice, which makes the error too small: give only later ones."
        )


def _notify_of_far_references(joined: Joined, records: Records) -> None:
    unhelped = joined.explained < _LEAST_EXPLAINED
    if unhelped.any():
        notify(
            f"--reference hardly lessens the error at {some(records.names[unhelped])}. It takes a long record of "
            "the measured months, from within a few hundred km."
        )
