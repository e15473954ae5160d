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

    def times_rows(self, by_row: np.ndarray, packed: np.ndarray | None = None) -> np.ndarray:
        """A (step, row) array spread to (step, cell), times `packed` if that is given."""
        if packed is None:
            packed = np.ones((len(by_row), self.size), np.float32)
        return _times_rows(np.ascontiguousarray(by_row, np.float32), packed, self.runs)

    def unpack(self, packed: np.ndarray) -> np.ndarray:
        """(…, cell) as float32 (…, row, column), with NaN in masked cells."""
        out = np.empty((*packed.shape[:-1], *self.shape), np.float32)
        steps = int(np.prod(packed.shape[:-1]))
        flat = np.ascontiguousarray(packed, np.float32).reshape(steps, self.size)
        self.unpack_into(out.reshape(steps, 1, *self.shape), flat, 0, 0, rounded=False)
        return out

    def unpack_into(
        self,
        out: np.ndarray,
        packed: np.ndarray,
        step: int,
        member: int,
        scale: float = 1.0,
        rounded: bool = True,
    ) -> None:
        """Put (step, cell) values times `scale` into a (step, member, row, column) block, from `step` on."""
        half, keep = (_HALF, _KEEP) if rounded else (np.uint32(0), np.uint32(0xFFFFFFFF))
        _unpack(out, packed, self.runs, step, member, np.float32(scale), half, keep)


def rounded(values: np.ndarray) -> np.ndarray:
    """float32 values with `KEPT_BITS` bits of mantissa; the zeros that follow compress to nothing."""
    return ((np.asarray(values, np.float32).view(np.uint32) + _HALF) & _KEEP).view(np.float32)


@kernel
def _times_rows(by_row: np.ndarray, packed: np.ndarray, runs: np.ndarray) -> np.ndarray:
    out = np.empty_like(packed)
    for step in range(packed.shape[0]):
        for run in range(runs.shape[0]):
            factor, length, offset = by_row[step, runs[run, 0]], runs[run, 2], runs[run, 3]
            source, target = packed[step, offset:], out[step, offset:]
            for cell in range(length):
                target[cell] = source[cell] * factor
    return out


@kernel
def _unpack(
    out: np.ndarray,
    packed: np.ndarray,
    runs: np.ndarray,
    first: int,
    member: int,
    scale: np.float32,
    half: np.uint32,
    keep: np.uint32,
) -> None:
    columns = out.shape[3]
    for step in range(packed.shape[0]):
        plane = out[first + step, member].reshape(-1)
        if packed.shape[1] < plane.size:
            for cell in range(plane.size):
                plane[cell] = np.nan
        bits = plane.view(np.uint32)
        for run in range(runs.shape[0]):
            source = packed[step, runs[run, 3] :]
            target = bits[runs[run, 0] * columns + runs[run, 1] :]
            for cell in range(runs[run, 2]):
                target[cell] = (np.float32(source[cell] * scale).view(np.uint32) + half) & keep
