"""Guards and results hold after xarray or pandas has dropped `attrs` or `encoding`."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from helpers import network, radiation

import siamsun

BOX = {"res": 0.5, "bbox": (99, 13, 102, 16)}
CHANGES = {
    "as it is": lambda data: data,
    "one variable": lambda data: data.ghi,
    "where": lambda data: data.where(data.ghi > 0),
    "arithmetic": lambda data: data.ghi.compute() * 2,
    "second operand": lambda data: siamsun.expected(step="year", **BOX).ghi - data.ghi,
    "no encoding": lambda data: data.drop_encoding(),
    "built anew": lambda data: xr.DataArray(
        data.ghi.values[0], {"lat": data.lat.values, "lon": data.lon.values}, name="ghi"
    ),
}


@pytest.fixture
def users_raster(tmp_path):
    """A raster that siamsun did not write under this name."""
    (written,) = siamsun.write(siamsun.expected(step="year", vars="ghi", **BOX), tmp_path / "first.tif")
    return written.rename(tmp_path / "users.tif")


@pytest.mark.parametrize("change", CHANGES)
def test_no_dataset_replaces_a_users_input(change, users_raster):
    before = users_raster.read_bytes()
    changed = CHANGES[change](siamsun.expected(like=users_raster, step="year", vars="ghi"))
    with pytest.raises(siamsun.InputError, match="is an input"):
        siamsun.write(changed, users_raster)
    assert users_raster.read_bytes() == before


@pytest.mark.parametrize("change", ["one variable", "where", "arithmetic"])
def test_an_output_of_ours_is_kept_from_what_was_made_of_it(change, tmp_path):
    (ours,) = siamsun.write(siamsun.expected(step="year", vars="ghi", **BOX), tmp_path / "ours.tif")
    with pytest.raises(siamsun.InputError, match="is an input"):
        siamsun.write(CHANGES[change](siamsun.expected(like=ours, step="year", vars="ghi")), ours)


def test_the_file_that_xarray_opened_is_kept(tmp_path):
    (path,) = siamsun.write(siamsun.expected(step="year", **BOX), tmp_path / "cube.nc")
    with xr.open_dataset(path) as data, pytest.raises(siamsun.InputError, match="is an input"):
        siamsun.write(data.ghi * 2, path)


def test_a_script_that_reads_its_own_output_can_be_run_again(tmp_path):
    for factor in (1, 2):
        doubled = siamsun.expected(step="year", **BOX).ghi * factor
        (grid,) = siamsun.write(doubled, tmp_path / "grid.nc")
        (table,) = siamsun.write(network(seed=factor), tmp_path / "table.csv")
        cube = siamsun.expected(like=grid, stations=table, step="year")
    assert cube.ghi.shape == doubled.shape


@pytest.mark.parametrize("change", [pd.DataFrame, lambda table: pd.concat([table, network(2)])], ids=["anew", "joined"])
def test_no_table_replaces_a_users_input(change, tmp_path):
    radiation().to_csv(records := tmp_path / "records.csv", index=False)
    changed = change(siamsun.fit(records))
    assert not changed.attrs
    with pytest.raises(siamsun.InputError, match="is an input"):
        siamsun.write(changed, records)


def test_a_report_with_a_column_of_another_keeps_the_others_input(saved):
    first = siamsun.site(sites=(path := saved("name,lat,lon\nA,14,100\n")))
    second = siamsun.site(18, 99)
    for mixed in (second.assign(other=first["ghi"]), pd.concat([second, first.add_prefix("first_")], axis=1)):
        with pytest.raises(siamsun.InputError, match="is an input"):
            siamsun.write(mixed, path)


def test_a_file_of_ours_that_the_user_has_edited_is_the_users(tmp_path):
    (path,) = siamsun.write(network(), tmp_path / "stations.csv")
    network(30).to_csv(path, index=False)
    siamsun.coefficients(stations=path)
    with pytest.raises(siamsun.InputError, match="is an input"):
        siamsun.write(network(), path)


@pytest.mark.usefixtures("blank_overview")
def test_the_users_file_in_a_folder_of_ours_stays_the_users(tmp_path):
    network().to_csv(path := tmp_path / "stations.csv", index=False)
    siamsun.write(siamsun.atlas(stations=path, **BOX), tmp_path)
    with pytest.raises(siamsun.InputError, match="is an input"):
        siamsun.write(network(), path)


def test_a_new_fit_may_replace_a_table_that_it_was_only_compared_with(tmp_path):
    network().to_csv(path := tmp_path / "stations.csv", index=False)
    siamsun.coefficients(stations=path)
    siamsun.write(siamsun.fit(radiation()), path)
    assert pd.read_csv(path)["station"].tolist() == ["Bangkok"]


def test_a_series_joined_to_other_columns_still_makes_its_weather_file(tmp_path):
    hours = siamsun.site_series(13.73, 100.56, step="hour")
    siamsun.site_series(18.79, 98.98, step="hour")
    joined = pd.concat([hours, pd.Series(1.0, hours.index, name="load")], axis=1)
    assert not joined.attrs
    (whole,) = siamsun.write(hours, tmp_path / "whole.epw")
    (again,) = siamsun.write(joined, tmp_path / "again.epw")
    assert again.read_bytes() == whole.read_bytes()


@pytest.mark.parametrize("product", ["site", "portfolio", "validate"])
def test_a_report_without_its_attrs_gives_the_same_picture(product):
    report = {
        "site": lambda: siamsun.site(13.73, 100.56),
        "portfolio": lambda: siamsun.portfolio(network(2)[["lat", "lon"]].assign(capacity_mw=5), years=30),
        "validate": lambda: siamsun.validate(radiation(), stations=network()),
    }[product]()
    bare = pd.DataFrame(report)
    assert not bare.attrs

    def words(figure):
        return [text.get_text() for text in figure.findobj(lambda artist: hasattr(artist, "get_text"))]

    assert words(siamsun.plot(bare)) == words(siamsun.plot(report))


def test_a_changed_report_is_not_given_the_facts_of_the_original():
    changed = pd.DataFrame(siamsun.site(13.73, 100.56))
    changed.loc[7, "pvout"] = np.float32(1)
    with pytest.raises(siamsun.InputError, match="values unchanged"):
        siamsun.plot(changed)
