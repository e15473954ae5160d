"""Several networks, short records and odd stations, in made-up worlds."""

import numpy as np
import pandas as pd
import pytest
from helpers import BANGKOK, network, radiation

import siamsun
from siamsun import InputError, Notice

YEARS = np.arange(2001, 2021)
# Each year's weather, month by month. The last year is 8% bright, and its January 20%.
WEATHER = 1 + np.random.default_rng(1).normal(0, 0.05, (20, 12))
WEATHER[-1] = [1.2, *[1.08] * 11]
WEATHER /= WEATHER.mean(axis=0)


def measured(name, lat, lon, years, bias=1.0):
    frames = [radiation(name, lat, lon, year=year) for year in years]
    frame = pd.concat(frames, ignore_index=True)
    weather = WEATHER[frame.date.dt.year - YEARS[0], frame.date.dt.month - 1]
    return frame.assign(ghi_mj_m2=frame.ghi_mj_m2 * weather * bias)


def test_a_long_reference_takes_a_years_weather_out_whatever_its_own_bias():
    year, satellite = measured("A", 14, 100.6, [2020]), measured("Satellite", 14.05, 100.6, YEARS, bias=1.15)
    raw, carried = siamsun.fit(year).iloc[0], siamsun.fit(year, reference=satellite).iloc[0]
    assert raw.c0 / BANGKOK[0] > 1.07 and "record_se" not in raw
    assert carried.c0 / BANGKOK[0] == pytest.approx(1, abs=0.015) and carried.c1 == pytest.approx(BANGKOK[1], abs=0.005)
    far = siamsun.fit(year, reference=satellite.assign(lon=130.0)).iloc[0]
    assert far.c0 == pytest.approx(raw.c0, rel=0.002) and carried.record_se < 0.7 * far.record_se


def test_a_neighbours_other_years_count_through_the_overlap():
    short, long = measured("A", 14, 100.6, [2020]), measured("B", 14.1, 100.6, YEARS, bias=0.9)
    table = siamsun.fit([short, long], reference=measured("Satellite", 14, 130, YEARS))
    assert table.c0.tolist() == pytest.approx([BANGKOK[0], 0.9 * BANGKOK[0]], rel=0.02)
    assert table.network_number.tolist() == [1, 2] and table.record_se[1] < table.record_se[0]


def test_borrowed_normals_give_the_shape_of_the_year_but_not_its_level():
    years = measured("Town", 14.1, 100.6, YEARS, bias=0.8)
    normals = years.groupby(years.date.dt.month.rename("month"))[["lat", "lon", "ghi_mj_m2"]].mean().reset_index()
    year = measured("A", 14, 100.6, [2020])
    year.loc[year.date.dt.month <= 3, "ghi_mj_m2"] *= 1.15
    raw, carried = siamsun.fit(year).iloc[0], siamsun.fit(year, reference=[year, normals]).iloc[0]
    assert carried.c0 == pytest.approx(raw.c0, rel=0.01) and abs(carried.c1 - BANGKOK[1]) < 0.7 * abs(
        raw.c1 - BANGKOK[1]
    )
    assert carried.record_se == pytest.approx(siamsun.fit([year, radiation("Other", 8, 99)]).record_se[0], rel=1e-3)
    with pytest.raises(InputError, match="normals only"):
        siamsun.fit(year, reference=normals)
    with pytest.raises(InputError, match="10 years of records, or normals within 30 km"):
        siamsun.fit(year, reference=year)
    with pytest.warns(Notice, match="nothing for 12 of the 12 months"):
        siamsun.fit(radiation(), reference=years)


def test_every_day_more_lessens_the_error_of_a_record():
    year, other = radiation(), radiation("Other", 18, 99)
    errors = [siamsun.fit([year[:days], other]).record_se[0] for days in (31, 32, 90, 181, 183, 365)]
    assert (np.diff(errors) < 0).all() and errors[0] > 0.06 and errors[-1] == pytest.approx(0.02, abs=0.004)


def test_a_file_a_year_is_one_record_and_overlaps_must_agree():
    first, second = (pd.concat([measured(n, 14, x, [y]) for n, x in (("A", 100), ("B", 101))]) for y in (2018, 2019))
    pd.testing.assert_frame_equal(siamsun.fit([first, second[::-1], first]), siamsun.fit(pd.concat([first, second])))
    with pytest.raises(InputError, match=r"for A on 2018-01-01, but an earlier file gives"):
        siamsun.fit([first, first.assign(ghi_mj_m2=first.ghi_mj_m2 * 0.9)])


def weighted(c0, **columns):
    return network(len(c0)).assign(c0=c0, record_se=0.005, network_number=1).assign(**columns)


def level(stations, lat, lon):
    return siamsun.site(lat, lon, stations=stations).iloc[-1]


def test_one_odd_station_a_cluster_and_a_short_record_do_not_rule():
    flat = weighted(np.full(30, 0.66))
    lat, lon = flat.lat[0], flat.lon[0]
    odd = flat.assign(c0=[0.56, *flat.c0[1:]])
    assert level(odd, lat, lon).clearness > 0.645 > level(odd.drop(columns="record_se"), lat, lon).clearness - 0.01
    dark = flat.assign(c0=[0.635, *flat.c0[1:]])
    assert (
        level(dark, lat, lon).clearness < level(dark.assign(record_se=[0.1, *[0.005] * 29]), lat, lon).clearness - 0.002
    )
    crowd = pd.concat([flat, *(dark[:1].assign(lat=lat + 0.002 * i) for i in range(1, 31))])
    far = flat.iloc[np.hypot(flat.lat - lat, flat.lon - lon).argmax()]
    assert level(crowd, far.lat, far.lon).clearness == pytest.approx(0.66, abs=0.004)


def test_the_standard_error_is_that_of_the_truth_and_not_of_a_noisy_sensor():
    rng, places = np.random.default_rng(0), network(150, seed=1)[["station", "lat", "lon"]]

    def true(table):
        return 0.66 + 0.03 * np.sin(table.lat / 1.5) * np.cos(table.lon / 1.5)

    noisy = np.arange(120) % 2
    stations = weighted(np.zeros(120), network_number=noisy)
    stations["c0"] = true(stations) + rng.normal(0, np.where(noisy, 0.05, 0.005))
    year = siamsun.site(sites=places, stations=stations).iloc[12::13]
    error, stated = (year.clearness - true(year)) / year.clearness, year.ghi_se / year.ghi
    assert stated.median() < 0.035 and (error.abs() < 2 * stated).mean() > 0.9 and error.std() > 0.3 * stated.median()
    plain = siamsun.site(sites=places, stations=stations.drop(columns="record_se")).iloc[12::13]
    assert error.std() < 0.8 * ((plain.clearness - true(plain)) / plain.clearness).std()


def test_an_impossible_weight_is_named():
    with pytest.raises(InputError, match=r"row 3, column 'record_se': S1 has 2, but it is a share"):
        siamsun.site(14, 100, stations=weighted(np.full(3, 0.66), record_se=[0.02, 2, 0.02]))
