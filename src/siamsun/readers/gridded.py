"""The former home of `siamsun.readers.rasters.grids`."""

from siamsun.readers.rasters.grids import GridFile, open_grid

__all__ = ["GridFile", "open_grid"]
