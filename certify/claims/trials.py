"""One case of one claim: whether it holds, with as many bits as that takes."""

import inspect
import traceback
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Literal

from certify.claims.domains import Case
from certify.claims.guard import watching
from certify.claims.signals import SIMULATION, Undecided, Unmet, definite, recording_caveats
from certify.claims.statements import Claim
from reference.arithmetic.contexts import ball_precision

_BITS = (128, 512, 2048)


@dataclass(frozen=True)
class Trial:
    outcome: Literal["true", "false", "unmet", "undecided", "unsound", "error"]
    reason: str = ""
    caveats: frozenset[str] = frozenset()


def attempt(claim: Claim, case: Case, *, watch: bool) -> Trial:
    """Run the predicate. With `watch`, which is slow, a verdict from rounded numbers is none."""
    code = inspect.unwrap(claim.predicate).__code__
    for bits in _BITS:
        guard = watching(code.co_filename) if watch else nullcontext(list[str]())
        with ball_precision(bits), recording_caveats() as caveats:
            try:
                with guard as slips:
                    value = claim.predicate(*case.values)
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
        if slips:
            return Trial("unsound", slips[0])
        if holds is False and caveats:
            basis = "a simulation" if SIMULATION in caveats else "an identity that is unconfirmed"
            return Trial("undecided", f"the predicate is False, but after {basis}")
        return Trial(
            "unmet" if holds is None else "true" if holds else "false", "", frozenset(caveats)
        )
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
