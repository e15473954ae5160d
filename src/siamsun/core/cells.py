"""The kept cells of a block, packed into one axis so that masked cells cost nothing."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from siamsun.core.compiled import kernel
from siamsun.core.variables import KEPT_BITS

_MANTISSA_BITS = 23
_ALL_BITS = 0xFFFFFFFF


class Rounding(NamedTuple):
    """How to round a float32 by its bits: add `half`, and then keep only the bits of `mask`."""

    half: np.uint32
    mask: np.uint32

    @classmethod
    def to_bits(cls, kept_bits: int) -> "Rounding":
        """Return the rounding that keeps this many bits of the mantissa."""
        last_kept_bit = 1 << (_MANTISSA_BITS - kept_bits)
        dropped_bits = last_kept_bit - 1
        return cls(half=np.uint32(last_kept_bit // 2), mask=np.uint32(_ALL_BITS ^ dropped_bits))


OUTPUT_ROUNDING = Rounding.to_bits(KEPT_BITS)
_NO_ROUNDING = Rounding.to_bits(_MANTISSA_BITS)


class Runs(NamedTuple):
    """The unbroken runs of kept cells along the rows of a block. Each field is an int64 (run,) array."""

    row: np.ndarray
    first_column: np.ndarray
    length: np.ndarray
    first_cell: np.ndarray
    """The position of each run's first cell on the packed axis."""

    @classmethod
    def of(cls, mask: np.ndarray) -> "Runs":
        """Find the runs of a (row, column) mask that is true at the kept cells."""
        change = np.diff(mask.astype(np.int8), axis=1, prepend=0, append=0)
        row, first_column = np.nonzero(change == 1)
        _, end_column = np.nonzero(change == -1)
        length = end_column - first_column
        first_cell = np.cumsum(length) - length
        # Arrays of one type and layout let every block share the same compiled code.
        return cls(*np.array([row, first_column, length, first_cell], np.int64))


@dataclass(frozen=True)
class Cells:
    """Any set of places, with the block of rows and columns that their values are unpacked into."""

    lat: np.ndarray
    """The (cell,) latitudes in degrees, row after row."""
    lon: np.ndarray
    """The (cell,) longitudes in degrees."""
    shape: tuple[int, int]
    """The numbers of rows and of columns in the block."""
    runs: Runs
    """Where in the block the cells lie."""
    axes: tuple[np.ndarray, np.ndarray] | None = None
    """The latitude of each row and the longitude of each column, if the block has them. This is the fast case: what
    depends on only one of the two is then worked out once for a whole row or column."""

    @classmethod
    def on_axes(cls, lat: np.ndarray, lon: np.ndarray, mask: np.ndarray | None = None) -> "Cells":
        """Return the cells of rows of latitude by columns of longitude, or only those at which `mask` is true."""
        return replace(cls.at(lat[:, None], lon, mask), axes=(lat, lon))

    @classmethod
    def at(cls, lat: ArrayLike, lon: ArrayLike, mask: np.ndarray | None = None) -> "Cells":
        """Return cells at any places, or only at those where `mask` is true.

        The places are a list, which makes a block of one row, or the (row, column) centres of a projected block.
        """
        lats, lons = np.broadcast_arrays(np.array(lat, float, ndmin=2), np.array(lon, float, ndmin=2))
        if mask is None:
            mask = np.ones(lats.shape, bool)
        rows, columns = mask.shape
        return cls(lats[mask], lons[mask], (rows, columns), Runs.of(mask))

    @property
    def size(self) -> int:
        """The number of kept cells."""
        return self.lat.size

    @property
    def latitudes(self) -> np.ndarray:
        """The latitudes at which a function of latitude has to be worked out: those of the rows, or of all cells."""
        if self.axes is None:
            return self.lat
        row_latitudes, _ = self.axes
        return row_latitudes

    def by_latitude(self, values: np.ndarray, times: np.ndarray | None = None, in_place: bool = False) -> np.ndarray:
        """Spread values at each step and each of `latitudes` over the cells, as float32 (step, cell).

        If float32 (step, cell) `times` is given, the result is multiplied by it. With `in_place`, that array then
        becomes the result.
        """
        if times is None:
            product = np.ones((len(values), self.size), np.float32)
        elif in_place:
            product = times
        else:
            product = times.copy()
        if self.axes:
            multiply_by_row(product, np.ascontiguousarray(values, np.float32), self.runs)
        else:
            product *= values.astype(np.float32, copy=False)
        return product

    def unpack(self, packed: np.ndarray) -> np.ndarray:
        """Return (…, cell) values as float32 (…, row, column), unrounded and with NaN in masked cells."""
        leading_shape = packed.shape[:-1]
        line_count = math.prod(leading_shape)
        lines = np.ascontiguousarray(packed, np.float32).reshape(line_count, self.size)
        steps = np.arange(line_count).reshape(line_count, 1)
        block = np.empty((line_count, 1, *self.shape), np.float32)
        unpack_lines(block, lines, self.runs, steps, 0, np.float32(1), _NO_ROUNDING)
        return block.reshape(*leading_shape, *self.shape)

    def unpack_into(
        self, block: np.ndarray, packed: np.ndarray, steps: np.ndarray, member_index: int, scale: float
    ) -> None:
        """Scale and round (line, cell) values into the (step, member, row, column) block `block`.

        Each line of `packed` goes to every step that the same line of `steps` names.
        """
        unpack_lines(
            block, packed, self.runs, np.ascontiguousarray(steps), member_index, np.float32(scale), OUTPUT_ROUNDING
        )


def rounded(values: np.ndarray) -> np.ndarray:
    """Return float32 values with `KEPT_BITS` bits of mantissa. The zeros that follow them compress to nothing."""
    bits = np.asarray(values, np.float32).view(np.uint32)
    return ((bits + OUTPUT_ROUNDING.half) & OUTPUT_ROUNDING.mask).view(np.float32)


@kernel
def multiply_by_row(packed: np.ndarray, factors: np.ndarray, runs: Runs) -> None:
    """Multiply (step, cell) values, in place, by the (step, row) factor of the row that each cell lies in."""
    for step in range(len(packed)):
        values = packed[step]
        for run in range(runs.row.size):
            factor = factors[step, runs.row[run]]
            # Unsigned indices spare numba's test for negative ones, which would stop vectorisation.
            first_cell = np.uint64(runs.first_cell[run])
            for position in range(np.uint64(runs.length[run])):
                values[first_cell + position] *= factor


@kernel
def unpack_lines(
    block: np.ndarray,
    packed: np.ndarray,
    runs: Runs,
    steps: np.ndarray,
    member_index: int,
    scale: np.float32,
    rounding: Rounding,
) -> None:
    """Scale and round (line, cell) values into one member of a (step, member, row, column) block.

    Each line of `packed` goes to every step that the same line of `steps` names. Masked cells become NaN.
    """
    rows, columns = block.shape[2:]
    is_masked = packed.shape[1] != rows * columns
    # Without a mask, a whole map is copied as one run.
    run_count = runs.row.size if is_masked else 1
    for line in range(len(packed)):
        values = packed[line]
        for step in steps[line]:
            flat_map = block[step, member_index].reshape(-1)
            if is_masked:
                for pixel in range(flat_map.size):
                    flat_map[pixel] = np.nan
            bits = flat_map.view(np.uint32)
            for run in range(run_count):
                first_pixel = np.uint64(runs.row[run] * columns + runs.first_column[run])
                first_cell = np.uint64(runs.first_cell[run])
                length = np.uint64(runs.length[run] if is_masked else flat_map.size)
                for position in range(length):
                    # Adding zero turns the night's −0 into 0.
                    value = np.float32(values[first_cell + position] * scale + np.float32(0))
                    bits[first_pixel + position] = (value.view(np.uint32) + rounding.half) & rounding.mask
