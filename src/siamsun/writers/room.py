"""Whether a format and a disk can hold an output."""

import shutil
from pathlib import Path

from siamsun.core.limits import Size
from siamsun.errors import InputError

MAX_TIFF_BANDS = 65_535
MAX_TIFF_FILES = 10_000


def readable(size: float) -> str:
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
