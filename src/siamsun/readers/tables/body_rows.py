"""The rows below a header: lining them up with it, and telling rows of data from notes and totals."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from siamsun.errors import InputError, counted, notify, some
from siamsun.readers.tables.header import Header
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.words import NOTE, SUMMARIES, TIME_ROLES, plain, squashed

# How squashed text speaks of a measurement or of its unit.
_MEASUREMENT = re.compile("radiation|irradian|sunshine|temperature|tmax|tmin|kwh|mjm|รังสี|แดด|อุณหภูมิ")
# A message quotes at most this many characters of a cell.
QUOTED_CHARACTERS = 40


def as_rectangle(header: Header, chunk: list[list[str]], first_row: int) -> np.ndarray:
    """Return a chunk of rows as a (row, column) array of text, as wide as the header.

    `first_row` is the number of its first row. Rows are padded or cut in place, unless they have lost their alignment.
    """
    width = max(index for index, title in enumerate(header.cells) if title) + 1
    if set(map(len, chunk)) != {width}:
        for index, row in enumerate(chunk):
            if len(row) > width:
                _refuse_spilled_values(header, row, width, first_row + index)
                chunk[index] = row[:width]
            else:
                chunk[index] = row + [""] * (width - len(row))
    cells = np.array(chunk, object)
    _refuse_open_quote(header, cells, first_row)
    return cells


def _refuse_spilled_values(header: Header, row: list[str], width: int, row_number: int) -> None:
    """Raise an InputError if a text file's row has a number past the header's `width`. A remark may stand there."""
    delimiter = header.reading.delimiter
    spilled = [cell for cell in row[width:] if cell.strip()]
    if not delimiter or not spilled:
        return
    if math.isfinite(number(spilled[0])) and not _is_note(row):
        raise InputError(
            f"{header.reading.label}, row {row_number} has {width + len(spilled)} cells under a header of {width}, "
            f"ending in {spilled[-1]!r}. Name every column, and put quotes around any value with a {delimiter!r} in it."
        )


def _refuse_open_quote(header: Header, cells: np.ndarray, first_row: int) -> None:
    """Raise an InputError if a cell of a text file has further lines within it that look like whole rows."""
    delimiter = header.reading.delimiter
    if not delimiter:
        return
    # One search of all the text is enough for nearly every chunk.
    all_text = "".join(cells.ravel().tolist())
    if "\r" not in all_text and "\n" not in all_text:
        return
    _, width = cells.shape
    for (index, _), cell in np.ndenumerate(cells):
        further_lines = cell.splitlines()[1:]
        if any(line.count(delimiter) >= width - 1 for line in further_lines):
            raise InputError(
                f"{header.reading.label}, row {first_row + index}: a quote is left open, and swallows the rows below."
            )


def _is_note(row: Iterable[str]) -> bool:
    """Say whether the first text in a row begins as a note does."""
    first_text = next((cell for cell in row if cell.strip()), "")
    return bool(NOTE.match(plain(first_text)))


class _PassedRow(NamedTuple):
    """A row that was passed over."""

    number: int
    first_text: str


class RowFilter:
    """Tells a table's rows of data from its other rows, and remembers those that the user should hear of."""

    def __init__(self, header: Header) -> None:
        self._header = header
        self._plain_titles = {plain(title) for title in header.cells}
        self._date_indices = [column.index for role, column in header.columns.items() if role in TIME_ROLES]
        self._notes_and_totals: list[_PassedRow] = []
        self._first_other_title: _PassedRow | None = None

    def is_data(self, row: np.ndarray, row_number: int, has_values: bool, has_position: bool) -> bool:
        """Say whether a row is data, and not an empty row, the header again, a note or a total.

        `has_values` says whether a date or a number could be read in it, and `has_position` whether both a latitude
        and a longitude could.
        """
        texts = [cell.strip() for cell in row if cell.strip()]
        if not texts:
            return False
        if not has_values and all(plain(text) in self._plain_titles for text in texts):
            return False

        first_text = texts[0]
        date_cells = [row[index] for index in self._date_indices]
        is_total = any(squashed(cell) in SUMMARIES for cell in (first_text, *date_cells))
        is_prose = not has_values and not re.search(r"\d", "".join(texts[1:]))
        # A station's name may begin as a note does, so a row with a position is a note only after "# ".
        begins_as_note = _is_note(texts)
        is_note = first_text.startswith("# ") or (begins_as_note and not has_position)
        if not (is_total or is_prose or is_note):
            return True

        passed = _PassedRow(row_number, first_text)
        self._notes_and_totals.append(passed)
        may_be_title = is_prose and not begins_as_note
        if may_be_title and self._first_other_title is None and self._speaks_of_other_measurement(texts):
            self._first_other_title = passed
        return False

    def _speaks_of_other_measurement(self, texts: list[str]) -> bool:
        """Say whether a row speaks of a quantity or a unit, and does not just repeat the table's title.

        Digits are left out, since the title may be repeated for each year.
        """
        words = squashed(re.sub(r"\d", "", "".join(texts)))
        table_title = squashed(re.sub(r"\d", "", self._header.title))
        return bool(_MEASUREMENT.search(words)) and words not in table_title

    def report(self, data_rows: np.ndarray) -> None:
        """Give notice of the notes and totals, or raise an InputError if a second table begins among the data.

        `data_rows` has the numbers of the rows that were kept.
        """
        label = self._header.reading.label
        title = self._first_other_title
        if title and data_rows.size and data_rows[0] < title.number < data_rows[-1]:
            raise InputError(
                f"{label}, row {title.number}: {title.first_text!r} seems to begin a second table. "
                "Give each quantity its own column, sheet or file."
            )
        if self._notes_and_totals:
            rows = [f"row {row.number} ({row.first_text[:QUOTED_CHARACTERS]!r})" for row in self._notes_and_totals]
            notify(f"{label}: passed over {counted(len(rows), 'row')} of notes or totals: {some(rows, 3)}.")
