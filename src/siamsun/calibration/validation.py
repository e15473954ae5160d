"""What a model gives at measuring stations, fitted with or without each of them."""

from collections.abc import Callable

import numpy as np

from siamsun.calibration import ratios
from siamsun.calibration.fitting import harmonic_columns, ratio_columns
from siamsun.calibration.seasons import Months
from siamsun.climate.annual import Annual, monthly_means
from siamsun.climate.drivers import at_entries, builtin_normals, driver_values, mean_over_entries
from siamsun.climate.model import MapError
from siamsun.core.cells import Cells
from siamsun.core.records import Records
from siamsun.core.station_table import StationTable
from siamsun.errors import InputError
from siamsun.interpolation.distance import distance_km
from siamsun.physics.angstrom import extraterrestrial
from siamsun.readers import builtin

SAME_SITE_KM = 1.0
TableWithout = Callable[[int], StationTable]


def _elsewhere(lat: np.ndarray, lon: np.ndarray, records: Records, station: int) -> np.ndarray:
    """A second sensor on the same roof must go too, or it would give the answer away."""
    return distance_km(records.lat[[station]], records.lon[[station]], lat, lon)[0] > SAME_SITE_KM


def _usable(table: StationTable, model: str, records: Records, station: int) -> StationTable:
    table = table.take(table.serves(model)) if len(table) else table
    if not len(table):
        raise InputError(
            f"--leave-one-out: without {records.names[station]}, "
            f"{table.source} has no station left for the {model} model. "
            "Give more stations, or leave the option out."
        )
    return table


def thinning(table: StationTable, model: str, records: Records) -> TableWithout:
    """A given table, less any row at the station."""
    return lambda station: _usable(
        table.take(_elsewhere(table.lat, table.lon, records, station)), model, records, station
    )


def refitting(records: Records, model: str) -> TableWithout:
    """A table fitted afresh to the records of the other stations."""
    months = Months.of(records.having("ghi"))
    normals = None if model == "exell" or ratios.has_driver(records, model) else builtin_normals(model)
    pairs = [] if model == "exell" else ratios.pairs_of(records, model, normals)

    def without(station: int) -> StationTable:
        others = np.flatnonzero(_elsewhere(records.lat, records.lon, records, station) & (months.covered > 0))
        columns = {}
        if others.size and model == "exell":
            columns = harmonic_columns(months.take(others))
        elif others.size:
            columns = ratio_columns(model, [pairs[i] for i in others], normals is not None)
        columns["years"] = months.days[others].sum(axis=1) / 365.25
        table = StationTable(records.source, records.names[others], records.lat[others], records.lon[others], columns)
        return _usable(table, model, records, station)

    return without


def predict(records: Records, station: int, error: MapError, driven: bool) -> tuple[Records, np.ndarray, float]:
    """One station's measured monthly means, the model's over the same days, and the map's `ghi_se` there."""
    own, climate = records.of_station(station), error.climate
    local = climate.at(Cells.at(records.lat[[station]], records.lon[[station]]))
    se = float(Annual(local, error, builtin.weather(), monthly_means(local)).map_se[0])
    if not driven:
        months, (modelled,) = own.monthly_means(at_entries(own, lambda days: local.clear(days, local.clearness(days))))
        return months, modelled, se
    top, driver = mean_over_entries(own, extraterrestrial), driver_values(own, climate.model)
    if climate.model == "temperature":
        months, (top, driver) = own.monthly_means(top, driver)
        return months, top * local.ratio(driver[:, None])[:, 0], se
    months, (modelled,) = own.monthly_means(top * local.ratio(driver[:, None])[:, 0])
    return months, modelled, se


def predict_from(records: Records, station: int, other: Records) -> tuple[Records, np.ndarray]:
    """One station's measured monthly means, and another data set's at the same place over the days that both have."""
    km = distance_km(records.lat[[station]], records.lon[[station]], other.lat, other.lon)[0]
    own, theirs = (records.of_station(station), other.of_station(int(km.argmin()) if km.min() <= SAME_SITE_KM else -1))
    _, ours, index = np.intersect1d(own.day, theirs.day, return_indices=True)
    months, (modelled,) = own.take(ours).monthly_means(theirs.values["ghi"][index])
    return months, modelled
