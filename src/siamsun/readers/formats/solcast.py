"""Solcast's CSV, in its present spelling and its earlier one. Times name their zone, and end their intervals."""

from siamsun.readers.formats.layout import Layout
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Key


def layout(reading: Reading) -> Layout | None:
    """Return the layout of a file from Solcast, or None for any other file."""
    names = reading.head[0]
    # In lower case and without underscores, period_end and PeriodEnd are the same.
    spellings = {name.strip().lower().replace("_", ""): name.strip() for name in names}
    if "periodend" not in spellings or "period" not in spellings:
        return None
    columns: dict[Key, str] = {
        "date": spellings["periodend"],
        "ghi": spellings.get("ghi", "ghi"),
        "lat": spellings.get("latitude", "lat"),
        "lon": spellings.get("longitude", "lon"),
    }
    return Layout(rows_above=1, names=names, columns=columns, units={columns["ghi"]: "W/m2"}, stamps="end")
