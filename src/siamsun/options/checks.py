"""The checks that declarations name.

Each takes the option's label and a value. It returns the value in its usual form, or raises an `InputError`.
"""

import datetime as dt
import math
from collections.abc import Mapping
from functools import partial
from numbers import Integral
from typing import Any

from siamsun.core.limits import FIRST_YEAR, LAST_YEAR
from siamsun.core.variables import LEVELS
from siamsun.errors import InputError, choose, notify, number_between
from siamsun.options.option import Check

_ROLES = (
    "ghi", "sunshine", "tmax", "tmin", "date", "time", "year", "month", "day", "doy", "minute",
    "station", "id", "lat", "lon",
)  # fmt: skip


def one_of(*choices: str) -> Check:
    """Return a check for one of these names, in any letter case."""
    return partial(choose, choices=choices)


def number(low: float, high: float) -> Check:
    """Return a check for a number from `low` to `high`."""
    return partial(number_between, low=low, high=high)


def whole(low: int, high: int, advice: str = "") -> Check:
    """Return a check for a whole number from `low` to `high`, whose refusal ends with `advice`."""
    return partial(_whole, low=low, high=high, advice=advice)


def _whole(label: str, value: Any, low: int, high: int, advice: str) -> int:
    if not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(f"{label} is {value}: give a whole number from {low:,} to {high:,}. {advice}".strip())
    return int(value)


def tilt(label: str, value: Any) -> float | str:
    """Return a tilt in degrees, or one of the words "optimal" and "surface"."""
    word = str(value).strip().lower()
    if word in ("optimal", "surface"):
        return word
    return number_between(label, value, 0, 90, ", or optimal")


def azimuth() -> Check:
    """Return a check for degrees clockwise from north."""
    advice = ", clockwise from north. PVsyst and PVGIS count from the south, so add 180 to theirs"
    return partial(number_between, low=0, high=360, advice=advice)


def losses(label: str, value: Any) -> float:
    """Return losses in percent, with a notice if they look like a share."""
    percent = number_between(label, value, 0, 99)
    if 0 < percent < 0.5:
        notify(f"--losses {percent:g} is {percent:g}%. For {100 * percent:g}%, give --losses {100 * percent:g}.")
    return percent


def temp_coefficient(label: str, value: Any) -> float:
    """Return a temperature coefficient in percent for each K, and refuse one that looks like a share."""
    percent = number_between(label, value, -1, 0)
    if -0.02 < percent < 0:
        raise InputError(f"{label} is {percent:g}, which looks like a share. Give percent: {100 * percent:g}.")
    return percent


def level(label: str, value: Any) -> str | None:
    """Return the name of a level of exceedance. True stands for "p50", and False for none."""
    if isinstance(value, bool):
        return "p50" if value else None
    return choose(label, value, LEVELS)


def date(label: str, value: Any) -> dt.date:
    """Return the day of an ISO date, or of any object whose text begins with one."""
    text = value.strip() if isinstance(value, str) else str(value)[:10]
    try:
        day = dt.date.fromisoformat(text)
    except ValueError:
        raise InputError(f"{label} is {str(value)!r}: give a real date as YYYY-MM-DD, such as 2024-03-01.") from None
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise InputError(f"{label} is {day}: give a year from {FIRST_YEAR} to {LAST_YEAR}.")
    return day


def box(label: str, value: Any) -> tuple[float, float, float, float]:
    """Return west, south, east and north, from four numbers or from a text with commas between them."""
    refusal = InputError(f"--bbox is {value!r}: give four numbers W,S,E,N, such as 98,17,101,20.")
    edges = value.split(",") if isinstance(value, str) else value
    try:
        west, south, east, north = map(float, edges)
    except (TypeError, ValueError):
        raise refusal from None
    if not all(map(math.isfinite, (west, south, east, north))):
        raise refusal
    if west >= east or south >= north:
        raise InputError(
            f"--bbox {west:.8g},{south:.8g},{east:.8g},{north:.8g} is reversed or empty: west must be less than east, "
            "and south less than north. The order is W,S,E,N."
        )
    return west, south, east, north


def crs(label: str, value: Any) -> str:
    """Return a CRS as text, taking a bare number for an EPSG code. core/projection.py looks it up later."""
    text = value.to_string() if hasattr(value, "to_string") else str(value).strip()
    return f"EPSG:{text}" if text.isdigit() else text


def roles(label: str, value: Any) -> dict[str, str]:
    """Return the name of the column that the user chose for each role."""
    if not isinstance(value, Mapping):
        raise InputError(f"{label} is {value!r}: give a dictionary such as {{'ghi': 'SlrW_Avg'}}.")
    return {choose(label, role, _ROLES): str(name) for role, name in value.items()}
