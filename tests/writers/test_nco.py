"""Cubes are joined, averaged and converted by NCO, CDO, GDAL and xarray."""

import json

import numpy as np
import pytest
import xarray as xr
from helpers import run, tool

import siamsun

SMALL = {"res": 1, "bbox": (98, 13, 102, 16), "vars": "ghi,ghi_clear", "members": 3}


@pytest.fixture(scope="module")
def halves(tmp_path_factory):
    """A cube across a new year, and the files of its two halves, whose times have different epochs."""
    folder = tmp_path_factory.mktemp("halves")
    cube = siamsun.ensemble(start="2023-12-29", end="2024-01-02", **SMALL).compute()
    parts = {"old.nc": cube.isel(time=slice(3)), "new.nc": cube.isel(time=slice(3, None))}
    return cube, [siamsun.write(part, folder / name)[0] for name, part in parts.items()]


def made_by(name, *words):
    """Run a tool whose last word is its output, and load that."""
    result = run(tool(name), *words)
    assert result.returncode == 0, result.stderr
    return xr.load_dataset(words[-1])


def test_ncrcat_joins_times_bounds_and_values(halves, tmp_path):
    cube, paths = halves
    joined = made_by("ncrcat", *paths, tmp_path / "joined.nc")
    for name in ("time", "time_bnds", "ghi", "ghi_clear"):
        np.testing.assert_array_equal(joined[name], cube[name], err_msg=name)
    (image,) = siamsun.plot(tmp_path / "joined.nc", time="2024-01-02", member=2).axes[0].images
    np.testing.assert_allclose(image.get_array().filled(np.nan)[::-1], cube.ghi[-1, 2])


def test_ncra_averages_and_its_picture_is_not_taken_for_one_day(halves, tmp_path):
    cube, paths = halves
    mean = made_by("ncra", *paths, tmp_path / "mean.nc")
    np.testing.assert_allclose(mean.ghi[0], cube.ghi.mean("time"), rtol=1e-6)
    assert "mean by ncra, centred on 2023-12-31" in siamsun.plot(tmp_path / "mean.nc").axes[0].get_title("left")


@pytest.mark.parametrize(("operator", "method"), [("vertmean", "mean"), ("vertstd", "std")])
def test_cdo_takes_the_members_for_levels(halves, tmp_path, operator, method):
    cube, paths = halves
    found = made_by("cdo", "-s", operator, paths[0], tmp_path / "found.nc")
    np.testing.assert_allclose(found.ghi, getattr(cube.ghi[:3], method)("realization"), rtol=1e-4)


@pytest.mark.parametrize("decode_coords", [True, "all"])
def test_xarray_saves_a_store_as_netcdf(halves, tmp_path, decode_coords):
    cube, _ = halves
    (store,) = siamsun.write(cube, tmp_path / "a.zarr")
    xr.open_zarr(store, decode_coords=decode_coords).to_netcdf(tmp_path / "a.nc")
    xr.testing.assert_equal(xr.load_dataset(tmp_path / "a.nc").set_coords("crs").ghi, cube.ghi)


@pytest.mark.parametrize(("crs", "res", "axes"), [("EPSG:4326", 2, [2, 1]), ("EPSG:32647", 200_000, [1, 2])])
def test_gdal_finds_the_crs_of_a_store(tmp_path, crs, res, axes):
    (store,) = siamsun.write(siamsun.coefficients(vars="c0", crs=crs, res=res), tmp_path / "a.zarr")
    found = json.loads(run(tool("gdalinfo"), "-json", f'ZARR:"{store}":/c0').stdout)["coordinateSystem"]
    assert f'ID["EPSG",{crs.removeprefix("EPSG:")}]' in found["wkt"]
    assert found["dataAxisToSRSAxisMapping"] == axes
