"""A table of PV plants: their places and capacities, and perhaps how each is mounted."""

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import shapely

from siamsun.errors import InputError, counted, notify, some
from siamsun.options.declared import MOUNTS
from siamsun.readers.features import is_vector_file, read_layers
from siamsun.readers.tables.header import Column, Header, find_header
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.places import PLACE_ROLES, Sites, check_range, require_positions, sites_of
from siamsun.readers.tables.rows import Reading, readings
from siamsun.readers.tables.sheet import Sheet, read_sheet
from siamsun.readers.tables.words import GAP_WORDS, plain, squashed

MAX_PLANTS = 2000
_MEGAWATTS = {"mw": 1.0, "kw": 1e-3, "gw": 1e3, "w": 1e-6, squashed("เมกะวัตต์"): 1.0, squashed("กิโลวัตต์"): 1e-3}
_SIZE = f"(installed|dc|peak)*(capacity|size|power|{squashed('กำลังการผลิต')}|{squashed('กำลังผลิต')})(ติดตั้ง|dc)?"
_PATTERNS = {
    "capacity": rf"(?=.)({_SIZE})?((?P<unit>{'|'.join(_MEGAWATTS)})(p|dc)*)?",
    "tilt": "(surface)?tilt(deg|degrees)?|มุมเอียง",
    "azimuth": "(surface)?azimuth(deg|degrees)?|มุมทิศ",
    "mount": "mount|mounting",
    "station": "plant|plantname|farm|project|projectname|โรงไฟฟ้า|โครงการ",
}
_SYSTEM_WORDS = re.compile("track|slope|incl|orient|facing|aspect|tilt|azim|mount|loss|dcac|coeff|gcr|albedo|wind")


@dataclass(frozen=True)
class Plants:
    sites: Sites
    megawatts: np.ndarray
    """Of the modules."""
    tilt: np.ndarray
    """Degrees; NaN where it is not given, and infinite for "optimal"."""
    azimuth: np.ndarray
    mount: np.ndarray
    """Empty where it is not given."""


def read_plants(source: Any, skip_invalid: bool) -> Plants:
    header = _with_plant_columns(find_header(_readings(source)))
    require_positions(header)
    texts = {role: _texts(header, role) for role in ("tilt", "mount")}
    keys = [*PLACE_ROLES, "capacity", "azimuth"]
    sheet = read_sheet(header, keys, grouped=["capacity"], most=(MAX_PLANTS, "plants"))
    sites, good = sites_of(sheet)
    words = {
        role: np.array([by_row.get(row, "") for row in sheet.rows.tolist()], object) for role, by_row in texts.items()
    }
    size, azimuth = sheet.data["capacity"], sheet.data.get("azimuth", np.full(good.size, np.nan))
    tilt = np.array(
        [np.inf if word == "optimal" else min(number(word), 1e9) if word else np.nan for word in words["tilt"]]
    )
    faults = (
        (np.isnan(size), size, "has no capacity"),
        (size < 0, size, "has the capacity {:g}: give 0 or more"),
        ((tilt < 0) | (np.isfinite(tilt) & (tilt > 90)), words["tilt"], "has the tilt {!r}: give 0 to 90, or optimal"),
        (
            (azimuth < 0) | (np.isfinite(azimuth) & (azimuth > 360)),
            azimuth,
            "has the azimuth {:g}: give 0 to 360, clockwise from north",
        ),
        (~np.isin(words["mount"], ("", *MOUNTS)), words["mount"], f"has the mount {{!r}}: give {', '.join(MOUNTS)}"),
    )
    for wrong, values, text in faults:
        _add(sheet, sites, wrong, values, text)
        good &= ~wrong
    sheet.problems.settle(skip_invalid)
    good &= np.isfinite(size) & ~np.isinf(azimuth)
    if (turned := good & (words["mount"] == "tracker") & (np.isfinite(tilt) | np.isfinite(azimuth))).any():
        notify(
            f"{sheet.label}: a tracker has no fixed tilt or azimuth, so those of {some(sites.names[turned])} are not "
            f"used."
        )
    if not size[good].sum():
        raise InputError(f"{sheet.label} has no plant with a place and a capacity above 0.")
    if (empty := good & (size == 0)).any():
        notify(
            f"{sheet.label}: a capacity of 0 counts for nothing, at {counted(int(empty.sum()), 'plant')}: "
            f"{some(sites.names[empty])}."
        )
    check_range(sites.take(good))
    return Plants(sites.take(good), size[good] * _unit(header), tilt[good], azimuth[good], words["mount"][good])


def _add(sheet: Sheet, sites: Sites, wrong: np.ndarray, values: np.ndarray, text: str) -> None:
    sheet.problems.add(wrong, sheet.rows, lambda i: f"{sites.names[i]} {text.format(values[i])}")


def _readings(source: Any) -> list[Reading]:
    if not is_vector_file(source):
        return readings(source)
    (layer,) = read_layers(source)
    # A plant drawn as a polygon stands at its middle.
    middles = shapely.centroid(layer.shapes)
    own = {
        name: values
        for name, values in layer.fields.items()
        if any(re.fullmatch(_PATTERNS[role], squashed(name)) for role in ("capacity", "tilt", "azimuth", "mount"))
    }
    table = pd.DataFrame({"name": layer.labels(), "lat": shapely.get_y(middles), "lon": shapely.get_x(middles), **own})
    return [replace(readings(table)[0], label=str(layer.path))]


def _with_plant_columns(header: Header) -> Header:
    columns, where = dict(header.columns), f"{header.reading.label}, row {header.rows}"
    for role, pattern in _PATTERNS.items():
        found = [Column(i, cell) for i, cell in enumerate(header.cells) if re.fullmatch(pattern, squashed(cell))]
        if len(found) > 1 and role != "station":
            raise InputError(f"{where}: {some(repr(c.title) for c in found)} all name the {role}. Keep one.")
        if found and (role != "station" or squashed(columns.get(role, found[0]).title) != "name"):
            columns[role] = found[0]
    if "capacity" not in columns:
        raise InputError(
            f"{where}: no column for the capacity among {some(map(repr, filter(None, header.cells)), 12)}. "
            "Add capacity_mw or capacity_kw, with the peak power of the modules."
        )
    header = replace(header, columns=columns)
    if unread := [title for title in header.unused if _SYSTEM_WORDS.search(squashed(title))]:
        notify(
            f"{where}: {some(map(repr, unread))} cannot be used. A plant's own columns are tilt, azimuth and mount, "
            "and options such as --losses hold for all plants."
        )
    return header


def _texts(header: Header, role: str) -> dict[int, str]:
    """The words of a column, by the number of the row."""
    if role not in header.columns:
        return {}
    index = header.columns[role].index
    with header.reading.open() as rows:
        words = {row: plain(cells[index]) for row, cells in enumerate(rows, 1) if index < len(cells)}
    return {row: word for row, word in words.items() if word not in GAP_WORDS}


def _unit(header: Header) -> float:
    title = header.columns["capacity"].title
    found = re.fullmatch(_PATTERNS["capacity"], squashed(title))
    if not (found and found["unit"]):
        notify(f"{header.reading.label}: {title!r} names no unit, and is taken as MW. For kW, call it capacity_kw.")
    return _MEGAWATTS[(found and found["unit"]) or "mw"]
