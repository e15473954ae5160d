"""Meteostat's CSV of days, months or normals. Its sunshine is in minutes, summed over the day or the month."""

from siamsun.readers.formats.layout import Layout
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Key

# A header has all the names of one of these sets: that of its first files, of its months, or of those with sources.
_SIGNATURES = (
    {"tmin", "tmax", "prcp", "wspd", "pres"},
    {"tmin", "tmax", "prcp", "pres", "tsun"},
    {"tsun", "tsun_source"},
)
_COLUMNS_NAMED_AS_ROLES = ("year", "month", "day", "station", "lat", "lon", "tmax", "tmin")
_MINUTES_IN_DAY = 1440


def layout(reading: Reading) -> Layout | None:
    """Return the layout of a file from Meteostat, or None for any other file."""
    names = reading.head[0]
    if not any(signature.issubset(names) for signature in _SIGNATURES):
        return None
    columns: dict[Key, str] = {role: role for role in _COLUMNS_NAMED_AS_ROLES}
    columns["date"] = "date" if "date" in names else "time"
    columns["sunshine"] = "tsun"
    has_totals = "tsun" in names and _has_monthly_totals(reading, names.index("tsun"))
    units = {"tsun": "min/month" if has_totals else "min", "tmax": "C", "tmin": "C"}
    return Layout(rows_above=1, names=names, columns=columns, units=units)


def _has_monthly_totals(reading: Reading, column: int) -> bool:
    """Say whether most of the sunshine in a column has more minutes than a day. It may come after years without any."""
    days = 0
    months = 0
    with reading.open() as rows:
        next(rows)
        for cells in rows:
            minutes = number(cells[column]) if column < len(cells) else 0
            if minutes > _MINUTES_IN_DAY:
                months += 1
            elif minutes > 0:
                days += 1
    return months > days
