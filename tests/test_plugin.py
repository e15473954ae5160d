"""The plugin in real QGIS, beside the command."""

import ast
import json
import re
import sys
import zipfile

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
from siamsun.writers.plugin_zip import settings

THAI = re.compile("[ก-๛]")


def test_the_plugin_imports_only_qgis_and_the_standard_library(cli):
    assert cli("qgis-plugin")[0] == 0
    with zipfile.ZipFile("siamsun.zip") as archive:
        sources = [archive.read(name) for name in archive.namelist() if name.endswith(".py")]
    nodes = [node for source in sources for node in ast.walk(ast.parse(source, feature_version=(3, 9)))]
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level}
    modules |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    assert {name.split(".")[0] for name in modules} - sys.stdlib_module_names == {"qgis"}


def test_every_option_is_a_parameter_with_thai_words():
    algorithms = settings()["algorithms"]
    for name in ("atlas", "ensemble", "terrain", "zones"):
        assert set(declarations(KEYWORDS[name])) <= {option["name"] for option in algorithms[name]["options"]}
    options = [option for algorithm in algorithms.values() for option in algorithm["options"]]
    assert {option["name"] for option in options} == set(labels.LABELS)
    assert all(THAI.search(each["label"]) and THAI.search(each["help"]) for each in (*options, *algorithms.values()))


def read(path):
    with rasterio.open(path) as raster:
        return raster.read().squeeze()


@pytest.mark.peer
def test_each_algorithm_gives_the_commands_values_in_real_qgis(tmp_path):
    require_qgis()
    (folder := tmp_path / "ผู้ใช้ ของฉัน").mkdir()
    dem, plugin = save_dem(folder / "ความสูง dem.tif", hills(60, 70)), siamsun.qgis_plugin(folder / "siamsun.zip")
    result = run(SYSTEM_PYTHON, ROOT / "scripts/check_plugin.py", plugin, dem, folder)
    assert result.returncode == 0, result.stdout + result.stderr
    report, degrees = json.loads(result.stdout), pyproj.Transformer.from_crs(32647, 4326, always_xy=True)
    for name, count in (("atlas", 2), ("ensemble", 1), ("terrain", 3), ("sites", 1), ("zones", 1), ("model", 1)):
        layers = report[name].get("layers", {}).values()
        assert len(layers) == count, report[name]
        assert all(
            layer["valid"] and layer["style"] in ("singlebandpseudocolor", "graduatedSymbol") for layer in layers
        )

    maps = siamsun.atlas(region="Phuket", units="kWh", mount="roof")
    np.testing.assert_array_equal(read(folder / "แผนที่ atlas/pvout_monthly.tif"), maps.pvout)
    box = pyproj.Transformer.from_crs(4326, 32647, always_xy=True).transform_bounds(100.2, 14.2, 100.8, 14.6)
    cube = siamsun.ensemble(crs=32647, res=20_000, bbox=box, members=2, end="2023-01-05", seed=4)
    np.testing.assert_array_equal(read(folder / "อากาศ_ghi_m001.tif"), cube.ghi[:, 1])
    np.testing.assert_array_equal(
        read(folder / "ภูเขา terrain/gti_annual.tif"), siamsun.terrain(dem, tilt=10).gti_annual
    )
    assert "cuts shadows off" in report["terrain"]["warnings"][0]
    np.testing.assert_array_equal(
        read(folder / "model.tif"), siamsun.ensemble(res=1, members=1, step="year").ghi.squeeze()
    )

    points, zones = (
        pd.DataFrame(layer["rows"], columns=layer["fields"]).set_index("name")
        for name in ("sites", "zones")
        for layer in report[name]["layers"].values()
    )
    lon, lat = degrees.transform([812_000, 500_000, 700_000], [1_683_000, 2_000_000, 1_500_000])
    sites = siamsun.site(sites=pd.DataFrame({"lat": lat, "lon": lon}), totals=True)
    assert points.index.tolist() == ["=หนึ่ง", "two", "Total", "nowhere"] and (points["source_ghi"] == 1).all()
    for column, ours in (("pvout_p90", sites["pvout_p90"][12::13]), ("ghi_03", sites["ghi"][2::13])):
        np.testing.assert_allclose(points[column], [*ours, np.nan], rtol=1e-5)
    assert "have no point" in report["sites"]["warnings"][0] and report["picture"] > 1000
    square = shapely.transform(
        shapely.box(650_000, 1_550_000, 659_000, 1_559_000), degrees.transform, interleaved=False
    )
    (tmp_path / "square.geojson").write_text(shapely.to_geojson(square))
    assert set(zones.index) == {"แปลง ก", "b"}
    assert zones["ghi_mean"]["แปลง ก"] == pytest.approx(
        siamsun.zones(tmp_path / "square.geojson")["ghi_mean"][0], rel=1e-5
    )

    assert 0 < report["cancelled"]["progress"] < 50 and not list((folder / "cancelled").iterdir())
    assert "'Atlantis' is neither a province" in report["refused"]["error"]
    assert "siamsun qgis-plugin -o siamsun.zip" in report["missing"]["error"]
    assert {"RES", "REGION", "OUTPUT"} <= set(report["parameters"]["atlas"]) and len(report["parameters"]) == 5
