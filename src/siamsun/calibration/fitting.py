"""From records to a station table, for whichever models the records allow."""

import numpy as np
import pandas as pd

from siamsun.calibration import ratios
from siamsun.calibration.long_term import Anomalies, carried
from siamsun.calibration.scores import correlation
from siamsun.calibration.seasons import Months, fit_seasons
from siamsun.climate.drivers import Driver, at_entries
from siamsun.core.period import day_number
from siamsun.core.records import Records
from siamsun.core.station_table import ANGSTROM, HARMONICS, LINEAR, MODELS, SATURATING, WEIGHTS, StationTable
from siamsun.errors import InputError, counted, notify, some
from siamsun.physics.clearness import expected_clearness, from_parts
from siamsun.physics.clearsky import clear_day
from siamsun.physics.temperature import station_ratios
from siamsun.version import FORMAT_VERSION

Columns = dict[str, np.ndarray]
_WHY_NOT = {
    "exell": "under 15 days, or a clearness curve that leaves 0–1",
    "angstrom": "too few days with sunshine, too little spread in it, or a, b outside 0–1",
    "temperature": "under six months with Tmax and Tmin, or no spread in their range",
}


def harmonic_columns(months: Months) -> Columns:
    """C0 … C4, or NaN where the curve would leave 0–1."""
    values = from_parts(fit_seasons(months))
    curves = expected_clearness(np.arange(1, 366), values[:, None, :])
    values[(curves.min(axis=1) < 0) | (curves.max(axis=1) > 0.9995)] = np.nan
    return dict(zip(HARMONICS, values.T, strict=True))


def ratio_columns(model: str, pairs: list[ratios.Pairs], from_normals: bool) -> Columns:
    if model == "temperature":
        return dict(zip((*SATURATING, *LINEAR), np.array([ratios.fit_temperature(p) for p in pairs]).T, strict=True))
    lines = ratios.calibrate_angstrom(pairs) if from_normals else np.array([ratios.fit_angstrom(p) for p in pairs])
    return dict(zip(ANGSTROM, lines.T, strict=True))


def _goodness(model: str, compared: list[tuple[np.ndarray, np.ndarray]]) -> Columns:
    """From each station's modelled and measured radiation."""
    return {
        f"{model}_rmse": np.array([np.sqrt(np.mean((x - y) ** 2)) if x.size else np.nan for x, y in compared]),
        f"{model}_correlation": np.array([correlation(x, y) for x, y in compared]),
        f"{model}_count": np.array([x.size for x, _ in compared]),
    }


def _fit_exell(records: Records, months: Months) -> tuple[Columns, Columns]:
    columns, compared = harmonic_columns(months), []
    for i, coefficients in enumerate(np.column_stack(list(columns.values()))):
        own = records.of_station(i)

        def radiation(days: np.ndarray, i: int = i, coefficients: np.ndarray = coefficients) -> np.ndarray:
            day = day_number(days)[:, None]
            return expected_clearness(day, coefficients) * clear_day(records.lat[i], day)

        compared.append((at_entries(own, radiation), own.values["ghi"]))
    return columns, _goodness("exell", compared)


def _fit_ratio(records: Records, model: str, normals: Driver | None) -> tuple[Columns, Columns]:
    stations = ratios.pairs_of(records, model, normals)
    columns, compared = ratio_columns(model, stations, normals is not None), []
    for pairs, row in zip(stations, np.column_stack(list(columns.values())), strict=True):
        if model == "angstrom":
            ratio = row[0] + row[1] * pairs.driver
        else:
            ratio = station_ratios(pairs.driver, row[None, :3], row[None, 3:])[0]
        compared.append((ratio * pairs.top, pairs.ratio * pairs.top))
    return columns, _goodness(model, compared)


def long_term(records: Records, anomalies: Anomalies | None) -> tuple[Records, Columns]:
    """The records of radiation, carried to the long term if there are references; and the columns that weigh the
    stations. One network without references has none, and is kriged with its stations alike."""
    radiation = records.having("ghi")
    if anomalies is None and not records.networks.any():
        return radiation, {}
    radiation, error = carried(radiation, anomalies)
    return radiation, dict(zip(WEIGHTS, (error, records.networks + 1), strict=True))


def fit_records(records: Records, anomalies: Anomalies | None, sunshine_normals: Driver | None) -> Columns:
    """Coefficients, then each fit's RMSE (MJ/m²/day), correlation and count, then how long the records are."""
    radiation, weights = long_term(records, anomalies)
    months = Months.of(radiation)
    fits = [_fit_exell(records.having("ghi"), months)]
    # Measured sunshine and temperatures belong with the radiation as it was, and normals with its long-term mean.
    if ratios.has_driver(records, "angstrom"):
        fits.append(_fit_ratio(records, "angstrom", None))
    elif sunshine_normals:
        fits.append(_fit_ratio(radiation, "angstrom", sunshine_normals))
    if ratios.has_driver(records, "temperature"):
        fits.append(_fit_ratio(records, "temperature", None))
    columns = {name: values for part in (0, 1) for fit in fits for name, values in fit[part].items()}
    years = np.full(records.lat.size, np.nan) if records.normals else months.days.sum(axis=1) / 365.25
    return {**columns, "months": months.covered, "years": years, **weights}


def fitted_table(
    records: Records, anomalies: Anomalies | None = None, sunshine_normals: Driver | None = None
) -> pd.DataFrame:
    columns = fit_records(records, anomalies, sunshine_normals)
    table = StationTable(records.source, records.names, records.lat, records.lon, columns)
    tried = [model for model in MODELS if f"{model}_count" in columns]
    if not any(table.serves(model).any() for model in tried):
        raise InputError(
            f"{records.source}: no station can be fitted ({_WHY_NOT['exell']}). Give longer records, or check the unit."
        )
    for model in tried:
        if (failed := ~table.serves(model)).any():
            notify(
                f"No {model} fit at {counted(int(failed.sum()), 'station')} ({_WHY_NOT[model]}): "
                f"{some(records.names[failed])}."
            )
    if (short := table.serves("exell") & (columns["months"] < 12)).any():
        notify(
            f"Missing months were filled from the neighbours' seasons at {counted(int(short.sum()), 'station')}: "
            f"{some(records.names[short])}."
        )
    digits = {"c2": 2, "c4": 2, "years": 2, "temp_b": 7}
    numbers = {
        name: values.round(digits.get(name, 3 if name.endswith(("_rmse", "_correlation")) else 5))
        for name, values in columns.items()
    }
    places = {"station": records.names, "lat": records.lat, "lon": records.lon}
    return pd.DataFrame({**places, **numbers, "siamsun_format": FORMAT_VERSION})
