"""A site's report as one page of A4."""

import textwrap
from calendar import month_abbr

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import ndtr, ndtri

from siamsun.core.period import default_year
from siamsun.core.variables import LEVELS, unit_named
from siamsun.physics import sun
from siamsun.pictures.maps import frame
from siamsun.pictures.style import style
from siamsun.pictures.wording import LOSSES, amount, plane_of, system_of, to_yearly, uncertainty_of
from siamsun.version import __version__

ORANGE, BLUE, PURPLE, GREY = "#d9650b", "#2b7bba", "#7b2a72", "#8a929a"
_PATHS = {172: ("21 June", ORANGE), 80: ("the equinoxes", "#c9a100"), 355: ("21 December", BLUE)}
_THAILAND = (97.0, 5.4, 106.0, 20.7)


def site_figure(report: pd.DataFrame) -> Figure:
    year, facts, (light, output) = report.iloc[-1], report.attrs, to_yearly(report)
    with style():
        figure = Figure((8.27, 11.69), layout="constrained")
        figure.get_layout_engine().set(rect=(0.03, 0.02, 0.94, 0.96), hspace=0.04)  # type: ignore[union-attr, call-arg]
        head, top, middle, low, foot = np.ravel(figure.subfigures(5, 1, height_ratios=[0.75, 3.1, 2.5, 2.5, 1.35]))  # type: ignore[arg-type]
        head.text(0.01, 0.95, f"Solar yield at {year['site']}"[:60], size=16, weight="bold", va="top")
        head.text(
            0.01,
            0.1,
            f"P50 {year['pvout_p50'] * output:,.0f} and P90 {year['pvout_p90'] * output:,.0f} kWh/kWp a year, "
            f"{plane_of(year, facts)}.\nLight: {year['ghi'] * light:,.0f} kWh/m² a year on level ground, and "
            f"{year['gti'] * light:,.0f} kWh/m² on the modules.",
            size=10,
            linespacing=1.5,
        )
        where, months = top.subplots(1, 2, width_ratios=[1, 2.6])
        draw_places(where, report.iloc[-1:], 60)
        _draw_months(months, report)
        day, curve = middle.subplots(1, 2)
        for (season, hours), colour in zip(facts["mean_days"].items(), (BLUE, ORANGE, PURPLE), strict=True):
            day.plot(np.arange(24) + 0.5, hours, color=colour, label=season)
        day.set(xlim=(5, 20), ylim=(0, day.get_ylim()[1] * 1.3), xlabel="Thai clock, h", ylabel="kW/kWp")
        finish(day, "The mean day", legend="upper left")
        p50, p90 = year["pvout_p50"] * output, year["pvout_p90"] * output
        of_weather = year["ghi_year_sd"] / np.hypot(year["ghi_se"], year["ghi_year_sd"])
        draw_exceedance(curve, p50, p90, "weather and map", ORANGE, marked=True)
        draw_exceedance(curve, p50, p50 - (p50 - p90) * of_weather, "weather alone", GREY)
        curve.set(xlabel="kWh/kWp a year", ylabel="Chance, %")
        finish(curve, "Chance that a year yields more", legend="lower left")
        losses, skyline = low.subplots(1, 2, width_ratios=[1, 2.1])
        _draw_losses(losses, report)
        draw_skyline(skyline, report)
        foot.text(0.01, 0.95, _assumptions(report), size=8, va="top", color="#333333", linespacing=1.4)
    return figure


def finish(axes: Axes, title: str, legend: str | None = None) -> None:
    axes.set_title(title, loc="left", weight="bold")
    axes.spines[["top", "right"]].set_visible(False)
    if legend:
        axes.legend(loc=legend, frameon=False, fontsize=7.5)  # type: ignore[call-overload]


def draw_places(axes: Axes, places: pd.DataFrame, sizes: object) -> None:
    lat, lon = places["lat"], places["lon"]
    low, high = (
        np.minimum(_THAILAND[:2], [lon.min() - 1, lat.min() - 1]),
        np.maximum(_THAILAND[2:], [lon.max() + 1, lat.max() + 1]),
    )
    frame(axes, (*low, *high), GREY)
    axes.scatter(lon, lat, sizes, ORANGE, edgecolors="white", linewidths=0.6, zorder=3)  # type: ignore[arg-type]
    axes.tick_params(labelsize=7)


def draw_exceedance(axes: Axes, p50: float, p90: float, label: str, colour: str, marked: bool = False) -> None:
    z, sd = np.linspace(-3, 3, 121), (p50 - p90) / ndtri(LEVELS["p90"])
    axes.plot(p50 + z * sd, 100 * ndtr(-z), color=colour, label=label, zorder=2 + marked)
    for level, share in LEVELS.items() if marked else ():
        value = p50 - ndtri(share) * sd
        axes.plot(value, 100 * share, "o", color=colour, ms=3.5)
        axes.annotate(
            f"{level.upper()} {amount(value)}",
            (value, 100 * share),
            (-5, -9),
            textcoords="offset points",
            ha="center" if share > 0.95 else "right",
            size=7.5,
        )


def _draw_months(axes: Axes, report: pd.DataFrame) -> None:
    unit, months = unit_named(report["units"].iloc[0]), report.iloc[:12]
    days = 1 if unit.totals else default_year("month").lengths
    bars = axes.bar(month_abbr[1:], months["pvout"] * days, color=ORANGE, alpha=0.85, label="PV output, kWh/kWp")
    axes.bar_label(bars, fmt="{:.0f}", label_type="center", color="white", size=7.5)
    for name, label, colour in (("gti", "Light on the modules, kWh/m²", PURPLE), ("ghi", "on level ground", GREY)):
        axes.plot(month_abbr[1:], months[name] * days / 3.6 / unit.per_mj, "o-", ms=3, color=colour, label=label)
    axes.set(ylim=(0, axes.get_ylim()[1] * 1.2), ylabel="A month's total")
    axes.legend(loc="upper center", ncols=3, frameon=False, fontsize=7.5, columnspacing=1)
    finish(axes, "Through the year")


def _draw_losses(axes: Axes, report: pd.DataFrame) -> None:
    year, lost = report.iloc[-1], {LOSSES[name]: share for name, share in report.attrs["stage_losses"].items()}
    lost = ({"the skyline": year["shading_loss"]} if "shading_loss" in year else {}) | lost
    bars = axes.barh([textwrap.fill(name, 16) for name in lost], list(lost.values()), color=BLUE)
    axes.bar_label(bars, fmt="{:.1f}%", padding=2, size=7.5)
    axes.set(xlim=(0, 1.35 * max(lost.values())), xticks=[], xlabel="each, of what reaches it")
    axes.tick_params(labelsize=7.5)
    axes.invert_yaxis()
    finish(axes, "Losses")


def _assumptions(report: pd.DataFrame) -> str:
    year, facts = report.iloc[-1], report.attrs
    paragraphs = (
        f"Place: {year['lat']:.4f}°N {year['lon']:.4f}°E, with the air of {facts['elevation']:,} m (mean "
        f"{year['temp_air']:.1f} °C). "
        f"The nearest station is {year['nearest_station']}, {year['station_distance']:.0f} km away (table "
        f"{facts['stations']}).",
        f"System: {system_of(facts)}, albedo {facts['albedo']:g}; the models of PVWatts, with Faiman's cell "
        f"temperature.",
        f"Uncertainty of the {uncertainty_of(year)}. The errors of the PV models and of the split into beam and "
        "diffuse light are not counted.",
        f"Not modelled: shade between rows, ageing, and light on the back of the modules. Made with siamsun "
        f"{__version__}.",
    )
    return "\n".join(textwrap.fill(text, 130) for text in paragraphs)


def draw_skyline(axes: Axes, report: pd.DataFrame) -> None:
    """The skyline under the sun's paths, with the hours of the Thai clock."""
    year, skyline = report.iloc[-1], report.attrs.get("skyline", [0.0] * 360)
    axes.fill_between(
        np.arange(361),
        [*skyline, skyline[0]],
        color="#55605a",
        alpha=0.8,
        lw=0,
        zorder=3,
        label="Skyline" * any(skyline),
    )
    hours = np.arange(4 * 60, 21 * 60) / 60
    for day, (label, colour) in _PATHS.items():
        zenith, azimuth = sun.sun_position(year["lat"], sun.declination(day), sun.hour_angle(day, hours, year["lon"]))
        # A path that passes north of the zenith leaves the chart at one side, and comes back at the other.
        height = np.where(np.abs(np.diff(azimuth, prepend=azimuth[0])) > 180, np.nan, 90 - zenith)
        axes.plot(azimuth, height, color=colour, lw=1.2, label=label)
        axes.plot(azimuth[::60], height[::60], "o", color=colour, ms=2.5)
        for hour, x, y in zip(hours[::120], azimuth[::120], height[::120], strict=True):
            if y > 0:
                axes.annotate(
                    f"{hour:.0f} h", (x, y), (3, 2), textcoords="offset points", size=7, color=colour, zorder=4
                )
    axes.set(xlim=(0, 360), ylim=(0, 90), ylabel="Elevation, °")
    axes.set_xticks(range(0, 361, 45), ["N", "NE", "E", "SE", "S", "SW", "W", "NW", "N"])
    finish(
        axes,
        "The skyline under the sun's paths" if "skyline" in report.attrs else "The sun's paths, with an open skyline",
    )
    axes.legend(ncols=4, loc="upper center", bbox_to_anchor=(0.5, -0.1), frameon=False, fontsize=7.5, columnspacing=1)
    axes.grid(alpha=0.3)
