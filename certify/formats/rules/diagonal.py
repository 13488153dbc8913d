"""Whether a Laplacian's diagonal agrees with its edges, and what to do when it does not."""

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.basics.wording import counted, quoted
from certify.formats.entries import GROUND, Entries
from certify.formats.options import ReadOptions
from certify.formats.rules import sums
from certify.formats.rules.symmetric import AS_SYMMETRIC
from certify.formats.vetoes import guess_unless
from reference.arithmetic.weights import Indices, Weights
from reference.graph import Graph, from_arrays

# A row sum below this share of its diagonal may come from printing with few digits.
PRINT_ROUNDING = 1e-5


def settle_diagonal(
    graph: Graph, entries: Entries, options: ReadOptions, notes: list[Remark]
) -> Graph:
    """Return the graph of a Laplacian, given the graph of its entries off the diagonal.

    With `--diagonal ground` the row sums matter, so only rounding in binary excuses one.
    """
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
    n, (tails, heads, weights) = graph.vertex_count, graph.arrays
    at, terms = np.concatenate([rows, tails, heads]), [diagonal, *[sums.negated(weights)] * 2]
    totals = sums.group_sums(sums.joined(*terms), at, n)
    logs, scales = sums.log_sizes(totals), np.full(n, -(2.0**40))
    scales[rows] = sums.log_sizes(diagonal)
    excess = np.sign(totals.rounded[0]) * np.exp2(np.clip(logs - scales, -200, 200))
    term_logs = np.concatenate([scales[rows], *[sums.log_sizes(weights)] * 2])
    unexplained = logs > sums.log_rounding(term_logs, at, n, entries.roundoff)
    meant = unexplained if options.diagonal == "ground" else np.abs(excess) > PRINT_ROUNDING
    off = np.flatnonzero(meant)
    if (dropped := ~meant & (excess != 0)).any():
        worst = np.abs(excess[dropped & unexplained]).max(initial=0)
        settled = options.diagonal or not worst
        notes.append(guess_unless(settled, sums.dropped_sums(int(dropped.sum()), worst)))
    note = "Read as a Laplacian: the weights are minus the entries off the diagonal"
    unit = len(rows) > 0 and _all_one(diagonal)
    if not len(off):
        if unit and options.matrix is None and not _all_one(graph.arrays.weights):
            raise InputError(
                f"{entries.name}: the diagonal is all 1, so this looks like the normalised "
                "Laplacian of a regular graph, which has lost the scale of the weights.\nIf every "
                "vertex does have weighted degree 1, pass --matrix laplacian."
            )
        notes.append(Remark("read-as-laplacian", f"{note}."))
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
        return _grounded(graph, off, totals.take(off))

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
        f"\n{AS_SYMMETRIC}"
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


def _grounded(graph: Graph, rows: Indices, excess: Weights) -> Graph:
    """Join each of these rows to a new last vertex by its excess."""
    return from_arrays(
        (*graph.vertices, GROUND),
        np.concatenate([graph.arrays.tails, rows]),
        np.concatenate([graph.arrays.heads, np.full(len(rows), graph.vertex_count)]),
        sums.joined(graph.arrays.weights, excess),
    )
