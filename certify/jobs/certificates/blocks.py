"""The hints with which the checker sees that a form is never negative, block by block."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import flint
import numpy as np

from certify import checker
from certify.basics.budget import Budget
from certify.proof.kernel.forms import Form, Vector, parts
from certify.proof.kernel.quotients import from_flint, to_flint
from certify.proof.kernel.signed import Signed
from certify.proof.kernel.ties import are_null_vectors
from certify.proof.search import ties
from certify.proof.search.hints import ordering
from reference.arithmetic.weights import Indices, Mask

# Enough for whatever doubles could prove, and hardly slower than fewer.
_DIGITS = 30
# Up to this many vertices, any order will do.
_SMALL = 30


class _Block(NamedTuple):
    order: Indices
    kernel: tuple[Vector, ...] = ()
    digits: int = _DIGITS


def blocks(
    b: Form, a: Form, c: Fraction, unit: Fraction, budget: Budget, tried: bool
) -> Iterator[dict[str, Any]]:
    """Yield the blocks that prove unit·(c·A − B) semidefinite, which it must be, for unit > 0.

    Unless each block is `tried` first, they may fail at an exact tie or very near one.
    """
    form = Signed.excess(b, a, c)
    if form.minus.edge_count:
        yield from blocks_of(form, unit * _multiple(form, b, a, c), budget, tried)


def blocks_of(
    form: Signed, scale: Fraction, budget: Budget, tried: bool
) -> Iterator[dict[str, Any]]:
    """Yield the blocks for a positive multiple of a signed graph that is never negative."""
    if not form.minus.edge_count:
        return
    for part in parts(form.minus, form.plus):  # a part may hold several small components
        for number in np.unique(part.a.components[part.b.tails]):
            inside = part.a.components == number
            piece = Signed(_induced(part.b, inside), _induced(part.a, inside))
            block = _Block(_order(piece, budget))
            if tried:
                block = _serving(block, piece, scale, budget)
            yield {
                "vertices": part.vertices[inside][block.order].tolist(),
                "kernel": [integer_texts(z[block.order].tolist()) for z in block.kernel],
                "digits": block.digits,
            }


def integer_texts(integers: Any) -> list[str]:
    """Write integers of any length."""
    return [str(x if -(2**63) < x < 2**63 else flint.fmpz(x)) for x in integers]


def _multiple(form: Signed, b: Form, a: Form, c: Fraction) -> Fraction:
    """Return the number by which the form must be multiplied to equal c·A − B."""

    def weight(of: Form) -> Fraction:
        return sum(of.weights.take(of.keys == form.minus.keys[0]), Fraction(0))

    return (weight(b) - c * weight(a)) / form.minus.weights[0]


def _induced(form: Form, inside: Mask) -> Form:
    """Return the form on a set of vertices that no edge leaves, renumbered from 0."""
    numbers, kept = np.cumsum(inside) - 1, form.select(inside[form.tails])
    return Form(int(inside.sum()), numbers[kept.tails], numbers[kept.heads], kept.weights)


def _order(form: Signed, budget: Budget) -> Indices:
    """Return the vertices in the checker's order: it eliminates the last one first."""
    budget.tick()
    if form.size <= _SMALL:
        return np.arange(form.size)
    plus, minus = form.plus, form.minus
    tails, heads = np.append(plus.tails, minus.tails), np.append(plus.heads, minus.heads)
    budget.require(f"Ordering {form.size:,} vertices", *ordering.cost(form.size, len(tails)))
    fill = ordering.nested_dissection(form.size, tails, heads, budget)
    work = f"Checking a block of {form.size:,} vertices"
    if fill.operations > 3 * checker.MAX_UPDATES:  # each update is two operations
        raise checker.TooLarge(f"checking it would take more than {checker.MAX_UPDATES:,} steps")
    # The checker is stopped if time runs out, so only work that has no chance is refused.
    budget.require(work, 150 * fill.entries, 3e-8 * fill.operations)
    return np.argsort(-fill.ranks)


def _serving(block: _Block, form: Signed, scale: Fraction, budget: Budget) -> _Block:
    """Give a connected form's block its kernel, and then more digits, until it is accepted."""
    if _accepted(block, form, scale, budget):
        return block
    proposed = ties.proposals(form, budget)
    if tie := next((tie for tie in proposed if are_null_vectors(form, *tie)), None):
        held = np.append(tie.anchors[0], tie.spares)
        order = np.append(held, block.order[~np.isin(block.order, held)])
        block = _Block(order, tuple(map(tie.column, range(len(tie.spares)))))
    else:
        block = block._replace(digits=2 * block.digits)
    while not _accepted(block, form, scale, budget):  # ends, because no kernel is left
        block = block._replace(digits=2 * block.digits)
    return block


def _accepted(block: _Block, form: Signed, scale: Fraction, budget: Budget) -> bool:
    """Run the very steps that the checker will, since any others would round differently."""
    if block.digits > checker.MAX_DIGITS:
        raise checker.TooLarge(f"it needs more than {checker.MAX_DIGITS:,} digits")
    (tails, heads, weights), place, factor = form.edges(), np.argsort(block.order), to_flint(scale)
    pairs = zip(place[tails].tolist(), place[heads].tolist(), strict=True)
    edges = {pair: from_flint(factor * weight) for pair, weight in zip(pairs, weights, strict=True)}
    try:
        held = 1 + len(block.kernel)
        checker.check_elimination(edges, form.size, held, block.digits, budget.tick)
    except checker.TooLarge:
        raise
    except checker.Invalid:
        return False
    return True
