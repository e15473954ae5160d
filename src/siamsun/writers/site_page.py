"""The picture of a site's report."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from siamsun.physics import sun
from siamsun.writers.pictures import style

_PATHS = {172: ("21 June", "#d9650b"), 80: ("the equinoxes", "#c9a100"), 355: ("21 December", "#2b7bba")}


def site_figure(report: pd.DataFrame) -> Figure:
    with style():
        figure = Figure((9, 4.5), layout="constrained")
        draw_skyline(figure.subplots(), report)
    return figure


def draw_skyline(axes: Axes, report: pd.DataFrame) -> None:
    """The skyline under the sun's paths, with the hours of the Thai clock."""
    year, skyline = report.iloc[-1], report.attrs.get("skyline", [0.0] * 360)
    axes.fill_between(
        np.arange(361), [*skyline, skyline[0]], color="#55605a", alpha=0.8, lw=0, zorder=3, label="Skyline"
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
    loss = f": it takes {year['shading_loss']:.1f}% of the light on the plane" if "shading_loss" in year else ": open"
    axes.set_title(f"The skyline under the sun's paths{loss}", loc="left")
    axes.legend(ncols=4, loc="upper center", bbox_to_anchor=(0.5, -0.1), frameon=False)
    axes.grid(alpha=0.3)
