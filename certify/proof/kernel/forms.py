"""Laplacian quadratic forms on numbered vertices, and their split into independent parts."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from reference.arithmetic.weights import Floats, Indices, Mask, Weights, frozen
from reference.graph import Graph, component_numbers

# One integer per vertex: int64 below 2^62 in size, or else Python integers.
Vector: TypeAlias = NDArray[Any]

# Small components are handled together, about this many vertices at a time.
BATCH = 64


@dataclass(frozen=True, eq=False)
class Form:
    """The form x ↦ Σ w·(x_tail − x_head)², with w > 0, tail < head and no pair twice."""

    size: int
    tails: Indices
    heads: Indices
    weights: Weights

    def __post_init__(self) -> None:
        """Make the arrays read-only, since the search is handed the form."""
        frozen(self.tails)
        frozen(self.heads)

    @classmethod
    def of(cls, graph: Graph) -> "Form":
        return cls(graph.vertex_count, *graph.arrays)

    @property
    def edge_count(self) -> int:
        return len(self.tails)

    @property
    def mantissas(self) -> Floats:
        return self.weights.rounded[0]

    @property
    def exponents(self) -> Indices:
        return self.weights.rounded[1]

    @property
    def keys(self) -> Indices:
        """A number for each edge that names its pair of ends."""
        return self.tails * self.size + self.heads

    @cached_property
    def components(self) -> Indices:
        """The number of each vertex's component, from 0."""
        return frozen(component_numbers(self.size, self.tails, self.heads))

    @property
    def largest_component(self) -> int:
        return int(np.bincount(self.components).max())

    @cached_property
    def free(self) -> Indices:
        """All vertices but one in each component: the ground, where vectors are held at 0."""
        mantissas, exponents = self.degrees
        order = np.lexsort((-mantissas, -exponents))
        _, first = np.unique(self.components[order], return_index=True)
        return frozen(np.delete(np.arange(self.size), order[first]))

    @cached_property
    def degrees(self) -> tuple[Floats, Indices]:
        """Each weighted degree as m·2^e, with m in [1/2, 1), or 0 at an isolated vertex."""
        ends = np.concatenate([self.tails, self.heads])
        exponents = np.tile(self.exponents, 2)
        top = np.full(self.size, exponents.min(initial=0))
        np.maximum.at(top, ends, exponents)
        terms = scaled(np.tile(self.mantissas, 2), exponents - top[ends])
        mantissas, carry = np.frexp(np.bincount(ends, terms, self.size))
        return frozen(mantissas), frozen(top + carry)

    def select(self, edges: Indices | Mask) -> "Form":
        """Return the form of these edges alone."""
        return Form(self.size, self.tails[edges], self.heads[edges], self.weights.take(edges))


@dataclass(frozen=True, eq=False)
class Part:
    """The forms B and A on some whole components of A, renumbered from 0."""

    b: Form
    a: Form
    vertices: Indices
    whole_size: int

    def lift(self, vector: Vector) -> Vector:
        """Return the vector on all the vertices, with 0 outside this part."""
        whole = np.zeros(self.whole_size, dtype=vector.dtype)
        whole[self.vertices] = vector
        return whole


def leaking_side(b: Form, a: Form) -> Vector | None:
    """Return the indicator of the smallest component of A that an edge of B leaves, if any."""
    ends = a.components[b.tails], a.components[b.heads]
    left = np.concatenate([end[ends[0] != ends[1]] for end in ends])
    if not len(left):
        return None
    smallest = left[np.argmin(np.bincount(a.components)[left])]
    return (a.components == smallest).astype(np.int64)


def parts(b: Form, a: Form, pooled: bool = False) -> Iterator[Part]:
    """Yield parts, largest first, whose greatest support is support(B, A) (§2).

    No edge of B may leave a component of A. Components in which B has no edge are left out. If
    `pooled`, all the small components make one part.
    """
    sizes = np.bincount(a.components)
    used = np.unique(a.components[b.tails])
    if len(sizes) == len(used) == 1:
        yield Part(b, a, np.arange(a.size), a.size)
        return
    used = used[np.argsort(-sizes[used], kind="stable")]
    batches = np.cumsum(np.minimum(sizes[used], BATCH)) - 1
    if pooled:
        batches = batches.clip(max=BATCH * np.count_nonzero(sizes[used] >= BATCH))
    part_of = np.full(len(sizes), -1)
    part_of[used] = batches // BATCH
    part_of = part_of[a.components]
    count = int(part_of.max(initial=-1)) + 1
    members = (_groups(part_of[at], count) for at in (np.arange(a.size), b.tails, a.tails))
    for vertices, b_edges, a_edges in zip(*members, strict=True):
        yield Part(_within(b, b_edges, vertices), _within(a, a_edges, vertices), vertices, a.size)


def scaled(values: Floats, exponents: Indices | int) -> Floats:
    """Return values·2^exponents, which is exact but for underflow and overflow."""
    with np.errstate(under="ignore", over="ignore"):
        return np.ldexp(values, np.clip(exponents, -5000, 5000).astype(np.int32))


def packed(integers: Any) -> Vector:
    """Return the integers as a vector, in machine words if they fit."""
    vector = np.array(integers, dtype=object)
    return vector.astype(np.int64) if np.abs(vector).max(initial=0) < 2**62 else vector


def checked(hint: Any, size: int) -> Vector:
    """Return a read-only copy of a proposed vector, or raise unless it is `size` integers."""
    vector = np.array(hint)
    if vector.shape == (size,):
        if vector.dtype == np.int64 and -(2**62) < vector.min() <= vector.max() < 2**62:
            return frozen(vector)
        if all(type(x) is int for x in vector.tolist()):
            return frozen(packed(vector))
    raise ValueError("a vector needs one integer for each vertex")


def _groups(numbers: Indices, count: int) -> list[Indices]:
    """Return the ascending positions at which each of 0, …, count − 1 stands."""
    order = np.argsort(numbers, kind="stable")
    return np.split(order, np.searchsorted(numbers[order], np.arange(count)))[1:]


def _within(form: Form, edges: Indices, vertices: Indices) -> Form:
    tails, heads = np.searchsorted(vertices, [form.tails[edges], form.heads[edges]])
    return Form(len(vertices), tails, heads, form.weights.take(edges))
