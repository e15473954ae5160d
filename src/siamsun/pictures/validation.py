"""The chart of a table from `siamsun.validate`."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from siamsun.pictures.maps import Bounds, add_colour_bar, draw_frame
from siamsun.pictures.style import BLUE, add_heading, style

# The room that is left round the months, in MJ/m²/day, and round the stations, in degrees.
_MARGIN_MJ = 1
_MARGIN_DEGREES = 1
# The colours reach at least this far to either side of no error.
_LEAST_COLOUR_LIMIT_PCT = 1


def validation_figure(scores: pd.DataFrame) -> Figure:
    """Return a figure of modelled against measured months, beside a map of each station's mean error."""
    with style():
        figure = Figure(figsize=(11, 6.4), layout="constrained")
        month_axes, map_axes = figure.subplots(1, 2, width_ratios=[1.45, 1])
        add_heading(figure, scores.attrs["overall"]["estimate"], size=12)
        _draw_months(month_axes, scores)
        _draw_station_errors(map_axes, scores)
    return figure


def _draw_months(axes: Axes, scores: pd.DataFrame) -> None:
    """Draw a dot for each station-month, and the line on which the model would equal the measurement."""
    overall = scores.attrs["overall"]
    measured = scores.attrs["months"]["measured"]
    modelled = scores.attrs["months"]["modelled"]
    all_values = [*measured, *modelled]
    limits = (min(all_values) - _MARGIN_MJ, max(all_values) + _MARGIN_MJ)
    axes.plot(limits, limits, color="#888888", linewidth=0.8)
    axes.scatter(measured, modelled, s=12, c=BLUE, alpha=0.6, linewidths=0)
    axes.set(xlim=limits, ylim=limits, aspect=1, xlabel="Measured, MJ/m²/day", ylabel="Modelled, MJ/m²/day")
    errors = f"RMSD {overall['monthly_rmsd_pct']:.1f}%, MBD {overall['mbd_pct']:+.1f}%"
    axes.set_title(f"{overall['months']} station-months: {errors}", loc="left")


def _draw_station_errors(axes: Axes, scores: pd.DataFrame) -> None:
    """Draw the scored stations on a map, coloured by their mean bias deviation."""
    scored = scores.dropna(subset="mbd_pct")
    lat, lon = scored["lat"], scored["lon"]
    bounds = Bounds(
        west=lon.min() - _MARGIN_DEGREES,
        south=lat.min() - _MARGIN_DEGREES,
        east=lon.max() + _MARGIN_DEGREES,
        north=lat.max() + _MARGIN_DEGREES,
    )
    draw_frame(axes, bounds, outline_colour="#999999")
    colour_limit = max(scored["mbd_pct"].abs().max(), _LEAST_COLOUR_LIMIT_PCT)
    dots = axes.scatter(
        lon,
        lat,
        s=60,
        c=scored["mbd_pct"],
        cmap="RdBu_r",
        vmin=-colour_limit,
        vmax=colour_limit,
        edgecolors="black",
        linewidths=0.5,
        zorder=3,
    )
    axes.set_title(f"Each station's mean error: RMS {scores.attrs['overall']['annual_rmsd_pct']:.1f}%", loc="left")
    add_colour_bar(axes, dots, "Modelled minus measured, %")
