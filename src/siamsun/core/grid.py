"""A latitude/longitude grid. It holds no pixels."""

import math
from dataclasses import dataclass

import numpy as np

from siamsun.errors import InputError

MAX_CELLS = 500_000_000
Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Grid:
    """Square cells whose edges are whole multiples of `res`; the four sides count those multiples."""

    res: float
    west: int
    south: int
    east: int
    north: int
    dims = ("lat", "lon")

    @classmethod
    def covering(cls, box: Box, res: float) -> "Grid":
        # The slack keeps 100.1 / 0.05 = 2001.9999999999998 from adding a column.
        west, south = (math.floor(edge / res + 1e-7) for edge in box[:2])
        east, north = (math.ceil(edge / res - 1e-7) for edge in box[2:])
        grid = cls(res, west, south, max(east, west + 1), max(north, south + 1))
        rows, columns = grid.shape
        if rows * columns > MAX_CELLS:
            raise InputError(
                f"--res {res:g} gives {rows:,} × {columns:,} = {rows * columns:,} cells, past the limit of "
                f"{MAX_CELLS:,}. Use a coarser --res, or a smaller --bbox or --region."
            )
        return grid

    @property
    def shape(self) -> tuple[int, int]:
        return self.north - self.south, self.east - self.west

    @property
    def box(self) -> Box:
        return self.west * self.res, self.south * self.res, self.east * self.res, self.north * self.res

    @property
    def lat(self) -> np.ndarray:
        """Cell centres, north first."""
        return tidy((np.arange(self.north, self.south, -1) - 0.5) * self.res)

    @property
    def lon(self) -> np.ndarray:
        return tidy((np.arange(self.west, self.east) + 0.5) * self.res)


def tidy(degrees: np.ndarray) -> np.ndarray:
    """Drop float noise, so that a centre equals the number that a user would type for it."""
    return np.round(degrees, 10)


def cell_bounds(centres: np.ndarray, step: float) -> np.ndarray:
    """The edges of each cell, in the order of the axis: `step` is negative where it descends."""
    return tidy(centres[:, None] + np.array([-0.5, 0.5]) * step)
