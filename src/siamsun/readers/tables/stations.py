"""Which station each row of records belongs to, and where that station is."""

from typing import Any

import numpy as np
import pandas as pd

from siamsun.core.limits import LATITUDE_LIMIT
from siamsun.core.station_table import MAX_STATIONS
from siamsun.errors import InputError, counted, notify, refuse_many, some
from siamsun.readers.tables.places import Sites, check_range, check_stations, read_sites
from siamsun.readers.tables.sheet import Sheet, filled_down
from siamsun.readers.tables.words import plain

# Degrees by which a position may differ from row to row, through rounding.
_SAME_POSITION = 0.011


def stations_of(sheet: Sheet, positions: Any, skip_invalid: bool) -> tuple[Sites, np.ndarray]:
    """The distinct stations, and which of them each row belongs to."""
    data, none = sheet.data, np.zeros(sheet.rows.size, np.int32)
    # Letter case and a full stop do not make another station. The first spelling stands for the others.
    spellings: dict[str, int] = {}
    same = np.array([spellings.setdefault(plain(text).rstrip("."), i) for i, text in enumerate(sheet.texts)], np.int32)
    name, code = same[data.get("station", none)], data.get("id", none)
    if (name.any() or "lat" in data) and _numbers_rows(sheet, code):
        code = none
    key = name.astype(np.int64) * len(sheet.texts) + code
    if not key.any() and "lat" in data and "lon" in data:
        key = pd.factorize(data["lat"] + 1j * np.nan_to_num(data["lon"], posinf=0))[0] + 1
    if key.any() and not key.all() and "lat" in data and "lon" in data:
        _part_unnamed(sheet, key)
    if key.any() and not key.all():
        if not key[0]:
            raise InputError(f"{sheet.label}, row {sheet.rows[0]} names no station: fill it in.")
        unnamed = some(sheet.rows[key == 0][:6], 3)
        notify(f"{sheet.label}: rows without a station ({unnamed}) were given the one above them.")
        key = filled_down(key, key == 0)
    station, distinct = pd.factorize(key)
    refuse_many(sheet.label, distinct.size, MAX_STATIONS, "stations")
    first = np.full(distinct.size, station.size)
    np.minimum.at(first, station, np.arange(station.size))
    texts = np.array(list(sheet.texts), object)
    names = [texts[name[i]] or texts[code[i]] or f"row {sheet.rows[i]}" for i in first]
    unknown = np.full(first.size, np.nan)
    sites = Sites(sheet.label, np.array(names, object), texts[code[first]], unknown, unknown.copy(), sheet.rows[first])
    if "lat" in data and "lon" in data:
        _own_positions(sheet, sites, station)
    if positions is not None:
        _listed_positions(sites, read_sites(positions, skip_invalid), sheet.header.format == "Campbell TOA5")
    for i in np.flatnonzero(np.isnan(sites.lat + sites.lon))[:1]:
        raise InputError(
            f"{sites.where(i)} has no position. Give its lat and lon here, or in the table of --positions."
        )
    return _within_reach(sites, station.astype(np.int32))


def _within_reach(sites: Sites, station: np.ndarray) -> tuple[Sites, np.ndarray]:
    """A file of the whole world goes without its stations beyond the models' latitudes. Their rows get −1."""
    beyond = (np.abs(sites.lat) > LATITUDE_LIMIT) & (np.abs(sites.lat) <= 90) & (np.abs(sites.lon) <= 180)
    if beyond.all() or not beyond.any():
        check_stations(sites)
        return sites, station
    check_range(sites.take(~beyond))
    notify(
        f"{sites.label}: left out {counted(int(beyond.sum()), 'station')} beyond latitude 25°, where the models end: "
        f"{some(sites.names[beyond])}."
    )
    return sites.take(~beyond), np.where(beyond, -1, np.cumsum(~beyond) - 1).astype(np.int32)[station]


def _numbers_rows(sheet: Sheet, code: np.ndarray) -> bool:
    """Whether the id column is only a running number. With months across, a station may well have one row."""
    return not sheet.header.across and code.size > 1 and bool(code.all()) and np.unique(code).size == code.size


def _part_unnamed(sheet: Sheet, key: np.ndarray) -> None:
    """Rows without a name are of the station above them, unless they state another place: then they get a new key."""
    place = sheet.data["lat"] + 1j * np.nan_to_num(sheet.data["lon"], nan=np.nan, posinf=np.nan)
    apart = np.isfinite(place) & (np.abs(place - filled_down(place, key == 0)) > 2 * _SAME_POSITION)
    if apart.any():
        key[apart] = key.max() + 1 + pd.factorize(place[apart])[0]
        notify(
            f"{sheet.label}: rows without a station ({some(sheet.rows[apart][:6], 3)}) are at another place than the "
            "one above them, and count as a station of their own."
        )


def _own_positions(sheet: Sheet, sites: Sites, station: np.ndarray) -> None:
    for role, position in (("lat", sites.lat), ("lon", sites.lon)):
        values = sheet.data[role]
        known = np.flatnonzero(np.isfinite(values))
        first = np.full(position.size, values.size)
        np.minimum.at(first, station[known], known)
        position[first < values.size] = values[first[first < values.size]]
        for i in known[np.abs(values[known] - position[station[known]]) > _SAME_POSITION][:1]:
            raise InputError(
                f"{sheet.label}, row {sheet.rows[i]}, column {sheet.column(role).title!r}: "
                f"{sites.names[station[i]]} is at "
                f"{values[i]:g} here but at {position[station[i]]:g} in row {sheet.rows[first[station[i]]]}. "
                "Correct it, or give two stations two names."
            )


def _listed_positions(sites: Sites, listed: Sites, any_name: bool) -> None:
    """Fill in positions from a second table, by id or else by name. A lone station takes a lone position if it has
    no name or, with `any_name`, only the one that its logger gave it."""
    found: dict[str, set[tuple[float, float]]] = {}
    for *words, lat, lon in zip(listed.names, listed.ids, listed.lat, listed.lon, strict=True):
        for word in filter(None, words):
            found.setdefault(plain(word), set()).add((lat, lon))
    for i in np.flatnonzero(np.isnan(sites.lat + sites.lon)).tolist():
        by_id, by_name = found.get(plain(sites.ids[i])), found.get(plain(sites.names[i]))
        if by_id and by_name and not by_id & by_name:
            raise InputError(
                f"{sites.where(i)}: in {listed.label}, the id {sites.ids[i]} belongs to another station. "
                "Make the ids agree, or remove that column."
            )
        matches = by_id or by_name
        if sites.names.size == listed.names.size == 1 and (any_name or sites.names[i].startswith("row ")):
            matches, sites.names[i] = {(listed.lat[0], listed.lon[0])}, listed.names[0]
        if matches and len(matches) > 1:
            raise InputError(f"{listed.label} gives {sites.names[i]} {len(matches)} positions: keep one.")
        if matches:
            sites.lat[i], sites.lon[i] = next(iter(matches))
