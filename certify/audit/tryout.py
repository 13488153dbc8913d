"""Telling a broken set-up from a program that fails on some graphs, before the long run."""

from collections.abc import Sequence

import numpy as np

from certify.audit.cases import Case
from certify.audit.outcomes import CRASHED, TIMED_OUT, UNREADABLE, Outcome
from certify.audit.programs import Command, Program
from certify.audit.scheduling import Pool
from certify.basics.errors import InputError
from certify.basics.escaping import printable

# A program that is set up rightly gets through one of these, or else through some of the audit's.
_PLAIN = (
    Case.of("path", np.arange(2), np.arange(1, 3), np.ones(2)),
    Case.of("clique", *np.triu_indices(12, 1), np.ones(66)),
)
_RUNS = 14
_IMPORT_ERRORS = (" ImportError.", " ModuleNotFoundError.")


def check_setup(pool: Pool, cases: Sequence[Case], first: Outcome) -> None:
    """Raise InputError if the first run gave nothing to judge, and others end just as it did.

    These runs are made only then, and count towards no failure rate.
    """
    program = pool.plan.program
    if not _is_fruitless(program, first):
        return
    rounds: list[Sequence[Case]] = [_PLAIN]
    if first.kind != TIMED_OUT:
        rounds.append([cases[k % len(cases)] for k in range(_RUNS)])
    for number, graphs in enumerate(rounds, 1):
        runs = ((k, case, pool.plan.seed_of(-number, k)) for k, case in enumerate(graphs))
        for outcome in dict(pool.outcomes(runs)).values():
            is_alike = outcome.way == first.way or outcome.kind == first.kind != CRASHED
            if not is_alike or not _is_fruitless(program, outcome):
                return
    raise InputError(_message(first, 1 + sum(map(len, rounds))))


def _is_fruitless(program: Program, outcome: Outcome) -> bool:
    """A callable was loaded and called, so only a missing module is the set-up's fault."""
    if not isinstance(program, Command):
        return outcome.kind == CRASHED and outcome.message.endswith(_IMPORT_ERRORS)
    printed_nothing = outcome.edges == 0 and not program.uses("output")
    return printed_nothing or outcome.kind in (CRASHED, TIMED_OUT, UNREADABLE)


def _message(outcome: Outcome, runs: int) -> str:
    lines = [
        f"the program gave no usable output in its first {runs} runs, even on a path and a "
        "clique. Check how it is set up.",
        outcome.message,
    ]
    if outcome.edges == 0:
        lines[1] = "It printed no edge. If it writes a file, give it {output} for the name."
    if outcome.stderr:
        lines += ["Its standard error ends:", *(f"  {x}" for x in outcome.stderr.split("\n"))]
    return printable("\n".join(lines))
