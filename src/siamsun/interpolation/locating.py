"""Finding places among the cells of the user's grid, for bilinear interpolation."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from siamsun.core.cached import cached
from siamsun.core.grid import Box
from siamsun.core.projection import transformer
from siamsun.interpolation.bilinear import position_on_axis

if TYPE_CHECKING:
    from scipy.spatial import KDTree

# A window reaches this many cells past its box.
_MARGIN_CELLS = 2


class Located(NamedTuple):
    """Where places lie in a grid. Each array is (place,)."""

    row: np.ndarray
    """The row before each place."""
    down: np.ndarray
    """The way from that row to the next, from 0 to 1, or NaN outside the grid."""
    column: np.ndarray
    """The column before each place."""
    across: np.ndarray
    """The way from that column to the next, from 0 to 1, or NaN outside the grid."""


@dataclass(frozen=True)
class Axes:
    """A grid whose rows and columns lie along ascending axes, which may be uneven."""

    y: np.ndarray
    x: np.ndarray
    crs: str | None = None
    """The coordinate reference system of the axes, or None for degrees of WGS 84."""

    @property
    def box(self) -> Box:
        """The west, south, east and north of the cells' centres, in degrees."""
        corners = self.x[0], self.y[0], self.x[-1], self.y[-1]
        if self.crs:
            return transformer(self.crs, None).transform_bounds(*corners)
        return corners

    def centres(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the (row, column) latitudes and longitudes of the cells."""
        x, y = np.meshgrid(self.x, self.y)
        if not self.crs:
            return y, x
        lon, lat = transformer(self.crs, None).transform(x, y)
        return lat, lon

    def locate(self, lat: np.ndarray, lon: np.ndarray) -> Located:
        """Return where places lie among the cells."""
        x, y = lon, lat
        if self.crs:
            x, y = np.array(transformer(None, self.crs).transform(lon.tolist(), lat.tolist()))
        row, down = position_on_axis(self.y, y)
        column, across = position_on_axis(self.x, x)
        return Located(row, down, column, across)

    def window(self, box: Box) -> tuple[slice, slice]:
        """Return the rows and the columns that places in a box of degrees need."""
        if self.crs:
            box = transformer(None, self.crs).transform_bounds(*box)
        west, south, east, north = box
        return _between(self.y, south, north), _between(self.x, west, east)

    def part(self, rows: slice, columns: slice) -> "Axes":
        """Return the grid of some rows and columns."""
        return Axes(self.y[rows], self.x[columns], self.crs)


@dataclass(frozen=True)
class Mesh:
    """A grid whose rows and columns bend, with a (row, column) latitude and longitude for each cell."""

    lat: np.ndarray
    lon: np.ndarray

    @property
    def box(self) -> Box:
        """The west, south, east and north of the cells' centres, in degrees."""
        return self.lon.min(), self.lat.min(), self.lon.max(), self.lat.max()

    def centres(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the (row, column) latitudes and longitudes of the cells."""
        return self.lat, self.lon

    @cached
    def _tree(self) -> "KDTree":
        """The index that finds the nearest centre."""
        from scipy.spatial import KDTree

        return KDTree(np.column_stack([self.lat.ravel(), self.lon.ravel()]))

    def locate(self, lat: np.ndarray, lon: np.ndarray) -> Located:
        """Return where places lie among the cells."""
        rows, columns = self.lat.shape
        y, x = self._fractional_indices(lat, lon)
        row, down = position_on_axis(np.arange(rows), y)
        column, across = position_on_axis(np.arange(columns), x)
        return Located(row, down, column, across)

    def _fractional_indices(self, lat: np.ndarray, lon: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the row and the column of each place, with their fractions, or NaN where cells have no area.

        They follow from the nearest centre, and from how latitude and longitude change there to the next row and to
        the next column.
        """
        _, nearest = self._tree.query(np.column_stack([lat, lon]))
        row, column = np.unravel_index(nearest, self.lat.shape)
        north_of_centre = lat - self.lat[row, column]
        east_of_centre = lon - self.lon[row, column]

        rows, columns = self.lat.shape
        top = np.minimum(row, rows - 2)
        left = np.minimum(column, columns - 2)
        centres = np.array([self.lat, self.lon])
        lat_per_row, lon_per_row = centres[:, top + 1, column] - centres[:, top, column]
        lat_per_column, lon_per_column = centres[:, row, left + 1] - centres[:, row, left]

        # Cramer's rule solves the two equations for the offsets in rows and in columns.
        determinant = lat_per_row * lon_per_column - lat_per_column * lon_per_row
        determinant = np.where(determinant == 0, np.nan, determinant)
        row_offset = (lon_per_column * north_of_centre - lat_per_column * east_of_centre) / determinant
        column_offset = (lat_per_row * east_of_centre - lon_per_row * north_of_centre) / determinant
        return row + row_offset, column + column_offset

    def window(self, box: Box) -> tuple[slice, slice]:
        """Return the rows and the columns that places in a box of degrees need."""
        usual_steps = []
        for degrees in (self.lat, self.lon):
            for axis in (0, 1):
                usual_steps.append(np.median(np.abs(np.diff(degrees, axis=axis))))
        margin = _MARGIN_CELLS * max(usual_steps)
        west, south, east, north = np.array(box) + margin * np.array([-1, -1, 1, 1])
        is_near = (west <= self.lon) & (self.lon <= east) & (south <= self.lat) & (self.lat <= north)
        return _around(is_near.any(axis=1)), _around(is_near.any(axis=0))

    def part(self, rows: slice, columns: slice) -> "Mesh":
        """Return the grid of some rows and columns."""
        return Mesh(self.lat[rows, columns], self.lon[rows, columns])


def _between(axis: np.ndarray, low: float, high: float) -> slice:
    """Return the part of an ascending axis between two coordinates, with a margin at each end."""
    start, stop = axis.searchsorted([low, high])
    return slice(max(start - _MARGIN_CELLS, 0), stop + _MARGIN_CELLS)


def _around(is_inside: np.ndarray) -> slice:
    """Return the slice from the first true entry to the last, with one more at each end. It is empty if none is."""
    inside = np.flatnonzero(is_inside)
    if not inside.size:
        return slice(0, 0)
    return slice(max(inside[0] - 1, 0), inside[-1] + 2)
