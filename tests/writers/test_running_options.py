"""No option of `write` is dropped in silence."""

import threading

import dask
import pandas as pd
import pytest
from matplotlib.figure import Figure

import siamsun


@pytest.mark.parametrize(("name", "value"), [("workers", 2), ("scheduler", "nowhere"), ("progress", True)])
@pytest.mark.parametrize(("data", "file"), [(pd.DataFrame({"a": [1]}), "a.csv"), (Figure((1, 1)), "a.png")])
def test_what_needs_no_workers_is_written_with_a_notice(tmp_path, data, file, name, value):
    with pytest.warns(siamsun.Notice, match=f"--{name} was not used"):
        (path,) = siamsun.write(data, tmp_path / file, **{name: value})
    assert path.stat().st_size


def test_a_scheduler_that_is_none_of_dask_s_gets_a_notice(tmp_path):
    with pytest.warns(siamsun.Notice, match="--scheduler was not used"):
        siamsun.write(siamsun.coefficients(vars="c0", res=5), tmp_path / "a.nc", scheduler=4)


def test_workers_and_a_scheduler_together_are_refused(tmp_path):
    with pytest.raises(siamsun.InputError, match="not both"):
        siamsun.write(siamsun.coefficients(vars="c0", res=5), tmp_path / "a.nc", workers=1, scheduler="nowhere")


def test_a_mean_over_the_area_is_computed_by_the_workers_too(tmp_path):
    threads = set()

    def noting_thread(block):
        threads.add(threading.current_thread())
        return block

    c0 = siamsun.coefficients(vars="c0", res=5).c0.chunk(1)
    watched = c0.copy(data=c0.data.map_blocks(noting_thread, meta=c0.data._meta))
    with dask.config.set(scheduler="synchronous"):
        siamsun.write(watched.mean(), tmp_path / "a.nc", workers=1)
    (thread,) = threads
    assert thread is not threading.current_thread()
