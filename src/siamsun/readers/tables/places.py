"""The names and positions of sites, and the checks on positions that all tables share."""

from dataclasses import dataclass

import numpy as np

from siamsun.core.limits import LATITUDE_LIMIT
from siamsun.errors import InputError, some
from siamsun.interpolation.distance import distance_km
from siamsun.readers.tables.header import Header
from siamsun.readers.tables.sheet import Sheet
from siamsun.readers.vectors import in_thailand

PLACE_ROLES = ("station", "id", "lat", "lon")
# A station is a stray if its nearest neighbour is further than this, and than so many times the median such distance.
_STRAY_KM = 1000.0
_STRAY_FACTOR = 5.0
_FEWEST_STATIONS_TO_SEE_A_STRAY = 3
_MOST_TITLES_SHOWN = 12


@dataclass(frozen=True)
class Sites:
    """Named places from one source. Each array has one element for each site, and positions are in degrees."""

    label: str
    """The name of the source in messages."""
    names: np.ndarray
    ids: np.ndarray
    """The code of each site, which is empty where it has none."""
    lat: np.ndarray
    lon: np.ndarray
    rows: np.ndarray
    """The number of each site's row in the table, or of its point in a vector file."""

    def take(self, index: np.ndarray) -> "Sites":
        """Return the sites that a mask or an array of indices selects."""
        return Sites(self.label, self.names[index], self.ids[index], self.lat[index], self.lon[index], self.rows[index])

    def where(self, index: int) -> str:
        """Return the words by which a message points to a site: its source, its row and its name."""
        return f"{self.label}, row {self.rows[index]} ({self.names[index]})"


def require_positions(header: Header, advice: str = "") -> None:
    """Raise an error unless a table has columns of latitude and longitude. `advice` is added to its last sentence."""
    missing = [role for role in ("lat", "lon") if role not in header.columns]
    if missing:
        raise InputError(
            f"{header.reading.label}, row {header.row_count}: no column for {' or '.join(missing)} among "
            f"{quoted_titles(header.names)}. Add lat and lon in degrees{advice}."
        )


def quoted_titles(titles: list[str]) -> str:
    """Return the first few titles of a header in quotes, for a message about a column that is not among them."""
    return some([repr(title) for title in titles if title], _MOST_TITLES_SHOWN)


def sites_of(sheet: Sheet) -> tuple[Sites, np.ndarray]:
    """Return a site for each row, and the (row,) mask of those with a position. The others are among the problems."""
    ids = sheet.text("id")
    lat, lon = sheet.data["lat"], sheet.data["lon"]
    names = site_names(sheet.text("station"), ids, sheet.rows)
    sites = Sites(sheet.label, names, ids, lat, lon, sheet.rows)
    # A cell that could not be read is infinite, and has been reported already.
    blank = (np.isnan(lat) | np.isnan(lon)) & ~(np.isinf(lat) | np.isinf(lon))
    sheet.problems.add(blank, sheet.rows, lambda site: f"{names[site]} has no latitude or no longitude")
    return sites, np.isfinite(lat) & np.isfinite(lon)


def site_names(names: np.ndarray, ids: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Return what each site is called: its name, or else its id, or else its row."""
    called = [name or code or f"row {row}" for name, code, row in zip(names, ids, rows, strict=True)]
    return np.array(called, object)


def position_fault(lat: float, lon: float) -> str | None:
    """Return what is wrong with a position in degrees and how to mend it, or None if the models hold there."""
    if abs(lat) <= LATITUDE_LIMIT and abs(lon) <= 180:
        return None
    if abs(lon) <= LATITUDE_LIMIT and 90 < abs(lat) <= 180:
        return f"latitude {lat:g} and longitude {lon:g} look swapped. Latitude comes first: {lon:g}, {lat:g}."
    return (
        f"latitude {lat:g}, longitude {lon:g} is out of range. "
        f"Give degrees, latitude first and within ±{LATITUDE_LIMIT:g}."
    )


def check_positions_in_range(sites: Sites) -> None:
    """Raise an error about the first site whose position is out of range, if there is one."""
    positions = zip(sites.lat.tolist(), sites.lon.tolist(), strict=True)
    for site, (lat, lon) in enumerate(positions):
        fault = position_fault(lat, lon)
        if fault:
            raise InputError(f"{sites.where(site)}: {fault}")


def check_stations(sites: Sites) -> None:
    """Raise an error if a station is out of range, or so far from the rest that its position must be a slip."""
    check_positions_in_range(sites)
    if sites.lat.size < _FEWEST_STATIONS_TO_SEE_A_STRAY:
        return
    between_km = distance_km(sites.lat, sites.lon, sites.lat, sites.lon)
    np.fill_diagonal(between_km, np.inf)
    nearest_km = between_km.min(axis=1)
    limit_km = max(_STRAY_KM, _STRAY_FACTOR * float(np.median(nearest_km)))
    remote = np.flatnonzero(nearest_km > limit_km).tolist()
    # A misprint seldom lands in Thailand.
    strays = [site for site in remote if not in_thailand(sites.lat[site], sites.lon[site])]
    if strays:
        furthest = max(strays, key=lambda site: nearest_km[site])
        raise InputError(
            f"{sites.where(furthest)}: latitude {sites.lat[furthest]:g}, longitude {sites.lon[furthest]:g} is "
            f"{nearest_km[furthest]:,.0f} km from the nearest other station. "
            "Look for a slipped decimal point, or remove the row."
        )
