"""The plane and the PV system that each row of a table may have, under the names of the options that they replace."""

import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from siamsun.errors import InputError, notify, some
from siamsun.options.option import declarations
from siamsun.options.products import SiteOptions
from siamsun.readers.tables.compass import compass_degrees
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.sites import titles
from siamsun.readers.tables.sites.rows import PlaceRows, TextColumn
from siamsun.readers.tables.words import GAP_NUMBERS, GAP_WORDS, plain, squashed

OPTIMAL = math.inf
"""The tilt of a row that asks for the best one."""

_OPTIONS = declarations(SiteOptions)
_METRES_IN_FOOT = 0.3048
# The unit that a number may have behind it.
_UNITS = {
    "tilt": "°|deg(rees?)?|องศา",
    "azimuth": "°|deg(rees?)?|องศา",
    "losses": "%",
    "dc_ac": ": ?1|x",
    "temp_coefficient": "%( ?/ ?°?[ck])?",
    "wind_speed": "m/s",
    "albedo": "",
    "elevation": r"m|ม\.?|เมตร",
}

_TILT_WORDS = {
    "optimal": OPTIMAL,
    "optimum": OPTIMAL,
    "best": OPTIMAL,
    "flat": 0.0,
    "horizontal": 0.0,
    "vertical": 90.0,
}
_FLOATING = titles.pattern("float(ing)?(pv|solar)?|fpv|(ทุ่น)?ลอยน้ำ")
_MOUNTS = {
    "rack": titles.pattern(
        "(open)?rack|fixed(tilt|rack|openrack)?|(fixed)?ground(mount(ed)?)?|freestanding|(solar)?farm|carport|canopy"
        f"|(ติดตั้ง)?(บน)?พื้น(ดิน)?|โซลาร์ฟาร์ม|{_FLOATING.pattern}"
    ),
    "roof": titles.pattern("(solar|fixed)?roof(top)?(mount(ed)?)?|(ติดตั้ง)?(บน)?หลังคา|(โซลาร์)?รูฟท็อป"),
    "tracker": titles.pattern(
        "((single|one|1)axis)?track(er|ing)|(single|one|1)axis|hsat|(ติดตาม|หมุนตาม)(ดวงอาทิตย์|แสงอาทิตย์)"
    ),
}
# What a column such as "tracking" may hold. A plant that does not track has the usual mount.
_TRACKS = {"yes": "tracker", "y": "tracker", "true": "tracker", "no": "", "n": "", "false": ""}


class OwnSettings(NamedTuple):
    """The settings that a table's rows have."""

    values: dict[str, np.ndarray]
    """The (row,) values of each setting that has a column. A blank is NaN, or "" for the mount."""
    columns: dict[str, TextColumn]
    is_valid: np.ndarray
    """The (row,) mask of the rows without a fault. The others are among the problems."""


def read_settings(rows: PlaceRows) -> OwnSettings:
    """Return the settings in the rows' other columns, and add their faults to the rows' problems."""
    settings = OwnSettings({}, {}, np.ones(rows.sites.lat.size, bool))
    for name in titles.SETTINGS:
        column = _column_for(name, rows)
        if column is None:
            continue
        values, faults = _read_column(name, column, rows.decimal_mark)
        is_faulty = np.array([bool(fault) for fault in faults])
        rows.problems.add(is_faulty, rows.sites.rows, _describer(rows, faults))
        settings.values[name] = values
        settings.columns[name] = column
        settings.is_valid[is_faulty] = False
    _notify_of_floating_plants(rows, settings)
    return settings


def _describer(rows: PlaceRows, faults: list[str]) -> Callable[[int], str]:
    return lambda row: f"{rows.sites.names[row]}: {faults[row]}"


def _column_for(name: str, rows: PlaceRows) -> TextColumn | None:
    """Return the column of a setting: the one that plainly names it, or else one whose cells show that it does."""
    plain_title, *looser_titles = titles.SETTINGS[name]
    matches = [column for column in rows.others if _has_title(name, column, plain_title)]
    if not matches:
        candidates = [column for title in looser_titles for column in rows.others if _has_title(name, column, title)]
        matches = [column for column in candidates if _is_mostly_readable(name, column)]
    if len(matches) > 1:
        raise InputError(
            f"{rows.sites.label}: {some(repr(column.title) for column in matches)} all name the {name}. Keep one."
        )
    return matches[0] if matches else None


def _has_title(name: str, column: TextColumn, title: re.Pattern[str]) -> bool:
    # Squashing drops the sign of a slope that is in percent.
    is_in_other_unit = "%" in column.title and name not in ("losses", "temp_coefficient")
    return bool(title.fullmatch(squashed(column.title))) and not is_in_other_unit


def _is_mostly_readable(name: str, column: TextColumn) -> bool:
    _, faults = _read_column(name, column, decimal_mark="")
    filled = sum(not _is_blank(cell) for cell in column.cells)
    return sum(map(bool, faults)) <= filled / 2 and filled > 0


def _is_blank(cell: str) -> bool:
    return plain(cell) in GAP_WORDS or number(cell) in GAP_NUMBERS


def _read_column(name: str, column: TextColumn, decimal_mark: str) -> tuple[np.ndarray, list[str]]:
    """Return a column's (row,) values, and for each row what is wrong with it, or "". Each text is read once."""
    blank: Any = "" if name == "mount" else math.nan
    value_of = {}
    fault_of = {}
    for cell in set(column.cells):
        try:
            value_of[cell] = blank if _is_blank(cell) else _value(name, column.title, cell, decimal_mark)
        except InputError as error:
            fault_of[cell] = str(error)
    values = np.array([value_of.get(cell, blank) for cell in column.cells], object if name == "mount" else float)
    return values, [fault_of.get(cell, "") for cell in column.cells]


def _value(name: str, title: str, cell: str, decimal_mark: str) -> float | str:
    """Return the value in a cell that is not blank, or raise an `InputError` as the option of that name would."""
    label = f"column {title!r}"
    word = squashed(cell)
    if name == "mount":
        return _mount(label, title, cell)
    if name == "tilt" and word in _TILT_WORDS:
        return _TILT_WORDS[word]
    if name == "azimuth" and (degrees := compass_degrees(cell)) is not None:
        return degrees

    value = _number_in(name, title, cell, decimal_mark)
    if name == "losses" and 0 < value < 1 and "%" not in cell:
        raise InputError(
            f"{label} is {cell}, which looks like a share: give percent, {100 * value:g}, or write {cell}%."
        )
    check = _OPTIONS[name].check
    assert check is not None
    if not math.isfinite(value):
        check(label, repr(cell))
    return check(label, f"{value:.10g}")


def _number_in(name: str, title: str, cell: str, decimal_mark: str) -> float:
    """Return the number in a cell, in the unit of the setting's option. It is infinite if it cannot be read."""
    text = re.sub(f" ?({_UNITS[name]})$", "", plain(cell))
    if name != "elevation":
        return number(text)
    # Only a height is large enough for a mark that groups thousands.
    height = number(text, thousands=".,".replace(decimal_mark, ""))
    return height * _METRES_IN_FOOT if squashed(title).endswith(("ft", "feet")) else height


def _mount(label: str, title: str, cell: str) -> str:
    word = squashed(cell)
    if squashed(title).startswith("track") and word in _TRACKS:
        return _TRACKS[word]
    for mount, spellings in _MOUNTS.items():
        if spellings.fullmatch(word):
            return mount
    raise InputError(f"{label} is {cell!r}: give {', '.join(_MOUNTS)}. A tracker has one level north-south axis.")


def _notify_of_floating_plants(rows: PlaceRows, settings: OwnSettings) -> None:
    if "mount" not in settings.columns:
        return
    floats = [bool(_FLOATING.fullmatch(squashed(cell))) for cell in settings.columns["mount"].cells]
    if any(floats):
        notify(
            f"{rows.sites.label}: floating plants are taken as open racks on land, without the cooling of the water: "
            f"{some(rows.sites.names[floats])}."
        )
