"""Meteostat's daily and monthly CSV. Its sunshine is in minutes."""

from siamsun.readers.formats.layout import Layout
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Key

_SIGNATURE = {"tmin", "tmax", "prcp", "wspd", "pres"}
_COLUMNS_NAMED_AS_ROLES = ("year", "month", "day", "station", "lat", "lon", "tmax", "tmin")


def layout(reading: Reading) -> Layout | None:
    """Return the layout of a file from Meteostat, or None for any other file."""
    names = reading.head[0]
    if not _SIGNATURE.issubset(names):
        return None
    columns: dict[Key, str] = {role: role for role in _COLUMNS_NAMED_AS_ROLES}
    columns["date"] = "date" if "date" in names else "time"
    columns["sunshine"] = "tsun"
    return Layout(rows_above=1, names=names, columns=columns, units={"tsun": "min", "tmax": "C", "tmin": "C"})
