"""Laying work out as dask blocks. Building a graph computes nothing, and costs the same at any size."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any
from uuid import uuid4

import dask.array as da
import numpy as np
import xarray as xr
from dask.array.core import normalize_chunks, slices_from_chunks
from dask.task_spec import DataNode, Task, TaskRef

from siamsun.core.cached import Job
from siamsun.core.cells import Cells
from siamsun.core.compiled import keep_freed_memory
from siamsun.core.limits import BLOCK_VALUES, TILE_MULTIPLE, TILES_AT_ONCE
from siamsun.core.period import Period
from siamsun.core.variables import BY_MONTH, Source, sources_of, time_method
from siamsun.engine.area import Area
from siamsun.engine.blocks import block
from siamsun.engine.request import Request
from siamsun.engine.simulation import Simulation
from siamsun.engine.tile import Tile

OnTile = Callable[[Area, slice, slice], Any]
"""Takes the area, and the rows and the columns of one of its tiles."""
TILE_SIDE = 128
# Past this many blocks, they grow instead, to spare the scheduler.
_MANY_BLOCKS, _GROWTH = 100_000, 4
# Daily values worked out in a block, an hour counting as one: about a second, so that Ctrl-C is prompt.
_BLOCK_WORK = 100_000_000
_MEMBERS_IN_BLOCK = 16


def _even(total: int, most: int) -> int:
    """The length of the fewest equal pieces, no longer than `most`, that cover `total`."""
    return math.ceil(total / math.ceil(total / max(most, 1)))


def _blockwise(function: Callable, index: str, *arguments: Any, name: str, **options: Any) -> da.Array:
    """Named at random, which spares hashing the stations and the DEM."""
    meta = np.empty((0,) * len(index), np.float32)
    return da.blockwise(
        function, index, *arguments, name=f"{name}-{uuid4().hex}", meta=meta, align_arrays=False, **options
    )


def _tile_side(total: int, most: int) -> int:
    return total if total <= most else min(TILE_MULTIPLE * math.ceil(_even(total, most) / TILE_MULTIPLE), most)


def _per_tile(area: Area, function: OnTile, side: int, keep: bool = False) -> da.Array:
    """A two-dimensional array whose blocks are what `function` makes of each tile.

    With `keep`, each process remembers its last few results, since a writer asks for a tile in batch after batch.
    """
    chunks = normalize_chunks(tuple(_tile_side(size, side) for size in area.grid.shape), area.grid.shape)
    shared, name = f"simulation-{uuid4().hex}", f"tile-{uuid4().hex}"
    # A layer of plain tasks: dask would fuse a blockwise one into every block, and so make each tile many times.
    graph: dict[Any, Any] = {shared: DataNode(shared, (area, function))}
    for (y, x), window in zip(np.ndindex(*map(len, chunks)), slices_from_chunks(chunks), strict=True):
        key = (name, y, x)
        graph[key] = Task(key, _on_tile, str(key) if keep else None, *window, TaskRef(shared))
    return da.Array(graph, name, chunks, meta=np.empty((0, 0), np.float32))


@lru_cache(maxsize=2 * TILES_AT_ONCE)
def _remembered(job: Job) -> Any:
    return job.make()


def _on_tile(identity: str | None, rows: slice, columns: slice, shared: tuple[Area, OnTile]) -> Any:
    keep_freed_memory()
    area, function = shared
    job = Job(identity, lambda: function(area, rows, columns))
    return _remembered(job) if identity else job.make()


def _on_cells(function: Callable[[Cells], Any], area: Area, rows: slice, columns: slice) -> Any:
    return function(area.cells(rows, columns))


def _picked(blocks: da.Array, name: str, index: str, **options: Any) -> da.Array:
    """One variable out of blocks that are dictionaries of them."""
    return _blockwise(operator.itemgetter(name), index, blocks, index[-blocks.ndim :], name=name, **options)


def _unpacked(function: Callable[[Cells], dict[str, np.ndarray]], cells: Cells) -> dict[str, np.ndarray]:
    return {name: cells.unpack(values) for name, values in function(cells).items()}


def map_variables(
    area: Area, function: Callable[[Cells], dict[str, np.ndarray]], attrs: Mapping[str, Mapping[str, Any]]
) -> dict[str, xr.Variable]:
    """Those that `attrs` names, from a function that gives them all at any cells."""
    return tiled_maps(area, partial(_on_cells, partial(_unpacked, function)), attrs, TILE_SIDE)


def tiled_maps(
    area: Area, function: OnTile, attrs: Mapping[str, Mapping[str, Any]], side: int
) -> dict[str, xr.Variable]:
    """From a function that gives a tile of each: twelve maps of a monthly layer, and one of anything else."""
    blocks, variables = _per_tile(area, function, side), {}
    for name, described in attrs.items():
        if name in BY_MONTH:
            months = _picked(blocks, name, "tyx", new_axes={"t": 12})
            variables[name] = xr.Variable(("time", *area.grid.dims), months, described)
        else:
            variables[name] = xr.Variable(area.grid.dims, _picked(blocks, name, "yx"), described)
    return variables


def _layout(request: Request) -> tuple[int, int, int]:
    """The side of a tile, and the steps and members in a block."""
    period, names = request.period, request.variables
    growth = _GROWTH if request.size().values > _MANY_BLOCKS * BLOCK_VALUES else 1
    side = TILE_SIDE * math.isqrt(growth)
    cells = math.prod(_tile_side(size, side) for size in request.area.grid.shape)
    together = 24 if period.step == "hour" else 1
    units = period.size // together
    hours = 24 if period.step == "hour" or Source.HOURS in sources_of(*names) else 1
    # Expected months have hours on only a few of their days.
    hours = min(hours, 4) if request.product == "expected" and period.step in ("month", "year") else hours
    work = cells * hours * (period.last + 1 - period.first) / units
    room = int(growth * min(BLOCK_VALUES / (cells * together * max(len(names) / 2, 1)), _BLOCK_WORK / work))
    return side, _even(units, room) * together, _even(request.members, min(room // units, _MEMBERS_IN_BLOCK))


def _block(
    names: Sequence[str], period: Period, tile: Tile, steps: np.ndarray, members: np.ndarray | None
) -> dict[str, np.ndarray]:
    part = period.part(int(steps[0]), int(steps[-1]) + 1)
    if members is None:
        return {name: values[:, 0] for name, values in block(tile, names, part, [0]).items()}
    return block(tile, names, part, members.tolist())


def cube_variables(request: Request, simulation: Simulation) -> dict[str, xr.Variable]:
    """Variables that cost the same are computed together, so that taking `ghi` alone never pays for the hours."""
    period, names, hourly = request.period, request.variables, request.period.step == "hour"
    side, steps_at_once, members_at_once = _layout(request)
    tiles = _per_tile(
        request.area, partial(_on_cells, partial(Tile.prepared, simulation, names, hourly)), side, keep=True
    )
    steps = da.arange(period.size, chunks=steps_at_once)
    groups: dict[tuple[bool, bool], list[str]] = {}
    for name in names:
        random = simulation.seed is not None and sources_of(name) != Source.SUN
        groups.setdefault((random, hourly or Source.HOURS in sources_of(name)), []).append(name)
    variables = {}
    for (random, _), group in groups.items():
        index, dims = ("tmyx", ("time", "realization")) if random else ("tyx", ("time",))
        members = (da.arange(request.members, chunks=members_at_once), "m") if random else (None, None)
        blocks = _blockwise(partial(_block, group, period), index, tiles, "yx", steps, "t", *members, name="radiation")
        for name in group:
            attrs = {**simulation.attributes(name), "cell_methods": f"time: {time_method(name, simulation.unit)}"}
            variables[name] = xr.Variable((*dims, *request.area.grid.dims), _picked(blocks, name, index), attrs)
    return {name: variables[name] for name in names}
