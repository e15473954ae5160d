"""A table of PV plants: their places and capacities, and perhaps how each is mounted."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import shapely

from siamsun.errors import InputError, counted, notify, some
from siamsun.options.what import MOUNTS
from siamsun.readers.features import is_vector_file, read_layers
from siamsun.readers.tables.header import Column, Header, find_header
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.places import (
    PLACE_ROLES,
    Sites,
    check_positions_in_range,
    quoted_titles,
    require_positions,
    sites_of,
)
from siamsun.readers.tables.rows import Reading, readings
from siamsun.readers.tables.sheet import Sheet, read_sheet
from siamsun.readers.tables.words import GAP_WORDS, plain, squashed

MAX_PLANTS = 2000
_MEGAWATTS_PER_UNIT = {
    "mw": 1.0,
    "kw": 1e-3,
    "gw": 1e3,
    "w": 1e-6,
    squashed("เมกะวัตต์"): 1.0,
    squashed("กิโลวัตต์"): 1e-3,
}
# The patterns below match whole titles, once these are squashed to their letters and digits.
_CAPACITY_NAME = f"(installed|dc|peak)*(capacity|size|power|{squashed('กำลังการผลิต')}|{squashed('กำลังผลิต')})(ติดตั้ง|dc)?"
_CAPACITY_UNIT = f"(?P<unit>{'|'.join(_MEGAWATTS_PER_UNIT)})(p|dc)*"
_SYSTEM_TITLES = {
    # A name, a unit or both, as in "capacity", "MWp" and "Installed capacity (kWdc)", but not an empty title.
    "capacity": f"(?=.)({_CAPACITY_NAME})?({_CAPACITY_UNIT})?",
    "tilt": "(surface)?tilt(deg|degrees)?|มุมเอียง",
    "azimuth": "(surface)?azimuth(deg|degrees)?|มุมทิศ",
    "mount": "mount|mounting",
}
_PLANT_NAME_TITLE = "plant|plantname|farm|project|projectname|โรงไฟฟ้า|โครงการ"
# A column that is not read, but has one of these in its title, was probably meant to describe the PV system.
_SYSTEM_WORDS = re.compile("track|slope|incl|orient|facing|aspect|tilt|azim|mount|loss|dcac|coeff|gcr|albedo|wind")
# An unreadable number is infinite, but an infinite tilt means "optimal". So an unreadable tilt is given this value.
_UNREADABLE_TILT = 1e9


@dataclass(frozen=True)
class Plants:
    """PV plants. Each array has one element for each plant."""

    sites: Sites
    megawatts: np.ndarray
    """The peak power of the modules, in MW."""
    tilt: np.ndarray
    """The tilt in degrees. It is NaN where it is not given, and infinite for "optimal"."""
    azimuth: np.ndarray
    """The way that the modules face, in degrees clockwise from north. It is NaN where it is not given."""
    mount: np.ndarray
    """The name of the mount, which is empty where it is not given."""


def read_plants(source: Any, skip_invalid: bool) -> Plants:
    """Return the plants in a table or a vector file."""
    header = _with_plant_columns(find_header(_plant_readings(source)))
    require_positions(header)
    tilt_by_row = _words_by_row(header, "tilt")
    mount_by_row = _words_by_row(header, "mount")
    roles = [*PLACE_ROLES, "capacity", "azimuth"]
    sheet = read_sheet(header, roles, grouped=["capacity"], most=(MAX_PLANTS, "plants"))
    sites, has_position = sites_of(sheet)

    rows = sheet.rows.tolist()
    capacity = sheet.data["capacity"]
    tilt_words = [tilt_by_row.get(row, "") for row in rows]
    tilt = np.array([_tilt_degrees(word) for word in tilt_words])
    azimuth = sheet.data.get("azimuth", np.full(len(rows), np.nan))
    mount = np.array([mount_by_row.get(row, "") for row in rows], object)

    usable = (
        has_position
        & _check_capacity(sheet, sites, capacity)
        & _check_tilt(sheet, sites, tilt, tilt_words)
        & _check_azimuth(sheet, sites, azimuth)
        & _check_mount(sheet, sites, mount)
    )
    sheet.problems.settle(skip_invalid)

    sites = sites.take(usable)
    capacity = capacity[usable]
    tilt = tilt[usable]
    azimuth = azimuth[usable]
    mount = mount[usable]
    _notify_of_trackers_with_angles(sites, mount, tilt, azimuth)
    _require_some_capacity(sites, capacity)
    check_positions_in_range(sites)
    return Plants(sites, capacity * _megawatts_per_unit(header), tilt, azimuth, mount)


def _plant_readings(source: Any) -> list[Reading]:
    """Return the ways to read a source as a table. A vector file becomes a table with a row for each feature."""
    if not is_vector_file(source):
        return readings(source)
    (layer,) = read_layers(source)
    # A plant drawn as a polygon stands at its centroid.
    centroids = shapely.centroid(layer.shapes)
    columns = {"name": layer.labels(), "lat": shapely.get_y(centroids), "lon": shapely.get_x(centroids)}
    for field, values in layer.fields.items():
        if any(re.fullmatch(pattern, squashed(field)) for pattern in _SYSTEM_TITLES.values()):
            columns[field] = values
    (reading,) = readings(pd.DataFrame(columns))
    return [replace(reading, label=str(layer.path))]


def _with_plant_columns(header: Header) -> Header:
    """Return the header with the columns that only a table of plants has. Of these, it needs only the capacity."""
    where = f"{header.reading.label}, row {header.row_count}"
    columns = dict(header.columns)
    for role, pattern in _SYSTEM_TITLES.items():
        matches = _matching_columns(header, pattern)
        if len(matches) > 1:
            titles = some(repr(column.title) for column in matches)
            raise InputError(f"{where}: {titles} all name the {role}. Keep one.")
        if matches:
            columns[role] = matches[0]
    if "capacity" not in columns:
        raise InputError(
            f"{where}: no column for the capacity among {quoted_titles(header.cells)}. "
            "Add capacity_mw or capacity_kw, with the peak power of the modules."
        )

    # A column such as "plant" names the plants better than one such as "province", but not better than "name".
    plant_names = _matching_columns(header, _PLANT_NAME_TITLE)
    has_name_column = "station" in columns and squashed(columns["station"].title) == "name"
    if plant_names and not has_name_column:
        columns["station"] = plant_names[0]

    header = replace(header, columns=columns)
    unread = [title for title in header.unused if _SYSTEM_WORDS.search(squashed(title))]
    if unread:
        notify(
            f"{where}: {some(map(repr, unread))} cannot be used. A plant's own columns are tilt, azimuth and mount, "
            "and options such as --losses hold for all plants."
        )
    return header


def _matching_columns(header: Header, pattern: str) -> list[Column]:
    return [Column(index, title) for index, title in enumerate(header.cells) if re.fullmatch(pattern, squashed(title))]


def _words_by_row(header: Header, role: str) -> dict[int, str]:
    """Return the texts of a column in plain spelling, by the number of the row. Gaps are left out."""
    if role not in header.columns:
        return {}
    index = header.columns[role].index
    words = {}
    with header.reading.open() as rows:
        for row, cells in enumerate(rows, start=1):
            word = plain(cells[index]) if index < len(cells) else ""
            if word not in GAP_WORDS:
                words[row] = word
    return words


def _tilt_degrees(word: str) -> float:
    """Return the tilt in a cell: NaN if it is empty, and infinity if it says "optimal"."""
    if not word:
        return np.nan
    if word == "optimal":
        return np.inf
    return min(number(word), _UNREADABLE_TILT)


def _check_capacity(sheet: Sheet, sites: Sites, capacity: np.ndarray) -> np.ndarray:
    """Report missing and negative capacities, and return the (plant,) mask of those that can be used."""
    _report(sheet, sites, np.isnan(capacity), lambda _: "has no capacity")
    _report(sheet, sites, capacity < 0, lambda plant: f"has the capacity {capacity[plant]:g}: give 0 or more")
    return np.isfinite(capacity) & (capacity >= 0)


def _check_tilt(sheet: Sheet, sites: Sites, tilt: np.ndarray, words: list[str]) -> np.ndarray:
    """Report impossible tilts by the `words` in their cells, and return the (plant,) mask of the others."""
    wrong = (tilt < 0) | (np.isfinite(tilt) & (tilt > 90))
    _report(sheet, sites, wrong, lambda plant: f"has the tilt {words[plant]!r}: give 0 to 90, or optimal")
    return ~wrong


def _check_azimuth(sheet: Sheet, sites: Sites, azimuth: np.ndarray) -> np.ndarray:
    """Report impossible azimuths, and return the (plant,) mask of those that are possible or not given."""

    def fault(plant: int) -> str:
        return f"has the azimuth {azimuth[plant]:g}: give 0 to 360, clockwise from north"

    # A cell that could not be read is infinite, and has been reported already.
    unreadable = np.isinf(azimuth)
    wrong = (azimuth < 0) | (azimuth > 360)
    _report(sheet, sites, wrong & ~unreadable, fault)
    return ~(wrong | unreadable)


def _check_mount(sheet: Sheet, sites: Sites, mount: np.ndarray) -> np.ndarray:
    """Report unknown mounts, and return the (plant,) mask of those that are known or not given."""
    known = np.isin(mount, ("", *MOUNTS))
    _report(sheet, sites, ~known, lambda plant: f"has the mount {mount[plant]!r}: give {', '.join(MOUNTS)}")
    return known


def _report(sheet: Sheet, sites: Sites, wrong: np.ndarray, fault: Callable[[int], str]) -> None:
    """Add the plants that `wrong` marks to the sheet's problems. `fault` gives the words that follow a plant's name."""
    sheet.problems.add(wrong, sheet.rows, lambda plant: f"{sites.names[plant]} {fault(plant)}")


def _notify_of_trackers_with_angles(sites: Sites, mount: np.ndarray, tilt: np.ndarray, azimuth: np.ndarray) -> None:
    """Tell the user which trackers were given a tilt or an azimuth in vain."""
    in_vain = (mount == "tracker") & (np.isfinite(tilt) | np.isfinite(azimuth))
    if in_vain.any():
        notify(
            f"{sites.label}: a tracker has no fixed tilt or azimuth, so those of {some(sites.names[in_vain])} are not "
            "used."
        )


def _require_some_capacity(sites: Sites, capacity: np.ndarray) -> None:
    """Raise an error if no plant has a capacity above zero, and point out any plants that have not."""
    if not capacity.sum():
        raise InputError(f"{sites.label} has no plant with a place and a capacity above 0.")
    is_zero = capacity == 0
    if is_zero.any():
        notify(
            f"{sites.label}: a capacity of 0 counts for nothing, at {counted(int(is_zero.sum()), 'plant')}: "
            f"{some(sites.names[is_zero])}."
        )


def _megawatts_per_unit(header: Header) -> float:
    """Return the MW in the unit that the title of the capacities names. Without one they are taken to be MW."""
    title = header.columns["capacity"].title
    match = re.fullmatch(_SYSTEM_TITLES["capacity"], squashed(title))
    if match and match["unit"]:
        return _MEGAWATTS_PER_UNIT[match["unit"]]
    notify(f"{header.reading.label}: {title!r} names no unit, and is taken as MW. For kW, call it capacity_kw.")
    return _MEGAWATTS_PER_UNIT["mw"]
