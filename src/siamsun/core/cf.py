"""CF coordinates and attributes."""

import math
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr

from siamsun.core.grid import Grid, cell_bounds
from siamsun.core.period import ZONE_HOURS, Period
from siamsun.core.projection import WGS84, Crs, crs_of, described, is_projected, metres_in_unit
from siamsun.errors import InputError
from siamsun.version import FORMAT_VERSION, __version__

_CRS = {
    "long_name": "Coordinate reference system",
    "grid_mapping_name": "latitude_longitude",
    "semi_major_axis": 6378137.0,
    "inverse_flattening": 298.257223563,
    "longitude_of_prime_meridian": 0.0,
    "crs_wkt": WGS84,
}
AXES = {
    "time": {"standard_name": "time", "long_name": "Time", "axis": "T"},
    "realization": {"standard_name": "realization", "long_name": "Ensemble member", "units": "1"},
    "lat": {"standard_name": "latitude", "long_name": "Latitude", "units": "degrees_north", "axis": "Y"},
    "lon": {"standard_name": "longitude", "long_name": "Longitude", "units": "degrees_east", "axis": "X"},
    "y": {"standard_name": "projection_y_coordinate", "long_name": "Northing", "axis": "Y"},
    "x": {"standard_name": "projection_x_coordinate", "long_name": "Easting", "axis": "X"},
}
_GENERAL = {
    "Conventions": "CF-1.11, ACDD-1.3",
    "title": "Solar radiation",
    "summary": "Solar radiation modelled from station coefficients.",
    "keywords": "solar radiation, irradiance, clearness, Thailand",
    "source": f"siamsun {__version__}",
    "siamsun_version": __version__,
    "siamsun_format": np.int32(FORMAT_VERSION),
}
STEP_UNITS = {"month": "datetime64[M]", "year": "datetime64[Y]"}


def grid_coords(grid: Grid) -> dict[str, Any]:
    return space_coords((grid.y, grid.x), (grid.height, grid.width), grid.origin[::-1], grid.crs)


def space_coords(
    centres: Sequence[np.ndarray], sizes: Sequence[float], origins: Sequence[float], crs: Crs
) -> dict[str, Any]:
    """Each pair is for the rows and then the columns. An origin is an edge of the lattice that the cells lie on."""
    coords: dict[str, Any] = {}
    projected = is_projected(crs)
    for name, values, step, origin in zip(
        ("y", "x") if projected else ("lat", "lon"), centres, (-sizes[0], sizes[1]), origins, strict=True
    ):
        attrs = {**AXES[name], "bounds": f"{name}_bnds", "siamsun_res": float(abs(step))}
        if projected:
            attrs["units"] = "m" if metres_in_unit(crs) == 1 else f"{metres_in_unit(crs):.12g} m"
        coords[name] = (name, values, attrs | ({"siamsun_origin": origin} if origin else {}))
        coords[f"{name}_bnds"] = ((name, "bnds"), cell_bounds(values, step))
    with warnings.catch_warnings():
        # CF cannot name every projection's parameters, but the WKT holds them all.
        warnings.simplefilter("ignore")
        mapping = {"long_name": _CRS["long_name"], **described(crs).to_cf(), "crs_wkt": crs} if crs else _CRS
    return {**coords, "crs": ((), np.int32(0), mapping)}


def space_dims(data: xr.Dataset | xr.DataArray | xr.Variable) -> tuple[str, str]:
    """The names of the rows and the columns."""
    names = {*data.dims, *getattr(data, "coords", ())}
    return ("y", "x") if {"y", "x"} <= names and not {"lat", "lon"} <= set(data.dims) else ("lat", "lon")


def crs_in(data: xr.Dataset | xr.DataArray) -> Crs:
    """From siamsun's grid mapping, or from the one that rioxarray has made."""
    variables = data.variables if isinstance(data, xr.Dataset) else data.coords
    for name in ("spatial_ref", "crs"):
        if name in variables and (wkt := variables[name].attrs.get("crs_wkt")):
            return None if wkt == WGS84 else crs_of("The Dataset", wkt)
    if space_dims(data) == ("y", "x"):
        raise InputError("The Dataset has y and x but no CRS: keep its coordinate crs, or call .rio.write_crs().")
    return None


def transform_of(data: xr.Dataset) -> tuple[float, ...] | None:
    """GDAL's six numbers for a Dataset with bounds, or None if its cells are not evenly spaced."""
    sides = []
    for axis in space_dims(data):
        centres, attrs = data[axis].to_numpy(), data[axis].attrs
        step = attrs["siamsun_res"] * (1 if attrs["axis"] == "X" else -1)
        if not np.allclose(np.diff(centres), step, rtol=1e-4, atol=0):
            return None
        edge, origin = centres[0] - step / 2, attrs.get("siamsun_origin")
        # The edges of the user's own raster are kept to the last digit.
        exact = math.nan if origin is None else origin + round((edge - origin) / step) * step
        sides.append((float(exact if abs(exact - edge) < 1e-4 * abs(step) else round(edge, 10)), step))
    (north, dy), (west, dx) = sides
    return west, dx, 0.0, north, 0.0, dy


def time_coords(period: Period, climatology: bool = False) -> dict[str, Any]:
    link, name = ("climatology", "climatology_bnds") if climatology else ("bounds", "time_bnds")
    attrs = {**AXES["time"], link: name, "siamsun_step": period.step}
    return {"time": ("time", period.stamps(), attrs), name: (("time", "bnds"), period.bounds())}


def member_coords(members: int) -> dict[str, Any]:
    return {"realization": ("realization", np.arange(members, dtype=np.int32), AXES["realization"])}


def dataset(variables: dict[str, Any], coords: dict[str, Any], attrs: dict[str, Any]) -> xr.Dataset:
    data = xr.Dataset(variables, coords, {**_GENERAL, **attrs})
    for variable in data.data_vars.values():
        variable.attrs["grid_mapping"] = "crs"
    return data


def as_seconds(values: np.ndarray) -> np.ndarray:
    """xarray hands back dates past 2262 as cftime objects."""
    if values.dtype == object:
        values = np.array([str(value) for value in values.ravel()]).reshape(values.shape)
    return values.astype("datetime64[s]")


def mended_text(text: str) -> str:
    return text if text.isascii() else text.encode(errors="surrogateescape").decode(errors="replace")


def is_climatology(data: xr.Dataset) -> bool:
    """xarray moves the attribute to the encoding when it decodes all coordinates."""
    return "climatology" in {*data["time"].attrs, *data["time"].encoding}


def step_labels(data: xr.Dataset) -> list[str]:
    """Each time step as people name it, in Thai time."""
    step, local = (
        data["time"].attrs.get("siamsun_step", ""),
        as_seconds(data["time"].to_numpy()) + np.timedelta64(ZONE_HOURS, "h"),
    )
    if is_climatology(data):
        return [f"{date:%B (%m)}" for date in local.tolist()]
    if step == "hour":
        return [f"{hour}:00+07:00" for hour in local.astype("datetime64[h]")]
    return [str(date) for date in local.astype(STEP_UNITS.get(step, "datetime64[D]"))]
