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
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO, Any

from siamsun.core.paths import input_file
from siamsun.errors import InputError, notify, some

MAX_TEXT_BYTES = 2_000_000_000
MAX_WORKBOOK_BYTES = 300_000_000
MAX_COLUMNS = 1000
HEAD_ROWS = 200
_BLOCK = 1 << 22
_DELIMITERS = ",;\t|"
Rows = Iterator[list[str]]


@dataclass(frozen=True)
class Reading:
    """One way to read a source: a delimiter of a text file, or a sheet of a workbook."""

    label: str
    head: list[list[str]]
    open: Callable[[], Any]
    """Gives a context manager of all the rows."""
    delimiter: str = ""


def readings(source: Any) -> list[Reading]:
    if hasattr(source, "itertuples"):
        source = source.reset_index() if any(source.index.names) else source
        rows = [[str(name) for name in source.columns]]
        rows += [[_text(value) for value in row] for row in source.itertuples(index=False)]
        return [listed_rows("the DataFrame", rows)]
    path, sheet = input_file(source)
    with path.open("rb") as file:
        magic = file.read(4)
    if magic == b"PK\x03\x04":
        return _sheets(path, sheet)
    if magic == b"\xd0\xcf\x11\xe0":
        raise InputError(f"{path} is an old .xls or a locked workbook: save it as .xlsx or CSV, without a password.")
    opener: Callable[[], Any] = partial(gzip.open if magic[:2] == b"\x1f\x8b" else open, path, "rb")
    try:
        encoding = _encoding(path, opener)
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise InputError(f"{path} is a damaged gzip file ({error}): unpack it, or fetch it again.") from None
    with io.TextIOWrapper(opener(), encoding, errors="replace", newline="") as text:
        lines = [line[:100_000] for line in islice(io.StringIO(text.read(1_000_000), newline=""), HEAD_ROWS)]
    return [
        Reading(str(path), _head(lines, mark), partial(_text_rows, path, opener, encoding, mark), mark)
        for mark in _DELIMITERS
    ]


def _head(lines: list[str], delimiter: str) -> list[list[str]]:
    try:
        return list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []


def listed_rows(label: str, rows: list[list[str]]) -> Reading:
    return Reading(label, rows[:HEAD_ROWS], partial(_listed, rows))


@contextmanager
def _listed(rows: list[list[str]]) -> Iterator[Rows]:
    yield iter(rows)


def _too_large(path: Path, size: int, limit: int, kind: str) -> None:
    if size > limit:
        raise InputError(
            f"{path} holds {size / 1e6:,.0f} MB or more of {kind}, past the limit of {limit / 1e6:,.0f} MB. "
            "Split it by station or by period; large tables read fastest as CSV."
        )


def _encoding(path: Path, opener: Callable[[], Any]) -> str:
    _too_large(path, path.stat().st_size, MAX_TEXT_BYTES, "text")
    file: IO[bytes]
    with opener() as file:
        block = file.read(_BLOCK)
        if not block.strip():
            raise InputError(f"{path} is empty: it needs a header row and rows of values.")
        for mark, name in (
            (codecs.BOM_UTF32_LE, "utf-32"),
            (codecs.BOM_UTF16_LE, "utf-16"),
            (codecs.BOM_UTF16_BE, "utf-16"),
        ):
            if block.startswith(mark):
                return name
        even, odd = block[0:4000:2].count(0), block[1:4000:2].count(0)
        if even + odd > min(len(block), 4000) / 10:
            if min(even, odd) > max(even, odd) / 4:
                raise InputError(f"{path} is not a table: give a CSV, TSV or .xlsx file.")
            return "utf-16-le" if odd > even else "utf-16-be"
        decoder, lines, size = codecs.getincrementaldecoder("utf-8")(), 1, 0
        while block:
            try:
                decoder.decode(block)
            except UnicodeDecodeError as error:
                return _code_page(path, block, lines + block[: error.start].count(b"\n"))
            lines, size = lines + block.count(b"\n"), size + len(block)
            _too_large(path, size, MAX_TEXT_BYTES, "text")
            block = file.read(_BLOCK)
    return "utf-8-sig"


def _code_page(path: Path, block: bytes, line: int) -> str:
    """Accents and degree signs in cp1252 stand alone beside a Latin letter or a digit; Thai letters hardly ever do."""
    high = len(re.findall(rb"[\x80-\xff]", block))
    alone = len(
        re.findall(rb"(?<=[A-Za-z0-9(])[\x80-\xff](?![\x80-\xff])|(?<![\x80-\xff])[\x80-\xff](?=[A-Za-z0-9])", block)
    )
    # Short cp874 words can be valid UTF-8 by chance, so only whole Thai and Latin letters count as signs of it.
    letters = re.findall(rb"\xe0[\xb8\xb9][\x80-\xbf]|(?<=[A-Za-z])\xc3[\x80-\xbf]", block)
    if 2 * sum(map(len, letters)) > high:
        raise InputError(f"{path}, row {line}: the file is UTF-8, but this row is not. Save it again as CSV UTF-8.")
    thai = 2 * alone < high
    name = "cp874 (Thai Windows)" if thai else "cp1252 (Western Windows)"
    notify(f"{path} is not UTF-8, and was read as {name}. If names look wrong, save it as CSV UTF-8.")
    return name.split()[0]


@contextmanager
def _text_rows(path: Path, opener: Callable[[], Any], encoding: str, delimiter: str) -> Iterator[Rows]:
    with io.TextIOWrapper(opener(), encoding, newline="") as text:
        reader = csv.reader(text, delimiter=delimiter, skipinitialspace=True)
        try:
            yield reader
        except csv.Error as error:
            raise InputError(f"{path}, row {reader.line_num}: {error}. Look above it for a quote left open.") from None
        except UnicodeError:
            raise InputError(f"{path} is not {encoding} text throughout: save it again as CSV UTF-8.") from None


def _sheets(path: Path, wanted: str | None) -> list[Reading]:
    with _workbook(path) as book:
        names = [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible" or sheet.title == wanted]
        if wanted is not None and wanted not in names:
            raise InputError(f"{path} has no sheet {wanted!r}. Its sheets: {some(names, 12)}.")
        return [
            Reading(
                f"{path}#{name}" if len(names) > 1 else str(path),
                list(islice(_cells(book[name]), HEAD_ROWS)),
                partial(_sheet_rows, path, name),
            )
            for name in names
            if wanted in (None, name)
        ]


@contextmanager
def _workbook(path: Path) -> Iterator[Any]:
    import openpyxl

    damage = (zipfile.BadZipFile, zlib.error, KeyError, SyntaxError, EOFError, OSError)
    try:
        with zipfile.ZipFile(path) as archive:
            _too_large(path, sum(entry.file_size for entry in archive.infolist()), MAX_WORKBOOK_BYTES, "unpacked data")
        with path.open("rb") as file:
            yield openpyxl.load_workbook(file, read_only=True, data_only=True)
    except damage as error:
        raise InputError(f"{path} is not a readable .xlsx workbook ({error}): save it again as .xlsx or CSV.") from None


@contextmanager
def _sheet_rows(path: Path, name: str) -> Iterator[Rows]:
    with _workbook(path) as book:
        yield _cells(book[name])


def _cells(sheet: Any) -> Rows:
    # The size that a sheet declares is often wrong, and openpyxl would stop at it.
    sheet.reset_dimensions()
    for row in sheet.iter_rows(values_only=True):
        yield [_text(value) for value in row[:MAX_COLUMNS]]


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, dt.timedelta):
        return "{:.0f}:{:02.0f}".format(*divmod(value.total_seconds() / 60, 60))
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, float) and re.fullmatch(r"-?\d{1,3}\.\d{3}", str(value)):
        # A typed number is never in doubt; the extra zero keeps its point from passing for a thousands mark.
        return f"{value}0"
    return str(value)
