"""The random sparsifiers of the notes: their constants, and what each promises."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import ceil
from typing import TypeAlias

from reference.arithmetic.arguments import ArgumentError, above, proper
from reference.arithmetic.balls import ball, ceiling
from reference.arithmetic.rationals import Number, exact, total
from reference.distributions import Bernstein, Chernoff, Sampler, Split, WithReplacement
from reference.electrical import leverage_scores
from reference.graph import Edge, Graph

_INDEPENDENT = {"bernstein": Bernstein, "chernoff": Chernoff, "chernoff-split": Split}
METHODS = (*_INDEPENDENT, "replacement")
TAU = 4
DELTA = Fraction(1, 10)

Scores: TypeAlias = Mapping[Edge, Number] | Iterable[Number]


def sampler(
    graph: Graph,
    method: str,
    scores: Scores | None = None,
    *,
    eps: Number | None = None,
    tau: Number | None = None,
    delta: Number | None = None,
    oversampling: Number | None = None,
) -> Sampler:
    """Return the distribution of a random sparsifier H, with E[L_H] = L_G exactly.

    With the scores ℓ and their sum s:

        bernstein       keep e with p = min(1, qℓ), at weight w/p;  q = 40·ln(n/δ)/ε²
        chernoff        the same;                                   q = τ·ln n/ε²
        chernoff-split  ⌊qℓ⌋ sure copies and one by chance, each of weight w/(qℓ);  the same q
        replacement     k draws by ℓ/s, each adding ws/(kℓ);        k = ⌈8n·ln n/ε²⌉

    q is rounded up to six decimals. By default τ = 4 and δ = 0.1. `oversampling` sets q, or
    k = ⌈oversampling·s⌉, and then `eps` may be left out. `scores` are any positive numbers, by
    edge or in the order of `graph.edges`; by default they are the exact leverage scores.

    >>> from reference import complete
    >>> plan = sampler(complete(4), "chernoff", oversampling=1)
    >>> plan.probabilities[0, 1], plan.expected_edges, plan.sample(seed=1).edge_count
    (Fraction(1, 2), Fraction(3, 1), 2)
    """
    q = oversampling_of(graph.vertex_count, method, eps, tau, delta, oversampling)
    leverages = _scores(graph, leverage_scores(graph) if scores is None else scores)
    if method != "replacement":
        assert q is not None
        return _INDEPENDENT[method](graph, method, leverages, q)
    s, n = total(leverages), graph.vertex_count
    if not s:
        return WithReplacement(graph, method, leverages, Fraction(0))
    draws = ceil(q * s) if q else _rounded_up(8 * n / proper("eps", eps or 0) ** 2, n, places=0)
    return WithReplacement(graph, method, leverages, Fraction(draws) / s)


def oversampling_of(
    n: int,
    method: str,
    eps: Number | None,
    tau: Number | None,
    delta: Number | None,
    oversampling: Number | None,
) -> Fraction | None:
    """Check a method's parameters, and return its q. `replacement` has none unless it is given."""
    if method not in METHODS:
        raise ArgumentError(f"the method must be one of {', '.join(METHODS)}, not {method!r}")
    slack = None if eps is None else proper("eps", eps)
    t = above("tau", TAU if tau is None else tau, 3)
    d = proper("delta", DELTA if delta is None else delta)
    if tau is not None and not method.startswith("chernoff"):
        raise ArgumentError(f"tau belongs to chernoff and chernoff-split, not to {method}")
    if delta is not None and method != "bernstein":
        raise ArgumentError(f"delta belongs to bernstein, not to {method}")
    if oversampling is not None:
        if tau is not None or delta is not None:
            raise ArgumentError("oversampling replaces tau and delta, so give only one")
        return above("oversampling", oversampling)
    if slack is None:
        raise ArgumentError("give eps or oversampling")
    if method == "bernstein":
        return _rounded_up(40 / slack**2, n / d)
    return None if method == "replacement" else _rounded_up(t / slack**2, n)


def _rounded_up(factor: Fraction, argument: Fraction | int, places: int = 6) -> Fraction:
    """Return factor·ln(argument), rounded up to this many decimals."""
    scale = 10**places
    return Fraction(ceiling(lambda: ball(factor * scale) * ball(max(argument, 1)).log()), scale)


def _scores(graph: Graph, scores: Scores) -> tuple[Fraction, ...]:
    if isinstance(scores, Mapping):
        given = scores
        if missing := [
            (u, v) for u, v in graph.edges if (u, v) not in given and (v, u) not in given
        ]:
            raise ArgumentError(f"there is no score for the edge {missing[0]!r}")
        scores = [given[u, v] if (u, v) in given else given[v, u] for u, v in graph.edges]
    values = tuple(map(exact, scores))
    if len(values) != graph.edge_count:
        raise ArgumentError(f"{len(values)} scores were given for {graph.edge_count} edges")
    if values and min(values) <= 0:
        raise ArgumentError("every score must be above 0, or its edge could never be drawn")
    return values
