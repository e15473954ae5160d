"""Checks that an output can be written at its path and fits there, made before any work starts."""

import math
import os
import shutil
from collections.abc import Collection, Iterable
from pathlib import Path

from siamsun.core.limits import Size
from siamsun.core.paths import PathLike
from siamsun.core.system import try_writing
from siamsun.errors import InputError

MAX_TIFF_BANDS = 65_535
MAX_TIFF_FILES = 10_000


def refuse_inputs(targets: Iterable[Path], inputs: Collection[str]) -> None:
    for target in targets:
        if os.path.exists(target) and any(os.path.exists(name) and target.samefile(name) for name in inputs):
            raise InputError(f"{target} is an input of this run, and is never overwritten: choose another output name.")


def output_path(path: PathLike, suffixes: Collection[str] | None, inputs: Collection[str] = ()) -> Path:
    """Where to write a file with one of these suffixes, or with None a folder. Links are followed."""
    shown = os.fspath(path)
    target = Path(os.path.realpath(os.path.expanduser(path)))
    suffix = Path(shown).suffix.lower()
    if not shown.strip():
        raise InputError("The output path is empty: name a file or a folder.")
    if suffixes is not None and suffix not in suffixes:
        raise InputError(f"{shown}: the suffix picks the format, and must be one of {', '.join(suffixes)}.")
    if not os.path.isdir(target.parent):
        raise InputError(f"{shown}: the folder {Path(shown).parent} does not exist. Create it, or choose another path.")
    wants_folder = suffixes is None or suffix == ".zarr"
    if os.path.exists(target) and not (target.is_dir() if wants_folder else target.is_file()):
        raise InputError(f"{shown} exists, and is not a {'folder' if wants_folder else 'file'}: choose another path.")
    refuse_inputs([target], inputs)
    try:
        try_writing(target if suffixes is None and target.is_dir() else target.parent)
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(13, "it is read-only")
    except OSError as error:
        raise InputError(f"{shown} cannot be written ({error.strerror}): choose another path.") from None
    return target


def readable(size: float) -> str:
    size = math.ceil(size)
    for unit in ("bytes", "kB", "MB", "GB"):
        if size < 999.5:
            return f"{size:.3g} {unit}"
        size /= 1000
    return f"{size:,.1f} TB"


def check_room(size: Size, target: Path, suffix: str) -> None:
    if suffix.startswith(".tif") and size.steps > MAX_TIFF_BANDS:
        raise InputError(
            f"{target.name} would have {size.steps:,} bands, and a GeoTIFF holds at most {MAX_TIFF_BANDS:,}. "
            "Write .nc or .zarr, or use a shorter period or a longer --step."
        )
    if suffix.startswith(".tif") and size.variables * size.members > MAX_TIFF_FILES:
        raise InputError(
            f"{target.name} would be {size.variables * size.members:,} GeoTIFFs, past the limit of {MAX_TIFF_FILES:,}. "
            "Write .nc or .zarr."
        )
    free = shutil.disk_usage(target if target.is_dir() else target.parent).free
    if size.on_disk(suffix) > free:
        raise InputError(
            f"{target.name} would be {size}, about {readable(size.on_disk(suffix))}, "
            f"but its disk has {readable(free)} free. "
            "Use a coarser --res or --step, a smaller --bbox, fewer --members, or another disk."
        )
