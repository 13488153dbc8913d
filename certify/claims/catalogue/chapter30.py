"""Sections 30.4 to 30.7 of a course's notes: whitening, and sampling by the Chernoff bound."""

import operator
from fractions import Fraction
from typing import Any

import reference
from certify.claims import (
    assume,
    eigenvalues,
    exp,
    expectation,
    family,
    graphs,
    identical,
    log,
    probability,
    simulate,
    values,
)
from certify.claims.catalogue import tools as t
from certify.claims.catalogue.balls import balls, half_inverse, same
from certify.claims.catalogue.sampling import RISKY, TRIED, failure_and_bound
from certify.claims.catalogue.texts import Fault, Text, numbered
from certify.claims.reals import real
from certify.claims.signals import IDENTITY, SIMULATION
from reference import Graph, Matrix, laplacian, loewner_le, projection

TEXT = Text("chapter30", "Chapter 30", numbered(Theorem="15 60 61 62", Remark="33 34"))
_FACTORS = values("1/2", 1, 2)
_TAUS = values("3.01", 4, 20)
_UNCAPPED = "on a connected graph, for 0 < ε < 1 and τ > 3, if no probability is capped"
_THEOREM = f"{_UNCAPPED}, H misses 1 ± ε with probability at most 2n^(−(τ − 3)/3)"


def _is_within(h: Graph, g: Graph, eps: Fraction) -> bool:
    return reference.approximates(h, g, 1 - eps, 1 + eps)


def _is_uncapped(plan: reference.Sampler) -> bool:
    """Return whether the hypothesis of Theorem 62 holds: no qℓ is above 1."""
    return plan.oversampling * max(plan.scores) <= 1


@TEXT.states(
    "30.4",
    "for definite A and B = S², A ⪯ cB exactly when B^{−1/2}·A·B^{−1/2} ⪯ cI",
    t.sized("definite", "definite") * _FACTORS,
)
def whitening_definite(a: Matrix, s: Matrix, c: Fraction, *, power: int = -1) -> bool:
    return loewner_le(a, c * s @ s) == loewner_le(s**power @ a @ s**power, c * t.eye(a))


@TEXT.states(
    "30.4",
    "for semidefinite A and B = S² with one kernel, A ⪯ cB exactly when "
    "B^{+/2}·A·B^{+/2} ⪯ c·B^{+/2}·B·B^{+/2}",
    t.sized("definite", "semidefinite") * _FACTORS,
)
def whitening_same_kernel(m: Matrix, s: Matrix, c: Fraction, *, same_kernel: bool = True) -> bool:
    pi, half, b = reference.matrix_projection(s), t.inverse(s), s @ s
    a = pi @ m @ pi if same_kernel else m  # every matrix with B's kernel has this form
    return loewner_le(a, c * b) == loewner_le(half @ a @ half, c * half @ b @ half)


@TEXT.states(
    "30.4",
    "if G is connected, L_H is within 1 ± ε of L_G exactly when L_G^{+/2}·L_H·L_G^{+/2} is within "
    "1 ± ε of Π",
    t.ROOTED_PAIRS * values("1/4", "1/2"),
)
def whitening_graphs(g: Graph, h: Graph, eps: Fraction, *, power: int = 1) -> bool:
    pi = t.whiten(g, g) ** power
    return _is_within(h, g, eps) == t.between((1 - eps) * pi, t.whiten(g, h), (1 + eps) * pi)


@TEXT.states(
    "30.4", "Π = L^{+/2}·L·L^{+/2} projects on the range of L", t.CONNECTED, caveat=IDENTITY
)
def pi_is_projection(g: Graph, *, power: int = 1) -> bool:
    half = half_inverse(laplacian(g))
    return same(half * balls(laplacian(g) ** power) * half, projection(g))


@TEXT.states(
    "30.4", "on a connected graph, Π has one eigenvalue 0, and the rest are 1", t.CONNECTED
)
def pi_spectrum(g: Graph, *, nullity: int = 1) -> bool:
    spectrum = eigenvalues(laplacian(g) @ reference.pseudoinverse(g))
    return spectrum[0] == 0 and all(value == 1 for value in spectrum[nullity:])


@TEXT.states(
    "(75), (76)",
    "if a connected H is not within 1 ± ε of G, then L_H ⪯ (1 − ε)·L_G or L_H ⪰ (1 + ε)·L_G",
    t.PAIRS * t.EPS,
    fault=Fault(
        "gap",
        "these two events are set as the goal, but the order is partial, and H can fail without "
        "either. The events on eigenvalues, which the text bounds on its way to them, are the "
        "right ones.",
    ),
)
def events_cover_failure(g: Graph, h: Graph, eps: Fraction) -> bool:
    assume(len(h.components()) == 1 and not _is_within(h, g, eps))
    return reference.is_dominated(h, g, 1 - eps) or reference.is_dominated(g, h, 1 / (1 + eps))


@TEXT.repair(
    events_cover_failure,
    "if H is not within 1 ± ε of a connected G, its whitened Laplacian has λ₂ < 1 − ε or "
    "λ_n > 1 + ε",
    t.ROOTED_PAIRS * values("1/4", "1/2"),
)
def eigenvalues_cover_failure(g: Graph, h: Graph, eps: Fraction, *, least: int = 1) -> bool:
    assume(not _is_within(h, g, eps))
    spectrum = eigenvalues(t.whiten(g, h))
    return spectrum[least] < 1 - eps or spectrum[-1] > 1 + eps


@TEXT.states(
    "Theorem 15",
    "as it is used here: if A ⪯ B, each eigenvalue of A is at most that of B in the same place",
    t.sized("symmetric ⪯", count=80),
)
def eigenvalues_monotone(a: Matrix, b: Matrix, *, f: Any = operator.pos) -> bool:
    return all(f(x) <= f(y) for x, y in zip(eigenvalues(a), eigenvalues(b), strict=True))


@TEXT.states("30.5", "the whitened L_H has the mean Π", t.ROOTED * values(1, "7/5"))
def whitened_mean(g: Graph, q: Fraction, *, power: int = 1) -> bool:
    plan = reference.sampler(g, "chernoff", oversampling=q)
    mean: Matrix = expectation(plan, lambda h: t.whiten(g, h))
    return mean == projection(g) ** power


@TEXT.states(
    "30.5",
    "if no probability is capped, each summand has norm at most R",
    t.ROOTED * t.OVERSAMPLING,
)
def summand_norm(g: Graph, q: Fraction, *, capped: bool = False) -> bool:
    plan = reference.sampler(g, "chernoff", oversampling=q)
    assume(capped or _is_uncapped(plan))
    return all(
        q * t.norm(t.whiten(g, g.weight(edge) / p * reference.edge_laplacian(g, edge))) <= 1
        for edge, p in plan.probabilities.items()
    )


@TEXT.states(
    "Theorem 61",
    "as it is used here: for 0 < ε < 1, independent semidefinite terms of norm at most R have "
    "Pr[λmax ≥ (1 + ε)μmax] ≤ n·exp(−ε²μmax/(3R)) and Pr[λmin ≤ (1 − ε)μmin] ≤ n·exp(−ε²μmin/(2R))",
    t.sized("definite", "semidefinite", count=4) * values("1/2", "4/5"),
)
def matrix_chernoff(a: Matrix, b: Matrix, p: Fraction, *, constants: Any = (2, 3)) -> bool:
    spectra, mean = t.spectra(t.coins(a, b, 14, p)), eigenvalues(14 * p * (a + b))
    n, r = a.shape[0], max(t.norm(a), t.norm(b))

    def tails(eps: Fraction) -> list[Fraction]:
        low, high = (1 - eps) * mean[0], (1 + eps) * mean[-1]
        return [
            probability(spectra, lambda x: x[0] <= low),
            probability(spectra, lambda x: x[-1] >= high),
        ]

    return t.within_bounds(
        (tail, n * exp(-(eps**2) * mu / (c * r)))
        for eps in t.SHARES
        for tail, mu, c in zip(tails(eps), (mean[0], mean[-1]), constants, strict=True)
    )


@TEXT.states(
    "30.5",
    "with R = ε²/(τ·ln n), the two tails n·exp(−ε²/(cR)), for c = 3 and 2, are n^(−(τ − c)/c)",
)
def tail_arithmetic(*, power: int = 1) -> bool:
    import sympy

    n, eps, tau = sympy.symbols("n eps tau", positive=True)
    r = eps**2 / (tau * sympy.log(n))
    logs = {c: sympy.expand_log(sympy.log(n * sympy.exp(-(eps**2) / (c * r)))) for c in (3, 2)}
    return all(identical(logs[c] / sympy.log(n), -(tau - c**power) / c) for c in logs)


@TEXT.states(
    "Remark 33",
    "a greater τ keeps more edges on average, until all are kept",
    graphs(4, connected=True, weights=("1/100", 1)) * t.EPS,
)
def edges_grow_with_tau(g: Graph, eps: Fraction, *, capped: bool = False) -> bool:
    few, many = (reference.sampler(g, "chernoff", eps=eps, tau=x).expected_edges for x in (4, 5))
    assume(capped or few < g.edge_count)
    return few < many


@TEXT.states("30.6", "the norm of a whitened edge is Tr(L⁺·L_e)", t.ROOTED)
def norm_is_trace(g: Graph, *, inverse: Any = reference.pseudoinverse) -> bool:
    edges = [reference.edge_laplacian(g, edge) for edge in g.edges]
    return all(t.norm(t.whiten(g, e)) == (inverse(g) @ e).trace() for e in edges)


@TEXT.states(
    "30.6",
    "if G is connected and no probability is capped, H has (n − 1)/R edges on average",
    t.UNEVEN * t.OVERSAMPLING,
)
def expected_edges(g: Graph, q: Fraction, *, capped: bool = False) -> bool:
    plan = reference.sampler(g, "chernoff", oversampling=q)
    assume(capped or _is_uncapped(plan))
    mean: Fraction = expectation(plan, lambda h: h.edge_count)
    return mean == q * (g.vertex_count - 1)


@TEXT.states(
    "Theorem 60",
    "as it is used here: for 0 ≤ δ ≤ 1, H has 1 + δ times its mean μ of edges, or more, with "
    "probability at most exp(−δ²μ/3)",
    t.UNEVEN * t.OVERSAMPLING,
)
def edge_tail(g: Graph, q: Fraction, *, constant: Any = 3) -> bool:
    plan = reference.sampler(g, "chernoff", oversampling=q)
    sizes, mean = [(p, Fraction(h.edge_count)) for p, h in plan.outcomes()], plan.expected_edges
    assume(mean < g.edge_count)
    return t.within_bounds(
        (probability(sizes, ((1 + delta) * mean).__le__), exp(-(delta**2) * mean / constant))
        for delta in t.SHARES
    )


@TEXT.states(
    "30.6",
    "exp(−δ²(n − 1)·ln n/ε²) ≤ exp(−δ²(n − 1)/ε²)",
    t.SIZES * t.EPS * t.EPS,
    fault=Fault(
        "remark",
        "the last step drops a factor ln n, so it needs n ≥ 3. The text has assumed that no "
        "probability is capped, which already takes n ≥ 17.",
    ),
)
def edge_tail_last_step(n: int, eps: Fraction, delta: Fraction) -> bool:
    rate = delta**2 * (n - 1) / eps**2
    return exp(-rate * log(n)) <= exp(-rate)


@TEXT.repair(
    edge_tail_last_step,
    "for n ≥ 3 and τ > 3, exp(−τδ²(n − 1)·ln n/(3ε²)) ≤ exp(−δ²(n − 1)·ln n/ε²) "
    "≤ exp(−δ²(n − 1)/ε²)",
    t.SIZES * t.EPS * t.EPS * _TAUS,
)
def edge_tail_from_three(
    n: int, eps: Fraction, delta: Fraction, tau: Fraction, *, least: int = 3
) -> bool:
    assume(n >= least)
    rate = delta**2 * (n - 1) / eps**2
    return exp(-tau * rate * log(n) / 3) <= exp(-rate * log(n)) <= exp(-rate)


@TEXT.states("30.6", "exp(−(n − 1)) ≤ 3·exp(−n)")
def three_exceeds_e(*, constant: int = 3) -> bool:
    import sympy

    n = sympy.Symbol("n")
    return identical(sympy.exp(-(n - 1)) / sympy.exp(-n), sympy.E) and exp(1) <= constant


@TEXT.states(
    "Theorem 62",
    f"{_THEOREM} (tried on small graphs, where the hypothesis is never met)",
    t.UNWEIGHTED * values("99/100") * values("3.01"),
    status="vacuous",
)
def theorem_on_small_graphs(g: Graph, eps: Fraction, tau: Fraction) -> bool:
    plan = reference.sampler(g, "chernoff", eps=eps, tau=tau)
    assume(_is_uncapped(plan))
    failure = probability(plan, lambda h: not _is_within(h, g, eps))
    return failure <= 2 * g.vertex_count ** real((3 - tau) / 3)


@TEXT.states(
    "Theorem 62",
    "3·ln n·(2/n) > 1 for 2 ≤ n ≤ 16, but not for 17, so a leverage of 2/n is capped up to 16",
)
def hypothesis_needs_seventeen(*, constant: int = 6) -> bool:
    return [n for n in range(2, 18) if constant * log(n) / n <= 1] == [17]


@TEXT.states(
    "Theorem 62",
    f"{_THEOREM} (simulated on cliques, with τ = 4; a simulation cannot refute)",
    family(reference.complete, (28, 32)) * values("99/100"),
    status="illustration",
    caveat=SIMULATION,
)
def sampling_theorem(g: Graph, eps: Fraction) -> bool:
    plan = reference.sampler(g, "chernoff", eps=eps, tau=4)
    assume(_is_uncapped(plan))
    failure = simulate(lambda seed: not _is_within(plan.sample(seed), g, eps), 12)
    return failure <= 2 * g.vertex_count ** real("-1/3")


@TEXT.states(
    "Theorem 62",
    f"{_THEOREM} (tried where H does fail: on trees with each edge as 60 parallel ones)",
    values(2, 5, 12) * values("3/4", "9/10") * values(7, 10),
)
def sampling_on_bundles(n: int, eps: Fraction, tau: Fraction, *, rate: int = 1) -> bool:
    # Each parallel edge has the leverage 1/60. A bundle's eigenvalue is its count over its mean.
    q = reference.sampler(reference.path(n), "chernoff", eps=eps, tau=tau).oversampling
    assume(q <= 60)
    kept = probability(t.binomial(60, q / 60), lambda count: abs(count - q) <= eps * q)
    return 1 - kept ** (n - 1) <= 2 * n ** (1 - rate * real(tau) / 3)


@TEXT.states(
    "Theorem 62",
    f"{_UNCAPPED}, H has twice its mean of edges, or more, with probability at "
    "most 3·exp(−n) (tried on cliques, where the count is binomial, with τ = 4)",
    values(80, 100, 120) * values("9/10", "99/100"),
)
def size_theorem(n: int, eps: Fraction, *, times: int = 2) -> bool:
    p, m = 4 * log(n) / eps**2 * Fraction(2, n), n * (n - 1) // 2
    assume(2 * p <= 1)
    # Sum the binomial's terms from k = m downwards, as far as twice the mean.
    term, tail, twice, k = p**m, real(0), times * m * p, m
    while k >= twice:
        term, tail, k = term * (1 - p) / p * Fraction(k, m - k + 1), tail + term, k - 1
    return tail <= 3 * exp(-n)


@TEXT.states(
    "Remark 34",
    "splitting an edge into sure copies and one by chance keeps the mean L_G, and its weight is "
    "within one copy of w",
    t.UNEVEN * values("7/5", 3, "9/2"),
)
def splitting_unbiased(g: Graph, q: Fraction, *, most: Fraction = t.ONE) -> bool:
    plan = reference.sampler(g, "chernoff-split", oversampling=q)
    return expectation(plan, laplacian) == laplacian(g) and all(
        abs(h.weight(edge) - g.weight(edge)) * q * r < most
        for edge, r in reference.resistances(g).items()
        for _, h in plan.outcomes()
    )


@TEXT.states(
    "Remark 34",
    "with split edges, on any connected graph and for 0 < ε < 1, H misses 1 ± ε with probability "
    f"at most 2n·exp(−ε²/(3R)) {TRIED}",
    RISKY,
)
def splitting_theorem(g: Graph, p: Fraction, eps: Fraction, *, share: Fraction = t.ONE) -> bool:
    failure, bound = failure_and_bound(g, "chernoff-split", 1 + p, 1 - eps, 1 + eps)
    return failure <= share * bound
