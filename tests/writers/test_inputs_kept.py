"""No file behind an input is overwritten."""

import numpy as np
import pytest
import rasterio
import rioxarray
import xarray as xr
from helpers import snapshot

import siamsun
from siamsun import InputError
from siamsun.core.paths import files_among
from siamsun.products.parts import inputs
from siamsun.writers.targets import output_path

BOX = {"res": 1, "bbox": (99, 14, 103, 17), "step": "year", "vars": "ghi"}
VRT = """<VRTDataset rasterXSize="6" rasterYSize="6"><SRS>EPSG:4326</SRS>
<GeoTransform>100, 0.01, 0, 15, 0, -0.01</GeoTransform><VRTRasterBand dataType="Float32" band="1"><SimpleSource>
<SourceFilename relativeToVRT="1">{}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>"""


@pytest.fixture(autouse=True)
def nothing_read_yet(monkeypatch):
    monkeypatch.setattr(inputs, "_read", set())


@pytest.fixture
def dem(tmp_path):
    (tmp_path / "tiles").mkdir()
    return save_dem(tmp_path / "tiles" / "dem.tif")


def save_dem(path, driver="GTiff", dtype="float32"):
    place = {"crs": "EPSG:4326", "transform": rasterio.Affine(0.01, 0, 100, 0, -0.01, 15)}
    with rasterio.open(path, "w", driver, 6, 6, 1, dtype=dtype, **place) as raster:
        raster.write(np.arange(10, 46, dtype=dtype).reshape(1, 6, 6))
    return path


def assert_refused(data, path, folder):
    before = snapshot(folder)
    with pytest.raises(InputError, match="an input"):
        siamsun.write(data, path)
    assert snapshot(folder) == before


def test_the_dem_is_kept_from_its_own_maps(dem, tmp_path):
    maps = siamsun.terrain(dem)
    assert_refused(maps.gti_annual, dem, tmp_path)
    assert_refused(maps.where(maps.slope > 0).gti_annual, dem, tmp_path)


def test_the_source_of_a_vrt_within_a_vrt_is_kept(dem, tmp_path):
    dem.with_suffix(".vrt").write_text(VRT.format("dem.tif"))
    (tmp_path / "all.vrt").write_text(VRT.format("tiles/dem.vrt"))
    assert_refused(siamsun.terrain(tmp_path / "all.vrt").slope, dem, tmp_path)


SOURCES = {
    "a folder": lambda dem: dem.parent,
    "a folder of folders": lambda dem: dem.parent.parent,
    "a list": lambda dem: ["other.tif", dem],
    "a pattern": lambda dem: f"{dem.parent}/*.tif",
    "a deep pattern with a part": lambda dem: f"{dem.parent.parent}/**/*.tif#1",
    "an array": lambda dem: rioxarray.open_rasterio(dem).squeeze(),
    "a lazy sum": lambda dem: rioxarray.open_rasterio(dem, chunks={"x": 3}).drop_encoding() + 1,
}


@pytest.mark.parametrize("name", SOURCES)
def test_a_tile_is_an_input_however_it_is_given(dem, name):
    with pytest.raises(InputError, match="is an input"):
        output_path(dem, [".tif"], files_among([SOURCES[name](dem)]))


def test_an_array_that_names_no_file_guards_the_rasters_of_other_programs(dem, tmp_path):
    guarded = files_among([rioxarray.open_rasterio(dem).drop_encoding() * 0.3048])
    with pytest.raises(InputError, match="may be an input"):
        output_path(dem, [".tif"], guarded)
    (ours,) = siamsun.write(siamsun.expected(**BOX), tmp_path / "ours.tif")
    assert output_path(ours, [".tif"], guarded) == ours


def test_a_report_among_the_tiles_may_be_written_again(dem):
    (report := dem.with_name("report.csv")).touch()
    assert output_path(report, [".csv"], files_among([dem.parent])) == report


def test_a_link_to_a_part_of_a_shapefile_is_kept(tmp_path):
    for suffix in ("shp", "dbf"):
        (tmp_path / f"plots.{suffix}").touch()
    (tmp_path / "plots.csv").symlink_to("plots.dbf")
    with pytest.raises(InputError, match="is an input"):
        output_path(tmp_path / "plots.csv", [".csv"], files_among([tmp_path / "plots.shp"]))


@pytest.mark.parametrize("name", ["out_ghi.tif", "out_ghi.tif.ovr"])
def test_one_of_a_set_of_geotiffs_or_its_overview_is_kept(tmp_path, name):
    save_dem(tmp_path / "out_ghi.tif")
    cube = siamsun.expected(like=save_dem(tmp_path / name), step="year", vars="ghi,dni")
    assert_refused(cube, tmp_path / "out.tif", tmp_path)


def test_a_picture_does_not_replace_a_dem_in_its_format(tmp_path):
    dem = save_dem(tmp_path / "dem.png", "PNG", "uint16")
    assert_refused(siamsun.plot(dem), dem, tmp_path)
    assert_refused(siamsun.plot(siamsun.expected(like=dem, step="year")), dem, tmp_path)


def test_an_input_within_a_store_is_kept(tmp_path):
    (store,) = siamsun.write(siamsun.expected(**BOX), tmp_path / "a.zarr")
    assert_refused(siamsun.expected(like=save_dem(store / "ghi" / "dem.tif"), step="year"), store, tmp_path)


@pytest.mark.parametrize("suffix", ["nc", "zarr"])
def test_every_file_that_xarray_reads_lazily_is_kept(tmp_path, suffix):
    paths = [siamsun.write(siamsun.expected(**BOX), tmp_path / f"{name}.{suffix}")[0] for name in "ab"]
    with xr.open_dataset(paths[0], chunks={}) as first, xr.open_dataset(paths[1], chunks={}) as second:
        assert_refused(first.ghi - second.ghi, paths[1], tmp_path)
