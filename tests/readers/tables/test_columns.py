"""Which columns are taken, and that the user hears of all the others."""

import logging

import numpy as np
import pandas as pd
import pytest
from downloads import DAYS, FILES, GHI, POSITION, STARTS, WATTS, positions_for

from siamsun import InputError, Notice
from siamsun.readers.records import read_records
from siamsun.readers.tables.coefficients import read_table
from siamsun.readers.tables.column_titles import role_name
from siamsun.readers.tables.words import ROLES

HEAD, AT = "station,lat,lon,", "Nan,18.8,100.8,"
CHANGING_WORDS = "Min minimum Max std SD peak count N flag forecast clear-sky σ ต่ำสุด สูงสุด จำนวน พยากรณ์ ฟ้าใส"


@pytest.mark.parametrize("form", ["{0}_{1} ({2})", "{1} {0} ({2})", "{0} ({1}) [{2}]", "{0} ({2}, {1})", "{0}_{2}_{1}"])
@pytest.mark.parametrize(
    ("name", "unit"),
    [("GHI", "W/m2"), ("ความเข้มรังสี", "kWh/m2"), ("Sunshine", "h"), ("แสงแดด", "ชั่วโมง"), ("Tmax", "C"), ("Tmin", "C")],
)
def test_a_word_that_changes_a_quantity_stops_its_column(form, name, unit):
    assert role_name(f"{name} ({unit})") is not None
    titles = [form.format(name, word, unit) for word in CHANGING_WORDS.split()]
    assert [title for title in titles if role_name(title)] == []


@pytest.mark.parametrize(
    "title", ["c0 (std)", "a (se)", "lat_min", "Longitude (max)", "Irradiance (10 deg)", "GHI_east"]
)
def test_other_titles_that_are_not_what_they_begin_as(title):
    assert role_name(title) is None


@pytest.mark.parametrize(
    ("title", "role"),
    [
        ("Radiation (cal/cm2/min)", "ghi"),
        ("GHI 1 min (W/m2)", "ghi"),
        ("GHI (W/m2, 10 min mean)", "ghi"),
        ("sunshine_min", "sunshine"),
        ("Sunshine hours (min/day)", "sunshine"),
        ("S (min)", "sunshine"),
        ("Sunshine (min/h)", "sunshine"),
        ("Sunshine (h:min)", "sunshine"),
        ("Sunshine n (h)", "sunshine"),
        ("จำนวนชั่วโมงแสงแดด", "sunshine"),
        ("Temperature (min)", "tmin"),
        ("Temperature (max)", "tmax"),
        ("Air temp 2m min", "tmin"),
        ("T_min (°C)", "tmin"),
        ("T_n (°C)", "tmin"),
        ("Tmax (24 h)", "tmax"),
        ("Lat (deg min sec)", "lat"),
    ],
)
def test_the_same_words_as_units_or_in_names_change_nothing(title, role):
    assert role_name(title) == role


def test_every_known_spelling_names_its_role():
    assert [spelling for spelling, role in ROLES.items() if role_name(spelling) != role.name] == []
    assert role_name("record_se") == "record_se"


def test_statistics_in_a_second_row_of_the_header_count(saved):
    text = f"{HEAD}date,GHI (W/m2),GHI (W/m2),GHI (W/m2)\n,,,,max,mean,min\n{AT}2024-01-01,400,200,10"
    assert read_records(saved(text)).values["ghi"] == pytest.approx([17.28])


@pytest.mark.parametrize(
    ("title", "word"),
    [
        ("Minimum daily solar radiation (MJ/m2)", "minimum"),
        ("Solar radiation (MJ/m2)\nForecast", "forecast"),
        ("Clear-sky radiation (MJ/m2)", "clearsky"),
        ("ความเข้มรังสีสูงสุด (MJ/m2)", "สูงสุด"),
        ("จำนวนวันที่มีแดด", "จำนวนวัน"),
        ("Highest maximum temperature", "highest"),
    ],
)
def test_a_word_that_changes_a_whole_table_stops_it(saved, title, word):
    with pytest.raises(InputError, match=f"its title says '{word}'"):
        read_records(saved(f"{title}\n{HEAD}Jan,Feb\n{AT}8,9"), {"input_units": "MJ"})


@pytest.mark.parametrize(
    ("title", "quantity"),
    [
        ("Weather Forecast Division\nSunshine (h)", "sunshine"),
        ("Sunshine (h)\nกองพยากรณ์อากาศ", "sunshine"),
        ("Sunshine\n(min)", "sunshine"),
        ("Mean daily minimum temperature", "tmin"),
        ("อุณหภูมิสูงสุดเฉลี่ย", "tmax"),
    ],
)
def test_other_titles_of_tables_are_taken(saved, title, quantity):
    value = 480 if "(min)" in title else 8
    assert read_records(saved(f"{title}\n{HEAD}Jan,Feb\n{AT}{value},{value}")).values[quantity] == pytest.approx([8, 8])


@pytest.fixture
def unused(caplog):
    """What the first line about a table names as not used."""
    caplog.set_level(logging.INFO, "siamsun")
    return lambda label: next(line for line in caplog.messages if label in line).partition("not used: ")[2]


def test_the_line_names_every_column_of_records_that_is_not_used(saved, unused):
    titles = "station,lat,min,lon,min,date,ghi_mj_m2,p,q,r,u,v,a,tmax,,p"
    read_records(saved(f"{titles}\nNan,18,48,100,48,2024-01-01,18,1,1,1,1,1,1,,x,1"))
    assert unused("table.csv") == "'p', 'q', 'r', 'u', 'v', 'a', 'tmax', 'column 15', 'p'"


def test_the_line_names_every_column_of_a_station_table_that_is_not_used(saved, unused):
    read_table(saved(f"{HEAD}a,b,elevation,date,network_number,r2,note\n{AT}0.3,0.4,200,2024-01-01,1,0.9,x"))
    assert unused("table.csv") == "'elevation', 'date', 'network_number', 'r2', 'note'"


@pytest.mark.notices("summed ghi at steps", "not taken for zero")
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("pvgis-parts.csv", "'Int'"),
        ("ghcn.csv", ""),
        ("ghcn-elements.csv", "'MFLAG', 'SFLAG', 'OBS_TIME'"),
        ("open-meteo-hours.csv", "'direct_radiation (W/m²)', 'rain_sum (mm)'"),
    ],
)
def test_known_formats_name_just_the_columns_that_they_do_not_read(saved, unused, name, expected):
    read_records(saved(FILES[name][2], name), {"positions": positions_for(name)})
    assert unused(name) == expected


@pytest.mark.notices("summed ghi at steps")
def test_an_epw_names_its_other_fields(saved, unused):
    read_records(saved(FILES["year.epw"][2]))
    assert "'dni', 'dhi'" in unused("table.csv")


@pytest.mark.notices("summed ghi at steps")
@pytest.mark.parametrize("index_label", [None, "index", "Unnamed: 0"])
def test_an_index_of_times_needs_no_name(saved, index_label):
    frame = pd.DataFrame({"GHI (W/m2)": WATTS}, STARTS)
    for source in (frame, saved(frame.to_csv(index_label=index_label))):
        np.testing.assert_allclose(read_records(source, {"positions": POSITION}).values["ghi"], GHI)


def test_an_index_of_numbers_is_no_date(saved):
    frame = pd.DataFrame({"lat": 16.4, "lon": 102.8, "ghi_mj_m2": GHI}, range(45000, 45016))
    with pytest.raises(InputError, match=r"has no dates.*--column date=NAME"):
        read_records(saved(frame.to_csv()))


def test_unknown_titles_above_dates_are_a_header(saved):
    with pytest.raises(InputError, match=r"no measurements among 'CMP11'.*--column"):
        read_records(saved(pd.DataFrame({"CMP11": GHI}, DAYS).to_csv()), {"positions": POSITION})


def test_thousands_in_rows_that_name_their_element(saved):
    text = f'{HEAD}element,Jan,Feb\n{AT}ghi (Wh/m2),"5,250","5,000"\n{AT}tmax,31.5,33'
    records = read_records(saved(text))
    assert records.values["ghi"] == pytest.approx([18.9, 18])
    assert records.values["tmax"].tolist() == [31.5, 33]


@pytest.mark.parametrize("era", [None, "buddhist"])
@pytest.mark.parametrize(
    ("months", "expected"),
    [([255501, 256712], ["2012-01", "2024-12"]), ([251212, 251301], ["1969-12", "1970-01"]), ([202301], ["2023-01"])],
)
def test_months_of_six_digits_in_either_era(months, expected, era):
    records = read_records(pd.DataFrame({"lat": 18.8, "lon": 100.8, "month": months, "sunshine_h": 8}), {"era": era})
    assert records.day.astype("datetime64[D]").astype("datetime64[M]").astype(str).tolist() == expected


def test_all_rows_without_a_station_are_counted():
    table = pd.DataFrame({"station": ["Nan"] + [""] * 15, "lat": 18.8, "lon": 100.8, "date": DAYS, "sunshine_h": 6})
    with pytest.warns(Notice, match=r"\(3, 4, 5 and 12 more\)"):
        read_records(table)


def test_an_unreadable_day_of_the_year_is_reported_once(saved):
    with pytest.raises(InputError, match="has 1 invalid value"):
        read_records(saved(f"{HEAD}year,doy,sunshine_h\n{AT}2024,1,8\n{AT}2024,x2,8"))
