"""Judging one output that should hold the effective resistance of every edge."""

import hashlib
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

import reference
from certify.audit.outcomes import MISSED, PASSED, UNDECIDED, Outcome
from certify.audit.plans import Plan
from certify.basics.budget import EXACT_LIMIT, Budget, LimitError
from certify.basics.errors import InputError
from certify.basics.intervals import Interval, decimal_text, rounded_beside
from certify.basics.wording import approximate_text, counted
from certify.formats import Reading
from certify.formats.sources import read_bytes
from certify.formats.text.decoding import decode
from certify.formats.text.lines import split_lines
from certify.jobs.resistances.values import Pairs, Truth, proved_values
from certify.proof.kernel.extremes import least_eps
from certify.running.cases import Case
from certify.running.failures import unreadable
from reference.arithmetic.limits import TooLargeError
from reference.arithmetic.rationals import exact
from reference.arithmetic.weights import Floats

# Values, each with the position of its edge in the case.
Answers: TypeAlias = list[tuple[int, Fraction]]


def judge(plan: Plan, case: Case, given: Reading, output: Any) -> Outcome:
    """A run passes if each value, divided by the true one, lies in the claim."""
    try:
        answers = _answers(given, output, plan.output.index_base)
    except InputError as error:
        raise unreadable(error) from None
    claim = plan.claim.interval
    with reference.exact_limit(None if plan.exact_limit == EXACT_LIMIT else plan.exact_limit):
        truth = _truth(case, plan.memory, plan.exact_limit)
        ratios, limit = _settled(truth, answers, claim)
    low, high = min(r.lower for r in ratios), max(r.upper for r in ratios)
    least = max(low, Fraction(0)) if plan.definition == "multiplicative" else low
    reached = least_eps(Interval(least, least), Interval(high, high), plan.definition).upper
    eps = decimal_text(rounded_beside(reached, 4, math.ceil, [claim.upper - 1] if claim else []))
    digest = hashlib.sha256(str(hash(tuple(sorted(answers)))).encode()).hexdigest()[:16]
    if claim is None or (low in claim and high in claim):
        return Outcome(PASSED, eps=eps, digest=digest)
    misses = [_miss(ratio, claim) for ratio in ratios]
    if not any(misses):
        return Outcome(UNDECIDED, limit, eps=eps, digest=digest)
    edge, value = answers[misses.index(max(misses))]
    wrong = len({e for (e, _), miss in zip(answers, misses, strict=True) if miss > 0})
    message = (
        f"The resistance is wrong on {wrong:,} of {counted(case.edge_count, 'edge')}: "
        f"R{given.graph.edges[edge]} is {approximate_text(truth.values[edge].guess)}, and the "
        f"program gave {approximate_text(value)}, which takes ε = {eps}."
    )
    findings = dict(_mistakes(case, dict(answers), plan))
    return Outcome(MISSED, message, eps=eps, findings=findings, digest=digest)


@lru_cache(maxsize=1)
def _truth(case: Case, memory: int | None, exact_limit: int) -> Truth:
    return Truth(Pairs.edges(case.graph()), Budget(memory, exact_limit))


def _settled(truth: Truth, answers: Answers, claim: Interval | None) -> tuple[list[Interval], str]:
    """Bound each value over the true one, closely enough to judge the run or else say why not."""
    ratios: list[Interval] = []

    def unsettled() -> list[int]:
        ratios[:] = [_ratio(value, truth.values[edge].interval) for edge, value in answers]
        if claim is None:
            return []
        doubtful = [k for k, r in enumerate(ratios) if r.lower not in claim or r.upper not in claim]
        failed = any(_miss(ratios[k], claim) > 0 for k in doubtful)
        return [] if failed else [answers[k][0] for k in doubtful]

    too_near = "The proved bounds on the resistances are too wide for this claim."
    try:
        truth.settle(unsettled)
    except TooLargeError as error:
        advice = f"Pass --exact-limit {max(error.size, EXACT_LIMIT + 1)} to go on."
        return ratios, f"{too_near} {error.reason} {advice}"
    except LimitError as error:
        return ratios, f"{too_near} {error}"
    return ratios, ""


def _ratio(value: Fraction, true: Interval) -> Interval:
    if true.lower == 0 or true.upper == math.inf:
        return Interval(-math.inf, math.inf)
    return Interval(*sorted((value / true.lower, value / true.upper)))


def _miss(ratio: Interval, claim: Interval) -> Fraction | float:
    """Return how far the ratio surely lies outside the claim, or 0."""
    if ratio.lower > claim.upper:
        return ratio.lower - claim.upper
    return claim.lower - ratio.upper if ratio.upper < claim.lower else 0


def _answers(given: Reading, output: Any, base: int | None) -> Answers:
    """Pairs that are no edges are passed over, and an edge that is given twice is judged twice."""
    first = int(str(given.graph.vertices[0]))
    shift = 0 if base is None else base - first
    edges = [(int(str(u)) + shift, int(str(v)) + shift) for u, v in given.graph.edges]
    positions = {edge: k for k, edge in enumerate(edges)}
    answers, pairs = [], set()
    for where, row in _rows(output):
        try:
            u, v, value = row
        except (TypeError, ValueError):
            raise InputError(f"{where}: this is not u, v and a resistance.") from None
        try:
            pair: Any = tuple(sorted((exact(u), exact(v))))
            pairs.add(pair)
            if pair in positions:
                answers.append((positions[pair], exact(value)))
        except ValueError as error:
            raise InputError(f"{where}: {error}.") from None
    if missing := set(range(len(edges))) - {edge for edge, _ in answers}:
        message = (
            f"it has no resistance for {counted(len(missing), 'edge')}, such as "
            f"{edges[min(missing)]}."
        )
        other = 1 - first - shift
        step = other - (first + shift)
        if all((u + step, v + step) in pairs for u, v in edges):
            message += f" If its vertices count from {other}, pass --h-index-base {other}."
        raise InputError(message)
    return answers


def _rows(output: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(output, Path):
        text = split_lines(decode(*read_bytes(output)))
        for k, line in enumerate(text.lines):
            if k or not line.lstrip('"')[:1].isalpha():  # a header
                yield text.where(k), re.split(r"[\s,]+", line.strip())
    elif isinstance(output, Mapping):
        for k, (pair, value) in enumerate(output.items()):
            yield f"item {k}", (*pair, value) if isinstance(pair, tuple) else None
    elif isinstance(output, Iterable):
        yield from ((f"item {k}", row) for k, row in enumerate(output))
    else:
        raise InputError(f"a {type(output).__name__} is not a dict by edge or a list of (u, v, R).")


def _mistakes(case: Case, values: dict[int, Fraction], plan: Plan) -> Iterator[tuple[str, str]]:
    """Yield the first other quantity that the values match, in floats, as advice."""
    w = case.weights
    if not case.is_weighted or not all(1e-100 < x < 1e100 for x in (*values.values(), *w)):
        return
    found = np.array([float(values[k]) for k in range(case.edge_count)])
    right, inverted, unit = _lookalikes(case, plan.memory)

    def matches(other: Floats) -> bool:
        return bool((np.abs(found - other) <= np.clip(plan.eps or 0, 1e-3, 0.5) * other).all())

    if matches(right):
        return
    if matches(inverted):
        yield "inverted-weights", "The values fit the weights 1/w. A weight is a conductance."
    elif matches(unit):
        yield "ignores-weights", "The values fit the graph with every weight set to 1."
    elif matches(right * w):
        yield "leverage-scores", "The values fit the leverage scores w·R. Divide each by w."


@lru_cache(maxsize=1)
def _lookalikes(case: Case, memory: int | None) -> list[Floats]:
    """Return the resistances in floats, for the weights w, 1/w and 1."""
    found = []
    for weights in (case.weights, 1 / case.weights, np.ones_like(case.weights)):
        graph = Case.of(case.name, case.tails, case.heads, weights).graph()
        values, _ = proved_values(Pairs.edges(graph), Budget(memory), width=1e-4)
        found.append(np.array([float(value.guess) for value in values]))
    return found
