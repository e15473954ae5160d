"""EnergyPlus weather files, as pvlib reads them. Each month keeps the year that it was taken from."""

import io

from siamsun.readers.formats.layout import Layout, Place
from siamsun.readers.tables.rows import Reading, listed_rows

_HEADING_ROWS = 8
_LOCATION_CELLS = 10
_MISSING_RADIATION = 9999


def layout(reading: Reading) -> Layout | None:
    """Return the layout of an EPW file, or None for any other file."""
    if not _is_epw(reading.head):
        return None
    from pvlib.iotools import read_epw

    hours, metadata = read_epw(io.StringIO(_comma_separated(reading)))
    if hours.index.has_duplicates:
        raise ValueError("it has more than one row an hour")
    table = hours[["ghi", "temp_air"]].astype(str)
    table["time"] = hours.index.strftime("%Y-%m-%d %H:%M")
    # Empty rows stand in for the heading, so that messages give the file's own row numbers.
    rows: list[list[str]] = [[] for _ in range(_HEADING_ROWS)]
    rows += table.fillna("").to_numpy().tolist()
    return Layout(
        rows_above=_HEADING_ROWS,
        names=list(table.columns),
        columns={"date": "time", "ghi": "ghi"},
        units={"ghi": "Wh/m2", "temp_air": "C"},
        place=Place(str(metadata["latitude"]), str(metadata["longitude"])),
        station=metadata["city"].strip("- "),
        zone=metadata["TZ"],
        stamps="start",
        gap_numbers=(_MISSING_RADIATION,),
        source=listed_rows(reading.label, rows),
    )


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
