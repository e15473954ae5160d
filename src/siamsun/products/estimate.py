"""Radiation from the user's own records of it, or of sunshine or temperature."""

from dataclasses import replace
from typing import Unpack

import xarray

from siamsun.climate.driver_departures import StationDepartures
from siamsun.climate.map_error import MapError
from siamsun.core.records import Records
from siamsun.core.station_table import StationTable
from siamsun.core.variables import STEP_ERROR
from siamsun.engine.simulation import Simulation
from siamsun.options.positional import RecordsArgument
from siamsun.options.products import EstimateOptions
from siamsun.options.signature import public
from siamsun.products.parts.datasets import cube_dataset
from siamsun.products.parts.provenance import Heading, provenance
from siamsun.request.area import area_of
from siamsun.request.climate import climate_of
from siamsun.request.cubes import checked_cube, variables_of
from siamsun.request.idle import notify_of_idle_options
from siamsun.request.radiation import following_radiation
from siamsun.request.records import Series, recorded
from siamsun.request.request import Request
from siamsun.request.simulation import simulation_of
from siamsun.request.spread import notify_of_spread
from siamsun.request.stations import station_table

_USUAL_VARIABLES = ("ghi", "ghi_clear", "ghi_toa", "clearness")
_KRIGED_NOTE = "Measured departures from that long-term map are kriged for each step."


@public
def estimate(records: RecordsArgument, **options: Unpack[EstimateOptions]) -> xarray.Dataset:
    """Map real days or months, from records of radiation, of sunshine, or of Tmax and Tmin.

    Stations' records are kriged as departures from the long-term climate, so far from them the result is the map.
    Sunshine and temperature may also be a NetCDF grid. The model, the period and the step follow the records unless
    they are given.

    Returns
    -------
    xarray.Dataset
        A lazy float32 (time, lat, lon) cube of each of `vars`, with its `units`. By default they are `ghi`,
        `ghi_clear`, `ghi_toa` and `clearness`, and from stations a `ghi_se` for every step. Steps without
        records are NaN.

    Examples
    --------
    >>> days = siamsun.estimate("sunshine.csv", region="Chiang Mai")
    """
    as_asked = Request.of(EstimateOptions, options, records=records)
    table = station_table(as_asked)
    area = area_of(as_asked, table)
    request, period, series = recorded(as_asked, area)
    if not request.was_given("stations"):
        # The default table is the model's own, and the records may have chosen the model.
        table = station_table(request)
    errors = [STEP_ERROR] if isinstance(series, Records) else []
    cube = checked_cube(area, period, variables_of(request, _USUAL_VARIABLES, extra=errors))

    climate = climate_of(request, table, area)
    simulation = _following_records(request, table, simulation_of(request, climate), series)
    heading = Heading("estimate", "Solar radiation estimated from records")
    if isinstance(series, Records):
        heading = heading._replace(note=_KRIGED_NOTE)
    notify_of_spread(as_asked, simulation, cube)
    notify_of_idle_options(request, simulation, cube.variables)
    return cube_dataset(request, simulation, cube, provenance(heading, request, area, [climate]))


def _following_records(request: Request, table: StationTable, simulation: Simulation, series: Series) -> Simulation:
    """Return a simulation whose values are the best guess from the records."""
    simulation = replace(simulation, averages_unknown=request.options["spread"] == "departures")
    if not isinstance(series, Records):
        return replace(simulation, driver=series)
    if simulation.climate.model == "exell":
        return following_radiation(request, table, simulation, series)
    departures = StationDepartures.of(series, MapError.of(simulation.climate), simulation.weather)
    return replace(simulation, driver=departures)
