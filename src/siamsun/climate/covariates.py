"""What kriging knows of a place besides its position: its height, the relief around it, and a background."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import gaussian_filter

from siamsun.climate.background import Background
from siamsun.data import builtin
from siamsun.interpolation.drift import Places
from siamsun.interpolation.elevation import Elevation

# Cloud follows the lie of the land more than the height of one cell; this width (9 km) cross-validated best.
_HEIGHT_CELLS = 1.0
_RELIEF_CELLS, _PAD = 1.5, 12


@dataclass(frozen=True)
class Covariates:
    """The user's heights where there are any, and the built-in ones elsewhere."""

    own: Elevation | None = None
    background: Background | None = None

    def places(self, lat: np.ndarray, lon: np.ndarray) -> Places:
        if not lat.size:
            return Places(lat, lon, *np.zeros((3, 0)))
        window = self._around(lat, lon)

        def smoothed(values: np.ndarray, cells: float) -> np.ndarray:
            return np.nan_to_num(replace(window, heights=gaussian_filter(values, cells)).at(lat, lon))

        heights = smoothed(window.heights, _HEIGHT_CELLS)
        mean, square = (smoothed(window.heights**power, _RELIEF_CELLS) for power in (1, 2))
        if self.own is not None:
            own = self.own.at(lat, lon)
            heights = np.where(np.isnan(own), heights, own)
        background = self.background.at(lat, lon) if self.background else ()
        return Places(lat, lon, heights, np.sqrt(np.maximum(square - mean**2, 0)), *background)

    def _around(self, lat: np.ndarray, lon: np.ndarray) -> Elevation:
        """A window of the built-in grid, wide enough that its edges do not show after smoothing."""
        world, pad = builtin.elevation(), _PAD
        north, south = int(lat.max() * world.per_degree) + pad, int(lat.min() * world.per_degree) - pad
        west, east = int(lon.min() * world.per_degree) - pad, int(lon.max() * world.per_degree) + pad
        rows = np.arange(world.north - north, world.north - south).clip(0, len(world.heights) - 1)
        window = world.heights[np.ix_(rows, (np.arange(west, east) - world.west) % world.heights.shape[1])]
        return Elevation(window.astype(float), world.per_degree, north, west)
