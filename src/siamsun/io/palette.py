"""Perceptually even colours, the same in pictures and in QGIS."""

import math

import matplotlib
import numpy as np
from matplotlib.colors import Colormap, ListedColormap, to_hex

from siamsun.variables import VARIABLES

_PHASES = ("c2", "c4")


def colour_map(name: str) -> Colormap:
    name = name.removesuffix("_annual")
    if name in _PHASES:
        return matplotlib.colormaps["twilight"]
    if name.endswith(("_se", "_sd", "_distance")):
        return matplotlib.colormaps["cividis"]
    if name in VARIABLES and VARIABLES[name].units:
        return matplotlib.colormaps["viridis"]
    # Without inferno's ends, which are lost against a black or a white page.
    return ListedColormap(matplotlib.colormaps["inferno"](np.linspace(0.08, 0.96, 256)))


def colours(name: str, positions: np.ndarray) -> list[str]:
    return [to_hex(colour) for colour in colour_map(name)(positions)]


def legend_ticks(name: str, low: float, high: float) -> tuple[list[float], int]:
    """Round, evenly spaced values that span the range, and the decimals that they need."""
    if name in _PHASES:
        low, high = 0, 360
    if not high > low:
        middle = 0.0 if math.isnan(low) else low
        low, high = middle - max(abs(middle), 1) / 100, middle + max(abs(middle), 1) / 100
    power = math.floor(math.log10((high - low) / 14))
    step = (
        30
        if name in _PHASES
        else next(n * 10.0**power for n in (1, 2, 5, 10) if (high - low) / (n * 10.0**power) <= 14)
    )
    digits = max(-math.floor(math.log10(step) + 1e-9), 0)
    return [round(n * step, digits) for n in range(math.floor(low / step), math.ceil(high / step) + 1)], digits
