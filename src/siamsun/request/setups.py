"""The plane, the PV system and the height of each site or plant: its row's own, or else those of the options."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from siamsun.engine.simulation import Plane, Simulation
from siamsun.errors import InputError, notify, some
from siamsun.readers.tables.sites import mounts
from siamsun.readers.tables.sites.reading import SiteTable
from siamsun.readers.tables.sites.settings import OPTIMAL
from siamsun.readers.tables.sites.titles import SETTINGS
from siamsun.request.companions import notify_unused
from siamsun.request.request import Request
from siamsun.request.simulation import faces_away_from_sun

# These may differ from place to place within one run of the kernels.
_OF_THE_SYSTEM = ("losses", "dc_ac", "temp_coefficient", "wind_speed")


class Setup(NamedTuple):
    """Some of a table's places, which one simulation can serve."""

    rows: np.ndarray
    """Their positions among all places."""
    simulation: Simulation


def with_options_filled_in(request: Request, table: SiteTable) -> dict[str, np.ndarray]:
    """Return the (place,) values of every setting, with a notice of each that was given in vain.

    A tilt is infinite where it is the optimal one, and NaN on the surface. An elevation is NaN where none is given.
    """
    options: dict[str, Any] = dict(request.options)
    options["tilt"] = {"optimal": OPTIMAL, "surface": np.nan}.get(options["tilt"], options["tilt"])
    if options["elevation"] is None:
        options["elevation"] = np.nan
    settings = {}
    for name in SETTINGS:
        settings[name] = np.full(table.sites.lat.size, options[name], object if name == "mount" else float)
        own = _has_own(table, name)
        if own.any():
            settings[name][own] = table.settings[name][own]
    settings["mount"] = mounts.settled(settings["mount"], options["mount"])
    if request.has_table_of_places:
        _notify_of_overruled_options(request, table, settings["mount"])
        _check_planes(request, table, settings)
    return settings


def _notify_of_overruled_options(request: Request, table: SiteTable, mount: np.ndarray) -> None:
    """Give a notice of each option that was given, but that no row takes. `mount` has the (row,) mounts."""
    for name in filter(request.was_given, SETTINGS):
        has_own = _has_own(table, name)
        if name == "mount":
            has_own &= (mount == table.settings.get(name)) | (mount != request.options["mount"])
        if has_own.all():
            notify_unused(name, f"every row of {table.sites.label} has its own {name}")
        elif name in ("tilt", "azimuth") and (has_own | (mount == "tracker")).all():
            notify_unused(name, f"every row of {table.sites.label} is a tracker, or has its own {name}")


def setups_of(simulation: Simulation, settings: dict[str, np.ndarray], size: int) -> list[Setup]:
    """Part the places into setups of up to `size`. No place's values depend on which others share its setup."""
    tilt = settings["tilt"]
    kinds = pd.DataFrame(
        {
            "mount": settings["mount"],
            "albedo": settings["albedo"],
            "is_on_surface": np.isnan(tilt),
            "is_steep": np.isfinite(tilt) & Plane.is_steep(tilt),
        }
    )
    setups = []
    for positions in kinds.groupby(list(kinds)).indices.values():
        for start in range(0, positions.size, size):
            rows = positions[start : start + size]
            setups.append(Setup(rows, _simulation_at(simulation, settings, rows)))
    return setups


def _has_own(table: SiteTable, name: str) -> np.ndarray:
    """Return the (place,) mask of the rows that have a setting of their own."""
    if name not in table.settings:
        return np.zeros(table.sites.lat.size, bool)
    values = table.settings[name]
    return values != "" if name == "mount" else ~np.isnan(values)


def _check_planes(request: Request, table: SiteTable, settings: dict[str, np.ndarray]) -> None:
    """Point out the rows whose angles cannot count, and those that face some way but have no tilt."""
    label = table.sites.label
    names = table.sites.names
    tracks = settings["mount"] == "tracker"
    has_azimuth = _has_own(table, "azimuth")
    has_tilt = _has_own(table, "tilt")

    in_vain = tracks & (has_azimuth | (has_tilt & np.isfinite(settings["tilt"])))
    if in_vain.any():
        notify(f"{label}: a tracker has no fixed tilt or azimuth, so those of {some(names[in_vain])} are not used.")
    turned_surface = ~tracks & has_azimuth & np.isnan(settings["tilt"])
    if turned_surface.any():
        raise InputError(
            f"{label}: an azimuth turns a plane, but with --tilt surface it lies as the ground does, at "
            f"{some(names[turned_surface])}. Give those rows a tilt, or leave their azimuth blank."
        )
    is_facing_roof = has_azimuth & (settings["mount"] == "roof")
    needs_pitch = ~tracks & ~has_tilt & (is_facing_roof | faces_away_from_sun(settings["azimuth"], table.sites.lat))
    if needs_pitch.any() and not request.was_given("tilt"):
        notify(
            f"{label} has no tilt for {some(names[needs_pitch])}, so the best one is taken, and toward the east, the "
            "west or the north that is nearly flat. Give the pitch of each in a column tilt, or with --tilt."
        )


def _simulation_at(simulation: Simulation, settings: dict[str, np.ndarray], rows: np.ndarray) -> Simulation:
    """Return the simulation of places that have one mount and one albedo, and lie all on the surface or none."""
    own = {name: _one_or_each(values[rows]) for name, values in settings.items()}
    air = simulation.air
    if not np.isnan(own["elevation"]).all():
        air = replace(air, metres=own["elevation"])
    return replace(
        simulation,
        plane=Plane(_tilt_of_plane(own["tilt"]), own["azimuth"], own["albedo"]),
        system=replace(simulation.system, mount=own["mount"], **{name: own[name] for name in _OF_THE_SYSTEM}),
        air=air,
        skylines=simulation.skylines.take(rows) if simulation.skylines else None,
    )


def _one_or_each(values: np.ndarray) -> Any:
    """Return the one value that all places share, or else the array."""
    return values.tolist()[0] if pd.unique(values).size == 1 else values


def _tilt_of_plane(tilt: Any) -> Any:
    """Return a tilt as a `Plane` holds it: a word or a number for all places, or an array with NaN for the optimal."""
    if np.ndim(tilt):
        return np.where(tilt == OPTIMAL, np.nan, tilt)
    if np.isnan(tilt):
        return "surface"
    return "optimal" if tilt == OPTIMAL else tilt
