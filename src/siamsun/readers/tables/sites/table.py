"""The places in a table, whichever way it gives their positions."""

import re
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import numpy as np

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
from siamsun.readers.tables.words import plain, squashed

_POSITION_ADVICE = ", or one column of both or of links in quotes, or the columns easting and northing"
_UNIT = re.compile(r"|°|deg(rees?)?|องศา|%(/°?[ck])?|ft|feet|m|m/s|rad|[kmg]?w(p|dc|ac)?|-|rai|ไร่")
_UTM_ADVICE = "--crs EPSG:32647 for UTM zone 47N, or EPSG:32648 for 48N; on the Indian 1975 datum, EPSG:24047 or 24048"


def table_rows(source: Any, crs: str | None, plants: bool) -> PlaceRows:
    """Return the rows of a table of sites or of `plants`. `crs` is what the user gave for eastings and northings."""
    header = _with_best_names(_with_units_below(_header_with_positions(source)), plants)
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
    remarks = "\n".join(" ".join(row) for row in header.reading.head[: max(header.row_count - 1, 0)])
    return PlaceRows(sites, has_position, others, sheet.problems, _origins(header, used), decimal_mark, remarks)


def _header_with_positions(source: Any) -> Header:
    """Return a header with columns of degrees if the table has them, or else with its other kind of position."""
    ways = readings(source)
    try:
        header = find_header(ways)
        require_positions(header, _POSITION_ADVICE)
    except InputError as error:
        other = utm.projected_header(ways) or pasted_header(ways)
        if other is not None:
            return other
        if "found no header row" in str(error):
            raise InputError(
                f"{ways[0].label}: found no positions. Add lat and lon in degrees{_POSITION_ADVICE}."
            ) from None
        raise
    return header


def _with_units_below(header: Header) -> Header:
    """Return the header with any row of units below it that only tables of places have, such as ft or kWp."""
    below = header.reading.head[header.row_count : header.row_count + 1]
    units = [cell.strip(" ()[]") for row in below for cell in row]
    if not any(units) or not all(_UNIT.fullmatch(plain(unit)) for unit in units):
        return header
    cells = [f"{title} ({unit})" if unit else title for title, unit in zip_longest(header.cells, units, fillvalue="")]
    return replace(header, row_count=header.row_count + 1, cells=cells)


def _with_best_names(header: Header, plants: bool) -> Header:
    """Return the header with a column such as "project" for the names, unless it has a better one."""
    columns = dict(header.columns)
    usual = squashed(columns["station"].title) if "station" in columns else None
    candidates = []
    if usual is None or titles.AREA_NAME.fullmatch(usual) or (plants and not titles.OWN_NAME.fullmatch(usual)):
        candidates.append(titles.PLANT_NAME)
    if usual is None:
        candidates.append(titles.OTHER_NAME)
    for candidate in candidates:
        for index, title in enumerate(header.cells):
            if candidate.fullmatch(squashed(title)):
                return replace(header, columns=columns | {"station": Column(index, title)})
    return header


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
    if not np.isfinite([sheet.data[axis] for axis in utm.AXES]).any():
        sheet.problems.settle(skip=False)
    if utm.are_degrees(sheet) and is_projected(crs):
        raise InputError(f"{sheet.label}: {names} hold degrees, and not the units of --crs. Leave out --crs.")
    if not utm.are_degrees(sheet) and not is_projected(crs):
        raise InputError(
            f"{sheet.label}: {names} look like UTM, in metres. Give lat and lon in degrees or, for sites and plants, "
            f"name the CRS: {_UTM_ADVICE}. A column of zones then counts row by row."
        )
    zone_column = utm.zone_column(sheet.header, cells) if utm.is_utm(crs) else None
    sheet.data["lat"], sheet.data["lon"] = utm.in_degrees(sheet, crs, cells[zone_column.index] if zone_column else None)
    return [zone_column] if zone_column else []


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
