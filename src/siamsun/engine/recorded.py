"""The user's records of radiation, sunshine or temperature, as what `estimate` follows."""

import os

import numpy as np

from siamsun.climate.drivers import QUANTITIES, Driver, GridSeries, StationSeries
from siamsun.core.paths import input_file, listed
from siamsun.core.period import DEFAULT_YEAR, Period, dates_of, month_lengths, month_starts, months_of
from siamsun.core.records import FULL_MONTH_DAYS, Records
from siamsun.engine.measured import follow_dates, with_radiation
from siamsun.engine.request import Request
from siamsun.errors import InputError, counted, notify, some
from siamsun.interpolation.surface import FEWEST_FOR_VARIOGRAM
from siamsun.readers.netcdf.checks import check_grids
from siamsun.readers.netcdf.files import is_netcdf
from siamsun.readers.netcdf.records import covered, read_gridded
from siamsun.readers.plausibility import require_daily_range
from siamsun.readers.tables.records import read_records

Followed = StationSeries | GridSeries | Records


def follow_records(request: Request) -> Driver | Records:
    """Read the request's records, and set from them the model, the dates and the step that it leaves open. Measured
    radiation comes back as it is, and has the model exell."""
    options = request.options
    records, step, model = options["records"], options["step"], options["model"]
    kinds = {isinstance(each, str | os.PathLike) and is_netcdf(input_file(each)[0]) for each in listed(records)}
    if len(kinds) > 1:
        raise InputError("The records mix NetCDF grids and tables: give files of one kind.")
    long_steps = step in ("month", "year")
    options["model"], found = (_from_grid if True in kinds else _from_stations)(request, model, long_steps)
    steps = found.monthly_means()[0] if isinstance(found, Records) and long_steps else found
    days = np.unique(steps.day)
    if not days.size:
        raise InputError(f"The records have no month with {FULL_MONTH_DAYS} days at any station: use --step day.")
    if steps.monthly and step in ("day", "hour"):
        alike = "departure from the map" if isinstance(found, Records) else "H/H0"
        notify(f"The records count as monthly means here, so all days of a month have the same {alike}.")
    last = days[-1] + (month_lengths(months_of(days[-1])) - 1 if steps.monthly else 0)
    follow_dates(options, dates_of(days[0]).item(), dates_of(last).item())
    options["step"] = step or ("month" if steps.monthly else "day")
    _report_gaps(request.period, days, steps.monthly)
    return found


def _model_of(records: Records, request: Request) -> str:
    """Radiation is mapped unless sunshine or temperature is there too, and either covers more or has come with a
    table of coefficients."""
    indirect = "angstrom" if "sunshine" in records.values else "temperature"
    direct, other = records.having("ghi").day.size, records.having(*QUANTITIES[indirect]).day.size
    if not direct or not other:
        return "exell" if direct else indirect
    names = " and ".join(QUANTITIES[indirect])
    if direct >= other and request.options["stations"] is None:
        notify(f"{records.source}: the measured radiation is mapped. To use its {names}, add --model {indirect}.")
        return "exell"
    notify(f"{records.source}: radiation is estimated from {names}. To map the measured values, add --model exell.")
    return indirect


def _averages(model: str, daily: bool, long_steps: bool) -> bool:
    """Whether daily records are to become monthly means first."""
    if daily and model == "temperature":
        notify(
            "The temperature model is for monthly means: "
            f"daily records were averaged over months with {FULL_MONTH_DAYS} days or more."
        )
    return daily and (model == "temperature" or long_steps)


def _from_stations(request: Request, model: str | None, long_steps: bool) -> tuple[str, Followed]:
    everything = read_records(request.options["records"], request.options)
    if everything.normals:
        notify(f"{everything.source} gives months without years, so they are dated {DEFAULT_YEAR}.")
    model = model or _model_of(everything, request)
    if model == "exell":
        return model, with_radiation(everything)
    records = everything.having(*QUANTITIES[model])
    if not records.day.size:
        needed = " and ".join(QUANTITIES[model]) if request.options["model"] else "ghi, sunshine, or tmax and tmin"
        raise InputError(
            f"{records.source} has {some(everything.values)}, but estimate needs {needed}. Add the file that has "
            "them, or name their columns with --column ROLE=NAME."
        )
    if model == "temperature":
        ranges = np.bincount(records.station, records.values["tmax"] - records.values["tmin"])
        require_daily_range(records.source, ranges / np.maximum(np.bincount(records.station), 1))
    if _averages(model, not records.monthly, long_steps):
        records, _ = records.monthly_means()
        if not records.day.size:
            raise InputError(
                f"{records.source} has no month with {FULL_MONTH_DAYS} days at any station: give longer records."
            )
    used = np.isin(np.arange(records.lat.size), records.station)
    if not used.all():
        notify(
            f"{records.source}: no usable {' and '.join(QUANTITIES[model])} at "
            f"{counted(int((~used).sum()), 'station')}: {some(records.names[~used])}."
        )
    if used.sum() < FEWEST_FOR_VARIOGRAM:
        notify(
            f"{records.source} has {counted(int(used.sum()), 'station')}, spread by IDW: "
            "far from them the map is a guess."
        )
    return model, StationSeries.of(records, model, request.options["method"])


def _from_grid(request: Request, model: str | None, long_steps: bool) -> tuple[str, Followed]:
    if model == "exell":
        raise InputError("--model exell maps radiation measured at stations. For a grid, use angstrom or temperature.")
    options, box = request.options, request.area.grid.box
    records = read_gridded([input_file(each)[0] for each in listed(options["records"])], model, box, options)
    check_grids(records, options["skip_invalid"])
    model = "angstrom" if records.has_sunshine else "temperature"
    if not covered(records.cells, box).all():
        notify(f"{records.source} covers only part of the map; cells beyond it are NaN. --bbox sets the extent.")
    if records.pieces[0].steps.normals:
        notify(f"{records.source} is a climatology, so its steps are dated {DEFAULT_YEAR}.")
    averaged = _averages(model, not records.monthly, long_steps)
    short = np.unique(months_of(records.day), return_counts=True)[1] < FULL_MONTH_DAYS
    if averaged and short.all():
        raise InputError(f"{records.source} has no month with {FULL_MONTH_DAYS} days: give daily or monthly steps.")
    if averaged and short.any():
        notify(f"{records.source}: {counted(int(short.sum()), 'month')} with under {FULL_MONTH_DAYS} days stay NaN.")
    return model, GridSeries(records, averaged or records.monthly)


def _report_gaps(period: Period, recorded: np.ndarray, monthly: bool) -> None:
    wanted = np.unique(month_starts(months_of(period.days))) if monthly else period.days
    missing = np.setdiff1d(wanted, recorded)
    if missing.size == wanted.size:
        raise InputError(
            f"The records run from {dates_of(recorded[0])} to {dates_of(recorded[-1])}: "
            "set --start and --end within them."
        )
    if missing.size:
        notify(
            f"No records for {counted(missing.size, 'month' if monthly else 'day')}, which stay NaN: "
            f"{some(dates_of(missing), 3)}."
        )
