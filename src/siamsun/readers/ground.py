"""The former home of `siamsun.readers.rasters.ground`."""

from siamsun.readers.rasters.ground import Ground, open_ground

__all__ = ["Ground", "open_ground"]
