"""Windows, simulated at core/system.py: files that are held open, no locks, code pages, and refused paths."""

import json
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import netCDF4
import numpy as np
import pytest
import xarray as xr
from helpers import COMMAND, network, run, snapshot

import siamsun
from siamsun.core import compiled, system
from siamsun.writers import publish, staging


class AsciiOnly(netCDF4.Dataset):
    """It must outlive its files: netCDF4 cannot free one whose class is collected with it, and pytest then hangs."""

    def __init__(self, path, *more, **options):
        if not os.fspath(path).isascii():
            raise FileNotFoundError(2, "No such file or directory", path)
        super().__init__(path, *more, **options)


@pytest.fixture
def windows(monkeypatch, blank_overview):
    """The paths that another program holds open."""
    held = set()

    def move(source, target):
        if any(path.is_relative_to(end) for path in held for end in (source, target)):
            raise PermissionError(13, "The process cannot access the file")
        os.replace(source, target)

    def hangs(*_, **__):
        pytest.fail("tempfile retries for hours in a protected folder, and makes private ones")

    monkeypatch.setattr(system, "WINDOWS", True)
    monkeypatch.setattr(system, "move", move)
    monkeypatch.setattr(netCDF4, "Dataset", AsciiOnly)
    monkeypatch.setattr(tempfile, "mkdtemp", hangs)
    return held


@pytest.mark.parametrize("form", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_netcdf_is_written_and_read_in_a_thai_folder(tmp_path, request, cli, form):
    axes = {"lat": np.arange(5.0, 22), "lon": np.arange(96.0, 108)}
    xr.Dataset({"z": (("lat", "lon"), np.arange(1.0, 205).reshape(17, 12))}, axes).to_netcdf("grid.nc", format=form)
    (folder := tmp_path / "สมชาย ใจดี").mkdir()
    os.rename("grid.nc", folder / "พื้น.nc")
    request.getfixturevalue("windows")
    assert cli("atlas", "--like", folder / "พื้น.nc", "-o", folder / "แผนที่")[0] == 0
    assert cli("plot", folder / "แผนที่", "-o", folder / "ภาพ.png")[0] == 0
    with xr.open_dataset(folder / "แผนที่/climatology.nc", engine="h5netcdf") as stored:
        assert "พื้น.nc" in stored.title
        assert stored.ghi.shape == (12, 17, 12)


@pytest.mark.parametrize("late", [False, True], ids=["before the run", "during the run"])
@pytest.mark.parametrize(
    ("line", "held"),
    [
        ("atlas --res 3 -o out", "out/ghi_annual.tif"),
        ("expected --res 3 --step year -o out.tif", "out_ghi_toa.tif"),
        ("expected --res 3 --step year -o out.nc", "out.nc"),
        ("expected --res 3 --step year -o out.zarr", "out.zarr/ghi/0.0.0"),
    ],
)
def test_a_file_that_qgis_holds_leaves_everything_as_it_was(windows, cli, tmp_path, monkeypatch, line, held, late):
    assert cli(*line.split())[0] == 0
    before, flush = snapshot(tmp_path), publish._flush
    if late:
        monkeypatch.setattr(publish, "_flush", lambda path: (windows.add(tmp_path / held), flush(path)))
    else:
        windows.add(tmp_path / held)
    status, _, message = cli(*line.split(), "--units", "W")
    assert status == 1
    assert "Close it in QGIS" in message
    assert Path(held).parts[:2][-1] in message
    assert snapshot(tmp_path) == before
    assert not list(tmp_path.rglob(".siamsun*"))
    monkeypatch.setattr(publish, "_flush", flush)
    windows.clear()
    assert cli(*line.split(), "--units", "W")[0] == 0
    assert snapshot(tmp_path) != before


@pytest.mark.parametrize("folder_too", [False, True])
def test_earlier_files_survive_even_if_they_cannot_be_put_back(windows, cli, tmp_path, monkeypatch, folder_too):
    line = ["expected", "--res", "3", "--step", "year", "--vars", "ghi,dni", "-o", "out.tif"]
    cli(*line)
    before, moves = set(snapshot(tmp_path).values()), iter([os.replace] * 2)

    def fail(*_):
        raise OSError(5, "the disk has gone")

    monkeypatch.setattr(system, "move", lambda a, b: a == b or next(moves, fail)(a, b))
    if folder_too:
        monkeypatch.setattr(Path, "rename", fail)
    status, _, message = cli(*line)
    assert status == 1
    assert "earlier files are in" in message
    assert "as it was" not in message
    assert before <= set(snapshot(tmp_path).values())


def test_without_locks_only_a_dead_runs_folder_is_cleared(windows, tmp_path):
    with subprocess.Popen([sys.executable, "-c", ""]) as ended:
        ended.wait()
    names = [f".siamsun-{staging._machine()}-{pid}-a.partial" for pid in (ended.pid, os.getpid())]
    for name in (*names, ".siamsun-elsewhere.partial", ".siamsun-old.partial"):
        (tmp_path / name).mkdir()
    os.utime(tmp_path / ".siamsun-old.partial", (0, 0))
    siamsun.write(siamsun.stations("exell1984"), tmp_path / "out.csv")
    assert {path.name for path in tmp_path.iterdir()} == {names[1], ".siamsun-elsewhere.partial", "out.csv"}


def test_a_protected_installation_keeps_its_machine_code_in_the_users_cache(windows, tmp_path, monkeypatch):
    def only_in_the_profile(folder):
        if not folder.is_relative_to(tmp_path):
            raise PermissionError

    monkeypatch.setattr(system, "try_writing", only_in_the_profile)
    monkeypatch.setattr(compiled._SETTINGS, "CACHE_DIR", "")
    for name in ("LOCALAPPDATA", "NUMBA_CACHE_DIR"):
        monkeypatch.setenv(name, str(tmp_path))
    assert compiled._can_cache.__wrapped__()
    assert Path(compiled._SETTINGS.CACHE_DIR) == tmp_path / "siamsun"


def test_redirected_output_is_utf8_whatever_the_code_page(tmp_path):
    (tmp_path / "sites.csv").write_text("name,lat,lon\nน่าน é,18.8,100.8\n", encoding="utf-8")
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONIOENCODING": "cp874"}, "encoding": "utf-8"}
    text, as_json = (run(*COMMAND, "site", "sites.csv", *more, **options).stdout for more in ((), ("--json",)))
    assert "น่าน é" in text
    assert "kWh/m²" in text
    assert as_json.isascii()
    assert json.loads(as_json)[0]["site"] == "น่าน é"


@pytest.mark.notices("too few to fit a variogram")
def test_commands_have_double_quotes_unless_a_unix_shell_would_expand_them(tmp_path):
    assert '--region "Chiang Mai"' in siamsun.coefficients(region="Chiang Mai").command
    for word in ("C:\\My maps\\a.tif", "a $HOME b", 'say "x"', "เชียงใหม่"):
        assert (
            shlex.split(system.quoted(word))
            == [word]
            == run("sh", "-c", f"printf %s {system.quoted(word)}").stdout.splitlines()
        )
    network(3).to_csv(table := tmp_path / "my table.csv", index=False)
    assert f'--stations "{table}"' in siamsun.coefficients(stations=table).command
