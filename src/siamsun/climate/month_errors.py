"""The errors of a month's mean that kriging does not see. All are shares of that mean."""

import numpy as np

# How far a month's long-term mean lies from the curve of two harmonics that fits it best, as ERA5's 19-year months at
# 71 towns show it.
MISFIT_SD = 0.02
# The error of a month besides the year's, in a model whose seasons come from normals of its driver.
SEASON_SD_WITH_DRIVER = 0.05
# In the northeast monsoon, one coast of the peninsula is dark while the other is bright. These are the SDs that this
# adds in each calendar month, to the map's error and to one year's weather alike. They were read from the misses at
# the nine sensors south of 12°N, which cannot tell those two apart.
_MONSOON_SD = np.array([0.1, 0.05, 0, 0, 0, 0, 0, 0, 0, 0.05, 0.1, 0.1])
# They hold in full south of the first latitude, and not at all north of the second.
_MONSOON_LATITUDES = (11.5, 13.0)


def monsoon_sd(lat: np.ndarray) -> np.ndarray:
    """Return the (month, place) SD that the northeast monsoon adds in the far south, at these latitudes."""
    return np.outer(_MONSOON_SD, np.interp(lat, _MONSOON_LATITUDES, (1, 0)))
