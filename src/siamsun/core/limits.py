"""The limits of a request, and its size. Nothing heavy is imported, so refusals come at once."""

from dataclasses import dataclass

from siamsun.errors import counted

# Exell's formulas hold this far from the equator.
LATITUDE_LIMIT = 25.0
FIRST_YEAR, LAST_YEAR = 1600, 9998
# The most values that one dask block holds.
BLOCK_VALUES = 6_000_000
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
        """Roughly the most bytes in use while writing. A GeoTIFF is first laid out uncompressed."""
        scratch = 4 * self.values / self.members if suffix.startswith(".tif") else 0
        return self.values * self.kept * _BYTES_PER_VALUE + scratch

    def __str__(self) -> str:
        counts = [(self.variables, "variable"), (self.steps, "step"), (self.members, "member")]
        factors = [counted(count, noun) for count, noun in counts if count > 1]
        return " × ".join([*factors, f"{self.rows:,} × {self.columns:,} cells"]) + f" = {self.values:,} values"
