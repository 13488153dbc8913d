"""Guanghao Ye's report, sections 1, 4 and 5: sampling, and the sketch. See also `ye_matrices`."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from math import floor, isqrt

import reference
from certify.claims import (
    assume,
    eigenvalues,
    exp,
    expectation,
    graphs,
    log,
    probability,
    simulate,
    values,
)
from certify.claims.catalogue import chapter30, harvey, kyng
from certify.claims.catalogue import tools as t
from certify.claims.catalogue.ye_matrices import COINS, chernoff_ratio, lower_tail
from certify.claims.catalogue.ye_matrices import TEXT as TEXT
from certify.claims.reals import real
from certify.claims.signals import SIMULATION
from reference import Graph, Matrix, loewner_le

_LOPSIDED = graphs(4, connected=True, weights=("1/1000", 1))
# The weights are squares, so that W^{1/2} is exact.
_SQUARES = graphs(4, connected=True, weights=(1, 4))


def _plan(g: Graph, eps: Fraction, method: str = "chernoff") -> reference.Sampler:
    return reference.sampler(g, method, eps=eps, tau=20)


def _weighted_incidence(g: Graph) -> Matrix:
    """Return W^{1/2}·B."""
    return Matrix.diagonal(isqrt(int(w)) for _, _, w in g.weighted_edges()) @ reference.incidence(g)


def _edge_projection(g: Graph) -> Matrix:
    return _weighted_incidence(g) @ reference.pseudoinverse(g) @ _weighted_incidence(g).T


def _has_stated_spectrum(pi: Matrix, g: Graph) -> bool:
    spectrum, n, m = eigenvalues(pi), g.vertex_count, g.edge_count
    return [sum(x == value for x in spectrum) for value in (1, 0)] == [n - 1, m - n + 1]


def _whitening_agrees(a: Matrix, s: Matrix, eps: Fraction) -> bool:
    whitened = t.inverse(s) @ a @ t.inverse(s)
    return loewner_le(a, (1 + eps) * s @ s) == loewner_le(whitened, (1 + eps) * t.eye(a))


@TEXT.states(
    "Theorem 1",
    "for 1/√n < ε and q = 20·ln n/ε², H is within 1 ± ε with probability at least 1/2 (tried "
    "where an edge can be dropped, though the theorem asks for a large n)",
    _LOPSIDED * values("3/5", "9/10"),
)
def sampling_theorem(g: Graph, eps: Fraction) -> bool:
    plan = _plan(g, eps)
    assume(eps**2 * g.vertex_count > 1 and plan.expected_edges < g.edge_count)
    return probability(plan, lambda h: reference.approximates(h, g, 1 - eps, 1 + eps)) >= t.HALF


TEXT.shares("1", kyng.unbiased, harvey.cuts_follow)


@TEXT.states(
    "Theorem 4.1",
    "for semidefinite A and B = S², A ⪯ (1 + ε)B exactly when B^{+/2}·A·B^{+/2} ⪯ (1 + ε)I",
    t.sized("semidefinite", "semidefinite") * values("1/2"),
    fault="B may be singular. Then B^{−1/2} does not exist, and with the pseudoinverse in its "
    "place the right side is blind to A on B's kernel.",
)
def whitening_semidefinite(a: Matrix, s: Matrix, eps: Fraction) -> bool:
    return _whitening_agrees(a, s, eps)


@TEXT.repair(
    whitening_semidefinite,
    "the same equivalence holds if B's kernel lies in A's",
    t.sized("semidefinite", "semidefinite", count=150) * values("1/2", 1),
)
def whitening_nested_kernels(a: Matrix, s: Matrix, eps: Fraction) -> bool:
    assume(a @ reference.matrix_projection(s) == a)
    return _whitening_agrees(a, s, eps)


TEXT.shares("4.1", chapter30.whitening_graphs, chapter30.whitened_mean)


@TEXT.states(
    "Lemma 4.2",
    "Π = L^{+/2}·L·L^{+/2} has the eigenvalue 1 n − 1 times, and 0 m − n + 1 times",
    t.SMALL,
    fault="the Π just defined is n×n, and has one eigenvalue 0. The lemma and its proof are about "
    "the m×m matrix W^{1/2}·B·L⁺·Bᵀ·W^{1/2}. Both have trace n − 1, which is all that is used.",
)
def projection_multiplicity(g: Graph) -> bool:
    return _has_stated_spectrum(reference.projection(g), g)


@TEXT.repair(
    projection_multiplicity,
    "W^{1/2}·B·L⁺·Bᵀ·W^{1/2} has the eigenvalue 1 n − 1 times, and 0 m − n + 1 times",
    _SQUARES + t.UNWEIGHTED,
)
def edge_projection_multiplicity(g: Graph) -> bool:
    return _has_stated_spectrum(_edge_projection(g), g)


@TEXT.states("proof of Lemma 4.2", "that m×m matrix is idempotent, and fixes W^{1/2}·B", _SQUARES)
def edge_projection_idempotent(g: Graph) -> bool:
    pi, image = _edge_projection(g), _weighted_incidence(g)
    return pi @ pi == pi and pi @ image == image


TEXT.shares("4.2", kyng.expected_edges)


@TEXT.states(
    "4.2",
    "H has fewer than 10 times its mean of edges with probability below 1/1000",
    t.SMALL * t.EPS,
    fault="the event is reversed, and the display before it has lost the minus sign of its last "
    "exponent, so that it bounds nothing.",
)
def edge_tail(g: Graph, eps: Fraction) -> bool:
    plan = _plan(g, eps)
    return probability(plan, lambda h: h.edge_count < 10 * plan.expected_edges) < Fraction(1, 1000)


@TEXT.repair(
    edge_tail,
    "if its mean μ is 1 or more, the number of edges is above 10μ with probability at most "
    "exp(−81μ/11) < 1/1000 (tried on cliques, where it is binomial)",
    values(6, 10, 16) * values(1, "6/5", 4),
)
def edge_tail_upper(n: int, mean: Fraction) -> bool:
    m = n * (n - 1) // 2
    tail = probability(t.binomial(m, Fraction(mean) / m), lambda count: count > 10 * mean)
    return tail <= reference.scalar_chernoff(mean, 9) < Fraction(1, 1000)


@TEXT.states(
    "4.2",
    "for k > 1, H has more than k times its mean μ of edges with probability at most "
    "exp(−(k − 1)²μ/(k + 1))",
    t.UNEVEN * values("1/5", 1) * values("6/5", 2, 4),
)
def scalar_chernoff(g: Graph, q: Fraction, k: Fraction) -> bool:
    plan = reference.sampler(g, "chernoff", oversampling=q)
    assume((mark := k * plan.expected_edges) < g.edge_count)
    tail = probability(plan, lambda h: h.edge_count > mark)
    return tail <= exp(-((k - 1) ** 2) * plan.expected_edges / (k + 1))


TEXT.shares("4.3", kyng.norm_is_leverage)


@TEXT.states(
    "(2)",
    "each summand has norm w·R/p ≤ 1/q",
    t.SMALL * t.EPS,
    fault="this fails for an edge whose probability is capped at 1. The end of 4.3 allows for "
    "such edges, by splitting them.",
)
def summand_norm(g: Graph, eps: Fraction) -> bool:
    plan, scores = _plan(g, eps), reference.leverage_scores(g)
    return all(scores[e] / p <= 1 / plan.oversampling for e, p in plan.probabilities.items())


@TEXT.repair(
    summand_norm,
    "each summand has norm at most 1/q, once an edge with p = 1 is split into ⌊qℓ⌋ + 1 equal parts",
    t.ROOTED * values(1, "7/5", 3, 100),
)
def summand_norm_split(g: Graph, q: Fraction) -> bool:
    plan = reference.sampler(g, "chernoff", oversampling=q)
    for (edge, p), score in zip(plan.probabilities.items(), plan.scores, strict=True):
        parts = floor(q * score) + 1 if p == 1 else 1
        part = g.weight(edge) / (p * parts) * reference.edge_laplacian(g, edge)
        if q * t.norm(t.whiten(g, part)) > 1:
            return False
    return True


@TEXT.states(
    "4.3",
    "for 0 < ε < 1, e^−ε/(1 − ε)^(1 − ε) ≤ exp(−ε²/2) and e^ε/(1 + ε)^(1 + ε) ≤ exp(−ε²/3)",
    values(*(Fraction(k, 200) for k in range(1, 200))),
)
def simpler_tails(eps: Fraction) -> bool:
    return log(chernoff_ratio(-eps)) <= -(eps**2) / 2 and log(chernoff_ratio(eps)) <= -(eps**2) / 3


@TEXT.states("4.3", "Pr[λmin ≤ μmin − ε·μmax] ≤ n·exp(−ε²μmax/(2R))", COINS)
def lower_tail_by_greatest_mean(a: Matrix, b: Matrix, p: Fraction) -> bool:
    tail, mean = lower_tail(a, b, p), eigenvalues(14 * p * (a + b))
    n, r = a.shape[0], max(t.norm(a), t.norm(b))
    return t.within_bounds(
        (tail(mean[0] - eps * mean[-1]), n * exp(-(eps**2) * mean[-1] / (2 * r)))
        for eps in t.SHARES
    )


TEXT.shares("4.3", chapter30.tail_arithmetic)


@TEXT.states(
    "4.3",
    "with C = 20, the tail n^(1 − C/3) is below 1/10000",
    t.SIZES,
    fault="this needs n ≥ 6. Theorem 1 does assume a large n, so this only says how large.",
)
def constant_twenty(n: int) -> bool:
    return real(n) ** "-17/3" < Fraction(1, 10**4)


@TEXT.repair(
    constant_twenty,
    "with C = 20, both tails, which fall as n grows, are below 1/10000 at n = 6, but not at 5",
)
def constant_twenty_from_six() -> bool:
    rates = [real(1 - Fraction(20, c)) for c in (3, 2)]
    small = [all(real(n) ** rate < Fraction(1, 10**4) for rate in rates) for n in (5, 6)]
    return all(rate < 0 for rate in rates) and small == [False, True]


@TEXT.states(
    "Theorem 3",
    "with exact solves, ⌈24·ln n/ε²⌉ rows keep every resistance within 1 ± ε with probability at "
    "least 1 − 1/n",
    graphs(4, connected=True) * values("1/2"),
    caveat=SIMULATION,
)
def sketch_theorem(g: Graph, eps: Fraction) -> bool:
    k = reference.sketch_dimension(g.vertex_count, eps)
    exact = {pair: Fraction(r) for pair, r in reference.all_resistances(g).items()}
    embedding = _weighted_incidence(g) @ reference.pseudoinverse(g)

    def fails(seed: int) -> bool:
        signs = reference.SplitMix64(seed).signs(k * g.edge_count).astype(int)
        z = Matrix(signs.reshape(k, -1).tolist()) @ embedding
        gram = z.T @ z / k
        return any(
            abs(t.form(gram, t.dipole(g, u, v)) - exact[u, v]) > eps * exact[u, v]
            for u, v in combinations(g.vertices, 2)
        )

    return simulate(fails, 40) <= Fraction(1, g.vertex_count)


TEXT.untested("Theorem 3", "Its running time is not a statement about a small case.")


@TEXT.states("5", "R(u, v) = ‖W^{1/2}·B·L⁺·(δ_u − δ_v)‖²", _SQUARES)
def resistance_is_distance(g: Graph) -> bool:
    z = _weighted_incidence(g) @ reference.pseudoinverse(g)
    return all(
        t.form(z.T @ z, t.dipole(g, u, v)) == r
        for (u, v), r in reference.all_resistances(g).items()
    )


@TEXT.states(
    "Lemma 5.1",
    "k > 24·ln n/ε² rows of ±1/√k keep all squared distances within 1 ± ε with probability at "
    "least 1 − 1/n (tried on two points in the plane)",
    values(1, 2, 5) * values("1/2", "3/4", "9/10"),
)
def johnson_lindenstrauss(slope: int, eps: Fraction) -> bool:
    v, k = (1, slope), reference.sketch_dimension(2, eps)
    row = Counter((a * v[0] + b * v[1]) ** 2 for a, b in product((1, -1), repeat=2))
    (low, high), length = sorted(row), v[0] ** 2 + v[1] ** 2
    law = [
        (p, Fraction(i * high + (k - i) * low, k)) for p, i in t.binomial(k, Fraction(row[high], 4))
    ]
    return probability(law, lambda image: abs(image - length) <= eps * length) >= t.HALF


TEXT.untested("Theorem 5.2", "It says that a solver with a certain running time exists.")
TEXT.untested("footnote 3", "The tolerance δ is for that solver, and is quoted without proof.")


@TEXT.states(
    "5, step 1",
    "a k×n matrix Q can multiply W^{1/2}·B",
    _SQUARES,
    fault="Q is given n columns. W^{1/2}·B has a row for each edge, so Q must be k×m.",
)
def sketch_shape(g: Graph) -> bool:
    return _weighted_incidence(g).shape[0] == g.vertex_count


@TEXT.repair(
    sketch_shape,
    "a random row of m signs, times W^{1/2}·B·L⁺·(δ_u − δ_v), has the mean square R(u, v)",
    _SQUARES,
)
def sketch_by_edges(g: Graph) -> bool:
    z = _weighted_incidence(g) @ reference.pseudoinverse(g)
    chance = Fraction(1, 2**g.edge_count)
    law = [(chance, Matrix([signs]) @ z) for signs in product((1, -1), repeat=g.edge_count)]
    gram = expectation(law, lambda row: row.T @ row)
    return all(
        t.form(gram, t.dipole(g, *edge)) == r for edge, r in reference.resistances(g).items()
    )
