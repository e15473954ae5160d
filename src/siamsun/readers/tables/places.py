"""Names and positions: of sites, and the checks that all tables share."""

import os
from dataclasses import dataclass
from typing import Any

import numpy as np

from siamsun.core.limits import LATITUDE_LIMIT
from siamsun.errors import InputError, refuse_many, some
from siamsun.interpolation.distance import distance_km
from siamsun.readers.features import is_vector_file, read_points
from siamsun.readers.tables.header import Header, find_header
from siamsun.readers.tables.rows import readings
from siamsun.readers.tables.sheet import Sheet, read_sheet
from siamsun.readers.vectors import in_thailand

MAX_SITES = 100_000
PLACE_ROLES = ("station", "id", "lat", "lon")
_STRAY_KM, _STRAY_FACTOR = 1000.0, 5.0


@dataclass(frozen=True)
class Sites:
    label: str
    names: np.ndarray
    ids: np.ndarray
    lat: np.ndarray
    lon: np.ndarray
    rows: np.ndarray

    def take(self, index: np.ndarray) -> "Sites":
        return Sites(self.label, self.names[index], self.ids[index], self.lat[index], self.lon[index], self.rows[index])

    def where(self, index: int) -> str:
        return f"{self.label}, row {self.rows[index]} ({self.names[index]})"


def require_positions(header: Header, advice: str = "") -> None:
    missing = [role for role in ("lat", "lon") if role not in header.columns]
    if missing:
        raise InputError(
            f"{header.reading.label}, row {header.rows}: no column for {' or '.join(missing)} among "
            f"{some(map(repr, filter(None, header.names)), 12)}. Add lat and lon in degrees{advice}."
        )


def sites_of(sheet: Sheet) -> tuple[Sites, np.ndarray]:
    """A site for each row, and which of them have a position."""
    ids, lat, lon = sheet.text("id"), sheet.data["lat"], sheet.data["lon"]
    names = [
        name or code or f"row {row}" for name, code, row in zip(sheet.text("station"), ids, sheet.rows, strict=True)
    ]
    sites = Sites(sheet.label, np.array(names, object), ids, lat, lon, sheet.rows)
    sheet.problems.add(
        np.isnan(lat) | np.isnan(lon), sheet.rows, lambda i: f"{names[i]} has no latitude or no longitude"
    )
    return sites, np.isfinite(lat) & np.isfinite(lon)


def read_sites(source: Any, skip_invalid: bool = False) -> Sites:
    """From a table, or from a vector file of points."""
    if is_vector_file(source):
        names, ids, lat, lon = read_points(source)
        sites = Sites(os.fspath(source), names, ids, lat, lon, np.arange(1, names.size + 1))
        refuse_many(sites.label, names.size, MAX_SITES, "sites")
        check_range(sites)
        return sites
    header = find_header(readings(source))
    require_positions(header)
    sheet = read_sheet(header, PLACE_ROLES, most=(MAX_SITES, "sites"))
    sites, placed = sites_of(sheet)
    sheet.problems.settle(skip_invalid)
    if not placed.any():
        raise InputError(f"{sheet.label} has no row with a position: fill in lat and lon.")
    check_range(sites.take(placed))
    return sites.take(placed)


def position_fault(lat: float, lon: float) -> str | None:
    """What is wrong with a position, and the fix."""
    if abs(lat) <= LATITUDE_LIMIT and abs(lon) <= 180:
        return None
    if abs(lon) <= LATITUDE_LIMIT and 90 < abs(lat) <= 180:
        return f"latitude {lat:g} and longitude {lon:g} look swapped. Latitude comes first: {lon:g}, {lat:g}."
    return f"latitude {lat:g}, longitude {lon:g} is out of range. Give degrees, latitude first and within ±25."


def check_range(sites: Sites) -> None:
    for i, position in enumerate(zip(sites.lat.tolist(), sites.lon.tolist(), strict=True)):
        if fault := position_fault(*position):
            raise InputError(f"{sites.where(i)}: {fault}")


def check_stations(sites: Sites) -> None:
    """Positions in range, and none so far from the rest that it must be a slip."""
    check_range(sites)
    if sites.lat.size < 3:
        return
    km = distance_km(sites.lat, sites.lon, sites.lat, sites.lon)
    np.fill_diagonal(km, np.inf)
    apart = km.min(axis=1)
    stray = np.flatnonzero(apart > max(_STRAY_KM, _STRAY_FACTOR * float(np.median(apart))))
    # A misprint seldom lands in Thailand.
    for i in sorted(
        (i for i in stray.tolist() if not in_thailand(sites.lat[i], sites.lon[i])), key=lambda i: -apart[i]
    ):
        raise InputError(
            f"{sites.where(i)}: latitude {sites.lat[i]:g}, longitude {sites.lon[i]:g} is {apart[i]:,.0f} km from the "
            "nearest other station. Look for a slipped decimal point, or remove the row."
        )
