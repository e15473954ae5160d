"""Made-up elevation models."""

import numpy as np
import pyproj
import rasterio
from scipy.ndimage import gaussian_filter

LAT, LON = 15.2, 101.9


def save_dem(path, heights, cell=30.0, crs="EPSG:32647", at=(LAT, LON), units=None, **profile):
    """With the centre of its middle cell at that place."""
    rows, columns = heights.shape
    x, y = pyproj.Transformer.from_crs(4326, crs or 32647, always_xy=True).transform(*at[::-1])
    transform = rasterio.Affine(cell, 0, x - (columns // 2 + 0.5) * cell, 0, -cell, y + (rows // 2 + 0.5) * cell)
    profile = {"driver": "GTiff", "count": 1, "dtype": "float32", "transform": transform, **profile}
    with rasterio.open(path, "w", width=columns, height=rows, crs=crs, **profile) as raster:
        raster.write(heights.astype(profile["dtype"]), 1)
        raster.units = [units] * raster.count if units else raster.units
    return path


def hills(rows=300, columns=340, relief=900.0, seed=0):
    """Ridges at several scales."""
    rng = np.random.default_rng(seed)
    parts = (gaussian_filter(rng.normal(size=(rows, columns)), width) for width in (2, 6, 18))
    land = sum(np.abs(part / part.std()) * size for part, size in zip(parts, (0.06, 0.3, 1), strict=True))
    return relief * land / land.max()


def offsets(side, cell):
    """Metres east and north of the middle cell."""
    axis = (np.arange(side) - side // 2) * cell
    return np.meshgrid(axis, -axis)
