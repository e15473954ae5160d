"""The formulas of models.py, applied to many days, hours and cells."""

from typing import NamedTuple

import numpy as np

from siamsun.core.compiled import kernel
from siamsun.core.variables import MJ_PER_WATT_DAY
from siamsun.physics import shade, transposition
from siamsun.physics.light import Light
from siamsun.physics.sun import cosd, sind
from siamsun.pv import models
from siamsun.pv.system import System

f32 = np.float32
KW_PER_MJ_DAY = f32(1 / (1000 * MJ_PER_WATT_DAY))


class Shade(NamedTuple):
    seen: np.ndarray
    """(day, hour, cell): the share of the sun's light that gets past the skyline."""
    level_view: np.ndarray
    """(cell,) sky view of level ground."""
    view_kept: np.ndarray
    """(cell,) sky view of the plane, over its view in the open."""


class OnModules(NamedTuple):
    """(day, hour, cell) light on the plane, in MJ/m²/day."""

    from_sun: np.ndarray
    """The beam and the circumsolar light."""
    passing: np.ndarray
    """The share of that which passes the glass."""
    scattered: np.ndarray
    """From the rest of the sky and from the ground."""

    @classmethod
    def of(cls, light: Light, tilt: np.ndarray | None, albedo: float, shading: Shade | None) -> "OnModules":
        """Without a tilt, the modules track the sun, and the light's sky must face east."""
        sky, ones = light.sky, np.ones(light.ghi.shape[2], f32)
        plane = (ones, ones) if tilt is None else (cosd(tilt).astype(f32), sind(tilt).astype(f32))
        seen, level_view, view_kept = shading or (ones[None, None], ones, ones)
        hours = light.ghi, light.from_sun, sky.cos_zenith, sky.along_azimuth, sky.sunlit
        return cls(*_on_modules(hours, plane, tilt is None, seen, level_view, view_kept, f32(albedo)))

    def output(self, air: np.ndarray, skies: np.ndarray | None, system: System) -> np.ndarray:
        """kWh for each kWp a day, at the rate of each hour. Where the light is a mean over the weather, `skies` are
        those of `Moments.skies`, and the output is the mean over them."""
        skies = np.ones((1, 3, len(air), air.shape[2]), f32) if skies is None else skies
        return _output(self.from_sun, self.passing, self.scattered, air, skies, system.constants)


@kernel
def _on_modules(
    hours: tuple,
    plane: tuple,
    tracks: bool,
    seen: np.ndarray,
    level_view: np.ndarray,
    view_kept: np.ndarray,
    albedo: f32,
) -> tuple:
    out = np.empty_like(hours[0]), np.empty_like(hours[0]), np.empty_like(hours[0])
    cos, sin = plane[0].copy(), plane[1].copy()
    size, incidence = cos.size, np.empty_like(cos)
    for d, h in np.ndindex(hours[0].shape[:2]):
        ghi, sun, up, along, sunlit = hours[0][d, h], hours[1][d, h], hours[2][d, h], hours[3][d, h], hours[4][d, h]
        direct, passing, scattered = out[0][d, h], out[1][d, h], out[2][d, h]
        past = seen[d % seen.shape[0], h % seen.shape[1]]
        for c in range(size if tracks else 0):
            cos[c], sin[c] = models.tracker_tilt(up[c], along[c])
        for c in range(size):
            incidence[c] = max(transposition.cos_incidence(cos[c], sin[c], up[c], along[c]), f32(0))
        for c in range(size):
            direct[c] = sun[c] * past[c] * incidence[c]
        for c in range(size):
            passing[c] = models.through_glass(incidence[c] / max(sunlit[c], f32(1e-6)))
        for c in range(size):
            even_sky = ghi[c] - sun[c] * up[c]
            on_ground = sun[c] * past[c] * up[c] + even_sky * level_view[c]
            scattered[c] = shade.received(f32(0), even_sky, shade.open_view(cos[c]) * view_kept[c], on_ground, albedo)
    return out


@kernel
def _output(
    from_sun: np.ndarray, passing: np.ndarray, scattered: np.ndarray, air: np.ndarray, skies: np.ndarray, system: tuple
) -> np.ndarray:
    out = np.zeros_like(from_sun)
    for d, h in np.ndindex(from_sun.shape[:2]):
        total, sun, glass, rest, warmth = out[d, h], from_sun[d, h], passing[d, h], scattered[d, h], air[d, h]
        for sky in range(len(skies)):
            chance, of_sun, of_rest = skies[sky, 0, d], skies[sky, 1, d], skies[sky, 2, d]
            for c in range(total.size):
                direct, diffuse = sun[c] * of_sun[c] * KW_PER_MJ_DAY, rest[c] * of_rest[c] * KW_PER_MJ_DAY
                on_cells = direct * glass[c] + diffuse * models.SCATTERED_PASSING
                power = models.ac_power(direct + diffuse, on_cells, warmth[c], system)
                total[c] += f32(24) * chance[c] * power
    return out
