"""Handing runs to runner processes, from whatever thread or machine an executor chooses.

A runner gives every executor the same time limit, clean-up and single-threaded BLAS, and keeps a
callable's crash away from the command. It is reused within one pool.
"""

import os
import pickle
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections import deque
from concurrent.futures import CancelledError
from contextlib import suppress

from certify.running.bench import Calling, Result, Task
from certify.running.failures import crashed, timed_out
from certify.running.processes import kill_descendants, kill_group, log_tail, tail_text

_START = (
    "import sys; scratch, *sys.path[:] = sys.argv[1:]; "
    "from certify.running.runner import main; main(scratch)"
)
_THREAD_COUNTS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)
# Another process is not told when a pool ends, so there a runner closes after this many seconds.
_IDLE = 3.0
_GRACE = 1.0


class _Runner:
    def __init__(self, pool: str) -> None:
        self.pool, self.closed = pool, False
        # Set while the runner is idle.
        self.timer: threading.Timer | None = None
        self._closing = threading.Lock()
        self._scratch = os.path.abspath(tempfile.mkdtemp(prefix="sparsecert-"))
        self._log = tempfile.TemporaryFile("w+b")  # noqa: SIM115
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, self._scratch, *map(os.path.abspath, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env={**dict.fromkeys(_THREAD_COUNTS, "1"), **os.environ},
            start_new_session=True,
        )

    def run(self, task: Task[Result]) -> Result:
        process, timeout = self._process, None
        assert process.stdin
        assert process.stdout
        try:
            pickle.dump(task, process.stdin)
            process.stdin.flush()
            while isinstance(reply := pickle.load(process.stdout), Calling):
                timeout = reply.timeout
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            return self._death(task, timeout)
        if isinstance(reply, Exception):
            raise reply
        return reply

    def _death(self, task: Task[Result], timeout: float | None) -> Result:
        """Explain the end of the process. `timeout` is None unless a callable was running."""
        with self._closing:
            if self.closed:
                raise CancelledError
            status, stderr = self._process.wait(), tail_text(log_tail(self._log.fileno()))
        self.close()
        if timeout is None:
            raise RuntimeError(f"the process that makes the runs ended with {status}:\n{stderr}")
        failure = timed_out(timeout) if status == -signal.SIGALRM else crashed(status)
        return task.lost(failure, stderr)

    def close(self) -> None:
        process = self._process
        assert process.stdin
        assert process.stdout
        with self._closing:
            if self.closed:
                return
            self.closed = True
            with suppress(OSError):
                process.stdin.close()
            try:
                process.wait(_GRACE)
            except subprocess.TimeoutExpired:
                process.send_signal(signal.SIGSTOP)
                kill_descendants(process.pid)
            kill_group(process.pid)
            process.wait()
            process.stdout.close()
            self._log.close()
            shutil.rmtree(self._scratch, ignore_errors=True)


_lock = threading.Lock()
_runners: list[_Runner] = []
_ended: deque[str] = deque(maxlen=100)


def run(pool: str, task: Task[Result]) -> Result:
    """Make one run for the pool of this name. This is the only task that an executor gets."""
    runner = _taken(pool)
    try:
        return runner.run(task)
    finally:
        with _lock:
            if not runner.closed:
                runner.timer = timer = threading.Timer(_IDLE, _close_if_idle, [runner])
                timer.daemon = True
                timer.start()


def end(pool: str) -> None:
    """Stop this pool's runs in this process, and refuse any that are still to come."""
    with _lock:
        _ended.append(pool)
        ending = [runner for runner in _runners if runner.pool == pool]
        _runners[:] = [runner for runner in _runners if runner.pool != pool]
    closers = [threading.Thread(target=runner.close) for runner in ending]
    for closer in closers:
        closer.start()
    for runner, closer in zip(ending, closers, strict=True):
        closer.join()
        if runner.timer:
            runner.timer.cancel()


def _taken(pool: str) -> _Runner:
    with _lock:
        if pool in _ended:
            raise CancelledError
        _runners[:] = [runner for runner in _runners if not runner.closed]
        for runner in _runners:
            if runner.pool == pool and runner.timer:
                runner.timer.cancel()
                runner.timer = None
                return runner
        _runners.append(_Runner(pool))
        return _runners[-1]


def _close_if_idle(runner: _Runner) -> None:
    with _lock:
        if runner.timer is not threading.current_thread():
            return
        runner.timer = None
    runner.close()
