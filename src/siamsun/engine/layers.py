"""The long-term layers at a set of cells: monthly and annual means, exceedance values and errors."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from siamsun.climate.annual import Annual, over_year
from siamsun.climate.map_error import MapError
from siamsun.core.cells import Cells, rounded
from siamsun.core.period import default_year
from siamsun.core.units import Unit
from siamsun.core.variables import BY_MONTH, LAYERS, LEVELS, MONTH_ERROR, MONTHLY_LAYERS, scale_of
from siamsun.engine.blocks import step_means
from siamsun.engine.days import FORMULAS, Batch, Days
from siamsun.engine.simulation import Simulation
from siamsun.engine.tile import Tile
from siamsun.interpolation.distance import nearest
from siamsun.relief.slopes import normal_of, slope_and_aspect

# The yield's sensitivity to light is found by dimming six days of the year by this share.
_DIMMED = 0.05
_SENSITIVITY_DAYS = default_year().days[30::61]
_LEAST_SENSITIVITY = 0.5


def long_term(simulation: Simulation, error: MapError, cells: Cells) -> dict[str, np.ndarray]:
    """Return every layer, rounded and in the simulation's units: (month, cell) if it is monthly, and else (cell,)."""
    if not cells.size:
        return {name: np.zeros((12, 0) if name in BY_MONTH else 0, np.float32) for name in LAYERS}
    tile = Tile(simulation, cells)
    monthly = months_of_tile(tile, MONTHLY_LAYERS)
    layers = monthly | {f"{name}_annual": over_year(values) for name, values in monthly.items()}
    annual = Annual(tile.local, error, simulation.weather, simulation.distribution, monthly)
    if simulation.skylines:
        in_the_open = months_of_tile(_without_skylines(tile), ("ghi", "gti"))
        # The spread between years is a share of the light, whatever shades it.
        annual.year_sd *= annual.ghi / over_year(in_the_open["ghi"])
        layers |= _of_the_ground(tile)
        layers["shading_loss"] = 100 * (1 - layers["gti_annual"] / over_year(in_the_open["gti"]))
    layers |= _single_layers(tile, annual)
    layers[MONTH_ERROR] = monthly["ghi"] * error.month_errors(cells, monthly["clearness"])
    return {name: rounded(values * layer_scale(name, simulation.unit, 1)) for name, values in layers.items()}


def months_of_tile(tile: Tile, names: Sequence[str]) -> dict[str, np.ndarray]:
    """Return each variable's (month, cell) means over the usual year, unrounded and in the kernels' units."""
    return step_means(tile, names, default_year("month"))


def layer_scale(name: str, unit: Unit, dims: int) -> np.ndarray:
    """Return the factor from the kernels' unit to the stored one, for a layer with `dims` axes besides any months."""
    if name not in BY_MONTH:
        return np.asarray(scale_of(name, unit, 365))
    month_lengths = default_year("month").lengths.reshape(-1, *[1] * dims)
    return np.asarray(scale_of(name, unit, month_lengths))


def _without_skylines(tile: Tile) -> Tile:
    """Return the same cells and planes under a level skyline."""
    skylines = tile.simulation.skylines
    assert skylines is not None
    level = replace(skylines, tangents=np.zeros_like(skylines.tangents[:1]))
    return Tile(replace(tile.simulation, skylines=level), tile.cells)


def _of_the_ground(tile: Tile) -> dict[str, np.ndarray]:
    """Return the hours of sun, the sky view and any slope of places under skylines. Without a DEM they are level."""
    skylines = tile.simulation.skylines
    assert skylines is not None
    layers = months_of_tile(tile, ("sun_hours",))
    layers["sun_hours_annual"] = over_year(layers["sun_hours"])
    if skylines.ground is None:
        layers["sky_view"] = skylines.view(normal_of(np.zeros(tile.cells.size), 0))
    else:
        layers["slope"], layers["aspect"] = slope_and_aspect(skylines.ground)
        layers["sky_view"] = skylines.view(skylines.ground)
    return layers


def _single_layers(tile: Tile, annual: Annual) -> dict[str, np.ndarray]:
    """Return the (cell,) layers that core/variables.py lists as single maps, in the kernels' units."""
    table = tile.simulation.climate.all_stations
    _, station_km = nearest(table.lat, table.lon, tile.cells.lat, tile.cells.lon)
    layers = {
        "optimal_tilt": tile.optimal_tilt,
        "ghi_se": annual.map_se,
        "ghi_year_sd": annual.year_sd,
        "station_distance": station_km,
    }
    pvout = over_year(annual.monthly["pvout"])
    sensitivity = _sensitivity(tile)
    for level, share_of_years in LEVELS.items():
        ghi = annual.exceeded(share_of_years)
        shortfall = 1 - ghi / annual.ghi
        layers[f"ghi_{level}"] = ghi
        layers[f"pvout_{level}"] = pvout * np.maximum(1 - sensitivity * shortfall, 0)
    return layers


def _sensitivity(tile: Tile) -> np.ndarray:
    """Return by how many percent the expected pvout falls at each cell, for each percent less ghi.

    Heat and clipping make it less than one, and a tracker's need for the beam makes it more. A plane that lives on
    diffuse light hardly follows ghi, but varies all the same, so the result is a half at least.
    """
    batch = Batch(tile, _SENSITIVITY_DAYS, False, tile.simulation.sources(["pvout"]))

    def output(share_of_light: float) -> np.ndarray:
        days = Days(batch, 0)
        days.clearness = batch.mean_clearness * np.float32(share_of_light)
        # The days are added one by one, so that the sum does not depend on the number of cells.
        return reduce(np.add, FORMULAS["pvout"](days).daily)

    lost = 1 - output(1 - _DIMMED) / np.maximum(output(1), 1e-9)
    return np.maximum(lost / _DIMMED, _LEAST_SENSITIVITY)
