"""Open-Meteo's CSV, daily or hourly, for one place or several, with or without the rows on the places."""

import re
from functools import partial
from itertools import pairwise, takewhile
from typing import NamedTuple

from siamsun.errors import InputError
from siamsun.readers.formats.layout import CellReader, Layout, Place, Row
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Key
from siamsun.readers.tables.units import Unit

_ROLE_OF_VARIABLE = {
    "shortwave_radiation_sum": "ghi",
    "shortwave_radiation": "ghi",
    "sunshine_duration": "sunshine",
    "temperature_2m_max": "tmax",
    "temperature_2m_min": "tmin",
}
# The title of a column of values, such as "sunshine_duration (s)".
_TITLE = re.compile(r"(?P<variable>\w+)\s*\((?P<unit>.*)\)")
_SECONDS_PER_HOUR = 3600
_NO_PLACE = Place("", "")


class _Block(NamedTuple):
    """The start of one of a file's tables. Those of current values, of hours and of days follow each other."""

    header_row: int
    names: list[str]
    first_values: list[str]


def layout(reading: Reading) -> Layout | None:
    """Return the layout of a file from Open-Meteo, or None for any other file."""
    head = reading.head
    has_places = "utc_offset_seconds" in head[0]
    blocks = _blocks_in(reading) if has_places else []
    block = _block_to_read(blocks) if has_places else _block_at_top(head)
    if block is None or len(block.first_values) <= max(1, block.names.index("time")):
        return None

    columns: dict[Key, str] = {"date": "time"}
    units = {}
    titles = _titles_with_units(block.names)
    for title in titles:
        units[title[0]] = title["unit"]
        if title["variable"] in _ROLE_OF_VARIABLE:
            columns[_ROLE_OF_VARIABLE[title["variable"]]] = title[0]
    if not has_places and not _has_own_titles(block.names, titles):
        return None

    first_time = block.first_values[block.names.index("time")]
    if first_time.isdigit():
        raise InputError(f"{reading.label} has Unix times: download it again with the time format ISO 8601.")
    hourly = "T" in first_time
    result = Layout(
        rows_above=block.header_row + 1,
        names=block.names,
        columns=columns,
        units=units,
        # An hour's value is that of the hour before its time.
        stamps="end" if hourly else None,
        modelled=True,
        is_data=partial(_is_of_block, hourly),
    )
    if has_places:
        result.also_read = ["location_id"]
        result.also_unused = [name for other in blocks for name in other.names if name not in block.names]
        places = _rows_on_places(head, block)
        # All the places must be in one zone.
        (result.zone,) = {float(place["utc_offset_seconds"]) / _SECONDS_PER_HOUR for place in places}
        result.derived = _place_readers(places)
    return result


def is_modelled_sunshine(title: str, unit: Unit) -> bool:
    """Say whether a column of sunshine is Open-Meteo's, by its name and by its seconds, which no recorder's has."""
    return title.startswith("sunshine_duration") and unit.factor == 1 / _SECONDS_PER_HOUR


def _has_own_titles(names: list[str], titles: list[re.Match[str]]) -> bool:
    """Say whether a header without the rows on the places is Open-Meteo's. `titles` are its names that have units.

    A user may have added columns, such as the city. But sunshine_duration alone could then be anyone's.
    """
    variables = {title["variable"] for title in titles} & _ROLE_OF_VARIABLE.keys()
    all_have_units = len(titles) == len(names) - 1
    return bool(variables if all_have_units else variables - {"sunshine_duration"})


def _is_header(cells: list[str]) -> bool:
    """Say whether a row heads a table of values. The time comes first in it, or after the id of the place."""
    return "time" in cells[:2]


def _block_at_top(head: list[list[str]]) -> _Block | None:
    """Return the table with which a file begins, or None if it does not begin with one."""
    if len(head) < 2 or "time" not in head[0]:
        return None
    return _Block(header_row=0, names=head[0], first_values=head[1])


def _blocks_in(reading: Reading) -> list[_Block]:
    """Return all the tables of values in a file."""
    blocks = []
    with reading.open() as rows:
        for index, (cells, next_cells) in enumerate(pairwise(rows)):
            if _is_header(cells):
                blocks.append(_Block(header_row=index, names=cells, first_values=next_cells))
    return blocks


def _block_to_read(blocks: list[_Block]) -> _Block | None:
    """Return the last table that has radiation, sunshine, Tmax or Tmin, or else the last of all, or else None."""
    for block in reversed(blocks):
        variables = [name.split(" ")[0] for name in block.names]
        if any(variable in _ROLE_OF_VARIABLE for variable in variables):
            return block
    return blocks[-1] if blocks else None


def _titles_with_units(names: list[str]) -> list[re.Match[str]]:
    """Return the matches of `_TITLE` among the names of the columns."""
    matches = [_TITLE.fullmatch(name.strip()) for name in names]
    return [match for match in matches if match]


def _is_of_block(hourly: bool, row: Row) -> bool:
    """Say whether a row has values at the step of the table that is read. A table of days may follow the hours."""
    time = row["time"]
    has_clock_time = "T" in time
    return time[:1].isdigit() and has_clock_time == hourly


def _rows_on_places(head: list[list[str]], block: _Block) -> list[Row]:
    """Return the rows of the table of places, with which the file begins and which an empty row ends."""
    names = head[0]
    rows = takewhile(any, head[1 : block.header_row])
    return [dict(zip(names, cells, strict=False)) for cells in rows]


def _place_readers(places: list[Row]) -> dict[Key, CellReader]:
    """Return the readers of a row's position and station. A file of one place has no ids, so its id is empty."""
    place_by_id = {place.get("location_id", ""): Place(place["latitude"], place["longitude"]) for place in places}

    def place_of(row: Row) -> Place:
        return place_by_id.get(row["location_id"], _NO_PLACE)

    def station_of(row: Row) -> str:
        place = place_by_id.get(row["location_id"])
        if place is None:
            return f"Open-Meteo {row['location_id']}"
        return f"Open-Meteo {place.lat} {place.lon}"

    return {"lat": lambda row: place_of(row).lat, "lon": lambda row: place_of(row).lon, "station": station_of}
