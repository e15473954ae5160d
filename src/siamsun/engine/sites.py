"""Reports and series at single places."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, cast

import numpy as np
import pandas as pd

from siamsun.climate.model import MapError
from siamsun.core.cells import Cells
from siamsun.core.period import ZONE_HOURS, Period
from siamsun.core.variables import GROUND_LAYERS, MONTHLY_LAYERS, SINGLE_LAYERS
from siamsun.engine.blocks import block
from siamsun.engine.climates import climate_of
from siamsun.engine.layers import long_term
from siamsun.engine.request import Request
from siamsun.engine.simulation import Simulation
from siamsun.engine.site_details import behind_the_best, details
from siamsun.engine.skylines import skylines_of
from siamsun.engine.tile import Tile
from siamsun.engine.typical import require_calendar_year, typical_year
from siamsun.errors import InputError, notify, some
from siamsun.interpolation.distance import nearest
from siamsun.readers.tables.numbers import coordinate
from siamsun.readers.tables.places import Sites, position_fault, read_sites

FAR_KM = 150
MAX_ROWS = 20_000_000
_SITES_AT_ONCE = 2048
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec", "year")


def report(request: Request, lat: Any, lon: Any) -> pd.DataFrame:
    places, simulation = _prepare(request, lat, lon, random=False)
    error, table = MapError.of(simulation.climate), simulation.climate.table
    parts = [long_term(own, error, cells) for own, cells in _in_groups(simulation, places)]
    layers = {name: np.concatenate([part[name] for part in parts], axis=-1) for name in parts[0]}
    closest, _ = nearest(table.lat, table.lon, places.lat, places.lon)
    blank = np.full((12, places.lat.size), np.nan, np.float32)
    identity = {"site": places.names, "lat": places.lat, "lon": places.lon}
    monthly, single = (
        [name for name in names if name in layers]
        for names in ((*MONTHLY_LAYERS, "sun_hours"), (*SINGLE_LAYERS, *GROUND_LAYERS))
    )
    rows = pd.DataFrame(
        {
            **{key: np.repeat(values, 13) for key, values in identity.items()},
            "month": np.tile(_MONTHS, places.lat.size),
            **{name: np.vstack([layers[name], layers[f"{name}_annual"]]).T.ravel() for name in monthly},
            **{name: np.vstack([blank, layers[name]]).T.ravel() for name in single},
            "nearest_station": np.repeat(table.names[closest], 13),
            "units": simulation.unit.cf,
        }
    )
    rows.attrs = {**vars(simulation.plane), **simulation.system.described, "stations": table.source}
    rows.attrs |= {"pvout_units": simulation.unit.pvout.cf, "siamsun_product": "site", "siamsun_inputs": request.inputs}
    if places.lat.size == 1:
        rows.attrs |= details(simulation, Cells.at(places.lat, places.lon))
    else:
        for name, values in behind_the_best(layers, error, places.lat, places.lon).items():
            rows.insert(rows.columns.get_loc("nearest_station"), name, np.vstack([blank, values]).T.ravel())
    return rows


def series(request: Request, lat: Any, lon: Any) -> pd.DataFrame:
    period, names, options = request.period, request.variables, request.options
    member, level = options["member"], cast(str | None, options["typical"])
    if level:
        require_calendar_year(period)
        if member != 0:
            raise InputError("--typical chooses its own months of weather: leave out --member and --expected.")
    places, simulation = _prepare(request, lat, lon, random=member is not None)
    if (count := places.lat.size * period.size) > MAX_ROWS:
        raise InputError(
            f"The series would have {count:,} rows, past the limit of {MAX_ROWS:,}. Ask for fewer sites or years."
        )
    if level:
        error = MapError.of(simulation.climate)
        blocks = [
            typical_year(own, error, cell, names, period, level) for own, cell in _in_groups(simulation, places, 1)
        ]
    else:
        tiles = (Tile(own, cells) for own, cells in _in_groups(simulation, places))
        blocks = [block(tile, names, period, [member or 0]) for tile in tiles]
    columns = {name: np.concatenate([each[name].T.ravel() for each in blocks]) for name in names}
    rows = pd.DataFrame(columns, time_index(period, places.lat.size))
    if options["sites"] is not None:
        rows.insert(0, "site", np.repeat(places.names, period.size))
    which = f"a typical year at {level.upper()}" if level else f"member {member}"
    rows.attrs = {
        "units": simulation.unit.cf,
        "pvout_units": simulation.unit.pvout.cf,
        "weather": "expected" if member is None else f"{which} of seed {options['seed']}",
        "stations": simulation.climate.table.source,
        "albedo": options["albedo"],
        "shaded": simulation.skylines is not None,
        "siamsun_inputs": request.inputs,
    }
    if places.lat.size == 1:
        position = {"lat": places.lat, "lon": places.lon, "elevation": simulation.air.heights(places.lat, places.lon)}
        rows.attrs["place"] = {"name": places.names[0], **{key: float(value[0]) for key, value in position.items()}}
    return rows


def time_index(period: Period, repeats: int = 1) -> pd.DatetimeIndex:
    """The start of each step, in Thai time."""
    time = pd.DatetimeIndex(np.tile(period.bounds()[:, 0], repeats), name="time", tz="UTC")
    return time.tz_convert(dt.timezone(dt.timedelta(hours=ZONE_HOURS)))


def _in_groups(simulation: Simulation, places: Sites, size: int = _SITES_AT_ONCE) -> Iterator[tuple[Simulation, Cells]]:
    for start in range(0, places.lat.size, size):
        part = slice(start, start + size)
        skylines = simulation.skylines.take(part) if simulation.skylines else None
        yield replace(simulation, skylines=skylines), Cells.at(places.lat[part], places.lon[part])


def _prepare(request: Request, lat: Any, lon: Any, random: bool) -> tuple[Sites, Simulation]:
    sites = request.options["sites"]
    if (sites is None) == (lat is None) or (lat is None) != (lon is None):
        raise InputError(
            "Give a latitude and a longitude, as in 13.73 100.56, or else a table of places with --sites FILE."
        )
    places = _one_place(lat, lon) if sites is None else read_sites(sites, request.options["skip_invalid"])
    if request.options["elevation"] is not None and places.lat.size > 1:
        raise InputError("--elevation is the height of one site. For several, leave it out, or give --dem FILE.")
    return places, simulation_at(request, places, random)


def simulation_at(request: Request, places: Sites, random: bool) -> Simulation:
    climate = climate_of(request, (places.lat, places.lon))
    _, km = nearest(climate.table.lat, climate.table.lon, places.lat, places.lon)
    if (far := np.flatnonzero(km > FAR_KM)).size:
        listed = some(f"{places.names[i]} ({km[i]:,.0f} km)" for i in far)
        notify(f"Far from any station, so the figures are a guess: {listed}.")
    simulation = Simulation.of(request.options, climate, random)
    return replace(simulation, skylines=skylines_of(request.options, places))


def _one_place(lat: Any, lon: Any) -> Sites:
    position = [coordinate(str(value).rstrip(", "), axis) for value, axis in ((lat, "lat"), (lon, "lon"))]
    if not np.isfinite(position).all():
        raise InputError(
            f"{lat} {lon} is not a latitude and a longitude. Give degrees, latitude first, as in 13.73 100.56."
        )
    if fault := position_fault(*position):
        raise InputError(f"The site's {fault}")
    name = np.array(["{:.10g} {:.10g}".format(*position)], object)
    return Sites("the site", name, name, np.array(position[:1]), np.array(position[1:]), np.zeros(1, int))
