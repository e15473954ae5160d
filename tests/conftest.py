import gc
import os
import warnings
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

import pytest
from hypothesis import HealthCheck, settings

import siamsun
import siamsun.cli.main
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


def pytest_collection_modifyitems(items):
    """A Notice is an error, unless `pytest.warns` catches it or the test's mark `notices` has a pattern for it."""
    for item in items:
        for mark in list(item.iter_markers("notices")):
            for pattern in mark.args:
                item.add_marker(pytest.mark.filterwarnings(f"ignore:.*{pattern}:siamsun.errors.Notice"))


@pytest.fixture(autouse=True)
def notices_of_commands(monkeypatch):
    """The command prints its notices and goes on. Issue them again after it, so that they too must be expected."""
    printing_notices = siamsun.cli.main._printing_notices

    @contextmanager
    def printing_and_reissuing():
        with printing_notices(), mock.patch("warnings.showwarning", wraps=warnings.showwarning) as shown:
            yield
        for call in shown.call_args_list:
            if isinstance(message := call.args[0], siamsun.Notice):
                warnings.warn(message, stacklevel=1)

    monkeypatch.setattr(siamsun.cli.main, "_printing_notices", printing_and_reissuing)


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
