"""Meteostat's daily and monthly CSV. Its sunshine is in minutes."""

from siamsun.readers.formats.layout import Layout
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Key

_PLAIN = ("year", "month", "day", "station", "lat", "lon", "tmax", "tmin")


def layout(reading: Reading) -> Layout | None:
    names = reading.head[0]
    if not {"tmin", "tmax", "prcp", "wspd", "pres"} <= set(names):
        return None
    columns: dict[Key, str] = {name: name for name in _PLAIN}
    columns |= {"date": "date" if "date" in names else "time", "sunshine": "tsun"}
    return Layout(1, names, columns, {"tsun": "min", "tmax": "C", "tmin": "C"})
