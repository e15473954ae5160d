"""Heights on a regular grid, read off at any place."""

from dataclasses import dataclass

import numpy as np

from siamsun.core.compiled import kernel


@dataclass(frozen=True)
class Elevation:
    """North-first heights in metres, NaN where unknown. `north` and `west` are edges, counted in cells."""

    heights: np.ndarray
    per_degree: int
    north: int
    west: int

    def at(self, lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
        """Bilinear heights from the known neighbours, or NaN if there are none."""
        return _bilinear(self.heights, -lat * self.per_degree - 0.5, lon * self.per_degree - 0.5, self.north, self.west)


@kernel
def _bilinear(heights: np.ndarray, y: np.ndarray, x: np.ndarray, north: int, west: int) -> np.ndarray:
    """Positions count from the equator and the prime meridian, so that weights do not depend on the window."""
    out = np.empty(y.size)
    for i in range(y.size):
        top, left, total, weights = np.floor(y[i]), np.floor(x[i]), 0.0, 0.0
        for down in range(2):
            for right in range(2):
                row, column = int(top) + north + down, int(left) - west + right
                if 0 <= row < heights.shape[0] and 0 <= column < heights.shape[1] and np.isfinite(heights[row, column]):
                    weight = (1 - abs(y[i] - top - down)) * (1 - abs(x[i] - left - right))
                    total, weights = total + weight * heights[row, column], weights + weight
        out[i] = total / weights if weights > 0 else np.nan
    return out
