"""The deterministic sparsifier of Batson, Spielman and Srivastava (Twice-Ramanujan Sparsifiers)."""

import math
from fractions import Fraction

import numpy as np

from reference.arithmetic.arguments import ArgumentError, above, proper
from reference.arithmetic.balls import square_root
from reference.arithmetic.limits import BARRIER, announce, require_size
from reference.arithmetic.rationals import Number
from reference.arithmetic.weights import Floats, Weights
from reference.components import grounded_incidence, heaviest_forest
from reference.graph import Graph, from_arrays


def bss(graph: Graph, *, eps: Number | None = None, oversampling: Number | None = None) -> Graph:
    """Return an H with at most ⌈d·r⌉ edges and λmax/λmin ≤ ((√d + 1)/(√d − 1))², for r = rank L.

    d > 1 is `oversampling`, or else the least for `eps`. H is scaled to centre its eigenvalues on
    1, so it is within ε = 2√d/(d + 1). If G has no more edges than that, H is G. The steps are
    chosen in floating point, so it is `approximates` or `certify.check` that proves the bound.

    >>> from reference import approximates, complete
    >>> h = bss(complete(12), oversampling=4)
    >>> h.edge_count <= 44, approximates(h, complete(12), "1/5", "9/5")
    (True, True)
    """
    d = bss_degree(eps, oversampling)
    rank = graph.vertex_count - len(graph.components())
    if (steps := math.ceil(d * rank)) >= graph.edge_count:
        return graph
    # A clique of n vertices takes about 7·n⁵ operations at ε = 1/2.
    require_size("bss", round((steps * graph.edge_count * rank**2 / 7) ** 0.2), BARRIER)
    announce("bss", 48 * graph.edge_count * rank, 3e-10 * graph.edge_count * rank**2)
    factors = _barrier_steps(_isotropic_vectors(graph), math.sqrt(d), steps)
    kept = sorted(factors)
    weights = Weights.of(factors[k] * graph.arrays.weights[k] for k in kept)
    return from_arrays(graph.vertices, graph.arrays.tails[kept], graph.arrays.heads[kept], weights)


def bss_degree(eps: Number | None, oversampling: Number | None) -> Fraction:
    """Return d: as given, or solving 2√d/(d + 1) = ε and rounded up to six decimals."""
    slack = None if eps is None else proper("eps", eps)
    if oversampling is not None:
        if (d := above("oversampling", oversampling, 1)) < Fraction("1.000001"):
            raise ArgumentError(
                f"oversampling must be at least 1.000001 for bss, not {oversampling}"
            )
        return d
    if slack is None:
        raise ArgumentError("give eps or oversampling")
    d = (1 + square_root(1 - slack**2, 40)) ** 2 / slack**2
    return Fraction(math.ceil(d * 10**6), 10**6)


def _barrier_steps(vectors: Floats, root: float, steps: int) -> dict[int, Fraction]:
    """Add one t·v·vᵀ to A per step, keeping its eigenvalues between two advancing barriers.

    Neither potential, Σ 1/(u − λ) or Σ 1/(λ − l), rises if U(v) ≤ 1/t ≤ L(v), and some v has
    U(v) ≤ L(v). Near-ties go to the first edge and t is rounded, to keep rounding from choosing.
    """
    rank = vectors.shape[1]
    stride = (root + 1) / (root - 1)
    lower, upper = -rank * root, rank * root * stride
    a = np.zeros((rank, rank))
    factors: dict[int, Fraction] = {}
    for _ in range(steps):
        announce("A step of bss")
        values, basis = np.linalg.eigh(a)
        squares = (vectors @ basis) ** 2
        to_upper, to_lower = 1 / (upper + stride - values), 1 / (values - lower - 1)
        upper_drop = stride * (to_upper / (upper - values)).sum()
        lower_rise = (to_lower / (values - lower)).sum()
        least = squares @ (to_upper**2 / upper_drop + to_upper)  # U(v)
        most = squares @ (to_lower**2 / lower_rise - to_lower)  # L(v)
        room = most - least
        k = int(np.argmax(room >= room.max() * (1 - 1e-6)))
        t = _short(2 / (least[k] + most[k]))
        factors[k] = factors.get(k, Fraction(0)) + t
        a += float(t) * np.outer(vectors[k], vectors[k])
        lower, upper = lower + 1, upper + stride
    values = np.linalg.eigvalsh(a)
    scale = _short(2 / (values[0] + values[-1]))
    return {k: scale * factor for k, factor in factors.items()}


def _isotropic_vectors(graph: Graph) -> Floats:
    """Return the rows √w·L^{+/2}·b of the edges, in some orthonormal basis of range(L).

    Each edge is written as its path in a heaviest forest, with entries ±√(w/w_tree). None exceeds
    1 and the forest's own rows are the identity, so wide weights do no harm.
    """
    from scipy.linalg import solve_triangular

    b, forest = grounded_incidence(graph)[0], heaviest_forest(graph)
    paths = b @ np.rint(np.linalg.inv(b[forest].toarray()))
    mantissas, exponents = graph.arrays.weights.rounded
    shifts = np.clip(exponents[:, None] - exponents[forest], -600, 0).astype(np.int32)
    rows = paths * np.sqrt(np.ldexp(mantissas[:, None] / mantissas[forest], shifts))
    return solve_triangular(np.linalg.qr(rows, mode="r"), rows.T, trans="T").T


def _short(value: float) -> Fraction:
    return Fraction(f"{value:.7e}")
