"""Meteostat's CSV of days, months or normals. Its sunshine is in minutes, summed over the day or the month.

Meteostat fills gaps with forecasts. Its later files name each value's sources, so that those can be left out.
"""

import re
from collections import Counter

from siamsun.errors import counted
from siamsun.readers.formats.layout import Layout, Row, rows_by_name
from siamsun.readers.tables.column_titles import role_of
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Key

_SIGNATURES = ({"tmin", "tmax", "prcp", "wspd", "pres"}, {"tmin", "tmax", "prcp", "pres", "tsun"})
_PARAMETERS = {
    *("temp", "tavg", "tmin", "tmax", "txmn", "txmx", "rhum", "prcp", "snow", "snwd"),
    *("wdir", "wspd", "wpgt", "pres", "tsun", "cldc"),
}
_MEASUREMENTS = ("tmax", "tmin", "tsun")
_COLUMNS_NAMED_AS_ROLES = ("year", "month", "day", "station", "lat", "lon", "tmax", "tmin")
# The sources that are weather models, such as dwd_mosmix and metno_forecast.
_MODEL = re.compile("mosmix|forecast|model", re.IGNORECASE)
_MINUTES_IN_DAY = 1440


def layout(reading: Reading) -> Layout | None:
    """Return the layout of a file from Meteostat, or None for any other file."""
    names = reading.head[0]
    if not any(signature.issubset(names) for signature in _SIGNATURES) and not _has_sources(names):
        return None
    columns: dict[Key, str] = {role: role for role in _COLUMNS_NAMED_AS_ROLES}
    columns["date"] = "date" if "date" in names else "time"
    columns["sunshine"] = "tsun"

    forecasts: Counter[str] = Counter()
    sunshine_days = 0
    sunshine_months = 0
    for row in rows_by_name(reading, 1, names):
        forecasts.update(name for name in _MEASUREMENTS if row[name].strip() and _is_forecast(name, row))
        minutes = number(row["tsun"])
        sunshine_days += 0 < minutes <= _MINUTES_IN_DAY
        sunshine_months += minutes > _MINUTES_IN_DAY
    return Layout(
        rows_above=1,
        names=names,
        columns=columns,
        # No day has as many minutes as the sunshine of a month.
        units={"tsun": "min/month" if sunshine_months > sunshine_days else "min", "tmax": "C", "tmin": "C"},
        is_gap=_is_forecast,
        also_read=[f"{name}_source" for name in _MEASUREMENTS],
        notices=[_about_forecasts(forecasts)] if forecasts else [],
    )


def _has_sources(names: list[str]) -> bool:
    """Say whether a header names the source of a measurement, and has only Meteostat's columns and plain ones."""
    if not any(name in names and f"{name}_source" in names for name in _MEASUREMENTS):
        return False
    return all(not name or name.removesuffix("_source") in _PARAMETERS or role_of(name) for name in names)


def _is_forecast(name: str, row: Row) -> bool:
    """Say whether a model is among the sources of a row's value in the column `name`."""
    return bool(_MODEL.search(row[f"{name}_source"]))


def _about_forecasts(forecasts: Counter[str]) -> str:
    """Return the notice about the forecasts that were counted in each column."""
    counts = ", ".join(f"{counted(count, 'value')} of {name}" for name, count in forecasts.items())
    return f"what its *_source columns mark as forecasts is modelled, not measured, and was taken for gaps: {counts}."
