"""Maps of real days, and ensembles that are given them."""

import json
from functools import partial
from unittest import mock

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from helpers import cell_at
from hypothesis import given, settings
from hypothesis import strategies as st

import siamsun
from siamsun import InputError, Notice
from siamsun.engine import blocks, graph
from siamsun.interpolation.distance import distance_km
from siamsun.interpolation.gappy import GappyKriging
from siamsun.weather.lattice import correlation_at

BOX = {"res": 0.5, "bbox": (99, 13, 103, 17), "mask": False}
SPRING = {"start": "2023-03-01", "end": "2023-06-30"}
# The records are simulated, and one day in 2,000 of those is darker than a working sensor ever reads.
pytestmark = pytest.mark.notices("sensor fault")


def as_records(ghi):
    frame = ghi.to_dataframe("ghi_mj_m2").reset_index()
    return frame.assign(date=frame["time"].dt.date)[["station", "lat", "lon", "date", "ghi_mj_m2"]]


def at_stations(cube):
    rng = np.random.default_rng(1)
    rows, columns = np.unravel_index(rng.choice(64, 14, replace=False), (8, 8))
    picked = cube.isel(lat=xr.DataArray(rows, dims="station"), lon=xr.DataArray(columns, dims="station"))
    return picked.assign_coords(station=[f"S{i}" for i in range(14)])


@pytest.fixture(scope="module")
def truth():
    """Two years of weather that no other seed knows."""
    return siamsun.ensemble(members=1, seed=99, years=2, **BOX).ghi.squeeze().compute()


@pytest.fixture(scope="module")
def records(truth):
    """With a fifth of the values missing, and no record at all on 10 March."""
    frame = as_records(at_stations(truth)).sample(frac=0.8, random_state=0)
    return frame[frame["date"].astype(str) != "2023-03-10"]


@settings(max_examples=30)
@given(st.integers(1, 11), st.floats(0, 1), st.integers(0, 1000))
def test_kriging_with_gaps_is_the_textbooks_at_every_step(count, share, seed):
    rng, correlation = np.random.default_rng(seed), partial(correlation_at, scales_km=(40, 500), weights=(1, 2))
    lat, lon = rng.uniform((13, 100), (15, 102), (count + 5, 2)).T
    values = np.where(rng.random((8, count)) < share, np.nan, rng.normal(size=(8, count)))
    kriging = GappyKriging.of(lat[:count], lon[:count], correlation, 0.04)
    correlations, every = kriging.correlations(lat[count:], lon[count:]), correlation(distance_km(lat, lon, lat, lon))
    field, error = (
        kriging.add_field(np.zeros((8, 5), np.float32), values, correlations),
        kriging.errors(correlations)(values),
    )
    for step, row in enumerate(values):
        known = np.flatnonzero(np.isfinite(row))
        weights = np.linalg.solve(every[np.ix_(known, known)] + 0.04 * np.eye(known.size), every[known, count:])
        np.testing.assert_allclose(field[step], row[known] @ weights, atol=1e-4)
        np.testing.assert_allclose(error[step] ** 2, 1 - (weights * every[known, count:]).sum(axis=0), atol=1e-4)


@pytest.mark.parametrize(("step", "rule"), [("day", "D"), ("month", "MS")])
def test_real_steps_beat_the_map_and_know_their_error(truth, step, rule):
    cube = siamsun.estimate(as_records(at_stations(truth)), step=step, **BOX).compute()
    wanted = truth.resample(time=rule).mean().values
    miss, flat = cube.ghi - wanted, siamsun.expected(years=2, step=step, **BOX).ghi.values - wanted
    assert miss.std() < 0.65 * flat.std()
    assert abs(miss.mean()) < 0.1
    assert at_stations(miss).std() < 0.2 * flat.std()
    assert at_stations(cube.ghi_se).mean() < 0.6 * cube.ghi_se.mean()
    # A month's error also allows for that of the map, which made-up weather does not have.
    assert (0.85 if step == "day" else 0.6) < (miss / cube.ghi_se).std() < 1.1


@pytest.mark.notices("only its sun and clear sky", "which stay NaN")
def test_far_from_the_stations_a_day_is_the_maps(records):
    far = {"res": 1, "bbox": (120, -20, 121, -19), "mask": False, **SPRING}
    cube, usual = siamsun.estimate(records, **far).dropna("time"), siamsun.expected(**far)
    xr.testing.assert_allclose(cube.ghi, usual.ghi.sel(time=cube.time), rtol=2e-4)


@pytest.mark.notices("which stay NaN")
def test_a_day_without_records_stays_a_gap_and_a_file_keeps_the_error(records, tmp_path):
    with pytest.warns(Notice, match="No records for 1 day, which stay NaN: 2023-03-10"):
        cube = siamsun.estimate(records, vars="ghi,dni,ghi_se", units="kWh", **SPRING, **BOX)
    back = xr.load_dataset(siamsun.write(cube, tmp_path / "days.nc")[0])
    for name in ("ghi", "dni", "ghi_se"):
        assert np.flatnonzero(back[name].isnull().any(["lat", "lon"])).tolist() == [9]
        assert back[name][9].isnull().all()
    assert back.ghi_se.units == "kW h m-2 day-1"
    np.testing.assert_allclose(back.ghi_se * 3.6, siamsun.estimate(records, **SPRING, **BOX).ghi_se, rtol=2e-4)
    assert xr.load_dataset(siamsun.write(cube.isel(time=3), tmp_path / "day.nc")[0]).ghi_se.dims == back.ghi.dims
    hours = siamsun.estimate(records, step="hour", units="kWh", vars="ghi,dni", **SPRING, **BOX)
    np.testing.assert_allclose(hours.dni.values.reshape(-1, 24, 8, 8).mean(axis=1), back.dni, rtol=3e-4)


@pytest.mark.notices("taken for monthly ones")
def test_monthly_records_give_the_months_that_their_days_do(truth):
    days = at_stations(truth)
    months = siamsun.estimate(as_records(days.resample(time="MS").mean()), **BOX)
    xr.testing.assert_allclose(months.ghi, siamsun.estimate(as_records(days), step="month", **BOX).ghi, rtol=2e-4)


@pytest.mark.notices("not taken for zero", "which stay NaN")
def test_radiation_beside_sunshine_is_chosen_with_a_notice(records):
    both = records.assign(sunshine_h=6.0)
    with pytest.warns(Notice, match="add --model angstrom"):
        assert "ghi_se" in siamsun.estimate(both, **BOX)
    sparse = both.assign(ghi_mj_m2=both["ghi_mj_m2"].where(both["station"] == "S1"))
    for frame, options in ((sparse, {}), (both, {"stations": "dede2023"})):
        with pytest.warns(Notice, match="add --model exell"):
            assert siamsun.estimate(frame, **options, **BOX).model == "angstrom"
    with pytest.warns(Notice, match="no usable radiation at 13 stations"):
        assert siamsun.estimate(sparse, model="exell", **BOX).model == "exell"


@pytest.mark.parametrize("distribution", ["skewed", "beta"])
def test_members_agree_at_the_stations_and_spread_between_them(truth, distribution):
    members = siamsun.ensemble(given=as_records(at_stations(truth)), members=39, distribution=distribution, **BOX).ghi
    members = members.compute()
    assert members.time.equals(truth.time.drop_vars("realization"))
    assert 0.02 < at_stations(members - truth.values[:, None]).std() / truth.mean() < 0.055
    elsewhere = members.std("realization").mean("time") > 0.07 * truth.mean()
    ranks = (members < truth.values[:, None]).sum("realization").values[:, elsewhere]
    assert elsewhere.sum() == 50
    assert np.mean((ranks >= 2) & (ranks <= 37)) == pytest.approx(0.9, abs=0.025)


def test_days_without_records_are_the_free_ensembles(records):
    with pytest.warns(Notice, match="free weather: 2023-03-10"):
        cube = siamsun.ensemble(given=records, members=2, **SPRING, **BOX).ghi
    same = (cube == siamsun.ensemble(members=2, **SPRING, **BOX).ghi).all(["realization", "lat", "lon"])
    assert np.flatnonzero(same).tolist() == [9]


@pytest.mark.notices("which are free weather")
def test_given_values_depend_on_no_box_period_chunk_or_count_and_hours_add_up(records):
    whole = siamsun.ensemble(given=records, members=3, vars="ghi,dni", **SPRING, **BOX).compute()
    part = {"start": "2023-03-08", "end": "2023-03-20", "members": 2, "vars": "ghi,dni", "given": records}
    with mock.patch.multiple(graph, TILE_SIDE=2, BLOCK_VALUES=50), mock.patch.object(blocks, "_BATCH_VALUES", 1):
        piece = siamsun.ensemble(**part, **{**BOX, "bbox": (100, 14, 101.5, 15)}).compute()
    for name in ("ghi", "dni"):
        np.testing.assert_array_equal(piece[name], whole[name].sel(piece.indexes))
    hours = siamsun.ensemble(**part, step="hour", units="MJ", **cell_at(14.25, 100.25, 0.5)).ghi.values
    np.testing.assert_allclose(hours.reshape(-1, 24, 2).mean(axis=1), piece.ghi[:, :, -1, 0], rtol=3e-4)


@pytest.mark.notices("which are free weather")
def test_the_order_of_the_rows_does_not_change_the_members(records):
    first, second = (siamsun.ensemble(given=rows, members=2, **SPRING, **BOX).ghi for rows in (records, records[::-1]))
    np.testing.assert_allclose(first, second, rtol=3e-4)


@pytest.mark.notices("which stay NaN")
def test_validate_scores_the_days_that_estimate_gives_without_the_station(records):
    scores = siamsun.validate(records, daily=True).set_index("station")
    own, others = (records[(records["station"] == "S3") == flag] for flag in (True, False))
    cube = siamsun.estimate(others, **cell_at(*own[["lat", "lon"]].iloc[0], 0.5))
    miss = cube.ghi.to_series().set_axis(cube.time.dt.date.values) - own.set_index("date")["ghi_mj_m2"]
    assert scores.loc["S3", "daily_rmsd_pct"] == pytest.approx(
        100 * (miss**2).mean() ** 0.5 / own["ghi_mj_m2"].mean(), rel=1e-3
    )
    brighter = records.assign(ghi_mj_m2=records["ghi_mj_m2"] + 1)
    other = siamsun.validate(records, daily=True, against=brighter).attrs["overall"]
    assert other["daily_rmsd_pct"] == pytest.approx(100 / records["ghi_mj_m2"].mean())


def test_the_commands_and_their_refusals(cli, records, truth):
    records.to_csv("days.csv", index=False)
    as_records(at_stations(truth).resample(time="MS").mean()).to_csv("months.csv", index=False)
    assert cli("ensemble", "--given", "days.csv", "--res", 2, "--end", "2023-01-09", "-o", "given.nc")[0] == 0
    cube = xr.load_dataset("given.nc")
    assert cube.time.size == 9
    assert "--given days.csv" in cube.command
    assert json.loads(cli("validate", "days.csv", "--daily", "--json")[1])["days"] == len(records)
    assert "daily    RMSD" in cli("validate", "days.csv", "--daily")[1]
    for words, advice in (
        ("ensemble --given months.csv -o x.nc", "run siamsun estimate"),
        ("ensemble --given days.csv --distribution binomial -o x.nc", "--distribution skewed or beta"),
        ("ensemble --given days.csv --start 2030-01-01 -o x.nc", "set --start and --end within them"),
        ("estimate days.csv --start 2030-01-01 -o x.nc", "set --start and --end within them"),
        ("ensemble --given days.csv --start 2030-01-01 --end 2030-01-02 -o x.nc", "has no day in the period"),
        ("validate months.csv --daily", "Leave the option out"),
    ):
        status, _, message = cli(*words.split())
        assert status == 2
        assert advice in message
    with pytest.raises(InputError, match="stations over 2 km apart"):
        siamsun.validate(records[records["station"] == "S1"], daily=True)


def test_real_days_at_left_out_stations(data):
    import weather_statistics as figures

    path = data / "dede_2023_daily.csv"
    scores = siamsun.validate(path, daily=True, leave_one_out=True, stations="thailand").attrs["overall"]
    assert scores["daily_rmsd_pct"] <= 17 < scores["map_daily_rmsd_pct"]
    assert scores["monthly_rmsd_pct"] <= 8
    assert 0.85 <= figures.given_coverage(pd.read_csv(path)) <= 0.95
