"""The pictures of many sites side by side, and of a portfolio."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from siamsun.core.variables import SPELL_DAYS
from siamsun.errors import counted
from siamsun.pictures.panels import draw_exceedance, draw_places, finish_panel
from siamsun.pictures.style import BLUE, GREY, ORANGE, SMALL_TEXT, add_footnote, add_heading, style
from siamsun.pictures.wording import Facts, describe_system, format_amount, is_behind, mean_daily_yield, yearly_factors

_MOST_SITES = 40
_MOST_NAME_CHARACTERS = 32
# The kinds of year whose worst spells a portfolio's report gives.
_YEAR_LABELS = {"typical": "typical year", "one_in_ten": "one year in ten"}
_BAR_WIDTH = 0.4


def sites_figure(report: pd.DataFrame) -> Figure:
    """Return a figure that ranks the sites of a report by their PV yield, beside a map of them."""
    years = report[report["month"] == "year"].sort_values("behind_best_pct", kind="stable")
    ranked = years.iloc[:_MOST_SITES]
    heading = f"{counted(len(years), 'site')} by PV yield"
    if len(ranked) < len(years):
        heading = f"The best {len(ranked)} of {heading}"
    height_inches = max(5.5, 1.8 + 0.22 * len(ranked))
    with style():
        figure = Figure(figsize=(11, height_inches), layout="constrained")
        map_axes, ranking_axes = figure.subplots(1, 2, width_ratios=[1, 2.2])
        add_heading(figure, heading, size=14)
        draw_places(map_axes, years, dot_areas=28)
        for rank, site in enumerate(ranked.itertuples(), 1):
            map_axes.annotate(
                str(rank), xy=(site.lon, site.lat), xytext=(3, 3), textcoords="offset points", size=SMALL_TEXT
            )
        _draw_ranking(ranking_axes, ranked, yearly_factors(report).pvout)
        mounts = years["mount"].unique() if "mount" in years else [report.attrs["mount"]]
        system = f"{', '.join(mounts)}; {describe_system(report.attrs, years)}"
        figure.legend(loc="outside lower right", ncols=3, frameon=False, title=system)
    return figure


def _draw_ranking(axes: Axes, ranked: pd.DataFrame, to_yearly: float) -> None:
    """Draw each site's P50, its error and its P90 on a line of its own, with the best site at the top.

    `ranked` has the year's row of each site, and `to_yearly` turns its pvout into kWh/kWp a year.
    """
    lines = np.arange(len(ranked))
    best_yield = ranked["pvout"].max() * to_yearly

    def draw_group(chosen: np.ndarray, label: str, colour: str) -> None:
        sites = ranked[chosen]
        yields = sites["pvout"] * to_yearly
        twice_the_error = 2 * sites["behind_best_se_pct"] * best_yield / 100
        axes.errorbar(yields, lines[chosen], xerr=twice_the_error, fmt="o", color=colour, capsize=2, label=label)

    behind = is_behind(ranked).to_numpy()
    draw_group(~behind, "cannot be told from the best", ORANGE)
    draw_group(behind, "behind the best by over twice the map's error", BLUE)
    axes.plot(ranked["pvout_p90"] * to_yearly, lines, "|", color="black", markersize=9, label="P90")
    axes.axvline(best_yield, color=GREY, linewidth=0.8, zorder=0)

    names = [f"{rank}. {str(name)[:_MOST_NAME_CHARACTERS]}" for rank, name in enumerate(ranked["site"], 1)]
    axes.set_yticks(lines, names)
    axes.set(xlabel="kWh/kWp a year", ylim=(len(ranked) - 0.5, -0.5))
    finish_panel(axes, "P50, with twice the map's error in the difference from the best")


def portfolio_figure(report: pd.DataFrame) -> Figure:
    """Return a figure of a portfolio's plants, which compares their joint yield with the sum of each alone."""
    together = report.attrs["overall"]
    alone = report.attrs["each_alone"]
    heading = (
        f"{counted(together['plants'], 'plant')}, {together['capacity_mw']:,.6g} MWp: "
        f"P50 {format_amount(together['energy_p50_mwh'])} and P90 {format_amount(together['energy_p90_mwh'])} "
        "MWh a year"
    )
    footnote = (
        f"From {together['years']} simulated years; {describe_system(report.attrs['system'], report)}. "
        "A dot's area is its plant's capacity."
    )
    dot_areas = 4 + 200 * report["capacity_mw"] / report["capacity_mw"].max()
    with style():
        figure = Figure(figsize=(11, 7), layout="constrained")
        panels = figure.subplot_mosaic([["map", "exceedance"], ["map", "spells"]], width_ratios=[1, 1.6])
        add_heading(figure, heading, size=14)
        add_footnote(figure, footnote)
        draw_places(panels["map"], report, dot_areas)
        _draw_joint_exceedance(panels["exceedance"], together, alone)
        _draw_worst_spells(panels["spells"], together, alone)
    return figure


def _draw_joint_exceedance(axes: Axes, together: Facts, alone: Facts) -> None:
    """Draw the exceedance curves of a year's energy, for the plants together and for the sum of each alone."""
    draw_exceedance(axes, together["energy_p50_mwh"], together["energy_p90_mwh"], "together", ORANGE, marked=True)
    draw_exceedance(axes, alone["energy_p50_mwh"], alone["energy_p90_mwh"], "the sum of each alone", GREY)
    axes.set(xlabel="MWh a year", ylabel="Chance, %")
    axes.xaxis.set_major_formatter(lambda energy, _position: format_amount(energy))
    finish_panel(axes, "Chance that a year yields more", legend_at="upper right")


def _draw_worst_spells(axes: Axes, together: Facts, alone: Facts) -> None:
    """Draw a pair of bars for each of the worst spells: its output together and alone, as a share of the mean."""
    spell_labels = {}
    for kind_of_year, year_label in _YEAR_LABELS.items():
        for days in SPELL_DAYS:
            spell_labels[f"worst_{days}_{kind_of_year}"] = f"{counted(days, 'day')}\n{year_label}"
    positions = np.arange(len(spell_labels))
    mean_yield = mean_daily_yield(together)

    def draw_bars(yields: Facts, offset: float, colour: str) -> None:
        shares = [yields[spell] / mean_yield for spell in spell_labels]
        bars = axes.bar(positions + offset, shares, width=_BAR_WIDTH, color=colour)
        axes.bar_label(bars, fmt="{:.0%}", size=SMALL_TEXT)

    draw_bars(together, -_BAR_WIDTH / 2, ORANGE)
    draw_bars(alone, _BAR_WIDTH / 2, GREY)
    axes.set_xticks(positions, list(spell_labels.values()), size=8)
    axes.set(yticks=[], ylabel="Share of the mean output")
    finish_panel(axes, "The worst spells")
