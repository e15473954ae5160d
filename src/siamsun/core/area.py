"""The grid that a result covers, which of its cells are kept, and the axes of a cube on it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from siamsun.core.grid import Box, Grid
from siamsun.core.limits import Size
from siamsun.core.period import Period
from siamsun.core.region import Region

if TYPE_CHECKING:
    from siamsun.core.cells import Cells


@dataclass(frozen=True)
class Area:
    """A grid with its mask."""

    grid: Grid
    region: Region | None
    """The cells that are kept, in the CRS of the grid. It is None where the whole rectangle is filled."""
    name: str
    kept: float
    """The share of the rectangle that is not masked."""
    outline: tuple[bytes, ...] = ()
    """The user's own polygons in degrees, as well-known binary, which pictures draw in place of the provinces."""

    def mask(self, rows: slice, columns: slice) -> np.ndarray | None:
        """Return which (row, column) cells of a window are kept, or None if the area has no mask."""
        if self.region is None:
            return None
        grid = self.grid
        return self.region.mask(grid.y[rows], grid.x[columns], grid.height, grid.width)

    def cells(self, rows: slice, columns: slice) -> "Cells":
        """Return the kept cells of a window. This is all that the computation knows of the grid."""
        # It brings numba, which a request that is refused for its size should not wait for.
        from siamsun.core.cells import Cells

        grid = self.grid
        mask = self.mask(rows, columns)
        if grid.crs:
            lat, lon = grid.places(*np.ogrid[rows, columns])
            return Cells.at(lat, lon, mask)
        return Cells.on_axes(grid.y[rows], grid.x[columns], mask)

    def size(self, variables: int, steps: int = 1, members: int = 1) -> Size:
        """Return the size of a result with so many variables, steps and members on this area."""
        rows, columns = self.grid.shape
        return Size(variables, steps, members, rows, columns, self.kept)


@dataclass(frozen=True)
class Cube:
    """The axes and the variables of a cube, without its values."""

    area: Area
    period: Period
    variables: tuple[str, ...]
    members: int

    @property
    def size(self) -> Size:
        """The number of its variables, steps, members, rows and columns."""
        return self.area.size(len(self.variables), self.period.size, self.members)


def spelled(box: Box, digits: int = 8) -> str:
    """Return a box as it is typed after --bbox."""
    return ",".join(f"{edge:.{digits}g}" for edge in box)
