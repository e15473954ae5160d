"""The gridded products, as lazy Datasets with their coordinates and provenance."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import xarray as xr

from siamsun.climate.drivers import Driver
from siamsun.climate.model import Climate, MapError
from siamsun.climate.tables import model_for
from siamsun.core import cf
from siamsun.core.period import default_year
from siamsun.core.records import Records
from siamsun.core.station_table import MODEL_COLUMNS
from siamsun.core.variables import COEFFICIENT_LAYERS, LAYERS, TERRAIN_LAYERS, UNITS, attributes, pick
from siamsun.engine.climates import climate_of, climates_of
from siamsun.engine.graph import cube_variables, map_variables, tiled_maps
from siamsun.engine.layers import long_term
from siamsun.engine.measured import station_steps
from siamsun.engine.provenance import provenance, weather_attributes
from siamsun.engine.request import Request
from siamsun.engine.simulation import Simulation
from siamsun.errors import InputError

_MAPPABLE_MODELS = ("exell", "angstrom")


def dataset(request: Request) -> xr.Dataset:
    """Any gridded product that needs no records."""
    return {"atlas": _atlas, "coefficients": _coefficients, "terrain": _terrain}.get(request.product, cube)(request)


def cube(request: Request, records: Driver | Records | None = None) -> xr.Dataset:
    """`records` drive the model or, if they are measured radiation, say how the weather departed from it."""
    coords = cf.time_coords(request.period)
    driver = None if isinstance(records, Records) else records
    simulation = Simulation.of(request.options, climate_of(request), request.product == "ensemble", driver)
    if isinstance(records, Records):
        simulation = replace(simulation, measured=station_steps(request, simulation, records))
    variables = cube_variables(request, simulation)
    if any("realization" in variable.dims for variable in variables.values()):
        coords |= cf.member_coords(request.members)
    attrs = provenance(request, [simulation.climate]) | weather_attributes(simulation)
    return _finished(request, variables, coords, attrs)


def layer_variables(request: Request, simulation: Simulation) -> dict[str, xr.Variable]:
    attrs = {name: simulation.layer_attributes(name) for name in LAYERS}
    attrs["optimal_tilt"]["azimuth"] = simulation.plane.azimuth
    return map_variables(request.area, partial(long_term, simulation, MapError.of(simulation.climate)), attrs)


def _atlas(request: Request) -> xr.Dataset:
    models = dict.fromkeys([model_for(request.table, request.options["model"]), *_mappable(request)])
    climates = climates_of(request, list(models))
    simulation = Simulation.of(request.options, climates[0])
    variables = layer_variables(request, simulation) | _coefficient_variables(request, climates)
    attrs = provenance(request, climates) | weather_attributes(simulation)
    return _finished(request, variables, cf.time_coords(default_year("month"), climatology=True), attrs)


def _terrain(request: Request) -> xr.Dataset:
    from siamsun.engine.terrain import TILE_SIDE, TerrainMaps, announce_reach

    options, ground = request.options, request.ground
    simulation = Simulation.of(options, climate_of(request))
    maps = TerrainMaps.of(ground, simulation, options["reach"], request.background not in ("thailand", "none"))
    announce_reach(ground, request.area, options["reach"])
    variables = tiled_maps(
        request.area, maps, {name: simulation.layer_attributes(name) for name in TERRAIN_LAYERS}, TILE_SIDE
    )
    attrs = provenance(request, [simulation.climate]) | weather_attributes(simulation)
    attrs["shadow_reach_km"] = options["reach"]
    return _finished(request, variables, cf.time_coords(default_year("month"), climatology=True), attrs)


def _coefficients(request: Request) -> xr.Dataset:
    if not (models := _mappable(request)):
        raise InputError(
            f"{request.table.source} has only the temperature model, whose parameters cannot be mapped, since they "
            "trade off against each other. Map its radiation with siamsun expected --model temperature."
        )
    climates = climates_of(request, models)
    variables, attrs = _coefficient_variables(request, climates), provenance(request, climates)
    del attrs["model"]
    names = pick(request.options["vars"], list(variables), list(variables))
    return _finished(request, {name: variables[name] for name in names}, {}, attrs)


def _mappable(request: Request) -> list[str]:
    return [model for model in _MAPPABLE_MODELS if request.table.serves(model).any()]


def _coefficient_variables(request: Request, climates: Sequence[Climate]) -> dict[str, xr.Variable]:
    variables: dict[str, xr.Variable] = {}
    for climate in (climate for climate in climates if climate.model in _MAPPABLE_MODELS):
        names = [name + suffix for name in MODEL_COLUMNS[climate.model][0] for suffix in ("", "_se")]
        attrs = {name: attributes(name, UNITS["MJ"]) for name in names}
        variables |= map_variables(request.area, climate.coefficients, attrs)
    return {name: variables[name] for name in COEFFICIENT_LAYERS if name in variables}


def _finished(request: Request, variables: dict[str, Any], coords: dict[str, Any], attrs: dict[str, Any]) -> xr.Dataset:
    data = cf.dataset(variables, coords | cf.grid_coords(request.area.grid), attrs)
    data.encoding = {"siamsun_inputs": request.inputs, "siamsun_kept": request.area.kept}
    return data
