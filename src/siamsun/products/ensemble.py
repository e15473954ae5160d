"""Random weather through time."""

from typing import Unpack

import xarray as xr

from siamsun.engine.datasets import dataset
from siamsun.engine.request import Request
from siamsun.options.products import EnsembleOptions
from siamsun.options.signature import public


@public
def ensemble(**options: Unpack[EnsembleOptions]) -> xr.Dataset:
    """A lazy (time, realization, lat, lon) cube of random weather, coherent in space and time.

    A value depends only on the stations, options, seed, member, date and place: a smaller box, a shorter period or
    fewer members give the same numbers where they overlap.

    Examples
    --------
    >>> years = siamsun.ensemble(region="Phuket", members=100, years=20, step="year")
    """
    return dataset(Request("ensemble", options))
