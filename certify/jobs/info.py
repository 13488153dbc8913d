"""What `info` and `convert` say about one graph."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from certify.basics.remarks import Remark, records
from certify.basics.wording import approximate_text, counted, label_text, page
from certify.formats.decimals import exact_sum, exact_text, plain_value
from certify.formats.entries import Reading
from reference.graph import Label, component_numbers

_SHOWN_EDGES = 3


@dataclass(frozen=True)
class Summary:
    name: str
    format: str
    vertices: int
    edges: int
    components: int
    isolated: int
    total_weight: Fraction
    weight_range: tuple[Fraction, Fraction] | None
    first_edges: tuple[tuple[Label, Label, Fraction], ...]
    notes: tuple[Remark, ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            "vertices": self.vertices,
            "edges": self.edges,
            "components": self.components,
            "total_weight": exact_text(self.total_weight),
            "format": self.format,
            "notes": list(self.notes),
            "remarks": records(*self.notes),
        }


def summarise(reading: Reading) -> Summary:
    graph = reading.graph
    n, tails, heads = graph.vertex_count, graph.arrays.tails, graph.arrays.heads
    values = list(map(plain_value, graph.arrays.weights.source.tolist()))
    shown = range(min(graph.edge_count, _SHOWN_EDGES))
    return Summary(
        name=reading.name,
        format=reading.format,
        vertices=n,
        edges=graph.edge_count,
        components=int(component_numbers(n, tails, heads).max(initial=-1)) + 1,
        isolated=n - len(np.union1d(tails, heads)),
        total_weight=exact_sum(values),
        weight_range=(Fraction(min(values)), Fraction(max(values))) if values else None,
        first_edges=tuple(
            (graph.vertices[tails[k]], graph.vertices[heads[k]], graph.arrays.weights[k])
            for k in shown
        ),
        notes=reading.notes,
    )


def info_text(summary: Summary) -> str:
    """Return what `sparsecert info` prints."""
    isolated = counted(summary.isolated, "isolated vertex", "isolated vertices")
    rows = [
        ("format", summary.format),
        ("components", f"{summary.components:,}" + f", with {isolated}" * (summary.isolated > 0)),
        ("total weight", approximate_text(summary.total_weight)),
    ]
    if summary.weight_range:
        least, most = map(approximate_text, summary.weight_range)
        equal = len(set(summary.weight_range)) == 1
        rows.append(("weights", f"all {least}" if equal else f"{least} … {most}"))
    for k, (u, v, weight) in enumerate(summary.first_edges):
        edge = f"{label_text(u)} – {label_text(v)}, weight {approximate_text(weight)}"
        rows.append(("" if k else "first edges", edge))
    headline = f"{summary.name} has {_size(summary.vertices, summary.edges)}."
    return page(headline, [[f"{name:14}{value}" for name, value in rows]], summary.notes)


def convert_text(path: str, format: str, vertices: int, edges: int, notes: Iterable[str]) -> str:
    """Return what `sparsecert convert` prints."""
    return page(f"Wrote {_size(vertices, edges)} to {path}, as {format}.", [], notes)


def _size(vertices: int, edges: int) -> str:
    return f"{counted(vertices, 'vertex', 'vertices')} and {counted(edges, 'edge')}"
