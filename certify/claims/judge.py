"""The record of one run of a predicate: its first slip, and the comparisons worth showing."""

import sys
from collections.abc import Sequence
from types import FrameType
from typing import Any, NamedTuple

from certify.basics.remarks import Remark
from certify.claims.likeness import matrix_equals, unlike_error
from certify.claims.origins import is_library
from certify.claims.reals import Real
from certify.claims.spectra import eigenvalues
from reference.arithmetic.judging import appointed
from reference.arithmetic.matrix import Matrix

ROUNDED = Remark(
    "rounded-number",
    "uses a rounded number, which decides nothing. Use exp, log, sqrt and eigenvalues from "
    "certify.claims",
)
BY_FORM = Remark(
    "ambiguous", "finds only that two SymPy expressions are written differently. Use `identical`"
)
AS_TRUTH = Remark(
    "ambiguous",
    "takes a list or a generator of conditions for a truth value, which ignores what it holds. "
    "Put all(…) or any(…) around it",
)


class Comparison(NamedTuple):
    source: str
    left: Any
    right: Any
    answer: bool


class ClaimJudge:
    """Hears from rewritten code, and from `reference` as its `judging.Judge`.

    A `slip` is a reason why this run's answer cannot be believed. A `doubt` says where SymPy first
    answered "unknown". The k-th such answer is replaced by `guesses[k]`, if there is one.
    `where` holds the variables of the loops that the last comparison ended, and `inequalities`
    those that the function which starts at `line` returned.
    """

    def __init__(self, filename: str, line: int = -1, guesses: Sequence[bool] = ()) -> None:
        self.filename, self.line, self.guesses = filename, line, guesses
        self.slip: Remark | None = None
        self.doubt: Remark | None = None
        self.unknowns = 0
        self.comparison: Comparison | None = None
        self.inequalities: list[Comparison] = []
        self.where: dict[str, Any] = {}
        self._symbols: dict[str, Any] = {}

    def presides(self) -> bool:
        """Return False inside `certify.check` and the other jobs, whose floats only propose."""
        module = self._caller(or_job=True).f_globals.get("__name__", "")
        return not module.startswith("certify.") or module.startswith("certify.claims")

    def hear(self, slip: Remark) -> None:
        self.slip = self.slip or self._located(slip)

    def repeat(self, slip: Remark) -> None:
        self.slip = self.slip or slip

    def rounded(self) -> None:
        self.hear(ROUNDED)

    def unknown(self, question: str) -> bool | None:
        """Return what stands in this run for an answer that SymPy does not know."""
        text = f"depends on `{question}`, which SymPy answers with None, for unknown"
        self.doubt = self.doubt or self._located(Remark("ambiguous", text))
        self.unknowns += 1
        return self.guesses[self.unknowns - 1] if self.unknowns <= len(self.guesses) else None

    def meet_expression(self, expression: Any) -> None:
        """Object to a float in a SymPy expression, and to two symbols that share a name."""
        sympy = sys.modules["sympy"]
        if not isinstance(expression, sympy.Basic | sympy.MatrixBase):
            return
        for atom in expression.atoms(sympy.Symbol, sympy.Float):
            if atom.is_Float:
                self.rounded()
            elif not atom.is_Dummy and self._symbols.setdefault(atom.name, atom) != atom:
                text = (
                    f"has two different symbols called {atom.name}. A weight given by its name is "
                    "a symbol with no assumptions, so give your own symbol as the weight"
                )
                self.hear(Remark("ambiguous", text))

    def compared(self, comparison: Comparison, line: int) -> None:
        self.comparison, self.where = comparison, {}
        if line == self.line and comparison.answer:
            self.inequalities.append(comparison)

    def enclosed(self, ball: Any) -> Real:
        return Real(ball)

    def eigenvalues(self, matrix: Matrix) -> list[Real]:
        return eigenvalues(matrix if matrix.is_exact else Matrix(matrix.tolist()))

    def equal(self, ours: Any, other: Any) -> bool:
        if isinstance(ours, Matrix):
            return matrix_equals(ours, other)
        raise unlike_error(ours, other)

    def _located(self, slip: Remark) -> Remark:
        frame = self._caller()
        return slip.reworded(f"{frame.f_code.co_filename}, line {frame.f_lineno} {slip}")

    def _caller(self, *, or_job: bool = False) -> FrameType:
        """Return the innermost frame of the user's code, or with `or_job` of one of the jobs."""
        frame = sys._getframe()
        while frame.f_back and frame.f_code.co_filename != self.filename:
            module = frame.f_globals.get("__name__", "")
            is_job = module.startswith("certify.") and not module.startswith("certify.claims")
            if (is_job and or_job) or not is_library(module):
                break
            frame = frame.f_back
        return frame


def judge() -> ClaimJudge:
    """Return the judge of the running claim. Outside a claim, return one that nobody consults."""
    found = appointed()
    return found if isinstance(found, ClaimJudge) else ClaimJudge("")
