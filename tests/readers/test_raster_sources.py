"""Tiles, masks and xarray objects give what the one plain file gives, and no file stays open or is remembered."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import psutil
import pytest
import rasterio
import rasterio.shutil
import rioxarray
import xarray as xr
from grounds import LAT, LON, hills, save_dem, save_tiles
from rasterio.enums import ColorInterp

import siamsun
from siamsun import InputError, Notice
from siamsun.readers.rasters import lattice, sampling
from siamsun.readers.rasters.dem import read_dem
from siamsun.readers.rasters.grids import open_grid
from siamsun.readers.rasters.ground import open_ground
from siamsun.readers.rasters.opening import open_raster_file
from siamsun.readers.rasters.sampling import open_raster

pytestmark = pytest.mark.notices("may be too sunny")

HEIGHTS = (150 + hills(40, 48, relief=200)).round().astype(np.float32)
HOLE = np.zeros(HEIGHTS.shape, bool)
HOLE[5:12, 20:30] = True
HOLED = np.where(HOLE, np.nan, HEIGHTS)
BOX = (LON - 0.1, LAT - 0.1, LON + 0.1, LAT + 0.1)
PLACES = np.linspace(LAT - 0.04, LAT + 0.04, 30), np.linspace(LON + 0.04, LON - 0.04, 30)
SMALL_MAP = {"bbox": (100, 14, 101, 15), "res": 0.5, "mask": False}


def ground_heights(source):
    ground = open_ground("DEM", source, None)
    rows, columns = ground.file.grid.shape
    return ground.heights(0, slice(0, rows), slice(0, columns))


USES = {
    "terrain": ground_heights,
    "dem": lambda source: read_dem(source, BOX).heights,
    "background": lambda source: open_raster("--background", source).at(*PLACES),
    "like": lambda source: open_grid("--like", source, any_variable=True).grid.bounds,
}


@pytest.fixture(params=USES)
def use(request):
    return USES[request.param]


@pytest.fixture
def whole(tmp_path):
    return save_dem(tmp_path / "whole.tif", HOLED, 300, nodata=np.nan)


def open_files(folder):
    return [file.path for file in psutil.Process().open_files() if file.path.startswith(str(folder))]


@pytest.mark.parametrize("form", ["folder", "list", "pattern", "with sidecars", "overlapping", "nested", "arrays"])
def test_tiles_are_the_whole(tmp_path, whole, use, form):
    folder = tmp_path / "tiles [1]" if form == "folder" else tmp_path / "tiles"
    tiles = save_tiles(folder, whole, shared=3 if form == "overlapping" else 0)
    (folder / "t00.tif.aux.xml").write_text("<PAMDataset/>")
    given = {
        "list": tiles[::-1],
        "pattern": str(folder / "t*.tif"),
        "with sidecars": str(folder / "*"),
        "arrays": [xr.load_dataarray(tile, engine="rasterio") for tile in tiles],
    }.get(form, folder)
    if form == "nested":
        for tile in tiles:
            os.renames(tile, folder / tile.stem / "DEM.TIF")
    np.testing.assert_allclose(use(given), use(whole), rtol=1e-9)


def test_a_missing_tile_is_a_void(tmp_path, whole):
    expected = HOLED.copy()
    expected[:20, :24] = np.nan
    np.testing.assert_array_equal(ground_heights(save_tiles(tmp_path / "tiles", whole)[1:]), expected)


def test_the_filler_of_one_tile_does_not_hide_the_ground_of_another(tmp_path):
    left = save_dem(tmp_path / "a.tif", np.where(np.arange(48) < 24, HEIGHTS, 0), 300)
    right = save_dem(tmp_path / "b.tif", np.where(np.arange(48) < 24, -9999, HEIGHTS), 300)
    np.testing.assert_array_equal(ground_heights([left, right]), HEIGHTS)


@pytest.mark.parametrize(
    ("other", "message"),
    [
        ({"crs": "EPSG:32648"}, "is in WGS 84 / UTM zone 48N"),
        ({"cell": 200}, "has cells of 200 by 200"),
        ({"at": (LAT, LON + 0.0014)}, "0.50 of a cell off"),
        ({"count": 2}, "has 2 bands"),
        ({"units": "ft"}, "is in ft"),
        ({"heights": HEIGHTS / 2}, "different values in the same cells"),
    ],
)
def test_files_that_are_not_tiles_of_one_raster_are_refused(tmp_path, whole, other, message):
    path = save_dem(tmp_path / "other.tif", **{"heights": HEIGHTS, "cell": 300} | other)
    with pytest.raises(InputError, match=message):
        open_raster_file("DEM", [whole, path])


def test_tiles_that_disagree_along_a_seam_get_a_notice(tmp_path, whole):
    tiles = save_tiles(tmp_path / "tiles", whole, rows=1, shared=2)
    with rasterio.open(tiles[1], "r+") as tile:
        tile.write(tile.read() + 30)
    with pytest.warns(Notice, match="differ where they overlap"):
        open_raster_file("DEM", tiles)


@pytest.mark.parametrize(
    ("name", "message"), [(".", "is a folder without GeoTIFF"), ("*.tif", "none matches it"), (None, "names no raster")]
)
def test_no_tiles_at_all_are_refused(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        open_raster_file("DEM", tmp_path / name if name else [])


def save_hidden(folder, way):
    """The heights with 77 in the hole, which only an alpha band, a mask, a sidecar or a VRT marks."""
    path = folder / "hidden.tif"
    filled = np.where(HOLE, 77, HEIGHTS)
    save_dem(path, filled, 300, count=2 if way == "alpha" else 1, **{"alpha": "yes"} if way == "alpha" else {})
    if way == "alpha":
        with rasterio.open(path, "r+") as raster:
            raster.write(np.where(HOLE, 0, 255).astype(np.float32), 2)
            assert raster.colorinterp[1] == ColorInterp.alpha
    elif way in ("mask", "mask beside"):
        with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=way == "mask"), rasterio.open(path, "r+") as raster:
            raster.write_mask(~HOLE)
    elif way == "mask and nodata":
        with rasterio.open(path, "r+") as raster:
            raster.write_mask(~HOLE | (np.arange(48) < 25))
            raster.nodata = 77
    elif way == "sidecar":
        band = '<PAMRasterBand band="1"><NoDataValue>77</NoDataValue></PAMRasterBand>'
        (folder / "hidden.tif.aux.xml").write_text(f"<PAMDataset>{band}</PAMDataset>")
    else:
        rasterio.shutil.copy(path, path := folder / "hidden.vrt", driver="VRT")
        with rasterio.open(path, "r+") as raster:
            raster.nodata = 77
    return path


@pytest.mark.parametrize("way", ["alpha", "mask", "mask beside", "mask and nodata", "sidecar", "vrt"])
def test_every_mark_of_nodata_counts(tmp_path, whole, use, way):
    np.testing.assert_array_equal(use(save_hidden(tmp_path, way)), use(whole))


def test_an_array_keeps_the_alpha_band_of_its_file(tmp_path, whole, use):
    with rioxarray.open_rasterio(save_hidden(tmp_path, "alpha")) as array:
        np.testing.assert_array_equal(use(array), use(whole))


def turned(folder, whole, term):
    with rasterio.open(whole) as raster:
        a, _, c, _, e, f = raster.transform[:6]
    return save_dem(folder / "turned.tif", HOLED, transform=rasterio.Affine(a, term, c, term, e, f), nodata=np.nan)


@pytest.mark.parametrize(
    "opened", [str, lambda path: xr.load_dataarray(path, engine="rasterio")], ids=["file", "array"]
)
def test_rotation_noise_is_overlooked(tmp_path, whole, use, opened):
    np.testing.assert_allclose(use(opened(turned(tmp_path, whole, 1e-9))), use(whole), rtol=1e-6)


def test_a_truly_rotated_dem_still_serves_the_drift(tmp_path, whole):
    heights = read_dem(turned(tmp_path, whole, 100), BOX).heights
    assert np.nanmean(heights) == pytest.approx(np.nanmean(HOLED), rel=0.03)


def test_a_background_that_is_read_in_blocks_gives_the_values_of_the_whole(whole, monkeypatch):
    at_once = USES["background"](whole)
    for name, value in (("_MOST_KEPT_VALUES", 0), ("_WINDOW_SIDE", 7), ("_BLOCK_VALUES", 70)):
        monkeypatch.setattr(sampling, name, value)
    np.testing.assert_array_equal(USES["background"](whole), at_once)


def test_a_dem_that_is_read_in_windows_gives_the_heights_of_the_whole(tmp_path, monkeypatch):
    path = save_dem(tmp_path / "dem.tif", 150 + hills(200, 200, relief=200), 100)
    at_once = read_dem(path, BOX).at(*PLACES)
    monkeypatch.setattr(lattice, "_CELLS_AT_ONCE", 5000)
    np.testing.assert_allclose(read_dem(path, BOX).at(*PLACES), at_once, atol=0.5)


@pytest.mark.parametrize("form", ["raw", "masked", "dask", "dataset", "transposed", "crs as attribute", "netcdf"])
@pytest.mark.parametrize(("crs", "cell"), [("EPSG:24047", 300), ("EPSG:4240", 1 / 360)])
def test_an_array_gives_what_its_file_gives(tmp_path, use, form, crs, cell):
    packed = np.where(HOLE, -1, (HEIGHTS - 100) * 2)
    path = save_dem(tmp_path / "packed.tif", packed, cell, crs, dtype="int16", nodata=-1)
    with rasterio.open(path, "r+") as raster:
        raster.scales, raster.offsets = [0.5], [100]
    options = {"masked": {"mask_and_scale": True}, "dask": {"chunks": 16}}.get(form, {})
    with rioxarray.open_rasterio(path, **options) as array:
        if form == "dataset":
            array = array.to_dataset(name="z")
        elif form == "transposed":
            array = array.load()[0].sortby("y").T
        elif form == "crs as attribute":
            array = array.drop_vars("spatial_ref").assign_attrs(crs=crs)
        elif form == "netcdf":
            array.to_netcdf(array := tmp_path / "packed.nc")
        np.testing.assert_allclose(use(array), use(path), rtol=1e-6)


def test_terrain_maps_an_array_and_leaves_it_as_it_was(whole):
    with rioxarray.open_rasterio(whole, chunks=16) as array:
        before = array.copy()
        xr.testing.assert_equal(siamsun.terrain(array), siamsun.terrain(whole))
        xr.testing.assert_identical(array, before)


def test_an_array_that_was_changed_in_place_is_read_anew(whole):
    array = xr.load_dataarray(whole, engine="rasterio")
    ground_heights(array)
    array.data += 10
    np.testing.assert_array_equal(ground_heights(array), HOLED + 10)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (HEIGHTS, "is a ndarray"),
        (xr.DataArray(HEIGHTS), "has no latitude and longitude"),
        (xr.DataArray(HEIGHTS, {"y": 1e6 + np.arange(40), "x": np.arange(48)}), "write_crs"),
        (xr.Dataset(dict.fromkeys("ab", (("lat", "lon"), HEIGHTS)), {"lat": range(40), "lon": range(48)}), "a, b"),
    ],
)
def test_an_array_that_is_no_raster_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        open_raster_file("DEM", given)


def test_a_result_serves_as_background_and_as_grid_like_its_files(tmp_path):
    ghi = siamsun.atlas(res=2 / 3, mask=False).ghi

    def mapped(source):
        return siamsun.expected(background=source, like=source, step="month", vars="ghi").ghi

    from_array = mapped(ghi).compute()
    xr.testing.assert_equal(from_array.lat, ghi.lat)
    for name in ("ghi.nc", "ghi.tif"):
        (path,) = siamsun.write(ghi, tmp_path / name)
        np.testing.assert_array_equal(mapped(path), from_array)


def sunshine(times):
    lat, lon = np.arange(13.0, 17), np.arange(99.0, 103)
    hours = 4 + np.arange(len(times))[:, None, None] % 5 + (lat[:, None] - 13) / 2 + (lon - 99) / 4
    return xr.Dataset(
        {"sunshine": (("time", "lat", "lon"), hours, {"units": "h"})}, {"time": times, "lat": lat, "lon": lon}
    )


def estimated(records):
    return siamsun.estimate(records, vars="ghi", **SMALL_MAP).ghi.compute()


@pytest.mark.parametrize("form", ["dataset", "array", "dask", "undecoded", "all coordinates"])
@pytest.mark.parametrize("dating", ["stamped at the end", "noleap", "own zone"])
def test_records_in_an_array_give_what_their_file_gives(tmp_path, form, dating):
    data = sunshine(np.arange(1.0, 5))
    data.time.attrs["units"] = "days since 2023-03-01" + (" 03:00:00 +07:00" if dating == "own zone" else "")
    if dating == "noleap":
        data.time.attrs["calendar"] = "noleap"
    if dating == "stamped at the end":
        data["span"] = ("time", "two"), np.c_[0:4, 1:5]
        data.time.attrs["bounds"] = "span"
    data.to_netcdf(path := tmp_path / "sunshine.nc")
    options = {"dask": {"chunks": {}}, "undecoded": {"decode_cf": False}, "all coordinates": {"decode_coords": "all"}}
    with xr.open_dataset(path, **options.get(form, {})) as opened:
        from_array = estimated(opened.sunshine if form == "array" else opened)
    xr.testing.assert_equal(from_array, estimated(path))


def test_sunshine_as_durations_on_a_clock_with_a_zone():
    plain = sunshine(pd.date_range("2023-03-01", periods=3))
    durations = (plain.sunshine.drop_attrs() * 3600).astype("timedelta64[s]")
    zoned = durations.assign_coords(time=pd.date_range("2023-03-01 05:00", periods=3, tz="Asia/Bangkok"))
    xr.testing.assert_equal(estimated(zoned), estimated(plain))


@pytest.mark.parametrize("kept", [0, 1000])
def test_records_may_come_in_tiles_of_space_and_time(tmp_path, monkeypatch, kept):
    monkeypatch.setattr("siamsun.readers.netcdf.records._MOST_KEPT_VALUES", kept)
    data = sunshine(pd.date_range("2023-03-01", periods=4))
    for step, column in np.ndindex(2, 2):
        part = data.isel(time=slice(2 * step, 2 * step + 2), lon=slice(2 * column, 2 * column + 2))
        part.to_netcdf(tmp_path / f"{step}{column}.nc")
    xr.testing.assert_equal(estimated(tmp_path), estimated(data))
    xr.testing.assert_equal(estimated(str(tmp_path / "*.nc")), estimated(data))
    assert not open_files(tmp_path)
    with pytest.raises(InputError, match="several steps of sunshine on 2023-03-01"):
        estimated([data, data.isel(lon=slice(1, None))])
    with pytest.raises(InputError, match="on another grid"):
        estimated([data, data.assign_coords(lon=data.lon + 0.5)])


def test_a_geotiff_of_records_is_told_what_serves(whole):
    with pytest.raises(InputError, match="is a GeoTIFF, but records on a grid need an axis of time"):
        estimated(whole)


def test_the_variable_after_a_hash_is_the_one_that_is_read(tmp_path):
    data = sunshine(pd.date_range("2023-03-01", periods=2))
    data.assign(sund=(data.sunshine / 2).assign_attrs(units="h")).to_netcdf(tmp_path / "two.nc")
    xr.testing.assert_equal(estimated(f"{tmp_path}/two.nc#sunshine"), estimated(data))


def save_as(path, heights):
    geotiff = save_dem(path.with_suffix(".tif"), heights, 300)
    if path.suffix == ".nc":
        xr.load_dataarray(geotiff, engine="rasterio").to_netcdf(path)
    return path


@pytest.mark.parametrize("suffix", [".tif", ".nc"])
@pytest.mark.parametrize("name", ["terrain", "dem", "background"])
def test_a_file_is_closed_and_forgotten_even_if_its_size_and_time_stay(tmp_path, monkeypatch, name, suffix):
    monkeypatch.setattr(sampling, "_MOST_KEPT_VALUES", 0)
    first = save_as(tmp_path / f"first{suffix}", HEIGHTS)
    second = save_as(tmp_path / f"second{suffix}", HEIGHTS + 10)
    shutil.copystat(first, second)
    before = USES[name](first)
    assert not open_files(tmp_path)
    shutil.copy2(second, first)
    np.testing.assert_allclose(USES[name](first), before + 10, rtol=1e-6)


def test_a_change_to_the_source_of_a_vrt_counts(tmp_path, whole):
    rasterio.shutil.copy(whole, vrt := tmp_path / "dem.vrt", driver="VRT")
    ground_heights(vrt)
    save_dem(whole, HEIGHTS + 10, 300)
    np.testing.assert_array_equal(ground_heights(vrt), HEIGHTS + 10)


@pytest.mark.parametrize("suffix", [".tif", ".nc"])
def test_a_lazy_result_refuses_a_file_that_has_changed_since(tmp_path, suffix):
    path = save_as(tmp_path / f"dem{suffix}", HEIGHTS)
    maps = siamsun.terrain(path)
    assert not open_files(tmp_path)
    save_as(path, HEIGHTS[:-1])
    with pytest.raises(InputError, match="was changed or removed"):
        maps.compute()


@pytest.mark.parametrize("attrs", [{"valid_range": "0, 300"}, {"valid_range": "0-300"}, {"valid_max": "300"}])
def test_a_valid_range_may_be_text(whole, attrs):
    array = xr.load_dataarray(whole, engine="rasterio").assign_attrs(attrs)
    np.testing.assert_array_equal(ground_heights(array), np.where(HOLED > 300, np.nan, HOLED))


def test_a_valid_range_without_numbers_hides_nothing(whole):
    array = xr.load_dataarray(whole, engine="rasterio").assign_attrs(valid_range="unknown")
    np.testing.assert_array_equal(ground_heights(array), HOLED)


def test_another_programs_proj_database_does_no_harm(tmp_path):
    path = save_dem(tmp_path / "dem.tif", HEIGHTS, crs="EPSG:24047")
    (tmp_path / "proj.db").write_bytes(b"")
    script = f"from siamsun.readers.rasters.grids import open_grid; print(open_grid('DEM', {str(path)!r}).grid.box)"
    environment = {name: value for name, value in os.environ.items() if name != "PROJ_DATA"} | {
        "PROJ_LIB": str(tmp_path)
    }
    result = subprocess.run(
        [sys.executable, "-c", script], env=environment, capture_output=True, text=True, check=False
    )
    assert result.stdout.strip() == str(open_grid("DEM", path).grid.box)
