"""Radiation from the user's own records of sunshine or temperature."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from siamsun.climate.drivers import QUANTITIES, GridSeries, StationSeries
from siamsun.errors import InputError, choose, counted, notify, some
from siamsun.interpolation.surface import FEWEST_FOR_VARIOGRAM, METHODS
from siamsun.io.gridded import is_netcdf, read_gridded
from siamsun.io.paths import PathLike, input_file
from siamsun.period import (
    DEFAULT_YEAR,
    STEPS,
    DateLike,
    Period,
    dates_of,
    month_lengths,
    month_starts,
    months_of,
)
from siamsun.products import setup
from siamsun.products.cube import cube
from siamsun.products.fit import records_of
from siamsun.products.options import Area, Options, Stations
from siamsun.records import FULL_MONTH_DAYS


def estimate(
    records: Any,
    *,
    res: float = 0.05,
    bbox: str | Sequence[float] | None = None,
    region: PathLike | None = None,
    mask: bool = True,
    stations: Stations = None,
    method: str = "kriging",
    model: str | None = None,
    dem: PathLike | None = None,
    drift: bool = True,
    start: DateLike | None = None,
    end: DateLike | None = None,
    step: str | None = None,
    units: str | None = None,
    vars: str | Sequence[str] | None = None,
    tilt: float | str = "optimal",
    azimuth: float = 180.0,
    albedo: float = 0.2,
    input_units: str | None = None,
    positions: Any = None,
    date_order: str | None = None,
    decimal: str | None = None,
    skip_invalid: bool = False,
) -> xr.Dataset:
    """A lazy (time, lat, lon) cube of radiation from records of sunshine, or of Tmax and Tmin.

    `records` is a table of station series (a path or a DataFrame) or a NetCDF grid. The model, the period and the
    step follow the records unless they are given. Steps without records are NaN. docs/reference.md describes the
    other arguments.
    """
    options = Options.among(locals())
    model = None if model is None else choose("--model (for estimate)", model, QUANTITIES)
    step = None if step is None else choose("--step", step, STEPS)
    gridded = not hasattr(records, "itertuples") and is_netcdf(input_file(records)[0])
    model, driver = (_from_grid if gridded else _from_stations)(options, model, step in ("month", "year"))
    if driver.monthly and step in ("day", "hour"):
        notify("The records count as monthly means here, so all days of a month have the same H/H0.")
    last = driver.day[-1] + (month_lengths(months_of(driver.day[-1])) - 1 if driver.monthly else 0)
    span = (start or str(dates_of(driver.day[0])), end or str(dates_of(last)))
    options = replace(
        options, model=model, start=span[0], end=span[1], step=step or ("month" if driver.monthly else "day")
    )
    period = setup.checked_period(options)
    _report_gaps(period, driver.day, driver.monthly)
    area, climate = setup.mapped_climate(options)
    recipe = replace(setup.recipe_of(options, climate), driver=driver, days_known=not driver.monthly)
    return cube("estimate", options, area, recipe, period)


def _averages(model: str, daily: bool, long_steps: bool) -> bool:
    """Whether daily records are to become monthly means first."""
    if daily and model == "temperature":
        notify(
            "The temperature model is for monthly means: "
            f"daily records were averaged over months with {FULL_MONTH_DAYS} days or more."
        )
    return daily and (model == "temperature" or long_steps)


def _from_stations(options: Options, model: str | None, long_steps: bool) -> tuple[str, StationSeries | GridSeries]:
    everything = records_of(options)
    model = model or ("angstrom" if "sunshine" in everything.values else "temperature")
    records = everything.having(*QUANTITIES[model])
    if not records.day.size:
        needed = " and ".join(QUANTITIES[model]) if options.model else "sunshine, or tmax and tmin"
        raise InputError(
            f"{records.source} has {some(everything.values)}, but estimate needs {needed}. For radiation, "
            "see siamsun fit."
        )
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
    if records.normals:
        notify(f"{records.source} gives months without years, so they are dated {DEFAULT_YEAR}.")
    return model, StationSeries.of(records, model, choose("--method", options.method, METHODS))


def _from_grid(options: Options, model: str | None, long_steps: bool) -> tuple[str, StationSeries | GridSeries]:
    box = Area.of(options).grid.box
    records = read_gridded(input_file(options.records)[0], model, box, options.input_units, options.skip_invalid)
    model = "angstrom" if "sunshine" in records.units else "temperature"
    for axis, low, high in (("lon", *box[::2]), ("lat", *box[1::2])):
        centres = records.data[axis].to_numpy()
        if centres[0] - (centres[1] - centres[0]) > low or centres[-1] + (centres[1] - centres[0]) < high:
            notify(
                f"{records.source} covers only part of the map in {axis}; cells beyond it are NaN. "
                "--bbox sets the extent."
            )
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
