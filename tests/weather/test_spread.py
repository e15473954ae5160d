"""How `estimate` spreads stations' records, and what it makes of all that they leave unknown."""

from unittest import mock

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from helpers import cell_at

import siamsun
from siamsun import Notice, solar
from siamsun.climate.drivers import builtin_normals
from siamsun.core.period import days_of
from siamsun.engine import blocks, graph

NORTH = (19.25, 98.25)
SOUTH = (6.75, 101.25)
DATES = pd.date_range("2023-01-01", periods=20)
FIRST_DAY = {"start": "2023-01-01", "step": "day"}
LIGHT = "ghi,dni,dhi,gti,pvout"


def station(place, name="North", **columns):
    return pd.DataFrame({"station": name, "lat": place[0], "lon": place[1], "date": DATES, **columns})


def at(place):
    return cell_at(*place, 0.5)


RADIATION = station(NORTH, ghi_mj_m2=np.resize([16, 9, 18, 14.5, 17], 20))
SUNSHINE = station(NORTH, sunshine_h=np.resize([8, 1, 10, 5.5, 9], 20))
BOTH_KINDS = pytest.mark.parametrize(
    ("records", "model"), [(RADIATION, "exell"), (SUNSHINE, "angstrom")], ids=["radiation", "sunshine"]
)


@BOTH_KINDS
def test_far_from_all_stations_the_light_and_the_yield_are_the_expected_ones(records, model):
    cube = siamsun.estimate(records, vars=LIGHT, **at(SOUTH))
    usual = siamsun.expected(model=model, end="2023-01-20", vars=LIGHT, **at(SOUTH))
    xr.testing.assert_allclose(cube, usual, rtol=2e-3)


@pytest.mark.notices("spread by IDW")
@BOTH_KINDS
def test_at_a_station_they_are_those_of_the_measured_day(records, model):
    cube, of_known_days = (
        siamsun.estimate(records, vars=LIGHT, spread=spread, **at(NORTH)) for spread in ("departures", "values")
    )
    xr.testing.assert_allclose(cube, of_known_days, rtol=3e-4)


def test_between_them_the_beam_is_the_mean_of_an_ensemble_that_is_given_the_days():
    place = at((18.25, 98.75))
    members = siamsun.ensemble(given=RADIATION, members=300, vars="ghi,dni", **place)
    wanted = float(members.dni.mean() / members.ghi.mean())
    averaged, smooth = (
        siamsun.estimate(RADIATION, vars="ghi,dni", spread=spread, **place) for spread in ("departures", "values")
    )
    assert float(averaged.dni.mean() / averaged.ghi.mean()) == pytest.approx(wanted, rel=0.015)
    assert float(smooth.dni.mean() / smooth.ghi.mean()) < 0.975 * wanted


def test_sunshine_at_a_station_goes_through_the_formula():
    table = pd.DataFrame({"station": ["A"], "lat": 15, "lon": 100, "a": 0.25, "b": 0.5})
    with pytest.warns(Notice, match="has one station"):
        cube = siamsun.estimate(SUNSHINE, stations=table, **at(NORTH))
    share = SUNSHINE.sunshine_h / solar.day_length(NORTH[0], np.arange(1, 21))
    np.testing.assert_allclose((cube.ghi / cube.ghi_toa).squeeze(), 0.25 + 0.5 * share, rtol=3e-4)


@pytest.mark.notices("spread by IDW")
def test_a_station_that_joins_with_its_normals_makes_no_step():
    lat, lon = np.transpose([NORTH, SOUTH])
    mid_november = days_of(np.array(["2001-11-15"]))
    north, south = builtin_normals("angstrom").at(lat, lon)(mid_november)[0] * solar.day_length(lat, 319)
    records = pd.DataFrame(
        [("North", *NORTH, 2000, 11, north), ("North", *NORTH, 2001, 11, north), ("South", *SOUTH, 2001, 11, south)],
        columns=["station", "lat", "lon", "year", "month", "sunshine (h)"],
    )

    def step_of(spread):
        with pytest.warns(Notice, match="which stay NaN"):
            ghi = siamsun.estimate(records, spread=spread, **at(SOUTH)).ghi.values.ravel()
        return abs(ghi[-1] / ghi[0] - 1)

    assert step_of("departures") < 0.01
    assert step_of("values") > 0.1


@pytest.mark.notices("is for monthly means")
@pytest.mark.parametrize(
    ("records", "at_station", "far_away"),
    [(SUNSHINE, (0.06, 0.13), (0.15, 0.3)), (station(NORTH, tmax=30.0, tmin=14.0), (0.09, 0.16), (0.1, 0.2))],
    ids=["sunshine", "temperature"],
)
def test_the_error_has_the_models_own_and_grows_with_distance(records, at_station, far_away):
    cubes = [siamsun.estimate(records, **at(place)) for place in (NORTH, (17.25, 99.25), SOUTH)]
    near, between, far = (float(cube.ghi_se.mean() / cube.ghi.mean()) for cube in cubes)
    assert at_station[0] < near < at_station[1]
    assert far_away[0] < far < far_away[1]
    assert near < between < far
    assert cubes[0].ghi_se.long_name == "Standard error of global horizontal radiation"


@BOTH_KINDS
def test_no_value_depends_on_the_box_the_period_or_the_chunks(records, model):
    others = [records.assign(station=f"S{n}", lat=18.9 - 0.4 * n, lon=99.0 + 0.3 * n).iloc[n::2] for n in range(3)]
    options = {"records": pd.concat([records, *others]), "vars": f"{LIGHT},ghi_se", "res": 0.5, "mask": False}
    whole = siamsun.estimate(bbox=(98, 17, 101, 20), **options).compute()
    with mock.patch.multiple(graph, TILE_SIDE=2, BLOCK_VALUES=50), mock.patch.object(blocks, "_BATCH_VALUES", 1):
        piece = siamsun.estimate(bbox=(99, 18, 100.5, 19), start="2023-01-04", end="2023-01-09", **options).compute()
    for name in piece.data_vars:
        np.testing.assert_array_equal(piece[name], whole[name].sel(piece.indexes))


@pytest.mark.notices("spread by IDW")
@pytest.mark.parametrize(
    ("records", "stored"),
    [
        (SUNSHINE, {"stations": "dede2023"}),
        (RADIATION, {"stations": "thailand", "background": "thailand", "model": "exell", **FIRST_DAY, "vars": "dni"}),
    ],
    ids=["an earlier table", "a stored command"],
)
def test_a_call_from_before_the_option_spreads_values(records, stored, caplog):
    with caplog.at_level("INFO", "siamsun"):
        cube = siamsun.estimate(records, **stored, **at(SOUTH))
    xr.testing.assert_identical(cube, siamsun.estimate(records, spread="values", **stored, **at(SOUTH)))
    assert "--spread values" in cube.command
    assert "add --spread departures" in caplog.text


def test_a_new_file_names_its_spread():
    assert "--spread departures" in siamsun.estimate(SUNSHINE, **at(SOUTH)).command


def test_values_are_asked_for_in_vain_beside_days_of_radiation_alone():
    with pytest.warns(Notice, match="--spread was not used"):
        siamsun.estimate(RADIATION, spread="values", **at(NORTH))
