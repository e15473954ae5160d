import contextlib
import gzip
import logging

import numpy as np
import pandas as pd
import pvlib
import pytest
from downloads import (
    DAYS,
    FILES,
    GHI,
    LAT,
    LON,
    POSITION,
    TMAX,
    TRUTH,
    UTC,
    WATTS,
    cams,
    positions_for,
    power,
    pvgis,
    pvgis_json,
    rows,
    thai,
)
from hypothesis import given, settings
from hypothesis import strategies as st

import siamsun
from siamsun import InputError, Notice
from siamsun.readers.formats import FORMATS
from siamsun.readers.records import read_records

WMO = """World Meteorological Organization Climate Normals
Station_Name,KHON KAEN
WMO_Number,Latitude,Longitude
48381,16|24|00|N,102|48|00|E
WMO_Number,Parameter_Code,Calculation_Name,Calculation_Code,January,April,Annual
48381,3,Mean,1,30.5,36.5,33
48381,3,NOY,98,30,30,30
48381,5,Mean,1,23,30,27
WMO_Number,Parameter_Code,Calculation_Name,Calculation_Code,January,April,Annual
48381,8,Sum,4,279,240,2600
"""


def read(path, **options):
    return read_records(path, {"positions": positions_for(path.name), **options})


@pytest.mark.notices("not taken for zero", "summed ghi at steps")
@pytest.mark.parametrize("name", FILES)
def test_each_format_gives_the_same_days_and_says_what_it_read(saved, caplog, name):
    form, quantities, text = FILES[name]
    with caplog.at_level(logging.INFO, "siamsun"):
        records = read(saved(text, name))
    assert (*records.lat, *records.lon) == (LAT, LON)
    assert sorted(records.values) == quantities.split()
    np.testing.assert_array_equal(records.day.astype("datetime64[D]"), DAYS)
    *_, line = caplog.messages
    assert f" as {form}: " in line
    assert "UTC+" in line
    assert "1 station at 16.4, 102.8; 2021-06-20 to 2021-07-05" in line
    for quantity, values in records.values.items():
        np.testing.assert_allclose(values, TRUTH[quantity], atol=1e-3)
        assert f"mean {TRUTH[quantity].mean():.2f}" in line


def test_every_format_has_an_example_and_a_line_in_the_docs():
    from helpers import ROOT

    assert {form for form, _, _ in FILES.values()} | {"WMO normals"} == set(FORMATS)
    assert all(f"| {form} |" in (ROOT / "docs/inputs.md").read_text(encoding="utf-8") for form in FORMATS)


@pytest.mark.notices("summed ghi at steps")
@pytest.mark.parametrize(
    ("name", "reader", "column"),
    [
        ("cams-hours.csv", "read_cams", "ghi"),
        ("nsrdb.csv", "read_nsrdb_psm4", "ghi"),
        ("pvgis.csv", "read_pvgis_hourly", "poa_global"),
    ],
)
def test_pvlib_reads_the_same(saved, name, reader, column):
    path = saved(FILES[name][2], name)
    hours = getattr(pvlib.iotools, reader)(path)[0][column].tz_convert("Asia/Bangkok")
    np.testing.assert_allclose(read(path).values["ghi"], hours.resample("D").sum() * 0.0036)


@pytest.mark.notices("not taken for zero")
def test_monthly_files(saved):
    table = "PARAMETER,YEAR,JAN,FEB,ANN\nT2M_MAX,2020,36,38,41\n"
    table += "ALLSKY_SFC_SW_DWN,2020,5,-999,5\nALLSKY_SFC_SW_DWN,2021,4,5,4.5"
    records = read(saved(power("UTC", "ALLSKY_SFC_SW_DWN  Light (kW-hr/m^2/day)", table)))
    assert records.monthly
    assert {key: list(v) for key, v in records.values.items()} == {"ghi": [18, 14.4, 18]}
    totals = read(
        saved(pvgis(15, "year\t\tmonth\t\tH(h)_m\t\tH(i)_m\n2020\t\tJan\t\t155\t\t170\n2020\t\tFeb\t\t145\t\t160\n"))
    )
    months = pd.DatetimeIndex(["2020-01-01", "2020-02-01"])
    for records in (totals, read(saved(cams("a month", months, pd.DateOffset(months=1), [155e3, 145e3])))):
        assert records.monthly
        assert records.values["ghi"] == pytest.approx([18, 18])
    normals = read(saved(WMO))
    assert normals.normals
    assert (*normals.names, *normals.lat, *normals.lon) == ("KHON KAEN", LAT, LON)
    assert {key: list(v) for key, v in normals.values.items()} == {"tmax": [30.5, 36.5], "sunshine": [9, 8]}


def test_another_quantity_is_refused_and_a_formats_gaps_are_gaps(saved):
    tracker = FILES["pvgis.csv"][2].replace("Azimuth: 0 deg.", "Azimuth: -")
    for text in (pvgis(15, "time,G(i)\n" + rows("{:%Y%m%d:%H}30,{}", UTC, WATTS)), pvgis_json(15), tracker):
        with pytest.raises(InputError, match="tilted plane"):
            read(saved(text))
    with pytest.raises(InputError, match=r"no measurements among.*Clear sky GHI"):
        read(saved(FILES["cams-days.csv"][2].replace(";GHI;", ";Clear sky GHI;")))
    for name, old, new in (
        ("ghcn.csv", '",,S"', '",I,S"'),
        ("gsod.csv", "91.4", "9999.9"),
        ("days.dat", ",33.0", ',"NAN"'),
    ):
        with pytest.warns(Notice, match="1 missing value"):
            tmax = read(saved(FILES[name][2].replace(old, new, 1), name)).values["tmax"]
        np.testing.assert_allclose(tmax, [np.nan, *TMAX[1:]])


def test_a_fault_is_named_by_its_row_and_column_in_the_file(saved):
    text = FILES["cams-days.csv"][2].replace(f"{GHI[2] / 0.0036:.3f}", "25000")
    with pytest.raises(InputError, match=r"row 8, column 'GHI' .*2021-06-22.*: 90 MJ"):
        read(saved(text))


def test_a_column_can_be_chosen_in_a_known_format(saved):
    records = read(saved(FILES["power-ag.csv"][2]), column={"ghi": "clrsky_sfc_sw_dwn"})
    assert records.values["ghi"] == pytest.approx([25.2] * 16)


@pytest.mark.notices("not taken for zero", "read as cp874")
def test_files_of_two_quantities_with_years_of_two_digits(saved):
    files = [
        saved(thai(title, TRUTH[name], ("มิ.ย.-64", "ก.ค.-64")), f"{name}.csv", "cp874")
        for name, title in (("tmax", "อุณหภูมิสูงสุด(เซลเซียส)"), ("tmin", "อุณหภูมิต่ำสุด(เซลเซียส)"))
    ]
    with pytest.raises(InputError, match="--era buddhist"):
        read_records(files, {"positions": POSITION})
    records = read_records(files, {"positions": POSITION, "era": "buddhist"})
    np.testing.assert_array_equal(records.day.astype("datetime64[D]"), DAYS)
    np.testing.assert_array_equal([records.values["tmax"], records.values["tmin"]], [TMAX, TRUTH["tmin"]])
    files[1].write_text(thai("อุณหภูมิต่ำสุด(เซลเซียส)", TMAX + 1), encoding="utf-8")
    with pytest.raises(InputError, match=r"Tmax is below Tmin 16 times.*2021-06-20: 33 and 34"):
        read_records(files, {"positions": POSITION, "era": "buddhist"})


@pytest.mark.notices("Missing months were filled", "summed ghi at steps")
def test_the_command_prints_the_line_and_python_does_not(cli, tmp_path, capsys):
    (tmp_path / "a.csv.gz").write_bytes(gzip.compress(FILES["nsrdb.csv"][2].encode()))
    assert "siamsun: read a.csv.gz as NSRDB or SAM: ghi from 'GHI' in W/m², mean" in cli("fit", "a.csv.gz")[2]
    assert siamsun.fit("a.csv.gz").c0.item() > 0.4
    assert capsys.readouterr() == ("", "")


JUNK = [
    "",
    ",",
    '"',
    "\n",
    "\t",
    ";",
    "-",
    "9",
    "99999999999999999999",
    "1e999",
    "nan",
    ":",
    "/",
    "x",
    "ก",
    "²",
    "\0",
    "(",
    "0000",
]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 3, 12, 80, 10**6]), st.sampled_from(JUNK)), min_size=1, max_size=3
)


@pytest.mark.notices(".")  # Damage may bring any notice.
@settings(max_examples=1200)
@given(st.sampled_from([*FILES, "wmo"]), EDITS, st.sampled_from([{}, {"skip_invalid": True}, {"era": "western"}]))
def test_damaged_files_give_possible_values_or_an_input_error(tmp_path_factory, name, edits, options):
    text = "\n".join((FILES[name][2] if name in FILES else WMO).split("\n")[:64])
    for where, length, junk in edits:
        # Headings are short and hold most of the logic, so they get most of the damage.
        start = int(where**3 * len(text))
        text = text[:start] + junk + text[start + length :]
    (path := tmp_path_factory.getbasetemp() / name).write_text(text, encoding="utf-8")
    with contextlib.suppress(InputError):
        for values in read(path, **options).values.values():
            assert -25 <= np.nanmin(values) <= np.nanmax(values) <= 55


def test_users_own_columns_count_in_a_table_that_looks_like_a_known_one(saved):
    text = "Latitude,Longitude,date,tmin,tmax,prcp,wspd,pres,sunshine (h)\n16.4,102.8,2021-06-20,24,33,0,5,1005,7"
    records = read(saved(text))
    assert (records.lat[0], records.values["sunshine"][0], records.values["tmax"][0]) == (LAT, 7, 33)
    records = read(saved("แสงแดด (ชั่วโมง)\nที่,สถานี,ปี,ละติจูด,ลองจิจูด,ม.ค.,ก.พ.\n1,ท่าพระ,2564,16.4,102.8,8,9"))
    assert records.lon[0] == LON
    assert records.values["sunshine"].tolist() == [8, 9]


@pytest.mark.notices("not taken for zero")
def test_ghcns_unit_is_told_by_values_that_come_late(saved):
    days = pd.date_range("2020-01-01", periods=300)
    table = rows("TH000048381,{:%F},16.4,102.8,0,{}", days, [""] * 299 + [95])
    assert read(saved(f"STATION,DATE,LATITUDE,LONGITUDE,PRCP,TMAX\n{table}")).values["tmax"] == pytest.approx([35])


@pytest.mark.notices("each counted once")
def test_a_loggers_days_survive_a_repeated_row_and_a_sample_beside_the_total(saved):
    lines = FILES["days.dat"][2].replace('"RECORD"', '"SlrW"').replace('"","",', '"","Smp",').splitlines(keepends=True)
    records = read(saved("".join([*lines[:6], *lines[5:]]), "days.dat"), column={"date": "TIMESTAMP"})
    np.testing.assert_array_equal(records.day.astype("datetime64[D]"), DAYS)
    np.testing.assert_allclose(records.values["ghi"], GHI, atol=1e-3)


def test_open_meteos_days_are_found_below_its_hours(saved):
    hours = "time,temperature_2m (°C)\n" + rows("{:%FT%H:%M},28", UTC)
    records = read(saved(FILES["open-meteo-days.csv"][2].replace("time,sun", f"{hours}\ntime,sun")))
    np.testing.assert_allclose(records.values["sunshine"], TRUTH["sunshine"])
