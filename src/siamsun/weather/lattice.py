"""Smooth Gaussian fields from noise on lattices that are fixed to the globe."""

from collections.abc import Sequence

import numpy as np

from siamsun.cells import Cells
from siamsun.compiled import kernel
from siamsun.interpolation.distance import KM_PER_DEGREE
from siamsun.weather.noise import keys

# Cubic B-splines make the correlation close to exp(−(d / L)²), with L this many lattice spacings.
_SCALE_IN_SPACINGS = 1.19
# Degrees of longitude have their length at 14°N everywhere, which is within 4% across Thailand.
_LON_STRETCH = 1 / np.cos(np.radians(14))
# Values in one turn of a vectorised loop.
_STRIDE = 32


def correlation_at(km: np.ndarray, scales_km: Sequence[float], weights: Sequence[float]) -> np.ndarray:
    """The correlation of the field between places this far apart."""
    return np.exp(-((km[..., None] / np.array(scales_km)) ** 2)) @ np.array(weights) / sum(weights)


def _taps(position: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The nodes needed along one axis, each place's first of four among them, and its (place, 4) weights.

    The squares of the weights sum to 1, so the variance is 1 between the nodes as on them.
    """
    before = np.floor(position)
    t, s = position - before, 1 - (position - before)
    w0, w1, w2, w3 = s * s * s, 4 - t * t * (6 - 3 * t), 4 - s * s * (6 - 3 * s), t * t * t
    weights = np.column_stack([w0, w1, w2, w3]) / np.sqrt(w0 * w0 + w1 * w1 + w2 * w2 + w3 * w3)[:, None]
    nodes = np.unique(before[:, None] + np.arange(-1, 3)).astype(np.int64)
    return nodes, np.searchsorted(nodes, before - 1), weights


class Lattice:
    """The nodes, at every scale, that a block of cells depends on."""

    def __init__(self, cells: Cells, scales_km: Sequence[float], weights: Sequence[float]) -> None:
        self.cells = cells
        node_keys, node_rows, first_rows, row_weights, first_columns, column_weights = [], [], [], [], [], []
        nodes = rows_so_far = 0
        for scale, (km, weight) in enumerate(zip(scales_km, weights, strict=True)):
            spacing = km / _SCALE_IN_SPACINGS / KM_PER_DEGREE
            # Each scale is shifted, so that the lattices do not line up.
            rows, first_row, by_row = _taps(cells.row_lat / spacing + 0.382 * scale)
            columns, first_column, by_column = _taps(cells.column_lon / (spacing * _LON_STRETCH) + 0.618 * scale)
            node_keys.append(keys(scale, rows[:, None], columns).ravel())
            node_rows.append(np.column_stack([np.full(rows.size, scale), nodes + np.arange(rows.size) * columns.size]))
            first_rows.append(first_row + rows_so_far)
            row_weights.append(by_row * np.sqrt(weight / sum(weights)))
            first_columns.append(first_column)
            column_weights.append(by_column)
            nodes, rows_so_far = nodes + rows.size * columns.size, rows_so_far + rows.size
        self.nodes = np.concatenate(node_keys)
        self._geometry = (
            np.concatenate(node_rows),
            np.array(first_rows),
            np.array(row_weights, np.float32),
            np.array(first_columns, np.uint32),
            np.array(column_weights, np.float32),
        )

    def field(self, noise: np.ndarray) -> np.ndarray:
        """(step, cell) values from (step, node) noise of variance 1."""
        size = len(noise) * self.cells.size
        out = np.empty(size + _STRIDE, np.float32)
        _spread(np.ascontiguousarray(noise, np.float32), *self._geometry, self.cells.runs, out)
        return out[:size].reshape(len(noise), self.cells.size)


@kernel
def _spread(
    noise: np.ndarray,
    node_rows: np.ndarray,
    first_rows: np.ndarray,
    row_weights: np.ndarray,
    first_columns: np.ndarray,
    column_weights: np.ndarray,
    runs: np.ndarray,
    out: np.ndarray,
) -> None:
    """First along each row of nodes, of which there are few; then down the columns, which vectorises.

    Each run is worked in whole strides, which spares a slow scalar tail. What overshoots is overwritten by the next
    run, or lands in the padding.
    """
    width = np.uint64(first_columns.shape[1])
    along = np.zeros(node_rows.shape[0] * first_columns.shape[1] + _STRIDE, np.float32)
    one, two, three = np.uint64(1), np.uint64(2), np.uint64(3)
    # Unsigned indices spare numba's test for negative ones, which would stop vectorisation.
    for step in range(noise.shape[0]):
        values, target = noise[step], out[step * ((out.size - _STRIDE) // noise.shape[0]) :]
        for row in range(node_rows.shape[0]):
            scale, start, base = node_rows[row, 0], np.uint64(node_rows[row, 1]), np.uint64(row) * width
            first, w = first_columns[scale], column_weights[scale]
            for x in range(width):
                i = start + first[x]
                along[base + x] = (w[x, 0] * values[i] + w[x, 1] * values[i + one]) + (
                    w[x, 2] * values[i + two] + w[x, 3] * values[i + three]
                )
        for run in range(runs.shape[0]):
            y, offset = runs[run, 0], np.uint64(runs[run, 3])
            length = np.uint64(1 if runs[run, 2] == 1 else -(-runs[run, 2] // _STRIDE) * _STRIDE)
            for scale in range(first_rows.shape[0]):
                w0, w1 = row_weights[scale, y, 0], row_weights[scale, y, 1]
                w2, w3 = row_weights[scale, y, 2], row_weights[scale, y, 3]
                a = np.uint64(first_rows[scale, y]) * width + np.uint64(runs[run, 1])
                b, c, d = a + width, a + two * width, a + three * width
                for x in range(length):
                    part = (w0 * along[a + x] + w1 * along[b + x]) + (w2 * along[c + x] + w3 * along[d + x])
                    target[offset + x] = target[offset + x] + part if scale else part
