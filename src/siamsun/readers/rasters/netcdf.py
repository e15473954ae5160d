"""One variable of a NetCDF file, or of an xarray object, as a raster."""

import math
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np
import xarray as xr
from rasterio import Affine

from siamsun.core.grid import Grid
from siamsun.core.projection import WGS84, crs_of, pyproj_crs
from siamsun.errors import InputError, some
from siamsun.interpolation.locating import Axes, Mesh
from siamsun.readers.netcdf.sources import Source
from siamsun.readers.netcdf.space import grid_mapping, grid_names, place_cells
from siamsun.readers.rasters.bands import labels_along
from siamsun.readers.rasters.file import BAND, BandLabels, RasterFile, grid_of

_BOUNDS_SUFFIXES = ("bnds", "bounds", "vertices")
# An axis is regular if no centre lies further than this share of a cell from where even steps would put it.
_MOST_STRAY_CELLS = 0.25
# The lattice that a raster states is that of its coordinates if they agree to this share of a cell.
_SAME_LATTICE_CELLS = 1e-4


@dataclass(frozen=True)
class NetcdfFile(RasterFile):
    """A raster whose cells are placed by coordinates, which may be uneven or bent."""

    source: Source = field(compare=False)
    data: xr.Dataset = field(compare=False)
    """The variables as `place_cells` gives them."""
    bands: xr.DataArray = field(compare=False)
    """The lazy (band, y, x) or (y, x) values."""
    centres: Axes | Mesh = field(compare=False)

    @classmethod
    def open(cls, label: str, source: Source, any_variable: bool) -> "NetcdfFile":
        """Describe the variable that was named, or else the only one. With `any_variable`, one band of any serves."""
        with source.reading():
            data, centres = place_cells(source.data, source.name)
        variable = _chosen_variable(label, source, data, any_variable)
        bands = _first_band(data[variable]) if any_variable else _as_bands(label, data[variable])
        crs = (centres.crs if isinstance(centres, Axes) else None) or _geographic_crs(source.data)
        if isinstance(centres, Axes):
            centres = replace(centres, crs=crs)
        # rioxarray gives a tuple if the bands differ in their units.
        units = np.ravel(bands.attrs.get("units", ""))[0]
        return cls(
            label=label,
            identity=source.identity,
            shape=(bands.sizes["y"], bands.sizes["x"]),
            band_count=len(bands) if bands.ndim == 3 else 1,
            dtype=str(np.dtype(bands.encoding.get("dtype", bands.dtype))),
            units=str(units or ""),
            crs=crs,
            source=source,
            data=data,
            bands=bands,
            centres=centres,
        )

    def cells(self) -> Axes | Mesh:
        """Return the centres of the cells."""
        return self.centres

    def grid(self) -> Grid:
        """Return the cells as a regular grid with north up, without the float noise of the coordinates."""
        placement = self.placement()
        if placement is None:
            raise InputError(f"{self.label} has uneven rows or columns: warp it to a regular grid, as with gdalwarp.")
        return grid_of(placement, self.shape, crs_of(self.label, self.crs or 4326))

    def placement(self) -> Affine | None:
        """Return the transform of even rows and columns. Any that the raster states gives it to the last digit."""
        axes = self.centres
        if not isinstance(axes, Axes) or not (is_even(axes.x) and is_even(axes.y)):
            return None
        stated_x, stated_y = _stated_lattices(self.source.data)
        west_edge, width = _edge_and_step(axes.x, stated_x)
        north_edge, height = _edge_and_step(axes.y[::-1], stated_y)
        return Affine(width, 0, west_edge, 0, height, north_edge)

    def band_labels(self) -> BandLabels:
        """Return the dates, names or numbers along the dimension of the bands."""
        if self.bands.ndim == 2:
            return BandLabels(BAND, ("",))
        dim = str(self.bands.dims[0])
        with self.source.reading():
            # rioxarray keeps all the descriptions of a GeoTIFF here, however its bands were picked since.
            descriptions = self.bands.attrs.get("long_name")
            if dim == BAND and isinstance(descriptions, tuple | list) and dim in self.data.coords:
                by_number = dict(enumerate(descriptions, start=1))
                numbers = self.data[dim].to_numpy().tolist()
                if set(numbers) <= set(by_number):
                    return BandLabels(BAND, tuple(str(by_number[number] or "") for number in numbers))
            return labels_along(self.data, dim, self.label)

    def read(self, rows: slice, columns: slice, first_band: bool = False) -> np.ndarray:
        """Return (band, row, column) float32 values, unpacked, with NaN for nodata and outside the valid range."""
        bands = self.bands[:1] if first_band and self.bands.ndim == 3 else self.bands
        with self._refusing_damage():
            values = self.source.values(bands[..., rows, columns])
        return values.reshape(-1, *values.shape[-2:])


def _chosen_variable(label: str, source: Source, data: xr.Dataset, any_variable: bool) -> str:
    """Return the name that was given if there is such a grid, or else that of the only one, or of any if any serves."""
    names = [grid for grid in grid_names(data) if not grid.endswith(_BOUNDS_SUFFIXES)]
    name = source.variable
    if name is not None and name in names:
        return name
    is_only_one = name is None and len(names) == 1
    if is_only_one or (any_variable and names):
        return names[0]
    example = f'"{source.name}#NAME"' if source.file else 'dataset["NAME"]'
    raise InputError(f"{label} has the grids {some(names, 12) or 'none'}. Name one, as in {example}.")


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
    """Return the WKT of the CRS that the latitudes and longitudes belong to, or None for WGS 84 or if none is named."""
    mapping = grid_mapping(data) or {}
    wkt = mapping.get("crs_wkt")
    if mapping.get("grid_mapping_name") != "latitude_longitude" or wkt in (None, WGS84):
        return None
    from pyproj.exceptions import CRSError

    try:
        return None if pyproj_crs(wkt).equals("EPSG:4326", ignore_axis_order=True) else wkt
    except CRSError:
        return None


def is_even(centres: np.ndarray) -> bool:
    """Say whether the centres of an axis are evenly spaced, but for the noise of stored coordinates."""
    even, step = np.linspace(centres[0], centres[-1], centres.size, retstep=True)
    return bool(np.abs(centres - even).max() <= _MOST_STRAY_CELLS * abs(step))


def _stated_lattices(data: xr.Dataset) -> tuple[list[tuple[float, float]], list[tuple[float, float]]]:
    """Return each edge and cell size that GDAL or siamsun has noted for the x axis, and then for the y axis."""
    lattices: dict[str, list[tuple[float, float]]] = {"X": [], "Y": []}
    for variable in data.variables.values():
        attrs = variable.attrs
        if "siamsun_res" in attrs and attrs.get("axis") in lattices:
            lattices[attrs["axis"]].append((attrs.get("siamsun_origin", 0.0), attrs["siamsun_res"]))
        with suppress(KeyError, ValueError):
            x, width, _, y, _, height = map(float, str(attrs["GeoTransform"]).split())
            lattices["X"].append((x, abs(width)))
            lattices["Y"].append((y, abs(height)))
    return lattices["X"], lattices["Y"]


def _edge_and_step(centres: np.ndarray, stated: list[tuple[float, float]]) -> tuple[float, float]:
    """Return the outer edge of an even axis's first cell, and its signed step. A stated lattice serves if it fits."""
    mean_step = (centres[-1] - centres[0]) / (centres.size - 1)
    for origin, size in stated:
        if not size:
            continue
        step = math.copysign(size, mean_step)
        edge = origin + round((centres[0] - origin) / step - 0.5) * step
        on_lattice = edge + (np.arange(centres.size) + 0.5) * step
        if np.abs(centres - on_lattice).max() < _SAME_LATTICE_CELLS * size:
            return float(edge), step
    step = float(f"{mean_step:.12g}")
    return round(float(centres[0] - step / 2), 9), step
