"""What a known format says of a file, and how that becomes a plain table with the same row numbers."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import NamedTuple

from siamsun.errors import InputError
from siamsun.readers.tables.column_titles import chosen_column, role_of, source_columns
from siamsun.readers.tables.header import Column, Header
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.rows import Reading, Rows
from siamsun.readers.tables.sheet import Key
from siamsun.readers.tables.units import Unit, unit_in
from siamsun.readers.tables.words import MONTHS, QUANTITIES, TIME_ROLES

Row = Mapping[str, str]
"""The cells of a row by the names of their columns. A cell that the row lacks is empty."""

CellReader = Callable[[Row], str]
"""A function that gives the text of one cell of the plain table from a row of the file."""


class Place(NamedTuple):
    """A position as the file writes it. It is parsed later, like any cell of a table."""

    lat: str
    lon: str


def _every_row(_: Row) -> bool:
    return True


@dataclass(kw_only=True)
class Layout:
    """What a format knows of one file: where its values begin, what its columns hold, and where it was measured.

    A key is a role, such as "date" or "ghi", or the number of a month or day that has a column of its own.
    """

    rows_above: int
    """The number of rows that stand above the values."""
    names: list[str]
    """The names of all the file's columns."""
    columns: dict[Key, str]
    """The name of the column for each key. Those that the file lacks are passed over."""
    units: Mapping[str, str] = field(default_factory=dict)
    """The units of the quantities, by the name of the column, or by the role if it has no column."""
    derived: dict[Key, CellReader] = field(default_factory=dict)
    """The readers of the keys whose text is not simply that of a column."""
    place: Place | None = None
    """The position of all the rows, if the file states one above its values."""
    station: str = ""
    """The name of the station of all the rows, if the file states one above its values."""
    zone: float | None = None
    """The zone of the times in hours east of Greenwich, if the format states it."""
    stamps: str | None = None
    """Whether times mark the "start", "middle" or "end" of their intervals, if the format states it."""
    stamps_end_days: bool = False
    """Whether each row is a day that ends at its time, as in a logger's daily table."""
    era: str | None = None
    """The era of years that have two digits, "buddhist" or "western", if the file states it."""
    modelled: bool = False
    """Whether the values come from a satellite or a weather model, and not from sensors on the ground."""
    notices: Sequence[str] = ()
    """What the user should hear about the file, in sentences that follow its name."""
    also_read: Collection[str] = ()
    """The names of the columns that have no key, but which `derived` or `is_data` read."""
    also_unused: Sequence[str] = ()
    """The names of what the file holds in other tables or in rows of their own, and is not read."""
    not_plain: Collection[str] = ()
    """The names of the columns that the file shows to be something else than their names say."""
    gap_numbers: tuple[float, ...] = ()
    """The numbers by which this format marks a missing measurement."""
    is_data: Callable[[Row], bool] = _every_row
    """The test that tells rows of values from other rows among or below them."""
    split: Callable[[list[str]], list[str]] = list
    """The function that parts a row into its cells, where the delimiter has not done so."""
    title: str = ""
    """The text above the header, where that names the quantity and its unit."""
    source: Reading | None = None
    """The rows to read in place of the file's own."""

    def __post_init__(self) -> None:
        self.names = [name.strip() for name in self.names]

    def header(self, format_name: str, reading: Reading, chosen: Mapping[str, str]) -> Header:
        """Return the header of a plain table that has a column for each key, and the same row numbers as the file.

        `chosen` has the titles of the columns that the user has named, by their roles.
        """
        titles, derived = self._settle_columns(reading.label, chosen)
        readers = self._cell_readers(format_name, titles, derived)
        columns = {key: Column(index, titles.get(key, str(key))) for index, key in enumerate(readers)}
        open_plain_table = partial(self._open_plain_table, self.source or reading, list(readers.values()))
        return Header(
            reading=Reading(reading.label, [], open_plain_table),
            row_count=self.rows_above,
            cells=[column.title for column in columns.values()],
            title=self.title,
            columns={key: column for key, column in columns.items() if isinstance(key, str)},
            across={key: column for key, column in columns.items() if isinstance(key, int)},
            format=format_name,
            names=[*(name for name in self.names if name not in self.also_read), *self.also_unused],
            units=self._stated_units(columns),
            zone=self.zone,
            stamps=self.stamps,
            stamps_end_days=self.stamps_end_days,
            era=self.era,
            modelled=self.modelled,
            notices=self.notices,
        )

    def _settle_columns(self, label: str, chosen: Mapping[str, str]) -> tuple[dict[Key, str], dict[Key, CellReader]]:
        """Return the name of the file's column for each key that has one, and the derived readers that still apply.

        A column that the user has `chosen` in place of the format's own is read as it stands.
        """
        titles = {key: name for key, name in self.columns.items() if name in self.names}
        titles |= self._added_by_user(titles)
        derived = dict(self.derived)
        for role, chosen_name in chosen.items():
            name = self.names[chosen_column(label, role, chosen_name, self.names)]
            if name != titles.get(role):
                titles[role] = name
                derived.pop(role, None)
        for role, index in source_columns(titles, self.names).items():
            titles[role] = self.names[index]
        # What is derived from a column is passed over with it, if the file lacks that column.
        lacking = self.columns.keys() - titles.keys()
        return titles, {key: reader for key, reader in derived.items() if key not in lacking}

    def _added_by_user(self, titles: Mapping[Key, str]) -> dict[Key, str]:
        """Return the columns with plain names, such as "Latitude", for the roles that the format leaves open."""
        open_roles = self._open_roles(titles)
        added: dict[Key, str] = {}
        # Of two columns for one role, the one further left is met last, and stays.
        for name in reversed(self.names):
            if name in titles.values() or name in self.not_plain:
                continue
            role_and_rank = role_of(name)
            if role_and_rank is None:
                continue
            role, _ = role_and_rank
            if role in open_roles:
                added[role] = name
        return added

    def _open_roles(self, titles: Mapping[Key, str]) -> set[str]:
        """Return the roles that a further column could take, given the `titles` of the format's own columns."""
        derived_without_column = self.derived.keys() - self.columns.keys()
        taken = titles.keys() | derived_without_column
        roles: set[str] = set()
        if not self.place:
            roles.update(("lat", "lon", "station", "id"))
        if taken.isdisjoint(TIME_ROLES):
            roles.add("date")
        has_months_or_days_across = any(isinstance(key, int) for key in titles)
        if not has_months_or_days_across:
            roles.update(QUANTITIES)
        return roles.difference(taken)

    def _cell_readers(
        self, format_name: str, titles: Mapping[Key, str], derived: Mapping[Key, CellReader]
    ) -> dict[Key, CellReader]:
        """Return the reader of each column of the plain table. What a row says comes before what the heading says."""
        readers: dict[Key, CellReader] = {}
        if self.place:
            lat, lon = self.place
            station = self.station or f"{format_name} {lat.strip()} {lon.strip()}"
            readers = {"station": lambda _: station, "lat": lambda _: lat, "lon": lambda _: lon}
        for key, name in titles.items():
            readers[key] = partial(self._cell, key, name)
        readers.update(derived)
        if self.station and "station" not in readers:
            readers["station"] = lambda _: self.station
        return readers

    def _cell(self, key: Key, name: str, row: Row) -> str:
        """Return the text in a row's column `name`, or no text if it is a measurement that is marked as missing."""
        text = row[name]
        if self.gap_numbers and key in QUANTITIES and number(text) in self.gap_numbers:
            return ""
        return text

    def _stated_units(self, columns: Mapping[Key, Column]) -> dict[str, Unit]:
        """Return the unit of each quantity among the columns, where the format states one."""
        units = {}
        for quantity in QUANTITIES:
            if quantity not in columns:
                continue
            unit = unit_in(self.units.get(columns[quantity].title, ""), quantity)
            if unit:
                units[quantity] = unit
        return units

    @contextmanager
    def _open_plain_table(self, reading: Reading, readers: list[CellReader]) -> Iterator[Rows]:
        with reading.open() as file_rows:
            yield self._plain_rows(reading.label, file_rows, readers)

    def _plain_rows(self, label: str, file_rows: Rows, readers: list[CellReader]) -> Rows:
        """Yield a row of the plain table for each row of the file. It is empty where the file's row has no values."""
        for _ in islice(file_rows, self.rows_above):
            yield []
        for row_number, file_cells in enumerate(file_rows, start=self.rows_above + 1):
            cells = self.split(file_cells)
            row = defaultdict(str, zip(self.names, cells, strict=False))
            if not any(cells) or not self.is_data(row):
                yield []
                continue
            past_header = cells[len(self.names) :]
            if any(cell.strip() for cell in past_header):
                raise InputError(
                    f"{label}, row {row_number} has {len(cells)} cells under a header of {len(self.names)}. "
                    "Correct it, or download the file again."
                )
            yield [read(row) for read in readers]


def starts_with_digit(name: str, row: Row) -> bool:
    """Say whether a row's cell in the column `name` starts with a digit, as the notes below a file's values do not."""
    return row[name].strip()[:1].isdigit()


def month_columns(names: list[str]) -> dict[Key, str]:
    """Return the names that are those of months, by the number of the month."""
    return {MONTHS[name.lower()]: name for name in names if name.lower() in MONTHS}
