"""Heights on a regular grid, read off at any place."""

from dataclasses import dataclass

import numpy as np

from siamsun.core.compiled import kernel


@dataclass(frozen=True)
class Elevation:
    """A grid of heights in degrees of latitude and longitude."""

    heights: np.ndarray
    """The (row, column) heights in metres, from the north-west corner, with NaN where they are unknown."""
    per_degree: int
    """The number of cells to a degree."""
    north: int
    """The northern edge, counted in cells from the equator."""
    west: int
    """The western edge, counted in cells from the prime meridian."""

    def at(self, lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
        """Return (place,) heights, bilinear among the known neighbours, or NaN where there are none."""
        southward = -lat * self.per_degree - 0.5
        eastward = lon * self.per_degree - 0.5
        return _bilinear(self.heights, southward, eastward, self.north, self.west)

    def extremes_around(self, lat: np.ndarray, lon: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the (place,) lowest and highest of the nine cells around each place, or NaN beyond the grid."""
        row_count, column_count = self.heights.shape
        row = self.north + np.floor(-lat * self.per_degree).astype(int)
        column = np.floor(lon * self.per_degree).astype(int) - self.west
        is_inside = (row >= 0) & (row < row_count) & (column >= 0) & (column < column_count)
        down, across = np.mgrid[-1:2, -1:2].reshape(2, 9, 1)
        around = self.heights[(row + down).clip(0, row_count - 1), (column + across).clip(0, column_count - 1)]
        return np.where(is_inside, around.min(axis=0), np.nan), np.where(is_inside, around.max(axis=0), np.nan)


@kernel
def _bilinear(heights: np.ndarray, southward: np.ndarray, eastward: np.ndarray, north: int, west: int) -> np.ndarray:
    """Interpolate heights at positions that are given in cells, and are whole numbers at the cells' centres.

    Positions count from the equator and the prime meridian, so that the weights do not depend on the window.
    """
    rows, columns = heights.shape
    interpolated = np.empty(southward.size)
    for place in range(southward.size):
        y, x = southward[place], eastward[place]
        top, left = np.floor(y), np.floor(x)
        weighted_sum = 0.0
        total_weight = 0.0
        for down in range(2):
            for right in range(2):
                row = int(top) + north + down
                column = int(left) - west + right
                if 0 <= row < rows and 0 <= column < columns and np.isfinite(heights[row, column]):
                    weight = (1 - abs(y - top - down)) * (1 - abs(x - left - right))
                    weighted_sum += weight * heights[row, column]
                    total_weight += weight
        interpolated[place] = weighted_sum / total_weight if total_weight > 0 else np.nan
    return interpolated
