"""The peak power of each row's modules."""

import math
import re
from typing import NamedTuple

import numpy as np

from siamsun.errors import InputError, notify, some
from siamsun.readers.tables.numbers import marks_in, number
from siamsun.readers.tables.places import quoted_titles
from siamsun.readers.tables.sites import titles
from siamsun.readers.tables.sites.rows import PlaceRows, TextColumn
from siamsun.readers.tables.words import GAP_NUMBERS, plain, squashed

_CELL = re.compile(f"(?P<number>.*?) ?({titles.POWER_UNIT})?", re.DOTALL)


class Capacities(NamedTuple):
    """The capacities in a table."""

    megawatts: np.ndarray
    """The (row,) peak power in MW, which is NaN in a blank."""
    column: TextColumn
    is_valid: np.ndarray
    """The (row,) mask of the rows without a fault. The others are among the problems."""


def read_capacities(rows: PlaceRows, required: bool) -> Capacities | None:
    """Return the rows' capacities, and add their faults to the rows' problems.

    Where they are not `required`, none is a fault, and only a column that names its unit counts.
    """
    column = _column_of(rows, required)
    if column is None:
        return None
    parts = [_parts(cell) for cell in column.cells]
    texts = [text for text, _ in parts]
    thousands_mark = _thousands_mark(rows, column.title, texts)
    values = np.array([number(text, thousands_mark) for text in texts])
    values[np.isin(values, GAP_NUMBERS)] = np.nan

    names = rows.sites.names
    is_missing = np.isnan(values) & required
    is_wrong = np.isinf(values) | (values < 0)
    if is_wrong.any() and not required:
        notify(f"{rows.sites.label}: {column.title!r} is no capacity at {some(names[is_wrong])}, which get no energy.")
        values[is_wrong] = np.nan
        is_wrong[:] = False
    rows.problems.add(is_missing, rows.sites.rows, lambda row: f"{names[row]} has no capacity")
    rows.problems.add(
        is_wrong,
        rows.sites.rows,
        lambda row: f"{names[row]}: column {column.title!r} is {column.cells[row]!r}: give a number, 0 or more.",
    )

    units = [unit or _unit_in_title(column.title) for _, unit in parts]
    if any(math.isfinite(value) and not unit for value, unit in zip(values, units, strict=True)):
        notify(f"{rows.sites.label}: {column.title!r} names no unit, and is taken as MW. For kW, call it capacity_kw.")
    factors = np.array([titles.MEGAWATTS_PER_UNIT[unit or "mw"] for unit in units])
    return Capacities(values * factors, column, ~(is_missing | is_wrong))


def _column_of(rows: PlaceRows, required: bool) -> TextColumn | None:
    matches = [column for column in rows.others if titles.CAPACITY.fullmatch(squashed(column.title))]
    if not required:
        # Watts are more likely a module's, or a width.
        matches = [column for column in matches if _unit_in_title(column.title) not in (None, "w")]
    if len(matches) == 1:
        return matches[0]
    if not required:
        return None
    label = rows.sites.label
    if matches:
        raise InputError(f"{label}: {some(repr(column.title) for column in matches)} all name the capacity. Keep one.")
    others = quoted_titles([column.title for column in rows.others])
    raise InputError(
        f"{label} has no column for the capacity{' among ' + others if others else ''}. "
        "Add capacity_mw or capacity_kw, with the peak DC power of the modules, and not the inverters' AC."
    )


def _unit_in_title(title: str) -> str | None:
    match = titles.CAPACITY.fullmatch(squashed(title))
    return match["unit"] if match else None


def _parts(cell: str) -> tuple[str, str | None]:
    """Return the text of a cell's number, and any unit that follows it, as in "500 kWp"."""
    match = _CELL.fullmatch(plain(cell))
    assert match is not None
    return (match["number"], match["unit"]) if match["number"] else (cell, None)


def _thousands_mark(rows: PlaceRows, title: str, texts: list[str]) -> str:
    """Return the mark that groups thousands, as the column or else its table shows, or "" if none does."""
    marks = marks_in(texts)
    decimal_marks = marks.proven if len(marks.proven) == 1 else set(rows.decimal_mark)
    if marks.doubtful and not decimal_marks:
        raise InputError(
            f"{rows.sites.label}, column {title!r}: a value such as 1{min(marks.doubtful)}234 could be about one or "
            "about a thousand. Write it with one more decimal, or without the mark."
        )
    return "".join(marks.doubtful - decimal_marks)
