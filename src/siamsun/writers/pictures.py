"""Maps and charts. Figures are made without pyplot, so that no window or global state is involved."""

import textwrap
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import shapely
import xarray as xr
from matplotlib import font_manager, rc_context
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from siamsun.core.variables import label_of
from siamsun.readers.vectors import provinces
from siamsun.writers.palette import colour_limits, colour_map
from siamsun.writers.publish import new_file

_THAI_FONTS = ("Noto Sans Thai", "Loma", "Garuda", "Leelawadee UI", "Tahoma", "Thonburi")
_MOST_PIXELS = 1600


def _style() -> Any:
    """Users' text is never taken for mathematics, and Thai falls back on any font that has it."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    families = ["DejaVu Sans", *(name for name in _THAI_FONTS if name in installed)]
    return rc_context({"font.family": families, "font.size": 9, "text.parse_math": False, "axes.titlesize": 10})


def write(figure: Figure, target: Path, suffix: str) -> None:
    with new_file(target) as staged, _style(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(staged, format=suffix.lstrip("."), dpi=130)


def _frame(axes: Axes, box: tuple[float, ...], line: str) -> None:
    rings = shapely.get_rings(shapely.get_parts(provinces().shapes))
    axes.add_collection(LineCollection([shapely.get_coordinates(ring) for ring in rings], colors=line, linewidths=0.3))
    axes.set(xlim=box[::2], ylim=box[1::2], aspect=1 / np.cos(np.radians((box[1] + box[3]) / 2)), facecolor="#f1f3f5")
    for axis, sides in ((axes.xaxis, "EW"), (axes.yaxis, "NS")):
        axis.set_major_formatter(
            FuncFormatter(lambda value, _, sides=sides: f"{abs(value):.6g}°{sides[int(value < 0)]}")
        )
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))


def thinned(layer: xr.DataArray) -> xr.DataArray:
    """No more cells than a picture can show."""
    return layer.thin({dim: 1 + layer.sizes[dim] // _MOST_PIXELS for dim in ("lat", "lon")})


def _draw_map(axes: Axes, layer: xr.DataArray, title: str) -> None:
    lat, lon, name = layer["lat"].to_numpy(), layer["lon"].to_numpy(), str(layer.name)
    res = layer["lat"].attrs.get("siamsun_res", 0.05)
    dy, dx = (abs(axis[1] - axis[0]) / 2 if axis.size > 1 else res / 2 for axis in (lat, lon))
    box = (lon.min() - dx, lat.min() - dy, lon.max() + dx, lat.max() + dy)
    values = layer.sortby(["lat", "lon"]).transpose("lat", "lon").to_numpy()
    low, high = colour_limits(name, np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None))
    image = axes.imshow(
        values,
        colour_map(name),
        origin="lower",
        extent=(box[0], box[2], box[1], box[3]),
        interpolation="nearest",
        vmin=low,
        vmax=high,
    )
    _frame(axes, box, "#00000066")
    axes.set_title(title, loc="left")
    axes.figure.colorbar(image, cax=axes.inset_axes((1.03, 0, 0.045, 1)), label=label_of(layer.attrs.get("units", "")))


def map_figure(layer: xr.DataArray, subtitle: str) -> Figure:
    with _style():
        shape = np.clip(layer.sizes["lon"] / layer.sizes["lat"], 0.55, 1.6)
        figure = Figure((6.4 * shape + 1.9, 7.4), layout="constrained")
        title = textwrap.fill(layer.attrs.get("long_name", str(layer.name)), 52)
        _draw_map(figure.subplots(), layer, f"{title}\n{subtitle}".strip())
    return figure


def overview_figure(atlas: xr.Dataset, stations: dict[str, list], caption: str) -> Figure:
    """The annual map, large, beside the layers that qualify it and the seasons."""
    small = {"gti_annual": "On the tilted plane", "dni_annual": "Direct normal", "ghi_se": "Standard error of GHI"}
    with _style():
        figure = Figure((13, 8.2), layout="constrained")
        panels = figure.subplot_mosaic(
            [["main", *small], ["main", *["months"] * 3]], width_ratios=[2.05, 1, 1, 1], height_ratios=[1.45, 1]
        )
        figure.suptitle(atlas.attrs["title"], x=0.01, ha="left", size=15, weight="bold")
        figure.supxlabel(textwrap.fill(caption, 190), x=0.01, ha="left", size=8, color="#444444")
        _draw_map(panels["main"], thinned(atlas["ghi_annual"]), "Global horizontal radiation (GHI), annual mean")
        panels["main"].scatter(
            stations["lon"], stations["lat"], 14, "white", edgecolors="black", linewidths=0.6, label="Station"
        )
        panels["main"].legend(loc="lower right")
        for name, title in small.items():
            _draw_map(panels[name], thinned(atlas[name]), title)
            panels[name].set(xticks=[], yticks=[])
        _draw_seasons(panels["months"], atlas)
    return figure


def _draw_seasons(axes: Axes, atlas: xr.Dataset) -> None:
    months = atlas["time"].dt.strftime("%b").to_numpy()
    sample = atlas[["ghi", "dni", "dhi"]].thin({dim: 1 + atlas.sizes[dim] // 400 for dim in ("lat", "lon")}).compute()
    weights = xr.DataArray(np.cos(np.radians(sample["lat"].to_numpy())), dims="lat")
    cells = sample["ghi"].to_numpy().reshape(months.size, -1)
    if np.isfinite(cells).any():
        axes.fill_between(
            months, *np.nanpercentile(cells, [5, 95], axis=1), color="#e6781e33", lw=0, label="Global, 90% of cells"
        )
    for name, label, colour in (
        ("ghi", "Global", "#d9650b"),
        ("dni", "Direct normal", "#7b2a72"),
        ("dhi", "Diffuse", "#2b7bba"),
    ):
        axes.plot(months, sample[name].weighted(weights).mean(("lat", "lon")), "o-", color=colour, ms=3, label=label)
    axes.set(ylabel=label_of(atlas["ghi"].attrs["units"]), ylim=(0, None))
    axes.set_title("Through the year, mean over the map", loc="left")
    axes.legend(ncols=4, loc="lower center", frameon=False)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", alpha=0.3)


def validation_figure(scores: Any) -> Figure:
    """Modelled against measured months, and each station's mean error on a map."""
    overall, months = scores.attrs["overall"], scores.attrs["months"]
    with _style():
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
        _frame(where, box, "#999999")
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
