"""The table that `fit` gives, and its notices of what could not be fitted."""

import pandas as pd

from siamsun.calibration.fitting import fit_records
from siamsun.climate.drivers import Driver
from siamsun.core.records import Records
from siamsun.core.station_table import MODELS, StationTable
from siamsun.errors import InputError, counted, notify, some
from siamsun.version import FORMAT_VERSION

_WHY_NOT = {
    "exell": "under 15 days, or a clearness curve that leaves 0–1",
    "angstrom": "too few days with sunshine, too little spread in it, or a, b outside 0–1",
    "temperature": "under six months with Tmax and Tmin, or no spread in their range",
}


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
    places = {"station": records.names, "lat": records.lat, "lon": records.lon}
    return pd.DataFrame({**places, **numbers, "siamsun_format": FORMAT_VERSION})
