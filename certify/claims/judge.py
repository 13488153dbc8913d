"""The judge of one run of a predicate: it hears of slips, and keeps the last comparison."""

import sys
from collections.abc import Iterator
from types import FrameType
from typing import Any

from certify.claims.likeness import matrix_equals, unlike_error
from certify.claims.reals import Real
from certify.claims.spectra import eigenvalues
from certify.claims.text import comparison_text
from reference.arithmetic.matrix import Matrix

ROUNDED = (
    "uses a rounded number, which decides nothing. Use Fractions, and exp, log, sqrt and "
    "eigenvalues from certify.claims"
)
BY_FORM = "finds only that two SymPy expressions are written differently. Use `identical`"


class ClaimJudge:
    """What `reference.arithmetic.judging.Judge` asks for.

    `slips` has a sentence for each slip, under the outermost line of the file that led to it.
    `comparison` holds the source of the last one, its two sides and its answer.
    """

    def __init__(self, filename: str) -> None:
        self.filename, self.slips = filename, dict[int, str]()
        self.comparison: tuple[str, object, object, bool] | None = None

    def presides(self) -> bool:
        """It does not over `certify.check` and its kin, whose floats only propose."""
        for frame in _callers():
            module = frame.f_globals.get("__name__", "")
            if frame.f_code.co_filename == self.filename or module.startswith("certify."):
                return not module.startswith("certify.") or module.startswith("certify.claims")
        return True

    def hear(self, slip: str) -> None:
        ours = [f.f_lineno for f in _callers() if f.f_code.co_filename == self.filename] or [0]
        self.slips.setdefault(ours[-1], f"{self.filename}, line {ours[0]} {slip}")

    def rounded(self) -> None:
        self.hear(ROUNDED)

    def enclosed(self, ball: Any) -> Real:
        return Real(ball)

    def eigenvalues(self, matrix: Matrix) -> list[Real]:
        return eigenvalues(matrix if matrix.is_exact else Matrix(matrix.tolist()))

    def equal(self, ours: Any, other: Any) -> bool:
        if isinstance(ours, Matrix):
            return matrix_equals(ours, other)
        raise unlike_error(ours, other)

    def last_comparison(self) -> str:
        return comparison_text(*self.comparison) if self.comparison else ""


def _callers() -> Iterator[FrameType]:
    """Yield the frames outside this module, the innermost first."""
    frame: FrameType | None = sys._getframe()
    while frame:
        if frame.f_globals is not globals():
            yield frame
        frame = frame.f_back
