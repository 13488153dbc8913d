"""Telling a broken set-up from a program that fails on some graphs, before the long run."""

from collections.abc import Sequence

import numpy as np

from certify.audit.judging.trials import Trials
from certify.audit.outcomes import Outcome
from certify.basics.errors import InputError
from certify.basics.escaping import printable
from certify.running.cases import Case
from certify.running.failures import NO_OUTPUT, TIMED_OUT
from certify.running.programs import Command, Program, misspellings

# A program that is set up rightly gets through one of these, or else through some of the audit's.
_PLAIN = (
    Case.of("path", np.arange(2), np.arange(1, 3), np.ones(2)),
    Case.of("clique", *np.triu_indices(12, 1), np.ones(66)),
)
_RUNS = 14
_IMPORT_ERRORS = ("ImportError", "ModuleNotFoundError")


def check_setup(trials: Trials, cases: Sequence[Case], first: Outcome) -> None:
    """Raise InputError if the first run gave nothing to judge, and no other gives anything.

    These runs are made only then, and count towards no failure rate. A callable was loaded and
    called, so only a missing module is the set-up's fault.
    """
    program, outcomes = trials.plan.program, [first]
    lacks_module = first.raised in _IMPORT_ERRORS
    if not _is_fruitless(program, first) or not (isinstance(program, Command) or lacks_module):
        return
    own = [cases[k % len(cases)] for k in range(max(_RUNS, len(cases)))]
    for number, graphs in enumerate((_PLAIN, own), 1):
        runs = ((k, case, trials.plan.seed_of(-number, k)) for k, case in enumerate(graphs))
        outcomes += dict(trials.outcomes(runs)).values()
        if not all(_is_fruitless(program, outcome) for outcome in outcomes):
            return
        if all(outcome.kind == TIMED_OUT for outcome in outcomes):
            break
    raise InputError(_message(program, first, len(outcomes)))


def _is_fruitless(program: Program, outcome: Outcome) -> bool:
    prints = isinstance(program, Command) and not program.uses("output")
    return outcome.kind in NO_OUTPUT or (prints and outcome.edges == 0)


def _message(program: Program, outcome: Outcome, runs: int) -> str:
    lines = [
        f"the program gave no usable output in its first {runs} runs, even on a path and a "
        "clique. Check how it is set up.",
        outcome.message,
        *misspellings(program),
    ]
    if outcome.edges == 0:
        lines[1] = "It printed no edge. If it writes a file, give it {output} for the name."
    if outcome.stderr:
        lines += ["Its standard error ends:", *(f"  {x}" for x in outcome.stderr.split("\n"))]
    return printable("\n".join(lines))
