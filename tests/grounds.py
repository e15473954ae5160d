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


def save_tiles(folder, whole, rows=2, columns=2, shared=0):
    """Cut a raster into tiles, each reaching `shared` cells into the next."""
    folder.mkdir(exist_ok=True)
    with rasterio.open(whole) as raster:
        height, width = raster.height // rows, raster.width // columns
        for row, column in np.ndindex(rows, columns):
            values = raster.read()[:, row * height :, column * width :][:, : height + shared, : width + shared]
            x, y = raster.xy(row * height, column * width, offset="ul")
            place = {"transform": rasterio.Affine(raster.res[0], 0, x, 0, -raster.res[1], y)}
            size = {"height": values.shape[1], "width": values.shape[2]}
            with rasterio.open(folder / f"t{row}{column}.tif", "w", **raster.profile | place | size) as tile:
                tile.write(values)
                tile.descriptions = raster.descriptions
    return sorted(folder.iterdir())
