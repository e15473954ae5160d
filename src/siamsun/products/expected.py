"""Expected radiation through time."""

from typing import Unpack

import xarray as xr

from siamsun.engine.datasets import dataset
from siamsun.engine.request import Request
from siamsun.options.products import ExpectedOptions
from siamsun.options.signature import public


@public
def expected(**options: Unpack[ExpectedOptions]) -> xr.Dataset:
    """A lazy (time, lat, lon) cube of clear-sky radiation, expected clearness and expected radiation.

    `dni`, `dhi` and `gti` are averages over the weather that `ensemble` draws with the same options.

    Examples
    --------
    >>> months = siamsun.expected(region="Chiang Mai", step="month", units="kWh")
    """
    return dataset(Request("expected", options))
