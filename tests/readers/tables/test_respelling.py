"""A clean table, saved in any of the ways that people save them, reads the same."""

import csv
import datetime as dt
import io

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from siamsun.readers.records import read_records
from siamsun.readers.tables.coefficients import read_table

pytestmark = pytest.mark.notices("not taken for zero", "notes or totals", "read as Excel's dates", "read as cp874")

PLACES = [("ลำปาง", 18.275, 99.5), ('Hat Yai, "South" <2>', 7.0125, 100.475), ("=1+1", 15.25, 104.8625)]
THAI = ["ม.ค.", "ก.พ.", "มี.ค.", "เม.ย.", "พ.ค.", "มิ.ย.", "ก.ค.", "ส.ค.", "ก.ย.", "ต.ค.", "พ.ย.", "ธ.ค."]
DIGITS = str.maketrans("0123456789", "๐๑๒๓๔๕๖๗๘๙")
HEADERS = {
    "station": ["station", "Station Name", "SITE", "สถานี", "ชื่อสถานี"],
    "lat": ["lat", "Latitude", "LAT (deg N)", "ละติจูด", "lat_dd"],
    "lon": ["lon", "Longitude (E)", "lng", "Long.", "ลองจิจูด (องศา)"],
    "date": ["date", "DATE", "วันที่", "วัน/เดือน/ปี"],
}
RADIATION = {
    "ghi_mj_m2": 1,
    "Solar Radiation (MJ/m2/day)": 1,
    "GHI [kWh m-2 d-1]": 3.6,
    "global radiation, Wh/m2": 0.0036,
    "Rs (cal/cm2)": 0.04184,
    "ghi_w_m2": 0.0864,
    "ความเข้มรังสีดวงอาทิตย์ (เมกะจูล/ตร.ม./วัน)": 1,
}
DATES = [
    str,
    lambda d: f"{d.day}/{d.month}/{d.year}",
    lambda d: f"{d:%d-%m}-{d.year + 543 * (d.day % 2)}",
    lambda d: f"{d.day} {THAI[d.month - 1]} {d.year + 543}".translate(DIGITS),
    lambda d: f"{d:%d-%b-%Y}",
    lambda d: f"{d:%B %d, %Y}",
    lambda d: f"{d:%Y%m%d}",
    lambda d: f"{d} 00:00:00",
    lambda d: (d - dt.date(1899, 12, 30)).days,
    lambda d: d,
]


def dms(degrees, side, marks):
    whole, seconds = divmod(round(degrees * 3600), 3600)
    return marks.format(whole, *divmod(seconds, 60), side)


def respelled(draw, folder, header, rows):
    """Save rows of values under a header, with everything about the file drawn at random."""
    order = draw(st.permutations(range(len(header) + 1)))
    table = [
        [[*row, extra][i] for i in order]
        for row, extra in [(header, "Observer"), *((row, "none today") for row in rows)]
    ]
    if draw(st.booleans()):
        table = [["", *row[:2], "", *row[2:]] for row in table]
        table.insert(draw(st.integers(1, len(table))), [""] * len(table[0]))
    table = draw(st.sampled_from([[], [["ตารางที่ 1"], []], [["Report", "2024"]]])) + table
    table += draw(st.sampled_from([[], [[], ["หมายเหตุ: ทดสอบ"]], [["Source: our own", "2024"]]]))
    kind = draw(st.sampled_from(["xlsx", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp874"]))
    if kind == "xlsx":
        book = openpyxl.Workbook()
        for row in table:
            book.active.append(row)
        for cell in (cell for row in book.active for cell in row if cell.data_type == "f"):
            cell.data_type = "s"
        book.save(folder / "table.xlsx")
        return folder / "table.xlsx"
    comma, pad, thai = draw(st.booleans()), draw(st.sampled_from(["", " "])), draw(st.booleans())

    def spelled(cell):
        text = (
            f"{cell:.9g}".replace(".", "," if comma else ".").translate(DIGITS if thai else {})
            if isinstance(cell, float)
            else str(cell)
        )
        return text.replace("°", " ") if kind == "cp874" else text + pad

    writer = csv.writer(
        text := io.StringIO(),
        delimiter=draw(st.sampled_from(",;\t")),
        lineterminator=draw(st.sampled_from(["\n", "\r\n", "\r"])),
    )
    writer.writerows([spelled(cell) for cell in row] for row in table)
    (folder / "table.csv").write_bytes(text.getvalue().encode(kind))
    return folder / "table.csv"


def places(draw):
    marks = draw(st.sampled_from([None, "{}°{}'{}\"{}", "{} {} {} {}", "{3}{0}:{1}:{2}"]))
    header = [draw(st.sampled_from(HEADERS[role])) for role in ("station", "lat", "lon")]
    return header, [
        [name, dms(lat, "N", marks), dms(lon, "E", marks)] if marks else [name, lat, lon] for name, lat, lon in PLACES
    ]


def assert_places(table):
    assert list(zip(table.names, table.lat, table.lon, strict=True)) == PLACES


@settings(max_examples=150)
@given(st.data())
def test_station_tables(tmp_path_factory, data):
    values = [[0.6 + i / 50, 0.081, 300.5, 0.025, 120.0 + i] for i in range(3)]
    header, rows = places(data.draw)
    header += data.draw(st.sampled_from([["c0", "c1", "c2", "c3", "c4"], ["C0", "C1", "Phi1", "C2", "phi_2"]]))
    table = read_table(
        respelled(
            data.draw,
            tmp_path_factory.mktemp("t"),
            header,
            [a + b for a, b in zip(rows, values, strict=True)],
        )
    )
    assert_places(table)
    np.testing.assert_allclose(table.values("c0", "c1", "c2", "c3", "c4"), values)


@settings(max_examples=250)
@given(st.data())
def test_daily_records(tmp_path_factory, data):
    draw, days = data.draw, [dt.date(2024, 2, 27) + dt.timedelta(i) for i in range(5)]
    header, stations = places(draw)
    title, gap = (
        draw(st.sampled_from(list(RADIATION))),
        draw(st.sampled_from(["", "NA", "-", -99.9, -999, -9999, "n/a"])),
    )
    form = draw(st.sampled_from([*DATES, None]))
    header += (
        [draw(st.sampled_from(HEADERS["date"]))]
        if form
        else draw(st.sampled_from([["Year", "Month", "Day"], ["พ.ศ.", "เดือน", "วันที่"]]))
    )
    rows = [
        [
            *station,
            *([form(day)] if form else [day.year + 543, day.month, day.day]),
            gap if i == 1 else (15.123 + i + s) / RADIATION[title],
        ]
        for s, station in enumerate(stations)
        for i, day in enumerate(days)
    ]
    records = read_records(respelled(draw, tmp_path_factory.mktemp("r"), [*header, title], rows))
    assert_places(records)
    assert records.day.astype("datetime64[D]").tolist() == [days[0], *days[2:]] * 3
    np.testing.assert_allclose(
        records.values["ghi"], [15.123 + i + s for s in range(3) for i in (0, 2, 3, 4)], rtol=1e-7
    )


@settings(max_examples=100)
@given(st.data())
def test_months_across(tmp_path_factory, data):
    header, stations = places(data.draw)
    names = data.draw(st.sampled_from([THAI, list(range(1, 13)), [f"{dt.date(2000, m, 1):%B}" for m in range(1, 13)]]))
    lengths, total = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31], data.draw(st.booleans())
    rows = [
        [*station, 2567, *((4.25 + m / 4) * (lengths[m] if total else 1) for m in range(12)), 99.5]
        for station in stations
    ]
    path = respelled(data.draw, tmp_path_factory.mktemp("m"), [*header, "Year", *names, "Annual"], rows)
    records = read_records(path, {"input_units": "h/month" if total else "h"})
    assert_places(records)
    assert records.monthly
    assert str(records.day.astype("datetime64[D]")[1]) == "2024-02-01"
    np.testing.assert_allclose(records.values["sunshine"], np.tile(4.25 + np.arange(12) / 4, 3))
