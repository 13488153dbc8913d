"""When a graph needs no more runs. docs/audit.md derives what this does to the confidence."""

from collections.abc import Collection
from fractions import Fraction
from math import comb

from certify.audit.plans import RESISTANCES, Plan
from certify.audit.summary.tally import Tally
from certify.basics.binomial import rate_interval
from certify.basics.remarks import Remark
from certify.basics.wording import counted


def first_round(trials: int, delta: Fraction, risk: Fraction) -> int:
    """Return how many passes in a row make it all but certain that `trials` runs would not refute.

    If all the runs hold enough failures to refute δ, so many runs in a row miss every one of them
    with probability at most risk/2. They must also be enough to refute δ, had they all failed.

    >>> first_round(60, Fraction(1, 10), Fraction(1, 20) / 13)
    18
    """

    def refutes(failed: int, runs: int) -> bool:
        return rate_interval(failed, 0, runs, risk).lower > delta

    fewest = next((failed for failed in range(trials + 1) if refutes(failed, trials)), 0)
    for runs in range(1, trials):
        if comb(trials - fewest, runs) <= risk / 2 * comb(trials, runs) and refutes(runs, runs):
            return runs
    return trials


def is_done(plan: Plan, tally: Tally, tallies: Collection[Tally]) -> bool:
    """Return whether a graph may stop after the first round: all its runs there have passed.

    It goes on if a journal holds later runs of it, or if the audit would otherwise end vacuous.
    """
    tested = plan.mode == RESISTANCES or any(t.first_sparser < plan.first_round for t in tallies)
    return tested and tally.runs == plan.first_round and not tally.failed + tally.undecided


def stopping_notes(plan: Plan, tallies: Collection[Tally]) -> list[Remark]:
    if not (stopped := sum(tally.runs < plan.trials for tally in tallies)):
        return []
    text = (
        f"On {counted(stopped, 'graph')}, the first {plan.first_round} runs all passed, so no more "
        f"were made. Pass --trials {plan.trials} to make them all, for narrower intervals."
    )
    return [Remark("stopped-early", text, graphs=stopped, runs=plan.first_round)]
