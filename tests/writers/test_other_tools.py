"""What GDAL, xarray and rioxarray make of our files, and what we make of theirs."""

import json
import sqlite3

import numpy as np
import pyogrio.raw
import pytest
import rasterio
import rioxarray  # noqa: F401
import shapely
import xarray as xr
from helpers import run, tool
from rio_cogeo import cog_validate

import siamsun
from siamsun import InputError

SMALL = {"res": 1, "bbox": (99, 14, 103, 17)}


@pytest.mark.parametrize(
    "box", [(101.3, 15.2, 101.35, 15.25), (101.3, 15.2, 101.35, 15.4), (101.3, 15.2, 101.5, 15.25)]
)
def test_a_netcdf_one_cell_wide_or_high_lies_in_its_place(tmp_path, box):
    siamsun.write(maps := siamsun.coefficients(bbox=box, vars="c0"), tmp_path / "a.nc")
    info = json.loads(run(tool("gdalinfo"), "-json", tmp_path / "a.nc").stdout)
    assert info["geoTransform"] == pytest.approx([box[0], 0.05, 0, box[3], 0, -0.05])
    corner = run(tool("gdallocationinfo"), "-valonly", "-wgs84", tmp_path / "a.nc", box[0] + 0.01, box[3] - 0.01)
    assert float(corner.stdout) == pytest.approx(float(maps.c0[0, 0]))


@pytest.mark.parametrize(
    ("output", "raster"), [("a.tif", "a.tif"), ("a.nc", "a.nc"), ("atlas", "atlas/ghi_annual.tif")]
)
def test_gdal_does_not_keep_the_statistics_of_an_earlier_file(tmp_path, blank_overview, output, raster):
    means = []
    for units in ("MJ", "kWh"):
        maps = siamsun.atlas(units=units, **SMALL)
        siamsun.write(maps if output == "atlas" else maps[["ghi_annual"]], tmp_path / output)
        assert not list(tmp_path.rglob("*.ovr"))
        means.append(json.loads(run(tool("gdalinfo"), "-json", "-stats", tmp_path / raster).stdout)["bands"][0]["mean"])
        (tmp_path / f"{raster}.ovr").write_bytes(b"")
        if output == "a.tif":
            (tmp_path / output).unlink()
    assert means[0] / means[1] == pytest.approx(3.6, rel=1e-3)


@pytest.mark.notices("too few to fit a variogram")
def test_h5netcdf_reads_and_writes_our_files_again(tmp_path):
    ours = siamsun.expected(stations="exell1984", step="year", **SMALL)
    assert all(
        value.isascii()
        for each in (ours, siamsun.atlas(**SMALL))
        for value in each.attrs.values()
        if isinstance(value, str)
    )
    siamsun.write(ours.assign_attrs(title="เชียงใหม่ – ก"), tmp_path / "a.nc")
    xr.load_dataset(tmp_path / "a.nc", engine="h5netcdf").to_netcdf(tmp_path / "b.nc", engine="h5netcdf")
    assert {xr.load_dataset(tmp_path / name, engine="netcdf4").title for name in ("a.nc", "b.nc")} == {"เชียงใหม่ – ก"}


def test_the_documented_route_from_an_ensemble_to_rioxarray(tmp_path):
    siamsun.write(siamsun.ensemble(members=2, step="month", **SMALL), tmp_path / "a.nc")
    with xr.open_dataset(tmp_path / "a.nc", decode_coords="all") as cube:
        utm = cube["ghi"].isel(realization=0).rio.reproject("EPSG:32647")
    for suffix in ("tif", "nc"):
        siamsun.write(utm, tmp_path / f"utm.{suffix}")
    with rasterio.open(tmp_path / "utm.tif") as raster:
        assert raster.crs == "EPSG:32647"
        assert raster.transform.almost_equals(utm.rio.transform(), 1e-4)
        np.testing.assert_array_equal(raster.read(), utm)
    assert xr.load_dataset(tmp_path / "utm.nc", decode_coords="all").rio.crs == "EPSG:32647"


REDUCTIONS = {
    "seasons": lambda d: d.groupby("time.season").mean(),
    "area mean": lambda d: d.mean(["lat", "lon"]),
    "zonal mean": lambda d: d.mean("lon"),
    "yes or no": lambda d: d.mean(["lat", "lon"]) > 18,
    "one number": lambda d: d.mean(),
    "maps beside a series": lambda d: d.assign(dni=d.dni.mean(["lat", "lon"])),
    "odd attributes": lambda d: d.assign_attrs(yes=True, nothing=None, words=["a", "b"], more={"a": 1}, numbers=[1, 2]),
    "reprojected": lambda d: d.drop_vars(["lat_bnds", "lon_bnds", "time_bnds"]).rio.reproject(
        "EPSG:4326", resolution=0.7
    ),
}


@pytest.mark.parametrize("name", REDUCTIONS)
@pytest.mark.parametrize("suffix", ["nc", "zarr"])
def test_reduced_datasets_are_written(tmp_path, name, suffix):
    reduced = REDUCTIONS[name](siamsun.expected(step="month", vars="ghi,dni", **SMALL))
    stored = xr.load_dataset(siamsun.write(reduced, tmp_path / f"a.{suffix}")[0])
    for variable in ("ghi", "dni"):
        np.testing.assert_allclose(stored.data_vars[variable], reduced[variable], rtol=1e-6)
    if name == "seasons":
        assert stored["season"].values.tolist() == ["DJF", "JJA", "MAM", "SON"]
        with rasterio.open(siamsun.write(reduced.ghi, tmp_path / "a.tif")[0]) as raster:
            assert raster.descriptions[1] == "season JJA"
    if name == "area mean":
        assert "time_bnds" in stored
        with pytest.raises(InputError, match=r"Write \.nc"):
            siamsun.write(reduced, tmp_path / "a.tif")
    assert name != "odd attributes" or (stored.yes, list(stored.numbers), "nothing" in stored.attrs) == (
        "true",
        [1, 2],
        False,
    )


@pytest.mark.parametrize("stored", [False, True])
def test_time_is_described_only_while_the_steps_are_ours(tmp_path, stored):
    days = siamsun.expected(vars="ghi", end="2023-01-09", **SMALL)
    days = xr.load_dataset(siamsun.write(days, tmp_path / "days.nc")[0], decode_coords="all") if stored else days
    for ours, changed in (
        (not stored, days.isel(time=slice(1, None, 3))),
        (True, days.isel(time=slice(1, None, 2))),
        (True, 2 * days.isel(time=[4]).ghi),
        (False, days.resample(time="MS").max(keep_attrs=True)),
        (False, days.coarsen(time=3).max()),
        (False, days.chunk().coarsen(time=9).mean()),
    ):
        found = xr.load_dataset(siamsun.write(changed, tmp_path / "a.nc")[0])
        assert ("time_bnds" in found, "cell_methods" in found.ghi.attrs) == (ours, ours)


def test_annual_maps_name_their_method_and_their_errors(atlas_folder):
    maps, coefficients = (xr.load_dataset(atlas_folder / name) for name in ("climatology.nc", "coefficients.nc"))
    assert "time mean" in maps.ghi_annual.cell_methods
    assert coefficients.c0.ancillary_variables == "c0_se"
    assert maps.ghi_annual.ancillary_variables == "ghi_se ghi_year_sd"
    assert maps.ghi.ancillary_variables == "ghi_month_se"


def test_a_month_of_an_atlas_in_zarr_is_plotted(tmp_path):
    (store,) = siamsun.write(siamsun.atlas(**SMALL)[["ghi"]], tmp_path / "atlas.zarr")
    assert "July" in siamsun.plot(store, time="07").axes[0].get_title("left")


@pytest.mark.parametrize("name", ["a!b;c.gpkg", "a!b;c.shp"])
def test_vector_paths_with_the_marks_of_a_uri(tmp_path, name):
    (folder := tmp_path / "wow! x;y").mkdir()
    table = siamsun.zones("Phuket")
    siamsun.write(table, folder / "a!b;c.gpkg")
    pyogrio.raw.write(
        str(tmp_path / "s.shp"),
        shapely.to_wkb(table["geometry"]),
        [],
        [],
        geometry_type="MultiPolygon",
        crs="EPSG:4326",
    )
    for part in tmp_path.glob("s.*"):
        part.rename(folder / f"a!b;c{part.suffix}")
    assert siamsun.zones(folder / name)["ghi_mean"][0] == pytest.approx(table["ghi_mean"][0], rel=1e-5)


@pytest.mark.parametrize("srs", [-1, 0])
def test_a_geopackage_without_a_crs(tmp_path, srs):
    siamsun.write(siamsun.zones("Phuket"), path := tmp_path / "a.gpkg")
    with sqlite3.connect(path) as database:
        for table in ("gpkg_geometry_columns", "gpkg_contents"):
            database.execute(f"update {table} set srs_id = {srs}")
    database.close()
    with pytest.warns(siamsun.Notice, match="names no CRS"):
        assert len(siamsun.zones(path)) == 1


def test_a_narrow_geotiff_is_tiled_and_a_tiny_one_has_a_sensible_size(cli, tmp_path):
    assert cli("coefficients", "--vars", "c0", "--res", 0.01, "--bbox", "100,13,100.8,19", "-o", "a.tif")[0] == 0
    assert cog_validate(tmp_path / "a.tif", strict=True, quiet=True) == (True, [], [])
    assert "about 20 kB" in cli("coefficients", "--vars", "c0", "--bbox", "100,14,100.01,14.01", "-o", "a.nc")[2]
