"""A regular grid with north up, in degrees or on a projection. It holds no pixels."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from siamsun.core.projection import Crs, is_projected, metres_in_degree, moved, transformer

MAX_CELLS = 500_000_000
Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Grid:
    """The four sides count cells east and north of `origin`."""

    width: float
    height: float
    """Of a cell, in the units of the CRS."""
    west: int
    south: int
    east: int
    north: int
    origin: tuple[float, float] = (0.0, 0.0)
    crs: Crs = None

    @classmethod
    def covering(cls, box: Box, res: float, crs: Crs = None) -> "Grid":
        """Square cells whose edges are whole multiples of `res`."""
        return cls(res, res, 0, 0, 1, 1, crs=crs).around(box)

    def around(self, bounds: Box) -> "Grid":
        """The cells of the same lattice that cover these bounds."""
        edges = (np.reshape(bounds, (2, 2)) - self.origin) / (self.width, self.height)
        # The slack keeps 100.1 / 0.05 = 2001.9999999999998 from adding a column.
        west, south = (math.floor(edge + 1e-7) for edge in edges[0])
        east, north = (math.ceil(edge - 1e-7) for edge in edges[1])
        return replace(self, west=west, south=south, east=max(east, west + 1), north=max(north, south + 1))

    def within(self, other: "Grid") -> "Grid | None":
        """The cells that it shares with another grid of the same lattice."""
        west, east = max(self.west, other.west), min(self.east, other.east)
        south, north = max(self.south, other.south), min(self.north, other.north)
        return replace(self, west=west, south=south, east=east, north=north) if west < east and south < north else None

    def window_in(self, other: "Grid") -> tuple[slice, slice]:
        """Its rows and columns among those of a larger grid of the same lattice."""
        top, left = other.north - self.north, self.west - other.west
        return slice(top, top + self.shape[0]), slice(left, left + self.shape[1])

    @property
    def shape(self) -> tuple[int, int]:
        return self.north - self.south, self.east - self.west

    @property
    def dims(self) -> tuple[str, str]:
        return ("y", "x") if is_projected(self.crs) else ("lat", "lon")

    @property
    def bounds(self) -> Box:
        """West, south, east and north in the units of the CRS."""
        (x, y), dx, dy = self.origin, self.width, self.height
        return x + self.west * dx, y + self.south * dy, x + self.east * dx, y + self.north * dy

    @property
    def box(self) -> Box:
        """The bounds in degrees of WGS 84."""
        return transformer(self.crs, None).transform_bounds(*self.bounds, 101) if self.crs else self.bounds

    @property
    def y(self) -> np.ndarray:
        """Cell centres, north first."""
        return self._y(np.arange(self.shape[0]))

    @property
    def x(self) -> np.ndarray:
        return self._x(np.arange(self.shape[1]))

    def _y(self, rows: Any) -> np.ndarray:
        return tidy(self.origin[1] + (self.north - rows - 0.5) * self.height)

    def _x(self, columns: Any) -> np.ndarray:
        return tidy(self.origin[0] + (self.west + columns + 0.5) * self.width)

    def places(self, rows: Any, columns: Any) -> tuple[np.ndarray, np.ndarray]:
        """The latitudes and longitudes of cell centres. Indices broadcast, and may be fractions or lie outside."""
        return moved(self.crs, None, self._x(columns), self._y(rows))[::-1]

    def indices(self, lat: np.ndarray, lon: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The inverse of `places`."""
        (x, y), (west, _, _, north) = moved(None, self.crs, lon, lat), self.bounds
        return (north - y) / self.height - 0.5, (x - west) / self.width - 0.5

    def strides(self, rows: Any, columns: Any) -> np.ndarray:
        """(…, 2, 2): the metres toward true east and true north, in a step to the next column and to the next row."""
        lat, found = self.places(rows, columns)[0], []
        for down, across in ((0, 0.5), (0.5, 0)):
            before, after = (self.places(rows + way * down, columns + way * across) for way in (-1, 1))
            change = (after[1] - before[1] + 180) % 360 - 180, after[0] - before[0]
            found.append(np.stack([a * b for a, b in zip(change, metres_in_degree(lat), strict=True)], axis=-1))
        return np.stack(found, axis=-1)


def tidy(centres: np.ndarray) -> np.ndarray:
    """Drop float noise, so that a centre equals the number that a user would type for it."""
    return np.round(centres, 10)


def cell_bounds(centres: np.ndarray, step: float) -> np.ndarray:
    """The edges of each cell, in the order of the axis: `step` is negative where it descends."""
    return tidy(centres[:, None] + np.array([-0.5, 0.5]) * step)
