"""A value that was given counts, and counts as what it says."""

import shlex

import numpy as np
import pytest
import xarray as xr
from grounds import LAT, LON, save_dem
from helpers import cell_at

import siamsun
from siamsun import InputError, Notice

DAY = {**cell_at(14, 100), "end": "2023-01-01"}


@pytest.mark.parametrize(
    ("option", "added"),
    [
        ({"losses": 14}, ["pvout"]),
        ({"wind_speed": 1}, ["pvout"]),
        ({"tilt": "optimal"}, ["gti"]),
        ({"albedo": 0.2}, ["gti"]),
        ({"mount": "rack"}, ["gti", "pvout"]),
    ],
)
def test_a_default_that_is_given_adds_its_variable_and_stands_in_the_command(cli, option, added):
    cube = siamsun.ensemble(**DAY, members=1, **option)
    assert [name for name in cube.data_vars if "lat" in cube[name].dims and "lon" in cube[name].dims] == ["ghi", *added]
    assert cli(*shlex.split(cube.command)[1:], "-o", "again.nc")[0] == 0
    with xr.open_dataset("again.nc") as again:
        np.testing.assert_array_equal(again[added[-1]], cube[added[-1]])


def test_a_word_for_a_switch_means_what_it_says():
    assert siamsun.site(14, 100, totals="no").equals(siamsun.site(14, 100))
    assert siamsun.site(14, 100, totals="True").equals(siamsun.site(14, 100, totals=True))
    with pytest.raises(InputError, match="totals is 'month': give True or False"):
        siamsun.site(14, 100, totals="month")


def test_a_copy_of_the_default_table_gives_the_default_map(tmp_path):
    table = siamsun.stations("thailand2")
    (file,) = siamsun.write(table, tmp_path / "thailand.csv")
    usual = siamsun.site(18.6, 98.5)
    for copy in (table, file):
        assert siamsun.site(18.6, 98.5, stations=copy).equals(usual)


def test_an_edited_copy_of_it_is_told_how_to_keep_the_background():
    edited = siamsun.stations("thailand2")[1:].round(3)
    with pytest.warns(Notice, match="not its background.*add --background thailand"):
        siamsun.site(18.6, 98.5, stations=edited)
    kept = siamsun.site(18.6, 98.5, stations=edited, background="thailand")
    assert kept.ghi[12] == pytest.approx(siamsun.site(18.6, 98.5).ghi[12], rel=0.01)


@pytest.mark.notices("too few to fit a variogram", "has no height at", "Far from any station", "No ground there")
@pytest.mark.parametrize("option", [{"stations": "exell1984"}, {"method": "idw"}, {"drift": False}])
def test_a_dem_that_shapes_no_radiation_still_gives_the_height_of_the_air(tmp_path, option):
    dem = save_dem(tmp_path / "dem.tif", np.full((20, 20), 1400.0), cell=1000)
    with pytest.warns(Notice, match="--dem sets only the height of the air here"):
        report = siamsun.site(LAT, LON, dem=dem, **option)
    assert report.equals(siamsun.site(LAT, LON, elevation=1400, **option))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weather": {"hour_correlation": 0.5}}, "hour_correlation was not used: ghi by the day needs no hours"),
        ({"weather": {"day_correlation": 0.5}, "independent": True}, "day_correlation was not used: --independent"),
        ({"years": 1}, "--years was not used: --end says"),
        ({"method": "idw", "drift": False}, "--no-drift was not used: only kriging"),
        ({"region": "Phuket"}, "--region was not used: it masks nothing"),
        ({"mount": "tracker", "azimuth": 180}, "--azimuth was not used: a tracker turns"),
        ({"skip_invalid": True}, "--skip-invalid was not used: no table"),
    ],
)
def test_an_option_that_another_leaves_without_effect_gets_a_notice(options, message):
    with pytest.warns(Notice, match=message):
        siamsun.ensemble(**DAY, **options)


def test_too_few_years_for_a_portfolios_report_get_a_notice_unless_they_are_for_its_series(cli, saved):
    plants = saved("name,lat,lon,MW\nA,15,101,5\n")
    with pytest.warns(Notice, match="--years 2 is too few"):
        assert siamsun.portfolio(plants, years=2).attrs["overall"]["years"] == 30
    assert cli("portfolio", plants, "--years", 2, "--step", "year", "-o", "series.csv")[0] == 0
