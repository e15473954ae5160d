"""Open-Meteo's CSV, daily or hourly, for one place or several, with or without the rows on the places."""

import re
from itertools import pairwise, takewhile

from siamsun.errors import InputError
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
_NAME = re.compile(r"(\w+)\s*\((.*)\)")


def layout(reading: Reading) -> Layout | None:
    head = reading.head
    placed = "utc_offset_seconds" in head[0]
    top, names, first = _block(reading) if placed else (0, head[0], next(iter(head[1:]), []))
    if "time" not in names[:2] or len(first) < 2:
        return None
    named = [match for cell in names if (match := _NAME.fullmatch(cell.strip()))]
    columns: dict[Key, str] = {_ROLES[match[1]]: match[0] for match in named if match[1] in _ROLES}
    if not placed and not (columns and len(named) == len(names) - 1):
        return None
    if (stamp := first[names.index("time")]).isdigit():
        raise InputError(f"{reading.label} has Unix times: download it again with the time format ISO 8601.")
    hourly = "T" in stamp
    found = Layout(top + 1, names, {"date": "time", **columns}, {match[0]: match[2] for match in named})
    # An hour's value is that of the hour before its time. A block of days may follow the hours.
    found.stamps = "end" if hourly else None
    found.is_data = lambda row: row["time"][:1].isdigit() and ("T" in row["time"]) == hourly
    if not placed:
        return found
    places = [dict(zip(head[0], cells, strict=False)) for cells in takewhile(any, head[1:top])]
    (found.zone,) = {float(place["utc_offset_seconds"]) / 3600 for place in places}
    by_id = {place.get("location_id", ""): (place["latitude"], place["longitude"]) for place in places}
    found.derived = {
        "lat": lambda row: by_id.get(row["location_id"], ("", ""))[0],
        "lon": lambda row: by_id.get(row["location_id"], ("", ""))[1],
        "station": lambda row: " ".join(["Open-Meteo", *by_id.get(row["location_id"], [row["location_id"]])]),
    }
    return found


def _block(reading: Reading) -> tuple[int, list[str], list[str]]:
    """The row, the names and the first values of the block to read. Current values, hours and days follow each other,
    and the last that has any of our quantities is taken."""
    with reading.open() as rows:
        blocks = [(i, names, first) for i, (names, first) in enumerate(pairwise(rows)) if "time" in names[:2]]
    useful = [block for block in blocks if any(name.split(" ")[0] in _ROLES for name in block[1])]
    return (useful or blocks or [(0, [], [])])[-1]
