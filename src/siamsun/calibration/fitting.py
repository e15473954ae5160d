"""Fitting a station table to records, for whichever models the records allow."""

from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from siamsun.calibration import ratios
from siamsun.calibration.anomalies import Anomalies
from siamsun.calibration.long_term import carry_to_long_term
from siamsun.calibration.scores import correlation
from siamsun.calibration.seasons import Months, fit_seasons
from siamsun.climate.drivers import Driver
from siamsun.climate.entries import at_entries
from siamsun.core.period import day_number
from siamsun.core.records import Records
from siamsun.core.station_table import ANGSTROM, HARMONICS, LINEAR, MODELS, SATURATING, WEIGHTS, StationTable
from siamsun.errors import InputError, counted, notify, some
from siamsun.physics.clearness import expected_clearness, from_parts
from siamsun.physics.clearsky import clear_day
from siamsun.physics.temperature import station_ratios
from siamsun.readers.plausibility import notify_of_modelled_sunshine
from siamsun.version import FORMAT_VERSION

Columns = dict[str, np.ndarray]
"""The (station,) columns of a table, by their names."""

# Why a station may have no fit of each model.
_WHY_NOT = {
    "exell": "under 15 days, or a clearness curve that leaves 0–1",
    "angstrom": "too few days with sunshine, too little spread in it, or a, b outside 0–1",
    "temperature": "under six months with Tmax and Tmin, or no spread in their range",
}
# A curve of clearness must stay this far below 1, so that it still does when its coefficients are rounded.
_HIGHEST_CLEARNESS = 0.9995
# A table's columns are rounded to this many decimals: coefficients, scores, and the exceptions by name.
_COEFFICIENT_DECIMALS = 5
_SCORE_DECIMALS = 3
_DECIMALS = {"c2": 2, "c4": 2, "years": 2, "temp_b": 7}


class _ModelFit(NamedTuple):
    """One model, fitted at every station."""

    coefficients: Columns
    goodness: Columns
    """The RMSE in MJ/m²/day, the correlation and the number of values of each station's fit."""


class _Comparison(NamedTuple):
    """One station's radiation in MJ/m²/day, as fitted and as measured."""

    modelled: np.ndarray
    measured: np.ndarray

    @property
    def rmse(self) -> float:
        """The root-mean-square error, or NaN if there is nothing to compare."""
        if not self.modelled.size:
            return np.nan
        return np.sqrt(np.mean((self.modelled - self.measured) ** 2))


def fitted_table(
    records: Records, anomalies: Anomalies | None = None, sunshine_normals: Driver | None = None
) -> pd.DataFrame:
    """Return the station table that is fitted to records, and give notice of stations that fit badly or not at all.

    With `anomalies`, short records are carried to the long term. With `sunshine_normals`, a and b are calibrated even
    if no sunshine was measured.
    """
    columns = _fit_records(records, anomalies, sunshine_normals)
    _check_and_announce(StationTable(records.source, records.names, records.lat, records.lon, columns))
    places = {"station": records.names, "lat": records.lat, "lon": records.lon}
    numbers = {name: values.round(_decimals(name)) for name, values in columns.items()}
    return pd.DataFrame({**places, **numbers, "siamsun_format": FORMAT_VERSION})


def long_term_radiation(records: Records, anomalies: Anomalies | None) -> tuple[Records, Columns]:
    """Return the records of radiation, carried to the long term if there are anomalies, and the columns `WEIGHTS`.

    One network without references has no such columns, and is kriged with its stations alike.
    """
    radiation = records.having("ghi")
    if anomalies is None and not records.networks.any():
        return radiation, {}
    radiation, record_error = carry_to_long_term(radiation, anomalies)
    network_number = records.networks + 1
    return radiation, dict(zip(WEIGHTS, (record_error, network_number), strict=True))


def harmonic_columns(months: Months) -> Columns:
    """Return the stations' C0–C4, or NaN where the curve of clearness would leave 0–1."""
    coefficients = from_parts(fit_seasons(months))
    curves = expected_clearness(np.arange(1, 366), coefficients[:, None, :])
    is_impossible = (curves.min(axis=1) < 0) | (curves.max(axis=1) > _HIGHEST_CLEARNESS)
    coefficients[is_impossible] = np.nan
    return dict(zip(HARMONICS, coefficients.T, strict=True))


def ratio_columns(model: str, stations: list[ratios.Pairs], from_normals: bool) -> Columns:
    """Return the stations' coefficients of the angstrom or the temperature model.

    `from_normals` says whether the driver in the pairs is a normal, and was not measured.
    """
    if model == "temperature":
        coefficients = np.array([ratios.fit_temperature(pairs) for pairs in stations])
        return dict(zip((*SATURATING, *LINEAR), coefficients.T, strict=True))
    if from_normals:
        coefficients = ratios.calibrate_angstrom(stations)
    else:
        coefficients = np.array([ratios.fit_angstrom(pairs) for pairs in stations])
    return dict(zip(ANGSTROM, coefficients.T, strict=True))


def _fit_records(records: Records, anomalies: Anomalies | None, sunshine_normals: Driver | None) -> Columns:
    """Return the coefficients, then the goodness of each fit, then the length of the records and their weights."""
    radiation, weights = long_term_radiation(records, anomalies)
    months = Months.of(radiation)
    fits = [_fit_exell(records.having("ghi"), months)]
    # Measured sunshine and temperatures belong with the radiation as it was, and normals with its long-term mean.
    if ratios.has_driver(records, "angstrom"):
        notify_of_modelled_sunshine(records, "The a and b that are fitted to it do not hold for measured sunshine")
        fits.append(_fit_ratio(records, "angstrom", None))
    elif sunshine_normals:
        fits.append(_fit_ratio(radiation, "angstrom", sunshine_normals))
    if ratios.has_driver(records, "temperature"):
        fits.append(_fit_ratio(records, "temperature", None))

    columns: Columns = {}
    for fit in fits:
        columns |= fit.coefficients
    for fit in fits:
        columns |= fit.goodness
    columns["months"] = months.covered
    columns["years"] = np.full(records.lat.size, np.nan) if records.normals else months.years
    return columns | weights


def _fit_exell(measured: Records, months: Months) -> _ModelFit:
    """Fit C0–C4 to the stations' months, and compare the curves with the records as they were measured."""
    columns = harmonic_columns(months)
    comparisons = []
    for station, coefficients in enumerate(np.column_stack(list(columns.values()))):
        entries = measured.of_station(station)
        modelled = at_entries(entries, partial(_exell_radiation, measured.lat[station], coefficients))
        comparisons.append(_Comparison(modelled, entries.values["ghi"]))
    return _ModelFit(columns, _goodness("exell", comparisons))


def _exell_radiation(lat: np.ndarray, coefficients: np.ndarray, days: np.ndarray) -> np.ndarray:
    """Return the (day, 1) radiation in MJ/m²/day that one station's C0–C4 give on days since 1970."""
    day_of_year = day_number(days)[:, None]
    return expected_clearness(day_of_year, coefficients) * clear_day(lat, day_of_year)


def _fit_ratio(records: Records, model: str, normals: Driver | None) -> _ModelFit:
    """Fit the angstrom or the temperature model, to the measured driver or else to its normals."""
    stations = ratios.pairs_of(records, model, normals)
    columns = ratio_columns(model, stations, from_normals=normals is not None)
    comparisons = []
    for pairs, coefficients in zip(stations, np.column_stack(list(columns.values())), strict=True):
        if model == "angstrom":
            a, b = coefficients
            ratio = a + b * pairs.driver
        else:
            saturating, linear = np.hsplit(coefficients[None], [len(SATURATING)])
            (ratio,) = station_ratios(pairs.driver, saturating, linear)
        comparisons.append(_Comparison(ratio * pairs.extraterrestrial, pairs.ratio * pairs.extraterrestrial))
    return _ModelFit(columns, _goodness(model, comparisons))


def _goodness(model: str, stations: list[_Comparison]) -> Columns:
    return {
        f"{model}_rmse": np.array([station.rmse for station in stations]),
        f"{model}_correlation": np.array([correlation(station.modelled, station.measured) for station in stations]),
        f"{model}_count": np.array([station.modelled.size for station in stations]),
    }


def _check_and_announce(table: StationTable) -> None:
    """Refuse a table in which nothing could be fitted. Give notice of stations without a fit, or with filled months."""
    tried = [model for model in MODELS if f"{model}_count" in table.columns]
    if not any(table.serves(model).any() for model in tried):
        raise InputError(
            f"{table.source}: no station can be fitted ({_WHY_NOT['exell']}). Give longer records, or check the unit."
        )
    for model in tried:
        failed = ~table.serves(model)
        if failed.any():
            notify(
                f"No {model} fit at {counted(int(failed.sum()), 'station')} ({_WHY_NOT[model]}): "
                f"{some(table.names[failed])}."
            )
    filled = table.serves("exell") & (table.columns["months"] < 12)
    if filled.any():
        notify(
            f"Missing months were filled from the neighbours' seasons at {counted(int(filled.sum()), 'station')}: "
            f"{some(table.names[filled])}."
        )


def _decimals(column: str) -> int:
    if column.endswith(("_rmse", "_correlation")):
        return _SCORE_DECIMALS
    return _DECIMALS.get(column, _COEFFICIENT_DECIMALS)
