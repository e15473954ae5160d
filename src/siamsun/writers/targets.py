"""Checks that an output can be written at its path and fits there, made before any work starts."""

import errno
import math
import os
import shutil
import unicodedata
from collections.abc import Collection, Iterable
from pathlib import Path

from siamsun.core.files_behind import UNTRACED, is_store
from siamsun.core.limits import Size
from siamsun.core.paths import PathLike
from siamsun.core.system import try_writing
from siamsun.errors import InputError
from siamsun.writers.formats import DATASETS
from siamsun.writers.publish import sidecars

MAX_TIFF_BANDS = 65_535
MAX_TIFF_FILES = 10_000


def refuse_inputs(targets: Iterable[Path], inputs: Collection[str]) -> None:
    """Raise an InputError if replacing one of the targets would replace one of the inputs, under whatever name."""
    for target in targets:
        if not os.path.exists(target):
            continue
        # What GDAL keeps beside a raster goes when the raster is replaced.
        replaced = [target, *sidecars([target])]
        if any(_is_read_for(path, name) for path in replaced for name in inputs):
            raise InputError(f"{target} is an input of this run, and is never overwritten: choose another output name.")
        if UNTRACED in inputs and _is_foreign_raster(target):
            raise InputError(
                f"{target} may be an input: a raster was given as an array, which need not name its files. "
                "Choose another output name, or delete that file first."
            )


def _is_read_for(path: Path, input_name: str) -> bool:
    """Say whether an existing path is an input, or belongs to an array of one that is a Zarr store."""
    if not os.path.exists(input_name):
        return False
    if path.samefile(input_name):
        return True
    is_within = Path(os.path.realpath(path)).is_relative_to(input_name)
    # The user may keep other files at the top of a store.
    return is_within and is_store(input_name) and (path.is_dir() or not path.parent.samefile(input_name))


def _is_foreign_raster(path: Path) -> bool:
    if path.suffix.lower() not in DATASETS:
        return False
    # It brings xarray, which the check of a command's output does not otherwise wait for.
    from siamsun.readers.outputs import is_foreign_raster

    return is_foreign_raster(path)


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


def as_disks_compare(name: str) -> str:
    """Return a file's name without what Windows or macOS overlooks: letter case, composition and a last dot."""
    return unicodedata.normalize("NFC", name).casefold().rstrip(". ")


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
