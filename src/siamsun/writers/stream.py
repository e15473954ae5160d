"""Computing a cube a few blocks at a time, on local threads or a cluster, so that it never has to fit in memory."""

import itertools
import sys
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import cache, partial
from typing import TYPE_CHECKING, Any, NamedTuple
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

from siamsun.core.limits import TILES_AT_ONCE
from siamsun.errors import InputError, notify
from siamsun.writers.block_order import Block, Corner, blocks_by_position

if TYPE_CHECKING:
    from distributed import Client, Future

# How long a scheduler has to answer, and how long it then has to get its first worker.
_CONNECT_SECONDS = 10
_FIRST_WORKER_SECONDS = 60
# So many batches are under way at any time, so that workers never wait for the writer or for each other.
_BATCHES_UNDER_WAY = 2
_POSITIONS_PER_THREAD = 2
# A graph of up to this many tasks is spelled out once.
_SMALL_GRAPH_TASKS = 20_000
# A position needs "few" tasks if it has up to two for each of its blocks, and this many besides.
_FEW_TASKS = 10

Graph = dict[Any, Any]
"""A dask graph: tasks by their keys."""
Wait = Callable[[], Any]
"""A function that waits for some keys of a graph, and returns their values in order."""
Progress = Callable[[int], object]
"""A function that is told how many more values have been written."""
Finish = Callable[[str, Corner, np.ndarray], Any]
"""What a worker does with a block, given its variable's name, its corner and its values."""
Use = Callable[[str, Corner, Any], None]
"""What the writing thread does with a block, given its variable's name, its corner and the result of `Finish`."""


class BlockWriter(NamedTuple):
    """The two halves of writing a block: one on a worker, and one in the thread that holds the file."""

    finish: Finish
    use: Use | None


class _Batch(NamedTuple):
    """Some positions that are being computed."""

    positions: list[list[Block]]
    """The blocks at each position."""
    wait: Wait
    """The function that returns the results, by position, block and writer."""


@dataclass(frozen=True)
class Runner:
    """Workers that compute the blocks of variables and hand them to writers. `runner` makes one."""

    start: Callable[[Graph, list[str]], Wait]
    """The function that starts work on some keys of a graph."""
    get: Callable[..., Any]
    """The function with which dask computes a whole graph on the same workers."""
    stop: Callable[[], None]
    """The function that gives up what has been started. It returns once local threads are idle."""
    threads: int
    """The number of threads to keep busy."""
    progress: Progress
    other_writers: tuple[BlockWriter, ...] = ()
    """Further writers that take the same blocks, so that none is computed twice."""

    def each_block(self, variables: Mapping[str, xr.Variable], finish: Finish, use: Use | None = None) -> None:
        """Compute every block of some dask variables. `finish` runs on the workers, and `use` in this thread."""
        if not variables:
            return
        writers = [BlockWriter(finish, use), *self.other_writers]
        graphs = [variable.data.dask for variable in variables.values()]
        cull = _culler(HighLevelGraph.merge(*graphs))
        remaining = blocks_by_position(variables, min(self.threads, TILES_AT_ONCE))
        batch_size = _POSITIONS_PER_THREAD * self.threads
        under_way: deque[_Batch] = deque()
        try:
            while positions := list(itertools.islice(remaining, batch_size)):
                under_way.append(self._start_batch(positions, cull, writers))
                if len(under_way) == _BATCHES_UNDER_WAY:
                    self._collect(under_way.popleft(), writers)
            while under_way:
                self._collect(under_way.popleft(), writers)
        except BaseException:
            # The workers must stop before the caller removes the folder that they may be writing in.
            self.stop()
            raise

    def computed(self, variables: Mapping[str, xr.Variable]) -> dict[str, xr.Variable]:
        """Return some small variables with their values in memory."""
        values = dask.base.compute(*variables.values(), scheduler=self.get)
        self.progress(sum(variable.size for variable in values))
        return dict(zip(variables, values, strict=True))

    def _start_batch(
        self, positions: list[list[Block]], cull: Callable[[set], Graph], writers: Sequence[BlockWriter]
    ) -> _Batch:
        """Start one task for each position, which takes its computed blocks and finishes them for every writer."""
        finishes = [writer.finish for writer in writers]
        finishing_tasks = {}
        block_keys = set()
        for blocks in positions:
            keys = [block.key for block in blocks]
            finishing_tasks[f"finish-{uuid4().hex}"] = (partial(_finish_blocks, finishes, blocks), *keys)
            block_keys.update(keys)
        graph = cull(block_keys) | finishing_tasks
        return _Batch(positions, self.start(graph, list(finishing_tasks)))

    def _collect(self, batch: _Batch, writers: Sequence[BlockWriter]) -> None:
        """Wait for a batch, and hand each result to the writer that it is for."""
        for blocks, results_by_block in zip(batch.positions, batch.wait(), strict=True):
            for block, results in zip(blocks, results_by_block, strict=True):
                for writer, result in zip(writers, results, strict=True):
                    if writer.use:
                        writer.use(block.name, block.corner, result)
                self.progress(block.size)


def _culler(graph: HighLevelGraph) -> Callable[[set], Graph]:
    """Return a function that cuts a graph down to the tasks that some keys need.

    A small graph is best spelled out once, and a large one never.
    """
    if len(graph) > _SMALL_GRAPH_TASKS:
        return lambda keys: dict(graph.cull(keys))
    tasks = dict(graph)
    return lambda keys: _tasks_for(tasks, list(keys))


def _tasks_for(graph: Graph, keys: list) -> Graph:
    """Return the part of a spelled-out graph that some keys need."""
    needed, _dependencies = dask.optimization.cull(graph, keys)
    return needed


def _finish_blocks(finishes: Sequence[Finish], blocks: Sequence[Block], *computed: np.ndarray) -> list[list[Any]]:
    """Return what each writer makes of the computed values of each block, by block and writer. A worker runs this."""
    results = []
    for block, values in zip(blocks, computed, strict=True):
        # Some of xarray's operations declare float32 and deliver float64.
        values = np.asarray(values, block.dtype)
        results.append([finish(block.name, block.corner, values) for finish in finishes])
    return results


@contextmanager
def runner(workers: int | None, scheduler: "str | Client | None", progress: Progress) -> Iterator[Runner]:
    """Yield a Runner on the first of these that there is.

    1. The cluster of `scheduler`, which is an address, a dask Client or a cluster such as a LocalCluster.
    2. As many local threads as `workers` says.
    3. Whatever dask is set to use, such as the current Client.
    4. One local thread for each processor.
    """
    if workers is not None and scheduler is not None:
        raise InputError("--workers counts local threads, and a cluster has its own: give it or --scheduler, not both.")
    configured_get = _configured_get() if workers is None else None
    # If dask is set to use a Client, its `get` is a method of that Client.
    cluster: Any = scheduler or getattr(configured_get, "__self__", None)
    cluster = getattr(cluster, "scheduler_address", cluster)
    if isinstance(cluster, str):
        with closing(_connect(cluster)) as client:
            yield _on_cluster(client, progress)
    elif hasattr(cluster, "gather"):
        yield _on_cluster(cluster, progress)
    else:
        if scheduler is not None:
            notify(f"--scheduler was not used: {scheduler!r} is neither an address, a dask Client nor a cluster.")
        threads = dask.system.CPU_COUNT if workers is None else workers
        with _on_threads(threads, configured_get, progress) as local_runner:
            yield local_runner


def _configured_get() -> Callable[..., Any] | None:
    """Return the function with which dask is set to compute graphs, or None if none is set."""
    # Asking dask would import distributed, without which there can be no Client.
    if "distributed" in sys.modules or dask.config.get("scheduler", None):
        return dask.base.get_scheduler()
    return None


@contextmanager
def _on_threads(threads: int, configured_get: Callable[..., Any] | None, progress: Progress) -> Iterator[Runner]:
    """Yield a Runner on local threads, or on the local scheduler that dask is set to use if there is one."""
    pool = ThreadPoolExecutor(threads)
    # dask's `get` returns only when its work is done, so each batch calls it from a thread of its own.
    drivers = ThreadPoolExecutor(_BATCHES_UNDER_WAY)
    get = configured_get or partial(dask.threaded.get, pool=pool)

    def start(graph: Graph, keys: list[str]) -> Wait:
        if configured_get or not _needs_few_tasks(graph, keys):
            return drivers.submit(get, graph, keys).result
        # Each position goes to one thread whole, which spares the scheduler's turns at the GIL.
        futures = [pool.submit(dask.core.get, _tasks_for(graph, [key]), key) for key in keys]
        return lambda: [future.result() for future in futures]

    def stop() -> None:
        pool.shutdown(cancel_futures=True)
        drivers.shutdown(cancel_futures=True)

    with pool, drivers, _native_thread_pools().limit(limits=1):
        yield Runner(start, get, stop, threads, progress)


def _needs_few_tasks(graph: Graph, keys: list[str]) -> bool:
    """Say whether the positions of a batch need few tasks. Those that gather many blocks, as a mean does, do not."""
    allowed = 0
    for key in keys:
        _function, *block_keys = graph[key]
        allowed += 2 * len(block_keys) + _FEW_TASKS
    return len(graph) <= allowed


@cache
def _native_thread_pools() -> ThreadpoolController:
    """Return the thread pools of libraries such as BLAS. Finding them takes a twentieth of a second."""
    return ThreadpoolController()


def _connect(address: str) -> "Client":
    """Return a new Client of the scheduler at an address."""
    from distributed import Client

    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError):
        raise InputError(
            f"--scheduler {address}: no dask scheduler answers there. Start one with `dask scheduler`, "
            "and give its address, such as tcp://127.0.0.1:8786."
        ) from None


def _on_cluster(client: "Client", progress: Progress) -> Runner:
    """Return a Runner on the workers of a Client, once it has at least one."""
    recent_batches: deque[list[Future]] = deque(maxlen=_BATCHES_UNDER_WAY + 1)

    def start(graph: Graph, keys: list[str]) -> Wait:
        futures = client.get(graph, keys, sync=False)
        recent_batches.append(futures)
        return partial(client.gather, futures)

    def stop() -> None:
        if client.status == "running":
            client.cancel(list(itertools.chain.from_iterable(recent_batches)))

    try:
        client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
    except TimeoutError:
        raise InputError("The dask scheduler has no workers: start some with `dask worker ADDRESS`.") from None
    cluster_threads = max(sum(client.nthreads().values()), 1)
    # A cluster gets batches twice as large as the same number of local threads would.
    return Runner(start, client.get, stop, 2 * cluster_threads, progress)
