"""A request's station table, and the model that it serves."""

import os

from siamsun.core.station_table import MODEL_COLUMNS, MODELS, StationTable
from siamsun.data import builtin
from siamsun.errors import InputError, counted, notify, some, suggestion
from siamsun.request.request import Request


def station_table(request: Request) -> StationTable:
    """Return the built-in table of that name, the user's own from a file or a DataFrame, or the model's default."""
    stations = request.options["stations"]
    if stations is None:
        stations = builtin.DEFAULT_TABLES[request.options["model"] or "exell"]
    if isinstance(stations, str):
        name = stations.strip().lower()
        if name in builtin.TABLES:
            if warning := builtin.TABLES[name].warning:
                notify(warning)
            return builtin.table(name)
        if is_unknown_name(stations):
            raise InputError(
                f"--stations: {stations!r} is neither a file nor one of {', '.join(builtin.TABLES)}."
                + suggestion(stations, builtin.TABLES)
            )
    # The readers bring pandas, which a built-in table does not need.
    from siamsun.readers.tables.coefficients import read_table

    return read_table(stations, request.options["skip_invalid"])


def is_unknown_name(text: str) -> bool:
    """Say whether a text names no file, and looks more like a misspelt name than like a path."""
    return not os.path.exists(text) and "." not in text and os.sep not in text


def model_for(table: StationTable, model: str | None) -> str:
    """Return the model that was asked for, or else the first that the table has coefficients for."""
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


def mappable_models(table: StationTable) -> list[str]:
    """Return the table's models whose coefficients can be mapped. Those of the temperature model cannot."""
    return [model for model in ("exell", "angstrom") if table.serves(model).any()]


def stations_for(table: StationTable, model: str) -> StationTable:
    """Return the stations that have a model's coefficients, with a notice that names the others."""
    serves = table.serves(model)
    if not serves.all():
        notify(
            f"{table.source}: the {model} model goes without {counted(int((~serves).sum()), 'station')} "
            f"lacking its coefficients: {some(table.names[~serves])}."
        )
    return table.take(serves)
