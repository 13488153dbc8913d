"""Which kinds of graph a search met, and so what it settled and what to try next."""

from certify.basics.remarks import Remark
from certify.claims.domains import Instance
from certify.claims.weightings import Shape
from reference.graph import Graph

_TINY = 8  # vertices


class Extent:
    """A summary of the cases in which a claim held."""

    def __init__(self) -> None:
        self._vertices, self._has_weights = 0, False
        self._held_for_all_weights, self._is_one_graph = 0, True

    def add(self, case: Instance) -> None:
        """Record a case in which the claim held."""
        graphs = [x for x in case.values if isinstance(x, Graph)]
        is_general = any(isinstance(g, Shape) for g in graphs)
        self._held_for_all_weights += is_general
        self._is_one_graph &= len(case.values) == 1
        for g in graphs:
            self._vertices = max(self._vertices, g.vertex_count)
            if not self._has_weights:
                self._has_weights = is_general or any(w != 1 for w in g.arrays.weights)

    def settled(self) -> list[Remark]:
        if not (count := self._held_for_all_weights):
            return []
        noun = "graph" if self._is_one_graph else "case"
        these = f"these {count:,} {noun}s" if count > 1 else f"this {noun}"
        return [Remark("all-weights", f"It holds for every positive weighting of {these}.")]

    def advice(self) -> list[Remark]:
        sentences = []
        if self._vertices and not self._has_weights:
            sentences.append('Every weight was 1: for others, try graphs(5, weights="positive").')
        if 0 < self._vertices <= _TINY:
            sentences.append(
                f"No graph had more than {self._vertices} vertices: for larger ones, try "
                "hard_graphs(12)."
            )
        return [Remark("try-next", " ".join(sentences))] if sentences else []
