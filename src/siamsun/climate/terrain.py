"""The heights that kriging uses as a drift."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter

from siamsun.interpolation.drift import Places
from siamsun.interpolation.elevation import Elevation
from siamsun.readers import builtin

# Cloud follows the lie of the land more than the height of one cell; this width (9 km) cross-validated best.
SMOOTHING_CELLS = 1.0
_PAD = 8


@dataclass(frozen=True)
class Terrain:
    """The user's heights where there are any, and the built-in ones elsewhere."""

    own: Elevation | None = None
    smoothing: float = SMOOTHING_CELLS

    def places(self, lat: np.ndarray, lon: np.ndarray) -> Places:
        if not lat.size:
            return Places(lat, lon, np.zeros(0))
        heights = np.nan_to_num(self._around(lat, lon).at(lat, lon))
        if self.own is not None:
            own = self.own.at(lat, lon)
            heights = np.where(np.isnan(own), heights, own)
        return Places(lat, lon, heights)

    def _around(self, lat: np.ndarray, lon: np.ndarray) -> Elevation:
        """A smoothed window of the built-in grid, wide enough that its edges do not show."""
        world, pad = builtin.elevation(), _PAD + int(4 * self.smoothing)
        north, south = int(lat.max() * world.per_degree) + pad, int(lat.min() * world.per_degree) - pad
        west, east = int(lon.min() * world.per_degree) - pad, int(lon.max() * world.per_degree) + pad
        rows = np.arange(world.north - north, world.north - south).clip(0, len(world.heights) - 1)
        window = world.heights[np.ix_(rows, (np.arange(west, east) - world.west) % world.heights.shape[1])]
        return Elevation(gaussian_filter(window.astype(float), self.smoothing), world.per_degree, north, west)
