"""Dark days, and the shape of the mean day. Fixed targets are statistics of DEDE's pyranometers in 2023."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import siamsun
from siamsun.data import builtin
from siamsun.weather.laws import beta_sd, from_law, quadrature, to_law

MEANS = np.linspace(0.05, 0.95, 38)


@settings(max_examples=25)
@given(st.floats(0.1, 0.5), st.floats(0.1, 0.5), st.floats(0, 1), st.floats(0, 1), st.floats(0.1, 0.9))
def test_the_skewed_law_keeps_its_mean_and_spread_whatever_the_parameters(low, high, first, second, level):
    weather = builtin.weather().with_settings(
        {"day_spread": (low, high), "dull_share": (first, second), "dull_level": level}
    )
    k, _, weights = quadrature("skewed", MEANS, weather)
    assert k.min() >= 0
    assert k.max() <= 1
    assert np.diff(k).min() > -1e-6
    np.testing.assert_allclose(k @ weights, MEANS, atol=3e-4)
    np.testing.assert_allclose(np.sqrt((k - MEANS[:, None]) ** 2 @ weights), beta_sd(MEANS, (low, high)), atol=0.01)


def test_the_fitted_law_has_its_mean_exactly_and_can_be_undone():
    k, _, weights = quadrature("skewed", MEANS, weather := builtin.weather())
    np.testing.assert_allclose(k @ weights, MEANS, atol=5e-5)
    mean, wanted = np.full((1, 9), 0.7, np.float32), np.linspace(0.1, 0.95, 9)
    z = from_law("skewed", mean[0], wanted, weather)
    np.testing.assert_allclose(to_law("skewed", mean, z[None], weather)[0], wanted, atol=1e-4)


@pytest.mark.parametrize(
    ("distribution", "dark", "skew"), [("skewed", (0.9, 2), (-1.8, -1.1)), ("beta", (0, 0.5), (-1, -0.5))]
)
def test_dark_days_of_the_dry_season(distribution, dark, skew):
    cube = siamsun.ensemble(res=1, members=40, vars="clearness", distribution=distribution).clearness.compute()
    k = cube.sel(time=cube.time.dt.month.isin([12, 1, 2, 3, 4]), lat=cube.lat > 12).to_series().dropna()
    assert dark[0] < 100 * (k < 0.3).mean() < dark[1]
    assert skew[0] < stats.skew(k) < skew[1]


def mean_day(**options):
    series = siamsun.site_series(15.25, 100.75, step="hour", vars="ghi,dni,dhi,gti", tilt=90, azimuth=90, **options)
    return series.groupby(series.index.hour).mean()


def test_expected_hours_are_the_mean_of_the_random_ones_and_peak_more_than_flat_ones():
    expected, flat = mean_day(member=None), mean_day(member=None, hourly="correlated")
    np.testing.assert_allclose(mean_day(years=60)[7:17], expected[7:17], rtol=0.02, atol=4)
    ratio = expected["ghi"] / flat["ghi"]
    assert ratio[11:13].mean() == pytest.approx(1.05, abs=0.015)
    assert ratio[[7, 16]].mean() == pytest.approx(1 / 1.18, abs=0.03)


def test_the_earlier_laws_keep_their_own_parameters():
    earlier = siamsun.atlas(res=2, distribution="beta", hourly="correlated")
    weather = json.loads(earlier.weather)
    assert (weather["day_spread"], weather["hour_spread"]) == ([0.405, 0.284], [0.57, 0.513])
    with pytest.raises(siamsun.InputError, match="needs --distribution skewed"):
        siamsun.expected(distribution="beta", weather={"dull_share": "0.1,0.1"})
    with pytest.raises(siamsun.InputError, match="needs --hourly shaped"):
        siamsun.expected(hourly="huq", weather={"hour_shape": "0,0.1,0"})


def test_the_mean_day_and_the_darkest_spells_beside_the_measurements(data):
    import weather_statistics as figures

    measured, ours = figures.hourly_tables(*figures.hours_of(data, figures.read_records(data / "dede_2023_daily.csv")))
    for key, tolerance in (("share of the light in 11–13 h", 0.025), ("… in the hours from 07 / 16 h", 0.06)):
        np.testing.assert_allclose(ours[key][0], measured[key][0], rtol=tolerance)
    measured, ours = figures.lowest_means(data)
    for key in measured:
        assert measured[key][0][0] < ours[key][0][1] < measured[key][0][2]
