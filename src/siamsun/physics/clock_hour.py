"""Means over one clock hour of the sun's direction and of the clear sky.

With latitude φ, declination δ and hour angle ω, the sun's direction is (Exell's listing 4)

    up = sin φ sin δ + cos φ cos δ cos ω,    north = cos φ sin δ − sin φ cos δ cos ω,    east = −cos δ sin ω

so its mean needs only the sunlit share of the hour, and the means of cos ω and sin ω with the night counted as zero.
These are formulas of single float32 values, in radians; sky.py has the loops that apply them.
"""

from typing import NamedTuple

import numpy as np

from siamsun.core.compiled import formula
from siamsun.physics.clearsky import BEAM_LIMIT, DIRECT, GLOBAL, sextic
from siamsun.physics.sun import cosd

f32 = np.float32
# One hour, as an hour angle in radians.
HOUR = f32(np.pi / 12)
_QUARTER_TURN = f32(np.pi / 2)
_TURN = f32(2 * np.pi)
_TURNS_PER_RADIAN = f32(0.5 / np.pi)
_BEAM_COSINE = f32(cosd(BEAM_LIMIT))
# Under 30 s of sun in an hour is taken for none: float32 cannot average over less. This is in radians.
_LEAST_SUNLIT_ANGLE = f32(0.002)
# It stands in for a divisor of zero.
_TINY = f32(1e-6)
# The two points of Gauss's rule lie this share of an interval from its middle.
_GAUSS_OFFSET = f32(0.28867513)
# Gc with the sun overhead in kW/m², rounded up.
_OVERHEAD_FLUX = f32(1.11)


def _fit_zenith_squared() -> tuple[f32, ...]:
    """Return (zenith / 90°)² as a polynomial of degree six in 1 − cos(zenith), highest power first.

    Exell's polynomials want that square. It is smooth in 1 − cos(zenith), so a fit good to 1e-6 spares an arccos.
    """
    chebyshev_points = (1 - np.cos(np.linspace(0, np.pi, 200))) / 2
    zenith = np.arccos(1 - chebyshev_points)
    return tuple(np.polyfit(chebyshev_points, (zenith / (np.pi / 2)) ** 2, 6).astype(f32))


_ZENITH_SQUARED = _fit_zenith_squared()


class Angle(NamedTuple):
    """An angle, given by its sine and its cosine."""

    sin: f32
    cos: f32


class Sunset(NamedTuple):
    """The hour angle of sunset in radians, with its sine and its cosine. That of sunrise is its negative."""

    angle: f32
    sin: f32
    cos: f32


@formula
def sunset(lat: Angle, declination: Angle) -> Sunset:
    """Return the hour angle of sunset.

    It is π/2 + arcsin x, with x = tan φ tan δ. In the tropics, four terms of the series of arcsin x are enough.
    """
    x = lat.sin * declination.sin / (lat.cos * declination.cos)
    square = x * x
    arcsine = x * (f32(1) + square * (f32(1 / 6) + square * (f32(3 / 40) + square * f32(15 / 336))))
    return Sunset(angle=_QUARTER_TURN + arcsine, sin=np.sqrt(f32(1) - square), cos=-x)


@formula
def angle_sum(a: Angle, b: Angle) -> Angle:
    """Return the angle a + b."""
    return Angle(sin=a.sin * b.cos + a.cos * b.sin, cos=a.cos * b.cos - a.sin * b.sin)


@formula
def sunlit_means(start: f32, length: f32, at_start: Angle, at_end: Angle, dusk: Sunset) -> tuple[f32, f32, f32]:
    """Return the sunlit share of a step of time, and its means of cos ω and of −sin ω with the night counted as zero.

    The step runs from the hour angle ω = `start` for `length` radians. `at_start` and `at_end` are ω at its two ends.
    """
    # Whole turns are taken off, so that the start lies between −π and π.
    start -= _TURN * np.floor(start * _TURNS_PER_RADIAN + f32(0.5))
    end = start + length
    sunlit_angle = max(min(end, dusk.angle) - max(start, -dusk.angle), f32(0))

    starts_before_sunrise = start < -dusk.angle
    first_sin = -dusk.sin if starts_before_sunrise else at_start.sin
    first_cos = dusk.cos if starts_before_sunrise else at_start.cos
    ends_after_sunset = end > dusk.angle
    last_sin = dusk.sin if ends_after_sunset else at_end.sin
    last_cos = dusk.cos if ends_after_sunset else at_end.cos

    # The integral of cos ω is the change in sin ω, and that of −sin ω is the change in cos ω.
    per_length = f32(1) / length if sunlit_angle > _LEAST_SUNLIT_ANGLE else f32(0)
    return sunlit_angle * per_length, (last_sin - first_sin) * per_length, (last_cos - first_cos) * per_length


@formula
def upward(lat: Angle, declination: Angle, sunlit: f32, mean_cos: f32) -> f32:
    """Return a step's mean cos(zenith), from its sunlit share and its mean of cos ω."""
    return max(lat.sin * declination.sin * sunlit + lat.cos * declination.cos * mean_cos, f32(0))


@formula
def along_azimuth(
    azimuth: Angle, lat: Angle, declination: Angle, sunlit: f32, mean_cos: f32, mean_minus_sin: f32
) -> f32:
    """Return a step's mean of the horizontal part of the sun's direction that lies along an azimuth from north.

    The last three arguments are what `sunlit_means` gives.
    """
    north = lat.cos * declination.sin * sunlit - lat.sin * declination.cos * mean_cos
    return azimuth.cos * north + azimuth.sin * declination.cos * mean_minus_sin


@formula
def cos_zenith_span(lat: Angle, declination: Angle, mean_minus_sin: f32, length: f32) -> f32:
    """Return how much cos(zenith) changes over the sunlit part of a step of `length` radians."""
    return abs(mean_minus_sin) * length * lat.cos * declination.cos


@formula
def _clear_at(cos_zenith: f32, fade_rate: f32) -> tuple[f32, f32]:
    """Return Gc and Ic cos(zenith) in kW/m² at one Gauss point (listing 6).

    The beam fades in over the span of cosines that the point stands for, since a hard cut at 87.5° would draw a line
    across the map. `fade_rate` is one over that span.
    """
    cos_zenith = min(max(cos_zenith, f32(0)), f32(1))
    zenith_squared = sextic(_ZENITH_SQUARED, f32(1) - cos_zenith)
    share_with_beam = min(max((cos_zenith - _BEAM_COSINE) * fade_rate + f32(0.5), f32(0)), f32(1))
    clear = max(sextic(GLOBAL, zenith_squared), f32(0))
    beam = abs(sextic(DIRECT, zenith_squared)) * cos_zenith * share_with_beam
    return clear, beam


@formula
def clear_means(cos_zenith: f32, span: f32, sunlit: f32, scale: f32) -> tuple[f32, f32]:
    """Return a step's mean Gc and Ic cos(zenith), in kW/m² times `scale`, by Gauss's rule of two points.

    `cos_zenith` is the mean over the whole step, and it changes by `span` within the `sunlit` share of it.
    Near the horizon, Gc is held to its value overhead times cos(zenith).
    """
    middle = cos_zenith / max(sunlit, _TINY)
    # Each point stands for half of the span.
    fade_rate = f32(2) / max(span, _TINY)
    low_clear, low_beam = _clear_at(middle - span * _GAUSS_OFFSET, fade_rate)
    high_clear, high_beam = _clear_at(middle + span * _GAUSS_OFFSET, fade_rate)
    weight = f32(0.5) * scale * sunlit
    clear = min(weight * (low_clear + high_clear), scale * _OVERHEAD_FLUX * cos_zenith)
    beam = weight * (low_beam + high_beam)
    return clear, beam
