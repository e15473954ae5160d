"""Reading a station table."""

from dataclasses import replace
from typing import Any

import numpy as np

from siamsun.core.station_table import ANGSTROM, HARMONICS, LINEAR, MAX_STATIONS, SATURATING, WEIGHTS, StationTable
from siamsun.errors import InputError, counted, notify, some
from siamsun.interpolation.distance import distance_km
from siamsun.physics.clearness import from_parts, harmonics, to_parts
from siamsun.readers.tables.header import Header, find_header
from siamsun.readers.tables.places import PLACE_ROLES, check_stations, require_positions, sites_of
from siamsun.readers.tables.rows import readings
from siamsun.readers.tables.sheet import Sheet, read_sheet
from siamsun.version import FORMAT_VERSION

_SETS: tuple[tuple[str, ...], ...] = (HARMONICS, ANGSTROM, SATURATING, LINEAR)
_SAME_PLACE_KM = 0.05


def read_table(source: Any, skip_invalid: bool = False) -> StationTable:
    header = _in_our_names(find_header(readings(source)))
    require_positions(header)
    sets = _coefficient_sets(header)
    names = [name for group in sets for name in group]
    sheet = read_sheet(
        header, (*PLACE_ROLES, *names, "years", *WEIGHTS, "siamsun_format"), most=(MAX_STATIONS, "stations")
    )
    if (sheet.data.get("siamsun_format", np.zeros(1)) > FORMAT_VERSION).any():
        raise InputError(f"{sheet.label} was written by a later siamsun, in a format past {FORMAT_VERSION}: upgrade.")
    sites, placed = sites_of(sheet)
    columns = {name: values for group in sets for name, values in _checked(sheet, group, sites.names).items()}
    weights = _weights(sheet, sites.names, ~np.isnan(np.column_stack(list(columns.values()))).all(axis=1))
    sheet.problems.settle(skip_invalid)
    empty = placed & np.isnan(np.column_stack(list(columns.values()))).all(axis=1)
    if empty.any():
        notify(
            f"{sheet.label}: left out {counted(empty.sum(), 'station')} with no coefficients: "
            f"{some(sites.names[empty])}."
        )
    keep = placed & ~empty
    if not keep.any():
        raise InputError(f"{sheet.label} has no station with a position and coefficients: fill them in.")
    check_stations(sites.take(keep))
    if "years" in sheet.data:
        columns["years"] = sheet.data["years"]
    table = StationTable(sheet.label, sites.names, sites.lat, sites.lon, columns | weights).take(keep)
    # Weighted kriging knows what two sensors at one place are worth.
    return table if weights else merge_twins(table)


def _weights(sheet: Sheet, names: np.ndarray, used: np.ndarray) -> dict[str, np.ndarray]:
    """The columns of `WEIGHTS`, if the table has the first. A value that is skipped counts as missing."""
    if "record_se" not in sheet.data:
        return {}
    error, network = sheet.data["record_se"], sheet.data.get("network_number", np.ones(names.size))
    wrong = np.isfinite(error) & ((error < 0) | (error > 0.5))
    sheet.problems.add(
        wrong & used,
        sheet.rows,
        lambda i: f"column 'record_se': {names[i]} has {error[i]:g}, but it is a share from 0 to 0.5, such as 0.02",
    )
    error[wrong | np.isinf(error)] = np.nan
    return {"record_se": error, "network_number": np.where(np.isfinite(network), network, 0)}


def _in_our_names(header: Header) -> Header:
    """Beside φ1 and φ2, C2 is the second amplitude, as in the 1984 paper; A, B and C are the temperature model's."""
    renamed = {}
    if {"phi1", "phi2"} & header.columns.keys():
        if {"c2", "c3"} <= header.columns.keys():
            raise InputError(
                f"{header.reading.label}: name the columns C0, C1, C2, C3, C4 or C0, C1, φ1, C2, φ2, not a mix."
            )
        renamed = {"phi1": "c2", "c2": "c3", "phi2": "c4"}
    if {"a", "b", "c"} <= header.columns.keys():
        renamed |= dict(zip("abc", SATURATING, strict=True))
    return replace(header, columns={renamed.get(role, role): column for role, column in header.columns.items()})


def _coefficient_sets(header: Header) -> list[tuple[str, ...]]:
    sets = [group for group in _SETS if header.columns.keys() & set(group)]
    where = f"{header.reading.label}, row {header.rows}"
    if not sets:
        raise InputError(
            f"{where}: no coefficients among {some(map(repr, filter(None, header.cells)), 12)}. "
            "A station table has c0 … c4, "
            "or a and b, or temp_a, temp_b and temp_c. To make one from measurements, run siamsun fit."
        )
    for group in sets:
        if missing := [name for name in group if name not in header.columns]:
            raise InputError(f"{where}: no column for {', '.join(missing)}. Give all of {', '.join(group)}, or none.")
    return sets


def _checked(sheet: Sheet, group: tuple[str, ...], names: np.ndarray) -> dict[str, np.ndarray]:
    """One model's columns, with NaN at stations where they are incomplete or impossible."""
    values = np.column_stack([sheet.data[name] for name in group])
    for column, name in zip(values.T, group, strict=True):
        if name in ("c2", "c4") and "rad" in sheet.column(name).title.lower():
            column *= 180 / np.pi
    gaps, titles = np.isnan(values), np.array([sheet.column(name).title for name in group])
    partial = gaps.any(axis=1) & ~gaps.all(axis=1)
    sheet.problems.add(partial, sheet.rows, lambda i: f"column {str(titles[gaps[i]][0])!r}: {names[i]} has no value")
    values[~np.isfinite(values).all(axis=1)] = np.nan
    if group == HARMONICS:
        curve = to_parts(values) @ harmonics(np.arange(0, 360, 2)).T
        low, high, what = curve.min(axis=1), curve.max(axis=1), "the clearness"
    elif group == ANGSTROM:
        low, high, what = values.min(axis=1), values.sum(axis=1), "a, b and a + b"
    elif group == SATURATING:
        low, high, what = values.min(axis=1), values[:, 0], "A (with B and C positive)"
    else:
        low = high = values @ [8.0, 1.0]
        what = "H/H0 at a range of 8 °C"
    wrong = (low < 0) | (high > 1)
    sheet.problems.add(
        wrong,
        sheet.rows,
        lambda i: (
            f"columns {', '.join(titles)}: at {names[i]} ({', '.join(f'{v:g}' for v in values[i])}), {what} must "
            f"stay within 0–1, but reaches {low[i] if low[i] < 0 else high[i]:.3g}"
        ),
    )
    values[wrong] = np.nan
    return dict(zip(group, values.T, strict=True))


def merge_twins(table: StationTable) -> StationTable:
    """Stations at one place become one, with the mean of their coefficients."""
    first = (distance_km(table.lat, table.lon, table.lat, table.lon) < _SAME_PLACE_KM).argmax(axis=1)
    while (first[first] != first).any():
        first = first[first]
    merged = table.take(np.unique(first))
    for row, leader in enumerate(np.unique(first)):
        twins = table.take(first == leader)
        if len(twins) == 1:
            continue
        notify(f"{table.source}: {' and '.join(twins.names)} are at one place, and were merged into their mean.")
        merged.names[row] = " + ".join(dict.fromkeys(twins.names))
        for group in (*_SETS, ("years",)):
            values = twins.values(*group)
            values = values[np.isfinite(values).all(axis=1)]
            if values.size:
                mean = from_parts(to_parts(values).mean(axis=0)) if group == HARMONICS else values.mean(axis=0)
                for name, value in zip(group, mean, strict=True):
                    merged.columns[name][row] = value
    return merged
