"""What entries mean, in every format: signs, loops, zeros and resistances."""

from dataclasses import replace

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.basics.wording import counted
from certify.formats.decimals import number
from certify.formats.entries import Entries, Reading
from certify.formats.options import ReadOptions, SharedFlagError
from certify.formats.rules.duplicates import merge
from certify.formats.rules.sums import sizes
from certify.formats.rules.symmetric import AS_SYMMETRIC, read_symmetric
from certify.formats.rules.totals import refuse_totals
from reference.arithmetic.rationals import exact
from reference.arithmetic.weights import Mask, Weights
from reference.graph import Graph


def interpret(entries: Entries, options: ReadOptions) -> Reading:
    """Return the graph that the entries stand for, with a note for each choice."""
    refuse_totals(entries)
    notes = list(entries.notes)
    if options.matrix == "symmetric":
        graph, signed = read_symmetric(entries, options, notes)
    else:
        graph, signed = _graph(entries, options, notes), None
    base = options.index_base
    if entries.positional:
        base = 1 if entries.vertices[:1] == (1,) else 0
    aliases = entries.aliases if graph.vertex_count == len(entries.vertices) else None
    described = entries.format, tuple(notes), entries.name
    mentions = (entries.tails, entries.heads) if entries.listed else None
    reading = Reading(graph, *described, entries.positional, base, aliases, signed=signed)
    return replace(reading, numbered=entries.numbered, answers=entries.answers, mentions=mentions)


def _graph(entries: Entries, options: ReadOptions, notes: list[Remark]) -> Graph:
    signs = entries.weights.rounded[0]
    loops = entries.tails == entries.heads
    edges = ~loops & (signs != 0)
    laplacian = _is_laplacian(entries, loops, options)
    if laplacian and options.resistances:
        raise SharedFlagError(
            f"{entries.name}: this is a Laplacian, which holds conductances, so --resistances "
            "cannot apply.",
            "resistances",
        )
    zeros = np.flatnonzero(~loops & ~edges)
    if len(zeros) and options.resistances and not entries.is_matrix:
        raise InputError(
            f"{entries.where(int(zeros[0]))}: a resistance of 0 is an infinite weight. "
            "Merge the two vertices, or remove the edge."
        )
    if len(zeros):
        notes.append(
            Remark(
                "zeros-dropped",
                f"Dropped {counted(len(zeros), 'entry', 'entries')} of weight 0.",
                count=len(zeros),
            )
        )

    positive = replace(entries, weights=sizes(entries.weights)) if (signs < 0).any() else entries
    if laplacian:
        from certify.formats.rules.diagonal import refuse_random_walk, settle_diagonal

        try:
            graph = merge(positive, edges, options, notes, True)
        except InputError:
            refuse_random_walk(entries)
            raise
        graph = settle_diagonal(graph, entries, options, notes)
    else:
        if dropped := int((loops & (signs != 0)).sum()):
            notes.append(
                Remark(
                    "loops-dropped",
                    f"Dropped {counted(dropped, 'loop')}: loops change no Laplacian.",
                    count=dropped,
                )
            )
        if options.resistances:
            positive = replace(entries, weights=_reciprocals(positive.weights))
            notes.append(
                Remark(
                    "read-as-resistances",
                    "The numbers are resistances: each entry's weight is its reciprocal.",
                )
            )
        graph = merge(positive, edges, options, notes, False)
    return graph


def _is_laplacian(entries: Entries, loops: Mask, options: ReadOptions) -> bool:
    """Tell a Laplacian from weights, and refuse signs that fit neither."""
    signs = entries.weights.rounded[0]
    negative, positive = signs < 0, ~loops & (signs > 0)
    laplacian = options.matrix == "laplacian"
    if options.matrix is None and entries.is_matrix and not positive.any():
        laplacian = bool((negative & ~loops).any()) or options.diagonal == "ground"
    if options.diagonal == "ignore":
        negative &= ~loops
    wrong = positive | (negative & loops) if laplacian else negative
    if not wrong.any():
        return laplacian
    k = int(np.argmax(wrong))
    place, value = entries.where(k), number(entries.weights, k)
    if not (negative & ~loops).any():
        flags = "--matrix adjacency " * laplacian + "--diagonal ignore" * bool(negative.any())
        kind = "minus a Laplacian" if negative.any() else "the weights of edges"
        advice = f"If these entries are {kind}, pass {flags.strip()}."
    elif positive.any() and not (entries.is_matrix or options.matrix):
        advice = "A Laplacian's entries (--matrix laplacian) are all negative off its diagonal."
    elif positive.any():
        advice = "With both signs off its diagonal, this is no adjacency matrix and no Laplacian."
    elif (negative & loops).any():
        advice = "Negative entries both on and off the diagonal fit no graph."
    else:
        advice = "If these are a Laplacian's entries, pass --matrix laplacian."
    fault = f"the weight {value} is negative, and a Laplacian needs weights of 0 or more"
    if laplacian:
        fault = (
            f"the entry {value} has the wrong sign for a Laplacian, which has nothing negative on "
            "its diagonal and nothing positive off it"
        )
    if (entries.is_matrix or options.matrix) and positive.any() and (loops & (signs > 0)).any():
        advice += f"\n{AS_SYMMETRIC}"
    raise InputError(f"{place}: {fault}.\n{advice}")


def _reciprocals(weights: Weights) -> Weights:
    values = weights.source.tolist()
    inverse = {value: 1 / size if (size := exact(value)) else size for value in set(values)}
    return Weights(np.array([inverse[value] for value in values], dtype=object))
