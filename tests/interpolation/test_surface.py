"""Kriging and inverse-distance weighting, against PyKrige, pyproj and fields that are known."""

import json
from dataclasses import asdict

import numpy as np
import pandas as pd
import pyproj
import pytest
from helpers import cell_at, network
from pykrige.ok import OrdinaryKriging
from pykrige.variogram_models import exponential_variogram_model

import siamsun
from siamsun.interpolation.drift import Drift, Places
from siamsun.interpolation.surface import Kriging, fit_surface
from siamsun.interpolation.variogram import Variogram, fit_variogram

GRID = {"res": 0.5, "mask": False}


def stations_of(table, elevation=None):
    return Places(table["lat"].to_numpy(), table["lon"].to_numpy(), elevation)


def pykrige(table, values, variogram, lat, lon):
    """Return PyKrige's field and variance on a grid, for a variogram that is given as files record it."""
    kriging = OrdinaryKriging(
        table["lon"],
        table["lat"],
        values,
        variogram_model=variogram["model"],
        variogram_parameters={key: variogram[key] for key in ("psill", "range", "nugget")},
        coordinates_type="geographic",
        exact_values=False,
    )
    return kriging.execute("grid", lon, lat)


def test_fields_and_errors_equal_pykrige():
    table = network()
    maps = siamsun.coefficients(stations=table, drift=False, **GRID).compute()
    variograms = json.loads(maps.attrs["variograms"])
    lat, lon = maps.lat.values, maps.lon.values
    for name, group in (("c0", "c0"), ("a", "a,b"), ("b", "a,b")):
        field, variance = pykrige(table, table[name], variograms[group], lat, lon)
        np.testing.assert_allclose(maps[name], field, atol=1e-6, rtol=0)
        np.testing.assert_allclose(maps[f"{name}_se"], np.sqrt(variance), atol=1e-6, rtol=0)

    sine_part = table["c1"] * np.sin(np.radians(table["c2"]))
    field, _ = pykrige(table, sine_part, variograms["c1-c4"], lat, lon)
    np.testing.assert_allclose(maps.c1 * np.sin(np.radians(maps.c2)), field, atol=1e-6, rtol=0)


@pytest.mark.parametrize("range_degrees", [0.9, 7.3, 25.0])
def test_the_variogram_is_pykriges_to_the_last_bit(range_degrees):
    degrees = np.append(0, np.geomspace(1e-6, 180, 500))
    variogram = Variogram(psill=0.002, range=range_degrees, nugget=0.0003)
    expected = exponential_variogram_model([0.002, range_degrees, 0.0003], degrees)
    np.testing.assert_array_equal(variogram(degrees), expected)


@pytest.mark.parametrize("range_degrees", [0.9, 25.0])
def test_kriging_equals_pykrige_near_and_far(range_degrees):
    table = network()
    lat, lon = np.linspace(-20, 22, 9), np.linspace(60, 110, 7)
    variogram = Variogram(psill=0.002, range=range_degrees, nugget=0.0003)
    surface = Kriging.solve(stations_of(table), table[["c0"]].to_numpy(), variogram, Drift())
    ours = surface.predict(Places(np.repeat(lat, lon.size), np.tile(lon, lat.size)))
    theirs, _ = pykrige(table, table["c0"], asdict(variogram), lat, lon)
    np.testing.assert_allclose(ours.reshape(lat.size, lon.size), theirs, atol=1e-7, rtol=0)


def test_idw_weights_by_great_circle_distance():
    table = network()
    sphere = pyproj.Geod(a=1, b=1)
    _, _, distance = sphere.inv(table["lon"], table["lat"], np.full(len(table), 100.25), np.full(len(table), 15.25))
    maps = siamsun.coefficients(stations=table, method="idw", **cell_at(15.25, 100.25, 0.5))
    assert maps.c0.values.item() == pytest.approx(np.average(table["c0"], weights=distance**-2), abs=1e-7)


@pytest.mark.notices("too few to fit a variogram")
def test_phases_meet_across_north():
    table = network(2).assign(lat=[10, 12.5], lon=100.25, c1=0.1, c2=[350, 10])
    phase = siamsun.coefficients(stations=table, **cell_at(11.25, 100.25, 0.5)).c2.values.item()
    assert min(phase, 360 - phase) < 0.01


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_few_stations_give_a_bounded_map_and_a_notice(count):
    table = network(count)
    with pytest.warns(siamsun.Notice, match="one station|too few"):
        maps = siamsun.coefficients(stations=table, **GRID).compute()
    assert maps.c0.min() >= table["c0"].min() - 1e-6
    assert maps.c0.max() <= table["c0"].max() + 1e-6
    assert (maps.c0_se > 0).all()


def test_constant_values_give_a_flat_map_and_a_notice():
    with pytest.warns(siamsun.Notice, match="same c0"):
        maps = siamsun.coefficients(stations=network().assign(c0=0.6), **GRID)
    np.testing.assert_allclose(maps.c0, 0.6, atol=1e-6)


def test_twins_are_merged_and_named():
    table = network()
    with_twin = pd.concat([table, table[:1].assign(station="Twin")], ignore_index=True)
    with_twin.loc[with_twin["station"] == "S0", "c0"] -= 0.02
    with_twin.loc[with_twin["station"] == "Twin", "c0"] += 0.02
    with pytest.warns(siamsun.Notice, match="S0 and Twin"):
        merged = siamsun.coefficients(stations=with_twin, **GRID)
    np.testing.assert_allclose(merged.c0, siamsun.coefficients(stations=table, **GRID).c0, atol=1e-6)


@pytest.mark.parametrize("count", [10, 50])
def test_variogram_fit_finds_a_known_field(count):
    rng = np.random.default_rng(1)
    truth = Variogram(psill=0.8, range=6.0, nugget=0.2)
    near_and_far = np.array([0.5, 3.0])
    ratios = []
    for _ in range(40):
        stations = Places(lat=rng.uniform(6, 20, count), lon=rng.uniform(98, 105, count))
        degrees = stations.degrees_to(stations)
        values = rng.multivariate_normal(np.zeros(count), truth.sill - truth.among(degrees))
        fitted = fit_variogram(degrees, np.ones((count, 1)), values[:, None])
        assert fitted.nugget > 0
        assert fitted.psill > 0.1 * fitted.nugget
        ratios.append(fitted(near_and_far) / truth(near_and_far))
    np.testing.assert_allclose(np.median(ratios, axis=0), 1, atol=0.3)


def test_drift_follows_height_and_is_held_above_the_stations():
    heights = np.linspace(0, 1000, 24)
    surface = fit_surface(stations_of(network(), heights), 0.7 - 1e-4 * heights[:, None], "kriging", 0.05)
    places = Places(lat=np.full(3, 15.0), lon=np.full(3, 100.0), elevation=np.array([500.0, 1100, 2565]))
    (predicted,) = surface.predict(places)
    np.testing.assert_allclose(predicted, [0.65, 0.59, 0.59], atol=1e-6)


@pytest.mark.parametrize("method", ["kriging", "idw"])
def test_a_gap_takes_a_station_out_of_that_field_only(method):
    table = network()
    stations = stations_of(table)
    values = table[["c0", "c0", "c0"]].to_numpy(copy=True)
    values[:3, 1] = np.nan
    values[:, 2] = np.nan
    surface = fit_surface(stations, values, method, 0.05, sample=values[:, :1])
    without_three = fit_surface(stations[3:], values[3:, :1], method, 0.05, variogram=surface.variogram)

    place = Places(np.array([12.0]), np.array([101.0]))
    complete, with_gaps, empty = surface.predict(place)[:, 0]
    assert with_gaps == pytest.approx(without_three.predict(place).item(), abs=1e-10)
    assert complete != with_gaps
    assert np.isnan(empty)


def test_a_remembered_fit_is_never_that_of_another_table():
    def total(table):
        return siamsun.coefficients(stations=table, res=2, vars="c0").c0.sum().compute().item()

    table = network().assign(record_se=0.01)
    first = total(table)
    brighter = total(table.assign(c0=table["c0"] + 0.01))
    reweighted = total(table.assign(record_se=np.linspace(0.002, 0.05, 24)))
    assert len({first, brighter, reweighted}) == 3
    assert total(table) == first
