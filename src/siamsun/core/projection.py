"""Coordinate reference systems (CRS). One is held as well-known text (WKT), and None stands for degrees of WGS 84.

pyproj is imported only when it is needed, which it never is for a grid in degrees of WGS 84.
"""

from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from siamsun.errors import InputError

if TYPE_CHECKING:
    import pyproj

Crs = str | None
WGS84 = (
    'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563,AUTHORITY["EPSG","7030"]],'
    'AUTHORITY["EPSG","6326"]],PRIMEM["Greenwich",0,AUTHORITY["EPSG","8901"]],'
    'UNIT["degree",0.0174532925199433,AUTHORITY["EPSG","9122"]],AUTHORITY["EPSG","4326"]]'
)
_WGS84_EPSG_CODE = 4326
# The size and shape of the WGS 84 ellipsoid.
_EQUATORIAL_RADIUS_KM = 6378.137
_ECCENTRICITY_SQUARED = 0.00669437999014


def crs_of(label: str, value: object) -> Crs:
    """Return the horizontal part of any CRS that pyproj understands. `label` names its source in an error."""
    import pyproj

    advice = "Give one such as EPSG:32647 for UTM zone 47N, or EPSG:32648 east of 102°E."
    try:
        crs = pyproj.CRS.from_user_input(value)
    except pyproj.exceptions.CRSError:
        raise InputError(f"{label}: {value!r} is no known coordinate reference system. {advice}") from None
    crs = crs.sub_crs_list[0] if crs.is_compound else crs.to_2d()
    if not (crs.is_projected or crs.is_geographic):
        raise InputError(f"{label}: the CRS {crs.name!r} does not say where on the Earth a map lies. {advice}")
    if crs.is_geographic and not _is_in_plain_degrees(crs):
        raise InputError(f"{label}: the CRS {crs.name!r} is not in plain degrees from Greenwich. {advice}")
    if crs.equals("EPSG:4326", ignore_axis_order=True):
        return None
    try:
        # The older form is the one that every GDAL and QGIS reads.
        return crs.to_wkt("WKT1_GDAL") or crs.to_wkt()
    except pyproj.exceptions.CRSError:
        return crs.to_wkt()


def _is_in_plain_degrees(crs: "pyproj.CRS") -> bool:
    """Say whether a geographic CRS counts degrees from Greenwich, and is not derived as one with a rotated pole is."""
    if crs.prime_meridian is not None and crs.prime_meridian.longitude:
        return False
    return not crs.is_derived and crs.axis_info[0].unit_name != "grad"


@lru_cache(maxsize=16)
def pyproj_crs(crs: Crs) -> "pyproj.CRS":
    """Return pyproj's object for a CRS."""
    import pyproj

    return pyproj.CRS(crs or WGS84)


def is_projected(crs: Crs) -> bool:
    """Say whether a CRS is a map projection, whose coordinates are lengths and not degrees."""
    return crs is not None and pyproj_crs(crs).is_projected


def metres_in_unit(crs: Crs) -> float:
    """Return the metres in one unit of a projected CRS."""
    return pyproj_crs(crs).axis_info[0].unit_conversion_factor


@lru_cache(maxsize=16)
def transformer(source: Crs, target: Crs) -> Any:
    """Return pyproj's transformer between two CRSs. It takes and gives x before y, and longitude before latitude."""
    import pyproj

    return pyproj.Transformer.from_crs(source or _WGS84_EPSG_CODE, target or _WGS84_EPSG_CODE, always_xy=True)


def transform_points(source: Crs, target: Crs, x: ArrayLike, y: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """Return the x and y in the `target` CRS of points in the `source` CRS. In degrees, x is the longitude.

    `x` and `y` broadcast. The results are infinite where the CRS does not reach.
    """
    source_x, source_y = np.broadcast_arrays(np.asarray(x, float), np.asarray(y, float))
    count = source_x.size
    if source == target or not count:
        return source_x, source_y
    # pyproj would take an array of one value for a number, so a lone point is given twice.
    padded_count = max(count, 2)
    flat_x = np.resize(source_x, padded_count)
    flat_y = np.resize(source_y, padded_count)
    target_x, target_y = transformer(source, target).transform(flat_x, flat_y)
    return target_x[:count].reshape(source_x.shape), target_y[:count].reshape(source_x.shape)


def metres_in_degree(lat: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the metres in a degree of longitude and in one of latitude, at these latitudes of the WGS 84 ellipsoid.

    With a the equatorial radius, e the eccentricity, φ the latitude and W² = 1 − e² sin²φ, the radius of curvature is
    N = a / W in the prime vertical, and N (1 − e²) / W² along the meridian. A parallel has the radius N cos φ.
    """
    lat_radians = np.radians(lat)
    w_squared = 1 - _ECCENTRICITY_SQUARED * np.sin(lat_radians) ** 2
    along_prime_vertical = np.radians(_EQUATORIAL_RADIUS_KM * 1000) / np.sqrt(w_squared)
    along_parallel = along_prime_vertical * np.cos(lat_radians)
    along_meridian = along_prime_vertical * (1 - _ECCENTRICITY_SQUARED) / w_squared
    return along_parallel, along_meridian
