"""Compares someone's effective resistances with proved ones."""

import math
from collections.abc import Iterator, Mapping, ValuesView
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

import reference
from certify.basics.budget import Budget, LimitError
from certify.basics.definitions import typed_number
from certify.basics.errors import InputError
from certify.basics.intervals import Interval
from certify.basics.wording import approximate_text, label_text
from certify.formats import ReadOptions, load
from certify.jobs.resistances.values import Pairs, Truth
from certify.testing.assertions import with_graphs
from reference.arithmetic.modes import in_standard_floats
from reference.arithmetic.rationals import Number, exact
from reference.graph import Edge, Graph, Label

_SHOWN = 5
_CLOSE = Fraction(1, 10**6)


class _Entry(NamedTuple):
    """A given value, which is a float only if it is infinite or NaN, and the best guess at R."""

    u: Label
    v: Label
    given: Fraction | float
    right: Fraction | float

    @property
    def error(self) -> Fraction | float:
        if self.given == self.right:
            return Fraction(0)
        if isinstance(self.given, float) or self.right in (0, math.inf):
            return math.inf
        return abs(self.given / Fraction(self.right) - 1)

    def errors(self, known: Interval) -> tuple[Fraction | float, Fraction | float]:
        """Return bounds on the error, for any true value in the interval."""
        if known.lower == known.upper:
            return (error := self._replace(right=known.lower).error), error
        if known.upper == math.inf:
            return Fraction(0), math.inf
        ends = [self._replace(right=end).error for end in (known.lower, known.upper)]
        return Fraction(0) if self.given in known else min(ends), max(ends)


@in_standard_floats
def assert_resistances(
    g: Any, resistances: Any, *, rtol: Number = 1e-9, strict: bool = False
) -> None:
    """Raise AssertionError unless each value is within a relative `rtol` of the exact resistance.

    `resistances` is `{(u, v): R}` or `{u: {v: R}}`. It must cover every edge, in either direction,
    and may hold other pairs: R is 0 from a vertex to itself, and infinite between components.
    If g is a `reference.Graph`, it may also be a sequence in the order of `g.edges`, or a square
    matrix in the order of `g.vertices`. Weights are conductances. NaN never passes.

    On a large graph the values are held against proved intervals. If those are too wide for
    `rtol` and exact work is too large, the assertion fails as undecided.

    >>> assert_resistances([("a", "b", 2), ("b", "c", 5)], {("a", "b"): 0.5, ("c", "b"): 0.2})
    """
    __tracebackhide__ = True
    tolerance = typed_number("rtol", rtol, least=0)
    graph = load(g, ReadOptions(strict=strict)).graph
    if not isinstance(resistances, Mapping) and not isinstance(g, Graph):
        raise InputError(
            "the order of G's edges is fixed only in a Graph. Give the resistances as "
            "{(u, v): R}, or pass certify.read_graph(g) and follow its `edges`."
        )
    if failure := _failure(graph, resistances, tolerance):
        raise AssertionError(with_graphs(failure, G=graph))


def _failure(graph: Graph, resistances: Any, tolerance: Fraction) -> str | None:
    if isinstance(resistances, Mapping):
        given = list(_by_label(graph, resistances))
    else:
        if isinstance(resistances, Iterator | ValuesView):
            resistances = list(resistances)
        array, n = np.asarray(resistances, dtype=object), graph.vertex_count
        if array.shape not in ((graph.edge_count,), (n, n)):
            return (
                f"WRONG SHAPE: the resistances have the shape {array.shape}, "
                f"for {graph.edge_count:,} edges on {n:,} vertices."
            )
        all_pairs = ((u, v) for u in graph.vertices for v in graph.vertices)
        given = list(zip(graph.edges if array.ndim == 1 else all_pairs, array.flat, strict=True))
    pairs = {frozenset(pair) for pair, _ in given}
    if missing := [edge for edge in graph.edges if frozenset(edge) not in pairs]:
        return (
            f"INCOMPLETE: there is no resistance for {len(missing):,} of {graph.edge_count:,} "
            f"edges, such as {_pair_text(*missing[0])}."
        )
    values = [_value(u, v, x) for (u, v), x in given]
    return _judged(graph, [pair for pair, _ in given], values, tolerance)


def _judged(
    graph: Graph, pairs: list[Edge], given: list[Fraction | float], tolerance: Fraction
) -> str | None:
    truth, wrong = Truth(Pairs.named(graph, pairs), Budget()), list[_Entry]()

    def current() -> list[_Entry]:
        rows = zip(pairs, given, truth.values, strict=True)
        return [_Entry(u, v, x, value.guess) for (u, v), x, value in rows]

    def unsettled() -> list[int]:
        entries = current()
        errors = [e.errors(x.interval) for e, x in zip(entries, truth.values, strict=True)]
        wrong[:] = [e for e, (least, _) in zip(entries, errors, strict=True) if least > tolerance]
        return [] if wrong else [k for k, (_, most) in enumerate(errors) if most > tolerance]

    try:
        truth.settle(unsettled)
    except (reference.TooLargeError, LimitError) as error:
        return (
            f"UNDECIDED: the proved bounds on {len(unsettled()):,} of {len(pairs):,} resistances "
            f"are too wide for this rtol, and the exact ones were not computed. {error}"
        )
    if not wrong:
        return None
    entries = current()
    wrong.sort(key=lambda entry: entry.error, reverse=True)
    lines = [
        f"REFUTED: {len(wrong):,} of {len(entries):,} resistances are off by more than a "
        f"relative {approximate_text(tolerance)}. The worst:",
        "",
        *map(_row, wrong[:_SHOWN]),
    ]
    if cause := _likely_cause(graph, [e for e in entries if e.right not in (0, math.inf)]):
        lines += ["", f"  {cause}"]
    return "\n".join(lines)


def _by_label(graph: Graph, resistances: Mapping[Any, Any]) -> Iterator[tuple[Edge, Any]]:
    """Labels match if they are equal or have the same text, as those from a file do."""
    labels = {name: v for v in graph.vertices for name in (str(v), v)}

    def vertex(label: Any) -> Label:
        if (name := label if label in labels else str(label)) not in labels:
            raise InputError(f"a resistance is given at {label_text(label)}, no vertex of G.")
        return labels[name]

    for key, value in resistances.items():
        if isinstance(value, Mapping):
            yield from (((vertex(key), vertex(v)), x) for v, x in value.items())
        elif isinstance(key, tuple | frozenset) and len(key) == 2:
            u, v = map(vertex, key)
            yield (u, v), value
        else:
            raise InputError(f"each resistance needs a pair of vertices as its key, not {key!r}.")


def _value(u: Label, v: Label, value: Any) -> Fraction | float:
    if value == "inf" or (isinstance(value, float | np.floating) and not np.isfinite(value)):
        return float(value)
    try:
        return exact(value)
    except ValueError as error:
        raise InputError(f"the resistance of {_pair_text(u, v)}: {error}.") from None


def _pair_text(u: Label, v: Label) -> str:
    return f"{label_text(u)} – {label_text(v)}"


def _row(entry: _Entry) -> str:
    given = entry.given if isinstance(entry.given, float) else approximate_text(entry.given)
    row = f"  {_pair_text(entry.u, entry.v)}: got {given}, expected {approximate_text(entry.right)}"
    return row if entry.error == math.inf else f"{row}, off by {approximate_text(entry.error)}"


def _likely_cause(graph: Graph, entries: list[_Entry]) -> str | None:
    """Name the first known mistake that gives these values. They lie within components."""

    def match(values: Mapping[Edge, Any]) -> bool:
        return all(e._replace(right=values[e.u, e.v]).error <= _CLOSE for e in entries)

    if all(entry.error <= _CLOSE for entry in entries):
        return None
    edges = graph.weighted_edges()
    weights = {pair: w for u, v, w in edges for pair in ((u, v), (v, u))}
    pairs = [(e.u, e.v) for e in entries]
    only_edges = all(pair in weights for pair in pairs)
    misreadings: dict[str, list[Any]] = {
        "The values fit G without its weights.": [(u, v, 1) for u, v, _ in edges],
        "The values fit G with inverted weights. Weights are conductances here; in NetworkX, "
        "pass invert_weight=False.": [(u, v, 1 / w) for u, v, w in edges],
    }
    for cause, misread in misreadings.items():
        if misread == edges:
            continue
        other = Truth(Pairs.named(Graph.from_edges(misread, graph.vertices), pairs), Budget())
        if match({pair: value.guess for pair, value in zip(pairs, other.values, strict=True)}):
            return cause
    if only_edges and match({(e.u, e.v): weights[e.u, e.v] * e.right for e in entries}):
        return "The values are the leverages w·R."
    if isinstance(first := entries[0].given, Fraction) and first > 0:
        factor = first / entries[0].right
        if len(entries) > 1 and match({(e.u, e.v): factor * e.right for e in entries}):
            return f"Every value is {approximate_text(factor)} times the exact one."
    if max(weights.values()) >= 10**9 / max(entry.right for entry in entries):
        return "L is ill-conditioned: in doubles, sums absorb light edges and pinv cuts them off."
    return None
