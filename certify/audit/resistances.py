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
from certify.audit.cases import Case
from certify.audit.outcomes import MISSED, PASSED, Outcome, unreadable
from certify.audit.plans import Plan
from certify.basics.budget import EXACT_LIMIT
from certify.basics.definitions import least_eps
from certify.basics.errors import InputError
from certify.basics.intervals import Interval, decimal_text, rounded_beside
from certify.basics.wording import approximate_text, counted
from certify.formats import Reading
from certify.formats.sources import read_bytes
from certify.formats.text.decoding import decode
from certify.formats.text.lines import split_lines
from certify.jobs.check.diagnosis import leverage
from certify.proof.forms import Form
from reference.arithmetic.limits import TooLargeError
from reference.arithmetic.rationals import exact
from reference.arithmetic.weights import Floats

# Values, each with the position of its edge in the case.
Answers: TypeAlias = list[tuple[int, Fraction]]


def judge(plan: Plan, case: Case, given: Reading, output: Any) -> Outcome:
    """A run passes if each value, divided by the exact one, lies in the claim."""
    truth = _exact_resistances(case, plan.exact_limit)
    try:
        answers = _answers(given, output, plan.output.index_base)
    except InputError as error:
        raise unreadable(error) from None
    ratios = [value / truth[edge] for edge, value in answers]
    low, high = min(ratios), max(ratios)
    ends = [Interval(x, x) for x in (low, high)]
    reached = least_eps(ends[0], ends[1], plan.definition).upper
    if low < 0 and plan.definition == "multiplicative":
        reached = math.inf
    claim = plan.claim.interval
    eps = decimal_text(rounded_beside(reached, 4, math.ceil, [claim.upper - 1] if claim else []))
    digest = hashlib.sha256(str(hash(tuple(sorted(answers)))).encode()).hexdigest()[:16]
    if claim is None or (low in claim and high in claim):
        return Outcome(PASSED, eps=eps, digest=digest)
    worst = high if high - claim.upper > claim.lower - low else low
    edge, value = answers[ratios.index(worst)]
    wrong = len({e for (e, _), r in zip(answers, ratios, strict=True) if r not in claim})
    message = (
        f"The resistance is wrong on {wrong:,} of {counted(case.edge_count, 'edge')}: "
        f"R{given.graph.edges[edge]} is {approximate_text(truth[edge])}, and the program gave "
        f"{approximate_text(value)}, which takes ε = {eps}."
    )
    findings = dict(_mistakes(case, dict(answers), plan.eps or 0.0))
    return Outcome(MISSED, message, eps=eps, findings=findings, digest=digest)


@lru_cache(maxsize=1)
def _exact_resistances(case: Case, limit: int) -> list[Fraction]:
    try:
        with reference.exact_limit(None if limit == EXACT_LIMIT else limit):
            return list(reference.resistances(case.graph()).values())
    except TooLargeError as error:
        advice = f"Pass --exact-limit {max(error.size, EXACT_LIMIT + 1)} to go on."
        raise InputError(f"{case.name}: {error.reason} {advice}") from None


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


def _mistakes(case: Case, values: dict[int, Fraction], eps: float) -> Iterator[tuple[str, str]]:
    """Yield the first other quantity that the values match, in floats, as advice."""
    w = case.weights
    if not case.is_weighted or not all(1e-100 < x < 1e100 for x in (*values.values(), *w)):
        return
    if not leverage.is_cheap(Form.of(case.graph())):
        return
    found = np.array([float(values[k]) for k in range(case.edge_count)])
    right, inverted, unit = (_float_resistances(case, x) for x in (w, 1 / w, np.ones_like(w)))

    def matches(other: Floats) -> bool:
        return bool(np.abs(found / other - 1).max() <= min(max(eps, 1e-3), 0.5))

    if matches(right):
        return
    if matches(inverted):
        yield "inverted-weights", "The values fit the weights 1/w. A weight is a conductance."
    elif matches(unit):
        yield "ignores-weights", "The values fit the graph with every weight set to 1."
    elif matches(right * w):
        yield "leverage-scores", "The values fit the leverage scores w·R. Divide each by w."


def _float_resistances(case: Case, weights: Floats) -> Floats:
    form = Form.of(Case.of(case.name, case.tails, case.heads, weights).graph())
    return leverage.leverages(form, np.arange(case.edge_count)).clip(min=1e-200) / weights
