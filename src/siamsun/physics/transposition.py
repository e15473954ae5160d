"""Light on a tilted plane, under the anisotropic sky of Hay and Davies (1980).

The share dni / dni_extra of the diffuse light is circumsolar: it comes from around the sun, and goes wherever the beam
goes. The rest is isotropic: it comes evenly from the whole sky. So the light on the plane of array has three parts:

    direct          (dni + circumsolar) · cos(incidence)
    sky diffuse     isotropic · sky view
    ground diffuse  albedo · light on the ground · (1 − sky view)

In the open, the sky view is (1 + cos tilt) / 2, and the light on the ground is ghi. A skyline cuts the beam and the
circumsolar light while the sun is behind it, and narrows the sky view; shade.py says by how much. What takes the sky's
place reflects the light that falls on level ground at the same spot.

These are formulas of single float32 values, in any one unit of flux. Those whose arguments are `Any` take arrays too.
The loops that apply them are in light.py, pv/plane.py and relief/patches.py.
"""

from typing import Any, NamedTuple

import numpy as np

from siamsun.core.compiled import formula
from siamsun.physics.clearsky import LEAST_COSINE

f32 = np.float32


class PlaneOfArray(NamedTuple):
    """The parts of the light on a plane: pvlib's `poa_direct`, `poa_sky_diffuse` and `poa_ground_diffuse`."""

    direct: Any
    """The beam and the circumsolar light. pvlib counts the circumsolar light as sky diffuse instead."""
    sky_diffuse: Any
    """The isotropic light."""
    ground_diffuse: Any
    """The light that the ground and the skyline reflect."""


@formula
def beam_and_circumsolar(dni: f32, dhi_times_dni: f32, dni_extra: f32, cos_zenith: f32) -> f32:
    """Return the beam and the circumsolar light on a plane that faces the sun, which is called `from_sun` elsewhere.

    `dni_extra` is the extraterrestrial flux along the beam. The product of dhi and dni is given as one number, because
    its mean over the weather is not the product of their means.
    """
    circumsolar = dhi_times_dni / dni_extra / max(cos_zenith, LEAST_COSINE)
    return dni + circumsolar


@formula
def isotropic_part(ghi: Any, from_sun: Any, cos_zenith: Any) -> Any:
    """Return the isotropic light on open, level ground: all of ghi that comes neither from the sun nor around it."""
    return ghi - from_sun * cos_zenith


@formula
def cos_incidence(cos_tilt: Any, sin_tilt: Any, cos_zenith: Any, along_azimuth: Any) -> Any:
    """Return the cosine of the angle of incidence, which is negative while the sun is behind the plane.

    `along_azimuth` is the horizontal part of the sun's direction that lies along the plane's azimuth.
    """
    return cos_tilt * cos_zenith + sin_tilt * along_azimuth


@formula
def open_sky_view(cos_tilt: Any) -> Any:
    """Return the sky view of a plane in the open: the share of the isotropic light that reaches it."""
    return f32(0.5) * (f32(1) + cos_tilt)


@formula
def plane_of_array(
    from_sun: Any, cos_incidence: Any, isotropic: Any, sky_view: Any, on_ground: Any, albedo: Any
) -> PlaneOfArray:
    """Return the three parts of the light on a plane, in the open or under a skyline.

    `from_sun` is the beam and the circumsolar light that get past any skyline. `cos_incidence` must be zero while the
    sun is behind the plane. `on_ground` is ghi in the open, and `light_on_ground` under a skyline.
    """
    direct = from_sun * cos_incidence
    sky_diffuse = isotropic * sky_view
    ground_diffuse = albedo * on_ground * (f32(1) - sky_view)
    return PlaneOfArray(direct, sky_diffuse, ground_diffuse)


@formula
def poa_global(parts: PlaneOfArray) -> Any:
    """Return all the light on a plane."""
    return parts.direct + parts.sky_diffuse + parts.ground_diffuse


@formula
def light_on_ground(from_sun: Any, cos_zenith: Any, isotropic: Any, level_view: Any) -> Any:
    """Return the light that sun and sky give to level ground with this sky view, before any is reflected."""
    return from_sun * cos_zenith + isotropic * level_view


@formula
def shaded_ghi(from_sun: Any, cos_zenith: Any, isotropic: Any, level_view: Any, albedo: Any) -> Any:
    """Return all the light on a level plane under a skyline. `from_sun` is what gets past the skyline."""
    on_ground = light_on_ground(from_sun, cos_zenith, isotropic, level_view)
    return poa_global(plane_of_array(from_sun, cos_zenith, isotropic, level_view, on_ground, albedo))


@formula
def open_gti(ghi: f32, from_sun: f32, cos_zenith: f32, cos_incidence: f32, cos_tilt: f32, albedo: f32) -> f32:
    """Return the sum of `plane_of_array` for a fixed plane in the open. A NaN stays one.

    It is rearranged as a change from the horizontal, so that a flat plane gets ghi to the last bit. A test holds the
    two forms together.
    """
    isotropic = isotropic_part(ghi, from_sun, cos_zenith)
    ground_view = f32(0.5) * (f32(1) - cos_tilt)
    direct_change = from_sun * (max(cos_incidence, f32(0)) - cos_zenith)
    diffuse_change = ground_view * (albedo * ghi - isotropic)
    gti = ghi + (direct_change + diffuse_change)
    return ghi if np.isnan(ghi) else max(gti, f32(0))


@formula
def tilt_terms(
    ghi: f32, from_sun: f32, cos_zenith: f32, along_azimuth: f32, sun_in_front: bool, albedo: float
) -> tuple[Any, Any]:
    """Return P and Q, where the sum of `plane_of_array` in the open is P cos(tilt) + Q sin(tilt) + a constant.

    That holds for as long as the sun stays on one side of the plane.
    """
    on_front = from_sun if sun_in_front else f32(0)
    # Tilting swaps isotropic light for reflected light. This is isotropic − albedo · ghi.
    sky_less_ground = isotropic_part(ghi * (1 - albedo), from_sun, cos_zenith)
    cos_term = on_front * cos_zenith + 0.5 * sky_less_ground
    sin_term = on_front * along_azimuth
    return cos_term, sin_term
