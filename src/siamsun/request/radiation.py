"""The user's measured radiation: the real days that `estimate` maps, and those that an ensemble is given."""

from dataclasses import replace

import numpy as np

from siamsun.climate.measured import departures, normal_scores
from siamsun.core.cells import Cells
from siamsun.core.period import Period, dates_of
from siamsun.core.records import Records
from siamsun.core.station_table import StationTable
from siamsun.engine.simulation import Simulation
from siamsun.errors import InputError, counted, notify, some
from siamsun.readers.records import read_radiation
from siamsun.request.background import Points
from siamsun.request.climate import climate_of, has_users_background
from siamsun.request.cubes import period_of, with_dates_of_records
from siamsun.request.request import Request

_MOST_STATION_DAYS = 60_000_000


def with_radiation(everything: Records) -> Records:
    """Return the entries that hold radiation, and only the stations that have any. A notice names the others."""
    records = everything.having("ghi")
    if not records.day.size:
        raise InputError(f"{records.source} has no value of radiation. Name its column with --column ghi=NAME.")
    has_any = stations_with_entries(records, "radiation")
    days = np.unique(records.day).size * (31 if records.monthly else 1)
    if days * has_any.sum() > _MOST_STATION_DAYS:
        raise InputError(
            f"{records.source} spans {has_any.sum():,} stations × {days:,} days, too many at once. Split it by period."
        )
    return records.of_stations(has_any)


def stations_with_entries(records: Records, quantity: str) -> np.ndarray:
    """Return a (station,) mask of the stations that have any entry, with a notice that the others lack `quantity`."""
    has_any = np.isin(np.arange(records.lat.size), records.station)
    if not has_any.all():
        lacking = counted(int((~has_any).sum()), "station")
        notify(f"{records.source}: no usable {quantity} at {lacking}: {some(records.names[~has_any])}.")
    return has_any


def given_days(request: Request) -> tuple[Request, Period, Records]:
    """Read the records of --given. Return the request with its open dates set to theirs, its period, and them."""
    if request.options["distribution"] == "binomial":
        raise InputError("--given needs a law that can take any measured value: use --distribution skewed or beta.")
    records = with_radiation(read_radiation(request.options["given"], request.options))
    if records.monthly:
        raise InputError(
            f"--given needs days or finer steps, but {records.source} has months. To map months, run siamsun estimate."
        )
    first = dates_of(records.day.min()).item()
    last = dates_of(records.day.max()).item()
    request = with_dates_of_records(request, first, last)
    period = period_of(request)
    free = np.setdiff1d(period.days, records.day)
    if free.size == period.days.size:
        raise InputError(f"{records.source} has no day in the period. It runs from {first} to {last}.")
    if free.size:
        notify(f"No records for {counted(free.size, 'day')}, which are free weather: {some(dates_of(free), 3)}.")
    return request, period, records


def following_radiation(request: Request, table: StationTable, simulation: Simulation, records: Records) -> Simulation:
    """Return a simulation that follows measured radiation: as its best guess or, if it is random, in every member."""
    climate = simulation.climate
    if request.was_given("dem") or has_users_background(climate):
        # The user's rasters were read around the map only, and the stations may lie beyond it.
        climate = climate_of(request, table, Points(records.lat, records.lon))
    at_stations = climate.at(Cells.at(records.lat, records.lon))
    if simulation.seed is None:
        by_month = records.monthly or request.options["step"] in ("month", "year")
        measured = departures(records, at_stations, simulation.weather, by_month)
    else:
        measured = normal_scores(records, at_stations, simulation.weather, simulation.distribution)
    return replace(simulation, measured=measured)
