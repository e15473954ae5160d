"""Random weather through time."""

from typing import Unpack

import xarray as xr

from siamsun.core.paths import listed
from siamsun.engine.datasets import cube
from siamsun.engine.measured import follow_given
from siamsun.engine.request import Request
from siamsun.options.products import EnsembleOptions
from siamsun.options.signature import public


@public
def ensemble(**options: Unpack[EnsembleOptions]) -> xr.Dataset:
    """A lazy (time, realization, lat, lon) cube of random weather, coherent in space and time.

    A value depends only on the stations, options, seed, member, date and place: a smaller box, a shorter period or
    fewer members give the same numbers where they overlap. With `given` records, the members agree with the measured
    days at the stations, and the period follows the records.

    Examples
    --------
    >>> years = siamsun.ensemble(region="Phuket", members=100, years=20, step="year")
    """
    request = Request("ensemble", options)
    return cube(request, follow_given(request) if listed(request.options["given"]) else None)
