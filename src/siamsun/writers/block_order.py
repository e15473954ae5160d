"""The order in which the dask blocks of a Dataset's variables are computed.

A position is a block's index along every axis of the Dataset. A tile is all positions with the same rows and columns.
"""

import itertools
import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import xarray as xr

from siamsun.core.cf import space_dims

Corner = tuple[int, ...]
"""The index of a block's first value along each axis of its variable."""


class Block(NamedTuple):
    """One dask block of one variable, before it is computed."""

    name: str
    """The name of the variable."""
    key: tuple[str | int, ...]
    """The block's key in the dask graph."""
    corner: Corner
    size: int
    """The number of values in the block."""
    dtype: np.dtype


class _BlockGrid:
    """Where the blocks of one variable lie. Asking xarray for this at every position would be slow."""

    def __init__(self, name: str, variable: xr.Variable) -> None:
        self.name = name
        self.dask_name = variable.data.name
        self.dims = variable.dims
        self.dtype = variable.dtype
        self.counts = dict(zip(variable.dims, variable.data.numblocks, strict=True))
        self.sizes = variable.data.chunks
        self.starts = [np.cumsum([0, *sizes]).tolist() for sizes in self.sizes]

    def count_along(self, dim: Hashable) -> int:
        """Return the number of blocks along an axis. It is one if the variable lacks that axis."""
        return self.counts.get(dim, 1)

    def reaches(self, position: Mapping[Hashable, int]) -> bool:
        """Say whether the variable has a block at a position."""
        return all(index < self.count_along(dim) for dim, index in position.items())

    def block_at(self, position: Mapping[Hashable, int]) -> Block:
        """Return the block at a position that the variable reaches."""
        indices = [position[dim] for dim in self.dims]
        corner = tuple(starts[index] for starts, index in zip(self.starts, indices, strict=True))
        size = math.prod(sizes[index] for sizes, index in zip(self.sizes, indices, strict=True))
        return Block(self.name, (self.dask_name, *indices), corner, size, self.dtype)


def blocks_by_position(variables: Mapping[str, xr.Variable], tiles_at_once: int) -> Iterator[list[Block]]:
    """Yield every block once, in lists of the blocks that stand at one position, since those may share a computation.

    `tiles_at_once` tiles take turns, so that the threads do not all prepare the same one.
    """
    first_variable = next(iter(variables.values()))
    dims: list[Hashable] = [*space_dims(first_variable)]
    for variable in variables.values():
        dims += [dim for dim in reversed(variable.dims) if dim not in dims]
    grids = [_BlockGrid(name, variable) for name, variable in variables.items()]
    counts = [max(grid.count_along(dim) for grid in grids) for dim in dims]
    for indices in _tiles_by_turns(counts, tiles_at_once):
        position = dict(zip(dims, indices, strict=True))
        blocks = [grid.block_at(position) for grid in grids if grid.reaches(position)]
        if blocks:
            yield blocks


def _tiles_by_turns(counts: Sequence[int], tiles_at_once: int) -> Iterator[tuple[int, ...]]:
    """Yield the indices of all positions. `counts` are the numbers of blocks along the rows, the columns and the rest.

    A few tiles go through all their steps and members together, and then the next few begin.
    """
    tiles = list(np.ndindex(*counts[:2]))
    other_axes = [range(count) for count in counts[2:]]
    for first in range(0, len(tiles), tiles_at_once):
        for other_indices in itertools.product(*other_axes):
            for tile in tiles[first : first + tiles_at_once]:
                yield (*tile, *other_indices)
