import numpy as np
import pandas as pd
import pvlib
import pytest
from helpers import cell_at

import siamsun
from siamsun import solar
from siamsun.data.builtin import huq_tables

EVERYTHING = "ghi,dni,dhi,gti,ghi_clear,ghi_toa"


def by_day(values):
    return np.asarray(values).reshape(-1, 24, *np.shape(values)[1:])


@pytest.mark.notices("Far from any station")
@pytest.mark.parametrize("hourly", ["shaped2", "shaped", "correlated", "exell", "huq", None])
@pytest.mark.parametrize(("lat", "lon"), [(19.325, 97.975), (-24.475, -60.025)])
def test_hours_obey_physics_and_add_up_to_the_day(hourly, lat, lon):
    options = {
        "vars": EVERYTHING,
        "units": "W",
        "start": "2024-01-01",
        **({"hourly": hourly} if hourly else {"member": None}),
    }
    hours, days = (siamsun.site_series(lat, lon, step=step, **options) for step in ("hour", "day"))
    np.testing.assert_allclose(by_day(hours).mean(axis=1), days, rtol=3e-4)
    assert not np.signbit(hours).any().any()
    assert (hours["ghi"] <= hours["ghi_toa"]).all()
    assert (hours["dhi"] <= hours["ghi"]).all()
    minutes = pd.date_range(hours.index[0] + pd.Timedelta("150s"), periods=12 * len(hours), freq="5min")
    zenith = pvlib.solarposition.ephemeris(minutes, lat, lon)["zenith"].to_numpy().reshape(-1, 12)
    assert not hours[zenith.min(axis=1) > 91.5].any().any()
    up, sunlit = np.maximum(np.cos(np.radians(zenith)), 0).mean(axis=1), (zenith < 90).mean(axis=1)
    np.testing.assert_allclose(hours["dhi"] + hours["dni"] * up / np.maximum(sunlit, 0.01), hours["ghi"], atol=6)
    assert hours["dni"].max() < 1080
    assert hours["dni"][up < 0.05].max() < 250


@pytest.mark.parametrize(("lat", "lon"), [(19.3, 97.97), (15.25, 104.87)], ids=["Mae Hong Son", "Ubon Ratchathani"])
def test_clear_sky_peaks_at_solar_noon(lat, lon):
    clear = by_day(siamsun.site_series(lat, lon, step="hour", vars="ghi_clear")["ghi_clear"])
    days = pd.date_range("2023-01-01", periods=365, tz="Asia/Bangkok")
    noon = (pvlib.solarposition.sun_rise_set_transit_spa(days, lat, lon)["transit"] - days).dt.total_seconds() / 3600
    np.testing.assert_allclose(clear @ (np.arange(24) + 0.5) / clear.sum(axis=1), noon, atol=1 / 60)


def test_correlated_hours_vary_as_measured():
    cube = (
        siamsun.ensemble(step="hour", members=2, res=2, vars="ghi,dhi,ghi_clear")
        .compute()
        .stack(cell=["lat", "lon"])
        .dropna("cell")
    )
    ghi, clear = by_day(cube.ghi), by_day(cube.ghi_clear)[:, :, None]
    departure = ghi[:, 8:16] / clear[:, 8:16] - ghi.sum(axis=1, keepdims=True) / clear.sum(axis=1, keepdims=True)
    assert 0.135 < departure.std() < 0.165
    assert 0.28 < np.corrcoef(departure[:, :-1].ravel(), departure[:, 1:].ravel())[0, 1] < 0.42
    assert 0.42 < cube.dhi.sum() / cube.ghi.sum() < 0.57


def test_correlated_hours_are_alike_in_neighbouring_cells():
    k = by_day(siamsun.ensemble(step="hour", members=1, bbox=(100, 14, 100.1, 14.05), vars="clearness").clearness)[
        :, 8:16
    ]
    departure = (k - k.mean(axis=1, keepdims=True)).reshape(-1, 2)
    assert np.corrcoef(departure.T)[0, 1] > 0.9


def test_listing_11():
    daily = np.repeat([0.02, 0.35, 0.7, 0.99], 3000)
    hours = solar.exell_hours(daily)
    weights = [0, 0.034, 0.066, 0.093, 0.114, 0.127, 0.132, 0.127, 0.114, 0.093, 0.066, 0.034, 0]
    assert np.abs(hours @ weights - daily.clip(0.05, 0.95)).max() < 0.05 + 1e-12
    assert set(hours.round(2).ravel()) == set((0.05 + 0.1 * np.arange(10)).round(2))
    # The first hour has no weight, so nothing disturbs its binomial spread.
    assert hours[daily == 0.7, 0].std() == pytest.approx(0.1 * np.sqrt(9 * (0.65 / 0.9) * (0.25 / 0.9)), rel=0.04)


def shares(station, day, calories):
    hours = solar.huq_hours(station, day, np.full(1500, calories * 0.04184))
    return 100 * np.histogram(hours, np.linspace(0, 1, 11))[0] / hours.size


def test_huq_draws_follow_every_row_of_its_tables():
    tables = huq_tables()
    assert sorted(tables.sum(axis=-1).ravel()) == [0] * 12 + [100] * 84
    for station, period, group in np.argwhere(tables.any(axis=-1)):
        found = shares(("Chiang Mai", "Bangkok")[station], 35 + 45.6 * period, 150 + 100 * group)
        np.testing.assert_allclose(found, tables[station, period, group], atol=1.5)


def test_huq_rows_are_the_printed_ones():
    np.testing.assert_allclose(shares("Chiang Mai", 180, 350), [1, 0, 5, 19, 21, 25, 21, 5, 2, 1], atol=1.5)
    np.testing.assert_allclose(shares("Bangkok", 13, 150), [0, 4, 37, 14, 41, 4, 0, 0, 0, 0], atol=1.5)
    # Neither class above 500 was seen in December, so the one below stands in.
    np.testing.assert_allclose(shares("Bangkok", 350, 650), [0, 0, 0, 0, 0, 0, 1, 5, 18, 76], atol=1.5)


def test_huq_follows_the_nearer_station():
    """On days of 400–500 cal/cm² in December, Bangkok's table has hours far brighter than Chiang Mai's."""
    from siamsun.core.cells import Cells
    from siamsun.physics.sky import SunPaths
    from siamsun.weather import noise
    from siamsun.weather.paper_hours import huq_clock_hours

    cells, days = Cells.at([16.6, 15.9], [99.8, 99.8]), np.arange(340, 365)
    keys, sky = noise.keys(np.arange(50)).reshape(25, 2), SunPaths(cells.lat, cells.lon).sky(days)
    north, south = huq_clock_hours(cells, sky, days, keys, np.full((25, 2), 18.0), huq_tables())[:, 3:11].mean(
        axis=(0, 1)
    )
    assert south / north == pytest.approx(0.919 / 0.816, abs=0.03)


@pytest.mark.notices("faces north here")
@pytest.mark.parametrize("azimuth", [0, 90, 180, 270])
def test_gti_is_pvlibs_transposition_of_our_hours(azimuth):
    for tilt in (0, 15, 45, 70, 90):
        series = siamsun.site_series(18.775, 98.975, step="hour", tilt=tilt, azimuth=azimuth)
        middle = series.index + pd.Timedelta("30min")
        sun, light = (
            pvlib.solarposition.ephemeris(middle, 18.775, 98.975),
            series.set_axis(middle).astype(float),
        )
        theirs = pvlib.irradiance.get_total_irradiance(
            tilt, azimuth, sun["zenith"], sun["azimuth"], light["dni"], light["ghi"], light["dhi"],
            pvlib.irradiance.get_extra_radiation(middle), albedo=0.2, model="haydavies",
        )  # fmt: skip
        assert series["gti"].sum() == pytest.approx(theirs["poa_global"].sum(), rel=0.01)
        assert tilt or series["gti"].equals(series["ghi"])


@pytest.mark.parametrize("azimuth", [90, 180, 220])
def test_expected_gti_is_the_mean_of_the_members_on_a_wall(azimuth):
    options = {"step": "year", "vars": "gti", "tilt": 90, "azimuth": azimuth, **cell_at(15, 102)}
    assert siamsun.ensemble(members=200, **options).gti.values.mean() == pytest.approx(
        siamsun.expected(**options).gti.values.item(), rel=0.01
    )


@pytest.mark.notices("faces north here", "comes without --tilt")
@pytest.mark.parametrize(("lat", "azimuth"), [(7, 180), (19, 180), (19, 230), (19, 0)])
def test_no_tilt_beats_the_optimal_one(lat, azimuth):
    best = siamsun.site(lat, 100, azimuth=azimuth).iloc[-1]
    for tilt in (max(best["optimal_tilt"] - 2, 0), best["optimal_tilt"] + 2):
        other = siamsun.site(lat, 100, azimuth=azimuth, tilt=tilt).iloc[-1]["gti"]
        assert other < best["gti"] or tilt == best["optimal_tilt"] == 0
