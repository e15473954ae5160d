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
    records = records.of_stations(stations_with_entries(records, "radiation"))
    _check_size(records)
    return records


def _check_size(records: Records) -> None:
    """Refuse records whose table of stations and days would not fit in memory."""
    days = np.unique(records.day).size * (31 if records.monthly else 1)
    stations = records.lat.size
    if days * stations > _MOST_STATION_DAYS:
        raise InputError(
            f"{records.source} spans {stations:,} stations × {days:,} days, too many at once. Split it by period."
        )


def stations_with_entries(records: Records, quantity: str) -> np.ndarray:
    """Return a (station,) mask of the stations that have any entry, with a notice that the others lack `quantity`."""
    has_any = records.has_entries
    if not has_any.all():
        lacking = counted(int((~has_any).sum()), "station")
        notify(f"{records.source}: no usable {quantity} at {lacking}: {some(records.names[~has_any])}.")
    return has_any


def given_days(request: Request) -> tuple[Request, Period, Records]:
    """Read the records of --given. Return the request with its open dates set to theirs, its period, and them."""
    records = with_radiation(read_radiation(request.options["given"], request.options))
    check_given(request, records, is_random=True)
    request, period = period_of_records(request, records.source, np.unique(records.day))
    free = np.setdiff1d(period.days, records.day)
    if free.size:
        notify(f"No records for {counted(free.size, 'day')}, which are free weather: {some(dates_of(free), 3)}.")
    return request, period, records


def check_given(request: Request, records: Records, is_random: bool) -> None:
    """Refuse records that --given cannot follow, and a law of random days that cannot follow any."""
    if is_random and request.options["distribution"] == "binomial":
        raise InputError("--given needs a law that can take any measured value: use --distribution skewed or beta.")
    if records.monthly:
        raise InputError(
            f"--given needs days or finer steps, but {records.source} has months. To map months, run siamsun estimate."
        )
    _check_size(records)


def period_of_records(request: Request, source: str, days: np.ndarray) -> tuple[Request, Period]:
    """Return the request with its open dates set to the ends of these sorted days, and its period, which has some."""
    first = dates_of(days[0]).item()
    last = dates_of(days[-1]).item()
    request = with_dates_of_records(request, first, last)
    period = period_of(request)
    if not np.isin(period.days, days).any():
        raise InputError(f"{source} has no day in the period. It runs from {first} to {last}.")
    return request, period


def following_radiation(
    request: Request, table: StationTable, simulation: Simulation, records: Records, by_day: bool = False
) -> Simulation:
    """Return a simulation that follows measured radiation: as its best guess or, if it is random, in every member.

    A best guess of months or years is kriged by the month, unless it is wanted `by_day`.
    """
    climate = simulation.climate
    if request.was_given("dem") or has_users_background(climate):
        # The user's rasters were read around the map only, and the stations may lie beyond it.
        climate = climate_of(request, table, Points(records.lat, records.lon))
    at_stations = climate.at(Cells.at(records.lat, records.lon))
    if simulation.seed is None:
        by_month = records.monthly or (request.options["step"] in ("month", "year") and not by_day)
        measured = departures(records, at_stations, simulation.weather, by_month)
    else:
        measured = normal_scores(records, at_stations, simulation.weather, simulation.distribution)
    return replace(simulation, measured=measured)
