"""The formulas of shade.py over a year, for patches of cells that are small enough to share one sun and one climate."""

from typing import NamedTuple

import numpy as np

from siamsun.core.compiled import kernel
from siamsun.physics.light import Light
from siamsun.physics.sky import SOLAR_STEP_HOURS, solar_directions
from siamsun.relief import shade

f32 = np.float32


class Shaded(NamedTuple):
    """Arrays are (patch, cell) or (month, patch, cell). Light is a share of the open site's ghi."""

    ghi: np.ndarray
    gti: np.ndarray
    open_gti: np.ndarray
    """On the same plane, without the skyline."""
    sun_hours: np.ndarray
    sky_view: np.ndarray
    """Of the ground."""


def shaded(
    skyline: np.ndarray,
    azimuths: np.ndarray,
    ground: np.ndarray,
    plane: np.ndarray | None,
    lat: np.ndarray,
    light: Light,
    albedo: float,
) -> Shaded:
    """From (patch, ray, cell) tangents of the skyline at (patch, ray) ascending azimuths; the (3, patch, cell) normals
    of the ground and of a plane that differs from it; and each patch's latitude and light under `sky.mean_days`."""
    wrapped = np.column_stack([azimuths[:, -1] - 2 * np.pi, azimuths, azimuths[:, 0] + 2 * np.pi])
    sectors = np.array([np.sin(azimuths), np.cos(azimuths), (wrapped[:, 2:] - wrapped[:, :-2]) / (4 * np.pi)], f32)
    level_view, ground_view = _views(skyline, sectors, ground)
    plane, view = (ground, ground_view) if plane is None else (plane, _views(skyline, sectors, plane)[1])
    sky, out = light.sky, np.empty((4, len(light.ghi), *view.shape), f32)
    by_step = light.ghi, light.from_sun, sky.cos_zenith, sky.sunlit
    _months(skyline, wrapped, solar_directions(lat), by_step, plane, (level_view, view), f32(albedo), out)
    return Shaded(out[0], out[1], out[2], out[3], ground_view)


@kernel
def _views(skyline: np.ndarray, sectors: np.ndarray, normal: np.ndarray) -> tuple:
    """The sky view of a level plane, and of planes with these normals."""
    level, tilted = np.ones_like(normal[2]), shade.open_view(normal[2])
    for patch in range(skyline.shape[0]):
        east, north, up, flat, view = normal[0, patch], normal[1, patch], normal[2, patch], level[patch], tilted[patch]
        for ray in range(skyline.shape[1]):
            (sin, cos, share), tangent = sectors[:, patch, ray], skyline[patch, ray]
            for c in range(tangent.size):
                flat[c] -= share * shade.level_sky_hidden(tangent[c])
            for c in range(tangent.size):
                view[c] -= share * shade.sky_hidden(tangent[c], up[c], east[c] * sin + north[c] * cos)
    return np.maximum(level, f32(0)), np.maximum(tilted, f32(0))


@kernel
def _clearances(skyline: np.ndarray, azimuths: np.ndarray, sun: np.ndarray, out: np.ndarray) -> None:
    """At the cells of one patch. The azimuths have one more at each end, a whole turn from the other end's."""
    turn = azimuths[1] + (np.arctan2(sun[0], sun[1]) - azimuths[1]) % (2 * np.pi)
    before = min(np.searchsorted(azimuths, turn, side="right") - 1, len(skyline))
    way, across = f32((turn - azimuths[before]) / (azimuths[before + 1] - azimuths[before])), np.hypot(sun[0], sun[1])
    first, second, up = skyline[before - 1], skyline[before % len(skyline)], sun[2]
    for c in range(out.size):
        out[c] = shade.clearance(up, across, first[c] + way * (second[c] - first[c]))


@kernel
def _months(
    skyline: np.ndarray,
    azimuths: np.ndarray,
    directions: np.ndarray,
    light: tuple,
    normal: np.ndarray,
    views: tuple,
    albedo: np.float32,
    out: np.ndarray,
) -> None:
    ghi, from_sun, cos_zenith, sunlit = light
    size = skyline.shape[2]
    before, after, seen = np.empty(size, f32), np.empty(size, f32), np.empty(size, f32)
    for patch, month in np.ndindex(skyline.shape[0], ghi.shape[0]):
        east, north, up, path = normal[0, patch], normal[1, patch], normal[2, patch], directions[patch, month]
        level, tilted, unshaded, hours = (
            out[0, month, patch], out[1, month, patch], out[2, month, patch], out[3, month, patch],
        )  # fmt: skip
        level[:], tilted[:], unshaded[:], hours[:] = 0, 0, 0, 0
        total, even_sky = f32(0), f32(0)
        for step in range(ghi.shape[1]):
            in_open = shade.share_above(path[step, 2], path[step + 1, 2])
            if in_open == 0:
                continue
            if path[step, 2] <= 0:
                _clearances(skyline[patch], azimuths[patch], path[step], after)
            before, after = after, before
            _clearances(skyline[patch], azimuths[patch], path[step + 1], after)
            sun, z, day = from_sun[month, step, patch], cos_zenith[month, step, patch], sunlit[month, step, patch]
            x, y = (
                (path[step, 0] + path[step + 1, 0]) * day / f32(2),
                (path[step, 1] + path[step + 1, 1]) * day / f32(2),
            )
            total, even_sky = total + ghi[month, step, patch], even_sky + ghi[month, step, patch] - sun * z
            of_open = sun / in_open
            for c in range(size):
                share = shade.share_above(before[c], after[c])
                hours[c] += share * f32(SOLAR_STEP_HOURS)
                seen[c] = share * of_open
            for c in range(size):
                level[c] += seen[c] * z
            for c in range(size):
                incidence = max(east[c] * x + north[c] * y + up[c] * z, f32(0))
                tilted[c] += seen[c] * incidence
                unshaded[c] += sun * incidence
        level_view, view = views[0][patch], views[1][patch]
        for c in range(size):
            on_ground = level[c] + even_sky * level_view[c]
            level[c] = shade.received(level[c], even_sky, level_view[c], on_ground, albedo) / total
            tilted[c] = shade.received(tilted[c], even_sky, view[c], on_ground, albedo) / total
            unshaded[c] = shade.received(unshaded[c], even_sky, shade.open_view(up[c]), total, albedo) / total
