"""The user's records of radiation, sunshine or temperature, with the model and the period that follow from them."""

import os
from typing import Any, NamedTuple

import numpy as np

from siamsun.climate.drivers import QUANTITIES, GridSeries, StationSeries
from siamsun.core.area import Area
from siamsun.core.paths import listed
from siamsun.core.period import DEFAULT_YEAR, Period, dates_of, month_lengths, month_starts, months_of
from siamsun.core.records import FULL_MONTH_DAYS, Records
from siamsun.errors import InputError, counted, notify, some
from siamsun.interpolation.surface import FEWEST_FOR_VARIOGRAM
from siamsun.readers.netcdf.checks import check_grids
from siamsun.readers.netcdf.records import covered, read_gridded
from siamsun.readers.netcdf.sources import is_array, is_source, open_source
from siamsun.readers.plausibility import notify_of_modelled_sunshine, require_daily_range
from siamsun.readers.records import read_records
from siamsun.readers.tables.option_use import notify_of_needless_options, notify_of_options_for_tables
from siamsun.readers.tile_files import tiles_in
from siamsun.request.cubes import period_of, with_dates_of_records
from siamsun.request.radiation import stations_with_entries, with_radiation
from siamsun.request.request import Request
from siamsun.request.spread import spread_of

Series = StationSeries | GridSeries | Records
"""Values of sunshine or temperature, at stations or on a grid, which drive a model as they are; or else stations'
records of any quantity, which are spread as departures from the long-term climate."""


class Recorded(NamedTuple):
    """The records of a request, and what follows from them."""

    request: Request
    """The request, with the model, the dates, the step and the spread that it left open now settled."""
    period: Period
    series: Series


def recorded(request: Request, area: Area) -> Recorded:
    """Read the request's records. A grid of them is read around the area. Measured radiation has the model exell."""
    are_grids = [_is_grid(source) for source in listed(request.options["records"])]
    if any(are_grids) and not all(are_grids):
        raise InputError("The records mix NetCDF grids and tables: give files of one kind.")
    model, series = _from_grid(request, area) if any(are_grids) else _from_stations(request)

    steps = series
    if isinstance(series, Records) and _has_long_steps(request):
        steps, _ = series.monthly_means()
    days = np.unique(steps.day)
    if not days.size:
        raise InputError(f"The records have no month with {FULL_MONTH_DAYS} days at any station: use --step day.")
    if steps.monthly and request.options["step"] in ("day", "hour"):
        alike = "departure from the map" if model == "exell" else "H/H0"
        where = " at a station" if model != "exell" and isinstance(series, Records) else ""
        notify(f"The records count as monthly means here, so all days of a month have the same {alike}{where}.")

    last_day = days[-1]
    if steps.monthly:
        last_day += month_lengths(months_of(last_day)) - 1
    step = request.options["step"] or ("month" if steps.monthly else "day")
    spread = spread_of(request, model)
    request = with_dates_of_records(request, dates_of(days[0]).item(), dates_of(last_day).item())
    request = request.with_options(model=model, step=step, spread=spread)
    period = period_of(request)
    _check_gaps(period, days, steps.monthly)
    return Recorded(request, period, series)


def _is_grid(source: Any) -> bool:
    """Say whether records are an xarray object, a NetCDF file, or a folder or a pattern of such files."""
    if not isinstance(source, str | os.PathLike):
        return is_array(source)
    try:
        tiles = tiles_in(source)
    except InputError:
        # The reader of tables says what is wrong with it.
        return False
    for tile in tiles:
        if os.fspath(tile).lower().endswith((".tif", ".tiff")):
            raise InputError(
                f"{tile} is a GeoTIFF, but records on a grid need an axis of time: give them as NetCDF, or as an "
                "xarray object. A raster of long-term radiation goes to --background."
            )
    return all(map(is_source, tiles))


def _has_long_steps(request: Request) -> bool:
    return request.options["step"] in ("month", "year")


def _from_stations(request: Request) -> tuple[str, Series]:
    """Read tables of records, and return the model that they serve with their series."""
    everything = read_records(request.options["records"], request.options)
    notify_of_needless_options(request.options, everything.option_uses, everything.source)
    if everything.normals:
        notify(f"{everything.source} gives months without years, so they are dated {DEFAULT_YEAR}.")
    model = request.options["model"] or _likeliest_model(request, everything)
    if model == "exell":
        return model, with_radiation(everything)

    records = everything.having(*QUANTITIES[model])
    if not records.day.size:
        needed = " and ".join(QUANTITIES[model]) if request.was_given("model") else "ghi, sunshine, or tmax and tmin"
        raise InputError(
            f"{records.source} has {some(everything.values)}, but estimate needs {needed}. Add the file that has "
            "them, or name their columns with --column ROLE=NAME."
        )
    if model == "angstrom":
        notify_of_modelled_sunshine(
            records, "The radiation from it will be too high: download shortwave_radiation_sum, and map that"
        )
    if model == "temperature":
        summed_ranges = np.bincount(records.station, records.values["tmax"] - records.values["tmin"])
        require_daily_range(records.source, summed_ranges / np.maximum(np.bincount(records.station), 1))
    if not records.monthly and _days_become_months(request, model):
        records, _ = records.monthly_means()
        if not records.day.size:
            raise InputError(
                f"{records.source} has no month with {FULL_MONTH_DAYS} days at any station: give longer records."
            )
    has_any = stations_with_entries(records, " and ".join(QUANTITIES[model]))
    if spread_of(request, model) == "departures":
        return model, records
    _notify_of_few_stations(records, int(has_any.sum()))
    return model, StationSeries.of(records, model, request.options["method"])


def _likeliest_model(request: Request, records: Records) -> str:
    """Return the model for records that came without one.

    Radiation is mapped unless sunshine or temperature is there too, and either covers more or has come with a table
    of coefficients.
    """
    indirect = "angstrom" if "sunshine" in records.values else "temperature"
    radiation_entries = records.having("ghi").day.size
    indirect_entries = records.having(*QUANTITIES[indirect]).day.size
    if not radiation_entries:
        return indirect
    if not indirect_entries:
        return "exell"
    names = " and ".join(QUANTITIES[indirect])
    if radiation_entries >= indirect_entries and not request.was_given("stations"):
        notify(f"{records.source}: the measured radiation is mapped. To use its {names}, add --model {indirect}.")
        return "exell"
    notify(f"{records.source}: radiation is estimated from {names}. To map the measured values, add --model exell.")
    return indirect


def _days_become_months(request: Request, model: str) -> bool:
    """Say whether daily records are to be averaged over months first, with a notice if the model is the reason."""
    if model == "temperature":
        notify(
            "The temperature model is for monthly means: "
            f"daily records were averaged over months with {FULL_MONTH_DAYS} days or more."
        )
        return True
    return _has_long_steps(request)


def _notify_of_few_stations(records: Records, count: int) -> None:
    """Say if the `count` stations that have values are too few to krige those."""
    if count < FEWEST_FOR_VARIOGRAM:
        notify(
            f"{records.source} has {counted(count, 'station')}, spread by IDW: far from them the map is a guess. "
            "With --spread departures it is the long-term map there."
        )


def _from_grid(request: Request, area: Area) -> tuple[str, Series]:
    """Read grids of sunshine or temperature, and return the model that they serve with their series."""
    options = request.options
    if options["model"] == "exell":
        raise InputError("--model exell maps radiation measured at stations. For a grid, use angstrom or temperature.")
    notify_of_options_for_tables(options)
    sources = [open_source(tile) for tile in tiles_in(options["records"])]
    records = read_gridded(sources, options["model"], area.grid.box, options)
    check_grids(records, options["skip_invalid"])
    model = "angstrom" if records.has_sunshine else "temperature"
    if not covered(records.cells, area.grid.box).all():
        notify(f"{records.source} covers only part of the map; cells beyond it are NaN. --bbox sets the extent.")
    if records.pieces[0].steps.normals:
        notify(f"{records.source} is a climatology, so its steps are dated {DEFAULT_YEAR}.")
    averaged = not records.monthly and _days_become_months(request, model)
    if averaged:
        _, days_in_month = np.unique(months_of(records.day), return_counts=True)
        short = days_in_month < FULL_MONTH_DAYS
        if short.all():
            raise InputError(f"{records.source} has no month with {FULL_MONTH_DAYS} days: give daily or monthly steps.")
        if short.any():
            months = counted(int(short.sum()), "month")
            notify(f"{records.source}: {months} with under {FULL_MONTH_DAYS} days stay NaN.")
    return model, GridSeries(records, averaged or records.monthly)


def _check_gaps(period: Period, recorded_days: np.ndarray, monthly: bool) -> None:
    """Refuse a period without any records, and give a notice of its days or months that have none."""
    wanted = np.unique(month_starts(months_of(period.days))) if monthly else period.days
    missing = np.setdiff1d(wanted, recorded_days)
    if missing.size == wanted.size:
        raise InputError(
            f"The records run from {dates_of(recorded_days[0])} to {dates_of(recorded_days[-1])}: "
            "set --start and --end within them."
        )
    if missing.size:
        notify(
            f"No records for {counted(missing.size, 'month' if monthly else 'day')}, which stay NaN: "
            f"{some(dates_of(missing), 3)}."
        )
