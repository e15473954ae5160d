"""Resampling a DEM to a lattice of 30″. Each square degree is done alone, so that no height depends on the box."""

import math
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import NamedTuple

import numpy as np
import xarray as xr
from rasterio import Affine
from rasterio.enums import Resampling
from rasterio.io import DatasetReader, MemoryFile
from rasterio.vrt import WarpedVRT

from siamsun.core.grid import Box
from siamsun.core.projection import WGS84, crs_of, pyproj_crs, transformer
from siamsun.errors import InputError
from siamsun.interpolation.bilinear import blend
from siamsun.interpolation.elevation import Elevation
from siamsun.interpolation.locating import Axes, Mesh
from siamsun.readers.netcdf.sources import open_source
from siamsun.readers.rasters.file import RasterFile, position, starting_at
from siamsun.readers.rasters.gdal_access import gdal_environment
from siamsun.readers.rasters.heights import Heights, lies_nowhere
from siamsun.readers.rasters.netcdf import NetcdfFile, is_even
from siamsun.readers.rasters.survey import PlacedRaster
from siamsun.readers.rasters.voids import is_void

_CELLS_PER_DEGREE = 120
# Heights reach at least this far beyond the box that is asked for.
_MARGIN_DEGREES = 0.1
# Whole square degrees are resampled, so a copy in memory must reach this far beyond it.
_COPY_MARGIN_DEGREES = 1.2
_MAX_SQUARE_DEGREES = 4000
_MAX_UNEVEN_SQUARE_DEGREES = 1000
_MAX_COPIED_CELLS = 200_000_000
# The DEM is read in windows of about this many cells at most, each with this many more around it for the resampling.
_CELLS_AT_ONCE = 16_000_000
_WINDOW_MARGIN_CELLS = 8
_POINTS_ON_A_SIDE = 21


class _Part(NamedTuple):
    """A rectangle of the lattice. Its north-west corner is counted in cells from the equator and the prime meridian."""

    north: int
    west: int
    rows: int
    columns: int

    @classmethod
    def square_degree(cls, north: int, west: int) -> "_Part":
        """Return the square degree that has its north-west corner at this latitude and longitude."""
        return cls(north * _CELLS_PER_DEGREE, west * _CELLS_PER_DEGREE, _CELLS_PER_DEGREE, _CELLS_PER_DEGREE)

    @property
    def transform(self) -> Affine:
        """The transform from its columns and rows to degrees."""
        step = 1 / _CELLS_PER_DEGREE
        return Affine(step, 0, self.west / _CELLS_PER_DEGREE, 0, -step, self.north / _CELLS_PER_DEGREE)

    def halves(self) -> tuple[int, tuple["_Part", "_Part"]]:
        """Return the longer axis, with the two halves along it."""
        if self.rows >= self.columns:
            half = self.rows // 2
            return 0, (self._replace(rows=half), self._replace(north=self.north - half, rows=self.rows - half))
        half = self.columns // 2
        return 1, (self._replace(columns=half), self._replace(west=self.west + half, columns=self.columns - half))


def placed(file: RasterFile, box: Box) -> PlacedRaster:
    """Return a DEM with even rows and columns: the file itself if it has them, and else a copy of the part needed."""
    if file.crs and pyproj_crs(file.crs).is_engineering:
        # This refuses it, with the reason.
        crs_of(file.label, file.crs)
    placement = file.placement()
    if placement is None:
        file = _even_copy(file, box)
        placement = file.placement()
    assert placement is not None
    return PlacedRaster(file, placement)


def resampled(heights: Heights, box: Box) -> Elevation:
    """Return the heights on the lattice, over the square degrees that the box needs."""
    file, placement = heights.raster.file, heights.raster.placement
    row_count, column_count = file.shape
    bounds = _transformed(placement, (0, 0, column_count, row_count))
    extent = transformer(file.crs, None).transform_bounds(*bounds, densify_pts=_POINTS_ON_A_SIDE)
    if not np.isfinite(extent).all():
        raise lies_nowhere(file.label)
    cell_degrees = (extent[2] - extent[0]) / column_count
    resampling = Resampling.average if cell_degrees < 1 / _CELLS_PER_DEGREE else Resampling.bilinear

    west, south, east, north = _whole_degrees(file.label, extent, box)
    with gdal_environment(), ExitStack() as stack:
        whole = None
        if row_count * column_count <= _CELLS_AT_ONCE:
            whole = stack.enter_context(_in_memory(heights, slice(0, row_count), slice(0, column_count)))
        squares = []
        for lat in range(north, south, -1):
            parts = [_Part.square_degree(lat, lon) for lon in range(west, east)]
            if whole is None:
                squares.append([_warped_by_windows(heights, part, resampling) for part in parts])
            else:
                squares.append([_warped(whole, part, resampling) for part in parts])
    return Elevation(np.block(squares), _CELLS_PER_DEGREE, north * _CELLS_PER_DEGREE, west * _CELLS_PER_DEGREE)


def _whole_degrees(label: str, extent: Box, box: Box) -> tuple[int, int, int, int]:
    """Return the west, south, east and north of the square degrees in which a DEM's extent meets the box."""
    west, south, east, north = _intersection(extent, _widened(box, _MARGIN_DEGREES))
    west, south = math.floor(west), math.floor(south)
    east, north = math.ceil(east), math.ceil(north)
    if east <= west or north <= south:
        raise _lies_elsewhere(label)
    if (east - west) * (north - south) > _MAX_SQUARE_DEGREES:
        raise InputError(f"{label}: over {_MAX_SQUARE_DEGREES:,} square degrees are needed. Use a smaller --bbox.")
    return west, south, east, north


def _warped(dataset: DatasetReader, part: _Part, resampling: Resampling) -> np.ndarray:
    """Return the north-first float32 values of a raster in a part of the lattice."""
    with WarpedVRT(
        dataset, crs=WGS84, transform=part.transform, width=part.columns, height=part.rows, resampling=resampling
    ) as warped:
        return warped.read(1)


def _warped_by_windows(heights: Heights, part: _Part, resampling: Resampling) -> np.ndarray:
    """Return the heights in a part of the lattice, from a DEM that is too large to hold. It is halved as needed."""
    rows, columns = _window_under(heights.raster, _transformed(part.transform, (0, 0, part.columns, part.rows)))
    cell_count = max(rows.stop - rows.start, 0) * max(columns.stop - columns.start, 0)
    if not cell_count:
        return np.full((part.rows, part.columns), np.nan, np.float32)
    if cell_count <= _CELLS_AT_ONCE or part.rows * part.columns == 1:
        with _in_memory(heights, rows, columns) as window:
            return _warped(window, part, resampling)
    axis, halves = part.halves()
    return np.concatenate([_warped_by_windows(heights, half, resampling) for half in halves], axis)


@contextmanager
def _in_memory(heights: Heights, rows: slice, columns: slice) -> Iterator[DatasetReader]:
    """Yield a window of a DEM as a GeoTIFF in memory, in metres and with NaN for its voids."""
    values = heights.read(rows, columns)
    with MemoryFile() as memory:
        with memory.open(
            driver="GTiff",
            crs=heights.raster.file.crs or WGS84,
            transform=starting_at(heights.raster.placement, columns.start, rows.start),
            width=values.shape[1],
            height=values.shape[0],
            count=1,
            dtype="float32",
            nodata=np.nan,
        ) as copy:
            copy.write(values, 1)
        with memory.open() as dataset:
            yield dataset


def _window_under(raster: PlacedRaster, box: Box) -> tuple[slice, slice]:
    """Return the rows and columns of a DEM that a box in degrees needs. They may be none."""
    row_count, column_count = raster.file.shape
    bounds = transformer(None, raster.file.crs).transform_bounds(*box, densify_pts=_POINTS_ON_A_SIDE)
    if not np.isfinite(bounds).all():
        return slice(0, 0), slice(0, 0)
    left, top, right, bottom = _widened(_transformed(~raster.placement, bounds), _WINDOW_MARGIN_CELLS)
    rows = slice(max(math.floor(top), 0), min(math.ceil(bottom), row_count))
    columns = slice(max(math.floor(left), 0), min(math.ceil(right), column_count))
    return rows, columns


def _transformed(transform: Affine, box: Box) -> Box:
    """Return the lowest and then the highest coordinates of a box's corners, after a transform."""
    west, south, east, north = box
    x, y = position(transform, np.array([west, east, west, east]), np.array([south, south, north, north]))
    return x.min(), y.min(), x.max(), y.max()


def _even_copy(file: RasterFile, box: Box) -> RasterFile:
    """Return the part of an uneven DEM around a box. If that is uneven or bent too, it is brought onto the lattice."""
    values, cells = _read_around(file, box)
    if not (isinstance(cells, Axes) and is_even(cells.y) and is_even(cells.x)):
        lattice = _lattice_over(file.label, cells.box, box)
        lat, lon = lattice.centres()
        values = blend(values[None], *cells.locate(lat.ravel(), lon.ravel())).reshape(lat.shape)
        cells = lattice
    copy = xr.DataArray(values, {"y": cells.y, "x": cells.x}, attrs={"crs": cells.crs} if cells.crs else {})
    return NetcdfFile.open(file.label, open_source(copy), any_variable=False)


def _read_around(file: RasterFile, box: Box) -> tuple[np.ndarray, Axes | Mesh]:
    """Return the south-first (row, column) values around a box, with NaN for voids, and their cells."""
    cells = file.cells()
    rows, columns = cells.window(_widened(box, _COPY_MARGIN_DEGREES))
    file_rows, file_columns = file.shape
    rows = slice(rows.start, min(rows.stop, file_rows))
    columns = slice(columns.start, min(columns.stop, file_columns))
    row_count, column_count = rows.stop - rows.start, columns.stop - columns.start
    if min(row_count, column_count) < 2:
        raise _lies_elsewhere(file.label)
    if row_count * column_count > _MAX_COPIED_CELLS:
        raise InputError(f"{file.label} has over 200 million cells: crop it, or convert it to GeoTIFF.")
    values = file.read(rows, columns, first_band=True)[0]
    values[is_void(values)] = np.nan
    return values, cells.part(rows, columns)


def _lattice_over(label: str, extent: Box, box: Box) -> Axes:
    """Return the cells of the lattice where an uneven DEM's extent meets the box, with a margin."""
    west, south, east, north = _widened(_intersection(extent, box), _MARGIN_DEGREES)
    if east - west < _MARGIN_DEGREES or north - south < _MARGIN_DEGREES:
        raise _lies_elsewhere(label)
    if (east - west) * (north - south) > _MAX_UNEVEN_SQUARE_DEGREES:
        raise InputError(f"{label} has uneven rows, and the map is too large to resample them. Use a smaller --bbox.")
    rows = np.arange(round(south * _CELLS_PER_DEGREE), round(north * _CELLS_PER_DEGREE))
    columns = np.arange(round(west * _CELLS_PER_DEGREE), round(east * _CELLS_PER_DEGREE))
    return Axes((rows + 0.5) / _CELLS_PER_DEGREE, (columns + 0.5) / _CELLS_PER_DEGREE)


def _widened(box: Box, margin: float) -> Box:
    west, south, east, north = box
    return west - margin, south - margin, east + margin, north + margin


def _intersection(first: Box, second: Box) -> Box:
    """Return the part that two boxes share. If there is none, its west lies east of its east, or likewise its south."""
    wests, souths, easts, norths = zip(first, second, strict=True)
    return max(wests), max(souths), min(easts), min(norths)


def _lies_elsewhere(label: str) -> InputError:
    return InputError(f"{label} covers neither the map nor a station. Check its CRS, or leave it out.")
