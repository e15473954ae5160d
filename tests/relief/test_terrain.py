"""Slopes and shadows against closed forms, brute force and GRASS."""

import json
from unittest import mock

import numpy as np
import pandas as pd
import pvlib
import pyproj
import pytest
import rasterio
import xarray as xr
from grounds import LAT, LON, hills, offsets, save_dem
from helpers import run, tool
from rasterio.vrt import WarpedVRT
from scipy.ndimage import map_coordinates

import siamsun
from siamsun import InputError, Notice
from siamsun.engine import terrain

pytestmark = pytest.mark.notices("may be too sunny")

# On this projection, the grid's north is true north at the middle cell.
LOCAL = f"+proj=tmerc +lat_0={LAT} +lon_0={LON} +datum=WGS84"


def middle(dem, **options):
    """The maps at the middle cell of a DEM on `LOCAL`."""
    return siamsun.terrain(dem, bbox=(-0.01, -0.01, 0.01, 0.01), **options).squeeze().compute()


def sun_over(lat, lon, days, minutes=2):
    times = pd.DatetimeIndex(
        np.concatenate([pd.date_range(day, periods=1440 // minutes, freq=f"{minutes}min") for day in days])
    )
    found = pvlib.solarposition.get_solarposition(times.tz_localize("Asia/Bangkok"), lat, lon)
    return np.radians(found[found["elevation"] > 0][["azimuth", "elevation"]].to_numpy().T)


def some_days(month):
    return [f"2023-{month:02d}-{day:02d}" for day in (3, 9, 15, 21, 27)]


@pytest.mark.notices("No ground there")
@pytest.mark.parametrize(("cell", "crs"), [(0.5, "EPSG:32647"), (90, "EPSG:32648"), (1 / 120, "EPSG:4326")])
def test_a_plain_is_the_open_site(tmp_path, cell, crs):
    maps = siamsun.terrain(save_dem(tmp_path / "dem.tif", np.full((45, 51), 2000.0), cell, crs), units="kWh").compute()
    at, site = maps.isel(dict(zip(maps.slope.dims, (22, 25), strict=True))), siamsun.site(LAT, LON, units="kWh")
    for name in ("ghi", "gti"):
        np.testing.assert_allclose([*at[name], at[f"{name}_annual"]], site["ghi"], rtol=1e-3)
    assert (maps.sky_view == 1).all()
    assert not maps.slope.any()
    assert not maps.shading_loss.any()
    assert maps.aspect.isnull().all()
    assert at.sun_hours[5] == pytest.approx(sun_over(LAT, LON, some_days(6)).shape[1] / 150, abs=0.03)


@pytest.mark.notices("gives only the geometry", "No ground there", "faces north here")
@pytest.mark.parametrize("aspect", [0, 70, 180, 270])
def test_an_endless_slope_is_the_tilted_plane(tmp_path, aspect):
    east, north = offsets(401, 10)
    heights = 3000 - np.tan(np.radians(30)) * (east * np.sin(np.radians(aspect)) + north * np.cos(np.radians(aspect)))
    dem = save_dem(tmp_path / "dem.tif", heights, 10, LOCAL)
    at, site = middle(dem), siamsun.site(LAT, LON, tilt=30, azimuth=aspect)
    assert float(at.slope) == pytest.approx(30, abs=0.02)
    assert abs((at.aspect - aspect + 180) % 360 - 180) < 0.05
    assert float(at.sky_view) == pytest.approx((1 + np.cos(np.radians(30))) / 2, abs=0.004)
    np.testing.assert_allclose([*at.gti, at.gti_annual], site["gti"], rtol=0.012)
    assert 0 <= at.shading_loss < 0.5
    shaded = siamsun.site(LAT, LON, terrain=dem, tilt="surface")
    np.testing.assert_allclose(shaded["gti"], site["gti"], rtol=0.012)


@pytest.mark.parametrize(
    ("crs", "cell"), [("EPSG:32648", 30), ("EPSG:3857", 30), ("EPSG:4326", 0.0003), ("EPSG:24047", 30)]
)
def test_slope_and_aspect_are_those_of_the_true_ground_on_any_grid(tmp_path, crs, cell):
    with rasterio.open(save_dem(tmp_path / "flat.tif", np.zeros((9, 9)), cell, crs, (19.5, 99.0))) as flat:
        x, y = rasterio.transform.xy(flat.transform, *np.indices((9, 9)).reshape(2, -1))
    true = pyproj.Transformer.from_crs(crs, "+proj=tmerc +lat_0=19.5 +lon_0=99 +datum=WGS84", always_xy=True)
    east, north = np.reshape(true.transform(x, y), (2, 9, 9))
    maps = siamsun.terrain(save_dem(tmp_path / "dem.tif", 500 + 0.3 * east + 0.4 * north, cell, crs, (19.5, 99.0)))
    np.testing.assert_allclose(maps.slope, np.degrees(np.arctan(0.5)), atol=0.02)
    np.testing.assert_allclose(maps.aspect, 180 + np.degrees(np.arctan2(3, 4)), atol=0.03)


@pytest.mark.notices("taken as dry ground")
@pytest.mark.parametrize("radius", [60, 250])
def test_the_floor_of_a_pit(tmp_path, radius):
    """The wider rim lies among the coarser levels."""
    rim = np.radians(35)
    dem = save_dem(
        tmp_path / "dem.tif", (np.hypot(*offsets(601, 1)) >= radius - 0.3) * radius * np.tan(rim) - 20, 1, LOCAL
    )
    at = middle(dem, albedo=0)
    assert float(at.sky_view) == pytest.approx(np.cos(rim) ** 2, abs=0.008)
    for month in (3, 6, 12):
        hours = (sun_over(LAT, LON, some_days(month))[1] > rim).sum() / 150
        assert float(at.sun_hours[month - 1]) == pytest.approx(hours, abs=0.08)
    # pvlib's Hay-Davies parts, on the open site's expected hours cut into minutes.
    open_hours = siamsun.site_series(LAT, LON, step="hour", start="2023-12-01", end="2023-12-31", member=None)
    minutes = open_hours.resample("10min").ffill()
    sun = pvlib.solarposition.get_solarposition(minutes.index + pd.Timedelta("5min"), LAT, LON)
    even = minutes["dhi"] * (1 - minutes["dni"] / pvlib.irradiance.get_extra_radiation(minutes.index))
    kept = (even * np.cos(rim) ** 2 + (minutes["ghi"] - even) * (sun["elevation"] > 35).to_numpy()).sum() / minutes[
        "ghi"
    ].sum()
    assert float(at.ghi[11]) == pytest.approx(kept * siamsun.site(LAT, LON)["ghi"][11], rel=0.025)
    assert middle(dem).ghi_annual > at.ghi_annual * 1.05


@pytest.mark.parametrize("distance", [20, 150])
@pytest.mark.parametrize("side", [1, -1], ids=["north", "south"])
def test_a_wall_one_cell_thick(tmp_path, side, distance):
    _, north = offsets(4001, 0.5)
    dem = save_dem(tmp_path / "dem.tif", (north[1800:-1800] == side * distance * 0.5) * distance * 0.5, 0.5, LOCAL)
    at = middle(dem)
    assert float(at.sky_view) == pytest.approx((1 + np.cos(np.radians(45))) / 2, abs=0.005)
    for month in (6, 12):
        azimuth, height = sun_over(LAT, LON, some_days(month))
        hours = (np.tan(height) > side * np.cos(azimuth)).sum() / 150
        assert float(at.sun_hours[month - 1]) == pytest.approx(hours, abs=0.15)


@pytest.fixture(params=["made-up", "khao_yai_80m", "mae_hong_son_301m"])
def hilly(request, tmp_path):
    if request.param == "made-up":
        return save_dem(tmp_path / "dem.tif", hills(), 60)
    with rasterio.open(request.getfixturevalue("data") / f"dem/{request.param}.tif") as whole:
        window = rasterio.windows.Window(whole.width - 400, 0, 400, 400)
        part = {"transform": whole.window_transform(window), "nodata": whole.nodata}
        return save_dem(tmp_path / "dem.tif", whole.read(1, window=window), **part)


def test_hours_of_sun_are_those_of_brute_force_rays(hilly):
    maps, rng = siamsun.terrain(hilly).sun_hours.compute(), np.random.default_rng(0)
    with rasterio.open(hilly) as raster:
        heights, cell = raster.read(1, masked=True).filled(np.nan), raster.res[0]
    to_degrees, steps = pyproj.Transformer.from_crs(32647, 4326, always_xy=True), np.arange(1, 500, 0.5)[:, None]
    misses = []
    for row, column in rng.permutation(np.argwhere(np.isfinite(heights)))[:25]:
        lon, lat = to_degrees.transform(float(maps.x[column]), float(maps.y[row]))
        turn = np.radians(pyproj.Proj(32647).get_factors(lon, lat).meridian_convergence)
        for month in (6, 12):
            azimuth, height = sun_over(lat, lon, [f"2023-{month}-11"], 4)
            path = row - steps * np.cos(azimuth - turn), column + steps * np.sin(azimuth - turn)
            ground = map_coordinates(heights, path, order=1, cval=np.nan)
            hours = (~(ground > heights[row, column] + steps * cell * np.tan(height)).any(axis=0)).sum() / 15
            misses.append(float(maps[month - 1, row, column]) - hours)
    assert np.sqrt(np.mean(np.square(misses))) < 0.08
    assert maps[11].std() > 0.5


@pytest.mark.peer
def test_hours_of_sun_agree_with_grass(hilly, tmp_path):
    script = [
        f"r.in.gdal input={hilly} output=dem",
        "g.region raster=dem",
        "r.slope.aspect -e elevation=dem slope=s aspect=a",
    ]
    for day in (162, 345):
        script += [f"r.sun elevation=dem slope=s aspect=a day={day} step=0.5 insol_time=h{day}"]
        script += [f"r.out.gdal -c -f input=h{day} output={tmp_path}/{day}.tif type=Float32"]
    (tmp_path / "run.sh").write_text("set -e\n" + "\n".join(script))
    result = run(tool("grass"), "--tmp-location", hilly, "--exec", "bash", tmp_path / "run.sh")
    assert result.returncode == 0, result.stderr
    ours = siamsun.terrain(hilly).sun_hours.to_numpy()
    for day, month in ((162, 6), (345, 12)):
        with rasterio.open(tmp_path / f"{day}.tif") as raster:
            theirs = raster.read(1, masked=True).filled(np.nan)
        miss = ours[month - 1] - theirs
        assert np.sqrt(np.nanmean(miss**2)) < 0.5
        assert abs(np.nanmean(miss)) < 0.3


def test_the_same_ground_in_three_systems(tmp_path):
    dem, means = save_dem(tmp_path / "dem.tif", hills(), 60), []
    square = [
        [LON + dx, LAT + dy] for dx, dy in ((-0.06, -0.05), (0.06, -0.05), (0.06, 0.05), (-0.06, 0.05), (-0.06, -0.05))
    ]
    (tmp_path / "area.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [square]}))
    for code in (32647, 32648, 4326):
        with rasterio.open(dem) as raster, WarpedVRT(raster, crs=f"EPSG:{code}", resampling=2, nodata=np.nan) as view:
            save_dem(tmp_path / f"{code}.tif", view.read(1), crs=view.crs, transform=view.transform, nodata=np.nan)
        maps = siamsun.terrain(tmp_path / f"{code}.tif", region=tmp_path / "area.geojson")
        means.append(maps[["ghi_annual", "gti_annual", "sun_hours_annual", "sky_view"]].mean().to_array().to_numpy())
    np.testing.assert_allclose(means[1:], [means[0]] * 2, rtol=0.004)


@pytest.mark.parametrize("tilt", ["surface", "optimal"])
def test_no_value_depends_on_the_tile_or_the_box(tmp_path, tilt):
    heights = hills(150, 1100)
    heights[40:60, 500:560] = np.nan
    dem = save_dem(tmp_path / "dem.tif", heights)
    whole = siamsun.terrain(dem, tilt=tilt).compute()
    box = float(whole.x[487]), float(whole.y[120]), float(whole.x[611]), float(whole.y[31])
    with mock.patch.object(terrain, "TILE_SIDE", 48):
        part = siamsun.terrain(dem, tilt=tilt, bbox=box).compute()
    xr.testing.assert_equal(part, whole.isel(y=slice(31, 121), x=slice(487, 612)))
    assert all((whole[name].isnull() == np.isnan(heights)).all() for name in whole if name != "aspect")


@pytest.mark.notices("No ground there")
def test_shadows_are_followed_as_far_as_is_said(tmp_path):
    east, _ = offsets(801, 50)
    dem = save_dem(tmp_path / "dem.tif", (east[300:-300] >= 15_000) * 2000.0, 50, LOCAL)
    far, near = (middle(dem, reach=km) for km in (30, 10))
    assert near.sky_view == 1
    assert (far.attrs["shadow_reach_km"], near.attrs["shadow_reach_km"]) == (30, 10)
    # The cliff stands 7.5° high, and the equinox's sun climbs 14.5° an hour.
    assert float(near.sun_hours[2] - far.sun_hours[2]) == pytest.approx(7.5 / 14.5, abs=0.03)
    with pytest.warns(Notice, match="cuts shadows off"):
        siamsun.terrain(dem)


@pytest.mark.notices("if they are feet", "taken as voids")
@pytest.mark.parametrize("form", ["feet", "said feet", "south first", "netcdf", "untagged voids"])
def test_other_forms_of_a_dem_give_the_same(tmp_path, form):
    heights, path, options = hills(40, 50), tmp_path / "other.tif", {}
    heights[:3] = np.nan
    usual = siamsun.terrain(save_dem(tmp_path / "dem.tif", heights))
    if form in ("feet", "said feet"):
        save_dem(path, heights / 0.3048, units="ft" if form == "feet" else None)
        options = {"height_units": "ft"} if form == "said feet" else {}
    elif form == "south first":
        with rasterio.open(tmp_path / "dem.tif") as raster:
            save_dem(
                path, heights[::-1], transform=rasterio.Affine(30, 0, raster.bounds.left, 0, 30, raster.bounds.bottom)
            )
    elif form == "netcdf":
        (path,) = siamsun.write(usual.slope.copy(data=heights).assign_attrs(units="m").rename("z"), tmp_path / "dem.nc")
    else:
        save_dem(path, np.where(np.isnan(heights), [-9999, 9999] * 25, heights))
    other = siamsun.terrain(path, **options)
    np.testing.assert_allclose(other.gti, usual.gti, rtol=5e-4)
    np.testing.assert_allclose(other.y, usual.y, atol=1e-6)


def test_heights_that_look_like_feet_get_a_notice(tmp_path):
    with pytest.warns(Notice, match="add --height-units ft"):
        siamsun.terrain(save_dem(tmp_path / "dem.tif", np.full((20, 20), 180 / 0.3048), at=(16.0, 103.0)))


@pytest.mark.parametrize(
    ("dem", "options", "message"),
    [
        ({"crs": None}, {}, "names no CRS"),
        ({"nodata": 5}, {}, "every cell is nodata"),
        ({"at": (40, 100)}, {}, "25°S to 25°N"),
        ({"cell": 0.0003}, {}, "If they are degrees"),
        ({"count": 3}, {}, "has 3 bands"),
        ({"units": "K"}, {}, "no unit of height"),
        ({"transform": rasterio.Affine(30, 5, 6e5, 5, -30, 16e5)}, {}, "rotated"),
        ({}, {"bbox": (98, 18, 99, 19)}, "no cell of DEM .* lies there"),
        ({}, {"region": "Phuket"}, "no cell of DEM .* lies there"),
        ({}, {"azimuth": 90}, "add --tilt"),
    ],
)
def test_refusals(tmp_path, dem, options, message):
    with pytest.raises(InputError, match=message):
        siamsun.terrain(save_dem(tmp_path / "dem.tif", np.full((20, 20), 5.0), **dem), **options)


def test_a_dem_past_the_limit_is_refused_but_a_part_of_it_is_mapped(tmp_path):
    place = {
        "crs": "EPSG:32647",
        "transform": rasterio.Affine(1, 0, 6e5, 0, -1, 16e5),
        "tiled": True,
        "sparse_ok": True,
    }
    rasterio.open(tmp_path / "dem.tif", "w", "GTiff", 25_000, 25_000, 1, dtype="uint8", **place).close()
    with pytest.raises(InputError, match="past the limit of 500,000,000"):
        siamsun.terrain(tmp_path / "dem.tif")
    part = siamsun.terrain(tmp_path / "dem.tif", bbox=(610_000, 1_590_000, 610_020, 1_590_010), reach=0.2)
    assert (part.sky_view == 1).all()
    assert part.sky_view.shape == (10, 20)


def save_tower(path, height=100.0, side=9):
    east, north = offsets(201, 1)
    return save_dem(path, (np.maximum(abs(east), abs(north)) <= side // 2) * height, 1, LOCAL)


@pytest.mark.parametrize(("height", "side", "distance"), [(100, 9, 90), (40, 3, 45)])
def test_a_tower_casts_no_spokes(tmp_path, height, side, distance):
    """Along a line of cells that crosses two of the 48 sectors, the map agrees with the sites' own 360 rays."""
    dem = save_tower(tmp_path / "dem.tif", height, side)
    line = siamsun.terrain(dem, bbox=(distance - 0.4, -1.4, distance + 0.4, 12.4)).squeeze().compute()
    lon, lat = pyproj.Transformer.from_crs(LOCAL, 4326, always_xy=True).transform(
        [distance] * line.y.size, line.y.values
    )
    sites = [siamsun.site(*place, terrain=dem, tilt="surface") for place in zip(lat[::4], lon[::4], strict=True)]
    at_sites = np.mean([site["shading_loss"].iloc[-1] for site in sites])
    np.testing.assert_allclose(line.shading_loss, at_sites, rtol=0.25)
    assert float(line.shading_loss.mean()) == pytest.approx(at_sites, rel=0.1)


def test_the_sky_that_a_tower_hides_is_its_closed_form(tmp_path):
    """From level ground, a face of width w at a distance d hides about w / (2 pi d) times sin² of its height."""
    line = siamsun.terrain(save_tower(tmp_path / "dem.tif"), bbox=(-7.4, -80.4, 7.4, -79.6)).sky_view
    distance = 80 - 4
    np.testing.assert_allclose(1 - line, 9 / (2 * np.pi * distance) * 100**2 / (100**2 + distance**2), rtol=0.16)


def test_no_value_beside_a_tower_depends_on_the_box(tmp_path):
    dem = save_tower(tmp_path / "dem.tif")
    wide = siamsun.terrain(dem, bbox=(-10.4, -10.4, 90.4, 40.4)).compute()
    part = siamsun.terrain(dem, bbox=(65.6, 0.6, 80.4, 10.4)).compute()
    xr.testing.assert_equal(part, wide.sel(x=part.x, y=part.y))
