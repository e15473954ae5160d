"""Computing a cube a few blocks at a time, on local threads or a cluster, so that it never has to fit in memory."""

import itertools
import math
import sys
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, NamedTuple
from uuid import uuid4

import dask.base
import dask.config
import dask.core
import dask.optimization
import dask.system
import dask.threaded
import numpy as np
import xarray as xr
from dask.highlevelgraph import HighLevelGraph
from threadpoolctl import ThreadpoolController

from siamsun.core.cf import space_dims
from siamsun.core.limits import BLOCK_VALUES, TILES_AT_ONCE
from siamsun.errors import InputError

_CONNECT_SECONDS, _SMALL_GRAPH, _FEW_TASKS = 10, 20_000, 8
Corner = tuple[int, ...]
Finish = Callable[[str, Corner, np.ndarray], Any]
"""What a worker does with a block, given its variable and the index of its first value."""
Use = Callable[[str, Corner, Any], None]


class _Job(NamedTuple):
    name: str
    key: tuple
    corner: Corner
    size: int


@dataclass(frozen=True)
class Runner:
    start: Callable[[dict, list], Callable[[], Any]]
    """Starts on the keys of a graph, and returns a function that waits for their values."""
    stop: Callable[[], None]
    """Gives up what has been started, and returns once local threads are idle."""
    threads: int
    progress: Callable[[int], object]
    also: tuple[tuple[Finish, Use], ...] = ()
    """Other writers that take the same blocks, so that none is computed twice."""

    def each_block(self, variables: Mapping[str, xr.Variable], finish: Finish, use: Use | None = None) -> None:
        """`finish` runs on the workers, and `use` takes each result in this thread."""
        if not variables:
            return
        finishes, uses = zip((finish, use), *self.also, strict=True)
        cull = _culler(HighLevelGraph.merge(*(variable.data.dask for variable in variables.values())))
        running: deque[tuple[list, Callable[[], Any]]] = deque()

        def collect() -> None:
            positions, wait = running.popleft()
            for jobs, found in zip(positions, wait(), strict=True):
                for (name, _, corner, count), results in zip(jobs, found, strict=True):
                    for take, result in zip(uses, results, strict=True):
                        if take:
                            take(name, corner, result)
                    self.progress(count)

        try:
            # Two batches are under way at any time, so workers never wait for the writer or for each other.
            remaining = _positions(variables, min(self.threads, TILES_AT_ONCE))
            while positions := list(itertools.islice(remaining, 2 * self.threads)):
                tasks = {
                    f"finish-{uuid4().hex}": (partial(_finished, finishes, jobs), *(job.key for job in jobs))
                    for jobs in positions
                }
                needed = cull({job.key for jobs in positions for job in jobs})
                running.append((positions, self.start(needed | tasks, list(tasks))))
                if len(running) > 1:
                    collect()
            while running:
                collect()
        except BaseException:
            # Before the caller removes the folder that workers may be writing in.
            self.stop()
            raise


def _culler(graph: HighLevelGraph) -> Callable[[set], dict]:
    """From some keys to the tasks that they need. A small graph is best spelled out once, and a large one never."""
    if len(graph) > _SMALL_GRAPH:
        return lambda keys: dict(graph.cull(keys))
    tasks = dict(graph)
    return lambda keys: dask.optimization.cull(tasks, list(keys))[0]


@cache
def _thread_pools() -> ThreadpoolController:
    """Finding them takes a twentieth of a second."""
    return ThreadpoolController()


def _finished(finishes: Sequence[Finish], jobs: list[_Job], *blocks: np.ndarray) -> list[list]:
    """Some of xarray's operations declare float32 and deliver float64."""
    pairs = zip(jobs, blocks, strict=True)
    return [
        [finish(job.name, job.corner, np.asarray(block, np.float32)) for finish in finishes] for job, block in pairs
    ]


def _positions(variables: Mapping[str, xr.Variable], together: int) -> Iterator[list[_Job]]:
    """The blocks of all variables at one position, which may share a computation. So many tiles take turns, so that
    threads do not all prepare the same one."""
    space = space_dims(next(iter(variables.values())))
    dims = list(dict.fromkeys([*space, *(dim for variable in variables.values() for dim in variable.dims[::-1])]))
    counts = [max(len(variable.chunksizes.get(dim, (1,))) for variable in variables.values()) for dim in dims]
    # Asking xarray for these at every position would be slow.
    blocks = {name: dict(zip(v.dims, v.data.numblocks, strict=True)) for name, v in variables.items()}
    starts = {name: [np.cumsum([0, *sizes]).tolist() for sizes in v.data.chunks] for name, v in variables.items()}
    tiles = list(np.ndindex(*counts[:2]))
    order = (
        (*tile, *rest)
        for first in range(0, len(tiles), together)
        for rest in itertools.product(*map(range, counts[2:]))
        for tile in tiles[first : first + together]
    )
    for position in order:
        place, jobs = dict(zip(dims, position, strict=True)), []
        for name, variable in variables.items():
            if all(index < blocks[name].get(dim, 1) for dim, index in place.items()):
                index = [place[dim] for dim in variable.dims]
                corner = tuple(edges[i] for edges, i in zip(starts[name], index, strict=True))
                size = math.prod(sizes[i] for sizes, i in zip(variable.data.chunks, index, strict=True))
                jobs.append(_Job(name, (variable.data.name, *index), corner, size))
        if jobs:
            yield jobs


def in_even_blocks(variable: xr.Variable) -> xr.Variable:
    """As float32 dask blocks that are equal along each axis but for the last, as chunks of a file must be."""
    if variable.chunks is None:
        sizes = {dim: min(variable.sizes[dim], 128 if dim in space_dims(variable) else 1) for dim in variable.dims}
        sizes[variable.dims[0]] = max(BLOCK_VALUES // math.prod(list(sizes.values())[1:]), 1)
        variable = variable.chunk(sizes, name=f"array-{uuid4().hex}")
    elif any(set(sizes[:-1]) - {sizes[0]} or sizes[-1] > sizes[0] for sizes in variable.chunks):
        variable = variable.chunk({dim: max(sizes) for dim, sizes in variable.chunksizes.items()})
    return variable.astype(np.float32)


def file_chunks(variable: xr.Variable, values: int) -> tuple[int, ...]:
    """A chunk of up to about this many values that divides every block: one map, or several if maps are small."""
    shape, room = [], float(values)
    order = sorted(variable.dims, key=lambda dim: (dim not in space_dims(variable), dim != "time"))
    for dim in order:
        sizes = variable.chunksizes[dim]
        most = min(sizes[0], 512 if dim in space_dims(variable) else max(int(room), 1))
        shape.append(max(n for n in range(1, most + 1) if len(sizes) == 1 or sizes[0] % n == 0))
        room /= shape[-1]
    return tuple(shape[order.index(dim)] for dim in variable.dims)


@contextmanager
def runner(workers: int | None, scheduler: Any, progress: Callable[[int], object]) -> Iterator[Runner]:
    """The cluster at an address, a given Client, whatever dask is set to use, or else local threads."""
    if workers is not None and scheduler is not None:
        raise InputError("--workers counts local threads, and a cluster has its own: give it or --scheduler, not both.")
    threads = dask.system.CPU_COUNT if workers is None else workers
    # Asking dask would import distributed, without which there can be no Client.
    may_be_set = "distributed" in sys.modules or dask.config.get("scheduler", None)
    configured = dask.base.get_scheduler() if workers is None and may_be_set else None
    client = scheduler or getattr(configured, "__self__", None)
    if isinstance(client, str):
        with closing(_connect(client)) as connected:
            yield _on_cluster(connected, progress)
    elif hasattr(client, "gather"):
        yield _on_cluster(client, progress)
    else:
        pool, drivers = ThreadPoolExecutor(threads), ThreadPoolExecutor(2)
        get = configured or partial(dask.threaded.get, pool=pool)

        def stop() -> None:
            pool.shutdown(cancel_futures=True)
            drivers.shutdown(cancel_futures=True)

        def start(graph: dict, keys: list) -> Callable[[], Any]:
            """A position that needs only a few tasks goes to one thread whole, which spares the scheduler's turns at
            the GIL. One that gathers many blocks, as a mean does, is left to dask."""
            if configured or len(graph) > sum(2 * len(graph[key]) + _FEW_TASKS for key in keys):
                return drivers.submit(get, graph, keys).result
            futures = [pool.submit(dask.core.get, dask.optimization.cull(graph, [key])[0], key) for key in keys]
            return lambda: [future.result() for future in futures]

        with pool, drivers, _thread_pools().limit(limits=1):
            yield Runner(start, stop, threads, progress)


def _connect(address: str) -> Any:
    from distributed import Client

    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError):
        raise InputError(
            f"--scheduler {address}: no dask scheduler answers there. Start one with `dask scheduler`, "
            "and give its address, such as tcp://127.0.0.1:8786."
        ) from None


def _on_cluster(client: Any, progress: Callable[[int], object]) -> Runner:
    recent: deque[list] = deque(maxlen=3)

    def start(graph: dict, keys: list) -> Callable[[], Any]:
        recent.append(client.get(graph, keys, sync=False))
        return partial(client.gather, recent[-1])

    def stop() -> None:
        if client.status == "running":
            client.cancel([future for futures in recent for future in futures])

    try:
        client.wait_for_workers(1, timeout=6 * _CONNECT_SECONDS)
    except TimeoutError:
        raise InputError("The dask scheduler has no workers: start some with `dask worker ADDRESS`.") from None
    return Runner(start, stop, 2 * max(sum(client.nthreads().values()), 1), progress)
