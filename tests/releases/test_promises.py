"""Programs written against a release keep working, and what it stored keeps opening. record.py made the records."""

import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pyogrio.raw
import pytest
import xarray as xr
from releases import record

import siamsun
from siamsun.readers.outputs import open_output

RELEASES = sorted(Path(__file__).parent.glob("*.json"))
# These may not move at all. Other values may, when a model gets better.
FIXED = {"ghi", "ghi_annual", "ghi_clear", "ghi_toa", "clearness", "a", "b", "c0", "c1", "c2", "c3", "c4"}
# The earlier ones stay selectable by name, which `test_earlier_defaults_give_the_earlier_numbers` checks.
BETTER_DEFAULTS = {
    "distribution KEYWORD_ONLY 'beta'": "distribution KEYWORD_ONLY 'skewed'",
    "hourly KEYWORD_ONLY 'correlated'": "hourly KEYWORD_ONLY None",
    "hourly KEYWORD_ONLY 'shaped'": "hourly KEYWORD_ONLY None",
}


def stem(path):
    return path.stem


@pytest.fixture(params=RELEASES, ids=stem)
def release(request, tmp_path, monkeypatch):
    """The release's interface, in a current folder that holds its files."""
    shutil.unpack_archive(request.param.with_suffix(".zip"), tmp_path)
    monkeypatch.chdir(tmp_path)
    return json.loads(request.param.read_text())


def test_every_function_argument_flag_and_key_is_still_there(release):
    today = record.interface()
    for section, items in release.items():
        for name, listed in items.items():
            assert {BETTER_DEFAULTS.get(item, item) for item in listed} <= set(today[section][name]), name
    for name, arguments in release["arguments"].items():
        by_position = [argument for argument in arguments if "POSITIONAL" in argument]
        assert today["arguments"][name][: len(by_position)] == by_position
        assert not any("_empty" in added for added in set(today["arguments"][name]) - set(arguments))
    assert issubclass(siamsun.InputError, ValueError)
    assert issubclass(siamsun.Notice, UserWarning)


@pytest.mark.notices("estimated from sunshine", "spread by IDW", "too few to fit a variogram")
@pytest.mark.parametrize("name", record.CUBES)
def test_a_stored_cube_opens_whole_and_can_be_made_again(release, name):
    record.command(f"{record.CUBES[name]} -o new-{name}")
    with open_output(name) as old, open_output(f"new-{name}") as new:
        assert set(old.variables) <= set(new.variables)
        assert set(old.attrs) <= set(new.attrs)
        for variable in (old[key] for key in old.data_vars if "lon" in old[key].dims and "lat" in old[key].dims):
            assert np.isfinite(variable).all()
            assert new[variable.name].dims == variable.dims
            assert new[variable.name].attrs["units"] == variable.attrs["units"]
            if variable.name in FIXED:
                # A last bit may differ between processors, and the rounding to 13 bits then shows it.
                xr.testing.assert_allclose(new[variable.name], variable, rtol=2e-4)
        assert siamsun.plot(name).axes[0].images[0].get_array().shape == (2, 3)
        if not name.endswith(".tif"):
            (copy,) = siamsun.write(old, "copy.nc")
            with open_output(copy) as again:
                for key in old.data_vars:
                    np.testing.assert_array_equal(again[key], old[key])


@pytest.mark.parametrize("name", ["atlas", "expected.nc"])
def test_earlier_defaults_give_the_earlier_numbers(release, name):
    with open_output(name) as old:
        laws = f"--distribution {old.attrs['distribution']} --hourly {old.attrs['hourly']}"
    record.command(f"{record.CUBES[name]} {laws} -o new-{name}")
    with open_output(name) as old, open_output(f"new-{name}") as new:
        for key in {"dni", "dhi", "gti", "optimal_tilt", "ghi_p90"} & set(old):
            # The hours of an expected month are now worked out on a few of its days.
            xr.testing.assert_allclose(new[key], old[key], rtol=4e-4)


@pytest.mark.notices("may be too sunny")
@pytest.mark.parametrize("name", record.DEFAULTS)
@pytest.mark.parametrize("release", [path for path in RELEASES if path.stem != "5b90e09"], indirect=True, ids=stem)
def test_the_command_in_a_stored_file_gives_its_numbers_again(release, name):
    with open_output(name) as old:
        record.command(f"{old.attrs['command'].removeprefix('siamsun ')} -o new.nc")
        with open_output("new.nc") as new:
            for key in old.data_vars:
                if old[key].dtype.kind == "f":
                    # A last bit may differ between processors, and the rounding to 13 bits then shows it.
                    np.testing.assert_allclose(new[key], old[key], rtol=2e-4, atol=2e-3, err_msg=key)


def test_a_stored_atlas_folder_is_known_for_ours_and_keeps_its_file_names(release):
    before = {path.name for path in Path("atlas").iterdir()}
    record.command(record.CUBES["atlas"])
    assert before <= {path.name for path in Path("atlas").iterdir()}


def test_a_stored_atlas_can_be_written_as_a_folder_again(release):
    with open_output("atlas") as old:
        (folder,) = siamsun.write(old, "again")
    assert (folder / "ghi_p90.tif").exists()
    assert (folder / "overview.png").exists()


@pytest.mark.notices("too few to fit a variogram")
def test_tables_keep_their_columns_and_values(release):
    old = {path.name: pd.read_csv(path) for path in Path().glob("*.csv")}
    old_fields = pyogrio.raw.read("zones.gpkg")[0]["fields"]
    for name, line in record.TABLES.items():
        record.command(f"{line} -o {name}")
    assert set(old_fields) <= set(pyogrio.raw.read("zones.gpkg")[0]["fields"])
    for name, table in old.items():
        new, fixed = pd.read_csv(name), sorted(FIXED & set(table))
        assert set(table) <= set(new)
        assert len(table) == len(new)
        np.testing.assert_allclose(new[fixed], table[fixed], rtol=2e-4)


@pytest.mark.notices("too few to fit a variogram")
def test_a_stored_station_table_opens_whole(release):
    for name in ("fitted.csv", "exported.csv"):
        stored = pd.read_csv(name)
        used = json.loads(siamsun.coefficients(stations=name).attrs["stations"])
        assert used["station"] == [text.removeprefix("'") for text in stored["station"]]
        for column in ("lat", "lon", *(FIXED & set(stored))):
            assert used[column] == pytest.approx(stored[column].tolist())
