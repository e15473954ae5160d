"""The CSV of the Copernicus CAMS Radiation Service, at any step from a minute to a month."""

import datetime as dt

from siamsun.physics.sun import DEGREES_PER_HOUR
from siamsun.readers.formats.heading import lines_of, stated
from siamsun.readers.formats.layout import Layout, Place
from siamsun.readers.tables.rows import Reading

# The first column. It holds the start and the end of each interval in ISO 8601, with a slash between them.
_PERIOD = "# Observation period"
_SHORTEST_MONTH_DAYS = 28


def layout(reading: Reading) -> Layout | None:
    """Return the layout of a file from CAMS, or None for any other file."""
    head = reading.head
    header_row = next((index for index, cells in enumerate(head) if len(cells) > 1 and cells[0] == _PERIOD), None)
    if header_row is None:
        return None
    names = head[header_row]
    lines = lines_of(reading)
    place = Place(
        lat=stated(lines, r"Latitude.*: *(-?[\d.]+)", "latitude"),
        lon=stated(lines, r"Longitude.*: *(-?[\d.]+)", "longitude"),
    )
    if header_row + 1 == len(head):
        raise ValueError("it has no values")

    first_period = head[header_row + 1][0]
    start, end = map(dt.datetime.fromisoformat, first_period.split("/"))
    step_days = (end - start).days
    date_length = _date_length(step_days)
    unit = "Wh/m2/month" if step_days >= _SHORTEST_MONTH_DAYS else "Wh/m2"
    in_solar_time = "solar" in stated(lines, "Time reference:(.*)", "time reference").lower()
    return Layout(
        rows_above=header_row + 1,
        names=names,
        columns={"date": _PERIOD, "ghi": "GHI"},
        units=dict.fromkeys(names, unit),
        derived={"date": lambda row: row[_PERIOD][:date_length]},
        place=place,
        zone=float(place.lon) / DEGREES_PER_HOUR if in_solar_time else 0,
        stamps="start",
        modelled=True,
    )


def _date_length(step_days: int) -> int:
    """Return how many characters of an interval's start name its month, its day or its time, whichever the step is."""
    if step_days >= _SHORTEST_MONTH_DAYS:
        return len("YYYY-MM")
    if step_days:
        return len("YYYY-MM-DD")
    return len("YYYY-MM-DDThh:mm")
