"""How far a month's long-term mean may lie from the curve of two harmonics that the map draws through the year."""

import numpy as np

_NORTH_SD = 0.015
_SOUTH_SD = 0.04
_SOUTH_LATITUDES = (9.0, 12.0)


def month_misfit(lat: np.ndarray) -> np.ndarray:
    """Return the (place,) SD of that misfit at these latitudes, as a share of the month's mean."""
    return np.interp(lat, _SOUTH_LATITUDES, (_SOUTH_SD, _NORTH_SD))
