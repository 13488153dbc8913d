"""The terminals of a reduction: which of G's vertices they are, and where H's rows belong."""

import os
from typing import Any

import numpy as np

from certify.basics.errors import InputError
from certify.basics.provenance import Inputs
from certify.basics.remarks import Choice, Remark
from certify.basics.wording import counted, quoted
from certify.formats.entries import GROUND, Reading
from certify.formats.signed import SignedPair, has_row_sums, placed, with_ground
from certify.formats.sources import read_bytes
from certify.formats.text.decoding import decode
from certify.formats.vetoes import guess_unless, refuse_guesses
from certify.formats.ways import under_kept_labels
from reference.graph import Label


def align_reduced(g: Reading, h: Reading, terminals: Any) -> SignedPair:
    """Return G on all its vertices, and H on the terminals, under G's labels.

    The terminals are labels of G, a file of them, or None for the labels of H. The ground of a
    matrix is always one of them. Labels that were stored with a matrix stand for its rows.
    """
    g = under_kept_labels(g)
    if terminals is None or not g.positional:
        h = under_kept_labels(h)
    vertices = with_ground(g.graph.vertices, g, h)
    if GROUND in h.graph.vertices and GROUND not in vertices:
        vertices += (GROUND,)
    known = {str(label): label for label in vertices}
    rows = [label for label in h.graph.vertices if label != GROUND or not h.positional]
    sides = ("G", g), ("H", h)
    notes = [note.reworded(f"{side}: {note}") for side, read in sides for note in read.notes]
    if terminals is not None:
        kept = _found(_listed(terminals), known, g)
    elif h.positional:
        raise InputError(
            f"{h.name}: H has rows and no labels, so it does not say which vertices of G it keeps."
            "\nPass --terminals FILE, with the label in G of each row, one on each line."
        )
    else:
        kept = _found([(h.name, _shifted(label, g, h)) for label in rows], known, g)

    names = [str(_shifted(label, g, h)) for label in h.graph.vertices]
    listed = set(map(str, kept)) | {GROUND}
    counts = (h.numbered or h.format == "graph") and set(rows) - {GROUND} == set(range(len(kept)))
    if h.positional or (counts and not listed.issuperset(names)):
        if len(rows) != len(kept) and h.positional:
            raise InputError(
                f"{h.name}: H has {counted(len(rows), 'row')}, but the list of terminals has "
                f"{counted(len(kept), 'label')}."
            )
        order = rows if h.positional else range(len(kept))
        renamed = dict(zip(order, map(str, kept), strict=True))
        names = [renamed.get(label, GROUND) for label in h.graph.vertices]
        note = "Row i of H was taken to be the i-th terminal."
        remark = (Remark if h.positional else Choice)("rows-as-terminals", note)
        notes.append(guess_unless(h.positional, remark))
        if h.strict:
            refuse_guesses(notes[-1:], h.name)
    elif stray := next((name for name in names if name not in listed), None):
        raise InputError(
            f"{h.name}: H has a vertex {quoted(stray)}, which is not among the terminals.\n"
            "Give H the labels of G, or give it as a matrix whose rows follow the terminals."
        )

    if GROUND not in kept and (GROUND in names or has_row_sums(g) or has_row_sums(h)):
        kept.append(GROUND)
    place = {str(label): k for k, label in enumerate(kept)}
    notes.append(
        Remark(
            "reduced",
            f"G stands for its Kron reduction onto {counted(len(kept), 'terminal')}.",
            terminals=len(kept),
        )
    )
    return SignedPair(
        placed(g, np.arange(g.graph.vertex_count), vertices),
        placed(h, np.array([place[name] for name in names], dtype=np.int64), tuple(kept)),
        tuple(notes),
        Inputs(g.origin, h.origin),
    )


def _listed(terminals: Any) -> list[tuple[str, Any]]:
    """Return each label that the user gave, after where it was found."""
    if isinstance(terminals, str | os.PathLike):
        name, data = read_bytes(terminals)
        lines = enumerate(decode(name, data).content.split("\n"), 1)
        return [(f"{name}, line {k}", line.strip()) for k, line in lines if line.strip()]
    if not np.iterable(terminals) or isinstance(terminals, set | frozenset | bytes):
        raise InputError(
            f"the terminals are a list of labels in order, not a {type(terminals).__name__}."
        )
    return [(f"terminals[{k}]", label) for k, label in enumerate(terminals)]


def _found(listed: list[tuple[str, Any]], known: dict[str, Label], g: Reading) -> list[Label]:
    """Return G's own label for each terminal, matched by its text."""
    found: dict[str, str] = {}
    for where, label in listed:
        if (name := str(label)) not in known:
            raise InputError(f"{where}: the terminal {quoted(name)} is no vertex of G ({g.name}).")
        if name in found:
            raise InputError(f"{where}: the terminal {quoted(name)} is listed twice.")
        found[name] = where
    return [known[name] for name in found]


def _shifted(label: Label, g: Reading, h: Reading) -> Label:
    """Return a label of H as G counts it, where both say where their integers start."""
    if g.index_base is None or h.index_base is None or not isinstance(label, int):
        return label
    return label + g.index_base - h.index_base
