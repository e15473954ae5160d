"""What a known format says of a file, and how that becomes a plain table with the same row numbers."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from itertools import islice

from siamsun.errors import InputError
from siamsun.readers.tables.header import Column, Header, chosen_column, role_of
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.rows import Reading, Rows
from siamsun.readers.tables.sheet import Key
from siamsun.readers.tables.units import unit_in
from siamsun.readers.tables.words import QUANTITIES, WHEN

Row = Mapping[str, str]
"""Cells by the names of their columns. One that a row lacks is empty."""


@dataclass
class Layout:
    rows: int
    """How many rows stand above the values."""
    names: list[str]
    """Of the file's columns."""
    columns: dict[Key, str]
    """The column of each role, or of each month or day across. Those that the file lacks are passed over."""
    units: Mapping[str, str] = field(default_factory=dict)
    """By column."""
    derived: dict[Key, Callable[[Row], str]] = field(default_factory=dict)
    """How to work out the text of a role that is not simply its column's."""
    place: tuple[str, str] | None = None
    station: str = ""
    zone: float | None = None
    """Hours east of Greenwich, if the format says."""
    stamps: str | None = None
    """Whether times mark the "start", "middle" or "end" of their intervals."""
    gaps: tuple[float, ...] = ()
    is_data: Callable[[Row], bool] = bool
    split: Callable[[list[str]], list[str]] = list
    title: str = ""
    source: Reading | None = None
    """Rows to read in place of the file's own."""

    def header(self, format_name: str, reading: Reading, chosen: Mapping[str, str]) -> Header:
        self.names = [name.strip() for name in self.names]
        titles = {key: name for key, name in self.columns.items() if name in self.names}
        titles |= self._added_by_user(titles)
        for role, name in chosen.items():
            name = self.names[chosen_column(reading.label, role, name, self.names)]
            if name != titles.get(role):
                titles[role] = name
                self.derived.pop(role, None)
        readers: dict[Key, Callable[[Row], str]] = {key: partial(self._cell, key, name) for key, name in titles.items()}
        readers |= {key: read for key, read in self.derived.items() if key in titles or key not in self.columns}
        if self.place:
            lat, lon = self.place
            station = self.station or f"{format_name} {lat.strip()} {lon.strip()}"
            readers = {"station": lambda _: station, "lat": lambda _: lat, "lon": lambda _: lon, **readers}
        elif self.station:
            readers.setdefault("station", lambda _: self.station)
        columns = {key: Column(index, titles.get(key, str(key))) for index, key in enumerate(readers)}
        stated = {
            role: unit_in(self.units.get(columns[role].title, ""), role) for role in QUANTITIES if role in columns
        }
        return Header(
            Reading(reading.label, [], partial(self._translated, self.source or reading, list(readers.values()))),
            self.rows,
            [column.title for column in columns.values()],
            self.title,
            {key: column for key, column in columns.items() if isinstance(key, str)},
            {key: column for key, column in columns.items() if isinstance(key, int)},
            format_name,
            self.names,
            {role: unit for role, unit in stated.items() if unit},
            self.zone,
            self.stamps,
        )

    def _added_by_user(self, titles: Mapping[Key, str]) -> dict[Key, str]:
        """Columns with plain names, for roles that the format leaves open."""
        roles = {*titles, *(key for key in self.derived if key not in self.columns)}
        wanted = {*(() if self.place else ("lat", "lon", "station", "id")), *(() if roles & {*WHEN} else ("date",))}
        wanted |= set() if any(isinstance(key, int) for key in titles) else set(QUANTITIES)
        named = ((role_of(name), name) for name in reversed(self.names) if name not in titles.values())
        return {role[0]: name for role, name in named if role and role[0] in wanted - roles}

    def _cell(self, key: Key, name: str, row: Row) -> str:
        return "" if self.gaps and key in QUANTITIES and number(row[name]) in self.gaps else row[name]

    @contextmanager
    def _translated(self, reading: Reading, readers: list[Callable[[Row], str]]) -> Iterator[Rows]:
        def rows(source: Rows) -> Rows:
            yield from ([] for _ in islice(source, self.rows))
            for line, cells in enumerate(source, start=self.rows + 1):
                cells = self.split(cells)
                row = defaultdict(str, zip(self.names, cells, strict=False))
                if not any(cells) or not self.is_data(row):
                    yield []
                elif any(cell.strip() for cell in cells[len(self.names) :]):
                    raise InputError(
                        f"{reading.label}, row {line} has {len(cells)} cells under a header of {len(self.names)}. "
                        "Correct it, or download the file again."
                    )
                else:
                    yield [read(row) for read in readers]

        with reading.open() as source:
            yield rows(source)


def lines_of(reading: Reading) -> list[str]:
    """The first rows as lines of text again."""
    return [(reading.delimiter or ",").join(cells).rstrip(",; ") for cells in reading.head]


def stated(lines: list[str], pattern: str) -> str:
    """What the group of a pattern holds in the first line that has it."""
    for line in lines:
        if match := re.search(pattern, line, re.IGNORECASE):
            return match[1]
    raise ValueError(f"it does not state its {re.split('[^A-Za-z ]', pattern)[0].strip().lower()}")


def row_of(lines: list[str], pattern: str, what: str) -> int:
    """The first line that begins with a pattern."""
    for index, line in enumerate(lines):
        if re.match(pattern, line):
            return index
    raise ValueError(f"it has no {what}")


def starts_with_digit(name: str) -> Callable[[Row], bool]:
    """For files with notes below their values."""
    return lambda row: row[name].strip()[:1].isdigit()
