"""Rasmus Kyng's Lecture 8, section 2: independent sampling. Section 1 is in `kyng_matrices`."""

from fractions import Fraction
from typing import Any

import reference
from certify.claims import assume, exp, expectation, log, probability, values
from certify.claims.catalogue import tools as t
from certify.claims.catalogue.balls import balls, half_inverse, same
from certify.claims.catalogue.kyng_matrices import TEXT as TEXT
from certify.claims.catalogue.sampling import RISKY, TRIED, failure_and_bound
from certify.claims.signals import IDENTITY
from reference import Graph, Matrix, laplacian, loewner_le, projection

_DELTAS = values("1/100", "1/2", "99/100")


def _close(a: Matrix, b: Matrix, eps: Fraction) -> bool:
    """Return whether A ≈_ε B."""
    return t.between(a / (1 + eps), b, (1 + eps) * a)


def _summands(g: Graph, alpha: Fraction) -> list[list[tuple[Fraction, Matrix]]]:
    """Return the outcomes of each X_e = Φ(Y_e) − E Φ(Y_e)."""
    chances, laws = reference.sampler(g, "bernstein", oversampling=alpha).probabilities, []
    for edge, p in chances.items():
        mean = t.whiten(g, g.weight(edge) * reference.edge_laplacian(g, edge))
        laws.append([(p, mean / p - mean), *([(1 - p, -mean)] if p < 1 else [])])
    return laws


@TEXT.states(
    "Theorem 2.2",
    "if L_G ≈_ε L_H, every cut is within a factor of 1 + ε",
    t.PAIRS * values("1/2", 1),
)
def cuts_follow(g: Graph, h: Graph, eps: Fraction, *, additive: bool = False) -> bool:
    low, high = Fraction(1) / (1 + eps), 1 + eps
    assume(reference.approximates(h, g, 1 - eps if additive else low, high))
    return all(low <= ratio <= high for ratio in reference.cut_ratios(g, h).values())


@TEXT.states(
    "Theorem 2.3",
    "on a connected graph, for ε and δ between 0 and 1, sampling with α = 40·ln(n/δ)/ε² gives "
    f"L_G ≈_ε L_H with probability at least 1 − δ {TRIED}",
    RISKY,
)
def sampling_theorem(g: Graph, p: Fraction, eps: Fraction, *, power: int = 1) -> bool:
    failure, bound = failure_and_bound(g, "bernstein", p, 1 / (1 + eps), 1 + eps)
    return failure <= bound**power


TEXT.untested("Theorem 2.3", "The O(n·log(n/δ)/ε²) has no constant. One of 80 is tried below.")
TEXT.untested("Remark 2.4", "It only introduces notation.")
TEXT.untested("Figure 1", "The graphs of the figure, with ε = 2.42, are not in our copy.")


@TEXT.states("Fact 2.5", "if A ⪯ B, then CACᵀ ⪯ CBCᵀ", t.sized("symmetric ⪯", "square"))
def congruence(a: Matrix, b: Matrix, c: Matrix, *, transposed: bool = False) -> bool:
    return loewner_le(c @ a @ c.T, c.T @ b @ c if transposed else c @ b @ c.T)


@TEXT.states("(1)", "if L_G ≈_ε L_H, then Π ≈_ε Φ(L_H)", t.ROOTED_PAIRS * values("1/4", 1))
def whitening_keeps_approximation(
    g: Graph, h: Graph, eps: Fraction, *, share: Fraction = t.ONE
) -> bool:
    assume(_close(laplacian(g), laplacian(h), eps))
    return _close(projection(g), t.whiten(g, h), share * eps)


@TEXT.states(
    "Claim 2.7",
    "AA⁺ and A⁺A are the orthogonal projection that has the kernel of the symmetric A",
    t.sized("symmetric"),
)
def projection_from_pseudoinverse(a: Matrix, *, power: int = 1) -> bool:
    pi = a @ t.inverse(a) ** power
    return pi == t.inverse(a) @ a == pi.T == pi @ pi and a @ pi == a and pi.rank() == a.rank()


@TEXT.states(
    "Claim 2.7",
    "A^{+/2}·A·A^{+/2} is the same projection (tried for a semidefinite A, where the root is real)",
    t.sized("semidefinite"),
    caveat=IDENTITY,
)
def projection_from_roots(a: Matrix, *, expected: Any = reference.matrix_projection) -> bool:
    half = half_inverse(a)
    return same(half * balls(a) * half, expected(a))


@TEXT.states("after Claim 2.7", "on a connected graph, Π = I − 11ᵀ/n", t.CONNECTED)
def projection_centres(g: Graph, *, less: int = 0) -> bool:
    ones, pi = t.column([1] * g.vertex_count), reference.matrix_projection(laplacian(g))
    return pi == t.eye(pi) - ones @ ones.T / (g.vertex_count - less)


@TEXT.states(
    "Claim 2.8",
    "if G is connected and Π ≈_ε Φ(L_H), then L_G ≈_ε L_H",
    t.ROOTED_PAIRS * values("1/4", 1),
)
def whitening_reflects_approximation(
    g: Graph, h: Graph, eps: Fraction, *, share: Fraction = t.ONE
) -> bool:
    assume(_close(projection(g), t.whiten(g, h), eps))
    return _close(laplacian(g), laplacian(h), share * eps)


@TEXT.states(
    "Claim 2.8",
    "if ε ≤ 1 and ‖Π − Φ(L_H)‖ ≤ ε/2, then Π ≈_ε Φ(L_H)",
    t.ROOTED_PAIRS * values("1/2", 1),
)
def norm_suffices(g: Graph, h: Graph, eps: Fraction, *, constant: int = 2) -> bool:
    assume(constant * t.norm(projection(g) - t.whiten(g, h)) <= eps)
    return _close(projection(g), t.whiten(g, h), eps)


@TEXT.states("proof of Claim 2.8", "for 0 ≤ ε ≤ 1, 1/(1 + ε) ≤ 1 − ε/2")
def half_eps_step(*, most: int = 1) -> bool:
    import sympy

    eps, unit = sympy.Symbol("eps", real=True), sympy.Interval(0, most)
    return unit.is_subset(sympy.solveset(1 / (1 + eps) <= 1 - eps / 2, eps, unit))


@TEXT.states("proof of Theorem 2.3", "the mean of L_H is L_G", t.UNEVEN * t.OVERSAMPLING)
def unbiased(g: Graph, alpha: Fraction, *, power: int = 0) -> bool:
    mean: Matrix = expectation(reference.sampler(g, "bernstein", oversampling=alpha), laplacian)
    return mean == alpha**power * laplacian(g)


@TEXT.states("(3)", "each centred summand has norm at most 1/α", t.ROOTED * t.OVERSAMPLING)
def summand_norm(g: Graph, alpha: Fraction, *, most: Fraction = t.ONE) -> bool:
    return all(alpha * t.norm(x) <= most for law in _summands(g, alpha) for _, x in law)


@TEXT.states("(4)", "‖Σ E[X_e²]‖ ≤ 1/α", t.ROOTED * t.OVERSAMPLING)
def variance(g: Graph, alpha: Fraction, *, most: Fraction = t.ONE) -> bool:
    terms = [expectation(law, lambda x: x @ x) for law in _summands(g, alpha)]
    return alpha * t.norm(sum(terms[1:], terms[0])) <= most


@TEXT.states(
    "proof of Theorem 2.3",
    "for ε and δ between 0 and 1, n ≥ 4 and α = 40·ln(n/δ)/ε², "
    "2n·exp(−αε²/(4(ε + 4))) ≤ 2δ²/n ≤ δ/2",
    t.SIZES * t.EPS * _DELTAS,
)
def constant_forty(n: int, eps: Fraction, delta: Fraction, *, constant: int = 40) -> bool:
    assume(n >= 4)
    alpha = constant * log(n / delta) / eps**2
    return 2 * n * exp(-alpha * eps**2 / (4 * (eps + 4))) <= 2 * delta**2 / n <= delta / 2


@TEXT.states(
    "proof of Theorem 2.3", "H has at most α(n − 1) edges on average", t.UNEVEN * t.OVERSAMPLING
)
def expected_edges(g: Graph, alpha: Fraction, *, nullity: int = 1) -> bool:
    plan = reference.sampler(g, "bernstein", oversampling=alpha)
    mean: Fraction = expectation(plan, lambda h: h.edge_count)
    return mean <= alpha * (g.vertex_count - nullity)


@TEXT.states(
    "proof of Theorem 2.3",
    "by a scalar Chernoff bound, H has more than 2α(n − 1) edges with probability at most "
    "exp(−α(n − 1)/3)",
    t.UNEVEN * values("1/5", "1/2", "9/10"),
)
def edge_tail(g: Graph, alpha: Fraction, *, times: Any = 2) -> bool:
    plan, most = reference.sampler(g, "bernstein", oversampling=alpha), alpha * (g.vertex_count - 1)
    assume(times * most < g.edge_count)
    return probability(plan, lambda h: h.edge_count > times * most) <= exp(-most / 3)


@TEXT.states(
    "proof of Theorem 2.3",
    "for ε and δ between 0 and 1 and α = 40·ln(n/δ)/ε², exp(−α(n − 1)/3) ≤ δ/2",
    t.SIZES * t.EPS * _DELTAS,
)
def edge_tail_suffices(n: int, eps: Fraction, delta: Fraction, *, constant: int = 40) -> bool:
    return exp(-constant * log(n / delta) / eps**2 * (n - 1) / 3) <= delta / 2


@TEXT.states("Remark 2.9", "‖Φ(w·b·bᵀ)‖ is the edge's weight times its resistance", t.ROOTED)
def norm_is_leverage(g: Graph, *, power: int = 1) -> bool:
    return all(
        t.norm(t.whiten(g, w * reference.edge_laplacian(g, (u, v))))
        == w**power * reference.resistance(g, u, v)
        for u, v, w in g.weighted_edges()
    )
