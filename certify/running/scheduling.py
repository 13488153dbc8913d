"""Keeping an executor busy, with a bounded number of runs in hand."""

import os
import secrets
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, TypeVar

from certify.basics.errors import InputError
from certify.running.bench import Result, Task
from certify.running.workers import end, run

Key = TypeVar("Key")

# An executor does not say how many workers it has.
_ASSUMED_WORKERS = 32
_CONNECT_SECONDS = 10


@dataclass(frozen=True)
class Pool:
    executor: Executor
    workers: int
    name: str = field(default_factory=lambda: secrets.token_hex(8))
    pending: set[Future[Any]] = field(default_factory=set)

    def results(self, tasks: Iterable[tuple[Key, Task[Result]]]) -> Iterator[tuple[Key, Result]]:
        """Run the tasks, and yield the key and the result of each as it finishes."""
        tasks = iter(tasks)
        keys: dict[Future[Result], Key] = {}
        while True:
            for key, task in islice(tasks, 2 * self.workers - len(keys)):
                future = self.executor.submit(run, self.name, task)
                self.pending.add(future)
                keys[future] = key
            if not keys:
                return
            # A signal that another thread received is only noticed when this one wakes.
            done = wait(keys, timeout=0.2, return_when=FIRST_COMPLETED).done
            for future in sorted(done, key=lambda future: future.exception() is not None):
                self.pending.remove(future)
                yield keys.pop(future), future.result()


@contextmanager
def pool_for(executor: Executor | None, workers: int | None) -> Iterator[Pool]:
    """Yield a pool, and stop its runs afterwards. A caller's executor is left open."""
    workers = workers or (_cores() if executor is None else _ASSUMED_WORKERS)
    pool = Pool(ThreadPoolExecutor(workers) if executor is None else executor, workers)
    try:
        yield pool
    finally:
        for future in pool.pending:
            future.cancel()
        end(pool.name)
        if executor is None:
            pool.executor.shutdown()


@contextmanager
def dask_executor(address: str) -> Iterator[tuple[Executor, int | None]]:
    """Yield an executor on the Dask scheduler at this address, and its number of threads."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask. In a clone: pip install ".[cluster]".') from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"{address}: no Dask scheduler answers there: {error}.") from None
    with client:
        yield client.get_executor(pure=False), sum(client.nthreads().values()) or None


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
