"""The workers' part in writing GeoTIFF: compressing each map of a block as a tile, and halving it for the overviews."""

import math
from collections.abc import Hashable, Mapping
from typing import NamedTuple

import numpy as np

from siamsun.core.compiled import kernel
from siamsun.core.variables import ANGLES
from siamsun.writers import tiff_format
from siamsun.writers.block_order import Corner


class EncodedTile(NamedTuple):
    """A tile that has values, ready to be stored."""

    content: bytes
    """Its compressed values."""
    half: bytes
    """Its values at the next overview, with half the rows and half the columns. Empty if there is none."""
    low: float
    """Its lowest finite value, or NaN if it has none."""
    high: float
    """Its highest finite value, or NaN if it has none."""


class BandTile(NamedTuple):
    """The tile of one map of a block, with the member and the band that it belongs to."""

    member_index: int
    band_index: int
    tile: EncodedTile


def encode_block(
    dims_by_name: Mapping[str, tuple[Hashable, ...]],
    tile_shape: tuple[int, int],
    with_half: bool,
    name: str,
    corner: Corner,
    block: np.ndarray,
) -> list[BandTile]:
    """Return a tile for each map of a (..., row, column) block that is not all NaN.

    `dims_by_name` gives the dimensions of the variables that get GeoTIFFs. The block of any other gives no tiles.
    """
    if name not in dims_by_name:
        return []
    leading_dims = dims_by_name[name][:-2]
    rows, columns = block.shape[-2:]
    # A block that is smaller than the tile leaves NaN along the bottom and the right.
    padded = np.full(tile_shape, np.nan, block.dtype)
    tiles = []
    for map_index in np.ndindex(block.shape[:-2]):
        padded[:rows, :columns] = block[map_index]
        tile = encode_tile(name, with_half, padded)
        if tile is None:
            continue
        member_index = 0
        band_index = 0
        for dim, start, offset in zip(leading_dims, corner[:-2], map_index, strict=True):
            if dim == "realization":
                member_index = start + offset
            else:
                band_index = start + offset
        tiles.append(BandTile(member_index, band_index, tile))
    return tiles


def encode_tile(name: str, with_half: bool, values: np.ndarray) -> EncodedTile | None:
    """Encode the (row, column) values of a tile of the variable `name`, or return None if they are all NaN."""
    low = float(np.fmin.reduce(values, axis=None))
    high = float(np.fmax.reduce(values, axis=None))
    if math.isnan(low):
        return None
    if math.isinf(low) or math.isinf(high):
        finite = values[np.isfinite(values)]
        low = float(np.fmin.reduce(finite, initial=np.nan))
        high = float(np.fmax.reduce(finite, initial=np.nan))
    if not with_half:
        half = b""
    elif name in ANGLES:
        # Angles go round a circle and cannot be averaged, so one cell stands for four.
        half = values[::2, ::2].tobytes()
    else:
        half = _halved(values).tobytes()
    return EncodedTile(tiff_format.compressed(values), half, low, high)


@kernel
def _halved(values: np.ndarray) -> np.ndarray:
    """Return the mean of each two by two cells of (row, column) floats, leaving out those that are NaN."""
    means = np.empty((values.shape[0] // 2, values.shape[1] // 2), values.dtype)
    zero = values.dtype.type(0)
    one = values.dtype.type(1)
    for row in range(means.shape[0]):
        upper, lower = values[2 * row], values[2 * row + 1]
        row_means = means[row]
        for column in range(row_means.size):
            left, right = 2 * column, 2 * column + 1
            total = zero
            count = zero
            for value in (upper[left], upper[right], lower[left], lower[right]):
                is_missing = np.isnan(value)
                total += zero if is_missing else value
                count += zero if is_missing else one
            # Where all four are missing this is 0 / 0, which is NaN.
            row_means[column] = total / count
    return means
