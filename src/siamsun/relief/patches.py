"""The formulas of physics/shade.py over a year, for patches of cells that are small enough to share one sun and one
climate."""

from typing import NamedTuple

import numpy as np

from siamsun.core.compiled import kernel
from siamsun.physics import shade
from siamsun.physics.light import Light
from siamsun.physics.sky import SOLAR_STEP_HOURS, solar_directions
from siamsun.pv import models
from siamsun.pv.output import KW_PER_MJ_DAY
from siamsun.pv.system import System

f32 = np.float32


class Weather(NamedTuple):
    """Of each patch, under `sky.mean_days`."""

    light: Light
    skies: np.ndarray
    """Those of `Moments.skies`."""
    air: np.ndarray
    """(month, step, patch) °C."""


class Shaded(NamedTuple):
    """Arrays are (patch, cell) or (month, patch, cell). Light and output are multiples of the open site's ghi."""

    ghi: np.ndarray
    gti: np.ndarray
    open_gti: np.ndarray
    """On the same plane, without the skyline."""
    pvout: np.ndarray
    sun_hours: np.ndarray
    sky_view: np.ndarray
    """Of the ground."""


def shaded(
    skyline: np.ndarray,
    azimuths: np.ndarray,
    ground: np.ndarray,
    plane: np.ndarray | None,
    lat: np.ndarray,
    weather: Weather,
    albedo: float,
    system: System,
) -> Shaded:
    """From (patch, ray, cell) tangents of the skyline at (patch, ray) ascending azimuths; the (3, patch, cell) normals
    of the ground and of a plane that differs from it; and each patch's latitude."""
    wrapped = np.column_stack([azimuths[:, -1] - 2 * np.pi, azimuths, azimuths[:, 0] + 2 * np.pi])
    sectors = np.array([np.sin(azimuths), np.cos(azimuths), (wrapped[:, 2:] - wrapped[:, :-2]) / (4 * np.pi)], f32)
    level_view, ground_view = _views(skyline, sectors, ground)
    plane, view = (ground, ground_view) if plane is None else (plane, _views(skyline, sectors, plane)[1])
    light, out = weather.light, np.zeros((5, 12, *view.shape), f32)
    by_step = light.ghi, light.from_sun, light.sky.cos_zenith, light.sky.sunlit, weather.air, weather.skies
    planes, modules = (plane.copy(), level_view, view.copy()), (system.tracks, system.constants)
    _months(skyline, wrapped, solar_directions(lat), by_step, planes, modules, f32(albedo), out)
    return Shaded(*out, sky_view=ground_view)  # type: ignore[misc]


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
    weather: tuple,
    planes: tuple,
    modules: tuple,
    albedo: np.float32,
    out: np.ndarray,
) -> None:
    """The loops are short, so that each vectorises. A tracker's plane is written over at every step."""
    (ghi, from_sun, cos_zenith, sunlit, air, skies), (tracks, system), size = weather, modules, skyline.shape[2]
    before, after, seen = np.empty(size, f32), np.empty(size, f32), np.empty(size, f32)
    incidence, direct, passing, rest = (
        np.empty(size, f32),
        np.empty(size, f32),
        np.empty(size, f32),
        np.empty(size, f32),
    )
    for patch, month in np.ndindex(skyline.shape[0], ghi.shape[0]):
        east, north, up, path = planes[0][0, patch], planes[0][1, patch], planes[0][2, patch], directions[patch, month]
        level_view, view, total = planes[1][patch], planes[2][patch], f32(0)
        level, tilted, unshaded = out[0, month, patch], out[1, month, patch], out[2, month, patch]
        output, hours = out[3, month, patch], out[4, month, patch]
        for step in range(ghi.shape[1]):
            in_open = shade.share_above(path[step, 2], path[step + 1, 2])
            if in_open == 0:
                continue
            if path[step, 2] <= 0:
                _clearances(skyline[patch], azimuths[patch], path[step], after)
            before, after = after, before
            _clearances(skyline[patch], azimuths[patch], path[step + 1], after)
            sun, z, day = from_sun[month, step, patch], cos_zenith[month, step, patch], sunlit[month, step, patch]
            x = (path[step, 0] + path[step + 1, 0]) * day / f32(2)
            y = (path[step, 1] + path[step + 1, 1]) * day / f32(2)
            light, of_open, per_day = ghi[month, step, patch], sun / in_open, f32(1) / max(day, f32(1e-6))
            total, even_sky = total + light, light - sun * z
            if tracks:
                cos, sin = models.tracker_tilt(z, x)
                for c in range(size):
                    east[c], north[c], up[c], view[c] = sin, 0, cos, shade.open_view(cos) * level_view[c]
            for c in range(size):
                share = shade.share_above(before[c], after[c])
                hours[c] += share * f32(SOLAR_STEP_HOURS)
                seen[c] = share * of_open
            for c in range(size):
                on_ground = seen[c] * z + even_sky * level_view[c]
                level[c] += shade.received(seen[c] * z, even_sky, level_view[c], on_ground, albedo)
                rest[c] = shade.received(f32(0), even_sky, view[c], on_ground, albedo)
            for c in range(size):
                incidence[c] = max(east[c] * x + north[c] * y + up[c] * z, f32(0))
                unshaded[c] += shade.received(sun * incidence[c], even_sky, shade.open_view(up[c]), light, albedo)
            for c in range(size):
                direct[c] = seen[c] * incidence[c]
                tilted[c] += direct[c] + rest[c]
            for c in range(size):
                passing[c] = direct[c] * models.through_glass(incidence[c] * per_day)
            for sky in range(len(skies)):
                chance, warmth = f32(24) * skies[sky, 0, month, patch], air[month, step, patch]
                of_sun, of_rest = (
                    skies[sky, 1, month, patch] * KW_PER_MJ_DAY,
                    skies[sky, 2, month, patch] * KW_PER_MJ_DAY,
                )
                for c in range(size):
                    on_plane = direct[c] * of_sun + rest[c] * of_rest
                    on_cells = passing[c] * of_sun + rest[c] * (of_rest * models.SCATTERED_PASSING)
                    output[c] += chance * models.ac_power(on_plane, on_cells, warmth, system)
        for layer in range(4):
            out[layer, month, patch] /= total
