"""The user's NetCDF grids of sunshine or temperature, in one file or several."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import xarray as xr

from siamsun.core.cached import cached
from siamsun.core.grid import Box
from siamsun.core.period import dates_of, day_number, month_lengths, months_of
from siamsun.errors import InputError, notify, some
from siamsun.interpolation.locating import Axes, Mesh
from siamsun.options.reading import RecordOptions
from siamsun.physics.angstrom import day_length
from siamsun.readers.netcdf.files import open_netcdf
from siamsun.readers.netcdf.pieces import Piece, piece_of
from siamsun.readers.netcdf.roles import check_chosen, names_by_role, needed_roles
from siamsun.readers.netcdf.space import grid_names, place_cells
from siamsun.readers.netcdf.steps import days_of_keys
from siamsun.readers.plausibility import AIR_LIMITS_C, DAYS_TO_MID_MONTH, SUNSHINE_SLACK_H

_SHORTEST_MONTH_DAYS = 28
# Two files are on one grid if their centres agree to this many degrees.
_SAME_GRID_DEGREES = 1e-4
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

    Values stay in the files until they are asked for, so every worker must see the same paths.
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
        shape = (steps.size, *lat.shape)
        quantities = {piece.quantity: np.full(shape, np.nan, np.float32) for piece in self.pieces}
        for piece in self.pieces:
            _, in_window, in_file = np.intersect1d(self.key[steps], piece.steps.key, return_indices=True)
            if not in_window.size:
                continue
            values = quantities[piece.quantity]
            values[in_window] = piece.read(in_file, rows, columns)
            if piece.unit.per == "month":
                values[in_window] /= month_lengths(months_of(day[in_window]))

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

    path: Path
    data: xr.Dataset
    cells: Axes | Mesh


def read_gridded(paths: Sequence[Path], model: str | None, box: Box, options: RecordOptions) -> GriddedRecords:
    """Open the part of the files around `box`, with the quantities that the model needs."""
    source = some(paths, 3)
    files = []
    names = []
    for path in paths:
        data, cells = place_cells(open_netcdf(path, decode_times=False), path)
        files.append(_File(path, data, cells))
        names += grid_names(data)

    chosen = options["column"] or {}
    check_chosen(chosen, names, source)
    roles_of_files = [names_by_role(file.data, file.path, chosen) for file in files]
    needed = needed_roles(model, set().union(*roles_of_files), names, source)

    pieces = []
    grids = []
    for file, name_of_role in zip(files, roles_of_files, strict=True):
        rows, columns = _window(file, box)
        roles = [role for role in needed if role in name_of_role]
        if not roles:
            notify(f"{file.path} has no {' or '.join(needed)}, and was not used.")
            continue
        data = file.data.isel(y=rows, x=columns)
        for role in roles:
            pieces.append(piece_of(role, data, name_of_role[role], file.path, options["input_units"]))
        grids.append(file.cells.part(rows, columns))
        if not _same_cells(grids[0], grids[-1]):
            raise InputError(f"{file.path} is on another grid than {paths[0]}. Regrid one to the other.")

    if _is_a_file_a_month(pieces):
        pieces = [replace(piece, steps=piece.steps.as_months()) for piece in pieces]
    _check_steps(source, pieces)
    return GriddedRecords(source, pieces, grids[0], np.unique(_all_keys(pieces)), pieces[0].steps.monthly)


def covered(cells: Axes | Mesh, box: Box) -> np.ndarray:
    """Say, for each of some places spread over a box, whether the grid reaches it."""
    west, south, east, north = box
    share = np.linspace(0.01, 0.99, _PLACES_ALONG_SIDE)
    lat, lon = np.meshgrid(south + share * (north - south), west + share * (east - west))
    _, down, _, across = cells.locate(lat.ravel(), lon.ravel())
    return np.isfinite(down + across)


def _window(file: _File, box: Box) -> tuple[slice, slice]:
    """Return the rows and columns of a file that a box needs, and refuse a file that lies elsewhere."""
    west, south, east, north = box
    rows, columns = file.cells.window(box)
    cells = file.cells.part(rows, columns)
    lat, lon = cells.centres()
    if min(lat.shape) >= 2:
        # Some centre is in the box, or the box lies within the cells.
        in_box = (west <= lon) & (lon <= east) & (south <= lat) & (lat <= north)
        if in_box.any() or covered(cells, box).any():
            return rows, columns
    extent = ",".join(f"{edge:g}" for edge in file.cells.box)
    raise InputError(f"{file.path} covers {extent} (W,S,E,N), none of the map. Set --bbox or --region.")


def _same_cells(first: Axes | Mesh, second: Axes | Mesh) -> bool:
    first_centres = np.array(first.centres())
    second_centres = np.array(second.centres())
    if first_centres.shape != second_centres.shape:
        return False
    return np.allclose(first_centres, second_centres, rtol=0, atol=_SAME_GRID_DEGREES)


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
    for quantity in dict.fromkeys(piece.quantity for piece in pieces):
        of_quantity = [piece for piece in pieces if piece.quantity == quantity]
        keys, counts = np.unique(_all_keys(of_quantity), return_counts=True)
        repeated_days = days_of_keys(keys[counts > 1])
        if repeated_days.size:
            raise InputError(
                f"{source} has several steps of {quantity} on {dates_of(repeated_days[0])}: make it daily or monthly "
                "first, and give each step once."
            )
