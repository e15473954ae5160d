"""A request's station table, and the model that it serves."""

import os

import numpy as np

from siamsun.core.station_table import (
    ANGSTROM,
    HARMONICS,
    LINEAR,
    MODEL_COLUMNS,
    MODELS,
    SATURATING,
    WEIGHTS,
    StationTable,
)
from siamsun.data import builtin
from siamsun.errors import InputError, counted, notify, some, suggestion
from siamsun.request.request import Request

# A copy's numbers agree to this share. A user may round places and clearness by as much as the second.
_COPY_PRECISION = 1e-6
_ROUNDING = 0.005


def station_table(request: Request) -> StationTable:
    """Return the built-in table of that name, the user's own from a file or a DataFrame, or the model's default.

    A copy of `thailand2` or of `thailand` counts as that table.
    """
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

    table = read_table(stations, request.options["skip_invalid"])
    originals = [builtin.table(name) for name in builtin.WITH_BACKGROUND]
    for original in originals:
        if _is_copy(table, original):
            return original
    nearest = max(originals, key=lambda original: _share_kept(table, original))
    if _share_kept(table, nearest) > 0.5 and not request.was_given("background"):
        notify(
            f"{table.source} has most of the stations of {nearest.source}, but not its background, so the map differs "
            "by up to a tenth. To keep that, add --background thailand; to go without it, --background none."
        )
    return table


def _is_copy(table: StationTable, original: StationTable) -> bool:
    """Say whether a table has the places, the coefficients and the weights of another, in the same order."""
    if len(table) != len(original):
        return False
    names = (*HARMONICS, *ANGSTROM, *SATURATING, *LINEAR, *WEIGHTS, "years")
    numbers, original_numbers = (
        np.column_stack([each.lat, each.lon, each.values(*names)]) for each in (table, original)
    )
    return np.allclose(numbers, original_numbers, rtol=_COPY_PRECISION, atol=0, equal_nan=True)


def _share_kept(table: StationTable, original: StationTable) -> float:
    """Return the share of another table's stations that a table has, with their mean clearness unchanged."""
    own, originals = (np.column_stack([each.lat, each.lon, each.values("c0")]) for each in (table, original))
    is_same = np.isclose(originals[:, None], own, rtol=0, atol=_ROUNDING).all(axis=2)
    return float(is_same.any(axis=1).mean())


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
