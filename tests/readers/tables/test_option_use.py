"""An option for reading records decides something, or gets a notice."""

import re

import pandas as pd
import pytest
from helpers import radiation

import siamsun
from siamsun import Notice
from siamsun.readers.records import read_radiation

HEAD, AT = "station,lat,lon,", "Nan,18.8,100.8,"
PLAIN = f"{HEAD}date,ghi_mj_m2\n{AT}2024-01-13,18"
NAN = pd.DataFrame({"station": ["Nan"], "lat": [18.8], "lon": [100.8]})
# For each option: its flag in a notice, its keyword and value, and a table that needs it.
CASES = [
    ("--era", {"era": "buddhist"}, f"{HEAD}date,ghi_mj_m2\n{AT}14/1/67,18"),
    ("--date-order", {"date_order": "dmy"}, f"{HEAD}date,ghi_mj_m2\n{AT}2/1/2024,18"),
    ("--decimal", {"decimal": "."}, 'station,lat,lon,date,ghi_wh_m2\nTak,17,99,2024-01-14,"5,000"'),
    ("--positions", {"positions": NAN}, "station,date,ghi_mj_m2\nNan,2024-01-14,18"),
    ("--input-units MJ", {"input_units": "MJ"}, f"{HEAD}date,ghi\n{AT}2024-01-14,18"),
    ("--column ghi=ghi_mj_m2", {"column": {"ghi": "ghi_mj_m2"}}, f"{HEAD}date,ghi_mj_m2,rad\n{AT}2024-01-14,18,5"),
]


@pytest.mark.parametrize(("flag", "options", "_"), CASES)
def test_an_option_that_decides_nothing_gets_a_notice(saved, flag, options, _):
    with pytest.warns(Notice, match=f"{re.escape(flag)} was not needed"):
        read_radiation(saved(PLAIN), options)


@pytest.mark.parametrize(("_", "options", "needing"), CASES)
def test_one_file_that_needs_an_option_is_enough(saved, _, options, needing):
    records = read_radiation([saved(PLAIN), saved(needing, "needing.csv")], options)
    assert records.values["ghi"] == pytest.approx([18, 18])


def test_positions_for_one_file_do_not_contradict_another_station(saved):
    files = [saved("date,ghi_mj_m2\n2024-01-14,18"), saved(PLAIN.replace(AT, "Tak,17,99,"), "tak.csv")]
    assert read_radiation(files, {"positions": NAN}).names.tolist() == ["Nan", "Tak"]


def test_each_of_several_units_must_be_needed(saved):
    with pytest.warns(Notice, match="--input-units h was not needed"):
        read_radiation(saved(f"{HEAD}date,ghi\n{AT}2024-01-14,18"), {"input_units": "MJ,h"})


def test_a_unit_that_only_adds_the_month_is_needed(saved):
    records = read_radiation(saved(f"{HEAD}date,ghi_kwh_m2\n{AT}2024-01,155"), {"input_units": "kWh/month"})
    assert records.values["ghi"] == pytest.approx([18])


@pytest.mark.notices("radiation over that above", "sensor fault")
@pytest.mark.parametrize(
    ("options", "text", "message"),
    [
        ({"date_order": "mdy"}, f"{HEAD}date (dd/mm/yyyy),ghi_mj_m2\n{AT}2/1/2024,18", "--date-order .* the day first"),
        ({"decimal": ","}, f'{HEAD}date,ghi_wh_m2\n{AT}2024-01-14,"5,000"', r"--decimal .* mark '\.'"),
        ({"positions": NAN.assign(lat=17.0)}, PLAIN, "--positions .* Nan is at 18.8, 100.8.*own position was kept"),
    ],
)
def test_an_option_that_contradicts_the_file_gets_one_notice(saved, options, text, message):
    with pytest.warns(Notice, match=message):
        read_radiation(saved(text), options)


@pytest.mark.notices("sensor fault")
def test_a_reference_that_needs_an_option_is_enough():
    measured = radiation()
    reference = pd.DataFrame({"date": pd.date_range("2013-01-01", "2024-12-31"), "ghi_mj_m2": 18.0})
    positions = measured[["station", "lat", "lon"]][:1]
    table = siamsun.fit(measured, reference=reference, positions=positions)
    assert table.station.tolist() == ["Bangkok"]
    with pytest.warns(Notice, match="--era was not needed"):
        siamsun.fit(measured, reference=reference, positions=positions, era="western")


@pytest.mark.notices("spread by IDW")
def test_estimate_names_a_needless_option(saved):
    path = saved(f"{HEAD}date,sunshine_h\n{AT}2024-01-13,8")
    with pytest.warns(Notice, match="--era was not needed"):
        siamsun.estimate(path, era="western", bbox=(100.75, 18.75, 100.85, 18.85), res=0.1)
