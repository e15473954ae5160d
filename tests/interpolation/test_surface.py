import json

import numpy as np
import pandas as pd
import pyproj
import pytest
from helpers import cell_at, network
from pykrige.ok import OrdinaryKriging

import siamsun
from siamsun.interpolation.distance import distance_km
from siamsun.interpolation.drift import Drift, Places
from siamsun.interpolation.surface import Kriging, fit_surface
from siamsun.interpolation.variogram import Variogram, fit_variogram

GRID = {"res": 0.5, "mask": False}


def pykrige(table, values, variogram, lat, lon):
    parameters = {key: variogram[key] for key in ("psill", "range", "nugget")}
    model = OrdinaryKriging(
        table["lon"],
        table["lat"],
        values,
        variogram["model"],
        parameters,
        coordinates_type="geographic",
        exact_values=False,
    )
    return model.execute("grid", lon, lat)


def test_fields_and_errors_equal_pykrige():
    table = network()
    maps = siamsun.coefficients(stations=table, drift=False, **GRID).compute()
    variograms, phase = json.loads(maps.attrs["variograms"]), np.radians(table["c2"])
    for name, group in (("c0", "c0"), ("a", "a,b"), ("b", "a,b")):
        field, variance = pykrige(table, table[name], variograms[group], maps.lat.values, maps.lon.values)
        np.testing.assert_allclose(maps[name], field, atol=1e-6, rtol=0)
        np.testing.assert_allclose(maps[f"{name}_se"], np.sqrt(variance), atol=1e-6, rtol=0)
    field, _ = pykrige(table, table["c1"] * np.sin(phase), variograms["c1-c4"], maps.lat.values, maps.lon.values)
    np.testing.assert_allclose(maps.c1 * np.sin(np.radians(maps.c2)), field, atol=1e-6, rtol=0)


@pytest.mark.parametrize("model", ["exponential", "spherical", "gaussian"])
@pytest.mark.parametrize("reach", [0.9, 25.0])
def test_every_variogram_model_equals_pykrige(model, reach):
    table, lat, lon = network(), np.linspace(-20, 22, 9), np.linspace(60, 110, 7)
    variogram = Variogram(0.002, reach, 0.0003, model)
    surface = Kriging.solve(Places(table["lat"].values, table["lon"].values), table[["c0"]].values, variogram, Drift())
    ours = surface.predict(Places(np.repeat(lat, 7), np.tile(lon, 9))).reshape(9, 7)
    np.testing.assert_allclose(ours, pykrige(table, table["c0"], vars(variogram), lat, lon)[0], atol=1e-7, rtol=0)


def test_idw_weights_by_great_circle_distance():
    table, sphere = network(), pyproj.Geod(a=1, b=1)
    weights = sphere.inv(table["lon"], table["lat"], np.full(24, 100.25), np.full(24, 15.25))[2] ** -2
    found = siamsun.coefficients(stations=table, method="idw", **cell_at(15.25, 100.25, 0.5)).c0.values.item()
    assert found == pytest.approx(np.average(table["c0"], weights=weights), abs=1e-7)


def test_phases_meet_across_north():
    table = network(2).assign(lat=[10, 12.5], lon=100.25, c1=0.1, c2=[350, 10])
    phase = siamsun.coefficients(stations=table, **cell_at(11.25, 100.25, 0.5)).c2.values.item()
    assert min(phase, 360 - phase) < 0.01


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_few_stations_give_a_bounded_map_and_a_notice(count):
    table = network(count)
    with pytest.warns(siamsun.Notice, match="one station|too few"):
        maps = siamsun.coefficients(stations=table, **GRID).compute()
    assert table["c0"].min() - 1e-6 <= maps.c0.min() <= maps.c0.max() <= table["c0"].max() + 1e-6
    assert (maps.c0_se > 0).all()


def test_constant_values_give_a_flat_map_and_a_notice():
    with pytest.warns(siamsun.Notice, match="same c0"):
        maps = siamsun.coefficients(stations=network().assign(c0=0.6), **GRID)
    np.testing.assert_allclose(maps.c0, 0.6, atol=1e-6)


def test_twins_are_merged_and_named():
    table = network()
    twins = pd.concat(
        [
            table.assign(c0=table["c0"] - 0.02 * (table.index == 0)),
            table[:1].assign(station="Twin", c0=table["c0"][0] + 0.02),
        ]
    )
    with pytest.warns(siamsun.Notice, match="S0 and Twin"):
        merged = siamsun.coefficients(stations=twins, **GRID)
    np.testing.assert_allclose(merged.c0, siamsun.coefficients(stations=table, **GRID).c0, atol=1e-6)


@pytest.mark.parametrize("count", [10, 50])
def test_variogram_fit_finds_a_known_field(count):
    rng, truth, ratios = np.random.default_rng(1), Variogram(0.8, 6.0, 0.2), []
    for _ in range(40):
        lat, lon = rng.uniform(6, 20, count), rng.uniform(98, 105, count)
        degrees = distance_km(lat, lon, lat, lon) / 111.195
        values = rng.multivariate_normal(np.zeros(count), 1 - truth.among(degrees))
        fitted = fit_variogram(degrees, np.ones((count, 1)), values[:, None])
        assert fitted.psill > 0.1 * fitted.nugget > 0
        ratios.append(fitted(np.array([0.5, 3.0])) / truth(np.array([0.5, 3.0])))
    np.testing.assert_allclose(np.median(ratios, axis=0), 1, atol=0.3)


def test_drift_follows_height_and_is_held_above_the_stations():
    table, heights = network(), np.linspace(0, 1000, 24)
    stations = Places(table["lat"].values, table["lon"].values, heights)
    surface = fit_surface(stations, 0.7 - 1e-4 * heights[:, None], "kriging", 0.05)
    found = surface.predict(Places(np.full(3, 15.0), np.full(3, 100.0), np.array([500.0, 1100, 2565])))
    np.testing.assert_allclose(found[0], [0.65, 0.59, 0.59], atol=1e-6)


@pytest.mark.parametrize("method", ["kriging", "idw"])
def test_a_gap_takes_a_station_out_of_that_field_only(method):
    table = network()
    stations, places = (
        Places(table["lat"].values, table["lon"].values),
        Places(np.array([12.0]), np.array([101.0])),
    )
    values = table[["c0", "c0", "c0"]].to_numpy(copy=True)
    values[:3, 1], values[:, 2] = np.nan, np.nan
    surface = fit_surface(stations, values, method, 0.05, sample=values[:, :1])
    rest = (
        Kriging.solve(stations[3:], values[3:, :1], surface.variogram, Drift())
        if method == "kriging"
        else fit_surface(stations[3:], values[3:, :1], method, 0.05)
    )
    found = surface.predict(places)[:, 0]
    assert (
        found[1] == pytest.approx(rest.predict(places).item(), abs=1e-10)
        and found[0] != found[1]
        and np.isnan(found[2])
    )


def test_a_remembered_fit_is_never_that_of_another_table():
    table = network().assign(record_se=0.01)
    changed = (table, table.assign(c0=table["c0"] + 0.01), table.assign(record_se=np.linspace(0.002, 0.05, 24)), table)
    maps = [siamsun.coefficients(stations=each, res=2, vars="c0").c0.sum().compute().item() for each in changed]
    assert maps[0] == maps[3] and len(set(maps)) == 3
