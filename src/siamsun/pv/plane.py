"""The light on the modules' plane, fixed or tracking, in the open or under a skyline."""

from typing import NamedTuple

import numpy as np

from siamsun.core.compiled import formula, kernel
from siamsun.physics import transposition
from siamsun.physics.light import Light, OpenHours
from siamsun.physics.sun import cosd, sind
from siamsun.pv import models
from siamsun.pv.broadcast import PerCell, at_cell

f32 = np.float32


class ModuleLight(NamedTuple):
    """The light on the plane of array, in MJ/m²/day. Arrays are (day, hour, cell), or (cell,) for one step of time."""

    direct: np.ndarray
    """The beam and the circumsolar light."""
    diffuse: np.ndarray
    """The isotropic light, and that which the ground reflects."""
    cos_incidence: np.ndarray
    """The mean over the step, in which the night counts as zero. It is zero if the sun is behind the plane."""


class Shade(NamedTuple):
    """What skylines leave of the sun and of the sky."""

    sun_share: np.ndarray
    """The (day, hour, cell) share of the sun's light that gets past the skyline."""
    level_view: np.ndarray
    """The (cell,) sky view of level ground."""
    plane_view: np.ndarray
    """The (cell,) sky view of the plane. A tracker counts as level."""


@formula
def fill_module_light(
    light: ModuleLight,
    seen_from_sun: np.ndarray,
    isotropic: PerCell,
    cos_zenith: PerCell,
    sky_view: np.ndarray,
    level_view: np.ndarray,
    albedo: f32,
) -> None:
    """Fill in the direct and the diffuse light of one step of time, whose `cos_incidence` is already there.

    Sites and terrain both come through this loop. Arrays are (cell,). `seen_from_sun` is the beam and the circumsolar
    light that get past the skyline. `sky_view` is that of the plane, and `level_view` that of level ground.
    """
    for cell in range(light.direct.size):
        from_sun = seen_from_sun[cell]
        from_sky = at_cell(isotropic, cell)
        on_ground = transposition.light_on_ground(from_sun, at_cell(cos_zenith, cell), from_sky, level_view[cell])
        parts = transposition.plane_of_array(
            from_sun, light.cos_incidence[cell], from_sky, sky_view[cell], on_ground, albedo
        )
        light.direct[cell] = parts.direct
        light.diffuse[cell] = parts.sky_diffuse + parts.ground_diffuse


def light_on_modules(light: Light, tilt: np.ndarray | None, albedo: float, shade: Shade | None) -> ModuleLight:
    """Return the (day, hour, cell) light on modules whose (cell,) tilts are in degrees.

    Without a tilt the modules track the sun, and the light's sky must be resolved toward the east. Without a shade
    they stand in the open.
    """
    cells = light.ghi.shape[2]
    tracks = tilt is None
    if tilt is None:
        # Trackers start level.
        cos_tilt, sin_tilt = np.ones(cells, f32), np.zeros(cells, f32)
    else:
        cos_tilt, sin_tilt = cosd(tilt).astype(f32), sind(tilt).astype(f32)
    if shade is None:
        sun_share = np.ones((1, 1, cells), f32)
        level_view = np.ones(cells, f32)
        view_kept = np.ones(cells, f32)
    else:
        sun_share = shade.sun_share
        level_view = shade.level_view
        view_kept = shade.plane_view / transposition.open_sky_view(cos_tilt)
    return _light_on_modules(
        light.open_hours, cos_tilt, sin_tilt, tracks, sun_share, level_view, view_kept, f32(albedo)
    )


@kernel
def _light_on_modules(
    light: OpenHours,
    cos_tilt: np.ndarray,
    sin_tilt: np.ndarray,
    tracks: bool,
    sun_share: np.ndarray,
    level_view: np.ndarray,
    view_kept: np.ndarray,
    albedo: f32,
) -> ModuleLight:
    """Return the (day, hour, cell) light on the modules. The loops over cells are short, so that each vectorises.

    A tracker's tilt is written over in every hour. `view_kept` is the share of its sky view in the open that the
    skyline leaves to each plane. A `sun_share` of one day and one hour stands for all.
    """
    days, hours, cells = light.ghi.shape
    direct = np.empty_like(light.ghi)
    diffuse = np.empty_like(light.ghi)
    cos_incidence = np.empty_like(light.ghi)
    seen_from_sun = np.empty(cells, f32)
    isotropic = np.empty(cells, f32)
    sky_view = np.empty(cells, f32)
    for day, hour in np.ndindex(days, hours):
        ghi = light.ghi[day, hour]
        from_sun = light.from_sun[day, hour]
        cos_zenith = light.cos_zenith[day, hour]
        along_azimuth = light.along_azimuth[day, hour]
        share = sun_share[day % sun_share.shape[0], hour % sun_share.shape[1]]
        this_hour = ModuleLight(direct[day, hour], diffuse[day, hour], cos_incidence[day, hour])
        if tracks:
            for cell in range(cells):
                cos_tilt[cell], sin_tilt[cell] = models.tracker_tilt(cos_zenith[cell], along_azimuth[cell])
        for cell in range(cells):
            cosine = transposition.cos_incidence(cos_tilt[cell], sin_tilt[cell], cos_zenith[cell], along_azimuth[cell])
            this_hour.cos_incidence[cell] = max(cosine, f32(0))
            sky_view[cell] = transposition.open_sky_view(cos_tilt[cell]) * view_kept[cell]
        for cell in range(cells):
            seen_from_sun[cell] = from_sun[cell] * share[cell]
            isotropic[cell] = transposition.isotropic_part(ghi[cell], from_sun[cell], cos_zenith[cell])
        fill_module_light(this_hour, seen_from_sun, isotropic, cos_zenith, sky_view, level_view, albedo)
    return ModuleLight(direct, diffuse, cos_incidence)
