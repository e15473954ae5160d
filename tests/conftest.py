import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import siamsun
from siamsun.cli.main import main

# The tests already fill every core. This comes before numpy is imported, as in the command itself.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(100_000)
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--data", type=Path, help="the folder of measurements that docs/development.md describes")


@pytest.fixture(scope="session")
def data(request):
    return request.config.getoption("--data") or pytest.skip("needs the measurements: pass --data=FOLDER")


@pytest.fixture(scope="session")
def atlas_folder(tmp_path_factory):
    """The default atlas."""
    return siamsun.write(siamsun.atlas(), tmp_path_factory.mktemp("default") / "atlas")[0]


@pytest.fixture
def blank_overview(monkeypatch):
    """For tests of how folders are replaced, which need not wait for the picture."""
    from matplotlib.figure import Figure

    monkeypatch.setattr("siamsun.pictures.overviews.atlas_figure", lambda *_, **__: Figure((1, 1)))


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run a command in an empty folder, for its status, output and messages."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def saved(tmp_path):
    def save(text, name="table.csv", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return save
