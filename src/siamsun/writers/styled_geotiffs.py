"""Writing a Dataset as a set of GeoTIFFs, each with its QGIS style."""

import re
from collections.abc import Collection
from pathlib import Path

import xarray as xr

from siamsun.core.variables import VARIABLES
from siamsun.errors import notify, some
from siamsun.writers import qgis
from siamsun.writers.geotiff import FileKey, write_geotiffs
from siamsun.writers.publish import publish_files, refuse_held
from siamsun.writers.staging import staging
from siamsun.writers.stream import Runner
from siamsun.writers.targets import output_path


def write(data: xr.Dataset, target: Path, runner: Runner, inputs: Collection[str]) -> list[Path]:
    """Write a GeoTIFF and a style for each member of each variable, all or none, and return the GeoTIFFs' paths."""
    paths = {key: target.with_name(name) for key, name in _file_names(data, target).items()}
    for path in paths.values():
        # This refuses a path that cannot be written, or that is one of the inputs.
        output_path(path, (target.suffix.lower(),), inputs)
    refuse_held(paths.values())
    with staging(target.parent) as stage:
        staged_paths = {key: stage / f"{number}.unfinished" for number, key in enumerate(paths)}
        targets = {staged_paths[key]: path for key, path in paths.items()}
        for raster in write_geotiffs(data, staged_paths, runner):
            style = targets[raster.path].with_suffix(".qml")
            if _may_write_style(style):
                staged_style = raster.path.with_suffix(".style")
                qgis.write_style(raster, staged_style)
                targets[staged_style] = style
        publish_files(targets)
    _notify_of_older_files(target, paths.values())
    return list(paths.values())


def _file_names(data: xr.Dataset, target: Path) -> dict[FileKey, str]:
    """Return the name of each file, such as out_ghi.tif or out_ghi_m002.tif. A lone file takes the target's name."""
    file_names = {}
    for name in map(str, data.data_vars):
        safe_name = "".join(letter if letter.isalnum() else "_" for letter in name)
        stem = f"{target.stem}_{safe_name}"
        if data[name].sizes.get("realization", 1) > 1:
            members = data["realization"].to_numpy().tolist()
            for member_index, member in enumerate(members):
                file_names[FileKey(name, member_index)] = f"{stem}_m{member:03d}{target.suffix}"
        else:
            file_names[FileKey(name, 0)] = f"{stem}{target.suffix}"
    if len(file_names) == 1:
        return dict.fromkeys(file_names, target.name)
    return file_names


def _may_write_style(style: Path) -> bool:
    """Say whether a style is missing or is siamsun's. One that the user saved in place of ours is theirs."""
    if not style.exists():
        return True
    return style.is_file() and qgis.STYLE_MARK.encode() in style.read_bytes()


def _notify_of_older_files(target: Path, written: Collection[Path]) -> None:
    """Give a notice of files that are named as if they belonged to this set of GeoTIFFs, but do not."""
    any_variable = "|".join(VARIABLES)
    pattern = re.compile(rf"{re.escape(target.stem)}_({any_variable})(_m\d{{3,}})?{re.escape(target.suffix)}")
    alike = {entry.name for entry in target.parent.iterdir() if pattern.fullmatch(entry.name)}
    older = sorted(alike - {path.name for path in written})
    if older:
        notify(f"{some(older)} in the same folder are not from this run, and were left as they are.")
