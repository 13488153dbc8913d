"""The graphs that a program is given: on the vertices 0, 1, 2, …, with weights that are doubles."""

import hashlib
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from certify.basics.errors import InputError
from certify.basics.files import atomic_output
from certify.basics.remarks import Remark
from certify.formats import Reading
from certify.formats.saving import write_graph
from certify.formats.writers.text_graph import INTEGER
from reference.arithmetic.weights import Floats, Indices, Mask, Weights
from reference.graph import Graph, component_numbers, from_arrays


@dataclass(frozen=True)
class Case:
    """Edge k joins `tails[k]` and `heads[k]`, and weighs the shortest decimal of `weights[k]`.

    No vertex is isolated, since a plain edge list cannot show one.
    """

    name: str
    digest: str
    tails: Indices = field(compare=False)
    heads: Indices = field(compare=False)
    weights: Floats = field(compare=False)

    @classmethod
    def of(cls, name: str, tails: Indices, heads: Indices, weights: Floats) -> "Case":
        """Number the vertices that have edges from 0, in their order, and sort the edges."""
        ends = np.unique([tails, heads], return_inverse=True)[1].reshape(2, -1)
        tails, heads = np.sort(ends, axis=0).astype(np.int64)
        order = np.lexsort((heads, tails))
        arrays = tails[order], heads[order], weights[order]
        return cls(name, hashlib.sha256(b"".join(a.tobytes() for a in arrays)).hexdigest(), *arrays)

    @property
    def size(self) -> int:
        return int(self.heads.max()) + 1

    @property
    def edge_count(self) -> int:
        return len(self.tails)

    @property
    def is_weighted(self) -> bool:
        return bool((self.weights != 1).any())

    @property
    def is_connected(self) -> bool:
        return self.rank == self.size - 1

    @property
    def rank(self) -> int:
        """The number of edges in a spanning forest."""
        return self.size - 1 - int(component_numbers(self.size, self.tails, self.heads).max())

    def keeping(self, edges: Mask) -> "Case":
        return Case.of(self.name, self.tails[edges], self.heads[edges], self.weights[edges])

    def graph(self) -> Graph:
        texts = np.array(list(map(repr, self.weights.tolist())), dtype=np.dtypes.StringDType())
        return from_arrays(tuple(range(self.size)), self.tails, self.heads, Weights(texts))

    def write(self, path: Path, format: str) -> None:
        """An edge list has only `u v w` lines: no comment, no fraction and no exponent."""
        if format != "edgelist":
            write_graph(self.graph(), path, format=format)
            return
        edges = zip(self.tails.tolist(), self.heads.tolist(), self.weights.tolist(), strict=True)
        with atomic_output(path) as stream:
            stream.write("".join(f"{u} {v} {plain_decimal(w)}\n" for u, v, w in edges).encode())


def plain_decimal(value: float) -> str:
    """
    >>> plain_decimal(1e-9), plain_decimal(2.0)
    ('0.000000001', '2')
    """
    return np.format_float_positional(value, trim="-")


def case_from(reading: Reading, name: str, notes: list[Remark]) -> Case:
    """Return a user's graph as a program will see it, and note what that changed."""
    graph = reading.graph
    if not graph.edge_count:
        raise InputError(f"{name}: the graph has no edges, so there is nothing to audit on it.")
    _, exponents = graph.arrays.weights.rounded
    if exponents.min() < -1021 or exponents.max() > 1024:
        raise InputError(f"{name}: a weight does not fit a double, so no program could read it.")
    places = case_vertices(graph)
    numbers = np.zeros(graph.vertex_count, dtype=np.int64)
    numbers[places] = np.arange(len(places))
    tails, heads, weights = graph.arrays
    case = Case.of(name, numbers[tails], numbers[heads], np.ldexp(*weights.rounded))
    notes += [
        Remark(note.code, f"{name}: {note}", **note.facts) for note in map(Remark.of, reading.notes)
    ]
    if case.size < graph.vertex_count:
        notes.append(Remark("isolated-dropped", f"{name}: The isolated vertices were left out."))
    kept = (graph.vertices[k] for k in places)
    if list(map(str, kept)) != list(map(str, range(case.size))):
        notes.append(Remark("renumbered", f"{name}: The vertices were numbered from 0."))
    return case


def case_vertices(graph: Graph) -> Indices:
    """Return where each vertex of the graph's case stands in the graph.

    These are the vertices that have edges, in numeric order if all the labels are integers.
    """
    places = np.union1d(graph.arrays.tails, graph.arrays.heads)
    if all(INTEGER.fullmatch(str(label)) for label in graph.vertices):
        return np.array(sorted(places, key=lambda k: int(str(graph.vertices[k]))))
    return places


def in_numeric_order(reading: Reading) -> Reading:
    order = sorted(reading.graph.vertices, key=lambda label: int(str(label)))
    return replace(reading, graph=reading.graph.with_vertices(order))
