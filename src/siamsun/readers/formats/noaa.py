"""NOAA's daily station files: GHCN-Daily, and the Global Summary of the Day."""

import math
import re
from functools import partial
from itertools import islice
from statistics import median

from siamsun.readers.formats.layout import Layout, Row
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Key

_IDENTITY: dict[Key, str] = {"id": "STATION", "station": "NAME", "date": "DATE", "lat": "LATITUDE", "lon": "LONGITUDE"}
_ELEMENTS: dict[Key, str] = {"tmax": "TMAX", "tmin": "TMIN", "sunshine": "TSUN"}
_GHCN_ID = re.compile(r"[A-Z]{2}[A-Z0-9]\w{5}\d{3}")
_BY_STATION = ["ID", "DATE", "ELEMENT", "VALUE", "MFLAG", "QFLAG", "SFLAG", "OBS_TIME"]


def gsod_layout(reading: Reading) -> Layout | None:
    names = reading.head[0]
    if not {"STATION", "DATE", "MAX", "MIN"} <= set(names) or not {"MAX_ATTRIBUTES", "FRSHTT"} & set(names):
        return None
    return Layout(1, names, {**_IDENTITY, "tmax": "MAX", "tmin": "MIN"}, {"MAX": "F", "MIN": "F"}, gaps=(9999.9,))


def ghcn_layout(reading: Reading) -> Layout | None:
    """A value that failed one of NOAA's quality checks is a gap."""
    names, *rows = reading.head
    if not rows or len(rows[0]) < 3 or not _GHCN_ID.fullmatch(rows[0][0]):
        return None
    if len(rows[0]) == len(_BY_STATION) and re.fullmatch(r"[A-Z][A-Z\d]{3}", rows[0][2]) and rows[0][1].isdigit():
        return _element_a_row(headed=not _GHCN_ID.fullmatch(names[0]))
    if names[0] != "STATION" or "DATE" not in names:
        return None
    # NOAA serves tenths of °C, or through its web pages °C or °F. In the tropics their ranges do not meet.
    usual = _usual_value(reading, next((names.index(name) for name in ("TMAX", "TMIN") if name in names), None))
    degrees = "F" if 50 < usual <= 125 else "C"
    found = Layout(1, names, {**_IDENTITY, **_ELEMENTS}, {"TMAX": degrees, "TMIN": degrees, "TSUN": "min"})
    for role, name in _ELEMENTS.items():
        found.derived[role] = partial(_wide, name, usual > 125 and role != "sunshine")
    return found


def _usual_value(reading: Reading, column: int | None) -> float:
    """The median of a column's first values, which may come after years without any."""
    with reading.open() as rows:
        values = (number(row[column]) for row in rows if column is not None and column < len(row))
        return median(list(islice((value for value in values if -999 < value < math.inf), 200)) or [0])


def _value(text: str, flag: str, tenths: bool) -> str:
    value = number(text)
    return "" if flag.strip() or value == -9999 else f"{value / 10:.1f}" if tenths and math.isfinite(value) else text


def _wide(name: str, tenths: bool, row: Row) -> str:
    return _value(row[name], f"{row[name + '_ATTRIBUTES']},,".split(",")[1], tenths)


def _element_a_row(headed: bool) -> Layout:
    def value(element: str, row: Row) -> str:
        return _value(row["VALUE"], row["QFLAG"], element != "TSUN") if row["ELEMENT"] == element else ""

    return Layout(
        int(headed),
        _BY_STATION,
        {"id": "ID", "date": "DATE"},
        {"sunshine": "min", "tmax": "C", "tmin": "C"},
        {role: partial(value, element) for role, element in _ELEMENTS.items()},
        is_data=lambda row: row["ELEMENT"] in _ELEMENTS.values(),
    )
