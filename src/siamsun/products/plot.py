"""A picture of any output."""

from collections.abc import Callable
from typing import Unpack, cast

import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

from siamsun.core.paths import files_among
from siamsun.core.variables import SITE_ROWS
from siamsun.errors import InputError, notify
from siamsun.options.others import PlotOptions
from siamsun.options.positional import SourceArgument
from siamsun.options.products import defaults
from siamsun.options.signature import public
from siamsun.pictures import comparisons, site_page
from siamsun.pictures.chosen_map import chosen_map
from siamsun.pictures.sensors import sensors_figure
from siamsun.pictures.validation import validation_figure
from siamsun.products.parts import inputs
from siamsun.products.parts.tables import with_facts_restored
from siamsun.readers.outputs import open_output


@public
def plot(source: SourceArgument, **options: Unpack[PlotOptions]) -> Figure:
    """Draw a map of a Dataset or of a file that siamsun wrote, or chart a table that it returned.

    The tables are those of `site`, `portfolio`, `validate` and `check`. A map shows `var` for one `member`, averaged
    over the steps whose Thai date begins with `time`. Totals that make up whole years are shown as the total of a year.

    Returns
    -------
    matplotlib.figure.Figure
        The picture, which `siamsun.write` saves as .png, .pdf or .svg.

    Examples
    --------
    >>> figure = siamsun.plot(siamsun.expected(res=0.25, step="month"), time="2023-07")
    """
    if isinstance(source, pd.DataFrame):
        table = with_facts_restored(source)
        figure = _chart(table)
        for name, value in options.items():
            if value is not None:
                notify(f"--{name} was not used: it chooses a map of a Dataset, and the chart of a table is fixed.")
        return _with_inputs(figure, table.attrs.get(inputs.KEY, []))
    choices = cast(PlotOptions, defaults(PlotOptions) | dict(options))
    if isinstance(source, xr.DataArray):
        source = source.to_dataset(name=source.name or "value")
    if isinstance(source, xr.Dataset):
        return _with_inputs(chosen_map(source, **choices), inputs.behind_dataset(source))
    with open_output(source) as data:
        return _with_inputs(chosen_map(data, **choices), files_among([source]))


def _with_inputs(figure: Figure, input_files: list[str]) -> Figure:
    """Give a figure the names of the files that it was made from, and return it."""
    setattr(figure, inputs.KEY, input_files)
    return figure


def _chart(table: pd.DataFrame) -> Figure:
    """Return the chart of a report, which may have lost some of its rows."""
    # A sound record has no rows, and still has its picture.
    if table.empty and table.attrs.get("siamsun_product") != "check":
        raise InputError("The table has no rows to plot: check how they were selected.")
    draw = _chart_for(table)
    try:
        return draw(table)
    except KeyError as missing:
        raise InputError(
            f"The chart needs {missing} of the report, which this table lacks: keep every column."
        ) from None


def _chart_for(table: pd.DataFrame) -> Callable[[pd.DataFrame], Figure]:
    """Return the function that draws a report of this kind."""
    product = table.attrs.get("siamsun_product")
    if product == "site":
        return _site_chart
    if product == "check":
        return sensors_figure
    if product == "portfolio":
        plants = table.attrs["overall"]["plants"]
        if len(table) != plants:
            notify(
                f"Only the map shows the {len(table):,} rows of this table: the other figures are those of all "
                f"{plants:,} plants. For their own, give just those plants to siamsun.portfolio."
            )
        return comparisons.portfolio_figure
    if "overall" in table.attrs:
        return validation_figure
    raise InputError(
        "Of tables, only those of siamsun.site, portfolio and validate, or of check, can be plotted, with their values "
        "unchanged: give one of those, a Dataset or a file."
    )


def _site_chart(report: pd.DataFrame) -> Figure:
    """Return the page of a report on one site, or the ranking of any sites of a report on several."""
    months = report["month"].tolist()
    # Only the report on a single site has the details that its page shows.
    if "mean_days" in report.attrs:
        if sorted(months) != sorted(SITE_ROWS):
            raise InputError(
                "The page of a site needs its twelve months and its year, each once: plot the whole report."
            )
        return site_page.site_figure(report.iloc[[months.index(row) for row in SITE_ROWS]])
    if "year" not in months:
        raise InputError('The chart of sites shows their years: keep the rows whose month is "year".')
    return comparisons.sites_figure(report)
