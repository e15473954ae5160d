"""The user's raster as a regular grid with north up: its cells, and windows of its first band."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from siamsun.core.grid import Grid
from siamsun.readers.rasters.file import RasterFile, from_other_end
from siamsun.readers.rasters.opening import open_raster_file


@dataclass(frozen=True)
class GridFile:
    """A raster whose cells are a regular grid. Its rows count from the north, as those of a `Grid` do."""

    raster: RasterFile
    grid: Grid

    @property
    def label(self) -> str:
        """The option and the path, with which messages begin."""
        return self.raster.label

    @property
    def path(self) -> Path:
        """The absolute path, with links followed."""
        return self.raster.path

    def read(self, rows: slice, columns: slice) -> np.ndarray:
        """Return the (row, column) float32 values of a window within the grid, with NaN for nodata."""
        row_count, _ = self.grid.shape
        south_first = self.raster.read_first_band(from_other_end(rows, row_count), columns)
        return south_first[::-1]


def open_grid(option: str, source: Any, any_variable: bool = False) -> GridFile:
    """Open a raster that must be a regular grid. The arguments are those of `open_raster_file`."""
    raster = open_raster_file(option, source, any_variable)
    return GridFile(raster, raster.grid())
