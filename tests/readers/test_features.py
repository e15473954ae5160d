import zipfile

import numpy as np
import pyogrio.raw
import pyproj
import pytest
import shapely

import siamsun
from siamsun.readers.tables.sites.reading import read_sites
from siamsun.readers.vectors import find_zones

NAMES = ["บ้านหนึ่ง", "ตำบลสอง"]
BOXES = [shapely.box(100, 15, 100.2, 15.2), shapely.box(102, 16, 102.2, 16.2)]


def save(path, shapes, crs="EPSG:4326", options=None, **fields):
    columns = [np.array(values, object if isinstance(values[0], str) else None) for values in fields.values()]
    pyogrio.raw.write(
        str(path),
        shapely.to_wkb(shapes),
        columns,
        list(fields),
        geometry_type=shapes[0].geom_type,
        crs=crs,
        **options or {},
    )
    return path


@pytest.mark.parametrize("packing", ["plain", "upper", "zip", "zip in a folder"])
@pytest.mark.parametrize(
    ("encoding", "page"),
    [
        ("cp874", None),
        ("cp874", "OEM 874"),
        ("cp874", "ANSI 874"),
        ("cp874", "System"),
        ("cp874", "UTF-8"),
        ("utf-8", None),
    ],
)
def test_thai_names_survive_in_any_shapefile(tmp_path, packing, encoding, page):
    path = save(tmp_path / "a.shp", BOXES, options={"encoding": encoding}, name=NAMES)
    (tmp_path / "a.cpg").write_text(page) if page else (tmp_path / "a.cpg").unlink(missing_ok=True)
    files = list(tmp_path.iterdir())
    if packing == "upper":
        path = tmp_path / "A.SHP"
        for file in files:
            file.rename(file.with_name(file.name.upper()))
    elif packing != "plain":
        with zipfile.ZipFile(path := tmp_path / "b.zip", "w") as archive:
            for file in files:
                archive.write(file, file.name if packing == "zip" else f"ชั้น ข้อมูล/{file.name}")
    assert find_zones(path).columns["name"].tolist() == NAMES


def test_zones_are_labelled_by_names_and_keep_their_fields(cli, tmp_path):
    fields = {
        "pcode": ["TH01", "TH02"],
        "country": ["Thailand"] * 2,
        "NAME_2": NAMES,
        "rank": [7, 8],
        "pop_mean": [1.5, 2.5],
    }
    path = save(tmp_path / "a.geojson", BOXES, **fields)
    table = siamsun.zones(path, res=0.2).set_index("pcode").loc[fields["pcode"]]
    assert table["name"].tolist() == table["NAME_2"].tolist() == NAMES
    assert table["source_rank"].tolist() == [7, 8]
    assert "km², ghi is" in cli("zones", path, "--res", 0.2)[1]
    path = save(tmp_path / "b.geojson", BOXES, NAME=["Mueang"] * 2, fid=["x", "x"], province=["A", "B"])
    assert cli("zones", path, "--res", 0.2, "-o", "out.gpkg")[0] == 0
    meta, _, _, columns = pyogrio.raw.read("out.gpkg")
    stored = {name: sorted(column) for name, column in zip(meta["fields"], columns, strict=True)}
    assert stored["name"] == stored["source_NAME"] == ["Mueang"] * 2
    assert stored["province"] == ["A", "B"]


def test_any_file_of_points_serves_as_sites(tmp_path):
    utm = shapely.points(*pyproj.Transformer.from_crs(4326, 32647, always_xy=True).transform([100.1, 101], [15.1, 16]))
    point = "<Point><coordinates>{2},0</coordinates></Point>"
    pin = "<Folder><name>f{0}</name><Placemark><name>{1}</name>" + point + "</Placemark></Folder>"
    kml = "".join(pin.format(i, NAMES[i], place) for i, place in enumerate(["100.1,15.1", "101,16"]))
    (tmp_path / "a.kml").write_text(
        f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{kml}</Document></kml>', encoding="utf-8"
    )
    for path in (
        tmp_path / "a.kml",
        *(save(tmp_path / f"a.{s}", utm, "EPSG:32647", name=NAMES) for s in ("gpkg", "shp")),
    ):
        report = siamsun.site(sites=path).iloc[::13]
        assert report.site.tolist() == NAMES
        np.testing.assert_allclose(report[["lat", "lon"]], [[15.1, 100.1], [16, 101]])
    assert siamsun.site(sites=save(tmp_path / "b.geojson", BOXES, name=NAMES)).site[::13].tolist() == NAMES


def test_shapefiles_of_one_name_in_two_folders_both_count(tmp_path):
    with zipfile.ZipFile(tmp_path / "both.zip", "w") as archive:
        for name, box in zip(("north", "south"), BOXES, strict=True):
            save(tmp_path / "a.shp", [box.centroid], name=[name], id=[7])
            for file in tmp_path.glob("a.*"):
                archive.write(file, f"{name}/{file.name}")
    sites = read_sites(tmp_path / "both.zip")
    assert sites.names.tolist() == ["north", "south"]
    assert sites.ids.tolist() == ["7", "7"]
