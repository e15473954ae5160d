"""From a request to its fitted climate. Every product comes this way."""

from collections.abc import Sequence

import numpy as np

from siamsun.climate.covariates import Covariates
from siamsun.climate.model import Climate
from siamsun.climate.tables import model_for, stations_for
from siamsun.core.grid import Box
from siamsun.engine.backgrounds import background_of
from siamsun.engine.request import Request
from siamsun.errors import counted, notify
from siamsun.interpolation.distance import nearest
from siamsun.interpolation.elevation import Elevation

_REMOTE_KM = 500


def climate_of(request: Request, places: tuple[np.ndarray, np.ndarray] | None = None) -> Climate:
    """For the request's area or, if they are given, for places at these latitudes and longitudes."""
    return climates_of(request, [model_for(request.table, request.options["model"])], places)[0]


def climates_of(
    request: Request, models: Sequence[str], places: tuple[np.ndarray, np.ndarray] | None = None
) -> list[Climate]:
    if places is None:
        _warn_if_remote(request)
    box = (places[1].min(), places[0].min(), places[1].max(), places[0].max()) if places else request.area.grid.box
    options = request.options
    covariates = Covariates(_heights(request, box), background_of(request, models, places))
    drift = covariates if options["drift"] else None
    climates = [Climate.fit(model, stations_for(request.table, model), options["method"], drift) for model in models]
    for climate in climates:
        climate.announce()
    if options["dem"] is not None and not all(climate.uses("elevation") for climate in climates):
        notify(
            "--dem has no effect here: elevation serves only as a drift in kriging, from 12 stations spread over 200 m."
        )
    return climates


def _heights(request: Request, box: Box) -> Elevation | None:
    table, dem, heights = request.table, request.options["dem"], None
    if dem is not None:
        from siamsun.readers.dem import read_dem

        lon, lat = np.append(table.lon, box[::2]), np.append(table.lat, box[1::2])
        heights = read_dem(dem, (lon.min(), lat.min(), lon.max(), lat.max()))
        if outside := int(np.isnan(heights.at(table.lat, table.lon)).sum()):
            notify(
                f"--dem {dem} has no height at {counted(outside, 'station')}; "
                "the built-in heights fill in where it has none."
            )
    return heights


def _warn_if_remote(request: Request) -> None:
    """Say so if even the closest part of the map is far from every station."""
    table, (west, south, east, north) = request.table, request.area.grid.box
    km = nearest(table.lat, table.lon, table.lat.clip(south, north), table.lon.clip(west, east))[1].min()
    if km > _REMOTE_KM:
        notify(
            f"The map is {km:,.0f} km from the nearest station of {table.source}: "
            "only its sun and clear sky can be trusted."
        )
