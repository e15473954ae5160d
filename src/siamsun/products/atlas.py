"""The long-term maps."""

from typing import Unpack

import xarray as xr

from siamsun.engine.datasets import dataset
from siamsun.engine.request import Request
from siamsun.options.products import AtlasOptions
from siamsun.options.signature import public


@public
def atlas(**options: Unpack[AtlasOptions]) -> xr.Dataset:
    """The long-term maps, lazily. `siamsun.write` makes of them a folder with a QGIS project.

    `ghi`, `dni`, `dhi`, `gti`, `pvout`, `temp_air`, `ghi_clear` and `clearness` have twelve months, and `NAME_annual`
    is their mean. The rest are single maps: `optimal_tilt`, `ghi_p50` … `ghi_p99`, `pvout_p50` … `pvout_p99`, `ghi_se`,
    `ghi_year_sd`, `station_distance` and the coefficients.

    Examples
    --------
    >>> maps = siamsun.atlas(region="Chiang Mai", res=0.1, units="kWh")
    >>> files = siamsun.write(maps, "chiang-mai")
    """
    return dataset(Request("atlas", options))
