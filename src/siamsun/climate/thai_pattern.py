"""The built-in background: a small model of the pattern that Global Solar Atlas sees over Thailand.

The logarithm of long-term clearness is a weighted sum of terms of the covariates and of smooth bumps: broad ones on a
lattice, and a few narrow ones for what those miss, such as a city's haze. scripts/fit_background.py fits the weights.
"""

from functools import cache

import numpy as np
from scipy.ndimage import gaussian_filter

from siamsun.data import builtin
from siamsun.interpolation.elevation import Elevation

WEST, SOUTH, EAST, NORTH, PER_DEGREE = 95, 3, 108, 23, 12
LAT = NORTH - (np.arange((NORTH - SOUTH) * PER_DEGREE) + 0.5) / PER_DEGREE
LON = WEST + (np.arange((EAST - WEST) * PER_DEGREE) + 0.5) / PER_DEGREE


def terrain_terms() -> np.ndarray:
    """(term, row, column): height at several scales, roughness, and the slopes that the monsoons meet."""
    world = builtin.elevation()
    rows = slice(world.north - NORTH * PER_DEGREE, world.north - SOUTH * PER_DEGREE)
    km = world.heights[rows, WEST * PER_DEGREE - world.west : EAST * PER_DEGREE - world.west] / 1000
    fine, middle, broad = (gaussian_filter(km, cells) for cells in (0.5, 1.5, 4))
    roughness = np.sqrt(np.maximum(gaussian_filter(km**2, 1) - gaussian_filter(km, 1) ** 2, 0))
    slopes = [gaussian_filter(km, cells, order) for cells in (1, 3) for order in ((0, 1), (1, 0))]
    # The Atlas's cells are twice as wide as these, so it says little of single ones.
    return gaussian_filter(np.array([fine, middle, broad, np.sqrt(fine), fine**2, roughness, *slopes]), (0, 0.7, 0.7))


def bump_profiles(lat: np.ndarray, lon: np.ndarray, width: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """(bump, row) and (bump, column) Gaussians. A bump is the product of the two."""
    down, across = ((axis - centre[:, None]) / width[:, None] for axis, centre in ((LAT, lat), (LON, lon)))
    return np.exp(-(down**2) / 2), np.exp(-(across**2) / 2)


@cache
def _pattern() -> Elevation:
    weights = builtin.background_weights()
    lat, lon, width, bumps = np.array(weights["bumps"]).T
    down, across = bump_profiles(lat, lon, width)
    field = weights["constant"] + np.einsum("t,tyx->yx", weights["terrain"], terrain_terms())
    field += np.einsum("by,bx->yx", bumps[:, None] * down, across)
    # It fades to nothing over the outermost degree.
    fade = [np.minimum(axis - axis.min(), axis.max() - axis).clip(0, 1) for axis in (LAT, LON)]
    return Elevation(field * np.outer(*fade), PER_DEGREE, NORTH * PER_DEGREE, WEST * PER_DEGREE)


def thai_pattern(lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    """The logarithm of clearness over its mean in Thailand, and zero far from it."""
    return np.nan_to_num(_pattern().at(lat, lon))
