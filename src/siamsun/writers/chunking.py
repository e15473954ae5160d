"""The shapes of the blocks that are computed at one time, and of the chunks in which a file stores them."""

import math
from uuid import uuid4

import xarray as xr

from siamsun.core.cf import space_dims
from siamsun.core.limits import BLOCK_VALUES

# The most cells along a side of a block that is cut from values in memory.
_BLOCK_SIDE = 128
# The most cells along a side of a file's chunk.
_CHUNK_SIDE = 512


def in_even_blocks(variable: xr.Variable) -> xr.Variable:
    """Return a variable as dask blocks that are even, as the chunks of a file must be.

    Along each axis all blocks have one size, but for the last, which may be smaller.
    """
    if variable.chunks is None:
        # With a name of its own, dask need not hash the values to make one.
        variable = variable.chunk(_block_sizes(variable), name=f"array-{uuid4().hex}")
    elif not all(_are_even(sizes) for sizes in variable.chunks):
        variable = variable.chunk({dim: max(sizes) for dim, sizes in variable.chunksizes.items()})
    return variable


def _block_sizes(variable: xr.Variable) -> dict:
    """Return a block's size along each axis of a variable in memory. The first axis takes the room that is left."""
    first_dim, *other_dims = variable.dims
    sizes = {}
    for dim in other_dims:
        longest = _BLOCK_SIDE if dim in space_dims(variable) else 1
        sizes[dim] = min(variable.sizes[dim], longest)
    sizes[first_dim] = max(BLOCK_VALUES // math.prod(sizes.values()), 1)
    return sizes


def _are_even(sizes: tuple[int, ...]) -> bool:
    """Say whether the blocks along an axis have one size, but for the last, which may be smaller."""
    return all(size == sizes[0] for size in sizes[:-1]) and sizes[-1] <= sizes[0]


def file_chunks(variable: xr.Variable, values: int) -> tuple[int, ...]:
    """Return the shape of a file's chunks for a variable in even blocks, such that no chunk spans two blocks.

    A chunk holds one map of a block. Where maps are small it holds several, up to about `values` values in all.
    """
    space = space_dims(variable)
    # The rows and columns have the first claim on the room, and then the time.
    dims_by_claim = sorted(variable.dims, key=lambda dim: (dim not in space, dim != "time"))
    room = float(values)
    lengths = {}
    for dim in dims_by_claim:
        block_sizes = variable.chunksizes[dim]
        allowed = _CHUNK_SIDE if dim in space else max(int(room), 1)
        length = min(block_sizes[0], allowed)
        if len(block_sizes) > 1:
            length = _largest_divisor(block_sizes[0], at_most=length)
        lengths[dim] = length
        room /= length
    return tuple(lengths[dim] for dim in variable.dims)


def _largest_divisor(number: int, at_most: int) -> int:
    return max(divisor for divisor in range(1, at_most + 1) if number % divisor == 0)
