"""Each row of a table of sites or plants has its own plane and system, and gives what the same options give."""

import json

import numpy as np
import pandas as pd
import pytest
from grounds import LAT, LON, hills, save_dem

import siamsun
from siamsun import InputError, Notice

SETUPS = [
    {"tilt": 30, "azimuth": 360},
    {"tilt": 60, "azimuth": 135, "losses": 22, "dc_ac": 1.0},
    {"mount": "tracker", "albedo": 0.35},
    {"tilt": 10, "losses": 9, "dc_ac": 1.6, "temp_coefficient": -0.29, "wind_speed": 3, "elevation": 1500},
    {"mount": "roof"},
    {},
]
TABLE = pd.DataFrame(SETUPS).assign(name=list("ABCDEF"), lat=np.arange(13.5, 19), lon=100.5, capacity_kw=500)
RIDGE = pd.DataFrame({"azimuth": [0, 90, 120, 180, 240, 270], "elevation": [0, 0, 40, 40, 40, 0]})


def test_each_site_equals_itself_alone():
    together = siamsun.site(sites=TABLE).set_index("site")
    for setup, row in zip(SETUPS, TABLE.itertuples(), strict=True):
        alone = siamsun.site(row.lat, row.lon, **setup)
        for name in ("gti", "pvout", "pvout_p90", "temp_air"):
            np.testing.assert_array_equal(together.loc[row.name, name], alone[name])


def test_each_series_equals_itself_alone():
    days = {"start": "2023-03-01", "end": "2023-03-02", "step": "hour"}
    together = siamsun.site_series(sites=TABLE, **days)
    for setup, row in zip(SETUPS, TABLE.itertuples(), strict=True):
        alone = siamsun.site_series(row.lat, row.lon, **setup, **days)
        pd.testing.assert_frame_equal(together[together.site == row.name].drop(columns="site"), alone)


def test_sites_and_plants_are_one_kind_of_table():
    sites = siamsun.site(sites=TABLE).query("month == 'year'").reset_index()
    plants = siamsun.portfolio(TABLE, years=30)
    for name in ("pvout", "energy_mwh", "tilt", "azimuth", "losses", "dc_ac", "elevation"):
        np.testing.assert_allclose(plants[name], sites[name], rtol=1e-6)


def test_the_months_energies_add_up_to_the_years():
    energy = siamsun.site(sites=TABLE[:1]).energy_mwh
    assert energy[:12].sum() == pytest.approx(energy[12], rel=2e-4)
    assert energy[12] == pytest.approx(0.5 * siamsun.site(13.5, 100.5, totals=True, **SETUPS[0]).pvout[12], rel=2e-4)


def test_a_blank_takes_the_option():
    report = siamsun.site(sites=TABLE, losses=5)
    assert report.losses[12::13].tolist() == [5, 22, 5, 9, 5, 5]


def test_an_option_that_every_row_overrules_gets_a_notice():
    with pytest.warns(Notice, match="--tilt was not used: every row of the DataFrame has its own tilt"):
        siamsun.site(sites=TABLE[:2], tilt=5)


def test_the_printed_reports_show_each_rows_own(cli):
    TABLE.to_csv("sites.csv", index=False)
    entries = json.loads(cli("site", "sites.csv", "--json")[1])
    assert [entry["tilt"] for entry in entries[:4]] == [30, 60, "tracker", 10]
    assert [entry["wind_speed"] for entry in entries] == [1, 1, 1, 3, 1, 1]
    assert "losses 9 to 22%, DC/AC 1 to 1.6" in cli("portfolio", "sites.csv", "--years", 30)[1]
    TABLE[1:2].to_csv("one.csv", index=False)
    text = cli("site", "one.csv")[1]
    assert "at tilt 60.0° and azimuth 135°" in text
    assert "losses 22%, DC/AC 1," in text


@pytest.mark.parametrize("product", [siamsun.portfolio_series, lambda table: siamsun.site(sites=table)])
def test_roofs_that_face_some_way_need_their_pitch(product):
    roofs = TABLE[["name", "lat", "lon", "capacity_kw"]][:3].assign(azimuth=[90, 170, 170], mount=["", "roof", ""])
    with pytest.warns(Notice, match="no tilt for A, B, so the best one is taken.*Give the pitch"):
        product(roofs)


def test_an_azimuth_alone_as_an_option_needs_its_pitch_too():
    with pytest.warns(Notice, match="--azimuth 270 comes without --tilt"):
        siamsun.site(14, 100, azimuth=270)
    with pytest.warns(Notice, match="0 is south in PVsyst"):
        siamsun.site(14, 100, azimuth=0, tilt=15)


@pytest.mark.notices("may be too sunny", "gives only the geometry", "feet")
def test_some_sites_may_lie_on_the_surface_and_others_not(tmp_path):
    dem = save_dem(tmp_path / "dem.tif", hills(20, 20))
    table = pd.DataFrame({"name": ["ground", "rack"], "lat": LAT, "lon": LON, "tilt": [None, 20]})
    both = siamsun.site(sites=table, terrain=dem, tilt="surface")
    for row, tilt in ((12, "surface"), (25, 20)):
        assert both.gti[row] == siamsun.site(LAT, LON, terrain=dem, tilt=tilt).gti[12]
    with pytest.raises(InputError, match="lies as the ground does, at ground"):
        siamsun.site(sites=table.assign(azimuth=170), terrain=dem, tilt="surface")


def test_the_best_tilt_under_a_skyline_is_told_from_that_of_the_open_site(cli):
    report = siamsun.site(18.8, 99, horizon=RIDGE)
    best = report.attrs["best_under_skyline"]
    tilts = (max(best["tilt"] - 4, 0), best["tilt"], best["tilt"] + 4)
    gti = [siamsun.site(18.8, 99, horizon=RIDGE, tilt=tilt).gti[12] for tilt in tilts]
    assert gti[1] == max(gti)
    assert 100 * (gti[1] / report.gti[12] - 1) == pytest.approx(best["gain_pct"], abs=0.03)
    RIDGE.to_csv("ridge.csv", index=False)
    assert (
        f"of the open site; under this skyline {best['tilt']:g}°" in cli("site", 18.8, 99, "--horizon", "ridge.csv")[1]
    )


def test_the_expected_series_of_a_portfolio_has_its_p50():
    plants = TABLE[3:]
    series = siamsun.portfolio_series(plants, member=None, step="day")
    assert series.energy_mwh.sum() == pytest.approx(siamsun.portfolio(plants, years=30).energy_mwh.sum(), rel=1e-3)


@pytest.mark.parametrize(
    ("usual", "mounts"),
    [("tracker", ["tracker", "rack", "tracker", "rack"]), ("roof", ["rack", "roof", "tracker", "rack"])],
)
def test_the_option_says_what_a_row_leaves_open_of_its_mount(usual, mounts):
    table = TABLE[["lat", "lon"]][:4].assign(
        type=["ground", "", "ground", "ground"], tracking=["", "no", "yes", "none"]
    )
    assert siamsun.site(sites=table, mount=usual)["mount"][::13].tolist() == mounts


def test_a_tilt_that_only_trackers_would_take_gets_a_notice():
    with pytest.warns(Notice, match="--tilt was not used: every row of the DataFrame is a tracker, or has its own"):
        siamsun.site(sites=TABLE[:3], tilt=5)
