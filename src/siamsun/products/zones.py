"""Statistics for provinces or other polygons."""

from typing import Unpack

import pandas as pd

from siamsun.engine.request import Request
from siamsun.engine.zonal import zonal_table
from siamsun.options.declared import Region
from siamsun.options.products import ZoneOptions
from siamsun.options.signature import public


@public
def zones(region: Region = None, **options: Unpack[ZoneOptions]) -> pd.DataFrame:
    """Annual means over each of the 77 provinces, or over each polygon of the file `region`, best first.

    Cells count by the area that they share with the polygon, so one smaller than a cell gets that cell's value.
    There is a `NAME_mean`, `NAME_min` and `NAME_max` for each of `vars`; `rank` goes by the mean of the first, and
    `geometry` holds shapely polygons in degrees.

    Examples
    --------
    >>> provinces = siamsun.zones(res=0.25, units="kWh")
    """
    return zonal_table(Request("zones", options, region=region))
