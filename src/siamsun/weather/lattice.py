"""Smooth Gaussian fields from noise on lattices that are fixed to the globe.

A field is a sum over a few scales, each with a lattice of its own. At each scale, a place takes a cubic B-spline of the
noise at the four by four nodes around it. Those nodes and their weights are the place's stencil.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from siamsun.core.cells import Cells, Runs
from siamsun.core.compiled import formula, kernel
from siamsun.interpolation.distance import KM_PER_DEGREE
from siamsun.weather.noise import keys

f32 = np.float32
u64 = np.uint64
# Cubic B-splines make the correlation close to exp(−(d / L)²), with L this many lattice spacings.
_SCALE_IN_SPACINGS = 1.19
# Degrees of longitude have their length at 14°N everywhere, which is within 4% across Thailand.
_LON_STRETCH = 1 / np.cos(np.radians(14))
# Each scale is shifted from the one before by these shares of a spacing, so that the lattices do not line up.
_LAT_SHIFT = 0.382
_LON_SHIFT = 0.618
# The number of values in one turn of a vectorised loop.
STRIDE = 32


def correlation_at(km: np.ndarray, scales_km: Sequence[float], weights: Sequence[float]) -> np.ndarray:
    """Return the correlation between places this far apart, of a field whose scales have these relative variances."""
    by_scale = np.exp(-((km[..., None] / np.array(scales_km)) ** 2))
    return by_scale @ np.array(weights) / sum(weights)


class _Spline(NamedTuple):
    """The four consecutive rows, or columns, of a lattice that each place depends on. Both fields are (place, 4)."""

    lines: np.ndarray
    """The numbers of those rows or columns on the whole globe."""
    weights: np.ndarray


class _Scale(NamedTuple):
    """The splines of one scale along both axes. The weights of the rows carry the scale's share of the variance."""

    rows: _Spline
    columns: _Spline


class PlaceStencils(NamedTuple):
    """The stencils of places that lie anywhere."""

    row_weights: np.ndarray
    """The float32 (scale, place, 4) weights of the rows of nodes."""
    column_weights: np.ndarray
    """The float32 (scale, place, 4) weights of the columns of nodes."""
    nodes: np.ndarray
    """The (scale, place, 4, 4) position of each node in `Lattice.nodes`."""


class AxisStencils(NamedTuple):
    """The stencils of a block whose rows each have one latitude, and whose columns each have one longitude.

    Each scale has a rectangle of nodes. `Lattice.nodes` holds them row by row, one scale after another, and the rows
    of nodes are counted on through all the scales.
    """

    row_weights: np.ndarray
    """The float32 (scale, row of the block, 4) weights of the rows of nodes."""
    column_weights: np.ndarray
    """The float32 (scale, column of the block, 4) weights of the columns of nodes."""
    first_node_row: np.ndarray
    """The (scale, row of the block) first of the four rows of nodes."""
    first_node_column: np.ndarray
    """The (scale, column of the block) first of the four columns of nodes, within the scale's rectangle."""
    node_row_edges: np.ndarray
    """The (scale + 1,) row of nodes at which each rectangle begins, and then the number of all rows."""
    first_node: np.ndarray
    """The (scale,) position of each rectangle's first node in `Lattice.nodes`."""
    nodes_per_row: np.ndarray
    """The (scale,) width of each rectangle."""


class Lattice:
    """The nodes, at every scale, that a set of cells depends on."""

    nodes: np.ndarray
    """The (node,) keys from which the nodes' noise is drawn."""
    stencils: AxisStencils | PlaceStencils
    """The way in which the cells draw on those nodes."""

    def __init__(self, cells: Cells, scales_km: Sequence[float], weights: Sequence[float]) -> None:
        """Take the distance at which each scale has a correlation of 1/e, and the relative variance of each."""
        self.cells = cells
        if cells.axes:
            lat, lon = cells.axes
            self.nodes, self.stencils = _axis_stencils(_scales(lat, lon, scales_km, weights))
        else:
            self.nodes, self.stencils = _place_stencils(_scales(cells.lat, cells.lon, scales_km, weights))

    def field(self, noise: np.ndarray) -> np.ndarray:
        """Return the float32 (step, cell) field of variance 1, from (step, node) noise of variance 1."""
        noise = np.ascontiguousarray(noise, f32)
        if isinstance(self.stencils, PlaceStencils):
            return _field_at_places(noise, self.stencils)
        size = len(noise) * self.cells.size
        padded = np.empty(size + STRIDE, f32)
        field_on_axes(noise, self.stencils, self.cells.runs, padded)
        return padded[:size].reshape(len(noise), self.cells.size)


def _scales(lat: np.ndarray, lon: np.ndarray, scales_km: Sequence[float], weights: Sequence[float]) -> list[_Scale]:
    """Return the splines of every scale at these latitudes and longitudes."""
    scales = []
    for number, (km, weight) in enumerate(zip(scales_km, weights, strict=True)):
        lat_spacing = km / _SCALE_IN_SPACINGS / KM_PER_DEGREE
        lon_spacing = lat_spacing * _LON_STRETCH
        rows = _spline(lat / lat_spacing + _LAT_SHIFT * number)
        columns = _spline(lon / lon_spacing + _LON_SHIFT * number)
        scale_sd = np.sqrt(weight / sum(weights))
        scales.append(_Scale(_Spline(rows.lines, rows.weights * scale_sd), columns))
    return scales


def _spline(position: np.ndarray) -> _Spline:
    """Return the cubic B-spline at positions along one axis, which are counted in lattice spacings.

    The squares of the weights sum to 1, so the variance is 1 between the nodes as on them.
    """
    line_before = np.floor(position)
    past = position - line_before
    ahead = 1 - past
    first = ahead * ahead * ahead
    second = 4 - past * past * (6 - 3 * past)
    third = 4 - ahead * ahead * (6 - 3 * ahead)
    fourth = past * past * past
    norm = np.sqrt(first * first + second * second + third * third + fourth * fourth)
    return _Spline(
        lines=line_before.astype(np.int64)[:, None] + np.arange(-1, 3),
        weights=np.column_stack([first, second, third, fourth]) / norm[:, None],
    )


def _place_stencils(scales: Sequence[_Scale]) -> tuple[np.ndarray, PlaceStencils]:
    """Return the keys of the nodes that some places need, and the stencils of those places."""
    node_keys = np.zeros(0, u64)
    positions = []
    for number, scale in enumerate(scales):
        stencil_keys = keys(number, scale.rows.lines[:, :, None], scale.columns.lines[:, None, :])
        distinct_keys, position = np.unique(stencil_keys, return_inverse=True)
        positions.append(node_keys.size + position.reshape(-1, 4, 4))
        node_keys = np.append(node_keys, distinct_keys)
    stencils = PlaceStencils(
        row_weights=np.array([scale.rows.weights for scale in scales], f32),
        column_weights=np.array([scale.columns.weights for scale in scales], f32),
        nodes=np.array(positions, np.uint32),
    )
    return node_keys, stencils


def _axis_stencils(scales: Sequence[_Scale]) -> tuple[np.ndarray, AxisStencils]:
    """Return the keys of the nodes that a block on axes needs, and the stencils of its rows and columns."""
    node_keys = np.zeros(0, u64)
    first_node_row = []
    first_node_column = []
    node_row_edges = [0]
    first_node = []
    nodes_per_row = []
    for number, scale in enumerate(scales):
        node_rows = np.unique(scale.rows.lines)
        node_columns = np.unique(scale.columns.lines)
        earlier_rows = node_row_edges[-1]
        first_node_row.append(earlier_rows + node_rows.searchsorted(scale.rows.lines[:, 0]))
        first_node_column.append(node_columns.searchsorted(scale.columns.lines[:, 0]))
        node_row_edges.append(earlier_rows + node_rows.size)
        first_node.append(node_keys.size)
        nodes_per_row.append(node_columns.size)
        node_keys = np.append(node_keys, keys(number, node_rows[:, None], node_columns))
    stencils = AxisStencils(
        row_weights=np.array([scale.rows.weights for scale in scales], f32),
        column_weights=np.array([scale.columns.weights for scale in scales], f32),
        first_node_row=np.array(first_node_row, np.uint32),
        first_node_column=np.array(first_node_column, np.uint32),
        node_row_edges=np.array(node_row_edges, u64),
        first_node=np.array(first_node, u64),
        nodes_per_row=np.array(nodes_per_row, u64),
    )
    return node_keys, stencils


class _Weights(NamedTuple):
    """The weights of four consecutive rows, or columns, of nodes."""

    first: f32
    second: f32
    third: f32
    fourth: f32


@formula
def _weights_at(weights: np.ndarray, scale: int, place: int | u64) -> _Weights:
    """Read four weights out of a (scale, place, 4) array, so that a loop can keep them in registers."""
    return _Weights(
        weights[scale, place, 0], weights[scale, place, 1], weights[scale, place, 2], weights[scale, place, 3]
    )


@formula
def _blend(weights: _Weights, first: f32, second: f32, third: f32, fourth: f32) -> f32:
    """Return the weighted sum of four values. Both kernels add in this order, so they agree to the last bit."""
    return (weights.first * first + weights.second * second) + (weights.third * third + weights.fourth * fourth)


@kernel
def _field_at_places(noise: np.ndarray, stencils: PlaceStencils) -> np.ndarray:
    """Return the (step, place) field of (step, node) noise, with each place's own sixteen nodes at each scale."""
    scale_count, place_count = stencils.nodes.shape[:2]
    field = np.zeros((len(noise), place_count), f32)
    along_rows = np.empty(4, f32)
    for step, scale, place in np.ndindex(len(noise), scale_count, place_count):
        at_nodes = noise[step]
        nodes = stencils.nodes[scale, place]
        column_weights = _weights_at(stencils.column_weights, scale, place)
        for row in range(4):
            along_rows[row] = _blend(
                column_weights,
                at_nodes[nodes[row, 0]],
                at_nodes[nodes[row, 1]],
                at_nodes[nodes[row, 2]],
                at_nodes[nodes[row, 3]],
            )
        row_weights = _weights_at(stencils.row_weights, scale, place)
        field[step, place] += _blend(row_weights, along_rows[0], along_rows[1], along_rows[2], along_rows[3])
    return field


@kernel
def field_on_axes(noise: np.ndarray, stencils: AxisStencils, runs: Runs, padded: np.ndarray) -> None:
    """Write the (step, cell) field of (step, node) noise into a flat array that has `STRIDE` values to spare.

    The noise is blended first along each row of nodes, of which there are few, and then down the columns, which
    vectorises. Both passes use unsigned indices. These spare numba's test for negative ones, which would stop
    vectorisation.
    """
    cell_count = (padded.size - STRIDE) // len(noise)
    node_row_count = np.int64(stencils.node_row_edges[-1])
    column_count = stencils.first_node_column.shape[1]
    along_rows = np.zeros(node_row_count * column_count + STRIDE, f32)
    for step in range(len(noise)):
        _blend_along_rows(noise[step], stencils, along_rows)
        _blend_down_columns(along_rows, stencils, runs, padded[step * cell_count :])


@kernel
def _blend_along_rows(at_nodes: np.ndarray, stencils: AxisStencils, along_rows: np.ndarray) -> None:
    """Blend one step's (node,) noise to the block's columns, into the flat (row of nodes, column) `along_rows`."""
    scale_count = len(stencils.first_node_column)
    column_count = u64(stencils.first_node_column.shape[1])
    for scale in range(scale_count):
        top = stencils.node_row_edges[scale]
        bottom = stencils.node_row_edges[scale + 1]
        first_node = stencils.first_node[scale]
        nodes_per_row = stencils.nodes_per_row[scale]
        for column in range(column_count):
            weights = _weights_at(stencils.column_weights, scale, column)
            node = first_node + stencils.first_node_column[scale, column]
            for node_row in range(top, bottom):
                along_rows[node_row * column_count + column] = _blend(
                    weights, at_nodes[node], at_nodes[node + u64(1)], at_nodes[node + u64(2)], at_nodes[node + u64(3)]
                )
                node += nodes_per_row


class _RunStencil(NamedTuple):
    """The four rows of nodes that a run of cells takes at one scale."""

    weights: _Weights
    start: u64
    """The position in `along_rows` at which the run begins in the first of those rows."""
    column_count: u64
    """The distance in `along_rows` from one row to the next."""


@formula
def _run_stencil(stencils: AxisStencils, scale: int, row: u64, first_column: u64) -> _RunStencil:
    """Return the stencil, at one scale, of the run that begins at this row and column of the block."""
    column_count = u64(stencils.first_node_column.shape[1])
    start = u64(stencils.first_node_row[scale, row]) * column_count + first_column
    return _RunStencil(_weights_at(stencils.row_weights, scale, row), start, column_count)


@formula
def _blend_down(along_rows: np.ndarray, stencil: _RunStencil, position: int) -> f32:
    """Return one scale's value at the cell that has this position in its run."""
    first = stencil.start + position
    second = first + stencil.column_count
    third = second + stencil.column_count
    fourth = third + stencil.column_count
    return _blend(stencil.weights, along_rows[first], along_rows[second], along_rows[third], along_rows[fourth])


@kernel
def _blend_down_columns(along_rows: np.ndarray, stencils: AxisStencils, runs: Runs, field: np.ndarray) -> None:
    """Blend `along_rows` to the block's rows, and write the sum of the scales into one step's (cell,) `field`.

    A run of more than one cell is worked in whole strides, which spares a slow scalar tail. What overshoots is
    overwritten by the next run, or lands in the padding.
    """
    scale_count = len(stencils.first_node_row)
    for run in range(runs.row.size):
        row = u64(runs.row[run])
        first_column = u64(runs.first_column[run])
        first_cell = u64(runs.first_cell[run])
        stride_count = (runs.length[run] + STRIDE - 1) // STRIDE
        length = u64(1 if runs.length[run] == 1 else stride_count * STRIDE)
        # Runs are short, so starting a loop is much of its cost. The usual two scales therefore share one.
        if scale_count == 2:
            first_scale = _run_stencil(stencils, 0, row, first_column)
            second_scale = _run_stencil(stencils, 1, row, first_column)
            for position in range(length):
                first_value = _blend_down(along_rows, first_scale, position)
                second_value = _blend_down(along_rows, second_scale, position)
                field[first_cell + position] = first_value + second_value
        else:
            for scale in range(scale_count):
                stencil = _run_stencil(stencils, scale, row, first_column)
                for position in range(length):
                    value = _blend_down(along_rows, stencil, position)
                    cell = first_cell + position
                    field[cell] = value if scale == 0 else field[cell] + value
