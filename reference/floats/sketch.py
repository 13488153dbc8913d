"""The Johnson–Lindenstrauss sketch Z = Q·W^{1/2}·B·L⁺, in which R(u, v) ≈ ‖Z(e_u − e_v)‖²."""

from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from reference.arithmetic.arguments import ArgumentError, proper, whole
from reference.arithmetic.balls import ball, ceiling, upper_decimal
from reference.arithmetic.judging import mark_rounded
from reference.arithmetic.limits import announce
from reference.arithmetic.randomness import SplitMix64
from reference.arithmetic.rationals import Number
from reference.arithmetic.weights import Floats
from reference.components import numbers_of
from reference.floats.solver import potentials_solver
from reference.graph import Graph

_MOST_ROWS = 10**6
_BLOCK_ENTRIES = 2**21


def sketch_dimension(n: int, eps: Number) -> int:
    """Return k = ⌈24·ln n/ε²⌉, the number of rows of Q.

    >>> sketch_dimension(1000, 0.5)
    664
    """
    factor, n = 24 / proper("eps", eps) ** 2, whole("n", n, 1)
    return ceiling(lambda: ball(factor) * ball(n).log())


def sketch_tolerance(graph: Graph, eps: Number, *, digits: int = 15) -> Decimal:
    """Return δ = (ε/3)·√(2(1 − ε)·w_min/((1 + ε)·n³·w_max)), a solve's relative error in ‖·‖_L."""
    slack = proper("eps", eps)
    if not graph.edge_count:
        raise ArgumentError("the graph has no edges")
    mantissas, exponents = graph.arrays.weights.rounded
    lightest, heaviest = (
        graph.arrays.weights[k] for k in np.lexsort((mantissas, exponents))[[0, -1]]
    )
    square = 2 * (1 - slack) * lightest / ((1 + slack) * graph.vertex_count**3 * heaviest)
    return upper_decimal(lambda: ball(slack / 3) * ball(square).sqrt(), digits)


def resistance_sketch(graph: Graph, eps: Number, seed: int = 0) -> Floats:
    """Return the k×n array Z, for a random k×m matrix Q of ±1/√k.

    With probability at least 1 − 1/n, every ‖Z(e_u − e_v)‖² within a component is within 1 ± ε of
    R(u, v). Weights so wide that doubles cannot meet `sketch_tolerance` raise ValueError.
    """
    mark_rounded()
    mantissas, exponents = graph.arrays.weights.rounded
    if np.abs(exponents).max(initial=0) > 900:
        raise ArgumentError("the weights are beyond the range of doubles; scale them first")
    blocks = sketch_blocks(graph, np.ldexp(mantissas, exponents), eps, seed)
    z, numbers = np.hstack([np.empty((graph.vertex_count, 0)), *blocks]), numbers_of(graph)
    sums = np.zeros_like(z)
    np.add.at(sums, numbers, z)
    return (z - sums[numbers] / np.bincount(numbers)[numbers, None]).T


def sketch_blocks(graph: Graph, weights: Floats, eps: Number, seed: int) -> Iterator[Floats]:
    """Yield Zᵀ = L⁺·Bᵀ·W^{1/2}·Qᵀ a few columns at a time, up to a constant on each component."""
    generator, k = SplitMix64(seed), sketch_dimension(max(graph.vertex_count, 1), eps)
    if k > _MOST_ROWS:
        raise ArgumentError(f"the sketch would need more than {_MOST_ROWS:,} solves; raise its eps")
    if not (m := graph.edge_count):
        return
    announce(f"A sketch of {m:,} edges", 200 * m + 40 * min(256 * m, _BLOCK_ENTRIES))
    solve = potentials_solver(graph, weights, float(sketch_tolerance(graph, eps)), k**-0.5)
    width = min(max(_BLOCK_ENTRIES // m, 1), 256)
    for start in range(0, k, width):
        announce("A block of the sketch")
        q = np.column_stack([generator.signs(m) for _ in range(min(width, k - start))])
        yield solve(np.sqrt(weights / k)[:, None] * q)
