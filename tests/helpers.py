"""Made-up networks and files that several test modules share."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from siamsun import solar

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "siamsun"]
SYSTEM_PYTHON = "/usr/bin/python3"
BANGKOK = [0.636, 0.099, 302, 0.023, 139]


def cell_at(lat, lon, res=0.05):
    """Options for the one cell that holds a place."""
    return {"bbox": (lon + 1e-6, lat + 1e-6, lon + 2e-6, lat + 2e-6), "res": res, "mask": False}


def network(count=24, seed=0):
    """A station table with a smooth pattern and some noise."""
    rng = np.random.default_rng(seed)
    lat, lon = rng.uniform(7, 20, count).round(3), rng.uniform(98, 105, count).round(3)
    noise = rng.normal(0, 0.008, (4, count))
    return pd.DataFrame(
        {
            "station": [f"S{i}" for i in range(count)],
            "lat": lat,
            "lon": lon,
            "c0": 0.65 + 0.04 * np.sin(lat / 2) + 0.02 * np.cos(lon) + noise[0],
            "c1": 0.09 + noise[1],
            "c2": (400 - 6 * lat) % 360,
            "c3": 0.03,
            "c4": (10 * lat) % 360,
            "a": 0.27 + 0.003 * lat + noise[2],
            "b": 0.42 + noise[3],
        }
    )


def radiation(station="Bangkok", lat=13.7, lon=100.56, coefficients=BANGKOK, year=2023):
    """A year of daily records that follow C0–C4 exactly."""
    dates = pd.date_range(f"{year}-01-01", periods=365)
    day = np.arange(1, 366)
    ghi = solar.expected_clearness(day, coefficients) * solar.daily_clear_sky(lat, day)
    return pd.DataFrame({"station": station, "lat": lat, "lon": lon, "date": dates, "ghi_mj_m2": ghi})


def run(*words, **options):
    return subprocess.run([str(word) for word in words], capture_output=True, text=True, check=False, **options)


def require(present, what):
    """Outside tools may be missing on a developer's machine, but never in CI."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


def tool(name):
    path = shutil.which(name, path=os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]]))
    require(path, name)
    return path


def snapshot(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def require_qgis():
    require(shutil.which(SYSTEM_PYTHON) and not run(SYSTEM_PYTHON, "-c", "import qgis.core").returncode, "python3-qgis")


def cf_findings(paths, folder):
    """What the CF and ACDD checkers object to, by file."""
    checks = ("-t", "cf:1.11", "-t", "acdd", "-c", "strict", "-f", "json_new")
    run(tool("compliance-checker"), *checks, "-o", folder / "report.json", *paths)
    reports, found = json.loads((folder / "report.json").read_text()), {}
    assert len(reports) == len(paths) > 0
    for path, report in reports.items():
        failed = [check for check in report["cf:1.11"]["all_priorities"] if check["value"][0] < check["value"][1]]
        messages = [message for check in failed for message in check["msgs"] or [check["name"]]]
        messages += [message for check in report["acdd"]["high_priorities"] for message in check["msgs"]]
        # CF has no standard name for clearness, tilted radiation or the coefficients, and none may be made up.
        found[path] = [text for text in messages if "realization (U)" not in text and text != "standard_name"]
    return {path: messages for path, messages in found.items() if messages}
