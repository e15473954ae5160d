"""Which station each row of records belongs to, and where that station is."""

from typing import Any

import numpy as np
import pandas as pd

from siamsun.core.limits import LATITUDE_LIMIT
from siamsun.core.station_table import MAX_STATIONS
from siamsun.errors import InputError, counted, notify, refuse_many, some
from siamsun.readers.tables.option_use import contradiction
from siamsun.readers.tables.places import Sites, check_positions_in_range, check_stations, position_fault, site_names
from siamsun.readers.tables.sheet import Sheet, filled_down
from siamsun.readers.tables.sites.reading import read_sites
from siamsun.readers.tables.words import plain

# A position may differ by this much from row to row, through rounding.
_SAME_POSITION_DEGREES = 0.011
# The key of a row that does not say which station it belongs to.
_UNNAMED = 0


def stations_of(sheet: Sheet, positions: Any, skip_invalid: bool) -> tuple[Sites, np.ndarray]:
    """Return the distinct stations, and the (row,) index of each row's station, which is −1 if that is left out.

    `positions` is the table or vector file of --positions, or its pair of degrees, or None. It places the stations
    that the sheet does not.
    """
    name_index, id_index = _names_and_ids(sheet)
    station, distinct_keys = pd.factorize(_station_keys(sheet, name_index, id_index))
    refuse_many(sheet.label, distinct_keys.size, MAX_STATIONS, "stations")
    first_row = _first_rows(station, np.arange(station.size), distinct_keys.size, station.size)
    sites = _unplaced_sites(sheet, name_index[first_row], id_index[first_row], sheet.rows[first_row])

    if _has_positions(sheet):
        sites.lat[:] = _coordinate_in_sheet(sheet, "lat", sites, station)
        sites.lon[:] = _coordinate_in_sheet(sheet, "lon", sites, station)
    if isinstance(positions, tuple):
        _put_at_place(sheet, sites, *positions)
    elif positions is not None:
        named_by_logger = sheet.header.format == "Campbell TOA5"
        listed = read_sites(positions, skip_invalid)
        _note_use_of_positions(sheet, sites, listed)
        _fill_in_listed_positions(sites, listed, named_by_logger)
    unplaced = _without_position(sites)
    if unplaced:
        raise InputError(
            f"{sites.where(unplaced[0])} has no position. Give its lat and lon here, or in the table of --positions."
        )
    return _within_latitude_limit(sites, station.astype(np.int32))


def _has_positions(sheet: Sheet) -> bool:
    return "lat" in sheet.data and "lon" in sheet.data


def _without_position(sites: Sites) -> list[int]:
    """Return the indices of the stations that lack a latitude or a longitude."""
    return np.flatnonzero(np.isnan(sites.lat + sites.lon)).tolist()


def _names_and_ids(sheet: Sheet) -> tuple[np.ndarray, np.ndarray]:
    """Return the (row,) name and id of each row's station, as indices into `sheet.texts`. The empty text is 0."""
    empty = np.zeros(sheet.rows.size, np.int32)
    name_index = _first_spellings(sheet)[sheet.data.get("station", empty)]
    id_index = sheet.data.get("id", empty)
    known_without_id = name_index.any() or "lat" in sheet.data
    if known_without_id and _is_running_number(sheet, id_index):
        return name_index, empty
    return name_index, id_index


def _first_spellings(sheet: Sheet) -> np.ndarray:
    """Return, for each of `sheet.texts`, the index of its first spelling.

    Letter case and a final full stop do not make another station. The first spelling stands for the others.
    """
    index_by_name: dict[str, int] = {}
    first_spellings = []
    for index, text in enumerate(sheet.texts):
        name = plain(text).rstrip(".")
        first_spellings.append(index_by_name.setdefault(name, index))
    return np.array(first_spellings, np.int32)


def _is_running_number(sheet: Sheet, id_index: np.ndarray) -> bool:
    """Say whether the id column only numbers the rows. With months across, a station may well have just one row."""
    if sheet.header.across or id_index.size <= 1:
        return False
    return bool(id_index.all()) and np.unique(id_index).size == id_index.size


def _station_keys(sheet: Sheet, name_index: np.ndarray, id_index: np.ndarray) -> np.ndarray:
    """Return a (row,) number that is the same in all the rows of a station, and in no others.

    A station is known by its name and id together. If no row has either, it is known by its position.
    """
    keys = name_index.astype(np.int64) * len(sheet.texts) + id_index
    if _has_positions(sheet) and (keys == _UNNAMED).all():
        # As a complex number, a position is a single value.
        position = sheet.data["lat"] + 1j * np.nan_to_num(sheet.data["lon"], posinf=0)
        position_codes, _ = pd.factorize(position)
        # A row without a latitude has the code −1, and so stays unnamed.
        keys = position_codes + 1
    if _has_positions(sheet) and _some_are_unnamed(keys):
        _give_keys_to_other_places(sheet, keys)
    if not _some_are_unnamed(keys):
        return keys

    unnamed = keys == _UNNAMED
    if unnamed[0]:
        raise InputError(f"{sheet.label}, row {sheet.rows[0]} names no station: fill it in.")
    notify(f"{sheet.label}: rows without a station ({_some_rows(sheet, unnamed)}) were given the one above them.")
    return filled_down(keys, unnamed)


def _some_are_unnamed(keys: np.ndarray) -> bool:
    """Say whether some rows, but not all, are without a station."""
    unnamed = keys == _UNNAMED
    return bool(unnamed.any() and not unnamed.all())


def _give_keys_to_other_places(sheet: Sheet, keys: np.ndarray) -> None:
    """Give new keys, in place, to the unnamed rows that state another position than the station above them."""
    position = sheet.data["lat"] + 1j * np.nan_to_num(sheet.data["lon"], nan=np.nan, posinf=np.nan)
    degrees_apart = np.abs(position - filled_down(position, keys == _UNNAMED))
    elsewhere = np.isfinite(position) & (degrees_apart > 2 * _SAME_POSITION_DEGREES)
    if not elsewhere.any():
        return
    position_codes, _ = pd.factorize(position[elsewhere])
    keys[elsewhere] = keys.max() + 1 + position_codes
    notify(
        f"{sheet.label}: rows without a station ({_some_rows(sheet, elsewhere)}) are at another place than the "
        "one above them, and count as a station of their own."
    )


def _some_rows(sheet: Sheet, marked: np.ndarray) -> str:
    """Return the numbers of the first three rows that a mask marks, and how many more there are."""
    rows = sheet.rows[marked]
    more = f" and {rows.size - 3:,} more" if rows.size > 3 else ""
    return some(rows[:3]) + more


def _first_rows(station: np.ndarray, rows: np.ndarray, station_count: int, row_count: int) -> np.ndarray:
    """Return the (station,) least of the indices `rows`, each of which is of a `station`, or `row_count` for none."""
    first_row = np.full(station_count, row_count)
    np.minimum.at(first_row, station, rows)
    return first_row


def _unplaced_sites(sheet: Sheet, name_index: np.ndarray, id_index: np.ndarray, rows: np.ndarray) -> Sites:
    """Return stations whose positions are NaN, from the (station,) name, id and number of their first rows."""
    texts = np.array(list(sheet.texts), object)
    ids = texts[id_index]
    names = site_names(texts[name_index], ids, rows)
    lat = np.full(rows.size, np.nan)
    lon = np.full(rows.size, np.nan)
    return Sites(sheet.label, names, ids, lat, lon, rows)


def _coordinate_in_sheet(sheet: Sheet, role: str, sites: Sites, station: np.ndarray) -> np.ndarray:
    """Return the (station,) "lat" or "lon" in the first row that has one, or NaN. All later rows must agree with it."""
    degrees = sheet.data[role]
    filled_rows = np.flatnonzero(np.isfinite(degrees))
    first_row = _first_rows(station[filled_rows], filled_rows, sites.names.size, degrees.size)
    is_stated = first_row < degrees.size
    coordinate = np.full(sites.names.size, np.nan)
    coordinate[is_stated] = degrees[first_row[is_stated]]

    disagrees = np.abs(degrees[filled_rows] - coordinate[station[filled_rows]]) > _SAME_POSITION_DEGREES
    if disagrees.any():
        row = filled_rows[disagrees][0]
        site = station[row]
        raise InputError(
            f"{sheet.label}, row {sheet.rows[row]}, column {sheet.column(role).title!r}: {sites.names[site]} is at "
            f"{degrees[row]:g} here but at {coordinate[site]:g} in row {sheet.rows[first_row[site]]}. "
            "Correct it, or give two stations two names."
        )
    return coordinate


def _put_at_place(sheet: Sheet, sites: Sites, lat: float, lon: float) -> None:
    """Give the place of --positions LAT,LON to the one station that lacks its own."""
    fault = position_fault(lat, lon)
    if fault:
        raise InputError(f"--positions: {fault}")
    unplaced = _without_position(sites)
    if len(unplaced) > 1:
        raise InputError(
            f"--positions {lat:g},{lon:g} is one place, but {sheet.label} has {len(unplaced):,} stations without one: "
            f"{some(sites.names[unplaced])}. Give --positions a table with the columns station, lat and lon."
        )
    if unplaced:
        sheet.uses.add("positions")
        sites.lat[unplaced] = lat
        sites.lon[unplaced] = lon


def _note_use_of_positions(sheet: Sheet, sites: Sites, listed: Sites) -> None:
    """Note the use of the `listed` positions if a station lacks its own, or if they put a station elsewhere."""
    if _without_position(sites):
        sheet.uses.add("positions")
    positions_by_word = _positions_by_name_and_id(listed)
    moved = []
    for name, code, lat, lon in zip(sites.names, sites.ids, sites.lat, sites.lon, strict=True):
        positions = positions_by_word.get(plain(code)) or positions_by_word.get(plain(name))
        if positions and all(
            np.abs(np.subtract(each, (lat, lon))).max() > _SAME_POSITION_DEGREES for each in positions
        ):
            moved.append(f"{name} is at {lat:g}, {lon:g}")
    if moved:
        sheet.uses.add(contradiction(sheet.label, "positions", some(moved, 3), "The file's own position was kept"))


def _fill_in_listed_positions(sites: Sites, listed: Sites, named_by_logger: bool) -> None:
    """Fill in the missing positions from a second table, by id or else by name.

    A lone station takes the name and position of a lone listed site, if it has no name or is only `named_by_logger`.
    """
    positions_by_word = _positions_by_name_and_id(listed)
    both_are_lone = sites.names.size == 1 and listed.names.size == 1
    for site in _without_position(sites):
        by_id = positions_by_word.get(plain(sites.ids[site]), set())
        by_name = positions_by_word.get(plain(sites.names[site]), set())
        if by_id and by_name and by_id.isdisjoint(by_name):
            raise InputError(
                f"{sites.where(site)}: in {listed.label}, the id {sites.ids[site]} belongs to another station. "
                "Make the ids agree, or remove that column."
            )
        positions = by_id or by_name
        if both_are_lone and (named_by_logger or sites.names[site].startswith("row ")):
            positions = {(listed.lat[0], listed.lon[0])}
            sites.names[site] = listed.names[0]
        if len(positions) > 1:
            raise InputError(f"{listed.label} gives {sites.names[site]} {len(positions)} positions: keep one.")
        if positions:
            sites.lat[site], sites.lon[site] = next(iter(positions))


def _positions_by_name_and_id(sites: Sites) -> dict[str, set[tuple[float, float]]]:
    """Return every (lat, lon) that each name and each id stands for. The keys are in plain spelling."""
    positions: dict[str, set[tuple[float, float]]] = {}
    for name, code, lat, lon in zip(sites.names, sites.ids, sites.lat, sites.lon, strict=True):
        for word in (name, code):
            if word:
                positions.setdefault(plain(word), set()).add((lat, lon))
    return positions


def _within_latitude_limit(sites: Sites, station: np.ndarray) -> tuple[Sites, np.ndarray]:
    """Check the positions, and return the stations that the models reach with the (row,) indices into them.

    A file of the whole world goes without its stations beyond the models' latitudes. Their rows get −1.
    """
    on_earth = (np.abs(sites.lat) <= 90) & (np.abs(sites.lon) <= 180)
    beyond = on_earth & (np.abs(sites.lat) > LATITUDE_LIMIT)
    if beyond.all() or not beyond.any():
        check_stations(sites)
        return sites, station

    kept = sites.take(~beyond)
    check_positions_in_range(kept)
    notify(
        f"{sites.label}: left out {counted(int(beyond.sum()), 'station')} beyond latitude {LATITUDE_LIMIT:g}°, "
        f"where the models end: {some(sites.names[beyond])}."
    )
    new_index = np.where(beyond, -1, np.cumsum(~beyond) - 1).astype(np.int32)
    return kept, new_index[station]
