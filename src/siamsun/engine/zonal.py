"""Averaging the long-term layers over polygons."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from siamsun.core.grid import Grid
from siamsun.core.region import areas_km2
from siamsun.core.variables import MONTHLY_LAYERS, SINGLE_LAYERS, pick
from siamsun.engine.climates import climate_of
from siamsun.engine.datasets import layer_variables
from siamsun.engine.request import Request
from siamsun.engine.simulation import Simulation
from siamsun.errors import InputError

_MAX_CELLS = 50_000_000


def zonal_table(request: Request) -> pd.DataFrame:
    names = pick(
        request.options["vars"], (*MONTHLY_LAYERS, *SINGLE_LAYERS), ("ghi", "dni", "dhi", "gti", "ghi_p90", "pvout")
    )
    zones, grid = request.zones, request.area.grid
    if (cells := grid.shape[0] * grid.shape[1]) > _MAX_CELLS:
        raise InputError(f"The zones span {cells:,} cells, past the limit of {_MAX_CELLS:,}: use a coarser --res.")
    simulation = Simulation.of(request.options, climate_of(request))
    layers = layer_variables(request, simulation)
    maps = xr.Dataset({name: layers[f"{name}_annual" if name in MONTHLY_LAYERS else name] for name in names}).compute()
    statistics = pd.DataFrame([_statistics(shape, grid, maps) for shape in zones.shapes])
    ours = {*statistics, "rank", "units", "geometry"}
    table = (
        pd.DataFrame(zones.columns).rename(columns=lambda key: f"source_{key}" if key in ours else key).join(statistics)
    )
    table.insert(0, "rank", table[f"{names[0]}_mean"].rank(ascending=False, method="min").astype(int))
    table = table.assign(units=simulation.unit.cf, geometry=zones.shapes)
    table.attrs["siamsun_inputs"] = request.inputs
    return table.sort_values("rank", kind="stable", ignore_index=True)


def _statistics(shape: Any, grid: Grid, maps: xr.Dataset) -> dict[str, float]:
    own = grid.around(shape.bounds)
    window, weights = own.window_in(grid), areas_km2(shape, own.y, own.x, grid.width)
    row = {"area_km2": float(f"{weights.sum():.7g}")}
    for name, layer in maps.items():
        values = layer.to_numpy()[window]
        inside = (weights > 0) & np.isfinite(values)
        summary = {
            "mean": np.average(values[inside], weights=weights[inside]),
            "min": values[inside].min(),
            "max": values[inside].max(),
        }
        row |= {f"{name}_{key}": float(f"{value:.6g}") for key, value in summary.items()}
    return row
