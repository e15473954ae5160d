"""A skyline from the user's table of azimuths and elevations, or from a list of elevations alone."""

import math
import re
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from siamsun.errors import InputError, counted, notify, refuse_many
from siamsun.readers.tables.column_titles import is_units_row
from siamsun.readers.tables.compass import compass_degrees
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.rows import Reading, readings
from siamsun.readers.tables.summary import tell_read
from siamsun.readers.tables.units import BRACKETS
from siamsun.readers.tables.words import NOTE, plain, squashed

# These match whole titles, once they are squashed to their letters and digits and are without their brackets.
_AZIMUTH_TITLE = re.compile(r"(horizon|compass)?(a|az|azi|azimuth|bearing|direction|heading)(deg|degrees)?|(มุม)?ทิศ.*")
_ELEVATION_TITLE = re.compile(
    r"(horizon|skyline)?(h|hhor|el|elev|elevation|alt|altitude|height|angle|horizon)(angle)?(deg|degrees)?|มุมเงย.*"
)
_PVGIS_TITLES = ["a", "hhor"]
# These are looked for in the plain text above the points, and in the titles of the two columns.
_SAYS_FROM_SOUTH = re.compile(
    r"from (the )?south|(?<![\d.])0 ?°? ?(=|is) ?s(outh)?\b|\bs(outh)? ?= ?0(?![\d.])|จากทิศใต้"
)
_SAYS_ANTICLOCKWISE = re.compile(r"(anti|counter)-? ?clockwise|\bccw\b|ทวนเข็ม")
_SAYS_OTHER_UNIT = re.compile(r"\b(rad|radians?|gon|grads?|mils?|percent|m|metres?|meters?|ft|feet|zenith)\b|%|เมตร")
_MOST_ROWS = 100_000
_FEWEST_IN_A_LIST = 4
# A wider gap between azimuths gets a notice. It is a quarter of the circle and a degree to spare.
_WIDEST_GAP_DEGREES = 91
# So many azimuths that all stay below a full turn in radians, rounded up, are taken for radians.
_FEWEST_POINTS_TO_SEE_RADIANS = 5
_FULL_TURN_RADIANS = 6.3
# Each azimuth is moved up by at most so many degrees, after all have shrunk by this share to stay below 360°.
_SPREAD_DEGREES = 1e-4
_SHRINKAGE = 1e-6
_FROM_NORTH = "Give degrees clockwise from north, from 0 to 360."


class _Row(NamedTuple):
    """A row that is neither empty nor a note."""

    number: int
    cells: list[str]


class _Layout(NamedTuple):
    """Where a skyline's points stand in its table."""

    points: list[_Row]
    azimuth: int = 0
    """The index of the column of azimuths."""
    elevation: int = 1
    titles: tuple[str, ...] = ()
    is_pvgis: bool = False
    """Whether the table is PVGIS's, which counts azimuths from the south."""


def read_horizon(source: Any) -> tuple[np.ndarray, np.ndarray]:
    """Return the (point,) azimuths of a skyline, ascending clockwise from north, and its elevations, in degrees."""
    # A comma may be a decimal mark, so it is the last choice among delimiters that do as well.
    reading = max(reversed(readings(source)), key=_likelihood)
    label = f"--horizon {reading.label}"
    with reading.open() as lines:
        all_rows = [_cells(line, reading) for line in islice(lines, _MOST_ROWS + 1)]
    refuse_many(label, len(all_rows), _MOST_ROWS, "rows")
    rows = [_Row(row, cells) for row, cells in enumerate(all_rows, 1) if any(cells) and not NOTE.match(plain(cells[0]))]

    layout = _named_layout(label, rows)
    if layout is None and (heights := _list_of_heights(rows)):
        return _evenly_spaced(label, heights)
    layout = layout or _unnamed_layout(label, rows)
    if not layout.points:
        raise InputError(f"{label} has no row with an azimuth and an elevation. {_FROM_NORTH}")

    text_above = plain(" ".join(cell for cells in all_rows[: layout.points[0].number - 1] for cell in cells))
    if _SAYS_ANTICLOCKWISE.search(text_above):
        raise InputError(f"{label} says that its azimuths run anticlockwise. {_FROM_NORTH}")
    from_south = _counts_from_south(reading.label, text_above, layout)
    azimuths = [_azimuth(label, row, layout.azimuth, from_south) for row in layout.points]
    elevations = [_elevation(label, row, layout.elevation) for row in layout.points]

    facts = [counted(len(azimuths), "point"), f"azimuths clockwise from {'south' if from_south else 'north'}"]
    used = (layout.azimuth, layout.elevation)
    tell_read(
        reading.label, "a skyline", facts, [t for index, t in enumerate(layout.titles) if t and index not in used]
    )
    return _skyline(label, np.array(azimuths), np.array(elevations))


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


def _named_layout(label: str, rows: list[_Row]) -> _Layout | None:
    """Return the layout below the last row above the numbers that names each column once, or None if no row does."""
    layout = None
    for position, (_, header) in enumerate(rows):
        if layout and any(map(_is_number, header)):
            break
        titles = [squashed(BRACKETS.sub("", cell)) for cell in header]
        azimuths = [index for index, title in enumerate(titles) if _AZIMUTH_TITLE.fullmatch(title)]
        elevations = [index for index, title in enumerate(titles) if _ELEVATION_TITLE.fullmatch(title)]
        if len(azimuths) == 1 and len(elevations) == 1:
            layout = _Layout(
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
    if layout.is_pvgis:
        # A legend follows its values.
        points = [row for row in points if not row.cells[0][:1].isalpha()]
    return layout._replace(points=points)


def _holds_no_value(cells: list[str]) -> bool:
    return is_units_row(cells) or not squashed("".join(cells))


def _list_of_heights(rows: list[_Row]) -> list[_Row]:
    """Return a row for each elevation of a file that has nothing else, down or across. Another file has none."""
    first = next((position for position, row in enumerate(rows) if _is_meant_as_height(row.cells)), len(rows))
    filled = [_Row(row, [cell for cell in cells if cell]) for row, cells in rows[first:]]
    if len(filled) == 1:
        filled = [_Row(filled[0].number, [cell]) for cell in filled[0].cells]
    single_count = sum(len(row.cells) == 1 for row in filled)
    if single_count < max(_FEWEST_IN_A_LIST, len(filled) / 2):
        return []
    return [_Row(row, [" ".join(cells)]) for row, cells in filled]


def _is_meant_as_height(cells: list[str]) -> bool:
    """Say whether a row begins a list of elevations, be it with a faulty one, and is no title."""
    has_digit = re.search(r"\d", plain(cells[0]))
    return _is_number(cells[0]) or (len(cells) == 1 and bool(has_digit))


def _evenly_spaced(label: str, heights: list[_Row]) -> tuple[np.ndarray, np.ndarray]:
    """Return the skyline of elevations that are evenly spaced clockwise from north, as PVGIS takes them."""
    steps = np.diff([row.number for row in heights])
    if steps.min() != steps.max():
        raise InputError(
            f"{label}, row {heights[steps.argmax()].number + 1} has no elevation, which would turn all that follow it. "
            "Fill it in, or remove the row."
        )
    elevations = np.array([_elevation(label, row, 0) for row in heights])
    spacing = 360 / elevations.size
    facts = [counted(elevations.size, "elevation"), f"one every {spacing:.4g}°, clockwise from north"]
    tell_read(label.removeprefix("--horizon "), "a skyline", facts, unused=[])
    return _skyline(label, np.arange(elevations.size) * spacing, elevations)


def _unnamed_layout(label: str, rows: list[_Row]) -> _Layout:
    """Return the first two columns, unless the table has more, or has titles for them that were not understood."""
    first = next((position for position, row in enumerate(rows) if _is_meant_as_point(row.cells)), None)
    if first is None:
        return _Layout([])
    has_other_titles = first > 0 and len(rows[first - 1].cells) == 2 and "pvsyst" not in plain(str(rows[first - 1]))
    if has_other_titles or sum(map(_is_number, rows[first].cells)) > 2:
        raise InputError(f"{label} needs two columns, named azimuth and elevation, in degrees. {_FROM_NORTH}")
    return _Layout(rows[first:])


def _is_meant_as_point(cells: list[str]) -> bool:
    """Say whether a row is a point, be it a faulty one, and not a title."""
    if len(cells) == 2 and _is_number(cells[1]):
        return True
    starts_with_azimuth = abs(number(cells[0])) <= 360
    return starts_with_azimuth and bool(re.search(r"\d", plain("".join(cells[1:]))) or len(cells) <= 2)


def _counts_from_south(file_name: str, text_above: str, layout: _Layout) -> bool:
    """Say whether azimuths count from the south: as the file says, or as PVsyst's do that run from −180 to 180."""
    if layout.is_pvgis or _SAYS_FROM_SOUTH.search(text_above):
        return True
    azimuths = [number(cells[layout.azimuth]) for _, cells in layout.points if layout.azimuth < len(cells)]
    is_about_south = any(azimuth < 0 for azimuth in azimuths) and not any(180 < each < math.inf for each in azimuths)
    return is_about_south and (file_name.lower().endswith(".hor") or "pvsyst" in text_above)


def _azimuth(label: str, row: _Row, column: int, from_south: bool) -> float:
    """Return the degrees clockwise from north in a row's cell."""
    text = row.cells[column] if column < len(row.cells) else ""
    if (degrees := compass_degrees(text)) is not None:
        return degrees
    azimuth = number(text)
    if from_south and -180 <= azimuth <= 360:
        return azimuth + 180 if azimuth <= 180 else azimuth - 180
    if not 0 <= azimuth <= 360:
        message = f"{label}, row {row.number}: the azimuth is {text!r}. {_FROM_NORTH}"
        if azimuth < 0:
            message += " If the table counts from the south, add 180 to each, or call the column 'azimuth (0 = south)'."
        raise InputError(message)
    return azimuth


def _elevation(label: str, row: _Row, column: int) -> float:
    """Return the degrees above the level in a row's cell."""
    text = row.cells[column] if column < len(row.cells) else ""
    elevation = number(text)
    if not -90 <= elevation <= 90:
        raise InputError(
            f"{label}, row {row.number}: the elevation is {text!r}. Give degrees above the level, up to 90."
        )
    return elevation


def _skyline(label: str, azimuth: np.ndarray, elevation: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Check the (point,) azimuths and elevations as a whole, and return them in strictly ascending order of azimuth."""
    if azimuth.size >= _FEWEST_POINTS_TO_SEE_RADIANS and azimuth.max() < _FULL_TURN_RADIANS:
        raise InputError(f"{label}: no azimuth is over {azimuth.max():.3g}. If they are radians, give degrees.")

    turns = np.diff(azimuth)
    runs_anticlockwise = (turns < 0).sum() > (turns > 0).sum()
    if runs_anticlockwise:
        azimuth, elevation = azimuth[::-1], elevation[::-1]
    order = np.argsort(azimuth, kind="stable")
    # Two points at one azimuth are an upright edge. A little room between them keeps their order.
    azimuth = azimuth[order] * (1 - _SHRINKAGE) + np.linspace(0, _SPREAD_DEGREES, order.size)
    elevation = elevation[order]

    gaps = np.diff(azimuth, append=azimuth[0] + 360)
    is_level = np.ptp(elevation) == 0
    if gaps.max() > _WIDEST_GAP_DEGREES and not is_level:
        notify(
            f"{label} has no point in the {gaps.max():.0f}° after azimuth {azimuth[gaps.argmax()]:.0f}°, so the "
            "skyline is a straight line there. In the tropics the sun also passes to the north."
        )
    return azimuth, elevation
