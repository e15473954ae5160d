"""The chart of a table from `siamsun.check`: each sensor's clearness, with its faults marked."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from siamsun.core.period import days_of
from siamsun.errors import counted, notify
from siamsun.pictures.style import BLUE, GREY, SMALL_TEXT, add_heading, style
from siamsun.quality.overview import Overview

_FAULT_COLOURS = {
    "zeros": "#000000",
    "stuck": "#cc79a7",
    "clock": "#56b4e9",
    "shade": "#d55e00",
    "tilt": "#009e73",
    "gain": "#e6b800",
    "drift": "#7b2a72",
}
_CLEARNESS = Normalize(0, 1.2)
_MOST_PANELS = 60
# The hours that are shown, unless a wrong clock may have put the light elsewhere.
_DAYTIME = (5, 20)
# The share of a panel's height that the bar of each kind of fault takes, above it.
_BAR_HEIGHT = 0.05


def sensors_figure(faults: pd.DataFrame) -> Figure:
    """Return a panel for each sensor: its clearness by day and time of day, under bars that span its faults."""
    sensors = _sensors_to_draw(faults)
    columns = 1 if len(sensors) <= 4 else 2 if len(sensors) <= 12 else 3
    rows = math.ceil(len(sensors) / columns)
    panel_height = 3.8 if len(sensors) == 1 else 2.2 if columns < 3 else 1.6
    with style():
        figure = Figure(figsize=(max(11, 5.5 * columns), 1 + rows * panel_height), layout="constrained")
        panels = figure.subplots(rows, columns, squeeze=False).ravel()
        add_heading(figure, "Clearness: the measured light over that of a clear sky", size=12)
        for axes, (sensor, overview) in zip(panels, sensors, strict=False):
            _draw_sensor(axes, sensor, overview, faults[faults["station"] == sensor["station"]])
        for axes in panels[len(sensors) :]:
            axes.set_axis_off()
        if any(axes.images for axes in panels):
            colours = ScalarMappable(_CLEARNESS, "viridis")
            figure.colorbar(colours, ax=panels, shrink=min(1, 3 / rows), aspect=30, pad=0.01, label="Clearness")
        found = set(faults["fault"])
        keys = [Patch(color=colour, label=kind) for kind, colour in _FAULT_COLOURS.items() if kind in found]
        if keys:
            figure.legend(handles=keys, loc="outside lower center", ncols=len(keys), frameon=False)
    return figure


def _sensors_to_draw(faults: pd.DataFrame) -> list[tuple[dict[str, Any], Overview]]:
    """Return all the sensors or, of a table that has lost rows, those that are left in it."""
    sensors = list(zip(faults.attrs["sensors"], faults.attrs["overviews"], strict=True))
    if 0 < len(faults) < sum(sensor["faults"] for sensor, _ in sensors):
        names = set(faults["station"])
        sensors = [(sensor, packed) for sensor, packed in sensors if sensor["station"] in names]
    if len(sensors) > _MOST_PANELS:
        notify(f"The picture shows the {_MOST_PANELS} of {len(sensors):,} sensors that have the most faults.")
        sensors = sorted(sensors, key=lambda pair: -pair[0]["faults"])[:_MOST_PANELS]
    return [(sensor, Overview.unpacked(packed)) for sensor, packed in sensors]


def _draw_sensor(axes: Axes, sensor: dict[str, Any], overview: Overview, faults: pd.DataFrame) -> None:
    """Draw one sensor. Matplotlib's dates are days since 1970, like those of the overview."""
    days, slots = overview.clearness.shape
    first, stop = overview.first_day, overview.first_day + days
    if slots == 1:
        axes.plot(np.arange(first, stop) + 0.5, overview.clearness[:, 0], ".", color=BLUE, markersize=3)
        axes.axhline(1, color=GREY, linewidth=0.8)
        axes.set(ylim=(-0.03, max(1.15, 1.05 * np.nanmax(overview.clearness))), ylabel="Clearness")
    else:
        early, late = overview.hours
        colours = colormaps["viridis"].with_extremes(bad="#e8e8e8")
        axes.imshow(overview.clearness.T, colours, _CLEARNESS, aspect="auto", extent=(first, stop, late, early))
        shown = (0, 24) if (faults["fault"] == "clock").any() else _DAYTIME
        axes.set(yticks=range(0, 25, 6 if shown != _DAYTIME else 3), ylim=shown[::-1], ylabel="Hour")
    locator = AutoDateLocator(minticks=3, maxticks=8)
    axes.xaxis.set(major_locator=locator, major_formatter=ConciseDateFormatter(locator, show_offset=days < 300))
    axes.set_xlim(first, stop)
    axes.tick_params(labelsize=SMALL_TEXT)

    kinds = [kind for kind in _FAULT_COLOURS if (faults["fault"] == kind).any()]
    for row, kind in enumerate(kinds):
        own = faults[faults["fault"] == kind]
        starts, ends = days_of(own["start"].to_numpy()), days_of(own["end"].to_numpy())
        axes.broken_barh(
            list(zip(starts, ends + 1 - starts, strict=True)),
            (1.015 + row * _BAR_HEIGHT, 0.7 * _BAR_HEIGHT),
            transform=axes.get_xaxis_transform(),
            color=_FAULT_COLOURS[kind],
            clip_on=False,
        )
    verdict = counted(sensor["faults"], "fault") if sensor["faults"] else "no fault found"
    if kinds:
        verdict += f" ({', '.join(kinds)})"
    axes.set_title(f"{sensor['label']}: {verdict}", loc="left", size=9, y=1 + len(kinds) * _BAR_HEIGHT)
