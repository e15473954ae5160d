"""The long-term maps with slopes and shadows."""

from typing import Unpack

import xarray as xr

from siamsun.engine.datasets import dataset
from siamsun.engine.request import Request
from siamsun.options.declared import Dem
from siamsun.options.products import TerrainOptions
from siamsun.options.signature import public


@public
def terrain(dem: Dem, **options: Unpack[TerrainOptions]) -> xr.Dataset:
    """The long-term maps on a DEM's own grid, with its slopes and shadows, lazily. `siamsun.write` makes of them a
    folder with a QGIS project.

    `ghi`, `gti`, `pvout` and `sun_hours` have twelve months, and `NAME_annual` is their mean. `slope`, `aspect`,
    `sky_view` and `shading_loss` are single maps. The DEM gives only the geometry: the climate does not change with it.
    Ground outside `bbox` or `region` still casts its shadow.

    Examples
    --------
    >>> maps = siamsun.terrain("dem.tif", units="kWh")
    >>> files = siamsun.write(maps, "terrain")
    """
    return dataset(Request("terrain", options, terrain=dem))
