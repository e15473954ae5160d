"""Finding the header of a table, and which of its columns has each role."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

from siamsun.core.system import quoted
from siamsun.errors import InputError, some
from siamsun.readers.tables.column_titles import (
    across_of,
    chosen_column,
    is_units_row,
    role_name,
    role_of,
    source_columns,
)
from siamsun.readers.tables.dates import is_whole_date, is_written_date
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.units import Unit
from siamsun.readers.tables.words import QUANTITIES, SUMMARIES, TEXT_ROLES, TIME_ROLES, plain, squashed

# A row scores one for each column that it names, and is a header with this score. One column that the user has chosen
# is enough.
_SCORE_OF_HEADER = 2
# A cell of this many characters is prose, and no title.
_PROSE_CHARACTERS = 200
# What a column holds is judged from this many rows below the header.
_SAMPLE_ROWS = 10

# The titles that a column of dates has when pandas saves it as an index without a name.
_TITLE_OF_INDEX = re.compile(r"|index|unnamed: 0")
_DECIMAL_NUMBER = re.compile(r"\s*-?\d+[.,]\d+\s*")
_NUMBER = re.compile(r"\s*-?\d+([.,]\d+)?\s*")
# The squashed titles of the columns that hold a position's minutes and seconds.
_MINUTES_TITLE = re.compile(r"(lat|latitude|lon|long|longitude)?(min|mins|minutes?|ลิปดา)")
_SECONDS_TITLE = re.compile(r"(lat|latitude|lon|long|longitude)?(sec|secs|seconds?|[ฟพ]ิลิปดา)")
# A title such as "lat (deg.min)", under which 18.47 means 18°47′.
_MINUTES_BEHIND_POINT = re.compile(r"(deg|dd|องศา) ?\. ?(min|mm|ลิปดา)")


@dataclass(frozen=True)
class Column:
    """A column of a table."""

    index: int
    """The column's place in the row, counted from 0."""
    title: str
    width: int = 1
    """The number of cells in a value. It is more than one where a position's minutes and seconds have their own."""


@dataclass(frozen=True)
class Header:
    """Where a table's values begin, and what its columns hold."""

    reading: Reading
    row_count: int
    """How many rows the header and what stands above it take."""
    cells: list[str]
    """The title of each column of the reading's rows."""
    title: str
    """The text that stands above the header, with a line for each cell."""
    columns: dict[str, Column]
    """The column of each role that the table has."""
    across: dict[int, Column]
    """The columns that are months, or the days of a month, by their number."""
    format: str = "a plain table"
    """What messages call the file's format."""
    names: list[str] = field(default_factory=list)
    """The titles of all the file's columns. A known format passes only some of them on as `cells`."""
    dated: list[str] = field(default_factory=list)
    """The titles of the columns whose first values are written as dates, whatever their roles."""
    units: dict[str, Unit] = field(default_factory=dict)
    """The unit of each quantity, where the format states it."""
    zone: float | None = None
    """The time zone in hours east of Greenwich, where the format states it."""
    stamps: str | None = None
    """Whether times mark the "start", "middle" or "end" of their intervals, where the format states it."""
    stamps_end_days: bool = False
    """Whether each row is a day that ends at its time, as in a logger's daily table."""
    era: str | None = None
    """The era of years that have two digits, "buddhist" or "western", where the file states it."""
    modelled: bool = False
    """Whether the format's values come from a satellite or a weather model, and not from sensors on the ground."""
    notices: Sequence[str] = ()
    """What the user should hear about a file of this format, in sentences that follow the file's name."""

    @property
    def unused(self) -> list[str]:
        """The titles of the file's columns that have no role, and are no month or day."""
        return self.unused_besides([*self.columns, *self.across])

    def unused_besides(self, keys: Iterable[str | int]) -> list[str]:
        """Return the titles of the file's columns that are left when those of these roles, months or days are read.

        Of two columns with one title, the one that is not read is named.
        """
        keys = set(keys)
        used: Counter[str] = Counter()
        for key, column in (*self.columns.items(), *self.across.items()):
            if key in keys:
                used.update(self.cells[column.index : column.index + column.width])
        unused = []
        for name in self.names:
            if used[name]:
                used[name] -= 1
            elif name:
                unused.append(name)
        return unused

    @property
    def days_across(self) -> bool:
        """Whether the columns across are the days of a month, and not months."""
        return len(self.across) > 12


class _CandidateRow(NamedTuple):
    """The row of a reading that is most like a header."""

    reading: Reading
    row: int
    """The row's place in the reading, counted from 0."""
    score: int


class _CandidateColumn(NamedTuple):
    """A column whose title names a role."""

    column: Column
    rank: int
    """How good a name the title is, with 0 the best."""


def find_header(readings: list[Reading], chosen: Mapping[str, str] | None = None) -> Header:
    """Return the header in the row that names most columns, under the delimiter or on the sheet that has it.

    `chosen` has the title of the column that the user names for some roles.
    """
    chosen = chosen or {}
    chosen_titles = {plain(title) for title in chosen.values()}
    candidates = [_best_row(reading, chosen_titles) for reading in readings if reading.head]
    headers = [candidate for candidate in candidates if candidate.score >= _SCORE_OF_HEADER]
    if not headers:
        # A column of dates beside columns that are not understood is a header too, and gets the better message.
        headers = [candidate for candidate in candidates if _names_dates(candidate)][:1]
    if not headers:
        headers = [header for header in map(_row_above_dates, readings) if header][:1]
    if not headers:
        raise InputError(_why_no_header(readings))
    is_workbook = not readings[0].delimiter
    if len(headers) > 1 and is_workbook:
        sheets = [quoted(candidate.reading.label) for candidate in headers]
        raise InputError(f"Several sheets hold a table. Name one, as in {some(sheets)}.")
    best = max(headers, key=lambda candidate: candidate.score)
    return _header_at(best.reading, best.row, chosen)


def _best_row(reading: Reading, chosen_titles: set[str]) -> _CandidateRow:
    """Return the first of a reading's rows with the highest score."""
    scores = [_score(cells, chosen_titles) for cells in reading.head]
    best_score = max(scores)
    return _CandidateRow(reading, scores.index(best_score), best_score)


def _score(cells: list[str], chosen_titles: set[str]) -> int:
    """Return how much a row is like a header: by its roles, its months or days across, and the user's titles."""
    # This is a quick way past rows of data.
    if len(cells) <= 1 or any(_DECIMAL_NUMBER.fullmatch(cell) for cell in cells):
        return 0
    titles = [cell for cell in cells if cell.strip() and len(cell) < _PROSE_CHARACTERS]
    roles = {role_name(title) for title in titles} - {None}
    chosen_here = chosen_titles & {plain(cell) for cell in cells}
    return len(roles) + len(across_of(cells)) + _SCORE_OF_HEADER * len(chosen_here)


def _names_dates(candidate: _CandidateRow) -> bool:
    """Say whether a row that could be a header has the title of a column of dates or times."""
    cells = candidate.reading.head[candidate.row]
    return candidate.score > 0 and any(role_name(cell) in ("date", "time") for cell in cells)


def _row_above_dates(reading: Reading) -> _CandidateRow | None:
    """Return the row of titles that stands above the first row with a date and a value, or None if there is none."""
    for row, cells in enumerate(reading.head[1:], start=1):
        if not (any(map(is_written_date, cells)) and any(map(_NUMBER.fullmatch, cells))):
            continue
        title_row = row - 1
        if title_row > 0 and is_units_row(reading.head[title_row]):
            title_row -= 1
        titles = reading.head[title_row]
        has_titles = len(titles) > 1 and any(titles) and not any(map(is_written_date, titles))
        return _CandidateRow(reading, title_row, score=0) if has_titles else None
    return None


def _why_no_header(readings: list[Reading]) -> str:
    """Return the message for a source in which no header was found."""
    label = readings[0].label
    head = readings[0].head
    if head and "".join(head[0]).lstrip().startswith(("{", "[")):
        return f"{label} is JSON: download or save it as CSV."
    all_rows = [cells for reading in readings for cells in reading.head]
    first_row = next((cells for cells in all_rows if any(cells)), [])
    return (
        f"{label}: found no header row with names such as station, lat, lon, date and ghi_mj_m2. "
        f"The first row is {', '.join(first_row)[:100]!r}. Name the columns, and part them by comma, semicolon or tab."
    )


def _header_at(reading: Reading, row: int, chosen: Mapping[str, str]) -> Header:
    """Return the header whose titles are in this row of a reading, counted from 0."""
    titles = [" ".join(cell.split()) for cell in reading.head[row]]
    if row > 0 and across_of(titles):
        titles = _with_titles_from_above(titles, reading.head[row - 1])
    header_rows = row + 1
    if header_rows < len(reading.head) and is_units_row(reading.head[header_rows]):
        titles = _with_units(titles, reading.head[header_rows])
        header_rows += 1
    sample_rows = reading.head[header_rows : header_rows + _SAMPLE_ROWS]

    candidates = _candidate_columns(reading.label, titles, sample_rows, chosen)
    # A column that has values and no title is known by its place.
    names = [
        title or (f"column {index + 1}" if _values_in(sample_rows, index) else "") for index, title in enumerate(titles)
    ]
    dated = [index for index in range(len(titles)) if _holds_dates(sample_rows, index)]
    if dated and _is_index_of_dates(dated, titles, candidates):
        titles[dated[0]] = names[dated[0]]
        candidates["date"] = [_CandidateColumn(Column(dated[0], titles[dated[0]]), rank=0)]
    if _has_whole_dates(candidates, sample_rows):
        # Beside whole dates, a weekday, a month's name or rain in "mm" is just another column.
        for role in ("year", "month", "day", "doy"):
            candidates.pop(role, None)

    where = f"{reading.label}, row {row + 1}"
    across = _columns_across(where, titles)
    columns = {role: _best_column(where, role, rivals) for role, rivals in candidates.items()}
    titles_by_role = {role: column.title for role, column in columns.items()}
    for role, index in source_columns(titles_by_role, titles).items():
        columns[role] = Column(index, titles[index])
    cells_above = [cell for cells in reading.head[:row] for cell in cells]
    table_title = "\n".join(cell for cell in cells_above if cell.strip())
    dated_titles = [names[index] for index in dated]
    return Header(reading, header_rows, titles, table_title, columns, across, names=names, dated=dated_titles)


def _holds_dates(sample_rows: list[list[str]], index: int) -> bool:
    """Say whether most of a column's first values are written as dates. A note may stand below them."""
    values = _values_in(sample_rows, index)
    return sum(map(is_written_date, values)) > len(values) / 2


def _is_index_of_dates(dated: list[int], titles: list[str], candidates: dict[str, list[_CandidateColumn]]) -> bool:
    """Say whether the first of the `dated` columns has no title of its own, and no other column gives the dates."""
    if not _TITLE_OF_INDEX.fullmatch(plain(titles[dated[0]])) or "date" in candidates or "year" in candidates:
        return False
    named = {rival.column.index for rivals in candidates.values() for rival in rivals}
    return named.isdisjoint(dated)


def _with_titles_from_above(titles: list[str], row_above: list[str]) -> list[str]:
    """Fill empty titles with known ones from the row above, since merged cells leave "Station" one row above "Jan"."""
    known_above = [cell if role_of(cell) or squashed(cell) in SUMMARIES else "" for cell in row_above]
    return [title or above for title, above in zip_longest(titles, known_above, fillvalue="")]


def _with_units(titles: list[str], units_row: list[str]) -> list[str]:
    """Return the titles, each with its unit from the row below added in brackets."""
    return [
        f"{title} ({unit.strip(' ()[]')})" if unit.strip() else title
        for title, unit in zip_longest(titles, units_row, fillvalue="")
    ]


def _candidate_columns(
    label: str, titles: list[str], sample_rows: list[list[str]], chosen: Mapping[str, str]
) -> dict[str, list[_CandidateColumn]]:
    """Return the columns that could have each role, from left to right. One that the user has chosen has no rival."""
    widths = _widths_of_split_positions(label, titles, sample_rows)
    chosen_indices = {role: chosen_column(label, role, title, titles) for role, title in chosen.items()}
    taken = set(chosen_indices.values())
    for index, width in widths.items():
        taken.update(range(index + 1, index + width))

    def column_at(index: int) -> Column:
        return Column(index, titles[index], widths.get(index, 1))

    candidates: dict[str, list[_CandidateColumn]] = {}
    for index, title in enumerate(titles):
        if not title or index in taken:
            continue
        role = role_of(title)
        if role:
            candidates.setdefault(role.name, []).append(_CandidateColumn(column_at(index), role.rank))
    for chosen_role, index in chosen_indices.items():
        candidates[chosen_role] = [_CandidateColumn(column_at(index), rank=0)]
    return candidates


def _has_whole_dates(candidates: dict[str, list[_CandidateColumn]], sample_rows: list[list[str]]) -> bool:
    """Say whether the first column with the title of a date holds whole dates, and not just days of the month."""
    if "date" not in candidates:
        return False
    column = candidates["date"][0].column
    return any(is_whole_date(value) for value in _values_in(sample_rows, column.index))


def _columns_across(where: str, titles: list[str]) -> dict[int, Column]:
    """Return the columns that are months or days, by their number. `where` names the row in an error."""
    columns = {}
    for number, index in across_of(titles):
        if number in columns:
            raise InputError(f"{where}: a month has two columns. Give one quantity and one year to a row.")
        columns[number] = Column(index, titles[index])
    return columns


def _best_column(where: str, role: str, rivals: list[_CandidateColumn]) -> Column:
    """Return the one column that has a role. `where` names the row in an error.

    Of several that hold names or times, that with the best title is taken. Between numbers, the user must choose.
    """
    ranked = sorted(rivals, key=lambda candidate: candidate.rank)
    best = ranked[0]
    if len(ranked) == 1:
        return best.column
    may_go_by_rank = role in TEXT_ROLES or role in TIME_ROLES
    if may_go_by_rank and best.rank < ranked[1].rank:
        return best.column
    titles = " and ".join(f"{column.title!r} (column {column.index + 1})" for column, _ in ranked)
    fix = f"Choose with --column {role}=NAME." if role in QUANTITIES else "Rename or remove all but one."
    raise InputError(f"{where}: {titles} all name {role}. {fix}")


def _values_in(rows: list[list[str]], index: int) -> list[str]:
    """Return the cells of one column that are not empty."""
    cells = [row[index].strip() for row in rows if index < len(row)]
    return [cell for cell in cells if cell]


def _widths_of_split_positions(label: str, titles: list[str], sample_rows: list[list[str]]) -> dict[int, int]:
    """Find each latitude or longitude whose minutes, and perhaps seconds, follow in columns of their own.

    Return its number of columns, by the index of the first. Refuse a position whose minutes would be misread.
    """
    squashed_titles = [squashed(title) for title in titles] + ["", ""]
    widths: dict[int, int] = {}
    next_free_index = 0
    for index, title in enumerate(titles):
        if index < next_free_index or role_name(title) not in ("lat", "lon"):
            continue
        next_title = squashed_titles[index + 1]
        if _MINUTES_TITLE.fullmatch(next_title):
            has_seconds = _SECONDS_TITLE.fullmatch(squashed_titles[index + 2])
            widths[index] = 3 if has_seconds else 2
            next_free_index = index + widths[index]
            continue
        has_untitled_minutes = not next_title and _are_whole_numbers_side_by_side(sample_rows, index)
        if has_untitled_minutes or _MINUTES_BEHIND_POINT.search(plain(title)):
            raise InputError(
                f"{label}, column {title!r} seems to hold degrees with their minutes apart or behind the point. "
                "Give decimal degrees, or write 18°47′, or head the next column 'min'."
            )
    return widths


def _are_whole_numbers_side_by_side(rows: list[list[str]], index: int) -> bool:
    """Say whether the column after this one has values, and both hold nothing but whole numbers."""
    values = _values_in(rows, index)
    next_values = _values_in(rows, index + 1)
    return bool(next_values) and all(value.isdigit() for value in values + next_values)
