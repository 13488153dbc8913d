"""The ways in which a run can end without an output that could be measured."""

import re

CRASHED = "crashed"
TIMED_OUT = "timed-out"
UNREADABLE = "unreadable-output"
NO_OUTPUT = (CRASHED, TIMED_OUT, UNREADABLE)

_PYTHON_FRAME = re.compile(r'  File ".*", line \d+')
_FLAG_FOR_G = re.compile(r"--g-[a-z-]+ (?:or|0|1) ")
_FLAG_FOR_BOTH = re.compile(
    r"(?<=\s)--(?=(?:format|member|weight|resistances|duplicates|matrix|diagonal|index-base|ends)\b)"
)


class RunFailedError(Exception):
    """The program gave no usable output. `raised` names the exception, if a callable raised one."""

    def __init__(self, kind: str, message: str, raised: str = "") -> None:
        super().__init__(kind, message)
        self.kind, self.message, self.raised = kind, message, raised


def for_output(advice: str) -> str:
    """Reword advice on reading, since only the flags with `--h-` apply to an output."""
    return _FLAG_FOR_BOTH.sub("--h-", _FLAG_FOR_G.sub("", advice))


def unreadable(error: ValueError) -> RunFailedError:
    return RunFailedError(UNREADABLE, f"The output cannot be used: {for_output(str(error))}")


def timed_out(seconds: float) -> RunFailedError:
    return RunFailedError(TIMED_OUT, f"The program was stopped after {seconds:g} s (--timeout).")


def crashed(status: int) -> RunFailedError:
    """`status` is as in `subprocess`: an exit code, or minus a signal."""
    how = f"was killed by signal {-status}" if status < 0 else f"exited with code {status}"
    return RunFailedError(CRASHED, f"The program {how}.")


def gist(stderr: str) -> str:
    """Return the end of a standard error as one line.

    Of a Python traceback, this keeps the exception and the last place outside installed libraries.
    """
    lines = stderr.splitlines()
    if frames := [k for k, line in enumerate(lines) if _PYTHON_FRAME.match(line)]:
        own = [k for k in frames if "/lib/python" not in lines[k]] or frames
        lines = [lines[own[-1]], *(x for x in lines[frames[-1] :] if not x.startswith(" "))]
    return " | ".join(map(str.strip, lines))
