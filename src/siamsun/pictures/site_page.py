"""A site's report as one page of A4.

The `report` of one site has twelve rows of months, and last a row for the year.
"""

import textwrap
from calendar import month_abbr
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from siamsun.core.period import default_year
from siamsun.core.units import MJ_PER_KWH
from siamsun.physics import sun
from siamsun.pictures.panels import draw_exceedance, draw_places, finish_panel
from siamsun.pictures.style import BLUE, GREY, ORANGE, PURPLE, SMALL_TEXT, style
from siamsun.pictures.wording import (
    LOSS_LABELS,
    describe_best_tilt,
    describe_plane,
    describe_sensor,
    describe_system,
    describe_uncertainty,
    unit_of,
    yearly_factors,
)
from siamsun.version import __version__


class _SunPath(NamedTuple):
    """A day whose path of the sun is drawn."""

    day_of_year: int
    label: str
    colour: str


_SUN_PATHS = (
    _SunPath(172, "21 June", ORANGE),
    _SunPath(80, "the equinoxes", "#c9a100"),
    _SunPath(355, "21 December", BLUE),
)
# The sun is followed minute by minute between these hours of the Thai clock.
_FIRST_HOUR = 4
_LAST_HOUR = 21
_MINUTES_IN_HOUR = 60
# The colours of the cool, the hot and the wet season, in the order of the report's mean days.
_SEASON_COLOURS = (BLUE, ORANGE, PURPLE)
_A4_INCHES = (8.27, 11.69)
_MOST_HEADING_CHARACTERS = 60
_FOOTER_LINE_CHARACTERS = 130


def site_figure(report: pd.DataFrame) -> Figure:
    """Return the page of one site's report: a summary, three rows of two panels, and the assumptions."""
    with style():
        layout = ConstrainedLayoutEngine(rect=(0.03, 0.02, 0.94, 0.96), hspace=0.04)
        figure = Figure(figsize=_A4_INCHES, layout=layout)
        rows = figure.subfigures(5, 1, squeeze=False, height_ratios=[0.75, 3.1, 2.5, 2.5, 1.35])
        header, upper_row, middle_row, lower_row, footer = rows[:, 0]
        _write_summary(header, report)

        map_axes, month_axes = upper_row.subplots(1, 2, width_ratios=[1, 2.6])
        draw_places(map_axes, report.iloc[-1:], dot_areas=60)
        _draw_months(month_axes, report)

        day_axes, exceedance_axes = middle_row.subplots(1, 2)
        _draw_mean_days(day_axes, report)
        _draw_yield_exceedance(exceedance_axes, report)

        loss_axes, skyline_axes = lower_row.subplots(1, 2, width_ratios=[1, 2.1])
        _draw_losses(loss_axes, report)
        _draw_skyline(skyline_axes, report)

        _write_assumptions(footer, report)
    return figure


def _write_summary(header: SubFigure, report: pd.DataFrame) -> None:
    """Write the site's name, and under it the year's yield and radiation."""
    year = report.iloc[-1]
    to_yearly = yearly_factors(report)
    p50 = year["pvout_p50"] * to_yearly.pvout
    p90 = year["pvout_p90"] * to_yearly.pvout
    ghi = year["ghi"] * to_yearly.radiation
    gti = year["gti"] * to_yearly.radiation
    heading = f"Solar yield at {year['site']}"
    summary = (
        f"P50 {p50:,.0f} and P90 {p90:,.0f} kWh/kWp a year, {describe_plane(year, report.attrs)}.\n"
        f"Light: {ghi:,.0f} kWh/m² a year on level ground, and {gti:,.0f} kWh/m² on the modules."
    )
    header.text(0.01, 0.95, heading[:_MOST_HEADING_CHARACTERS], size=16, weight="bold", va="top")
    header.text(0.01, 0.1, summary, size=10, linespacing=1.5)


def _draw_months(axes: Axes, report: pd.DataFrame) -> None:
    """Draw each month's total of PV output as a bar, and its totals of radiation as lines."""
    unit = unit_of(report)
    months = report.iloc[:12]
    month_names = month_abbr[1:]
    days = 1 if unit.totals else default_year("month").lengths

    bars = axes.bar(month_names, months["pvout"] * days, color=ORANGE, alpha=0.85, label="PV output, kWh/kWp")
    axes.bar_label(bars, fmt="{:.0f}", label_type="center", color="white", size=SMALL_TEXT)
    gti = months["gti"] * days / MJ_PER_KWH / unit.per_mj
    ghi = months["ghi"] * days / MJ_PER_KWH / unit.per_mj
    axes.plot(month_names, gti, "o-", markersize=3, color=PURPLE, label="Light on the modules, kWh/m²")
    axes.plot(month_names, ghi, "o-", markersize=3, color=GREY, label="on level ground")

    # The room at the top is for the legend.
    _, top = axes.get_ylim()
    axes.set(ylim=(0, top * 1.2), ylabel="A month's total")
    axes.legend(loc="upper center", ncols=3, frameon=False, fontsize=SMALL_TEXT, columnspacing=1)
    finish_panel(axes, "Through the year")


def _draw_mean_days(axes: Axes, report: pd.DataFrame) -> None:
    """Draw the PV output in each hour of the mean day of each season."""
    middles_of_hours = np.arange(24) + 0.5
    for (season, pvout), colour in zip(report.attrs["mean_days"].items(), _SEASON_COLOURS, strict=True):
        axes.plot(middles_of_hours, pvout, color=colour, label=season)
    # The room at the top is for the legend.
    _, top = axes.get_ylim()
    axes.set(xlim=(5, 20), ylim=(0, top * 1.3), xlabel="Thai clock, h", ylabel="kW/kWp")
    finish_panel(axes, "The mean day", legend_at="upper left")


def _draw_yield_exceedance(axes: Axes, report: pd.DataFrame) -> None:
    """Draw the exceedance curves of a year's yield, with the map's error and without it."""
    year = report.iloc[-1]
    to_yearly = yearly_factors(report)
    p50 = year["pvout_p50"] * to_yearly.pvout
    p90 = year["pvout_p90"] * to_yearly.pvout
    weather_share = year["ghi_year_sd"] / np.hypot(year["ghi_se"], year["ghi_year_sd"])
    p90_of_weather = p50 - (p50 - p90) * weather_share
    draw_exceedance(axes, p50, p90, "weather and map", ORANGE, marked=True)
    draw_exceedance(axes, p50, p90_of_weather, "weather alone", GREY)
    if "nearest_sensor" in year:
        map_p50 = year["map_pvout"] * to_yearly.pvout
        map_p90 = year["map_pvout_p90"] * to_yearly.pvout
        draw_exceedance(axes, map_p50, map_p90, "without sensors", BLUE)
    axes.set(xlabel="kWh/kWp a year", ylabel="Chance, %")
    finish_panel(axes, "Chance that a year yields more", legend_at="lower left")


def _draw_losses(axes: Axes, report: pd.DataFrame) -> None:
    """Draw a bar for the percent that each stage takes of what reaches it, from the skyline to the inverter."""
    year = report.iloc[-1]
    percent_lost = {}
    if "shading_loss" in year:
        percent_lost["the skyline"] = year["shading_loss"]
    for stage, percent in report.attrs["stage_losses"].items():
        percent_lost[LOSS_LABELS[stage]] = percent

    labels = [textwrap.fill(label, 16) for label in percent_lost]
    bars = axes.barh(labels, list(percent_lost.values()), color=BLUE)
    axes.bar_label(bars, fmt="{:.1f}%", padding=2, size=SMALL_TEXT)
    axes.set(xlim=(0, 1.35 * max(percent_lost.values())), xticks=[], xlabel="each, of what reaches it")
    axes.tick_params(labelsize=SMALL_TEXT)
    axes.invert_yaxis()
    finish_panel(axes, "Losses")


def _draw_skyline(axes: Axes, report: pd.DataFrame) -> None:
    """Draw the skyline under the sun's paths, as elevation against azimuth."""
    year = report.iloc[-1]
    if "skyline" in report.attrs:
        # It has an elevation in degrees for each degree of azimuth.
        skyline = report.attrs["skyline"]
        title = "The skyline under the sun's paths"
    else:
        skyline = [0.0] * 360
        title = "The sun's paths, with an open skyline"

    north_to_north = [*skyline, skyline[0]]
    # An empty label keeps a level skyline out of the legend.
    label = "Skyline" if any(skyline) else ""
    axes.fill_between(np.arange(361), north_to_north, color="#55605a", alpha=0.8, linewidth=0, zorder=3, label=label)
    for path in _SUN_PATHS:
        _draw_sun_path(axes, path, year["lat"], year["lon"])

    axes.set(xlim=(0, 360), ylim=(0, 90), ylabel="Elevation, °")
    axes.set_xticks(range(0, 361, 45), ["N", "NE", "E", "SE", "S", "SW", "W", "NW", "N"])
    finish_panel(axes, title)
    axes.legend(
        ncols=4, loc="upper center", bbox_to_anchor=(0.5, -0.1), frameon=False, fontsize=SMALL_TEXT, columnspacing=1
    )
    axes.grid(alpha=0.3)


def _draw_sun_path(axes: Axes, path: _SunPath, lat: float, lon: float) -> None:
    """Draw the sun's path on one day, with a dot at every hour of the Thai clock and a label at every second hour."""
    hours = np.arange(_FIRST_HOUR * _MINUTES_IN_HOUR, _LAST_HOUR * _MINUTES_IN_HOUR) / _MINUTES_IN_HOUR
    hour_angle = sun.hour_angle(path.day_of_year, hours, lon)
    zenith, azimuth = sun.sun_position(lat, sun.declination(path.day_of_year), hour_angle)
    # A path that passes north of the zenith leaves the chart at one side, and comes back at the other.
    crosses_north = np.abs(np.diff(azimuth, prepend=azimuth[0])) > 180
    elevation = np.where(crosses_north, np.nan, 90 - zenith)
    axes.plot(azimuth, elevation, color=path.colour, linewidth=1.2, label=path.label)

    on_the_hour = slice(None, None, _MINUTES_IN_HOUR)
    axes.plot(azimuth[on_the_hour], elevation[on_the_hour], "o", color=path.colour, markersize=2.5)
    for minute in range(0, hours.size, 2 * _MINUTES_IN_HOUR):
        if elevation[minute] > 0:
            axes.annotate(
                f"{hours[minute]:.0f} h",
                xy=(azimuth[minute], elevation[minute]),
                xytext=(3, 2),
                textcoords="offset points",
                size=7,
                color=path.colour,
                zorder=4,
            )


def _describe_map_and_record(report: pd.DataFrame) -> str:
    """Return a sentence, without its full stop, with the yields that the map and the record each give alone."""
    year = report.iloc[-1]
    to_yearly = yearly_factors(report).pvout
    of_map, of_record = (
        f"{year[f'{prefix}_pvout'] * to_yearly:,.0f} and {year[f'{prefix}_pvout_p90'] * to_yearly:,.0f}"
        for prefix in ("map", "record")
    )
    return f"P50 and P90 are {of_map} by the map alone, and {of_record} by that record alone"


def _write_assumptions(footer: SubFigure, report: pd.DataFrame) -> None:
    """Write what the figures rest on, and what they leave out."""
    year = report.iloc[-1]
    facts = report.attrs
    place = (
        f"Place: {year['lat']:.4f}°N {year['lon']:.4f}°E, "
        f"with the air of {facts['elevation']:,} m (mean {year['temp_air']:.1f} °C). "
        f"The nearest station is {year['nearest_station']}, {year['station_distance']:.0f} km away "
        f"(table {facts['stations']})."
    )
    if "nearest_sensor" in year:
        place += f" {describe_sensor(year)}. {_describe_map_and_record(report)}."
    system = (
        f"System: {describe_system(facts)}, albedo {facts['albedo']:g}; "
        "the models of PVWatts, with Faiman's cell temperature."
    )
    if "shading_loss" in year:
        system += f" The best tilt is {describe_best_tilt(year, facts)}."
    uncertainty = (
        f"Uncertainty of the {describe_uncertainty(year)}. "
        "The errors of the PV models and of the split into beam and diffuse light are not counted."
    )
    limits = (
        "Not modelled: shade between rows, ageing, and light on the back of the modules. "
        f"Made with siamsun {__version__}."
    )
    paragraphs = [textwrap.fill(text, _FOOTER_LINE_CHARACTERS) for text in (place, system, uncertainty, limits)]
    footer.text(0.01, 0.95, "\n".join(paragraphs), size=8, va="top", color="#333333", linespacing=1.4)
