"""PV output against pvlib's chain, and against its own members."""

import json

import numpy as np
import pandas as pd
import pvlib
import pytest
from grounds import LAT, LON, save_dem
from helpers import cell_at, cf_findings

import siamsun
from siamsun import InputError, Notice
from siamsun.pv import models
from siamsun.pv.system import System

SYSTEMS = {
    "rack": {"tilt": 15},
    "east wall": {"tilt": 90, "azimuth": 90},
    "hot roof": {"mount": "roof", "tilt": 25, "azimuth": 250, "temp_coefficient": -0.45, "wind_speed": 0.2},
    "tracker": {"mount": "tracker"},
    "clipped": {"tilt": 10, "dc_ac": 1.9, "losses": 5},
}


def test_each_formula_is_pvlibs():
    angles, rng = np.linspace(0, 100, 101), np.random.default_rng(0)
    glass = [models.incidence_angle_modifier(np.float32(cos)) for cos in np.cos(np.radians(angles))]
    np.testing.assert_allclose(glass, pvlib.iam.physical(angles), atol=1e-5)
    zenith, azimuth = rng.uniform((0, 0), (89.9, 360), (300, 2)).T
    east = np.sin(np.radians(zenith)) * np.sin(np.radians(azimuth))
    cos, sin = np.transpose([models.tracker_tilt(*sun) for sun in zip(np.cos(np.radians(zenith)), east, strict=True)])
    theirs = pvlib.tracking.singleaxis(zenith, azimuth, axis_azimuth=180, max_angle=45, gcr=0.3)["tracker_theta"]
    np.testing.assert_allclose(np.degrees(np.arctan2(-sin, cos)), theirs, atol=1e-3)
    light, air = rng.uniform((0, 5), (1300, 40), (300, 2)).T
    dc = pvlib.pvsystem.pvwatts_dc(0.97 * light, pvlib.temperature.faiman(light, air, 2.5), 1, -0.004) * 0.9
    system = System("rack", 10, 1.4, -0.4, 2.5).constants
    ours = [models.ac_power(g / 1000, 0.97 * g / 1000, t, system) for g, t in zip(light, air, strict=True)]
    np.testing.assert_allclose(ours, pvlib.inverter.pvwatts(dc, 1 / 1.4 / 0.96), atol=1e-6)
    assert max(ours) == pytest.approx(1 / 1.4)


@pytest.mark.parametrize("name", ["rack", "east wall", "tracker", "clipped"])
def test_hours_follow_pvlibs_chain(name):
    options = {"tilt": 0, "azimuth": 180, "losses": 14, "dc_ac": 1.2} | SYSTEMS[name]
    hours = siamsun.site_series(LAT, LON, step="hour", **SYSTEMS[name]).shift(freq="30min")
    sun = pvlib.solarposition.get_solarposition(hours.index, LAT, LON)
    plane, at = (options["tilt"], options["azimuth"]), (sun["zenith"], sun["azimuth"])
    if name == "tracker":
        turned = pvlib.tracking.singleaxis(*at, max_angle=45, gcr=0.3).fillna(0)
        plane = turned["surface_tilt"], turned["surface_azimuth"]
    extra = pvlib.irradiance.get_extra_radiation(hours.index)
    light = pvlib.irradiance.get_total_irradiance(
        *plane, *at, hours["dni"], hours["ghi"], hours["dhi"], extra, albedo=0.2, model="haydavies"
    )
    on_cells = light["poa_direct"] * pvlib.iam.physical(pvlib.irradiance.aoi(*plane, *at))
    on_cells += light["poa_diffuse"] * pvlib.iam.marion_diffuse("physical", options["tilt"])["sky"]
    cells = pvlib.temperature.faiman(light["poa_global"], hours["temp_air"], hours["wind_speed"])
    dc = pvlib.pvsystem.pvwatts_dc(on_cells, cells, 1, -0.0037) * (1 - options["losses"] / 100)
    theirs = pvlib.inverter.pvwatts(dc, 1 / options["dc_ac"] / 0.96)
    assert hours["pvout"].sum() == pytest.approx(theirs.sum(), rel=0.01)
    assert (hours["pvout"] - theirs).std() < 0.004
    assert hours["gti"].sum() == pytest.approx(light["poa_global"].sum(), rel=0.01)


@pytest.mark.parametrize("name", SYSTEMS)
@pytest.mark.parametrize("place", [(19.9, 99.85), (7.2, 100.6)])
def test_expected_output_is_the_mean_of_many_years(name, place):
    year = siamsun.site(*place, **SYSTEMS[name]).iloc[12]
    years = siamsun.site_series(*place, step="year", years=300, vars="ghi,pvout", **SYSTEMS[name])
    spreads = years.std() / years.mean()
    assert year["pvout"] == pytest.approx(years["pvout"].mean(), rel=0.01)
    sensitivity = (1 - year["pvout_p90"] / year["pvout"]) / (1 - year["ghi_p90"] / year["ghi"])
    # A wall's years also vary with the share of light that falls in the morning, which the report leaves out.
    tolerance = 0.15 if name == "east wall" else 0.1
    assert sensitivity == pytest.approx(spreads["pvout"] / spreads["ghi"], abs=tolerance)


@pytest.mark.notices("faces north here")
def test_a_north_wall_has_a_spread_too():
    year = siamsun.site(19, 99, tilt=90, azimuth=0).iloc[12]
    assert year["pvout_p99"] < year["pvout_p90"] < 0.99 * year["pvout_p50"]


def test_the_losses_multiply_up_to_the_output():
    report = siamsun.site(LAT, LON, units="kWh", **SYSTEMS["clipped"])
    year, lost = report.iloc[12], report.attrs["stage_losses"]
    assert year["gti"] * np.prod([1 - share / 100 for share in lost.values()]) == pytest.approx(year["pvout"], rel=1e-3)
    assert lost["system"] == 5
    assert lost["clipping"] > 5
    assert 3.5 < lost["inverter"] < 5
    yields = [siamsun.site(LAT, LON, mount=mount)["pvout"][12] for mount in ("roof", "rack", "tracker")]
    assert 0.98 < yields[0] / yields[1] < 0.995
    assert 1.08 < yields[2] / yields[1] < 1.2


@pytest.mark.parametrize("options", [{"tilt": 20}, {"mount": "tracker", "dc_ac": 1.8}])
def test_every_product_has_the_same_output(tmp_path, options):
    site = siamsun.site(15.225, 101.925, **options)["pvout"].to_numpy()
    months = siamsun.expected(step="month", vars="pvout", **cell_at(LAT, LON), **options).pvout.squeeze()
    np.testing.assert_allclose(months, site[:12], rtol=2e-4)
    hours = siamsun.expected(step="hour", vars="pvout", **cell_at(LAT, LON), **options).pvout
    assert hours.units == "kW kW-1"
    assert float(hours.sum()) / 365 == pytest.approx(site[12], rel=1e-3)
    dem = save_dem(tmp_path / "dem.tif", np.zeros((41, 41)), 900, at=(15.225, 101.925))
    np.testing.assert_allclose(siamsun.terrain(dem, **options).pvout[:, 20, 20], site[:12], rtol=0.008)


def test_totals_are_the_sums_of_the_days(tmp_path, cli):
    options = {"members": 2, "start": "2024-01-01", "vars": "ghi,dni,pvout,temp_air,clearness", **cell_at(LAT, LON)}
    days, months = siamsun.ensemble(units="kWh", **options), siamsun.ensemble(step="month", totals=True, **options)
    hours = siamsun.ensemble(step="hour", totals=True, **options)
    for name, method in (("ghi", "sum"), ("pvout", "sum"), ("temp_air", "mean"), ("clearness", "mean")):
        np.testing.assert_allclose(getattr(days[name].resample(time="MS"), method)(), months[name], rtol=3e-4)
        assert months[name].cell_methods == f"time: {method}"
    for name in ("ghi", "pvout"):
        np.testing.assert_allclose(hours[name].sum("time"), months[name].sum("time"), rtol=3e-4)
    assert (months.ghi.units, months.pvout.units) == ("kW h m-2", "kW h kW-1")
    atlas = siamsun.atlas(totals=True, **cell_at(LAT, LON)).compute()
    assert 1700 < atlas.ghi_annual < 2000
    assert 1250 < atlas.pvout_p90 < atlas.pvout_annual < 1550
    np.testing.assert_allclose(atlas.pvout.sum("time"), atlas.pvout_annual, rtol=2e-4)
    paths = [siamsun.write(data, tmp_path / f"{i}.nc")[0] for i, data in enumerate((months, atlas, days))]
    assert cf_findings(paths, tmp_path) == {}
    found = json.loads(cli("site", 15.225, 101.925, "--totals", "--json")[1])
    assert found["pvout_p90"] == pytest.approx(atlas.pvout_p90.item(), rel=1e-4)
    assert "kWh/kWp" in cli("zones", "--region", "Phuket", "--totals")[1]


def test_every_exceedance_line_has_its_unit(cli):
    for words, units in (((), ("MJ/m²/day", "kWh/kWp/day")), (("--totals",), ("kWh/m² a year", "kWh/kWp a year"))):
        lines = cli("site", LAT, LON, *words)[1].splitlines()
        for name, unit in zip(("GHI P", "PVOUT P"), units, strict=True):
            assert [unit in line for line in lines if line.startswith(name)] == [True] * 4


def test_a_comparison_knows_which_differences_the_map_can_tell():
    places = pd.DataFrame({"lat": [15.0, 15.01, 15.2, 6.5], "lon": [103.0, 103.0, 104.6, 101.3]})
    report = siamsun.site(sites=places)
    years = report[report["month"] == "year"].reset_index()
    best, own = years["pvout"].idxmax(), 100 * years["ghi_se"] / years["ghi"]
    assert years["behind_best_pct"][best] == years["behind_best_se_pct"][best] == 0
    # Far apart, the errors are nearly independent.
    assert years["behind_best_se_pct"][3] == pytest.approx(
        np.hypot(own[3] * years["pvout"][3] / years["pvout"][best], own[best]), rel=0.12
    )
    assert years["behind_best_pct"][3] > 2 * years["behind_best_se_pct"][3]
    for options in ({}, {"stations": "dede2023"}, {"method": "idw"}):
        assert (
            0
            < siamsun.site(sites=places[:2], **options)["behind_best_se_pct"].max()
            < 0.5 * own[0] * (2 if options else 1)
        )
    labels = [label.get_text() for label in siamsun.plot(report).axes[1].get_yticklabels()]
    assert labels[0] == f"1. {years['site'][best]}"
    assert len(labels) == 4


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"losses": 120}, "--losses .* from 0 to 99"),
        ({"losses": -3}, "--losses"),
        ({"dc_ac": 0}, "--dc-ac is 0: give a number from 0.5 to 3"),
        ({"temp_coefficient": 0.37}, "from -1 to 0"),
        ({"temp_coefficient": -0.0037}, "Give percent: -0.37"),
        ({"mount": "tracker", "tilt": 10}, "leave out --tilt"),
        ({"totals": True, "units": "W"}, "W is a rate"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(InputError, match=message):
        siamsun.site(LAT, LON, **options)


def test_losses_that_look_like_a_share_get_a_notice():
    with pytest.warns(Notice, match="give --losses 14"):
        siamsun.expected(losses=0.14, res=5)
