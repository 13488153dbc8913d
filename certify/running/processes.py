"""Running a command, and ending everything that it started. Only a runner's process does this."""

import ctypes
import os
import signal
import subprocess
import sys
import threading
from collections import deque
from contextlib import suppress
from typing import IO

import psutil

from certify.basics.errors import InputError
from certify.running.failures import crashed, timed_out

TAIL_BYTES = 2000
_TAIL_LINES = 12
_SET_CHILD_SUBREAPER = 36

# Held while a process is started, so that none starts after the last sweep.
starting = threading.Lock()


def adopt_orphans() -> None:
    """On Linux, become the parent of any descendant that outlives its own, as a daemon does."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_SET_CHILD_SUBREAPER, *map(ctypes.c_ulong, (1, 0, 0, 0)))


def run_command(
    arguments: list[str], directory: str, timeout: float, stdout: IO[bytes], stderr: bytearray
) -> None:
    """Run to the end, or raise RunFailedError. `stderr` gets the end of the standard error."""
    try:
        with starting:
            process = subprocess.Popen(
                arguments,
                cwd=directory,
                stdin=subprocess.DEVNULL,
                stdout=stdout,
                stderr=subprocess.PIPE,
                bufsize=0,
                start_new_session=True,
            )
    except OSError as error:
        raise InputError(_cannot_start(arguments[0], directory, error)) from None
    expired = threading.Event()

    def expire() -> None:
        expired.set()
        kill_group(process.pid)

    reader = threading.Thread(target=_keep_tail, args=(process.stderr, stderr), daemon=True)
    timer = threading.Timer(timeout, expire)
    reader.start()
    timer.start()
    status = process.wait()
    timer.cancel()
    kill_group(process.pid)
    end_children()
    reader.join(1)
    if status:
        raise timed_out(timeout) if expired.is_set() else crashed(status)


def kill_group(leader: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, signal.SIGKILL)


def kill_descendants(pid: int) -> bool:
    """Kill the descendants of a process, and return whether any could be."""
    killed = False
    with suppress(psutil.Error):
        for process in psutil.Process(pid).children(recursive=True):
            with suppress(psutil.Error):
                process.kill()
                killed = True
    return killed


def end_children() -> None:
    """Kill and collect this process's descendants. Having none costs one system call."""
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0] or kill_descendants(os.getpid()):
            pass


def log_tail(descriptor: int) -> bytes:
    return os.pread(descriptor, TAIL_BYTES, max(os.fstat(descriptor).st_size - TAIL_BYTES, 0))


def tail_text(data: bytes | bytearray) -> str:
    lines = data[-TAIL_BYTES:].decode(errors="replace").splitlines()
    return "\n".join(deque(filter(str.strip, lines), _TAIL_LINES))


def _keep_tail(pipe: IO[bytes], tail: bytearray) -> None:
    with pipe:
        while block := pipe.read(2**16):
            tail += block
            del tail[:-TAIL_BYTES]


def _cannot_start(program: str, directory: str, error: OSError) -> str:
    if error.filename == directory:
        return f"{directory}: the program must start in this folder, and a worker cannot enter it."
    message = f'the program "{program}" cannot be started: {error.strerror}.'
    if os.path.isfile(os.path.join(directory, program)):
        message += (
            "\nPut its interpreter in front of it, or make it executable and give its path, as in "
            f"./{os.path.basename(program)}."
        )
    return message
