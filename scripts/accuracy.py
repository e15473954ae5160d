"""Print the two tables of docs/accuracy.md, and draw its picture.

python scripts/accuracy.py DATA docs/images/validation.png
"""

import argparse
import warnings
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path
from typing import Any
from unittest import mock

import pandas as pd

import siamsun
from siamsun.climate.terrain import Terrain
from siamsun.engine import climates
from siamsun.interpolation import drift, surface, variogram

LOO = {"leave_one_out": True}
FAO = pd.DataFrame({"station": ["FAO"], "lat": [14], "lon": [101], "a": [0.25], "b": [0.5]})


def models(data: Path) -> dict[str, dict[str, Any]]:
    cams = data / "cams_2023_daily.csv"
    return {
        "**default (`exell`, `dede2023`), leave-one-out**": LOO,
        "default, at the stations it was fitted to": {},
        "`angstrom`, calibrated, leave-one-out": {"model": "angstrom", **LOO},
        "`angstrom` with FAO's 0.25 and 0.50": {"stations": FAO},
        "`angstrom`, `keawsang` as printed": {"stations": "keawsang"},
        "`temperature` as printed": {"model": "temperature"},
        "`exell1984` as printed": {"stations": "exell1984"},
        "CAMS satellite, 2023": {"against": cams},
        "CAMS with its bias removed": {"against": cams, "remove_bias": True},
        "ERA5 reanalysis, 2023": {"against": data / "era5_2023_daily.csv"},
    }


def methods() -> dict[str, tuple[dict[str, Any], AbstractContextManager]]:
    """Each alternative: its options and, where users have no switch for it, a patch."""

    def smoothing(cells: float) -> AbstractContextManager:
        return mock.patch.object(climates, "Terrain", partial(Terrain, smoothing=cells))

    def shape(model: str) -> AbstractContextManager:
        return mock.patch.object(surface, "fit_variogram", partial(variogram.fit_variogram, model=model))

    return {
        "IDW (`--method idw`)": ({"method": "idw"}, nullcontext()),
        "ordinary kriging (`--no-drift`)": ({"drift": False}, nullcontext()),
        "drift in latitude": ({}, mock.patch.object(drift, "ELEVATION_STATIONS", 10**6)),
        "drift in elevation": ({}, mock.patch.object(drift, "LATITUDE_STATIONS", 10**6)),
        "**drift in both: the default**": ({}, nullcontext()),
        "… elevation not smoothed": ({}, smoothing(0)),
        "… smoothed over 18 km, not 9": ({}, smoothing(2)),
        "… slope followed 25% past the highest station, not 10%": (
            {},
            mock.patch.object(drift, "HEADROOM", 0.25),
        ),
        "… spherical variogram, not exponential": ({}, shape("spherical")),
        "… Gaussian variogram": ({}, shape("gaussian")),
    }


def row(name: str, score: Callable[[], pd.DataFrame]) -> None:
    found = score().attrs["overall"]
    covered = "" if pd.isna(found["within_2se_pct"]) else f"{found['within_2se_pct']:.0f}%"
    print(
        f"| {name} | {found['monthly_rmsd_pct']:.1f}% | {found['mbd_pct']:+.1f}% | {found['annual_rmsd_pct']:.1f}% "
        f"| {found['correlation']:.2f} | {covered} |"
    )


def report(data: Path, picture: Path) -> None:
    score = partial(siamsun.validate, data / "dede_2023_daily.csv")
    head = "| monthly RMSD | MBD | annual RMSD | correlation | within 2 SE |\n|---|---|---|---|---|---|"
    print(f"| estimate {head}")
    for name, options in models(data).items():
        row(name, partial(score, **options))
    print(f"\n| interpolation {head}")
    for name, (options, patch) in methods().items():
        with patch:
            row(name, partial(score, **options, **LOO))
    siamsun.write(siamsun.plot(score(**LOO)), picture)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("picture", type=Path)
    warnings.simplefilter("ignore", siamsun.Notice)
    report(**vars(parser.parse_args()))
