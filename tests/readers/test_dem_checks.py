"""Ground that cannot be real gets a notice, for shadows and for the drift alike, and real ground gets none."""

import numpy as np
import pytest
import rasterio
from grounds import LAT, LON, hills, offsets, save_dem
from rasterio.vrt import WarpedVRT

import siamsun
from siamsun import InputError, Notice
from siamsun.readers.rasters import survey
from siamsun.readers.rasters.dem import read_dem
from siamsun.readers.rasters.ground import open_ground

# The land at LAT and LON is about 200 m high.
HEIGHTS = 160 + hills(80, 80, relief=150)
ROWS, COLUMNS = np.indices(HEIGHTS.shape)
COLLAR = (ROWS + COLUMNS < 30) | (ROWS + COLUMNS > 130)
# These lie on Phuket's western shore, and in its hills.
SHORE = (7.84, 98.29)
ISLAND = (7.92, 98.33)
EVERYWHERE = (97, 5, 106, 21)


def ground_heights(path):
    ground = open_ground("DEM", path, None)
    rows, columns = ground.file.grid.shape
    return ground.heights(0, slice(0, rows), slice(0, columns))


def drift_heights(path):
    return read_dem(path, EVERYWHERE).heights


@pytest.fixture(params=[ground_heights, drift_heights])
def use(request):
    return request.param


@pytest.mark.parametrize(
    "zeros", [COLLAR, ROWS < 6, np.hypot(ROWS - 40, COLUMNS - 40) > 25, np.hypot(ROWS - 40, COLUMNS - 40) < 9]
)
def test_zeros_far_inland_are_voids(tmp_path, use, zeros):
    with pytest.warns(Notice, match="collar of a warped or clipped raster. Such cells are taken as voids"):
        found = use(save_dem(tmp_path / "dem.tif", np.where(zeros, 0, HEIGHTS), 90))
    np.testing.assert_array_equal(found, use(save_dem(tmp_path / "tagged.tif", np.where(zeros, np.nan, HEIGHTS), 90)))


def test_the_collar_of_a_large_warped_dem_is_found_in_its_sample(tmp_path, monkeypatch):
    monkeypatch.setattr(survey, "_SAMPLE_SIDE", 4)
    with (
        rasterio.open(save_dem(tmp_path / "dem.tif", HEIGHTS)) as raster,
        WarpedVRT(raster, crs="EPSG:32645") as warped,
    ):
        path = save_dem(tmp_path / "warped.tif", warped.read(1), crs=warped.crs, transform=warped.transform)
    with pytest.warns(Notice, match="taken as voids"):
        assert np.nanmin(ground_heights(path)) >= 160


def test_a_collar_near_the_sea_gets_a_notice_and_stays(tmp_path):
    with pytest.warns(Notice, match="drops to 0 in cliffs"):
        found = ground_heights(save_dem(tmp_path / "dem.tif", np.where(COLLAR, 0, HEIGHTS - 100), at=ISLAND))
    assert (found[COLLAR] == 0).all()


@pytest.mark.parametrize(
    ("heights", "cell", "at"),
    [
        (np.clip((COLUMNS - 30) / 50, 0, 1) * (HEIGHTS - 100), 30, SHORE),
        (np.where(COLUMNS < 30, 0, HEIGHTS - 120), 30, (7.7, 98.2)),
        (np.clip(400 - np.hypot(*offsets(80, 30)) / 2, 0, None), 30, (LAT, LON)),
        (np.where((ROWS % 16 < 9) & (COLUMNS % 16 < 9), HEIGHTS / 10, 0), 1, (LAT, LON)),
        (np.where((ROWS % 16 < 9) & (COLUMNS % 16 < 9), HEIGHTS / 5, 0), 1, (13.73, 100.55)),
    ],
    ids=["a shore", "a sea cliff", "a made-up cone", "houses above the ground", "blocks in Bangkok"],
)
def test_zeros_that_are_the_sea_or_the_ground_stay(tmp_path, heights, cell, at):
    np.testing.assert_array_equal(
        ground_heights(save_dem(tmp_path / "dem.tif", heights, cell, at=at)), np.float32(heights)
    )


def test_no_real_dem_gets_a_notice(data, use):
    for path in sorted((data / "dem").glob("*.tif")):
        assert np.nanmax(use(path)) > 300


@pytest.mark.parametrize(
    ("heights", "message"),
    [
        (HEIGHTS * 10, "such as decimetres"),
        (HEIGHTS / 1000, "reaches only 0.31 m"),
        (np.where(ROWS + COLUMNS == 5, 5000, HEIGHTS), "holds 5,000 m where the land"),
        (np.where(ROWS + COLUMNS == 5, -500, HEIGHTS), "holds -500 m where the land"),
        (HEIGHTS - 400, "goes down to"),
    ],
    ids=["decimetres", "kilometres", "spikes", "pits", "depths"],
)
@pytest.mark.notices("reaches only")
def test_impossible_ground_gets_a_notice(tmp_path, use, heights, message):
    with pytest.warns(Notice, match=message):
        use(save_dem(tmp_path / "dem.tif", heights, 90))


def test_centimetres_are_refused_unless_the_file_says_so(tmp_path, use):
    with pytest.raises(InputError, match="which no ground has in metres"):
        use(save_dem(tmp_path / "dem.tif", HEIGHTS * 100, 90))
    stated = use(save_dem(tmp_path / "stated.tif", HEIGHTS * 100, 90, units="centimetre"))
    np.testing.assert_allclose(stated, use(save_dem(tmp_path / "metres.tif", HEIGHTS, 90)), rtol=1e-6)


@pytest.mark.parametrize("nodata", [None, -32768])
def test_a_rare_untagged_void_is_not_averaged_in(tmp_path, nodata):
    heights = np.full((80, 80), 200.0)
    heights[40, 40] = -9999
    with pytest.warns(Notice, match="holds -9999"):
        found = drift_heights(save_dem(tmp_path / "dem.tif", heights, 90, nodata=nodata))
    assert np.nanmin(found) == pytest.approx(200)


def test_a_crs_in_feet_means_heights_in_feet(tmp_path, use):
    path = save_dem(
        tmp_path / "dem.tif", np.full((80, 80), 200 / 0.3048), 300, "+proj=utm +zone=47 +datum=WGS84 +units=ft"
    )
    with pytest.warns(Notice, match="has a CRS in feet"):
        assert np.nanmax(use(path)) == pytest.approx(200)


def test_the_drift_says_that_it_takes_the_first_band_and_refuses_a_picture(tmp_path):
    with pytest.warns(Notice, match="has 2 bands. The first is taken"):
        assert np.nanmin(drift_heights(save_dem(tmp_path / "two.tif", HEIGHTS, 90, count=2))) > 160
    with pytest.raises(InputError, match="has 3 bands"):
        drift_heights(save_dem(tmp_path / "picture.tif", HEIGHTS / 2, 90, count=3, dtype="uint8"))


def test_a_model_of_roofs_as_dem_is_told_that_it_casts_no_shade(tmp_path):
    with pytest.raises(InputError, match=r"casts no shade.*siamsun terrain"):
        siamsun.site(
            LAT, LON, dem=save_dem(tmp_path / "houses.tif", HEIGHTS[:40, :40], 1, at=(LAT + 0.004, LON + 0.004))
        )
    with pytest.warns(Notice, match=r"casts no shade.*siamsun terrain"):
        drift_heights(save_dem(tmp_path / "town.tif", np.full((600, 600), 200), 5))
