"""A text file, a workbook or a DataFrame as rows of text."""

import codecs
import csv
import datetime as dt
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO, Any

from siamsun.core.paths import input_file
from siamsun.errors import InputError, notify, some

MAX_TEXT_BYTES = 2_000_000_000
MAX_WORKBOOK_BYTES = 300_000_000
# Of a workbook, only so many columns are read.
MAX_COLUMNS = 1000
# A header is looked for in so many rows. Of a text file, only so many characters are read for them, in all and from
# each line.
HEAD_ROWS = 200
_HEAD_CHARACTERS = 1_000_000
_HEAD_LINE_CHARACTERS = 100_000
_DELIMITERS = ",;\t|"

# The first bytes of each kind of file. An .xlsx workbook is a zip file; an .xls or a locked one is an OLE file.
_ZIP_SIGNATURE = b"PK\x03\x04"
_OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_GZIP_SIGNATURE = b"\x1f\x8b"
# The mark of UTF-32 begins with that of UTF-16, so it is tried first.
_BYTE_ORDER_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
# A file is checked for UTF-8 in blocks of the first size, and for UTF-16 without a mark in a sample of the second.
_BLOCK_BYTES = 4 * 2**20
_UTF16_SAMPLE_BYTES = 4000

_NON_ASCII_BYTE = re.compile(rb"[\x80-\xff]")
_LONE_BYTE_BESIDE_ASCII = re.compile(
    rb"(?<=[A-Za-z0-9(])[\x80-\xff](?![\x80-\xff])"  # After a letter, a digit or a bracket,
    rb"|(?<![\x80-\xff])[\x80-\xff](?=[A-Za-z0-9])"  # or before a letter or a digit.
)
_UTF8_LETTER = re.compile(
    rb"\xe0[\xb8\xb9][\x80-\xbf]"  # A Thai letter,
    rb"|(?<=[A-Za-z])\xc3[\x80-\xbf]"  # or an accented one within a Latin word.
)

Rows = Iterator[list[str]]


@dataclass(frozen=True)
class Reading:
    """One way to read a source: a delimiter of a text file, or a sheet of a workbook."""

    label: str
    """What messages call the source."""
    head: list[list[str]]
    """The first rows, in which a header is looked for."""
    open: Callable[[], AbstractContextManager[Rows]]
    """A function that opens the source anew, as a context manager of all its rows."""
    delimiter: str = ""
    """What parts the cells of a text file. Other sources have none."""


def readings(source: Any) -> list[Reading]:
    """Return all the ways to read a DataFrame or a file, which may be packed with gzip.

    A workbook's path may end in # and the name of a sheet.
    """
    if hasattr(source, "itertuples"):
        return [_frame_reading(source)]
    path, sheet_name = input_file(source)
    with path.open("rb") as file:
        signature = file.read(4)
    if signature == _ZIP_SIGNATURE:
        return _workbook_readings(path, sheet_name)
    if signature == _OLE_SIGNATURE:
        raise InputError(f"{path} is an old .xls or a locked workbook: save it as .xlsx or CSV, without a password.")
    return _text_readings(_TextFile(path, is_gzipped=signature.startswith(_GZIP_SIGNATURE)))


def listed_rows(label: str, rows: list[list[str]]) -> Reading:
    """Return the reading of rows that are already in memory."""
    return Reading(label, rows[:HEAD_ROWS], partial(_open_list, rows))


def _open_list(rows: list[list[str]]) -> AbstractContextManager[Rows]:
    return nullcontext(iter(rows))


def _frame_reading(frame: Any) -> Reading:
    """Return the reading of a DataFrame. An index that has a name, or holds dates, counts among its columns."""
    has_dates = frame.index.inferred_type in ("datetime64", "datetime", "date", "period")
    if any(frame.index.names) or has_dates:
        frame = frame.reset_index()
    rows = [[str(name) for name in frame.columns]]
    for values in frame.itertuples(index=False):
        rows.append([as_text(value) for value in values])
    return listed_rows("the DataFrame", rows)


def as_text(value: object) -> str:
    """Return a typed value of a workbook or a DataFrame as a text file would hold it."""
    if value is None:
        return ""
    if isinstance(value, dt.timedelta):
        hours, minutes = divmod(value.total_seconds() / 60, 60)
        return f"{hours:.0f}:{minutes:02.0f}"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, float) and re.fullmatch(r"-?\d{1,3}\.\d{3}", str(value)):
        # A typed number is never in doubt; the extra zero keeps its point from passing for a thousands mark.
        return f"{value}0"
    return str(value)


def _refuse_large(path: Path, size: int, limit: int, contents: str) -> None:
    """Raise an InputError if a file's `contents` pass a limit. The size and the limit are in bytes."""
    if size > limit:
        raise InputError(
            f"{path} holds {size / 1e6:,.0f} MB or more of {contents}, past the limit of {limit / 1e6:,.0f} MB. "
            "Split it by station or by period; large tables read fastest as CSV."
        )


@dataclass(frozen=True)
class _TextFile:
    """A file of text, which may be packed."""

    path: Path
    is_gzipped: bool

    def open_bytes(self) -> IO[bytes] | gzip.GzipFile:
        """Open the file for reading its unpacked bytes."""
        return gzip.open(self.path, "rb") if self.is_gzipped else self.path.open("rb")


def _text_readings(file: _TextFile) -> list[Reading]:
    """Return a reading of a text file for each delimiter that it might have."""
    try:
        encoding = _encoding_of(file)
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise InputError(f"{file.path} is a damaged gzip file ({error}): unpack it, or fetch it again.") from None
    with io.TextIOWrapper(file.open_bytes(), encoding, errors="replace", newline="") as text:
        beginning = io.StringIO(text.read(_HEAD_CHARACTERS), newline="")
    lines = [line[:_HEAD_LINE_CHARACTERS] for line in islice(beginning, HEAD_ROWS)]
    return [
        Reading(
            label=str(file.path),
            head=_split_lines(lines, delimiter),
            open=partial(_open_text, file, encoding, delimiter),
            delimiter=delimiter,
        )
        for delimiter in _DELIMITERS
    ]


def _split_lines(lines: list[str], delimiter: str) -> list[list[str]]:
    """Return the cells of these lines, or no rows if they cannot be read with this delimiter."""
    try:
        return list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []


@contextmanager
def _open_text(file: _TextFile, encoding: str, delimiter: str) -> Iterator[Rows]:
    """Give the rows of a text file, and turn a failure while they are read into an InputError."""
    path = file.path
    with io.TextIOWrapper(file.open_bytes(), encoding, newline="") as text:
        reader = csv.reader(text, delimiter=delimiter, skipinitialspace=True)
        try:
            yield reader
        except csv.Error as error:
            raise InputError(f"{path}, row {reader.line_num}: {error}. Look above it for a quote left open.") from None
        except UnicodeError:
            raise InputError(f"{path} is not {encoding} text throughout: save it again as CSV UTF-8.") from None


def _encoding_of(file: _TextFile) -> str:
    """Return the name of a text file's encoding. Refuse a file that is empty, too large, or no text at all."""
    path = file.path
    _refuse_large(path, path.stat().st_size, MAX_TEXT_BYTES, "text")
    with file.open_bytes() as stream:
        block = stream.read(_BLOCK_BYTES)
        if not block.strip():
            raise InputError(f"{path} is empty: it needs a header row and rows of values.")
        wide_encoding = _utf16_or_utf32(path, block)
        if wide_encoding:
            return wide_encoding
        # A file is taken for UTF-8 only if all of it is.
        decoder = codecs.getincrementaldecoder("utf-8")()
        line_number = 1
        unpacked_size = 0
        while block:
            try:
                decoder.decode(block)
            except UnicodeDecodeError as error:
                line_number += block[: error.start].count(b"\n")
                return _windows_code_page(path, block, line_number)
            line_number += block.count(b"\n")
            unpacked_size += len(block)
            _refuse_large(path, unpacked_size, MAX_TEXT_BYTES, "text")
            block = stream.read(_BLOCK_BYTES)
    return "utf-8-sig"


def _utf16_or_utf32(path: Path, first_block: bytes) -> str | None:
    """Return the name of the encoding if a file begins as UTF-16 or UTF-32 does, or else None.

    Without a byte order mark, UTF-16 shows itself by its zero bytes: ASCII characters put them all at even places or
    all at odd ones. Many zero bytes at both are the sign of a file that is no text.
    """
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if first_block.startswith(mark):
            return encoding
    sample = first_block[:_UTF16_SAMPLE_BYTES]
    even_zeros = sample[0::2].count(0)
    odd_zeros = sample[1::2].count(0)
    has_many_zeros = even_zeros + odd_zeros > len(sample) / 10
    if not has_many_zeros:
        return None
    has_zeros_at_both = min(even_zeros, odd_zeros) > max(even_zeros, odd_zeros) / 4
    if has_zeros_at_both:
        raise InputError(f"{path} is not a table: give a CSV, TSV or .xlsx file.")
    return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"


def _windows_code_page(path: Path, block: bytes, line_number: int) -> str:
    """Guess the encoding of a block that is not UTF-8 at this line, and give notice of the guess.

    Accents and degree signs in cp1252 stand alone beside a Latin letter or a digit; Thai letters in cp874 hardly ever
    do. A block that is mostly UTF-8 is refused.
    """
    non_ascii_bytes = len(_NON_ASCII_BYTE.findall(block))
    # Short cp874 words can be valid UTF-8 by chance, so only whole Thai and Latin letters count as signs of it.
    utf8_bytes = sum(len(letter) for letter in _UTF8_LETTER.findall(block))
    if utf8_bytes > non_ascii_bytes / 2:
        raise InputError(
            f"{path}, row {line_number}: the file is UTF-8, but this row is not. Save it again as CSV UTF-8."
        )
    lone_bytes = len(_LONE_BYTE_BESIDE_ASCII.findall(block))
    is_thai = lone_bytes < non_ascii_bytes / 2
    encoding = "cp874" if is_thai else "cp1252"
    description = "Thai Windows" if is_thai else "Western Windows"
    notify(
        f"{path} is not UTF-8, and was read as {encoding} ({description}). If names look wrong, save it as CSV UTF-8."
    )
    return encoding


def _workbook_readings(path: Path, wanted: str | None) -> list[Reading]:
    """Return a reading for each visible sheet of a workbook, or only for the `wanted` one, which may be hidden."""
    with _open_workbook(path) as book:
        names = [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible" or sheet.title == wanted]
        if wanted is not None and wanted not in names:
            raise InputError(f"{path} has no sheet {wanted!r}. Its sheets: {some(names, 12)}.")
        chosen_names = names if wanted is None else [wanted]
        return [
            Reading(
                label=f"{path}#{name}" if len(names) > 1 else str(path),
                head=list(islice(_rows_of_sheet(book[name]), HEAD_ROWS)),
                open=partial(_open_sheet, path, name),
            )
            for name in chosen_names
        ]


@contextmanager
def _open_workbook(path: Path) -> Iterator[Any]:
    """Give openpyxl's workbook, and turn any sign of damage while it is read into an InputError."""
    import openpyxl

    signs_of_damage = (zipfile.BadZipFile, zlib.error, KeyError, SyntaxError, EOFError, OSError)
    try:
        with zipfile.ZipFile(path) as archive:
            unpacked_size = sum(entry.file_size for entry in archive.infolist())
            packed_tables = [name for name in archive.namelist() if name.lower().endswith(".csv")]
            if packed_tables and "[Content_Types].xml" not in archive.namelist():
                raise InputError(f"{path} is a zip file: unpack it, and give {some(packed_tables, 3)}.")
        _refuse_large(path, unpacked_size, MAX_WORKBOOK_BYTES, "unpacked data")
        with path.open("rb") as file:
            yield openpyxl.load_workbook(file, read_only=True, data_only=True)
    except signs_of_damage as error:
        raise InputError(f"{path} is not a readable .xlsx workbook ({error}): save it again as .xlsx or CSV.") from None


@contextmanager
def _open_sheet(path: Path, name: str) -> Iterator[Rows]:
    with _open_workbook(path) as book:
        yield _rows_of_sheet(book[name])


def _rows_of_sheet(sheet: Any) -> Rows:
    # The size that a sheet declares is often wrong, and openpyxl would stop at it.
    sheet.reset_dimensions()
    for values in sheet.iter_rows(values_only=True):
        yield [as_text(value) for value in values[:MAX_COLUMNS]]
