"""A skyline from the user's table of azimuths and elevations, or from a list of elevations alone."""

import math
import re
from typing import Any

import numpy as np

from siamsun.errors import InputError, counted, notify
from siamsun.readers.horizon_tables import (
    FROM_NORTH,
    Layout,
    Row,
    list_of_heights,
    named_layout,
    read_rows,
    unnamed_layout,
)
from siamsun.readers.tables.compass import about_azimuths, compass_degrees, origin_in
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.summary import tell_read
from siamsun.readers.tables.words import plain

_SAYS_ANTICLOCKWISE = re.compile(r"(anti|counter)-? ?clockwise|\bccw\b|ทวนเข็ม")
# A wider gap between azimuths gets a notice. It is a quarter of the circle and a degree to spare.
_WIDEST_GAP_DEGREES = 91
# So many azimuths that all stay below a full turn in radians, rounded up, are taken for radians.
_FEWEST_POINTS_TO_SEE_RADIANS = 5
_FULL_TURN_RADIANS = 6.3
# Each azimuth is moved up by at most so many degrees, after all have shrunk by this share to stay below 360°.
_SPREAD_DEGREES = 1e-4
_SHRINKAGE = 1e-6


def read_horizon(source: Any) -> tuple[np.ndarray, np.ndarray]:
    """Return the (point,) azimuths of a skyline, ascending clockwise from north, and its elevations, in degrees."""
    table = read_rows(source)
    label = table.label
    layout = named_layout(label, table.rows)
    if layout is None and (heights := list_of_heights(table.rows)):
        return _evenly_spaced(label, heights)
    layout = layout or unnamed_layout(label, table.rows)
    if not layout.points:
        raise InputError(f"{label} has no row with an azimuth and an elevation. {FROM_NORTH}")

    from_south = _counts_from_south(label, table.all_rows, layout)
    azimuths = [_azimuth(label, row, layout.azimuth, from_south) for row in layout.points]
    elevations = [_elevation(label, row, layout.elevation) for row in layout.points]

    facts = [counted(len(azimuths), "point"), f"azimuths clockwise from {'south' if from_south else 'north'}"]
    used = (layout.azimuth, layout.elevation)
    unused = [title for index, title in enumerate(layout.titles) if title and index not in used]
    tell_read(label.removeprefix("--horizon "), "a skyline", facts, unused)
    return _skyline(label, np.array(azimuths), np.array(elevations))


def _evenly_spaced(label: str, heights: list[Row]) -> tuple[np.ndarray, np.ndarray]:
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


def _counts_from_south(label: str, all_rows: list[list[str]], layout: Layout) -> bool:
    """Say whether azimuths count from the south: as their title or a remark says, or as PVsyst's do.

    Those are known by running from −180 to 180 in a file that is called .hor or names PVsyst.
    """
    title = plain(layout.titles[layout.azimuth]) if layout.titles else ""
    rows_of_points = {row.number for row in layout.points}
    other_rows = [cells for row, cells in enumerate(all_rows, 1) if row not in rows_of_points]
    lines = [" ".join(cells) for cells in other_rows if tuple(cells) != layout.titles]
    remarks = about_azimuths(lines)
    if _SAYS_ANTICLOCKWISE.search(f"{title} {remarks}"):
        raise InputError(f"{label} says that its azimuths run anticlockwise. {FROM_NORTH}")
    if origin := origin_in(title) or origin_in(remarks):
        return origin == "south"
    if layout.is_pvgis or re.search("pvsyst|pvgis", title):
        return True
    azimuths = [number(cells[layout.azimuth]) for _, cells in layout.points if layout.azimuth < len(cells)]
    is_about_south = any(azimuth < 0 for azimuth in azimuths) and not any(180 < each < math.inf for each in azimuths)
    return is_about_south and (label.lower().endswith(".hor") or "pvsyst" in plain(" ".join(lines)))


def _azimuth(label: str, row: Row, column: int, from_south: bool) -> float:
    """Return the degrees clockwise from north in a row's cell."""
    text = row.cells[column] if column < len(row.cells) else ""
    if (degrees := compass_degrees(text)) is not None:
        return degrees
    azimuth = number(text)
    if from_south and -180 <= azimuth <= 360:
        return azimuth + 180 if azimuth <= 180 else azimuth - 180
    if not 0 <= azimuth <= 360:
        message = f"{label}, row {row.number}: the azimuth is {text!r}. {FROM_NORTH}"
        if azimuth < 0:
            message += " If the table counts from the south, add 180 to each, or call the column 'azimuth (0 = south)'."
        raise InputError(message)
    return azimuth


def _elevation(label: str, row: Row, column: int) -> float:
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
    # Equal heights on opposite sides stand for a level rim. Those on one side are an obstacle with no ends.
    is_level = np.ptp(elevation) == 0 and (elevation[0] <= 0 or gaps.max() < 2 * _WIDEST_GAP_DEGREES)
    if gaps.max() > _WIDEST_GAP_DEGREES and not is_level:
        notify(
            f"{label} has no point in the {gaps.max():.0f}° after azimuth {azimuth[gaps.argmax()]:.0f}°, so the "
            "skyline is a straight line there. In the tropics the sun also passes to the north."
        )
    return azimuth, elevation
