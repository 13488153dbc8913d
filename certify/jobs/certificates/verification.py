"""Running the checker on a file, and comparing its graphs with the ones that were meant."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from certify import checker
from certify.basics.budget import Budget, Countdown, OutOfTimeError
from certify.basics.definitions import claim_of
from certify.basics.errors import InputError
from certify.basics.escaping import path_text, printable
from certify.basics.files import PathLike
from certify.basics.intervals import Interval, decimal_text, rounded
from certify.basics.pair_claim import PairClaim
from certify.basics.printing import Printed
from certify.basics.remarks import Remark, records
from certify.basics.wording import claim_text, qualified, quoted, verdict_text
from certify.formats.entries import AnyGraph, SignedGraph
from certify.formats.signed import align_signed, as_signed
from certify.jobs.inputs import read_both
from certify.proof.kernel.verdicts import Settled, following
from reference.arithmetic.rationals import Number
from reference.graph import Graph, Label


@dataclass(frozen=True, repr=False)
class Verification(Printed):
    """What a valid certificate establishes. It is truthy only if the claim is proved.

    `graph` and `sparsifier` are the certificate's own, with labels as text; one with negative
    weights is two graphs, `plus` and `minus`. `notes` say how the graphs that it was compared with
    were read. `claim`, `condition` and `max_edges` are the parts of the claim, as in a
    `CheckResult`. `about` says whether it is on the `spectrum` or on `cuts`.
    """

    verdict: Literal["proved", "refuted"]
    claim: Interval | None
    graph: AnyGraph
    sparsifier: AnyGraph
    notes: tuple[Remark, ...]
    condition: Fraction | None = None
    max_edges: int | None = None
    _compared: bool = field(default=False, compare=False)
    about: str = "spectrum"

    @property
    def _stated(self) -> PairClaim:
        return PairClaim(self.claim, self.condition, self.max_edges)

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def _text(self) -> str:
        g, h = self.graph, self.sparsifier
        on_cuts = self.about == "cuts"
        verdict = verdict_text(
            self.verdict, self._stated, of_cuts=on_cuts, edgeless=not h.edge_count
        )
        lines = [
            qualified(verdict, self.notes),
            "",
            f"  The certificate is valid. It has {len(g.vertices):,} vertices, and "
            f"{g.edge_count:,} → {h.edge_count:,} edges.",
            "  Its graphs are the ones in the two files."
            if self._compared
            else "  To see that it is about your graphs, name G and H after it.",
            *(f"  Note: {note}" for note in self.notes),
        ]
        return printable("\n".join(lines))

    def to_dict(self) -> dict[str, Any]:
        """Return what `sparsecert verify --json` prints."""
        return {
            "verdict": self.verdict,
            "about": self.about,
            "claim": self._stated.to_dict(),
            "notes": list(self.notes),
            "remarks": records(*self.notes),
        }


def verify(
    certificate: PathLike,
    g: Any = None,
    h: Any = None,
    *,
    eps: Number | None = None,
    definition: str | None = None,
    kappa: Number | None = None,
    bounds: Sequence[Number] | None = None,
    condition: Number | None = None,
    max_edges: int | str | None = None,
    cuts: bool = False,
    timeout: float | None = None,
    strict: bool = False,
) -> Verification:
    """Check a certificate file and, given G and H as for `check`, that it is about those graphs.

    Given a claim as for `check`, the verdict is on that claim, and not the certificate's own. It is
    spectral unless `cuts` is true. A certificate that is invalid, is about other graphs or does not
    settle the claim raises `InputError`. Past `timeout` seconds, `TimeoutError` is raised.
    """
    asked = claim_of(eps, definition, kappa, bounds, condition, max_edges)
    if cuts and not asked:
        raise InputError("--cuts says what a claim is about, but there is no claim. Add --eps E.")
    if (g is None) != (h is None):
        raise InputError("give both G and H to compare the certificate with, or neither.")
    if not isinstance(certificate, str | os.PathLike):
        raise InputError(f"a certificate is given by its path, not a {type(certificate).__name__}.")
    name, budget = path_text(certificate), Budget(deadline=Countdown.of(timeout).deadline)
    pair = None if g is None else align_signed(*read_both(g, h, strict))
    try:
        document = checker.read(certificate)
        known = checker.check(document, budget.tick)
    except OutOfTimeError:
        raise TimeoutError(f"{name}: the time ran out before it was checked.") from None
    except checker.Invalid as error:
        raise InputError(f"{name}: this is not a valid certificate: {error}.") from None
    except (MemoryError, ArithmeticError):
        raise InputError(f"{name}: its numbers are too large to check here.") from None
    stored = [_graph(known.vertices, edges) for edges in (known.graph, known.sparsifier)]
    if pair is not None:
        for side, ours, given in zip("GH", stored, (pair.graph, pair.sparsifier), strict=True):
            if difference := _difference(ours, given, side):
                raise InputError(f"{name}: it is valid, but about other graphs: {difference}.")
    asked = asked.on(stored[0].edge_count)
    proved, claim = known.verdict == "proved", _claim(document["claim"], known)
    about = document.get("about", "spectrum")
    if asked:
        edges, signed = len(known.sparsifier), min(known.sparsifier.values(), default=0) < 0
        settled = Settled(claim, proved, about == "cuts", edges, signed)
        if (verdict := following(settled, asked, bool(cuts))) == "undecided":
            raise InputError(f"{name}: it is valid, but {_unsettled(settled, asked, cuts)}")
        about = "cuts" if cuts else "spectrum"
        proved = verdict == "proved"
        claim = asked if asked.allows(edges) else PairClaim(max_edges=asked.max_edges)
    return Verification(
        "proved" if proved else "refuted",
        claim.interval,
        stored[0],
        stored[1],
        pair.notes if pair else (),
        claim.condition,
        claim.max_edges,
        pair is not None,
        about,
    )


def _unsettled(settled: Settled, asked: PairClaim, cuts: bool) -> str:
    def sentence(claim: PairClaim, on_cuts: bool) -> str:
        return f"{'on every cut ' * on_cuts}H is {claim_text(claim)}"

    advice = " To ask about cuts, pass --cuts." * (settled.on_cuts and settled.holds and not cuts)
    return (
        f"does not settle whether {sentence(asked, cuts)}. It "
        f"{'proves' if settled.holds else 'refutes'} that "
        f"{sentence(settled.claim, settled.on_cuts)}.{advice}"
    )


def _claim(stated: dict[str, Any], known: checker.Statement) -> PairClaim:
    """Return the claim of a certificate that the checker has accepted."""
    interval = Interval(known.lower, math.inf if known.upper is None else known.upper)
    condition = checker.rational(stated["condition"]) if "condition" in stated else None
    return PairClaim(interval if "lower" in stated else None, condition, stated.get("max_edges"))


def _graph(labels: list[str], edges: checker.Edges) -> AnyGraph:
    plus, minus = (
        Graph.from_edges(
            ((labels[i], labels[j], sign * w) for (i, j), w in edges.items() if sign * w > 0),
            labels,
        )
        for sign in (1, -1)
    )
    return SignedGraph(plus, minus) if minus.edge_count else plus


def _difference(stored: AnyGraph, given: AnyGraph, side: str) -> str | None:
    """Name one way in which two graphs differ, when labels are matched by their text."""
    if odd := set(stored.vertices) ^ set(map(str, given.vertices)):
        label = min(odd, key=str)
        holder = "the certificate" if label in stored.vertices else side
        return f"only {holder} has the vertex {quoted(label)}"

    def weights_of(graph: AnyGraph) -> dict[tuple[Label, Label], Fraction]:
        names = {label: str(label) for label in graph.vertices}
        return {
            (u, v): sign * w
            for sign, part in zip((1, -1), as_signed(graph), strict=True)
            for u, v, w in part.relabelled(names).with_vertices(stored.vertices).weighted_edges()
        }

    ours, theirs = weights_of(stored), weights_of(given)
    for u, v in ours | theirs:
        mine, other = (weights.get((u, v), Fraction(0)) for weights in (ours, theirs))
        if mine != other:
            return f"the edge from {quoted(u)} to {quoted(v)} weighs {_contrast(other, mine, side)}"
    return None


def _contrast(given: Fraction, stored: Fraction, side: str) -> str:
    """Describe two unequal weights, by their difference if they are too long to quote."""
    texts = decimal_text(given), decimal_text(stored)
    if not any(quoted(text).endswith('..."') for text in texts):
        return f"{quoted(texts[0])} in {side}, and {quoted(texts[1])} in the certificate"
    gap = decimal_text(rounded(abs(given - stored), 3, round))
    return f"about {gap} {'more' if given > stored else 'less'} in {side} than in the certificate"
