"""How much of the sun and of the sky a skyline hides. transposition.py turns these shares into light.

These are formulas of single values, and relief/ has the loops that apply them. A skyline's height at one azimuth is
given as its tangent.
"""

from typing import Any

import numpy as np

from siamsun.core.compiled import formula

f32 = np.float32
_QUARTER_TURN = f32(np.pi / 2)
_EIGHTH_TURN = f32(np.pi / 4)
# These stand in for zero in a division.
_LEAST_CHANGE = f32(1e-9)
_LEAST_COS_TILT = f32(1e-4)


@formula
def clearance(sun_up: Any, sun_across: Any, tangent: Any) -> Any:
    """Return a number that is above zero while the sun is over a skyline, and below zero while it is behind it.

    `sun_up` and `sun_across` are the vertical and the horizontal part of the sun's direction.
    """
    return sun_up - sun_across * tangent


@formula
def share_above(first: Any, last: Any) -> Any:
    """Return the share of a short time in which the sun is seen, from its `clearance` at the start and at the end."""
    change = max(abs(last - first), _LEAST_CHANGE)
    share = max(first, last) / change
    return min(max(share, f32(0)), f32(1))


@formula
def sky_hidden(tangent: f32, cos_tilt: f32, lean: f32) -> f32:
    """Return the sky view that a plane loses to the skyline at one azimuth. Its whole loss is the mean over azimuths.

    `lean` is the part of the plane's normal that lies along the azimuth. Behind it, the plane already hides the sky up
    to its own slope.
    """
    plane_tangent = max(-lean / max(cos_tilt, _LEAST_COS_TILT), f32(0))
    in_the_open = _sky_above(plane_tangent, cos_tilt, lean)
    under_skyline = _sky_above(max(plane_tangent, tangent), cos_tilt, lean)
    return in_the_open - under_skyline


@formula
def level_sky_hidden(tangent: f32) -> f32:
    """Return `sky_hidden` for a level plane, which is sin² of the skyline's height."""
    return tangent * tangent / (f32(1) + tangent * tangent)


@formula
def _sky_above(tangent: f32, cos_tilt: f32, lean: f32) -> f32:
    """Return the integrand of the sky view of Dozier and Frew (1990), for a skyline of this tangent."""
    cos_squared = f32(1) / (f32(1) + tangent * tangent)
    zenith_angle = _QUARTER_TURN - _arctan(tangent)
    return cos_tilt * cos_squared + lean * (zenith_angle - tangent * cos_squared)


@formula
def _arctan(tangent: f32) -> f32:
    """Return the arctangent of a number that is not negative, to 1e-5 (Abramowitz and Stegun 4.4.49).

    The library's would not vectorise.
    """
    x = (tangent - f32(1)) / (tangent + f32(1))
    square = x * x
    series = f32(-0.085133) + square * f32(0.0208351)
    series = f32(0.180141) + square * series
    series = f32(-0.3302995) + square * series
    series = f32(0.999866) + square * series
    return _EIGHTH_TURN + x * series
