"""The former home of `siamsun.readers.rasters.dem`."""

from siamsun.readers.rasters.dem import read_dem

__all__ = ["read_dem"]
