"""Assertions that pass only on a proof."""

from collections.abc import Iterable, Sequence
from typing import Any

from certify.basics.budget import EXACT_LIMIT
from certify.basics.definitions import claim_of
from certify.basics.errors import InputError
from certify.basics.escaping import printable
from certify.basics.files import PathLike
from certify.formats import ReadOptions, load_pair
from certify.formats.terminals import align_reduced
from certify.jobs.check.job import check
from certify.jobs.check.text import check_text
from certify.jobs.cuts.job import EXHAUSTIVE_LIMIT, check_cuts
from certify.jobs.cuts.text import cuts_text
from certify.jobs.inputs import as_input_errors
from reference.arithmetic.modes import in_standard_floats
from reference.arithmetic.rationals import Number
from reference.graph import Graph, Label
from reference.reductions import kron_reduction

_LONGEST_LISTING = 1000


@in_standard_floats
def assert_sparsifies(
    g: Any,
    h: Any,
    *,
    eps: Number | None = None,
    definition: str | None = None,
    kappa: Number | None = None,
    bounds: Sequence[Number] | None = None,
    condition: Number | None = None,
    max_edges: int | str | None = None,
    risk: Number | None = None,
    memory: int | str | None = None,
    exact_limit: int = EXACT_LIMIT,
    strict: bool = False,
    reduced: bool = False,
    terminals: Iterable[Label] | PathLike | None = None,
) -> None:
    """Raise AssertionError unless `certify.check` proves the claim, and H is within `max_edges`.

    The other arguments are those of `check`. Bad input, or no claim, raises `InputError`.

    >>> import reference
    >>> assert_sparsifies(reference.complete(10), reference.petersen().scaled(3), eps=0.5)
    """
    __tracebackhide__ = True
    claim = _claim(max_edges, definition, eps=eps, kappa=kappa, bounds=bounds, condition=condition)
    g, h = load_pair(g, h, *[ReadOptions(strict=strict)] * 2)
    claim |= {"reduced": reduced, "terminals": terminals}
    result = check(g, h, **claim, risk=risk, memory=memory, exact_limit=exact_limit)
    edges = result.graph.edges, result.sparsifier.edges
    if failure := (_excess(*edges, max_edges) if result else check_text(result)):
        graphs = {name: x.graph for name, x in (("G", g), ("H", h)) if x.signed is None}
        raise AssertionError(with_graphs(failure, **graphs))


@in_standard_floats
def assert_cuts_preserved(
    g: Any,
    h: Any,
    *,
    eps: Number | None = None,
    definition: str | None = None,
    kappa: Number | None = None,
    bounds: Sequence[Number] | None = None,
    condition: Number | None = None,
    max_edges: int | str | None = None,
    exhaustive_limit: int = EXHAUSTIVE_LIMIT,
    risk: Number | None = None,
    memory: int | str | None = None,
    exact_limit: int = EXACT_LIMIT,
    strict: bool = False,
    reduced: bool = False,
    terminals: Iterable[Label] | PathLike | None = None,
) -> None:
    """Like `assert_sparsifies`, for the claim about cuts that `certify.check_cuts` decides.

    With `reduced` or `terminals`, the cuts are those of G's Kron reduction. That is formed exactly,
    so G must be within `exact_limit`.

    >>> import reference
    >>> assert_cuts_preserved(reference.cycle(12), reference.path(12), eps=0.5)
    """
    __tracebackhide__ = True
    claim = _claim(max_edges, definition, eps=eps, kappa=kappa, bounds=bounds, condition=condition)
    g, h = load_pair(g, h, *[ReadOptions(strict=strict)] * 2)
    pair: tuple[Any, Any] = g, h
    if reduced or terminals is not None:
        whole, kept, *_ = align_reduced(g.as_graph(), h.as_graph(), terminals)
        with as_input_errors(exact_limit):
            pair = kron_reduction(whole.plus, kept.vertices), kept.plus
    result = check_cuts(
        *pair,
        **claim,
        exhaustive_limit=exhaustive_limit,
        risk=risk,
        memory=memory,
        exact_limit=exact_limit,
    )
    if failure := (
        _excess(g.graph.edge_count, h.graph.edge_count, max_edges) if result else cuts_text(result)
    ):
        raise AssertionError(with_graphs(failure, G=g.graph, H=h.graph))


def with_graphs(message: str, **graphs: Graph) -> str:
    """Return the message, followed by each graph as code if that is short, or else by its size."""
    lines = []
    for name, graph in graphs.items():
        if len(code := repr(graph)) > _LONGEST_LISTING:
            code = f"<Graph: {graph.vertex_count:,} vertices, {graph.edge_count:,} edges>"
        lines.append(f"  {name} = {printable(code)}")
    return "\n".join([message, "", *lines])


def _claim(max_edges: Any, definition: Any, **claims: Any) -> dict[str, Any]:
    if all(value is None for value in claims.values()):
        *others, last = claims
        raise InputError(f"there is nothing to assert. Give {', '.join(others)} or {last}.")
    if isinstance(max_edges, str):
        claim_of(max_edges=max_edges)
    elif max_edges is not None and not max_edges >= 0:
        raise InputError(f"max_edges must be a number, 0 or more, not {max_edges!r}.")
    return claims | {"definition": definition}


def _excess(in_g: int, in_h: int, max_edges: int | str | None) -> str | None:
    if isinstance(max_edges, str):
        max_edges = claim_of(max_edges=max_edges).on(in_g).max_edges
    if max_edges is None or in_h <= max_edges:
        return None
    return (
        f"TOO DENSE: the claim holds, but H has {in_h:,} edges, and max_edges is "
        f"{max_edges:,}. G has {in_g:,}."
    )
