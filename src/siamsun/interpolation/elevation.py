"""Heights on a regular grid, read off at any place."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Elevation:
    """North-first heights in metres, NaN where unknown. `north` and `west` are edges, counted in cells."""

    heights: np.ndarray
    per_degree: int
    north: int
    west: int

    def at(self, lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
        """Bilinear heights from the known neighbours, or NaN if there are none."""
        y, x = -lat * self.per_degree - 0.5, lon * self.per_degree - 0.5
        top, left = np.floor(y), np.floor(x)
        total, weights = np.zeros(lat.shape), np.zeros(lat.shape)
        rows, columns = self.heights.shape
        for down, by_row in ((0, 1 - (y - top)), (1, y - top)):
            for right, by_column in ((0, 1 - (x - left)), (1, x - left)):
                row, column = top.astype(int) + self.north + down, left.astype(int) - self.west + right
                height = self.heights[row % rows, column % columns]
                known = (row >= 0) & (row < rows) & (column >= 0) & (column < columns) & np.isfinite(height)
                weight = by_row * by_column * known
                total += weight * np.where(known, height, 0)
                weights += weight
        return np.divide(total, weights, out=np.full(lat.shape, np.nan), where=weights > 0)
