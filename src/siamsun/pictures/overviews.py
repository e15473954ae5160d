"""The picture in an atlas folder."""

import textwrap
from calendar import month_abbr

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from siamsun.core.cf import crs_in, space_dims
from siamsun.core.projection import moved
from siamsun.core.variables import label_of
from siamsun.pictures.maps import draw_map, wideness
from siamsun.pictures.style import style

_ATLAS = {"pvout_annual": "PV output", "dni_annual": "Direct normal", "ghi_se": "Standard error of GHI"}
_TERRAIN = {"sun_hours_annual": "Hours of sun", "shading_loss": "Taken by the skyline", "slope": "Slope"}
_SEASONS = {
    "ghi": ("Global", "#d9650b"),
    "gti": ("On the plane", "#7b2a72"),
    "dni": ("Direct normal", "#7b2a72"),
    "dhi": ("Diffuse", "#2b7bba"),
}
Maps = dict[str, xr.DataArray]
SHOWN = {"ghi_annual", "gti_annual", "hillshade", *_ATLAS, *_TERRAIN, *_SEASONS}


def atlas_figure(atlas: Maps, title: str, caption: str, stations: dict[str, list]) -> Figure:
    """The annual map, large, beside the layers that qualify it and the seasons."""
    with style():
        small = _ATLAS if "pvout_annual" in atlas else {"gti_annual": "On the tilted plane"} | _ATLAS
        figure, main = _page(
            atlas, {name: text for name, text in small.items() if name in atlas}, ("ghi", "dni", "dhi"), title, caption
        )
        draw_map(main, atlas["ghi_annual"], "Global horizontal radiation (GHI), over the year")
        x, y = moved(None, crs_in(atlas["ghi_annual"]), stations["lon"], stations["lat"])
        main.scatter(x, y, 14, "white", edgecolors="black", linewidths=0.6, label="Station")
        main.legend(loc="lower right")
    return figure


def terrain_figure(maps: Maps, title: str, caption: str) -> Figure:
    with style():
        figure, main = _page(maps, _TERRAIN, ("gti", "ghi"), title, caption)
        attrs = maps["gti_annual"].attrs
        tilt = "the best tilt" if attrs["tilt"] == "optimal" else f"a tilt of {attrs['tilt']}°"
        plane = f"at {tilt} toward {attrs['azimuth']:g}°" if "azimuth" in attrs else f"on the {attrs['tilt']}"
        draw_map(main, maps["gti_annual"], f"Radiation {plane} (GTI), over the year", maps["hillshade"])
    return figure


def _page(
    maps: Maps, small: dict[str, str], seasons: tuple[str, ...], heading: str, caption: str
) -> tuple[Figure, Axes]:
    """With all but the main map drawn."""
    wide, shade = min(wideness(maps["ghi_annual"]), 1.1), maps.get("hillshade")
    figure = Figure((9.7 + 6 * wide, 9.3 - 2 * wide), layout=ConstrainedLayoutEngine(rect=(0.015, 0, 0.98, 1)))
    panels = figure.subplot_mosaic(
        [["main", *small], ["main", *["months"] * 3]], width_ratios=[1 + 1.9 * wide, 1, 1, 1], height_ratios=[1.45, 1]
    )
    figure.suptitle(heading, x=0.01, ha="left", size=15, weight="bold")
    figure.supxlabel(textwrap.fill(caption, 190), x=0.01, ha="left", size=8, color="#444444")
    for name, title in small.items():
        draw_map(panels[name], _small(maps[name]), title, None if shade is None else _small(shade))
        panels[name].set(xticks=[], yticks=[], xlabel="")
    _draw_seasons(panels["months"], xr.Dataset({name: maps[name] for name in seasons}), seasons)
    return figure, panels["main"]


def _small(layer: xr.DataArray) -> xr.DataArray:
    return layer.thin(1 + max(layer.shape) // 400)


def _draw_seasons(axes: Axes, maps: xr.Dataset, names: tuple[str, ...]) -> None:
    months, rows = month_abbr[1:], space_dims(maps)[0]
    sample = maps[list(names)].thin({dim: 1 + maps.sizes[dim] // 200 for dim in space_dims(maps)})
    weights = xr.DataArray(np.cos(np.radians(sample[rows].to_numpy() * (rows == "lat"))), dims=rows)
    cells, (label, colour) = sample[names[0]].to_numpy().reshape(12, -1), _SEASONS[names[0]]
    if np.isfinite(cells).any():
        band = np.nanpercentile(cells, [5, 95], axis=1)
        axes.fill_between(months, *band, color=colour, alpha=0.2, lw=0, label=f"{label}, 90% of cells")
    for name in names:
        label, colour = _SEASONS[name]
        axes.plot(months, sample[name].weighted(weights).mean(space_dims(maps)), "o-", color=colour, ms=3, label=label)
    axes.set(ylabel=label_of(maps["ghi"].attrs["units"]), ylim=(0, None))
    axes.set_title("Through the year, mean over the map", loc="left")
    axes.legend(ncols=4, loc="lower center", frameon=False)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", alpha=0.3)
