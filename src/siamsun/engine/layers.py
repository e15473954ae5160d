"""The long-term layers at a set of cells: what the atlas maps, a site reports and zones average."""

from collections.abc import Callable
from functools import partial

import numpy as np

from siamsun.climate.annual import Annual, over_year
from siamsun.climate.model import MapError
from siamsun.core.cells import Cells, rounded
from siamsun.core.period import default_year
from siamsun.core.variables import EXCEEDANCE, LAYERS, MONTHLY_LAYERS, scale_of
from siamsun.engine.simulation import Simulation
from siamsun.engine.tile import Tile
from siamsun.interpolation.distance import nearest


def _station_distance(tile: Tile, annual: Annual) -> np.ndarray:
    table = tile.simulation.climate.table
    return nearest(table.lat, table.lon, tile.cells.lat, tile.cells.lon)[1]


SINGLE_FORMULAS: dict[str, Callable[[Tile, Annual], np.ndarray]] = {
    "optimal_tilt": lambda tile, annual: tile.optimal_tilt,
    **{name: partial(lambda share, tile, annual: annual.exceeded(share), share) for name, share in EXCEEDANCE.items()},
    "ghi_se": lambda tile, annual: annual.map_se,
    "ghi_year_sd": lambda tile, annual: annual.year_sd,
    "station_distance": _station_distance,
}


def long_term(simulation: Simulation, error: MapError, cells: Cells) -> dict[str, np.ndarray]:
    """Every layer, rounded and in the simulation's units: (month, cell) for the monthly ones, (cell,) for the rest."""
    if not cells.size:
        return {name: np.zeros((12, 0) if name in MONTHLY_LAYERS else 0, np.float32) for name in LAYERS}
    tile = Tile(simulation, MONTHLY_LAYERS, False, cells)
    monthly = {name: values for name, _, _, values in tile.pieces(MONTHLY_LAYERS, default_year("month"), [0])}
    annual = Annual(tile.local, error, simulation.weather, simulation.distribution, monthly)
    layers = monthly | {f"{name}_annual": over_year(values) for name, values in monthly.items()}
    layers |= {name: function(tile, annual) for name, function in SINGLE_FORMULAS.items()}
    return {name: rounded(layers[name] * scale_of(name, simulation.unit)) for name in LAYERS}
