"""The long-term layers at a set of cells: what the atlas maps, a site reports and zones average."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial, reduce

import numpy as np
from scipy.special import ndtri

from siamsun.climate.annual import Annual, over_year
from siamsun.climate.model import MapError
from siamsun.core.cells import Cells, rounded
from siamsun.core.period import default_year
from siamsun.core.variables import BY_MONTH, EXCEEDANCE, LAYERS, MONTHLY_LAYERS, Unit, scale_of
from siamsun.engine.blocks import step_means
from siamsun.engine.days import FORMULAS, Batch, Days
from siamsun.engine.simulation import Simulation
from siamsun.engine.tile import Tile
from siamsun.interpolation.distance import nearest
from siamsun.relief.slopes import normal_of, slope_and_aspect


def _station_distance(tile: Tile, annual: Annual) -> np.ndarray:
    table = tile.simulation.climate.table
    return nearest(table.lat, table.lon, tile.cells.lat, tile.cells.lon)[1]


def _sensitivity(tile: Tile) -> np.ndarray:
    batch, outputs = Batch(tile, default_year().days[30::61], False, tile.simulation.sources(["pvout"])), []
    for share in (1, 1 - 0.05):
        days = Days(batch, 0)
        days.clearness = batch.mean_clearness * np.float32(share)
        outputs.append(reduce(np.add, FORMULAS["pvout"](days).daily))
    return np.maximum((1 - outputs[1] / np.maximum(outputs[0], 1e-9)) / 0.05, 0.5)


def _exceeded(name: str, tile: Tile, annual: Annual) -> np.ndarray:
    ghi = annual.exceeded(EXCEEDANCE[name])
    if name.startswith("ghi"):
        return ghi
    return over_year(annual.monthly["pvout"]) * np.maximum(1 - _sensitivity(tile) * (1 - ghi / annual.ghi), 0)


SINGLE_FORMULAS: dict[str, Callable[[Tile, Annual], np.ndarray]] = {
    "optimal_tilt": lambda tile, annual: tile.optimal_tilt,
    **{name: partial(_exceeded, name) for name in EXCEEDANCE},
    "ghi_se": lambda tile, annual: annual.map_se,
    "ghi_year_sd": lambda tile, annual: annual.year_sd,
    "station_distance": _station_distance,
}


def layer_scale(name: str, unit: Unit, dims: int) -> np.ndarray:
    """From the kernels' unit to the stored one, for a layer that has this many dimensions besides any months."""
    days = default_year("month").lengths.reshape(-1, *[1] * dims) if name in BY_MONTH else 365
    return np.asarray(scale_of(name, unit, days))


def long_term(simulation: Simulation, error: MapError, cells: Cells) -> dict[str, np.ndarray]:
    """Every layer, rounded and in the simulation's units: (month, cell) for the monthly ones, (cell,) for the rest."""
    if not cells.size:
        return {name: np.zeros((12, 0) if name in MONTHLY_LAYERS else 0, np.float32) for name in LAYERS}
    tile, monthly = monthly_values(simulation, MONTHLY_LAYERS, cells)
    annual = Annual(tile.local, error, simulation.weather, simulation.distribution, monthly)
    layers = monthly | {f"{name}_annual": over_year(values) for name, values in monthly.items()}
    if simulation.skylines:
        in_the_open = _open_months(simulation, cells)
        # The spread between years is a share of the light, whatever shades it.
        annual.year_sd *= annual.ghi / over_year(in_the_open["ghi"])
        layers |= _under_skylines(simulation, cells, layers["gti_annual"] / over_year(in_the_open["gti"]))
    layers |= {name: function(tile, annual) for name, function in SINGLE_FORMULAS.items()}
    return {name: rounded(values * layer_scale(name, simulation.unit, 1)) for name, values in layers.items()}


def pvout_se(layers: Mapping[str, np.ndarray]) -> np.ndarray:
    """The map's part of the spread that the exceedance values of `long_term` show."""
    spread = (layers["pvout_p50"].astype(float) - layers["pvout_p90"]) / ndtri(EXCEEDANCE["pvout_p90"])
    return spread * layers["ghi_se"] / np.hypot(layers["ghi_se"], layers["ghi_year_sd"])


def monthly_values(simulation: Simulation, names: Sequence[str], cells: Cells) -> tuple[Tile, dict[str, np.ndarray]]:
    tile = Tile(simulation, cells)
    return tile, step_means(tile, names, default_year("month"))


def _open_months(simulation: Simulation, cells: Cells) -> dict[str, np.ndarray]:
    """On the same planes, without the skylines."""
    assert simulation.skylines is not None
    level = replace(simulation.skylines, tangents=np.zeros_like(simulation.skylines.tangents[:1]))
    return monthly_values(replace(simulation, skylines=level), ("ghi", "gti"), cells)[1]


def _under_skylines(simulation: Simulation, cells: Cells, kept: np.ndarray) -> dict[str, np.ndarray]:
    """What only a shaded site has. Without a DEM, its ground counts as level."""
    skylines, hours = simulation.skylines, monthly_values(simulation, ("sun_hours",), cells)[1]["sun_hours"]
    assert skylines is not None
    ground = normal_of(np.zeros(cells.size), 0) if skylines.ground is None else skylines.ground
    layers = {"sun_hours": hours, "sun_hours_annual": over_year(hours)}
    if skylines.ground is not None:
        layers["slope"], layers["aspect"] = slope_and_aspect(ground)
    return layers | {"sky_view": skylines.view(ground), "shading_loss": 100 * (1 - kept)}
