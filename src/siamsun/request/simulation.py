"""From a request to the simulation that the engine runs: its weather, plane, PV system, air and units."""

from dataclasses import replace
from typing import Any

import numpy as np

from siamsun.climate.air import Air
from siamsun.climate.fitted import Climate
from siamsun.core.units import TOTALS, UNITS, Unit
from siamsun.data import builtin
from siamsun.engine.simulation import Plane, Simulation
from siamsun.errors import InputError, notify
from siamsun.pv.system import System
from siamsun.request.companions import notify_unused
from siamsun.request.request import Request
from siamsun.weather.hourly import Generator

# A plane that is turned further than this from the equator gains little by any tilt.
_MOST_DEGREES_FROM_EQUATOR = 60
_OF_PERSISTENCE = ("day_correlation", "day_swing", "day_peak", "year_share")


def simulation_of(request: Request, climate: Climate, random: bool = False) -> Simulation:
    """Return the simulation of a climate: of random weather from the request's seed, or else of expected values."""
    options = request.options
    elevation = options["elevation"]
    return Simulation(
        climate=climate,
        generator=_generator(request, climate.table.source),
        distribution=options["distribution"],
        plane=_plane(request),
        system=System(
            mount=options["mount"],
            losses=options["losses"],
            dc_ac=options["dc_ac"],
            temp_coefficient=options["temp_coefficient"],
            wind_speed=options["wind_speed"],
        ),
        air=Air(builtin.table("air_normals"), climate.dem, np.nan if elevation is None else elevation),
        unit=unit_of(request),
        seed=options["seed"] if random else None,
    )


def unit_of(request: Request) -> Unit:
    """Return the unit of radiation that --units, --totals and --step imply."""
    name = request.options["units"]
    if request.options["totals"]:
        if name == "W":
            raise InputError("--totals sums energy, and W is a rate: use --units kWh or MJ.")
        return TOTALS[name or "kWh"]
    hourly = request.options["step"] == "hour"
    default = "W" if hourly else "MJ"
    return replace(UNITS[name or default], hourly=hourly)


def _generator(request: Request, table_name: str) -> Generator:
    """Return the generator of hours, with the weather's parameters as they were fitted or as the user set them."""
    options = request.options
    choice = options["hourly"] or builtin.default_hourly(table_name)
    method = "shaped" if choice in builtin.SHAPED_HOURS else choice
    weather = builtin.weather(options["distribution"], choice).with_settings(options["weather"] or {})
    if method != "shaped" and any(weather.hour_shape):
        raise InputError(f"--weather hour_shape needs --hourly shaped or shaped2, not {choice}.")
    if options["distribution"] != "skewed" and any(weather.dull_share):
        raise InputError(f"--weather dull_share needs --distribution skewed, not {options['distribution']}.")
    if options["independent"]:
        for key in options["weather"] or {}:
            if key.strip().lower() in _OF_PERSISTENCE:
                notify(f"--weather {key} was not used: --independent leaves out all persistence.")
        weather = weather.without_persistence()
    return Generator(method, weather, builtin.huq_tables(), choice)


def _plane(request: Request) -> Plane:
    """Return the plane of --tilt, --azimuth and --albedo, and refuse what its mount or the ground cannot do."""
    options = request.options
    plane = Plane(options["tilt"], options["azimuth"], options["albedo"])
    is_turned = request.was_changed("azimuth")
    if plane.lies_on_surface and not request.was_given("terrain"):
        raise InputError("--tilt surface needs a DEM: use siamsun terrain, or siamsun site --terrain DEM.")
    if plane.lies_on_surface and is_turned:
        raise InputError("--azimuth turns a plane, but the surface lies as it does: add --tilt DEG or --tilt optimal.")
    has_fixed_tilt = not isinstance(plane.tilt, str)
    if options["mount"] == "tracker" and (has_fixed_tilt or is_turned):
        raise InputError("A tracker turns about a level north-south axis: leave out --tilt and --azimuth.")
    if request.was_given("azimuth"):
        _notify_of_doubtful_azimuth(request, plane)
    return plane


def _notify_of_doubtful_azimuth(request: Request, plane: Plane) -> None:
    """Give a notice if the given azimuth cannot count, may be counted from the south, or lacks its tilt."""
    if plane.azimuth == 0:
        notify(
            "--azimuth 0 faces north here, but 0 is south in PVsyst and PVGIS. Give 180 for south, or 360 for north."
        )
    if request.has_table_of_places:
        return
    if request.options["mount"] == "tracker" or plane.lies_on_surface:
        notify_unused("azimuth", "a tracker turns, and a surface lies as it does")
    elif not request.was_given("tilt") and faces_away_from_sun(plane.azimuth, lat=1):
        notify(
            f"--azimuth {plane.azimuth:g} comes without --tilt, so the best tilt is taken, and in Thailand that is "
            "nearly flat. For a roof, give its pitch with --tilt."
        )


def faces_away_from_sun(azimuth: Any, lat: Any) -> Any:
    """Say whether planes of these azimuths, at these latitudes, are turned far from the equator."""
    from_south = np.abs(azimuth - 180)
    return np.where(lat >= 0, from_south, 180 - from_south) > _MOST_DEGREES_FROM_EQUATOR
