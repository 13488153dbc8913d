"""Writing a sparsifier, and reading it back, so that what is checked is the file."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeAlias

from certify.basics.budget import QUICK_EDGES, Budget
from certify.basics.errors import InputError
from certify.basics.files import PathLike, atomic_output
from certify.basics.interrupts import catchable
from certify.basics.pair_claim import PairClaim
from certify.basics.provenance import Inputs
from certify.basics.remarks import Remark
from certify.formats import Pair, Reading, align, load
from certify.formats.decimals import FLOAT_DIGITS
from certify.formats.saving import save
from certify.formats.writers.text_graph import INTEGER
from certify.jobs.check.job import check_among
from certify.jobs.check.result import CheckResult
from certify.proof.kernel.ledger import Ledger
from reference.graph import Graph

Judge: TypeAlias = Callable[[Pair], CheckResult]

_EDGE_SECONDS = 1e-5  # to write one to an edge list, and read it back
_UNLABELLED = Remark(
    "cannot-line-up",
    "`check` cannot line this file up with G as it was read. To check it later, `convert` G to the "
    "same format.",
)
_CONDUCTANCES = Remark(
    "written-as-conductances",
    "H is written as conductances, though G holds resistances. To check it, pass --g-resistances.",
)


@dataclass(frozen=True)
class Delivery:
    """A file's content, and the check of its weights.

    If `lines_up`, then `check` on G and the file finds the very pair that was checked here.
    """

    content: bytes
    result: CheckResult
    lines_up: bool

    def write(self, path: PathLike) -> None:
        with atomic_output(path) as stream:
            stream.write(self.content)


def sampled(
    g: Reading, h: Graph, claim: PairClaim, path: PathLike, budget: Budget, *, exact: bool
) -> Delivery:
    """Check a sample as it will be written. If H is G, rounding may not break the claim."""
    judge = partial(check_among, Ledger(budget.risk), stated=claim, budget=budget)
    made = _trial(g, h, path, judge, exact)
    if claim and not made.result and not exact and h == g.graph:
        return _trial(g, h, path, judge, exact=True)
    return made


def proved(
    g: Reading,
    h: Graph,
    proof: CheckResult,
    ledger: Ledger,
    path: PathLike,
    budget: Budget,
    *,
    exact: bool,
) -> Delivery:
    """Carry H's proof over to the file. Its weights are rounded only if the claim survives."""

    def judge(pair: Pair) -> CheckResult:
        notes = tuple(dict.fromkeys(proof.notes + pair.notes[len(g.notes) :]))
        if pair.sparsifier == h:
            return replace(proof, notes=notes)
        result = check_among(ledger, replace(pair, notes=notes), proof._stated, budget)
        return replace(result, limits=tuple(dict.fromkeys(proof.limits + result.limits)))

    if proof.limits and h is g.graph and (edges := h.edge_count) > QUICK_EDGES:
        # A sparser H is written even if that runs late, but a mere copy is not worth it.
        work = f"A limit stopped the search at G itself. Writing its {edges:,} edges"
        budget.require(work, 0, _EDGE_SECONDS * edges)
    made = _trial(g, h, path, judge, exact)
    return made if made.result else _trial(g, h, path, judge, exact=True)


def _trial(g: Reading, sparsifier: Graph, path: PathLike, judge: Judge, exact: bool) -> Delivery:
    """Write H to a temporary file, with 17 digits unless `exact`, and check what is read back."""
    with catchable(), TemporaryDirectory() as folder:
        trial = Path(folder, Path(path).name)
        try:
            notes = save(sparsifier, trial, None, None if exact else FLOAT_DIGITS, not g.positional)
        except InputError as error:
            raise InputError(str(error).replace(str(trial), str(path))) from None
        h, content = load(trial), trial.read_bytes()
    pair = _as_meant(g, replace(h, notes=notes + h.notes), sparsifier)
    try:
        lines_up = align(g, h).sparsifier == pair.sparsifier
    except InputError:
        lines_up = False
    advice = [_UNLABELLED] * (not lines_up) + [_CONDUCTANCES] * g.origin.resistances
    result = judge(replace(pair, notes=(*pair.notes, *advice)))
    inputs = Inputs(g.origin, h.origin._replace(name=str(path)))
    return Delivery(content, replace(result, inputs=inputs), lines_up)


def _as_meant(g: Reading, h: Reading, sparsifier: Graph) -> Pair:
    """Match the file's vertices to those of G, by undoing the numbering of the writer."""
    if h.positional:  # rows follow integer labels in ascending order, and any others as they come
        labels = list(sparsifier.vertices)
        if all(INTEGER.fullmatch(str(label)) for label in labels):
            labels.sort(key=lambda label: int(str(label)))
        h = replace(h, graph=h.graph.relabelled(dict(zip(h.graph.vertices, labels, strict=True))))
    # The file has G's own labels, so nothing is left to guess about where they start.
    g, h = (replace(read, positional=False, index_base=None, aliases=None) for read in (g, h))
    return align(g, h)
