"""Running a sweep's chunks in order: in this process, on every core, or on a dask cluster."""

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
WORKER_WAIT_SECONDS = 20.0  # seconds for which a cluster may be left with no worker, as while one restarts
_task: Callable[[int], Any]  # in a worker process


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def run_chunks(task: Callable[[int], T], chunks: range, workers: int, scheduler: str | None) -> Generator[T]:
    """`task` of each chunk's number. Only a few chunks are under way at once, so memory stays level."""
    if scheduler:
        yield from _on_cluster(task, chunks, scheduler)
    elif workers > 1 and len(chunks) > 2:
        yield from _on_cores(task, chunks, min(workers, len(chunks), 60))
    else:
        yield from map(task, chunks)


def _in_order(
    submit: Callable[[int], Any], chunks: range, window: int, result: Callable[[Any], Any] = methodcaller("result")
) -> Generator[Any]:
    waiting: deque[Any] = deque()
    for number in chunks:
        waiting.append(submit(number))
        if len(waiting) >= window:
            yield result(waiting.popleft())
    while waiting:
        yield result(waiting.popleft())


def _on_cores(task: Callable[[int], T], chunks: range, workers: int) -> Generator[T]:
    if getattr(multiprocessing.current_process(), "_inheriting", False):
        raise SystemExit(1)  # we are a new worker, running a script with no main guard; its parent says so
    method = "fork" if sys.platform == "linux" and threading.active_count() == 1 else "spawn"
    with ExitStack() as stack:
        given: Callable[[int], T] | Path = task
        if method == "spawn":
            # By file: if a child dies on starting, its parent blocks for ever on arguments that overfill their pipe.
            given = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="condsize-")), "task")
            write_bytes(given, pickle.dumps(task))
        pool = ProcessPoolExecutor(workers, multiprocessing.get_context(method), _start_worker, (given,))
        stack.callback(pool.shutdown, cancel_futures=True)
        try:
            yield from _in_order(lambda number: pool.submit(_run, number), chunks, 2 * workers)
        except BrokenExecutor:
            raise CondsizeError(
                "A worker process died. Run again to resume; "
                'a script needs `if __name__ == "__main__":` to use workers.'
            ) from None


def _start_worker(task: Callable[[int], Any] | Path) -> None:
    global _task
    _task = pickle.loads(task.read_bytes()) if isinstance(task, Path) else task
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops the pool
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(number: int) -> Any:
    return _task(number)


def _call(tasks: list[Callable[[int], T]], number: int) -> T:
    return tasks[0](number)


def _awaited(future: Any) -> Any:
    """A scheduler holds its tasks for ever when no worker is left, so look now and then whether one is."""
    staffed = time.monotonic()
    while not future.done():
        with suppress(TimeoutError):
            return future.result(timeout=1)
        if future.client.nthreads():
            staffed = time.monotonic()
        elif time.monotonic() - staffed > WORKER_WAIT_SECONDS:
            raise ConnectionError(f"its last worker is gone, and none has joined in {WORKER_WAIT_SECONDS:g} s")
    return future.result()


def _on_cluster(task: Callable[[int], T], chunks: range, address: str) -> Generator[T]:
    distributed = import_extra("distributed", "cluster", "--scheduler")
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(
            f"--scheduler {address} cannot be reached ({error}). Give an address such as tcp://host:8786."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=30)
            versions = set(client.run(code_digest).values())
        except Exception as error:  # whatever a worker raised on loading condsize comes back as it is
            raise InputError(
                f"--scheduler {address} has no worker that can run condsize ({error}). "
                "Start workers that have it installed."
            ) from None
        if versions != {code_digest()}:
            raise InputError(
                f"--scheduler {address} has workers with another condsize, CoolProp or thermo. "
                "Install the same versions everywhere."
            )
        shared = client.submit(list, (task,), pure=False)  # sent once, and sent again if its worker is lost
        window = 2 * sum(client.nthreads().values())
        try:
            yield from _in_order(
                lambda number: client.submit(_call, shared, number, pure=False), chunks, window, _awaited
            )
        except (OSError, distributed.KilledWorker, distributed.client.FutureCancelledError) as error:
            raise CondsizeError(
                f"The cluster at {address} failed ({error}). Run the same command again to resume."
            ) from None
