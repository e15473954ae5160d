"""Coordinate reference systems. One is held as WKT, and None stands for degrees of WGS 84."""

from functools import lru_cache
from typing import Any

import numpy as np

from siamsun.errors import InputError

Crs = str | None
WGS84 = (
    'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563,AUTHORITY["EPSG","7030"]],'
    'AUTHORITY["EPSG","6326"]],PRIMEM["Greenwich",0,AUTHORITY["EPSG","8901"]],'
    'UNIT["degree",0.0174532925199433,AUTHORITY["EPSG","9122"]],AUTHORITY["EPSG","4326"]]'
)
EQUATORIAL_KM, ECCENTRICITY2 = 6378.137, 0.00669437999014


def crs_of(label: str, value: Any) -> Crs:
    """The horizontal part of anything that pyproj understands."""
    import pyproj

    advice = "Give one such as EPSG:32647 for UTM zone 47N, or EPSG:32648 east of 102°E."
    try:
        crs = pyproj.CRS.from_user_input(value)
    except pyproj.exceptions.CRSError:
        raise InputError(f"{label}: {value!r} is no known coordinate reference system. {advice}") from None
    crs = crs.sub_crs_list[0] if crs.is_compound else crs.to_2d()
    if not (crs.is_projected or crs.is_geographic):
        raise InputError(f"{label}: the CRS {crs.name!r} does not say where on the Earth a map lies. {advice}")
    shifted = crs.prime_meridian is not None and crs.prime_meridian.longitude
    if crs.is_geographic and (shifted or crs.is_derived or crs.axis_info[0].unit_name == "grad"):
        raise InputError(f"{label}: the CRS {crs.name!r} is not in plain degrees from Greenwich. {advice}")
    if crs.equals("EPSG:4326", ignore_axis_order=True):
        return None
    try:
        # The older form is the one that every GDAL and QGIS reads.
        return crs.to_wkt("WKT1_GDAL") or crs.to_wkt()
    except pyproj.exceptions.CRSError:
        return crs.to_wkt()


@lru_cache(maxsize=16)
def described(crs: Crs) -> Any:
    """As a pyproj.CRS."""
    import pyproj

    return pyproj.CRS(crs or WGS84)


def is_projected(crs: Crs) -> bool:
    return crs is not None and described(crs).is_projected


def metres_in_unit(crs: Crs) -> float:
    """Of a projected CRS."""
    return described(crs).axis_info[0].unit_conversion_factor


@lru_cache(maxsize=16)
def transformer(source: Crs, target: Crs) -> Any:
    """It takes and gives x before y, and longitude before latitude."""
    import pyproj

    return pyproj.Transformer.from_crs(source or 4326, target or 4326, always_xy=True)


def moved(source: Crs, target: Crs, x: Any, y: Any) -> tuple[np.ndarray, np.ndarray]:
    """Points of one CRS in another. They are infinite where it does not reach."""
    x, y = np.broadcast_arrays(np.asarray(x, float), np.asarray(y, float))
    if source == target or not x.size:
        return x, y
    # pyproj would take an array of one value for a number.
    pairs = transformer(source, target).transform(*(np.resize(axis, max(axis.size, 2)) for axis in (x, y)))
    return pairs[0][: x.size].reshape(x.shape), pairs[1][: x.size].reshape(x.shape)


def metres_in_degree(lat: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Along a parallel and along a meridian of the WGS 84 ellipsoid."""
    phi = np.radians(lat)
    flattened = 1 - ECCENTRICITY2 * np.sin(phi) ** 2
    across = np.radians(EQUATORIAL_KM * 1000) / np.sqrt(flattened)
    return across * np.cos(phi), across * (1 - ECCENTRICITY2) / flattened
