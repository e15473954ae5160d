"""The dates on a background's twelve bands say which month each one is."""

import calendar

import numpy as np
import pandas as pd
import pytest
import rasterio
import rasterio.shutil
import xarray as xr
from grounds import save_dem

import siamsun
from siamsun import InputError, Notice
from siamsun.readers.rasters.sampling import open_raster

JANUARY_FIRST = list(range(1, 13))
JULY_FIRST = [*range(7, 13), *range(1, 7)]
DATES = pd.date_range("2022-07-01", periods=12, freq="MS")
THAI = "ม.ค. ก.พ. มี.ค. เม.ย. พ.ค. มิ.ย. ก.ค. ส.ค. ก.ย. ต.ค. พ.ย. ธ.ค.".split()  # noqa: SIM905


def stack(dim, labels, months=JULY_FIRST):
    """Twelve bands, each of which holds the number of its month."""
    values = np.array(months, np.float32)[:, None, None] * np.ones((3, 3), np.float32)
    coords = {"lat": [14.0, 15, 16], "lon": [101.0, 102, 103]} | ({} if labels is None else {dim: labels})
    return xr.DataArray(values, coords, (dim, "lat", "lon"), name="ghi")


def described(folder, descriptions, months=JULY_FIRST):
    path = save_dem(folder / "bands.tif", np.ones((3, 3)), 1, "EPSG:4326", count=12)
    with rasterio.open(path, "r+") as raster:
        raster.write(stack("band", None, months).to_numpy())
        raster.descriptions = descriptions
    return path


def months_of(source):
    return open_raster("--background", source).at(np.array([15.0]), np.array([102.0]))[:, 0].round().tolist()


@pytest.mark.parametrize(
    ("dim", "labels"),
    [
        ("time", DATES),
        ("valid_time", DATES + pd.offsets.MonthEnd()),
        ("time", DATES - pd.Timedelta("7h")),
        ("time", xr.date_range("0001-07-16", periods=12, freq="30D", calendar="360_day")),
        ("time", ("time", np.arange(12), {"units": "months since 2022-07-01"})),
        ("time", DATES.strftime("%Y%m%d.5").astype(float)),
        ("month", JULY_FIRST),
        ("month", np.array(JULY_FIRST) - 1.0),
        ("month", [calendar.month_abbr[month] for month in JULY_FIRST]),
    ],
)
def test_a_year_from_july_is_put_in_order(tmp_path, dim, labels):
    array = stack(dim, labels)
    array.to_netcdf(tmp_path / "bands.nc")
    assert months_of(tmp_path / "bands.nc") == JANUARY_FIRST
    assert months_of(array) == JANUARY_FIRST


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m",
        "%Y-%m-%dT%H:%M",
        "X%Y.%m.%d",
        "ghi_%Y%m",
        "%d/%m/%Y",
        "%m/%Y",
        "%B (%m)",
        "GHI_%b",
        "wc2.1_30s_srad_%m",
        "GHI 1991-2020 kWh/m2/day %m",
        None,
    ],
)
def test_descriptions_of_bands_are_dates_too(tmp_path, form):
    path = described(tmp_path, DATES.strftime(form).tolist() if form else [THAI[month - 1] for month in JULY_FIRST])
    assert months_of(path) == JANUARY_FIRST
    assert months_of(xr.load_dataarray(path, engine="rasterio").roll(band=2, roll_coords=True)) == JANUARY_FIRST


def test_dates_that_gdal_kept_from_netcdf_count(tmp_path):
    path = described(tmp_path, [""] * 12)
    with rasterio.open(path, "r+") as raster:
        raster.update_tags(**{"time#units": "days since 2022-07-01"})
        for band, days in enumerate((DATES - DATES[0]).days, start=1):
            raster.update_tags(band, NETCDF_DIM_time=days)
    assert months_of(path) == JANUARY_FIRST


def test_siamsuns_own_geotiff_from_july_is_the_background_of_one_from_january(tmp_path):
    year = siamsun.expected(res=1, step="month", vars="ghi", mask=False).ghi.compute()
    maps = []
    for name, cube in (("january.tif", year), ("july.tif", year.roll(time=6, roll_coords=True))):
        (path,) = siamsun.write(cube.drop_vars("time_bnds", errors="ignore"), tmp_path / name)
        maps.append(siamsun.expected(bbox=(104, 17, 104.1, 17.1), step="month", vars="ghi", background=path).ghi)
    xr.testing.assert_equal(*maps)


@pytest.mark.parametrize(
    ("dim", "labels"),
    [
        ("time", pd.date_range("2001", periods=12, freq="YS")),
        ("time", pd.date_range("2023-01-01", periods=12)),
        ("time", pd.date_range("2023-01-01", periods=12, freq="h")),
        ("time", pd.date_range("2023-01-01", periods=12, freq="2MS")),
        ("time", ("time", np.arange(12), {"units": "years since 2001-01-01"})),
        ("time", np.arange(2001, 2013)),
        ("year", np.arange(1, 13)),
        ("realization", None),
        ("number", np.arange(12)),
        ("member", [f"r{number}i1p1" for number in range(1, 13)]),
    ],
)
def test_twelve_years_days_or_members_are_refused(dim, labels):
    with pytest.raises(InputError, match="not the twelve months"):
        months_of(stack(dim, labels))


@pytest.mark.parametrize(
    "form", ["20{:02d}", "2023-01-{:02d}", "2023-01-01T{:02d}:00", "member {}", "day_{}", "{} Jan", "GHI_20{:02d}_mean"]
)
def test_such_descriptions_are_refused_too(tmp_path, form):
    with pytest.raises(InputError, match="not the twelve months"):
        months_of(described(tmp_path, [form.format(number) for number in JANUARY_FIRST]))


@pytest.mark.parametrize("descriptions", [[""] * 12, ["GHI 2023-01"] * 12, [f"Band {band}" for band in JULY_FIRST]])
def test_bands_without_dates_begin_in_january(tmp_path, descriptions):
    assert months_of(described(tmp_path, descriptions, JANUARY_FIRST)) == JANUARY_FIRST


@pytest.mark.parametrize("labels", [None, pd.date_range("2023-01-01", periods=12, freq="30D")])
def test_steps_without_true_dates_begin_in_january(labels):
    assert months_of(stack("time", labels, JANUARY_FIRST)) == JANUARY_FIRST


def test_names_that_say_nothing_get_a_notice(tmp_path):
    with pytest.warns(Notice, match="taken as January to December"):
        assert months_of(described(tmp_path, list("ABCDEFGHIJKL"), JANUARY_FIRST)) == JANUARY_FIRST
