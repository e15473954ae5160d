"""Perceptually even colours, the same in pictures and in QGIS."""

import math
from functools import cache

import matplotlib
import numpy as np
from matplotlib.colors import Colormap, LinearSegmentedColormap, ListedColormap, to_hex

from siamsun.core.variables import ANGLES, VARIABLES


@cache
def colour_map(name: str) -> Colormap:
    name = name.removesuffix("_annual")
    if name in ANGLES:
        return matplotlib.colormaps["twilight"]
    if name == "hillshade":
        # Level ground is white, so that it leaves the colours under it as they are.
        return LinearSegmentedColormap.from_list(name, [(0, "#777777"), (0.5**0.5, "white"), (1, "white")])
    if name.endswith(("_se", "_sd", "_distance")):
        return matplotlib.colormaps["cividis"]
    if name in VARIABLES and VARIABLES[name].units and not name.startswith("pvout"):
        return matplotlib.colormaps["viridis"]
    # Without inferno's ends, which are lost against a black or a white page.
    return ListedColormap(matplotlib.colormaps["inferno"](np.linspace(0.08, 0.96, 256)))


def colours(name: str, positions: np.ndarray) -> list[str]:
    return [to_hex(colour) for colour in colour_map(name)(positions)]


def colour_limits(name: str, low: float, high: float) -> tuple[float, float]:
    """The ends of the colour scale. It spans at least 5% of the values, about the map's own error: stretched over
    less, it would make a feature of nothing."""
    if name in ANGLES:
        return 0, 360
    if math.isnan(low) or name == "hillshade":
        return 0, 1
    middle, least = (low + high) / 2, 0.05 * abs(low + high) / 2 or 1.0
    return (low, high) if high - low >= least else (middle - least / 2, middle + least / 2)


def legend_ticks(name: str, low: float, high: float) -> tuple[list[float], int]:
    """Round, evenly spaced values that span the range, and the decimals that they need."""
    low, high = colour_limits(name, low, high)
    power = math.floor(math.log10((high - low) / 14))
    step = (
        30 if name in ANGLES else next(n * 10.0**power for n in (1, 2, 5, 10) if (high - low) / (n * 10.0**power) <= 14)
    )
    digits = max(-math.floor(math.log10(step) + 1e-9), 0)
    return [round(n * step, digits) for n in range(math.floor(low / step), math.ceil(high / step) + 1)], digits
