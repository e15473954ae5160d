"""The built-in background: a small model of the pattern that Global Solar Atlas sees over Thailand.

The logarithm of long-term clearness is a weighted sum of terms of the terrain and of smooth bumps: broad ones on a
lattice, and a few narrow ones for what those miss, such as a city's haze. scripts/fit_background.py fits the weights.
"""

from functools import cache

import numpy as np
from scipy.ndimage import gaussian_filter

from siamsun.data import builtin
from siamsun.interpolation.elevation import Elevation

# The pattern's grid, which is a part of that of the built-in heights: its edges in degrees, and its cells' centres.
WEST = 95
SOUTH = 3
EAST = 108
NORTH = 23
PER_DEGREE = 12
LAT = NORTH - (np.arange((NORTH - SOUTH) * PER_DEGREE) + 0.5) / PER_DEGREE
LON = WEST + (np.arange((EAST - WEST) * PER_DEGREE) + 0.5) / PER_DEGREE

# The Atlas's cells are twice as wide as these, so it says little of single ones, and every term is blurred this much.
_BLUR_CELLS = 0.7


def terrain_terms() -> np.ndarray:
    """Return the (term, row, column) terms: height at several scales, roughness, and the slopes that monsoons meet.

    The first is the height in km, with the least smoothing. Each `sigma` is a width in cells.
    """
    world = builtin.elevation()
    rows = slice(world.north - NORTH * PER_DEGREE, world.north - SOUTH * PER_DEGREE)
    columns = slice(WEST * PER_DEGREE - world.west, EAST * PER_DEGREE - world.west)
    height_km = world.heights[rows, columns] / 1000

    fine = gaussian_filter(height_km, sigma=0.5)
    middle = gaussian_filter(height_km, sigma=1.5)
    broad = gaussian_filter(height_km, sigma=4)
    variance = gaussian_filter(height_km**2, sigma=1) - gaussian_filter(height_km, sigma=1) ** 2
    roughness = np.sqrt(np.maximum(variance, 0))
    terms = [fine, middle, broad, np.sqrt(fine), fine**2, roughness]
    for sigma in (1, 3):
        eastward_slope = gaussian_filter(height_km, sigma=sigma, order=(0, 1))
        southward_slope = gaussian_filter(height_km, sigma=sigma, order=(1, 0))
        terms += [eastward_slope, southward_slope]
    return gaussian_filter(np.array(terms), sigma=(0, _BLUR_CELLS, _BLUR_CELLS))


def bump_profiles(lat: np.ndarray, lon: np.ndarray, width: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the (bump, row) and the (bump, column) Gaussians of bumps with these centres and widths in degrees.

    A bump is the product of its two.
    """
    widths_north = (LAT - lat[:, None]) / width[:, None]
    widths_east = (LON - lon[:, None]) / width[:, None]
    return np.exp(-(widths_north**2) / 2), np.exp(-(widths_east**2) / 2)


def thai_pattern(lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    """Return the (place,) logarithm of clearness over its mean in Thailand. It is zero far from the country."""
    return np.nan_to_num(_pattern_grid().at(lat, lon))


@cache
def _pattern_grid() -> Elevation:
    """Return the pattern on its grid, in the form of heights so that it can be read off as they are."""
    weights = builtin.background_weights()
    lat, lon, width, bump_weights = np.array(weights["bumps"]).T
    by_row, by_column = bump_profiles(lat, lon, width)
    pattern = weights["constant"] + np.einsum("t,tyx->yx", weights["terrain"], terrain_terms())
    pattern += np.einsum("by,bx->yx", bump_weights[:, None] * by_row, by_column)
    pattern *= np.outer(_fade(LAT), _fade(LON))
    return Elevation(pattern, PER_DEGREE, NORTH * PER_DEGREE, WEST * PER_DEGREE)


def _fade(axis: np.ndarray) -> np.ndarray:
    """Return factors along an axis that fall from 1 to 0 over the outermost degree at each end."""
    degrees_from_edge = np.minimum(axis - axis.min(), axis.max() - axis)
    return degrees_from_edge.clip(0, 1)
