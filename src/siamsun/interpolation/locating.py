"""Finding places among the cells of the user's grid, for bilinear interpolation."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from siamsun.core.cached import cached
from siamsun.core.grid import Box
from siamsun.core.projection import transformer
from siamsun.interpolation.bilinear import neighbours

Located = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]
"""For each place: the row before it and the way to the next, and the same for columns. A way is NaN outside."""


def _around(inside: np.ndarray) -> slice:
    found = np.flatnonzero(inside)
    return slice(max(found[0] - 1, 0), found[-1] + 2) if found.size else slice(0, 0)


@dataclass(frozen=True)
class Axes:
    """Rows and columns along ascending axes, which may be uneven."""

    y: np.ndarray
    x: np.ndarray
    crs: str | None = None
    """None for degrees of WGS 84."""

    @property
    def box(self) -> Box:
        """Of the centres, in degrees."""
        corners = self.x[0], self.y[0], self.x[-1], self.y[-1]
        return transformer(self.crs, None).transform_bounds(*corners) if self.crs else corners

    def centres(self) -> tuple[np.ndarray, np.ndarray]:
        """(row, column) latitudes and longitudes."""
        x, y = np.meshgrid(self.x, self.y)
        return transformer(self.crs, None).transform(x, y)[::-1] if self.crs else (y, x)

    def locate(self, lat: np.ndarray, lon: np.ndarray) -> Located:
        if self.crs:
            lon, lat = np.array(transformer(None, self.crs).transform(lon.tolist(), lat.tolist()))
        return (*neighbours(self.y, lat), *neighbours(self.x, lon))

    def window(self, box: Box) -> tuple[slice, slice]:
        """The rows and columns that places in a box need."""
        west, south, east, north = transformer(None, self.crs).transform_bounds(*box) if self.crs else box
        (top, bottom), (left, right) = self.y.searchsorted([south, north]), self.x.searchsorted([west, east])
        return slice(max(top - 2, 0), bottom + 2), slice(max(left - 2, 0), right + 2)

    def part(self, rows: slice, columns: slice) -> "Axes":
        return Axes(self.y[rows], self.x[columns], self.crs)


@dataclass(frozen=True)
class Mesh:
    """Rows and columns that bend, with a latitude and a longitude for each cell."""

    lat: np.ndarray
    lon: np.ndarray

    @property
    def box(self) -> Box:
        return self.lon.min(), self.lat.min(), self.lon.max(), self.lat.max()

    def centres(self) -> tuple[np.ndarray, np.ndarray]:
        return self.lat, self.lon

    @cached
    def _tree(self) -> Any:
        from scipy.spatial import KDTree

        return KDTree(np.column_stack([self.lat.ravel(), self.lon.ravel()]))

    def locate(self, lat: np.ndarray, lon: np.ndarray) -> Located:
        """From the nearest centre, by how latitude and longitude change to the next row and the next column."""
        row, column = np.unravel_index(self._tree.query(np.column_stack([lat, lon]))[1], self.lat.shape)
        (rows, columns), both = self.lat.shape, np.array([self.lat, self.lon])
        top, left = np.minimum(row, rows - 2), np.minimum(column, columns - 2)
        (a, c), (b, d) = both[:, top + 1, column] - both[:, top, column], both[:, row, left + 1] - both[:, row, left]
        north, east = lat - self.lat[row, column], lon - self.lon[row, column]
        area = np.where(a * d == b * c, np.nan, a * d - b * c)
        y, x = row + (d * north - b * east) / area, column + (a * east - c * north) / area
        return (*neighbours(np.arange(rows), y), *neighbours(np.arange(columns), x))

    def window(self, box: Box) -> tuple[slice, slice]:
        reach = 2 * max(np.median(np.abs(np.diff(each, axis=axis))) for each in (self.lat, self.lon) for axis in (0, 1))
        west, south, east, north = np.array(box) + reach * np.array([-1, -1, 1, 1])
        near = (west <= self.lon) & (self.lon <= east) & (south <= self.lat) & (self.lat <= north)
        return _around(near.any(axis=1)), _around(near.any(axis=0))

    def part(self, rows: slice, columns: slice) -> "Mesh":
        return Mesh(self.lat[rows, columns], self.lon[rows, columns])
