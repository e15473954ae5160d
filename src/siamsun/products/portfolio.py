"""The joint yield of many PV plants."""

from typing import Unpack

import pandas as pd

from siamsun.engine.fleet import report, series
from siamsun.engine.request import Request
from siamsun.options.declared import PlantTable
from siamsun.options.products import PortfolioOptions, PortfolioSeriesOptions
from siamsun.options.signature import public


@public
def portfolio(plants: PlantTable, **options: Unpack[PortfolioOptions]) -> pd.DataFrame:
    """A row for each plant, with its yield, its exceedance values and its worst days.

    `attrs["overall"]` has the same for all plants together, with the weather and the map's error correlated as they
    are between the places. `attrs["each_alone"]` has what the plants' own figures add up to, so the difference is
    what spreading them gains. The plants' own tilt, azimuth and mount come before the arguments.

    Examples
    --------
    >>> joint = siamsun.portfolio("plants.csv", years=30).attrs["overall"]["energy_p90_mwh"]
    """
    return report(Request("portfolio", options, plants=plants), plants)


@public
def portfolio_series(plants: PlantTable, **options: Unpack[PortfolioSeriesOptions]) -> pd.DataFrame:
    """The plants' joint `pvout`, mean `power_mw` and `energy_mwh` in one member's weather, indexed by the start of
    each step in Thai time. It is the sum of their `site_series`.

    Examples
    --------
    >>> hours = siamsun.portfolio_series("plants.csv")
    """
    return series(Request("portfolio", options, plants=plants), plants)
