"""How the texts' definitions of approximation convert, and two laws that they all lean on."""

import operator
from fractions import Fraction

import reference
from certify.claims import assume, eigenvalues, graphs, values
from certify.claims.catalogue import tools as t
from certify.claims.catalogue.texts import Text
from reference import Graph, approximates

TEXT = Text("definitions", "Across the texts", [])
_PAIRS = t.PAIRS * values("1/3", "1/2")


@TEXT.states("ε", "multiplicative ε gives additive ε", _PAIRS)
def multiplicative_to_additive(
    g: Graph, h: Graph, eps: Fraction, *, share: Fraction = t.ONE
) -> bool:
    assume(approximates(h, g, 1 / (1 + eps), 1 + eps))
    return approximates(h, g, 1 - share * eps, 1 + eps)


@TEXT.states("ε", "additive ε gives multiplicative ε", _PAIRS, status="refuted")
def same_eps(g: Graph, h: Graph, eps: Fraction) -> bool:
    assume(approximates(h, g, 1 - eps, 1 + eps))
    return approximates(h, g, 1 / (1 + eps), 1 + eps)


@TEXT.states("ε", "additive ε < 1 gives multiplicative ε/(1 − ε)", _PAIRS)
def additive_to_multiplicative(g: Graph, h: Graph, eps: Fraction, *, power: int = 1) -> bool:
    assume(approximates(h, g, 1 - eps, 1 + eps))
    wider = eps / (1 - eps) ** power
    return approximates(h, g, 1 / (1 + wider), 1 + wider)


@TEXT.states(
    "ε", "multiplicative ε is symmetric in G and H (tried where both are connected)", _PAIRS
)
def multiplicative_symmetric(g: Graph, h: Graph, eps: Fraction, *, additive: bool = False) -> bool:
    assume(len(h.components()) == 1)
    lower, upper = 1 - eps if additive else 1 / (1 + eps), 1 + eps
    swapped = eigenvalues(reference.laplacian(g), reference.laplacian(h))
    return approximates(h, g, lower, upper) == (lower <= swapped[0] and swapped[-1] <= upper)


@TEXT.states("κ", "H has additive ε < 1 exactly when H/(1 − ε) has κ = (1 + ε)/(1 − ε)", _PAIRS)
def additive_and_kappa(g: Graph, h: Graph, eps: Fraction, *, share: Fraction = t.ONE) -> bool:
    as_kappa = approximates(h.scaled(1 / (1 - eps)), g, 1, share * (1 + eps) / (1 - eps))
    return approximates(h, g, 1 - eps, 1 + eps) == as_kappa


@TEXT.states("κ", "H has multiplicative ε exactly when (1 + ε)·H has κ = (1 + ε)²", _PAIRS)
def multiplicative_and_kappa(g: Graph, h: Graph, eps: Fraction, *, power: int = 2) -> bool:
    as_kappa = approximates(h.scaled(1 + eps), g, 1, (1 + eps) ** power)
    return approximates(h, g, 1 / (1 + eps), 1 + eps) == as_kappa


@TEXT.states("cuts", "if every cut is within 1 ± ε, so is L_H", _PAIRS, status="refuted")
def cuts_suffice(g: Graph, h: Graph, eps: Fraction) -> bool:
    assume(all(1 - eps <= ratio <= 1 + eps for ratio in reference.cut_ratios(g, h).values()))
    return approximates(h, g, 1 - eps, 1 + eps)


@TEXT.states(
    "Foster", "on a connected graph, the leverages sum to n − 1", graphs(7, connected=True)
)
def foster(g: Graph, *, nullity: int = 1) -> bool:
    return sum(reference.leverage_scores(g).values()) == g.vertex_count - nullity


@TEXT.states("Rayleigh", "removing an edge never lowers a resistance", t.SMALL)
def rayleigh(g: Graph, *, order: t.Order = operator.ge) -> bool:
    before, edges = reference.all_resistances(g), g.weighted_edges()
    rests = (Graph.from_edges([e for e in edges if e != gone], g.vertices) for gone in edges)
    return all(
        order(r, before[pair]) for h in rests for pair, r in reference.all_resistances(h).items()
    )
