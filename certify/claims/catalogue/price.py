"""Eric Price's Lecture 21: Bernstein, Rudelson–Vershynin, and sampling with replacement."""

from fractions import Fraction
from itertools import combinations
from math import prod
from typing import Any

import reference
from certify.claims import assume, exp, expectation, graphs, probability, sqrt, values
from certify.claims.catalogue import harvey, kyng_matrices
from certify.claims.catalogue import tools as t
from certify.claims.catalogue.texts import Fault, Text, numbered
from certify.claims.reals import Real, real
from reference import Graph, Matrix, laplacian

TEXT = Text("price", "Price, Lecture 21", numbered(Theorem="1"))
_VECTORS = t.sized("square") * values(1, "1/2", "1/3")
_COINS = values(1, 2, 10, 50) * values("1/2", "1/10")
_UNNAMED = "Its constant is not named, so no finite case can contradict it."


def _tree_chances(g: Graph) -> dict[tuple[object, object], Fraction]:
    """Return each edge's chance to be in a tree drawn by the product of its weights, by listing."""
    trees = {
        edges: prod(map(g.weight, edges), start=Fraction(1))
        for edges in combinations(g.edges, g.vertex_count - 1)
        if len(Graph.from_edges(edges, g.vertices).components()) == 1
    }
    whole = sum(trees.values(), Fraction(0))
    return {e: sum(w for tree, w in trees.items() if e in tree) / whole for e in g.edges}


def _centred(rows: Matrix) -> tuple[list[tuple[Fraction, Matrix]], Fraction]:
    """Return the outcomes of Y = XXᵀ − E[XXᵀ], and K², where X is a random row."""
    squares = [t.column(row) @ t.column(row).T for row in rows.tolist()]
    mean = sum(squares[1:], squares[0]) / len(squares)
    assume(t.norm(mean) <= 1)
    law = [(Fraction(1, len(squares)), square - mean) for square in squares]
    return law, max(square.trace() for square in squares)


@TEXT.states(
    "2.1",
    "for t > 0, independent terms of size at most K, with E[ΣX] = 0 and ΣE[X²] ≤ σ², have "
    "Pr[|ΣX| ≥ t] ≤ 2·exp(−min(t²/σ², t/K)/4)",
    values(4, 16, 60) * values("1/10", "1/2") * values(0, "1/4"),
)
def scalar_bernstein(k: int, p: Fraction, shift: Fraction, *, rate: int = 1) -> bool:
    # Half of the k terms are coin − p + shift, and half are coin − p − shift.
    bound, variance = 1 - p + shift, k * (p * (1 - p) + shift**2)
    sizes = [(chance, abs(i - k * p)) for chance, i in t.binomial(k, p)]
    return t.within_bounds(
        (
            probability(sizes, Fraction(s).__le__),
            reference.scalar_bernstein(rate * s, bound, variance),
        )
        for s in range(1, k + 1)
    )


@TEXT.states(
    "(1)",
    "a sum X of independent symmetric terms of mean 0 and norm at most K, with ‖E[X²]‖ ≤ σ², has "
    "Pr[‖X‖ ≥ t] ≤ 2n·exp(−C·min(t²/σ², t/K)) (tried with the C = 1/4 of the scalar case)",
    kyng_matrices.COINS,
)
def matrix_bernstein(a: Matrix, b: Matrix, p: Fraction, *, constant: Any = t.HALF / 2) -> bool:
    outcomes, k, variance = kyng_matrices.centred_coins(a, b, 8, p)
    norms = [(chance, t.norm(x)) for chance, x in outcomes]
    return t.within_bounds(
        (
            probability(norms, real(s).__le__),
            2 * a.shape[0] * exp(-constant * s**2 / max(variance, s * k)),
        )
        for s in (4, 6, 9, 13, 20, 30)
    )


TEXT.untested("Theorem 1", f"{_UNNAMED} Its case n = 1 and the steps of its proof follow.")


def _coins_deviation(m: int, p: Fraction) -> Fraction:
    """Return the left side of Theorem 1 for m coins, which are vectors with n = 1 and K = 1."""
    return expectation(t.binomial(m, p), lambda count: abs(Fraction(count, m) - p))


@TEXT.states(
    "Theorem 1",
    "for n = 1, the mean deviation is at most a constant times K·√(ln n/m) (tried on coins)",
    _COINS,
    fault=Fault(
        "remark",
        "the bound is 0 at n = 1, whatever its constant. Bounds of this kind are meant for n ≥ 2; "
        "with ln 2n, which (1) gives, it covers n = 1 too.",
    ),
)
def deviation_in_one_dimension(m: int, p: Fraction) -> bool:
    return _coins_deviation(m, p) <= reference.rudelson_vershynin(1, m, bound=1)


@TEXT.repair(
    deviation_in_one_dimension,
    "for n = 1, the mean deviation is at most K·√(ln 2n/m) (tried on coins)",
    _COINS,
)
def deviation_with_twice_n(m: int, p: Fraction, *, power: int = 1) -> bool:
    return _coins_deviation(m, p) <= reference.rudelson_vershynin(2, m**power, bound=1)


@TEXT.states("2.3", "if ‖X‖ ≤ K and ‖E[XXᵀ]‖ ≤ 1, then Y = XXᵀ − E[XXᵀ] has ‖Y‖ ≤ K² + 1", _VECTORS)
def summand_norm(rows: Matrix, scale: Fraction, *, share: Fraction = t.ONE) -> bool:
    law, k_squared = _centred(scale * rows)
    return all(t.norm(y) <= share * (k_squared + 1) for _, y in law)


@TEXT.states("2.3", "under the same hypotheses, ‖E[Y²]‖ ≤ K² + 1", _VECTORS)
def variance(rows: Matrix, scale: Fraction, *, share: Fraction = t.ONE) -> bool:
    law, k_squared = _centred(scale * rows)
    return t.norm(expectation(law, lambda y: y @ y)) <= share * (k_squared + 1)


@TEXT.states(
    "2.3",
    "K² + 1 ≤ 2K², for any bound K on the vectors' norms",
    values("1/2", 1, 2),
    fault=Fault(
        "gap",
        "this step, made twice, needs K ≥ 1, which the hypotheses do not give. The two bounds of "
        "2K² are true all the same.",
    ),
)
def norm_step(k: Fraction) -> bool:
    return k**2 + 1 <= 2 * k**2


@TEXT.repair(norm_step, "for every K, ‖Y‖ ≤ K² and ‖E[Y²]‖ ≤ K², so both are at most 2K²", _VECTORS)
def norm_step_for_every_k(rows: Matrix, scale: Fraction, *, share: Fraction = t.ONE) -> bool:
    law, k_squared = _centred(scale * rows)
    second = expectation(law, lambda y: y @ y)
    return all(t.norm(y) <= share * k_squared for _, y in law) and t.norm(second) <= k_squared


TEXT.shares("3.1", harvey.degree_minus_adjacency)


@TEXT.states("3.1", "the power Σ w(u, v)·(x_u − x_v)² is xᵀLx", t.ANY_GRAPH)
def power(g: Graph, *, share: Fraction = t.ONE) -> bool:
    return all(
        reference.quadratic_form(g, x) == share * t.form(laplacian(g), t.column(x))
        for x in t.vectors(g)
    )


@TEXT.states(
    "3.2",
    "on a connected graph, the values w(e)·R(e) sum to 1",
    t.SMALL,
    fault=Fault(
        "error",
        "p_e = w(e)·R(e) is used as the chance of drawing e, but these values sum to n − 1.",
    ),
)
def probabilities_sum_to_one(g: Graph) -> bool:
    return sum(reference.leverage_scores(g).values()) == 1


@TEXT.repair(
    probabilities_sum_to_one,
    "on a connected graph, the values w(e)·R(e)/(n − 1) sum to 1",
    t.CONNECTED,
)
def normalised_probabilities(g: Graph, *, scores: Any = reference.leverage_scores) -> bool:
    return sum(score / (g.vertex_count - 1) for score in scores(g).values()) == 1


@TEXT.states(
    "3.2",
    "an edge's resistance is its chance to be in a random spanning tree",
    t.SMALL,
    fault=Fault(
        "error",
        "this is said, for intuition, of a weighted graph, but is true for unit weights only.",
    ),
)
def resistance_is_tree_probability(g: Graph) -> bool:
    return reference.resistances(g) == _tree_chances(g)


@TEXT.repair(
    resistance_is_tree_probability,
    "w(e)·R(e) is the chance that e is in a spanning tree drawn by the product of its weights",
    t.SMALL + graphs(5, min_vertices=5, connected=True),
)
def leverage_is_tree_probability(g: Graph, *, scores: Any = reference.leverage_scores) -> bool:
    return scores(g) == _tree_chances(g)


@TEXT.states("3.3", "with probabilities that sum to 1, one draw has E[ZZᵀ] = L_G", t.CONNECTED)
def unbiased(g: Graph, *, power: int = 0) -> bool:
    mean: Matrix = expectation(t.drawing(g, 1), laplacian)
    return (g.vertex_count - 1) ** power * mean == laplacian(g)


@TEXT.states(
    "3.3",
    "doubling every weight multiplies E‖L_H − L_G‖ by at most √2, as it does K·√(ln n/m)",
    t.SMALL * values(1, 2),
    fault=Fault(
        "error",
        "Theorem 1 is applied to the vectors Z, which lack its hypothesis ‖E[ZZᵀ]‖ ≤ 1, since "
        "E[ZZᵀ] = L_G. The deviation grows with the weights and K only with their root, so no "
        "constant makes the bound true. The vectors L^{+/2}·Z meet the hypothesis. The notes leave "
        "this proof to the next lecture.",
    ),
)
def unnormalised_deviation(g: Graph, draws: int) -> bool:
    def deviation(x: Graph) -> Real:
        return expectation(t.drawing(x, draws), lambda h: t.norm(laplacian(h) - laplacian(x)))

    return deviation(g.scaled(2)) <= sqrt(2) * deviation(g)


@TEXT.repair(
    unnormalised_deviation,
    "the eigenvalues of L_G^{+/2}·L_H·L_G^{+/2}, and so its deviation from Π, keep their "
    "distribution when every weight is doubled",
    t.UNEVEN * values(1, 2),
)
def normalised_deviation(
    g: Graph, draws: int, *, measure: Any = reference.relative_polynomial
) -> bool:
    def law(x: Graph) -> list[tuple[Fraction, list[Fraction]]]:
        outcomes = t.drawing(x, draws).outcomes()
        return sorted((p, measure(x, h)) for p, h in outcomes)

    return law(g.scaled(2)) == law(g)


@TEXT.states(
    "3.3", "on a connected graph, the normalised vectors L^{+/2}·Z have K² = n − 1", t.ROOTED
)
def normalised_length(g: Graph, *, nullity: int = 1) -> bool:
    return all(
        t.whiten(g, h).trace() == g.vertex_count - nullity for _, h in t.drawing(g, 1).outcomes()
    )


TEXT.untested("3.3", f"The bound on the mean deviation, once normalised: {_UNNAMED.lower()}")
