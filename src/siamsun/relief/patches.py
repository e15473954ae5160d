"""Light and PV output on terrain, over the mean day of each month.

A patch is a square of cells that is small enough to share one sun and one climate. Each cell has its own skyline and
its own plane. The head of pv/output.py lists the steps from the sky to the output, which sites take too.
"""

from typing import NamedTuple

import numpy as np

from siamsun.core.compiled import formula, kernel
from siamsun.physics import shade, transposition
from siamsun.physics.light import Light
from siamsun.physics.sky import SOLAR_STEP_HOURS, solar_directions
from siamsun.pv import models
from siamsun.pv.output import SkyKinds, add_output
from siamsun.pv.plane import ModuleLight, fill_module_light
from siamsun.pv.system import System

f32 = np.float32


class PatchWeather(NamedTuple):
    """The expected weather of each patch in the open, on the `sky.mean_days`."""

    light: Light
    kinds: SkyKinds
    temp_air: np.ndarray
    """The (month, step, patch) temperature of the air in °C."""


class MonthlyShares(NamedTuple):
    """What each cell gets on each month's mean day, as (month, patch, cell) arrays.

    Light and output are multiples of the patch's ghi in the open.
    """

    ghi: np.ndarray
    gti: np.ndarray
    open_gti: np.ndarray
    """The light on the same plane without the skyline."""
    pvout: np.ndarray
    sun_hours: np.ndarray
    """The hours in which the sun is seen."""


class _Sectors(NamedTuple):
    """The part of the compass that each ray stands for. Arrays are float32 (patch, ray)."""

    sin_azimuth: np.ndarray
    cos_azimuth: np.ndarray
    share: np.ndarray
    """The sector's share of a whole turn."""


class _Planes(NamedTuple):
    """The plane of each cell. Arrays are (patch, cell), or (cell,) for one patch."""

    east: np.ndarray
    """With the next two, the parts of the plane's unit normal."""
    north: np.ndarray
    up: np.ndarray
    sky_view: np.ndarray
    level_view: np.ndarray
    """The sky view of level ground at the same cell."""


class _Steps(NamedTuple):
    """The sun and the weather in the open, as (month, step, patch) means over each step of the mean days."""

    ghi: np.ndarray
    from_sun: np.ndarray
    cos_zenith: np.ndarray
    sunlit: np.ndarray
    temp_air: np.ndarray


def shade_patches(
    skyline: np.ndarray,
    azimuths: np.ndarray,
    ground: np.ndarray,
    plane: np.ndarray | None,
    lat: np.ndarray,
    weather: PatchWeather,
    albedo: float,
    system: System,
) -> tuple[MonthlyShares, np.ndarray]:
    """Return what each cell gets in each month, and the (patch, cell) sky view of its ground.

    `skyline` holds (patch, ray, cell) tangents, at (patch, ray) ascending `azimuths` in radians. `ground` and `plane`
    are (3, patch, cell) normals; without a plane, the modules lie on the ground or track the sun. `lat` is (patch,).
    """
    # Each end gets the azimuth of the other end's ray, a whole turn away, so that every ray has two neighbours.
    wrapped = np.column_stack([azimuths[:, -1] - 2 * np.pi, azimuths, azimuths[:, 0] + 2 * np.pi])
    between_neighbours = wrapped[:, 2:] - wrapped[:, :-2]
    sectors = _Sectors(
        sin_azimuth=np.sin(azimuths).astype(f32),
        cos_azimuth=np.cos(azimuths).astype(f32),
        share=(between_neighbours / (4 * np.pi)).astype(f32),
    )
    level_view, ground_view = _sky_views(skyline, sectors, ground)
    if plane is None:
        plane = ground
        plane_view = ground_view
    else:
        _, plane_view = _sky_views(skyline, sectors, plane)
    # These are copies, because a tracker's are written over at every step.
    east, north, up = plane.copy()
    planes = _Planes(east, north, up, plane_view.copy(), level_view)

    light = weather.light
    steps = _Steps(light.ghi, light.from_sun, light.sky.cos_zenith, light.sky.sunlit, weather.temp_air)
    shares = MonthlyShares(*np.zeros((len(MonthlyShares._fields), 12, *level_view.shape), f32))
    sun_paths = solar_directions(lat)
    _fill_months(
        shares, skyline, wrapped, sun_paths, planes, steps, weather.kinds, system.tracks, system.constants, f32(albedo)
    )
    return shares, ground_view


@kernel
def _sky_views(skyline: np.ndarray, sectors: _Sectors, normal: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the (patch, cell) sky views of a level plane, and of planes with these (3, patch, cell) normals."""
    patches, rays, cells = skyline.shape
    level_views = np.empty((patches, cells), f32)
    plane_views = np.empty((patches, cells), f32)
    for patch in range(patches):
        east, north, up = normal[0, patch], normal[1, patch], normal[2, patch]
        level_view = level_views[patch]
        plane_view = plane_views[patch]
        for cell in range(cells):
            level_view[cell] = 1
            plane_view[cell] = transposition.open_sky_view(up[cell])
        for ray in range(rays):
            sin_azimuth, cos_azimuth = sectors.sin_azimuth[patch, ray], sectors.cos_azimuth[patch, ray]
            share = sectors.share[patch, ray]
            tangent = skyline[patch, ray]
            for cell in range(cells):
                level_view[cell] -= share * shade.level_sky_hidden(tangent[cell])
            for cell in range(cells):
                lean = east[cell] * sin_azimuth + north[cell] * cos_azimuth
                plane_view[cell] -= share * shade.sky_hidden(tangent[cell], up[cell], lean)
    return np.maximum(level_views, f32(0)), np.maximum(plane_views, f32(0))


@kernel
def _fill_months(
    shares: MonthlyShares,
    skyline: np.ndarray,
    azimuths: np.ndarray,
    sun_paths: np.ndarray,
    planes: _Planes,
    steps: _Steps,
    kinds: SkyKinds,
    tracks: bool,
    system: models.PowerConstants,
    albedo: f32,
) -> None:
    """Follow the sun over each patch through each month's mean day, and fill in `shares`, which starts at zero.

    `azimuths` has one more at each end than `skyline` has rays. `sun_paths` is what `sky.solar_directions` gives. The
    loops over cells are short, so that each vectorises.
    """
    months, step_count, patches = steps.ghi.shape
    cells = skyline.shape[2]
    clearance_before = np.empty(cells, f32)
    clearance_after = np.empty(cells, f32)
    seen_from_sun = np.empty(cells, f32)
    iam = np.empty(cells, f32)
    light = ModuleLight(np.empty(cells, f32), np.empty(cells, f32), np.empty(cells, f32))
    for patch, month in np.ndindex(patches, months):
        plane = _Planes(
            planes.east[patch], planes.north[patch], planes.up[patch], planes.sky_view[patch], planes.level_view[patch]
        )
        day_kinds = SkyKinds(
            kinds.chance[month, :, patch], kinds.direct_factor[month, :, patch], kinds.diffuse_factor[month, :, patch]
        )
        at = month, patch
        sums = MonthlyShares(
            shares.ghi[at], shares.gti[at], shares.open_gti[at], shares.pvout[at], shares.sun_hours[at]
        )
        open_ghi_sum = f32(0)
        for step in range(step_count):
            sun_before = sun_paths[patch, month, step]
            sun_after = sun_paths[patch, month, step + 1]
            east_before, north_before, up_before = sun_before[0], sun_before[1], sun_before[2]
            east_after, north_after, up_after = sun_after[0], sun_after[1], sun_after[2]
            open_share = shade.share_above(up_before, up_after)
            if open_share == 0:
                continue

            # The sun and the sky in the open. The sun's direction is a mean in which the night counts as zero.
            ghi = steps.ghi[month, step, patch]
            from_sun = steps.from_sun[month, step, patch]
            sunlit = steps.sunlit[month, step, patch]
            cos_zenith = steps.cos_zenith[month, step, patch]
            sun_east = (east_before + east_after) * sunlit / f32(2)
            sun_north = (north_before + north_after) * sunlit / f32(2)
            isotropic = transposition.isotropic_part(ghi, from_sun, cos_zenith)
            open_ghi_sum += ghi

            # The skyline. A step starts with the clearances that the last one ended with, except at sunrise.
            clearance_before, clearance_after = clearance_after, clearance_before
            if up_before <= 0:
                _fill_clearances(clearance_before, skyline[patch], azimuths[patch], sun_before)
            _fill_clearances(clearance_after, skyline[patch], azimuths[patch], sun_after)
            from_sun_while_up = from_sun / open_share
            for cell in range(cells):
                seen_share = shade.share_above(clearance_before[cell], clearance_after[cell])
                sums.sun_hours[cell] += seen_share * f32(SOLAR_STEP_HOURS)
                seen_from_sun[cell] = seen_share * from_sun_while_up

            # The plane.
            if tracks:
                _turn_trackers(plane, cos_zenith, sun_east)
            for cell in range(cells):
                cosine = plane.east[cell] * sun_east + plane.north[cell] * sun_north + plane.up[cell] * cos_zenith
                light.cos_incidence[cell] = max(cosine, f32(0))
                open_view = transposition.open_sky_view(plane.up[cell])
                unshaded = transposition.plane_of_array(
                    from_sun, light.cos_incidence[cell], isotropic, open_view, ghi, albedo
                )
                sums.open_gti[cell] += transposition.poa_global(unshaded)
            fill_module_light(light, seen_from_sun, isotropic, cos_zenith, plane.sky_view, plane.level_view, albedo)
            for cell in range(cells):
                sums.gti[cell] += light.direct[cell] + light.diffuse[cell]
                sums.ghi[cell] += transposition.shaded_ghi(
                    seen_from_sun[cell], cos_zenith, isotropic, plane.level_view[cell], albedo
                )

            # The glass, the cells and the inverter.
            temp_air = steps.temp_air[month, step, patch]
            add_output(sums.pvout, light, sunlit, temp_air, day_kinds, system, iam, in_patch=True)

        for summed in (sums.ghi, sums.gti, sums.open_gti, sums.pvout):
            for cell in range(cells):
                summed[cell] /= open_ghi_sum


@kernel
def _fill_clearances(clearances: np.ndarray, skyline: np.ndarray, azimuths: np.ndarray, sun: np.ndarray) -> None:
    """Fill in the sun's `shade.clearance` at the cells of one patch, from the two rays on either side of it.

    `skyline` is (ray, cell), and `azimuths` has one more at each end. `sun` holds its east, north and upward parts.
    """
    east, north, up = sun[0], sun[1], sun[2]
    rays = len(skyline)
    first_azimuth = azimuths[1]
    sun_azimuth = first_azimuth + (np.arctan2(east, north) - first_azimuth) % (2 * np.pi)
    # This counts among the azimuths, which are one place ahead of the rays.
    before = min(np.searchsorted(azimuths, sun_azimuth, side="right") - 1, rays)
    fraction = f32((sun_azimuth - azimuths[before]) / (azimuths[before + 1] - azimuths[before]))
    tangent_before = skyline[before - 1]
    tangent_after = skyline[before % rays]
    across = np.hypot(east, north)
    for cell in range(clearances.size):
        tangent = tangent_before[cell] + fraction * (tangent_after[cell] - tangent_before[cell])
        clearances[cell] = shade.clearance(up, across, tangent)


@formula
def _turn_trackers(plane: _Planes, sun_up: f32, sun_east: f32) -> None:
    """Turn the planes of one patch as trackers. Each keeps the share of its sky view that level ground keeps."""
    cos_tilt, sin_tilt = models.tracker_tilt(sun_up, sun_east)
    for cell in range(plane.up.size):
        plane.east[cell] = sin_tilt
        plane.north[cell] = 0
        plane.up[cell] = cos_tilt
        plane.sky_view[cell] = transposition.open_sky_view(cos_tilt) * plane.level_view[cell]
