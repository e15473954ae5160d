"""The user's raster as a regular grid with north up."""

from dataclasses import dataclass
from typing import Any

from siamsun.core.grid import Grid
from siamsun.readers.rasters.file import RasterFile
from siamsun.readers.rasters.opening import open_raster_file


@dataclass(frozen=True)
class GridFile:
    """A raster whose cells are a regular grid."""

    raster: RasterFile
    grid: Grid

    @property
    def label(self) -> str:
        """The option and the path, with which messages begin."""
        return self.raster.label


def open_grid(option: str, source: Any, any_variable: bool = False) -> GridFile:
    """Open a raster that must be a regular grid. The arguments are those of `open_raster_file`."""
    raster = open_raster_file(option, source, any_variable)
    return GridFile(raster, raster.grid())
