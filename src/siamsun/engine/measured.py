"""The user's measured radiation: the real days that `estimate` maps, and those that an ensemble is given."""

import datetime as dt

import numpy as np

from siamsun.climate.measured import departures, scores
from siamsun.core.cells import Cells
from siamsun.core.period import dates_of
from siamsun.core.records import Records
from siamsun.engine.climates import climate_of
from siamsun.engine.request import Request
from siamsun.engine.simulation import Simulation
from siamsun.errors import InputError, counted, notify, some
from siamsun.interpolation.gappy import StationSteps
from siamsun.options.products import Options
from siamsun.readers.tables.records import read_radiation

_MOST_STATION_DAYS = 60_000_000


def with_radiation(everything: Records) -> Records:
    """The entries that hold radiation, and the stations that have any."""
    records = everything.having("ghi")
    used = np.isin(np.arange(records.lat.size), records.station)
    if not used.any():
        raise InputError(f"{records.source} has no value of radiation. Name its column with --column ghi=NAME.")
    if not used.all():
        lacking = counted(int((~used).sum()), "station")
        notify(f"{records.source}: no usable radiation at {lacking}: {some(records.names[~used])}.")
    days = np.unique(records.day).size * (31 if records.monthly else 1)
    if days * used.sum() > _MOST_STATION_DAYS:
        raise InputError(
            f"{records.source} spans {used.sum():,} stations × {days:,} days, too many at once. Split it by period."
        )
    return records.of_stations(used)


def follow_dates(options: Options, first: dt.date, last: dt.date) -> None:
    """Set the dates that a request leaves open to those of its records."""
    start, end = options["start"] or first, options["end"] or (last if options["years"] == 1 else None)
    if end is not None and None in (options["start"], options["end"]) and np.datetime64(start) > np.datetime64(end):
        raise InputError(f"The records run from {first} to {last}: set --start and --end within them.")
    options["start"], options["end"] = start, end


def follow_given(request: Request) -> Records:
    """Read the days that an ensemble is given, and set from them the dates that the request leaves open."""
    options = request.options
    if options["distribution"] == "binomial":
        raise InputError("--given needs a law that can take any measured value: use --distribution skewed or beta.")
    records = with_radiation(read_radiation(options["given"], options))
    if records.monthly:
        raise InputError(
            f"--given needs days or finer steps, but {records.source} has months. To map months, run siamsun estimate."
        )
    first, last = (dates_of(day).item() for day in (records.day.min(), records.day.max()))
    follow_dates(options, first, last)
    if not np.isin(request.period.days, records.day).any():
        raise InputError(f"{records.source} has no day in the period. It runs from {first} to {last}.")
    if (free := np.setdiff1d(request.period.days, records.day)).size:
        notify(f"No records for {counted(free.size, 'day')}, which are free weather: {some(dates_of(free), 3)}.")
    return records


def station_steps(request: Request, simulation: Simulation, records: Records) -> StationSteps:
    """The records as the simulation's kernels take them."""
    climate = simulation.climate
    if request.options["dem"] is not None or request.background not in ("thailand", "none"):
        # The user's rasters were read around the map only, and the stations may lie beyond it.
        climate = climate_of(request, (records.lat, records.lon))
    local = climate.at(Cells.at(records.lat, records.lon))
    if simulation.seed is not None:
        return scores(records, local, simulation.weather, simulation.distribution)
    return departures(records, local, simulation.weather, records.monthly or request.period.step in ("month", "year"))
