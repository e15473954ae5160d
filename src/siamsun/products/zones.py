"""Statistics for provinces or other polygons."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from siamsun.errors import InputError
from siamsun.grid import Grid
from siamsun.io.paths import PathLike
from siamsun.io.vectors import find_zones
from siamsun.products import setup
from siamsun.products.atlas import layer_variables
from siamsun.products.options import Options, Stations
from siamsun.region import areas_km2
from siamsun.variables import MONTHLY_LAYERS, SINGLE_LAYERS, pick

_MAX_CELLS = 50_000_000


def zones(
    region: PathLike | None = None,
    *,
    name_field: str | None = None,
    res: float = 0.05,
    stations: Stations = None,
    method: str = "kriging",
    model: str | None = None,
    dem: PathLike | None = None,
    drift: bool = True,
    units: str | None = None,
    vars: str | Sequence[str] | None = None,
    weather: Mapping[str, Any] | None = None,
    tilt: float | str = "optimal",
    azimuth: float = 180.0,
    albedo: float = 0.2,
    skip_invalid: bool = False,
) -> pd.DataFrame:
    """Annual means over each of the 77 provinces, or over each polygon of the file `region`, best first.

    Cells count by the area that they share with the polygon, so one smaller than a cell gets that cell's value.
    There is a `NAME_mean`, `NAME_min` and `NAME_max` for each of `vars`; `rank` goes by the mean of the first, and
    `geometry` holds shapely polygons in degrees. docs/reference.md describes the other arguments.
    """
    options = Options.among(locals())
    names = pick(vars, (*MONTHLY_LAYERS, *SINGLE_LAYERS), ("ghi", "dni", "dhi", "gti", "ghi_p90"))
    found = find_zones(region, name_field)
    area, climate = setup.mapped_climate(options)
    grid = area.grid
    if (cells := grid.shape[0] * grid.shape[1]) > _MAX_CELLS:
        raise InputError(f"The zones span {cells:,} cells, past the limit of {_MAX_CELLS:,}: use a coarser --res.")
    recipe = setup.recipe_of(options, climate)
    layers = layer_variables(area, recipe)
    maps = xr.Dataset({name: layers[f"{name}_annual" if name in MONTHLY_LAYERS else name] for name in names}).compute()
    table = pd.DataFrame(found.columns).join(pd.DataFrame([_statistics(shape, grid, maps) for shape in found.shapes]))
    table.insert(0, "rank", table[f"{names[0]}_mean"].rank(ascending=False, method="min").astype(int))
    table = table.assign(units=recipe.unit.cf, geometry=found.shapes).sort_values(
        "rank", kind="stable", ignore_index=True
    )
    table.attrs["siamsun_inputs"] = options.inputs
    return table


def _statistics(shape: Any, grid: Grid, maps: xr.Dataset) -> dict[str, float]:
    own = Grid.covering(shape.bounds, grid.res)
    window = np.s_[grid.north - own.north : grid.north - own.south, own.west - grid.west : own.east - grid.west]
    weights = areas_km2(shape, own.lat, own.lon, grid.res)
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
