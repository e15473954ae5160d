"""A picture of any output."""

from typing import Unpack

import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

from siamsun.errors import InputError
from siamsun.options.declared import PlotOptions, Source
from siamsun.options.signature import public
from siamsun.pictures import comparisons, site_page
from siamsun.pictures.chosen_map import chosen_map
from siamsun.pictures.validation import validation_figure
from siamsun.readers.outputs import open_output


@public
def plot(source: Source, **options: Unpack[PlotOptions]) -> Figure:
    """A map of a Dataset or of a file that siamsun wrote, or the chart of a table from `site`, `portfolio` or
    `validate`.

    It shows `var` for one `member`, averaged over the steps whose Thai date begins with `time`.

    Examples
    --------
    >>> figure = siamsun.plot(siamsun.expected(res=0.25, step="month"), time="2023-07")
    """
    if isinstance(source, pd.DataFrame):
        if source.attrs.get("siamsun_product") == "site":
            return (site_page.site_figure if len(source) == 13 else comparisons.sites_figure)(source)
        if source.attrs.get("siamsun_product") == "portfolio":
            return comparisons.portfolio_figure(source)
        if "overall" not in source.attrs:
            raise InputError(
                "Of tables, only those of siamsun.site, portfolio and validate can be plotted: give a Dataset or a "
                "file."
            )
        return validation_figure(source)
    if isinstance(source, xr.DataArray):
        source = source.to_dataset(name=source.name or "value")
    if isinstance(source, xr.Dataset):
        return chosen_map(source, **options)
    with open_output(source) as data:
        return chosen_map(data, **options)
