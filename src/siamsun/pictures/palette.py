"""Perceptually even colours, the same in pictures and in QGIS."""

import math
from functools import cache
from typing import NamedTuple

import matplotlib
import numpy as np
from matplotlib.colors import Colormap, LinearSegmentedColormap, ListedColormap, to_hex

from siamsun.core.variables import ANGLES, VARIABLES

# The hillshade of level ground, which is lit from 45 degrees above the horizon.
_LEVEL_HILLSHADE = 0.5**0.5
# A colour scale spans at least this share of its middle value, which is about the map's own error.
_LEAST_RELATIVE_SPAN = 0.05
_MOST_LEGEND_STEPS = 14
_ANGLE_STEP_DEGREES = 30


class Legend(NamedTuple):
    """The values that a legend marks on a colour scale."""

    ticks: list[float]
    """Round, evenly spaced values in rising order."""
    decimals: int
    """The number of decimals that the ticks need."""


@cache
def colour_map(name: str) -> Colormap:
    """Return the colour map of the variable of this name."""
    name = name.removesuffix("_annual")
    if name in ANGLES:
        return matplotlib.colormaps["twilight"]
    if name == "hillshade":
        # Level ground is white, so that it leaves the colours under it as they are.
        return LinearSegmentedColormap.from_list(name, [(0, "#777777"), (_LEVEL_HILLSHADE, "white"), (1, "white")])
    if name.endswith(("_se", "_sd", "_distance")):
        return matplotlib.colormaps["cividis"]
    has_fixed_units = name in VARIABLES and VARIABLES[name].units
    if has_fixed_units and not name.startswith("pvout"):
        return matplotlib.colormaps["viridis"]
    # Radiation, PV output and unknown variables get inferno without its ends, which are lost against a black or a
    # white page.
    return ListedColormap(matplotlib.colormaps["inferno"](np.linspace(0.08, 0.96, 256)))


def hex_colours(name: str, count: int) -> list[str]:
    """Return `count` colours as "#rrggbb", evenly spaced from one end of a variable's colour map to the other."""
    positions = np.linspace(0, 1, count)
    return [to_hex(colour) for colour in colour_map(name)(positions)]


def colour_limits(name: str, low: float, high: float) -> tuple[float, float]:
    """Return the ends of the colour scale of a variable whose values run from `low` to `high`.

    The scale spans at least 5% of the values, about the map's own error: stretched over less, it would make a feature
    of nothing. The values of an empty map are NaN.
    """
    if name in ANGLES:
        return 0, 360
    if math.isnan(low) or name == "hillshade":
        return 0, 1
    middle = (low + high) / 2
    least_span = _LEAST_RELATIVE_SPAN * abs(middle)
    if least_span == 0:
        least_span = 1.0
    if high - low >= least_span:
        return low, high
    return middle - least_span / 2, middle + least_span / 2


def legend_of(name: str, low: float, high: float) -> Legend:
    """Return a legend that spans the colour scale of a variable whose values run from `low` to `high`."""
    low, high = colour_limits(name, low, high)
    step = _ANGLE_STEP_DEGREES if name in ANGLES else _round_step(high - low)
    # The logarithm of a power of ten may come out just too low, which would add a needless decimal.
    decimals = max(-math.floor(math.log10(step) + 1e-9), 0)
    multiples = range(math.floor(low / step), math.ceil(high / step) + 1)
    return Legend([round(multiple * step, decimals) for multiple in multiples], decimals)


def _round_step(span: float) -> float:
    """Return the smallest step of 1, 2 or 5 times a power of ten that crosses `span` in few enough steps."""
    power = math.floor(math.log10(span / _MOST_LEGEND_STEPS))
    steps = [factor * 10.0**power for factor in (1, 2, 5, 10)]
    return next(step for step in steps if span / step <= _MOST_LEGEND_STEPS)
