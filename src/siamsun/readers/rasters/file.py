"""The description of a user's raster, which is the same whatever its format and whatever it is used for."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from rasterio.errors import RasterioError

from siamsun.core.grid import Grid
from siamsun.core.paths import Version
from siamsun.errors import InputError
from siamsun.interpolation.locating import Axes, Mesh


@dataclass(frozen=True)
class RasterFile(ABC):
    """A raster with a place on the Earth.

    Values stay in the file until they are asked for, so every worker must see the same path. Two descriptions are
    equal if they are of the same version of the same file, so one can be the key of a cache.

    Rows and columns count as in `cells`: from the south-west corner, however the file stores them. A window's slices
    have a start and a stop, and lie within the raster.
    """

    label: str
    """The option and the path as the user gave it, with which messages begin."""
    path: Path
    """The absolute path, with links followed."""
    version: Version
    shape: tuple[int, int]
    """The number of rows and of columns."""
    band_count: int
    dtype: str
    """The type in which the values are stored."""
    units: str
    """The unit of the values, or "" if the file names none."""
    crs: str | None
    """The WKT of the CRS as the file names it, or None for degrees of WGS 84."""

    @property
    def vertical_unit(self) -> str:
        """The unit of height that the file's CRS names, or ""."""
        return ""

    @abstractmethod
    def cells(self) -> Axes | Mesh:
        """Return the centres of the cells, for finding places among them. A raster on which that fails is refused."""

    @abstractmethod
    def grid(self) -> Grid:
        """Return the cells as a regular grid with north up. A raster that is not one is refused."""

    @abstractmethod
    def read(self, rows: slice, columns: slice) -> np.ndarray:
        """Return (band, row, column) float32 values, with their scale and offset applied and NaN for nodata."""

    def read_first_band(self, rows: slice, columns: slice) -> np.ndarray:
        """Return (row, column) values as `read` does, for one pass through a raster too large to keep in memory."""
        return self.read(rows, columns)[0]

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        """Turn a failure to read the values of a file that did open into an `InputError`."""
        try:
            yield
        except (RasterioError, RuntimeError):
            raise InputError(f"{self.label} is not a readable raster throughout: fetch or copy it again.") from None


def from_other_end(window: slice, size: int) -> slice:
    """Return the same rows or columns of an axis of that size, counted from its other end."""
    return slice(size - window.stop, size - window.start)
