"""The plants that a request names, set up for the engine."""

from dataclasses import replace

import numpy as np

from siamsun.core.cells import Cells
from siamsun.core.units import UNITS
from siamsun.engine.fleet import Fleet, Group
from siamsun.engine.simulation import Plane
from siamsun.engine.tile import Tile
from siamsun.options.products import FleetOptions
from siamsun.readers.tables.plants import Plants, read_plants
from siamsun.request.places import climate_at
from siamsun.request.request import Request
from siamsun.request.run import once
from siamsun.request.simulation import simulation_of


def fleet_of(request: Request) -> Fleet:
    """Read the request's plants, and return them with their planes, their systems and their random weather."""
    return once(lambda: _fleet(request), "plants", request.options["plants"], request.values_of(FleetOptions))


def _fleet(request: Request) -> Fleet:
    plants = _filled_in(request, read_plants(request.options["plants"], request.options["skip_invalid"]))
    sites = plants.sites
    simulation = simulation_of(request, climate_at(request, sites), random=True)
    simulation = replace(simulation, unit=UNITS["kWh"])
    # The table marks the optimal tilt as infinite, and a plane marks it as NaN.
    tilt = np.where(np.isinf(plants.tilt), np.nan, plants.tilt)
    groups = []
    for mount in np.unique(plants.mount):
        rows = np.flatnonzero(plants.mount == mount)
        plane = Plane(tilt[rows], plants.azimuth[rows], simulation.plane.albedo)
        system = replace(simulation.system, mount=str(mount))
        cells = Cells.at(sites.lat[rows], sites.lon[rows])
        tile = Tile.prepared(replace(simulation, plane=plane, system=system), ["pvout"], False, cells)
        groups.append(Group(rows, tile))
    return Fleet(plants, simulation, groups)


def _filled_in(request: Request, plants: Plants) -> Plants:
    """Return the plants with the request's tilt, azimuth and mount wherever they have none of their own."""
    options = request.options
    # A word other than "optimal" is refused when the simulation is made.
    usual_tilt = np.inf if isinstance(options["tilt"], str) else options["tilt"]
    return replace(
        plants,
        tilt=np.where(np.isnan(plants.tilt), usual_tilt, plants.tilt),
        azimuth=np.nan_to_num(plants.azimuth, nan=options["azimuth"]),
        mount=np.where(plants.mount == "", options["mount"], plants.mount),
    )
