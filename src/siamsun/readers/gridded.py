"""The grid of the user's raster, and windows of its first band."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import rasterio

from siamsun.core.grid import Grid
from siamsun.core.paths import input_file
from siamsun.core.projection import crs_of, described
from siamsun.errors import InputError
from siamsun.interpolation.locating import Axes
from siamsun.readers.netcdf.files import is_netcdf, open_netcdf, values_of


@dataclass(frozen=True)
class GridFile:
    """Values stay in the file until they are asked for, so every worker must see the same path."""

    label: str
    path: Path
    version: tuple[int, int]
    """The file's size and time of change, which tell it from an earlier one in a cache."""
    grid: Grid
    bands: int
    units: str
    """Of the values, if the file or its CRS names them."""
    south_first: bool
    variable: str | None = None
    netcdf: Any = field(default=None, compare=False)

    def read(self, rows: slice, columns: slice) -> np.ndarray:
        """float32 values with north first, and NaN for nodata."""
        if self.south_first:
            rows = slice(self.grid.shape[0] - rows.stop, self.grid.shape[0] - rows.start)
        if self.netcdf is not None:
            values = values_of(self.netcdf[..., rows, columns]).astype(np.float32)
            values = values.reshape(values.shape[-2:])
        else:
            # Closing the file each time keeps GDAL's cache of blocks small.
            with _opened(self.label, self.path) as raster:
                stored = raster.read(1, window=rasterio.windows.Window.from_slices(rows, columns), masked=True)
                with np.errstate(over="ignore"):
                    values = stored.astype(np.float32).filled(np.nan) * raster.scales[0] + raster.offsets[0]
        return values[::-1] if self.south_first else values


@contextmanager
def _opened(label: str, path: Path) -> Iterator[Any]:
    try:
        with rasterio.open(path) as raster:
            yield raster
    except rasterio.errors.RasterioError as error:
        raise InputError(f"{label} is not a readable GeoTIFF or NetCDF: {error.__cause__ or error}") from None


def open_grid(option: str, source: Any, any_variable: bool = False) -> GridFile:
    """A raster that GDAL reads, or the one grid of a NetCDF, whose name may follow a '#'."""
    path, name = input_file(source)
    label, version = f"{option} {path}", (path.stat().st_size, path.stat().st_mtime_ns)
    if is_netcdf(path):
        from siamsun.readers.rasters import netcdf_grid

        layer, cells = netcdf_grid(option, path, name, any_variable)
        bands, units = len(layer) if layer.ndim == 3 else 1, str(layer.attrs.get("units", ""))
        return GridFile(
            label, path.resolve(), version, _even(label, cells, _datum(path)), bands, units, True, name, layer
        )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
        with _opened(label, path) as raster:
            crs, t, (rows, columns), units = raster.crs, raster.transform, raster.shape, raster.units
    if crs is None or t.is_identity or not units:
        raise InputError(f"{label} names no CRS or no position. Assign them, as with gdal_edit -a_srs EPSG:32647.")
    if t.b or t.d or t.a <= 0:
        raise InputError(f"{label} is rotated: warp it to a grid with north up, as with gdalwarp.")
    corner = (t.c, t.f if t.e < 0 else t.f + t.e * rows)
    grid = Grid(t.a, abs(t.e), 0, -rows, columns, 0, corner, crs_of(label, crs.to_wkt()))
    vertical = [axis.unit_name for axis in described(crs.to_wkt()).axis_info if axis.direction == "up"]
    return GridFile(label, path.resolve(), version, grid, len(units), units[0] or "".join(vertical), t.e > 0)


def _datum(path: Path) -> str | None:
    """The geographic CRS that a NetCDF's latitudes and longitudes belong to, if it names one."""
    with open_netcdf(path, decode_times=False) as data:
        mappings = [variable.attrs for variable in data.variables.values()]
    return next((m.get("crs_wkt") for m in mappings if m.get("grid_mapping_name") == "latitude_longitude"), None)


def _even(label: str, cells: Any, datum: str | None) -> Grid:
    if not isinstance(cells, Axes) or any(np.ptp(np.diff(a)) > 0.05 * np.diff(a).mean() for a in (cells.x, cells.y)):
        raise InputError(f"{label} has uneven rows or columns: warp it to a regular grid, as with gdalwarp.")
    dx, dy = (float(f"{np.ptp(axis) / (axis.size - 1):.12g}") for axis in (cells.x, cells.y))
    corner = (round(float(cells.x[0] - dx / 2), 9), round(float(cells.y[-1] + dy / 2), 9))
    return Grid(dx, dy, 0, -cells.y.size, cells.x.size, 0, corner, crs_of(label, cells.crs or datum or 4326))
