"""The one reader of tables of sites and of plants, and of vector files that stand for them."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from siamsun.errors import InputError, counted, notify, some
from siamsun.readers.features import is_vector_file
from siamsun.readers.tables.compass import about_azimuths, origin_in
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.places import Sites, check_positions_in_range
from siamsun.readers.tables.sites import titles
from siamsun.readers.tables.sites.capacity import read_capacities
from siamsun.readers.tables.sites.rows import PlaceRows, TextColumn
from siamsun.readers.tables.sites.settings import read_settings
from siamsun.readers.tables.sites.table import table_rows
from siamsun.readers.tables.sites.vector import vector_rows
from siamsun.readers.tables.summary import tell_read
from siamsun.readers.tables.words import squashed

# Azimuths that count from the south are seldom above the first of these, and those from the north seldom below the
# second.
_MOST_DEGREES_FROM_SOUTH = 135
_LEAST_DEGREES_FROM_NORTH = 45


@dataclass(frozen=True)
class SiteTable:
    """Sites or plants, with what their rows say of their planes and their systems."""

    sites: Sites
    settings: dict[str, np.ndarray] = field(default_factory=dict)
    """The (site,) values of each setting that has a column, by the name of its option.

    A blank is NaN, or "" for the mount.
    An infinite tilt is the optimal one, and mounts.py tells of half-said mounts.
    """
    megawatts: np.ndarray | None = None
    """The (site,) peak power of the modules in MW, if the table has it. Among sites a blank is NaN."""


def read_site_table(source: Any, skip_invalid: bool, crs: str | None = None, plants: bool = False) -> SiteTable:
    """Return the sites or the `plants` in a table or a vector file. Plants must have a capacity.

    `crs` is that of a table's eastings and northings.
    """
    rows = _rows_of(source, crs, plants)
    capacities = read_capacities(rows, required=plants)
    settings = read_settings(rows)
    usable = rows.has_position & settings.is_valid
    used = dict(settings.columns)
    if capacities:
        usable &= capacities.is_valid
        used["capacity"] = capacities.column
    sites = _usable_sites(rows, usable, skip_invalid)
    megawatts = capacities.megawatts[usable] if capacities else None

    unused = _tell_what_was_read(rows, counted(sites.lat.size, "plant" if plants else "site"), used)
    _notify_of_unused_settings(sites.label, unused)
    if "azimuth" in used:
        _check_origin_of_azimuths(rows, used["azimuth"], settings.values.get("tilt"))
    if plants and megawatts is not None:
        _require_some_capacity(sites, megawatts)
    return SiteTable(sites, {name: values[usable] for name, values in settings.values.items()}, megawatts)


def read_sites(source: Any, skip_invalid: bool = False) -> Sites:
    """Return only the names and the positions in a table or a vector file, as for the stations of --positions."""
    rows = _rows_of(source, crs=None, plants=False)
    sites = _usable_sites(rows, rows.has_position, skip_invalid)
    _tell_what_was_read(rows, counted(sites.lat.size, "position"), used={})
    return sites


def _rows_of(source: Any, crs: str | None, plants: bool) -> PlaceRows:
    if not is_vector_file(source):
        return table_rows(source, crs, plants)
    if crs:
        raise InputError(f"--crs is for a table of eastings and northings. Leave it out: {source} must name its CRS.")
    return vector_rows(source, plants)


def _usable_sites(rows: PlaceRows, usable: np.ndarray, skip_invalid: bool) -> Sites:
    """Settle the rows' problems, and return the sites that the mask keeps."""
    rows.problems.settle(skip_invalid)
    if not usable.any():
        raise InputError(f"{rows.sites.label} has no row that can be used: fill in lat and lon, and mend its faults.")
    sites = rows.sites.take(usable)
    check_positions_in_range(sites)
    return sites


def _tell_what_was_read(rows: PlaceRows, count: str, used: dict[str, TextColumn]) -> list[str]:
    """Say which column gave what, and return the titles of those that gave nothing."""
    facts = [*rows.origins, *(f"{name} from {column.title!r}" for name, column in used.items())]
    unused = [column.title for column in rows.others if column not in used.values()]
    tell_read(rows.sites.label, count, facts, unused)
    return unused


def _notify_of_unused_settings(label: str, unused: list[str]) -> None:
    """Give a notice of the columns that were not used, though they seem to describe the PV system."""
    meant = [repr(title) for title in unused if titles.OF_A_SYSTEM.search(squashed(title))]
    if meant:
        notify(
            f"{label}: {', '.join(meant)} cannot be used. A row's own settings are {', '.join(titles.SETTINGS)}, each "
            "as its option takes it: angles are in degrees, and the azimuth runs clockwise from north."
        )


def _check_origin_of_azimuths(rows: PlaceRows, column: TextColumn, tilt: np.ndarray | None) -> None:
    """Refuse azimuths that a remark counts from the south, and give a notice if their numbers suggest that they do."""
    label = rows.sites.label
    origin = origin_in(about_azimuths(rows.remarks.splitlines()))
    if origin == "south":
        raise InputError(f"{label} says that its azimuths count from the south. Add 180 to each, and drop the remark.")
    degrees = np.array([number(cell) for cell in column.cells])
    # The azimuth of a flat plane is often left at 0.
    is_telling = np.isfinite(degrees) & (degrees >= 0) & (tilt != 0) & (origin is None)
    degrees = degrees[is_telling]
    if degrees.size and degrees.min() < _LEAST_DEGREES_FROM_NORTH and degrees.max() < _MOST_DEGREES_FROM_SOUTH:
        notify(
            f"{label}: the azimuth {degrees.min():g} in {column.title!r} faces north here, but 0 is south in PVsyst "
            "and PVGIS. If the azimuths come from those, add 180 to each. If north is meant, write N."
        )


def _require_some_capacity(sites: Sites, megawatts: np.ndarray) -> None:
    """Raise an error if no plant has a capacity above zero, and point out any plants that have not."""
    if not megawatts.sum():
        raise InputError(f"{sites.label} has no plant with a place and a capacity above 0.")
    is_zero = megawatts == 0
    if is_zero.any():
        notify(
            f"{sites.label}: a capacity of 0 counts for nothing, at {counted(int(is_zero.sum()), 'plant')}: "
            f"{some(sites.names[is_zero])}."
        )
