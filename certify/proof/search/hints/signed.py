"""Proposed vectors with a large quotient xᵀBx / xᵀGx, where the weights have either sign."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, cast

import numpy as np

from certify.basics.budget import Budget
from certify.proof.kernel.forms import Form, Vector
from certify.proof.kernel.pencils import Pencil, vertex_pencil
from certify.proof.kernel.signed import Signed
from certify.proof.search.hints.descent import climb
from certify.proof.search.hints.fronts import Fronts, planned
from certify.proof.search.hints.threads import threads_for
from certify.proof.search.hints.vectors import top_vectors
from certify.proof.search.routes import base_memory
from reference.arithmetic.weights import Floats, Indices

_ROUGH, _ROUGH_STEPS = 1e-4, 40


class SignedPencil(NamedTuple):
    """2^-exponent·B and G, with no bound on their rounding, in the coordinates of G's plus part.

    The eigensolvers take it in place of a `Pencil`. `fronts` is None if nothing is to be factored.
    """

    b: Any
    a: Any
    exponent: int
    scales: Indices
    vector: Callable[[Floats], Vector]
    fronts: Fronts | None

    @classmethod
    def of(cls, b: Signed, g: Signed, budget: Budget, factored: bool) -> "SignedPencil":
        forms, plan = (b.plus, b.minus, g.plus, g.minus), None
        memory = base_memory(b.plus, g.plus) + base_memory(b.minus, g.minus)
        budget.require(f"Any work on {g.size:,} vertices", memory, 0)
        if factored:
            tails, heads = np.hstack([(form.tails, form.heads) for form in forms])
            plan = planned(g.size, tails, heads, budget)
            if budget.refusal("Factoring", memory + plan.memory, plan.seconds):
                plan = None
        ranks = None if plan is None else plan.ranks
        base = vertex_pencil(g.plus, g.plus, ranks)

        def difference(plus: Form, minus: Form) -> tuple[Any, int]:
            sides = [(sign, form) for sign, form in ((1, plus), (-1, minus)) if form.edge_count]
            found = [
                (k, base if f is g.plus else vertex_pencil(f, g.plus, ranks)) for k, f in sides
            ]
            top = max((pencil.exponent for _, pencil in found), default=0)
            return sum((k * 2.0 ** (p.exponent - top) * p.b for k, p in found), 0 * base.a), top

        if plan is not None:
            plan = plan.take(g.plus.free[np.argsort(plan.ranks[g.plus.free])])
        (in_b, top), (in_g, bottom) = difference(b.plus, b.minus), difference(g.plus, g.minus)
        return cls(in_b, in_g, top - bottom, base.scales, base.vector, plan)

    def opposite(self) -> "SignedPencil":
        return self._replace(b=-self.b)

    def best_vertex(self) -> Vector:
        """Return the indicator of the vertex with the greatest quotient."""
        with np.errstate(all="ignore"):
            best = np.argmax(np.nan_to_num(self.b.diagonal() / self.a.diagonal()))
        return (self.vector(1.0 * (np.arange(len(self.scales)) == best)) != 0).astype(np.int64)

    def rough_vector(self, budget: Budget) -> Vector:
        guess = climb(self.b, self.a, _ROUGH, _ROUGH_STEPS, budget.tick).vector
        return self.vector(guess) if _is_usable(guess) else self.best_vertex()

    def vectors(self, positive: Callable[[], bool], budget: Budget) -> Iterator[Vector]:
        """Yield ever better vectors. `positive` says whether a positive quotient is known.

        Until one is, −B is taken to be definite, and the least quotient of −B is the reciprocal of
        the greatest of G against it.
        """
        for pencil in self._replace(b=self.a, a=-self.b), self:
            guesses = top_vectors(cast(Pencil, pencil), self.fronts, budget, np.inf, False)
            while pencil is self or not positive():
                budget.begin(f"Finding an extreme vector on {len(self.scales):,} rows")
                with threads_for(self.fronts):
                    guess = next(guesses, None)
                if guess is None:
                    break
                if _is_usable(guess):
                    yield self.vector(guess)


def _is_usable(guess: Floats) -> bool:
    return bool(np.isfinite(guess).all() and guess.any())
