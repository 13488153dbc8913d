"""The built-in graphs. docs/audit.md says what each is there to catch."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any

import numpy as np

import reference
from certify.basics.errors import InputError
from certify.basics.wording import quoted
from certify.running.cases import Case
from reference.arithmetic.randomness import SplitMix64


def built_in(dense: int) -> tuple[Case, ...]:
    """Return the suite. Its last three graphs have `dense` vertices."""
    squares = {k * k % 61 for k in range(1, 61)}
    pieces = [*_clique(0, 20), *_clique(20, 30), (30, 31), (31, 32), (33, 34)]
    pendants = [*_clique(0, 30), *((k, 30 + k) for k in range(10))]
    graphs: dict[str, Sequence[Any]] = {
        "clique": _clique(0, 12),
        "star": reference.star(30).edges,
        "weighted-star": _weighted(reference.star(30).edges, 2),
        "weighted-grid": _weighted(reference.grid(6, 6).edges, 2),
        "barbell": reference.barbell(20).edges,
        "light-bridge": reference.barbell(20, "1e-9").weighted_edges(),
        "pendants": pendants,
        "disconnected": pieces,
        "wide-weights": _weighted(_clique(0, 30), 6),
        "expander": [(u, v) for u, v in _clique(0, 61) if v - u in squares],
        "thick-cut": _thick_cut(dense // 2),
        "dense": _clique(0, dense),
        "dense-wide": _weighted(_clique(0, dense), 3),
    }
    return tuple(_case(name, edges) for name, edges in graphs.items())


def chosen(dense: int, only: str | Iterable[str], skip: str | Iterable[str]) -> dict[int, Case]:
    """Return some of the suite by position, which decides the seeds that a graph gets."""
    suite = built_in(dense)
    names = [case.name for case in suite]
    only, skip = ([given] if isinstance(given, str) else list(given) for given in (only, skip))
    for name in (*only, *skip):
        if name not in names:
            raise InputError(
                f"no built-in graph is called {quoted(name)}. They are {', '.join(names)}."
            )
    cases = {k: c for k, c in enumerate(suite) if c.name in (only or names) and c.name not in skip}
    if not cases:
        raise InputError("--skip leaves no graph to audit on.")
    return cases


def _clique(start: int, stop: int) -> list[tuple[int, int]]:
    return list(combinations(range(start, stop), 2))


def _thick_cut(n: int) -> list[Any]:
    """Join two heavy stars by all n² light edges, of leverage near 1/n²: any sampler thins them."""
    stars = [(centre, centre + k, 10**6) for centre in (0, n) for k in range(1, n)]
    return [*stars, *reference.complete_bipartite(n, n).weighted_edges()]


def _weighted(edges: Sequence[Any], decades: int) -> list[tuple[int, int, str]]:
    """Draw weights of three digits between 10^−decades and 10^decades, the same everywhere."""
    word = SplitMix64(decades).word
    return [
        (u, v, f"{100 + word() % 900}e{word() % (2 * decades) - decades - 2}") for u, v in edges
    ]


def _case(name: str, edges: Sequence[Any]) -> Case:
    tails, heads = np.array([edge[:2] for edge in edges]).T
    weights = np.array([float(edge[2]) if len(edge) == 3 else 1.0 for edge in edges])
    return Case.of(name, tails, heads, weights)
