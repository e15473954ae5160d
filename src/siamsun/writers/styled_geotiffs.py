"""Writing a Dataset as a set of GeoTIFFs, each with its QGIS style."""

import re
from collections.abc import Collection
from pathlib import Path

import xarray as xr

from siamsun.core.variables import VARIABLES
from siamsun.errors import notify, some
from siamsun.writers import geotiff, qgis
from siamsun.writers.publish import publish_files, refuse_held, staging
from siamsun.writers.stream import Runner
from siamsun.writers.targets import output_path


def write(data: xr.Dataset, target: Path, runner: Runner, inputs: Collection[str]) -> list[Path]:
    targets = {
        key: target.with_name(name) for key, name in geotiff.file_names(data, target.stem, target.suffix).items()
    }
    for path in targets.values():
        output_path(path, (target.suffix.lower(),), inputs)
    refuse_held(targets.values())
    with staging(target.parent) as stage:
        staged = {key: stage / f"{i}.unfinished" for i, key in enumerate(targets)}
        moves = {staged[key]: path for key, path in targets.items()}
        for raster in geotiff.write_geotiffs(data, staged, runner):
            # A style that the user saved in place of ours is theirs.
            style = moves[raster.path].with_suffix(".qml")
            if not style.exists() or (style.is_file() and qgis.STYLE_MARK.encode() in style.read_bytes()):
                qgis.write_style(raster, raster.path.with_suffix(".style"))
                moves[raster.path.with_suffix(".style")] = style
        publish_files(moves)
    member_file = re.compile(
        rf"{re.escape(target.stem)}_({'|'.join(VARIABLES)})(_m\d{{3,}})?{re.escape(target.suffix)}"
    )
    if older := sorted(
        {e.name for e in target.parent.iterdir() if member_file.fullmatch(e.name)} - {p.name for p in targets.values()}
    ):
        notify(f"{some(older)} in the same folder are not from this run, and were left as they are.")
    return list(targets.values())
