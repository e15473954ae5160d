"""Scoring against made-up records, and the scores of the built-in tables against the measurements."""

import json
import sys

import numpy as np
import pandas as pd
import pytest
from helpers import BANGKOK, ROOT, network, radiation, run

import siamsun
from siamsun import solar
from siamsun.data import builtin

HARMONICS = ["c0", "c1", "c2", "c3", "c4"]
TABLE = pd.DataFrame([["T", 14, 101, *BANGKOK]], columns=["station", "lat", "lon", *HARMONICS])
FAO_TABLE = network(1).assign(a=0.25, b=0.5)


def overall_scores(records, **options):
    return siamsun.validate(records, **options).attrs["overall"]


@pytest.mark.notices("has one station")
def test_scores_follow_their_definition():
    high = radiation("High", 10)
    high["ghi_mj_m2"] += 2
    low = radiation("Low", 18)
    low["ghi_mj_m2"] -= 1
    # The second station has six months, and a seventh that is one day too short to count.
    records = pd.concat([high, low[: 181 + 14]])
    months = records.groupby(["station", records["date"].dt.month])["ghi_mj_m2"].agg(["mean", "size"])
    mean = months.query("size >= 15")["mean"].mean()
    expected = {
        "stations": 2,
        "months": 18,
        "monthly_rmsd_pct": 100 * 3**0.5 / mean,
        "mbd_pct": -100 / mean,
        "annual_rmsd_pct": 100 * 2.5**0.5 / mean,
    }
    scores = siamsun.validate(records, stations=TABLE)
    assert {key: scores.attrs["overall"][key] for key in expected} == pytest.approx(expected, rel=1e-4)
    np.testing.assert_allclose(scores["modelled"] - scores["measured"], [-2, 1], rtol=1e-4)


@pytest.mark.parametrize("model", ["exell", "angstrom", "temperature"])
def test_a_left_out_station_has_no_say_in_its_prediction(model):
    truth = network(10)
    records = pd.concat(
        radiation(row.station, row.lat, row.lon, row[HARMONICS].tolist()) for _, row in truth.iterrows()
    )
    dimmed = records.assign(ghi_mj_m2=records["ghi_mj_m2"] * np.where(records["station"] == "S3", 0.7, 1))
    before = siamsun.validate(records, leave_one_out=True, model=model)["modelled"]
    after = siamsun.validate(dimmed, leave_one_out=True, model=model)["modelled"]
    assert before[3] == after[3]
    assert (before != after).sum() == 9


@pytest.mark.notices("has one station")
def test_the_records_own_sunshine_drives_the_model():
    days = np.arange(1, 366)
    records = radiation().assign(
        sunshine_h=0.2 * solar.day_length(13.7, days), ghi_mj_m2=0.35 * solar.extraterrestrial(13.7, days)
    )
    assert overall_scores(records, stations=FAO_TABLE, model="angstrom")["monthly_rmsd_pct"] < 1e-3


def test_another_data_set_is_scored_with_and_without_its_bias():
    other = radiation()
    other["ghi_mj_m2"] *= 1.1
    raw = overall_scores(radiation(), against=other)
    scaled = overall_scores(radiation(), against=other, remove_bias=True)
    assert raw["mbd_pct"] == pytest.approx(10, abs=1e-6)
    assert scaled["monthly_rmsd_pct"] == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(("function", "option"), [(siamsun.validate, "against"), (siamsun.fit, "reference")])
def test_advice_on_a_second_source_can_be_followed(function, option):
    years = pd.concat(radiation(year=year) for year in range(2012, 2024))

    def run_with(title):
        return function(radiation(), **{option: years.rename(columns={"ghi_mj_m2": title})})

    with pytest.raises(siamsun.InputError, match=f"cannot be used on a file of --{option}.*'ghi \\(MJ/m2/day\\)'"):
        run_with("radiation (sensor B)")
    assert len(run_with("ghi (MJ/m2/day)")) == 1


@pytest.mark.notices("places were not used", "which flatters it")
def test_the_default_beats_the_atlas_and_knows_its_error(data):
    import accuracy

    overall = accuracy.left_out(data).attrs["overall"]
    assert 85 <= overall["within_2se_pct"] <= 99
    assert overall["annual_rmsd_pct"] < overall["other_backgrounds"]["none"]["annual_rmsd_pct"] - 0.4

    dede, pv_sites = overall["networks"]
    assert dede["stations"] == 38
    assert dede["annual_rmsd_pct"] <= 3.5
    assert abs(dede["mbd_pct"]) <= 1.5
    assert pv_sites["stations"] == 31
    assert pv_sites["annual_rmsd_pct"] <= 2.9
    assert pv_sites["annual_correlation"] >= 0.5
    assert abs(pv_sites["mbd_pct"]) <= 1.5
    assert pv_sites["long_monthly_rmsd_pct"] < 5.55

    facts = accuracy.map_facts(data)
    assert abs(facts["above the Atlas, over 800 m"]) <= 8
    assert abs(facts["above central Bangkok's sensors"]) <= 3
    assert facts["median ghi_se under 300 m"] <= 3
    assert facts["median ghi_se over 800 m"] > 3


def test_one_network_alone_maps_as_it_did(data):
    scores = overall_scores(data / "dede_2023_daily.csv", leave_one_out=True)
    assert scores["stations"] == 38
    assert scores["months"] == 406
    assert scores["monthly_rmsd_pct"] <= 9
    assert scores["annual_rmsd_pct"] <= 5
    assert abs(scores["mbd_pct"]) <= 1.5
    assert 85 <= scores["within_2se_pct"] <= 99


@pytest.mark.notices("has one station")
def test_calibrated_angstrom_beats_faos_constants(data):
    measured = data / "dede_2023_daily.csv"
    calibrated = overall_scores(measured, model="angstrom", leave_one_out=True)
    fao = overall_scores(measured, model="angstrom", stations=FAO_TABLE)
    assert abs(calibrated["mbd_pct"]) <= 3
    assert calibrated["monthly_rmsd_pct"] < fao["monthly_rmsd_pct"]
    assert calibrated["monthly_rmsd_pct"] < 11.8


def numbers_in(contents):
    """Return all the numbers in the contents of a JSON file, as one flat array."""
    if isinstance(contents, dict):
        return np.hstack([numbers_in(value) for value in contents.values()])
    return np.ravel(contents)


def test_the_shipped_tables_are_what_the_rebuild_gives(data, tmp_path):
    assert run(sys.executable, ROOT / "scripts/rebuild_tables.py", data, "-o", tmp_path).returncode == 0
    assert len(list(tmp_path.iterdir())) == 12
    for fresh in tmp_path.iterdir():
        shipped = builtin.DATA / fresh.name
        if fresh.suffix == ".csv":
            pd.testing.assert_frame_equal(pd.read_csv(fresh), pd.read_csv(shipped), rtol=1e-3)
        else:
            fresh_numbers = numbers_in(json.loads(fresh.read_text()))
            shipped_numbers = numbers_in(json.loads(shipped.read_text()))
            np.testing.assert_allclose(fresh_numbers, shipped_numbers, rtol=0.02, atol=2e-4)


def test_a_few_days_are_scored_with_a_notice():
    days = radiation(lat=15, lon=101)[60:63]
    with pytest.warns(siamsun.Notice, match="so few days show the weather"):
        scores = siamsun.validate(days)
    assert scores["measured"][0] == pytest.approx(days["ghi_mj_m2"].mean())
    expected = siamsun.site_series(15, 101, member=None, start="2023-03-02", end="2023-03-04")
    assert scores["modelled"][0] == pytest.approx(expected["ghi"].mean(), rel=1e-3)
