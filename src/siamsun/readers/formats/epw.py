"""EnergyPlus weather files, as pvlib reads them. Each month keeps the year that it was taken from."""

import io
import re
from typing import Any

import numpy as np
import pandas as pd

from siamsun.physics.sun import DEGREES_PER_HOUR
from siamsun.readers.formats.heading import lines_of
from siamsun.readers.formats.layout import Layout, Place
from siamsun.readers.tables.rows import Reading, listed_rows

_HEADING_ROWS = 8
_LOCATION_CELLS = 10
_MISSING_RADIATION = 9999
_TIME_COLUMNS = ["year", "month", "day", "hour", "minute"]
# PVGIS leaves the place without a name, and its later files have a comment on the time of their irradiance.
_PVGIS = re.compile(r"^LOCATION,unknown,.*ECMWF|Irradiance Time Offset|PVGIS", re.IGNORECASE)
# These words in the heading mark a typical year or a model's radiation, which is no sensor's record.
_NOT_MEASURED = re.compile(r"TMY|IWEC|ERA5|SYNTHETIC")


def layout(reading: Reading) -> Layout | None:
    """Return the layout of an EPW file, or None for any other file."""
    if not _is_epw(reading.head):
        return None
    from pvlib.iotools import read_epw

    hours, metadata = read_epw(io.StringIO(_comma_separated(reading)))
    if hours.index.has_duplicates:
        raise ValueError("it has more than one row an hour")
    table = hours.drop(columns=_TIME_COLUMNS).astype(str)
    table["time"] = hours.index.strftime("%Y-%m-%d %H:%M")
    # Empty rows stand in for the heading, so that messages give the file's own row numbers.
    rows: list[list[str]] = [[] for _ in range(_HEADING_ROWS)]
    rows += table.fillna("").to_numpy().tolist()
    heading = lines_of(reading)[:_HEADING_ROWS]
    is_from_pvgis = any(map(_PVGIS.search, heading))
    return Layout(
        rows_above=_HEADING_ROWS,
        names=list(table.columns),
        columns={"date": "time", "ghi": "ghi"},
        units={"ghi": "Wh/m2", "temp_air": "C"},
        place=Place(str(metadata["latitude"]), str(metadata["longitude"])),
        station=metadata["city"].strip("- "),
        zone=0 if is_from_pvgis and _is_in_utc(hours, metadata) else metadata["TZ"],
        modelled=is_from_pvgis or any(map(_NOT_MEASURED.search, heading)),
        stamps="start",
        gap_numbers=(_MISSING_RADIATION,),
        source=listed_rows(reading.label, rows),
    )


def _is_in_utc(hours: pd.DataFrame, metadata: dict[str, Any]) -> bool:
    """Say whether the light is centred nearer to noon if the rows are in UTC, as PVGIS writes them under any zone."""
    ghi = pd.to_numeric(hours["ghi"], errors="coerce").to_numpy(float)
    light = np.where((ghi > 0) & (ghi < _MISSING_RADIATION), ghi, 0)
    # An hour is numbered by its end. The angles are those of the sun from noon, if the rows are in UTC.
    degrees = (hours["hour"].to_numpy(float) - 12.5) * DEGREES_PER_HOUR + metadata["longitude"]
    in_utc = light @ np.cos(np.radians(degrees))
    in_stated_zone = light @ np.cos(np.radians(degrees - metadata["TZ"] * DEGREES_PER_HOUR))
    return bool(in_utc > in_stated_zone)


def _is_epw(head: list[list[str]]) -> bool:
    """Say whether a file begins with a whole row LOCATION, and has a row DATA PERIODS."""
    location = head[0]
    if len(location) < _LOCATION_CELLS or location[0] != "LOCATION":
        return False
    return any(cells[:1] == ["DATA PERIODS"] for cells in head)


def _comma_separated(reading: Reading) -> str:
    """Return the whole file as the text that pvlib expects, with no quotes and with commas only between cells."""
    lines = []
    with reading.open() as rows:
        for cells in rows:
            lines.append(",".join(cell.replace(",", " ").replace('"', "") for cell in cells))
    return "\n".join(lines)
