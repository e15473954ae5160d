"""A window of a DEM, cut into square patches, and the way between its maps and its patches."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class PatchWindow:
    """Rows and columns of a DEM that hold whole patches. Patches, and the cells in each, are counted row by row."""

    rows: slice
    columns: slice
    side: int
    """The cells along a patch's side."""

    @classmethod
    def around(cls, rows: slice, columns: slice, side: int) -> "PatchWindow":
        """Return the smallest window that holds these rows and columns. Patches start at the DEM's corner."""
        return cls(_to_whole_patches(rows, side), _to_whole_patches(columns, side), side)

    @property
    def down(self) -> int:
        """The number of patches from top to bottom."""
        return (self.rows.stop - self.rows.start) // self.side

    @property
    def across(self) -> int:
        """The number of patches from left to right."""
        return (self.columns.stop - self.columns.start) // self.side

    def patch(self, number: int) -> "PatchWindow":
        """Return the window of one of the patches."""
        down, across = divmod(number, self.across)
        top = self.rows.start + down * self.side
        left = self.columns.start + across * self.side
        return PatchWindow(slice(top, top + self.side), slice(left, left + self.side), self.side)

    def centres(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the (patch,) row and column of the DEM at the centre of each patch."""
        first_rows, first_columns = np.mgrid[
            self.rows.start : self.rows.stop : self.side, self.columns.start : self.columns.stop : self.side
        ]
        to_centre = (self.side - 1) / 2
        return first_rows.ravel() + to_centre, first_columns.ravel() + to_centre

    def split(self, maps: np.ndarray) -> np.ndarray:
        """Return a view of (n, row, column) maps as (n, patches down, patches across, row, column)."""
        return maps.reshape(-1, self.down, self.side, self.across, self.side).swapaxes(2, 3)

    def by_patch(self, maps: np.ndarray) -> np.ndarray:
        """Return (n, row, column) maps as (n, patch, cell)."""
        return self.split(maps).reshape(-1, self.down * self.across, self.side * self.side)

    def as_maps(self, values: np.ndarray) -> np.ndarray:
        """Return (…, patch, cell) values as (…, row, column)."""
        leading = values.shape[:-2]
        squares = values.reshape(*leading, self.down, self.across, self.side, self.side)
        return squares.swapaxes(-3, -2).reshape(*leading, self.down * self.side, self.across * self.side)

    def at_middles(self, maps: np.ndarray) -> np.ndarray:
        """Return the (n, patch) values of (n, row, column) maps at the middle cell of each patch."""
        middle = self.side // 2
        return maps[:, middle :: self.side, middle :: self.side].reshape(len(maps), -1)

    def spread(self, values: np.ndarray) -> np.ndarray:
        """Return (n, row, column) maps in which every cell has its patch's value, from (n, patch) values."""
        return values.reshape(-1, self.down, self.across).repeat(self.side, axis=1).repeat(self.side, axis=2)

    def crop(self, maps: np.ndarray, rows: slice, columns: slice) -> np.ndarray:
        """Return the part of the window's (…, row, column) maps that lies in these rows and columns of the DEM."""
        top, left = self.rows.start, self.columns.start
        return maps[..., rows.start - top : rows.stop - top, columns.start - left : columns.stop - left]


def _to_whole_patches(axis: slice, side: int) -> slice:
    """Widen some rows or columns to the nearest multiples of `side`."""
    first_patch = axis.start // side
    last_patch = (axis.stop - 1) // side
    return slice(first_patch * side, (last_patch + 1) * side)
