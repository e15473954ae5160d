"""Single places: a report, and series for pvlib."""

from typing import Unpack

import pandas as pd

from siamsun.engine.request import Request
from siamsun.engine.sites import report, series
from siamsun.options.declared import Latitude, Longitude
from siamsun.options.products import SeriesOptions, SiteOptions
from siamsun.options.signature import public


@public
def site(lat: Latitude = None, lon: Longitude = None, **options: Unpack[SiteOptions]) -> pd.DataFrame:
    """A report on one place, or on each of a table of `sites`.

    Each has thirteen rows, whose `month` is "Jan" … "Dec" and "year". The year's row also has `optimal_tilt`, the
    exceedance values and the two uncertainties; among several sites, it says how far `pvout` is behind the best one's.
    `siamsun.plot` makes a page of the report.

    Examples
    --------
    >>> report = siamsun.site(13.73, 100.56, units="kWh")
    """
    return report(Request("site", options), lat, lon)


@public
def site_series(lat: Latitude = None, lon: Longitude = None, **options: Unpack[SeriesOptions]) -> pd.DataFrame:
    """One member's weather at a place, indexed by the start of each step in Thai time; `member=None` gives the
    expected values. With a table of `sites`, a `site` column tells them apart.

    It equals `ensemble` at a cell whose centre is there. Hours are in W/m², under the names that pvlib uses; they
    are means, so take the sun's position 30 minutes after the index. `siamsun.write` makes a weather file of a year of
    them.

    Examples
    --------
    >>> hours = siamsun.site_series(13.73, 100.56, step="hour", years=2)
    """
    return series(Request("site", options), lat, lon)
