"""`certify.sparsify`: a sparsifier that comes with its proof."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from numbers import Integral
from typing import Any

from certify.basics.budget import EXACT_LIMIT, Budget
from certify.basics.definitions import claimed_interval
from certify.basics.errors import InputError
from certify.basics.intervals import Interval, rounded_beside
from certify.basics.pair_claim import PairClaim
from certify.basics.printing import Printed
from certify.basics.remarks import Remark
from certify.formats import Pair
from certify.jobs.check.job import check_among
from certify.jobs.check.result import CheckResult
from certify.jobs.inputs import budget_of, read_original
from certify.jobs.sparsify.drafts import Draft
from certify.jobs.sparsify.search import Search
from certify.proof.kernel.forms import Form
from certify.proof.kernel.ledger import Ledger
from reference.arithmetic.rationals import Number
from reference.graph import Graph

# The search aims this far inside the claim, so that rounding the weights cannot spoil the proof.
_MARGIN = 2e-6
# A proof on so few vertices takes a moment, and is made even if the time has run out.
_FEW_VERTICES = 100


@dataclass(frozen=True, repr=False)
class Sparsification(Printed):
    """H and the `result` that proves it. If a limit prevented any proof, `sparsifier` is None."""

    sparsifier: Graph | None
    result: CheckResult
    _ledger: Ledger = field(default_factory=Ledger, compare=False)  # for any further check of H

    def __bool__(self) -> bool:
        return bool(self.result)

    def _text(self) -> str:
        return self.result._text()


def sparsify(
    g: Any,
    *,
    eps: Number | None = None,
    edges: int | None = None,
    definition: str | None = None,
    seed: int = 0,
    risk: Number | None = None,
    memory: int | str | None = None,
    timeout: float | None = None,
    exact_limit: int = EXACT_LIMIT,
    progress: Callable[[str], None] | None = None,
    strict: bool = False,
) -> Sparsification:
    """Return a reweighted subgraph of G, with a proof of how well it approximates G.

    With `eps`, search for the fewest edges at which that ε can be proved. With `edges`, search for
    the least ε with at most so many. The search is a heuristic; only its outcome is proved. It
    stops early enough to prove its best H within `timeout`. The other arguments are `check`'s.

    >>> import reference
    >>> made = sparsify(reference.complete(30), eps=0.5)
    >>> made.result.verdict, made.sparsifier.edge_count < 100
    ('proved', True)
    """
    claim = _claim_of(eps, edges, definition)
    if not isinstance(seed, Integral) or not 0 <= int(seed) < 2**64:
        raise InputError(f"the seed must be an integer from 0 to 2^64 − 1, not {seed!r}.")
    budget = budget_of(memory, exact_limit, progress, timeout, risk)
    reading = read_original(g, strict)
    ledger = Ledger(budget.risk)
    job = _Job(reading.graph, reading.notes, definition or "additive", int(seed), budget, ledger)
    return job.fewest_edges(claim) if claim else job.least_eps(int(edges or 0))


def _claim_of(eps: Number | None, edges: int | None, definition: str | None) -> Interval | None:
    if (eps is None) == (edges is None):
        raise InputError("give either --eps, for the fewest edges, or --edges, for the least ε.")
    if edges is not None and (not isinstance(edges, Integral) or edges < 0):
        raise InputError(f"edges must be a whole number, not {edges!r}.")
    claim = claimed_interval(0 if eps is None else eps, definition, None, None)
    if claim and claim.lower <= 0:
        raise InputError(
            "an additive eps of 1 or more holds for an H with no edges. "
            "Give a smaller one, or pass --definition multiplicative."
        )
    return None if eps is None else claim


@dataclass(frozen=True)
class _Job:
    graph: Graph
    notes: tuple[Remark, ...]
    definition: str
    seed: int
    budget: Budget
    ledger: Ledger

    @property
    def forest_size(self) -> int:
        return len(Form.of(self.graph).free)

    def fewest_edges(self, claim: Interval) -> Sparsification:
        if self.graph.edge_count == self.forest_size:
            return self._checked(
                self.graph, claim, None, Remark("forest", "No edge can go: G is a forest.")
            )
        goal = float((claim.upper - claim.lower) / (claim.upper + claim.lower)) - _MARGIN
        search = Search(self.graph, self.seed, self.budget)
        for draft in search.within_spread(goal):
            if made := self._checked(self._centred(draft), claim, search):
                return made
        why = Remark(
            "nothing-sparser",
            "H is G: the search found no smaller graph for which it could prove this ε.",
        )
        return self._checked(self.graph, claim, search, why)

    def least_eps(self, edges: int) -> Sparsification:
        if edges < self.forest_size:
            raise InputError(
                f"{edges:,} edges cannot connect this graph, and then no ε below 1 holds. "
                f"It needs at least {self.forest_size:,}."
            )
        if edges >= self.graph.edge_count:
            exactly = Interval(Fraction(1), Fraction(1))
            return self._checked(
                self.graph,
                exactly,
                None,
                Remark("budget-fits-all", "H is G: all its edges fit the budget."),
            )
        search = Search(self.graph, self.seed, self.budget)
        h = self._centred(search.with_count(edges))
        measured = self._checked(h, None, search).result
        least = getattr(measured.least_eps, self.definition).upper
        if measured.verdict != "measured":
            return Sparsification(None, measured)
        eps = rounded_beside(least, 6, math.ceil, [Fraction(1)])
        return self._checked(h, claimed_interval(eps, self.definition, None, None), search)

    def _centred(self, draft: Draft) -> Graph:
        """Return the draft, scaled so that its spectrum lies as evenly about 1 as it can."""
        middle = (draft.low + draft.high) / 2
        if self.definition == "multiplicative":
            middle = math.sqrt(draft.low * draft.high)
        return draft.graph(self.graph, 1 / middle if 0 < middle < math.inf else 1.0)

    def _checked(
        self, h: Graph, claim: Interval | None, search: Search | None, *notes: Remark
    ) -> Sparsification:
        pair = Pair(self.graph, h, (*self.notes, *notes))
        budget = self.budget
        if self.graph.vertex_count <= _FEW_VERTICES:
            budget = replace(budget, deadline=math.inf)
        result = check_among(self.ledger, pair, PairClaim(claim), budget)
        if search and search.limit and search.limit not in result.limits:
            text = f"The search stopped early. {search.limit}"
            stopped = Remark("search-stopped", text, cause=search.limit.code)
            result = replace(result, limits=(stopped, *result.limits))
        return Sparsification(h if result else None, result, self.ledger)
