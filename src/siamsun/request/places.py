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
from siamsun.readers.tables.places import Sites, position_fault, read_sites
from siamsun.relief.skyline import Skylines
from siamsun.request.background import Points
from siamsun.request.climate import climate_of
from siamsun.request.request import Request
from siamsun.request.run import once
from siamsun.request.simulation import simulation_of
from siamsun.request.skylines import skylines_of
from siamsun.request.stations import station_table

_FAR_KM = 150


class _Surroundings(NamedTuple):
    places: Sites
    climate: Climate
    skylines: Skylines | None


def simulation_at_sites(request: Request, lat: Any, lon: Any, random: bool = False) -> tuple[Sites, Simulation]:
    """Return the one place at `lat` and `lon` or else those of --sites, and their simulation under any skylines."""
    identity = ("sites", lat, lon, request.values_of(SurroundingOptions))
    places, climate, skylines = once(lambda: _surroundings(request, lat, lon), *identity)
    return places, replace(simulation_of(request, climate, random), skylines=skylines)


def climate_at(request: Request, places: Sites) -> Climate:
    """Return the request's climate for these places, with a notice that names those far from every station."""
    climate = climate_of(request, station_table(request), Points(places.lat, places.lon))
    _, km = nearest(climate.table.lat, climate.table.lon, places.lat, places.lon)
    far = [f"{places.names[place]} ({km[place]:,.0f} km)" for place in np.flatnonzero(km > _FAR_KM)]
    if far:
        notify(f"Far from any station, so the figures are a guess: {some(far)}.")
    return climate


def _surroundings(request: Request, lat: Any, lon: Any) -> _Surroundings:
    has_position = lat is not None and lon is not None
    has_table = request.was_given("sites")
    if has_position and not has_table:
        places = _one_place(lat, lon)
    elif has_table and lat is None and lon is None:
        places = read_sites(request.options["sites"], request.options["skip_invalid"])
    else:
        raise InputError(
            "Give a latitude and a longitude, as in 13.73 100.56, or else a table of places with --sites FILE."
        )
    if request.was_given("elevation") and places.lat.size > 1:
        raise InputError("--elevation is the height of one site. For several, leave it out, or give --dem FILE.")
    return _Surroundings(places, climate_at(request, places), skylines_of(request, places))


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
