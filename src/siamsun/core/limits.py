"""The limits of a request, and its size. Nothing heavy is imported, so refusals come at once."""

from dataclasses import dataclass

from siamsun.errors import counted

# Exell's formulas hold this far from the equator.
LATITUDE_LIMIT = 25.0
FIRST_YEAR = 1600
LAST_YEAR = 9998
# The most values that one dask block holds. The variables that are computed with it hold as many again.
BLOCK_VALUES = 6_000_000
# The sides of a block are multiples of this, as those of a GeoTIFF's tile must be.
TILE_MULTIPLE = 16
# The most tiles that are worked on by turns. Twice as many are kept prepared.
TILES_AT_ONCE = 4
MAX_MEMBERS = 100_000
# A portfolio's spread between years rests on this many at least.
FEWEST_YEARS = 30
MAX_VALUES = 20_000_000_000_000
# Compressed cubes take 0.5 to 2.1 bytes a kept value.
_BYTES_PER_VALUE = 1.6
# The tiles of up to this many members' GeoTIFFs wait in a spool, which takes this many bytes a value.
SPOOLED_MEMBERS = 16
_SPOOL_BYTES_PER_VALUE = 3.5


@dataclass(frozen=True)
class Size:
    """How large a gridded result is along each of its axes."""

    variables: int
    steps: int
    members: int
    rows: int
    columns: int
    kept: float = 1.0
    """The share of the cells that is not masked."""

    @property
    def values(self) -> int:
        """The number of values, masked cells included."""
        return self.variables * self.steps * self.members * self.rows * self.columns

    def on_disk(self, suffix: str) -> float:
        """Return roughly the most bytes in use while writing a file with this suffix. Any other means a folder."""
        scratch = 0.0
        if suffix not in (".nc", ".zarr"):
            scratch += _SPOOL_BYTES_PER_VALUE * min(SPOOLED_MEMBERS / self.members, 1)
        if suffix not in (".nc", ".zarr", ".tif", ".tiff"):
            # A folder holds every value both as NetCDF and as GeoTIFF.
            scratch += _BYTES_PER_VALUE
        return self.values * self.kept * (_BYTES_PER_VALUE + scratch)

    def __str__(self) -> str:
        counts = [(self.variables, "variable"), (self.steps, "step"), (self.members, "member")]
        factors = [counted(count, noun) for count, noun in counts if count > 1]
        factors.append(f"{self.rows:,} × {self.columns:,} cells")
        return f"{' × '.join(factors)} = {self.values:,} values"
