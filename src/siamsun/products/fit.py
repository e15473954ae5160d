"""A station table from measurements."""

from typing import Any

import pandas as pd

from siamsun.calibration.fitting import fit_records
from siamsun.climate.drivers import Driver
from siamsun.errors import InputError, counted, notify, some
from siamsun.io.tables.entries import ReadOptions
from siamsun.io.tables.records import read_records
from siamsun.products.options import Options
from siamsun.records import Records
from siamsun.station_table import MODELS, StationTable
from siamsun.version import FORMAT_VERSION

_WHY_NOT = {
    "exell": "under 15 days, or a clearness curve that leaves 0–1",
    "angstrom": "too few days with sunshine, too little spread in it, or a, b outside 0–1",
    "temperature": "under six months with Tmax and Tmin, or no spread in their range",
}


def fit(
    records: Any,
    *,
    input_units: str | None = None,
    positions: Any = None,
    date_order: str | None = None,
    decimal: str | None = None,
    skip_invalid: bool = False,
) -> pd.DataFrame:
    """A station table fitted to daily or monthly records (a path or a DataFrame), ready for `stations=`.

    Radiation gives `c0` … `c4`; with sunshine, `a` and `b` too; with Tmax and Tmin, the temperature model. Each fit
    comes with `MODEL_rmse` (MJ/m²/day), `MODEL_correlation` and `MODEL_count`. docs/inputs.md shows the accepted forms.
    """
    options = Options.among(locals())
    table = fitted_table(radiation_records(options))
    table.attrs["siamsun_inputs"] = options.inputs
    return table


def records_of(options: Options) -> Records:
    reading = ReadOptions(
        options.input_units, options.positions, options.date_order, options.decimal, options.skip_invalid
    )
    return read_records(options.records, reading)


def radiation_records(options: Options) -> Records:
    records = records_of(options)
    if "ghi" not in records.values:
        raise InputError(
            f"{records.source} has {some(records.values)} but no measured radiation. Add a ghi column or, "
            "to turn these records into radiation, run siamsun estimate."
        )
    return records


def fitted_table(records: Records, sunshine_normals: Driver | None = None) -> pd.DataFrame:
    columns = fit_records(records, sunshine_normals)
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
    return pd.DataFrame(
        {
            "station": records.names,
            "lat": records.lat,
            "lon": records.lon,
            **numbers,
            "siamsun_format": FORMAT_VERSION,
        }
    )
