"""Columns that are not understood, and records that cannot be Thai."""

import numpy as np
import pandas as pd
import pytest
from helpers import network, radiation
from hypothesis import given
from hypothesis import strategies as st

import siamsun
from siamsun import InputError, Notice
from siamsun.readers.records import read_records

HEAD, AT = "station,lat,lon,date,", "Nan,18.8,100.8,"


@given(
    st.sampled_from(["Irradiance", "Solar radiation", "GHI", "H", "G", "ความเข้มรังสี"]),
    st.sampled_from(["DNI", "POA", "i_opt", "net", "UV", "15°S", "model B", "max", "แผง"]),
    st.sampled_from(["{} ({}) [MJ/m2]", "{}({}) (MJ/m2/day)", "{}_{} (MJ/m2)", "{1} {0} (MJ/m2)", "{} (MJ/m2, {})"]),
)
def test_a_word_that_is_not_understood_stops_a_column_and_the_advice_works(name, word, form):
    title = form.format(name, word)
    table = pd.DataFrame({"lat": [18.8], "lon": 100.8, "date": "2024-01-01", title: 18.0})
    with pytest.raises(InputError, match="--column ROLE=NAME") as error:
        read_records(table)
    assert repr(title) in str(error.value)
    assert read_records(table, {"column": {"ghi": title}}).values["ghi"].tolist() == [18]


def test_columns_are_chosen_among_rivals(saved):
    path = saved(f"{HEAD}GHI (MJ/m2),Radiation (kWh/m2),when\n{AT}2024-01-01,18,4,2024-02-02")
    with pytest.raises(InputError, match="--column ghi=NAME"):
        read_records(path)
    records = read_records(path, {"column": {"ghi": "radiation", "date": "when"}})
    assert (records.values["ghi"][0], str(records.day.astype("datetime64[D]")[0])) == (14.4, "2024-02-02")
    with pytest.raises(InputError, match=r"has only 'station'.*Did you mean 'when'"):
        siamsun.fit(path, column={"date": "whn"})
    with pytest.raises(InputError, match="no measurements among 'H_sun'"):
        read_records(saved("time,H_sun\n2024-01-01,8"), {"positions": network(1)})


def test_excels_not_available_is_a_gap_in_any_column(saved):
    with pytest.warns(Notice, match="1 missing value"):
        records = read_records(saved(f"ghi_mj_m2,{HEAD}tmax\n#N/A,{AT}2024-01-01,30\n18,{AT}2024-01-02,31"))
    np.testing.assert_array_equal([records.values["ghi"], records.values["tmax"]], [[np.nan, 18], [30, 31]])


@pytest.mark.parametrize(
    ("date", "era", "expected"),
    [
        ("29/2/67", "buddhist", "2024-02-29"),
        ("29 ก.พ. 67", "buddhist", "2024-02-29"),
        ("670229", "buddhist", "2024-02-29"),
        ("29-Feb-96", "western", "1996-02-29"),
        ("13/2/24 0:00", "western", "2024-02-13"),
        ("2024-02-29", "buddhist", "2024-02-29"),
    ],
)
def test_an_era_settles_a_year_of_two_digits(saved, date, era, expected):
    records = read_records(saved(f"{HEAD}sunshine_h\n{AT}{date},8"), {"era": era})
    assert str(records.day.astype("datetime64[D]")[0]) == expected


def test_a_year_that_comes_first_is_not_taken_for_the_day(saved):
    path = saved("\n".join([f"{HEAD}sunshine_h", *(f"{AT}24-03-{day:02},8" for day in range(1, 20))]))
    with pytest.raises(InputError, match="seems to be the day"):
        read_records(path, {"era": "western"})


@pytest.mark.notices("summed ghi at steps")
def test_a_header_names_any_zone():
    times = pd.date_range("2024-03-01", periods=72, freq="h")
    watts = np.maximum(800 * np.cos((times.hour - 12) * np.pi / 12), 0) * (times.day / 3)
    found = [
        read_records(
            pd.DataFrame({"lat": 14, "lon": 100.5, title: times + pd.Timedelta(hours=shift), "ghi_w_m2": watts})
        )
        for title, shift in (("time", 0), ("time (UTC+8)", 1), ("time (GMT-05:00)", -12), ("time_utc7", 0))
    ]
    assert all(each.values["ghi"] == pytest.approx(found[0].values["ghi"]) for each in found)
    assert found[0].day.size == 3


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t.assign(ghi_mj_m2=t.ghi_mj_m2 / 3.6), "averages 0.1. at Bangkok.*Check the unit"),
        (lambda t: t.assign(ghi_mj_m2=28.0), "averages 0.8.*global horizontal"),
        (lambda t: t.assign(sunshine_h=0.3), "sunshine over the length of the day averages 0.02"),
        (lambda t: t.assign(tmax=30.0, tmin=29.5), "Tmax − Tmin averages 0.5"),
        (lambda t: t.assign(sunshine_h=np.where(t.date.dt.month.between(5, 10), 9, 5)), "rains are clearer"),
    ],
)
def test_a_record_that_cannot_be_thai_gets_a_notice(change, message, recwarn):
    read_records(radiation().assign(sunshine_h=6.0, tmax=33.0, tmin=24.0))
    assert not recwarn
    with pytest.warns(Notice, match=message):
        read_records(change(radiation()))


@pytest.mark.notices("Tmax − Tmin averages")
def test_no_map_is_made_from_no_daily_range():
    with pytest.raises(InputError, match=r"0.5 °C at most, which is no daily range"):
        siamsun.estimate(radiation().assign(tmax=30.0, tmin=29.5), model="temperature")


@pytest.mark.notices("too few to fit a variogram")
def test_stations_beyond_the_tropics_are_counted_and_an_island_is_no_misprint():
    world = pd.concat(
        [radiation(), radiation().assign(station="Sahara", lat=28.4, lon=2.5), radiation("Nan", 18.8, 100.8)]
    )
    with pytest.warns(Notice, match=r"left out 1 station beyond latitude 25°.*Sahara"):
        assert siamsun.fit(world).station.tolist() == ["Bangkok", "Nan"]
    table = network(4).assign(lat=[17.4, 17.5, 17.3, 7.9], lon=[104.7, 104.6, 104.6, 98.35])
    assert siamsun.site(7.9, 98.35, stations=table).nearest_station[0] == "S3"
    with pytest.raises(InputError, match="slipped decimal point"):
        siamsun.site(7.9, 98.35, stations=table.assign(lon=[104.7, 104.6, 104.6, 89.35]))
