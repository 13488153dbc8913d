"""Writing a sparsifier, and reading it back, so that what is checked is the file."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from certify.basics.budget import Budget
from certify.basics.definitions import Claim
from certify.basics.files import PathLike, atomic_output
from certify.basics.interrupts import catchable
from certify.formats import Pair, Reading, align, load
from certify.formats.decimals import FLOAT_DIGITS
from certify.formats.saving import write_graph
from certify.formats.writers.draft import INTEGER
from certify.jobs.check.job import check_pair
from certify.jobs.check.result import CheckResult
from reference.graph import Graph


def deliver(g: Reading, sparsifier: Graph, path: PathLike, *, exact: bool = False) -> Pair:
    """Write H, with weights of 17 digits unless exact. Return G and the H that the file holds."""
    notes = write_graph(sparsifier, path, digits=None if exact else FLOAT_DIGITS)
    h = load(path)
    if h.positional:  # rows follow integer labels in ascending order, and any others as they come
        labels = list(sparsifier.vertices)
        if all(INTEGER.fullmatch(str(label)) for label in labels):
            labels.sort(key=lambda label: int(str(label)))
        h = replace(h, graph=h.graph.relabelled(dict(zip(h.graph.vertices, labels, strict=True))))
    # The file has G's own labels, so nothing is left to guess about where they start.
    g, h = (replace(read, positional=False, index_base=None) for read in (g, h))
    return align(g, replace(h, notes=notes + h.notes))


def deliver_proved(
    g: Reading, h: Graph, proof: CheckResult, path: PathLike, budget: Budget, *, exact: bool
) -> CheckResult:
    """Write H only if the claim is proved of the weights in the file, and return that check."""
    with catchable(), TemporaryDirectory() as folder:
        trial = Path(folder, Path(path).name)
        pair, content = deliver(g, h, trial, exact=exact), trial.read_bytes()
    result = replace(proof, notes=tuple(dict.fromkeys(proof.notes + pair.notes[len(g.notes) :])))
    if pair.sparsifier != h:  # the format has rounded a weight
        result = check_pair(replace(pair, notes=result.notes), Claim(proof.claim), budget)
    if result:
        with atomic_output(path) as stream:
            stream.write(content)
    return result
