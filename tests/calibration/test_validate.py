import json
import sys

import numpy as np
import pandas as pd
import pytest
from helpers import BANGKOK, ROOT, network, radiation, run

import siamsun
from siamsun import solar
from siamsun.data import builtin

TABLE = pd.DataFrame([["T", 14, 101, *BANGKOK]], columns=["station", "lat", "lon", "c0", "c1", "c2", "c3", "c4"])


def test_scores_follow_their_definition():
    high, low = radiation("High", 10), radiation("Low", 18)
    records = pd.concat(
        [high.assign(ghi_mj_m2=high["ghi_mj_m2"] + 2), low.assign(ghi_mj_m2=low["ghi_mj_m2"] - 1)[: 181 + 14]]
    )
    months = (
        records.groupby(["station", records["date"].dt.month])["ghi_mj_m2"].agg(["mean", "size"]).query("size >= 15")
    )
    scores, mean = siamsun.validate(records, stations=TABLE), months["mean"].mean()
    wanted = {
        "stations": 2,
        "months": 18,
        "monthly_rmsd_pct": 100 * 3**0.5 / mean,
        "mbd_pct": -100 / mean,
        "annual_rmsd_pct": 100 * 2.5**0.5 / mean,
    }
    assert {key: scores.attrs["overall"][key] for key in wanted} == pytest.approx(wanted, rel=1e-4)
    np.testing.assert_allclose(scores["modelled"] - scores["measured"], [-2, 1], rtol=1e-4)


@pytest.mark.parametrize("model", ["exell", "angstrom", "temperature"])
def test_a_left_out_station_has_no_say_in_its_prediction(model):
    records = pd.concat([radiation(row.station, row.lat, row.lon, row[4:9]) for row in network(10).itertuples()])
    dimmed = records.assign(ghi_mj_m2=records["ghi_mj_m2"] * np.where(records["station"] == "S3", 0.7, 1))
    before, after = (siamsun.validate(each, leave_one_out=True, model=model)["modelled"] for each in (records, dimmed))
    assert before[3] == after[3] and (before != after).sum() == 9


def test_the_records_own_sunshine_drives_the_model():
    days = np.arange(1, 366)
    records = radiation().assign(
        sunshine_h=0.2 * solar.day_length(13.7, days), ghi_mj_m2=0.35 * solar.extraterrestrial(13.7, days)
    )
    assert (
        siamsun.validate(records, stations=network(1).assign(a=0.25, b=0.5), model="angstrom").attrs["overall"][
            "monthly_rmsd_pct"
        ]
        < 1e-3
    )


def test_another_data_set_is_scored_with_and_without_its_bias():
    other = radiation().assign(ghi_mj_m2=lambda frame: 1.1 * frame["ghi_mj_m2"])
    raw, scaled = (
        siamsun.validate(radiation(), against=other, remove_bias=flag).attrs["overall"] for flag in (False, True)
    )
    assert (raw["mbd_pct"], scaled["monthly_rmsd_pct"]) == pytest.approx((10, 0), abs=1e-6)


@pytest.mark.parametrize("option", ["against", "reference"])
def test_advice_on_a_second_source_can_be_followed(option):
    def run_with(title):
        years = pd.concat(radiation().assign(date=pd.date_range(f"{y}-01-01", periods=365)) for y in range(2012, 2024))
        other = {option: years.rename(columns={"ghi_mj_m2": title})}
        return (siamsun.validate if option == "against" else siamsun.fit)(radiation(), **other)

    with pytest.raises(siamsun.InputError, match=f"cannot be used on a file of --{option}.*'ghi \\(MJ/m2/day\\)'"):
        run_with("radiation (sensor B)")
    assert len(run_with("ghi (MJ/m2/day)")) == 1


def test_the_default_beats_the_atlas_and_knows_its_error(data):
    import accuracy

    scores = accuracy.left_out(data)
    overall, (dede, pv) = scores.attrs["overall"], scores.attrs["overall"]["networks"]
    assert (dede["stations"], pv["stations"]) == (38, 31) and 85 <= overall["within_2se_pct"] <= 99
    assert dede["annual_rmsd_pct"] <= 4.4 and pv["annual_rmsd_pct"] <= 2.9 and pv["annual_correlation"] >= 0.5
    assert abs(dede["mbd_pct"]) <= 1.5 and abs(pv["mbd_pct"]) <= 1.5 and pv["long_monthly_rmsd_pct"] < 5.55
    assert overall["annual_rmsd_pct"] < overall["other_backgrounds"]["none"]["annual_rmsd_pct"] - 0.4
    facts = accuracy.map_facts(data)
    assert abs(facts["above the Atlas, over 800 m"]) <= 8 and abs(facts["above central Bangkok's sensors"]) <= 3
    assert facts["median ghi_se under 300 m"] <= 3 < facts["median ghi_se over 800 m"]


def test_one_network_alone_maps_as_it_did(data):
    score = siamsun.validate(data / "dede_2023_daily.csv", leave_one_out=True).attrs["overall"]
    assert (score["stations"], score["months"]) == (38, 406)
    assert score["monthly_rmsd_pct"] <= 9 and score["annual_rmsd_pct"] <= 5 and abs(score["mbd_pct"]) <= 1.5
    assert 85 <= score["within_2se_pct"] <= 99


def test_calibrated_angstrom_beats_faos_constants(data):
    measured = data / "dede_2023_daily.csv"
    ours = siamsun.validate(measured, model="angstrom", leave_one_out=True).attrs["overall"]
    fao = siamsun.validate(measured, model="angstrom", stations=network(1).assign(a=0.25, b=0.5)).attrs["overall"]
    assert abs(ours["mbd_pct"]) <= 3 and ours["monthly_rmsd_pct"] < min(fao["monthly_rmsd_pct"], 11.8)


def test_the_shipped_tables_are_what_the_rebuild_gives(data, tmp_path):
    assert run(sys.executable, ROOT / "scripts/rebuild_tables.py", data, "-o", tmp_path).returncode == 0
    assert len(list(tmp_path.iterdir())) == 9
    for path in tmp_path.iterdir():
        if path.suffix == ".csv":
            pd.testing.assert_frame_equal(pd.read_csv(path), pd.read_csv(builtin.DATA / path.name), rtol=1e-3)
        else:
            fresh, shipped = (
                np.hstack([np.ravel(value) for value in json.loads(file.read_text()).values()])
                for file in (path, builtin.DATA / path.name)
            )
            np.testing.assert_allclose(fresh, shipped, rtol=0.02, atol=2e-4)
