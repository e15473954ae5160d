"""A skyline from the user's table of compass azimuths and elevations."""

import math
import re
from itertools import islice
from typing import Any

import numpy as np

from siamsun.errors import InputError, notify, refuse_many
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.rows import Reading, readings
from siamsun.readers.tables.units import BRACKETS
from siamsun.readers.tables.words import NOTE, squashed

_NAMES = (
    r"(horizon|compass)?(a|az|azi|azimuth|bearing|direction)(deg|degrees)?|(มุม)?ทิศ.*",
    r"(horizon|skyline)?(h|hhor|el|elev|elevation|alt|altitude|height|angle|horizon)(angle)?(deg|degrees)?|มุมเงย.*",
)
_MOST_POINTS, _WIDEST_GAP = 100_000, 90
_FROM_NORTH = "Give degrees clockwise from north, from 0 to 360."


def _cells(row: list[str], reading: Reading) -> list[str]:
    """Spaces, or runs of tabs, may also part the columns."""
    if len(row) == 1:
        return row[0].split()
    return [cell for cell in row if cell] if reading.delimiter == "\t" else row


def _is_point(cells: list[str]) -> bool:
    return sum(math.isfinite(number(cell)) for cell in cells) >= 2


def _columns(label: str, above: list[list[str]], first: list[str]) -> tuple[list[int], bool]:
    """Those of the azimuth and the elevation, and whether the table is PVGIS's, which counts from the south."""
    for header in above[::-1]:
        names = [squashed(BRACKETS.sub("", cell)) for cell in header]
        found = [[i for i, name in enumerate(names) if re.fullmatch(pattern, name)] for pattern in _NAMES]
        if all(len(each) == 1 for each in found):
            if re.search(r"\brad", " ".join(header).lower()):
                raise InputError(f"{label} is in radians: give degrees.")
            return [each[0] for each in found], names[:2] == ["a", "hhor"]
    if len([cell for cell in first if cell]) > 2 or any(len(row) == 2 and not NOTE.match(row[0]) for row in above[-1:]):
        raise InputError(f"{label} needs two columns, named azimuth and elevation, in degrees. {_FROM_NORTH}")
    return [0, 1], False


def read_horizon(source: Any) -> tuple[np.ndarray, np.ndarray]:
    """Ascending azimuths from north, and elevations, in degrees."""
    # A comma may be a decimal mark, so it is the last choice among delimiters that do as well.
    reading = max(readings(source)[::-1], key=lambda r: sum(_is_point(_cells(row, r)) for row in r.head))
    label = f"--horizon {reading.label}"
    with reading.open() as lines:
        rows = [_cells(row, reading) for row in islice(lines, _MOST_POINTS + 1)]
    refuse_many(label, len(rows), _MOST_POINTS, "rows")
    if (first := next((i for i, cells in enumerate(rows) if _is_point(cells)), None)) is None:
        raise InputError(f"{label} has no row with an azimuth and an elevation. {_FROM_NORTH}")
    columns, is_pvgis = _columns(label, [row for row in rows[:first] if any(row)], rows[first])
    points = []
    for row, cells in enumerate(rows[first:], first + 1):
        if not any(cells) or NOTE.match(cells[0].lower()) or (is_pvgis and cells[0][:1].isalpha()):
            continue
        texts = [cells[i] if i < len(cells) else "" for i in columns]
        azimuth, elevation = number(texts[0]) + 180 * is_pvgis, number(texts[1])
        if not 0 <= azimuth <= 360:
            south = " If the table counts from the south, add 180 to each." * (azimuth < 0)
            raise InputError(f"{label}, row {row}: the azimuth is {texts[0]!r}. {_FROM_NORTH}{south}")
        if not -90 <= elevation <= 90:
            raise InputError(
                f"{label}, row {row}: the elevation is {texts[1]!r}. Give degrees above the level, up to 90."
            )
        points.append((azimuth, elevation))
    return _in_order(label, *np.reshape(points, (-1, 2)).T)


def _in_order(label: str, azimuth: np.ndarray, elevation: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    if azimuth.size > 4 and azimuth.max() < 6.3:
        raise InputError(f"{label}: no azimuth is over {azimuth.max():.3g}. If they are radians, give degrees.")
    way = -1 if (np.diff(azimuth) < 0).sum() > (np.diff(azimuth) > 0).sum() else 1
    order = np.argsort(azimuth[::way], kind="stable")
    # Two points at one azimuth are an upright edge. A little room between them keeps their order.
    azimuth = azimuth[::way][order] * (1 - 1e-6) + np.linspace(0, 1e-4, order.size)
    gaps = np.diff(azimuth, append=azimuth[0] + 360)
    if gaps.max() > _WIDEST_GAP + 1 and np.ptp(elevation):
        notify(
            f"{label} has no point in the {gaps.max():.0f}° after azimuth {azimuth[gaps.argmax()]:.0f}°, so the "
            f"skyline is a straight line there. In the tropics the sun also passes to the north."
        )
    return azimuth, elevation[::way][order]
