"""Compiled code is kept between runs, and is never that of earlier sources."""

import os
import shutil
import sys
from pathlib import Path

import grimp
from helpers import run

import siamsun
from siamsun.core import sources

FILES = {
    "constant.py": "FACTOR = 2.0\n",
    "law.py": (
        "from siamsun.core.compiled import formula\n"
        "from siamsun.core.constant import FACTOR\n"
        "@formula\n"
        "def scaled(x): return FACTOR * x\n"
    ),
    "loop.py": (
        "from siamsun.core import law\n"
        "from siamsun.core.compiled import kernel\n"
        "@kernel\n"
        "def apply(x): return law.scaled(x)\n"
    ),
}
PROGRAM = "from siamsun.core.loop import apply; print(apply(1.0), len(apply.stats.cache_hits))"


def test_a_constant_changed_two_files_away_reaches_the_kernel(tmp_path):
    left_out = shutil.ignore_patterns("__pycache__", "data")
    core = shutil.copytree(Path(siamsun.__file__).parent, tmp_path / "siamsun", ignore=left_out) / "core"
    for name, text in FILES.items():
        (core / name).write_text(text)
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "NUMBA_CACHE_DIR": ""}

    def value_and_cache_hits():
        return run(sys.executable, "-B", "-c", PROGRAM, env=environment, cwd=tmp_path).stdout.split()

    assert value_and_cache_hits() == ["2.0", "0"]
    assert value_and_cache_hits() == ["2.0", "1"]
    (core / "constant.py").write_text("FACTOR = 3.0\n")
    assert value_and_cache_hits() == ["3.0", "0"]
    assert len(list((core / "__pycache__").glob("loop.*.nbi"))) == 1


def test_a_fingerprint_covers_every_import_that_the_linter_sees():
    graph = grimp.build_graph("siamsun", cache_dir=None)
    packages = {name for name in graph.modules if graph.find_children(name)}
    with_kernels = graph.find_modules_that_directly_import("siamsun.core.compiled")
    assert len(with_kernels) > 10
    for module in with_kernels:
        assert graph.find_upstream_modules(module) - packages <= sources.drawn_on(module), module
