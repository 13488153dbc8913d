"""One case of one claim: whether it holds, with as many bits as that takes."""

import traceback
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from certify.claims.judge import ClaimJudge, Comparison
from certify.claims.signals import OPEN, SIMULATION, Undecided, Unmet, definite, recording_caveats
from certify.claims.statements import Claim
from reference.arithmetic.contexts import ball_precision
from reference.arithmetic.judging import judged_by

BITS = (128, 512, 2048)
_MOST_GUESSES = 64


@dataclass(frozen=True)
class Trial:
    """The outcome of a case, and the `reason` for one that is not "true", "false" or "unmet".

    The other fields are copied from the judge, and from the `Undecided` that ended the case.
    """

    outcome: Literal["true", "false", "unmet", "undecided", "unsound", "error"]
    reason: str = ""
    caveats: frozenset[str] = frozenset()
    comparison: Comparison | None = None
    where: Mapping[str, Any] = field(default_factory=dict)
    inequalities: Sequence[Comparison] = ()
    question: Undecided | None = None


def attempt(claim: Claim, arguments: Sequence[Any]) -> Trial:
    """Run the predicate. If SymPy answers "unknown", each possible answer must give one outcome."""
    if claim.slip:
        return Trial("unsound", claim.slip)
    first, judge = _run(claim, arguments, ())
    if not (doubt := judge.doubt):
        return first
    pending: list[tuple[bool, ...]] = [(True,), (False,)]
    for _ in range(_MOST_GUESSES):
        trial, judge = _run(claim, arguments, guesses := pending.pop())
        if judge.unknowns > len(guesses):
            pending += [(*guesses, True), (*guesses, False)]
        elif (trial.outcome, trial.caveats) != (first.outcome, first.caveats):
            break
        if not pending:
            return first
    return Trial("undecided", doubt)


def _run(
    claim: Claim, arguments: Sequence[Any], guesses: Sequence[bool]
) -> tuple[Trial, ClaimJudge]:
    for bits in BITS:
        judge = ClaimJudge(claim.code.co_filename, claim.code.co_firstlineno, guesses)
        with ball_precision(bits), recording_caveats() as caveats:
            try:
                return _judged(claim, arguments, judge, caveats), judge
            except Undecided as question:
                if SIMULATION in caveats:
                    reason = "the confidence interval is too wide: add trials"
                    return Trial("undecided", reason), judge
                if not question.needs_bits:
                    return Trial("undecided", str(question), question=question), judge
                reason = f"{question}, at {bits:,} bits"
    return Trial("undecided", reason), judge


def _judged(claim: Claim, arguments: Sequence[Any], judge: ClaimJudge, caveats: set[str]) -> Trial:
    try:
        with judged_by(judge):
            value = claim.predicate(*arguments)
        if OPEN in caveats and not judge.slip:
            raise Undecided("the predicate caught a comparison that was left open")
        holds = definite(value, "the predicate")
    except Unmet:
        holds = None
    except MemoryError:
        raise
    except (Exception, SystemExit) as error:
        if not judge.slip:
            return Trial("error", located(error, judge.filename, judge.line))
    if judge.slip:
        return Trial("unsound", judge.slip)
    if holds is False and caveats:
        basis = "a simulation" if SIMULATION in caveats else "an identity that is unconfirmed"
        return Trial("undecided", f"the predicate is False, but after {basis}")
    if holds is False:
        return Trial("false", comparison=judge.comparison, where=judge.where)
    return Trial("true" if holds else "unmet", "", frozenset(caveats), None, {}, judge.inequalities)


def located(error: BaseException, filename: str, default: int | None = None) -> str:
    """Return an exception in one line, with the last line of this file that led to it."""
    frames = traceback.extract_tb(error.__traceback__)
    line = next((f.lineno for f in reversed(frames) if f.filename == filename), default)
    text = str(error)
    if isinstance(error, SyntaxError) and error.filename == filename:
        line, text = error.lineno, error.msg
    ours = type(error).__module__.startswith(("certify.", "reference."))
    cause = text if ours else f"{type(error).__name__}: {text}".removesuffix(": ")
    return f"{filename}, line {line}: {cause}" if line else f"{filename}: {cause}"
