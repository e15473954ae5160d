import shlex

import dask
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from helpers import cell_at, network

import siamsun
from siamsun import solar
from siamsun.engine import graph


@pytest.mark.notices("too few to fit a variogram")
@pytest.mark.parametrize(
    ("lat", "lon", "mean"),
    [(18.78, 98.98, 17.41), (16.43, 102.83, 17.37), (13.73, 100.56, 16.79), (7.2, 100.6, 16.78)],
)
def test_exells_stations_give_their_annual_means(lat, lon, mean):
    ghi = siamsun.expected(stations="exell1984", method="idw", **{**cell_at(lat, lon), "mask": True}).ghi
    assert ghi.values.mean() == pytest.approx(mean, rel=0.003)


def test_building_computes_nothing_and_says_nothing(capsys):
    def refuse(*_, **__):
        raise AssertionError("computed")

    sunshine = network().assign(date="2024-01-01", sunshine_h=5)
    with dask.config.set(scheduler=refuse):
        built = [
            siamsun.atlas(),
            siamsun.coefficients(),
            siamsun.expected(step="hour"),
            siamsun.estimate(sunshine),
        ]
        built.append(siamsun.ensemble(res=0.01, members=100, years=30))
    assert all(variable.chunks and variable.dtype == np.float32 for data in built for variable in data.values())
    assert built[-1].ghi.shape == (10958, 100, 1486, 830)
    assert built[-1].ghi.data.npartitions < 120_000
    assert capsys.readouterr() == ("", "")


@pytest.mark.notices("QGIS show only the first")
def test_variables_of_one_block_are_computed_once(tmp_path, monkeypatch):
    calls, block = [], graph.block
    monkeypatch.setattr(graph, "block", lambda *arguments: calls.append(1) or block(*arguments))
    cube = siamsun.ensemble(res=1, step="hour", members=4)
    siamsun.write(cube, tmp_path / "cube.nc")
    assert len(calls) == cube.ghi.data.npartitions > 1


def test_units_and_definitions_agree():
    mj, kwh, watts = (
        siamsun.expected(units=units, start="2024-01-01", res=2).compute() for units in ("MJ", "kWh", "W")
    )
    assert mj.time.size == 366
    for found, wanted in (
        (kwh.dni * 3.6, mj.dni),
        (watts.ghi * 0.0864, mj.ghi),
        (watts.clearness, mj.ghi / mj.ghi_clear),
    ):
        np.testing.assert_allclose(found, wanted, rtol=3e-4)
    assert (mj.ghi_clear / mj.ghi_toa).max() < 0.8


def test_a_leap_year_is_stretched_over_the_same_cycle():
    common, leap = (
        siamsun.expected(start=f"{year}-01-01", **cell_at(19, 99)).ghi_clear.values.ravel() for year in (2023, 2024)
    )
    np.testing.assert_allclose(leap[[0, -1]], common[[0, -1]], rtol=2e-4)
    assert np.abs(np.diff(leap, 2)).max() < 0.006


def test_the_attributes_make_the_file_again(cli):
    first = siamsun.ensemble(
        res=0.5,
        region="Chiang Mai",
        members=2,
        seed=3,
        independent=True,
        tilt=20,
        weather={"day_weights": (1, 2)},
    )
    assert cli(*shlex.split(first.attrs["command"])[1:], "-o", "again.nc")[0] == 0
    np.testing.assert_array_equal(xr.load_dataset("again.nc").gti, first.gti)


@pytest.mark.parametrize("model", ["angstrom", "temperature"])
def test_every_model_needs_no_input(model):
    ghi, default = (
        siamsun.expected(model=name, res=0.25, step="month", vars="ghi").ghi.compute() for name in (model, "exell")
    )
    assert ghi.count() == default.count()
    assert 9 < ghi.min() < ghi.max() < 26
    np.testing.assert_allclose(ghi.mean(["lat", "lon"]), default.mean(["lat", "lon"]), rtol=0.12)


@pytest.mark.notices("so the model is")
def test_keawsang_warns_and_runs_high():
    with pytest.warns(siamsun.Notice, match="bias"):
        printed = siamsun.site(18.77, 100.76, stations="keawsang", method="idw").iloc[-1]
    assert printed["ghi"] / 17.049 == pytest.approx(1.31, abs=0.03)
    assert printed["ghi_se"] > 0.15 * printed["ghi"]


@pytest.mark.notices("has one station", "not taken for zero", "only its sun and clear sky", "spread by IDW")
def test_estimate_applies_the_formula_and_keeps_gaps():
    records = pd.DataFrame(
        {
            "station": list("AAABB"),
            "lat": [10.25] * 3 + [18.25] * 2,
            "lon": 100.25,
            "sunshine_h": [2, 9, None, 10, 7],
        }
    )
    records["date"] = ["2023-03-01", "2023-03-02", "2023-03-04", "2023-03-01", "2023-03-04"]
    with pytest.warns(siamsun.Notice, match="No records for 1 day.*2023-03-03"):
        ghi = siamsun.estimate(
            records, stations=network(1).assign(a=0.25, b=0.5), spread="values", **cell_at(10.25, 100.25, 0.5)
        ).ghi.values.ravel()
    share = np.array([2, 9, np.nan, 7]) / solar.day_length([10.25, 10.25, 0, 18.25], [60, 61, 62, 63])
    np.testing.assert_allclose(ghi, solar.extraterrestrial(10.25, np.arange(60, 64)) * (0.25 + 0.5 * share), rtol=1e-4)


@pytest.mark.notices("is for monthly means", "spread by IDW")
@pytest.mark.parametrize(
    ("lat", "lon", "ratio"),
    [(18.78, 98.98, 0.571 * (1 - np.exp(-0.044 * 9**1.7))), (13.37, 100.98, 0.024 * 9 + 0.310)],
    ids=["Chiang Mai", "Chon Buri"],
)
def test_daily_temperatures_are_averaged_before_the_papers_curve(lat, lon, ratio):
    records = pd.DataFrame(
        {
            "station": "A",
            "lat": lat,
            "lon": lon,
            "date": pd.date_range("2023-04-01", periods=30),
            "tmin": 22,
            "tmax": [26, 36] * 15,
        }
    )
    cube = siamsun.estimate(records, method="idw", **cell_at(lat, lon, 0.001))
    assert (cube.ghi / cube.ghi_toa).values.item() == pytest.approx(ratio, rel=1e-3)
