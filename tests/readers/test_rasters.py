"""The one opener of rasters, and what its uses share."""

import pickle

import numpy as np
import pytest
import rasterio
import xarray as xr
from grounds import save_dem

from siamsun import InputError, Notice, coefficients, site
from siamsun.readers.rasters.dem import read_dem
from siamsun.readers.rasters.grids import open_grid
from siamsun.readers.rasters.ground import open_ground
from siamsun.readers.rasters.opening import open_raster_file
from siamsun.readers.rasters.sampling import open_raster

LAT = np.array([14.25, 14.75, 15.25])
LON = np.array([100.25, 100.75, 101.25, 101.75])
FROM_SOUTH_WEST = np.array([[1, 2, 3, 4], [5, np.nan, 7, 8], [9, 10, 11, 12]], np.float32)
# The land here is about 150 m high.
PLATEAU = (16.0, 103.0)
AROUND_PLATEAU = (102.9, 15.9, 103.1, 16.1)


def save(folder, form):
    if form == "netcdf":
        grid = xr.DataArray(FROM_SOUTH_WEST, {"lat": LAT, "lon": LON}, name="z")
        grid.sortby("lat", ascending=False).to_netcdf(folder / "grid.nc")
        return folder / "grid.nc"
    tagged = np.nan_to_num(FROM_SOUTH_WEST, nan=-1)
    values, transform = {
        "north first": (tagged[::-1], rasterio.Affine(0.5, 0, 100, 0, -0.5, 15.5)),
        "south first": (tagged, rasterio.Affine(0.5, 0, 100, 0, 0.5, 14)),
        "east first": (tagged[::-1, ::-1], rasterio.Affine(-0.5, 0, 102, 0, -0.5, 15.5)),
    }[form]
    return save_dem(folder / "grid.tif", values, crs="EPSG:4326", transform=transform, nodata=-1)


@pytest.mark.parametrize("form", ["north first", "south first", "east first", "netcdf"])
def test_every_form_is_read_from_the_south_west_with_nodata_as_nan(tmp_path, form):
    file = open_raster_file("--dem", save(tmp_path, form))
    np.testing.assert_array_equal(file.cells().y, LAT)
    np.testing.assert_array_equal(file.cells().x, LON)
    window = slice(0, 2), slice(1, 4)
    np.testing.assert_array_equal(file.read(*window), [FROM_SOUTH_WEST[window]])
    np.testing.assert_array_equal(file.read_from_north(slice(1, 3), slice(1, 4)), FROM_SOUTH_WEST[window][::-1])


@pytest.mark.parametrize("form", ["north first", "netcdf"])
def test_a_description_that_has_been_read_can_be_sent_to_a_worker(tmp_path, form):
    file = open_raster_file("--dem", save(tmp_path, form))
    window = slice(0, 3), slice(0, 4)
    values = file.read(*window)
    sent = pickle.loads(pickle.dumps(file))
    assert sent == file
    assert hash(sent) == hash(file)
    np.testing.assert_array_equal(sent.read(*window), values)


@pytest.mark.parametrize(
    "use",
    [
        lambda path: open_raster("--background", path),
        lambda path: open_grid("--like", path),
        lambda path: open_ground("--terrain", path, None),
        lambda path: read_dem(path, AROUND_PLATEAU),
    ],
    ids=["background", "like", "terrain", "dem"],
)
def test_every_use_refuses_a_raster_without_a_crs_alike(tmp_path, use):
    with pytest.raises(InputError, match="names no CRS or no position"):
        use(save_dem(tmp_path / "dem.tif", np.ones((4, 4)), crs=None))


@pytest.mark.parametrize("stated", [None, "m"])
def test_the_given_unit_of_height_overrides_the_files(tmp_path, stated):
    path = save_dem(tmp_path / "dem.tif", np.full((20, 20), 1000), cell=1000, at=PLATEAU, units=stated)
    elevation = read_dem(path, AROUND_PLATEAU, height_units="ft")
    assert np.nanmax(elevation.heights) == pytest.approx(304.8)


def test_a_dem_for_the_drift_that_looks_like_feet_gets_a_notice(tmp_path):
    path = save_dem(tmp_path / "dem.tif", np.full((20, 20), 180 / 0.3048), cell=1000, at=PLATEAU)
    with pytest.warns(Notice, match="add --height-units ft"):
        read_dem(path, AROUND_PLATEAU)


@pytest.mark.notices("has no height at")
def test_a_dem_in_feet_gives_a_site_the_air_of_the_same_dem_in_metres(tmp_path):
    metres = save_dem(tmp_path / "metres.tif", np.full((40, 40), 450.0), cell=300, at=PLATEAU)
    feet = save_dem(tmp_path / "feet.tif", np.full((40, 40), 450 / 0.3048), cell=300, at=PLATEAU)
    assert site(*PLATEAU, dem=metres, height_units="m").attrs["elevation"] == 450
    assert site(*PLATEAU, dem=feet, height_units="ft").attrs["elevation"] == 450


def test_a_unit_of_heights_without_a_dem_gets_a_notice():
    with pytest.warns(Notice, match="--height-units was not used"):
        coefficients(height_units="ft")
