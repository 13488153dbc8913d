"""Running the checker on a file, and comparing its graphs with the ones that were meant."""

import math
import os
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from certify import checker
from certify.basics.errors import InputError
from certify.basics.files import PathLike
from certify.basics.intervals import Interval, decimal_text, rounded
from certify.basics.wording import printable, quoted, verdict_text
from certify.jobs.inputs import read_pair
from reference.graph import Graph


@dataclass(frozen=True)
class Verification:
    """What a valid certificate establishes. It is truthy only if the claim is proved.

    `graph` and `sparsifier` are the certificate's own, with labels as text. `notes` say how the
    graphs that it was compared with were read.
    """

    verdict: Literal["proved", "refuted"]
    claim: Interval
    graph: Graph
    sparsifier: Graph
    notes: tuple[str, ...]

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def to_dict(self) -> dict[str, Any]:
        """Return what `sparsecert verify --json` prints."""
        return {"verdict": self.verdict, "claim": self.claim.to_dict(), "notes": list(self.notes)}


def verify(certificate: PathLike, g: Any = None, h: Any = None) -> Verification:
    """Check a certificate file and, given G and H as for `check`, that it is about those graphs.

    A certificate that is invalid, or about other graphs, raises `InputError`.
    """
    if (g is None) != (h is None):
        raise InputError("give both G and H to compare the certificate with, or neither.")
    if not isinstance(certificate, str | os.PathLike):
        raise InputError(f"a certificate is given by its path, not a {type(certificate).__name__}.")
    name = os.fspath(certificate)
    pair = None if g is None else read_pair(g, h)
    try:
        known = checker.check(checker.read(certificate))
    except checker.Invalid as error:
        raise InputError(f"{name}: this is not a valid certificate: {error}.") from None
    except MemoryError:
        raise InputError(f"{name}: there is not enough memory to check it.") from None
    stored = [_graph(known.vertices, edges) for edges in (known.graph, known.sparsifier)]
    if pair is not None:
        for side, ours, given in zip("GH", stored, (pair.graph, pair.sparsifier), strict=True):
            if difference := _difference(ours, given, side):
                raise InputError(f"{name}: it is valid, but about other graphs: {difference}.")
    return Verification(
        "proved" if known.verdict == "proved" else "refuted",
        Interval(known.lower, math.inf if known.upper is None else known.upper),
        stored[0],
        stored[1],
        pair.notes if pair else (),
    )


def _graph(labels: list[str], edges: checker.Edges) -> Graph:
    return Graph.from_edges(((labels[i], labels[j], w) for (i, j), w in edges.items()), labels)


def _difference(stored: Graph, given: Graph, side: str) -> str | None:
    """Name one way in which two graphs differ, when labels are matched by their text."""
    given = given.relabelled({label: str(label) for label in given.vertices})
    if odd := set(stored.vertices) ^ set(given.vertices):
        label = min(odd, key=str)
        holder = "the certificate" if label in stored.vertices else side
        return f"only {holder} has the vertex {quoted(label)}"
    ours, theirs = (
        {(u, v): w for u, v, w in graph.weighted_edges()}
        for graph in (stored, given.with_vertices(stored.vertices))
    )
    for u, v in ours | theirs:
        mine, other = (weights.get((u, v), Fraction(0)) for weights in (ours, theirs))
        if mine != other:
            return f"the edge from {quoted(u)} to {quoted(v)} weighs {_contrast(other, mine, side)}"
    return None


def _contrast(given: Fraction, stored: Fraction, side: str) -> str:
    """Give both weights, or their difference if they would be cut short."""
    texts = decimal_text(given), decimal_text(stored)
    if not any(quoted(text).endswith('..."') for text in texts):
        return f"{quoted(texts[0])} in {side}, and {quoted(texts[1])} in the certificate"
    gap = decimal_text(rounded(abs(given - stored), 3, round))
    return f"about {gap} {'more' if given > stored else 'less'} in {side} than in the certificate"


def verification_text(known: Verification, compared: bool) -> str:
    """Return what `sparsecert verify` prints. `compared` says whether it was given G and H."""
    g, h = known.graph, known.sparsifier
    lines = [
        verdict_text(known.verdict, known.claim),
        "",
        f"  The certificate is valid. It has {g.vertex_count:,} vertices, and "
        f"{g.edge_count:,} → {h.edge_count:,} edges.",
        "  Its graphs are the ones in the two files."
        if compared
        else "  To see that it is about your graphs, name G and H after it.",
        *(f"  Note: {note}" for note in known.notes),
    ]
    return printable("\n".join(lines))
