"""The form c·A − B, edge by edge and exactly, so that whatever ties has cancelled (§8)."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import flint
import numpy as np

from certify.proof.forms import Form
from certify.proof.quotients import from_flint, to_flint
from reference.arithmetic.weights import Indices, Weights

_LONG_BITS = 256


@dataclass(frozen=True, eq=False)
class Signed:
    """The form plus − minus. It is semidefinite exactly when support(minus, plus) ≤ 1."""

    minus: Form
    plus: Form

    @classmethod
    def excess(cls, b: Form, a: Form, c: Fraction) -> "Signed":
        """Return a positive multiple of c·A − B.

        A tie's c can have thousands of digits. It then comes from a few odd edges, and the rest
        share one ratio r. Dividing (c − r)·A + (r·A − B) by |c − r| keeps their weights short.
        """
        factor = to_flint(c)
        tails, heads, rest = b.tails, b.heads, [-w for w in _exact(b)]
        if factor.q.bit_length() > _LONG_BITS and c != (usual := _usual_ratio(b, a)):
            tails, heads, rest = _plus_multiple(a, to_flint(usual), tails, heads, rest).edges()
            unit = abs(factor - to_flint(usual))
            factor, rest = (factor - to_flint(usual)) / unit, [w / unit for w in rest]
        return _plus_multiple(a, factor, tails, heads, rest)

    @property
    def size(self) -> int:
        return self.plus.size

    def edges(self) -> tuple[Indices, Indices, list[Any]]:
        """Return the tails, heads and signed `fmpq` weights."""
        plus, minus = self.plus, self.minus
        weights = _exact(plus) + [-w for w in _exact(minus)]
        return np.append(plus.tails, minus.tails), np.append(plus.heads, minus.heads), weights

    def merged(self, into: Indices) -> "Signed":
        """Return the form x ↦ self(x[into]), which glues each vertex v to `into[v]`."""
        tails, heads, weights = self.edges()
        return _collect(self.size, into[tails], into[heads], weights)


def _plus_multiple(a: Form, factor: Any, tails: Indices, heads: Indices, rest: list[Any]) -> Signed:
    weights = [factor * w for w in _exact(a)] + rest
    return _collect(a.size, np.append(a.tails, tails), np.append(a.heads, heads), weights)


def _usual_ratio(b: Form, a: Form) -> Fraction:
    """Return the commonest w_B/w_A in a sample of A's edges."""
    in_b = dict(zip(b.keys.tolist(), range(b.edge_count), strict=True))
    sample = list(enumerate(a.keys.tolist()))[:: a.edge_count // 30 + 1]
    ratios = Counter(
        b.weights[in_b[key]] / a.weights[k] if key in in_b else Fraction(0) for k, key in sample
    )
    return ratios.most_common(1)[0][0]


def _exact(form: Form) -> list[Any]:
    if form.weights.source.dtype == object:
        return [flint.fmpq(*ratio) for ratio in form.weights.ratios()]
    # Real files repeat a few weights many times.
    entries = form.weights.source.tolist()
    places = {entry: place for place, entry in enumerate(entries)}
    ratios = form.weights.take(np.array(list(places.values()), dtype=np.int64)).ratios()
    values = {entry: flint.fmpq(*ratio) for entry, ratio in zip(places, ratios, strict=True)}
    return [values[entry] for entry in entries]


def _collect(size: int, tails: Indices, heads: Indices, weights: Iterable[Any]) -> Signed:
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
