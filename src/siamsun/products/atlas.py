"""The long-term maps."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from siamsun.cells import Cells
from siamsun.climate.model import MapError
from siamsun.io import cf
from siamsun.io.paths import PathLike
from siamsun.period import default_year
from siamsun.products import lazy, setup
from siamsun.products.coefficients import coefficient_climates, coefficient_variables
from siamsun.products.engine import Recipe
from siamsun.products.layers import LAYERS, long_term
from siamsun.products.options import Area, Options, Stations
from siamsun.variables import MONTHLY_LAYERS, attributes


def atlas(
    *,
    res: float = 0.05,
    bbox: str | Sequence[float] | None = None,
    region: PathLike | None = None,
    mask: bool = True,
    stations: Stations = None,
    method: str = "kriging",
    model: str | None = None,
    dem: PathLike | None = None,
    drift: bool = True,
    units: str | None = None,
    weather: Mapping[str, Any] | None = None,
    tilt: float | str = "optimal",
    azimuth: float = 180.0,
    albedo: float = 0.2,
    skip_invalid: bool = False,
) -> xr.Dataset:
    """The long-term maps, lazily. `siamsun.write(atlas(), "atlas")` makes the folder with the QGIS project.

    `ghi`, `dni`, `dhi`, `gti`, `ghi_clear` and `clearness` have twelve months, and `NAME_annual` is their mean. The
    rest are single maps: `optimal_tilt`, `ghi_p50` … `ghi_p99`, `ghi_se`, `ghi_year_sd`, `station_distance` and the
    coefficients. docs/reference.md describes the arguments.
    """
    options = Options.among(locals())
    table = setup.table_of(options)
    area = Area.of(options, table)
    setup.warn_if_remote(area, table)
    climate = setup.climate_of(options, table, terrain := setup.terrain_of(options, table, area.grid.box))
    recipe = setup.recipe_of(options, climate)
    mappable = coefficient_climates(options, table, terrain, climate)
    variables = layer_variables(area, recipe) | coefficient_variables(area, mappable)
    climates = [climate, *(other for other in mappable if other is not climate)]
    attrs = setup.provenance("atlas", options, area, climates, table, "Solar atlas") | setup.weather_attributes(recipe)
    return lazy.finished(variables, cf.time_coords(default_year("month"), climatology=True), attrs, area, options)


def layer_variables(area: Area, recipe: Recipe) -> dict[str, xr.Variable]:
    blocks = lazy.per_tile(area, partial(_maps, recipe, MapError.of(recipe.climate)))
    variables = {}
    for name in LAYERS:
        attrs: dict[str, Any] = attributes(name, recipe.unit)
        if name.startswith("gti"):
            attrs |= recipe.plane.attributes()
        if name == "optimal_tilt":
            attrs["azimuth"] = recipe.plane.azimuth
        if name in MONTHLY_LAYERS:
            attrs["cell_methods"] = "time: mean within years time: mean over years"
            variables[name] = xr.Variable(
                ("time", "lat", "lon"), lazy.picked(blocks, name, "tyx", new_axes={"t": 12}), attrs
            )
        else:
            variables[name] = xr.Variable(("lat", "lon"), lazy.picked(blocks, name, "yx"), attrs)
    return variables


def _maps(recipe: Recipe, error: MapError, cells: Cells) -> dict[str, np.ndarray]:
    return {name: cells.unpack(values) for name, values in long_term(recipe, error, cells).items()}
