"""Grids in other systems, and on the user's own raster."""

import json
import shlex
from unittest import mock

import numpy as np
import pandas as pd
import pyproj
import pytest
import rasterio
import xarray as xr
from grounds import LAT, LON, hills, save_dem
from helpers import ROOT, SYSTEM_PYTHON, cf_findings, network, require_qgis, run, tool
from rio_cogeo import cog_validate

import siamsun
from siamsun import InputError
from siamsun.writers import tiff_format

UTM = {"crs": "EPSG:32647", "res": 20_000, "bbox": (600_000, 1_500_000, 700_000, 1_580_000)}
DAYS = {"start": "2023-07-01", "end": "2023-07-03"}


@pytest.mark.parametrize("crs", ["EPSG:32647", 32648, pyproj.CRS(24047), "EPSG:3857", "EPSG:4240"])
def test_values_are_those_of_sites_at_the_cell_centres(crs):
    res = 0.5 if crs == "EPSG:4240" else 50_000
    cube = siamsun.ensemble(crs=crs, res=res, region="Nan", members=2, step="hour", vars="ghi,gti", **DAYS).compute()
    y, x = cube.ghi.dims[2:]
    cells = cube.isel(realization=1).stack(cell=(y, x)).dropna("cell")
    lon, lat = pyproj.Transformer.from_crs(crs, 4326, always_xy=True).transform(cells[x].values, cells[y].values)
    series = siamsun.site_series(sites=pd.DataFrame({"lat": lat, "lon": lon}), member=1, step="hour", **DAYS)
    assert 5 < lat.size < cube[y].size * cube[x].size
    assert lat.min() > 17.6
    assert lat.max() < 20
    for name in ("ghi", "gti"):
        np.testing.assert_allclose(cells[name].T.values.ravel(), series[name], rtol=2e-4, atol=1e-3)


@pytest.mark.parametrize(
    ("crs", "size"), [("EPSG:32648", (31.7, 45.3)), ("EPSG:4240", (0.01, 0.01)), ("EPSG:4326", (1 / 120, 1 / 300))]
)
def test_like_takes_the_very_grid_of_a_raster(tmp_path, crs, size):
    x, y = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform(LON + 1e-3 / 7, LAT + 1e-3 / 3)
    transform = rasterio.Affine(size[0], 0, x, 0, -size[1], y)
    like = save_dem(tmp_path / "mine.tif", np.zeros((7, 5)), crs=crs, transform=transform, count=3)
    siamsun.write(maps := siamsun.coefficients(like=like, vars="c0"), tmp_path / "out.nc")
    siamsun.write(maps, tmp_path / "out.tif")
    siamsun.write(siamsun.coefficients(like=tmp_path / "out.nc", vars="c0"), tmp_path / "again.tif")
    with rasterio.open(tmp_path / "out.tif") as out, rasterio.open(tmp_path / "again.tif") as again:
        assert (out.crs, out.transform, out.shape) == (crs, transform, (7, 5))
        assert np.isfinite(out.read()).all()
        assert again.crs == crs
        assert again.transform.almost_equals(transform, 1e-8)
    with pytest.raises(InputError, match="is an input"):
        siamsun.write(maps, like)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("projected")
    dem = save_dem(folder / "source.gtiff", hills(530, 90))
    products = {
        "ensemble": siamsun.ensemble(members=2, **UTM, **DAYS),
        "estimate": siamsun.estimate(network(9).assign(date="2024-02-29", sunshine_h=7), **UTM),
        "slope": siamsun.terrain(dem)[["slope"]],
    }
    for name, data in products.items():
        for suffix in ("nc", "tif", "zarr"):
            siamsun.write(data, folder / f"{name}.{suffix}")
    siamsun.write(siamsun.terrain(dem), folder / "terrain")
    siamsun.write(siamsun.atlas(**UTM), folder / "atlas")
    return folder, products


@pytest.mark.notices("may be too sunny")
def test_projected_files_pass_the_cf_and_cog_checks(files, tmp_path):
    assert cf_findings([*files[0].rglob("*.nc")], tmp_path) == {}
    for path in files[0].rglob("*.tif"):
        assert cog_validate(path, strict=True, quiet=True) == (True, [], []), path


@pytest.mark.parametrize(
    "source", ["NETCDF:{}/estimate.nc:ghi", "{}/estimate_ghi.tif", 'ZARR:"{}/estimate.zarr":/ghi:0']
)
def test_gdal_places_every_format(files, source):
    info = json.loads(run(tool("gdalinfo"), "-json", source.format(files[0])).stdout)
    assert pyproj.CRS(info["coordinateSystem"]["wkt"]).to_epsg() == 32647
    assert info["geoTransform"] == [600_000, 20_000, 0, 1_580_000, 0, -20_000]


def test_stored_files_are_plotted_sliced_and_made_again(files, cli, tmp_path):
    folder, products = files
    for name in ("ensemble.nc", "ensemble.zarr", "ensemble_ghi_m001.tif", "atlas"):
        axes = siamsun.plot(folder / name).axes[0]
        assert axes.get_xlim() == (600_000, 700_000)
        assert "UTM zone 47N" in axes.get_xlabel()
    with xr.open_dataset(folder / "ensemble.nc") as stored:
        siamsun.write(stored.ghi.isel(time=1, realization=0, y=2, x=slice(1, None)), tmp_path / "row.tif")
        assert cli(*shlex.split(stored.command)[1:], "-o", "again.nc")[0] == 0
        xr.testing.assert_equal(xr.load_dataset("again.nc"), stored)
    with rasterio.open(tmp_path / "row.tif") as row:
        assert row.crs == "EPSG:32647"
        assert tuple(row.bounds) == (620_000, 1_520_000, 700_000, 1_540_000)
        np.testing.assert_array_equal(row.read(1)[0], products["ensemble"].ghi[1, 0, 2, 1:])


@pytest.mark.peer
def test_the_terrain_folder_lies_on_its_dem_in_real_qgis(files, tmp_path):
    require_qgis()
    siamsun.write(siamsun.expected(**UTM, **DAYS), tmp_path / "daily.nc")
    result = run(
        SYSTEM_PYTHON, ROOT / "scripts/check_qgis.py", files[0] / "terrain/siamsun.qgz", tmp_path / "daily.nc", tmp_path
    )
    assert result.returncode == 0, result.stdout + result.stderr
    report = json.loads(result.stdout)
    rasters = {layer["file"]: layer for layer in report["layers"] if layer["file"].endswith(".tif")}
    assert report["crs"] == "EPSG:32647"
    assert {"hillshade.tif", "gti_monthly.tif", "sky_view.tif"} <= set(rasters)
    with rasterio.open(files[0] / "source.gtiff") as dem:
        for layer in rasters.values():
            assert layer["crs"] == "EPSG:32647"
            assert layer["box"] == pytest.approx(dem.bounds, abs=1e-5)


@pytest.mark.parametrize("big", [False, True])
def test_overviews_are_the_means_of_their_cells(tmp_path, big):
    maps = siamsun.coefficients(res=0.0125, bbox=(100, 6, 101, 20), vars="c0,c2")
    with mock.patch.object(tiff_format, "BIG_FROM", 0 if big else 2**32):
        paths = siamsun.write(maps, tmp_path / "out.tif")
    assert paths[0].read_bytes()[2] == (43 if big else 42)
    assert cog_validate(paths[0], strict=True, quiet=True)[0]
    half = maps.c0.coarsen(lat=2, lon=2).mean()
    for path, level, values in (
        (paths[0], None, maps.c0),
        (paths[0], 0, half),
        (paths[0], 1, half.coarsen(lat=2, lon=2).mean()),
        (paths[1], 1, maps.c2[::4, ::4]),
    ):
        with rasterio.open(path, **({} if level is None else {"overview_level": level})) as raster:
            np.testing.assert_allclose(raster.read(1), values, rtol=1e-6)


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("--res 30", "add a projection such as --crs"),
        ("--crs 32647 --res 0.01", "give --res 1100"),
        ("--crs 32647 --res 0.25", "the unit of --res is the metre"),
        ("--crs 32647 --bbox 99,18,100,19", "those degrees are --bbox 500000,"),
        ("--bbox 500000,1990000,600000,2100000", "looks like metres"),
        ("--crs 32647 --bbox 500000,4000000,600000,4100000", "25°S to 25°N"),
        ("--crs utm47", "such as EPSG:32647"),
        ("--crs EPSG:4978", "does not say where"),
        ("--like x.tif --res 100", "leave out --res"),
    ],
)
def test_refusals(cli, words, advice):
    status, _, message = cli("expected", *words.split(), "-o", "out.nc")
    assert status == 2
    assert advice in message


def test_a_projection_has_its_own_default_cell():
    assert siamsun.coefficients(crs=32647).x.diff("x")[0] == 5000
