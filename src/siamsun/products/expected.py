"""Expected radiation through time."""

from collections.abc import Mapping, Sequence
from typing import Any

import xarray as xr

from siamsun.io.paths import PathLike
from siamsun.period import DateLike
from siamsun.products import setup
from siamsun.products.cube import cube
from siamsun.products.options import Options, Stations


def expected(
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
    distribution: str = "beta",
    hourly: str = "correlated",
    weather: Mapping[str, Any] | None = None,
    tilt: float | str = "optimal",
    azimuth: float = 180.0,
    albedo: float = 0.2,
    skip_invalid: bool = False,
) -> xr.Dataset:
    """A lazy (time, lat, lon) cube of clear-sky radiation, expected clearness and expected radiation.

    `dni`, `dhi` and `gti` are averages over the weather that `ensemble` draws with the same options. Arguments are
    named as the command's options are; docs/reference.md describes them.

    >>> siamsun.expected(region="Chiang Mai", step="month", units="kWh")
    """
    options = Options.among(locals())
    period = setup.checked_period(options)
    area, climate = setup.mapped_climate(options)
    return cube("expected", options, area, setup.recipe_of(options, climate), period)
