"""The grid that a request covers, and which of its cells are kept."""

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, cast

import numpy as np

from siamsun.core.grid import Box, Grid
from siamsun.core.limits import LATITUDE_LIMIT
from siamsun.core.region import Region
from siamsun.core.station_table import StationTable
from siamsun.errors import InputError
from siamsun.options.declared import Extent
from siamsun.readers import builtin
from siamsun.readers.vectors import Zones, shore_stations

if TYPE_CHECKING:
    from siamsun.core.cells import Cells


@dataclass(frozen=True)
class Area:
    grid: Grid
    region: Region | None
    """None where the whole rectangle is filled."""
    name: str
    kept: float
    """The share of the rectangle that is not masked."""

    @classmethod
    def of(cls, options: Extent, zones: Zones, *own_tables: StationTable) -> "Area":
        box = cast(Box | None, options["bbox"])
        tables = [*(builtin.table(name) for name in (*builtin.TABLES, *builtin.NORMALS.values())), *own_tables]
        shore = shore_stations(zones, *(np.concatenate([getattr(t, axis) for t in tables]) for axis in ("lat", "lon")))
        region = Region(zones.label, zones.region().wkb, shore)
        grid = Grid.covering(box or region.box, options["res"])
        if np.abs(grid.lat[[0, -1]]).max() > LATITUDE_LIMIT + 1:
            raise InputError(
                f"--res {grid.res:g} puts cell centres well past latitude 25°, where the models end: use a finer one."
            )
        name, edges = os.path.basename(zones.label), ",".join(f"{edge:g}" for edge in box or ())
        if not options["mask"]:
            return cls(grid, None, f"the box {edges}" if box else name, 1.0)
        if not region.overlaps(grid):
            raise InputError(
                f"--bbox {edges} lies outside {name}, so every cell would be masked. Add --no-mask to fill it."
            )
        return cls(grid, region, name, region.share_of(grid))

    def cells(self, rows: slice, columns: slice) -> "Cells":
        """The kept cells of one tile. This is all that the computation knows of the grid."""
        from siamsun.core.cells import Cells

        lat, lon = self.grid.lat[rows], self.grid.lon[columns]
        return Cells.on_axes(lat, lon, self.region.mask(lat, lon, self.grid.res) if self.region else None)
