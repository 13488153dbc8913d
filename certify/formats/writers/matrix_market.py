"""Matrix Market: the lower triangle of the adjacency matrix."""

from certify.basics.remarks import Remark
from certify.formats.stamp import KEPT, STAMP
from certify.formats.writers.text_graph import TextGraph


def write_mtx(graph: TextGraph, notes: list[Remark]) -> bytes:
    """Write each weight as a decimal. A fraction, which the format lacks, goes in a comment."""
    graph = graph.numbered(1, notes)
    comments, entries, edges = [f"% {KEPT} {label}" for label in graph.kept], [], graph.edges()
    for (i, j, weight), decimal in zip(edges, graph.decimals(notes), strict=True):
        place = f"{max(i, j) + 1} {min(i, j) + 1}"
        entries.append(f"{place} {decimal}")
        if weight != decimal:
            comments.append(f"% exact {place} {weight}")
    n = len(graph.labels)
    banner = "%%MatrixMarket matrix coordinate real symmetric"
    lines = [banner, f"% {STAMP}", *comments, f"{n} {n} {len(entries)}", *entries, ""]
    return "\n".join(lines).encode()
