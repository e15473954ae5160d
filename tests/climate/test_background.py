"""Made-up worlds whose true radiation is known, with a pattern too fine for the stations alone."""

import numpy as np
import pandas as pd
import pyproj
import pytest
import rasterio
import xarray as xr
from helpers import network, radiation

import siamsun
from siamsun import InputError, Notice, solar
from siamsun.data import builtin

BOX = {"bbox": (100, 14, 102, 16), "res": 0.1, "mask": False}
DAYS = np.arange(1, 366)


def clearness(lat, lon):
    return 0.66 + 0.05 * np.sin(5 * lat) * np.cos(4 * lon)


def truth(lat, lon):
    return clearness(lat, lon) * solar.daily_clear_sky(np.asarray(lat)[..., None], DAYS).mean(axis=-1)


def table(count=30):
    return network(count).assign(c0=lambda t: clearness(t.lat, t.lon), c1=0.0, c3=0.0)[
        ["station", "lat", "lon", *["c0", "c1", "c2", "c3", "c4"]]
    ]


def geotiff(path, function=truth, crs=4326, corner=(97, 21), cell=0.02, shape=(750, 450), **profile):
    transform = rasterio.Affine(cell, 0, corner[0], 0, -cell, corner[1])
    x, y = corner[0] + cell * (np.arange(shape[1]) + 0.5), corner[1] - cell * (np.arange(shape[0]) + 0.5)
    lon, lat = pyproj.Transformer.from_crs(crs, 4326, always_xy=True).transform(*np.meshgrid(x, y))
    values = np.array(function(lat[:, :1] if crs == 4326 else lat, lon), np.float32, ndmin=3)
    size = {"count": len(values), "height": shape[0], "width": shape[1], "dtype": "float32"}
    with rasterio.open(path, "w", "GTiff", crs=f"EPSG:{crs}", transform=transform, **size, **profile) as file:
        file.write(values)
    return path


def annual(background, **options):
    return siamsun.expected(stations=table(), background=background, step="year", vars="ghi", **BOX | options).ghi[0]


def miss(found):
    return float(np.abs(found / truth(found.lat.values[:, None], found.lon.values) - 1).max())


@pytest.mark.notices("at every station")
def test_the_raster_gives_the_detail_and_the_stations_the_level(tmp_path):
    ours = annual(geotiff(tmp_path / "a.tif", lambda *place: 1.1 * truth(*place)))
    assert miss(ours) < 0.012
    assert miss(annual("none")) > 0.06
    np.testing.assert_allclose(annual(geotiff(tmp_path / "b.tif", lambda *p: 101 * truth(*p))), ours, rtol=2e-4)


def test_any_crs_and_netcdf_give_the_same_map(tmp_path):
    ours = annual(geotiff(tmp_path / "a.tif"))
    utm = geotiff(tmp_path / "utm.tif", crs=32647, corner=(3e5, 2.3e6), cell=5000, shape=(320, 190))
    lat, lon = np.arange(6, 21, 0.02), np.arange(97, 106, 0.02)
    grid = xr.DataArray(truth(lat[:, None], lon), {"latitude": lat, "longitude": lon}, name="GHI")
    grid.T.to_netcdf(tmp_path / "plain.nc")
    xr.load_dataarray(utm, engine="rasterio").to_netcdf(tmp_path / "utm.nc")
    for other in (utm, tmp_path / "plain.nc", tmp_path / "utm.nc"):
        np.testing.assert_allclose(annual(other), ours, rtol=0.003)


@pytest.mark.notices("has no usable value at", "too few to check it against")
def test_a_local_raster_with_a_hole_is_filled_and_no_value_depends_on_the_box(tmp_path):
    def holed(lat, lon):
        return np.where((abs(lat - 15.2) < 0.2) & (abs(lon - 100.5) < 0.2), -9999, 100 * truth(lat, lon))

    path = geotiff(tmp_path / "a.tif", holed, corner=(100, 16), shape=(100, 50), nodata=-9999)
    with pytest.warns(Notice) as notices:
        whole = annual(path).compute()
    gaps, unchecked = (str(notice.message) for notice in notices if notice.category is Notice)
    assert "no usable value at 54% of the map" in gaps
    assert "too few to check" in unchecked
    assert np.isfinite(whole).all()
    assert miss(whole.sel(lat=slice(14.9, None), lon=slice(None, 101))) < 0.06
    filled, built_in = (each.sel(lon=slice(101, None)) for each in (whole, annual("thailand")))
    assert xr.corr(filled, built_in) > 0.9
    assert abs(filled.mean() / built_in.mean() - 1) < 0.02
    part = annual(path, bbox=(100.3, 14.6, 101.2, 15.4))
    xr.testing.assert_equal(part, whole.sel(lat=part.lat, lon=part.lon))
    site = siamsun.site_series(14.55, 100.25, stations=table(), background=path, step="year", vars="ghi", member=None)
    assert site.ghi.item() == whole.sel(lat=14.55, lon=100.25)


@pytest.mark.notices("too few to check it against")
def test_spikes_are_gaps_and_a_tiny_raster_is_no_error(tmp_path):
    spiked = geotiff(tmp_path / "a.tif", lambda lat, lon: np.where(abs(lon - 101) < 0.06, 9999, truth(lat, lon)))
    with pytest.warns(Notice, match="no usable value at 10% of the map"):
        assert annual(spiked).max() < 20
    with pytest.warns(Notice, match="no usable value at 100% of the map"):
        annual(geotiff(tmp_path / "tiny.tif", corner=(100.08, 15.02), cell=0.01, shape=(4, 4)))


def test_twelve_bands_give_the_detail_of_the_seasons_too(tmp_path):
    def amplitude(lat, lon):
        return 0.1 + 0.04 * np.sin(6 * lon) + 0 * lat

    def months(lat, lon):
        days = np.array([15, 46, 74, 105, 135, 166, 196, 227, 258, 288, 319, 349])[:, None, None]
        k = clearness(lat, lon) + amplitude(lat, lon) * np.cos(np.radians((days - 80) * 360 / 365 - 300))
        return k * solar.daily_clear_sky(lat, days)

    stations = table().assign(c1=lambda t: amplitude(t.lat, t.lon), c2=300.0)
    for background, most, least in ((geotiff(tmp_path / "a.tif", months), 0.015, 0), ("none", 1, 0.03)):
        c1 = siamsun.coefficients(stations=stations, background=background, **BOX).c1
        assert least < abs(c1 - amplitude(c1.lat, c1.lon)).max() < most


@pytest.mark.notices("does not correlate")
def test_validate_shows_whether_a_background_helps(cli, tmp_path):
    records = [radiation(row.station, row.lat, row.lon, [row.c0, 0, 0, 0, 0]) for row in table(12).itertuples()]
    pd.concat(records).to_csv("measured.csv", index=False)
    geotiff(tmp_path / "good.tif")
    geotiff(tmp_path / "bad.tif", lambda lat, lon: 36 - truth(lat, lon))
    good, bad = (
        cli("validate", "measured.csv", "--leave-one-out", "--background", name)[1] for name in ("good.tif", "bad.tif")
    )
    assert "none, which is worse" in good
    assert "none, which is better" in bad


def test_a_useless_background_is_refused_or_noticed(tmp_path):
    with pytest.warns(Notice, match=r"does not correlate with the 30 stations .*r = -"):
        annual(geotiff(tmp_path / "reversed.tif", lambda *place: 36 - truth(*place)))
    with pytest.raises(InputError, match=r"no value above zero over the map. It spans 10.01,"):
        annual(geotiff(tmp_path / "africa.tif", corner=(10, 5), shape=(9, 9)))
    with pytest.raises(InputError, match="no value above zero"):
        annual(geotiff(tmp_path / "zeros.tif", lambda *place: 0 * truth(*place)))
    with pytest.raises(InputError, match="has 3 bands"):
        annual(geotiff(tmp_path / "photo.tif", lambda *place: [truth(*place)] * 3, shape=(9, 9)))
    (tmp_path / "text.tif").write_text("not a raster")
    whole = geotiff(tmp_path / "cut.tif", compress="deflate").read_bytes()
    (tmp_path / "cut.tif").write_bytes(whole[: len(whole) // 2])
    for name in ("text.tif", "cut.tif"):
        with pytest.raises(InputError, match=f"{name} is not a readable"):
            annual(tmp_path / name)


def test_the_built_in_background_is_small_and_only_the_default_table_follows_it():
    weights = builtin.background_weights()
    assert 1 + len(weights["terrain"]) + len(weights["bumps"]) <= 300
    assert siamsun.expected(res=1).command.endswith("--stations thailand2 --background thailand")
    assert siamsun.expected(res=1, stations="dede2023").command.endswith("--stations dede2023 --background none")
