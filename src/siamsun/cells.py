"""The kept cells of a block, packed into one axis so that masked cells cost nothing."""

from dataclasses import dataclass

import numpy as np

from siamsun.compiled import kernel
from siamsun.variables import KEPT_BITS

_HALF = np.uint32(1 << (22 - KEPT_BITS))
_KEEP = np.uint32(0xFFFFFFFF ^ ((1 << (23 - KEPT_BITS)) - 1))


@dataclass(frozen=True)
class Cells:
    row_lat: np.ndarray
    column_lon: np.ndarray
    runs: np.ndarray
    """One line for each unbroken run of cells: its row, first column, length and first packed index."""
    lat: np.ndarray
    lon: np.ndarray

    @classmethod
    def masked(cls, lat: np.ndarray, lon: np.ndarray, mask: np.ndarray) -> "Cells":
        change = np.diff(mask.astype(np.int8), axis=1, prepend=0, append=0)
        rows, first = np.nonzero(change == 1)
        length = np.nonzero(change == -1)[1] - first
        runs = np.column_stack([rows, first, length, np.cumsum(length) - length])
        kept_rows, kept_columns = np.nonzero(mask)
        return cls(lat, lon, runs.astype(np.int64), lat[kept_rows], lon[kept_columns])

    @classmethod
    def points(cls, lat: np.ndarray, lon: np.ndarray) -> "Cells":
        """Scattered places, as the diagonal of a block."""
        lat, lon = np.array(lat, float, ndmin=1), np.array(lon, float, ndmin=1)
        index = np.arange(lat.size, dtype=np.int64)
        return cls(lat, lon, np.column_stack([index, index, np.ones_like(index), index]), lat, lon)

    @property
    def size(self) -> int:
        return self.lat.size

    @property
    def shape(self) -> tuple[int, int]:
        return self.row_lat.size, self.column_lon.size

    def times_rows(self, by_row: np.ndarray, packed: np.ndarray | None = None, in_place: bool = False) -> np.ndarray:
        """A (step, row) array spread to (step, cell), times float32 `packed` if that is given."""
        out = np.ones((len(by_row), self.size), np.float32) if packed is None else packed if in_place else packed.copy()
        _times_rows(np.ascontiguousarray(by_row, np.float32), out, self.runs)
        return out

    def unpack(self, packed: np.ndarray) -> np.ndarray:
        """(…, cell) as float32 (…, row, column), with NaN in masked cells."""
        out = np.empty((*packed.shape[:-1], *self.shape), np.float32)
        steps = int(np.prod(packed.shape[:-1]))
        flat = np.ascontiguousarray(packed, np.float32).reshape(steps, self.size)
        as_it_is = np.float32(1), np.uint32(0), np.uint32(0xFFFFFFFF)
        _unpack(
            out.reshape(steps, 1, *self.shape),
            flat,
            self.runs,
            np.arange(steps)[:, None].copy(),
            0,
            *as_it_is,
        )
        return out

    def unpack_into(self, out: np.ndarray, packed: np.ndarray, steps: np.ndarray, member: int, scale: float) -> None:
        """Scale and round each line of `packed` into a (step, member, row, column) block, at every step that the
        same line of `steps` names."""
        _unpack(out, packed, self.runs, np.ascontiguousarray(steps), member, np.float32(scale), _HALF, _KEEP)


def rounded(values: np.ndarray) -> np.ndarray:
    """float32 values with `KEPT_BITS` bits of mantissa; the zeros that follow compress to nothing."""
    return ((np.asarray(values, np.float32).view(np.uint32) + _HALF) & _KEEP).view(np.float32)


@kernel
def _times_rows(by_row: np.ndarray, packed: np.ndarray, runs: np.ndarray) -> None:
    for step in range(packed.shape[0]):
        values = packed[step]
        for run in range(runs.shape[0]):
            factor, offset = by_row[step, runs[run, 0]], np.uint64(runs[run, 3])
            for cell in range(np.uint64(runs[run, 2])):
                values[offset + cell] *= factor


@kernel
def _unpack(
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
