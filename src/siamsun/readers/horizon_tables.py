"""Finding the points of a skyline in a table: by the titles of its columns, as two bare columns, or as a list."""

import math
import re
from itertools import islice
from typing import Any, NamedTuple

import pandas as pd

from siamsun.errors import InputError, refuse_many
from siamsun.readers.tables.column_titles import is_units_row
from siamsun.readers.tables.compass import compass_degrees
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.rows import Reading, readings
from siamsun.readers.tables.units import BRACKETS
from siamsun.readers.tables.words import NOTE, plain, squashed

# These match whole titles, once they are squashed to their letters and digits and are without their brackets.
_AZIMUTH_TITLE = re.compile(r"(horizon|compass)?(a|az|azi|azimuth|bearing|direction|heading)(deg|degrees)?|(มุม)?ทิศ.*")
_ELEVATION_TITLE = re.compile(
    r"(horizon|skyline|average)?(h|hhor|el|elev|elevation|alt|altitude|height|angle|horizon)(angle|session)?"
    r"(deg|degrees)?|มุมเงย.*"
)
_PVGIS_TITLES = ["a", "hhor"]
_SAYS_OTHER_UNIT = re.compile(r"\b(rad|radians?|gon|grads?|mils?|percent|m|metres?|meters?|ft|feet|zenith)\b|%|เมตร")
_MOST_ROWS = 100_000
_FEWEST_IN_A_LIST = 4
FROM_NORTH = "Give degrees clockwise from north, from 0 to 360."


class Row(NamedTuple):
    """A row that is neither empty nor a note."""

    number: int
    cells: list[str]


class Layout(NamedTuple):
    """Where a skyline's points stand in its table."""

    points: list[Row]
    azimuth: int = 0
    """The index of the column of azimuths."""
    elevation: int = 1
    titles: tuple[str, ...] = ()
    is_pvgis: bool = False
    """Whether the table is PVGIS's, which counts azimuths from the south."""


class Table(NamedTuple):
    """The rows of a skyline's file."""

    label: str
    """What messages call it."""
    all_rows: list[list[str]]
    rows: list[Row]


def read_rows(source: Any) -> Table:
    """Return the rows of a file or a DataFrame, under the delimiter that suits a skyline best."""
    # A comma may be a decimal mark, so it is the last choice among delimiters that do as well.
    reading = max(reversed(readings(_as_table(source))), key=_likelihood)
    label = f"--horizon {reading.label}"
    with reading.open() as lines:
        all_rows = [_cells(line, reading) for line in islice(lines, _MOST_ROWS + 1)]
    refuse_many(label, len(all_rows), _MOST_ROWS, "rows")
    rows = [Row(row, cells) for row, cells in enumerate(all_rows, 1) if any(cells) and not NOTE.match(plain(cells[0]))]
    return Table(label, all_rows, rows)


def _as_table(source: Any) -> Any:
    """Return a file as it is, and a DataFrame with its index of azimuths as a column and no numbers for titles."""
    if isinstance(source, pd.Series):
        source = source.to_frame()
    if not isinstance(source, pd.DataFrame):
        return source
    if source.shape[1] == 1 and not source.index.equals(pd.RangeIndex(len(source))):
        return source.set_axis(["elevation"], axis="columns").rename_axis(source.index.name or "azimuth")
    if all(isinstance(title, int) for title in source.columns):
        return source.set_axis([""] * source.shape[1], axis="columns")
    return source


def _cells(line: list[str], reading: Reading) -> list[str]:
    """Return the cells of a row. Besides the delimiter, spaces or runs of tabs may part the columns."""
    if len(line) == 1:
        # A unit in brackets stays with its title.
        return re.split(r"\s+(?![\s(\[°])", line[0].strip())
    if reading.delimiter == "\t" and not _has_gap_in_place(line, reading):
        return [cell for cell in line if cell]
    return line


def _has_gap_in_place(line: list[str], reading: Reading) -> bool:
    """Say whether a row's empty cells are gaps, since some row of the same width has none."""
    return any(len(other) == len(line) and all(other) for other in reading.head)


def _is_number(cell: str) -> bool:
    return math.isfinite(number(cell))


def _is_value(cell: str) -> bool:
    return _is_number(cell) or compass_degrees(cell) is not None


def _likelihood(reading: Reading) -> tuple[bool, int, bool]:
    """Return the signs of the right delimiter, in their order of weight.

    It leaves a list of single numbers whole, it gives many pairs of values, and it is the tab, which keeps gaps.
    """
    counts = [sum(map(_is_value, _cells(line, reading))) for line in reading.head]
    is_list = counts.count(1) >= _FEWEST_IN_A_LIST and max(counts) == 1
    has_whole_number = any(len(line) == 1 and line[0].strip().isdigit() for line in reading.head)
    return is_list and has_whole_number, sum(count >= 2 for count in counts), reading.delimiter == "\t"


def named_layout(label: str, rows: list[Row]) -> Layout | None:
    """Return the layout below the last row above the numbers that names each column once, or None if no row does."""
    layout = None
    for position, (_, header) in enumerate(rows):
        if layout and any(map(_is_number, header)):
            break
        titles = [squashed(BRACKETS.sub("", cell)) for cell in header]
        azimuths = [index for index, title in enumerate(titles) if _AZIMUTH_TITLE.fullmatch(title)]
        elevations = [index for index, title in enumerate(titles) if _ELEVATION_TITLE.fullmatch(title)]
        if len(azimuths) == 1 and len(elevations) == 1:
            layout = Layout(
                rows[position + 1 :], azimuths[0], elevations[0], tuple(header), titles[:2] == _PVGIS_TITLES
            )
    if layout is None:
        return None

    points = layout.points
    described = [layout.titles[layout.azimuth], layout.titles[layout.elevation]]
    if points and _holds_no_value(points[0].cells):
        # It is a row of units, or a line under the titles.
        described += points[0].cells[: max(layout.azimuth, layout.elevation) + 1]
        points = points[1:]
    for text in described:
        if _SAYS_OTHER_UNIT.search(plain(text)):
            raise InputError(f"{label}: {text!r} is not in degrees. Give angles in degrees, not radians or lengths.")
    has_distances = any("distance" in squashed(title) for title in layout.titles)
    if has_distances and squashed(described[1]) in ("h", "height"):
        raise InputError(f"{label} has heights and distances. Give each one's angle in degrees, as a column elevation.")
    if layout.is_pvgis:
        # A legend follows its values.
        points = [row for row in points if not row.cells[0][:1].isalpha()]
    return layout._replace(points=points)


def _holds_no_value(cells: list[str]) -> bool:
    return is_units_row(cells) or not squashed("".join(cells))


def list_of_heights(rows: list[Row]) -> list[Row]:
    """Return a row for each elevation of a file that has nothing else, down or across. Another file has none."""
    first = next((position for position, row in enumerate(rows) if _is_meant_as_height(row.cells)), len(rows))
    filled = [Row(row, [cell for cell in cells if cell]) for row, cells in rows[first:]]
    if len(filled) == 1:
        filled = [Row(filled[0].number, [cell]) for cell in filled[0].cells]
    single_count = sum(len(row.cells) == 1 for row in filled)
    if single_count < max(_FEWEST_IN_A_LIST, len(filled) / 2):
        return []
    return [Row(row, [" ".join(cells)]) for row, cells in filled]


def _is_meant_as_height(cells: list[str]) -> bool:
    """Say whether a row begins a list of elevations, be it with a faulty one, and is no title."""
    has_digit = re.search(r"\d", plain(cells[0]))
    return _is_number(cells[0]) or (len(cells) == 1 and bool(has_digit))


def unnamed_layout(label: str, rows: list[Row]) -> Layout:
    """Return the first two columns, unless the table has more, or has titles for them that were not understood."""
    first = next((position for position, row in enumerate(rows) if _is_meant_as_point(row.cells)), None)
    if first is None:
        return Layout([])
    has_other_titles = first > 0 and len(rows[first - 1].cells) == 2 and "pvsyst" not in plain(str(rows[first - 1]))
    if has_other_titles or sum(map(_is_number, rows[first].cells)) > 2:
        raise InputError(f"{label} needs two columns, named azimuth and elevation, in degrees. {FROM_NORTH}")
    firsts = [number(cells[0]) for _, cells in rows[first:]]
    if (
        len(firsts) >= _FEWEST_IN_A_LIST
        and max(map(abs, firsts)) < 90
        and firsts not in (sorted(firsts), sorted(firsts)[::-1])
    ):
        raise InputError(
            f"{label}: its azimuths are all under 90 and in no order. If it is a list of elevations with decimal "
            "commas, write points in their place. Otherwise name its columns azimuth and elevation."
        )
    return Layout(rows[first:])


def _is_meant_as_point(cells: list[str]) -> bool:
    """Say whether a row is a point, be it a faulty one, and not a title."""
    if len(cells) == 2 and _is_number(cells[1]):
        return True
    starts_with_azimuth = abs(number(cells[0])) <= 360
    return starts_with_azimuth and bool(re.search(r"\d", plain("".join(cells[1:]))) or len(cells) <= 2)
