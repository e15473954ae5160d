"""The user's own polygons travel with a result, and are drawn in place of the provinces."""

import json
import zipfile

import numpy as np
import pytest
import shapely
from helpers import cf_findings, run, tool

import siamsun
from siamsun.core import outline

WEST = shapely.Polygon(
    [(100, 14), (101, 14.1), (100.5, 15.123456)], holes=[[(100.4, 14.3), (100.6, 14.3), (100.5, 14.5)]]
)
EAST = shapely.box(101.2, 14, 101.6, 14.7)
RINGS = [shapely.get_coordinates(ring) for ring in shapely.get_rings([WEST, EAST])]


def save_polygons(path, shapes):
    features = [
        {"type": "Feature", "properties": {"code": code}, "geometry": shape.__geo_interface__}
        for code, shape in enumerate(shapes)
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


@pytest.fixture
def plots(tmp_path):
    return save_polygons(tmp_path / "plots.geojson", [WEST, EAST])


def ragged_circle(corners):
    angles = np.linspace(0, 2 * np.pi, corners, endpoint=False)
    radii = 1 + np.random.default_rng(0).normal(0, 2e-4, corners) + 0.1 * np.sin(40 * angles)
    return shapely.Polygon(np.column_stack([101 + radii * np.cos(angles), 15 + radii * np.sin(angles)]))


def assert_draws(axes, rings):
    np.testing.assert_allclose(np.concatenate(axes.collections[0].get_segments()), np.concatenate(rings), atol=1e-6)


@pytest.mark.parametrize("suffix", ["nc", "zarr", "tif"])
def test_a_file_is_drawn_with_the_outline(plots, tmp_path, suffix):
    maps = siamsun.coefficients(region=plots, vars="c0", res=0.2)
    (path,) = siamsun.write(2 * maps.c0, tmp_path / f"a.{suffix}")
    plots.unlink()
    assert_draws(siamsun.plot(path).axes[0], RINGS)


def test_only_the_picked_features_are_drawn_even_without_a_mask(plots):
    maps = siamsun.coefficients(region=plots, where="code = 0", mask=False, res=0.2)
    assert_draws(siamsun.plot(maps).axes[0], RINGS[:2])


def test_a_province_keeps_the_provinces():
    axes = siamsun.plot(siamsun.coefficients(region="Lampang", vars="c0", res=0.2)).axes[0]
    assert len(axes.collections[0].get_segments()) >= 77


def test_the_folder_has_the_outline_in_its_overview_and_its_project(plots, tmp_path, monkeypatch):
    figures = []
    monkeypatch.setattr("siamsun.writers.figures.write", lambda figure, *_: figures.append(figure))
    (folder,) = siamsun.write(siamsun.atlas(region=plots, res=0.2), tmp_path / "atlas")
    assert_draws(figures[0].axes[0], RINGS)
    project = zipfile.ZipFile(folder / "siamsun.qgz").read("siamsun.qgs").decode()
    assert "./siamsun_outline.geojson" in project
    assert "provinces" not in project
    stored = shapely.from_geojson((folder / "siamsun_outline.geojson").read_text())
    assert stored.symmetric_difference(WEST.union(EAST)).area < 1e-9


def test_a_detailed_outline_is_short_close_and_harmless_to_other_tools(tmp_path):
    shape = ragged_circle(40_000)
    cube = siamsun.expected(region=save_polygons(tmp_path / "a.geojson", [shape]), res=0.5, end="2023-01-02")
    assert sum(map(len, outline.attrs_of(cube).values())) <= 30_000
    (kept,) = outline.outline_of(cube)
    assert kept.buffer(0).symmetric_difference(shape).area / shape.length < 5e-4
    (path,) = siamsun.write(cube, tmp_path / "a.nc")
    assert cf_findings([path], tmp_path) == {}
    assert not run(tool("gdalinfo"), f"NETCDF:{path}:ghi").stderr
    for name, *words in (("ncra",), ("cdo", "-s", "timmean")):
        assert not run(tool(name), *words, path, tmp_path / f"{name}.nc").stderr
        (lines,) = siamsun.plot(tmp_path / f"{name}.nc").axes[0].collections
        assert len(lines.get_segments()) == 1


def test_too_many_features_keep_their_common_outline():
    west, south = np.mgrid[100:101:0.01, 14:15:0.01].reshape(2, -1)
    squares = shapely.box(west, south, west + 0.0101, south + 0.0101)
    maps = siamsun.coefficients(vars="c0", res=5)
    maps["crs"].attrs |= outline.packed(shapely.to_wkb(squares), (100, 14, 101, 15))
    (kept,) = outline.outline_of(maps)
    assert kept.area == pytest.approx(1, rel=1e-3)
