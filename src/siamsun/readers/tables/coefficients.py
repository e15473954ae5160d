"""Reading a station table, which has the coefficients of one or more models at each station."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from siamsun.core.station_table import ANGSTROM, HARMONICS, LINEAR, MAX_STATIONS, SATURATING, WEIGHTS, StationTable
from siamsun.errors import InputError, counted, notify, some
from siamsun.interpolation.distance import distance_km
from siamsun.physics.clearness import from_parts, harmonics, to_parts
from siamsun.readers.tables.header import Header, find_header
from siamsun.readers.tables.places import PLACE_ROLES, check_stations, quoted_titles, require_positions, sites_of
from siamsun.readers.tables.rows import readings
from siamsun.readers.tables.sheet import Sheet, read_sheet
from siamsun.readers.tables.summary import tell_read
from siamsun.version import FORMAT_VERSION

CoefficientSet = tuple[str, ...]
"""The names of the columns that make up one model. A table has all of them or none."""

_COEFFICIENT_SETS: tuple[CoefficientSet, ...] = (HARMONICS, ANGSTROM, SATURATING, LINEAR)
# These harmonic coefficients are phases, in degrees unless their titles say radians.
_PHASES = ("c2", "c4")
# The annual curve of clearness is checked at every so many degrees of the year.
_CURVE_STEP_DEGREES = 2
# The linear temperature model is checked at this daily range.
_TYPICAL_RANGE_C = 8.0
_LARGEST_RECORD_ERROR = 0.5
_SAME_PLACE_KM = 0.05


class _Extremes(NamedTuple):
    """The (station,) lowest and highest values of something that a model must keep between 0 and 1."""

    lowest: np.ndarray
    highest: np.ndarray
    subject: str
    """What they are the extremes of, in the words of a message."""


def read_table(source: Any, skip_invalid: bool = False) -> StationTable:
    """Return the stations that have a position and valid coefficients, from a file or a DataFrame."""
    header = _with_standard_names(find_header(readings(source)))
    require_positions(header)
    coefficient_sets = _coefficient_sets(header)
    sheet = _read_columns(header, coefficient_sets)
    sites, has_position = sites_of(sheet)

    columns: dict[str, np.ndarray] = {}
    for coefficient_set in coefficient_sets:
        columns |= _valid_coefficients(sheet, coefficient_set, sites.names)
    has_coefficients = np.any([~np.isnan(values) for values in columns.values()], axis=0)
    weights = _weights(sheet, sites.names, has_coefficients)
    sheet.problems.settle(skip_invalid)

    empty = has_position & ~has_coefficients
    if empty.any():
        notify(
            f"{sheet.label}: left out {counted(empty.sum(), 'station')} with no coefficients: "
            f"{some(sites.names[empty])}."
        )
    usable = has_position & has_coefficients
    if not usable.any():
        raise InputError(f"{sheet.label} has no station with a position and coefficients: fill them in.")
    check_stations(sites.take(usable))

    if "years" in sheet.data:
        columns["years"] = sheet.data["years"]
    table = StationTable(sheet.label, sites.names, sites.lat, sites.lon, columns | weights).take(usable)
    _tell_summary(sheet, table, coefficient_sets, is_weighted=bool(weights))
    # Weighted kriging knows what two sensors at one place are worth.
    return table if weights else merge_twins(table)


def _tell_summary(sheet: Sheet, table: StationTable, coefficient_sets: list[CoefficientSet], is_weighted: bool) -> None:
    """Tell the user how a station table was read: its stations, its coefficients and the columns that are left."""
    facts = [counted(len(table), "station")]
    for coefficient_set in coefficient_sets:
        titles = ", ".join(repr(sheet.column(name).title) for name in coefficient_set)
        facts.append(f"{', '.join(coefficient_set)} from {titles}")
    used_keys = [key for key in sheet.data if is_weighted or key not in WEIGHTS]
    tell_read(sheet.label, "a station table", facts, sheet.header.unused_besides(used_keys))


def _with_standard_names(header: Header) -> Header:
    """Return the header with the package's names for coefficients that are written in another notation.

    Beside φ1 and φ2, C2 is the second amplitude, as in the 1984 paper. A, B and C together are the temperature model's.
    """
    roles = header.columns.keys()
    standard_names = {}
    if "phi1" in roles or "phi2" in roles:
        if {"c2", "c3"} <= roles:
            raise InputError(
                f"{header.reading.label}: name the columns C0, C1, C2, C3, C4 or C0, C1, φ1, C2, φ2, not a mix."
            )
        standard_names = {"phi1": "c2", "c2": "c3", "phi2": "c4"}
    if {"a", "b", "c"} <= roles:
        standard_names |= dict(zip(("a", "b", "c"), SATURATING, strict=True))
    columns = {standard_names.get(role, role): column for role, column in header.columns.items()}
    return replace(header, columns=columns)


def _coefficient_sets(header: Header) -> list[CoefficientSet]:
    """Return the sets of coefficients that a table has columns for. It must have one, and no set only in part."""
    where = f"{header.reading.label}, row {header.row_count}"
    present_sets = []
    for coefficient_set in _COEFFICIENT_SETS:
        missing = [name for name in coefficient_set if name not in header.columns]
        if not missing:
            present_sets.append(coefficient_set)
        elif len(missing) < len(coefficient_set):
            raise InputError(
                f"{where}: no column for {', '.join(missing)}. Give all of {', '.join(coefficient_set)}, or none."
            )
    if not present_sets:
        raise InputError(
            f"{where}: no coefficients among {quoted_titles(header.cells)}. A station table has c0 … c4, "
            "or a and b, or temp_a, temp_b and temp_c. To make one from measurements, run siamsun fit."
        )
    return present_sets


def _read_columns(header: Header, coefficient_sets: list[CoefficientSet]) -> Sheet:
    """Return the body of a station table, unless a later release wrote it in a format that this one does not know."""
    roles = list(PLACE_ROLES)
    for coefficient_set in coefficient_sets:
        roles += coefficient_set
    roles += ["years", *WEIGHTS, "siamsun_format"]
    sheet = read_sheet(header, roles, most=(MAX_STATIONS, "stations"))
    if "siamsun_format" in sheet.data and (sheet.data["siamsun_format"] > FORMAT_VERSION).any():
        raise InputError(f"{sheet.label} was written by a later siamsun, in a format past {FORMAT_VERSION}: upgrade.")
    return sheet


def _valid_coefficients(sheet: Sheet, coefficient_set: CoefficientSet, stations: np.ndarray) -> dict[str, np.ndarray]:
    """Return one model's (station,) columns by name. `stations` has the name of the station in each row.

    Where the coefficients are incomplete or impossible, they are reported and all become NaN.
    """
    titles = [sheet.column(name).title for name in coefficient_set]
    values = np.column_stack([sheet.data[name] for name in coefficient_set])
    for index, name in enumerate(coefficient_set):
        if name in _PHASES and "rad" in titles[index].lower():
            values[:, index] *= 180 / np.pi

    blank = np.isnan(values)

    def describe_blank(station: int) -> str:
        first_blank = blank[station].argmax()
        return f"column {titles[first_blank]!r}: {stations[station]} has no value"

    sheet.problems.add(blank.any(axis=1) & ~blank.all(axis=1), sheet.rows, describe_blank)
    values[~np.isfinite(values).all(axis=1)] = np.nan

    lowest, highest, subject = _extremes(coefficient_set, values)

    def describe_impossible(station: int) -> str:
        coefficients = ", ".join(f"{value:g}" for value in values[station])
        reached = lowest[station] if lowest[station] < 0 else highest[station]
        return (
            f"columns {', '.join(titles)}: at {stations[station]} ({coefficients}), {subject} must stay within 0–1, "
            f"but reaches {reached:.3g}"
        )

    impossible = (lowest < 0) | (highest > 1)
    sheet.problems.add(impossible, sheet.rows, describe_impossible)
    values[impossible] = np.nan
    return dict(zip(coefficient_set, values.T, strict=True))


def _extremes(coefficient_set: CoefficientSet, values: np.ndarray) -> _Extremes:
    """Return the extremes by which a model's (station, coefficient) values are judged."""
    if coefficient_set == HARMONICS:
        angles = np.arange(0, 360, _CURVE_STEP_DEGREES)
        clearness = to_parts(values) @ harmonics(angles).T
        return _Extremes(clearness.min(axis=1), clearness.max(axis=1), "the clearness")
    if coefficient_set == ANGSTROM:
        return _Extremes(values.min(axis=1), values.sum(axis=1), "a, b and a + b")
    if coefficient_set == SATURATING:
        return _Extremes(values.min(axis=1), values[:, 0], "A (with B and C positive)")
    # The linear model is slope × range + intercept.
    clearness = values @ [_TYPICAL_RANGE_C, 1.0]
    return _Extremes(clearness, clearness, f"H/H0 at a range of {_TYPICAL_RANGE_C:g} °C")


def _weights(sheet: Sheet, stations: np.ndarray, has_coefficients: np.ndarray) -> dict[str, np.ndarray]:
    """Return the (station,) columns of `WEIGHTS`, or none if the table has no `record_se`.

    A standard error that is invalid counts as missing. It is reported only at a station that has coefficients.
    """
    if "record_se" not in sheet.data:
        return {}
    standard_error = sheet.data["record_se"]

    def describe(station: int) -> str:
        return (
            f"column 'record_se': {stations[station]} has {standard_error[station]:g}, but it is a share from 0 to "
            f"{_LARGEST_RECORD_ERROR:g}, such as 0.02"
        )

    unreadable = np.isinf(standard_error)
    out_of_range = (standard_error < 0) | (standard_error > _LARGEST_RECORD_ERROR)
    sheet.problems.add(out_of_range & ~unreadable & has_coefficients, sheet.rows, describe)
    standard_error[out_of_range | unreadable] = np.nan

    network = sheet.data.get("network_number", np.ones(stations.size))
    return {"record_se": standard_error, "network_number": np.where(np.isfinite(network), network, 0)}


def merge_twins(table: StationTable) -> StationTable:
    """Return the table with the stations at one place made one, which has the mean of their coefficients."""
    first_at_place = _first_station_at_same_place(table)
    kept_stations = np.unique(first_at_place)
    merged = table.take(kept_stations)
    for row, kept_station in enumerate(kept_stations):
        twins = table.take(first_at_place == kept_station)
        if len(twins) == 1:
            continue
        notify(f"{table.source}: {' and '.join(twins.names)} are at one place, and were merged into their mean.")
        distinct_names = dict.fromkeys(twins.names)
        merged.names[row] = " + ".join(distinct_names)
        for names in (*_COEFFICIENT_SETS, ("years",)):
            for name, mean in _means(twins, names).items():
                merged.columns[name][row] = mean
    return merged


def _first_station_at_same_place(table: StationTable) -> np.ndarray:
    """Return the (station,) index of the first station at the same place, which is mostly the station itself."""
    same_place = distance_km(table.lat, table.lon, table.lat, table.lon) < _SAME_PLACE_KM
    first = same_place.argmax(axis=1)
    # That station may itself be near an earlier one, so each chain is followed to its start.
    while (first[first] != first).any():
        first = first[first]
    return first


def _means(twins: StationTable, names: tuple[str, ...]) -> dict[str, float]:
    """Return the means of some columns over the stations that have all of them, or nothing if no station has."""
    values = twins.values(*names)
    values = values[np.isfinite(values).all(axis=1)]
    if not values.size:
        return {}
    # Phases cannot be averaged, but the weights of the sines and cosines can.
    means = from_parts(to_parts(values).mean(axis=0)) if names == HARMONICS else values.mean(axis=0)
    return dict(zip(names, means, strict=True))
