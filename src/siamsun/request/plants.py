"""The plants that a request names, set up for the engine."""

from dataclasses import replace

from siamsun.core.cells import Cells
from siamsun.core.units import UNITS
from siamsun.engine.fleet import Fleet, Group
from siamsun.engine.tile import Tile
from siamsun.options.products import FleetOptions
from siamsun.readers.tables.sites.reading import read_site_table
from siamsun.request.places import climate_at
from siamsun.request.request import Request
from siamsun.request.run import once
from siamsun.request.setups import setups_of, with_options_filled_in
from siamsun.request.simulation import simulation_of


def fleet_of(request: Request) -> Fleet:
    """Read the request's plants, and return them with their planes, their systems and their random weather."""
    return once(lambda: _fleet(request), "plants", request.options["plants"], request.values_of(FleetOptions))


def _fleet(request: Request) -> Fleet:
    options = request.options
    table = read_site_table(options["plants"], options["skip_invalid"], options["crs"], plants=True)
    sites = table.sites
    settings = with_options_filled_in(request, table)
    simulation = simulation_of(request, climate_at(request, sites), random=True)
    simulation = replace(simulation, unit=UNITS["kWh"])
    groups = []
    for rows, own_simulation in setups_of(simulation, settings, size=sites.lat.size):
        cells = Cells.at(sites.lat[rows], sites.lon[rows])
        groups.append(Group(rows, Tile.prepared(own_simulation, ["pvout"], False, cells)))
    return Fleet(table, simulation, groups)
