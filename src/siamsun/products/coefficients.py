"""The interpolated coefficients."""

from typing import Unpack

import xarray as xr

from siamsun.engine.datasets import dataset
from siamsun.engine.request import Request
from siamsun.options.products import CoefficientOptions
from siamsun.options.signature import public


@public
def coefficients(**options: Unpack[CoefficientOptions]) -> xr.Dataset:
    """Lazy (lat, lon) maps of those of `a`, `b` and `c0` … `c4` that the table has, each with its `NAME_se`.

    Examples
    --------
    >>> maps = siamsun.coefficients(res=0.25, vars=["c0", "c0_se"])
    """
    return dataset(Request("coefficients", options))
