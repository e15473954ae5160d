"""Writing a Dataset as a set of GeoTIFFs, each with its QGIS style."""

import itertools
import re
import unicodedata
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
from siamsun.writers.targets import as_disks_compare, output_path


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
    stems = {}
    for name in map(str, data.data_vars):
        stem = f"{target.stem}_{_safe(name)}"
        if data[name].sizes.get("realization", 1) > 1:
            for member_index, member in enumerate(data["realization"].to_numpy().tolist()):
                label = f"{member:03d}" if isinstance(member, int) else _safe(str(member))
                stems[FileKey(name, member_index)] = f"{stem}_m{label}"
        else:
            stems[FileKey(name, 0)] = stem
    if len(stems) == 1:
        return dict.fromkeys(stems, target.name)
    return {key: f"{stem}{target.suffix}" for key, stem in _told_apart(stems).items()}


def _safe(name: str) -> str:
    """Return a name with underscores for all but its letters, digits and marks, such as Thai vowels."""
    return "".join(letter if unicodedata.category(letter)[0] in "LMN" else "_" for letter in name)


def _told_apart(stems: dict[FileKey, str]) -> dict[FileKey, str]:
    """Return the stems of file names, with a number after each that some disk would take for an earlier one."""
    wanted = set(map(as_disks_compare, stems.values()))
    used: set[str] = set()
    numbered = {}
    for key, stem in stems.items():
        if as_disks_compare(stem) in used:
            candidates = (f"{stem}_{number}" for number in itertools.count(2))
            taken = wanted | used
            numbered[key] = next(name for name in candidates if as_disks_compare(name) not in taken)
        used.add(as_disks_compare(numbered.get(key, stem)))
    if numbered:
        renamed = some(f"{key.name} is in {stem}" for key, stem in numbered.items())
        notify(f"Some variables or members would share a file's name, so they are numbered: {renamed}.")
    return stems | numbered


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
