"""Reading and validating the graphs and limits that a user passes to a job."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import reference
from certify.basics.budget import Budget, Countdown
from certify.basics.errors import InputError
from certify.basics.memory import parse_size
from certify.basics.provenance import Inputs
from certify.basics.remarks import Remark
from certify.basics.risk import risk_of
from certify.formats import Pair, Reading, ReadOptions, align, load, load_pair
from certify.proof.kernel.extremes import Extremes
from certify.proof.kernel.verdicts import Verdict
from certify.proof.search.ladder import RISKLESS_VERTICES
from reference.arithmetic.arguments import ArgumentError
from reference.arithmetic.rationals import Number


@contextmanager
def as_input_errors(exact_limit: int | None = None, otherwise: str = "") -> Iterator[None]:
    """Run under this limit on exact work. `otherwise` tells what else to try on a large graph."""
    try:
        with reference.exact_limit(exact_limit):
            yield
    except reference.TooLargeError as error:
        advice = f"Pass --exact-limit {error.size} to go on{otherwise and ', or '}{otherwise}."
        raise InputError(f"{error.reason}\n{advice}") from None
    except ArgumentError as error:
        raise InputError(f"{error}.") from None


def budget_of(
    memory: int | str | None,
    exact_limit: int,
    progress: Callable[[str], None] | None,
    timeout: float | Countdown | None = None,
    risk: Number | None = None,
) -> Budget:
    """Return the budget that a user's keywords describe."""
    if type(exact_limit) is not int or exact_limit < 0:
        raise InputError(f"the exact limit must be a number of vertices, not {exact_limit!r}.")
    deadline = Countdown.of(timeout).deadline
    size = None if memory is None else parse_size(memory)
    return Budget(size, exact_limit, progress, deadline, risk_of(risk))


def risk_advice(verdict: Verdict, spectrum: Extremes, budget: Budget) -> tuple[Remark, ...]:
    """Return advice on `--risk`, if a graph was too large to factor and so is undecided."""
    large = spectrum.g.largest_component > RISKLESS_VERTICES
    if verdict != "undecided" or not large or spectrum.measured or not spectrum.limits:
        return ()
    if not budget.risk:
        return (
            Remark(
                "risk-may-help", "A randomised proof needs no factor: --risk 1e-12 may settle this."
            ),
        )
    if budget.expired:
        return ()
    return (
        Remark(
            "risk-failed",
            "A randomised proof can fail near a tie, behind very light edges, or on a thin graph.",
        ),
    )


def read_pair(g: Any, h: Any, strict: bool = False) -> Pair:
    """Read both graphs and put them on the same vertices."""
    return paired(*read_both(g, h, strict))


def read_both(g: Any, h: Any, strict: bool = False) -> tuple[Reading, Reading]:
    """Read both inputs, either of which may be a symmetric matrix."""
    graph, sparsifier = load_pair(g, h, *[ReadOptions(strict=strict)] * 2)
    if not (graph.signed or graph.graph).edge_count:
        raise InputError(f"{graph.name}: G has no edges, so there is nothing to approximate.")
    return graph, sparsifier


def paired(g: Reading, h: Reading) -> Pair:
    return replace(align(g, h), inputs=Inputs(g.origin, h.origin))


def read_original(source: Any, strict: bool = False) -> Reading:
    """Read the graph to sparsify."""
    reading = load(source, ReadOptions(strict=strict))
    if not reading.graph.edge_count:
        raise InputError(f"{reading.name}: G has no edges, so there is nothing to sparsify.")
    return reading
