"""Keeping an executor busy, with a bounded number of runs in hand."""

import os
import secrets
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeVar

from certify.audit.cases import Case
from certify.audit.outcomes import Outcome
from certify.audit.plans import Plan
from certify.audit.pool import end, run
from certify.basics.errors import InputError

Key = TypeVar("Key")

# An executor does not say how many workers it has.
_ASSUMED_WORKERS = 32
_CONNECT_SECONDS = 10


@dataclass(frozen=True)
class Pool:
    plan: Plan
    executor: Executor
    workers: int
    name: str = field(default_factory=lambda: secrets.token_hex(8))
    pending: set[Future[Outcome]] = field(default_factory=set)

    def outcomes(self, tasks: Iterable[tuple[Key, Case, int]]) -> Iterator[tuple[Key, Outcome]]:
        """Run each graph with its seed, and yield the keys and outcomes as they finish."""
        tasks = iter(tasks)
        keys: dict[Future[Outcome], Key] = {}
        while True:
            for key, case, seed in islice(tasks, 2 * self.workers - len(keys)):
                future = self.executor.submit(run, self.name, self.plan, case, seed)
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
def pool_for(plan: Plan, executor: Executor | None, workers: int | None) -> Iterator[Pool]:
    """Yield a pool, and stop its runs afterwards. A caller's executor is left open."""
    workers = workers or (_cores() if executor is None else _ASSUMED_WORKERS)
    pool = Pool(plan, ThreadPoolExecutor(workers) if executor is None else executor, workers)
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
