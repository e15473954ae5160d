"""What kriging knows of a place besides its position: its height, the relief around it, and a background."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import gaussian_filter

from siamsun.climate.background import Background
from siamsun.data import builtin
from siamsun.interpolation.drift import Places
from siamsun.interpolation.elevation import Elevation

# The widths of Gaussian smoothing, in cells of the built-in heights. Cloud follows the lie of the land more than the
# height of one cell, and this width for the height (9 km) cross-validated best.
_HEIGHT_SMOOTHING_CELLS = 1.0
_RELIEF_SMOOTHING_CELLS = 1.5
# A window of the heights reaches this far past the places, so that its edges do not show after smoothing.
_MARGIN_CELLS = 12


@dataclass(frozen=True)
class Covariates:
    """The sources of the covariates. The built-in heights serve wherever the user gives none."""

    dem: Elevation | None = None
    """The user's DEM."""
    background: Background | None = None

    def places(self, lat: np.ndarray, lon: np.ndarray) -> Places:
        """Return places with their covariates. The relief always comes from the built-in heights."""
        if not lat.size:
            nothing = np.zeros(0)
            return Places(lat, lon, elevation=nothing, relief=nothing, background=nothing)
        window = _built_in_window(lat, lon)

        def smoothed(values: np.ndarray, width_cells: float) -> np.ndarray:
            grid = replace(window, heights=gaussian_filter(values, width_cells))
            return np.nan_to_num(grid.at(lat, lon))

        elevation = smoothed(window.heights, _HEIGHT_SMOOTHING_CELLS)
        if self.dem is not None:
            from_dem = self.dem.at(lat, lon)
            elevation = np.where(np.isnan(from_dem), elevation, from_dem)

        mean = smoothed(window.heights, _RELIEF_SMOOTHING_CELLS)
        mean_square = smoothed(window.heights**2, _RELIEF_SMOOTHING_CELLS)
        relief = np.sqrt(np.maximum(mean_square - mean**2, 0))

        if self.background is None:
            return Places(lat, lon, elevation, relief)
        pattern = self.background.at(lat, lon)
        return Places(lat, lon, elevation, relief, background=pattern.annual, seasons=pattern.seasons)


def places_with(covariates: Covariates | None, lat: np.ndarray, lon: np.ndarray) -> Places:
    """Return places with their covariates, or with their positions alone if there are none."""
    if covariates is None:
        return Places(lat, lon)
    return covariates.places(lat, lon)


def _built_in_window(lat: np.ndarray, lon: np.ndarray) -> Elevation:
    """Return the built-in heights around some places. Columns wrap round the world, and the outermost rows repeat."""
    world = builtin.elevation()
    north = int(lat.max() * world.per_degree) + _MARGIN_CELLS
    south = int(lat.min() * world.per_degree) - _MARGIN_CELLS
    west = int(lon.min() * world.per_degree) - _MARGIN_CELLS
    east = int(lon.max() * world.per_degree) + _MARGIN_CELLS
    row_count, column_count = world.heights.shape
    rows = np.arange(world.north - north, world.north - south).clip(0, row_count - 1)
    columns = (np.arange(west, east) - world.west) % column_count
    heights = world.heights[np.ix_(rows, columns)]
    return Elevation(heights.astype(float), world.per_degree, north, west)
