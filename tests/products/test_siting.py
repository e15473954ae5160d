import json

import numpy as np
import pandas as pd
import pyogrio.raw
import pyproj
import pytest
import shapely
import xarray as xr

import siamsun
from siamsun.core.region import areas_km2
from siamsun.readers.vectors import provinces


@pytest.fixture(scope="module")
def atlas(atlas_folder):
    return xr.load_dataset(atlas_folder / "climatology.nc")


def test_the_atlas_is_plausible(atlas):
    assert 13 < atlas.ghi_annual.min() < 15.5
    assert 18.5 < atlas.ghi_annual.max() < 20
    assert 0.42 < atlas.dhi_annual.sum() / atlas.ghi_annual.sum() < 0.57
    assert (atlas.gti_annual - atlas.ghi_annual).min() >= 0
    north, south = (
        atlas.optimal_tilt.sel(lat=lat, lon=lon, method="nearest") for lat, lon in ((19.9, 99.9), (7, 100.5))
    )
    assert 2 < south < 8
    assert 15 < north < 24
    np.testing.assert_allclose(
        atlas.ghi.weighted(atlas.time.dt.days_in_month).mean("time"), atlas.ghi_annual, rtol=2e-4
    )


@pytest.mark.parametrize(
    ("options", "most"), [({"stations": "dede2023", "drift": False}, 0.01), ({"background": "none"}, 0.02)]
)
def test_no_station_makes_a_bulls_eye(options, most):
    table, ring = siamsun.stations(options.get("stations", "thailand2")), np.radians([0, 90, 180, 270])
    lat, lon = (
        table[[axis]].to_numpy() + np.append(0, 0.1 * f(ring)) for axis, f in (("lat", np.sin), ("lon", np.cos))
    )
    report = siamsun.site(sites=pd.DataFrame({"lat": lat.ravel(), "lon": lon.ravel()}), **options)
    ghi = report.query("month == 'year'")["ghi"].to_numpy().reshape(lat.shape)
    assert np.abs(ghi[:, 0] / ghi[:, 1:].mean(axis=1) - 1).max() < most


def test_exceedance_combines_its_two_parts(atlas):
    spread = np.hypot(atlas.ghi_se, atlas.ghi_year_sd)
    for name, z in (("ghi_p50", 0), ("ghi_p75", 0.6745), ("ghi_p90", 1.2816), ("ghi_p99", 2.3263)):
        np.testing.assert_allclose(atlas[name], atlas.ghi_annual - z * spread, rtol=3e-4)
    relative = atlas.ghi_se / atlas.ghi_annual
    assert (
        relative.where(atlas.station_distance > 100).mean() > relative.where(atlas.station_distance < 15).mean() > 0.02
    )


def test_a_site_is_the_atlas_at_that_place(atlas, cli):
    status, out, _ = cli("site", 15.025, 102.125, "--json")
    report, cell = json.loads(out), atlas.sel(lat=15.025, lon=102.125)
    assert status == 0
    assert report["nearest_station"] == "Nakhon Ratchasima"
    assert report["station_distance"] == pytest.approx(
        pyproj.Geod(ellps="WGS84").inv(102.125, 15.025, 102.0825, 14.9701)[2] / 1000, rel=0.01
    )
    assert [month["gti"] for month in report["monthly"]] == pytest.approx(cell.gti.values, rel=1e-5)
    assert (report["ghi_p90"], report["optimal_tilt"]) == pytest.approx(
        (cell.ghi_p90.item(), cell.optimal_tilt.item()), rel=1e-5
    )


@pytest.mark.notices("Far from any station", "read as cp874")
def test_many_sites_and_their_series(cli, saved):
    path = saved("ชื่อ;ละติจูด;ลองจิจูด\nน่าน;18,8;100,8\n=ทะเล;9;102,5\n", encoding="cp874")
    status, out, err = cli("site", path, "--step", "hour", "--years", 2, "-o", "series.csv", "--report", "report.csv")
    assert status == 0
    assert "น่าน" in out
    assert "guess: =ทะเล (2" in err
    series = pd.read_csv("series.csv", index_col="time", parse_dates=True)
    assert series.index[0].isoformat() == "2023-01-01T00:00:00+07:00"
    assert series["site"].unique().tolist() == [
        "น่าน",
        "'=ทะเล",
    ]
    alone = siamsun.site_series(18.8, 100.8, step="hour", years=2)
    np.testing.assert_allclose(series[series["site"] == "น่าน"][alone.columns], alone, rtol=1e-5)
    assert len(pd.read_csv("report.csv")) == 26


def test_provinces_add_up_to_the_country(atlas):
    table = siamsun.zones()
    assert len(table) == 77
    assert table["area_km2"].sum() == pytest.approx(513_000, rel=0.005)
    weights = areas_km2(provinces().region().geometry, atlas.lat.values, atlas.lon.values, 0.05)
    national = np.average(atlas.ghi_annual.fillna(0), weights=weights)
    assert np.average(table["ghi_mean"], weights=table["area_km2"]) == pytest.approx(national, rel=1e-5)
    assert table["ghi_mean"].is_monotonic_decreasing
    assert table["rank"].iloc[[0, -1]].tolist() == [1, 77]
    assert ((table["ghi_min"] < table["ghi_mean"]) & (table["ghi_mean"] < table["ghi_max"])).all()


def save_polygons(path, shapes, names, crs):
    moved = shapely.transform(
        shapes, pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform, interleaved=False
    )
    pyogrio.raw.write(
        str(path),
        shapely.to_wkb(moved),
        [np.array(names, object)],
        ["name"],
        geometry_type="Unknown",
        crs=f"EPSG:{crs}",
        encoding="utf-8",
    )
    return path


@pytest.mark.parametrize(("name", "crs"), [("z.gpkg", 32647), ("z.shp", 32647), ("z.geojson", 4326), ("z.gpkg", 3857)])
def test_the_users_polygons(atlas, tmp_path, name, crs):
    shapes = [shapely.box(98.51, 18.51, 98.5101, 18.5101), shapely.box(98.51, 18.51, 98.56, 18.52)]
    path = save_polygons(tmp_path / name, shapes, ["=หลังคา", "two cells"], crs)
    siamsun.write(table := siamsun.zones(path), tmp_path / "out.gpkg")
    table, (west, east) = (
        table.set_index("name"),
        atlas.ghi_annual.sel(lat=18.525, lon=[98.525, 98.575]).values,
    )
    assert table.loc[["=หลังคา", "two cells"], "ghi_mean"].tolist() == pytest.approx(
        [west, 0.8 * west + 0.2 * east], rel=1e-5
    )
    meta, _, geometry, fields = pyogrio.raw.read(tmp_path / "out.gpkg")
    assert meta["crs"] == "EPSG:4326"
    assert set(fields[1]) == {"=หลังคา", "two cells"}
    assert shapely.total_bounds(shapely.from_wkb(geometry)) == pytest.approx([98.51, 18.51, 98.56, 18.52])
    np.testing.assert_array_equal(siamsun.atlas(region=path).ghi_annual, [[west, east]])


def test_files_that_are_not_polygons_in_range_are_refused(tmp_path):
    for shape, message in (
        (shapely.Point(100, 14), "not a polygon"),
        (shapely.box(14, 60, 15, 61), "latitude 25"),
    ):
        with pytest.raises(siamsun.InputError, match=rf"feature 1 \(x\).*{message}"):
            siamsun.zones(save_polygons(tmp_path / f"{shape.geom_type}.gpkg", [shape], ["x"], 4326))
