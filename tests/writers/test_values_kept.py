"""Whatever `write` is given comes back from the file, or is refused."""

import numpy as np
import pandas as pd
import pyogrio.raw
import pytest
import rasterio
import shapely
import xarray as xr

import siamsun
from siamsun import InputError, Notice

BOX = {"res": 1, "bbox": (99, 14, 103, 17), "mask": False}
NUMBERS = {
    "int32": np.int32(20230101),
    "int64": np.int64(202301011230),
    "uint8": np.uint8(255),
    "float64": np.float64(1 / 3),
    "bool": np.True_,
    "infinity": np.float32("inf"),
}


@pytest.fixture(scope="module")
def days():
    return siamsun.expected(vars="ghi", end="2023-01-04", **BOX).compute()


@pytest.fixture
def one_map(days):
    return days.ghi.isel(time=0, drop=True)


@pytest.fixture(scope="module")
def atlas():
    return siamsun.atlas(**BOX).compute()


def read_back(data, path):
    return xr.load_dataset(siamsun.write(data, path)[0])


def first_values(paths):
    values = []
    for path in paths:
        with rasterio.open(path) as raster:
            values.append(raster.read(1)[0, 0].item())
    return values


@pytest.mark.parametrize("suffix", ["nc", "zarr", "tif"])
def test_numbers_of_every_type_are_kept(one_map, tmp_path, suffix):
    data = xr.Dataset({name: xr.full_like(one_map, value, value.dtype) for name, value in NUMBERS.items()})
    paths = siamsun.write(data, tmp_path / f"a.{suffix}")
    found = first_values(paths) if suffix == "tif" else xr.load_dataset(paths[0])[list(NUMBERS)].to_array()[:, 0, 0]
    assert list(found) == [value.item() for value in NUMBERS.values()]


def test_a_large_geotiff_of_float64_has_its_values_and_their_overview(tmp_path):
    values = np.random.default_rng(0).random((600, 40))
    coords = {"lat": 15 - np.arange(600) / 100, "lon": 100 + np.arange(40) / 100}
    (path,) = siamsun.write(xr.DataArray(values, coords, name="share"), tmp_path / "a.tif")
    with rasterio.open(path) as raster, rasterio.open(path, overview_level=0) as overview:
        np.testing.assert_array_equal(raster.read(1), values)
        np.testing.assert_allclose(overview.read(1), values.reshape(300, 2, 20, 2).mean(axis=(1, 3)), rtol=1e-14)


def test_the_nodata_of_whole_numbers_becomes_a_gap(one_map, tmp_path):
    nodata = np.iinfo(np.int64).min
    codes = xr.full_like(one_map, 20230101, np.int64).assign_attrs(_FillValue=nodata)
    codes[0, 0] = nodata
    np.testing.assert_array_equal(read_back(codes, tmp_path / "a.nc").ghi[0, :2], [np.nan, 20230101])


@pytest.mark.parametrize(
    ("value", "reason"),
    [
        (np.int64(2**53 + 1), "16 digits"),
        (np.str_("forest"), "text"),
        (np.array("forest", object), "text"),
        (np.complex64(1j), "complex64"),
        (np.datetime64("2023-01-01T00:00:00.5"), "parts of a second"),
    ],
)
def test_a_map_that_floats_would_change_is_refused(one_map, tmp_path, value, reason):
    with pytest.raises(InputError, match=reason):
        siamsun.write(one_map.copy(data=np.full(one_map.shape, value)), tmp_path / "a.nc")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("suffix", ["nc", "zarr"])
def test_dates_text_and_coordinates_are_kept(days, tmp_path, suffix):
    best_day = days.ghi.idxmax("time").where(days.lat > 15)
    data = days.assign(
        best_day=best_day,
        wait=best_day - days.time.values[0],
        note=("time", ["ฝน", "", "haze", "clear"]),
        serial=("time", 2**60 + np.arange(4)),
        checked=("time", days.time.values + np.timedelta64(1, "D")),
    ).assign_coords(weekday=("time", [6, 0, 1, 2]), scenario="ssp585", batch=[202301011230])
    stored = read_back(data, tmp_path / f"a.{suffix}")
    for name in ("best_day", "wait", "note", "serial", "checked", "weekday", "scenario", "batch"):
        np.testing.assert_array_equal(stored[name], data[name], err_msg=name)
    assert {"weekday", "scenario"} <= set(stored.coords)


def test_picked_points_keep_their_places(days, tmp_path):
    points = days.sel(lat=xr.DataArray([14.5, 16.5], dims="site"), lon=xr.DataArray([99.5, 101.5], dims="site"))
    assert read_back(points, tmp_path / "a.nc").lon.values.tolist() == [99.5, 101.5]


def test_a_geotiff_refuses_dates_and_names_the_coordinates_that_it_lacks(days, tmp_path):
    with pytest.raises(InputError, match="holds dates"):
        siamsun.write(days.ghi.idxmax("time").rename("best_day"), tmp_path / "a.tif")
    with pytest.warns(Notice, match="weekday"):
        siamsun.write(days.assign_coords(weekday=("time", [6, 0, 1, 2]), scenario="ssp585"), tmp_path / "a.tif")
    with rasterio.open(tmp_path / "a.tif") as raster:
        assert raster.tags()["coordinate_scenario"] == "ssp585"


@pytest.mark.parametrize("names", [("c0 x", "c0_x", "c0_x_2"), ("ghi", "GHI", "Ghi")])
def test_variables_whose_files_would_share_a_name_each_get_their_own(one_map, tmp_path, names):
    data = xr.Dataset({name: xr.full_like(one_map, number) for number, name in enumerate(names)})
    with pytest.warns(Notice, match="share a file's name"):
        paths = siamsun.write(data, tmp_path / "a.tif")
    assert first_values(paths) == [0, 1, 2]
    assert len({path.name.lower() for path in paths}) == 3


@pytest.mark.notices("share a file's name")
@pytest.mark.parametrize("members", [["wet", "dry/hot", "WET"], [0, 1, 0], [0.1, 0.5, 0.9], ["ป่า", "ป้า", "ปา"]])
def test_members_of_any_label_each_get_a_geotiff(one_map, tmp_path, members):
    maps = xr.concat([xr.full_like(one_map, number) for number in range(3)], "realization")
    paths = siamsun.write(maps.assign_coords(realization=members), tmp_path / "a.tif")
    assert first_values(paths) == [0, 1, 2]
    with rasterio.open(paths[1]) as raster:
        assert raster.tags()["realization"] == str(members[1])


def test_a_store_that_windows_would_spoil_gets_a_notice_or_is_refused(one_map, tmp_path):
    (tmp_path / "probe").touch()
    overlooks_case = (tmp_path / "PROBE").exists()
    expected = pytest.raises(InputError, match="ghi, GHI") if overlooks_case else pytest.warns(Notice, match="ghi, GHI")
    with expected:
        siamsun.write(xr.Dataset({"ghi": one_map, "GHI": one_map}), tmp_path / "a.zarr")


@pytest.mark.parametrize("names", [("ghi", "spatial_ref"), ("ghi", "time_bnds"), ("ghi", "bnds"), (1, "1")])
def test_a_variable_whose_name_is_taken_is_refused(one_map, tmp_path, names):
    with pytest.raises(InputError, match="rename"):
        siamsun.write(xr.Dataset(dict.fromkeys(names, one_map)), tmp_path / "a.nc")


@pytest.mark.parametrize("suffix", ["nc", "zarr", "tif"])
def test_a_cube_of_360_days_keeps_its_30_february(days, tmp_path, suffix):
    stamps = xr.date_range("2023-02-28T05", periods=4, calendar="360_day")
    (path,) = siamsun.write(days.assign_coords(time=stamps), tmp_path / f"a.{suffix}")
    (image,) = siamsun.plot(path, time="2023-02-30").axes[0].images
    np.testing.assert_allclose(image.get_array()[::-1], days.ghi[2])
    if suffix != "tif":
        np.testing.assert_array_equal(xr.load_dataset(path).time, stamps)


@pytest.mark.parametrize("stamps", [list("abcd"), pd.to_timedelta(range(4), "D"), pd.to_datetime([None] * 4)])
def test_a_time_axis_without_dates_is_refused(days, tmp_path, stamps):
    with pytest.raises(InputError, match="no dates"):
        siamsun.write(days.assign_coords(time=stamps), tmp_path / "a.nc")


def test_an_atlas_folder_keeps_an_added_variable(atlas, tmp_path, blank_overview):
    with pytest.warns(Notice, match="hillshade is only in climatology.nc"):
        siamsun.write(atlas.assign(hillshade=atlas.ghi_annual / 30), tmp_path)
    np.testing.assert_array_equal(xr.load_dataset(tmp_path / "climatology.nc").hillshade, atlas.ghi_annual / 30)


def test_an_atlas_folder_keeps_errors_without_their_coefficients(atlas, tmp_path, blank_overview):
    siamsun.write(atlas.drop_vars(["a", "b", "c0", "c1", "c2", "c3", "c4"]), tmp_path)
    np.testing.assert_array_equal(xr.load_dataset(tmp_path / "coefficients.nc").c0_se, atlas.c0_se)


@pytest.mark.parametrize("change", [lambda maps: maps.isel(time=[0, 1]), lambda maps: maps.where(maps.ghi > 17)])
def test_an_atlas_with_other_axes_is_no_folder(atlas, tmp_path, change):
    with pytest.raises(InputError, match="other axes"):
        siamsun.write(change(atlas), tmp_path / "atlas")


def csv_lines(table, folder):
    return siamsun.write(table, folder / "a.csv")[0].read_text("utf-8-sig").splitlines()


TABLES = {
    "float32": (pd.DataFrame({"ghi": np.float32([1234567]), "x": np.float32([1024.125])}), "1.234567e+06,1024.125"),
    "one name twice": (pd.DataFrame([[1, 2]], columns=["a", "a"]), "1,2"),
    "whole numbers with gaps": (pd.DataFrame({"a": pd.array([2**60 + 1, None], "Int64")}), "1152921504606846977"),
    "objects with gaps": (pd.DataFrame({"a": np.array([2**60 + 1, None], object)}), "1152921504606846977"),
    "an index of text": (pd.DataFrame({"a": [1]}, index=["mean"]), "mean,1"),
    "an index that is a column too": (pd.DataFrame({"a": [1]}).set_index("a", drop=False), "1"),
    "text named geometry": (pd.DataFrame({"geometry": ["flat roof"]}), "flat roof"),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_csv_keeps_every_value(tmp_path, name):
    table, first_row = TABLES[name]
    assert csv_lines(table, tmp_path)[1] == first_row


def test_a_csv_keeps_each_time_s_own_offset(tmp_path):
    times = pd.to_datetime([None, "2023-01-01 12:00", "2023-07-01 12:00"]).tz_localize("Europe/Paris")
    lines = csv_lines(pd.DataFrame({"n": 1, "time": times}), tmp_path)
    assert lines[1:] == ["1,", "1,2023-01-01T12:00:00+01:00", "1,2023-07-01T12:00:00+02:00"]


def test_a_geopackage_keeps_the_index_gaps_and_points(tmp_path):
    table = pd.DataFrame(
        {
            "count": pd.array([None, 20230101], "Int64"),
            "note": pd.array([None, "ป่า"], "string"),
            "wait": pd.to_timedelta([1, 2], "D"),
            "geometry": shapely.points([100, 101], 14),
        },
        index=pd.Index(["a", "b"], name="plot"),
    )
    info, _, shapes, columns = pyogrio.raw.read(siamsun.write(table, tmp_path / "a.gpkg")[0])
    fields = dict(zip(info["fields"], columns, strict=True))
    assert fields["plot"].tolist() == ["a", "b"]
    np.testing.assert_array_equal(fields["count"], [np.nan, 20230101])
    assert fields["note"].tolist() == [None, "ป่า"]
    assert pd.to_timedelta(fields["wait"]).days.tolist() == [1, 2]
    assert shapely.from_wkb(shapes[1]) == shapely.Point(101, 14)


def test_a_coordinate_that_no_file_can_name_gets_a_notice(one_map, tmp_path):
    with pytest.warns(Notice, match="'a/b' was left out"):
        stored = read_back(one_map.assign_coords({"a/b": 1}), tmp_path / "a.nc")
    np.testing.assert_array_equal(stored.ghi, one_map)
