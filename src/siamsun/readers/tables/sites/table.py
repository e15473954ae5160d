"""The places in a table, whichever way it gives their positions."""

from dataclasses import replace
from typing import Any

from siamsun.core.projection import crs_of, is_projected
from siamsun.errors import InputError, notify
from siamsun.readers.tables.header import Column, Header, find_header
from siamsun.readers.tables.numbers import marks_in
from siamsun.readers.tables.places import PLACE_ROLES, require_positions, sites_of
from siamsun.readers.tables.rows import readings
from siamsun.readers.tables.sheet import Sheet, read_sheet
from siamsun.readers.tables.sites import titles, utm
from siamsun.readers.tables.sites.pasted import pasted_header
from siamsun.readers.tables.sites.rows import PlaceRows, TextColumn, limit_on
from siamsun.readers.tables.words import squashed

_UTM_ADVICE = "--crs EPSG:32647 for UTM zone 47N, or EPSG:32648 for 48N; on the Indian 1975 datum, EPSG:24047 or 24048"


def table_rows(source: Any, crs: str | None, plants: bool) -> PlaceRows:
    """Return the rows of a table of sites or of `plants`. `crs` is what the user gave for eastings and northings."""
    header = _with_best_names(_header_with_positions(source), plants)
    delimiter = header.reading.delimiter
    is_projected_table = "easting" in header.columns
    axes = utm.AXES if is_projected_table else ("lat", "lon")
    # In an easting such as 257,100 the mark groups thousands, unless semicolons show that it is the decimal mark.
    decimal = "," if delimiter == ";" else "."
    grouped = utm.AXES if is_projected_table and crs else ()
    sheet = read_sheet(header, (*PLACE_ROLES, *utm.AXES), grouped, decimal, most=limit_on(plants))
    cells = _cells_by_column(sheet)

    used = [header.columns[role] for role in ("station", "id", *axes) if role in header.columns]
    if is_projected_table:
        used += _add_degrees(sheet, crs, cells)
    elif crs:
        notify(f"--crs was not used: {sheet.label} gives its places in degrees.")
    sites, has_position = sites_of(sheet)

    used_indices = {column.index + offset for column in used for offset in range(column.width)}
    others = [
        TextColumn(title or f"column {index + 1}", cells[index])
        for index, title in enumerate(header.cells)
        if index not in used_indices and (title or any(cells[index]))
    ]
    decimal_mark = _decimal_mark([cells[header.columns[axis].index] for axis in axes], delimiter)
    return PlaceRows(sites, has_position, others, sheet.problems, _origins(header, used), decimal_mark)


def _header_with_positions(source: Any) -> Header:
    """Return a header with columns of degrees if the table has them, or else with its other kind of position."""
    ways = readings(source)
    try:
        header = find_header(ways)
        require_positions(header, ", or one column of both, or easting and northing")
    except InputError:
        other = utm.projected_header(ways) or pasted_header(ways)
        if other is None:
            raise
        return other
    return header


def _with_best_names(header: Header, plants: bool) -> Header:
    """Return the header with a column such as "project" for the names, unless it has a better one."""
    columns = dict(header.columns)
    if "station" in columns and columns["station"].index == columns.get("lat", Column(-1, "")).index:
        del columns["station"]
    better = titles.OWN_NAME if plants else titles.SITE_NAME
    has_better = "station" in columns and better.fullmatch(squashed(columns["station"].title))
    for index, title in enumerate(header.cells):
        if titles.PLANT_NAME.fullmatch(squashed(title)) and not has_better:
            columns["station"] = Column(index, title)
            break
    return replace(header, columns=columns)


def _cells_by_column(sheet: Sheet) -> list[list[str]]:
    """Return the texts of every column, in the sheet's rows of data."""
    wanted = set(sheet.rows.tolist())
    columns: list[list[str]] = [[] for _ in sheet.header.cells]
    with sheet.header.reading.open() as rows:
        for row, cells in enumerate(rows, start=1):
            if row not in wanted:
                continue
            for index, column in enumerate(columns):
                column.append(cells[index].strip() if index < len(cells) else "")
    return columns


def _add_degrees(sheet: Sheet, given_crs: str | None, cells: list[list[str]]) -> list[Column]:
    """Give a sheet of eastings and northings its "lat" and "lon". Return its column of zones if that was used."""
    crs = crs_of("--crs", given_crs) if given_crs else None
    names = " and ".join(repr(sheet.column(axis).title) for axis in utm.AXES)
    if utm.are_degrees(sheet) and is_projected(crs):
        raise InputError(f"{sheet.label}: {names} hold degrees, and not the units of --crs. Leave out --crs.")
    if not utm.are_degrees(sheet) and not is_projected(crs):
        raise InputError(
            f"{sheet.label}: {names} look like UTM, in metres. Give lat and lon in degrees or, for sites and plants, "
            f"name the CRS: {_UTM_ADVICE}. A column of zones then counts row by row."
        )
    zone_column = sheet.header.columns.get("zone")
    zones = cells[zone_column.index] if zone_column and utm.is_utm(crs) else []
    has_zones = utm.names_zones(zones)
    sheet.data["lat"], sheet.data["lon"] = utm.in_degrees(sheet, crs, zones if has_zones else None)
    return [zone_column] if zone_column and has_zones else []


def _decimal_mark(position_cells: list[list[str]], delimiter: str) -> str:
    """Return the decimal mark of a table's positions. Without one it is the point, but in doubt between semicolons."""
    marks = marks_in([cell for cells in position_cells for cell in cells])
    shown = marks.proven or marks.doubtful
    if len(shown) == 1 and delimiter:
        return shown.pop()
    return "" if delimiter == ";" else "."


def _origins(header: Header, used: list[Column]) -> list[str]:
    """Return the phrases that name the columns of the names and of the positions."""
    naming = [header.columns[role] for role in ("station", "id") if role in header.columns]
    placing = [column for column in used if column not in naming]
    phrases = []
    for what, columns in (("names", naming), ("places", placing)):
        quoted = dict.fromkeys(repr(column.title) for column in columns)
        if quoted:
            phrases.append(f"{what} from {' and '.join(quoted)}")
    return phrases
