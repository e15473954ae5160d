"""Places as people have them: pasted from a web map, in UTM, or as plots of land."""

import json
import logging

import numpy as np
import pyproj
import pytest
import shapely

import siamsun
from siamsun import InputError, Notice
from siamsun.readers.tables.sites.reading import read_site_table

PLACES = [(16.25, 102.75), (12.75, 101.125)]


def positions(source, **options):
    sites = read_site_table(source, False, **options).sites
    return np.column_stack([sites.lat, sites.lon])


def geojson(saved, *features):
    features = [{"type": "Feature", "geometry": s.__geo_interface__, "properties": p} for s, p in features]
    return saved(json.dumps({"type": "FeatureCollection", "features": features}), "plots.geojson")


@pytest.mark.parametrize(
    "text",
    [
        'name,coordinates\nA,"16.25, 102.75"\nB,"12.75,101.125"\n',
        "name,coordinates\nA,16.25, 102.75\nB,12.75, 101.125\n",
        "name,coordinates,owner\nA,16.25, 102.75,x\nB,12.75, 101.125,y\n",
        "Candidates\n\nชื่อ;พิกัด\nA;16,25 102,75\nB;12,75, 101,125\n",
        "name\tGoogle Maps\nA\t16.25, 102.75\nB\t(12.75, 101.125)\n",
        "name\tlat, lon\nA\t16.25, 102.75\nB\t12.75 101.125\n",
        "name\tLon/Lat\nA\t102.75, 16.25\nB\t101.125/12.75\n",
        "name\tlocation\nA\t16°15'00.0\"N 102°45'00.0\"E\nB\t101.125E 12.75N\n",
        "coordinates\n16.25, 102.75\n12.75, 101.125\n",
        "project\tlink\nA\thttps://www.google.com/maps/place/X/@16.3,102.8,17z/data=!3m1!4b1!8m2!3d16.25!4d102.75\n"
        "B\thttps://maps.google.com/?q=12.75%2C101.125\n",
        "name\turl\nA\thttps://www.google.com/maps/@16.25,102.75,15z\n"
        "B\thttps://www.openstreetmap.org/#map=17/12.75/101.125\n",
        "ลำดับ\tลูกค้า\tที่ตั้ง\n1\tA\t16.25, 102.75\n2\tB\t12.75, 101.125\n",
        "1,16.25,102.75\n2,12.75,101.125\n",
        "name\tlink\nA\thttps://www.google.com/maps/place/16%C2%B015'00.0%22N+102%C2%B045'00.0%22E/@16,99,7z\n"
        "B\thttps://www.openstreetmap.org/#map=17.5/12.75/101.125\n",
        "WKT,name\nPOINT (102.75 16.25),A\nPOINT (101.125 12.75),B\n",
        "X,Y,name\n102.75,16.25,A\n101.125,12.75,B\n",
        "16.25, 102.75\n12.75, 101.125\n",
        "A,16.25,102.75\nB,12.75,101.125\n",
        "A\t16.25, 102.75\nB\t12.75, 101.125\n",
    ],
)
def test_forms_of_a_position(saved, text):
    np.testing.assert_allclose(positions(saved(text)), PLACES)


@pytest.mark.parametrize(
    "cell",
    [
        "https://maps.app.goo.gl/abc",
        "https://www.google.com/maps/dir/13.7,100.5/18.8,99/@16.2,99.7,14z",
        "16.25",
        "about 16",
    ],
)
def test_a_cell_that_is_no_position_is_named_once(saved, cell):
    with pytest.raises(
        InputError, match=r"1 invalid value:\n  row 2, (column 'coordinates'|A has no latitude or no longitude)"
    ):
        positions(saved(f"name\tcoordinates\nA\t{cell}\nB\t12.75, 101.125\n"))


def test_a_pasted_position_in_the_wrong_order_is_refused(saved):
    with pytest.raises(InputError, match="look swapped"):
        positions(saved('name,coordinates\nA,"102.75, 16.25"\n'))


@pytest.mark.parametrize("pasted", ["13.75, 100.5", "13°45'00.0\"N 100°30'00.0\"E"])
def test_one_site_may_be_pasted(pasted):
    assert siamsun.site(pasted).loc[0, ["lat", "lon"]].tolist() == [13.75, 100.5]


def in_utm(codes):
    return [
        pyproj.Transformer.from_crs(4326, code, always_xy=True).transform(lon, lat)
        for code, (lat, lon) in zip(codes, PLACES, strict=True)
    ]


@pytest.mark.parametrize(
    ("header", "row", "crs", "codes"),
    [
        ("name,Easting,Northing,Zone", "{name},{x:.1f},{y:.1f},{zone}", "EPSG:32647", (32648, 32647)),
        ("name,UTM zone,N (m),E (m)", '{name},{zone}P,"{y:,.0f}","{x:,.0f}"', "EPSG:32648", (32648, 32647)),
        ("ชื่อ;พิกัด X;พิกัด Y;โซน", "{name};{x:.0f};{y:.0f};{zone}N", "EPSG:24047", (24048, 24047)),
        ("name,x,y,zone", "{name},{x:.1f},{y:.1f},{zone}.0", "EPSG:32647", (32648, 32647)),
        ("name,E,N,Zone,Zone (WGS84)", "{name},{x:.0f},{y:.0f},3,{zone}", "EPSG:32647", (32648, 32647)),
        ("name,x,y,EPSG", "{name},{x:.0f},{y:.0f},326{zone}", "EPSG:32647", (32648, 32647)),
        ("name,x,y", "{name},{x:.0f},{y:.0f}", "EPSG:32647", (32647, 32647)),
        ("name,x,y,zone", "{name},{x:.0f},{y:.0f},east", "EPSG:32647", (32647, 32647)),
        ("name,x,y", "{name},{x:.0f},{y:.0f}", "EPSG:3857", (3857, 3857)),
    ],
)
def test_eastings_and_northings_with_their_own_zones(saved, header, row, crs, codes):
    points = in_utm(codes)
    rows = [row.format(name="A", x=x, y=y, zone=code % 100) for (x, y), code in zip(points, codes, strict=True)]
    path = saved("\n".join([header, *rows]))
    np.testing.assert_allclose(positions(path, crs=crs), PLACES, rtol=0, atol=2e-5)
    with pytest.raises(InputError, match=r"look like UTM.*--crs EPSG:32647"):
        positions(path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,easting,northing\nA,1500000,650000\n", "look swapped"),
        ("name,easting,northing,zone\nA,650000,1500000,3\n", "row 2: the zone '3' is not a zone of UTM near 47N"),
        ("name,easting,northing\nA,650000,\n", "row 2, A has no latitude"),
        (
            "name,easting,northing\nA,650000,far\n",
            "1 invalid value:\n  row 2, column 'northing': 'far' is not a number",
        ),
        ("name,E,N\nA,668000 mE,1518000 mN\n", "'668000 mE' is not a number"),
        ("name,x,y\nA,100.5,13.75\n", "hold degrees"),
    ],
)
def test_faults_of_eastings_and_northings(saved, text, message):
    with pytest.raises(InputError, match=message):
        positions(saved(text), crs="EPSG:32647")


@pytest.mark.parametrize("plants", [False, True])
def test_a_plot_of_land_stands_at_a_point_inside_it(saved, plants):
    square = shapely.box(102.7, 16.2, 102.8, 16.3)
    horseshoe = shapely.box(101, 12, 101.3, 12.3) - shapely.box(101.05, 12.05, 101.25, 12.4)
    path = geojson(saved, (square, {"name": "A", "MW": 1}), (horseshoe, {"name": "B", "MW": 2}))
    first, (lat, lon) = positions(path, plants=plants)
    assert first == pytest.approx(PLACES[0])
    assert horseshoe.contains(shapely.Point(lon, lat))


def test_a_road_is_no_site_but_a_traced_fence_is(saved):
    road = shapely.LineString([(100, 14), (101, 15)])
    fence = shapely.box(102.7, 16.2, 102.8, 16.3).exterior
    path = geojson(saved, (road, {"name": "road"}), (shapely.LineString(fence.coords), {"name": "fence"}))
    with pytest.warns(Notice, match="left out 1 feature with no point: road"):
        np.testing.assert_allclose(positions(path), PLACES[:1])


def test_the_fields_of_a_vector_file_are_its_columns(saved, caplog):
    fields = {"name": "A", "tilt": 12.5, "azimuth": "SE", "kWp": 1250, "owner": "B", "rai": 4}
    with caplog.at_level(logging.INFO, "siamsun"):
        table = read_site_table(geojson(saved, (shapely.Point(101, 13), fields)), False)
    assert {name: values.tolist() for name, values in table.settings.items()} == {"tilt": [12.5], "azimuth": [135]}
    assert table.megawatts.tolist() == [1.25]
    assert caplog.messages[-1].endswith("not used: 'owner', 'rai'")


def test_a_setting_that_stands_in_for_the_names_is_still_a_setting(saved):
    features = [(shapely.Point(101, 13), {"direction": way, "kWp": size}) for way, size in (("N", "100"), ("E", "200"))]
    table = read_site_table(geojson(saved, *features), False, plants=True)
    assert (table.settings["azimuth"].tolist(), table.megawatts.tolist()) == ([0, 90], [0.1, 0.2])
