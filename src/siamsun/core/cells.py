"""The kept cells of a block, packed into one axis so that masked cells cost nothing."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from siamsun.core.compiled import kernel
from siamsun.core.variables import KEPT_BITS

HALF = np.uint32(1 << (22 - KEPT_BITS))
KEEP = np.uint32(0xFFFFFFFF ^ ((1 << (23 - KEPT_BITS)) - 1))


@dataclass(frozen=True)
class Cells:
    """Any set of places, with the block of rows and columns that their values are unpacked into."""

    lat: np.ndarray
    lon: np.ndarray
    shape: tuple[int, int]
    runs: np.ndarray
    """One line for each unbroken run of kept cells: its row, first column, length and first packed index."""
    axes: tuple[np.ndarray, np.ndarray] | None = None
    """The latitude of each row and the longitude of each column, if the block has them. This is the fast case: what
    depends on only one of the two is then worked out once for a whole row or column."""

    @classmethod
    def on_axes(cls, lat: np.ndarray, lon: np.ndarray, mask: np.ndarray | None = None) -> "Cells":
        """Rows of latitude by columns of longitude."""
        return replace(cls.at(lat[:, None], lon, mask), axes=(lat, lon))

    @classmethod
    def at(cls, lat: ArrayLike, lon: ArrayLike, mask: np.ndarray | None = None) -> "Cells":
        """Places anywhere: a list of them, which makes a block of one row, or the centres of a projected block."""
        lats, lons = np.broadcast_arrays(np.array(lat, float, ndmin=2), np.array(lon, float, ndmin=2))
        mask = np.ones(lats.shape, bool) if mask is None else mask
        change = np.diff(mask.astype(np.int8), axis=1, prepend=0, append=0)
        rows, first = np.nonzero(change == 1)
        length = np.nonzero(change == -1)[1] - first
        runs = np.column_stack([rows, first, length, np.cumsum(length) - length])
        return cls(lats[mask], lons[mask], (len(mask), mask.shape[1]), runs.astype(np.int64))

    @property
    def size(self) -> int:
        return self.lat.size

    @property
    def latitudes(self) -> np.ndarray:
        """Those at which a function of latitude has to be worked out: one for each row, or else for each cell."""
        return self.axes[0] if self.axes else self.lat

    def by_latitude(self, values: np.ndarray, times: np.ndarray | None = None, in_place: bool = False) -> np.ndarray:
        """(step, cell) from values at each step and each of `latitudes`, multiplied by float32 `times` if given."""
        out = np.ones((len(values), self.size), np.float32) if times is None else times if in_place else times.copy()
        if self.axes:
            times_rows(np.ascontiguousarray(values, np.float32), out, self.runs)
        else:
            out *= values.astype(np.float32, copy=False)
        return out

    def unpack(self, packed: np.ndarray) -> np.ndarray:
        """(…, cell) as float32 (…, row, column), with NaN in masked cells."""
        out = np.empty((*packed.shape[:-1], *self.shape), np.float32)
        steps = int(np.prod(packed.shape[:-1]))
        flat = np.ascontiguousarray(packed, np.float32).reshape(steps, self.size)
        as_it_is = np.float32(1), np.uint32(0), np.uint32(0xFFFFFFFF)
        unpack_lines(
            out.reshape(steps, 1, *self.shape), flat, self.runs, np.arange(steps)[:, None].copy(), 0, *as_it_is
        )
        return out

    def unpack_into(self, out: np.ndarray, packed: np.ndarray, steps: np.ndarray, member: int, scale: float) -> None:
        """Scale and round each line of `packed` into a (step, member, row, column) block, at every step that the
        same line of `steps` names."""
        unpack_lines(out, packed, self.runs, np.ascontiguousarray(steps), member, np.float32(scale), HALF, KEEP)


def rounded(values: np.ndarray) -> np.ndarray:
    """float32 values with `KEPT_BITS` bits of mantissa; the zeros that follow compress to nothing."""
    return ((np.asarray(values, np.float32).view(np.uint32) + HALF) & KEEP).view(np.float32)


@kernel
def times_rows(by_row: np.ndarray, packed: np.ndarray, runs: np.ndarray) -> None:
    for step in range(packed.shape[0]):
        values = packed[step]
        for run in range(runs.shape[0]):
            factor, offset = by_row[step, runs[run, 0]], np.uint64(runs[run, 3])
            for cell in range(np.uint64(runs[run, 2])):
                values[offset + cell] *= factor


@kernel
def unpack_lines(
    out: np.ndarray,
    packed: np.ndarray,
    runs: np.ndarray,
    steps: np.ndarray,
    member: int,
    scale: np.float32,
    half: np.uint32,
    keep: np.uint32,
) -> None:
    rows, columns = out.shape[2:]
    full = packed.shape[1] == rows * columns
    for line in range(packed.shape[0]):
        source = packed[line]
        for step in steps[line]:
            plane = out[step, member].reshape(-1)
            bits = plane.view(np.uint32)
            for cell in range(0 if full else plane.size):
                plane[cell] = np.nan
            # Without a mask, the whole plane is one run.
            for run in range(1 if full else runs.shape[0]):
                start, offset = np.uint64(runs[run, 0] * columns + runs[run, 1]), np.uint64(runs[run, 3])
                for cell in range(np.uint64(plane.size if full else runs[run, 2])):
                    # Adding zero turns the night's −0 into 0.
                    value = np.float32(source[offset + cell] * scale + np.float32(0))
                    bits[start + cell] = (value.view(np.uint32) + half) & keep
