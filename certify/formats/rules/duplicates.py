"""From directed, repeated entries to one weight for each pair of vertices."""

from fractions import Fraction
from itertools import pairwise

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Choice, Remark
from certify.basics.wording import counted, quoted
from certify.formats.decimals import number
from certify.formats.entries import Entries
from certify.formats.options import ReadOptions
from reference.arithmetic.rationals import total
from reference.arithmetic.weights import Indices, Mask, Weights
from reference.graph import Graph, from_arrays

ONE_SIDED = Remark(
    "mirrored", "The matrix gives each pair on one side of its diagonal only, and was mirrored."
)
_ARCS = Choice("direction-dropped", "The graph is directed, and each arc was read as an edge.")
_HALVED = Choice(
    "symmetrized",
    "Each pair is given in one direction only, so (A + Aᵀ)/2 halved every weight. Without "
    "--duplicates, each counts whole.",
)
_MEANS = Remark(
    "symmetrized", "The weights are (A + Aᵀ)/2, so an entry in one direction counts half."
)
_ADVICE = "Pass --duplicates sum, max, mean or symmetrize to merge the entries for each pair."


def merge(
    entries: Entries, edges: Mask, options: ReadOptions, notes: list[Remark], laplacian: bool
) -> Graph:
    """Return the graph of the entries marked as `edges`, whose weights are positive.

    Either every pair is given in both directions at equal weight, and counts once, or none is.
    Repeats in one direction add up. Anything else needs `options.duplicates`.
    """
    tails, heads = entries.tails, entries.heads
    keys = np.minimum(tails, heads) * len(entries.vertices) + np.maximum(tails, heads)
    rising = tails < heads
    # Sorted, the two directions of a pair differ in the last bit alone, and repeats not at all.
    ordered = np.sort((2 * keys + rising)[edges])
    steps = ordered[1:] ^ ordered[:-1]
    repeats, mirrored = int((steps == 0).sum()), int((steps == 1).sum())

    # A Laplacian's two triangles are one set of edges, whatever the flag says.
    if mirrored and (laplacian or not options.duplicates):
        forward, backward = (_graph(entries, edges & side) for side in (rising, ~rising))
        pairs = len(ordered) - repeats - mirrored
        fault = _asymmetry(entries, keys, edges, forward, backward, pairs)
        if not fault:
            if not entries.is_matrix or entries.format == "mtx":
                note = "Every edge is given in both directions, and was counted once."
                notes.append(Remark("direction-dropped", note))
            if repeats:
                notes.append(
                    Remark("repeats-added", f"Repeats in one direction add up: found {repeats:,}.")
                )
            return forward
        if not options.duplicates:
            raise InputError(f"{fault}\n{_ADVICE}")
    # In a matrix, a zero is an entry too.
    halving = options.duplicates == "symmetrize" or (
        options.duplicates == "mean" and entries.is_matrix
    )
    if halving and (mirrored or not (entries.undirected or laplacian)):
        notes.append(_MEANS if mirrored else _HALVED)
        return _graph(entries, edges).scaled(Fraction(1, 2))
    if entries.directed and len(ordered):
        notes.append(_ARCS)
    if options.duplicates and not halving and (mirrored or repeats):
        return _combined(entries, keys, edges, options.duplicates, notes)
    if entries.is_matrix and not entries.undirected and len(ordered):
        notes.append(ONE_SIDED)
    if repeats:
        note = f"Parallel edges add up: found {counted(repeats, 'repeat')} of a pair."
        notes.append(Remark("repeats-added", note))
    return from_arrays(entries.vertices, tails, heads, entries.weights)


def _graph(entries: Entries, kept: Mask) -> Graph:
    positions = np.flatnonzero(kept)
    ends = entries.tails[positions], entries.heads[positions]
    return from_arrays(entries.vertices, *ends, entries.weights.take(positions))


def _asymmetry(
    entries: Entries, keys: Indices, edges: Mask, forward: Graph, backward: Graph, pairs: int
) -> str | None:
    """Describe a pair on which the two directions differ, if there is one."""

    def entry(key: int, rising: bool) -> tuple[int, str, str]:
        k = int(np.argmax(edges & (keys == key) & ((entries.tails < entries.heads) == rising)))
        u, v = (quoted(entries.vertices[ends[k]]) for ends in (entries.tails, entries.heads))
        return k, f"({u}, {v})", f"({v}, {u})"

    ups, downs = (g.arrays.tails * g.vertex_count + g.arrays.heads for g in (forward, backward))
    if not len(ups) == len(downs) == pairs:
        lone = np.setxor1d(ups, downs, assume_unique=True)
        k, pair, reverse = entry(lone[0], lone[0] in ups)
        _, example, _ = entry(np.intersect1d(ups, downs, assume_unique=True)[0], True)
        return (
            f"{entries.where(k)}: {pair} is given without {reverse}, although "
            f"{counted(pairs - len(lone), 'pair')} such as {example} can be found in both "
            "directions."
        )
    there, back = forward.arrays.weights, backward.arrays.weights
    if there.source.dtype == back.source.dtype:
        suspects = np.flatnonzero(there.source != back.source)
    else:
        suspects = np.arange(pairs)
    for position in map(int, suspects):
        if there[position] != back[position]:
            k, pair, reverse = entry(ups[position], True)
            return (
                f"{entries.where(k)}: {pair} weighs {number(there, position)}, but {reverse} "
                f"weighs {number(back, position)}."
            )
    return None


def _combined(entries: Entries, keys: Indices, edges: Mask, how: str, notes: list[Remark]) -> Graph:
    kept = np.flatnonzero(edges)
    kept = kept[np.argsort(keys[kept], kind="stable")]
    starts = np.flatnonzero(np.diff(keys[kept], prepend=-1))
    first = kept[starts]
    merged = entries.weights.source[first].astype(object)
    bounds = [*starts.tolist(), len(kept)]
    for run, (start, stop) in enumerate(pairwise(bounds)):
        if stop - start > 1:
            merged[run] = _combine([entries.weights[k] for k in kept[start:stop].tolist()], how)
    count = counted(int((np.diff(bounds) > 1).sum()), "pair")
    note = f"Took the {how} of the entries, in either direction, for {count} with several."
    notes.append(Remark("repeats-merged", note))
    return from_arrays(
        entries.vertices, entries.tails[first], entries.heads[first], Weights(merged)
    )


def _combine(values: list[Fraction], how: str) -> Fraction:
    return max(values) if how == "max" else total(values) / (len(values) if how == "mean" else 1)
