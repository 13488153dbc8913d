"""Nick Harvey's Lecture 14: Laplacians, cuts, and sampling with replacement."""

import operator
from fractions import Fraction
from typing import Any

import reference
from certify.claims import assume, exp, expectation, graphs, log, probability, values
from certify.claims.catalogue import tools as t
from certify.claims.catalogue.texts import Fault, Text, numbered
from reference import Graph, Matrix, laplacian

TEXT = Text("harvey", "Harvey, Lecture 14", numbered(Fact="2 5", Claim="3 4 7 8", Theorem="6"))
_LISTABLE = graphs(3, connected=True) * values("3/4", "9/10")


def _traces(g: Graph) -> list[Fraction]:
    """Return r_e = tr(X_e·L⁺) for each edge."""
    inverse = reference.pseudoinverse(g)
    return [(reference.edge_laplacian(g, edge) @ inverse).trace() for edge in g.edges]


def _failure(plan: reference.Sampler, eps: Fraction) -> Fraction:
    return probability(plan, lambda h: not reference.approximates(h, plan.graph, 1 - eps, 1 + eps))


@TEXT.states(
    "Fact 2", "Σ w(e)·x_e·x_eᵀ is the degree matrix less the adjacency matrix", t.ANY_GRAPH
)
def degree_minus_adjacency(g: Graph, *, sign: int = 1) -> bool:
    terms = [w * t.dipole(g, u, v) @ t.dipole(g, u, v).T for u, v, w in g.weighted_edges()]
    return sum(terms[1:], terms[0]) == reference.degree(g) - sign * reference.adjacency(g)


@TEXT.states("Claim 3", "a Laplacian with weights of 0 or more is semidefinite", t.ANY_GRAPH)
def laplacian_semidefinite(g: Graph, *, less: int = 0) -> bool:
    return reference.is_semidefinite(laplacian(g) - less * reference.edge_laplacian(g, g.edges[0]))


@TEXT.states(
    "Claim 4",
    "the form of L at a set's indicator is the weight of its cut",
    graphs(4, weights=(1, 2)),
)
def cut_is_form(g: Graph, *, is_cut: Any = operator.xor) -> bool:
    matrix = laplacian(g)
    return all(
        t.form(matrix, t.column(int(v in side) for v in g.vertices))
        == sum(w for u, v, w in g.weighted_edges() if is_cut(u in side, v in side))
        for side in t.subsets(g)
    )


@TEXT.states("Fact 5", "if G is connected, L's image is the vectors that sum to 0", t.ANY_GRAPH)
def image(g: Graph, *, components: int = 1) -> bool:
    assume(len(g.components()) <= components)
    matrix = laplacian(g)
    return matrix.rank() == g.vertex_count - 1 and not any(map(sum, matrix.T.tolist()))


@TEXT.states(
    "Theorem 6",
    "on a connected graph, for 0 < ε < 1, ⌈8n·ln n/ε²⌉ draws miss 1 ± ε with probability at most "
    "2/n",
    _LISTABLE,
)
def sampling_theorem(g: Graph, eps: Fraction, *, size: Any = None) -> bool:
    assume(g.vertex_count > 2)
    plan = reference.sampler(g, "replacement", **size or {"eps": eps})
    return _failure(plan, eps) <= Fraction(2, g.vertex_count)


TEXT.untested("Theorem 6", "The O(n log n/ε²) has no constant. H has at most one edge per draw.")


@TEXT.states("(1)", "if L_H is within 1 ± ε of L_G, so is every cut", t.PAIRS * t.EPS)
def cuts_follow(g: Graph, h: Graph, eps: Fraction, *, share: Fraction = t.ONE) -> bool:
    assume(reference.approximates(h, g, 1 - eps, 1 + eps))
    return all(1 - eps <= ratio <= 1 + share * eps for ratio in reference.cut_ratios(g, h).values())


@TEXT.states(
    "Claim 7",
    "on any graph, the values r_e/(n − 1) are a probability distribution",
    graphs(6),
    fault=Fault(
        "gap",
        "G is not said to be connected, which the proof needs when it uses Fact 5. The algorithm "
        "of Theorem 6 needs it too.",
    ),
)
def distribution_on_any_graph(g: Graph) -> bool:
    return min(_traces(g)) >= 0 and sum(_traces(g)) == g.vertex_count - 1


@TEXT.repair(
    distribution_on_any_graph,
    "on a connected graph, the values r_e/(n − 1) are a probability distribution",
    t.UNWEIGHTED,
)
def distribution(g: Graph, *, nullity: int = 1) -> bool:
    shares = [r / (g.vertex_count - nullity) for r in _traces(g)]
    return min(shares) >= 0 and sum(shares) == 1


@TEXT.states(
    "proof of Claim 7",
    "on a connected graph, Σ r_e = 1",
    t.UNWEIGHTED,
    fault=Fault("typo", "the last display has Σ r_e on its left, where Σ r_e/(n − 1) is meant."),
)
def resistances_sum_to_one(g: Graph) -> bool:
    return sum(_traces(g)) == 1


@TEXT.repair(resistances_sum_to_one, "on a connected graph, Σ r_e = n − 1", t.UNWEIGHTED)
def resistances_sum_to_rank(g: Graph, *, nullity: int = 1) -> bool:
    return sum(reference.resistances(g).values()) == g.vertex_count - nullity


@TEXT.states(
    "(2)",
    "on a connected graph, the mean of L_w after k draws is L_G",
    graphs(4, connected=True) * values(1, 2, 3),
)
def unbiased(g: Graph, k: int, *, power: int = 0) -> bool:
    mean: Matrix = expectation(t.drawing(g, k), laplacian)
    return mean == k**power * laplacian(g)


@TEXT.states(
    "Claim 8",
    "on a connected graph, one draw is at most n − 1 times its mean",
    graphs(5, connected=True),
)
def draw_bounded(g: Graph, *, share: Fraction = t.ONE) -> bool:
    plan = t.drawing(g, 1)
    ceiling = share * (g.vertex_count - 1) * expectation(plan, laplacian)
    return all(reference.loewner_le(laplacian(h), ceiling) for _, h in plan.outcomes())


@TEXT.states("(3)", "L^{+/2}·X_e·L^{+/2} ⪯ r_e·Π, where Π projects on L's image", t.ROOTED)
def edge_below_projection(g: Graph, *, share: Fraction = t.ONE) -> bool:
    return all(
        reference.loewner_le(
            t.whiten(g, reference.edge_laplacian(g, e)), share * r * reference.projection(g)
        )
        for e, r in reference.resistances(g).items()
    )


@TEXT.states(
    "proof of Theorem 6",
    "k draws are within 1 ± ε with probability at most 2n·exp(−ε²k/(4(n − 1)))",
    _LISTABLE,
    fault=Fault(
        "typo", "the bound is put on the chance of success. It is a bound on the chance of failure."
    ),
)
def success_probability(g: Graph, eps: Fraction) -> bool:
    plan, n = reference.sampler(g, "replacement", eps=eps), g.vertex_count
    return 1 - _failure(plan, eps) <= reference.ahlswede_winter(n, eps, plan.draws or 0, n - 1)


@TEXT.repair(
    success_probability,
    "on a connected graph, for 0 < ε < 1, k draws miss 1 ± ε with probability at most "
    "2n·exp(−ε²k/(4(n − 1)))",
    _LISTABLE * values(12, 20, 28),
)
def failure_probability(g: Graph, eps: Fraction, k: int, *, rate: int = 1) -> bool:
    bound = reference.ahlswede_winter(g.vertex_count, eps, rate * k, g.vertex_count - 1)
    assume(bound < 1)
    return _failure(t.drawing(g, k), eps) <= bound


@TEXT.states(
    "proof of Theorem 6",
    "2n·exp(−2·ln n) < 2/n",
    t.SIZES,
    fault=Fault(
        "typo",
        "the last step is strict, but its sides are equal. The step before it is the strict one.",
    ),
)
def last_step_strict(n: int) -> bool:
    return 2 * n * Fraction(n) ** -2 < Fraction(2, n)


@TEXT.repair(
    last_step_strict, "for n ≥ 2 and k = 8n·ln n/ε², 2n·exp(−ε²k/(4(n − 1))) < 2/n", t.SIZES * t.EPS
)
def draws_suffice(n: int, eps: Fraction, *, constant: int = 8) -> bool:
    k = constant * n * log(n) / eps**2
    return 2 * n * exp(-(eps**2) * k / (4 * (n - 1))) < Fraction(2, n)


TEXT.untested(
    "Corollary 2 of the lecture before",
    "We do not have that lecture. The bound that this one draws from it is checked above.",
)
TEXT.untested(
    "Facts 4, 5 and 8 and Claim 16 of the notes on symmetric matrices",
    "They are cited but not stated. Claim 3, (1), (3) and Claim 8 rest on them.",
)
