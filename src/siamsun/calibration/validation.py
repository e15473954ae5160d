"""What a model gives at measuring stations, fitted with or without each of them."""

from collections.abc import Callable
from itertools import compress
from typing import NamedTuple

import numpy as np
import pandas as pd

from siamsun.calibration import ratios
from siamsun.calibration.anomalies import Anomalies
from siamsun.calibration.fitting import Columns, harmonic_columns, long_term_radiation, ratio_columns
from siamsun.calibration.seasons import Months
from siamsun.climate.annual import Annual, monthly_means
from siamsun.climate.drivers import builtin_normals, driver_values
from siamsun.climate.entries import at_entries, mean_over_entries
from siamsun.climate.fitted import Climate
from siamsun.climate.map_error import MapError
from siamsun.climate.measured import RealWeather, departures
from siamsun.core.cells import Cells
from siamsun.core.records import Records
from siamsun.core.station_table import StationTable
from siamsun.data import builtin
from siamsun.errors import InputError
from siamsun.interpolation.distance import distance_km
from siamsun.physics.angstrom import extraterrestrial

# A place in another data set or table is the same as a station within this distance.
SAME_SITE_KM = 1.0
# When a station is left out, so is all within this distance. A second sensor on the same roof or the next would give
# the answer away.
LEFT_OUT_KM = 2.0
# No entry of any records belongs to a station of this index.
_NO_STATION = -1

TableWithout = Callable[[int], StationTable]
"""A function from the index of a measuring station to a table in which that station has no say."""


class StationPrediction(NamedTuple):
    """A model beside the measurements at one station."""

    measured: Records
    """The station's monthly means."""
    modelled: np.ndarray
    """The model's (month,) means over the same days, in MJ/m²/day."""
    annual: Annual
    """The map's long-term year at the station."""


def thinning(table: StationTable, model: str, records: Records) -> TableWithout:
    """Return a function that takes any row at a station of the records out of a given table."""

    def without(station: int) -> StationTable:
        kept = _km_from(records, station, table.lat, table.lon) > LEFT_OUT_KM
        return _rows_serving(table.take(kept), model, records.names[station])

    return without


def refitting(records: Records, model: str, anomalies: Anomalies | None) -> TableWithout:
    """Return a function that fits a table afresh to the records of all but one station."""
    all_months = Months.of(records.having("ghi"))
    normals = None
    all_pairs = []
    if model != "exell":
        if not ratios.has_driver(records, model):
            normals = builtin_normals(model)
        all_pairs = ratios.pairs_of(records, model, normals)

    def fitted_columns(kept: np.ndarray) -> Columns:
        months = all_months.take(kept)
        pairs = list(compress(all_pairs, kept))
        weights: Columns = {}
        if anomalies or records.networks.any():
            # Every station has a say in the weather that is taken out of the others, so that is done again too.
            radiation, weights = long_term_radiation(records.of_stations(kept), anomalies)
            months = Months.of(radiation)
            if normals:
                pairs = ratios.pairs_of(radiation, model, normals)
        if model == "exell":
            coefficients = harmonic_columns(months)
        else:
            coefficients = ratio_columns(model, pairs, from_normals=normals is not None)
        return {**weights, **coefficients, "years": months.years}

    def without(station: int) -> StationTable:
        is_elsewhere = _km_from(records, station, records.lat, records.lon) > LEFT_OUT_KM
        kept = is_elsewhere & (all_months.covered > 0)
        columns = fitted_columns(kept) if kept.any() else {}
        table = StationTable(records.source, records.names[kept], records.lat[kept], records.lon[kept], columns)
        return _rows_serving(table, model, records.names[station])

    return without


def predict(records: Records, station: int, error: MapError, driven: bool) -> StationPrediction:
    """Return one station's measured monthly means, beside those of the climate whose error is given.

    `driven` says whether the station's own sunshine or temperatures drive the model, in place of the normals.
    """
    measured = records.of_station(station)
    local = error.climate.at(_cell_of(records, station))
    annual = Annual(local, error, builtin.weather(), "skewed", monthly_means(local))
    if not driven:
        radiation = at_entries(measured, local.radiation)
    else:
        top_of_atmosphere = mean_over_entries(measured, extraterrestrial)
        driver = driver_values(measured, local.model)
        if local.model == "temperature":
            # This model holds only for monthly means.
            measured, (top_of_atmosphere, driver) = measured.monthly_means(top_of_atmosphere, driver)
        radiation = top_of_atmosphere * local.ratio(driver[:, None])[:, 0]
    months, (modelled,) = measured.monthly_means(radiation)
    return StationPrediction(months, modelled, annual)


def predict_days(records: Records, station: int, climate: Climate) -> pd.DataFrame:
    """Return one station's `measured` days, beside the long-term `map` and the `modelled` days, in MJ/m²/day.

    A modelled day is what the other stations' records of that day make of the map, or NaN if there is none. `se` is the
    error to expect between that and a sensor.
    """
    others = records.of_stations(_km_from(records, station, records.lat, records.lon) > LEFT_OUT_KM)
    if not others.day.size:
        raise InputError(f"--daily needs stations over {LEFT_OUT_KM:g} km apart, and {records.source} has none.")
    weather = builtin.weather()
    steps = departures(others, climate.at(Cells.at(others.lat, others.lon)), weather, monthly=False)
    cell = _cell_of(records, station)
    real_weather = RealWeather(steps, weather, cell)

    measured = records.of_station(station)
    days = measured.day
    local = climate.at(cell)
    mean = local.clearness(days)
    clear_sky = local.clear(days)
    error = np.hypot(real_weather.error(mean, days), real_weather.sensor_error(mean))
    return _table_of_steps(
        measured,
        modelled=(real_weather.clearness(mean, days) * clear_sky)[:, 0],
        map=(mean * clear_sky)[:, 0],
        se=(error * clear_sky)[:, 0],
    )


def predict_from(records: Records, station: int, other: Records) -> pd.DataFrame:
    """Return one station's `measured` steps, beside another data set's at the same place as `modelled`.

    Only the steps that both have are there, so the table is empty if the other data set lacks the place.
    """
    km = _km_from(records, station, other.lat, other.lon)
    same_site = int(km.argmin()) if km.min() <= SAME_SITE_KM else _NO_STATION
    measured = records.of_station(station)
    modelled = other.of_station(same_site)
    _, in_measured, in_modelled = np.intersect1d(measured.day, modelled.day, return_indices=True)
    return _table_of_steps(measured.take(in_measured), modelled=modelled.values["ghi"][in_modelled])


def _km_from(records: Records, station: int, lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    """Return the (place,) distances from one station of the records to some places."""
    (km,) = distance_km(records.lat[[station]], records.lon[[station]], lat, lon)
    return km


def _cell_of(records: Records, station: int) -> Cells:
    return Cells.at(records.lat[[station]], records.lon[[station]])


def _rows_serving(table: StationTable, model: str, left_out: str) -> StationTable:
    """Return the rows of a table that serve the model, and refuse if there are none without the named station."""
    serves = table.serves(model)
    if not serves.any():
        raise InputError(
            f"--leave-one-out: without {left_out}, {table.source} has no station left for the {model} model. "
            "Give more stations, or leave the option out."
        )
    return table.take(serves)


def _table_of_steps(measured: Records, **columns: np.ndarray) -> pd.DataFrame:
    """Return one station's entries as a table of `day` and `measured`, followed by further columns."""
    return pd.DataFrame({"day": measured.day, "measured": measured.values["ghi"], **columns})
