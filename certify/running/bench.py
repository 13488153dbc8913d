"""What a task can do inside a runner process: start a program on a graph, and get its output."""

import os
import pickle
import shutil
import signal
import sys
import time
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple, Protocol, Self, TypeVar

from certify.basics.errors import InputError
from certify.formats import Reading, load
from certify.running import processes
from certify.running.cases import Case, in_numeric_order
from certify.running.failures import CRASHED, UNREADABLE, RunFailedError
from certify.running.programs import Command, Function, Launch
from reference.arithmetic.modes import in_standard_floats

Result = TypeVar("Result", covariant=True)


class Task(Protocol[Result]):
    """One run. It is pickled, and carried out in a runner process."""

    def run(self, bench: "Bench") -> Result:
        """Make the run, and return what came of it."""

    def lost(self, failure: RunFailedError, stderr: str) -> Result:
        """Return the result of a run whose callable took the runner process down with it."""


class Calling(NamedTuple):
    """A message to the parent, so that it knows whom to blame if the runner dies.

    `timeout` is the time limit of the callable that is about to start, or None once it has ended.
    """

    timeout: float | None


class Bench:
    """The scratch folder of one run. `seconds` is the wall time that the program took."""

    def __init__(self, scratch: Path, send: Callable[[object], None]) -> None:
        self.seconds = 0.0
        self._scratch, self._folder, self._send = scratch, scratch / "run", send
        self._stderr = bytearray()

    def __enter__(self) -> Self:
        self._folder.mkdir(exist_ok=True)
        return self

    def __exit__(self, *exception: object) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)

    def given(self, launch: Launch, case: Case) -> Reading:
        """Return the graph as the program is given it, with the labels of its input file."""
        return self._input(launch, case)[1]

    def execute(self, launch: Launch, case: Case, values: Mapping[str, object]) -> Path:
        """Run a command with these placeholders, and return the file that holds its output.

        Like `call` and `timed`, this raises RunFailedError if there is no output.
        """
        command = launch.program
        assert isinstance(command, Command)
        input, output = (self._folder / f"{stem}{launch.suffix}" for stem in ("input", "output"))
        input.write_bytes(self._input(launch, case)[0])
        arguments = command.filled(input=input, output=output, **values)
        with open(os.devnull if command.uses("output") else output, "wb") as stdout:
            start = time.perf_counter()
            try:
                processes.run_command(
                    arguments, launch.directory, launch.timeout, stdout, self._stderr
                )
            finally:
                self.seconds = time.perf_counter() - start
        if not output.is_file():
            advice = "If it prints its answer, leave {output} out of the command."
            raise RunFailedError(UNREADABLE, f"The program wrote no file at {{output}}. {advice}")
        return output

    def call(self, launch: Launch, *arguments: object) -> Any:
        """Load a user's callable, and return what it gives for these arguments."""
        assert isinstance(launch.program, Function)
        with suppress(OSError):
            os.chdir(launch.directory)
        try:
            function = pickle.loads(launch.program.pickled)
        except Exception as error:
            message = f"the callable cannot be loaded in another process: {error!r}."
            raise InputError(message) from None
        return self.timed(launch.timeout, function, *arguments)

    def timed(self, timeout: float, function: Callable[..., Any], *arguments: object) -> Any:
        """Call the function. At the time limit an alarm kills this process, even inside C code."""
        os.ftruncate(2, 0)
        os.lseek(2, 0, os.SEEK_SET)
        self._send(Calling(timeout))
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_REAL, timeout)
        start = time.perf_counter()
        try:
            output = function(*arguments)
            return list(output) if isinstance(output, Iterator) else output
        except BaseException as error:
            _print_traceback(error)
            name = type(error).__name__
            raise RunFailedError(CRASHED, f"The program raised {name}.", raised=name) from error
        finally:
            self.seconds = time.perf_counter() - start
            signal.setitimer(signal.ITIMER_REAL, 0)
            self._send(Calling(None))
            sys.stderr.flush()
            self._stderr += processes.log_tail(2)

    @property
    def stderr(self) -> str:
        """The last lines of the program's standard error."""
        prefix = os.fsencode(f"{self._folder}{os.sep}")
        return processes.tail_text(self._stderr.replace(prefix, b""))

    def without_paths(self, text: str) -> str:
        """Remove the scratch folder from a message, since results must not depend on it."""
        return text.replace(f"{self._folder}{os.sep}", "")

    def _input(self, launch: Launch, case: Case) -> tuple[bytes, Reading]:
        return _prepared(case, launch.input_format, self._scratch / f"graph{launch.suffix}")


def _print_traceback(error: BaseException) -> None:
    """Leave out our own frame, and put back the file names that cloudpickle takes out of code."""
    frames = error.__traceback__ and error.__traceback__.tb_next
    report = traceback.TracebackException(type(error), error, frames)
    for entry, (frame, _) in zip(report.stack, traceback.walk_tb(frames), strict=False):
        if entry.filename == "<dynamic-code>":
            entry.filename = str(frame.f_globals.get("__file__", entry.filename))
    sys.stderr.writelines(report.format())


@lru_cache(maxsize=1)
@in_standard_floats
def _prepared(case: Case, format: str, path: Path) -> tuple[bytes, Reading]:
    """Return the input file, and the graph that it holds."""
    case.write(path, format)
    reading = load(case.graph()) if format == "edgelist" else in_numeric_order(load(path))
    return path.read_bytes(), replace(reading, name="the input", notes=())
