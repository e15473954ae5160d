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
from siamsun.relief.fans import Fans
from siamsun.relief.sun_seen import Moments, fill_clearances, fill_shares_over_month, moments, passes_narrow_things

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
    """The part of the compass that each ray stands for. Arrays are float32 (ray,), as in `Fans`."""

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


class _SunPaths(NamedTuple):
    """Where the sun goes over each patch."""

    directions: np.ndarray
    """What `sky.solar_directions` gives for the mean days."""
    lat: np.ndarray
    """The (patch,) latitudes in radians."""
    moments: Moments


def shade_patches(
    fans: Fans,
    ground: np.ndarray,
    plane: np.ndarray | None,
    lat: np.ndarray,
    weather: PatchWeather,
    albedo: float,
    system: System,
) -> tuple[MonthlyShares, np.ndarray]:
    """Return what each cell gets in each month, and the (patch, cell) sky view of its ground.

    `ground` and `plane` are (3, patch, cell) normals; without a plane, the modules lie on the ground or track the sun.
    `lat` is (patch,).
    """
    sectors = _Sectors(np.sin(fans.azimuths).astype(f32), np.cos(fans.azimuths).astype(f32), fans.shares.astype(f32))
    level_view, ground_view = _sky_views(fans, sectors, ground)
    if plane is None:
        plane = ground
        plane_view = ground_view
    else:
        _, plane_view = _sky_views(fans, sectors, plane)
    # These are copies, because a tracker's are written over at every step.
    east, north, up = plane.copy()
    planes = _Planes(east, north, up, plane_view.copy(), level_view)

    light = weather.light
    steps = _Steps(light.ghi, light.from_sun, light.sky.cos_zenith, light.sky.sunlit, weather.temp_air)
    shares = MonthlyShares(*np.zeros((len(MonthlyShares._fields), 12, *level_view.shape), f32))
    sun_paths = _SunPaths(solar_directions(lat), np.radians(lat), moments())
    _fill_months(
        shares, fans, sectors, sun_paths, planes, steps, weather.kinds, system.tracks, system.constants, f32(albedo)
    )
    return shares, ground_view


@kernel
def _sky_views(fans: Fans, sectors: _Sectors, normal: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the (patch, cell) sky views of a level plane, and of planes with these (3, patch, cell) normals."""
    _, patches, cells = normal.shape
    level_views = np.empty((patches, cells), f32)
    plane_views = np.empty((patches, cells), f32)
    for patch in range(patches):
        east, north, up = normal[0, patch], normal[1, patch], normal[2, patch]
        level_view = level_views[patch]
        plane_view = plane_views[patch]
        for cell in range(cells):
            level_view[cell] = 1
            plane_view[cell] = transposition.open_sky_view(up[cell])
        for ray in range(fans.starts[patch], fans.starts[patch + 1]):
            sin_azimuth, cos_azimuth = sectors.sin_azimuth[ray], sectors.cos_azimuth[ray]
            share = sectors.share[ray]
            tangent = fans.tangents[ray]
            for cell in range(cells):
                level_view[cell] -= share * shade.level_sky_hidden(tangent[cell])
            for cell in range(cells):
                lean = east[cell] * sin_azimuth + north[cell] * cos_azimuth
                plane_view[cell] -= share * shade.sky_hidden(tangent[cell], up[cell], lean)
    return np.maximum(level_views, f32(0)), np.maximum(plane_views, f32(0))


@kernel
def _fill_months(
    shares: MonthlyShares,
    fans: Fans,
    sectors: _Sectors,
    sun_paths: _SunPaths,
    planes: _Planes,
    steps: _Steps,
    kinds: SkyKinds,
    tracks: bool,
    system: models.PowerConstants,
    albedo: f32,
) -> None:
    """Follow the sun over each patch through each month's mean day, and fill in `shares`, which starts at zero.

    The loops over cells are short, so that each vectorises.
    """
    months, step_count, patches = steps.ghi.shape
    cells = fans.tangents.shape[1]
    clearance_before = np.empty(cells, f32)
    clearance_after = np.empty(cells, f32)
    seen_share = np.empty(cells, f32)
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
        rays = slice(fans.starts[patch], fans.starts[patch + 1])
        skyline, azimuths, narrow_peaks = fans.tangents[rays], fans.azimuths[rays], fans.narrow_peaks[rays]
        sin_azimuth, cos_azimuth = sectors.sin_azimuth[rays], sectors.cos_azimuth[rays]
        has_narrow_things = narrow_peaks.any()
        at = month, patch
        sums = MonthlyShares(
            shares.ghi[at], shares.gti[at], shares.open_gti[at], shares.pvout[at], shares.sun_hours[at]
        )
        open_ghi_sum = f32(0)
        for step in range(step_count):
            sun_before = sun_paths.directions[patch, month, step]
            sun_after = sun_paths.directions[patch, month, step + 1]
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
                fill_clearances(clearance_before, skyline, azimuths, sun_before)
            fill_clearances(clearance_after, skyline, azimuths, sun_after)
            for cell in range(cells):
                seen_share[cell] = shade.share_above(clearance_before[cell], clearance_after[cell])
            if has_narrow_things and passes_narrow_things(
                narrow_peaks, sin_azimuth, cos_azimuth, (sun_before + sun_after) / f32(2)
            ):
                declinations = sun_paths.moments.declinations[month, step]
                hour_angles = sun_paths.moments.hour_angles[step]
                lat = sun_paths.lat[patch]
                fill_shares_over_month(seen_share, skyline, azimuths, lat, declinations, hour_angles, open_share)
            from_sun_while_up = from_sun / open_share
            for cell in range(cells):
                sums.sun_hours[cell] += seen_share[cell] * f32(SOLAR_STEP_HOURS)
                seen_from_sun[cell] = seen_share[cell] * from_sun_while_up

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


@formula
def _turn_trackers(plane: _Planes, sun_up: f32, sun_east: f32) -> None:
    """Turn the planes of one patch as trackers. Each keeps the share of its sky view that level ground keeps."""
    cos_tilt, sin_tilt = models.tracker_tilt(sun_up, sun_east)
    for cell in range(plane.up.size):
        plane.east[cell] = sin_tilt
        plane.north[cell] = 0
        plane.up[cell] = cos_tilt
        plane.sky_view[cell] = transposition.open_sky_view(cos_tilt) * plane.level_view[cell]
