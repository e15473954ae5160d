"""Radiation from the user's own records of it, or of sunshine or temperature."""

from typing import Unpack

import xarray as xr

from siamsun.engine.datasets import cube
from siamsun.engine.recorded import follow_records
from siamsun.engine.request import Request
from siamsun.options.declared import Records
from siamsun.options.products import EstimateOptions
from siamsun.options.signature import public


@public
def estimate(records: Records, **options: Unpack[EstimateOptions]) -> xr.Dataset:
    """A lazy (time, lat, lon) cube of radiation from records of radiation, of sunshine, or of Tmax and Tmin.

    Measured radiation is kriged as departures from the long-term map, with a `ghi_se` for every step. Sunshine and
    temperature may also be a NetCDF grid. The model, the period and the step follow the records unless they are
    given. Steps without records are NaN.

    Examples
    --------
    >>> days = siamsun.estimate("sunshine.csv", region="Chiang Mai")
    """
    request = Request("estimate", options, records=records)
    return cube(request, follow_records(request))
