"""The lazy variables of the gridded products, with their CF attributes, and the Datasets that hold them."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import xarray as xr

from siamsun.climate.fitted import Climate
from siamsun.climate.map_error import MapError
from siamsun.core import cf, outline
from siamsun.core.area import Area, Cube
from siamsun.core.period import default_year
from siamsun.core.station_table import MODEL_COLUMNS
from siamsun.core.units import UNITS
from siamsun.core.variables import (
    BY_MONTH,
    COEFFICIENT_LAYERS,
    LAYERS,
    STEP_ERROR,
    STEP_ERROR_ATTRIBUTES,
    Source,
    attributes,
    sources_of,
    time_method,
)
from siamsun.engine.graph import cube_variables, map_variables
from siamsun.engine.layers import long_term
from siamsun.engine.simulation import Simulation
from siamsun.products.parts import inputs
from siamsun.products.parts.provenance import weather_attributes
from siamsun.request.request import Request

Variables = dict[str, xr.Variable]


def cube_dataset(request: Request, simulation: Simulation, cube: Cube, attrs: dict[str, Any]) -> xr.Dataset:
    """Return a simulation's lazy cube, with these global attributes and those of its weather."""
    variables = cube_variables(simulation, cube)
    for name, variable in variables.items():
        variable.attrs = _attributes(simulation, name)
        variable.attrs["cell_methods"] = f"time: {time_method(name, simulation.unit)}"
    coords = cf.time_coords(cube.period)
    if any("realization" in variable.dims for variable in variables.values()):
        coords |= cf.member_coords(cube.members)
    return on_area(request, cube.area, variables, coords, attrs | weather_attributes(simulation))


def climatology_dataset(request: Request, area: Area, variables: Variables, attrs: dict[str, Any]) -> xr.Dataset:
    """Return long-term maps as a Dataset, whose time is the twelve months."""
    return on_area(request, area, variables, cf.time_coords(default_year("month"), climatology=True), attrs)


def on_area(
    request: Request, area: Area, variables: Variables, coords: dict[str, Any], attrs: dict[str, Any]
) -> xr.Dataset:
    """Return a Dataset with an area's coordinates besides the given ones."""
    data = cf.dataset(variables, coords | cf.grid_coords(area.grid), attrs)
    # xarray hands coordinates on unchanged through arithmetic, selections and reductions, with their encoding.
    data["crs"].encoding = {inputs.KEY: inputs.note_read(request.inputs), cf.UNMASKED_SHARE: area.kept}
    if area.outline:
        data["crs"].attrs |= outline.packed(area.outline, area.grid.box)
    return data


def long_term_maps(simulation: Simulation, area: Area) -> Variables:
    """Return a lazy map of every long-term layer."""
    variables = map_variables(area, partial(long_term, simulation, MapError.of(simulation.climate)), LAYERS)
    describe_layers(simulation, variables)
    variables["optimal_tilt"].attrs["azimuth"] = simulation.plane.azimuth
    return variables


def coefficient_maps(climates: Sequence[Climate], area: Area) -> Variables:
    """Return lazy maps of the coefficients and their errors, for those climates whose coefficients can be mapped."""
    variables: Variables = {}
    for climate in climates:
        coefficients = MODEL_COLUMNS[climate.model][0]
        names = [name for name in COEFFICIENT_LAYERS if name.removesuffix("_se") in coefficients]
        if names:
            variables |= map_variables(area, climate.coefficients, names)
    for name, variable in variables.items():
        variable.attrs = attributes(name, UNITS["MJ"])
    return {name: variables[name] for name in COEFFICIENT_LAYERS if name in variables}


def describe_layers(simulation: Simulation, variables: Variables) -> None:
    """Give long-term maps their attributes."""
    for name, variable in variables.items():
        variable.attrs = _attributes(simulation, name)
        method = time_method(name, simulation.unit)
        if name in BY_MONTH:
            variable.attrs["cell_methods"] = f"time: {method} within years time: mean over years"
        elif name.endswith("_annual"):
            # It has no axis of time, and the CF checker refuses a method for one that is not there.
            variable.attrs["cell_methods"] = f"area: point (time {method} over the whole year)"


def _attributes(simulation: Simulation, name: str) -> dict[str, Any]:
    """Return a variable's CF attributes, with the plane and the PV system if it depends on them."""
    attrs: dict[str, Any] = attributes(name, simulation.unit)
    if name == STEP_ERROR and (simulation.measured or simulation.driver):
        attrs |= STEP_ERROR_ATTRIBUTES
    if Source.PLANE in sources_of(name):
        plane = simulation.plane
        attrs["tilt"] = "tracker" if simulation.system.tracks else plane.tilt
        if not simulation.system.tracks and not plane.lies_on_surface:
            attrs["azimuth"] = plane.azimuth
        attrs["albedo"] = plane.albedo
    if Source.SYSTEM in sources_of(name):
        attrs |= simulation.system.described
    return attrs
