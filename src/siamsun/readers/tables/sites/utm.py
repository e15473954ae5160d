"""Positions as eastings and northings, or as the x and y that a GIS exports."""

import re

import numpy as np

from siamsun.core.projection import Crs, is_projected, pyproj_crs, transform_points
from siamsun.errors import InputError
from siamsun.readers.tables.header import Column, Header, find_header
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Sheet
from siamsun.readers.tables.sites.titles import EASTING, NORTHING, ZONE
from siamsun.readers.tables.words import squashed
from siamsun.readers.vectors import in_thailand

AXES = ("easting", "northing")
# A zone's number, perhaps with its hemisphere or its band of latitude, as in 47N or 48P; or its EPSG code.
_ZONE_NUMBER = re.compile(r"(utm)?(zone|epsg)?(?P<datum>\d{3})?(?P<number>\d\d?)[c-x]?")
# A row may lie so many zones from that of --crs.
_MOST_ZONES_AWAY = 2


def projected_header(readings: list[Reading]) -> Header | None:
    """Return the header of a table with the roles "easting" and "northing", or else None."""
    for reading in readings:
        for cells in reading.head:
            chosen = {}
            for role, title in (("easting", EASTING), ("northing", NORTHING)):
                matches = [cell for cell in cells if title.fullmatch(squashed(cell))]
                if len(matches) == 1:
                    chosen[role] = " ".join(matches[0].split())
            if all(axis in chosen for axis in AXES):
                return find_header([reading], chosen)
    return None


def zone_column(header: Header, cells: list[list[str]]) -> Column | None:
    """Return the column of UTM zones, given every column's cells. One without numbers is about sales or planning."""
    numbered = []
    for index, title in enumerate(header.cells):
        if ZONE.fullmatch(squashed(title)) and any(letter.isdigit() for cell in cells[index] for letter in cell):
            numbered.append(Column(index, title))
    named_for_utm = [column for column in numbered if re.search("utm|epsg|wgs", squashed(column.title))]
    return next(iter(named_for_utm + numbered), None)


def _zone_number(text: str, crs: Crs) -> int | None:
    """Return the number of the UTM zone that a cell names, or None. An EPSG code must be on the datum of the CRS."""
    match = _ZONE_NUMBER.fullmatch(squashed(re.sub(r"[.,]0+$", "", text)))
    if not match or (match["datum"] and int(match["datum"]) != (pyproj_crs(crs).to_epsg() or 0) // 100):
        return None
    return int(match["number"])


def are_degrees(sheet: Sheet) -> bool:
    """Say whether a table's x and y are all small enough to be degrees."""
    values = np.concatenate([sheet.data[axis] for axis in AXES])
    return bool((np.abs(values[np.isfinite(values)]) <= 180).all())


def is_utm(crs: Crs) -> bool:
    """Say whether a CRS is a zone of UTM, on any datum."""
    return is_projected(crs) and pyproj_crs(crs).utm_zone is not None


def in_degrees(sheet: Sheet, crs: Crs, zones: list[str] | None) -> tuple[np.ndarray, np.ndarray]:
    """Return the (row,) latitudes and longitudes of a table's eastings and northings.

    Where `zones` has a row's own zone of UTM, the CRS gives only the datum. A gap is NaN, and a fault infinite.
    """
    x, y = (sheet.data[axis] for axis in AXES)
    lon, lat = (values.copy() for values in transform_points(crs, None, x, y))
    if zones:
        for text in set(zones) - {""}:
            rows = np.array([zone == text for zone in zones])
            lon[rows], lat[rows] = _in_own_zone(sheet, crs, text, rows)
    blank = np.isnan(x) | np.isnan(y)
    lat[blank] = lon[blank] = np.nan

    out_of_reach = np.isfinite(x) & np.isfinite(y) & ~np.isfinite(lat) & ~np.isnan(lat)
    sheet.problems.add(out_of_reach, sheet.rows, lambda row: f"{x[row]:.10g}, {y[row]:.10g} is no place in its CRS")
    if is_projected(crs):
        _refuse_swapped(sheet, crs, lat, lon)
    return lat, lon


def _in_own_zone(sheet: Sheet, crs: Crs, text: str, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the longitudes and latitudes of the rows whose zone is `text`, on the datum of a CRS of UTM."""
    usual_zone = str(pyproj_crs(crs).utm_zone)
    usual_number, hemisphere = int(usual_zone[:-1]), usual_zone[-1]
    number = _zone_number(text, crs)
    if number is None or abs(number - usual_number) > _MOST_ZONES_AWAY:
        raise InputError(
            f"{sheet.label}, row {sheet.rows[rows][0]}: the zone {text!r} is not a zone of UTM near {usual_zone}, "
            "which is that of --crs. Correct it or, if the column is not about UTM, rename the column."
        )
    x, y = (sheet.data[axis][rows] for axis in AXES)
    return transform_points(_other_zone(crs, number, hemisphere), None, x, y)


def _other_zone(crs: Crs, number: int, hemisphere: str) -> Crs:
    """Return a zone of UTM on the datum of a CRS."""
    from pyproj.crs import ProjectedCRS
    from pyproj.crs.coordinate_operation import UTMConversion

    return ProjectedCRS(UTMConversion(str(number), hemisphere), geodetic_crs=pyproj_crs(crs).geodetic_crs).to_wkt()


def _refuse_swapped(sheet: Sheet, crs: Crs, lat: np.ndarray, lon: np.ndarray) -> None:
    """Raise an error if the first place is in Thailand only with its easting and its northing swapped."""
    x, y = (sheet.data[axis] for axis in AXES)
    for row in np.flatnonzero(np.isfinite(x) & np.isfinite(y))[:1]:
        swapped_lon, swapped_lat = transform_points(crs, None, y[row], x[row])
        if (
            np.isfinite([swapped_lat, lat[row]]).all()
            and in_thailand(float(swapped_lat), float(swapped_lon))
            and not in_thailand(lat[row], lon[row])
        ):
            raise InputError(
                f"{sheet.label}, row {sheet.rows[row]}: the easting {x[row]:.10g} and the northing {y[row]:.10g} "
                "look swapped. Swap the two headers."
            )
