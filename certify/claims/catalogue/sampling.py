"""The chance that an independent sampler fails, beside the bound that the texts' proofs give.

The theorems' final bounds are below 1 only where no graph with few enough outcomes to list can
fail. Before it is simplified, the bound is below 1 where H does fail: when the coins nearly always
win. That step is Lemma 3.13 of Ye's report, and the use of Lieb's theorem in Kyng's lecture.
"""

from fractions import Fraction

import reference
from certify.claims import assume, exp, graphs, log, probability, values
from certify.claims.reals import Real
from reference import Graph

TRIED = (
    "(no small graph can fail at that rate, so what is tried is the bound in its proof, before it "
    "is simplified, at an oversampling where H does fail)"
)
_WEIGHTED = graphs(3, min_vertices=3, connected=True, weights=(1, 2))
_GRAPHS = _WEIGHTED + graphs(4, min_vertices=4, connected=True)
# Graphs, the chance that an edge of least leverage wins its coin, and ε.
RISKY = _GRAPHS * values("99/100", "999/1000") * values("1/4", "1/2", "9/10")
_THETAS = [2**k for k in range(8)]


def failure_and_bound(
    g: Graph, method: str, copies: Fraction, lower: Fraction, upper: Fraction
) -> tuple[Fraction, Real]:
    """Return Pr[an eigenvalue is outside lower … upper], and its bound. Both must be telling.

    The oversampling gives an edge of least leverage this mean number of copies.
    """
    scores = set(reference.leverage_scores(g).values())
    q = copies / min(scores)
    means = {s: q * s if method == "chernoff-split" else min(q * s, Fraction(1)) for s in scores}
    low = min(_tail(means, lower, -theta) for theta in _THETAS)
    high = min(_tail(means, upper, theta) for theta in _THETAS)
    assume((bound := g.vertex_count * (low + high)) < 1)
    plan = reference.sampler(g, method, oversampling=q)
    failure = probability(plan, lambda h: not reference.approximates(h, g, lower, upper))
    assume(failure > 0)
    return failure, bound


def _tail(means: dict[Fraction, Fraction], mark: Fraction, theta: int) -> Real:
    """Return exp(−θ·mark + max cₑ), for the mean number of copies at each leverage ℓ.

    An edge's term X has rank 1, so log E exp(θX) = cₑ·E[X], where cₑ = (log E exp(θ‖X‖))/ℓ. The
    E[X] sum to Π, so Tr exp(Σ log E exp(θX)) on the range of Π is at most n·exp(max cₑ).
    """
    rates = []
    for score, mean in means.items():
        (sure, p), step = divmod(mean, 1), theta * score / mean
        rates.append((sure * step + log(1 - p + p * exp(step))) / score)
    return exp(max(rates) - theta * mark)
