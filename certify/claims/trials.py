"""One case of one claim: whether it holds, with as many bits as that takes."""

import traceback
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Literal

from certify.claims.domains import Instance
from certify.claims.guard import watching
from certify.claims.judge import ClaimJudge
from certify.claims.signals import OPEN, SIMULATION, Undecided, Unmet, definite, recording_caveats
from certify.claims.statements import Claim
from reference.arithmetic.contexts import ball_precision
from reference.arithmetic.judging import judged_by

BITS = (128, 512, 2048)


@dataclass(frozen=True)
class Trial:
    """`reason` explains the outcome. For "false" it is the last comparison, if there was one."""

    outcome: Literal["true", "false", "unmet", "undecided", "unsound", "error"]
    reason: str = ""
    caveats: frozenset[str] = frozenset()


def attempt(claim: Claim, case: Instance, *, watch: bool) -> Trial:
    """Run the predicate. A verdict from rounded numbers is none; `watch` looks harder for them."""
    if claim.slip:
        return Trial("unsound", claim.slip)
    code = claim.code
    for bits in BITS:
        judge = ClaimJudge(code.co_filename)
        with ball_precision(bits), recording_caveats() as caveats:
            try:
                with judged_by(judge), watching(judge) if watch else nullcontext():
                    value = claim.predicate(*case.values)
                if OPEN in caveats:
                    raise Undecided("the predicate caught a comparison that was left open")
                holds = definite(value, "the predicate")
            except Unmet:
                holds = None
            except Undecided as open_question:
                reason = f"{open_question}, at {bits:,} bits"
                if SIMULATION in caveats:
                    return Trial("undecided", "the confidence interval is too wide: add trials")
                continue
            except MemoryError:
                raise
            except (Exception, SystemExit) as error:
                return Trial("error", located(error, code.co_filename, code.co_firstlineno))
        if judge.slips:
            return Trial("unsound", next(iter(judge.slips.values())))
        if holds is False and caveats:
            basis = "a simulation" if SIMULATION in caveats else "an identity that is unconfirmed"
            return Trial("undecided", f"the predicate is False, but after {basis}")
        if holds is False:
            return Trial("false", judge.last_comparison())
        return Trial("true" if holds else "unmet", "", frozenset(caveats))
    return Trial("undecided", reason)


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
