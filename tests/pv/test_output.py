"""The one loop from the plane of array to AC power, as sites and as terrain call it."""

import numba
import numpy as np
import pytest

from siamsun.pv.output import SkyKinds, add_output, hourly_output
from siamsun.pv.plane import ModuleLight
from siamsun.pv.system import System

CELLS = 300


@numba.njit
def add_in_patch(output, light, sunlit, temp_air, kinds, constants):
    add_output(output, light, sunlit, temp_air, kinds, constants, np.empty_like(output), in_patch=True)


@pytest.mark.parametrize("sunlit", [1.0, 0.37])
def test_a_patch_has_the_output_of_sites_but_for_rounding(sunlit):
    rng = np.random.default_rng(0)
    direct, diffuse, cos_incidence = rng.uniform(0, [[70], [25], [sunlit]], (3, CELLS)).astype(np.float32)
    chance, direct_factor, diffuse_factor = np.float32([[0.2, 0.5, 0.3], [0.1, 0.9, 1.7], [0.8, 1.3, 0.7]])
    temp_air = 31.0
    system = System("rack", losses=14, dc_ac=1.4, temp_coefficient=-0.37, wind_speed=1)

    in_patch = np.zeros(CELLS, np.float32)
    add_in_patch(
        in_patch,
        ModuleLight(direct, diffuse, cos_incidence),
        np.float32(sunlit),
        np.float32(temp_air),
        SkyKinds(chance, direct_factor, diffuse_factor),
        system.constants,
    )

    one_hour = (1, 1, CELLS)
    skies = np.stack([chance, direct_factor, diffuse_factor], axis=1)[..., None, None].repeat(CELLS, axis=3)
    at_sites = hourly_output(
        ModuleLight(direct.reshape(one_hour), diffuse.reshape(one_hour), cos_incidence.reshape(one_hour)),
        np.full(one_hour, sunlit, np.float32),
        np.full(one_hour, temp_air, np.float32),
        SkyKinds.of(skies),
        system,
    )

    assert in_patch.max() > 10
    np.testing.assert_allclose(in_patch, at_sites.ravel(), rtol=1e-6, atol=1e-6)
