"""A picture of any output."""

from typing import Unpack, cast

import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

from siamsun.core.variables import SITE_ROWS
from siamsun.errors import InputError
from siamsun.options.others import PlotOptions
from siamsun.options.positional import SourceArgument
from siamsun.options.products import defaults
from siamsun.options.signature import public
from siamsun.pictures import comparisons, site_page
from siamsun.pictures.chosen_map import chosen_map
from siamsun.pictures.validation import validation_figure
from siamsun.products.parts.tables import with_facts_restored
from siamsun.readers.outputs import open_output


@public
def plot(source: SourceArgument, **options: Unpack[PlotOptions]) -> Figure:
    """Draw a map of a Dataset or of a file that siamsun wrote, or chart a table from `site`, `portfolio` or `validate`.

    A map shows `var` for one `member`, averaged over the steps whose Thai date begins with `time`.

    Returns
    -------
    matplotlib.figure.Figure
        The picture, which `siamsun.write` saves as .png, .pdf or .svg.

    Examples
    --------
    >>> figure = siamsun.plot(siamsun.expected(res=0.25, step="month"), time="2023-07")
    """
    if isinstance(source, pd.DataFrame):
        return _chart(with_facts_restored(source))
    choices = cast(PlotOptions, defaults(PlotOptions) | dict(options))
    if isinstance(source, xr.DataArray):
        source = source.to_dataset(name=source.name or "value")
    if isinstance(source, xr.Dataset):
        return chosen_map(source, **choices)
    with open_output(source) as data:
        return chosen_map(data, **choices)


def _chart(table: pd.DataFrame) -> Figure:
    product = table.attrs.get("siamsun_product")
    if product == "site" and len(table) == len(SITE_ROWS):
        return site_page.site_figure(table)
    if product == "site":
        return comparisons.sites_figure(table)
    if product == "portfolio":
        return comparisons.portfolio_figure(table)
    if "overall" in table.attrs:
        return validation_figure(table)
    raise InputError(
        "Of tables, only those of siamsun.site, portfolio and validate can be plotted, with their values unchanged: "
        "give one of those, a Dataset or a file."
    )
