"""What a report says besides its months: of one site, its losses and its mean days; of many, how they compare."""

from dataclasses import replace
from typing import Any

import numpy as np

from siamsun.climate.annual import over_year
from siamsun.climate.model import MapError
from siamsun.core.cells import Cells
from siamsun.core.period import default_year, months_of
from siamsun.core.variables import UNITS
from siamsun.engine.blocks import block
from siamsun.engine.layers import monthly_values, pvout_se
from siamsun.engine.simulation import Simulation
from siamsun.engine.tile import Tile
from siamsun.pv.system import STAGES

SEASONS = {"November to February": (11, 12, 1, 2), "March to May": (3, 4, 5), "June to October": (6, 7, 8, 9, 10)}


def details(simulation: Simulation, cell: Cells) -> dict[str, Any]:
    """`stage_losses` has the percent that each stage takes of what reaches it, and `mean_days` the kW for each kWp in
    each clock hour."""
    stages = (replace(simulation, system=replace(simulation.system, last_stage=stage)) for stage in STAGES)
    left = [over_year(monthly_values(simulation, ["gti"], cell)[1]["gti"]) / 3.6]
    left += [over_year(monthly_values(stage, ["pvout"], cell)[1]["pvout"]) for stage in stages]
    lost = 100 * (1 - np.ravel(left[1:]) / np.ravel(left[:-1]))
    hourly, year = replace(simulation, unit=replace(UNITS["W"], hourly=True)), default_year("hour")
    hours = block(Tile(hourly, cell), ["pvout"], year, [0])["pvout"].reshape(-1, 24).astype(float)
    month = months_of(year.days) % 12 + 1
    found = {
        "elevation": round(float(simulation.air.heights(cell.lat, cell.lon)[0])),
        "stage_losses": dict(zip(STAGES, (lost.round(2) + 0).tolist(), strict=True)),
        "mean_days": {name: hours[np.isin(month, own)].mean(axis=0).round(4).tolist() for name, own in SEASONS.items()},
    }
    if simulation.skylines:
        found["skyline"] = simulation.skylines.degrees[0].astype(float).round(2).tolist()
    return found


def behind_the_best(
    layers: dict[str, np.ndarray], error: MapError, lat: np.ndarray, lon: np.ndarray
) -> dict[str, np.ndarray]:
    """How far each site's pvout is below the best one's, and the map's standard error in that difference, both in
    percent of the best. Sites near each other share most of their error."""
    pvout = layers["pvout_annual"].astype(float)
    se, best = pvout_se(layers), [int(pvout.argmax())]
    shared = error.correlation(lat, lon, lat[best], lon[best])[:, 0]
    apart = np.sqrt(np.maximum(se**2 + se[best] ** 2 - 2 * shared * se * se[best], 0))
    found = {"behind_best_pct": pvout[best] - pvout, "behind_best_se_pct": apart}
    return {name: (100 * values / pvout[best]).round(2).astype(np.float32) for name, values in found.items()}
