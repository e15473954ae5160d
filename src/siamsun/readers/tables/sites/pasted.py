"""Positions as they are pasted from a web map: both coordinates in one cell, or a link."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from urllib.parse import unquote_plus

from siamsun.readers.tables.column_titles import role_name
from siamsun.readers.tables.header import Column, Header, find_header
from siamsun.readers.tables.numbers import coordinate
from siamsun.readers.tables.rows import Reading, Rows
from siamsun.readers.tables.sites.titles import PLANT_NAME
from siamsun.readers.tables.words import NOTE, plain, squashed

_DEGREES = r"-?\d+(?:\.\d+)?"
# Links of Google Maps, OpenStreetMap and their like. A link's pin comes before the centre of its view.
_LINKS = [
    re.compile(pattern.replace("LAT", f"(?P<lat>{_DEGREES})").replace("LON", f"(?P<lon>{_DEGREES})"))
    for pattern in (
        r".*!3dLAT!4dLON",
        r".*[?&]mlat=LAT&mlon=LON",
        r".*[?&](?:q|query|destination)=(?:loc:)?LAT, *LON",
        r".*/(?:place|search)/LAT, *LON",
        r".*[?&]ll=LAT, *LON",
        # Only a close view stands for a place, and that of a route does not.
        r"(?!.*/dir/).*/@LAT,LON,(?:(?:1[3-9]|2\d)[.\d]*z|\d{1,4}m|\d+a)",
        r".*#map=(?:1[3-9]|2\d)[.\d]*/LAT/LON",
        r"geo:LAT,LON",
        r"point ?z? ?\( *LON +LAT",
    )
]
_NAMED_PLACE = re.compile(r"(?!.*!3d).*/place/(?P<position>\d+°[^/]*)")
_SEPARATOR = re.compile(r" *[,;/] *| +")
# No position in degrees, minutes and seconds is longer.
_MOST_CHARACTERS = 80

# These match whole titles, once they are squashed to their letters and digits.
_LAT = "(lat|latitude|ละติจูด)"
_LON = "(lon|long|lng|longitude|ลองจิจูด)"
_LONGITUDE_FIRST = re.compile(f".*({_LON}{_LAT}|xy)")
_PAIR_TITLE = re.compile(f"(gps)?(coord(inate)?s?|position|gps|พิกัด.*|ที่ตั้ง|link|url)?({_LAT}{_LON}|{_LON}{_LAT})?")

# The roles of the columns of a list without a header, by which of its first cells are coordinates.
_BARE_LAYOUTS: dict[tuple[bool, ...], list[str]] = {
    (True, True): ["lat", "lon"],
    (False, True, True): ["station", "lat", "lon"],
    (True, True, False): ["lat", "lon", "station"],
}


def split_position(text: str, longitude_first: bool = False) -> tuple[str, str] | None:
    """Return the texts of the latitude and the longitude in a cell that holds both, or None if it does not."""
    text = plain(text)
    if named_place := _NAMED_PLACE.match(unquote_plus(text)):
        text = named_place["position"]
    for link in _LINKS:
        if match := link.match(unquote_plus(text)):
            return match["lat"], match["lon"]
    text = text.strip("()[] ")
    if len(text) > _MOST_CHARACTERS:
        return None
    splits = []
    for separator in _SEPARATOR.finditer(text):
        first, second = text[: separator.start()], text[separator.end() :]
        orders = [(second, first), (first, second)] if longitude_first else [(first, second), (second, first)]
        # The other order serves where the hemispheres show it, as in 100.56E 13.73N.
        splits += [pair for pair in orders if _are_coordinates(*pair)][:1]
    return splits[0] if len(splits) == 1 else None


def _is_coordinate(text: str) -> bool:
    return abs(coordinate(text, "lat")) <= 180 or abs(coordinate(text, "lon")) <= 180


def _are_coordinates(lat: str, lon: str) -> bool:
    return abs(coordinate(lat, "lat")) <= 180 and abs(coordinate(lon, "lon")) <= 180


def _is_precise_position(text: str) -> bool:
    """Say whether a cell holds a position that is not in whole degrees, and so is no number such as 1,100."""
    pair = split_position(text)
    return pair is not None and (coordinate(pair[0], "lat") % 1 != 0 or coordinate(pair[1], "lon") % 1 != 0)


def pasted_header(readings: list[Reading]) -> Header | None:
    """Return the header of a table whose positions are in one column, or that is only a list of positions.

    Its reading has that column split in two. It is None for any other table.
    """
    # The right delimiter is the one that parts the first rows into most cells.
    for reading in sorted(readings, key=_width, reverse=True):
        header = _header_with_pairs(reading) or _header_of_bare_list(reading)
        if header:
            return header
    return None


def _width(reading: Reading) -> int:
    """Return the number of cells in the first row that names a column of places, or else in the very first row."""
    named = [cells for cells in reading.head if _names_places(cells)]
    rows = named or [cells for cells in reading.head if any(cells)]
    return len(rows[0]) if rows else 0


def _is_pair_title(title: str) -> bool:
    return bool(squashed(title)) and bool(_PAIR_TITLE.fullmatch(squashed(title)))


def _names_places(cells: list[str]) -> bool:
    """Say whether a row has the title of a column of names or of positions."""
    for cell in cells:
        if role_name(cell) in ("station", "id") or PLANT_NAME.fullmatch(squashed(cell)) or _is_pair_title(cell):
            return True
    return False


def _header_with_pairs(reading: Reading) -> Header | None:
    row = next((row for row, cells in enumerate(reading.head) if _names_places(cells)), None)
    if row is None:
        return None
    titles = reading.head[row]
    index = _column_of_pairs(titles, reading.head[row + 1 :])
    if index is None:
        return None
    header = find_header([_split(reading, row, index, titles)])
    # Messages name the user's own column.
    positions = {"lat": Column(index, titles[index]), "lon": Column(index + 1, titles[index])}
    return replace(header, columns=header.columns | positions)


def _column_of_pairs(titles: list[str], rows_below: list[list[str]]) -> int | None:
    """Return the index of the column that holds whole positions: by its title, or else by most of its cells."""
    by_content = []
    for index, title in enumerate(titles):
        cells = [row[index] for row in rows_below if index < len(row) and row[index].strip()]
        if _is_pair_title(title):
            side_by_side = [" ".join(row[index : index + 2]) for row in rows_below if len(row) > len(titles)]
            if any(map(split_position, cells + side_by_side)):
                return index
        if sum(map(_is_precise_position, cells)) > len(cells) / 2:
            by_content.append(index)
    return by_content[0] if len(by_content) == 1 else None


def _split(reading: Reading, header_row: int, index: int, titles: list[str]) -> Reading:
    """Return a reading in which the column at `index` is two, from the row of these titles on."""
    split = partial(_with_pair_split, header_row=header_row, index=index, titles=titles)

    @contextmanager
    def open_split() -> Iterator[Rows]:
        with reading.open() as rows:
            yield split(rows)

    return replace(reading, head=list(split(iter(reading.head))), open=open_split)


def _with_pair_split(rows: Rows, header_row: int, index: int, titles: list[str]) -> Rows:
    """Yield the rows with two cells in place of the one at `index`. What is no position stays as the latitude."""
    longitude_first = bool(_LONGITUDE_FIRST.fullmatch(squashed(titles[index])))
    for row, cells in enumerate(rows):
        if row < header_row or index >= len(cells):
            yield cells
            continue
        pair = ("lat", "lon") if cells == titles else split_position(cells[index], longitude_first)
        taken = 1
        if pair is None and len(cells) > len(titles):
            # It was pasted without quotes, so its comma has parted it already.
            pair = split_position(", ".join(cells[index : index + 2]), longitude_first)
            taken = 2 if pair else 1
        # A link without a position has no digit to show that its row is no note, so it gets a longitude.
        lat, lon = pair or (cells[index], "0" if "://" in cells[index] else "")
        yield [*cells[:index], lat, lon, *cells[index + taken :]]


def _header_of_bare_list(reading: Reading) -> Header | None:
    """Return a header for rows that have none: each a latitude and a longitude, perhaps with a name beside them."""
    rows = (cells for cells in reading.head if any(cells) and not NOTE.match(plain(cells[0])))
    cells = next(rows, [])
    roles = _BARE_LAYOUTS.get(tuple(map(_is_coordinate, cells)))
    if len(cells) == 3 and cells[0].isdigit() and _is_precise_position(f"{cells[1]}; {cells[2]}"):
        roles = ["id", "lat", "lon"]
    if roles is None:
        return _header_of_bare_pairs(reading, cells)
    titles = [f"column {index + 1}" for index in range(len(roles))]
    columns = {role: Column(index, titles[index]) for index, role in enumerate(roles)}
    return Header(reading, 0, titles, "", columns, {}, names=titles)


def _header_of_bare_pairs(reading: Reading, first_cells: list[str]) -> Header | None:
    """Return a header for rows that have none, and have each whole position in a single cell."""
    indices = [index for index, cell in enumerate(first_cells) if _is_precise_position(cell)]
    if len(indices) != 1:
        return None
    return _header_of_bare_list(_split(reading, header_row=0, index=indices[0], titles=[""] * len(first_cells)))
