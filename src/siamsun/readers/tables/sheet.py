"""The body of a table as typed columns. Rows stream through in chunks, and each distinct text is parsed
once a chunk."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import reduce
from itertools import islice

import numpy as np
import pandas as pd

from siamsun.core.station_table import MAX_STATIONS
from siamsun.errors import InputError, counted, notify, refuse_many, some
from siamsun.readers.tables import dates
from siamsun.readers.tables.header import Column, Header
from siamsun.readers.tables.numbers import UNREADABLE, coordinate, duration, marks_in, names_other_axis, number
from siamsun.readers.tables.problems import Problems
from siamsun.readers.tables.words import GAP_NUMBERS, NOTE, SUMMARIES, TEXTS, WHEN, plain, squashed

MAX_ROWS = 30_000_000
_MEASURE = re.compile("radiation|irradian|sunshine|temperature|tmax|tmin|kwh|mjm|รังสี|แดด|อุณหภูมิ")
_CHUNK = 20_000
Key = str | int


@dataclass
class Sheet:
    header: Header
    problems: Problems
    rows: np.ndarray = field(default_factory=lambda: np.zeros(0, np.int32))
    """The number of each row, as a spreadsheet shows it."""
    data: dict[Key, np.ndarray] = field(default_factory=dict)
    """By role, or by the number of a month or day across: numbers, dates, or indices into `texts`."""
    texts: dict[str, int] = field(default_factory=dict)
    marks: dict[Key, set[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    titles: list[tuple[int, str]] = field(default_factory=list)
    """Rows below the header that speak of another quantity or unit."""
    era: str | None = None

    @property
    def label(self) -> str:
        return self.header.reading.label

    def column(self, key: Key) -> Column:
        return self.header.across[key] if isinstance(key, int) else self.header.columns[key]

    def text(self, role: str) -> np.ndarray:
        if role not in self.data:
            return np.full(self.rows.size, "", object)
        return np.array(list(self.texts), object)[self.data[role]]


def read_sheet(
    header: Header,
    keys: Iterable[Key],
    grouped: Iterable[Key] = (),
    decimal: str | None = None,
    most: tuple[int, str] = (MAX_ROWS, "rows"),
    era: str | None = None,
) -> Sheet:
    """Read these columns, where the table has them. Only `grouped` ones are large enough to have thousands marks.

    `most` is the limit on rows, and what to call them.
    """
    keys = [key for key in keys if key in header.columns or key in header.across]
    sheet = _read(header, keys, {}, most, era)
    thousands = {key: mark for key in grouped if (mark := _thousands_mark(sheet, key, decimal))}
    if thousands:
        sheet = _read(header, keys, thousands, most, era)
    if sheet.titles and sheet.rows.size and sheet.rows[0] < sheet.titles[0][0] < sheet.rows[-1]:
        raise InputError(
            "{}, row {}: {!r} seems to begin a second table. ".format(sheet.label, *sheet.titles[0])
            + "Give each quantity its own column, sheet or file."
        )
    if sheet.notes:
        notify(
            f"{sheet.label}: passed over {counted(len(sheet.notes), 'row')} of notes or totals: {some(sheet.notes, 3)}."
        )
    if not sheet.rows.size:
        raise InputError(f"{sheet.label} has no rows of values below its header (row {header.rows}).")
    return sheet


def _thousands_mark(sheet: Sheet, key: Key, decimal: str | None) -> str:
    """What groups thousands in a column with cells like 5,234: decided by the option, the column, or the file."""
    open_marks = {mark[0] for mark in sheet.marks[key] if mark.endswith("?")}
    if not open_marks:
        return ""
    everywhere = set().union(*sheet.marks.values())
    for proof in ({decimal} if decimal else set(), sheet.marks[key] & {".", ","}, everywhere & {".", ","}):
        if len(proof) == 1:
            return "".join(open_marks - proof)
    if open_marks == {"."} and sheet.header.reading.delimiter != ";":
        return ""
    raise InputError(
        f"{sheet.label}, column {sheet.column(key).title!r}: a value such as 1{min(open_marks)}234 could be "
        "about one or about a thousand. Name the decimal mark with --decimal . or --decimal ,"
    )


def _read(header: Header, keys: list[Key], thousands: dict[Key, str], most: tuple[int, str], era: str | None) -> Sheet:
    sheet = Sheet(header, Problems(header.reading.label), texts={"": 0}, marks={key: set() for key in keys}, era=era)
    pieces: dict[Key, list[np.ndarray]] = {key: [] for key in (*keys, "row")}
    dated = any(key in WHEN for key in keys)
    stations: set[int] = set()
    with header.reading.open() as source:
        first = sum(1 for _ in islice(source, header.rows)) + 1
        while chunk := list(islice(source, _CHUNK)):
            rows = np.arange(first, first + len(chunk), dtype=np.int32)
            for key, values in _parse_chunk(sheet, _squared(header, chunk, first), rows, keys, thousands).items():
                pieces[key].append(values)
            first += len(chunk)
            refuse_many(sheet.label, sum(map(len, pieces["row"])), *most)
            if dated and "station" in keys:
                stations.update(np.unique(pieces["station"][-1]).tolist())
                refuse_many(sheet.label, len(stations - {0}), MAX_STATIONS, "stations")
    if pieces["row"]:
        sheet.data = {key: np.concatenate(pieces.pop(key)) for key in list(pieces)}
        sheet.rows = sheet.data.pop("row")
    return sheet


def _squared(header: Header, chunk: list[list[str]], first: int) -> np.ndarray:
    """The chunk as a rectangle as wide as the header. A row that spills past it has lost its alignment."""
    width = max(i for i, cell in enumerate(header.cells) if cell) + 1
    if set(map(len, chunk)) != {width}:
        for i, row in enumerate(chunk):
            spilled = [cell for cell in row[width:] if cell.strip()]
            if spilled and header.reading.delimiter and np.isfinite(number(spilled[0])) and not _is_note(row):
                raise InputError(
                    f"{header.reading.label}, row {first + i} has {width + len(spilled)} "
                    f"cells under a header of {width}, "
                    f"ending in {spilled[-1]!r}. Name every column, and put quotes around any value with a "
                    f"{header.reading.delimiter!r} in it."
                )
            chunk[i] = row[:width] + [""] * (width - len(row))
    cells = np.array(chunk, object)
    delimiter = header.reading.delimiter
    if delimiter and re.search("[\r\n]", "".join(cells.ravel().tolist())):
        for (i, _), cell in np.ndenumerate(cells):
            if any(line.count(delimiter) >= width - 1 for line in cell.splitlines()[1:]):
                raise InputError(
                    f"{header.reading.label}, row {first + i}: a quote is left open, and swallows the rows below."
                )
    return cells


def _is_note(row: Iterable[str]) -> bool:
    return bool(NOTE.match(plain(next((cell for cell in row if cell.strip()), ""))))


def _parse_chunk(
    sheet: Sheet, cells: np.ndarray, rows: np.ndarray, keys: list[Key], thousands: dict[Key, str]
) -> dict[Key, np.ndarray]:
    parsed: dict[Key, np.ndarray] = {}
    readable, placed, dated = np.zeros(rows.size, int), np.zeros(rows.size, int), np.zeros(rows.size, bool)
    for key in keys:
        codes, distinct = pd.factorize(_texts_of(cells, sheet.column(key)))
        parsed[key] = values = _parse_texts(sheet, key, distinct.tolist(), thousands.get(key, ""))[codes]
        if key in WHEN:
            dated |= values["kind"] >= dates.SHORT_YEAR
        elif key not in TEXTS:
            readable += np.isfinite(values)
            placed += np.isfinite(values) & (key in ("lat", "lon"))
    keep = np.ones(rows.size, bool)
    for i in np.flatnonzero(~dated | (readable == 0)):
        keep[i] = _is_data(sheet, cells[i], int(rows[i]), bool(dated[i] or readable[i]), placed[i] == 2)
    for key, values in parsed.items():
        wrong = values["kind"] == dates.BAD if key in WHEN else np.isinf(values)
        _report(sheet, key, wrong & keep, _texts_of(cells, sheet.column(key)), rows)
    return {"row": rows[keep], **{key: values[keep] for key, values in parsed.items()}}


def _texts_of(cells: np.ndarray, column: Column) -> np.ndarray:
    return reduce(lambda left, right: left + " " + right, cells.T[column.index : column.index + column.width])


def _parse_texts(sheet: Sheet, key: Key, texts: list[str], thousands: str) -> np.ndarray:
    if key in TEXTS:
        return np.array([sheet.texts.setdefault(_name(text), len(sheet.texts)) for text in texts], np.int32)
    if key in WHEN:
        if sheet.era and key in ("date", "time", "month", "year"):
            texts = [dates.with_century(text, sheet.era, key == "year") for text in texts]
        return np.array([dates.parse_when(text) for text in texts], dates.WHEN_TYPE)
    marks = marks_in(texts)
    if key in ("lat", "lon"):
        values = np.array([coordinate(text, str(key)) for text in texts])
        marks = {mark[0] for mark in marks}
    else:
        parse = duration if key == "sunshine" else number
        values = np.array([parse(text, thousands) for text in texts])
    sheet.marks[key] |= marks
    values[np.isin(values, GAP_NUMBERS)] = np.nan
    values[np.isinf(values)] = UNREADABLE
    return values


def _name(text: str) -> str:
    """Without padding, or the apostrophe that keeps a spreadsheet from running a name as a formula."""
    return re.sub(r"^'(?='*[=+\-@])", "", " ".join(re.sub("[\u200b\ufeff\x00-\x08\x0e-\x1f]", "", text).split()))


def _is_data(sheet: Sheet, row: np.ndarray, number: int, has_values: bool, placed: bool) -> bool:
    """Whether a row is data and not an empty row, the header again, a note or a total."""
    filled = [cell.strip() for cell in row if cell.strip()]
    if not filled or (set(map(plain, filled)) <= set(map(plain, sheet.header.cells)) and not has_values):
        return False
    when = [row[column.index] for role, column in sheet.header.columns.items() if role in WHEN]
    total = any(squashed(cell) in SUMMARIES for cell in (filled[0], *when))
    prose = not has_values and (len(filled) == 1 or not re.search(r"\d", "".join(filled[1:])))
    if total or prose or (_is_note(filled) and not placed) or filled[0].startswith("# "):
        text, title = (squashed(re.sub(r"\d", "", each)) for each in ("".join(filled), sheet.header.title))
        if prose and not _is_note(filled) and _MEASURE.search(text) and text not in title:
            sheet.titles.append((number, filled[0]))
        sheet.notes.append(f"row {number} ({filled[0][:40]!r})")
        return False
    return True


def _report(sheet: Sheet, key: Key, wrong: np.ndarray, texts: np.ndarray, rows: np.ndarray) -> None:
    title = sheet.column(key).title
    if key in ("lat", "lon") and wrong.any() and names_other_axis(text := texts[wrong][0], str(key)):
        raise InputError(
            f"{sheet.label}, row {rows[wrong][0]}, column {title!r} holds {text.strip()!r}: "
            "latitude and longitude look swapped. Swap the two headers."
        )
    form = "a date such as 2024-02-29" if key in WHEN else "degrees" if key in ("lat", "lon") else "a number"
    sheet.problems.add(wrong, rows, lambda i: f"column {title!r}: {texts[i].strip()[:40]!r} is not {form}")


def filled_down(values: np.ndarray, blank: np.ndarray) -> np.ndarray:
    """Each blank takes the value above it, since merged cells leave their value on the first row only."""
    return values[np.maximum.accumulate(np.where(blank, 0, np.arange(blank.size)))]
