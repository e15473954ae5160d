"""The plane and the PV system that each row of a table may have, under the names of the options that they replace."""

import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from siamsun.data import builtin
from siamsun.errors import InputError, notify, some
from siamsun.options.option import declarations
from siamsun.options.products import SiteOptions
from siamsun.readers.tables.compass import compass_degrees
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.sites import mounts, titles
from siamsun.readers.tables.sites.rows import PlaceRows, TextColumn
from siamsun.readers.tables.words import GAP_NUMBERS, GAP_WORDS, plain, squashed

OPTIMAL = math.inf
"""The tilt of a row that asks for the best one."""

_OPTIONS = declarations(SiteOptions)
_METRES_IN_FOOT = 0.3048
_UPLAND_METRES = 100
# The unit that a number may have behind it.
_UNITS = {
    "tilt": "°|deg(rees?)?|องศา",
    "azimuth": "°|deg(rees?)?|องศา",
    "losses": "%",
    "dc_ac": ": ?1|x",
    "temp_coefficient": "%( ?/ ?°?[ck])?",
    "wind_speed": "m/s",
    "albedo": "",
    "elevation": r"m( ?\(?(msl|asl)\)?)?|ม\.?|เมตร",
    "mount": "",
    "tracking": "",
}

_TILT_WORDS = {
    "optimal": OPTIMAL,
    "optimum": OPTIMAL,
    "best": OPTIMAL,
    "flat": 0.0,
    "horizontal": 0.0,
    "vertical": 90.0,
}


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
    for name, its_titles in {**titles.SETTINGS, "tracking": titles.TRACKING}.items():
        column = _column_for(name, its_titles, rows)
        if column is None:
            continue
        values, faults = _read_column(name, column, rows.decimal_mark)
        is_faulty = np.array([bool(fault) for fault in faults])
        rows.problems.add(is_faulty, rows.sites.rows, _describer(rows, faults))
        settings.values[name] = values
        settings.columns[name] = column
        settings.is_valid[is_faulty] = False
    if "mount" in settings.columns:
        mounts.notify_of_floating_plants(rows.sites, settings.columns["mount"].cells)
    if "tracking" in settings.values:
        tracking = settings.values.pop("tracking")
        settings.values["mount"] = mounts.with_tracking(settings.values.get("mount"), tracking)
    if "elevation" in settings.values:
        _empty_false_zeros(rows, settings.values["elevation"])
    return settings


def _empty_false_zeros(rows: PlaceRows, metres: np.ndarray) -> None:
    """Make blanks, with a notice, of the heights of exactly 0 that lie well above the sea."""
    is_false = (metres == 0) & rows.has_position
    if is_false.any():
        is_false[is_false] = builtin.elevation().at(rows.sites.lat[is_false], rows.sites.lon[is_false]) > _UPLAND_METRES
    if is_false.any():
        metres[is_false] = np.nan
        names = some(rows.sites.names[is_false])
        notify(f"{rows.sites.label}: an elevation of 0 in the uplands is taken for a gap, at {names}.")


def _describer(rows: PlaceRows, faults: list[str]) -> Callable[[int], str]:
    return lambda row: f"{rows.sites.names[row]}: {faults[row]}"


def _column_for(name: str, its_titles: titles.Titles, rows: PlaceRows) -> TextColumn | None:
    """Return the column of a setting: the one that plainly names it, or else one whose cells show that it does."""
    plainly_named = _columns_titled(name, its_titles.plain, rows)
    if len(plainly_named) > 1:
        quoted = some(repr(column.title) for column in plainly_named)
        raise InputError(f"{rows.sites.label}: {quoted} all name the {name}. Keep one.")
    likely = [
        column for column in _columns_titled(name, its_titles.likely, rows) if _readable_share(name, column) >= 0.5
    ]
    possible = [
        column for column in _columns_titled(name, its_titles.possible, rows) if _readable_share(name, column) == 1
    ]
    return next(iter(plainly_named + likely + possible), None)


def _columns_titled(name: str, title: str | None, rows: PlaceRows) -> list[TextColumn]:
    """Return the columns whose titles match a pattern, unless a sign that squashing drops shows another unit."""
    if title is None:
        return []
    other_signs = {"%", "°"} - set(_UNITS[name])
    matches = [column for column in rows.others if titles.pattern(title).fullmatch(squashed(column.title))]
    return [column for column in matches if other_signs.isdisjoint(plain(column.title))]


def _readable_share(name: str, column: TextColumn) -> float:
    """Return the share of a column's filled cells that can be read as a setting. It is 1 if none is filled."""
    _, faults = _read_column(name, column, decimal_mark="")
    filled = sum(not _is_blank(cell) for cell in column.cells)
    return 1 - sum(map(bool, faults)) / max(filled, 1)


def _is_blank(cell: str) -> bool:
    return plain(cell) in GAP_WORDS or number(cell) in GAP_NUMBERS


def _read_column(name: str, column: TextColumn, decimal_mark: str) -> tuple[np.ndarray, list[str]]:
    """Return a column's (row,) values, and for each row what is wrong with it, or "". Each text is read once."""
    is_text = name in ("mount", "tracking")
    blank: Any = "" if is_text else math.nan
    value_of = {}
    fault_of = {}
    for cell in set(column.cells):
        try:
            value_of[cell] = (
                blank
                if _is_blank(cell) and (name, plain(cell)) != ("tracking", "none")
                else _value(name, column.title, cell, decimal_mark)
            )
        except InputError as error:
            fault_of[cell] = str(error)
    values = np.array([value_of.get(cell, blank) for cell in column.cells], object if is_text else float)
    return values, [fault_of.get(cell, "") for cell in column.cells]


def _value(name: str, title: str, cell: str, decimal_mark: str) -> float | str:
    """Return the value in a cell that is not blank, or raise an `InputError` as the option of that name would."""
    label = f"column {title!r}"
    word = squashed(cell)
    if name == "mount":
        return mounts.mount_in(label, cell)
    if name == "tracking":
        return mounts.tracking_in(label, cell)
    if name == "tilt" and word in _TILT_WORDS:
        return _TILT_WORDS[word]
    if name == "azimuth" and (degrees := compass_degrees(cell)) is not None:
        return degrees

    value = _number_in(name, title, cell, decimal_mark)
    if name == "losses" and 0 < value < 1 and "%" not in cell:
        raise InputError(
            f"{label} is {cell}, which looks like a share. Give percent as a plain number: {100 * value:g}."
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
