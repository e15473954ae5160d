"""The one formula for light on a plane against pvlib, and its rearranged forms against the formula."""

from dataclasses import dataclass

import numpy as np
import pvlib
import pytest

from siamsun.physics import transposition
from siamsun.physics.light import Light
from siamsun.physics.sky import SunPaths
from siamsun.physics.sun import cosd, sind
from siamsun.pv.plane import Shade, light_on_modules
from siamsun.relief.skyline import ShadedLight

ALBEDO = 0.3
ABOVE_AIR = 1400.0
CELLS = 40
# A few units in the last place of float32, for fluxes that reach about 100 MJ/m²/day.
ROUNDING = {"rtol": 1e-6, "atol": 2e-5}


@dataclass
class Scenes:
    """Random suns, skies and planes. Angles are in degrees, and fluxes in W/m²."""

    zenith: np.ndarray
    sun_azimuth: np.ndarray
    tilt: np.ndarray
    azimuth: np.ndarray
    dni: np.ndarray
    dhi: np.ndarray

    @property
    def ghi(self):
        return self.dni * cosd(self.zenith) + self.dhi

    @property
    def along_azimuth(self):
        return sind(self.zenith) * cosd(self.sun_azimuth - self.azimuth)

    @property
    def from_sun(self):
        beam_and_circumsolar = np.vectorize(transposition.beam_and_circumsolar)
        return beam_and_circumsolar(self.dni, self.dhi * self.dni, ABOVE_AIR, cosd(self.zenith))

    def cos_incidence(self, tilt):
        return transposition.cos_incidence(cosd(tilt), sind(tilt), cosd(self.zenith), self.along_azimuth)

    def plane_of_array(self, tilt):
        isotropic = transposition.isotropic_part(self.ghi, self.from_sun, cosd(self.zenith))
        cos_incidence = np.maximum(self.cos_incidence(tilt), 0)
        sky_view = transposition.open_sky_view(cosd(tilt))
        return transposition.plane_of_array(self.from_sun, cos_incidence, isotropic, sky_view, self.ghi, ALBEDO)


@pytest.fixture
def scenes():
    lowest = (0, 0, 0, 0, 0, 20)
    highest = (88, 360, 90, 360, 950, 450)
    return Scenes(*np.random.default_rng(0).uniform(lowest, highest, (500, 6)).T)


@pytest.fixture
def light():
    """Random hours of three days, over planes that face every way."""
    rng = np.random.default_rng(0)
    paths = SunPaths(rng.uniform(6, 20, CELLS), rng.uniform(98, 105, CELLS), rng.uniform(0, 360, CELLS))
    sky = paths.sky(np.array(["2023-01-05", "2023-04-20", "2023-06-21"], "datetime64[D]").astype(int))
    return Light.of_hours(sky, rng.uniform(0.05, 1.1, sky.clear.shape).astype(np.float32))


def test_the_parts_are_those_of_pvlibs_haydavies(scenes):
    plane = scenes.tilt, scenes.azimuth
    sun = scenes.zenith, scenes.sun_azimuth
    sky = pvlib.irradiance.haydavies(*plane, scenes.dhi, scenes.dni, ABOVE_AIR, *sun, return_components=True)
    # Later versions of pvlib put "poa_" before these names.
    sky = {name.removeprefix("poa_"): values for name, values in sky.items()}
    beam = pvlib.irradiance.beam_component(*plane, *sun, scenes.dni)
    ground = pvlib.irradiance.get_ground_diffuse(scenes.tilt, scenes.ghi, ALBEDO)

    ours = scenes.plane_of_array(scenes.tilt)

    assert (beam == 0).any()
    np.testing.assert_allclose(ours.direct, beam + sky["circumsolar"], atol=1e-6)
    np.testing.assert_allclose(ours.sky_diffuse, sky["isotropic"], atol=1e-6)
    np.testing.assert_allclose(ours.ground_diffuse, ground, atol=1e-6)


def test_the_tilt_terms_give_the_change_of_the_formula_with_tilt(scenes):
    steeper = scenes.tilt + 5
    in_front = scenes.cos_incidence(scenes.tilt) > 0
    same_side = in_front == (scenes.cos_incidence(steeper) > 0)
    cos_term, sin_term = np.vectorize(transposition.tilt_terms)(
        scenes.ghi, scenes.from_sun, cosd(scenes.zenith), scenes.along_azimuth, in_front, ALBEDO
    )
    from_terms = cos_term * (cosd(steeper) - cosd(scenes.tilt)) + sin_term * (sind(steeper) - sind(scenes.tilt))

    before = transposition.poa_global(scenes.plane_of_array(scenes.tilt))
    after = transposition.poa_global(scenes.plane_of_array(steeper))

    np.testing.assert_allclose(from_terms[same_side], (after - before)[same_side], atol=1e-6)


def test_the_open_planes_gti_is_the_formula_but_for_rounding(light):
    tilt = np.linspace(0, 90, CELLS)
    on_modules = light_on_modules(light, tilt, ALBEDO, shade=None)
    np.testing.assert_allclose(light.gti(tilt, ALBEDO), on_modules.direct + on_modules.diffuse, **ROUNDING)


def test_a_flat_plane_in_the_open_gets_ghi_to_the_last_bit(light):
    np.testing.assert_array_equal(light.gti(np.zeros(CELLS), ALBEDO), light.ghi)


def test_ghi_under_a_skyline_is_the_light_on_level_modules_but_for_rounding(light):
    rng = np.random.default_rng(1)
    sun_share = rng.random(light.ghi.shape, np.float32)
    sky_view = rng.random(CELLS, np.float32)
    shaded = ShadedLight(light, sun_share, sky_view, np.float32(ALBEDO))
    on_modules = light_on_modules(light, np.zeros(CELLS), ALBEDO, Shade(sun_share, sky_view, sky_view))
    np.testing.assert_allclose(shaded.ghi, on_modules.direct + on_modules.diffuse, **ROUNDING)
