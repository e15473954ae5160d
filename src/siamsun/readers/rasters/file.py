"""The description of a user's raster, which is the same whatever its format and whatever it is used for."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from rasterio import Affine
from rasterio.errors import RasterioError

from siamsun.core.grid import Grid
from siamsun.core.projection import pyproj_crs
from siamsun.errors import InputError
from siamsun.interpolation.locating import Axes, Mesh

# The dimension of bands that are only numbered, as those of a GeoTIFF are.
BAND = "band"


class BandLabels(NamedTuple):
    """What a raster says that its bands stand for."""

    dimension: str
    texts: tuple[str, ...]
    """A date, a name or a number for each band. They are empty if the raster has none."""


@dataclass(frozen=True)
class RasterFile(ABC):
    """A raster with a place on the Earth.

    Values stay in the file until they are asked for, so every worker must see the same path. The file is open only
    while it is read. Two descriptions are equal if they are of the same version of the same files, so one can be the
    key of a cache.

    Rows and columns count as in `cells`: from the south-west corner, however the file stores them. A window's slices
    have a start and a stop, and lie within the raster.
    """

    label: str
    """The option and the path as the user gave it, with which messages begin."""
    identity: Hashable
    """What tells this raster from every other, and from itself once it has changed."""
    shape: tuple[int, int]
    """The number of rows and of columns."""
    band_count: int
    """The number of bands of values. An alpha band is none."""
    dtype: str
    """The type in which the values are stored."""
    units: str
    """The unit of the values, or "" if the file names none."""
    crs: str | None
    """The WKT of the CRS as the file names it, or None for degrees of WGS 84."""

    @property
    def vertical_unit(self) -> str:
        """The unit of height that the file's CRS names, or ""."""
        if self.crs is None:
            return ""
        return "".join(axis.unit_name for axis in pyproj_crs(self.crs).axis_info if axis.direction == "up")

    @abstractmethod
    def cells(self) -> Axes | Mesh:
        """Return the centres of the cells, for finding places among them. A raster on which that fails is refused."""

    @abstractmethod
    def grid(self) -> Grid:
        """Return the cells as a regular grid with north up. A raster that is not one is refused."""

    @abstractmethod
    def placement(self) -> Affine | None:
        """Return the transform to x and y from the column and the row of `read_from_north`, or None if there is none.

        Unlike a `grid`, it may be rotated, and be in any CRS.
        """

    @abstractmethod
    def band_labels(self) -> BandLabels:
        """Return what the bands stand for."""

    @abstractmethod
    def read(self, rows: slice, columns: slice, first_band: bool = False) -> np.ndarray:
        """Return (band, row, column) float32 values of all bands or of the first, unpacked and with NaN for nodata."""

    def read_from_north(self, rows: slice, columns: slice) -> np.ndarray:
        """Return the (row, column) values of the first band, in a window whose rows count from the north."""
        row_count, _ = self.shape
        return self.read(from_other_end(rows, row_count), columns, first_band=True)[0, ::-1]

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        """Turn a failure to read the values of a file that did open into an `InputError`."""
        try:
            yield
        except (RasterioError, RuntimeError) as error:
            raise InputError(
                f"{self.label} is not a readable raster throughout: fetch or copy it again. {error.__cause__ or error}"
            ) from None


def from_other_end(window: slice, size: int) -> slice:
    """Return the same rows or columns of an axis of that size, counted from its other end."""
    return slice(size - window.stop, size - window.start)


def position(transform: Affine, column: Any, row: Any) -> tuple[Any, Any]:
    """Return the x and y of columns and rows, which may be arrays. Affine's operator for this differs by version."""
    x = transform.a * column + transform.b * row + transform.c
    y = transform.d * column + transform.e * row + transform.f
    return x, y


def starting_at(transform: Affine, column: int, row: int, column_step: int = 1, row_step: int = 1) -> Affine:
    """Return the transform that begins at this corner of a cell. A step of −1 makes it count backwards from there."""
    x, y = position(transform, column, row)
    a, b, _, d, e, _ = transform[:6]
    return Affine(a * column_step, b * row_step, x, d * column_step, e * row_step, y)


def grid_of(placement: Affine, shape: tuple[int, int], crs: str | None) -> Grid:
    """Return the grid of this many rows and columns, which a transform with north up places."""
    rows, columns = shape
    origin = placement.c, placement.f
    return Grid(placement.a, -placement.e, west=0, south=-rows, east=columns, north=0, origin=origin, crs=crs)


def centres_of(label: str, placement: Affine, shape: tuple[int, int], crs: str | None) -> Axes:
    """Return the centres of this many rows and columns, which a transform with north up places."""
    rows, columns = shape
    if min(rows, columns) < 2:
        raise InputError(f"{label} is only one cell wide or high: give a larger raster.")
    x = np.arange(columns) * placement.a + (placement.a * 0.5 + placement.c)
    y = np.arange(rows) * placement.e + (placement.e * 0.5 + placement.f)
    return Axes(np.sort(y), x, crs)
