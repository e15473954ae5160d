"""Random weather through time."""

from collections.abc import Mapping, Sequence
from typing import Any

import xarray as xr

from siamsun.io.paths import PathLike
from siamsun.period import DateLike
from siamsun.products import setup
from siamsun.products.cube import cube
from siamsun.products.options import Options, Stations


def ensemble(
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
    years: int = 1,
    step: str = "day",
    units: str | None = None,
    vars: str | Sequence[str] | None = None,
    members: int = 10,
    seed: int = 0,
    distribution: str = "beta",
    independent: bool = False,
    hourly: str = "correlated",
    weather: Mapping[str, Any] | None = None,
    tilt: float | str = "optimal",
    azimuth: float = 180.0,
    albedo: float = 0.2,
    skip_invalid: bool = False,
) -> xr.Dataset:
    """A lazy (time, realization, lat, lon) cube of random weather, coherent in space and time.

    A value depends only on the stations, options, seed, member, date and place: a smaller box, a shorter period or
    fewer members give the same numbers where they overlap. docs/reference.md describes the arguments.

    >>> siamsun.ensemble(region="Phuket", members=100, years=20, step="year")
    """
    options = Options.among(locals())
    period = setup.checked_period(options)
    area, climate = setup.mapped_climate(options)
    return cube("ensemble", options, area, setup.recipe_of(options, climate, random=True), period)
