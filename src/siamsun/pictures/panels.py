"""The panels that the pictures of a site, of many sites and of a portfolio share."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy.special import ndtr, ndtri

from siamsun.core.exceedance import standard_deviation
from siamsun.core.variables import LEVELS
from siamsun.pictures.maps import Bounds, draw_frame
from siamsun.pictures.style import GREY, ORANGE, SMALL_TEXT
from siamsun.pictures.wording import format_amount

_THAILAND = Bounds(west=97.0, south=5.4, east=106.0, north=20.7)
# The room that is left round the outermost places.
_MARGIN_DEGREES = 1


def finish_panel(axes: Axes, title: str, legend_at: str | None = None) -> None:
    """Give a chart its title, open its top and right sides, and add a legend if a place for one is named."""
    axes.set_title(title, loc="left", weight="bold")
    axes.spines[["top", "right"]].set_visible(False)
    if legend_at:
        axes.legend(loc=legend_at, frameon=False, fontsize=SMALL_TEXT)  # type: ignore[call-overload]


def draw_places(axes: Axes, places: pd.DataFrame, dot_areas: float | pd.Series) -> None:
    """Draw places as dots on a map of Thailand, which is widened to hold them all. Areas are in square points."""
    lat, lon = places["lat"], places["lon"]
    bounds = Bounds(
        west=min(_THAILAND.west, lon.min() - _MARGIN_DEGREES),
        south=min(_THAILAND.south, lat.min() - _MARGIN_DEGREES),
        east=max(_THAILAND.east, lon.max() + _MARGIN_DEGREES),
        north=max(_THAILAND.north, lat.max() + _MARGIN_DEGREES),
    )
    draw_frame(axes, bounds, outline_colour=GREY)
    axes.scatter(lon, lat, s=dot_areas, c=ORANGE, edgecolors="white", linewidths=0.6, zorder=3)
    axes.tick_params(labelsize=7)


def draw_exceedance(axes: Axes, p50: float, p90: float, label: str, colour: str, marked: bool = False) -> None:
    """Draw the chance in percent that a year yields more than each amount, for a normal law with this P50 and P90.

    A `marked` curve lies over the others, and has a labelled dot at each level from P50 to P99.
    """
    spread = standard_deviation(p50, p90)
    z_scores = np.linspace(-3, 3, 121)
    yields = p50 + z_scores * spread
    axes.plot(yields, 100 * ndtr(-z_scores), color=colour, label=label, zorder=3 if marked else 2)
    if not marked:
        return
    for level, chance in LEVELS.items():
        exceeded = p50 - ndtri(chance) * spread
        axes.plot(exceeded, 100 * chance, "o", color=colour, markersize=3.5)
        axes.annotate(
            f"{level.upper()} {format_amount(exceeded)}",
            xy=(exceeded, 100 * chance),
            xytext=(-5, -9),
            textcoords="offset points",
            # P99 lies so far to the left that its label goes under it.
            ha="center" if chance > 0.95 else "right",
            size=SMALL_TEXT,
        )
