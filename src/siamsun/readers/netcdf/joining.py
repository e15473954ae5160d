"""The one grid that several files of records lie on, whether each holds all of it or a tile."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from siamsun.errors import InputError
from siamsun.interpolation.locating import Axes, Mesh

# Two files are on one grid if their centres agree to this many degrees.
_SAME_GRID_DEGREES = 1e-4
# The step from one tile to the next may be at most this many of the steps within them.
_WIDEST_SEAM_STEPS = 1.5


class Joined(NamedTuple):
    """The cells of all files together."""

    cells: Axes | Mesh
    corners: list[tuple[int, int]]
    """The row and the column at which each file begins."""


def joined(grids: Sequence[Axes | Mesh], names: Sequence[str]) -> Joined:
    """Return the grid that holds those of all files, and refuse files that are not on one grid."""
    first = grids[0]
    others = [name for name, grid in zip(names, grids, strict=True) if not _same_cells(first, grid)]
    if not others:
        return Joined(first, [(0, 0)] * len(grids))
    tiles = [grid for grid in grids if isinstance(grid, Axes)]
    if len(tiles) == len(grids) and len({tile.crs for tile in tiles}) == 1:
        rows = _joined_axis([tile.y for tile in tiles])
        columns = _joined_axis([tile.x for tile in tiles])
        if rows is not None and columns is not None:
            (y, first_rows), (x, first_columns) = rows, columns
            return Joined(Axes(y, x, tiles[0].crs), list(zip(first_rows, first_columns, strict=True)))
    raise InputError(f"{others[0]} is on another grid than {names[0]}. Regrid one to the other.")


def _same_cells(first: Axes | Mesh, second: Axes | Mesh) -> bool:
    if isinstance(first, Axes) and isinstance(second, Axes) and first.crs == second.crs:
        # This spares working out every centre of a grid of the world.
        pairs = [(first.y, second.y), (first.x, second.x)]
    else:
        pairs = list(zip(first.centres(), second.centres(), strict=True))
    return all(
        ours.shape == theirs.shape and np.allclose(ours, theirs, rtol=0, atol=_SAME_GRID_DEGREES)
        for ours, theirs in pairs
    )


def _joined_axis(axes: Sequence[np.ndarray]) -> tuple[np.ndarray, list[int]] | None:
    """Return the ascending axis of which each of these is a run, with the start of each, or None if there is none."""
    every_centre = np.sort(np.concatenate(axes))
    centres = every_centre[np.diff(every_centre, prepend=-np.inf) > _SAME_GRID_DEGREES]
    indices = [np.searchsorted(centres, axis - _SAME_GRID_DEGREES) for axis in axes]
    are_runs = all((np.diff(index) == 1).all() for index in indices)
    widest_step = max(np.diff(axis).max() for axis in axes)
    if not are_runs or np.diff(centres).max() > _WIDEST_SEAM_STEPS * widest_step:
        return None
    return centres, [int(index[0]) for index in indices]
