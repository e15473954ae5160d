"""Ambiguous and impossible files: each message names the place, the value and the fix."""

import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from helpers import network

import siamsun
from siamsun import InputError, Notice, solar
from siamsun.readers.records import read_records
from siamsun.readers.tables import rows as row_source
from siamsun.readers.tables.coefficients import read_table

HEAD, AT = "station,lat,lon,date,", "Nan,18.8,100.8,"
TABLE = "station,lat,lon,a,b\nNan,18.8,100.8,0.3,0.4\nTak,16.9,99.1,0.3,0.4\n"


def read(path, **options):
    return read_records(path, options)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{HEAD}ghi\n{AT}2024-01-01,18", "column 'ghi' names no unit.*--input-units"),
        (f"{HEAD}sunshine\n{AT}2024-01-01,8", "names no unit"),
        (
            f"{HEAD}ghi_mj_m2\n{AT}2024-01-01,61.5",
            "row 2, column 'ghi_mj_m2'.*61.5 MJ.*top of the atmosphere",
        ),
        (f"{HEAD}ghi_mj_m2\n{AT}2024-01-01,-3", "row 2.*-3 is negative"),
        (f"{HEAD}ghi_mj_m2\n\n{AT}2024-01-01,1O.5", "row 3, column 'ghi_mj_m2': '1O.5' is not a number"),
        (f"{HEAD}ghi_mj_m2\n{AT}2024-01-01,18,5", "row 2 has 6 cells"),
        (f'{HEAD}ghi_mj_m2\n"{AT}2024-01-01,18\n{AT}2024-01-02,18\n', "row 2: a quote is left open"),
        (f"{HEAD}sunshine_h\n{AT}2024-01-01,13", "row 2.*13 h of sunshine is longer than the day, 10.9 h"),
        (f"{HEAD}sunshine_h\n{AT}2024-01,250", "--input-units h/month"),
        (f"{HEAD}tmax,tmin\n{AT}2024-01-01,20,24", "row 2.*Tmax 20 is below Tmin 24"),
        (f"{HEAD}tmax,tmin\n{AT}2024-01-01,91,70", "91 °C is no air temperature"),
        (
            f"{HEAD}sunshine_h\n{AT}2024-01-01,8\n{AT}2024-01-01,9",
            r"row 3.*conflicts with row 2.*\(8 and 9\)",
        ),
        (f"{HEAD}sunshine_h\n{AT}03/04/2024,8", "row 2, column 'date'.*either way round.*--date-order"),
        (f"{HEAD}sunshine_h\n{AT}13/04/2024,8\n{AT}04/14/2024,8", "row 3.*month comes first here.*row 2"),
        (f"{HEAD}sunshine_h\n{AT}29/2/2566,8", "row 2.*no day 29 of month 2 in 2566"),
        (f"{HEAD}sunshine_h\n{AT}26/2/67,8", "row 2.*two digits"),
        (f"{HEAD}sunshine_h\n{AT}2024-01-01,8\n{AT},8", "row 3.*date is missing"),
        (f"{HEAD}sunshine_h\n{AT}2024-01-01,8\n{AT}2024-02,8", "row 3.*month, but other rows are days"),
        (
            f"{HEAD}sunshine_h\n{AT}2024-01-01,8\nNan,17.8,100.8,2024-01-02,8",
            "row 3, column 'lat'.*17.8.*18.8",
        ),
        (f"{HEAD}ghi_mj_m2,Radiation (kWh/m2)\n{AT}2024-01-01,18,5", "all name ghi"),
        (f"{HEAD}dhi_mj_m2,ghi_clear_mj_m2\n{AT}2024-01-01,8,20", "no measurements among"),
        ("station,date,sunshine_h\nNan,2024-01-01,8", "--positions"),
        (
            "station,lat,lon,Jan,Feb,Mar\nNan,18.8,100.8,250,240,230",
            "neither the quantity nor its unit.*--input-units",
        ),
        (f"{HEAD}sunshine_h\n{AT}2024-01-01,NA", "no usable value"),
        (f"{HEAD}sunshine_h\n", "no rows"),
        ("1,2,3\n4,5,6", "no header"),
        ("", "is empty"),
    ],
)
def test_records(saved, text, message):
    with pytest.raises(InputError, match=f"(?s)table.csv.*{message}"):
        read(saved(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE + "Trang,99.6,7.5,0.3,0.4", r"row 4 \(Trang\).*look swapped"),
        (TABLE + "Trang,99°36′E,7°30′N,0.3,0.4", "row 4.*look swapped"),
        (TABLE + "Trang,7.5,9.96,0.3,0.4", r"row 4 \(Trang\).*9,\d\d\d km"),
        (TABLE + "Trang,7°75′,99.6,0.3,0.4", "row 4, column 'lat'.*not degrees"),
        (TABLE + "Trang,,99.6,0.3,0.4", "row 4.*Trang has no latitude"),
        (TABLE + "Trang,7.5,99.6,0.3,-999", "row 4, column 'b': Trang has no value"),
        (TABLE + "Trang,7.5,99.6,0.6,0.5", "row 4.*within 0–1, but reaches 1.1"),
        (
            "station,lat,lon,c0,c1,c2,c3,c4\nNan,18.8,100.8,0.9,0.2,300,0,0",
            "row 2.*clearness must stay within 0–1",
        ),
        ("station,lat,lon,c0,c1,c2\nNan,18.8,100.8,0.6,0.1,300", "no column for c3, c4"),
        ("station,lat,lon,a,b,siamsun_format\nNan,18.8,100.8,0.3,0.4,2", "later siamsun"),
    ],
)
def test_station_tables(saved, text, message):
    with pytest.raises(InputError, match=f"(?s)table.csv.*{message}"):
        read_table(saved(text))


def test_skipping_counts_what_it_leaves_out(saved):
    lines = [f"{AT}2024-01-{day:02},{value}" for day, value in enumerate([8, "-", -99.9, *[50] * 7, 0], start=1)]
    path = saved("\n".join([f"{HEAD}sunshine_h", *lines]))
    with pytest.raises(InputError, match=r"(?s)7 invalid values.*row 5.*row 9.*and 2 more.*--skip-invalid"):
        read(path)
    with pytest.warns(Notice) as notices:
        assert read(path, skip_invalid=True).values["sunshine"].tolist() == [8, 0]
    assert "skipped 7" in str(notices[0].message)
    assert "2 missing values" in str(notices[1].message)


def test_options_settle_what_is_ambiguous(saved):
    path = saved(f"{HEAD}sunshine_h\n{AT}03/04/2024,8")
    assert [str(read(path, date_order=order).day.astype("datetime64[D]")[0]) for order in ("dmy", "mdy")] == [
        "2024-04-03",
        "2024-03-04",
    ]
    path, positions = saved('station,date,ghi_wh_m2\nnan ,2024-01-01,"5,250"'), saved(TABLE, "positions.csv")
    with pytest.raises(InputError, match="--decimal"):
        read(path, positions=positions)
    records = read(path, positions=positions, decimal=".")
    assert (records.values["ghi"][0], records.lat[0]) == pytest.approx((18.9, 18.8))
    with pytest.raises(InputError, match="another unit"):
        read(path, positions=positions, input_units="MJ")


@pytest.mark.parametrize(
    "text",
    [
        f'{HEAD}ghi_wh_m2\n{AT}2024-01-01,"5,250"',
        "station;lat;lon;date;ghi_wh_m2\nNan;18,8;100,8;2024-01-01;5.250",
    ],
)
def test_the_file_shows_which_mark_groups_thousands(saved, text):
    assert read(saved(text)).values["ghi"][0] == pytest.approx(18.9)


@pytest.mark.notices("notes or totals", "rows without a station")
def test_a_units_row_merged_cells_days_across_and_totals(saved):
    text = "station,lat,lon,date,radiation\n,deg,deg,,kWh/m2/day\n"
    text += "Nan,18.8,100.8,2024-01-01,5\n,,,2024-01-02,4\nMean,,,,4.5"
    assert read(saved(text)).values["ghi"].tolist() == [18, 14.4]
    days = ",".join(map(str, range(1, 32)))
    text = f"station,lat,lon,year,month,element,{days}\n{AT}2024,2,Tmax{',31' * 29},,\n{AT}2024,2,Tmin{',20' * 29},,"
    records = read(saved(text))
    assert records.day.size == 29
    assert (records.values["tmax"] - records.values["tmin"] == 11).all()


@pytest.mark.parametrize("minutes", [15, 60])
@pytest.mark.parametrize("stamp", ["start", "end", "utc"])
def test_hours_are_summed_and_incomplete_days_counted(minutes, stamp):
    start = pd.date_range("2023-03-01", "2023-03-04 23:59", freq=f"{minutes}min")
    day, hour = start.day_of_year.to_numpy(), start.hour + (start.minute + minutes / 2) / 60
    watts = (
        700
        * solar.fluxes(day, solar.sun_position(18.8, solar.declination(day), solar.hour_angle(day, hour, 100.8))[0])[0]
    )
    time = {
        "start": start,
        "end": start + pd.Timedelta(minutes=minutes),
        "utc": start.tz_localize("Asia/Bangkok").tz_convert("UTC"),
    }[stamp]
    frame = pd.DataFrame({"station": "Nan", "lat": 18.8, "lon": 100.8, "time": time, "GHI (W/m²)": watts})
    # The second day loses its night, which does not matter, and the third an interval at noon, which does.
    frame = frame[~((day == 61) & (watts == 0)) & ~((day == 62) & (start.hour == 12) & (start.minute == 0))]
    with pytest.warns(Notice, match="into 3 days, and left out 1 incomplete day"):
        records = read(frame)
    np.testing.assert_allclose(records.values["ghi"], watts.reshape(4, -1).mean(axis=1)[[0, 1, 3]] * 0.0864)
    with pytest.raises(InputError, match="not Thai time"):
        read(frame.assign(time=start[frame.index] - pd.Timedelta(hours=7)))


def test_sheets_are_never_guessed(tmp_path):
    book = openpyxl.Workbook()
    for name, a in (("old", 0.2), ("ใหม่", 0.3)):
        sheet = book.create_sheet(name)
        sheet.append(["station", "lat", "lon", "a", "b"])
        sheet.append(["Nan", 18.8, 100.8, a, 0.4])
    book.save(path := tmp_path / "book.xlsx")
    with pytest.raises(InputError, match=r"book\.xlsx#old"):
        read_table(path)
    assert read_table(f"{path}#ใหม่").columns["a"].tolist() == [0.3]


def test_limits(tmp_path, monkeypatch, saved):
    with pytest.raises(InputError, match=r"2,001 stations.*limit of 2,000"):
        read_table(network(2001))
    with pytest.raises(InputError, match="limit of 2,000"):
        read(network(2001).assign(date="2024-01-01", sunshine_h=5))
    with zipfile.ZipFile(path := tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(3_000_000))
    monkeypatch.setattr(row_source, "MAX_WORKBOOK_BYTES", 2_000_000)
    with pytest.raises(InputError, match="3 MB or more of unpacked data, past the limit of 2 MB"):
        read(path)
    monkeypatch.setattr(row_source, "MAX_TEXT_BYTES", 10)
    with pytest.raises(InputError, match="past the limit"):
        read_table(saved(TABLE))


def test_written_names_are_text_and_come_back(tmp_path):
    names = ["=1+1", "@x", "'=y", 'น่าน "ใน" <เมือง>/1']
    (path,) = siamsun.write(network(4).assign(station=names), tmp_path / "out.csv")
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    assert pd.read_csv(path)["station"].tolist() == ["'=1+1", "'@x", "''=y", names[3]]
    assert read_table(path).names.tolist() == names


def test_a_station_is_one_however_its_name_is_typed(saved):
    rows = [f"{name},18.8,100.8,2024-01-0{day},8" for day, name in enumerate(["Nan", "NAN ", "nan."], start=1)]
    with pytest.warns(Notice, match="row 5 .'Total'"):
        records = read(saved("\n".join([f"{HEAD}sunshine_h", *rows, "Total,56.4,302.4,,24"])))
    assert records.names.tolist() == ["Nan"]
    assert records.day.size == 3


def test_one_bad_byte_does_not_turn_utf8_into_a_code_page(tmp_path):
    (path := tmp_path / "table.csv").write_bytes(TABLE.replace("Nan", "น่าน").encode().replace(b"Tak", b"T\xe1k"))
    with pytest.raises(InputError, match="row 3: the file is UTF-8, but this row is not"):
        read_table(path)
