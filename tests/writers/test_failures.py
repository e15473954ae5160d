"""Whatever goes wrong, the earlier output stays whole and nothing looks finished."""

import collections
import os
import resource
import shutil
import signal
import subprocess
import time

import numpy as np
import pytest
import xarray as xr
from helpers import COMMAND, run, snapshot

import siamsun
from siamsun.core import system
from siamsun.writers import netcdf

pytestmark = pytest.mark.usefixtures("blank_overview")
OUTPUTS = ["out.nc", "out.tif", "out.zarr", "atlas"]


def small(name, **options):
    return siamsun.atlas(res=2, **options) if name == "atlas" else siamsun.expected(res=2, vars="ghi", **options)


def long_job(name, res="0.01"):
    return ["atlas", "--res", res] if name == "atlas" else ["ensemble", "--members", "1", "--res", res]


@pytest.fixture
def earlier(tmp_path, name):
    """An earlier output among the user's own files, and a copy of it all."""
    siamsun.write(small(name), tmp_path / name)
    (tmp_path / "notes.txt").write_text("mine")
    if (tmp_path / name).is_dir():
        (tmp_path / name / "notes.txt").write_text("mine too")
    return snapshot(tmp_path)


def wait_for_work(process, folder):
    deadline = time.monotonic() + 240
    while not any(path.is_file() for path in folder.glob(".siamsun-*/**/*")):
        assert process.poll() is None
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.parametrize("name", OUTPUTS)
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL], ids=lambda number: number.name)
def test_a_signal(tmp_path, name, earlier, number):
    with subprocess.Popen(
        [*COMMAND, *long_job(name), "-o", name], cwd=tmp_path, stderr=subprocess.PIPE, text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:  # fmt: skip
        wait_for_work(process, tmp_path)
        process.send_signal(number)
        messages = process.communicate()[1]
    if number == signal.SIGKILL:
        assert {
            path: data for path, data in snapshot(tmp_path).items() if not path.parts[0].endswith(".partial")
        } == earlier
        siamsun.write(small(name), tmp_path / name)
        assert set(snapshot(tmp_path)) == set(earlier)
    else:
        assert process.returncode == 128 + number
        assert "Traceback" not in messages
        assert snapshot(tmp_path) == earlier


def test_ctrl_c_within_any_of_hdf5s_writes_stops_the_run(tmp_path, monkeypatch):
    cube = siamsun.expected(res=2, step="year", vars="ghi").compute()
    write = netcdf._ErrorKeepingFile.write
    calls = []

    def interrupted_write(file, content):
        calls.append(1)
        if len(calls) == moment:
            signal.raise_signal(signal.SIGINT)
        return write(file, content)

    monkeypatch.setattr(netcdf._ErrorKeepingFile, "write", interrupted_write)
    earlier_handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        moment = 0
        siamsun.write(cube, tmp_path / "whole.nc")[0].unlink()
        for moment in range(1, len(calls) + 1, 3):  # noqa: B007
            calls.clear()
            with pytest.raises(KeyboardInterrupt):
                siamsun.write(cube, tmp_path / "cube.nc")
            assert not list(tmp_path.iterdir())
    finally:
        signal.signal(signal.SIGINT, earlier_handler)


@pytest.mark.parametrize("name", OUTPUTS)
def test_a_disk_that_fills_midway(tmp_path, name, earlier):
    """A cap on file size makes the system refuse writes as a full disk does."""

    def cap():
        resource.setrlimit(resource.RLIMIT_FSIZE, (600_000, 600_000))

    result = run(*COMMAND, *long_job(name, "0.05"), "-o", name, cwd=tmp_path, preexec_fn=cap)
    assert result.returncode == 1
    assert "siamsun: failed" in result.stderr
    assert "Traceback" not in result.stderr
    assert snapshot(tmp_path) == earlier


@pytest.mark.parametrize("name", OUTPUTS)
def test_a_failing_block(tmp_path, name, earlier):
    def fail(block, block_id=None):
        if block_id[0] == 2:
            raise ZeroDivisionError("the third block")
        return block

    data = small(name, units="W")
    data["ghi"] = data.ghi.copy(data=data.ghi.chunk(time=4).data.map_blocks(fail, meta=np.array((), np.float32)))
    with pytest.raises(ZeroDivisionError, match="third"):
        siamsun.write(data, tmp_path / name)
    assert snapshot(tmp_path) == earlier


@pytest.mark.parametrize("name", OUTPUTS)
def test_two_runs_to_one_path(tmp_path, name):
    job = ["atlas", "--res", "1"] if name == "atlas" else ["expected", "--res", "0.2", "--vars", "ghi"]
    runs = [subprocess.Popen([*COMMAND, *job, "--units", units, "-o", name], cwd=tmp_path) for units in ("MJ", "W")]
    assert [process.wait() for process in runs] == [0, 0]
    assert not list(tmp_path.glob(".*"))
    paths = (
        [tmp_path / name / file for file in ("ghi_annual.tif", "gti_monthly.tif", "climatology.nc")]
        if name == "atlas"
        else [tmp_path / name]
    )
    in_watts = set()
    for path in paths:
        stored = xr.load_dataset(path, engine="rasterio" if path.suffix == ".tif" else None)
        values = stored["band_data" if path.suffix == ".tif" else "ghi"].values
        in_watts |= set(values[np.isfinite(values)] > 35)
    assert len(in_watts) == 1


@pytest.mark.notices("too few to fit a variogram")
@pytest.mark.parametrize("way", ["exchange", "subfolder", "no exchange", "current folder"])
def test_a_new_atlas_replaces_only_its_own_files(tmp_path, monkeypatch, way):
    (folder,) = siamsun.write(small("atlas"), tmp_path / "atlas")
    mine = folder / ("maps/mine.tif" if way == "subfolder" else "mine.tif")
    mine.parent.mkdir(exist_ok=True)
    mine.write_text("mine")
    before = mine.stat()
    if way == "no exchange":
        monkeypatch.setattr(system, "exchange", lambda *_: False)
    if way == "current folder":
        monkeypatch.chdir(folder)
    siamsun.write(small("atlas", stations="exell1984"), folder)
    assert (mine.stat().st_ino, mine.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)
    assert not (folder / "a.tif").exists()
    assert xr.load_dataset(folder / "climatology.nc").stations_source == "exell1984"
    assert os.path.exists(os.getcwd())
    assert not list(tmp_path.rglob(".siamsun*"))


@pytest.mark.parametrize(("name", "theirs"), [("atlas", "overview.png"), ("out.zarr", "thesis.docx")])
def test_files_that_are_not_ours_are_never_replaced(tmp_path, name, theirs):
    (tmp_path / name).mkdir()
    (tmp_path / name / theirs).write_text("mine")
    with pytest.raises(siamsun.InputError, match="another"):
        siamsun.write(small(name), tmp_path / name)
    assert list(snapshot(tmp_path).values()) == [b"mine"]


def test_a_users_own_style_is_kept(tmp_path):
    (tmp_path / "out.qml").write_text("<qgis/>")
    siamsun.write(small("out.tif"), tmp_path / "out.tif")
    assert (tmp_path / "out.qml").read_text() == "<qgis/>"


def test_too_little_free_disk_is_refused_before_any_work(tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: collections.namedtuple("Usage", "free")(1_000_000))
    with pytest.raises(siamsun.InputError, match=r"181,645,900 values, about .* MB, but its disk has 1 MB free\. Use"):
        siamsun.write(siamsun.ensemble(), tmp_path / "out.nc")
    assert not list(tmp_path.iterdir())
