"""The size of a request, and whether its output can hold it. Nothing heavy is imported, so refusals come at once."""

import shutil
from dataclasses import dataclass
from pathlib import Path

from siamsun.errors import InputError, counted

MAX_MEMBERS = 100_000
MAX_VALUES = 20_000_000_000_000
MAX_TIFF_BANDS = 65_535
MAX_TIFF_FILES = 10_000
GDAL_NETCDF_BANDS = 32_768
# Compressed cubes take 0.5 to 2.1 bytes a kept value.
_BYTES_PER_VALUE = 1.6


@dataclass(frozen=True)
class Size:
    variables: int
    steps: int
    members: int
    rows: int
    columns: int
    kept: float = 1.0
    """The share of the cells that is not masked."""

    @property
    def values(self) -> int:
        return self.variables * self.steps * self.members * self.rows * self.columns

    def on_disk(self, suffix: str) -> float:
        """Roughly the most bytes in use while writing. A GeoTIFF is first laid out uncompressed."""
        scratch = 4 * self.values / self.members if suffix.startswith(".tif") else 0
        return self.values * self.kept * _BYTES_PER_VALUE + scratch

    def __str__(self) -> str:
        counts = [(self.variables, "variable"), (self.steps, "step"), (self.members, "member")]
        factors = [counted(count, noun) for count, noun in counts if count > 1]
        return " × ".join([*factors, f"{self.rows:,} × {self.columns:,} cells"]) + f" = {self.values:,} values"


def readable(size: float) -> str:
    for unit in ("bytes", "kB", "MB", "GB"):
        if size < 999.5:
            return f"{size:.3g} {unit}"
        size /= 1000
    return f"{size:,.1f} TB"


def check_values(size: Size) -> None:
    if size.values > MAX_VALUES:
        raise InputError(
            f"The request is {size}, past the limit of {MAX_VALUES:,}. "
            "Use a coarser --res or --step, or split it by --bbox or period: the pieces will agree."
        )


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
