"""The stated error of a user's table grows as its evidence thins, and its doubtful stations are named."""

import numpy as np
import pandas as pd
import pytest
from helpers import network, radiation

import siamsun
from siamsun import Notice

FAR = (9.95, 98.63)
pytestmark = pytest.mark.notices("standard errors are assumed", "Far from any station")


def error_at(place, **options):
    year = siamsun.site(*place, **options).iloc[-1]
    return year["ghi_se"] / year["ghi"]


def farm(count, lat=14.91, lon=100.71, seed=0):
    rng = np.random.default_rng(seed)
    columns = {"lat": lat + rng.uniform(0, 0.02, count), "lon": lon + rng.uniform(0, 0.02, count)}
    columns |= {"c0": rng.normal(0.71, 0.003, count), "c1": rng.normal(0.09, 0.001, count), "c2": 310}
    names = [f"mast {seed}.{number}" for number in range(count)]
    return pd.DataFrame({"station": names, **columns, "c3": 0.04, "c4": 160, "years": 10})


@pytest.mark.notices("Missing months")
@pytest.mark.parametrize(("options", "factor"), [({}, 1.4), ({"background": "thailand"}, 2.5)])
def test_twenty_days_have_a_much_larger_error_than_a_year(options, factor):
    year = radiation()
    whole = error_at((13.7, 100.56), stations=siamsun.fit(year), **options)
    with pytest.warns(Notice, match="short record for the climate at Bangkok.*--measured"):
        short = error_at((13.7, 100.56), stations=siamsun.fit(year[-20:]), **options)
    assert short > factor * whole


@pytest.mark.notices("short record")
def test_the_error_grows_steadily_as_a_networks_records_shorten():
    errors = [error_at((15, 101), stations=network().assign(years=years)) for years in (10, 1, 0.6, 0.3, 0.05)]
    assert np.all(np.diff(errors) > 0)
    # Twenty days at a PV site miss its long term by 8%.
    assert errors[-1] > 0.08


@pytest.mark.notices("short record")
def test_one_short_record_raises_the_error_near_it_alone():
    table = network().assign(years=5.0)
    place = (table.lat[0], table.lon[0])
    other = (table.lat[table.lat.sub(place[0]).abs().idxmax()], table.lon[table.lat.sub(place[0]).abs().idxmax()])
    with_short = table.assign(years=[0.05, *table.years[1:]])
    assert error_at(place, stations=with_short) > 2 * error_at(place, stations=table)
    assert error_at(other, stations=with_short) == pytest.approx(error_at(other, stations=table), rel=0.01)


@pytest.mark.parametrize("options", [{}, {"method": "idw"}, {"drift": False}])
def test_ten_sensors_on_one_farm_know_no_more_of_a_far_place_than_seven(options):
    seven = error_at(FAR, stations=farm(7))
    with pytest.warns(Notice, match="no more than three sites"):
        ten = error_at(FAR, stations=farm(10), **options)
    assert ten == pytest.approx(seven, rel=0.1)


@pytest.mark.notices("no more than three sites")
@pytest.mark.parametrize(
    "table",
    [pd.concat([farm(6), farm(6, 17.5, 103, seed=1)]), farm(10).assign(record_se=0.007)],
    ids=["two farms", "weighted"],
)
def test_other_clusters_are_as_unsure_far_away_and_sure_at_home(table):
    assert error_at(FAR, stations=table) > 0.07
    assert error_at((14.92, 100.72), stations=table) < 0.025


@pytest.mark.notices("no more than three sites", "only its sun and clear sky")
def test_the_errors_of_coefficients_and_of_months_follow():
    far = siamsun.atlas(stations=farm(10), bbox=(98.6, 9.9, 98.65, 9.95), mask=False)
    assert float(far["c0_se"].max()) > 0.05
    assert (far["ghi_month_se"] / far["ghi"] > far["ghi_se"] / far["ghi_annual"]).all()


@pytest.mark.parametrize(
    ("column", "value", "model"), [("c0", 0.38, "exell"), ("c1", 0.3, "exell"), ("a", 0.1, "angstrom")]
)
def test_a_lone_outlier_is_named(column, value, model):
    table = network(14)
    table.loc[3, column] = value
    with pytest.warns(Notice, match=r"far from its neighbours.*: S3 \(\d+%\)\. .*record_se"):
        siamsun.site(15, 101, stations=table, model=model)


def test_the_cure_that_the_notice_gives_works():
    table = network(14)
    place = (table.lat[3], table.lon[3])
    table.loc[3, "c0"] = 0.38
    table.loc[3, "record_se"] = 0.4
    cured, without = (siamsun.site(*place, stations=each)["ghi"].iloc[-1] for each in (table, table.drop(3)))
    assert cured == pytest.approx(without, rel=0.005)


def test_months_are_less_well_known_than_the_year_and_least_in_the_southern_monsoon():
    def relative(place):
        report = siamsun.site(*place)
        return (report["ghi_month_se"] / report["ghi"])[:12].to_numpy(), report["ghi_se"][12] / report["ghi"][12]

    bangkok_months, bangkok_year = relative((13.73, 100.56))
    narathiwat_months, _ = relative((6.43, 101.82))
    assert bangkok_year < bangkok_months.min()
    assert bangkok_months.max() < 0.045
    assert np.all(narathiwat_months > bangkok_months)
    assert narathiwat_months[10] > 0.1


def test_the_error_of_a_months_total_is_that_of_its_mean_times_its_days():
    means, totals = (siamsun.site(15, 101, units="kWh", totals=each)["ghi_month_se"] for each in (False, True))
    assert totals[1] == pytest.approx(28 * means[1], rel=1e-3)
