"""The user's grids of sunshine or temperature, in NetCDF files or xarray objects: one, or several in time or space."""

import itertools
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from siamsun.core.cached import cached
from siamsun.core.grid import Box, overlap
from siamsun.core.period import dates_of, day_number, month_lengths, months_of
from siamsun.errors import InputError, notify, some, tell
from siamsun.interpolation.locating import Axes, Mesh
from siamsun.options.reading import RecordOptions
from siamsun.physics.angstrom import day_length
from siamsun.readers.netcdf.joining import joined
from siamsun.readers.netcdf.pieces import Piece, piece_of
from siamsun.readers.netcdf.roles import check_chosen, names_by_role, needed_roles
from siamsun.readers.netcdf.sources import Source
from siamsun.readers.netcdf.space import grid_names, place_cells
from siamsun.readers.netcdf.steps import days_of_keys
from siamsun.readers.plausibility import AIR_LIMITS_C, DAYS_TO_MID_MONTH, SUNSHINE_SLACK_H

_SHORTEST_MONTH_DAYS = 28
# Records of up to this many values of each quantity are read once and for all.
_MOST_KEPT_VALUES = 12_000_000
# This many places along each side of a box test whether a grid covers it.
_PLACES_ALONG_SIDE = 15


class RecordWindow(NamedTuple):
    """A part of the records. Every array is (step, row, column)."""

    driver: np.ndarray
    """Relative sunshine, or the daily range of temperature in °C, with NaN for gaps and impossible values."""
    impossible: np.ndarray
    """Where the impossible values are."""
    quantities: dict[str, np.ndarray]
    """Sunshine in hours a day, or tmax and tmin in °C, with the impossible values still among them."""


@dataclass(frozen=True)
class GriddedRecords:
    """The records of all files, as one series of grids.

    Each worker reads the values from the files itself, so every one must see the same paths.
    """

    source: str
    """The files, as messages name them."""
    pieces: list[Piece]
    cells: Axes | Mesh
    key: np.ndarray
    """The `Steps.key` of every step that any file has, in ascending order."""
    monthly: bool

    @cached
    def day(self) -> np.ndarray:
        """The (step,) days since 1970. A month is dated by its first day."""
        return days_of_keys(self.key)

    @cached
    def centres(self) -> tuple[np.ndarray, np.ndarray]:
        """The (row, column) latitudes and longitudes of the cells."""
        return self.cells.centres()

    @property
    def has_sunshine(self) -> bool:
        """Whether the records are of sunshine, and not of temperature."""
        return self.pieces[0].quantity == "sunshine"

    def read(self, steps: np.ndarray, rows: slice, columns: slice) -> RecordWindow:
        """Read a window of the grid at the steps with these indices."""
        all_lat, _ = self.centres
        lat = all_lat[rows, columns]
        day = self.day[steps][:, None, None]
        if self.key.size * all_lat.size <= _MOST_KEPT_VALUES:
            quantities = {name: values[steps, rows, columns] for name, values in self._whole.items()}
        else:
            quantities = self._from_files(steps, rows, columns)

        if self.has_sunshine:
            sunshine = quantities["sunshine"]
            daylight = self._day_length(lat, day)
            driver = np.minimum(sunshine / daylight, 1)
            impossible = (sunshine < 0) | (sunshine > daylight + SUNSHINE_SLACK_H)
        else:
            coldest, hottest = AIR_LIMITS_C
            driver = quantities["tmax"] - quantities["tmin"]
            impossible = (driver < 0) | (quantities["tmin"] < coldest) | (quantities["tmax"] > hottest)
        return RecordWindow(np.where(impossible, np.nan, driver), impossible, quantities)

    @cached
    def _whole(self) -> dict[str, np.ndarray]:
        """All values of small records, so that each tile of a map need not open and unpack the files again."""
        return self._from_files(np.arange(self.key.size), slice(None), slice(None))

    def __getstate__(self) -> dict[str, Any]:
        """Leave the values out of what is sent to a worker, which reads them itself."""
        return {name: value for name, value in self.__dict__.items() if name != "_whole"}

    def _from_files(self, steps: np.ndarray, rows: slice, columns: slice) -> dict[str, np.ndarray]:
        """Return the (step, row, column) values of each quantity, from whichever files have them."""
        all_lat, _ = self.centres
        row_count, column_count = all_lat.shape
        rows, columns = slice(*rows.indices(row_count)), slice(*columns.indices(column_count))
        shape = (steps.size, *all_lat[rows, columns].shape)
        quantities = {piece.quantity: np.full(shape, np.nan, np.float32) for piece in self.pieces}
        for piece in self.pieces:
            _, in_window, in_file = np.intersect1d(self.key[steps], piece.steps.key, return_indices=True)
            down, across = overlap(rows, piece.span(0)), overlap(columns, piece.span(1))
            if not in_window.size or down is None or across is None:
                continue
            values = piece.read(in_file, down.in_second, across.in_second)
            if piece.unit.per == "month":
                values /= month_lengths(months_of(self.day[steps[in_window], None, None]))
            # Where tiles overlap, a gap in one leaves the other's value standing.
            at = in_window, down.in_first, across.in_first
            so_far = quantities[piece.quantity]
            so_far[at] = np.where(np.isnan(values), so_far[at], values)
        return quantities

    def _day_length(self, lat: np.ndarray, day: np.ndarray) -> np.ndarray:
        """Return the hours of daylight, from (row, column) latitudes and (step, 1, 1) days. They broadcast."""
        first_column = lat[:, :1]
        if (lat == first_column).all():
            lat = first_column
        if self.monthly:
            day = day + DAYS_TO_MID_MONTH
        return day_length(lat, day_number(day))


class _File(NamedTuple):
    """One of the files, as `place_cells` gives it."""

    source: Source
    data: xr.Dataset
    cells: Axes | Mesh


def read_gridded(sources: Sequence[Source], model: str | None, box: Box, options: RecordOptions) -> GriddedRecords:
    """Open the part of the files around `box`, with the quantities that the model needs."""
    label = some([source.name for source in sources], 3)
    files = _useful_files([_placed(source) for source in sources], model, options["column"] or {}, label)
    grid = joined([file.cells for file, _ in files], [file.source.name for file, _ in files])
    rows, columns = _window(grid.cells, box, label)

    pieces = []
    for (file, name_of_role), (top, left) in zip(files, grid.corners, strict=True):
        down = overlap(rows, slice(top, top + file.data.sizes["y"]))
        across = overlap(columns, slice(left, left + file.data.sizes["x"]))
        if down is None or across is None:
            tell(f"{file.source.name} lies outside the map, and was not used")
            continue
        data = file.data.isel(y=down.in_second, x=across.in_second)
        for role, name in name_of_role.items():
            with file.source.reading():
                piece = piece_of(role, data, name, file.source, options["input_units"])
            pieces.append(replace(piece, corner=(down.in_first.start, across.in_first.start)))
    if {piece.quantity for piece in pieces} != {role for _, name_of_role in files for role in name_of_role}:
        raise InputError(f"{label}: the files that the map needs are not among them. Set --bbox or --region.")

    if _is_a_file_a_month(pieces):
        pieces = [replace(piece, steps=piece.steps.as_months()) for piece in pieces]
    _check_steps(label, pieces)
    cells = grid.cells.part(rows, columns)
    return GriddedRecords(label, pieces, cells, np.unique(_all_keys(pieces)), pieces[0].steps.monthly)


def _placed(source: Source) -> _File:
    """Find the cells of a file. If a variable was named after a '#', its other grids are left out."""
    with source.reading():
        data, cells = place_cells(source.data, source.name)
    if source.variable is not None:
        names = grid_names(data)
        if source.variable not in names:
            raise InputError(f"{source.name} has no grid {source.variable!r}, only {some(names, 12)}.")
        data = data.drop_vars([name for name in names if name != source.variable])
    return _File(source, data, cells)


def _useful_files(
    files: Sequence[_File], model: str | None, chosen: Mapping[str, str], label: str
) -> list[tuple[_File, dict[str, str]]]:
    """Return the files that have something that the model needs, each with the name of its variable for each role."""
    names = [name for file in files for name in grid_names(file.data)]
    check_chosen(chosen, names, label)
    roles_of_files = [names_by_role(file.data, file.source.name, chosen) for file in files]
    needed = needed_roles(model, set().union(*roles_of_files), names, label)
    useful = []
    for file, name_of_role in zip(files, roles_of_files, strict=True):
        if wanted := {role: name_of_role[role] for role in needed if role in name_of_role}:
            useful.append((file, wanted))
        else:
            notify(f"{file.source.name} has no {' or '.join(needed)}, and was not used.")
    return useful


def covered(cells: Axes | Mesh, box: Box) -> np.ndarray:
    """Say, for each of some places spread over a box, whether the grid reaches it."""
    west, south, east, north = box
    share = np.linspace(0.01, 0.99, _PLACES_ALONG_SIDE)
    lat, lon = np.meshgrid(south + share * (north - south), west + share * (east - west))
    _, down, _, across = cells.locate(lat.ravel(), lon.ravel())
    return np.isfinite(down + across)


def _window(whole: Axes | Mesh, box: Box, label: str) -> tuple[slice, slice]:
    """Return the rows and columns of a grid that a box needs, and refuse a grid that lies elsewhere."""
    west, south, east, north = box
    rows, columns = whole.window(box)
    cells = whole.part(rows, columns)
    lat, lon = cells.centres()
    if min(lat.shape) >= 2:
        # Some centre is in the box, or the box lies within the cells.
        in_box = (west <= lon) & (lon <= east) & (south <= lat) & (lat <= north)
        if in_box.any() or covered(cells, box).any():
            return rows, columns
    extent = ",".join(f"{edge:g}" for edge in whole.box)
    raise InputError(f"{label} covers {extent} (W,S,E,N), none of the map. Set --bbox or --region.")


def _all_keys(pieces: Sequence[Piece]) -> np.ndarray:
    return np.concatenate([piece.steps.key for piece in pieces])


def _is_a_file_a_month(pieces: Sequence[Piece]) -> bool:
    """Say whether each file has a single step, and there are three or more of them, a month or more apart."""
    if any(piece.steps.key.size != 1 for piece in pieces):
        return False
    days = days_of_keys(np.unique(_all_keys(pieces)))
    return days.size > 2 and bool(np.diff(days).min() >= _SHORTEST_MONTH_DAYS)


def _check_steps(source: str, pieces: Sequence[Piece]) -> None:
    """Refuse files that mix days with months, or that give a quantity twice for one step."""
    if len({piece.steps.monthly for piece in pieces}) > 1:
        raise InputError(f"{source}: some files have days, and others months. Give files of one kind.")
    files_of_tile = defaultdict(list)
    for piece in pieces:
        files_of_tile[piece.quantity, piece.corner, piece.variable.sizes["y"], piece.variable.sizes["x"]].append(piece)
    tiles = list(files_of_tile.values())
    on_top = [one + other for one, other in itertools.combinations(tiles, 2) if _lie_on_top(one[0], other[0])]
    for group in tiles + on_top:
        keys, counts = np.unique(_all_keys(group), return_counts=True)
        repeated_days = days_of_keys(keys[counts > 1])
        if repeated_days.size:
            raise InputError(
                f"{source} has several steps of {group[0].quantity} on {dates_of(repeated_days[0])}: make it daily or "
                "monthly first, and give each step once."
            )


def _lie_on_top(first: Piece, second: Piece) -> bool:
    """Say whether two pieces give one quantity in the same cells, beyond the row or column that tiles may share."""
    shared = [overlap(first.span(axis), second.span(axis)) for axis in (0, 1)]
    return first.quantity == second.quantity and all(part is not None and part.size > 1 for part in shared)
