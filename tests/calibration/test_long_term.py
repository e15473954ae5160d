"""Several networks, short records and odd stations, in made-up worlds."""

import numpy as np
import pandas as pd
import pytest
from helpers import BANGKOK, network, radiation

import siamsun
from siamsun import InputError, Notice

TRUE_C0, TRUE_C1 = BANGKOK[:2]
YEARS = np.arange(2001, 2021)
# Each year's weather, month by month. The last year is 8% bright, and its January 20%.
WEATHER = 1 + np.random.default_rng(1).normal(0, 0.05, (20, 12))
WEATHER[-1] = 1.08
WEATHER[-1, 0] = 1.2
WEATHER /= WEATHER.mean(axis=0)


def measured(name, lat, lon, years, bias=1.0):
    """Return the daily records of a sensor that sees `WEATHER` in some years."""
    records = pd.concat([radiation(name, lat, lon, year=year) for year in years], ignore_index=True)
    weather = WEATHER[records.date.dt.year - YEARS[0], records.date.dt.month - 1]
    return records.assign(ghi_mj_m2=records.ghi_mj_m2 * weather * bias)


def test_a_long_reference_takes_a_years_weather_out_whatever_its_own_bias():
    year = measured("A", 14, 100.6, [2020])
    raw = siamsun.fit(year).iloc[0]
    assert raw.c0 / TRUE_C0 > 1.07
    assert "record_se" not in raw

    satellite = measured("Satellite", 14.05, 100.6, YEARS, bias=1.15)
    carried = siamsun.fit(year, reference=satellite).iloc[0]
    assert carried.c0 / TRUE_C0 == pytest.approx(1, abs=0.015)
    assert carried.c1 == pytest.approx(TRUE_C1, abs=0.005)

    from_afar = siamsun.fit(year, reference=satellite.assign(lon=130.0)).iloc[0]
    assert from_afar.c0 == pytest.approx(raw.c0, rel=0.002)
    assert carried.record_se < 0.7 * from_afar.record_se


def test_a_neighbours_other_years_count_through_the_overlap():
    short = measured("A", 14, 100.6, [2020])
    long = measured("B", 14.1, 100.6, YEARS, bias=0.9)
    table = siamsun.fit([short, long], reference=measured("Satellite", 14, 130, YEARS))
    assert table.c0.tolist() == pytest.approx([TRUE_C0, 0.9 * TRUE_C0], rel=0.02)
    assert table.network_number.tolist() == [1, 2]
    assert table.record_se[1] < table.record_se[0]


def test_borrowed_normals_give_the_shape_of_the_year_but_not_its_level():
    town = measured("Town", 14.1, 100.6, YEARS, bias=0.8)
    normals = town.groupby(town.date.dt.month.rename("month"))[["lat", "lon", "ghi_mj_m2"]].mean().reset_index()
    year = measured("A", 14, 100.6, [2020])
    year.loc[year.date.dt.month <= 3, "ghi_mj_m2"] *= 1.15
    raw = siamsun.fit(year).iloc[0]
    carried = siamsun.fit(year, reference=[year, normals]).iloc[0]
    assert carried.c0 == pytest.approx(raw.c0, rel=0.01)
    assert abs(carried.c1 - TRUE_C1) < 0.7 * abs(raw.c1 - TRUE_C1)
    without_reference = siamsun.fit([year, radiation("Other", 8, 99)]).iloc[0]
    assert carried.record_se == pytest.approx(without_reference.record_se, rel=1e-3)

    with pytest.raises(InputError, match="normals only"):
        siamsun.fit(year, reference=normals)
    with pytest.raises(InputError, match="10 years of records, or normals within 30 km"):
        siamsun.fit(year, reference=year)
    with pytest.warns(Notice, match="nothing for 12 of the 12 months"):
        siamsun.fit(radiation(), reference=town)


@pytest.mark.notices("Missing months were filled")
def test_every_day_more_lessens_the_error_of_a_record():
    year = radiation()
    other_network = radiation("Other", 18, 99)
    errors = [siamsun.fit([year[:days], other_network]).record_se[0] for days in (31, 32, 90, 181, 183, 365)]
    assert (np.diff(errors) < 0).all()
    assert errors[0] > 0.06
    assert errors[-1] == pytest.approx(0.02, abs=0.004)


def test_a_file_a_year_is_one_record_and_overlaps_must_agree():
    def two_stations(year):
        return pd.concat([measured("A", 14, 100, [year]), measured("B", 14, 101, [year])])

    first = two_stations(2018)
    second = two_stations(2019)
    pd.testing.assert_frame_equal(siamsun.fit([first, second[::-1], first]), siamsun.fit(pd.concat([first, second])))
    with pytest.raises(InputError, match=r"for A on 2018-01-01, but an earlier file gives"):
        siamsun.fit([first, first.assign(ghi_mj_m2=first.ghi_mj_m2 * 0.9)])


def weighted_table(count):
    """Return a table of one network with long records, and a C0 of 0.66 everywhere."""
    return network(count).assign(c0=0.66, record_se=0.005, network_number=1)


def with_first_station(table, **values):
    """Return a copy of a table in which the first station has other values."""
    changed = table.copy()
    for column, value in values.items():
        changed.loc[0, column] = value
    return changed


def clearness_at(table, row):
    """Return the annual clearness that a table gives at one of its stations."""
    return siamsun.site(table.lat.iloc[row], table.lon.iloc[row], stations=table).iloc[-1].clearness


@pytest.mark.notices("far from its neighbours")
def test_one_odd_station_does_not_rule():
    odd = with_first_station(weighted_table(30), c0=0.56)
    assert clearness_at(odd, 0) > 0.645
    assert clearness_at(odd.drop(columns="record_se"), 0) < 0.655


def test_a_short_record_counts_less():
    long_record = with_first_station(weighted_table(30), c0=0.635)
    short_record = with_first_station(long_record, record_se=0.1)
    assert clearness_at(long_record, 0) < clearness_at(short_record, 0) - 0.002


def test_a_cluster_does_not_rule():
    table = weighted_table(30)
    lat, lon = table.lat[0], table.lon[0]
    cluster = [table[:1].assign(c0=0.635, lat=lat + 0.002 * step) for step in range(1, 31)]
    furthest = np.hypot(table.lat - lat, table.lon - lon).argmax()
    assert clearness_at(pd.concat([table, *cluster]), furthest) == pytest.approx(0.66, abs=0.004)


@pytest.mark.notices("far from its neighbours")
def test_the_standard_error_is_that_of_the_truth_and_not_of_a_noisy_sensor():
    places = network(150, seed=1)[["station", "lat", "lon"]]

    def true_clearness(table):
        return 0.66 + 0.03 * np.sin(table.lat / 1.5) * np.cos(table.lon / 1.5)

    def annual_rows(stations):
        # Each site has twelve months, and then its year.
        return siamsun.site(sites=places, stations=stations).iloc[12::13]

    def relative_error(year):
        return (year.clearness - true_clearness(year)) / year.clearness

    stations = weighted_table(120).assign(network_number=np.arange(120) % 2)
    sensor_sd = np.where(stations.network_number == 1, 0.05, 0.005)
    stations["c0"] = true_clearness(stations) + np.random.default_rng(0).normal(0, sensor_sd)
    year = annual_rows(stations)
    error = relative_error(year)
    stated = year.ghi_se / year.ghi
    assert stated.median() < 0.035
    assert (error.abs() < 2 * stated).mean() > 0.9
    assert error.std() > 0.3 * stated.median()

    unweighted_error = relative_error(annual_rows(stations.drop(columns="record_se")))
    assert error.std() < 0.8 * unweighted_error.std()


def test_an_impossible_weight_is_named():
    with pytest.raises(InputError, match=r"row 3, column 'record_se': S1 has 2, but it is a share"):
        siamsun.site(14, 100, stations=weighted_table(3).assign(record_se=[0.02, 2, 0.02]))
