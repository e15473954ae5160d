"""The limits of a request, and its size. Nothing heavy is imported, so refusals come at once."""

from dataclasses import dataclass

from siamsun.errors import counted

# Exell's formulas hold this far from the equator.
LATITUDE_LIMIT = 25.0
FIRST_YEAR, LAST_YEAR = 1600, 9998
# The most values that one dask block holds. The variables that are computed with it hold as many again.
BLOCK_VALUES = 6_000_000
# The sides of a block are multiples of this, as those of a GeoTIFF's tile must be.
TILE_MULTIPLE = 16
# The most tiles that are worked on by turns. Twice as many are kept prepared.
TILES_AT_ONCE = 4
MAX_MEMBERS = 100_000
MAX_VALUES = 20_000_000_000_000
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
        """Roughly the most bytes in use while writing. The tiles of up to 16 members' GeoTIFFs wait in a spool,
        and a folder holds every value both as NetCDF and as GeoTIFF."""
        scratch = 3.5 * min(16 / self.members, 1) if suffix not in (".nc", ".zarr") else 0
        scratch += _BYTES_PER_VALUE * (suffix not in (".nc", ".zarr", ".tif", ".tiff"))
        return self.values * self.kept * (_BYTES_PER_VALUE + scratch)

    def __str__(self) -> str:
        counts = [(self.variables, "variable"), (self.steps, "step"), (self.members, "member")]
        factors = [counted(count, noun) for count, noun in counts if count > 1]
        return " × ".join([*factors, f"{self.rows:,} × {self.columns:,} cells"]) + f" = {self.values:,} values"
