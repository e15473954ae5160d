"""Files are read back by the tools that users have."""

import json

import numpy as np
import pytest
import rasterio
import rioxarray  # noqa: F401
import xarray as xr
from helpers import cf_findings, network, run, tool

import siamsun

SMALL = {"res": 0.5, "start": "2024-02-27", "end": "2024-03-02"}


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("formats")
    sunshine = network(9).assign(date="2024-02-29", sunshine_h=7)
    products = {
        "ensemble": siamsun.ensemble(members=2, vars="ghi,gti,ghi_clear", **SMALL),
        "expected": siamsun.expected(**SMALL),
        "hours": siamsun.expected(step="hour", region="เชียงใหม่", **SMALL),
        "years": siamsun.ensemble(step="year", years=400, members=1, res=8, units="kWh"),
        "estimate": siamsun.estimate(sunshine, res=0.5),
        "large": siamsun.expected(res=0.02, step="month", end="2023-02-28", vars="ghi"),
    }
    for name, data in products.items():
        for suffix in ("nc", "tif", "zarr"):
            siamsun.write(data, folder / f"{name}.{suffix}")
    return folder, products


def test_netcdf_meets_cf_and_acdd(files, atlas_folder, tmp_path):
    paths = [*files[0].glob("*.nc"), *atlas_folder.glob("*.nc")]
    assert len(paths) == 8
    assert cf_findings(paths, tmp_path) == {}


def test_geotiffs_are_cloud_optimised(files, atlas_folder):
    from rio_cogeo import cog_validate

    for path in (*files[0].glob("*.tif"), *atlas_folder.glob("*.tif")):
        assert cog_validate(path, strict=True, quiet=True) == (True, [], []), path
    assert "is a valid" in run(tool("rio"), "cogeo", "validate", files[0] / "large.tif").stdout


def test_cdo_reads_dates_places_and_values(files):
    path, cube = files[0] / "ensemble.nc", files[1]["ensemble"]
    assert run(tool("cdo"), "-s", "showdate", path).stdout.split() == [
        "2024-02-27",
        "2024-02-28",
        "2024-02-29",
        "2024-03-01",
        "2024-03-02",
    ]
    found = run(
        tool("cdo"),
        "-s",
        "outputtab,date,lev,lat,lon,value",
        "-sellonlatbox,100,100.5,15,15.5",
        "-seltimestep,3",
        "-selname,ghi",
        path,
    )
    assert not found.stderr
    date, *numbers = found.stdout.splitlines()[-1].split()
    assert date == "2024-02-29"
    assert list(map(float, numbers)) == pytest.approx(
        [1, 15.25, 100.25, cube.ghi.sel(lat=15.25, lon=100.25).values[2, 1]], rel=1e-5
    )


@pytest.mark.parametrize("source", ["NETCDF:{}/expected.nc:ghi", "{}/expected_ghi.tif"])
def test_gdal_reads_crs_places_and_values(files, source):
    source = source.format(files[0])
    info = json.loads(run(tool("gdalinfo"), "-json", source).stdout)
    assert 'ID["EPSG",4326]' in info["coordinateSystem"]["wkt"]
    assert info["geoTransform"] == pytest.approx([97, 0.5, 0, 20.5, 0, -0.5])
    assert (info["bands"][2]["unit"], info["bands"][2]["noDataValue"]) == ("MJ m-2 day-1", "NaN")
    assert info["bands"][2].get("description", "2024-02-29") == "2024-02-29"
    values = run(tool("gdallocationinfo"), "-valonly", "-wgs84", source, 100.4, 15.1).stdout.split()
    np.testing.assert_allclose(np.array(values, float), files[1]["expected"].ghi.sel(lat=15.25, lon=100.25), rtol=1e-6)


def test_all_formats_hold_the_same_values(files):
    folder, products = files
    seconds = xr.coders.CFDatetimeCoder(time_unit="s")
    for name, data in products.items():
        for suffix in ("nc", "zarr"):
            with xr.open_dataset(folder / f"{name}.{suffix}", decode_times=seconds) as stored:
                xr.testing.assert_equal(stored.set_coords(list(data.coords)), data)
                assert stored.ghi.rio.crs == "EPSG:4326"
                assert stored.attrs["siamsun_format"] == 1
    with (
        rasterio.open(folder / "ensemble_gti_m001.tif") as member,
        rasterio.open(folder / "large.tif") as large,
    ):
        np.testing.assert_array_equal(member.read(), products["ensemble"].gti[:, 1])
        np.testing.assert_array_equal(large.read(), products["large"].ghi)


def test_days_and_hours_are_stamped_in_utc(files):
    days, hours = (xr.load_dataset(files[0] / f"{name}.nc") for name in ("expected", "hours"))
    for data, moments in (
        (days, ["2024-02-26T17:00", "2024-02-27T05:00", "2024-02-27T17:00"]),
        (hours, ["2024-02-26T17:00", "2024-02-26T17:30", "2024-02-26T18:00"]),
    ):
        start, end = data.time_bnds.values[0]
        assert [start, data.time.values[0], end] == list(map(np.datetime64, moments))
    with rasterio.open(files[0] / "hours_ghi.tif") as raster:
        assert raster.descriptions[13] == "2024-02-27T13:00+07:00"
        assert raster.units[0] == "W m-2"


SLICES = {
    "one day and member": lambda d: d.sel(time="2024-02-29T05").isel(realization=1),
    "one cell": lambda d: d.sel(lat=15.25, lon=100.25).isel(realization=[0]),
    "one row": lambda d: d.isel(lat=[9], realization=0),
    "a variable": lambda d: d.ghi.isel(realization=0, time=slice(1, 4)),
    "south first": lambda d: d.isel(realization=0).sortby("lat"),
    "thinned": lambda d: d.isel(realization=0, lat=slice(0, None, 2), lon=slice(0, None, 2)),
    "a mean": lambda d: d[["ghi"]].mean(["time", "realization"]),
    "interpolated": lambda d: d.isel(realization=0).interp(lat=[15.5, 15.4, 15.3], lon=[100.0, 100.2, 100.4]),
    "in memory": lambda d: d.isel(realization=0).transpose("lon", "lat", ...).compute(),
    "uneven chunks": lambda d: d.isel(realization=0).chunk(time=(1, 3, 1), lat=(7, 23)),
}


@pytest.mark.parametrize("name", SLICES)
def test_a_sliced_dataset_is_written_in_its_place(name, tmp_path):
    part = SLICES[name](siamsun.ensemble(members=2, **SMALL))
    ghi = (part if isinstance(part, xr.DataArray) else part.ghi).compute()
    for suffix in ("nc", "zarr", "tif"):
        siamsun.write(part, tmp_path / f"part.{suffix}")
    for suffix in ("nc", "zarr"):
        stored = xr.load_dataset(tmp_path / f"part.{suffix}")
        assert ("time_bnds" in stored) == ("time" in ghi.coords)
        assert np.isfinite(ghi).any()
        assert abs(stored.ghi - ghi).max() < 2e-6
        assert stored.ghi.count() == ghi.count()
    lat, lon = (np.atleast_1d(ghi[axis])[ghi[axis].size // 3] for axis in ("lat", "lon"))
    with rasterio.open(tmp_path / "part.tif") as raster:
        assert raster.transform.e < 0
        assert raster.xy(*raster.index(lon, lat)) == pytest.approx((lon, lat))
        np.testing.assert_array_equal(
            next(raster.sample([(lon, lat)])), stored.ghi.sel(lat=lat, lon=lon).values.ravel()
        )


def test_a_stored_cube_converts_and_is_never_overwritten(files, tmp_path):
    with xr.open_dataset(files[0] / "expected.nc") as stored:
        siamsun.write(stored.isel(time=[2]), tmp_path / "day.zarr")
        with pytest.raises(siamsun.InputError, match="input"):
            siamsun.write(stored, files[0] / "expected.nc")
    np.testing.assert_array_equal(xr.open_zarr(tmp_path / "day.zarr").dni, files[1]["expected"].dni[2:3])


def test_rounding_keeps_its_bound():
    from siamsun.core.cells import rounded

    values = np.random.default_rng(0).lognormal(0, 3, 100_000).astype(np.float32)
    assert 2**-15 < np.abs(rounded(values) / values.astype(float) - 1).max() <= 2**-14


def test_more_bands_than_gdal_shows_get_a_notice(tmp_path):
    with pytest.warns(siamsun.Notice, match="32,768"):
        siamsun.write(siamsun.ensemble(res=10, members=90), tmp_path / "many.nc")


def test_times_stay_true_after_resampling_or_undecoded(files, tmp_path):
    with xr.open_dataset(files[0] / "expected.nc") as stored:
        siamsun.write(stored.resample(time="MS").mean(), tmp_path / "months.nc")
    assert "time_bnds" not in xr.load_dataset(tmp_path / "months.nc")
    with xr.open_dataset(files[0] / "expected.nc", decode_times=False) as stored:
        siamsun.write(stored, tmp_path / "raw.nc")
    np.testing.assert_array_equal(xr.load_dataset(tmp_path / "raw.nc").time_bnds, files[1]["expected"].time_bnds)
