"""The process that makes runs, one at a time. `pool` starts it, and talks to it in pickles.

When its input closes, as it does however its parent ends, it ends all that it started.
"""

import os
import pickle
import queue
import shutil
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any, BinaryIO, TypeAlias

from certify.audit import processes, resistances, sparsifiers
from certify.audit.cases import Case, in_numeric_order
from certify.audit.outcomes import CRASHED, UNREADABLE, Outcome, RunFailedError
from certify.audit.plans import RESISTANCES, Plan
from certify.audit.programs import Command, Function
from certify.basics.errors import InputError
from certify.formats import Reading, load
from reference.arithmetic.modes import in_standard_floats

# A runner sends these around a call, so that its parent knows whom to blame if it dies.
CALLING, CALLED = "calling", "called"

Send: TypeAlias = Callable[[object], None]


def main(scratch: str) -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for descriptor in (0, 1):  # a callable may read and print
        os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
    # A callable's forked children must not hold the pipe open, which would hide a death here.
    os.register_at_fork(after_in_child=lambda: os.dup2(1, replies.fileno(), inheritable=False))
    processes.adopt_orphans()
    tasks: queue.SimpleQueue[tuple[Plan, Case, int]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, tasks.put, scratch)).start()

    def send(message: object) -> None:
        pickle.dump(message, replies)
        replies.flush()

    while True:
        try:
            send(_run(*tasks.get(), Path(scratch), send))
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


def _run(plan: Plan, case: Case, seed: int, scratch: Path, send: Send) -> Outcome:
    content, given = _prepared(case, plan.input_format, scratch / f"graph{plan.suffix}")
    judge = resistances.judge if plan.mode == RESISTANCES else sparsifiers.judge
    folder, stderr = scratch / "run", bytearray()
    folder.mkdir(exist_ok=True)
    try:
        if isinstance(plan.program, Command):
            (folder / f"input{plan.suffix}").write_bytes(content)
            output = _execute(plan.program, plan, case, seed, folder, stderr)
        else:
            output = _call(plan.program, plan, given, seed, send, stderr)
        outcome = in_standard_floats(judge)(plan, case, given, output)  # a callable may set modes
    except RunFailedError as failure:
        outcome = Outcome(failure.args[0], failure.args[1], raised=failure.raised)
    finally:
        shutil.rmtree(folder, ignore_errors=True)
    # Results must not depend on where the scratch files were.
    prefix = f"{folder}{os.sep}"
    tail = processes.tail_text(stderr.replace(os.fsencode(prefix), b""))
    return replace(
        outcome,
        message=outcome.message.replace(prefix, ""),
        stderr=tail if outcome.failed or outcome.edges == 0 else "",
        notes=[note.reworded(note.replace(prefix, "")) for note in outcome.notes],
    )


@lru_cache(maxsize=1)
@in_standard_floats
def _prepared(case: Case, format: str, path: Path) -> tuple[bytes, Reading]:
    """Return the input file, and the graph that it holds."""
    case.write(path, format)
    reading = load(case.graph()) if format == "edgelist" else in_numeric_order(load(path))
    return path.read_bytes(), replace(reading, name="the input", notes=())


def _execute(
    command: Command, plan: Plan, case: Case, seed: int, folder: Path, stderr: bytearray
) -> Path:
    """Run the command on the input in this folder, and return the file that holds its output."""
    input, output = (folder / f"{stem}{plan.suffix}" for stem in ("input", "output"))
    arguments = plan.arguments(command, case, input, output, seed)
    with open(os.devnull if command.uses("output") else output, "wb") as stdout:
        processes.run_command(arguments, plan.directory, plan.timeout, stdout, stderr)
    if not output.is_file():
        advice = "If it prints its answer, leave {output} out of the command."
        raise RunFailedError(UNREADABLE, f"The program wrote no file at {{output}}. {advice}")
    return output


def _call(
    program: Function, plan: Plan, given: Reading, seed: int, send: Send, stderr: bytearray
) -> Any:
    """At the time limit the alarm kills this process, which stops even a loop in compiled code."""
    with suppress(OSError):
        os.chdir(plan.directory)
    try:
        function = pickle.loads(program.pickled)
    except Exception as error:
        raise InputError(f"the callable cannot be loaded in another process: {error!r}.") from None
    os.ftruncate(2, 0)
    os.lseek(2, 0, os.SEEK_SET)
    send(CALLING)
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_REAL, plan.timeout)
    try:
        output = function(given.graph, plan.eps, seed)
        return list(output) if isinstance(output, Iterator) else output
    except BaseException as error:
        frames = error.__traceback__ and error.__traceback__.tb_next
        traceback.print_exception(type(error), error, frames)
        name = type(error).__name__
        raise RunFailedError(CRASHED, f"The program raised {name}.", raised=name) from None
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        send(CALLED)
        sys.stderr.flush()
        stderr += log_tail(2)


def log_tail(descriptor: int) -> bytes:
    start = max(os.fstat(descriptor).st_size - processes.TAIL_BYTES, 0)
    return os.pread(descriptor, processes.TAIL_BYTES, start)
