"""A real scheduler and two worker processes, on loopback."""

import json
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import rasterio
import xarray as xr
from distributed import Client
from grounds import hills, save_dem
from helpers import COMMAND, run, tool

import siamsun
from siamsun.writers import stream

OPTIONS = {"res": 0.1, "members": 3, "end": "2023-01-20", "vars": "ghi,dni"}


@pytest.fixture
def cluster(tmp_path):
    details, local = (
        tmp_path / "scheduler.json",
        ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"],
    )
    quiet = {"cwd": tmp_path, "stderr": subprocess.DEVNULL}
    processes = [
        subprocess.Popen([tool("dask"), "scheduler", *local, "--port", "0", "--scheduler-file", details], **quiet)
    ]
    try:
        worker = [
            tool("dask"),
            "worker",
            *local,
            "--scheduler-file",
            details,
            "--nthreads",
            "1",
            "--no-nanny",
        ]
        processes += [subprocess.Popen([*worker, "--local-directory", tmp_path], **quiet) for _ in range(2)]
        with Client(scheduler_file=str(details), timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            yield client, json.loads(details.read_text())["address"], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def tasks_done(client):
    return sorted(client.run(lambda dask_worker: dask_worker.state.executed_count).values())


@pytest.mark.notices("may be too sunny")
def test_a_cluster_gives_the_local_values(cluster, tmp_path):
    client, address, _ = cluster
    local = siamsun.ensemble(**OPTIONS).compute()
    flags = [word for key, value in OPTIONS.items() for word in (f"--{key}", value)]
    assert run(*COMMAND, "ensemble", *flags, "--scheduler", address, "-o", "out.nc", cwd=tmp_path).returncode == 0
    siamsun.write(siamsun.ensemble(**OPTIONS), tmp_path / "out.tif", scheduler=client)
    before = sum(tasks_done(client))
    with Client(address):
        siamsun.write(siamsun.ensemble(**OPTIONS), tmp_path / "out.zarr")
        siamsun.write(siamsun.atlas(res=1), tmp_path / "atlas")
        siamsun.write(ground := siamsun.terrain(save_dem(tmp_path / "dem.tif", hills(40, 300))), tmp_path / "terrain")
    np.testing.assert_array_equal(xr.load_dataset(tmp_path / "terrain/climatology.nc").gti, ground.gti)
    assert sum(tasks_done(client)) > before > 0
    for suffix in ("nc", "zarr"):
        np.testing.assert_array_equal(xr.load_dataset(tmp_path / f"out.{suffix}").dni, local.dni)
    with rasterio.open(tmp_path / "out_ghi_m002.tif") as raster:
        np.testing.assert_array_equal(raster.read(), local.ghi[:, 2])
    np.testing.assert_array_equal(xr.load_dataset(tmp_path / "atlas/climatology.nc").gti, siamsun.atlas(res=1).gti)


@pytest.mark.parametrize("suffix", ["zarr", "nc"])
def test_a_worker_killed_midway_changes_nothing(cluster, tmp_path, suffix):
    client, address, workers = cluster
    cube = siamsun.ensemble(res=0.1, members=24)
    with ThreadPoolExecutor(1) as pool:
        writing = pool.submit(siamsun.write, cube, tmp_path / f"out.{suffix}", scheduler=address)
        while tasks_done(client)[0] < 4 and not writing.done():
            time.sleep(0.01)
        assert not writing.done()
        workers[0].kill()
        writing.result()
    with xr.open_dataset(tmp_path / f"out.{suffix}") as stored:
        np.testing.assert_array_equal(stored.ghi, cube.ghi)


def test_no_scheduler_at_the_address_is_a_clear_error(tmp_path, monkeypatch):
    monkeypatch.setattr(stream, "_CONNECT_SECONDS", 0.5)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(siamsun.InputError, match="no dask scheduler answers"):
            siamsun.write(
                siamsun.expected(res=2),
                tmp_path / "out.nc",
                scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}",
            )
    assert not list(tmp_path.iterdir())
