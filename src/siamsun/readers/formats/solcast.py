"""Solcast's CSV, in its present spelling and its earlier one. Times name their zone, and end their intervals."""

from siamsun.readers.formats.layout import Layout
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Key


def layout(reading: Reading) -> Layout | None:
    own = {name.strip().lower().replace("_", ""): name.strip() for name in reading.head[0]}
    if not {"periodend", "period"} <= own.keys():
        return None
    ghi = own.get("ghi", "ghi")
    columns: dict[Key, str] = {"date": own["periodend"], "ghi": ghi}
    columns |= {"lat": own.get("latitude", "lat"), "lon": own.get("longitude", "lon")}
    return Layout(1, reading.head[0], columns, {ghi: "W/m2"}, stamps="end")
