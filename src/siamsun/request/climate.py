"""From a request to its fitted climate."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from siamsun.climate.covariates import Covariates
from siamsun.climate.fitted import Climate
from siamsun.core.area import Area
from siamsun.core.grid import Box
from siamsun.core.paths import listed, short_name
from siamsun.core.station_table import StationTable
from siamsun.errors import counted, notify
from siamsun.interpolation.distance import nearest
from siamsun.interpolation.elevation import Elevation
from siamsun.request.background import Points, background_of
from siamsun.request.companions import notify_unused
from siamsun.request.request import Request
from siamsun.request.sensors import measured_of, notify_of_far_sensors, with_sensors
from siamsun.request.stations import model_for, stations_for
from siamsun.request.table_doubts import notify_of_doubts

_REMOTE_KM = 500


def climate_of(request: Request, table: StationTable, where: Area | Points) -> Climate:
    """Return the climate of the request's model, fitted to the table.

    `where` is the area or the points at which it will be used. The user's rasters are read and checked there.
    """
    model = model_for(table, request.options["model"])
    return climates_of(request, table, [model], where)[0]


def climates_of(request: Request, table: StationTable, models: Sequence[str], where: Area | Points) -> list[Climate]:
    """Return a fitted climate for each of several models, as `climate_of` does for one."""
    options = request.options
    measured = measured_of(request, None if isinstance(where, Area) else where)
    if measured is None and listed(options["reference"]):
        notify_unused("reference", "it carries the records of --measured to the long term, and none were given")
    box = where.grid.box if isinstance(where, Area) else _box_around(where.lat, where.lon)
    box_of_heights = box
    if measured:
        notify_of_far_sensors(measured, box)
        box_of_heights = _holding(box, measured.records.lat, measured.records.lon)
    heights = _users_heights(request, table, box_of_heights)
    covariates = Covariates(heights, background_of(request, table, models, where))
    drift = covariates if options["drift"] else None
    climates: list[Climate] = []
    for model in models:
        climate = Climate.fit(model, stations_for(table, model), options["method"], drift)
        climate.announce()
        if not climates:
            notify_of_doubts(climate)
        climates.append(with_sensors(replace(climate, dem=heights), measured, announce=not climates))
    if isinstance(where, Area):
        _notify_if_remote(climates[0].all_stations, box)
    if heights is not None and not climates[0].has_drift_in("elevation"):
        notify(
            "--dem sets only the height of the air here, for temp_air, temp_dew and pvout. Radiation follows elevation "
            "only as a drift in kriging, from 12 stations spread over 200 m."
        )
    return climates


def has_users_background(climate: Climate) -> bool:
    """Say whether a climate takes its detail from the user's own raster."""
    return climate.background is not None and climate.background.raster is not None


def _box_around(lat: np.ndarray, lon: np.ndarray) -> Box:
    return lon.min(), lat.min(), lon.max(), lat.max()


def _holding(box: Box, lat: np.ndarray, lon: np.ndarray) -> Box:
    """Return a box in degrees, widened to hold these places too."""
    west, south, east, north = box
    return _box_around(np.append(lat, (south, north)), np.append(lon, (west, east)))


def _users_heights(request: Request, table: StationTable, box: Box) -> Elevation | None:
    """Return the heights of --dem over a box in degrees and at the stations, or None without that option."""
    dem = request.options["dem"]
    if dem is None:
        return None
    from siamsun.readers.rasters.dem import read_dem

    heights = read_dem(dem, _holding(box, table.lat, table.lon), request.options["height_units"])
    if uncovered := int(np.isnan(heights.at(table.lat, table.lon)).sum()):
        notify(
            f"--dem {short_name(dem)} has no height at {counted(uncovered, 'station')}; "
            "the built-in heights fill in where it has none."
        )
    return heights


def _notify_if_remote(table: StationTable, box: Box) -> None:
    """Give a notice if even the closest part of a map is far from every station."""
    west, south, east, north = box
    _, km = nearest(table.lat, table.lon, table.lat.clip(south, north), table.lon.clip(west, east))
    if km.min() > _REMOTE_KM:
        notify(
            f"The map is {km.min():,.0f} km from the nearest station of {table.source}: "
            "only its sun and clear sky can be trusted."
        )
