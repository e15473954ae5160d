"""Maps and charts. Figures are made without pyplot, so that no window or global state is involved."""

import textwrap
from functools import partial
from typing import Any

import numpy as np
import shapely
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from siamsun.core.cf import crs_in, space_dims
from siamsun.core.projection import Crs, described, is_projected, metres_in_unit, moved
from siamsun.core.variables import label_of
from siamsun.pictures.palette import colour_limits, colour_map
from siamsun.pictures.style import style
from siamsun.readers.vectors import provinces

_MOST_PIXELS, _LEAST_OUTLINED_METRES = 1600, 20_000


def frame(axes: Axes, box: tuple[float, ...], line: str, crs: Crs = None) -> None:
    """The provinces and the axes of a map with these bounds."""
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(provinces().shapes))]
    # The outlines are good to a kilometre or so, which would mislead on a map of a few.
    if (box[2] - box[0]) * (metres_in_unit(crs) if is_projected(crs) else 111_000) > _LEAST_OUTLINED_METRES:
        lines = [np.column_stack(moved(None, crs, *ring.T)) for ring in rings]
        axes.add_collection(LineCollection(lines, colors=line, linewidths=0.3))
    aspect = 1 if is_projected(crs) else 1 / np.cos(np.radians((box[1] + box[3]) / 2))
    axes.set(xlim=box[::2], ylim=box[1::2], aspect=aspect, facecolor="#f1f3f5")
    for axis, sides in ((axes.xaxis, "EW"), (axes.yaxis, "NS")):
        axis.set_major_formatter(FuncFormatter(partial(_tick, None if is_projected(crs) else sides)))
        axis.set_major_locator(MaxNLocator(4 if crs and sides == "EW" else 5, steps=[1, 2, 5, 10]))
    if is_projected(crs):
        axes.set_xlabel(described(crs).name, color="#555555")


def _tick(sides: str | None, value: float, _: object) -> str:
    return f"{value:,.0f}" if sides is None else f"{abs(value):.7g}°{sides[int(value < 0)]}"


def thinned(layer: xr.DataArray) -> xr.DataArray:
    """No more cells than a picture can show."""
    return layer.thin({dim: 1 + layer.sizes[dim] // _MOST_PIXELS for dim in space_dims(layer)})


def draw_map(axes: Axes, layer: xr.DataArray, title: str, shade: xr.DataArray | None = None) -> None:
    dims, name = space_dims(layer), str(layer.name)
    y, x = (layer[dim].to_numpy() for dim in dims)
    res = layer[dims[0]].attrs.get("siamsun_res", 0.05)
    dy, dx = (abs(axis[1] - axis[0]) / 2 if axis.size > 1 else res / 2 for axis in (y, x))
    box = (x.min() - dx, y.min() - dy, x.max() + dx, y.max() + dy)
    values = layer.sortby(list(dims)).transpose(*dims).to_numpy()
    low, high = colour_limits(name, np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None))
    if shade is not None and np.isfinite(values).any():
        # A few cliffs would otherwise take up most of the colours.
        low, high = colour_limits(
            name, *np.nanpercentile(values[:: 1 + y.size // 300, :: 1 + x.size // 300], [0.5, 99.5])
        )
    place: dict[str, Any] = {"origin": "lower", "extent": (box[0], box[2], box[1], box[3]), "interpolation": "nearest"}
    image = axes.imshow(values, colour_map(name), vmin=low, vmax=high, **place)
    if shade is not None:
        darkness = np.zeros((*values.shape, 4), np.float32)
        darkness[..., 3] = np.nan_to_num(0.7 - shade.sortby(list(dims)).to_numpy()).clip(0) * 0.6
        axes.imshow(darkness, **place)
    frame(axes, box, "#00000066", crs_in(layer))
    axes.set_title(title, loc="left")
    bar: dict[str, Any] = {
        "label": label_of(layer.attrs.get("units", "")),
        "extend": "neither" if shade is None else "both",
    }
    axes.figure.colorbar(image, cax=axes.inset_axes((1.03, 0, 0.045, 1)), **bar)


def wideness(layer: xr.DataArray | xr.Dataset) -> float:
    """The width of a map over its height, as far as a page can follow it."""
    rows, columns = (layer.sizes[dim] for dim in space_dims(layer))
    return float(np.clip(columns / rows, 0.55, 1.6))


def map_figure(layer: xr.DataArray, subtitle: str) -> Figure:
    with style():
        figure = Figure((6.4 * wideness(layer) + 2.2, 7.4), layout="compressed")
        title = textwrap.fill(layer.attrs.get("long_name", str(layer.name)), 52)
        draw_map(figure.subplots(), layer, f"{title}\n{subtitle}".strip())
    return figure


def validation_figure(scores: Any) -> Figure:
    """Modelled against measured months, and each station's mean error on a map."""
    overall, months = scores.attrs["overall"], scores.attrs["months"]
    with style():
        figure = Figure((11, 6.4), layout="constrained")
        scatter, where = figure.subplots(1, 2, width_ratios=[1.45, 1])
        figure.suptitle(overall["estimate"], x=0.01, ha="left", size=12, weight="bold")
        both = [*months["measured"], *months["modelled"]]
        span = (min(both) - 1, max(both) + 1)
        scatter.plot(span, span, color="#888888", lw=0.8)
        scatter.scatter(months["measured"], months["modelled"], 12, "#2b7bba", alpha=0.6, linewidths=0)
        scatter.set(xlim=span, ylim=span, aspect=1, xlabel="Measured, MJ/m²/day", ylabel="Modelled, MJ/m²/day")
        scatter.set_title(
            f"{overall['months']} station-months: RMSD {overall['monthly_rmsd_pct']:.1f}%, "
            f"MBD {overall['mbd_pct']:+.1f}%",
            loc="left",
        )
        scored = scores.dropna(subset="mbd_pct")
        reach = max(scored["mbd_pct"].abs().max(), 1)
        box = (scored["lon"].min() - 1, scored["lat"].min() - 1, scored["lon"].max() + 1, scored["lat"].max() + 1)
        frame(where, box, "#999999")
        dots = where.scatter(
            scored["lon"],
            scored["lat"],
            60,
            scored["mbd_pct"],
            cmap="RdBu_r",
            vmin=-reach,
            vmax=reach,
            edgecolors="black",
            linewidths=0.5,
            zorder=3,
        )
        where.set_title(f"Each station's mean error: RMS {overall['annual_rmsd_pct']:.1f}%", loc="left")
        figure.colorbar(dots, cax=where.inset_axes((1.03, 0, 0.045, 1)), label="Modelled minus measured, %")
    return figure
