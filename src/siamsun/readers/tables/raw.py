"""From a table of any layout to one list of entries: a station, a time, and values as written.

In a table with a column for each quantity, a row is one entry. In one with months or days across, each cell is.
"""

import re
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np
import pandas as pd

from siamsun.core.intervals import Intervals
from siamsun.errors import InputError, notify
from siamsun.options.reading import RecordOptions
from siamsun.readers.tables.calendar import Calendar, read_calendar
from siamsun.readers.tables.column_titles import changing_word, quantity_in, role_name
from siamsun.readers.tables.dates import civil_days
from siamsun.readers.tables.forecasts import empty_forecasts
from siamsun.readers.tables.header import Header
from siamsun.readers.tables.logger_days import COUNTER, whole_days
from siamsun.readers.tables.option_use import Use, use_for
from siamsun.readers.tables.places import PLACE_ROLES, Sites, require_positions
from siamsun.readers.tables.problems import Problems
from siamsun.readers.tables.sheet import Key, Sheet, read_sheet
from siamsun.readers.tables.stations import stations_of
from siamsun.readers.tables.units import BRACKETS, CHOICES, Unit, given_units, settle_unit, unit_in
from siamsun.readers.tables.words import QUANTITIES, SOURCE_ROLES, TIME_ROLES

# How a table's title announces a unit, as in "Unit: MJ/m2".
_UNIT_ANNOUNCED = re.compile(r"\bunits? ?[:=]|หน่วย")


@dataclass
class RawRecords:
    """The entries of one table, in the file's order and units. The later steps of reading change them in place."""

    header: Header
    problems: Problems
    sites: Sites
    """The distinct stations."""
    units: dict[str, Unit]
    """The unit of each quantity in the file."""
    monthly: bool
    """Whether the entries are months."""
    normals: bool
    """Whether the file gave months without years, which were placed in the default year."""
    row: np.ndarray
    """The (entry,) number of the row in the file."""
    station: np.ndarray
    """The (entry,) station, as an index into `sites`."""
    day: np.ndarray
    """The (entry,) day since 1970, or first day of the month."""
    minute: np.ndarray | None
    """The (entry,) minutes since Thai midnight of that day, where the table has times."""
    values: dict[str, np.ndarray]
    """The (entry,) values of each quantity. NaN is a gap or an invalid value."""
    keys: list[Key]
    """The roles, and the months or days across, whose columns were read."""
    uses: set[Use]
    """The uses that the user's options had."""
    gaps: int = 0
    """How many values the file leaves missing."""
    times: str = ""
    """How times within the day were understood, if there are any."""
    intervals: Intervals | None = None
    """The radiation within the days, which is kept when it is summed to them."""
    to_check: bool = False
    """Whether the sensors are about to be checked, so that what a wrong gain or clock explains is to be kept."""

    def keep(self, index: np.ndarray) -> None:
        """Keep only the entries that a mask or indices pick, in the order of the indices."""
        self.row = self.row[index]
        self.station = self.station[index]
        self.day = self.day[index]
        if self.minute is not None:
            self.minute = self.minute[index]
        for name in self.values:
            self.values[name] = self.values[name][index]

    def column_title(self, quantity: str, entry: int) -> str:
        """Return the title of the column in which an entry's value of a quantity stood."""
        if not self.header.across:
            return self.header.columns[quantity].title
        date = np.datetime64(int(self.day[entry]), "D").item()
        number = date.day if self.header.days_across else date.month
        return self.header.across[number].title


class _Entries(NamedTuple):
    """A table's entries, with their dates still as written. Every array is (entry,)."""

    row: np.ndarray
    station: np.ndarray
    """The index of the station, or −1 for one that is left out."""
    year: np.ndarray
    month: np.ndarray
    day: np.ndarray
    date_is_reported: np.ndarray
    """Whether the date is already among the problems, because it could not be read."""
    values: dict[str, np.ndarray]
    gaps: np.ndarray
    """How many of the entry's values are missing."""


def read_raw(header: Header, options: RecordOptions) -> RawRecords:
    """Read the entries below a header. Those without a real date, or of a station that is left out, are dropped."""
    if options["positions"] is None:
        require_positions(header, ", or name a table of them with --positions FILE, or give --positions LAT,LON")
    given = given_units(options["input_units"])
    units = _units_in_header(header, given)
    sheet = _read_columns(header, units, given, options)
    empty_forecasts(sheet)
    keys = list(sheet.data)
    sites, station_of_row = stations_of(sheet, options["positions"], options["skip_invalid"])
    calendar = read_calendar(sheet, options["date_order"])

    if header.across:
        quantity_rows: dict[str, np.ndarray] = {}
        if "element" in header.columns:
            units, quantity_rows = _quantities_named_by_rows(sheet, given)
        entries = _entry_for_each_cell(sheet, calendar, station_of_row, list(units), quantity_rows)
    else:
        entries = _entry_for_each_row(sheet, calendar, station_of_row, list(units))
    counter = sheet.data.get(COUNTER)
    # The sheet may be large, and all that is needed has been taken from it.
    sheet.data.clear()

    days, date_exists = civil_days(entries.year, entries.month, entries.day)
    if header.days_across:
        # Sheets that write 0 for a gap do so for 31 April too.
        for values in entries.values.values():
            values[~date_exists & (values == 0)] = np.nan
    _note_impossible_dates(sheet.problems, entries, date_exists)
    # Values that could not be read are among the problems already.
    for values in entries.values.values():
        values[np.isinf(values)] = np.nan
    is_kept = date_exists & (entries.station >= 0)
    minute = calendar.minute
    if calendar.stamps_end_days:
        # A spreadsheet leaves 00:00 off midnight.
        stamp = np.zeros(days.size, np.int32) if minute is None else minute
        days, is_kept = whole_days(sheet.label, days, stamp, counter, is_kept)
        minute = None
    units_given = {use_for("input_units", quantity) for quantity, unit in units.items() if unit.is_given}
    raw = RawRecords(
        header=header,
        problems=sheet.problems,
        sites=sites,
        units=units,
        monthly=calendar.monthly,
        normals=calendar.normals,
        row=entries.row,
        station=entries.station,
        day=days,
        minute=minute,
        values=entries.values,
        keys=keys,
        uses=sheet.uses | units_given,
        gaps=int(entries.gaps[is_kept].sum()),
    )
    if not is_kept.all():
        raw.keep(is_kept)
    return raw


def _units_in_header(header: Header, given: list[Unit]) -> dict[str, Unit]:
    """Return the quantities of a table with their units. There are none yet if each row names its own."""
    if not header.across:
        return _units_of_columns(header, given)
    if "element" in header.columns:
        return {}
    return _unit_of_whole_table(header, given)


def _units_of_columns(header: Header, given: list[Unit]) -> dict[str, Unit]:
    """Return the unit of each quantity that has a column.

    The file's format may state it, or else the column's title, or else the text above the header.
    """
    where = f"{header.reading.label}, row {header.row_count}"
    quantities = [quantity for quantity in QUANTITIES if quantity in header.columns]
    if not quantities:
        unused = ", ".join(map(repr, header.unused)) or "its columns"
        raise InputError(
            f"{where}: no measurements among {unused}: "
            "none is plainly global horizontal radiation, sunshine, Tmax or Tmin. If one is, say so with "
            "--column ROLE=NAME, where ROLE is ghi, sunshine, tmax or tmin."
        )
    units = {}
    for quantity in quantities:
        title = header.columns[quantity].title
        stated = header.units.get(quantity) or unit_in(title, quantity) or _unit_in_table_title(header, quantity)
        units[quantity] = settle_unit(f"{where}, column {title!r}", quantity, stated, given)
    return units


def _unit_in_table_title(header: Header, quantity: str) -> Unit | None:
    """Return the unit in the text above the header, if that text speaks of this quantity or announces a unit."""
    if quantity_in(header.title) == quantity or _UNIT_ANNOUNCED.search(header.title.lower()):
        return unit_in(header.title, quantity)
    return None


def _unit_of_whole_table(header: Header, given: list[Unit]) -> dict[str, Unit]:
    """Return the one quantity of a table with months or days across, and its unit.

    Only the table's title, that of its first column across, or `--input-units` can say what the numbers are.
    """
    label = header.reading.label
    first_across = next(iter(header.across.values()))
    titles = f"{header.title} {first_across.title}"
    word = changing_word([*header.title.splitlines(), *BRACKETS.findall(first_across.title)])
    if word:
        raise InputError(
            f"{label}: its title says {word!r}, so its numbers are not plainly measured global radiation, sunshine, "
            "Tmax or Tmin. Give a table of those or, if they are, take that word out of the title."
        )
    quantity = quantity_in(titles) or _quantity_implied_by(given)
    if quantity is None:
        raise InputError(
            f"{label} has months or days across, but names neither the quantity nor its unit. "
            f"Add --input-units with {CHOICES}."
        )
    unit = settle_unit(f"{label}: the title", quantity, unit_in(titles, quantity), given)
    return {quantity: unit if quantity_in(titles) else replace(unit, is_given=True)}


def _quantity_implied_by(given: list[Unit]) -> str | None:
    """Return "ghi" or "sunshine" if the user has given a unit for just one of the two."""
    implied = [quantity for quantity in ("ghi", "sunshine") if any(unit.suits(quantity) for unit in given)]
    return implied[0] if len(implied) == 1 else None


def _read_columns(header: Header, units: dict[str, Unit], given: list[Unit], options: RecordOptions) -> Sheet:
    """Read a table's columns of places, times and values."""
    large_quantities = [quantity for quantity, unit in units.items() if unit.reaches_thousands]
    value_keys: list[Key]
    grouped: list[Key]
    if header.across:
        value_keys = ["element", *header.across]
        has_large_values = bool(large_quantities) or _has_elements_in_small_units(header, given)
        grouped = list(header.across) if has_large_values else []
    else:
        value_keys = [*units, *SOURCE_ROLES.values(), COUNTER]
        grouped = list(large_quantities)
    keys = [*PLACE_ROLES, *TIME_ROLES, *value_keys]
    return read_sheet(header, keys, grouped, options["decimal"], era=options["era"])


def _has_elements_in_small_units(header: Header, given: list[Unit]) -> bool:
    """Say whether any row names a quantity whose values may have thousands marks. It must be known before they are."""
    if "element" not in header.columns:
        return False
    index = header.columns["element"].index
    with header.reading.open() as rows:
        elements = {cells[index] for cells in islice(rows, header.row_count, None) if index < len(cells)}
    for element in elements:
        quantity = role_name(element)
        if quantity is None or quantity not in QUANTITIES:
            continue
        stated = unit_in(element, quantity)
        units = [stated] if stated else given
        if any(unit.suits(quantity) and unit.reaches_thousands for unit in units):
            return True
    return False


def _quantities_named_by_rows(sheet: Sheet, given: list[Unit]) -> tuple[dict[str, Unit], dict[str, np.ndarray]]:
    """Return the unit of each quantity that the column of elements names, and a (row,) mask of that quantity's rows."""
    element_of_row, elements = pd.factorize(sheet.text("element"))
    units: dict[str, Unit] = {}
    quantity_rows = {}
    for element_index, element in enumerate(elements):
        has_element = element_of_row == element_index
        where = f"{sheet.label}, row {sheet.rows[has_element][0]}"
        quantity = role_name(element)
        if quantity is None or quantity not in QUANTITIES:
            notify(f"{where}: passed over the rows of {element!r}, which is not radiation, sunshine, Tmax or Tmin.")
            continue
        if quantity in units:
            raise InputError(
                f"{where}: {element!r} is a second spelling of {quantity}. Spell it one way, with one unit."
            )
        units[quantity] = settle_unit(f"{where}: {element!r}", quantity, unit_in(element, quantity), given)
        quantity_rows[quantity] = has_element
    if not units:
        raise InputError(f"{sheet.label}, column {sheet.column('element').title!r}: name ghi, sunshine, tmax or tmin.")
    return units, quantity_rows


def _entry_for_each_row(
    sheet: Sheet, calendar: Calendar, station_of_row: np.ndarray, quantities: list[str]
) -> _Entries:
    """Return the entries of a table with a column for each quantity."""
    values = {quantity: sheet.data[quantity] for quantity in quantities}
    gaps = np.zeros(sheet.rows.size, np.int8)
    for column in values.values():
        is_blank = np.isnan(column)
        # A column that is empty throughout is no measurement, and so has no gaps.
        if not is_blank.all():
            gaps += is_blank
    return _Entries(
        row=sheet.rows,
        station=station_of_row,
        year=calendar.year,
        month=calendar.month,
        day=calendar.day,
        date_is_reported=calendar.unreadable,
        values=values,
        gaps=gaps,
    )


def _entry_for_each_cell(
    sheet: Sheet,
    calendar: Calendar,
    station_of_row: np.ndarray,
    quantities: list[str],
    quantity_rows: dict[str, np.ndarray],
) -> _Entries:
    """Return the entries of a table with months or days across, row by row.

    `quantity_rows` has a (row,) mask for each quantity if the rows name theirs. It is empty if all rows hold the one.
    """
    across = sheet.header.across
    cell_values = np.column_stack([sheet.data.pop(number) for number in across]).ravel()
    row_of_cell = np.repeat(np.arange(sheet.rows.size), len(across))
    number_of_cell = np.tile(np.array(list(across), np.int16), sheet.rows.size)
    if sheet.header.days_across:
        month = calendar.month[row_of_cell]
        day = number_of_cell
    else:
        month = number_of_cell
        day = calendar.day[row_of_cell]
    if quantity_rows:
        values = {name: np.where(quantity_rows[name][row_of_cell], cell_values, np.nan) for name in quantities}
    else:
        values = dict.fromkeys(quantities, cell_values)
    return _Entries(
        row=sheet.rows[row_of_cell],
        station=station_of_row[row_of_cell],
        year=calendar.year[row_of_cell],
        month=month,
        day=day,
        date_is_reported=calendar.unreadable[row_of_cell],
        values=values,
        gaps=np.isnan(cell_values).astype(np.int8),
    )


def _note_impossible_dates(problems: Problems, entries: _Entries, date_exists: np.ndarray) -> None:
    """Add to the problems each entry that has a value but no real date. An empty cell for 31 April is no problem."""
    has_value = np.any([np.isfinite(values) for values in entries.values.values()], axis=0)
    is_wanted = has_value & (entries.station >= 0)

    def describe(entry: int) -> str:
        year = entries.year[entry]
        if not year:
            return "the date is missing"
        return f"the date: there is no day {entries.day[entry]} of month {entries.month[entry]} in {year}"

    problems.add(is_wanted & ~date_exists & ~entries.date_is_reported, entries.row, describe)
