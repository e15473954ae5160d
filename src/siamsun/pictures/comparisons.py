"""The pictures of many sites side by side, and of a portfolio."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from siamsun.errors import counted
from siamsun.pictures.site_page import BLUE, GREY, ORANGE, draw_exceedance, draw_places, finish
from siamsun.pictures.style import style
from siamsun.pictures.wording import amount, is_behind, system_of, to_yearly

_MOST_SITES = 40


def sites_figure(report: pd.DataFrame) -> Figure:
    years = report[report["month"] == "year"].sort_values("behind_best_pct", kind="stable")
    shown, output = years.iloc[:_MOST_SITES], to_yearly(report)[1]
    rank, behind, best = np.arange(len(shown)), is_behind(shown).to_numpy(), shown["pvout"].max() * output
    with style():
        figure = Figure((11, max(5.5, 1.8 + 0.22 * len(shown))), layout="constrained")
        where, bars = figure.subplots(1, 2, width_ratios=[1, 2.2])
        some = f"The best {len(shown)} of " * (len(shown) < len(years))
        figure.suptitle(f"{some}{counted(len(years), 'site')} by PV yield", x=0.01, ha="left", size=14, weight="bold")
        draw_places(where, years, 28)
        for i, row in enumerate(shown.itertuples(), 1):
            where.annotate(str(i), (row.lon, row.lat), (3, 3), textcoords="offset points", size=7.5)
        for chosen, label, colour in (
            (~behind, "cannot be told from the best", ORANGE),
            (behind, "behind the best by over twice the map's error", BLUE),
        ):
            own = shown[chosen]
            errors = 2 * own["behind_best_se_pct"] * best / 100
            bars.errorbar(
                own["pvout"] * output, rank[chosen], xerr=errors, fmt="o", color=colour, capsize=2, label=label
            )
        bars.plot(shown["pvout_p90"] * output, rank, "|", color="black", ms=9, label="P90")
        bars.axvline(best, color=GREY, lw=0.8, zorder=0)
        bars.set_yticks(rank, [f"{i}. {str(name)[:32]}" for i, name in enumerate(shown["site"], 1)])
        bars.set(xlabel="kWh/kWp a year", ylim=(len(shown) - 0.5, -0.5))
        finish(bars, "P50, with twice the map's error in the difference from the best")
        figure.legend(
            loc="outside lower right",
            ncols=3,
            frameon=False,
            title=f"{report.attrs['mount']}; {system_of(report.attrs)}",
        )
    return figure


def portfolio_figure(report: pd.DataFrame) -> Figure:
    joint, alone = report.attrs["overall"], report.attrs["each_alone"]
    daily = joint["energy_p50_mwh"] / joint["capacity_mw"] / 365
    with style():
        figure = Figure((11, 7), layout="constrained")
        panels = figure.subplot_mosaic([["map", "curve"], ["map", "worst"]], width_ratios=[1, 1.6])
        figure.suptitle(
            f"{counted(joint['plants'], 'plant')}, {joint['capacity_mw']:,.6g} MWp: P50 "
            f"{amount(joint['energy_p50_mwh'])} and P90 {amount(joint['energy_p90_mwh'])} MWh a year",
            x=0.01,
            ha="left",
            size=14,
            weight="bold",
        )
        notes = f"From {joint['years']} simulated years; {system_of(report.attrs['system'])}."
        notes += " A dot's area is its plant's capacity."
        figure.supxlabel(notes, x=0.01, ha="left", size=8, color="#444444")
        draw_places(panels["map"], report, 4 + 200 * report["capacity_mw"] / report["capacity_mw"].max())
        keys = [f"worst_{days}_{which}" for which in ("typical", "one_in_ten") for days in (1, 3, 7)]
        for figures, label, colour, side in (
            (joint, "together", ORANGE, -0.2),
            (alone, "the sum of each alone", GREY, 0.2),
        ):
            levels = figures["energy_p50_mwh"], figures["energy_p90_mwh"]
            draw_exceedance(panels["curve"], *levels, label, colour, figures is joint)
            bars = panels["worst"].bar(np.arange(6) + side, [figures[key] / daily for key in keys], 0.4, color=colour)
            panels["worst"].bar_label(bars, fmt="{:.0%}", size=7.5)
        panels["curve"].set(xlabel="MWh a year", ylabel="Chance, %")
        panels["curve"].xaxis.set_major_formatter(lambda value, _: amount(value))
        finish(panels["curve"], "Chance that a year yields more", legend="upper right")
        spans = [
            f"{counted(days, 'day')}\n{which}" for which in ("typical year", "one year in ten") for days in (1, 3, 7)
        ]
        panels["worst"].set_xticks(range(6), spans, size=8)
        panels["worst"].set(yticks=[], ylabel="Share of the mean output")
        finish(panels["worst"], "The worst spells")
    return figure
