"""The case in which each inequality of a claim came nearest to failing."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from certify.basics.remarks import Remark
from certify.claims.judge import Comparison
from certify.claims.reals import Real
from certify.claims.rewriting.shadows import Shadowed
from certify.claims.text import assignments, sides_text

_MOST_SHOWN = 3


class Tightest:
    """Keeps the case with the least relative gap. Floats rank the cases, and decide no status."""

    def __init__(self) -> None:
        self._best: dict[str, tuple[tuple[float, float], Comparison, Mapping[str, Any]]] = {}

    def add(self, inequalities: Iterable[Comparison], case: Mapping[str, Any]) -> None:
        for found in inequalities:
            with suppress(TypeError, ArithmeticError):  # 0 ≤ 0 and x < ∞ teach nothing
                a, b = _approximate(found.left), _approximate(found.right)
                slack = round(abs(a - b) / (abs(a) + abs(b)), 12), abs(a - b) * (a * b <= 0)
                if found.source not in self._best or slack < self._best[found.source][0]:
                    self._best[found.source] = slack, found, case

    def notes(self) -> list[Remark]:
        return [
            Remark(
                "tightest-case",
                "\n".join([f"`{source}` is tightest at:", *assignments(case), sides_text(found)]),
            )
            for source, (_, found, case) in list(self._best.items())[:_MOST_SHOWN]
        ]


def _approximate(x: object) -> float:
    if isinstance(x, Real) and not x.simulated:
        return float(x.value)
    if isinstance(x, int | Fraction | Shadowed):
        return float(x)
    raise TypeError("only numbers are ranked")
