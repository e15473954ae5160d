"""The long-term layers at a set of cells: what the atlas maps, a site reports and zones average."""

import numpy as np

from siamsun.cells import Cells, rounded
from siamsun.climate.annual import over_year, risk_layers
from siamsun.climate.model import MapError
from siamsun.period import default_year
from siamsun.products.engine import Recipe
from siamsun.variables import MONTHLY_LAYERS, SINGLE_LAYERS, scale_of

ANNUAL_LAYERS = tuple(f"{name}_annual" for name in MONTHLY_LAYERS)
LAYERS = (*MONTHLY_LAYERS, *ANNUAL_LAYERS, *SINGLE_LAYERS)


def long_term(recipe: Recipe, error: MapError, cells: Cells) -> dict[str, np.ndarray]:
    """Every layer, rounded and in the recipe's units: (month, cell) for the monthly ones, (cell,) for the rest."""
    if not cells.size:
        return {name: np.zeros((12, 0) if name in MONTHLY_LAYERS else 0, np.float32) for name in LAYERS}
    tile = recipe.tile(cells, MONTHLY_LAYERS)
    monthly = {name: values for name, _, _, values in tile.steps(MONTHLY_LAYERS, default_year("month"), [0])}
    layers = {
        **monthly,
        **{f"{name}_annual": over_year(values) for name, values in monthly.items()},
        "optimal_tilt": tile.tilt if recipe.plane.tilt is None else recipe.optimal_tilt(cells),
        **risk_layers(tile.local, error, recipe.weather, monthly),
    }
    return {name: rounded(layers[name] * scale_of(name, recipe.unit)) for name in LAYERS}
