"""Guanghao Ye's report, sections 1, 4 and 5: sampling, and the sketch. See also `ye_matrices`."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from math import ceil, floor, isqrt
from typing import Any

import reference
from certify.claims import (
    assume,
    eigenvalues,
    exp,
    expectation,
    graphs,
    log,
    probability,
    sqrt,
    values,
)
from certify.claims.catalogue import chapter30, harvey, kyng
from certify.claims.catalogue import tools as t
from certify.claims.catalogue.sampling import RISKY, TRIED, failure_and_bound
from certify.claims.catalogue.texts import Fault
from certify.claims.catalogue.ye_matrices import COINS, chernoff_ratio, lower_tail
from certify.claims.catalogue.ye_matrices import TEXT as TEXT
from certify.claims.reals import real
from reference import Graph, Matrix, loewner_le
from reference.arithmetic.counts import Multinomial

# The weights are squares, so that W^{1/2} is exact.
_SQUARES = graphs(4, connected=True, weights=(1, 4))
_LEMMA = (
    "k > 24·ln n/ε² rows of ±1/√k keep all squared distances of n points within 1 ± ε with "
    "probability at least 1 − 1/n"
)


def _plan(g: Graph, eps: Fraction) -> reference.Sampler:
    return reference.sampler(g, "chernoff", eps=eps, tau=20)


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
    "on a large connected graph, for 1/√n < ε ≤ 1 and q = 20·ln n/ε², H is within 1 ± ε with "
    f"probability at least 1/2 {TRIED}",
    RISKY,
)
def sampling_theorem(g: Graph, p: Fraction, eps: Fraction, *, power: int = 1) -> bool:
    failure, bound = failure_and_bound(g, "chernoff", p, 1 - eps, 1 + eps)
    return failure <= bound**power


TEXT.shares("1", kyng.unbiased, harvey.cuts_follow)


@TEXT.states(
    "Theorem 4.1",
    "for semidefinite A and B = S², A ⪯ (1 + ε)B exactly when B^{+/2}·A·B^{+/2} ⪯ (1 + ε)I",
    t.sized("semidefinite", "semidefinite") * values("1/2"),
    fault=Fault(
        "mended",
        "the theorem says semidefinite where its B^{−1/2} needs definite. The next sentence deals "
        "with singular matrices, by the pseudoinverse and for one kernel, which is the case that "
        "is used.",
    ),
)
def whitening_semidefinite(a: Matrix, s: Matrix, eps: Fraction) -> bool:
    return _whitening_agrees(a, s, eps)


@TEXT.repair(
    whitening_semidefinite,
    "the same equivalence holds if B's kernel lies in A's",
    t.sized("semidefinite", "semidefinite", count=150) * values("1/2", 1),
)
def whitening_nested_kernels(a: Matrix, s: Matrix, eps: Fraction, *, nested: bool = True) -> bool:
    assume(not nested or a @ reference.matrix_projection(s) == a)
    return _whitening_agrees(a, s, eps)


TEXT.shares("4.1", chapter30.whitening_graphs, chapter30.whitened_mean)


@TEXT.states(
    "Lemma 4.2",
    "Π = L^{+/2}·L·L^{+/2} has the eigenvalue 1 n − 1 times, and 0 m − n + 1 times",
    t.SMALL,
    fault=Fault(
        "error",
        "the Π just defined is n×n, and has one eigenvalue 0. The lemma and its proof are about "
        "the m×m matrix W^{1/2}·B·L⁺·Bᵀ·W^{1/2}. Both have trace n − 1, which is all that is used.",
    ),
)
def projection_multiplicity(g: Graph) -> bool:
    return _has_stated_spectrum(reference.projection(g), g)


@TEXT.repair(
    projection_multiplicity,
    "on a connected graph, W^{1/2}·B·L⁺·Bᵀ·W^{1/2} has the eigenvalue 1 n − 1 times, and "
    "0 m − n + 1 times",
    _SQUARES + t.UNWEIGHTED,
)
def edge_projection_multiplicity(g: Graph, *, pi: Any = _edge_projection) -> bool:
    return _has_stated_spectrum(pi(g), g)


@TEXT.states("proof of Lemma 4.2", "that m×m matrix is idempotent, and fixes W^{1/2}·B", _SQUARES)
def edge_projection_idempotent(g: Graph, *, columns: Any = _weighted_incidence) -> bool:
    pi, image = _edge_projection(g), columns(g)
    return pi @ pi == pi and pi @ image == image


TEXT.shares("4.2", kyng.expected_edges)


@TEXT.states(
    "4.2",
    "H has fewer than 10 times its mean of edges with probability below 1/1000",
    t.SMALL * t.EPS,
    fault=Fault("typo", "the event is reversed: it is more than 10 times the mean that is rare."),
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
def edge_tail_upper(n: int, mean: Fraction, *, times: int = 10) -> bool:
    m = n * (n - 1) // 2
    tail = probability(t.binomial(m, Fraction(mean) / m), lambda count: count > times * mean)
    return tail <= reference.scalar_chernoff(mean, 9) < Fraction(1, 1000)


@TEXT.states(
    "4.2",
    "for k > 1, H has more than k times its mean μ of edges with probability at most "
    "exp(−(k − 1)²μ/(k + 1))",
    t.UNEVEN * values("1/5", 1) * values("6/5", 2, 4),
)
def scalar_chernoff(g: Graph, q: Fraction, k: Fraction, *, power: int = 1) -> bool:
    plan = reference.sampler(g, "chernoff", oversampling=q)
    assume((mark := k * plan.expected_edges) < g.edge_count)
    tail = probability(plan, lambda h: h.edge_count > mark)
    return tail <= exp(-((k - 1) ** 2) * plan.expected_edges / (k + 1) ** power)


@TEXT.states(
    "4.2",
    "for μ = C(n − 1)·ln n/ε², exp(−(k − 1)²μ/(k + 1)) ≤ exp(−Ckn·ln n/ε²)",
    t.SIZES * values(10, 5, 100),
    fault=Fault(
        "error",
        "the last exponent has no minus sign, so it bounds nothing. With the sign the step is "
        "false, since (k − 1)²/(k + 1) is below k, and μ below Cn·ln n/ε². The conclusion needs "
        "only the bound before it.",
    ),
)
def edge_tail_constant(n: int, k: int) -> bool:
    # Both exponents have the factor C·ln n/ε², which is above 0.
    return Fraction((k - 1) ** 2, k + 1) * (n - 1) >= k * n


@TEXT.repair(
    edge_tail_constant,
    "for that μ, n ≥ 2 and k ≥ 5, exp(−(k − 1)²μ/(k + 1)) ≤ exp(−Ckn·ln n/(4ε²))",
    t.SIZES * values(10, 5, 100),
)
def edge_tail_quarter(n: int, k: int, *, constant: int = 4) -> bool:
    return Fraction((k - 1) ** 2, k + 1) * (n - 1) >= Fraction(k * n, constant)


TEXT.shares("4.3", kyng.norm_is_leverage)


@TEXT.states(
    "(2)",
    "each summand has norm w·R/p ≤ 1/q",
    t.SMALL * t.EPS,
    fault=Fault(
        "mended",
        "(2) is stated for every edge, and fails for one whose probability is capped at 1. The end "
        "of 4.3 deals with such edges, by splitting them.",
    ),
)
def summand_norm(g: Graph, eps: Fraction) -> bool:
    plan, scores = _plan(g, eps), reference.leverage_scores(g)
    return all(scores[e] / p <= 1 / plan.oversampling for e, p in plan.probabilities.items())


@TEXT.repair(
    summand_norm,
    "each summand has norm at most 1/q, once an edge with p = 1 is split into ⌊qℓ⌋ + 1 equal parts",
    t.ROOTED * values(1, "7/5", 3, 100),
)
def summand_norm_split(g: Graph, q: Fraction, *, extra: int = 1) -> bool:
    plan = reference.sampler(g, "chernoff", oversampling=q)
    for (edge, p), score in zip(plan.probabilities.items(), plan.scores, strict=True):
        parts = floor(q * score) + extra if p == 1 else 1
        part = g.weight(edge) / (p * parts) * reference.edge_laplacian(g, edge)
        if q * t.norm(t.whiten(g, part)) > 1:
            return False
    return True


@TEXT.states(
    "4.3",
    "for 0 < ε < 1, e^−ε/(1 − ε)^(1 − ε) ≤ exp(−ε²/2) and e^ε/(1 + ε)^(1 + ε) ≤ exp(−ε²/3)",
    values(*(Fraction(k, 200) for k in range(1, 200))),
)
def simpler_tails(eps: Fraction, *, constant: int = 3) -> bool:
    return (
        log(chernoff_ratio(-eps)) <= -(eps**2) / 2
        and log(chernoff_ratio(eps)) <= -(eps**2) / constant
    )


@TEXT.states(
    "4.3",
    "for ε > 0, the terms of Theorem 2 have Pr[λmin ≤ μmin − ε·μmax] ≤ n·exp(−ε²μmax/(2R))",
    COINS,
)
def lower_tail_by_greatest_mean(a: Matrix, b: Matrix, p: Fraction, *, rate: int = 1) -> bool:
    tail, mean = lower_tail(a, b, p), eigenvalues(14 * p * (a + b))
    n, r = a.shape[0], max(t.norm(a), t.norm(b))
    return t.within_bounds(
        (tail(mean[0] - eps * mean[-1]), n * exp(-rate * eps**2 * mean[-1] / (2 * r)))
        for eps in t.SHARES
    )


TEXT.shares("4.3", chapter30.tail_arithmetic)


@TEXT.states(
    "4.3",
    "if H is not within 1 ± ε of a connected G, then ΣX ⪯ (1 − ε)·Π or ΣX ⪰ (1 + ε)·Π",
    t.ROOTED_PAIRS * values("1/4", "1/2"),
    fault=Fault(
        "gap",
        "only these two events are bounded, but the order is partial, and H can fail without "
        "either. Theorem 2, applied on the range of Π, bounds the right events by the same "
        "numbers.",
    ),
)
def events_cover_failure(g: Graph, h: Graph, eps: Fraction) -> bool:
    assume(not reference.approximates(h, g, 1 - eps, 1 + eps))
    x, pi = t.whiten(g, h), reference.projection(g)
    return loewner_le(x, (1 - eps) * pi) or loewner_le((1 + eps) * pi, x)


@TEXT.repair(
    events_cover_failure,
    "if H is not within 1 ± ε of a connected G, then on the range of Π, ΣX has λmin < 1 − ε or "
    "λmax > 1 + ε",
    t.ROOTED_PAIRS * values("1/2"),
)
def eigenvalues_cover_failure(g: Graph, h: Graph, eps: Fraction, *, least: int = 0) -> bool:
    assume(not reference.approximates(h, g, 1 - eps, 1 + eps))
    spectrum = eigenvalues(t.whiten(g, h), reference.projection(g))
    return spectrum[least] < 1 - eps or spectrum[-1] > 1 + eps


@TEXT.states(
    "4.3",
    "with C = 20, the tail n^(1 − C/3) is below 1/10000",
    t.SIZES,
    fault=Fault(
        "remark", "this needs n ≥ 6. Theorem 1 assumes a large n, so this only says how large."
    ),
)
def constant_twenty(n: int) -> bool:
    return real(n) ** "-17/3" < Fraction(1, 10**4)


@TEXT.repair(
    constant_twenty,
    "with C = 20, both tails, which fall as n grows, are below 1/10000 at n = 6, but not at 5",
)
def constant_twenty_from_six(*, tau: int = 20) -> bool:
    rates = [real(1 - Fraction(tau, c)) for c in (3, 2)]
    small = [all(real(n) ** rate < Fraction(1, 10**4) for rate in rates) for n in (5, 6)]
    return all(rate < 0 for rate in rates) and small == [False, True]


@TEXT.states(
    "Theorem 3",
    "on a connected graph, for 0 < ε < 1 and with exact solves, ⌈24·ln n/ε²⌉ rows keep every "
    "resistance within 1 ± ε with probability at least 1 − 1/n",
    graphs(3, connected=True) * values("9/10"),
)
def sketch_theorem(g: Graph, eps: Fraction, *, dimension: Any = reference.sketch_dimension) -> bool:
    k, ends = dimension(g.vertex_count, eps), list(combinations(g.vertices, 2))
    z, r = _weighted_incidence(g) @ reference.pseudoinverse(g), reference.all_resistances(g)
    # A row of signs gives each pair a squared distance. Here it is a share of the resistance.
    rows = Counter(
        tuple((signs @ z @ t.dipole(g, *pair))[0, 0] ** 2 / r[pair] for pair in ends)
        for signs in product((1, -1), repeat=g.edge_count)
    )
    law = Multinomial([Fraction(count, rows.total()) for count in rows.values()], k).outcomes()
    shares = Matrix(rows)

    def fails(counts: list[int]) -> bool:
        return any(abs(total - k) > eps * k for total in (counts @ shares).tolist()[0])

    return probability(law, fails) <= Fraction(1, g.vertex_count)


TEXT.untested("Theorem 3", "Its running time is not a statement about a small case.")


@TEXT.states("5", "on a connected graph, R(u, v) = ‖W^{1/2}·B·L⁺·(δ_u − δ_v)‖²", _SQUARES)
def resistance_is_distance(g: Graph, *, rows: Any = _weighted_incidence) -> bool:
    z = rows(g) @ reference.pseudoinverse(g)
    return all(
        t.form(z.T @ z, t.dipole(g, u, v)) == r
        for (u, v), r in reference.all_resistances(g).items()
    )


@TEXT.states(
    "Lemma 5.1",
    f"for every ε > 0, {_LEMMA} (tried on the n = 2^d corners of a cube, where one row is enough)",
    values(*range(2, 25)) * values(10, "89/5", 25),
    fault=Fault(
        "gap",
        "ε has no upper limit, here or in Theorem 3. For a large ε the lemma is false; the report "
        "needs it only for ε < 1.",
    ),
)
def johnson_lindenstrauss_for_large_eps(d: int, eps: Fraction) -> bool:
    assume(24 * log(2**d) / eps**2 < 1)
    # Whatever its signs, the row is itself a corner v. All rows treat their v and −v alike.
    row, gap = Matrix([[1] * d]), t.column([2] * d)
    return (row @ gap)[0, 0] ** 2 <= (1 + eps) * (gap.T @ gap)[0, 0]


@TEXT.repair(
    johnson_lindenstrauss_for_large_eps,
    f"for 0 < ε < 1, {_LEMMA} (tried on two points in the plane)",
    values(1, 2, 5) * values("1/2", "3/4", "9/10"),
)
def johnson_lindenstrauss(
    slope: int, eps: Fraction, *, dimension: Any = reference.sketch_dimension
) -> bool:
    v, k = (1, slope), dimension(2, eps)
    row = Counter((a * v[0] + b * v[1]) ** 2 for a, b in product((1, -1), repeat=2))
    (low, high), length = sorted(row), v[0] ** 2 + v[1] ** 2
    law = [
        (p, Fraction(i * high + (k - i) * low, k)) for p, i in t.binomial(k, Fraction(row[high], 4))
    ]
    return probability(law, lambda image: abs(image - length) <= eps * length) >= t.HALF


TEXT.untested("Theorem 5.2", "Its running time is not a statement about a small case.")


@TEXT.states(
    "Theorem 5.2",
    "a number of steps proportional to ln(1/δ) gives an x with ‖x − L⁺y‖_L ≤ δ·‖L⁺y‖_L (tried on "
    "κ·ln(1/δ) steps of Richardson's iteration, preconditioned by a spanning tree of stretch κ)",
    t.SMALL * values("1/2", "1/100"),
)
def solver_tolerance(g: Graph, delta: Fraction, *, share: Fraction = t.ONE) -> bool:
    tree, matrix = next(reference.spanning_trees(g)), reference.laplacian(g)
    kappa = reference.stretch(g, tree)
    # Each step multiplies the error by this matrix. The first x is 0.
    step = t.eye(matrix) - reference.pseudoinverse(tree) @ matrix / kappa
    error = step ** ceil(share * kappa * log(1 / delta))
    return loewner_le(error.T @ matrix @ error, delta**2 * matrix)


@TEXT.states(
    "footnote 3",
    "if Z keeps every resistance within 1 ± ε, and each row is solved for with the tolerance "
    "δ = (ε/3)·√(2(1 − ε)·w_min/((1 + ε)·n³·w_max)), the result keeps them within (1 ± ε)² (tried "
    "on Z = √(1 ± ε)·W^{1/2}·B·L⁺, with the worst errors that δ allows)",
    (_SQUARES + graphs(5, min_vertices=5, connected=True)).sample(25) * values("1/10", "1/2"),
)
def inexact_solves(g: Graph, eps: Fraction, *, power: int = 3) -> bool:
    spread = min(g.arrays.weights) / max(g.arrays.weights)
    delta = eps / 3 * sqrt(2 * (1 - eps) * spread / ((1 + eps) * g.vertex_count**power))
    z, scores = _weighted_incidence(g) @ reference.pseudoinverse(g), reference.leverage_scores(g)
    for u, v in combinations(g.vertices, 2):
        r = t.form(reference.pseudoinverse(g), dipole := t.dipole(g, u, v))
        # A row's squared L-norm is its edge's leverage. By Cauchy–Schwarz, an error of that row
        # can move its product with the dipole by δ·√(leverage·R), and no further. The factor
        # √(1 ± ε) scales both, and so cancels one factor of (1 ± ε)².
        sizes = map(abs, (z @ dipole).T.tolist()[0])
        rows = [(x, delta * sqrt(s * r)) for x, s in zip(sizes, scores.values(), strict=True)]
        low = sum((x - move) ** 2 for x, move in rows if x > move)
        if not (1 - eps) * r <= low <= sum((x + move) ** 2 for x, move in rows) <= (1 + eps) * r:
            return False
    return True


@TEXT.states(
    "5, step 1",
    "a k×n matrix Q can multiply W^{1/2}·B",
    _SQUARES,
    fault=Fault(
        "typo", "Q is given n columns. W^{1/2}·B has a row for each edge, so Q must be k×m."
    ),
)
def sketch_shape(g: Graph) -> bool:
    return _weighted_incidence(g).shape[0] == g.vertex_count


@TEXT.repair(
    sketch_shape,
    "on a connected graph, a random row of m signs, times W^{1/2}·B·L⁺·(δ_u − δ_v), has the mean "
    "square R(u, v)",
    _SQUARES,
)
def sketch_by_edges(g: Graph, *, entries: Any = (1, -1)) -> bool:
    z = _weighted_incidence(g) @ reference.pseudoinverse(g)
    chance = Fraction(1, 2**g.edge_count)
    law = [(chance, Matrix([signs]) @ z) for signs in product(entries, repeat=g.edge_count)]
    gram = expectation(law, lambda row: row.T @ row)
    return all(
        t.form(gram, t.dipole(g, *edge)) == r for edge, r in reference.resistances(g).items()
    )
