"""Running one of the reference's sparsifiers on a graph of any size."""

from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

import reference
from certify.basics.budget import LimitError
from certify.basics.errors import InputError
from certify.basics.intervals import decimal_text, rounded
from certify.basics.remarks import Remark
from certify.jobs.inputs import as_input_errors
from certify.jobs.resistances.values import is_quick
from certify.jobs.sparsify.scores import float_scores
from reference import samplers
from reference.arithmetic.arguments import ArgumentError
from reference.arithmetic.rationals import Number
from reference.arithmetic.weights import Floats
from reference.barrier import bss_degree
from reference.floats.scores import FLOAT_LIMIT
from reference.graph import Graph

METHODS = (*samplers.METHODS, "bss")
SCORES = ("exact", "float", "sketch")

_SKETCH_EPS = Fraction(1, 2)
_SCORE_BITS = 30


@dataclass(frozen=True)
class Sample:
    """A sparsifier, not yet checked, and how it was made. What does not apply is None."""

    sparsifier: Graph
    method: str
    definition: str
    oversampling: Fraction
    notes: tuple[Remark, ...]
    seed: int | None = None
    scores: str | None = None
    draws: int | None = None
    failure_probability: Decimal | None = None

    def to_dict(self) -> dict[str, Any]:
        chance = self.failure_probability
        return {
            "name": self.method,
            "oversampling": decimal_text(self.oversampling),
            "seed": None if self.seed is None else str(self.seed),
            "scores": self.scores,
            "draws": self.draws,
            "failure_probability": None if chance is None else str(chance).lower(),
        }


def sample(
    graph: Graph,
    method: str,
    *,
    eps: Number | None = None,
    tau: Number | None = None,
    delta: Number | None = None,
    oversampling: Number | None = None,
    seed: int = 0,
    scores: str | None = None,
    exact_limit: int | None = None,
) -> Sample:
    """Return one H by the named method. By default the graph's size chooses the kind of scores."""
    if eps is None and oversampling is None:
        raise InputError(f"{method} needs --eps, or else --oversampling.")
    if method == "bss":
        if (tau, delta, scores) != (None, None, None):
            raise InputError("bss is deterministic, and takes no --tau, --delta or --scores.")
        with as_input_errors(exact_limit, "choose a random method"):
            d = bss_degree(eps, oversampling)
            h = reference.bss(graph, oversampling=d)
        return Sample(h, method, "additive", d, _kept_all(graph, h, method))
    with as_input_errors(exact_limit, "choose other --scores"):
        # Bad parameters are refused before the long work on the scores.
        samplers.oversampling_of(graph.vertex_count, method, eps, tau, delta, oversampling)
        reference.SplitMix64(seed)
        kind, values = _first_that_fits(graph, [scores] if scores else _kinds_for(graph), seed)
        constants = {"eps": eps, "tau": tau, "delta": delta, "oversampling": oversampling}
        plan = reference.sampler(graph, method, values, **constants)
        h = plan.sample(seed)
    chance = None
    if eps is not None:
        chance = max(plan.failure_probability(eps, digits=3), Decimal("1e-300"))
        if kind == "sketch":
            chance = min(chance + _inverse_rounded_up(graph.vertex_count), Decimal(1))
    q = plan.oversampling if plan.draws is None else Fraction(rounded(plan.oversampling, 7, round))
    notes = _kept_all(graph, h, method)
    return Sample(h, method, plan.definition, q, notes, seed, kind, plan.draws, chance)


def _kinds_for(graph: Graph) -> list[str]:
    if is_quick(graph):
        return ["exact"]
    return ["float", "sketch"] if max(map(len, graph.components())) <= FLOAT_LIMIT else ["sketch"]


def _first_that_fits(graph: Graph, kinds: list[str], seed: int) -> tuple[str, Floats | None]:
    """Return a kind of scores that the weights and the budget allow, and those scores."""
    try:
        return kinds[0], _scores(graph, kinds[0], seed)
    except (ArgumentError, LimitError):
        with suppress(ArgumentError):
            if kinds[1:]:
                return _first_that_fits(graph, kinds[1:], seed)
        raise


def _scores(graph: Graph, kind: str, seed: int) -> Floats | None:
    """Return leverage scores. Estimates are rounded, since their last bits vary by platform."""
    if kind == "exact":
        return None
    if kind == "float":
        estimates = float_scores(graph)
    else:
        # With the same seed, the sketch's signs would be the sampler's own coins.
        sketched = reference.sketched_leverage_scores(graph, _SKETCH_EPS, seed ^ (2**64 - 1))
        estimates = np.minimum(sketched / float(1 - _SKETCH_EPS), 1)
    mantissas, exponents = np.frexp(estimates)
    return np.ldexp(np.rint(mantissas * 2**_SCORE_BITS), exponents - _SCORE_BITS)


def _inverse_rounded_up(n: int) -> Decimal:
    places = len(str(n)) + 2
    return Decimal(-(-(10**places) // n)).scaleb(-places)


def _kept_all(graph: Graph, h: Graph, method: str) -> tuple[Remark, ...]:
    """Return a note on why the sample kept every edge of G, if it did."""
    if h.edge_count < graph.edge_count:
        return ()
    if graph.edge_count == graph.vertex_count - len(graph.components()):
        return (Remark("forest", "H kept every edge: G is a forest, so it has none to spare."),)
    return (
        Remark(
            "oversampled",
            f"H kept every edge: the constants of {method} are too cautious for this graph. "
            "Pass a smaller --oversampling to drop some, and let the check judge the result.",
        ),
    )
