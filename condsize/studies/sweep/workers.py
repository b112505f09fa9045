"""Run the chunks of a sweep in this process, on several cores or on a dask cluster, and return them in order."""

from __future__ import annotations

import multiprocessing
import os
import pickle
import signal
import sys
import tempfile
import threading
import time
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import ExitStack, suppress
from operator import methodcaller
from pathlib import Path
from typing import Any, TypeVar

from condsize.errors import CondsizeError, InputError
from condsize.extras import import_extra
from condsize.files import write_bytes
from condsize.studies.sweep.plan import code_digest

T = TypeVar("T")

WORKER_WAIT_SECONDS = 20.0  # how long a cluster may have no worker, as it has while its only one restarts [s]
_MAX_PROCESSES = 60  # Windows cannot wait on many more
_CHUNKS_PER_WORKER = 2  # under way at once, so that a worker has its next chunk when it finishes one

_worker_task: Callable[[int], Any]  # set only in a worker process


def available_cores() -> int:
    """Return the number of cores on which this process may run."""
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def run_chunks(task: Callable[[int], T], chunks: range, workers: int, scheduler: str | None) -> Generator[T]:
    """Yield the result of ``task`` for each chunk, in order.

    Only a few chunks are under way at once, so the memory in use does not grow with the sweep.

    Parameters
    ----------
    task : callable
        Takes a chunk's number. It must be picklable if it is to run in another process.
    chunks : range
        The numbers of the chunks.
    workers : int
        The most processes to use on this machine. One or two chunks are always run in this process.
    scheduler : str or None
        The address of a dask scheduler, whose workers are then used in place of this machine's cores.

    Raises
    ------
    InputError
        If the cluster cannot be reached, or has other versions of the code.
    CondsizeError
        If a worker or the cluster fails during the sweep.
    """
    if scheduler:
        yield from _run_on_cluster(task, chunks, scheduler)
    elif workers > 1 and len(chunks) > 2:
        yield from _run_on_cores(task, chunks, min(workers, len(chunks), _MAX_PROCESSES))
    else:
        yield from map(task, chunks)


def _results_in_order(
    submit: Callable[[int], Any],
    chunks: range,
    max_pending: int,
    wait_for: Callable[[Any], Any] = methodcaller("result"),
) -> Generator[Any]:
    """Submit each chunk as a future and yield the results in order, with at most ``max_pending`` under way."""
    pending: deque[Any] = deque()
    for number in chunks:
        pending.append(submit(number))
        if len(pending) >= max_pending:
            yield wait_for(pending.popleft())
    while pending:
        yield wait_for(pending.popleft())


def _run_on_cores(task: Callable[[int], T], chunks: range, workers: int) -> Generator[T]:
    """Yield the chunks' results from a pool of processes on this machine."""
    if getattr(multiprocessing.current_process(), "_inheriting", False):
        # This process is itself a new worker, which is importing a script with no main guard. Its parent reports that.
        raise SystemExit(1)
    can_fork = sys.platform == "linux" and threading.active_count() == 1
    with ExitStack() as stack:
        task_or_file: Callable[[int], T] | Path = task
        if not can_fork:
            # The task goes by file: if a child dies on starting, its parent blocks for ever on arguments that
            # overfill their pipe.
            folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="condsize-"))
            task_or_file = Path(folder, "task")
            write_bytes(task_or_file, pickle.dumps(task))
        context = multiprocessing.get_context("fork" if can_fork else "spawn")
        pool = ProcessPoolExecutor(workers, context, _start_worker, (task_or_file,))
        stack.callback(pool.shutdown, cancel_futures=True)
        try:
            yield from _results_in_order(
                lambda number: pool.submit(_run_worker_task, number), chunks, _CHUNKS_PER_WORKER * workers
            )
        except BrokenExecutor:
            raise CondsizeError(
                "A worker process died. Run again to resume; "
                'a script needs `if __name__ == "__main__":` to use workers.'
            ) from None


def _start_worker(task: Callable[[int], Any] | Path) -> None:
    """Give a new worker process its task, and make it end when its parent does."""
    global _worker_task
    _worker_task = pickle.loads(task.read_bytes()) if isinstance(task, Path) else task
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops the pool
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run_worker_task(number: int) -> Any:
    return _worker_task(number)


def _run_shared_task(task_in_list: list[Callable[[int], T]], number: int) -> T:
    """Run one chunk on a cluster's worker, which holds the task as a list of one."""
    return task_in_list[0](number)


def _wait_on_cluster(future: Any) -> Any:
    """Return a dask future's result, or raise ``ConnectionError`` if the cluster stays without workers.

    A scheduler that has no worker left holds its tasks for ever, so the workers are counted once a second.
    """
    last_had_workers = time.monotonic()
    while not future.done():
        with suppress(TimeoutError):
            return future.result(timeout=1)
        if future.client.nthreads():
            last_had_workers = time.monotonic()
        elif time.monotonic() - last_had_workers > WORKER_WAIT_SECONDS:
            raise ConnectionError(f"its last worker is gone, and none has joined in {WORKER_WAIT_SECONDS:g} s")
    return future.result()


def _check_cluster_workers(client: Any, address: str) -> None:
    """Raise ``InputError`` unless the cluster has workers, all with the same code and libraries as this process."""
    try:
        client.wait_for_workers(1, timeout=30)
        digests = set(client.run(code_digest).values())
    except Exception as error:  # whatever a worker raised on loading condsize comes back as it is
        raise InputError(
            f"--scheduler {address} has no worker that can run condsize ({error}). "
            "Start workers that have it installed."
        ) from None
    if digests != {code_digest()}:
        raise InputError(
            f"--scheduler {address} has workers with another condsize, CoolProp or thermo. "
            "Install the same versions everywhere."
        )


def _run_on_cluster(task: Callable[[int], T], chunks: range, address: str) -> Generator[T]:
    """Yield the chunks' results from the dask cluster whose scheduler is at this address."""
    distributed = import_extra("distributed", "cluster", "--scheduler")
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(
            f"--scheduler {address} cannot be reached ({error}). Give an address such as tcp://host:8786."
        ) from None
    with client:
        _check_cluster_workers(client, address)
        shared_task = client.submit(list, (task,), pure=False)  # sent once, and sent again if its worker is lost
        max_pending = _CHUNKS_PER_WORKER * sum(client.nthreads().values())

        def submit(number: int) -> Any:
            return client.submit(_run_shared_task, shared_task, number, pure=False)

        try:
            yield from _results_in_order(submit, chunks, max_pending, _wait_on_cluster)
        except (OSError, distributed.KilledWorker, distributed.client.FutureCancelledError) as error:
            raise CondsizeError(
                f"The cluster at {address} failed ({error}). Run the same command again to resume."
            ) from None
