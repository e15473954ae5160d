"""--where: one meaning in every format, and a reason whenever it cannot be used."""

import json
import zipfile

import numpy as np
import pyogrio.raw
import pytest
import rasterio
import shapely

import siamsun
from siamsun import InputError
from siamsun.readers.features import read_layers
from siamsun.readers.vectors import find_zones

NAMES = ["Pak Chong", "สีคิ้ว", "King's Park"]
FIELDS = {
    "name": np.array(NAMES, object),
    "เขต": np.array(["ใต้", "เหนือ", "ใต้"], object),
    "rai": np.array([10, 200, 3000]),
}
BOXES = [shapely.box(101, 14, 101.1, 14.1), shapely.box(101.2, 14.2, 101.4, 14.4), shapely.box(102, 15, 102.3, 15.3)]
FORMATS = {
    "a.gpkg": {},
    "a.geojson": {},
    "a.kml": {"driver": "KML"},
    "utf8.shp": {"encoding": "utf-8"},
    "thai.shp": {"encoding": "cp874"},
}


def save(path, shapes=BOXES, fields=FIELDS, **options):
    wkb = shapely.to_wkb(shapes)
    kind = "Polygon" if path.suffix == ".shp" else "Unknown"
    pyogrio.raw.write(
        str(path), wkb, list(fields.values()), list(fields), geometry_type=kind, crs="EPSG:4326", **options
    )
    return path


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("formats")
    for name, options in FORMATS.items():
        save(folder / name, **options)
    (folder / "thai.cpg").unlink()
    with zipfile.ZipFile(folder / "thai.zip", "w") as archive:
        for suffix in ("shp", "shx", "dbf", "prj"):
            archive.write(folder / f"thai.{suffix}", f"thai.{suffix}")
    return folder


@pytest.fixture(params=[*FORMATS, "thai.zip"])
def file(request, folder):
    return folder / request.param


def names(source, where):
    return find_zones(source, where=where).columns["name"].tolist()


@pytest.mark.parametrize(
    ("where", "rows"),
    [
        ("name = 'สีคิ้ว'", [1]),
        ("NAME = 'pak chong'", [0]),
        ("name = 'King''s Park'", [2]),
        ("เขต = 'ใต้'", [0, 2]),
        ("\"เขต\" = 'ใต้' AND rai > 50", [2]),
        ("name ILIKE 'pak%' OR rai BETWEEN 100 AND 300", [0, 1]),
        ("OGR_GEOM_AREA > 0.02", [1, 2]),
    ],
)
def test_a_condition_picks_the_same_features_in_every_format(file, where, rows):
    zones = find_zones(file, where=where)
    assert zones.columns["name"].tolist() == [NAMES[row] for row in rows]
    assert shapely.equals(zones.shapes, [BOXES[row] for row in rows]).all()


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("\"nme\" <> 'x'", r"no field 'nme'\. Did you mean '[Nn]ame'.*เขต, rai"),
        ("name = สีคิ้ว", "no field 'สีคิ้ว'.*single quotes"),
        ("rai >", "not a condition.*เขต, rai"),
        ("name = 'Pak Chong", "not a condition"),
        ("name = ‘Pak Chong’", "curly quotes"),
        ("upper(name) = 'A'", "no function upper"),
        (" ", "give a condition as text"),
        (5, "give a condition as text"),
        ("name = 'Pakchong'", "picks nothing.*Did you mean 'Pak Chong'"),
        ("rai > 5000", "picks nothing.*rai holds .?10.?, .?200"),
    ],
)
def test_a_condition_that_cannot_be_used_is_refused_with_the_cure(file, where, message):
    with pytest.raises(InputError, match=message):
        find_zones(file, where=where)


def test_a_geopackage_is_filtered_by_the_fid_that_qgis_shows(folder):
    assert names(folder / "a.gpkg", '"fid" IN (1, 3)') == [NAMES[0], NAMES[2]]


def test_gaps_dates_lists_and_other_shapes_do_not_hinder_a_filter(tmp_path):
    rows = [
        ({"rai": 1, "built": "2020-01-05", "tags": ["a"]}, None),
        ({"rai": 2, "built": None, "tags": ["b"]}, BOXES[0].centroid),
        ({"rai": None, "built": "2023-06-01", "tags": None}, BOXES[1]),
    ]
    features = [
        {"type": "Feature", "properties": fields, "geometry": shape and shape.__geo_interface__}
        for fields, shape in rows
    ]
    path = tmp_path / "mixed.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    for where in ("rai IS NULL", "built > '2021-01-01'", "tags IS NULL"):
        assert names(path, where) == ["feature 3"]
    with pytest.raises(InputError, match=r"feature 2 .* is not a polygon"):
        names(path, "rai = 2")


def test_names_come_from_the_same_field_whichever_features_are_picked(tmp_path):
    fields = {"country": np.array(["Thailand"] * 3, object), "amphoe": FIELDS["name"]}
    assert names(save(tmp_path / "a.gpkg", fields=fields), "amphoe = 'Pak Chong'") == ["Pak Chong"]


def test_of_every_layer_only_those_with_a_match_are_returned(tmp_path):
    save(tmp_path / "a.gpkg", layer="all")
    save(tmp_path / "a.gpkg", BOXES[:1], {field: values[:1] for field, values in FIELDS.items()}, layer="first")
    (layer,) = read_layers(tmp_path / "a.gpkg", every=True, where="rai > 100")
    assert layer.numbers.tolist() == [2, 3]


@pytest.mark.filterwarnings("ignore:.*laundered field name:RuntimeWarning")
@pytest.mark.parametrize(("encoding", "field"), [("cp874", "อำเภอ"), ("utf-8", "อำเ")])
def test_a_shapefile_with_thai_only_in_the_name_of_a_field_is_read(tmp_path, encoding, field):
    """A name has ten bytes, so in UTF-8 its fourth letter is cut short."""
    path = save(tmp_path / "a.shp", fields={"อำเภอ": np.array(["A", "B", "C"], object)}, encoding=encoding)
    path.with_suffix(".cpg").unlink()
    assert names(path, f"{field} = 'B'") == ["B"]


def test_google_earths_fields_keep_their_thai_names_and_compare_as_numbers(saved):
    placemarks = "".join(
        f"<Placemark><name>{name}</name><ExtendedData>"
        f'<Data name="ไร่"><value>{rai}</value></Data><Data name="งาน"><value>1</value></Data></ExtendedData>'
        "<Polygon><outerBoundaryIs><LinearRing><coordinates>100,14,5 101,14,5 100,15,5 100,14,5</coordinates>"
        "</LinearRing></outerBoundaryIs></Polygon></Placemark>"
        for name, rai in (("small", 9), ("large", 100))
    )
    path = saved(f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{placemarks}</Document></kml>', "plots.kml")
    assert names(path, "ไร่ > 50 AND งาน = 1") == ["large"]
    assert pyogrio.get_gdal_config_option("LIBKML_LAUNDER_FIELD_NAMES") is None


def test_the_command_counts_what_was_picked_and_names_a_text_that_picked_nothing(cli, folder):
    status, table, messages = cli("zones", folder / "a.gpkg", "--where", "name IN ('สีคิ้ว', 'Pakchong')", "--res", 0.2)
    assert status == 0
    assert "Pak Chong" not in table
    assert "--where picks 1 of 3 features" in messages
    assert "No name is 'Pakchong'. Did you mean 'Pak Chong'?" in messages


def test_a_map_covers_only_the_picked_polygon_and_is_named_after_it(folder):
    maps = siamsun.coefficients(region=folder / "a.gpkg", where="rai = 10", res=0.05)
    np.testing.assert_allclose(maps.lon, [101.025, 101.075])
    assert maps.title.endswith("Pak Chong (a.gpkg)")


def test_terrain_takes_a_filter_of_a_file_or_of_the_provinces(folder, tmp_path):
    dem = tmp_path / "dem.tif"
    transform = rasterio.Affine(0.01, 0, 100.98, 0, -0.01, 14.12)
    with rasterio.open(dem, "w", "GTiff", 14, 14, 1, "EPSG:4326", transform, "float32") as raster:
        raster.write(np.full((1, 14, 14), 50, "float32"))
    assert siamsun.terrain(dem, region=folder / "a.gpkg", where="rai = 10").gti_annual.shape == (10, 10)
    with pytest.raises(InputError, match="Phuket: no cell"):
        siamsun.terrain(dem, where="name = 'Phuket'")


def test_without_a_file_a_condition_picks_provinces():
    assert names(None, "name LIKE 'Chiang%' OR name_th = 'น่าน'") == ["Chiang Mai", "Chiang Rai", "Nan"]


def test_a_picked_province_is_mapped_as_a_named_one_is():
    picked = siamsun.coefficients(where="name_th = 'สงขลา'", res=0.02)
    named = siamsun.coefficients(region="Songkhla", res=0.02)
    assert picked.equals(named)
    assert picked.title == named.title


@pytest.mark.parametrize(
    ("region", "where", "message"),
    [
        (None, "ADM2_EN = 'Pak Chong'", "no field 'ADM2_EN'.*built-in provinces: name, name_th"),
        ("Phuket", "name = 'Krabi'", "picks nothing in the built-in province Phuket"),
    ],
)
def test_a_condition_that_the_provinces_cannot_meet_is_refused(region, where, message):
    with pytest.raises(InputError, match=message):
        siamsun.atlas(region=region, where=where)


def test_the_provinces_are_named_by_the_field_asked_for():
    (row,) = siamsun.zones("Phuket", name_field="name_th", res=0.25).to_dict("records")
    assert row["name"] == "ภูเก็ต"
    assert row["source_name"] == "Phuket"
    with pytest.raises(InputError, match="built-in provinces have no field 'ADM1_EN'"):
        siamsun.zones(name_field="ADM1_EN")
