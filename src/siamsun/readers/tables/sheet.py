"""The body of a table as typed columns.

Rows stream through in chunks, and each distinct text of a column is parsed once a chunk.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd

from siamsun.core.station_table import MAX_STATIONS
from siamsun.errors import InputError, refuse_many
from siamsun.readers.tables import dates
from siamsun.readers.tables.body_rows import QUOTED_CHARACTERS, RowFilter, as_rectangle
from siamsun.readers.tables.header import Column, Header
from siamsun.readers.tables.numbers import (
    UNREADABLE,
    DecimalMarks,
    coordinate,
    duration,
    marks_in,
    names_other_axis,
    number,
)
from siamsun.readers.tables.option_use import Use, contradiction
from siamsun.readers.tables.problems import Problems
from siamsun.readers.tables.rows import Rows
from siamsun.readers.tables.words import GAP_NUMBERS, TEXT_ROLES, TIME_ROLES, plain

MAX_ROWS = 30_000_000
_CHUNK_ROWS = 20_000

_POSITION_ROLES = ("lat", "lon")
# The roles whose cells may hold a year.
_ROLES_WITH_YEARS = ("date", "time", "month", "year")
# The code of an empty cell in a column of text.
_NO_TEXT = 0
_INVISIBLE_CHARACTERS = re.compile("[\u200b\ufeff\x00-\x08\x0e-\x1f]")
# The apostrophe that keeps a spreadsheet from running a name as a formula.
_FORMULA_GUARD = re.compile(r"^'(?='*[=+\-@])")

# What a column is known by: its role, or the number of its month or day across.
Key = str | int


@dataclass
class Sheet:
    """The columns that were read from a table, with one value for each row of data."""

    header: Header
    problems: Problems
    """The invalid values that have been found so far. Later checks add theirs."""
    rows: np.ndarray
    """The number of each row, as a spreadsheet shows it."""
    data: dict[Key, np.ndarray]
    """The (row,) values of each column: codes of `texts`, dates of `dates.WHEN_TYPE`, or numbers.

    Among numbers, NaN is a gap and `UNREADABLE` an invalid value.
    """
    texts: dict[str, int]
    """The code of each distinct text in the columns of names. Codes count up from 0, which is the empty text."""
    era: str | None
    """The era of years that have two digits, if the file or the user has named it."""
    uses: set[Use]
    """The uses that the user's options have had so far. Later steps add theirs."""

    @property
    def label(self) -> str:
        """What messages call the table."""
        return self.header.reading.label

    def column(self, key: Key) -> Column:
        """Return the column of a role, or of a month or day across."""
        return _column_of(self.header, key)

    def text(self, role: str) -> np.ndarray:
        """Return the (row,) texts of a column of names. They are all empty if the table lacks the column."""
        if role not in self.data:
            return np.full(self.rows.size, "", object)
        text_of_code = np.array(list(self.texts), object)
        return text_of_code[self.data[role]]


def read_sheet(
    header: Header,
    keys: Iterable[Key],
    grouped: Iterable[Key] = (),
    decimal: str | None = None,
    most: tuple[int, str] = (MAX_ROWS, "rows"),
    era: str | None = None,
) -> Sheet:
    """Read the columns of these `keys`, where the table has them.

    Only the `grouped` ones hold numbers large enough to have thousands marks. `decimal` and `era` are the decimal mark
    and the era that the user names, if any. `most` is the limit on rows, and what to call them.
    """
    keys = [key for key in keys if key in header.columns or key in header.across]
    uses: set[Use] = set()
    if era and header.era and era != header.era:
        fact = f"a note shows that the years are {header.era.capitalize()}"
        uses.add(contradiction(header.reading.label, "era", fact, "The note was followed"))
    era = header.era or era
    reader = _SheetReader(header, keys, era, thousands_marks={})
    sheet = reader.read(*most)

    # Only the whole table can show that a mark groups thousands. If one does, the table is read again.
    thousands_marks = {key: reader.thousands_mark(key, decimal) for key in grouped}
    if decimal:
        uses |= reader.uses_of_decimal_mark(decimal, thousands_marks)
    if any(thousands_marks.values()):
        reader = _SheetReader(header, keys, era, thousands_marks)
        sheet = reader.read(*most)

    sheet.uses |= uses
    reader.row_filter.report(sheet.rows)
    if not sheet.rows.size:
        raise InputError(f"{sheet.label} has no rows of values below its header (row {header.row_count}).")
    return sheet


class _SheetReader:
    """One pass through the rows of a table, with what it learns on the way."""

    def __init__(self, header: Header, keys: list[Key], era: str | None, thousands_marks: dict[Key, str]) -> None:
        self.header = header
        self.label = header.reading.label
        self.keys = keys
        self.era = era
        self.thousands_marks = thousands_marks
        self.problems = Problems(self.label)
        self.row_filter = RowFilter(header)
        self.uses: set[Use] = set()
        self.text_codes = {"": _NO_TEXT}
        self.decimal_marks = {key: DecimalMarks(proven=set(), doubtful=set()) for key in keys}

    def read(self, row_limit: int, row_noun: str) -> Sheet:
        """Read the table. Refuse it as soon as it has too many rows or, if it holds records, too many stations."""
        row_pieces = [np.zeros(0, np.int32)]
        column_pieces: dict[Key, list[np.ndarray]] = {}
        row_count = 0
        counts_stations = "station" in self.keys and any(key in TIME_ROLES for key in self.keys)
        station_codes: set[int] = set()
        with self.header.reading.open() as source:
            for first_row, chunk in _chunks(source, self.header.row_count):
                rows, columns = self._parse_chunk(chunk, first_row)
                row_pieces.append(rows)
                for key, values in columns.items():
                    column_pieces.setdefault(key, []).append(values)
                row_count += rows.size
                refuse_many(self.label, row_count, row_limit, row_noun)
                if counts_stations:
                    station_codes.update(np.unique(columns["station"]).tolist())
                    refuse_many(self.label, len(station_codes - {_NO_TEXT}), MAX_STATIONS, "stations")
        # Each column's pieces are let go once they are joined, so that the table is never in memory twice.
        data = {key: np.concatenate(column_pieces.pop(key)) for key in list(column_pieces)}
        return Sheet(self.header, self.problems, np.concatenate(row_pieces), data, self.text_codes, self.era, self.uses)

    def thousands_mark(self, key: Key, decimal: str | None) -> str:
        """Return the mark that groups thousands in a column that has been read, or "" if none does.

        A cell such as 5,234 is settled by the decimal mark that the user names, or else by the one that the column
        proves, or else by the one that the whole table proves.
        """
        doubtful = self.decimal_marks[key].doubtful
        if not doubtful:
            return ""
        decimal = decimal or self._proven_decimal_mark(key)
        if decimal:
            return "".join(doubtful - {decimal})
        # A point is taken for the decimal mark, but not between semicolons, which go with a decimal comma.
        if doubtful == {"."} and self.header.reading.delimiter != ";":
            return ""
        title = _column_of(self.header, key).title
        raise InputError(
            f"{self.label}, column {title!r}: a value such as 1{min(doubtful)}234 could be "
            "about one or about a thousand. Name the decimal mark with --decimal . or --decimal ,"
        )

    def uses_of_decimal_mark(self, decimal: str, grouped: Iterable[Key]) -> set[Use]:
        """Return the use of the user's `decimal` mark, if a `grouped` column needed it or the table proves another."""
        proven = {self._proven_decimal_mark(key) for key in grouped if self.decimal_marks[key].doubtful}
        other_marks = proven - {decimal, None}
        if other_marks:
            fact = f"other numbers have the decimal mark {other_marks.pop()!r}"
            return {contradiction(self.label, "decimal", fact, "The option was followed")}
        return {"decimal"} if None in proven else set()

    def _proven_decimal_mark(self, key: Key) -> str | None:
        """Return the one decimal mark that a column proves, or else the one that the table proves, or else None."""
        proven_in_table = {mark for marks in self.decimal_marks.values() for mark in marks.proven}
        for proven in (self.decimal_marks[key].proven, proven_in_table):
            if len(proven) == 1:
                return next(iter(proven))
        return None

    def _parse_chunk(self, chunk: list[list[str]], first_row: int) -> tuple[np.ndarray, dict[Key, np.ndarray]]:
        """Return the numbers of a chunk's rows of data, and each column's values in those rows."""
        cells = as_rectangle(self.header, chunk, first_row)
        rows = np.arange(first_row, first_row + len(chunk), dtype=np.int32)
        texts = {key: _texts_of(cells, _column_of(self.header, key)) for key in self.keys}
        columns = {key: self._parse_column(key, texts[key]) for key in self.keys}
        is_data = self._find_data(cells, rows, columns)
        for key, values in columns.items():
            if key not in TEXT_ROLES:
                self._note_invalid(key, _is_invalid(key, values) & is_data, texts[key], rows)
        return rows[is_data], {key: values[is_data] for key, values in columns.items()}

    def _parse_column(self, key: Key, texts: np.ndarray) -> np.ndarray:
        """Return the values of a column's (row,) texts."""
        distinct_index, distinct = pd.factorize(texts)
        if key in TEXT_ROLES:
            values = self._parse_names(distinct.tolist())
        elif key in TIME_ROLES:
            values = self._parse_dates(key, distinct.tolist())
        else:
            values = self._parse_numbers(key, distinct.tolist())
        return values[distinct_index]

    def _parse_names(self, texts: list[str]) -> np.ndarray:
        """Return the code of each name, and give the next code to one that is new."""
        codes = [self.text_codes.setdefault(_clean_name(text), len(self.text_codes)) for text in texts]
        return np.array(codes, np.int32)

    def _parse_dates(self, key: Key, texts: list[str]) -> np.ndarray:
        """Return dates and times as an array of `dates.WHEN_TYPE`."""
        if key in _ROLES_WITH_YEARS:
            texts = dates.with_months_parted(texts)
        if self.era and key in _ROLES_WITH_YEARS:
            written_out = [dates.with_century(text, self.era, is_year=key == "year") for text in texts]
            if not self.header.era and written_out != [plain(text) for text in texts]:
                self.uses.add("era")
            texts = written_out
        return np.array([dates.parse_when(text) for text in texts], dates.WHEN_TYPE)

    def _parse_numbers(self, key: Key, texts: list[str]) -> np.ndarray:
        """Return numbers, coordinates or durations as floats, and take note of the decimal marks in them."""
        marks = marks_in(texts)
        column_marks = self.decimal_marks[key]
        column_marks.proven.update(marks.proven)
        if key in _POSITION_ROLES:
            # No position reaches a thousand degrees, so its marks leave no doubt.
            column_marks.proven.update(marks.doubtful)
            values = np.array([coordinate(text, str(key)) for text in texts])
        else:
            column_marks.doubtful.update(marks.doubtful)
            parse = duration if key == "sunshine" else number
            thousands_mark = self.thousands_marks.get(key, "")
            values = np.array([parse(text, thousands_mark) for text in texts])
        values[np.isin(values, GAP_NUMBERS)] = np.nan
        values[np.isinf(values)] = UNREADABLE
        return values

    def _find_data(self, cells: np.ndarray, rows: np.ndarray, columns: dict[Key, np.ndarray]) -> np.ndarray:
        """Return a mask of a chunk's rows of data. One with a date and a number is data; the others are looked into."""
        has_date = np.zeros(rows.size, bool)
        has_number = np.zeros(rows.size, bool)
        for key, values in columns.items():
            if key in TIME_ROLES:
                has_date |= values["kind"] >= dates.SHORT_YEAR
            elif key not in TEXT_ROLES:
                has_number |= np.isfinite(values)
        has_values = has_date | has_number
        has_position = np.zeros(rows.size, bool)
        if "lat" in columns and "lon" in columns:
            has_position = np.isfinite(columns["lat"]) & np.isfinite(columns["lon"])

        is_data = has_date & has_number
        for index in np.flatnonzero(~is_data):
            is_data[index] = self.row_filter.is_data(
                cells[index], int(rows[index]), has_values[index], has_position[index]
            )
        return is_data

    def _note_invalid(self, key: Key, invalid: np.ndarray, texts: np.ndarray, rows: np.ndarray) -> None:
        """Add the `invalid` cells of a column to the problems. Refuse at once a position that is of the other axis."""
        if not invalid.any():
            return
        title = _column_of(self.header, key).title
        if key in _POSITION_ROLES:
            first = invalid.argmax()
            if names_other_axis(texts[first], str(key)):
                raise InputError(
                    f"{self.label}, row {rows[first]}, column {title!r} holds {texts[first].strip()!r}: "
                    "latitude and longitude look swapped. Swap the two headers."
                )
            expected = "degrees"
        elif key in TIME_ROLES:
            expected = "a date such as 2024-02-29"
        else:
            expected = "a number"

        def describe(index: int) -> str:
            text = texts[index].strip()[:QUOTED_CHARACTERS]
            return f"column {title!r}: {text!r} is not {expected}"

        self.problems.add(invalid, rows, describe)


def _chunks(source: Rows, header_rows: int) -> Iterator[tuple[int, list[list[str]]]]:
    """Yield the rows below the header in chunks, each with the number of its first row."""
    skipped_rows = list(islice(source, header_rows))
    first_row = len(skipped_rows) + 1
    while chunk := list(islice(source, _CHUNK_ROWS)):
        yield first_row, chunk
        first_row += len(chunk)


def _column_of(header: Header, key: Key) -> Column:
    return header.across[key] if isinstance(key, int) else header.columns[key]


def _texts_of(cells: np.ndarray, column: Column) -> np.ndarray:
    """Return the (row,) texts of a column. Where a value takes several cells, they are joined by spaces."""
    texts = cells[:, column.index]
    for index in range(column.index + 1, column.index + column.width):
        texts = texts + " " + cells[:, index]
    return texts


def _clean_name(text: str) -> str:
    """Return a name without padding, invisible characters, or the apostrophe that guards it in a spreadsheet."""
    visible = _INVISIBLE_CHARACTERS.sub("", text)
    single_spaced = " ".join(visible.split())
    return _FORMULA_GUARD.sub("", single_spaced)


def _is_invalid(key: Key, values: np.ndarray) -> np.ndarray:
    """Return a mask of the dates or numbers that could not be read."""
    if key in TIME_ROLES:
        return values["kind"] == dates.BAD
    return values == UNREADABLE


def filled_down(values: np.ndarray, blank: np.ndarray) -> np.ndarray:
    """Return the values, with each that the mask `blank` marks replaced by the nearest above it that is not blank.

    Merged cells leave their value on the first row only. Blanks at the very top all take the first value.
    """
    own_index = np.where(blank, 0, np.arange(blank.size))
    last_filled_index = np.maximum.accumulate(own_index)
    return values[last_filled_index]
