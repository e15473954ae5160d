"""The interpolated coefficients."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import xarray as xr

from siamsun.cells import Cells
from siamsun.climate.model import Climate
from siamsun.climate.terrain import Terrain
from siamsun.errors import InputError
from siamsun.io.paths import PathLike
from siamsun.products import lazy, setup
from siamsun.products.options import ALL_COEFFICIENTS, Area, Options, Stations
from siamsun.station_table import MODEL_COLUMNS, StationTable
from siamsun.variables import UNITS, attributes, pick


def coefficients(
    *,
    res: float = 0.05,
    bbox: str | Sequence[float] | None = None,
    region: PathLike | None = None,
    mask: bool = True,
    stations: Stations = None,
    method: str = "kriging",
    dem: PathLike | None = None,
    drift: bool = True,
    vars: str | Sequence[str] | None = None,
    skip_invalid: bool = False,
) -> xr.Dataset:
    """Lazy (lat, lon) maps of those of `a`, `b` and `c0` … `c4` that the table has, each with its `NAME_se`.

    docs/reference.md describes the arguments.
    """
    options = Options.among(locals())
    table = setup.table_of(options)
    area = Area.of(options, table)
    setup.warn_if_remote(area, table)
    climates = coefficient_climates(options, table, setup.terrain_of(options, table, area.grid.box))
    if not climates:
        raise InputError(
            f"{table.source} has only the temperature model, whose parameters cannot be mapped, since they trade off "
            "against each other. Map its radiation with siamsun expected --model temperature."
        )
    variables = coefficient_variables(area, climates)
    variables = {name: variables[name] for name in pick(vars, list(variables), list(variables))}
    attrs = setup.provenance("coefficients", options, area, climates, table, "Solar radiation coefficients")
    del attrs["model"]
    return lazy.finished(variables, {}, attrs, area, options)


def coefficient_climates(
    options: Options, table: StationTable, terrain: Terrain | None, fitted: Climate | None = None
) -> list[Climate]:
    """The models whose coefficients can be mapped. One that is already `fitted` is not fitted again."""
    models = [model for model in ("exell", "angstrom") if table.serves(model).any()]
    return [
        fitted if fitted and fitted.model == model else setup.climate_of(options, table, terrain, model)
        for model in models
    ]


def coefficient_variables(area: Area, climates: list[Climate]) -> dict[str, xr.Variable]:
    variables = {}
    for climate in climates:
        blocks = lazy.per_tile(area, partial(_maps, climate))
        for name in (f"{name}{suffix}" for name in MODEL_COLUMNS[climate.model][0] for suffix in ("", "_se")):
            variables[name] = xr.Variable(
                ("lat", "lon"), lazy.picked(blocks, name, "yx"), attributes(name, UNITS["MJ"])
            )
    return {name: variables[name] for name in ALL_COEFFICIENTS if name in variables}


def _maps(climate: Climate, cells: Cells) -> dict[str, np.ndarray]:
    return {name: cells.unpack(values) for name, values in climate.coefficients(cells).items()}
