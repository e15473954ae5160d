"""Files that look ordinary and would be easy to misread."""

import pandas as pd
import pytest

from siamsun import InputError, Notice
from siamsun.readers.records import read_records
from siamsun.readers.tables.coefficients import read_table
from siamsun.readers.tables.sites.reading import read_sites

HEAD, AT = "station,lat,lon,", "Nan,18.8,100.8,"


def read(path, **options):
    return read_records(path, options)


@pytest.mark.parametrize(
    ("title", "value", "expected"),
    [
        ("Mean daily sunshine (hours/day) by month", 7.5, 7.5),
        ("Daily sunshine hours for each month of the year 2023", 7.5, 7.5),
        ("ความยาวนานแสงแดด (ชั่วโมง/วัน) เดือนมกราคม-กุมภาพันธ์", 7.5, 7.5),
        ("ความยาวนานแสงแดดเฉลี่ยต่อวันในแต่ละเดือน (ชั่วโมง)", 7.5, 7.5),
        ("ความยาวนานแสงแดด (ชั่วโมงต่อเดือน)", 217, 7),
        ("Monthly total sunshine (h)", 217, 7),
        ("Sunshine hours per month", 217, 7),
        ("Sunshine (0.1 h)", 75, 7.5),
        ("Solar radiation in W. Thailand (MJ/m2/day)", 18, 18),
        ("Solar radiation (kWh m⁻² month⁻¹)", 155, 18),
        ("Solar radiation (MJm-2d-1)", 18, 18),
        ("Solar radiation (cal/cm2/min)", 0.3, 0.3 * 1440 * 0.04184),
    ],
)
def test_only_what_hangs_on_the_unit_changes_it(saved, title, value, expected):
    (values,) = read(saved(f"{title}\n{HEAD}Jan,Mar\n{AT}{value},{value}")).values.values()
    assert values == pytest.approx([expected] * 2)


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Radiation (diffuse) (MJ/m2),Radiation (global) (MJ/m2)", "7,18", 18),
        ("n (h),N (h)", "3,11", 3),
        ("Sunshine (possible) (h),sunshine_h", "11,3", 3),
        ("day,Month,mm,dd,Solar Rad. (MJ/m2)", "Mon,Jan-24,3.5,270,18", 18),
        ("Global solar radiation on horizontal (MJ/m2/day)", "18", 18),
        ("ค่าความเข้มรังสีรวมของดวงอาทิตย์ (MJ/m2)", "18", 18),
        ("Sunshine (h)", "8:30", 8.5),
    ],
)
def test_the_right_column_is_taken(saved, header, cells, expected):
    (values,) = read(saved(f"{HEAD}date,{header}\n{AT}2024-01-01,{cells}")).values.values()
    assert values.tolist() == [expected]


@pytest.mark.parametrize(
    "text",
    [
        "name,lat,min,lon,min\nA,18,45,98,30",
        "name,lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec\nA,18,44,59.9999,98,30,0",
        "ชื่อ,ละติจูด,,ลองจิจูด,,ความสูง\n,องศา,ลิปดา,องศา,ลิปดา,\nA,18,45,98,30,300",
        "name,lat,lon\nA,18-45-00,98.30.00",
    ],
)
def test_minutes_of_arc_are_never_lost(saved, text):
    sites = read_sites(saved(text))
    assert (*sites.lat, *sites.lon) == pytest.approx((18.75, 98.5))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("station,lat,,lon,,date,sunshine_h\nA,18,45,98,30,2024-01-01,8", "minutes apart"),
        ("station,lat (deg.min),lon (deg.min),date,sunshine_h\nA,18.45,98.30,2024-01-01,8", "behind the point"),
        (f"{HEAD}date,แสงแดด (ชั่วโมง.นาที)\n{AT}2024-01-01,7.45", "decimal hours"),
        (f"{HEAD}date,Solar radiation (tilted) (MJ/m2)\n{AT}2024-01-01,18", "no measurements"),
        (f"{HEAD}date,sunshine_h\n{AT}230113,8", "two digits"),
        (f"Radiation (MJ/m2)\n{HEAD}year,Jan,Feb\n{AT}2022,18,19\n\nSunshine (h)\n{AT}2023,7,8", "row 5.*second table"),
    ],
)
def test_what_cannot_be_told_is_refused(saved, text, message):
    with pytest.raises(InputError, match=message):
        read(saved(text))


def test_ids_and_names_must_point_to_the_same_position(saved):
    positions = saved("id,station,lat,lon\n1,Tak,16.9,99.1\n2,Nan,18.8,100.8", "positions.csv")
    with pytest.raises(InputError, match="id 1 belongs to another station"):
        read(saved("id,station,Jan,Feb\n1,Nan,7,8\n2,Tak,7,8"), positions=positions, input_units="h")


def test_days_down_months_across_and_a_merged_year(saved):
    with pytest.warns(Notice, match="without a year"):
        records = read(saved(f"Sunshine (h)\n{HEAD}year,day,Jan,Feb\n{AT}2567,29,7,8\n{AT},30,6,"))
    assert records.day.astype("datetime64[D]").astype(str).tolist() == ["2024-01-29", "2024-01-30", "2024-02-29"]
    assert records.values["sunshine"].tolist() == [7, 6, 8]


def test_guesses_that_are_safe_are_still_announced(saved):
    with pytest.warns(Notice, match="Excel's dates, from 2024 to 2024"):
        read(saved(f"Unit: hours\n{HEAD}date,sunshine\n{AT}45351,8"))
    with pytest.warns(Notice, match="one row a day"):
        read(saved(f"{HEAD}date,ghi_w_m2\n{AT}202401010800,200"))


@pytest.mark.notices("summed ghi at steps", "sensor fault")
def test_hours_written_as_intervals_and_a_dataframes_index():
    hours = [f"{hour:02}:00-{hour + 1:02}:00" for hour in range(6, 19)]
    frame = pd.DataFrame(
        {"lat": 18.8, "lon": 100.8, "time": hours, "GHI (MJ/m2/h)": 1.5},
        pd.DatetimeIndex(["2024-03-20"] * 13, name="date"),
    )
    assert read(frame).values["ghi"] == pytest.approx([19.5])


def test_phases_in_radians(saved):
    table = read_table(saved(f"{HEAD}c0,c1,c2 (rad),c3,c4 (rad)\n{AT}0.6,0.1,3.14159265,0.02,1.57079633"))
    assert table.values("c2", "c4")[0] == pytest.approx([180, 90])


@pytest.mark.notices("rows without a station")
def test_unnamed_rows_at_another_place_are_a_station_of_their_own(saved):
    rows = ["A,15,101,1,18", ",15,101,2,19", ",18.8,100.8,1,16", ",18.8,100.8,2,17"]
    with pytest.warns(Notice, match="another place"):
        records = read_records(saved("\n".join(["station,lat,lon,month,ghi_mj_m2", *rows])))
    assert records.lat.tolist() == [15, 18.8]
    assert records.station.tolist() == [0, 0, 1, 1]
