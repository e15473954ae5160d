"""CF coordinates and attributes."""

from typing import Any

import numpy as np
import xarray as xr

from siamsun.core.grid import cell_bounds
from siamsun.core.period import ZONE_HOURS, Period
from siamsun.version import FORMAT_VERSION, __version__

WKT = (
    'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563,AUTHORITY["EPSG","7030"]],'
    'AUTHORITY["EPSG","6326"]],PRIMEM["Greenwich",0,AUTHORITY["EPSG","8901"]],'
    'UNIT["degree",0.0174532925199433,AUTHORITY["EPSG","9122"]],AUTHORITY["EPSG","4326"]]'
)
_CRS = {
    "long_name": "Coordinate reference system",
    "grid_mapping_name": "latitude_longitude",
    "semi_major_axis": 6378137.0,
    "inverse_flattening": 298.257223563,
    "longitude_of_prime_meridian": 0.0,
    "crs_wkt": WKT,
}
AXES = {
    "time": {"standard_name": "time", "long_name": "Time", "axis": "T"},
    "realization": {"standard_name": "realization", "long_name": "Ensemble member", "units": "1"},
    "lat": {"standard_name": "latitude", "long_name": "Latitude", "units": "degrees_north", "axis": "Y"},
    "lon": {"standard_name": "longitude", "long_name": "Longitude", "units": "degrees_east", "axis": "X"},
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


def space_coords(lat: np.ndarray, lon: np.ndarray, height: float, width: float) -> dict[str, Any]:
    coords: dict[str, Any] = {}
    for name, centres, step in (("lat", lat, -height), ("lon", lon, width)):
        coords[name] = (name, centres, {**AXES[name], "bounds": f"{name}_bnds", "siamsun_res": abs(step)})
        coords[f"{name}_bnds"] = ((name, "bnds"), cell_bounds(centres, step))
    return {**coords, "crs": ((), np.int32(0), _CRS)}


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


def step_labels(data: xr.Dataset) -> list[str]:
    """Each time step as people name it, in Thai time."""
    step, local = (
        data["time"].attrs.get("siamsun_step", ""),
        as_seconds(data["time"].to_numpy()) + np.timedelta64(ZONE_HOURS, "h"),
    )
    if "climatology" in data["time"].attrs:
        return [f"{date:%B (%m)}" for date in local.tolist()]
    if step == "hour":
        return [f"{hour}:00+07:00" for hour in local.astype("datetime64[h]")]
    return [str(date) for date in local.astype(STEP_UNITS.get(step, "datetime64[D]"))]
