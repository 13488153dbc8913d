"""A symmetric matrix as a signed graph, with one more vertex for its row sums."""

from dataclasses import replace

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Choice, Remark
from certify.basics.wording import counted, quoted
from certify.formats.decimals import number
from certify.formats.entries import GROUND, Entries, SignedGraph
from certify.formats.options import ReadOptions
from certify.formats.rules import sums
from certify.formats.rules.duplicates import ONE_SIDED
from reference.arithmetic.weights import Indices, Weights
from reference.graph import Graph, component_numbers, from_arrays

AS_SYMMETRIC = "To check the matrix as it is, such as a preconditioner, pass --matrix symmetric."


def read_symmetric(
    entries: Entries, options: ReadOptions, notes: list[Remark]
) -> tuple[Graph, SignedGraph]:
    """Return the graph of the sizes of the entries off the diagonal, and the signed graph.

    A row sum is dropped only if that makes its whole component a Laplacian, and rounding explains
    every sum there. Any other matrix is taken exactly as it is.
    """
    if GROUND in entries.vertices:
        raise InputError(f'{entries.name}: --matrix symmetric needs the label "{GROUND}" free.')
    n, entries = len(entries.vertices), _without_zeros(entries)
    tails, heads, values = _triangle(entries, options, notes)
    loops = entries.tails == entries.heads
    rows = np.concatenate([entries.tails[loops], tails, heads])
    terms = sums.joined(entries.weights.take(loops), values, values)
    totals = sums.group_sums(terms, rows, n)

    edges = values.rounded[0] != 0
    components, logs = component_numbers(n, tails[edges], heads[edges]), sums.log_sizes(totals)
    meant = logs > sums.log_rounding(sums.log_sizes(terms), rows, n, entries.roundoff)
    kept = np.isin(components, components[meant])
    note = f'Read as a symmetric matrix: each row\'s sum is an edge to a new vertex "{GROUND}".'
    notes.append(Remark("read-as-symmetric", note))
    if dropped := int((~kept & (logs > -np.inf)).sum()):
        notes.append(sums.dropped_sums(dropped))

    grounded = np.flatnonzero(kept & (logs > -np.inf))
    weights = sums.joined(sums.sizes(values), sums.sizes(totals.take(grounded)))
    positive = np.append(values.rounded[0] < 0, totals.rounded[0][grounded] > 0)
    lows, highs = np.append(tails, grounded), np.append(heads, np.full(len(grounded), n))
    plus, minus = (
        from_arrays((*entries.vertices, GROUND), lows[side], highs[side], weights.take(side))
        for side in (positive, ~positive)
    )
    pattern = from_arrays(entries.vertices, tails, heads, sums.sizes(values))
    return pattern, SignedGraph(plus, minus)


def _without_zeros(entries: Entries) -> Entries:
    kept = np.flatnonzero(entries.weights.rounded[0])
    return replace(
        entries,
        tails=entries.tails[kept],
        heads=entries.heads[kept],
        weights=entries.weights.take(kept),
        where=lambda k: entries.where(int(kept[k])),
    )


def _triangle(
    entries: Entries, options: ReadOptions, notes: list[Remark]
) -> tuple[Indices, Indices, Weights]:
    """Return the entries above the diagonal. The mean of two triangles has the same form xᵀMx."""
    n, off = len(entries.vertices), np.flatnonzero(entries.tails != entries.heads)
    tails, heads, weights = entries.tails[off], entries.heads[off], entries.weights.take(off)
    keys = np.minimum(tails, heads) * n + np.maximum(tails, heads)
    keys, first, pairs = np.unique(keys, return_index=True, return_inverse=True)
    lows, highs = np.divmod(keys, max(n, 1))
    sides = tails < heads, tails > heads
    ups, downs = (np.bincount(pairs[side], minlength=len(keys)) > 0 for side in sides)
    diagonal = entries.tails[entries.tails == entries.heads]
    if repeats := len(entries.tails) - len(np.unique(diagonal)) - int(ups.sum() + downs.sum()):
        notes.append(Remark("repeats-added", f"Repeats of an entry add up: found {repeats:,}."))
    # A list may give each pair once, either way round. A whole matrix may leave out one triangle.
    whole = entries.is_matrix and not entries.undirected
    two_sided = (ups & downs).any() or (whole and ups.any() and downs.any())
    if not (two_sided or (options.duplicates and not entries.undirected)):
        if whole and len(keys):
            notes.append(Choice(ONE_SIDED.code, ONE_SIDED))
        return lows, highs, sums.group_sums(weights, pairs, len(keys))

    up, down = (sums.group_sums(weights.take(side), pairs[side], len(keys)) for side in sides)
    odd = np.flatnonzero(up.source.astype(object) != down.source.astype(object))
    twice = np.tile(np.arange(len(odd)), 2)
    gaps = sums.group_sums(sums.joined(up.take(odd), sums.negated(down.take(odd))), twice, len(odd))
    if not (unequal := np.count_nonzero(gaps.rounded[0])):
        return lows, highs, up
    noise = sums.log_rounding(sums.log_sizes(entries.weights), entries.tails, n, entries.roundoff)
    beyond = odd[sums.log_sizes(gaps) > (noise[lows[odd]] + noise[highs[odd]]) / 2]
    if len(beyond) and not options.duplicates:
        k = int(beyond[0])
        u, v = quoted(entries.vertices[lows[k]]), quoted(entries.vertices[highs[k]])
        raise InputError(
            f"{entries.where(int(off[first[k]]))}: the matrix is not symmetric, since ({u}, {v}) "
            f"is {number(up, k)} and ({v}, {u}) is {number(down, k)}.\n"
            "Pass --duplicates symmetrize to take (M + Mᵀ)/2, which has the same quadratic form."
        )
    note = f"The triangles differ in {counted(int(unequal), 'pair')}, so (M + Mᵀ)/2 was taken."
    notes.append(Remark("symmetrized", note))
    means = up.source.astype(object)
    means[odd] = [(x + y) / 2 for x, y in zip(up.take(odd), down.take(odd), strict=True)]
    return lows, highs, Weights(means)
