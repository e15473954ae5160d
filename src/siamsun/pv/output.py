"""How light reaches a module and becomes power. Open sites, sites under a skyline and terrain all take these steps.

1. Beam and diffuse. An hour's clearness gives ghi, dni and dhi: `split` in physics/clearsky.py.
2. The sky's split, after Hay and Davies. The circumsolar part of the diffuse light joins the beam, and the rest is
   isotropic: `beam_and_circumsolar` and `isotropic_part` in physics/transposition.py.
3. The skyline. It hides the sun for a share of the time, and narrows the sky view: physics/shade.py, applied to sites
   by relief/skyline.py and to terrain by relief/patches.py. In the open, nothing is hidden.
4. The plane. It is fixed, or it turns as `tracker_tilt` in pv/models.py says. It gets direct, sky-diffuse and
   ground-reflected light: `plane_of_array` in physics/transposition.py, applied by `fill_module_light` in pv/plane.py.
   Their sum is gti, which for a fixed plane at an open site comes from the rearranged form `open_gti`.
5. The glass. The direct light passes by `incidence_angle_modifier` in pv/models.py, which is De Soto's physical
   model, and the diffuse light by `DIFFUSE_IAM`. What passes is the effective irradiance.
6. Cell temperature. All the light on the plane warms the cells above the air, as in Faiman's model. The air's daily
   cycle is in physics/air.py.
7. DC power. As in PVWatts, it follows the effective irradiance and the cells' temperature, less the system's losses.
8. The inverter. It follows PVWatts's curve of efficiency, and clips at its rating.

Steps 6 to 8 are `ac_power` in pv/models.py, with the numbers of pv/system.py. `add_output` in this file is the one loop
that applies steps 5 to 8. Sites reach it through `hourly_output`, and terrain from relief/patches.py.

Power is not linear in light. So where the light is a mean over the weather, the loop takes the mean of the power over a
few kinds of sky, from dull to clear, which weather/moments.py supplies.
"""

from typing import NamedTuple

import numpy as np

from siamsun.core.compiled import formula, kernel
from siamsun.core.units import MJ_PER_WATT_DAY
from siamsun.pv import models
from siamsun.pv.broadcast import PerCell, at_cell
from siamsun.pv.plane import ModuleLight
from siamsun.pv.system import System

f32 = np.float32
_KW_PER_MJ_DAY = f32(1 / (1000 * MJ_PER_WATT_DAY))
_HOURS_A_DAY = f32(24)
# It stands in for the sunlit share of a step in the night, in a division whose numerator is then zero.
_LEAST_SUNLIT = f32(1e-6)


class SkyKinds(NamedTuple):
    """How the light of an hour scatters about its mean, as a few kinds of sky.

    Arrays are (day, kind, cell). For one step of time they are (kind, cell), or (kind,) if all cells share them. For
    one kind they are (cell,), or single numbers.
    """

    chance: np.ndarray
    direct_factor: np.ndarray
    """The direct light under this kind of sky, as a multiple of its mean."""
    diffuse_factor: np.ndarray
    """The diffuse light under this kind of sky, as a multiple of its mean."""

    @classmethod
    def of(cls, skies: np.ndarray) -> "SkyKinds":
        """Name the parts of the (kind, 3, day, cell) array that `Moments.skies` returns."""
        chance, direct_factor, diffuse_factor = np.ascontiguousarray(skies.transpose(1, 2, 0, 3))
        return cls(chance, direct_factor, diffuse_factor)

    @classmethod
    def certain(cls, days: int, cells: int) -> "SkyKinds":
        """Return a single kind of sky, for light that is one realisation of the weather and so does not scatter."""
        ones = np.ones((days, 1, cells), f32)
        return cls(ones, ones, ones)


@formula
def add_output(
    output: np.ndarray,
    light: ModuleLight,
    sunlit: PerCell,
    temp_air: PerCell,
    kinds: SkyKinds,
    system: models.PowerConstants,
    iam: np.ndarray,
    in_patch: bool,
) -> None:
    """Add the AC power of one step of time to the (cell,) `output`, as a rate in kWh for each kWp a day.

    `sunlit` is the share of the step in which the sun is up, and `temp_air` is in °C. `iam` is (cell,) room for the
    incidence angle modifiers.

    `in_patch` changes only the rounding. The cells of a patch of terrain share their sun and sky, so the arithmetic is
    ordered to work out the shared factors once for all of them. A test holds the two orders together.
    """
    # Each loop over cells has a function to itself. Otherwise numba counts references to every array at every step,
    # which costs a single site more than the arithmetic does.
    _fill_iam(iam, light.cos_incidence, sunlit, in_patch)
    for kind in range(len(kinds.chance)):
        sky = SkyKinds(kinds.chance[kind], kinds.direct_factor[kind], kinds.diffuse_factor[kind])
        _add_under_sky(output, light, iam, temp_air, sky, system, in_patch)


@formula
def _fill_iam(iam: np.ndarray, mean_cos_incidence: np.ndarray, sunlit: PerCell, in_patch: bool) -> None:
    """Fill in the (cell,) incidence angle modifiers of the direct light."""
    for cell in range(iam.size):
        # The glass needs the angle while the sun is up, and the mean cosine counts the night as zero.
        sunlit_share = max(at_cell(sunlit, cell), _LEAST_SUNLIT)
        if in_patch:
            cos_incidence = mean_cos_incidence[cell] * (f32(1) / sunlit_share)
        else:
            cos_incidence = mean_cos_incidence[cell] / sunlit_share
        iam[cell] = models.incidence_angle_modifier(cos_incidence)


@formula
def _add_under_sky(
    output: np.ndarray,
    light: ModuleLight,
    iam: np.ndarray,
    temp_air: PerCell,
    sky: SkyKinds,
    system: models.PowerConstants,
    in_patch: bool,
) -> None:
    """Add the AC power under one kind of sky, times its chance, to the (cell,) `output`."""
    for cell in range(output.size):
        direct = light.direct[cell]
        diffuse = light.diffuse[cell]
        direct_factor = at_cell(sky.direct_factor, cell)
        diffuse_factor = at_cell(sky.diffuse_factor, cell)
        if in_patch:
            direct_scale = direct_factor * _KW_PER_MJ_DAY
            diffuse_scale = diffuse_factor * _KW_PER_MJ_DAY
            poa_global = direct * direct_scale + diffuse * diffuse_scale
            effective = direct * iam[cell] * direct_scale + diffuse * (diffuse_scale * models.DIFFUSE_IAM)
        else:
            direct_kw = direct * direct_factor * _KW_PER_MJ_DAY
            diffuse_kw = diffuse * diffuse_factor * _KW_PER_MJ_DAY
            poa_global = direct_kw + diffuse_kw
            effective = direct_kw * iam[cell] + diffuse_kw * models.DIFFUSE_IAM
        power = models.ac_power(poa_global, effective, at_cell(temp_air, cell), _system_at(system, cell))
        output[cell] += _HOURS_A_DAY * at_cell(sky.chance, cell) * power


@formula
def _system_at(system: models.PowerConstants, cell: int) -> models.PowerConstants:
    """Return the numbers of one cell's system."""
    return models.PowerConstants(
        at_cell(system.heating, cell),
        at_cell(system.temp_coefficient, cell),
        at_cell(system.derate, cell),
        at_cell(system.inverter_offset, cell),
        at_cell(system.inverter_linear, cell),
        at_cell(system.inverter_quadratic, cell),
        at_cell(system.ac_limit, cell),
    )


def hourly_output(
    light: ModuleLight, sunlit: np.ndarray, temp_air: np.ndarray, kinds: SkyKinds, system: System
) -> np.ndarray:
    """Return the (day, hour, cell) AC power, as a rate in kWh for each kWp a day.

    `sunlit` is the share of each hour in which the sun is up, and `temp_air` is in °C. Both have that shape too.
    """
    return _hourly_output(light, sunlit, temp_air, kinds, system.constants)


@kernel
def _hourly_output(
    light: ModuleLight, sunlit: np.ndarray, temp_air: np.ndarray, kinds: SkyKinds, system: models.PowerConstants
) -> np.ndarray:
    """Apply `add_output` to every hour of every day."""
    days, hours, cells = light.direct.shape
    output = np.zeros_like(light.direct)
    iam = np.empty(cells, f32)
    for day in range(days):
        day_kinds = SkyKinds(kinds.chance[day], kinds.direct_factor[day], kinds.diffuse_factor[day])
        for hour in range(hours):
            at = day, hour
            hour_light = ModuleLight(light.direct[at], light.diffuse[at], light.cos_incidence[at])
            add_output(output[at], hour_light, sunlit[at], temp_air[at], day_kinds, system, iam, in_patch=False)
    return output
