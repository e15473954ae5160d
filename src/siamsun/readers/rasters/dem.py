"""The user's DEM for the kriging's drift, resampled to a lattice of 30″."""

import math
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
import rasterio
from rasterio.crs import CRS
from rasterio.io import DatasetReader
from rasterio.vrt import WarpedVRT
from rasterio.warp import Resampling, transform_bounds

from siamsun.core.grid import Box
from siamsun.errors import InputError
from siamsun.interpolation.bilinear import blend
from siamsun.interpolation.elevation import Elevation
from siamsun.interpolation.locating import Axes, Mesh
from siamsun.readers.rasters.file import RasterFile
from siamsun.readers.rasters.gdal import GdalFile, refusing_unreadable
from siamsun.readers.rasters.heights import (
    check_averaged,
    height_unit,
    is_void,
    nodata_for_averaging,
    notify_of_feet,
    require_one_band,
)
from siamsun.readers.rasters.opening import open_raster_file

_LATTICE_CRS = "EPSG:4326"
_CELLS_PER_DEGREE = 120
# Heights reach at least this far beyond the box that is asked for.
_MARGIN_DEGREES = 0.1
# Whole square degrees are resampled, so a copy in memory must reach this far beyond it.
_COPY_MARGIN_DEGREES = 1.2
_MAX_SQUARE_DEGREES = 4000
_MAX_UNEVEN_SQUARE_DEGREES = 1000
_MAX_COPIED_CELLS = 200_000_000
# An axis is even if its steps differ by no more than this share of their median.
_MOST_UNEVENNESS = 0.02
# At most this many rows and columns are compared with the built-in heights.
_SAMPLE_SIDE = 200


def read_dem(source: Any, box: Box, height_units: str | None = None) -> Elevation:
    """Return the heights in and around `box`, in metres, with depths as 0.

    `height_units` overrides the unit that the file names. Each square degree is resampled alone, so that no height
    depends on the box.
    """
    file = open_raster_file("--dem", source)
    unit = height_unit(file, height_units)
    with _for_warping(file, box) as dataset:
        elevation = _resampled(file, dataset, box, unit.metres)
    known = elevation.heights[np.isfinite(elevation.heights)]
    if not known.size:
        raise InputError(f"{file.label} has only nodata over the map and the stations. Leave it out.")
    check_averaged(file.label, known)
    elevation = replace(elevation, heights=np.maximum(elevation.heights, 0))
    if unit.is_assumed:
        _compare_with_land(file.label, elevation)
    return elevation


def _resampled(file: RasterFile, dataset: DatasetReader, box: Box, metres_per_unit: float) -> Elevation:
    """Return the first band on the lattice, as unchecked metres, over the square degrees that the box needs."""
    nodata = nodata_for_averaging(file.label, dataset)
    # GDAL does not see a CRS that the file names only in a tag.
    crs = dataset.crs or CRS.from_wkt(file.crs)
    west, south, east, north = transform_bounds(crs, _LATTICE_CRS, *dataset.bounds, densify_pts=21)
    south, north = sorted((south, north))
    cell_degrees = (east - west) / dataset.width
    resampling = Resampling.average if cell_degrees < 1 / _CELLS_PER_DEGREE else Resampling.bilinear

    west, south, east, north = _whole_degrees(file.label, (west, south, east, north), box)
    squares = []
    for lat in range(north, south, -1):
        squares.append([_square_degree(dataset, crs, nodata, resampling, lat, lon) for lon in range(west, east)])
    values = np.block(squares) * dataset.scales[0] + dataset.offsets[0]
    return Elevation(values * metres_per_unit, _CELLS_PER_DEGREE, north * _CELLS_PER_DEGREE, west * _CELLS_PER_DEGREE)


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


def _square_degree(
    dataset: DatasetReader, crs: CRS, nodata: float | None, resampling: Resampling, north: int, west: int
) -> np.ndarray:
    """Return the north-first float32 values on the lattice, in the square degree that has this north-west corner."""
    step = 1 / _CELLS_PER_DEGREE
    with WarpedVRT(
        dataset,
        src_crs=crs,
        src_nodata=nodata,
        crs=_LATTICE_CRS,
        transform=rasterio.Affine(step, 0, west, 0, -step, north),
        width=_CELLS_PER_DEGREE,
        height=_CELLS_PER_DEGREE,
        nodata=np.nan,
        dtype="float32",
        resampling=resampling,
    ) as square:
        return square.read(1)


def _for_warping(file: RasterFile, box: Box) -> AbstractContextManager[DatasetReader]:
    """Open a DEM so that GDAL can warp it: the file itself if GDAL reads it, and else a copy of the part needed."""
    if isinstance(file, GdalFile):
        return file.dataset()
    require_one_band(file)
    values, cells = _read_around(file, box)
    if isinstance(cells, Axes) and _is_even(cells.y) and _is_even(cells.x):
        return _in_memory(file.label, values, cells)
    # Uneven or bent rows are first brought onto the lattice itself.
    lattice = _lattice_over(file.label, cells.box, box)
    lat, lon = lattice.centres()
    interpolated = blend(values[None], *cells.locate(lat.ravel(), lon.ravel()))
    return _in_memory(file.label, interpolated.reshape(lat.shape), lattice)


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
    values = file.read_first_band(rows, columns)
    values[is_void(values)] = np.nan
    return values, cells.part(rows, columns)


def _is_even(centres: np.ndarray) -> bool:
    steps = np.diff(centres)
    return bool(np.ptp(steps) <= _MOST_UNEVENNESS * np.median(steps))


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


@contextmanager
def _in_memory(label: str, values: np.ndarray, cells: Axes) -> Iterator[DatasetReader]:
    """Yield south-first (row, column) values on even axes as a GeoTIFF in memory."""
    cell_width = np.ptp(cells.x) / (cells.x.size - 1)
    cell_height = np.ptp(cells.y) / (cells.y.size - 1)
    west_edge = cells.x[0] - cell_width / 2
    north_edge = cells.y[-1] + cell_height / 2
    with refusing_unreadable(label), rasterio.MemoryFile() as memory:
        with memory.open(
            driver="GTiff",
            crs=cells.crs or _LATTICE_CRS,
            transform=rasterio.Affine(cell_width, 0, west_edge, 0, -cell_height, north_edge),
            width=cells.x.size,
            height=cells.y.size,
            count=1,
            dtype="float32",
            nodata=np.nan,
        ) as copy:
            copy.write(values[::-1].astype(np.float32), 1)
        with memory.open() as dataset:
            yield dataset


def _compare_with_land(label: str, elevation: Elevation) -> None:
    """Give notice if a sample of the heights seems to be in feet."""
    step = math.ceil(max(elevation.heights.shape) / _SAMPLE_SIDE)
    sample = elevation.heights[::step, ::step]
    rows, columns = np.nonzero(np.isfinite(sample))
    if rows.size:
        lat = (elevation.north - rows * step - 0.5) / _CELLS_PER_DEGREE
        lon = (elevation.west + columns * step + 0.5) / _CELLS_PER_DEGREE
        notify_of_feet(label, sample[rows, columns].mean(), lat, lon)


def _widened(box: Box, degrees: float) -> Box:
    west, south, east, north = box
    return west - degrees, south - degrees, east + degrees, north + degrees


def _intersection(first: Box, second: Box) -> Box:
    """Return the part that two boxes share. If there is none, its west lies east of its east, or likewise its south."""
    wests, souths, easts, norths = zip(first, second, strict=True)
    return max(wests), max(souths), min(easts), min(norths)


def _lies_elsewhere(label: str) -> InputError:
    return InputError(f"{label} covers neither the map nor a station. Check its CRS, or leave it out.")
