"""The plugin in real QGIS, beside the command."""

import ast
import json
import os
import re
import sys
import zipfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyproj
import pytest
import rasterio
import shapely
from grounds import hills, save_dem
from helpers import ROOT, SYSTEM_PYTHON, require_qgis, run

import siamsun
from siamsun.options import labels
from siamsun.options.option import declarations
from siamsun.options.products import KEYWORDS
from siamsun.products.plugin_settings import settings

THAI = re.compile("[ก-๛]")
UTM_TO_DEGREES = pyproj.Transformer.from_crs(32647, 4326, always_xy=True)


def absolute_imports(source):
    """Return the modules that a source imports by their full names. It must be valid in Python 3.9."""
    modules = set()
    for node in ast.walk(ast.parse(source, feature_version=(3, 9))):
        if isinstance(node, ast.Import):
            modules |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            modules.add(node.module)
    return modules


def test_the_plugin_imports_only_what_qgis_brings(cli):
    status, _, _ = cli("qgis-plugin")
    assert status == 0
    modules = set()
    with zipfile.ZipFile("siamsun.zip") as archive:
        for name in archive.namelist():
            if name.endswith(".py"):
                modules |= absolute_imports(archive.read(name))
    packages = {module.split(".")[0] for module in modules}
    assert packages - sys.stdlib_module_names == {"qgis", "osgeo", "numpy"}


@pytest.mark.parametrize("name", ["atlas", "ensemble", "terrain", "zones"])
def test_every_option_is_a_parameter(name):
    parameters = settings()["algorithms"][name]["options"]
    assert set(declarations(KEYWORDS[name])) <= {parameter["name"] for parameter in parameters}


def test_every_algorithm_and_parameter_has_thai_words():
    algorithms = settings()["algorithms"].values()
    parameters = [parameter for algorithm in algorithms for parameter in algorithm["options"]]
    assert {parameter["name"] for parameter in parameters} == set(labels.LABELS)
    for described in (*algorithms, *parameters):
        assert THAI.search(described["label"])
        assert THAI.search(described["help"])


def parameters_of_kinds(*kinds):
    """Return the parameters of these kinds, or of any kind, in all algorithms."""
    parameters = [parameter for algorithm in settings()["algorithms"].values() for parameter in algorithm["options"]]
    return [parameter for parameter in parameters if parameter["kind"] in kinds or not kinds]


def label(algorithm, name):
    return next(entry["label"] for entry in settings()["algorithms"][algorithm]["options"] if entry["name"] == name)


def test_every_number_shows_its_unit():
    numbers = parameters_of_kinds("whole", "number")
    assert {number["name"] for number in numbers} | {"tilt"} == set(labels.UNITS)
    assert label("sites", "reach").startswith("Reach of shadows, km (blank: 30)\nระยะของเงา, กม.")


def test_every_blank_says_what_it_stands_for_in_both_languages():
    for parameter in parameters_of_kinds():
        if parameter["kind"] != "switch" and not parameter["required"]:
            assert re.search(r"\(blank: [^)].*\)\n.*\(เว้นว่าง: [^)].*\)$", parameter["label"])


@pytest.mark.parametrize(
    ("algorithm", "name", "words"),
    [
        ("atlas", "res", "blank: 0.05° or 5,000 m"),
        ("atlas", "azimuth", "blank: 180, south"),
        ("atlas", "tilt", "blank: optimal"),
        ("terrain", "tilt", "blank: surface"),
        ("terrain", "dem", "DEM that casts shade"),
        ("sites", "terrain", "DEM that casts shade"),
        *[(algorithm, "dem", "casts no shade") for algorithm in ("atlas", "ensemble", "sites", "zones")],
    ],
)
def test_a_label_fits_its_algorithm(algorithm, name, words):
    assert words in label(algorithm, name)


class QgisRuns(NamedTuple):
    """What scripts/check_plugin.py reported, the folder of its outputs, and the DEM that it was given."""

    report: dict
    folder: Path
    dem: Path


@pytest.fixture(scope="module")
def qgis(tmp_path_factory):
    """Run every algorithm once in real QGIS, in a folder whose name has Thai letters and a space."""
    require_qgis()
    folder = tmp_path_factory.mktemp("plugin") / "ผู้ใช้ ของฉัน"
    folder.mkdir()
    dem = save_dem(folder / "ความสูง dem.tif", hills(60, 70))
    plugin = siamsun.qgis_plugin(folder / "siamsun.zip")
    result = run(
        SYSTEM_PYTHON, ROOT / "scripts/check_plugin.py", plugin, dem, folder, env=os.environ | {"TMPDIR": str(folder)}
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return QgisRuns(json.loads(result.stdout), folder, dem)


def read_raster(path):
    with rasterio.open(path) as raster:
        return raster.read().squeeze()


def attribute_table(result):
    """Return the table of the one layer that a run added, indexed by name."""
    (layer,) = result["layers"].values()
    return pd.DataFrame(layer["rows"], columns=layer["fields"]).set_index("name")


@pytest.mark.peer
def test_qgis_lists_five_algorithms_with_their_parameters(qgis):
    parameters = qgis.report["parameters"]
    assert len(parameters) == 5
    assert {"RES", "REGION", "OUTPUT"} <= set(parameters["atlas"])


@pytest.mark.peer
@pytest.mark.parametrize(
    ("name", "count"), [("atlas", 2), ("ensemble", 1), ("terrain", 3), ("sites", 1), ("zones", 1), ("model", 1)]
)
def test_a_run_adds_styled_layers(qgis, name, count):
    layers = qgis.report[name].get("layers", {})
    assert len(layers) == count, qgis.report[name]
    for layer in layers.values():
        assert layer["valid"]
        assert layer["style"] in ("singlebandpseudocolor", "graduatedSymbol")


@pytest.mark.peer
def test_the_atlas_has_the_commands_values(qgis):
    atlas = siamsun.atlas(region="Phuket", units="kWh", mount="roof")
    np.testing.assert_array_equal(read_raster(qgis.folder / "แผนที่ atlas/pvout_monthly.tif"), atlas.pvout)


@pytest.mark.peer
def test_an_ensemble_takes_its_extent_in_another_crs(qgis):
    degrees_to_utm = pyproj.Transformer.from_crs(4326, 32647, always_xy=True)
    box = degrees_to_utm.transform_bounds(100.2, 14.2, 100.8, 14.6)
    cube = siamsun.ensemble(crs=32647, res=20_000, bbox=box, members=2, end="2023-01-05", seed=4)
    np.testing.assert_array_equal(read_raster(qgis.folder / "อากาศ_ghi_m001.tif"), cube.ghi[:, 1])


@pytest.mark.notices("may be too sunny")
@pytest.mark.peer
def test_terrain_has_the_commands_values_and_notices(qgis):
    terrain = siamsun.terrain(qgis.dem, tilt=10)
    np.testing.assert_array_equal(read_raster(qgis.folder / "ภูเขา terrain/gti_annual.tif"), terrain.gti_annual)
    assert "cuts shadows off" in qgis.report["terrain"]["warnings"][0]


@pytest.mark.peer
def test_a_model_hands_one_algorithms_map_to_the_next(qgis):
    cube = siamsun.ensemble(res=1, members=1, step="year")
    np.testing.assert_array_equal(read_raster(qgis.folder / "model.tif"), cube.ghi.squeeze())


@pytest.mark.peer
def test_points_keep_their_fields_and_gain_their_reports(qgis):
    points = attribute_table(qgis.report["sites"])
    assert points.index.tolist() == ["=หนึ่ง", "two", "Total", "nowhere"]
    assert (points["source_ghi"] == 1).all()

    lon, lat = UTM_TO_DEGREES.transform([812_000, 500_000, 700_000], [1_683_000, 2_000_000, 1_500_000])
    sites = siamsun.site(sites=pd.DataFrame({"lat": lat, "lon": lon}), totals=True)
    years = sites[sites["month"] == "year"]
    marches = sites[sites["month"] == "Mar"]
    # The last feature has no point.
    np.testing.assert_allclose(points["pvout_p90"], [*years["pvout_p90"], np.nan], rtol=1e-5)
    np.testing.assert_allclose(points["ghi_03"], [*marches["ghi"], np.nan], rtol=1e-5)
    assert "have no point" in qgis.report["sites"]["warnings"][0]
    assert qgis.report["picture"] > 1000


@pytest.mark.peer
def test_each_plot_has_its_own_plane_and_capacity(qgis):
    roofs = attribute_table(qgis.report["roofs"])
    lon, lat = UTM_TO_DEGREES.transform(660_010, 1_520_010)
    planes = [{"tilt": 30, "azimuth": 360}, {"tilt": 30, "azimuth": 180}, {}]
    yields = np.array([siamsun.site(lat, lon, totals=True, **plane)["pvout"].iloc[-1] for plane in planes])
    np.testing.assert_allclose(roofs["pvout"], yields, rtol=1e-5)
    np.testing.assert_allclose(roofs["energy_mwh"], yields * [0.005, 0.02, np.nan], rtol=1e-5)
    np.testing.assert_array_equal(roofs["azimuth"], [0, 180, 180])
    np.testing.assert_array_equal(roofs["tilt"], [30, 30, np.nan])


@pytest.mark.peer
@pytest.mark.parametrize("name", ["roofs", "zones"])
def test_sound_input_brings_no_notice(qgis, name):
    assert qgis.report[name]["warnings"] == []


@pytest.mark.peer
def test_only_selected_polygons_get_statistics(qgis, tmp_path):
    zones = attribute_table(qgis.report["zones"])
    assert set(zones.index) == {"แปลง ก", "b"}

    utm_square = shapely.box(650_000, 1_550_000, 659_000, 1_559_000)
    square = shapely.transform(utm_square, UTM_TO_DEGREES.transform, interleaved=False)
    (tmp_path / "square.geojson").write_text(shapely.to_geojson(square))
    expected = siamsun.zones(tmp_path / "square.geojson")
    assert zones["ghi_mean"]["แปลง ก"] == pytest.approx(expected["ghi_mean"][0], rel=1e-5)


@pytest.mark.peer
@pytest.mark.parametrize(
    ("name", "units"),
    [("zones", {"kWh/kWp/day"}), ("sites", {"kWh/kWp/year"}), ("atlas", {"kWh/m²/day", "kWh/kWp/day"})],
)
def test_legends_have_units(qgis, name, units):
    layers = qgis.report[name]["layers"].values()
    assert {entry.split()[-1] for layer in layers for entry in layer["legend"]} == units


@pytest.mark.peer
def test_the_headings_of_results_have_units(qgis):
    (zones,) = qgis.report["zones"]["layers"].values()
    assert {"area_km2 (km²)", "pvout_max (kWh/kWp/day)", "ghi_mean (MJ/m²/day)", "ghi"} <= set(zones["headings"])
    (sites,) = qgis.report["sites"]["layers"].values()
    assert {"ghi (kWh/m²/year)", "ghi_03 (kWh/m²/month)", "optimal_tilt (°)", "source_ghi"} <= set(sites["headings"])


@pytest.mark.peer
def test_zones_name_the_unit_of_their_yield_in_a_field(qgis):
    assert set(attribute_table(qgis.report["zones"])["pvout_units"]) == {"kW h kW-1 day-1"}


@pytest.mark.peer
def test_no_temporary_file_is_left_where_open_files_cannot_be_deleted(qgis):
    assert qgis.report["scratch"] == []


@pytest.mark.peer
def test_cancel_leaves_nothing_half_written(qgis):
    assert 0 < qgis.report["cancelled"]["progress"] < 50
    assert not list((qgis.folder / "cancelled").iterdir())


@pytest.mark.peer
def test_the_commands_refusal_reaches_the_user(qgis):
    assert "'Atlantis' is neither a province" in qgis.report["refused"]["error"]


@pytest.mark.peer
def test_a_missing_command_names_its_cure(qgis):
    assert "siamsun qgis-plugin -o siamsun.zip" in qgis.report["missing"]["error"]
