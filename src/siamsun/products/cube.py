"""A cube through time, with its coordinates and its provenance."""

import xarray as xr

from siamsun.io import cf
from siamsun.period import Period
from siamsun.products import lazy, setup
from siamsun.products.engine import Recipe
from siamsun.products.options import Area, Options

_TITLES = {
    "expected": "Expected solar radiation",
    "ensemble": "Simulated solar radiation",
    "estimate": "Solar radiation estimated from records",
}


def cube(product: str, options: Options, area: Area, recipe: Recipe, period: Period) -> xr.Dataset:
    members = None if recipe.seed is None else options.member_count()
    variables = lazy.cube_variables(recipe, area, period, options.cube_variables(product), members)
    coords = cf.time_coords(period)
    if members and any("realization" in variable.dims for variable in variables.values()):
        coords |= cf.member_coords(members)
    attrs = setup.provenance(product, options, area, [recipe.climate], recipe.climate.table, _TITLES[product])
    return lazy.finished(variables, coords, attrs | setup.weather_attributes(recipe), area, options)
