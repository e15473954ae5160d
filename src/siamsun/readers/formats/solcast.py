"""Solcast's CSV, in its present spelling and its earlier one, and the tables that its Python library saves.

Times name their zone, and end their intervals.
"""

import re

from siamsun.readers.formats.layout import Layout
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Key

_TIME_WITH_ZONE = re.compile(r".*\d:\d\d.*(Z|[+-]\d\d:\d\d)")


def layout(reading: Reading) -> Layout | None:
    """Return the layout of a file from Solcast, or None for any other file."""
    names = reading.head[0]
    # In lower case and without underscores, period_end and PeriodEnd are the same.
    spellings = {name.strip().lower().replace("_", ""): name.strip() for name in names}
    # pvlib moves the times to the middle of their intervals.
    time_name = spellings.get("periodend") or spellings.get("periodmid")
    if time_name is None:
        return None
    # The library leaves the length of the period out.
    first_values = reading.head[1] if len(reading.head) > 1 else []
    is_from_library = "ghi" in spellings and any(map(_TIME_WITH_ZONE.fullmatch, first_values))
    if "period" not in spellings and not is_from_library:
        return None
    columns: dict[Key, str] = {
        "date": time_name,
        "ghi": spellings.get("ghi", "ghi"),
        "lat": spellings.get("latitude", "lat"),
        "lon": spellings.get("longitude", "lon"),
    }
    is_forecast = "ghi10" in spellings or "ghi90" in spellings
    return Layout(
        rows_above=1,
        names=names,
        columns=columns,
        units={columns["ghi"]: "W/m2"},
        stamps="end" if "periodend" in spellings else "middle",
        modelled=True,
        notices=["its ghi is a forecast, as only those come with ghi10 or ghi90."] if is_forecast else [],
    )
