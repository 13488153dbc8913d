"""The result of a search, as an object and as JSON."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from certify.basics.printing import Printed
from certify.basics.remarks import Remark, records
from certify.claims.pages import drawings, result_html
from certify.claims.text import detailed_text
from reference.arithmetic.matrix import Matrix
from reference.arithmetic.rationals import fraction_text
from reference.graph import Graph

Status: TypeAlias = Literal[
    "proved", "held", "illustration", "refuted", "undecided", "vacuous", "error"
]


@dataclass(frozen=True, repr=False)
class ClaimResult(Printed):
    """The status of a claim. It is truthy only if `proved`: `held` is no proof.

    `cases` met the hypothesis and were decided. `counterexample` maps the predicate's arguments to
    their values, and is None unless the claim is refuted. `notes` say how far the search went,
    or which comparison failed.
    """

    id: str
    statement: str
    status: Status
    cases: int
    counterexample: Mapping[str, Any] | None
    notes: tuple[Remark, ...]
    _caveats: frozenset[str] = frozenset()
    _marked: frozenset[int | str] = frozenset()

    def __bool__(self) -> bool:
        return self.status == "proved"

    def _text(self) -> str:
        return detailed_text([self], {})

    def _repr_html_(self) -> str:
        return result_html(self, {})

    def to_tikz(self) -> str:
        """Return a TikZ picture of each graph of the counterexample, or "" if it has none."""
        return "\n".join(drawing.tikz() for drawing in drawings(self).values())

    def to_dict(self) -> dict[str, Any]:
        """Return one entry of what `sparsecert claims --json` prints."""
        found = self.counterexample
        return {
            "id": self.id,
            "statement": self.statement,
            "status": self.status,
            "cases": self.cases,
            "counterexample": None if found is None else {k: _stored(x) for k, x in found.items()},
            "notes": list(self.notes),
            "remarks": records(*self.notes),
        }


def _stored(value: object) -> Any:
    if isinstance(value, Graph):
        edges = [
            [value.index(u), value.index(v), fraction_text(w)] for u, v, w in value.weighted_edges()
        ]
        return {"vertices": list(map(str, value.vertices)), "edges": edges}
    if isinstance(value, Matrix):
        return [list(map(fraction_text, row)) for row in value.tolist()]
    if isinstance(value, list | tuple):
        return list(map(_stored, value))
    if isinstance(value, bool) or value is None:
        return value
    return fraction_text(value) if isinstance(value, int | Fraction) else str(value)
