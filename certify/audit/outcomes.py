"""The outcome of one run of an audit. It is small and fits JSON, so that a journal can keep it."""

import re
from dataclasses import dataclass, field

from certify.basics.remarks import Remark
from certify.running.failures import CRASHED, NO_OUTPUT, UNREADABLE

PASSED = "passed"
UNDECIDED = "undecided"
# The ways in which an output can break the promise.
MISSED = "missed-claim"
TOO_MANY = "too-many-edges"

KINDS = (PASSED, UNDECIDED, MISSED, TOO_MANY, *NO_OUTPUT)

_NUMBERS = re.compile(r"[-+]?\b\w*\d[\w.,+-]*")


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
        """A key that is equal for two runs if they ended in the same way."""
        if self.kind == CRASHED:
            return self.message, _NUMBERS.sub("", self.stderr.rpartition("\n")[2])
        return self.kind, gist(self.message) if self.kind == UNREADABLE else ""


def gist(sentence: str) -> str:
    """Return one of our sentences without the numbers and labels in it."""
    return _NUMBERS.sub("", re.sub('"[^"]*"', "", sentence))
