"""What a model gives at measuring stations, fitted with or without each of them."""

from collections.abc import Callable
from itertools import compress

import numpy as np
import pandas as pd

from siamsun.calibration import ratios
from siamsun.calibration.fitting import harmonic_columns, long_term, ratio_columns
from siamsun.calibration.long_term import Anomalies
from siamsun.calibration.seasons import Months
from siamsun.climate.annual import Annual, monthly_means
from siamsun.climate.drivers import at_entries, builtin_normals, driver_values, mean_over_entries
from siamsun.climate.measured import RealWeather, departures
from siamsun.climate.model import Climate, MapError
from siamsun.core.cells import Cells
from siamsun.core.records import Records
from siamsun.core.station_table import StationTable
from siamsun.data import builtin
from siamsun.errors import InputError
from siamsun.interpolation.distance import distance_km
from siamsun.physics.angstrom import extraterrestrial

SAME_SITE_KM = 1.0
LEFT_OUT_KM = 2.0
TableWithout = Callable[[int], StationTable]


def _elsewhere(lat: np.ndarray, lon: np.ndarray, records: Records, station: int) -> np.ndarray:
    """A second sensor on the same roof or the next must go too, or it would give the answer away."""
    return distance_km(records.lat[[station]], records.lon[[station]], lat, lon)[0] > LEFT_OUT_KM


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


def refitting(records: Records, model: str, anomalies: Anomalies | None) -> TableWithout:
    """A table fitted afresh to the records of the other stations."""
    measured = Months.of(records.having("ghi"))
    normals = None if model == "exell" or ratios.has_driver(records, model) else builtin_normals(model)
    pairs = [] if model == "exell" else ratios.pairs_of(records, model, normals)

    def without(station: int) -> StationTable:
        kept = _elsewhere(records.lat, records.lon, records, station) & (measured.covered > 0)
        months, own_pairs = measured.take(kept), list(compress(pairs, kept))
        columns: dict[str, np.ndarray] = {}
        if kept.any() and (anomalies or records.networks.any()):
            # Every station has a say in the weather that is taken out of the others.
            radiation, columns = long_term(records.of_stations(kept), anomalies)
            months, own_pairs = (
                Months.of(radiation),
                ratios.pairs_of(radiation, model, normals) if normals else own_pairs,
            )
        if kept.any():
            columns |= harmonic_columns(months) if model == "exell" else ratio_columns(model, own_pairs, bool(normals))
        columns["years"] = months.days.sum(axis=1) / 365.25
        table = StationTable(records.source, records.names[kept], records.lat[kept], records.lon[kept], columns)
        return _usable(table, model, records, station)

    return without


def predict(records: Records, station: int, error: MapError, driven: bool) -> tuple[Records, np.ndarray, Annual]:
    """One station's measured monthly means, the model's over the same days, and the map's year there."""
    own, climate = records.of_station(station), error.climate
    local = climate.at(Cells.at(records.lat[[station]], records.lon[[station]]))
    annual = Annual(local, error, builtin.weather(), "skewed", monthly_means(local))
    if not driven:
        months, (modelled,) = own.monthly_means(at_entries(own, lambda days: local.clear(days, local.clearness(days))))
        return months, modelled, annual
    top, driver = mean_over_entries(own, extraterrestrial), driver_values(own, climate.model)
    if climate.model == "temperature":
        months, (top, driver) = own.monthly_means(top, driver)
        return months, top * local.ratio(driver[:, None])[:, 0], annual
    months, (modelled,) = own.monthly_means(top * local.ratio(driver[:, None])[:, 0])
    return months, modelled, annual


def predict_days(records: Records, station: int, climate: Climate) -> pd.DataFrame:
    """One station's measured days, beside the `map` and what the other stations' records of each day make of it. `se`
    is the error to expect between that and a sensor. Days without another record are NaN."""
    own, weather = records.of_station(station), builtin.weather()
    others = records.of_stations(_elsewhere(records.lat, records.lon, records, station))
    if not others.day.size:
        raise InputError(f"--daily needs stations over {LEFT_OUT_KM:g} km apart, and {records.source} has none.")
    cell = Cells.at(records.lat[[station]], records.lon[[station]])
    steps = departures(others, climate.at(Cells.at(others.lat, others.lon)), weather, monthly=False)
    local, real = climate.at(cell), RealWeather(steps, weather, cell)
    mean, clear = local.clearness(own.day), local.clear(own.day)
    error = np.hypot(real.error(mean, own.day), real.sensor_error(mean))
    columns = {"modelled": real.clearness(mean, own.day), "map": mean, "se": error}
    return _days(own, {name: (values * clear)[:, 0] for name, values in columns.items()})


def _days(own: Records, columns: dict[str, np.ndarray]) -> pd.DataFrame:
    return pd.DataFrame({"day": own.day, "measured": own.values["ghi"], **columns})


def predict_from(records: Records, station: int, other: Records) -> pd.DataFrame:
    """One station's measurements, beside another data set's at the same place on the steps that both have."""
    km = distance_km(records.lat[[station]], records.lon[[station]], other.lat, other.lon)[0]
    own, theirs = (records.of_station(station), other.of_station(int(km.argmin()) if km.min() <= SAME_SITE_KM else -1))
    _, ours, index = np.intersect1d(own.day, theirs.day, return_indices=True)
    return _days(own.take(ours), {"modelled": theirs.values["ghi"][index]})
