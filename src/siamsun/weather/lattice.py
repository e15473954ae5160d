"""Smooth Gaussian fields from noise on lattices that are fixed to the globe."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from siamsun.core.cells import Cells
from siamsun.core.compiled import formula, kernel
from siamsun.interpolation.distance import KM_PER_DEGREE
from siamsun.weather.noise import keys

# Cubic B-splines make the correlation close to exp(−(d / L)²), with L this many lattice spacings.
_SCALE_IN_SPACINGS = 1.19
# Degrees of longitude have their length at 14°N everywhere, which is within 4% across Thailand.
_LON_STRETCH = 1 / np.cos(np.radians(14))
# Values in one turn of a vectorised loop.
STRIDE = 32


def correlation_at(km: np.ndarray, scales_km: Sequence[float], weights: Sequence[float]) -> np.ndarray:
    """The correlation of the field between places this far apart."""
    return np.exp(-((km[..., None] / np.array(scales_km)) ** 2)) @ np.array(weights) / sum(weights)


def _spline(position: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Along one axis: the (place, 4) nodes that each place depends on, and their cubic B-spline weights.

    The squares of the weights sum to 1, so the variance is 1 between the nodes as on them.
    """
    before = np.floor(position)
    t, s = position - before, 1 - (position - before)
    w0, w1, w2, w3 = s * s * s, 4 - t * t * (6 - 3 * t), 4 - s * s * (6 - 3 * s), t * t * t
    weights = np.column_stack([w0, w1, w2, w3]) / np.sqrt(w0 * w0 + w1 * w1 + w2 * w2 + w3 * w3)[:, None]
    return before.astype(np.int64)[:, None] + np.arange(-1, 3), weights


class Lattice:
    """The nodes, at every scale, that a set of cells depends on."""

    def __init__(self, cells: Cells, scales_km: Sequence[float], weights: Sequence[float]) -> None:
        self.cells, self.nodes = cells, np.zeros(0, np.uint64)
        lat, lon = cells.axes or (cells.lat, cells.lon)
        indices: list[tuple[np.ndarray, ...]] = []
        # For each scale: its first row of nodes, the row after its last, its first node, and the nodes in a row.
        node_rows: list[tuple[int, int, int, int]] = []
        by_row, by_column = [], []
        for scale, (km, weight) in enumerate(zip(scales_km, weights, strict=True)):
            spacing = km / _SCALE_IN_SPACINGS / KM_PER_DEGREE
            # Each scale is shifted, so that the lattices do not line up.
            rows, row_weights = _spline(lat / spacing + 0.382 * scale)
            columns, column_weights = _spline(lon / (spacing * _LON_STRETCH) + 0.618 * scale)
            by_row.append(row_weights * np.sqrt(weight / sum(weights)))
            by_column.append(column_weights)
            if cells.axes:
                ys, xs = np.unique(rows), np.unique(columns)
                top = node_rows[-1][1] if node_rows else 0
                indices.append((ys.searchsorted(rows[:, 0]) + top, xs.searchsorted(columns[:, 0])))
                node_rows.append((top, top + ys.size, self.nodes.size, xs.size))
                needed = keys(scale, ys[:, None], xs).ravel()
            else:
                needed, index = np.unique(keys(scale, rows[:, :, None], columns[:, None, :]), return_inverse=True)
                indices.append((index.reshape(-1, 4, 4) + self.nodes.size,))
            self.nodes = np.append(self.nodes, needed)
        self._weights = np.array(by_row, np.float32), np.array(by_column, np.float32)
        self._indices = [np.array(each, np.uint32) for each in zip(*indices, strict=True)]
        self._node_rows = np.array(node_rows)

    @property
    def axes(self) -> tuple:
        """What `on_axes` needs to know of it."""
        return *self._weights, *self._indices, self._node_rows

    def field(self, noise: np.ndarray) -> np.ndarray:
        """(step, cell) values from (step, node) noise of variance 1."""
        size, noise = len(noise) * self.cells.size, np.ascontiguousarray(noise, np.float32)
        if not self.cells.axes:
            return _at_places(noise, *self._weights, *self._indices)
        out = np.empty(size + STRIDE, np.float32)
        on_axes(noise, self.axes, self.cells.runs, out)
        return out[:size].reshape(len(noise), self.cells.size)


@formula
def _blend(w: Any, first: Any, second: Any, third: Any, fourth: Any) -> Any:
    """The weighted sum of four nodes. Both kernels add in this order, so they agree to the last bit."""
    return (w[0] * first + w[1] * second) + (w[2] * third + w[3] * fourth)


@kernel
def _at_places(noise: np.ndarray, by_row: np.ndarray, by_column: np.ndarray, nodes: np.ndarray) -> np.ndarray:
    """Each place from its own sixteen nodes at each scale."""
    out, along = np.zeros((noise.shape[0], nodes.shape[1]), np.float32), np.empty(4, np.float32)
    for step, scale, place in np.ndindex(noise.shape[0], nodes.shape[0], nodes.shape[1]):
        v, n, w = noise[step], nodes[scale, place], by_column[scale, place]
        for row in range(4):
            along[row] = _blend(w, v[n[row, 0]], v[n[row, 1]], v[n[row, 2]], v[n[row, 3]])
        out[step, place] += _blend(by_row[scale, place], along[0], along[1], along[2], along[3])
    return out


@kernel
def on_axes(noise: np.ndarray, axes: tuple, runs: np.ndarray, out: np.ndarray) -> None:
    """First along each row of nodes, of which there are few; then down the columns, which vectorises.

    Each run is worked in whole strides, which spares a slow scalar tail. What overshoots is overwritten by the next
    run, or lands in the padding.
    """
    row_weights, column_weights, first_rows, first_columns, node_rows = axes
    width = np.uint64(first_columns.shape[1])
    along = np.zeros(node_rows[-1, 1] * first_columns.shape[1] + STRIDE, np.float32)
    one, two, three = np.uint64(1), np.uint64(2), np.uint64(3)
    # Unsigned indices spare numba's test for negative ones, which would stop vectorisation.
    for step in range(noise.shape[0]):
        values, target = noise[step], out[step * ((out.size - STRIDE) // noise.shape[0]) :]
        for scale in range(first_rows.shape[0]):
            first, w = first_columns[scale], column_weights[scale]
            top, bottom, start, length = node_rows[scale]
            for x in range(width):
                four, i = (w[x, 0], w[x, 1], w[x, 2], w[x, 3]), np.uint64(start + first[x])
                for row in range(np.uint64(top), np.uint64(bottom)):
                    along[row * width + x] = _blend(
                        four, values[i], values[i + one], values[i + two], values[i + three]
                    )
                    i += np.uint64(length)
        for run in range(runs.shape[0]):
            y, offset = runs[run, 0], np.uint64(runs[run, 3])
            length = np.uint64(1 if runs[run, 2] == 1 else -(-runs[run, 2] // STRIDE) * STRIDE)
            for scale in range(first_rows.shape[0]):
                down = row_weights[scale, y]
                four = down[0], down[1], down[2], down[3]
                a = np.uint64(first_rows[scale, y]) * width + np.uint64(runs[run, 1])
                b, c, d = a + width, a + two * width, a + three * width
                for x in range(length):
                    part = _blend(four, along[a + x], along[b + x], along[c + x], along[d + x])
                    target[offset + x] = target[offset + x] + part if scale else part
