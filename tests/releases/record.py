"""Record what a release offers and writes, for test_promises.py. Run it with that release installed:

python tests/releases/record.py COMMIT
"""

import contextlib
import inspect
import io
import json
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import rasterio

import siamsun
from siamsun.cli.main import main

SMALL = "--res 0.5 --bbox 100,14,101.5,15"
# Each names its table and its law, so that its daily values stay the same when a default changes.
MAPS = f"{SMALL} --stations dede2023"
DAYS = f"{MAPS} --end 2023-01-05 --members 2 --seed 3 --distribution beta"
CUBES = {
    "atlas": f"atlas {MAPS}",
    "coefficients.nc": f"coefficients {MAPS}",
    "expected.nc": f"expected {MAPS} --step month --units kWh",
    "expected.tif": f"expected {MAPS} --step month --vars ghi",
    "ensemble.nc": f"ensemble {DAYS}",
    "ensemble.zarr": f"ensemble {DAYS}",
    "hours.nc": f"ensemble {DAYS} --step hour --hourly exell",
    "estimate.nc": f"estimate records.csv {MAPS} --end 2023-01-05",
    "own.nc": f"expected {SMALL} --stations fitted.csv --end 2023-01-05",
}
# These leave every default alone. They were first recorded from aadad71.
DEFAULTS = {
    "default-days.nc": f"ensemble {SMALL} --end 2023-02-15 --members 2 --vars ghi,gti,pvout,temp_air",
    "default-ghi.nc": f"ensemble {SMALL} --end 2023-02-15 --members 2",
    "default-hours.nc": f"ensemble {SMALL} --end 2023-01-05 --members 2 --step hour",
    "default-pv-hours.nc": f"ensemble {SMALL} --end 2023-01-05 --members 2 --step hour --mount tracker",
    "default-given.nc": f"ensemble {SMALL} --end 2023-01-05 --members 2 --given records.csv",
    "default-estimate.nc": f"estimate records.csv {SMALL} --end 2023-01-05",
    "default-atlas.nc": f"atlas {SMALL}",
    "default-terrain.nc": "terrain dem.tif",
}
TABLES = {
    "fitted.csv": "fit records.csv",
    "exported.csv": "stations exell1984",
    "scores.csv": "validate records.csv --stations exell1984",
    "series.csv": "site 13.73 100.56 --stations dede2023 --end 2023-01-05 --distribution beta --report report.csv",
    "zones.gpkg": "zones --region Phuket --stations dede2023",
}


def command(line):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
        assert main(shlex.split(line)) == 0, line
    return out.getvalue()


def made_up_records():
    rng, dates = np.random.default_rng(0), pd.date_range("2023-01-01", periods=365)
    parts = []
    for name, lat, lon in (("สถานีหนึ่ง", 14.2, 100.3), ("=Two", 14.8, 101.2)):
        hours = rng.uniform(1, 10, 365).round(1)
        values = {"ghi_mj_m2": (9 + 1.2 * hours + rng.normal(0, 0.5, 365)).round(2), "sunshine_h": hours}
        parts.append(pd.DataFrame({"station": name, "lat": lat, "lon": lon, "date": dates, **values}))
    return pd.concat(parts)


def save_made_up_hill(path):
    east, north = np.meshgrid(np.linspace(-1, 1, 12), np.linspace(1, -1, 10))
    heights = 200 + 150 * np.exp(-3 * (east**2 + north**2))
    place = {"crs": "EPSG:32647", "transform": rasterio.Affine(60, 0, 700_000, 0, -60, 1_600_000)}
    with rasterio.open(path, "w", "GTiff", width=12, height=10, count=1, dtype="float32", **place) as raster:
        raster.write(heights.astype("float32"), 1)


def interface():
    """The public names with their arguments, the flags of each command, and the keys of what is printed as JSON.
    It needs records.csv in the current folder."""
    functions = {name: getattr(siamsun, name) for name in siamsun.__all__}
    functions |= {f"solar.{name}": getattr(siamsun.solar, name) for name in siamsun.solar.__all__}
    commands = re.findall(r"^    ([a-z-]+) ", command("--help"), re.MULTILINE)
    return {
        "arguments": {
            name: [f"{p.name} {p.kind.name} {p.default!r}" for p in inspect.signature(function).parameters.values()]
            if inspect.isfunction(function)
            else []
            for name, function in functions.items()
        },
        "flags": {
            name: sorted(set(re.findall(r"(?:^  |, )(--?[a-z][a-z-]*)", command(f"{name} --help"), re.MULTILINE)))
            for name in commands
        },
        "json": {
            line: sorted(json.loads(command(f"{line} --json"))) for line in ("site 14 100", "validate records.csv")
        },
    }


if __name__ == "__main__":
    target = Path(__file__).resolve().with_name(sys.argv[1])
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        made_up_records().to_csv("records.csv", index=False)
        save_made_up_hill("dem.tif")
        for output, line in (TABLES | CUBES | DEFAULTS).items():
            command(f"{line} -o {output}")
        sections = (
            f' "{section}": {{\n'
            + ",\n".join(f'  "{key}": {json.dumps(value)}' for key, value in items.items())
            + "\n }"
            for section, items in interface().items()
        )
        target.with_suffix(".json").write_text("{\n" + ",\n".join(sections) + "\n}\n")
        shutil.make_archive(str(target), "zip")
