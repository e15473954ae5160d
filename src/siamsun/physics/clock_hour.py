"""Means over one clock hour of the sun's direction and of the clear sky.

With latitude φ, declination δ and hour angle ω, the sun's direction is (Exell's listing 4)

    up = sin φ sin δ + cos φ cos δ cos ω,    north = cos φ sin δ − sin φ cos δ cos ω,    east = −cos δ sin ω

so its mean needs only the sunlit share of the hour, and the means of cos ω and sin ω with the night counted as zero.
These are formulas of single float32 values, in radians; sky.py has the loops that apply them.
"""

from typing import Any

import numpy as np

from siamsun.core.compiled import formula
from siamsun.physics.clearsky import BEAM_LIMIT, DIRECT, GLOBAL, sextic
from siamsun.physics.sun import cosd

f32 = np.float32
HOUR, _PI = f32(np.pi / 12), f32(np.pi)
_BEAM_COSINE = f32(cosd(BEAM_LIMIT))
# Under 30 s of sun in an hour is taken for none: float32 cannot average over less.
_LEAST_WIDTH = f32(0.002)
# The two points of Gauss's rule lie this share of an interval from its middle.
_GAUSS = f32(0.28867513)
# Exell's polynomials want (zenith / 90°)². It is smooth in 1 − cos(zenith), so a fit good to 1e-6 spares an arccos.
_NODES = (1 - np.cos(np.linspace(0, np.pi, 200))) / 2
_ZENITH_SQUARED = tuple(np.polyfit(_NODES, (np.arccos(1 - _NODES) / (np.pi / 2)) ** 2, 6).astype(f32))


@formula
def sunset(x: Any) -> tuple:
    """The hour angle of sunset, with its sine and cosine, from x = tan φ tan δ. It is π/2 + arcsin x, and in the
    tropics four terms of the series are enough."""
    arcsine = x * (f32(1) + x * x * (f32(1 / 6) + x * x * (f32(3 / 40) + x * x * f32(15 / 336))))
    return _PI / f32(2) + arcsine, np.sqrt(f32(1) - x * x), -x


@formula
def angle_sum(sin_a: Any, cos_a: Any, sin_b: Any, cos_b: Any) -> tuple:
    """The sine and cosine of a + b."""
    return sin_a * cos_b + cos_a * sin_b, cos_a * cos_b - sin_a * sin_b


@formula
def sunlit_means(start: Any, length: Any, first: tuple, last: tuple, dusk: tuple) -> tuple:
    """The sunlit share, and the means of cos ω and −sin ω, in a step of this `length` from ω = `start`. `first` and
    `last` are the sine and cosine at its two ends, and `dusk` is what `sunset` gives."""
    start -= f32(2) * _PI * np.floor(start * f32(0.5 / np.pi) + f32(0.5))
    limit, sin_limit, cos_limit = dusk
    rises, sets = start < -limit, start + length > limit
    width = max(min(start + length, limit) - max(start, -limit), f32(0))
    sin_change = (sin_limit if sets else last[0]) - (-sin_limit if rises else first[0])
    cos_change = (cos_limit if sets else last[1]) - (cos_limit if rises else first[1])
    per_hour = f32(1) / length if width > _LEAST_WIDTH else f32(0)
    return width * per_hour, sin_change * per_hour, cos_change * per_hour


@formula
def upward(sin_lat: Any, cos_lat: Any, sin_dec: Any, cos_dec: Any, sunlit: Any, mean_cos: Any) -> Any:
    return max(sin_lat * sin_dec * sunlit + cos_lat * cos_dec * mean_cos, f32(0))


@formula
def northward(sin_lat: Any, cos_lat: Any, sin_dec: Any, cos_dec: Any, sunlit: Any, mean_cos: Any) -> Any:
    return cos_lat * sin_dec * sunlit - sin_lat * cos_dec * mean_cos


@formula
def _clear_at(cosine: Any, per_width: Any) -> tuple:
    """Gc and Ic cos(zenith) at one Gauss point (listing 6). The beam fades in over the span of cosines that the
    point stands for, since a hard cut at 87.5° would draw a line across the map."""
    cosine = min(max(cosine, f32(0)), f32(1))
    z = sextic(_ZENITH_SQUARED, f32(1) - cosine)
    above = min(max((cosine - _BEAM_COSINE) * per_width + f32(0.5), f32(0)), f32(1))
    return max(sextic(GLOBAL, z), f32(0)), abs(sextic(DIRECT, z)) * cosine * above


@formula
def clear_means(cos_zenith: Any, span: Any, sunlit: Any, scale: Any) -> tuple:
    """The hour's mean Gc and Ic cos(zenith), times `scale`, where cos(zenith) has this mean and changes by `span`.
    Near the horizon, Gc is held to its value overhead times cos(zenith)."""
    middle, per_width = cos_zenith / max(sunlit, f32(1e-6)), f32(2) / max(span, f32(1e-6))
    low_clear, low_beam = _clear_at(middle - span * _GAUSS, per_width)
    high_clear, high_beam = _clear_at(middle + span * _GAUSS, per_width)
    weight = f32(0.5) * scale * sunlit
    return min(weight * (low_clear + high_clear), scale * f32(1.11) * cos_zenith), weight * (low_beam + high_beam)
