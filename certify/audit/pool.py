"""Handing runs to runner processes, from whatever thread or machine an executor chooses.

A runner gives every executor the same time limit, clean-up and single-threaded BLAS, and keeps a
callable's crash away from the audit. It is reused within one audit.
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

from certify.audit.cases import Case
from certify.audit.outcomes import Outcome, crashed, timed_out
from certify.audit.plans import Plan
from certify.audit.processes import kill_descendants, kill_group, tail_text
from certify.audit.runner import CALLING, log_tail

_START = (
    "import sys; scratch, *sys.path[:] = sys.argv[1:]; "
    "from certify.audit.runner import main; main(scratch)"
)
_THREAD_COUNTS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)
# Another process is not told when an audit ends, so there a runner closes after this many seconds.
_IDLE = 3.0
_GRACE = 1.0


class _Runner:
    def __init__(self, audit: str) -> None:
        self.audit, self.closed = audit, False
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

    def run(self, plan: Plan, case: Case, seed: int) -> Outcome:
        process, reply = self._process, None
        assert process.stdin
        assert process.stdout
        try:
            pickle.dump((plan, case, seed), process.stdin)
            process.stdin.flush()
            while isinstance(reply := pickle.load(process.stdout), str):
                pass
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            return self._death(plan, in_call=reply == CALLING)
        if isinstance(reply, Exception):
            raise reply
        return reply

    def _death(self, plan: Plan, in_call: bool) -> Outcome:
        with self._closing:
            if self.closed:
                raise CancelledError
            status, stderr = self._process.wait(), tail_text(log_tail(self._log.fileno()))
        self.close()
        if not in_call:
            raise RuntimeError(f"the process that makes the runs ended with {status}:\n{stderr}")
        failure = timed_out(plan.timeout) if status == -signal.SIGALRM else crashed(status)
        return Outcome(failure.args[0], failure.args[1], stderr)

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


def run(audit: str, plan: Plan, case: Case, seed: int) -> Outcome:
    """Make one run for the audit of this name. This is the only task that an executor gets."""
    runner = _taken(audit)
    try:
        return runner.run(plan, case, seed)
    finally:
        with _lock:
            if not runner.closed:
                runner.timer = timer = threading.Timer(_IDLE, _close_if_idle, [runner])
                timer.daemon = True
                timer.start()


def end(audit: str) -> None:
    """Stop this audit's runs in this process, and refuse any that are still to come."""
    with _lock:
        _ended.append(audit)
        ending = [runner for runner in _runners if runner.audit == audit]
        _runners[:] = [runner for runner in _runners if runner.audit != audit]
    closers = [threading.Thread(target=runner.close) for runner in ending]
    for closer in closers:
        closer.start()
    for runner, closer in zip(ending, closers, strict=True):
        closer.join()
        if runner.timer:
            runner.timer.cancel()


def _taken(audit: str) -> _Runner:
    with _lock:
        if audit in _ended:
            raise CancelledError
        _runners[:] = [runner for runner in _runners if not runner.closed]
        for runner in _runners:
            if runner.audit == audit and runner.timer:
                runner.timer.cancel()
                runner.timer = None
                return runner
        _runners.append(_Runner(audit))
        return _runners[-1]


def _close_if_idle(runner: _Runner) -> None:
    with _lock:
        if runner.timer is not threading.current_thread():
            return
        runner.timer = None
    runner.close()
