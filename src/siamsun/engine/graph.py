"""Laying work out as dask blocks. Building a graph computes nothing, and costs the same at any size."""

import math
import operator
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple
from uuid import uuid4

import dask.array as da
import numpy as np
import xarray as xr
from dask.array.core import normalize_chunks, slices_from_chunks
from dask.task_spec import DataNode, Task, TaskRef

from siamsun.core.area import Area, Cube
from siamsun.core.cached import Job
from siamsun.core.cells import Cells
from siamsun.core.compiled import keep_freed_memory
from siamsun.core.limits import BLOCK_VALUES, TILE_MULTIPLE, TILES_AT_ONCE
from siamsun.core.period import Period
from siamsun.core.variables import BY_MONTH, Source, sources_of
from siamsun.engine.blocks import block
from siamsun.engine.simulation import Simulation
from siamsun.engine.tile import Tile

OnWindow = Callable[[Area, slice, slice], Any]
"""A function of an area, and of the rows and the columns of one of its tiles."""
OnCells = Callable[[Cells], dict[str, np.ndarray]]
"""A function that gives (cell,) or (month, cell) layers at any cells."""

TILE_SIDE = 128
# Past this many blocks, they grow by this factor instead, to spare the scheduler.
_MANY_BLOCKS = 100_000
_GROWTH = 4
# Daily values worked out in a block, an hour counting as one: about a second, so that Ctrl-C is prompt.
_BLOCK_WORK = 100_000_000
# The hours of smooth months are worked out on only a few days, which costs this many values a day.
_SAMPLED_DAY_WORK = 4
_MEMBERS_IN_BLOCK = 16


class _Layout(NamedTuple):
    """How a cube is cut into blocks."""

    tile_side: int
    steps: int
    members: int


def cube_variables(simulation: Simulation, cube: Cube) -> dict[str, xr.Variable]:
    """Return each variable of a cube, lazily, as (time, realization, row, column).

    One that is the same in all members has no realization. Variables that cost the same are computed together, so
    that taking `ghi` alone never pays for the hours.
    """
    hourly = cube.period.step == "hour"
    layout = _layout(simulation, cube)
    make_tile = partial(Tile.prepared, simulation, cube.variables, hourly)
    tiles = _per_tile(cube.area, partial(_on_cells, make_tile), layout.tile_side, keep=True)
    steps = da.arange(cube.period.size, chunks=layout.steps)

    groups: dict[tuple[bool, bool], list[str]] = {}
    for name in cube.variables:
        is_random = simulation.seed is not None and sources_of(name) != Source.SUN
        needs_hours = hourly or Source.HOURS in sources_of(name)
        groups.setdefault((is_random, needs_hours), []).append(name)

    variables = {}
    for (is_random, _), names in groups.items():
        compute = partial(_block, names, cube.period)
        if is_random:
            index = "tmyx"
            dims = ["time", "realization", *cube.area.grid.dims]
            members = da.arange(cube.members, chunks=layout.members)
            blocks = _blockwise(compute, index, tiles, "yx", steps, "t", members, "m", name="radiation")
        else:
            index = "tyx"
            dims = ["time", *cube.area.grid.dims]
            blocks = _blockwise(compute, index, tiles, "yx", steps, "t", name="radiation")
        for name in names:
            variables[name] = xr.Variable(dims, _picked(blocks, name, index))
    return {name: variables[name] for name in cube.variables}


def map_variables(area: Area, function: OnCells, names: Sequence[str]) -> dict[str, xr.Variable]:
    """Return lazy maps of the named layers, from a function that gives them all at any cells."""
    return tiled_maps(area, partial(_on_cells, partial(_unpacked, function)), names, TILE_SIDE)


def tiled_maps(area: Area, function: OnWindow, names: Sequence[str], side: int) -> dict[str, xr.Variable]:
    """Return lazy maps of the named layers, from a function that gives them all in a tile of up to `side` cells.

    A monthly layer is (time, row, column), and any other (row, column).
    """
    blocks = _per_tile(area, function, side)
    variables = {}
    for name in names:
        if name in BY_MONTH:
            variables[name] = xr.Variable(("time", *area.grid.dims), _picked(blocks, name, "tyx", new_axes={"t": 12}))
        else:
            variables[name] = xr.Variable(area.grid.dims, _picked(blocks, name, "yx"))
    return variables


def _layout(simulation: Simulation, cube: Cube) -> _Layout:
    """Choose blocks that are small enough in memory and in work. They fill up with steps first, then with members."""
    period = cube.period
    growth = _GROWTH if cube.size.values > _MANY_BLOCKS * BLOCK_VALUES else 1
    side = TILE_SIDE * math.isqrt(growth)
    cells = math.prod(_tile_side(size, side) for size in cube.area.grid.shape)

    # A span is what is never cut: one step or, of hours, a whole day.
    steps_in_span = 24 if period.step == "hour" else 1
    spans = period.size // steps_in_span
    days = period.last + 1 - period.first
    work_in_span = cells * _work_in_day(simulation, cube) * days / spans
    values_in_span = cells * steps_in_span * max(len(cube.variables) / 2, 1)
    spans_in_block = int(growth * min(BLOCK_VALUES / values_in_span, _BLOCK_WORK / work_in_span))

    steps = _even(spans, spans_in_block) * steps_in_span
    members = _even(cube.members, min(spans_in_block // spans, _MEMBERS_IN_BLOCK))
    return _Layout(side, steps, members)


def _work_in_day(simulation: Simulation, cube: Cube) -> int:
    """Return the cost of one day at one cell, as a number of daily values."""
    if cube.period.step != "hour" and Source.HOURS not in sources_of(*cube.variables):
        return 1
    if simulation.is_smooth and cube.period.step in ("month", "year"):
        return _SAMPLED_DAY_WORK
    return 24


def _even(total: int, most: int) -> int:
    """Return the length of the fewest equal pieces, no longer than `most`, that cover `total`."""
    return math.ceil(total / math.ceil(total / max(most, 1)))


def _tile_side(total: int, most: int) -> int:
    """Return the side, up to `most` cells, of tiles that cover an axis evenly and suit a GeoTIFF."""
    if total <= most:
        return total
    return min(TILE_MULTIPLE * math.ceil(_even(total, most) / TILE_MULTIPLE), most)


def _per_tile(area: Area, function: OnWindow, side: int, keep: bool = False) -> da.Array:
    """Return a two-dimensional array whose blocks are what `function` makes of each tile.

    With `keep`, each process remembers its last few results, since a writer asks for a tile in batch after batch.
    """
    chunks = normalize_chunks(tuple(_tile_side(size, side) for size in area.grid.shape), area.grid.shape)
    shared = f"simulation-{uuid4().hex}"
    name = f"tile-{uuid4().hex}"
    # This is a layer of plain tasks. dask would fuse a blockwise one into every block, and make each tile many times.
    graph: dict[Any, Any] = {shared: DataNode(shared, (area, function))}
    positions = np.ndindex(*map(len, chunks))
    for position, (rows, columns) in zip(positions, slices_from_chunks(chunks), strict=True):
        key = (name, *position)
        identity = str(key) if keep else None
        graph[key] = Task(key, _on_tile, identity, rows, columns, TaskRef(shared))
    return da.Array(graph, name, chunks, meta=np.empty((0, 0), np.float32))


def _on_tile(identity: str | None, rows: slice, columns: slice, shared: tuple[Area, OnWindow]) -> Any:
    """Run the task of one tile, and remember its result if it has an identity."""
    keep_freed_memory()
    area, function = shared
    job = Job(identity, lambda: function(area, rows, columns))
    return _remembered(job) if identity else job.make()


@lru_cache(maxsize=2 * TILES_AT_ONCE)
def _remembered(job: Job) -> Any:
    return job.make()


def _on_cells(function: Callable[[Cells], Any], area: Area, rows: slice, columns: slice) -> Any:
    return function(area.cells(rows, columns))


def _unpacked(function: OnCells, cells: Cells) -> dict[str, np.ndarray]:
    return {name: cells.unpack(values) for name, values in function(cells).items()}


def _block(
    names: Sequence[str], period: Period, tile: Tile, steps: np.ndarray, members: np.ndarray | None = None
) -> dict[str, np.ndarray]:
    """Run the task of one block: some steps and members of a tile. Without members, it has no axis for them."""
    part = period.part(int(steps[0]), int(steps[-1]) + 1)
    if members is None:
        return {name: values[:, 0] for name, values in block(tile, names, part, [0]).items()}
    return block(tile, names, part, members.tolist())


def _picked(blocks: da.Array, name: str, index: str, **settings: Any) -> da.Array:
    """Return one variable out of blocks that are dictionaries of them."""
    return _blockwise(operator.itemgetter(name), index, blocks, index[-blocks.ndim :], name=name, **settings)


def _blockwise(function: Callable, index: str, *arguments: Any, name: str, **settings: Any) -> da.Array:
    """Call dask's `blockwise` for a float32 array. It is named at random, which spares hashing stations and DEM."""
    meta = np.empty((0,) * len(index), np.float32)
    return da.blockwise(
        function, index, *arguments, name=f"{name}-{uuid4().hex}", meta=meta, align_arrays=False, **settings
    )
