"""Choosing a station table, and the model that it serves."""

import os
from typing import Any

from siamsun.core.station_table import MODEL_COLUMNS, MODELS, StationTable
from siamsun.data import builtin
from siamsun.errors import InputError, counted, notify, some, suggestion


def load_table(stations: Any, model: str | None, skip_invalid: bool = False) -> StationTable:
    """A built-in table by its name, the user's own from a file or a DataFrame, or the model's default."""
    if stations is None:
        stations = builtin.DEFAULT_TABLES[model or "exell"]
    if isinstance(stations, str) and (name := stations.strip().lower()) in builtin.TABLES:
        if builtin.TABLES[name].warning:
            notify(builtin.TABLES[name].warning)
        return builtin.table(name)
    if isinstance(stations, str) and not os.path.exists(stations) and not {".", os.sep} & set(stations):
        raise InputError(
            f"--stations: {stations!r} is neither a file nor one of {', '.join(builtin.TABLES)}."
            + suggestion(stations, builtin.TABLES)
        )
    from siamsun.readers.tables.coefficients import read_table

    return read_table(stations, skip_invalid)


def model_for(table: StationTable, model: str | None) -> str:
    """The model asked for, or else the first that the table has coefficients for."""
    served = [name for name in MODELS if table.serves(name).any()]
    if model is None:
        if served[0] != MODELS[0]:
            notify(f"{table.source} has no C0–C4, so the model is {served[0]}.")
        return served[0]
    if model not in served:
        raise InputError(
            f"{table.source} has no {', '.join(MODEL_COLUMNS[model][0])}, which the {model} model needs. "
            f"It serves {' and '.join(served)}: change --model, or leave out --stations."
        )
    return model


def stations_for(table: StationTable, model: str) -> StationTable:
    serves = table.serves(model)
    if not serves.all():
        notify(
            f"{table.source}: the {model} model goes without {counted(int((~serves).sum()), 'station')} "
            f"lacking its coefficients: {some(table.names[~serves])}."
        )
    return table.take(serves)
