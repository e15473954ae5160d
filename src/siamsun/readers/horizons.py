"""A skyline from the user's table of compass azimuths and elevations."""

import math
import re
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from siamsun.errors import InputError, notify, refuse_many
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.rows import Reading, readings
from siamsun.readers.tables.units import BRACKETS
from siamsun.readers.tables.words import NOTE, squashed

# These match whole titles, once they are squashed to their letters and digits and are without their brackets.
_AZIMUTH_TITLE = re.compile(r"(horizon|compass)?(a|az|azi|azimuth|bearing|direction)(deg|degrees)?|(มุม)?ทิศ.*")
_ELEVATION_TITLE = re.compile(
    r"(horizon|skyline)?(h|hhor|el|elev|elevation|alt|altitude|height|angle|horizon)(angle)?(deg|degrees)?|มุมเงย.*"
)
_PVGIS_TITLES = ["a", "hhor"]
_MOST_ROWS = 100_000
# A wider gap between azimuths gets a notice. It is a quarter of the circle and a degree to spare.
_WIDEST_GAP_DEGREES = 91
# So many azimuths that all stay below a full turn in radians, rounded up, are taken for radians.
_FEWEST_POINTS_TO_SEE_RADIANS = 5
_FULL_TURN_RADIANS = 6.3
# Each azimuth is moved up by at most so many degrees, after all have shrunk by this share to stay below 360°.
_SPREAD_DEGREES = 1e-4
_SHRINKAGE = 1e-6
_FROM_NORTH = "Give degrees clockwise from north, from 0 to 360."


class _Columns(NamedTuple):
    """The indices of the two columns of a skyline, and whose table it is."""

    azimuth: int
    elevation: int
    is_pvgis: bool
    """Whether the table is PVGIS's, which counts azimuths from the south and has a legend below its values."""


def read_horizon(source: Any) -> tuple[np.ndarray, np.ndarray]:
    """Return the (point,) azimuths of a skyline, ascending clockwise from north, and its elevations, in degrees."""
    # A comma may be a decimal mark, so it is the last choice among delimiters that do as well.
    reading = max(reversed(readings(source)), key=_count_points_in_head)
    label = f"--horizon {reading.label}"
    with reading.open() as lines:
        rows = [_cells(line, reading) for line in islice(lines, _MOST_ROWS + 1)]
    refuse_many(label, len(rows), _MOST_ROWS, "rows")

    first_point = next((index for index, cells in enumerate(rows) if _is_point(cells)), None)
    if first_point is None:
        raise InputError(f"{label} has no row with an azimuth and an elevation. {_FROM_NORTH}")
    rows_above = [cells for cells in rows[:first_point] if any(cells)]
    columns = _named_columns(label, rows_above) or _unnamed_columns(label, rows_above, rows[first_point])

    azimuths = []
    elevations = []
    for row, cells in enumerate(rows[first_point:], start=first_point + 1):
        if _holds_values(cells, columns):
            azimuth, elevation = _point(f"{label}, row {row}", cells, columns)
            azimuths.append(azimuth)
            elevations.append(elevation)
    return _skyline(label, np.array(azimuths), np.array(elevations))


def _cells(line: list[str], reading: Reading) -> list[str]:
    """Return the cells of a row. Besides the delimiter, spaces or runs of tabs may part the columns."""
    if len(line) == 1:
        return line[0].split()
    if reading.delimiter == "\t":
        return [cell for cell in line if cell]
    return line


def _is_point(cells: list[str]) -> bool:
    """Say whether a row has at least two numbers."""
    return sum(math.isfinite(number(cell)) for cell in cells) >= 2


def _count_points_in_head(reading: Reading) -> int:
    return sum(_is_point(_cells(line, reading)) for line in reading.head)


def _named_columns(label: str, rows_above: list[list[str]]) -> _Columns | None:
    """Return the columns from the nearest row above the points that names each just once, or None if no row does."""
    for header in reversed(rows_above):
        titles = [squashed(BRACKETS.sub("", cell)) for cell in header]
        azimuth_columns = [index for index, title in enumerate(titles) if _AZIMUTH_TITLE.fullmatch(title)]
        elevation_columns = [index for index, title in enumerate(titles) if _ELEVATION_TITLE.fullmatch(title)]
        if len(azimuth_columns) != 1 or len(elevation_columns) != 1:
            continue
        if re.search(r"\brad", " ".join(header).lower()):
            raise InputError(f"{label} is in radians: give degrees.")
        return _Columns(azimuth_columns[0], elevation_columns[0], is_pvgis=titles[:2] == _PVGIS_TITLES)
    return None


def _unnamed_columns(label: str, rows_above: list[list[str]], first_point: list[str]) -> _Columns:
    """Return the first two columns, unless the table has more, or has titles for them that were not understood."""
    filled_cells = [cell for cell in first_point if cell]
    last_above = rows_above[-1] if rows_above else []
    has_other_titles = len(last_above) == 2 and not NOTE.match(last_above[0])
    if len(filled_cells) > 2 or has_other_titles:
        raise InputError(f"{label} needs two columns, named azimuth and elevation, in degrees. {_FROM_NORTH}")
    return _Columns(azimuth=0, elevation=1, is_pvgis=False)


def _holds_values(cells: list[str], columns: _Columns) -> bool:
    """Say whether a row should be a point, since it is not empty, nor a note, nor a line of PVGIS's legend."""
    if not any(cells) or NOTE.match(cells[0].lower()):
        return False
    is_legend = columns.is_pvgis and cells[0][:1].isalpha()
    return not is_legend


def _point(where: str, cells: list[str], columns: _Columns) -> tuple[float, float]:
    """Return the azimuth from north and the elevation in a row, in degrees. `where` names the row in messages."""
    azimuth_text = cells[columns.azimuth] if columns.azimuth < len(cells) else ""
    origin = 180 if columns.is_pvgis else 0
    azimuth = number(azimuth_text) + origin
    if not 0 <= azimuth <= 360:
        message = f"{where}: the azimuth is {azimuth_text!r}. {_FROM_NORTH}"
        if azimuth < 0:
            message += " If the table counts from the south, add 180 to each."
        raise InputError(message)

    elevation_text = cells[columns.elevation] if columns.elevation < len(cells) else ""
    elevation = number(elevation_text)
    if not -90 <= elevation <= 90:
        raise InputError(f"{where}: the elevation is {elevation_text!r}. Give degrees above the level, up to 90.")
    return azimuth, elevation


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
