"""Whether a Laplacian's diagonal agrees with its edges, and what to do when it does not."""

from fractions import Fraction

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.basics.wording import counted, quoted
from certify.formats.entries import GROUND, Entries
from certify.formats.options import ReadOptions
from reference.arithmetic.rationals import total
from reference.arithmetic.weights import Floats, Indices, Weights
from reference.graph import Graph, from_arrays

PRINT_ROUNDING = 1e-5


def settle_diagonal(
    graph: Graph, entries: Entries, options: ReadOptions, notes: list[Remark]
) -> Graph:
    """Return the graph of a Laplacian, given the graph of its entries off the diagonal."""
    stored = np.flatnonzero((entries.tails == entries.heads) & (entries.weights.rounded[0] != 0))
    stored = stored[np.argsort(entries.tails[stored], kind="stable")]
    rows, starts = np.unique(entries.tails[stored], return_index=True)
    diagonal = entries.weights.take(stored).sums(starts)
    if not len(stored) and options.matrix == "laplacian":
        notes.append(
            Remark(
                "read-as-laplacian",
                "Read as a Laplacian without its diagonal: the weights are minus the entries.",
            )
        )
        return graph
    excess = _relative_excess(graph, rows, diagonal)
    off = np.flatnonzero(np.abs(excess) > PRINT_ROUNDING)
    note = "Read as a Laplacian: the weights are minus the entries off the diagonal"
    unit = len(rows) > 0 and _all_one(diagonal)
    if not len(off):
        if unit and options.matrix is None and not _all_one(graph.arrays.weights):
            raise InputError(
                f"{entries.name}: the diagonal is all 1, so this looks like the normalised "
                "Laplacian of a regular graph, which has lost the scale of the weights.\nIf every "
                "vertex does have weighted degree 1, pass --matrix laplacian."
            )
        worst = np.abs(excess).max(initial=0)
        rounding = f", and row sums of up to {worst:.1e} of the diagonal were taken for rounding"
        notes.append(Remark("read-as-laplacian", f"{note}{rounding if worst > 1e-14 else ''}."))
        return graph
    unbalanced = f"{counted(len(off), 'row')} that would not sum to 0"
    if options.diagonal == "ignore":
        notes.append(
            Remark("diagonal-ignored", f"{note}, and the diagonal was ignored in {unbalanced}.")
        )
        return graph
    if options.diagonal == "ground" and (excess[off] > 0).all():
        if GROUND in graph.vertices:
            raise InputError(f'{entries.name}: --diagonal ground needs the label "{GROUND}" free.')
        notes.append(
            Remark(
                "diagonal-grounded",
                f'{note}, and a new vertex "{GROUND}" took the excess of {unbalanced}.',
            )
        )
        return _grounded(graph, off, diagonal.take(np.searchsorted(rows, off)))

    row = int(off[np.argmin(excess[off])] if (excess[off] < 0).any() else off[0])
    on_row = stored[entries.tails[stored] == row]
    place = entries.where(int(on_row[0] if len(on_row) else np.argmax(entries.tails == row)))
    if not len(stored):
        raise InputError(
            f"{entries.where(int(np.argmax(entries.weights.rounded[0] < 0)))}: the weights are "
            "negative, and there is no diagonal to make them a Laplacian.\n"
            "If they are a Laplacian's entries all the same, pass --matrix laplacian."
        )
    if excess[row] < 0 and unit:
        raise InputError(
            f"{place}: the diagonal is all 1 and the rows do not sum to 0, so this looks like a "
            "normalised Laplacian, which has lost the weights.\nGive the adjacency matrix or "
            "the plain Laplacian D − A instead."
        )
    fault, remedy = "falls short of", "."
    if excess[row] > 0:
        fault = "has an excess over"
        remedy = ", or --diagonal ground to join each excess to one extra vertex."
    raise InputError(
        f"{place if len(on_row) else entries.name}: the diagonal of row "
        f"{quoted(graph.vertices[row])} {fault} the rest of the row, beyond rounding, so this is "
        f"not a Laplacian.\nPass --diagonal ignore to use only the entries off the diagonal{remedy}"
    )


def refuse_random_walk(entries: Entries) -> None:
    """Name the cause if a Laplacian that is not symmetric has the diagonal of I − D⁻¹A."""
    stored = np.flatnonzero((entries.tails == entries.heads) & (entries.weights.rounded[0] != 0))
    if len(stored) > 2 and _all_one(entries.weights.take(stored)):
        raise InputError(
            f"{entries.name}: the diagonal is all 1 and the matrix is not symmetric, so this looks "
            "like a normalised Laplacian, which has lost the weights.\nGive the adjacency matrix "
            "or the plain Laplacian D − A instead."
        ) from None


def _all_one(weights: Weights) -> bool:
    return all(abs(value - 1) <= PRINT_ROUNDING for value in weights)


def _relative_excess(graph: Graph, rows: Indices, diagonal: Weights) -> Floats:
    """Return each row's sum over its diagonal, scaled row by row so that nothing overflows."""
    n = graph.vertex_count
    mantissas, exponents = np.zeros(n), np.zeros(n, dtype=np.int64)
    mantissas[rows], exponents[rows] = diagonal.rounded
    sizes, scales = graph.arrays.weights.rounded
    degrees = np.zeros(n)
    for ends in (graph.arrays.tails, graph.arrays.heads):
        scaled = np.ldexp(sizes, np.clip(scales - exponents[ends], -200, 200).astype(np.int32))
        degrees += np.bincount(ends, scaled, n)
    excess = np.where(degrees > 0, -np.inf, 0.0)
    excess[rows] = 1 - degrees[rows] / mantissas[rows]
    return excess


def _grounded(graph: Graph, rows: Indices, diagonal: Weights) -> Graph:
    """Join each of these rows to a new last vertex by its exact excess."""
    terms: dict[int, list[Fraction]] = {int(row): [diagonal[k]] for k, row in enumerate(rows)}
    for ends in (graph.arrays.tails, graph.arrays.heads):
        for k in np.flatnonzero(np.isin(ends, rows)).tolist():
            terms[int(ends[k])].append(-graph.arrays.weights[k])
    excess = np.array([total(row) for row in terms.values()], dtype=object)
    return from_arrays(
        (*graph.vertices, GROUND),
        np.concatenate([graph.arrays.tails, rows]),
        np.concatenate([graph.arrays.heads, np.full(len(rows), graph.vertex_count)]),
        Weights(np.concatenate([graph.arrays.weights.source.astype(object), excess])),
    )
