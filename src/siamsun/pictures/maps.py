"""Drawing a layer as a map. Figures are made without pyplot, so that no window or global state is involved."""

import textwrap
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import shapely
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from siamsun.core.cf import crs_in, space_dims
from siamsun.core.outline import outline_of
from siamsun.core.projection import Crs, is_projected, metres_in_unit, pyproj_crs, transform_points
from siamsun.core.units import label_of
from siamsun.pictures.palette import colour_limits, colour_map
from siamsun.pictures.style import style
from siamsun.readers.vectors import provinces

# A picture shows no more cells than this along either side.
_MOST_PIXELS = 1600
# The provinces' outlines are good to a kilometre or so, which would mislead on a map narrower than this.
_LEAST_OUTLINED_METRES = 20_000
_OWN_OUTLINE_COLOUR = "#000000bb"
# An edge that is straight in degrees curves on a projection, so it is drawn in pieces no longer than this.
_LONGEST_EDGE_DEGREES = 0.1
_METRES_IN_DEGREE = 111_000
# The cell size of a map of one row or column that does not state its own.
_USUAL_CELL_DEGREES = 0.05
# The percentiles of a map are taken from at most this many cells along either side.
_MOST_SAMPLED_CELLS = 300
# Ground is darkened where its hillshade is below about that of level ground, with this opacity for each unit below.
_UNDARKENED_HILLSHADE = 0.7
_SHADE_OPACITY = 0.6
_TITLE_CHARACTERS = 52


class Bounds(NamedTuple):
    """The edges of a map, in the units of its CRS."""

    west: float
    south: float
    east: float
    north: float


def map_figure(layer: xr.DataArray, subtitle: str) -> Figure:
    """Return a figure with the map of one (row, column) layer, titled with its long name."""
    title = textwrap.fill(layer.attrs.get("long_name", str(layer.name)), _TITLE_CHARACTERS)
    with style():
        figure = Figure(figsize=(6.4 * width_over_height(layer) + 2.2, 7.4), layout="compressed")
        draw_map(figure.subplots(), layer, f"{title}\n{subtitle}".strip())
    return figure


def thinned(layer: xr.DataArray, most_cells: int = _MOST_PIXELS) -> xr.DataArray:
    """Return evenly spaced rows and columns of a layer, at most `most_cells` of each."""
    return layer.thin({dim: 1 + layer.sizes[dim] // most_cells for dim in space_dims(layer)})


def width_over_height(layer: xr.DataArray) -> float:
    """Return the width of a map over its height, as far as a page can follow it."""
    row_dim, column_dim = space_dims(layer)
    return float(np.clip(layer.sizes[column_dim] / layer.sizes[row_dim], 0.55, 1.6))


def draw_map(axes: Axes, layer: xr.DataArray, title: str, hillshade: xr.DataArray | None = None) -> None:
    """Draw a (row, column) layer north up, with the user's outline or else the provinces, and a colour bar.

    A `hillshade` on the same grid darkens the slopes that face away from its light.
    """
    name = str(layer.name)
    dims = space_dims(layer)
    values = layer.sortby(list(dims)).transpose(*dims).to_numpy()
    values = np.where(np.isfinite(values), values, np.nan)
    low, high = colour_limits(name, *_value_range(values, trimmed=hillshade is not None))
    bounds = _bounds_of(layer)
    placement: dict[str, Any] = {
        "origin": "lower",
        "extent": (bounds.west, bounds.east, bounds.south, bounds.north),
        "interpolation": "nearest",
    }
    image = axes.imshow(values, cmap=colour_map(name), vmin=low, vmax=high, **placement)
    if hillshade is not None:
        axes.imshow(_shade_image(hillshade.sortby(list(dims)).to_numpy()), **placement)
    draw_frame(axes, bounds, outline_colour="#00000066", crs=crs_in(layer), own_outline=outline_of(layer))
    axes.set_title(title, loc="left")
    unit = label_of(layer.attrs.get("units", ""))
    add_colour_bar(axes, image, unit, extend="neither" if hillshade is None else "both")


def _value_range(values: np.ndarray, trimmed: bool) -> tuple[float, float]:
    """Return the lowest and the highest of (row, column) values, or NaN if there are none.

    `trimmed` leaves out half a percent at each end. On terrain, a few cliffs would otherwise take up most of the
    colours.
    """
    if not trimmed or not np.isfinite(values).any():
        return np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)
    rows, columns = values.shape
    sample = values[:: 1 + rows // _MOST_SAMPLED_CELLS, :: 1 + columns // _MOST_SAMPLED_CELLS]
    low, high = np.nanpercentile(sample, [0.5, 99.5])
    return low, high


def _bounds_of(layer: xr.DataArray) -> Bounds:
    """Return the outer edges of a layer's cells."""
    row_dim, column_dim = space_dims(layer)
    stated_cell_size = layer[row_dim].attrs.get("siamsun_res", _USUAL_CELL_DEGREES)
    south, north = _outer_edges(layer[row_dim].to_numpy(), stated_cell_size)
    west, east = _outer_edges(layer[column_dim].to_numpy(), stated_cell_size)
    return Bounds(west, south, east, north)


def _outer_edges(centres: np.ndarray, lone_cell_size: float) -> tuple[float, float]:
    """Return the lowest and the highest edge of evenly spaced cells along one axis."""
    cell_size = abs(centres[1] - centres[0]) if centres.size > 1 else lone_cell_size
    return centres.min() - cell_size / 2, centres.max() + cell_size / 2


def _shade_image(hillshade: np.ndarray) -> np.ndarray:
    """Return a black (row, column, RGBA) image that is the more opaque the darker the (row, column) hillshade is."""
    darkness = np.nan_to_num(_UNDARKENED_HILLSHADE - hillshade).clip(0)
    image = np.zeros((*hillshade.shape, 4), np.float32)
    image[..., 3] = darkness * _SHADE_OPACITY
    return image


def add_colour_bar(axes: Axes, coloured: ScalarMappable, label: str, extend: str = "neither") -> None:
    """Add the colour bar of an image or of dots to the right of a map, and as high as the map."""
    beside = axes.inset_axes((1.03, 0, 0.045, 1))
    axes.figure.colorbar(coloured, cax=beside, label=label, extend=extend)


def draw_frame(
    axes: Axes, bounds: Bounds, outline_colour: str, crs: Crs = None, own_outline: np.ndarray | None = None
) -> None:
    """Draw the provinces, the background and the axes of a map with these bounds.

    If `own_outline` gives the user's polygons in degrees, those are drawn in place of the provinces.
    """
    projected = is_projected(crs)
    metres_per_unit = metres_in_unit(crs) if projected else _METRES_IN_DEGREE
    if own_outline is not None:
        axes.add_collection(LineCollection(_rings(own_outline, crs), colors=_OWN_OUTLINE_COLOUR, linewidths=0.6))
    elif (bounds.east - bounds.west) * metres_per_unit > _LEAST_OUTLINED_METRES:
        axes.add_collection(LineCollection(_rings(provinces().shapes, crs), colors=outline_colour, linewidths=0.3))

    if projected:
        aspect = 1
        axes.xaxis.set_major_formatter(FuncFormatter(_projected_tick))
        axes.yaxis.set_major_formatter(FuncFormatter(_projected_tick))
        axes.set_xlabel(pyproj_crs(crs).name, color="#555555")
    else:
        middle_lat = (bounds.south + bounds.north) / 2
        aspect = 1 / np.cos(np.radians(middle_lat))
        axes.xaxis.set_major_formatter(FuncFormatter(partial(_degree_tick, positive="E", negative="W")))
        axes.yaxis.set_major_formatter(FuncFormatter(partial(_degree_tick, positive="N", negative="S")))
    axes.set(xlim=(bounds.west, bounds.east), ylim=(bounds.south, bounds.north), aspect=aspect, facecolor="#f1f3f5")

    # In a CRS other than WGS 84 the labels may be long eastings, of which fewer fit.
    x_intervals = 4 if crs else 5
    axes.xaxis.set_major_locator(MaxNLocator(x_intervals, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))


def _rings(shapes: np.ndarray, crs: Crs) -> list[np.ndarray]:
    """Return each ring of some polygons in degrees as a (point, 2) array of x and y in this CRS."""
    if crs:
        shapes = shapely.segmentize(shapes, _LONGEST_EDGE_DEGREES)
    outlines = []
    for ring in shapely.get_rings(shapely.get_parts(shapes)):
        lon, lat = shapely.get_coordinates(ring).T
        outlines.append(np.column_stack(transform_points(None, crs, lon, lat)))
    return outlines


def _projected_tick(coordinate: float, _position: int | None) -> str:
    """Return the label of an easting or a northing, such as "1,500,000"."""
    return f"{coordinate:,.0f}"


def _degree_tick(degrees: float, _position: int | None, positive: str, negative: str) -> str:
    """Return the label of a latitude or a longitude, such as "13.5°N", given the letters of its hemispheres."""
    hemisphere = negative if degrees < 0 else positive
    return f"{abs(degrees):.7g}°{hemisphere}"
