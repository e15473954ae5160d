"""The capacity, the plane and the PV system in each row of a table of sites or plants."""

import logging
import math

import numpy as np
import pandas as pd
import pytest

from siamsun import InputError, Notice
from siamsun.readers.tables.sites.reading import read_site_table


def one_column(saved, title, *cells, plants=False):
    rows = "".join(f"P{row}\t15.5\t101.5\t{cell}\n" for row, cell in enumerate(cells))
    return read_site_table(saved(f"name\tlat\tlon\t{title}\n{rows}"), False, plants=plants)


@pytest.mark.parametrize(
    ("title", "cells", "name", "values"),
    [
        ("Tilt (°)", ["15", "12,5°", "flat", "Optimal", "", "-999"], "tilt", [15, 12.5, 0, math.inf, np.nan, np.nan]),
        ("Roof pitch", ["20 deg"], "tilt", [20]),
        ("มุมเอียง (องศา)", ["๑๕ องศา"], "tilt", [15]),
        ("azimuth", ["E", "ssw", "North-West", "south facing", "200°"], "azimuth", [90, 202.5, 315, 180, 200]),
        ("ทิศ", ["ทิศใต้", "ตะวันออกเฉียงใต้", "ตะวันตก", "เหนือ"], "azimuth", [180, 135, 270, 0]),
        ("Orientation", ["S"], "azimuth", [180]),
        ("Azimuth (deg from north)", ["170"], "azimuth", [170]),
        (
            "mount",
            ["Rooftop", "Ground-mounted", "single axis", "บนหลังคา"],
            "mount",
            ["roof", "ground", "tracker", "roof"],
        ),
        ("Tracking", ["yes", "no"], "mount", ["tracker", "fixed"]),
        ("ประเภทการติดตั้ง", ["บนพื้นดิน"], "mount", ["ground"]),
        ("Losses (%)", ["22", "9.5%"], "losses", [22, 9.5]),
        ("DC/AC ratio", ["1.3", "1.25:1"], "dc_ac", [1.3, 1.25]),
        ("Temp. coeff. (%/°C)", ["−0.29"], "temp_coefficient", [-0.29]),
        ("wind speed (m/s)", ["2"], "wind_speed", [2]),
        ("albedo", ["0.3"], "albedo", [0.3]),
        ("Elevation (m)", ["1,250", "30 m"], "elevation", [1250, 30]),
        ("altitude_ft", ["1000"], "elevation", [304.8]),
    ],
)
def test_forms_of_a_setting(saved, title, cells, name, values):
    settings = one_column(saved, title, *cells).settings
    assert list(settings) == [name]
    np.testing.assert_equal(settings[name].tolist(), values)


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        ("azimuth (from south)", "20"),
        ("azimuth_pvsyst", "20"),
        ("tilt (%)", "20"),
        ("tilt (rad)", "0.2"),
        ("max tilt", "60"),
        ("ground slope", "5"),
        ("AC/DC", "0.8"),
        ("shading loss", "3"),
        ("losses (kWh)", "30"),
        ("wind speed (km/h)", "9"),
        ("orientation", "portrait"),
        ("wind", "yes"),
    ],
)
def test_a_title_with_a_word_that_changes_its_meaning_is_never_taken(saved, title, cell):
    with pytest.warns(Notice, match="cannot be used") as notices:
        assert one_column(saved, title, cell).settings == {}
    assert repr(title) in str(notices[0].message)


def test_every_column_that_was_not_used_is_named(saved, caplog):
    others = ["owner", "date", "type", "province", "MWac", "height", "a", "b", "c", "d", "e", "f", "g"]
    text = f"name,lat,lon,tilt,{','.join(others)}\nA,15,101,10,x,2024-01-01,factory,Nan,1,2,3,4,5,6,7,8,9\n"
    with caplog.at_level(logging.INFO, "siamsun"):
        read_site_table(saved(text), False)
    assert caplog.messages[-1].endswith(f"tilt from 'tilt'; not used: {', '.join(map(repr, others))}")


@pytest.mark.parametrize(
    "text",
    [
        "Plant;Province;Latitude;Longitude;Capacity (kWp)\nA;Nan;18,5;100,5;1.500,0\n",
        "Plant;Latitude;Longitude;kWp\nA;18,5;100,5;1.500\n",
        "ชื่อ,ละติจูด,ลองจิจูด,กำลังการผลิต (เมกะวัตต์)\nA,18.5,100.5,1.5\n",
        'ชื่อโครงการ,จังหวัด,ละติจูด,ลองจิจูด,ขนาดกำลังติดตั้ง (kWp)\nA,น่าน,18.5,100.5,"1,500"\n',
        "name,lat,lon,capacity\nA,18.5,100.5,1500 kWp\n",
        "name,lat,lon,MWac,MWdc\nA,18.5,100.5,1.2,1.5\n",
        '{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"name": "A", "MW": 1.5},'
        '"geometry": {"type": "Point", "coordinates": [100.5, 18.5]}}]}',
    ],
)
def test_forms_of_a_table_of_plants(saved, text):
    plants = read_site_table(saved(text, "plants.geojson" if text[0] == "{" else "plants.csv"), False, plants=True)
    assert (plants.sites.names[0], plants.sites.lat[0], plants.megawatts[0]) == ("A", 18.5, 1.5)


def test_a_height_follows_the_decimal_mark_of_its_table(saved):
    table = read_site_table(saved("name;lat;lon;elevation\nA;18,5;99,5;1.200\nB;13,5;100,5;1,200\n"), False)
    assert table.settings["elevation"].tolist() == [1200, 1.2]


def test_a_typed_capacity_is_never_in_doubt():
    frame = pd.DataFrame({"name": ["A"], "lat": [18], "lon": [100], "MW": [1.125]})
    assert read_site_table(frame, False, plants=True).megawatts.tolist() == [1.125]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (",,,,", "row 3, B has no capacity"),
        ("-2,,,,", "row 3, B: column 'capacity_mw' is '-2'"),
        ("big,,,,", "row 3, B: column 'capacity_mw' is 'big'"),
        ("2,95,,,", "row 3, B: column 'tilt' is 95: give a number from 0 to 90"),
        ("2,steep,,,", "row 3, B: column 'tilt' is 'steep'"),
        ("2,surface,,,", "row 3, B: column 'tilt' is 'surface'"),
        ("2,,-90,,", "row 3, B: column 'azimuth' is -90.*add 180"),
        ("2,,E/W,,", "row 3, B: column 'azimuth' is 'E/W'"),
        ("2,,S/E,,", "row 3, B: column 'azimuth' is 'S/E'"),
        ("2,,,dual axis,", "row 3, B: column 'mount' is 'dual axis'"),
        ("2,,,,0.14", "row 3, B: column 'losses' is 0.14, which looks like a share"),
    ],
)
def test_a_bad_plant_is_named_and_can_be_skipped(saved, cells, message):
    path = saved(f"name,lat,lon,capacity_mw,tilt,azimuth,mount,losses\nA,15,101,1,,,,\nB,14,101,{cells}\n")
    with pytest.raises(InputError, match=message):
        read_site_table(path, False, plants=True)
    with pytest.warns(Notice, match="skipped 1 invalid"):
        assert read_site_table(path, True, plants=True).sites.names.tolist() == ["A"]


def test_capacities_must_be_there_and_say_their_unit(saved):
    with pytest.raises(InputError, match="Add capacity_mw"):
        one_column(saved, "Capacity (MWac)", "3", plants=True)
    with pytest.warns(Notice, match="taken as MW"):
        one_column(saved, "capacity", "3", plants=True)
    with pytest.warns(Notice, match="capacity of 0 .* 1 plant: P1"):
        assert one_column(saved, "mw", "3", "0", plants=True).megawatts.tolist() == [3, 0]
    with pytest.raises(InputError, match="could be about one or about a thousand"):
        read_site_table(saved("name;lat;lon;kW\nA;15;101;1,250\n"), False, plants=True)


def test_a_site_needs_no_capacity(saved):
    assert one_column(saved, "size", "large").megawatts is None
    np.testing.assert_equal(one_column(saved, "kWp", "500", "").megawatts, [0.5, np.nan])


def test_azimuths_that_may_count_from_the_south_get_a_notice(saved):
    with pytest.warns(Notice, match="0 is south in PVsyst and PVGIS"):
        one_column(saved, "azimuth", "0", "90")
    for shown_to_count_from_north in (["0", "180"], ["N", "90"], ["0", "270"]):
        assert one_column(saved, "azimuth", *shown_to_count_from_north).settings["azimuth"][0] == 0


def test_a_floating_plant_is_a_rack_and_says_so(saved):
    with pytest.warns(Notice, match="taken as open racks on land.*: P1"):
        assert one_column(saved, "mount", "roof", "Floating").settings["mount"].tolist() == ["roof", "rack"]


@pytest.mark.parametrize(
    ("title", "cells"), [("type", ["Factory", "Farm", "Roof"]), ("Elevation (°)", ["12"]), ("W", ["8"])]
)
def test_a_column_that_only_sounds_like_a_setting_is_left(saved, title, cells):
    table = one_column(saved, title, *cells)
    assert (table.settings, table.megawatts) == ({}, None)


def test_a_row_of_units_counts(saved):
    text = "name,lat,lon,elevation,capacity\n,deg,deg,ft,(kWp)\nA,18.5,99.5,1000,500\n"
    table = read_site_table(saved(text), False, plants=True)
    assert (table.settings["elevation"][0], table.megawatts[0]) == (304.8, 0.5)


def test_a_modules_watts_are_not_taken_for_the_plants(saved):
    with pytest.raises(InputError, match="'capacity', 'Wp' all name the capacity"):
        one_column(saved, "capacity\tWp", "5\t550", plants=True)


def test_a_site_with_no_capacity_yet_is_kept(saved):
    with pytest.warns(Notice, match="'MW' is no capacity at P1"):
        np.testing.assert_equal(one_column(saved, "MW", "5", "TBD").megawatts, [5, np.nan])


def test_a_height_of_zero_in_the_uplands_is_a_gap(saved):
    with pytest.warns(Notice, match="0 in the uplands is taken for a gap, at A"):
        table = read_site_table(saved("name,lat,lon,altitude\nA,18.59,98.49,0\nB,13.6,100.6,0\n"), False)
    np.testing.assert_equal(table.settings["elevation"], [np.nan, 0])


def test_a_remark_that_counts_azimuths_from_the_south_is_heeded(saved):
    with pytest.raises(InputError, match="count from the south"):
        read_site_table(saved("# azimuth: 0 = south\nname,lat,lon,azimuth\nA,15,101,45\n"), False)


def test_a_kind_of_roof_does_not_displace_the_names(saved):
    table = read_site_table(saved("site,lat,lon,kWp,roof,building\nA,15,101,5,metal,B2\n"), False, plants=True)
    assert table.sites.names.tolist() == ["A"]
