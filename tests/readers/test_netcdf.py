"""NetCDF files that hold the same sunshine, or the same heights, in the ways that CF allows."""

import numpy as np
import pandas as pd
import pyproj
import pytest
import xarray as xr

import siamsun
from siamsun import InputError, Notice
from siamsun.readers.rasters.dem import read_dem

BOX = {"res": 0.5, "bbox": (100, 14, 102, 16), "mask": False}
LAT, LON = np.arange(12.0, 18.1, 0.5), np.arange(98.0, 104.1, 0.5)
SEASON = np.array([8.5, 8.8, 8.2, 8, 6.8, 5.5, 5, 4.6, 5, 6.4, 7.8, 8.3])
STARTS = np.cumsum([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


def field(lat, lon):
    return 0.2 * (lat - 15) - 0.1 * (lon - 101)


def months(time=STARTS[:-1] + 14, units="days since 2023-01-01", bounds=None, lat=LAT, lon=LON, **attrs):
    data = xr.Dataset(
        {"sunshine": (("time", "lat", "lon"), SEASON[:, None, None] + field(lat[:, None], lon), {"units": "h"})},
        {"time": ("time", time, {"units": units, **attrs}), "lat": lat, "lon": lon},
    )
    if bounds is not None:
        data["edges"] = ("time", "two"), bounds
        data.time.attrs |= {} if "climatology" in attrs else {"bounds": "edges"}
    return data


def bent(with_mapping=False):
    x, y = 4e5 + 3e4 * np.arange(24), 1.35e6 + 3e4 * np.arange(20)
    lon, lat = pyproj.Transformer.from_crs(32647, 4326, always_xy=True).transform(*np.meshgrid(x, y))
    data = months().drop_vars(["sunshine", "lat", "lon"])
    data["sunshine"] = ("time", "j", "i"), SEASON[:, None, None] + field(lat, lon), {"units": "h"}
    if with_mapping:
        axes = {
            d: (d, v / 1000, {"standard_name": f"projection_{n}_coordinate", "units": "km"})
            for d, v, n in (("i", x, "x"), ("j", y, "y"))
        }
        return data.assign_coords(axes).assign(utm=((), 0, pyproj.CRS(32647).to_cf()))
    return data.assign(
        a=(("j", "i"), lat, {"units": "degrees_north"}), b=(("i", "j"), lon.T, {"standard_name": "longitude"})
    )


def with_sunshine(change, **attrs):
    data = months(bounds=np.c_[STARTS[:-1], STARTS[1:]])
    return data.assign(sunshine=change(data.sunshine).assign_attrs({"units": "h", **attrs}))


THIRTY_YEARS = np.c_[STARTS[:-1] - 29 * 365, STARTS[1:]]
KIN = {
    "ymonmean": lambda: months(units="days since 2020-01-01", bounds=THIRTY_YEARS),
    "climatology": lambda: months(units="days since 2005-01-01", bounds=THIRTY_YEARS, climatology="edges"),
    "18 months": lambda: months(bounds=np.c_[STARTS[:-1] - 365 * (np.arange(12) < 6), STARTS[1:]]),
    "months since the 15th": lambda: months(np.arange(12) - 14 / 31, "months since 2023-01-15"),
    "means that still say sum": lambda: with_sunshine(lambda s: s, cell_methods="time: sum"),
    "year one": lambda: months(STARTS[:-1], "days since 0001-01-01"),
    "months since": lambda: months(np.arange(12) + 756.5, "months since 1960-01-01", calendar="360"),
    "360 days": lambda: months(30 * np.arange(12) + 15, calendar="360_day"),
    "no leap": lambda: months(24 * (STARTS[:-1] + 365 * 173), "hours since 1850-1-1 0:0:0", calendar="noleap"),
    "stamped at the end": lambda: months(STARTS[1:], bounds=np.c_[STARTS[:-1], STARTS[1:]]),
    "a month axis": lambda: (
        months().rename(time="month").assign_coords(month=np.arange(1, 13)).isel(month=np.r_[6:12, :6])
    ),
    "along step": lambda: (
        months()
        .rename_dims(time="step")
        .rename_vars(time="valid_time")
        .assign(time=((), 0, {"units": "days since 2022-12-01"}))
    ),
    "axes by their units": lambda: (
        months()
        .rename(lat="x", lon="y")
        .assign_coords(x=("x", LAT, {"units": "degree_N"}), y=("y", LON, {"units": "degrees_east"}))
    ),
    "past 180": lambda: months(lon=np.arange(90.0, 200, 0.5)),
    "uneven": lambda: months(lat=np.array([18, 16.2, 15.5, 15.1, 13.9, 12]), lon=np.array([98, 100.1, 100.4, 102.9])),
    "bent": bent,
    "projected": lambda: bent(with_mapping=True),
    "sums": lambda: with_sunshine(lambda s: s * np.diff(STARTS)[:, None, None], cell_methods="area: mean time: sum"),
    "means of sums": lambda: with_sunshine(lambda s: s, cell_methods="time: sum within days time: mean over days"),
    "expver": lambda: with_sunshine(lambda s: xr.concat([s.where(s.time < 300), s.where(s.time > 300)], "expver")),
}


@pytest.fixture
def estimate(tmp_path):
    def run(*datasets, **options):
        paths = [tmp_path / f"{len(list(tmp_path.iterdir()))}-{i}.nc" for i in range(len(datasets))]
        for data, path in zip(datasets, paths, strict=True):
            data.to_netcdf(path)
        return siamsun.estimate(paths, **BOX, **options).ghi.compute()

    return run


@pytest.mark.notices("is a climatology")
@pytest.mark.parametrize("name", KIN)
def test_the_same_months_however_they_are_stored(estimate, name):
    xr.testing.assert_allclose(estimate(KIN[name]()), estimate(months()), rtol=3e-4)


def test_files_by_period_and_by_quantity_and_a_chosen_variable(estimate):
    whole = months()
    xr.testing.assert_equal(estimate(whole.isel(time=slice(6, 12)), whole.isel(time=slice(6))), estimate(whole))
    xr.testing.assert_equal(estimate(*(whole.isel(time=[i]) for i in range(12))), estimate(whole))
    tmax, tmin = whole.sunshine + 25, xr.full_like(whole.sunshine, 22)
    both = estimate(xr.Dataset({"tmax": tmax.drop_attrs(deep=False), "tmin": tmin.drop_attrs(deep=False)}))
    hot = (tmax + 273.15).assign_attrs(units="K", standard_name="air_temperature", cell_methods="time: maximum")
    cold = tmin.assign_attrs(units="degC").to_dataset(name="v2")
    with pytest.raises(InputError, match=r"variables tas, v2.*--column ROLE=NAME"):
        estimate(hot.to_dataset(name="tas"), cold)
    xr.testing.assert_allclose(estimate(hot.to_dataset(name="tas"), cold, column={"tmin": "v2"}), both, rtol=3e-4)
    with pytest.raises(InputError, match="several steps of sunshine on 2023-01-01"):
        estimate(whole, whole)
    with pytest.raises(InputError, match="another grid"):
        estimate(whole, months(STARTS[:-1] + 400, lat=LAT + 0.1))


@pytest.mark.parametrize(
    "units", ["days since 2023-03-01 00:00:00 +08:00", "days since 2023-02-28T16:00:00Z", "days since 2023-03-01 12:00"]
)
def test_a_daily_grid_keeps_its_own_dates(estimate, units):
    days = estimate(months(np.arange(12), units)).time.dt.date
    assert days.values.tolist() == pd.date_range("2023-03-01", periods=12).date.tolist()


@pytest.mark.notices("They count only in monthly means")
@pytest.mark.parametrize("last", ["2022-12-31", "2023-06-30"])
def test_a_mean_year_of_days_whose_leap_day_strays(estimate, last):
    def days(dates):
        data = months().isel(time=dates.month - 1).drop_vars("time")
        return data.assign_coords(time=dates)

    stamps = pd.date_range(end=last, periods=365).append(pd.to_datetime(["2020-02-29"]))
    with pytest.warns(Notice, match="is a climatology"):
        found = estimate(days(stamps))
    xr.testing.assert_equal(found, estimate(days(pd.date_range("2023-01-01", periods=365))))
    assert estimate(days(pd.date_range("2020-02-29", periods=366))).time.dt.year[0] == 2020


def test_the_thirtieth_of_february_is_no_day_but_counts_in_its_month(estimate):
    data = months(np.arange(12), "days since 2023-02-22", calendar="360_day")
    with pytest.warns(Notice, match="30 February"):
        found = estimate(data)
    xr.testing.assert_equal(found[:7], estimate(months(np.arange(12), "days since 2023-02-22"))[:7])
    assert found.time.size == 10
    assert found.notnull().all()


@pytest.mark.notices("not taken for zero")
@pytest.mark.parametrize("packed", [False, True])
def test_values_outside_the_valid_range_are_gaps(estimate, packed):
    data = with_sunshine(
        lambda s: s.where(s.time != 45, 11.5), valid_range=np.int16([0, 1100]) if packed else [0.0, 11.0]
    )
    data.sunshine.encoding = {"dtype": "int16", "scale_factor": 0.01, "_FillValue": -1} if packed else {}
    assert estimate(data).isnull().all(["lat", "lon"]).values.tolist() == [False, True, *[False] * 10]


def test_what_cannot_be_thai_or_monthly_is_caught(estimate):
    with pytest.warns(Notice, match="rains are clearer than the dry season"):
        estimate(with_sunshine(lambda s: s.roll(time=6)))
    with pytest.raises(InputError, match="no daily range"):
        estimate(xr.Dataset({"mx2t": months().sunshine * 0 + 25.7, "mn2t": months().sunshine * 0 + 25}))
    with pytest.raises(InputError, match="steps of 90 days"):
        estimate(months(90 * np.arange(12), bounds=90 * np.c_[0:12, 1:13]))
    with pytest.raises(InputError, match="--input-units h/month"):
        estimate(with_sunshine(lambda s: s * 30))


@pytest.mark.parametrize("name", ["past 180", "uneven", "bent", "projected", "axes by their units"])
@pytest.mark.parametrize(("units", "per_metre"), [("m", 1), ("km", 0.001), ("ft", 1 / 0.3048), ("m**2 s**-2", 9.80665)])
def test_heights_in_any_unit_on_any_grid(tmp_path, name, units, per_metre):
    data = KIN[name]().isel(time=0, drop=True)
    heights = (1000 + 500 * (data.sunshine - SEASON[0]).clip(min=-1)) * per_metre
    data.drop_vars("sunshine").assign(z=heights.assign_attrs(units=units)).to_netcdf(tmp_path / "dem.nc")
    lat, lon = np.array([14.2, 15.7]), np.array([101.8, 100.3])
    found = read_dem(tmp_path / "dem.nc", (100, 14, 102, 16)).at(lat, lon)
    np.testing.assert_allclose(found, 1000 + 500 * field(lat, lon), atol=1)


def test_a_grid_that_is_no_height_is_refused(tmp_path):
    months().isel(time=0).to_netcdf(tmp_path / "dem.nc")
    with pytest.raises(InputError, match="in 'h', which is no unit of height"):
        read_dem(tmp_path / "dem.nc", (100, 14, 102, 16))
