"""The places that a request names, with their climate and their skylines."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from siamsun.climate.fitted import Climate
from siamsun.engine.simulation import Simulation
from siamsun.errors import InputError, notify, some
from siamsun.interpolation.distance import nearest
from siamsun.options.products import SurroundingOptions
from siamsun.readers.tables.numbers import coordinate
from siamsun.readers.tables.places import Sites, position_fault
from siamsun.readers.tables.sites.pasted import split_position
from siamsun.readers.tables.sites.reading import SiteTable, read_site_table
from siamsun.relief.skyline import Skylines
from siamsun.request.background import Points
from siamsun.request.climate import climate_of
from siamsun.request.request import Request
from siamsun.request.run import once
from siamsun.request.setups import with_options_filled_in
from siamsun.request.simulation import simulation_of
from siamsun.request.skylines import skylines_of
from siamsun.request.stations import station_table

_FAR_KM = 150


class PlacedSimulation(NamedTuple):
    """Sites, with the simulation of the options and what each site has in place of those."""

    table: SiteTable
    settings: dict[str, np.ndarray]
    """The (site,) values of every setting that a row may have."""
    simulation: Simulation


class _Surroundings(NamedTuple):
    table: SiteTable
    climate: Climate
    skylines: Skylines | None


def simulation_at_sites(request: Request, lat: Any, lon: Any, random: bool = False) -> PlacedSimulation:
    """Return the one place at `lat` and `lon` or else those of --sites, and their simulation under any skylines."""
    identity = ("sites", lat, lon, request.values_of(SurroundingOptions))
    table, climate, skylines = once(lambda: _surroundings(request, lat, lon), *identity)
    simulation = replace(simulation_of(request, climate, random), skylines=skylines)
    return PlacedSimulation(table, with_options_filled_in(request, table), simulation)


def climate_at(request: Request, places: Sites) -> Climate:
    """Return the request's climate for these places, with a notice that names those far from every station."""
    climate = climate_of(request, station_table(request), Points(places.lat, places.lon))
    stations = climate.all_stations
    _, km = nearest(stations.lat, stations.lon, places.lat, places.lon)
    far = [f"{places.names[place]} ({km[place]:,.0f} km)" for place in np.flatnonzero(km > _FAR_KM)]
    if far:
        notify(f"Far from any station, so the figures are a guess: {some(far)}.")
    return climate


def _surroundings(request: Request, lat: Any, lon: Any) -> _Surroundings:
    options = request.options
    if isinstance(lat, str) and lon is None:
        lat, lon = split_position(lat) or (lat, lon)
    has_position = lat is not None and lon is not None
    has_table = request.was_given("sites")
    if has_position and not has_table:
        if request.was_given("crs"):
            raise InputError("--crs is for a table of eastings and northings: give one with --sites, or leave it out.")
        table = SiteTable(_one_place(lat, lon))
    elif has_table and lat is None and lon is None:
        table = read_site_table(options["sites"], options["skip_invalid"], options["crs"])
    else:
        raise InputError(
            "Give a latitude and a longitude, as in 13.73 100.56, or else a table of places with --sites FILE."
        )
    if request.was_given("elevation") and table.sites.lat.size > 1 and "elevation" not in table.settings:
        raise InputError(
            "--elevation is the height of one site. For several, give their table a column elevation, or give --dem."
        )
    climate = climate_at(request, table.sites)
    if "elevation" in table.settings:
        # Sites that have their own heights need no notice that their air is that of another height.
        request = request.with_options(elevation=table.settings["elevation"])
    return _Surroundings(table, climate, skylines_of(request, table.sites))


def _one_place(given_lat: Any, given_lon: Any) -> Sites:
    """Return the place at two numbers, or at two texts such as 13°44′N, named after its position."""
    lat = coordinate(str(given_lat).rstrip(", "), "lat")
    lon = coordinate(str(given_lon).rstrip(", "), "lon")
    if not np.isfinite([lat, lon]).all():
        raise InputError(
            f"{given_lat} {given_lon} is not a latitude and a longitude. "
            "Give degrees, latitude first, as in 13.73 100.56."
        )
    if fault := position_fault(lat, lon):
        raise InputError(f"The site's {fault}")
    names = np.array([f"{lat:.10g} {lon:.10g}"], object)
    return Sites("the site", names=names, ids=names, lat=np.array([lat]), lon=np.array([lon]), rows=np.zeros(1, int))
