import json
import shlex
import shutil
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
import rasterio
import xarray as xr
from helpers import ROOT, SYSTEM_PYTHON, network, require_qgis, run, snapshot

import siamsun


def test_the_folder_has_every_layer_with_a_style(atlas_folder):
    stems = {
        f"{name}_{step}"
        for name in ("ghi", "dni", "dhi", "gti", "ghi_clear", "clearness", "pvout", "temp_air")
        for step in ("annual", "monthly")
    }
    stems |= {
        "a",
        "b",
        "c0",
        "c1",
        "c2",
        "c3",
        "c4",
        "optimal_tilt",
        "ghi_se",
        "ghi_month_se",
        "ghi_year_sd",
        "station_distance",
    }
    stems |= {f"{name}_p{level}" for name in ("ghi", "pvout") for level in (50, 75, 90, 99)}
    assert (
        {path.stem for path in atlas_folder.glob("*.tif")}
        == {path.stem for path in atlas_folder.glob("*.qml")}
        == stems
    )
    climatology = xr.load_dataset(atlas_folder / "climatology.nc")
    assert climatology.time.attrs["climatology"] == "climatology_bnds"
    assert climatology.time.size == 12
    with rasterio.open(atlas_folder / "dni_monthly.tif") as monthly:
        np.testing.assert_array_equal(monthly.read(), climatology.dni)
        assert monthly.descriptions[1] == "February (02)"


@pytest.mark.peer
def test_real_qgis_opens_the_moved_project_and_a_mesh(atlas_folder, tmp_path):
    require_qgis()
    moved = shutil.copytree(atlas_folder, tmp_path / "แผนที่ moved")
    siamsun.write(
        siamsun.expected(res=0.25, start="2024-02-28", end="2024-03-01", vars="ghi,dni"),
        tmp_path / "daily.nc",
    )
    result = run(SYSTEM_PYTHON, ROOT / "scripts/check_qgis.py", moved / "siamsun.qgz", tmp_path / "daily.nc", tmp_path)
    assert result.returncode == 0, result.stdout + result.stderr
    report = json.loads(result.stdout)
    layers = {layer["file"]: layer for layer in report["layers"]}
    assert report["crs"] == "EPSG:4326"
    assert len(report["groups"]) == 5
    assert len(layers["stations.geojson"]["names"]) == 69
    assert report["months"] == [[band] for band in range(1, 13)]
    assert report["square_km"] == pytest.approx(11_979, rel=1e-3)
    assert len(layers["provinces.geojson"]["names"]) == 77
    for path in moved.glob("*.tif"):
        with rasterio.open(path) as raster:
            assert layers[path.name]["box"] == pytest.approx(raster.bounds)
            assert layers[path.name]["crs"] == "EPSG:4326"
            assert layers[path.name]["bangkok"] == pytest.approx(next(raster.sample([(100.56, 13.73)]))[0])
    assert all(label.endswith(" MJ/m²/day") for label in layers["ghi_annual.tif"]["legend"])
    days = [f"2024-{day}T05:00:00Z" for day in ("02-28", "02-29", "03-01")]
    assert list(report["mesh"]["times"].values()) == [days, days]
    from matplotlib.image import imread

    for picture in ("qgis-atlas.png", "qgis-mesh.png"):
        assert 0.15 < (imread(tmp_path / picture)[:, :520, :3].min(axis=-1) < 0.7).mean() < 0.5


def test_the_ready_made_atlas_is_fresh_and_small(cli, tmp_path):
    """If this fails, run `make grids`."""
    shipped = ROOT / "grids"
    assert sum(map(len, snapshot(shipped).values())) < 5_000_000
    assert cli(*shlex.split(json.loads((shipped / "siamsun.json").read_text())["command"])[1:], "-o", "fresh")[0] == 0
    for new in (tmp_path / "fresh").iterdir():
        old = shipped / new.name
        if new.suffix == ".nc":
            before, now = xr.load_dataset(old), xr.load_dataset(new)
            xr.testing.assert_allclose(before, now, rtol=3e-4, atol=1e-5)
            assert all(before[key].attrs == now[key].attrs for key in now.variables)
        elif new.suffix == ".tif":
            with rasterio.open(old) as before, rasterio.open(new) as now:
                np.testing.assert_allclose(before.read(), now.read(), rtol=3e-4, atol=1e-5)
        elif new.suffix == ".qgz":
            assert zipfile.ZipFile(old).read("siamsun.qgs") == zipfile.ZipFile(new).read("siamsun.qgs")
        elif new.suffix != ".png":
            assert old.read_bytes() == new.read_bytes(), new.name


@pytest.mark.notices("too few to fit a variogram")
def test_names_stay_text_in_every_file(tmp_path):
    names = ["=1+1", 'a "b" <c>/d & $e^$', "เชียงใหม่"]
    network(3).assign(station=names).to_csv(table := tmp_path / "<ตาราง> & $x^$.csv", index=False)
    (folder,) = siamsun.write(siamsun.atlas(stations=table, res=1), tmp_path / "atlas")
    assert json.loads(xr.load_dataset(folder / "coefficients.nc").attrs["stations"])["station"] == names
    assert [f["properties"]["name"] for f in json.loads((folder / "stations.geojson").read_text())["features"]] == names
    assert ElementTree.fromstring(zipfile.ZipFile(folder / "siamsun.qgz").read("siamsun.qgs")).tag == "qgis"
    with rasterio.open(folder / "c0.tif") as raster:
        assert raster.tags()["stations_source"] == str(table)
