"""Statistics of the long-term layers for provinces or other polygons."""

from typing import Any, Unpack

import numpy as np
import pandas as pd
import xarray as xr

from siamsun.core.grid import Grid
from siamsun.core.region import areas_km2
from siamsun.core.variables import MONTHLY_LAYERS, SINGLE_LAYERS, pick
from siamsun.errors import InputError
from siamsun.options.products import ZoneOptions
from siamsun.options.signature import public
from siamsun.options.where import RegionArgument
from siamsun.products.parts.datasets import long_term_maps
from siamsun.products.parts.tables import with_facts
from siamsun.request.area import area_of, zones_of
from siamsun.request.climate import climate_of
from siamsun.request.idle import notify_of_idle_options
from siamsun.request.request import Request
from siamsun.request.simulation import simulation_of
from siamsun.request.stations import station_table

_USUAL_VARIABLES = ("ghi", "dni", "dhi", "gti", "ghi_p90", "pvout")
_MAX_CELLS = 50_000_000


@public
def zones(region: RegionArgument = None, **options: Unpack[ZoneOptions]) -> pd.DataFrame:
    """Average the annual maps over each of the 77 provinces, or over each polygon of the file `region`.

    Cells count by the area that they share with the polygon, so one smaller than a cell gets that cell's value.

    Returns
    -------
    pandas.DataFrame
        A row for each polygon, best first, with its own fields, its `area_km2`, and a `NAME_mean`, `NAME_min` and
        `NAME_max` for each of `vars`. `rank` goes by the mean of the first, `units` names the unit of radiation, and
        `geometry` holds shapely polygons in degrees.

    Examples
    --------
    >>> provinces = siamsun.zones(res=0.25, units="kWh")
    """
    request = Request.of(ZoneOptions, options, region=region)
    names = pick(request.options["vars"], (*MONTHLY_LAYERS, *SINGLE_LAYERS), _USUAL_VARIABLES)
    polygons = zones_of(request, each_apart=True)
    stations = station_table(request)
    area = area_of(request, stations, polygons)
    cells = area.size(1).values
    if cells > _MAX_CELLS:
        raise InputError(f"The zones span {cells:,} cells, past the limit of {_MAX_CELLS:,}: use a coarser --res.")

    simulation = simulation_of(request, climate_of(request, stations, area))
    notify_of_idle_options(request, simulation, names)
    layers = long_term_maps(simulation, area)
    annual = {name: layers[f"{name}_annual" if name in MONTHLY_LAYERS else name] for name in names}
    maps = xr.Dataset(annual).compute()
    statistics = pd.DataFrame([_statistics(shape, area.grid, maps) for shape in polygons.shapes])

    taken_names = {*statistics, "rank", "units", "geometry"}
    fields = pd.DataFrame(polygons.columns).rename(columns={name: f"source_{name}" for name in taken_names})
    table = fields.join(statistics).assign(units=simulation.unit.cf, geometry=polygons.shapes)
    table.insert(0, "rank", table[f"{names[0]}_mean"].rank(ascending=False, method="min").astype(int))
    return with_facts(table.sort_values("rank", kind="stable", ignore_index=True), request.inputs, {})


def _statistics(shape: Any, grid: Grid, maps: xr.Dataset) -> dict[str, float]:
    """Return a polygon's area in km², and the mean, the least and the greatest value of each map within it."""
    covering = grid.around(shape.bounds)
    window = covering.window_in(grid)
    overlaps_km2 = areas_km2(shape, covering.y, covering.x, grid.width)
    row = {"area_km2": float(f"{overlaps_km2.sum():.7g}")}
    for name, layer in maps.items():
        values = layer.to_numpy()[window]
        inside = (overlaps_km2 > 0) & np.isfinite(values)
        summary = {
            "mean": np.average(values[inside], weights=overlaps_km2[inside]),
            "min": values[inside].min(),
            "max": values[inside].max(),
        }
        row |= {f"{name}_{statistic}": float(f"{value:.6g}") for statistic, value in summary.items()}
    return row
