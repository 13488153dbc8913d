"""Choosing a method for the resistances that were asked for."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

import reference
from certify.basics.budget import EXACT_LIMIT, Budget, LimitError, limit_met
from certify.basics.errors import InputError
from certify.basics.intervals import is_short
from certify.basics.remarks import Remark
from certify.basics.wording import counted, figure, quoted
from certify.formats import Reading, ReadOptions, load
from certify.jobs.inputs import as_input_errors, budget_of
from certify.jobs.resistances.result import VAGUE, Method, Resistances
from certify.jobs.resistances.values import (
    Pairs,
    Value,
    are_bridges,
    estimates,
    exact_values,
    is_quick,
    leverage,
    proved_values,
    relative_width,
    sketched_values,
)
from reference.arithmetic.rationals import Number
from reference.graph import Label

# The bytes and seconds that it takes to hold one pair and write it out.
_ROW_BYTES, _ROW_SECONDS = 1500, 5e-5
_MANY_ROWS = 10_000
_NEEDS_EXACT = Remark("needs-exact", "Double precision is not enough. Pass --exact to go on.")


def resistances(
    g: Any,
    pairs: Iterable[Sequence[Label]] | None = None,
    *,
    memory: int | str | None = None,
    timeout: float | None = None,
    exact_limit: int | None = None,
    strict: bool = False,
) -> Resistances:
    """Return a proved interval around the effective resistance of each pair, or of each edge.

    G is a graph as for `check`, and its weights are conductances. If no component has more than
    `exact_limit` vertices, or by default 300, each interval is one exact value. So it is for the
    edges of a forest. Past `memory` or `timeout` intervals stay wide, and the result's `limits` say
    so.

    >>> import reference
    >>> resistances(reference.cycle(4))[1, 0].lower
    Fraction(3, 4)
    >>> r = resistances(reference.cycle(10_000), [(0, 5000)])[0, 5000]
    >>> r.lower <= 2500 <= r.upper <= r.lower * (1 + 1e-9)
    True
    """
    budget = budget_of(memory, EXACT_LIMIT if exact_limit is None else exact_limit, None, timeout)
    reading = load(g, ReadOptions(strict=strict))
    asked = Pairs.edges(reading.graph) if pairs is None else named_pairs(reading, pairs)
    try:
        return table(reading, asked, budget, exact_limit=exact_limit)
    except LimitError as error:
        raise InputError(str(error)) from None


def named_pairs(reading: Reading, pairs: Iterable[Sequence[Label]]) -> Pairs:
    """Find these pairs in the graph. Labels match if they are equal or have the same text."""
    vertices = reading.graph.vertices
    labels: dict[Label, Label] = {str(v): v for v in vertices} | {v: v for v in vertices}

    def vertex(label: Label) -> Label:
        if (name := label if label in labels else str(label)) not in labels:
            hint = f" Its labels start with {', '.join(map(quoted, vertices[:3]))}." * bool(labels)
            raise InputError(f"{reading.name}: there is no vertex {quoted(label)}.{hint}")
        return labels[name]

    def ends(pair: Any) -> tuple[Label, Label]:
        if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise InputError(f"each of the pairs must be two vertices, not {quoted(pair)}.")
        u, v = pair
        return vertex(u), vertex(v)

    return Pairs.named(reading.graph, list(map(ends, pairs)))


def all_pairs(reading: Reading, budget: Budget) -> Pairs:
    n = reading.graph.vertex_count
    _listing(n * (n - 1) // 2, budget)
    return Pairs(reading.graph, *np.triu_indices(n, 1))


def table(
    reading: Reading,
    pairs: Pairs,
    budget: Budget,
    method: Method | None = None,
    *,
    eps: Number = 0,
    seed: int = 0,
    exact_limit: int | None = None,
) -> Resistances:
    """Return the resistances by this method, or else by the best that fits. `eps` is the sketch's.

    LimitError is raised only if there is no room to list the pairs, or for a sketch.
    """
    graph, notes, limits = reading.graph, reading.notes, list[Remark]()
    budget = _listing(len(pairs.tails), budget)
    if method == "sketch":
        with as_input_errors(exact_limit):
            values = sketched_values(pairs, eps, seed, budget)
        note = (
            f"These are random estimates, all within a factor 1 ± {eps} with probability at least "
            f"1 − 1/{graph.vertex_count:,}."
        )
        return Resistances(method, (*notes, Remark("sketched", note)), (), pairs, values)
    if method == "exact" or (
        method is None
        and ((exact_limit is None and are_bridges(pairs)) or is_quick(graph, exact_limit))
    ):
        try:
            with as_input_errors(exact_limit, "pass --float"):
                return _exact_table(pairs, exact_values(pairs, budget), notes, method)
        except (LimitError, MemoryError) as error:
            if method:
                limits.append(limit_met(error))
            notes += (
                Remark(
                    "floats-used",
                    f"These are floats, as exact work did not fit. {limit_met(error)}",
                    cause=limit_met(error).code,
                ),
            )
    elif method is None:
        notes += (
            Remark(
                "floats-used",
                "The graph is too large for quick exact work, so these are floats of 12 digits. "
                "Pass --exact for fractions.",
            ),
        )
    values, met = proved_values(pairs, budget)
    widths = [relative_width(value.interval) for value in values]
    if close := [width for width in widths if width <= VAGUE]:
        # A width is a share of the upper end, and the twelfth digit is rounded.
        error_text = figure(max(close) * (1 + 2 * VAGUE) + 1e-11, math.ceil, 1)
        which = "Each" if len(close) == len(widths) else f"For {counted(len(close), 'pair')}, the"
        notes += (
            Remark(
                "error-bound",
                f"{which} resistance given is proved to within a relative {error_text}.",
            ),
        )
    guesses: dict[int, Fraction] = {}
    if vague := [k for k, width in enumerate(widths) if width > VAGUE]:
        reason = met[0] if met else _NEEDS_EXACT
        text = f"For {counted(len(vague), 'pair')}, only wide bounds are known. {reason}"
        limits.append(Remark("wide-bounds", text, count=len(vague), cause=reason.code))
        with reference.exact_limit(exact_limit):
            guesses = estimates(pairs, vague, budget)
    if guesses:
        text = f"For {counted(len(guesses), 'pair')}, the resistance is an unproved estimate."
        notes += (Remark("unproved-estimates", text, count=len(guesses)),)
    return Resistances("float", notes, tuple(limits), pairs, values, guesses)


def _exact_table(
    pairs: Pairs, values: list[Value], notes: tuple[Remark, ...], method: Method | None
) -> Resistances:
    scored = zip((value.guess for value in values), pairs.weights, strict=True)
    if all(is_short(r) and (not w or is_short(leverage(w, r))) for r, w in scored):
        return Resistances("exact", notes, (), pairs, values)
    note = "Some fractions have over 4,200 digits, more than Python parses by default."
    note += " They are all rounded to 12 digits. Pass --exact for fractions." * (not method)
    return Resistances(
        method or "float", (*notes, Remark("fractions-too-long", note)), (), pairs, values
    )


def _listing(count: int, budget: Budget) -> Budget:
    """Reserve the time to list this many pairs, and return the budget that remains."""
    if count < _MANY_ROWS:
        return budget
    budget.require(f"Listing {count:,} pairs", _ROW_BYTES * count, _ROW_SECONDS * count)
    return replace(budget, deadline=budget.deadline - _ROW_SECONDS * count)
