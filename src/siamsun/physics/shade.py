"""What a skyline does to light. These are formulas of single float32 values.

It cuts the beam and the circumsolar light while the sun is behind it, and narrows the even part of the sky. What takes
the sky's place reflects the light that falls on level ground at the same spot.
"""

from typing import Any

import numpy as np

from siamsun.core.compiled import formula

f32 = np.float32
_QUARTER_TURN = f32(np.pi / 2)


@formula
def clearance(sun_up: Any, sun_across: Any, skyline: Any) -> Any:
    """Above zero while the sun is over a skyline of this tangent; from the upward and level parts of its direction."""
    return sun_up - sun_across * skyline


@formula
def share_above(first: Any, last: Any) -> Any:
    """The share of a short time in which the sun is seen, from its `clearance` at the start and at the end."""
    return min(max(max(first, last) / max(abs(last - first), f32(1e-9)), f32(0)), f32(1))


@formula
def _arctan(t: Any) -> Any:
    """For t ≥ 0, to 1e-5 (Abramowitz and Stegun 4.4.49). The library's would not vectorise."""
    x = (t - f32(1)) / (t + f32(1))
    s = x * x
    series = f32(0.999866) + s * (f32(-0.3302995) + s * (f32(0.180141) + s * (f32(-0.085133) + s * f32(0.0208351))))
    return f32(np.pi / 4) + x * series


@formula
def _sky_above(t: Any, cos_tilt: Any, lean: Any) -> Any:
    """The integrand of the sky view of Dozier and Frew (1990), for a skyline of tangent t."""
    cos_squared = f32(1) / (f32(1) + t * t)
    return cos_tilt * cos_squared + lean * (_QUARTER_TURN - _arctan(t) - t * cos_squared)


@formula
def sky_hidden(skyline: Any, cos_tilt: Any, lean: Any) -> Any:
    """The mean of this over all azimuths is the part of its sky view that a plane loses to the skyline. `lean` is the
    part of its normal along the azimuth. Behind it, the plane already hides the sky up to its own slope."""
    own = max(-lean / max(cos_tilt, f32(1e-4)), f32(0))
    return _sky_above(own, cos_tilt, lean) - _sky_above(max(own, skyline), cos_tilt, lean)


@formula
def level_sky_hidden(skyline: Any) -> Any:
    """`sky_hidden` of a level plane: sin² of the skyline's height."""
    return skyline * skyline / (f32(1) + skyline * skyline)


@formula
def open_view(cos_tilt: Any) -> Any:
    return f32(0.5) * (f32(1) + cos_tilt)


@formula
def received(from_sun: Any, even_sky: Any, view: Any, on_ground: Any, albedo: Any) -> Any:
    """The light on a plane with this sky view, of which `from_sun` is what reaches it from the sun and around it."""
    return from_sun + even_sky * view + albedo * on_ground * (f32(1) - view)
