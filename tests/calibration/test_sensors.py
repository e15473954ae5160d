"""--measured: a sensor moves the map near it, by as much as its record deserves."""

import json
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import rasterio
import xarray as xr
from helpers import cell_at, network

import siamsun
from siamsun import InputError, Notice

PLACE = (15.05, 100.89)
FAR = (7.5, 99.9)


def record(gain=1.0, years=1, place=PLACE, name="Mine", start="2021-01-01", **options):
    """Days that follow the map exactly, times a gain, with weather that leaves each month's mean nearly as it is."""
    days = siamsun.site_series(*place, member=None, start=start, years=years, vars="ghi", **options)["ghi"]
    weather = 1 + 0.12 * np.sin(np.arange(days.size) * 2 * np.pi / 5)
    ghi = days.to_numpy() * weather * gain
    return pd.DataFrame({"station": name, "lat": place[0], "lon": place[1], "date": days.index.date, "ghi_mj_m2": ghi})


def year_at(place=PLACE, **options):
    return siamsun.site(*place, **options).iloc[-1]


def move(measured, place=PLACE, **options):
    year = year_at(place, measured=measured, **options)
    return year["ghi"] / year["map_ghi"] - 1


def test_three_years_that_read_high_move_the_map_part_of_the_way():
    assert 0.02 < move(record(1.06, years=3)) < 0.05


def test_twenty_bright_days_hardly_move_it():
    assert 0 < move(record(1.1)[:20]) < 0.01


def test_a_longer_record_counts_for_more_and_leaves_less_error():
    three_years = record(1.04, years=3)
    years = [year_at(measured=three_years[:days]) for days in (20, 120, 365, 1095)]
    assert np.all(np.diff([year["ghi"] for year in years]) > 0)
    assert np.all(np.diff([year["ghi_se"] for year in years]) < 0)
    assert np.all(np.diff([year["record_ghi_se"] for year in years]) < 0)


def test_a_year_that_agrees_with_the_map_raises_the_p90_and_leaves_the_p50():
    year = year_at(measured=record())
    assert year["pvout"] == pytest.approx(year["map_pvout"], rel=1e-3)
    assert year["pvout_p90"] > year["map_pvout_p90"]


def test_the_two_together_are_the_mean_of_each_weighed_by_its_precision():
    year = year_at(measured=record(1.03, years=2))
    weights = np.array([(year["map_ghi_se"]) ** -2, (year["record_ghi_se"]) ** -2])
    expected = np.average([year["map_ghi"], year["record_ghi"]], weights=weights)
    assert year["record_ghi"] / year["map_ghi"] == pytest.approx(1.03, abs=0.002)
    assert year["ghi"] == pytest.approx(expected, rel=1e-3)
    assert year["ghi_se"] == pytest.approx(weights.sum() ** -0.5, rel=0.04)


def test_the_map_alone_is_the_report_without_sensors():
    year = year_at(measured=record(1.05))
    plain = year_at()
    assert [year[f"map_{name}"] for name in ("ghi", "ghi_se", "pvout_p90")] == list(
        plain[["ghi", "ghi_se", "pvout_p90"]]
    )


def test_the_move_fades_with_distance():
    high = record(1.06, years=3)
    moves = [move(high, place) for place in (PLACE, (15.15, 100.89), (15.65, 100.89))]
    with pytest.warns(Notice, match=r"no sensor near enough .*Mine \(84\d km\)"):
        moves.append(move(high, FAR))
    assert np.all(np.diff(moves) < 0)
    assert abs(moves[-1]) < moves[0] / 5


def test_a_record_of_one_season_moves_that_season_most():
    three_years = record(1.08, years=3)
    wet = three_years[pd.to_datetime(three_years.date).dt.month.isin([7, 8, 9])]
    with_it, plain = siamsun.site(*PLACE, measured=wet), siamsun.site(*PLACE)
    moved = (with_it["ghi"] / plain["ghi"] - 1).to_numpy()
    error_left = (with_it["ghi_month_se"] / plain["ghi_month_se"]).to_numpy()
    assert moved[7] > 2 * abs(moved[1])
    assert error_left[7] < error_left[1] - 0.05


def test_ten_sensors_on_one_farm_do_not_count_as_ten_years():
    one_year = record()
    farm = pd.concat([one_year.assign(station=f"mast {n}", lat=PLACE[0] + 0.001 * n) for n in range(10)])
    errors = [year_at(measured=each)["ghi_se"] for each in (one_year, farm, record(years=10))]
    assert errors[0] > errors[1] > errors[2]
    assert errors[1] > 0.93 * errors[0]


def test_months_count_as_the_days_that_they_are_made_of():
    days = record(1.04, years=2)
    assert move(in_months(days)) == pytest.approx(move(days), abs=2e-4)


def in_months(days):
    month = pd.to_datetime(days.date).dt.strftime("%Y-%m").rename("date")
    return days.groupby(["station", "lat", "lon", month])["ghi_mj_m2"].mean().reset_index()


@pytest.mark.notices("sensor fault")
def test_a_sensor_that_is_hard_to_believe_is_named_and_counts_for_less():
    with pytest.warns(Notice, match=r"Mine \(-12%\) and the map differ"):
        moved = move(record(0.88, years=3))
    assert 1.3 * move(record(0.94, years=3)) < moved < 0


@pytest.mark.notices("sensor fault", "and the map differ")
def test_three_real_years_that_read_six_percent_high_always_count(data):
    days = pd.read_csv(data / "pv_sites_2020_2023_daily.csv").groupby("station").filter(lambda site: len(site) > 1100)
    with pytest.warns(Notice, match="count twice"):
        for _, site in days.groupby("station"):
            place = (site.lat.iloc[0], site.lon.iloc[0])
            high = site.assign(ghi_mj_m2=site.ghi_mj_m2 * 1.06)
            assert move(high, place) - move(site, place) > 0.02


def reference(place, bright_year):
    """Twelve years of months, of which one is 4% brighter."""
    days = record(years=12, place=place, start="2010-01-01")
    dates = pd.to_datetime(days.date)
    days["ghi_mj_m2"] *= np.where(dates.dt.year == bright_year, 1.04, 1)
    return in_months(days)


def test_a_reference_takes_out_a_bright_year_as_far_as_its_distance_justifies():
    bright = record(1.04)
    near, middling = (year_at(measured=bright, reference=reference(place, 2021)) for place in (PLACE, (18.5, 100.0)))
    alone = year_at(measured=bright)
    assert near["record_ghi"] / near["map_ghi"] == pytest.approx(1.0, abs=0.012)
    assert near["record_ghi"] < middling["record_ghi"] < alone["record_ghi"]
    assert near["record_ghi_se"] < middling["record_ghi_se"] < alone["record_ghi_se"]


def test_a_reference_too_far_away_is_said_to_be_so():
    with pytest.warns(Notice, match="--reference hardly lessens the error at Mine"):
        year = year_at(measured=record(1.04), reference=reference((6.5, 101.5), 2021))
    assert year["record_ghi"] / year["map_ghi"] == pytest.approx(1.04, abs=0.008)


@pytest.mark.parametrize(
    "options",
    [{"model": "angstrom"}, {"model": "temperature"}, {"method": "idw"}, {"stations": network()}],
    ids=["angstrom", "temperature", "idw", "own table"],
)
def test_every_model_and_table_takes_sensors(options):
    year = year_at(measured=record(1.05, years=3, **options), **options)
    assert 0.015 < year["ghi"] / year["map_ghi"] - 1 < 0.05
    assert year["ghi_se"] < 0.8 * year["map_ghi_se"]


def test_maps_cubes_and_sites_agree_and_no_value_depends_on_the_box():
    measured = record(1.05, years=2)
    place = (15.125, 100.875)
    site = year_at(place, measured=measured)
    cell = siamsun.atlas(measured=measured, **cell_at(*place, res=0.25)).squeeze(["lat", "lon"])
    wide = siamsun.expected(measured=measured, bbox=(99, 14, 103, 17), res=0.25, vars="ghi")["ghi"]
    narrow = siamsun.expected(measured=measured, vars="ghi", **cell_at(*place, res=0.25))["ghi"]
    assert float(cell["ghi_annual"]) == site["ghi"]
    assert float(cell["ghi_se"]) == site["ghi_se"]
    assert float(cell["c0"]) == pytest.approx(site["clearness"], abs=2e-3)
    assert float(cell["station_distance"]) < 10
    assert np.array_equal(wide.sel(lat=place[0], lon=place[1]), narrow.squeeze())
    assert float(narrow.mean()) == pytest.approx(site["ghi"], rel=1e-3)


def test_a_folder_names_its_sensors_and_its_command_makes_it_again(cli, blank_overview):
    record(1.05).to_csv("mine.csv", index=False)
    assert cli("atlas", "--measured", "mine.csv", "--bbox", "100,14,102,16", "--res", 0.5)[0] == 0
    first = xr.load_dataset("atlas/climatology.nc")
    assert cli(*shlex.split(first.attrs["command"])[1:], "-o", "again.nc")[0] == 0
    assert xr.load_dataset("again.nc")["ghi"].equals(first["ghi"])
    assert json.loads(first.attrs["measured"])["record_over_map"] == [pytest.approx(1.05, abs=0.002)]
    assert json.loads(Path("atlas/stations.geojson").read_text())["features"][-1]["properties"] == {"name": "Mine"}
    with rasterio.open("atlas/ghi_month_se.tif") as months:
        assert np.array_equal(months.read(), first["ghi_month_se"], equal_nan=True)


def test_plants_near_a_sensor_share_its_smaller_error():
    plants = pd.DataFrame({"name": ["a", "b"], "lat": [15.05, 15.06], "lon": 100.89, "MW": 5})
    plain, with_it = (siamsun.portfolio(plants, years=30, measured=each) for each in (None, record(years=3)))
    together = with_it.attrs["overall"]
    assert together["pvout_se"] < 0.8 * plain.attrs["overall"]["pvout_se"]
    assert together["pvout_se"] == pytest.approx(with_it["pvout_se"].mean(), rel=0.05)


def test_the_command_prints_the_three_answers(cli):
    record(1.05).to_csv("mine.csv", index=False)
    _, text, _ = cli("site", *PLACE, "--measured", "mine.csv", "--plot", "page.png")
    _, as_json, _ = cli("site", *PLACE, "--measured", "mine.csv", "--json")
    site = json.loads(as_json)
    printed = {line[:12].strip(): float(line[12:].split()[0]) for line in text.splitlines()[-3:]}
    expected = {"map alone": site["map_ghi"], "record alone": site["record_ghi"], "together": site["ghi"]}
    assert printed == pytest.approx(expected, abs=0.006)
    assert (site["nearest_sensor"], site["sensor_days"]) == ("Mine", 365)


def test_validate_scores_the_map_with_its_sensors_and_says_if_they_are_the_scored_days():
    both = record(1.05, years=2)
    first, second = both[:365], both[365:]
    plain, with_it = (siamsun.validate(second, measured=each).attrs["overall"] for each in (None, first))
    assert with_it["annual_rmsd_pct"] < 0.8 * plain["annual_rmsd_pct"]
    with pytest.warns(Notice, match="flatters"):
        siamsun.validate(both, measured=first)


def test_a_sensor_at_a_station_of_the_table_is_pointed_out():
    table = network()
    place = (table.lat[3], table.lon[3])
    with pytest.warns(Notice, match="Mine at S3"):
        year_at(place, stations=table, measured=record(place=place, stations=table))


def test_a_whole_network_is_sent_to_fit():
    days = record()[:20]
    many = pd.concat([days.assign(station=f"s{n}", lat=14 + n / 100) for n in range(201)])
    with pytest.raises(InputError, match=r"201 sensors.*siamsun fit"):
        year_at(measured=many)
