"""The hints with which the checker sees that a form is never negative, block by block."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import flint
import numpy as np
from scipy.sparse import csgraph, csr_array

from certify import checker
from certify.basics.budget import Budget
from certify.proof import ties
from certify.proof.forms import Form, parts
from certify.proof.hints import factors
from certify.proof.quotients import from_flint, to_flint
from certify.proof.signed import Signed
from certify.proof.tree import Forest
from reference.arithmetic.weights import Mask, split

BLOCK_LIMIT = 1000

# The bits in an entry of the factor. Doubles serve for these, and fixed point for more.
_FLOAT_BITS = (28, 48)


def blocks(b: Form, a: Form, c: Fraction, unit: Fraction) -> Iterator[dict[str, Any]]:
    """Yield the blocks that prove unit·(c·A − B) semidefinite, which it must be, for unit > 0."""
    form = Signed.excess(b, a, c)
    if not form.minus.edge_count:
        return
    scale = unit * _multiple(form, b, a, c)
    components = form.plus.components
    if (largest := np.bincount(components)[components[form.minus.tails]].max()) > BLOCK_LIMIT:
        raise checker.TooLarge(
            f"the proof needs a block of {largest:,} vertices, and certificates stop at "
            f"{BLOCK_LIMIT:,}"
        )
    for part in parts(form.minus, form.plus):  # a part may hold several small components
        for number in np.unique(part.a.components[part.b.tails]):
            inside = part.a.components == number
            block = _block(Signed(_induced(part.b, inside), _induced(part.a, inside)), scale)
            yield block | {"vertices": part.vertices[inside][block["vertices"]].tolist()}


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


def _block(form: Signed, scale: Fraction) -> dict[str, Any]:
    """Return the hints for a form whose positive edges connect its vertices."""
    plain = _Coordinates(form, scale, None)
    for bits in _FLOAT_BITS:
        if block := plain.block(bits):
            return block
    tie = ties.remove_kernel(form, Budget())
    coordinates, bits = (_Coordinates(form, scale, tie), _FLOAT_BITS[-1]) if tie else (plain, 128)
    while not (block := coordinates.block(bits)):  # ends, because the kernel has been removed
        bits *= 2
    return block


class _Coordinates:
    """A block's vertices in the checker's order, and its steps along a heaviest spanning tree."""

    def __init__(self, form: Signed, scale: Fraction, tie: ties.Tie | None) -> None:
        spares = tie.spares.tolist() if tie else []
        ground = int(tie.into[spares[0]]) if tie else 0
        forest = Forest.spanning((form.merged(tie.into) if tie else form).plus)
        reached, parents = _rooted(forest, ground)
        self.order = [ground, *spares, *reached[1:]]
        self.held = 1 + len(spares)
        place = np.argsort(self.order).tolist()
        self.kernel = (
            [tie.column(k)[self.order].tolist() for k in range(len(spares))] if tie else []
        )
        self.steps = [
            [place[v] - self.held, place[parents[v]] - self.held]
            for v in reached[:0:-1]
            if parents[v] != ground
        ]
        tails, heads, weights = form.edges()
        factor = to_flint(scale)
        self.edges = {
            (place[i], place[j]): from_flint(factor * weight)
            for i, j, weight in zip(tails.tolist(), heads.tolist(), weights, strict=True)
        }
        self.lightest = min(forest.edge_exponents.tolist(), default=0) + split(scale)[1]

    def block(self, bits: int) -> dict[str, Any] | None:
        """Return the hints, unless a factor with entries of this many bits is too coarse."""
        # The lightest edge of the tree still has 2·bits binary digits after rounding.
        precision = max(2 * bits + 2 - self.lightest, 0)
        if precision > checker.MAX_PRECISION:
            raise checker.TooLarge(f"it needs more than {checker.MAX_PRECISION:,} binary places")
        matrix = checker.rounded_matrix(self.edges, len(self.order), self.held, precision)
        checker.change_basis(matrix, self.steps)
        shifts = [max(row[i].bit_length() // 2 - bits, 0) for i, row in enumerate(matrix)]
        factor = _factor(checker.shifted(matrix, shifts), bits) if matrix else []
        if factor is None:
            return None
        return {
            "vertices": self.order,
            "kernel": list(map(integer_texts, self.kernel)),
            "precision": precision,
            "steps": self.steps,
            "shifts": shifts,
            "factor": list(map(integer_texts, factor)),
        }


def _factor(matrix: list[list[int]], bits: int) -> list[list[Any]] | None:
    """Factor a matrix whose diagonal is below 2·4^bits, less a margin that covers the errors."""
    size = len(matrix)
    if bits in _FLOAT_BITS:
        floats = np.array(matrix, dtype=np.float64)
        # Rounding the factor to integers, and then the backward error of Cholesky's method.
        floats[np.diag_indices(size)] -= 2 * size**1.5 * 2.0**bits + size**2 * 2.0 ** (
            2 * bits - 49
        )
        if (upper := factors.factor_panel(floats)) is None:
            return None
        return [row[: i + 1].tolist() for i, row in enumerate(np.rint(upper.T).astype(np.int64))]
    rows = [list(map(flint.fmpz, row[: i + 1])) for i, row in enumerate(matrix)]
    # Each entry of the remainder is that of a division by a pivot, which is below 2^(bits + 1).
    factor = factors.fixed_point_factor(rows, -size << (bits + 2))
    return factor if factor[-1][-1] else None


def _rooted(forest: Forest, root: int) -> tuple[list[int], list[int]]:
    """Return the vertices of the root's tree, each after its parent, and the parents."""
    vertices, branches = np.argsort(forest.places), forest.branches
    ends = vertices[branches], vertices[forest.parents[branches]]
    tree = csr_array((np.ones(len(branches)), ends), shape=(len(vertices),) * 2)
    order, parents = csgraph.breadth_first_order(tree, root, directed=False)
    return order.tolist(), parents.tolist()
