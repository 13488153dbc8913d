"""What one run comes to: small, and made of what JSON holds."""

import re
from dataclasses import dataclass, field

from certify.basics.remarks import Remark

PASSED = "passed"
UNDECIDED = "undecided"
# The kinds of failure.
MISSED = "missed-claim"
TOO_MANY = "too-many-edges"
CRASHED = "crashed"
TIMED_OUT = "timed-out"
UNREADABLE = "unreadable-output"

KINDS = (PASSED, UNDECIDED, MISSED, TOO_MANY, CRASHED, TIMED_OUT, UNREADABLE)
NO_OUTPUT = (CRASHED, TIMED_OUT, UNREADABLE)

_NUMBERS = re.compile(r"[-+]?\b\w*\d[\w.,+-]*")
_FLAG_FOR_G = re.compile(r"--g-[a-z-]+ (?:or|0|1) ")
_FLAG_FOR_BOTH = re.compile(
    r"(?<=\s)--(?=(?:format|member|weight|resistances|duplicates|matrix|diagonal|index-base|ends)\b)"
)


@dataclass(frozen=True)
class Outcome:
    """`eps` is the least ε that holds, and `condition` the ratio of the ends, both rounded up.

    `ratios` are those of `bias.probes`. `findings` holds messages by code, `digest` tells one
    output from another, and `notes` say how it was read. If `probable`, the check took its risk.
    `raised` names the exception that a callable raised. A journal may lack any field but `kind`.
    """

    kind: str
    message: str = ""
    stderr: str = ""
    edges: int | None = None
    eps: str | None = None
    ratios: list[float] = field(default_factory=list)
    findings: dict[str, str] = field(default_factory=dict)
    digest: str = ""
    condition: str | None = None
    notes: list[Remark] = field(default_factory=list)
    probable: bool = False
    raised: str = ""

    @property
    def failed(self) -> bool:
        return self.kind not in (PASSED, UNDECIDED)

    @property
    def way(self) -> tuple[str, ...]:
        """Two runs that give the same here ended in the same way."""
        if self.kind == CRASHED:
            return self.message, _NUMBERS.sub("", self.stderr.rpartition("\n")[2])
        return self.kind, gist(self.message) if self.kind == UNREADABLE else ""


class RunFailedError(Exception):
    """The program gave no output to judge. The arguments are a kind of failure and a message."""

    def __init__(self, kind: str, message: str, raised: str = "") -> None:
        super().__init__(kind, message)
        self.raised = raised


def gist(sentence: str) -> str:
    """Return one of our sentences without the numbers and labels in it."""
    return _NUMBERS.sub("", re.sub('"[^"]*"', "", sentence))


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
