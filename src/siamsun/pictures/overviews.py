"""The picture in the folder of an atlas or of a terrain: one large map, three small ones, and the seasons."""

import textwrap
from calendar import month_abbr
from typing import NamedTuple

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from siamsun.core.cf import crs_in, space_dims
from siamsun.core.projection import transform_points
from siamsun.core.units import label_of
from siamsun.pictures.maps import draw_map, thinned, width_over_height
from siamsun.pictures.style import BLUE, ORANGE, PURPLE, add_footnote, add_heading, style

Maps = dict[str, xr.DataArray]
"""Layers by name. A monthly one is (month, row, column), and any other is (row, column)."""


class _Curve(NamedTuple):
    """How the months of a variable are drawn."""

    label: str
    colour: str


# The titles of the small maps, by layer.
_ATLAS_TITLES = {"pvout_annual": "PV output", "dni_annual": "Direct normal", "ghi_se": "Standard error of GHI"}
_TERRAIN_TITLES = {"sun_hours_annual": "Hours of sun", "shading_loss": "Taken by the skyline", "slope": "Slope"}
_CURVES = {
    "ghi": _Curve("Global", ORANGE),
    "gti": _Curve("On the plane", PURPLE),
    "dni": _Curve("Direct normal", PURPLE),
    "dhi": _Curve("Diffuse", BLUE),
}
# Every layer that an overview may draw.
SHOWN = {"ghi_annual", "gti_annual", "hillshade", *_ATLAS_TITLES, *_TERRAIN_TITLES, *_CURVES}

# At most this many cells along either side are drawn in a small map, and averaged for the seasons.
_MOST_SMALL_MAP_CELLS = 400
_MOST_AVERAGED_CELLS = 200
_CAPTION_CHARACTERS = 190


def atlas_figure(atlas: Maps, title: str, caption: str, stations: dict[str, list]) -> Figure:
    """Return a figure of the annual GHI with the stations, beside the layers that qualify it and the seasons.

    `stations` has lists of their `lat` and `lon` in degrees.
    """
    titles = _ATLAS_TITLES
    if "pvout_annual" not in atlas:
        # An atlas that was stored in format 1 has no PV output.
        titles = {"gti_annual": "On the tilted plane"} | titles
    small_titles = {name: text for name, text in titles.items() if name in atlas}
    x, y = transform_points(None, crs_in(atlas["ghi_annual"]), stations["lon"], stations["lat"])
    with style():
        figure, main_axes = _page(atlas, small_titles, ("ghi", "dni", "dhi"), title, caption)
        draw_map(main_axes, atlas["ghi_annual"], "Global horizontal radiation (GHI), over the year")
        main_axes.scatter(x, y, s=14, c="white", edgecolors="black", linewidths=0.6, label="Station")
        main_axes.legend(loc="lower right")
    return figure


def terrain_figure(maps: Maps, title: str, caption: str) -> Figure:
    """Return a figure of the annual GTI on shaded relief, beside the layers that explain it and the seasons."""
    gti = maps["gti_annual"]
    with style():
        figure, main_axes = _page(maps, _TERRAIN_TITLES, ("gti", "ghi"), title, caption)
        draw_map(main_axes, gti, f"Radiation {_describe_plane(gti)} (GTI), over the year", maps["hillshade"])
    return figure


def _describe_plane(gti: xr.DataArray) -> str:
    """Return a phrase for the plane of a layer, such as "on the surface" or "at the best tilt toward 180°"."""
    tilt = gti.attrs["tilt"]
    if "azimuth" not in gti.attrs:
        return f"on the {tilt}"
    tilt_words = "the best tilt" if tilt == "optimal" else f"a tilt of {tilt}°"
    return f"at {tilt_words} toward {gti.attrs['azimuth']:g}°"


def _page(
    maps: Maps, small_titles: dict[str, str], monthly_names: tuple[str, ...], heading: str, caption: str
) -> tuple[Figure, Axes]:
    """Return a figure with all but its main map drawn, and the empty axes of that map.

    `small_titles` names the three small maps, and `monthly_names` the layers whose seasons are drawn under them.
    """
    map_shape = min(width_over_height(maps["ghi_annual"]), 1.1)
    figure = Figure(
        figsize=(9.7 + 6 * map_shape, 9.3 - 2 * map_shape), layout=ConstrainedLayoutEngine(rect=(0.015, 0, 0.98, 1))
    )
    panels = figure.subplot_mosaic(
        [["main", *small_titles], ["main", "seasons", "seasons", "seasons"]],
        width_ratios=[1 + 1.9 * map_shape, 1, 1, 1],
        height_ratios=[1.45, 1],
    )
    add_heading(figure, heading, size=15)
    add_footnote(figure, textwrap.fill(caption, _CAPTION_CHARACTERS))
    hillshade = _small(maps["hillshade"]) if "hillshade" in maps else None
    for name, title in small_titles.items():
        draw_map(panels[name], _small(maps[name]), title, hillshade)
        panels[name].set(xticks=[], yticks=[], xlabel="")
    _draw_seasons(panels["seasons"], maps, monthly_names)
    return figure, panels["main"]


def _small(layer: xr.DataArray) -> xr.DataArray:
    """Return a layer thinned for a small map, by the same factor along both sides."""
    return layer.thin(1 + max(layer.shape) // _MOST_SMALL_MAP_CELLS)


def _draw_seasons(axes: Axes, maps: Maps, names: tuple[str, ...]) -> None:
    """Draw the monthly means over the map of these layers, and the spread between cells of the first of them."""
    months = month_abbr[1:]
    samples = {name: thinned(maps[name], _MOST_AVERAGED_CELLS) for name in names}

    cells_by_month = samples[names[0]].to_numpy().reshape(12, -1)
    if np.isfinite(cells_by_month).any():
        curve = _CURVES[names[0]]
        low, high = np.nanpercentile(cells_by_month, [5, 95], axis=1)
        label = f"{curve.label}, 90% of cells"
        axes.fill_between(months, low, high, color=curve.colour, alpha=0.2, linewidth=0, label=label)
    for name, sample in samples.items():
        curve = _CURVES[name]
        axes.plot(months, _area_mean(sample), "o-", color=curve.colour, markersize=3, label=curve.label)

    axes.set(ylabel=label_of(maps["ghi"].attrs["units"]), ylim=(0, None))
    axes.set_title("Through the year, mean over the map", loc="left")
    axes.legend(ncols=4, loc="lower center", frameon=False)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", alpha=0.3)


def _area_mean(layer: xr.DataArray) -> xr.DataArray:
    """Return the (month,) means of a monthly layer, weighted by the cells' areas. Projected cells count as equal."""
    row_dim, column_dim = space_dims(layer)
    rows = layer[row_dim].to_numpy()
    weights = np.cos(np.radians(rows)) if row_dim == "lat" else np.ones(rows.size)
    return layer.weighted(xr.DataArray(weights, dims=row_dim)).mean((row_dim, column_dim))
