"""From a table of any layout to one list of entries: a station, a time, and values as written."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from siamsun.errors import InputError, notify, some
from siamsun.options.declared import RecordOptions
from siamsun.readers.tables.calendar import read_calendar
from siamsun.readers.tables.dates import civil_days
from siamsun.readers.tables.header import Header, quantity_in, role_of
from siamsun.readers.tables.places import PLACE_ROLES, Sites, require_positions
from siamsun.readers.tables.problems import Problems
from siamsun.readers.tables.sheet import Key, Sheet, read_sheet
from siamsun.readers.tables.stations import stations_of
from siamsun.readers.tables.units import CHOICES, Unit, given_units, settle_unit, unit_in
from siamsun.readers.tables.words import QUANTITIES, WHEN


@dataclass
class RawRecords:
    header: Header
    problems: Problems
    sites: Sites
    units: dict[str, Unit]
    monthly: bool
    normals: bool
    row: np.ndarray
    station: np.ndarray
    day: np.ndarray
    minute: np.ndarray | None
    values: dict[str, np.ndarray]
    gaps: int = 0
    times: str = ""
    """How times within the day were understood, if there are any."""

    def keep(self, index: np.ndarray) -> None:
        self.row, self.station, self.day = self.row[index], self.station[index], self.day[index]
        self.minute = None if self.minute is None else self.minute[index]
        for name in self.values:
            self.values[name] = self.values[name][index]

    def column_title(self, quantity: str, entry: int) -> str:
        if not self.header.across:
            return self.header.columns[quantity].title
        date = np.datetime64(int(self.day[entry]), "D").item()
        return self.header.across[date.day if self.header.days_across else date.month].title


def read_raw(header: Header, options: RecordOptions) -> RawRecords:
    if options["positions"] is None:
        require_positions(header, ", or name a table of them with --positions FILE")
    given = given_units(options["input_units"])
    keys: list[Key] = [*PLACE_ROLES, *WHEN]
    if header.across:
        units = {} if "element" in header.columns else _unit_across(header, given)
        grouped: list[Key] = [*header.across] if any(unit.reaches_thousands for unit in units.values()) else []
        keys += ["element", *header.across]
    else:
        units = _units_of_columns(header, given)
        grouped = [name for name, unit in units.items() if unit.reaches_thousands]
        keys += units
    sheet = read_sheet(header, keys, grouped, options["decimal"], era=options["era"])
    sites, station = stations_of(sheet, options["positions"], options["skip_invalid"])
    when = read_calendar(sheet, options["date_order"])
    if header.across:
        numbers = np.tile(np.array(list(header.across), np.int16), sheet.rows.size)
        source = np.repeat(np.arange(sheet.rows.size), len(header.across))
        flat = np.column_stack([sheet.data.pop(number) for number in header.across]).ravel()
        year, row, station, unreadable = (
            when.year[source],
            sheet.rows[source],
            station[source],
            when.unreadable[source],
        )
        month, day = (when.month[source], numbers) if header.days_across else (numbers, when.day[source])
        values = dict.fromkeys(units, flat) if units else _by_element(sheet, given, units, flat, source)
        gaps = np.isnan(flat).astype(np.int8)
    else:
        year, month, day, row, unreadable = when.year, when.month, when.day, sheet.rows, when.unreadable
        values = {name: sheet.data.pop(name) for name in units}
        # A column that is empty throughout is no measurement, and so has no gaps.
        blanks = [blank for column in values.values() if not (blank := np.isnan(column)).all()]
        gaps = np.sum(blanks or [np.zeros(row.size)], axis=0, dtype=np.int8)
    sheet.data.clear()
    days, real = civil_days(year, month, day)
    filled = np.any([np.isfinite(column) for column in values.values()], axis=0) & (station >= 0)
    sheet.problems.add(
        ~real & ~unreadable & filled,
        row,
        lambda i: (
            f"the date: there is no day {day[i]} of month {month[i]} in {year[i]}" if year[i] else "the date is missing"
        ),
    )
    for column in values.values():
        column[np.isinf(column)] = np.nan
    raw = RawRecords(
        header,
        sheet.problems,
        sites,
        units,
        when.monthly,
        when.normals,
        row,
        station,
        days,
        when.minute,
        values,
        int(gaps[real & (station >= 0)].sum()),
    )
    if not (kept := real & (station >= 0)).all():
        raw.keep(kept)
    return raw


def _units_of_columns(header: Header, given: list[Unit]) -> dict[str, Unit]:
    label, units = header.reading.label, {}
    for name in (name for name in QUANTITIES if name in header.columns):
        title = header.columns[name].title
        stated = (
            header.units.get(name)
            or unit_in(title, name)
            or (unit_in(header.title, name) if _title_speaks_for(header, name) else None)
        )
        units[name] = settle_unit(f"{label}, row {header.rows}, column {title!r}", name, stated, given)
    if not units:
        raise InputError(
            f"{label}, row {header.rows}: no measurements among {some(map(repr, header.unused), 20) or 'its columns'}: "
            "none is plainly global horizontal radiation, sunshine, Tmax or Tmin. If one is, say so with "
            "--column ROLE=NAME, where ROLE is ghi, sunshine, tmax or tmin."
        )
    return units


def _title_speaks_for(header: Header, quantity: str) -> bool:
    return quantity_in(header.title) == quantity or bool(re.search(r"\bunits? ?[:=]|หน่วย", header.title.lower()))


def _unit_across(header: Header, given: list[Unit]) -> dict[str, Unit]:
    """With months across, only the title or the option can say what the numbers are."""
    text = f"{header.title} {next(iter(header.across.values())).title}"
    implied = [name for name in ("ghi", "sunshine") if any(unit.suits(name) for unit in given)]
    quantity = quantity_in(text) or (implied[0] if len(implied) == 1 else None)
    if quantity is None:
        raise InputError(
            f"{header.reading.label} has months or days across, but names neither the quantity nor its unit. "
            f"Add --input-units with {CHOICES}."
        )
    return {quantity: settle_unit(f"{header.reading.label}: the title", quantity, unit_in(text, quantity), given)}


def _by_element(
    sheet: Sheet, given: list[Unit], units: dict[str, Unit], flat: np.ndarray, source: np.ndarray
) -> dict[str, np.ndarray]:
    """Rows that each name their quantity. Fills in `units`."""
    codes, elements = pd.factorize(sheet.text("element"))
    values: dict[str, np.ndarray] = {}
    for code, element in enumerate(elements):
        name, where = (role_of(element) or ("", 0))[0], f"{sheet.label}, row {sheet.rows[codes == code][0]}"
        if name not in QUANTITIES:
            notify(f"{where}: passed over the rows of {element!r}, which is not radiation, sunshine, Tmax or Tmin.")
            continue
        if name in values:
            raise InputError(f"{where}: {element!r} is a second spelling of {name}. Spell it one way, with one unit.")
        units[name] = settle_unit(f"{where}: {element!r}", name, unit_in(element, name), given)
        values[name] = np.where(codes[source] == code, flat, np.nan)
    if not values:
        raise InputError(f"{sheet.label}, column {sheet.column('element').title!r}: name ghi, sunshine, tmax or tmin.")
    return values
