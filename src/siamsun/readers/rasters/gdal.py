"""A raster that GDAL reads, such as a GeoTIFF."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import rasterio
import xarray as xr
from rasterio.crs import CRS
from rasterio.errors import CRSError, NotGeoreferencedWarning, RasterioError
from rasterio.io import DatasetReader
from rasterio.windows import Window

from siamsun.core.cached import cached
from siamsun.core.grid import Grid
from siamsun.core.paths import Version
from siamsun.core.projection import crs_of, pyproj_crs
from siamsun.errors import InputError
from siamsun.interpolation.locating import Axes
from siamsun.readers.netcdf.files import values_of
from siamsun.readers.rasters.file import RasterFile, from_other_end


@dataclass(frozen=True)
class GdalFile(RasterFile):
    """A raster whose cells an affine transform places in its CRS."""

    transform: rasterio.Affine
    """From the stored column and row to x and y. Its terms `a` and `e` are a cell's signed width and height, `c` and
    `f` the first corner, and `b` and `d` the rotation."""
    georeferenced_path: Path
    """The absolute path at which GDAL found the CRS. Unlike `path`, it may be that of a link."""

    @classmethod
    def open(cls, label: str, path: Path) -> "GdalFile":
        """Describe the file, and close it again."""
        # GDAL looks for files such as a .prj beside the path that it is given, and a link may or may not have them.
        for candidate in (path, path.resolve()):
            with _ignoring_missing_position(), _opened(label, candidate) as dataset:
                crs = _named_crs(dataset)
                if crs is not None and dataset.count:
                    return cls(
                        label=label,
                        path=path.resolve(),
                        version=Version.of(path),
                        shape=dataset.shape,
                        band_count=dataset.count,
                        dtype=dataset.dtypes[0],
                        units=dataset.units[0] or "",
                        crs=crs.to_wkt(),
                        transform=dataset.transform,
                        georeferenced_path=candidate.absolute(),
                    )
        raise _not_georeferenced(label)

    @property
    def vertical_unit(self) -> str:
        """The unit of height that the file's CRS names, or ""."""
        return "".join(axis.unit_name for axis in pyproj_crs(self.crs).axis_info if axis.direction == "up")

    def cells(self) -> Axes:
        """Return the centres of the cells. A shear as small as rounding noise is overlooked, but no true rotation."""
        transform = self.transform
        is_turned = transform.b != 0 and transform.b == transform.d
        if is_turned or not transform.is_rectilinear:
            raise _rotated(self.label)
        rows, columns = self.shape
        if min(rows, columns) < 2:
            raise InputError(f"{self.label} is only one cell wide or high: give a larger raster.")
        first_x = transform.a * 0.5 + transform.b * 0.5 + transform.c
        first_y = transform.d * 0.5 + transform.e * 0.5 + transform.f
        x = np.arange(columns) * transform.a + first_x
        y = np.arange(rows) * transform.e + first_y
        return Axes(np.sort(y), np.sort(x), self.crs)

    def grid(self) -> Grid:
        """Return the cells as a regular grid with north up. The file may begin in the south, but not in the east."""
        transform = self.transform
        if transform.is_identity:
            raise _not_georeferenced(self.label)
        if transform.b or transform.d or transform.a <= 0:
            raise _rotated(self.label)
        rows, columns = self.shape
        north_edge = transform.f if self._is_north_first else transform.f + transform.e * rows
        return Grid(
            width=transform.a,
            height=abs(transform.e),
            west=0,
            south=-rows,
            east=columns,
            north=0,
            origin=(transform.c, north_edge),
            crs=crs_of(self.label, self.crs),
        )

    def read(self, rows: slice, columns: slice) -> np.ndarray:
        """Return (band, row, column) float32 values, with their scale and offset applied and NaN for nodata.

        The file stays open, so that GDAL's cache of blocks serves windows that are read again. The tags that a file
        has kept from NetCDF, such as a valid range, count too.
        """
        stored_rows, stored_columns = self._stored_window(rows, columns)
        with self._refusing_damage():
            values = values_of(self._bands[:, stored_rows, stored_columns])
        return self._from_south_west(values)

    def read_first_band(self, rows: slice, columns: slice) -> np.ndarray:
        """Return (row, column) values, scaled in float32, with NaN for what GDAL itself takes for nodata.

        Closing the file each time keeps GDAL's cache of blocks small.
        """
        window = Window.from_slices(*self._stored_window(rows, columns))
        with _opened(self.label, self.path) as dataset:
            stored = dataset.read(1, window=window, masked=True)
            # A float64 nodata value may lie beyond the range of float32.
            with np.errstate(over="ignore"):
                values = stored.astype(np.float32).filled(np.nan) * dataset.scales[0] + dataset.offsets[0]
        return self._from_south_west(values)

    @contextmanager
    def dataset(self) -> Iterator[DatasetReader]:
        """Yield the open file, for GDAL to warp."""
        with _ignoring_missing_position(), _opened(self.label, self.georeferenced_path) as dataset:
            yield dataset

    @cached
    def _bands(self) -> xr.DataArray:
        """The lazy (band, row, column) values as they are stored. Unlike an open dataset, they can be pickled."""
        import rioxarray

        with _ignoring_missing_position():
            bands = rioxarray.open_rasterio(self.path, mask_and_scale=True, cache=False)
        if not isinstance(bands, xr.DataArray):
            # The file is a container of several rasters.
            raise _not_georeferenced(self.label)
        return bands

    @property
    def _is_north_first(self) -> bool:
        return self.transform.e < 0

    @property
    def _is_east_first(self) -> bool:
        return self.transform.a < 0

    def _stored_window(self, rows: slice, columns: slice) -> tuple[slice, slice]:
        """Return where the file stores the rows and columns that count from the south-west."""
        row_count, column_count = self.shape
        if self._is_north_first:
            rows = from_other_end(rows, row_count)
        if self._is_east_first:
            columns = from_other_end(columns, column_count)
        return rows, columns

    def _from_south_west(self, stored: np.ndarray) -> np.ndarray:
        """Return a view of stored (..., row, column) values that begins in the south-west."""
        row_step = -1 if self._is_north_first else 1
        column_step = -1 if self._is_east_first else 1
        return stored[..., ::row_step, ::column_step]


@contextmanager
def refusing_unreadable(label: str) -> Iterator[None]:
    """Turn an error of GDAL's into an `InputError` that gives its cause."""
    try:
        yield
    except RasterioError as error:
        raise InputError(f"{label} is not a readable GeoTIFF or NetCDF: {error.__cause__ or error}") from None


@contextmanager
def _opened(label: str, path: Path) -> Iterator[DatasetReader]:
    with refusing_unreadable(label), rasterio.open(path) as dataset:
        yield dataset


@contextmanager
def _ignoring_missing_position() -> Iterator[None]:
    """Silence rasterio's warning about a file without a transform. Where that matters, the file is refused."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", NotGeoreferencedWarning)
        yield


def _named_crs(dataset: DatasetReader) -> CRS | None:
    """Return the file's own CRS, or else the one in a tag `crs`, which xarray's attributes may have left."""
    if dataset.crs is None and dataset.count:
        tags = dataset.tags() | dataset.tags(1)
        with suppress(KeyError, CRSError):
            return CRS.from_user_input(tags["crs"])
    return dataset.crs


def _not_georeferenced(label: str) -> InputError:
    return InputError(f"{label} names no CRS or no position. Assign them, as with gdal_edit -a_srs EPSG:32647.")


def _rotated(label: str) -> InputError:
    return InputError(f"{label} is rotated: warp it to a grid with north up, as with gdalwarp.")
