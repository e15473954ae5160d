"""The user's NetCDF records and elevation models."""

import numpy as np
import pandas as pd
import pyproj
import pytest
import rasterio
import xarray as xr
from helpers import network

import siamsun
from siamsun import solar

BOX = {"res": 0.5, "bbox": (99, 14, 102, 17), "mask": False}


def grid(days=59, **fields):
    coords = {
        "time": pd.date_range("2023-01-01", periods=days),
        "lat": np.arange(13.0, 19),
        "lon": np.arange(98.0, 104),
    }
    data = xr.Dataset(coords=coords)
    zero = xr.zeros_like(data.lat * data.lon * data.time.dt.day)
    for name, (function, units) in fields.items():
        data[name] = (zero + function(data)).transpose("time", "lat", "lon").drop_attrs().assign_attrs(units=units)
    return data


def estimated(data, tmp_path, **options):
    data.to_netcdf(path := tmp_path / f"grid{len(list(tmp_path.iterdir()))}.nc")
    return siamsun.estimate(path, **{**BOX, **options}).compute()


@pytest.mark.notices("has one station")
def test_gridded_sunshine_goes_through_the_formula(tmp_path):
    data = grid(sunshine=(lambda d: d.lat - 10 + (d.lon - 98) / 2, "h"))
    cube = estimated(data, tmp_path, stations=network(1).assign(a=0.25, b=0.5)).sel(lat=15.25, lon=100.75)
    day = np.arange(1, 60)
    np.testing.assert_allclose(
        cube.ghi,
        solar.extraterrestrial(15.25, day) * (0.25 + 0.5 * 6.625 / solar.day_length(15.25, day)),
        rtol=1e-3,
    )


@pytest.mark.notices("is for monthly means")
def test_temperature_grids_read_alike_however_they_are_saved(tmp_path):
    data = grid(tmax=(lambda d: d.lat + 17 + d.time.dt.day % 3, "degC"), tmin=(lambda d: d.lon - 78, "degC"))
    other = (
        (data + 273.15)
        .rename(lat="latitude", lon="longitude", tmax="tasmax", tmin="tasmin")
        .sortby("latitude", ascending=False)
    )
    for variable in other.values():
        variable.attrs["units"] = "K"
    with pytest.warns(siamsun.Notice, match="monthly means"):
        cube = estimated(data, tmp_path)
    assert cube.time.size == 2
    assert cube.ghi.notnull().all()
    np.testing.assert_allclose(estimated(other.transpose("longitude", ...), tmp_path).ghi, cube.ghi, rtol=2e-4)
    np.testing.assert_allclose(estimated(data.resample(time="MS").mean(), tmp_path).ghi, cube.ghi, rtol=2e-4)


@pytest.mark.notices("not taken for zero")
def test_gaps_and_uncovered_cells_stay_gaps(tmp_path):
    data = grid(sunshine=(lambda d: 6, "hours"))
    data.sunshine[3] = -999
    with pytest.warns(siamsun.Notice, match="only part"):
        cube = estimated(data, tmp_path, bbox=(99, 14, 106, 17))
    assert cube.ghi[3].isnull().all()
    assert cube.ghi[2].sel(lon=105.25).isnull().all()
    assert (cube.ghi[2].sel(lon=103.25) > 10).all()


def test_impossible_and_unitless_grids_are_refused(tmp_path):
    data = grid(sunshine=(lambda d: 6, "h"))
    data.sunshine[1, 2, 3] = 40
    with pytest.raises(siamsun.InputError, match="2023-01-02 at 15, 101: sunshine 40"):
        estimated(data, tmp_path)
    with pytest.warns(siamsun.Notice, match="skipped 1 impossible"):
        assert estimated(data, tmp_path, skip_invalid=True).ghi.max() < 20
    with pytest.raises(siamsun.InputError, match="--input-units"):
        estimated(grid(sunshine=(lambda d: 6, "")), tmp_path)


def height(lon, lat):
    return 600 + 500 * np.sin(2 * lon) * np.cos(lat)


def save_dem(path, crs):
    (west, north), step = ((97.0, 21.0), 0.02) if crs == 4326 else ((200_000, 2_350_000), 2000)
    x, y = np.meshgrid(west + step * (np.arange(520) + 0.5), north - step * (np.arange(840) + 0.5))
    lon, lat = pyproj.Transformer.from_crs(crs, 4326, always_xy=True).transform(x, y)
    heights = height(lon, lat).astype(np.int16)
    if path.suffix == ".nc":
        return xr.Dataset(
            {"z": (("latitude", "longitude"), heights[::-1])}, {"latitude": y[::-1, 0], "longitude": x[0]}
        ).to_netcdf(path)
    heights[(abs(lat - 10.25) < 0.1) & (abs(lon - 101.25) < 0.1)] = -32768
    profile = {"width": 520, "height": 840, "count": 1, "dtype": "int16", "nodata": -32768, "crs": crs}
    with rasterio.open(path, "w", transform=rasterio.Affine(step, 0, west, 0, -step, north), **profile) as raster:
        raster.write(heights, 1)


@pytest.mark.notices("if they are feet")
@pytest.mark.parametrize(("name", "crs"), [("dem.tif", 4326), ("dem.tif", 32647), ("dem.nc", 4326)])
def test_the_users_dem_drives_the_drift(tmp_path, name, crs):
    save_dem(tmp_path / name, crs)
    table = network(40)
    table["c0"] = 0.72 - 1e-4 * height(table["lon"], table["lat"])
    c0 = siamsun.coefficients(stations=table, dem=tmp_path / name, **BOX).c0
    np.testing.assert_allclose(c0, 0.72 - 1e-4 * height(c0.lon, c0.lat).T, atol=0.002)
    hole = siamsun.coefficients(stations=table, dem=tmp_path / name, res=0.5, bbox=(101, 10, 101.5, 10.5), mask=False)
    assert 0.6 < hole.c0.values.item() < 0.73


def test_steps_are_dated_by_their_bounds_and_in_thai_time(tmp_path):
    data = grid(3, sunshine=(lambda d: 6 * 3600, "s day-1"))
    thai_midnight = data.assign_coords(time=data.time - np.timedelta64(7, "h"))
    xr.testing.assert_equal(estimated(thai_midnight, tmp_path).ghi, estimated(data, tmp_path).ghi)
    with pytest.raises(siamsun.InputError, match="no month with 15 days"):
        estimated(data, tmp_path, step="month")
    edges = pd.date_range("2023-01-01", periods=4, freq="MS")
    at_end = data.assign_coords(
        time=("time", edges[1:], {"bounds": "span"}), span=(("time", "two"), np.c_[edges[:-1], edges[1:]])
    )
    at_end.time.encoding["units"] = "days since 2023-01-01"
    assert estimated(at_end, tmp_path).time.dt.month.values.tolist() == [1, 2, 3]
