"""Everything that rewritten code calls."""

from certify.claims.rewriting.calls import asked, callee, conditions, step
from certify.claims.rewriting.comparisons import Side
from certify.claims.rewriting.numbers import Place, arithmetic, literal, value

__all__ = [
    "Place",
    "Side",
    "arithmetic",
    "asked",
    "callee",
    "conditions",
    "literal",
    "step",
    "value",
]
