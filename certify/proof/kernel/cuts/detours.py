"""Bounds on every cut, from the triangle inequality and from routing (cuts.md, §4 and §5)."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from certify.proof.kernel.bounds import Bounds, Work
from certify.proof.kernel.forms import Form
from certify.proof.kernel.loads import edges_of, loads
from certify.proof.kernel.quotients import rational, to_flint
from certify.proof.kernel.signed import Signed, collected, exact_weights
from certify.proof.kernel.tree import Forest


class Detours(NamedTuple):
    """A hint: rows (i, j, k), an amount for each, and whether to route along A's heaviest forest.

    A row sends its amount from i to k by way of j.
    """

    triangles: Any = ()
    amounts: Sequence[Fraction] = ()
    routed: bool = False


def by_detours(bounds: Bounds, c: Fraction, detours: Detours, work: Work) -> None:
    """Lower the bound on cuts to c, if what the detours leave of c·A − B is never negative."""
    if not bounds.on_cuts:
        raise ValueError("the triangle inequality holds only on cuts")
    c = rational(c)
    if remainder(bounds.b, bounds.a, c, detours).ask(bounds.ledger, work).upper <= 1:
        bounds._at_most(c)


def remainder(b: Form, a: Form, c: Fraction, detours: Detours) -> Signed:
    """Return an exact signed graph in which no cut weighs more than it does in c·A − B."""
    amounts = [to_flint(rational(amount)) for amount in detours.amounts]
    corners = np.array(detours.triangles, dtype=np.int64).reshape(len(amounts), 3)
    if any(amount < 0 for amount in amounts) or ((corners < 0) | (corners >= a.size)).any():
        raise ValueError("a triangle needs three vertices and an amount of 0 or more")
    (i, j, k), factor, taken = corners.T, to_flint(c), [-amount for amount in amounts]
    weights = [factor * w for w in exact_weights(a)] + [-w for w in exact_weights(b)]
    left = collected(
        a.size,
        np.concatenate([a.tails, b.tails, i, j, i]),
        np.concatenate([a.heads, b.heads, j, k, k]),
        weights + taken + taken + amounts,
    )
    return _routed(left, Forest.spanning(a)) if detours.routed else left


def _routed(signed: Signed, forest: Forest) -> Signed:
    """Move each negative weight from its own edge to every edge of its path in the forest."""
    minus, plus, (children, parents) = signed.minus, signed.plus, edges_of(forest)
    moved = loads(forest, minus.tails, minus.heads, [-w for w in exact_weights(minus)])
    tails, heads = np.append(plus.tails, children), np.append(plus.heads, parents)
    return collected(signed.size, tails, heads, exact_weights(plus) + moved.tolist())
