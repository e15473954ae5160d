"""NOAA's daily station files: GHCN-Daily, and the Global Summary of the Day (GSOD)."""

import math
import re
from functools import partial
from statistics import median

from siamsun.readers.formats.layout import CellReader, Layout, Row
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Key

_STATION_AND_DATE: dict[Key, str] = {
    "id": "STATION",
    "station": "NAME",
    "date": "DATE",
    "lat": "LATITUDE",
    "lon": "LONGITUDE",
}
_GSOD_MISSING = 9999.9

_GHCN_MISSING = -9999
_GHCN_ELEMENTS: dict[Key, str] = {"tmax": "TMAX", "tmin": "TMIN", "sunshine": "TSUN"}
_GHCN_STATION_ID = re.compile(r"[A-Z]{2}[A-Z0-9]\w{5}\d{3}")
_GHCN_ELEMENT_CODE = re.compile(r"[A-Z][A-Z\d]{3}")
# The columns of GHCN's long form, which has a row for each day and element, and may have no header.
_LONG_FORM_NAMES = ["ID", "DATE", "ELEMENT", "VALUE", "MFLAG", "QFLAG", "SFLAG", "OBS_TIME"]
# NOAA serves tenths of °C, or through its web pages °C or °F. In the tropics their ranges do not meet.
_HIGHEST_CELSIUS = 50
_HIGHEST_FAHRENHEIT = 125
# The unit is judged by so many temperatures.
_TEMPERATURES_TO_JUDGE_BY = 200
# A number as low as this marks a gap, and says nothing of the unit.
_HIGHEST_GAP_NUMBER = -999


def gsod_layout(reading: Reading) -> Layout | None:
    """Return the layout of a file of the Global Summary of the Day, or None for any other file."""
    names = reading.head[0]
    has_temperatures = {"STATION", "DATE", "MAX", "MIN"}.issubset(names)
    has_signature = "MAX_ATTRIBUTES" in names or "FRSHTT" in names
    if not (has_temperatures and has_signature):
        return None
    return Layout(
        rows_above=1,
        names=names,
        columns={**_STATION_AND_DATE, "tmax": "MAX", "tmin": "MIN"},
        units={"MAX": "F", "MIN": "F"},
        gap_numbers=(_GSOD_MISSING,),
    )


def ghcn_layout(reading: Reading) -> Layout | None:
    """Return the layout of a file of GHCN-Daily, in its long form or its wide one, or None for any other file.

    A value that failed one of NOAA's quality checks is a gap.
    """
    if len(reading.head) < 2:
        return None
    first_row, second_row = reading.head[:2]
    if len(second_row) < 3 or not _GHCN_STATION_ID.fullmatch(second_row[0]):
        return None
    if _is_in_long_form(second_row):
        has_header = not _GHCN_STATION_ID.fullmatch(first_row[0])
        return _long_form_layout(has_header)
    if first_row[0] == "STATION" and "DATE" in first_row:
        return _wide_form_layout(reading)
    return None


def _is_in_long_form(cells: list[str]) -> bool:
    """Say whether a row of values is one of the long form, with a date of digits and then the code of an element."""
    if len(cells) != len(_LONG_FORM_NAMES):
        return False
    row = dict(zip(_LONG_FORM_NAMES, cells, strict=True))
    return row["DATE"].isdigit() and bool(_GHCN_ELEMENT_CODE.fullmatch(row["ELEMENT"]))


def _long_form_layout(has_header: bool) -> Layout:
    """Return the layout of a file with a row for each day and element. Its temperatures are in tenths of °C."""
    return Layout(
        rows_above=1 if has_header else 0,
        names=_LONG_FORM_NAMES,
        columns={"id": "ID", "date": "DATE"},
        units={"sunshine": "min", "tmax": "C", "tmin": "C"},
        derived={role: partial(_long_form_value, element) for role, element in _GHCN_ELEMENTS.items()},
        also_read=["ELEMENT", "VALUE", "QFLAG"],
        is_data=lambda row: row["ELEMENT"] in _GHCN_ELEMENTS.values(),
    )


def _long_form_value(element: str, row: Row) -> str:
    """Return the text of a row's value if the row is of this element, and otherwise no text."""
    if row["ELEMENT"] != element:
        return ""
    return _checked_value(row["VALUE"], row["QFLAG"], in_tenths=element != "TSUN")


def _wide_form_layout(reading: Reading) -> Layout:
    """Return the layout of a file with a column for each element. Its temperatures show their unit by their size."""
    usual_temperature = _usual_temperature(reading)
    in_fahrenheit = _HIGHEST_CELSIUS < usual_temperature <= _HIGHEST_FAHRENHEIT
    in_tenths = usual_temperature > _HIGHEST_FAHRENHEIT
    unit = "F" if in_fahrenheit else "C"
    derived: dict[Key, CellReader] = {
        "tmax": partial(_wide_form_value, "TMAX", in_tenths=in_tenths),
        "tmin": partial(_wide_form_value, "TMIN", in_tenths=in_tenths),
        "sunshine": partial(_wide_form_value, "TSUN", in_tenths=False),
    }
    return Layout(
        rows_above=1,
        names=reading.head[0],
        columns=_STATION_AND_DATE | _GHCN_ELEMENTS,
        units={"TMAX": unit, "TMIN": unit, "TSUN": "min"},
        derived=derived,
        also_read=[f"{element}_ATTRIBUTES" for element in _GHCN_ELEMENTS.values()],
    )


def _usual_temperature(reading: Reading) -> float:
    """Return the median of the first values of TMAX, or else of TMIN, or 0 if there are none.

    They may come after years without any, so more than the head of the file is searched.
    """
    names = reading.head[0]
    column = next((names.index(name) for name in ("TMAX", "TMIN") if name in names), None)
    temperatures = []
    with reading.open() as rows:
        for cells in rows:
            if column is None or column >= len(cells):
                continue
            temperature = number(cells[column])
            if _HIGHEST_GAP_NUMBER < temperature < math.inf:
                temperatures.append(temperature)
            if len(temperatures) == _TEMPERATURES_TO_JUDGE_BY:
                break
    return median(temperatures) if temperatures else 0


def _wide_form_value(element: str, row: Row, in_tenths: bool) -> str:
    """Return the text of an element's value. The second of its attributes, which commas part, is the quality flag."""
    attributes = row[f"{element}_ATTRIBUTES"].split(",")
    quality_flag = attributes[1] if len(attributes) > 1 else ""
    return _checked_value(row[element], quality_flag, in_tenths)


def _checked_value(text: str, quality_flag: str, in_tenths: bool) -> str:
    """Return the text of a value in whole units, or no text if it is missing or has a quality flag."""
    value = number(text)
    if quality_flag.strip() or value == _GHCN_MISSING:
        return ""
    if in_tenths and math.isfinite(value):
        return f"{value / 10:.1f}"
    return text
