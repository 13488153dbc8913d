"""Signed graphs, and the one question that is asked of them: is the form never negative? (§8)"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import flint
import numpy as np

from certify.proof.kernel.bounds import Bounds, Work, by_vector
from certify.proof.kernel.forms import Form, Vector
from certify.proof.kernel.ledger import Ledger
from certify.proof.kernel.quotients import exact_energy, from_flint, rational, to_flint
from reference.arithmetic.weights import Indices, Weights
from reference.graph import edge_places

_LONG_BITS = 256


@dataclass(frozen=True, eq=False)
class Signed:
    """A graph with exact weights of either sign, as the difference plus − minus of two forms."""

    minus: Form
    plus: Form

    @classmethod
    def excess(cls, b: Form, a: Form, c: Fraction) -> "Signed":
        """Return a positive multiple of c·A − B.

        A tie's c can have thousands of digits. It then comes from a few odd edges, and the rest
        share one ratio r. Dividing (c − r)·A + (r·A − B) by |c − r| keeps their weights short.
        """
        factor = to_flint(c)
        tails, heads, rest = b.tails, b.heads, [-w for w in exact_weights(b)]
        if factor.q.bit_length() > _LONG_BITS and c != (usual := _usual_ratio(b, a)):
            tails, heads, rest = _plus_multiple(a, to_flint(usual), tails, heads, rest).edges()
            unit = abs(factor - to_flint(usual))
            factor, rest = (factor - to_flint(usual)) / unit, [w / unit for w in rest]
        return _plus_multiple(a, factor, tails, heads, rest)

    def ask(self, ledger: Ledger, work: Work) -> Bounds:
        """Have the search work on whether the form is never negative, and return what it reached.

        The answer is bounds on support(minus, plus). If `upper` ≤ 1, the form is never negative.
        If `lower` > 1, it is negative at their vector. Otherwise nothing is known.
        """
        work(answer := Bounds(self.minus, self.plus, ledger))
        return answer

    @property
    def size(self) -> int:
        return self.plus.size

    def edges(self) -> tuple[Indices, Indices, list[Any]]:
        """Return the tails, heads and signed `fmpq` weights."""
        plus, minus = self.plus, self.minus
        weights = exact_weights(plus) + [-w for w in exact_weights(minus)]
        return np.append(plus.tails, minus.tails), np.append(plus.heads, minus.heads), weights

    def __neg__(self) -> "Signed":
        return Signed(minus=self.plus, plus=self.minus)

    def energy(self, vector: Vector) -> Fraction:
        """Return the form's exact value."""
        return exact_energy(self.plus, vector) - exact_energy(self.minus, vector)

    def merged(self, into: Indices) -> "Signed":
        """Return the form x ↦ self(x[into]), which glues each vertex v to `into[v]`."""
        tails, heads, weights = self.edges()
        return collected(self.size, into[tails], into[heads], weights)


def by_cancelling(bounds: Bounds, c: Fraction, work: Work) -> None:
    """Subtract B from c·A exactly, so that edges which tie cancel, and ask about what is left."""
    c = rational(c)
    answer = Signed.excess(bounds.b, bounds.a, c).ask(bounds.ledger, work)
    if answer.upper <= 1:
        bounds._at_most(c)
    if answer.lower > 0:
        by_vector(bounds, answer.vector, exact=True)


def _plus_multiple(a: Form, factor: Any, tails: Indices, heads: Indices, rest: list[Any]) -> Signed:
    weights = [factor * w for w in exact_weights(a)] + rest
    return collected(a.size, np.append(a.tails, tails), np.append(a.heads, heads), weights)


def _usual_ratio(b: Form, a: Form) -> Fraction:
    """Return the commonest w_B/w_A in a sample of A's edges."""
    sample = np.arange(0, a.edge_count, a.edge_count // 30 + 1)
    places = edge_places(a.size, (b.tails, b.heads), (a.tails[sample], a.heads[sample]))
    ratios = Counter(
        b.weights[place] / a.weights[k] if place >= 0 else Fraction(0)
        for k, place in zip(sample.tolist(), places.tolist(), strict=True)
    )
    return ratios.most_common(1)[0][0]


def exact_weights(form: Form) -> list[Any]:
    """Return the weights as `fmpq`."""
    if form.weights.source.dtype == object:
        return [flint.fmpq(*ratio) for ratio in form.weights.ratios()]
    # Real files repeat a few weights many times.
    entries = form.weights.source.tolist()
    places = {entry: place for place, entry in enumerate(entries)}
    ratios = form.weights.take(np.array(list(places.values()), dtype=np.int64)).ratios()
    values = {entry: flint.fmpq(*ratio) for entry, ratio in zip(places, ratios, strict=True)}
    return [values[entry] for entry in entries]


def collected(size: int, tails: Indices, heads: Indices, weights: Iterable[Any]) -> Signed:
    """Add up parallel edges, drop loops and zeros, and sort the rest by sign."""
    keys = np.minimum(tails, heads) * size + np.maximum(tails, heads)
    sums: dict[int, Any] = defaultdict(int)
    for key, loop, weight in zip(keys.tolist(), (tails == heads).tolist(), weights, strict=True):
        if not loop:
            sums[key] += weight

    def side(sign: int) -> Form:
        chosen = sorted(key for key, weight in sums.items() if sign * weight.p > 0)
        fractions = np.array([from_flint(abs(sums[key])) for key in chosen], dtype=object)
        tails, heads = np.divmod(np.array(chosen, dtype=np.int64), size)
        return Form(size, tails, heads, Weights(fractions))

    return Signed(side(-1), side(1))
