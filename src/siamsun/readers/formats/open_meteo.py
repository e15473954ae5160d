"""Open-Meteo's CSV, daily or hourly, for one place or several, with or without the rows on the places."""

import re

from siamsun.readers.formats.layout import Layout
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Key

_ROLES = {
    "shortwave_radiation_sum": "ghi",
    "shortwave_radiation": "ghi",
    "sunshine_duration": "sunshine",
    "temperature_2m_max": "tmax",
    "temperature_2m_min": "tmin",
}
_NAME = re.compile(r"(\w+) \((.*)\)")


def layout(reading: Reading) -> Layout | None:
    head = reading.head
    placed = "utc_offset_seconds" in head[0]
    top = next((i for i, cells in enumerate(head) if "time" in cells[:2]), None) if placed else 0
    if top is None or "time" not in head[top][:2]:
        return None
    named = [match for cell in head[top] if (match := _NAME.fullmatch(cell.strip()))]
    columns: dict[Key, str] = {_ROLES[match[1]]: match[0] for match in named if match[1] in _ROLES}
    if not placed and not (columns and len(named) == len(head[top]) - 1):
        return None
    hourly = "T" in head[top + 1][head[top].index("time")]
    found = Layout(top + 1, head[top], {"date": "time", **columns}, {match[0]: match[2] for match in named})
    # An hour's value is that of the hour before its time. A block of days may follow the hours.
    found.stamps = "end" if hourly else None
    found.is_data = lambda row: row["time"][:1].isdigit() and ("T" in row["time"]) == hourly
    if not placed:
        return found
    places = [dict(zip(head[0], cells, strict=False)) for cells in head[1:top] if any(cells)]
    (found.zone,) = {float(place["utc_offset_seconds"]) / 3600 for place in places}
    by_id = {place.get("location_id", ""): (place["latitude"], place["longitude"]) for place in places}
    found.derived = {
        "lat": lambda row: by_id.get(row["location_id"], ("", ""))[0],
        "lon": lambda row: by_id.get(row["location_id"], ("", ""))[1],
        "station": lambda row: " ".join(["Open-Meteo", *by_id.get(row["location_id"], [row["location_id"]])]),
    }
    return found
