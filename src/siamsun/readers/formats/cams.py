"""The CSV of the Copernicus CAMS Radiation Service, at any step from a minute to a month."""

import datetime as dt

from siamsun.readers.formats.layout import Layout, lines_of, stated
from siamsun.readers.tables.rows import Reading

_PERIOD = "# Observation period"


def layout(reading: Reading) -> Layout | None:
    top = next((i for i, cells in enumerate(reading.head) if len(cells) > 1 and cells[0] == _PERIOD), None)
    if top is None:
        return None
    lines, names = lines_of(reading), reading.head[top]
    place = stated(lines, r"Latitude.*: *(-?[\d.]+)"), stated(lines, r"Longitude.*: *(-?[\d.]+)")
    if top + 1 == len(reading.head):
        raise ValueError("it has no values")
    start, end = (dt.datetime.fromisoformat(text) for text in reading.head[top + 1][0].split("/"))
    days = (end - start).days
    # How much of the interval's start makes a month, a day or a time.
    length = 7 if days >= 28 else 10 if days else 16
    return Layout(
        top + 1,
        names,
        {"date": _PERIOD, "ghi": "GHI"},
        dict.fromkeys(names, "Wh/m2/month" if days >= 28 else "Wh/m2"),
        {"date": lambda row: row[_PERIOD][:length]},
        place,
        zone=float(place[1]) / 15 if "solar" in stated(lines, "Time reference:(.*)").lower() else 0,
        stamps="start",
    )
