"""The clear sky and the law of clearness agree with Exell's 1984 paper, his listings, and scipy."""

import numpy as np
import pytest
from helpers import BANGKOK
from scipy import stats

from siamsun import InputError, solar

DAYS = np.arange(1, 366)


def cos(degrees):
    return np.cos(np.radians(degrees))


def test_clear_sky_agrees_with_the_1984_equation():
    lat = np.linspace(5.6, 20.5, 16)[:, None]
    x = lat / 20
    a0 = 27.420 + 0.144 * x - 1.702 * x**2
    a1 = 0.056 + 6.308 * x + 0.064 * x**2
    a2 = 1.211 - 0.041 * x - 0.099 * x**2
    t = (DAYS - 80) * 360 / 365
    distance_factor = 1 - 0.0335 * np.sin(np.radians((DAYS - 94) * 360 / 365))
    equation_1 = distance_factor * (a0 + a1 * cos(t - 92) + a2 * cos(2 * t - 4))
    np.testing.assert_allclose(solar.daily_clear_sky(lat, DAYS), equation_1, rtol=0.005)


def test_clear_sky_is_refused_beyond_the_tropics():
    with pytest.raises(InputError, match="25"):
        solar.daily_clear_sky([10, 26], 1)


def test_fluxes_close_and_vanish_at_night():
    zenith = np.linspace(0, 120, 241)
    ghi, dni, dhi = solar.fluxes(94, zenith, np.array([0.05, 0.5, 1, 1.1])[:, None])
    assert (ghi[2, 0], dni[2, 0]) == pytest.approx((1.1049, 0.9864), rel=1e-6)
    assert dhi[1, 0] == pytest.approx(0.5 * 1.1049 * (1 - 0.25 * (0.733 + 0.267 * 0.25) * 0.9864 / 1.1049), rel=1e-6)
    assert dhi.min() >= 0
    assert not ghi[:, zenith >= 90].any()
    assert not dni[:, zenith > 87.5].any()


def test_clear_hours_add_up_to_the_clear_day():
    ghi, _, _ = solar.hourly_fluxes(np.array([[7], [19]]), DAYS, np.ones(13))
    np.testing.assert_allclose(ghi.sum(axis=-1) * 3.6, solar.daily_clear_sky([[7], [19]], DAYS), rtol=0.025)


def test_the_1978_sky_is_a_little_below_the_later_one():
    assert solar.huq_clear_sky(75) == pytest.approx(0.282 * 41.84 / 60)
    assert solar.huq_clear_sky(20) / solar.fluxes(94, 20)[0] == pytest.approx(0.94, abs=0.025)


@pytest.mark.parametrize("mean", [0.0, 0.3, 0.68, 0.99])
def test_distribution_is_binomial(mean):
    law = stats.binom(9, np.clip((mean - 0.05) / 0.9, 0, 1))
    np.testing.assert_allclose(solar.clearness_distribution(mean), law.cdf(np.arange(10)), atol=1e-12)
    uniform = np.linspace(0.013, 0.99, 40)
    np.testing.assert_allclose(solar.pick_clearness(mean, uniform), 0.05 + 0.1 * law.ppf(uniform))


def test_listing_17_recovers_bangkok():
    days = np.array([15, 46, 74, 105, 135, 166, 196, 227, 258, 288, 319, 349])
    monthly_mj = solar.expected_clearness(days, BANGKOK) * solar.daily_clear_sky(13.7, days)
    fitted = solar.fit_harmonics(13.7, monthly_mj)
    assert (np.abs(fitted - BANGKOK) < [0.001, 0.001, 1.5, 0.001, 4]).all()
