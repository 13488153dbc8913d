"""The process that makes runs, one at a time. `workers` starts it, and sends it pickled tasks.

Its standard input closes however its parent ends. It then ends every process that it started.
"""

import os
import pickle
import queue
import shutil
import threading
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO

from certify.basics.errors import InputError
from certify.running import processes
from certify.running.bench import Bench, Task


def main(scratch: str) -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for descriptor in (0, 1):  # a callable may read and print
        os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
    # A callable's forked children must not hold the pipe open, which would hide a death here.
    os.register_at_fork(after_in_child=lambda: os.dup2(1, replies.fileno(), inheritable=False))
    processes.adopt_orphans()
    tasks: queue.SimpleQueue[Task[Any]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, tasks.put, scratch)).start()

    def send(message: object) -> None:
        pickle.dump(message, replies)
        replies.flush()

    while True:
        try:
            task = tasks.get()
            with Bench(Path(scratch), send) as bench:
                result = task.run(bench)
            send(result)
        except (InputError, MemoryError) as error:
            send(error)
        except Exception:
            send(RuntimeError(f"a run could not be judged:\n{traceback.format_exc()}"))


def _listen(requests: BinaryIO, put: Callable[[Any], None], scratch: str) -> None:
    try:
        while True:
            put(pickle.load(requests))
    finally:
        processes.starting.acquire()
        processes.end_children()
        shutil.rmtree(scratch, ignore_errors=True)
        os._exit(0)
