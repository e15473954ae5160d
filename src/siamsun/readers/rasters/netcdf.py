"""One variable of a NetCDF file as a raster."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import xarray as xr

from siamsun.core.grid import Grid
from siamsun.core.paths import Version
from siamsun.core.projection import crs_of
from siamsun.errors import InputError, some
from siamsun.interpolation.locating import Axes, Mesh
from siamsun.readers.netcdf.files import open_netcdf, values_of
from siamsun.readers.netcdf.space import grid_names, place_cells
from siamsun.readers.rasters.file import RasterFile

_BOUNDS_SUFFIXES = ("bnds", "bounds", "vertices")
# An axis is regular if its steps differ by no more than this share of their mean.
_MOST_UNEVENNESS = 0.05


@dataclass(frozen=True)
class NetcdfFile(RasterFile):
    """A raster whose cells are placed by coordinates, which may be uneven or bent."""

    variable: str
    bands: xr.DataArray = field(compare=False)
    """The lazy (band, y, x) or (y, x) values."""
    centres: Axes | Mesh = field(compare=False)

    @classmethod
    def open(cls, label: str, path: Path, name: str | None, any_variable: bool) -> "NetcdfFile":
        """Describe the variable of that name, or else the only one. With `any_variable`, one band of any serves."""
        stored = open_netcdf(path, decode_times=False)
        data, centres = place_cells(stored, path)
        variable = _chosen_variable(label, path, data, name, any_variable)
        bands = _first_band(data[variable]) if any_variable else _as_bands(label, data[variable])
        projection = centres.crs if isinstance(centres, Axes) else None
        return cls(
            label=label,
            path=path.resolve(),
            version=Version.of(path),
            shape=(bands.sizes["y"], bands.sizes["x"]),
            band_count=len(bands) if bands.ndim == 3 else 1,
            dtype=str(np.dtype(bands.encoding.get("dtype", float))),
            units=str(bands.attrs.get("units", "")),
            crs=projection or _geographic_crs(stored),
            variable=variable,
            bands=bands,
            centres=centres,
        )

    def cells(self) -> Axes | Mesh:
        """Return the centres of the cells. Latitudes and longitudes are taken as those of WGS 84."""
        return self.centres

    def grid(self) -> Grid:
        """Return the cells as a regular grid with north up, without the float noise of the coordinates."""
        axes = self.centres
        if not isinstance(axes, Axes) or _is_uneven(axes.x) or _is_uneven(axes.y):
            raise InputError(f"{self.label} has uneven rows or columns: warp it to a regular grid, as with gdalwarp.")
        width, height = _cell_size(axes.x), _cell_size(axes.y)
        west_edge = round(float(axes.x[0] - width / 2), 9)
        north_edge = round(float(axes.y[-1] + height / 2), 9)
        return Grid(
            width=width,
            height=height,
            west=0,
            south=-axes.y.size,
            east=axes.x.size,
            north=0,
            origin=(west_edge, north_edge),
            crs=crs_of(self.label, self.crs or 4326),
        )

    def read(self, rows: slice, columns: slice) -> np.ndarray:
        """Return (band, row, column) float32 values, unpacked, with NaN for nodata and outside the valid range."""
        with self._refusing_damage():
            values = values_of(self.bands[..., rows, columns])
        return values.reshape(self.band_count, *values.shape[-2:])


def _chosen_variable(label: str, path: Path, data: xr.Dataset, name: str | None, any_variable: bool) -> str:
    """Return the name if the file has such a grid, or else that of its only grid, or of its first if any serves."""
    names = [grid for grid in grid_names(data) if not grid.endswith(_BOUNDS_SUFFIXES)]
    if name is not None and name in names:
        return name
    is_only_one = name is None and len(names) == 1
    if is_only_one or (any_variable and names):
        return names[0]
    raise InputError(f'{label} has the grids {some(names, 12) or "none"}. Name one, as in "{path}#NAME".')


def _first_band(variable: xr.DataArray) -> xr.DataArray:
    """Return the (y, x) grid at the start of every other dimension."""
    other_dims = [dim for dim in variable.dims if dim not in ("y", "x")]
    return variable.isel(dict.fromkeys(other_dims, 0)).transpose("y", "x")


def _as_bands(label: str, variable: xr.DataArray) -> xr.DataArray:
    """Return a variable as (band, y, x) or (y, x). Only one dimension besides those of space may have several steps."""
    other_dims = [dim for dim in variable.dims if dim not in ("y", "x")]
    if not other_dims:
        return variable.transpose("y", "x")
    long_dims = [dim for dim in other_dims if variable.sizes[dim] > 1]
    if len(long_dims) > 1:
        raise InputError(f"{label} has the dimensions {some(variable.dims)}: keep one besides those of space.")
    band_dim = max(other_dims, key=lambda dim: variable.sizes[dim])
    other_dims.remove(band_dim)
    return variable.isel(dict.fromkeys(other_dims, 0)).transpose(band_dim, "y", "x")


def _geographic_crs(data: xr.Dataset) -> str | None:
    """Return the WKT of the CRS that a file's latitudes and longitudes belong to, or None if it names none."""
    for variable in data.variables.values():
        if variable.attrs.get("grid_mapping_name") == "latitude_longitude":
            return variable.attrs.get("crs_wkt")
    return None


def _is_uneven(centres: np.ndarray) -> bool:
    steps = np.diff(centres)
    return bool(np.ptp(steps) > _MOST_UNEVENNESS * steps.mean())


def _cell_size(centres: np.ndarray) -> float:
    """Return the mean step of an axis, to twelve digits."""
    step = np.ptp(centres) / (centres.size - 1)
    return float(f"{step:.12g}")
