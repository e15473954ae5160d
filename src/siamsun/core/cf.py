"""The coordinates and attributes that the CF conventions ask of a Dataset: making them, and reading them back."""

import datetime as dt
import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from siamsun.core.grid import COORDINATE_DECIMALS, Grid, cell_bounds
from siamsun.core.period import ZONE_HOURS, Period
from siamsun.core.projection import WGS84, Crs, crs_of, is_projected, metres_in_unit, pyproj_crs
from siamsun.errors import InputError
from siamsun.version import FORMAT_VERSION, __version__

# The key, in the encoding of the coordinate `crs`, of the share of the cells that is not masked. It tells how much
# disk a Dataset needs before any value is known.
UNMASKED_SHARE = "siamsun_unmasked_share"
# The attributes of each dimension's coordinate.
AXES = {
    "time": {"standard_name": "time", "long_name": "Time", "axis": "T"},
    "realization": {"standard_name": "realization", "long_name": "Ensemble member", "units": "1"},
    "lat": {"standard_name": "latitude", "long_name": "Latitude", "units": "degrees_north", "axis": "Y"},
    "lon": {"standard_name": "longitude", "long_name": "Longitude", "units": "degrees_east", "axis": "X"},
    "y": {"standard_name": "projection_y_coordinate", "long_name": "Northing", "axis": "Y"},
    "x": {"standard_name": "projection_x_coordinate", "long_name": "Easting", "axis": "X"},
}
# The numpy type that holds a date to the precision of each step that is longer than a day.
STEP_UNITS = {"month": "datetime64[M]", "year": "datetime64[Y]"}

_MADE_UP_CALENDARS = ("360_day", "all_leap")
_LABEL_FORMATS = {"hour": f"%FT%H:00+{ZONE_HOURS:02d}:00", "month": "%Y-%m", "year": "%Y"}
_CRS_LONG_NAME = "Coordinate reference system"
_WGS84_GRID_MAPPING = {
    "long_name": _CRS_LONG_NAME,
    "grid_mapping_name": "latitude_longitude",
    "semi_major_axis": 6378137.0,
    "inverse_flattening": 298.257223563,
    "longitude_of_prime_meridian": 0.0,
    "crs_wkt": WGS84,
}
_GLOBAL_ATTRIBUTES = {
    "Conventions": "CF-1.11, ACDD-1.3",
    "title": "Solar radiation",
    "summary": "Solar radiation modelled from station coefficients.",
    "keywords": "solar radiation, irradiance, clearness, Thailand",
    "source": f"siamsun {__version__}",
    "siamsun_version": __version__,
    "siamsun_format": np.int32(FORMAT_VERSION),
}
# Two positions along an axis are the same if they differ by less than this share of a cell.
_CELL_TOLERANCE = 1e-4


class _Spacing(NamedTuple):
    """Where the evenly spaced cells of an axis lie, in the units of the CRS."""

    edge: float
    """The outer edge of the first cell."""
    step: float
    """The step from one cell to the next, which is negative from north to south."""


def dataset(variables: dict[str, Any], coords: dict[str, Any], attrs: dict[str, Any]) -> xr.Dataset:
    """Return a Dataset with siamsun's global attributes, whose variables all name `crs` as their grid mapping."""
    data = xr.Dataset(variables, coords, {**_GLOBAL_ATTRIBUTES, **attrs})
    for variable in data.data_vars.values():
        variable.attrs["grid_mapping"] = "crs"
    return data


def grid_coords(grid: Grid) -> dict[str, Any]:
    """Return the coordinates of a grid's rows and columns, their bounds, and the grid mapping."""
    origin_x, origin_y = grid.origin
    return space_coords((grid.y, grid.x), (grid.height, grid.width), (origin_y, origin_x), grid.crs)


def space_coords(
    centres: Sequence[np.ndarray], sizes: Sequence[float], origins: Sequence[float], crs: Crs
) -> dict[str, Any]:
    """Return the coordinates of north-first rows and of columns, their bounds, and the grid mapping.

    `centres`, `sizes` and `origins` each hold the value for the rows and then that for the columns, in the units of
    the CRS. An origin is an edge of the lattice that the cells lie on.
    """
    projected = is_projected(crs)
    names = ("y", "x") if projected else ("lat", "lon")
    height, width = sizes
    steps = (-height, width)
    coords: dict[str, Any] = {}
    for name, axis_centres, step, origin in zip(names, centres, steps, origins, strict=True):
        attrs = {**AXES[name], "bounds": f"{name}_bnds", "siamsun_res": float(abs(step))}
        if projected:
            metres = metres_in_unit(crs)
            attrs["units"] = "m" if metres == 1 else f"{metres:.12g} m"
        if origin:
            attrs["siamsun_origin"] = origin
        coords[name] = (name, axis_centres, attrs)
        coords[f"{name}_bnds"] = ((name, "bnds"), cell_bounds(axis_centres, step))
    coords["crs"] = ((), np.int32(0), _grid_mapping(crs))
    return coords


def _grid_mapping(crs: Crs) -> dict[str, Any]:
    """Return the attributes that describe a CRS."""
    if not crs:
        return _WGS84_GRID_MAPPING
    with warnings.catch_warnings():
        # CF cannot name every projection's parameters, but the WKT holds them all.
        warnings.simplefilter("ignore")
        parameters = pyproj_crs(crs).to_cf()
    return {"long_name": _CRS_LONG_NAME, **parameters, "crs_wkt": crs}


def time_coords(period: Period, climatology: bool = False) -> dict[str, Any]:
    """Return the time coordinate of a period and its bounds, in UTC.

    In a `climatology` the steps stand for those of any year, and CF has another name for the bounds.
    """
    bounds_attribute, bounds_name = time_bounds_names(climatology)
    attrs = {**AXES["time"], bounds_attribute: bounds_name, "siamsun_step": period.step}
    return {
        "time": ("time", period.stamps(), attrs),
        bounds_name: (("time", "bnds"), period.bounds()),
    }


def time_bounds_names(climatology: bool) -> tuple[str, str]:
    """Return the attribute of the time that points to its bounds, and the name of those bounds."""
    return ("climatology", "climatology_bnds") if climatology else ("bounds", "time_bnds")


def member_coords(members: int) -> dict[str, Any]:
    """Return the coordinate that numbers an ensemble's members from 0."""
    return {"realization": ("realization", np.arange(members, dtype=np.int32), AXES["realization"])}


def space_dims(data: xr.Dataset | xr.DataArray | xr.Variable) -> tuple[str, str]:
    """Return the names of the rows and the columns: y and x, or lat and lon."""
    if {"lat", "lon"} <= set(data.dims):
        return "lat", "lon"
    names = {*data.dims, *getattr(data, "coords", ())}
    return ("y", "x") if {"y", "x"} <= names else ("lat", "lon")


def crs_in(data: xr.Dataset | xr.DataArray) -> Crs:
    """Return the CRS of the grid mapping that rioxarray has made, or else that of siamsun's own."""
    variables = data.variables if isinstance(data, xr.Dataset) else data.coords
    for name in ("spatial_ref", "crs"):
        if name not in variables:
            continue
        wkt = variables[name].attrs.get("crs_wkt")
        if wkt:
            return None if wkt == WGS84 else crs_of("The Dataset", wkt)
    if space_dims(data) == ("y", "x"):
        raise InputError("The Dataset has y and x but no CRS: keep its coordinate crs, or call .rio.write_crs().")
    return None


def transform_of(data: xr.Dataset) -> tuple[float, ...] | None:
    """Return the six numbers of GDAL's geotransform, or None if the cells are not evenly spaced.

    The Dataset's coordinates must have the attributes that `space_coords` gives them.
    """
    row_name, column_name = space_dims(data)
    rows = _spacing_of(data[row_name])
    if rows is None:
        return None
    columns = _spacing_of(data[column_name])
    if columns is None:
        return None
    return columns.edge, columns.step, 0.0, rows.edge, 0.0, rows.step


def _spacing_of(axis: xr.DataArray) -> _Spacing | None:
    """Return where the cells of an axis lie, or None if they are not evenly spaced."""
    centres = axis.to_numpy()
    size = axis.attrs["siamsun_res"]
    step = size if axis.attrs["axis"] == "X" else -size
    if not np.allclose(np.diff(centres), step, rtol=_CELL_TOLERANCE, atol=0):
        return None
    edge = centres[0] - step / 2
    origin = axis.attrs.get("siamsun_origin")
    if origin is not None:
        # The edges of the user's own raster are kept to the last digit.
        lattice_edge = origin + round((edge - origin) / step) * step
        if abs(lattice_edge - edge) < _CELL_TOLERANCE * abs(step):
            return _Spacing(float(lattice_edge), step)
    return _Spacing(float(round(edge, COORDINATE_DECIMALS)), step)


def is_climatology(data: xr.Dataset) -> bool:
    """Say whether the time steps stand for those of any year."""
    time = data["time"]
    # xarray moves the attribute to the encoding when it decodes all coordinates.
    return "climatology" in time.attrs or "climatology" in time.encoding


def step_labels(data: xr.Dataset) -> list[str]:
    """Return each time step as people name it, in Thai time."""
    step = data["time"].attrs.get("siamsun_step", "")
    stamps = data["time"].to_numpy()
    if has_made_up_days(stamps):
        return [(stamp + dt.timedelta(hours=ZONE_HOURS)).strftime(_LABEL_FORMATS.get(step, "%F")) for stamp in stamps]
    thai_times = as_seconds(stamps) + np.timedelta64(ZONE_HOURS, "h")
    if is_climatology(data):
        return [f"{date:%B (%m)}" for date in thai_times.tolist()]
    if step == "hour":
        return [f"{hour}:00+07:00" for hour in thai_times.astype("datetime64[h]")]
    precision = STEP_UNITS.get(step, "datetime64[D]")
    return [str(date) for date in thai_times.astype(precision)]


def has_made_up_days(stamps: np.ndarray) -> bool:
    """Say whether some times are in a calendar of climate models that has days such as 30 February."""
    return stamps.size > 0 and getattr(stamps.flat[0], "calendar", None) in _MADE_UP_CALENDARS


def as_seconds(values: np.ndarray) -> np.ndarray:
    """Return times as datetime64[s], also those past 2262, which xarray hands back as cftime objects."""
    if values.dtype == object:
        texts = [str(value) for value in values.ravel()]
        values = np.array(texts).reshape(values.shape)
    return values.astype("datetime64[s]")


def mended_text(text: str) -> str:
    """Return text that can be stored as UTF-8.

    Bytes that were kept as surrogate escapes are decoded, and those that are no UTF-8 become U+FFFD.
    """
    if text.isascii():
        return text
    return text.encode(errors="surrogateescape").decode(errors="replace")
