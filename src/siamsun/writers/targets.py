"""Checks that an output can be written at its path and fits there, made before any work starts."""

import errno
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
    """Raise an InputError if one of the targets is the same file as one of the inputs, under whatever name."""
    for target in targets:
        if not os.path.exists(target):
            continue
        if any(os.path.exists(name) and target.samefile(name) for name in inputs):
            raise InputError(f"{target} is an input of this run, and is never overwritten: choose another output name.")


def output_path(path: PathLike, suffixes: Collection[str] | None, inputs: Collection[str] = ()) -> Path:
    """Return the absolute path of an output, with links followed, or raise an InputError if it cannot be written.

    The output must have one of `suffixes`, or is a folder if that is None. It may not be one of the files `inputs`.
    """
    shown = os.fspath(path)
    target = Path(os.path.realpath(os.path.expanduser(path)))
    suffix = Path(shown).suffix.lower()
    if not shown.strip():
        raise InputError("The output path is empty: name a file or a folder.")
    if suffixes is not None and suffix not in suffixes:
        raise InputError(f"{shown}: the suffix picks the format, and must be one of {', '.join(suffixes)}.")
    if not os.path.isdir(target.parent):
        raise InputError(f"{shown}: the folder {Path(shown).parent} does not exist. Create it, or choose another path.")
    if os.path.exists(target):
        wants_folder = suffixes is None or suffix == ".zarr"
        if wants_folder and not target.is_dir():
            raise InputError(f"{shown} exists, and is not a folder: choose another path.")
        if not wants_folder and not target.is_file():
            raise InputError(f"{shown} exists, and is not a file: choose another path.")
    refuse_inputs([target], inputs)
    try:
        writes_inside = suffixes is None and target.is_dir()
        try_writing(target if writes_inside else target.parent)
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "it is read-only")
    except OSError as error:
        raise InputError(f"{shown} cannot be written ({error.strerror}): choose another path.") from None
    return target


def readable_bytes(size: float) -> str:
    """Return a number of bytes as people write it, such as "1.23 MB"."""
    size = math.ceil(size)
    for unit in ("bytes", "kB", "MB", "GB"):
        # Any more would round to 1000, which has four digits.
        if size < 999.5:
            return f"{size:.3g} {unit}"
        size /= 1000
    return f"{size:,.1f} TB"


def check_room(size: Size, target: Path, suffix: str) -> None:
    """Raise an InputError if a Dataset of this size is too large for the format of `suffix`, or for the disk."""
    if suffix.startswith(".tif"):
        _check_geotiff_limits(size, target)
    needed_bytes = size.on_disk(suffix)
    free_bytes = shutil.disk_usage(target if target.is_dir() else target.parent).free
    if needed_bytes > free_bytes:
        raise InputError(
            f"{target.name} would be {size}, about {readable_bytes(needed_bytes)}, "
            f"but its disk has {readable_bytes(free_bytes)} free. "
            "Use a coarser --res or --step, a smaller --bbox, fewer --members, or another disk."
        )


def _check_geotiff_limits(size: Size, target: Path) -> None:
    """Refuse too many bands or files. Each step is a band, and each member of each variable is a file."""
    if size.steps > MAX_TIFF_BANDS:
        raise InputError(
            f"{target.name} would have {size.steps:,} bands, and a GeoTIFF holds at most {MAX_TIFF_BANDS:,}. "
            "Write .nc or .zarr, or use a shorter period or a longer --step."
        )
    files = size.variables * size.members
    if files > MAX_TIFF_FILES:
        raise InputError(
            f"{target.name} would be {files:,} GeoTIFFs, past the limit of {MAX_TIFF_FILES:,}. Write .nc or .zarr."
        )
