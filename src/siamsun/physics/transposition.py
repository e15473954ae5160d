"""Light on a tilted plane, under the anisotropic sky of Hay and Davies (1980).

The share dni / above_air of the diffuse light comes from around the sun, and the rest evenly from the whole sky. So

    gti = (dni + circumsolar) · cos(incidence) + even sky · (1 + cos tilt) / 2 + albedo · ghi · (1 − cos tilt) / 2

These are formulas of single float32 values; light.py has the loops that apply them.
"""

from typing import Any

import numpy as np

from siamsun.core.compiled import formula
from siamsun.physics.clearsky import LEAST_COSINE

f32 = np.float32


@formula
def from_sun(dni: Any, dhi_times_dni: Any, above_air: Any, cos_zenith: Any) -> Any:
    """The beam and the circumsolar light, on a plane that faces the sun."""
    return dni + dhi_times_dni / above_air / max(cos_zenith, LEAST_COSINE)


@formula
def cos_incidence(cos_tilt: Any, sin_tilt: Any, cos_zenith: Any, along_azimuth: Any) -> Any:
    """From the vertical part of the sun's direction, and its horizontal part along the plane's azimuth."""
    return cos_tilt * cos_zenith + sin_tilt * along_azimuth


@formula
def on_plane(ghi: Any, sun: Any, cos_zenith: Any, incidence: Any, cos_tilt: Any, albedo: Any) -> Any:
    """gti, where `sun` is what `from_sun` gives and `incidence` what `cos_incidence` gives. It is written as a change
    from the horizontal, so that a flat plane gets ghi to the last bit. A NaN stays one."""
    even_sky, ground_view = ghi - sun * cos_zenith, f32(0.5) * (f32(1) - cos_tilt)
    change = sun * (max(incidence, f32(0)) - cos_zenith) + ground_view * (albedo * ghi - even_sky)
    return max(ghi + change, f32(0)) if ghi == ghi else ghi


@formula
def tilt_terms(ghi: Any, sun: Any, cos_zenith: Any, along_azimuth: Any, in_front: Any, albedo: Any) -> tuple:
    """P and Q, where gti is P cos(tilt) + Q sin(tilt) + R for as long as the sun stays on one side of the plane."""
    seen = sun if in_front else f32(0)
    return seen * cos_zenith + 0.5 * (ghi * (1 - albedo) - sun * cos_zenith), seen * along_azimuth
