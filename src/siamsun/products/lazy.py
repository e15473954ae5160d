"""Laying work out as dask blocks. Building a graph computes nothing, and costs the same at any size."""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any
from uuid import uuid4

import dask.array as da
import numpy as np
import xarray as xr
from dask.task_spec import DataNode, Task, TaskRef

from siamsun.cells import Cells
from siamsun.io import cf
from siamsun.io.stream import BLOCK_VALUES
from siamsun.period import Period
from siamsun.products.engine import Recipe, Tile
from siamsun.products.options import Area, Options
from siamsun.variables import FROM_HOURS, WEATHERLESS, attributes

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


def per_tile(area: Area, function: Callable[[Cells], Any], side: int = TILE_SIDE, keep: bool = False) -> da.Array:
    """A (lat, lon) array whose blocks are what `function` makes of each tile's kept cells.

    With `keep`, each process remembers its last few results, since a writer asks for a tile in batch after batch.
    """
    lat, lon = (
        np.split(axis, range(0, axis.size, _even(axis.size, side))[1:]) for axis in (area.grid.lat, area.grid.lon)
    )
    shared, name = f"recipe-{uuid4().hex}", f"tile-{uuid4().hex}"
    # A layer of plain tasks: dask would fuse a blockwise one into every block, and so make each tile many times.
    graph: dict[Any, Any] = {shared: DataNode(shared, (area, function))}
    for y, x in np.ndindex(len(lat), len(lon)):
        graph[name, y, x] = Task(
            (name, y, x), _on_cells, f"{name} {y} {x}" if keep else None, lat[y], lon[x], TaskRef(shared)
        )
    return da.Array(graph, name, (tuple(map(len, lat)), tuple(map(len, lon))), meta=np.empty((0, 0), np.float32))


@dataclass(frozen=True)
class _TileJob:
    identity: str | None
    make: Callable[[], Any] = field(compare=False)


@lru_cache(maxsize=4)
def _remembered(job: _TileJob) -> Any:
    return job.make()


def _on_cells(
    identity: str | None, lat: np.ndarray, lon: np.ndarray, shared: tuple[Area, Callable[[Cells], Any]]
) -> Any:
    area, function = shared

    def make() -> Any:
        mask = area.region.mask(lat, lon, area.grid.res) if area.region else np.ones((lat.size, lon.size), bool)
        return function(Cells.masked(lat, lon, mask))

    return _remembered(_TileJob(identity, make)) if identity else make()


def picked(blocks: da.Array, name: str, index: str, **options: Any) -> da.Array:
    """One variable out of blocks that are dictionaries of them."""
    return _blockwise(operator.itemgetter(name), index, blocks, index[-blocks.ndim :], name=name, **options)


def finished(
    variables: dict[str, Any], coords: dict[str, Any], attrs: dict[str, Any], area: Area, options: Options
) -> xr.Dataset:
    data = cf.dataset(
        variables, {**coords, **cf.space_coords(area.grid.lat, area.grid.lon, area.grid.res, area.grid.res)}, attrs
    )
    data.encoding = {"siamsun_inputs": options.inputs, "siamsun_kept": area.kept}
    return data


def _layout(area: Area, period: Period, members: int, names: Sequence[str]) -> tuple[int, int, int]:
    """The side of a tile, and the steps and members in a block."""
    values = area.size(len(names), period.size, members).values
    growth = _GROWTH if values > _MANY_BLOCKS * BLOCK_VALUES else 1
    side = TILE_SIDE * math.isqrt(growth)
    cells = math.prod(_even(size, side) for size in area.grid.shape)
    together = 24 if period.step == "hour" else 1
    units = period.size // together
    hours = 24 if period.step == "hour" or any(name in FROM_HOURS for name in names) else 1
    work = cells * hours * (period.last + 1 - period.first) / units
    room = int(growth * min(BLOCK_VALUES / (cells * together * len(names)), _BLOCK_WORK / work))
    return side, _even(units, room) * together, _even(members, min(room // units, _MEMBERS_IN_BLOCK))


def _block(
    names: Sequence[str], period: Period, tile: Tile, steps: np.ndarray, members: np.ndarray | None
) -> dict[str, np.ndarray]:
    part = period.part(int(steps[0]), int(steps[-1]) + 1)
    if members is None:
        return {name: values[:, 0] for name, values in tile.block(names, part, [0]).items()}
    return tile.block(names, part, members.tolist())


def cube_variables(
    recipe: Recipe, area: Area, period: Period, names: Sequence[str], members: int | None
) -> dict[str, xr.Variable]:
    """Variables that cost the same are computed together, so that taking `ghi` alone never pays for the hours."""
    side, steps_at_once, members_at_once = _layout(area, period, members or 1, names)
    tiles = per_tile(area, partial(recipe.tile, names=names, hourly=period.step == "hour"), side, keep=True)
    steps = da.arange(period.size, chunks=steps_at_once)
    groups: dict[tuple[bool, bool], list[str]] = {}
    for name in names:
        random = members is not None and name not in WEATHERLESS
        groups.setdefault((random, period.step == "hour" or name in FROM_HOURS), []).append(name)
    variables = {}
    for (random, _), group in groups.items():
        index, dims = ("tmyx", ("time", "realization", "lat", "lon")) if random else ("tyx", ("time", "lat", "lon"))
        by_member = (da.arange(members, chunks=members_at_once), "m") if random else (None, None)
        blocks = _blockwise(
            partial(_block, group, period), index, tiles, "yx", steps, "t", *by_member, name="radiation"
        )
        for name in group:
            attrs = {**attributes(name, recipe.unit), "cell_methods": "time: mean"}
            variables[name] = xr.Variable(
                dims,
                picked(blocks, name, index),
                attrs | (recipe.plane.attributes() if name == "gti" else {}),
            )
    return {name: variables[name] for name in names}
