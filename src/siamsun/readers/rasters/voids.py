"""The values that stand for nodata in elevation models that do not say so."""

import numpy as np

VOIDS = (-999, -9999, -32767, -32768)
# No ground lies outside these heights.
_LOWEST_METRES = -11_000.0
_HIGHEST_METRES = 8900.0


def is_void(values: np.ndarray) -> np.ndarray:
    """Say which values, in the file's own unit, are those that elevation models use as nodata."""
    return np.isin(values, VOIDS)


def in_metres(values: np.ndarray, metres_per_unit: float) -> np.ndarray:
    """Return a DEM's values as heights in metres, with NaN for untagged voids and impossible heights."""
    # An untagged nodata value may be the largest that float32 holds.
    with np.errstate(over="ignore"):
        heights = values * np.float32(metres_per_unit)
    is_impossible = (heights < _LOWEST_METRES) | (heights > _HIGHEST_METRES)
    return np.where(is_void(values) | is_impossible, np.nan, heights)
