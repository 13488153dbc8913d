"""Resistances from any proposed potentials, by how much current they leave over (§13.2, §13.3)."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array, diags_array

from certify.proof.kernel.electrical.brackets import Brackets, tamed
from certify.proof.kernel.forms import Form, scaled
from certify.proof.kernel.rounding import gamma, inflated
from certify.proof.kernel.tree import Forest
from reference.arithmetic.weights import Floats, Indices, frozen

# Proposes X with L·X ≈ B, for columns B that sum to 0.
Solver = Callable[[Floats], Floats]

_BLOCK_ENTRIES = 2**21
_WIDEST_BLOCK = 256
# Every flow in the tree counts as at least this, so that its square cannot underflow.
_LEAST_FLOW = 2.0**-200


class Network:
    """A connected form, whose weights are `weights`·2^exponent but for one rounding each."""

    def __init__(self, form: Form) -> None:
        self.form, self.exponent = form, int(form.exponents.max())
        self.weights = frozen(scaled(form.mantissas, form.exponents - self.exponent))
        self.neighbours = frozen(self._gathered(np.ones(form.edge_count)))
        self.degrees = frozen(self._gathered(self.weights))

    @cached_property
    def forest(self) -> Forest:
        return Forest.spanning(self.form)

    def laplacian(self) -> Any:
        """Return a new sparse matrix. An entry in row v has had at most neighbours[v] roundings."""
        form = self.form
        above = csr_array((self.weights, (form.tails, form.heads)), shape=(form.size, form.size))
        return csr_array(diags_array(self.degrees) - above - above.T)

    def blocks(self, count: int) -> list[slice]:
        """Split so many columns of potentials into blocks of a moderate size."""
        width = min(max(_BLOCK_ENTRIES // self.form.size, 1), _WIDEST_BLOCK)
        return [slice(start, start + width) for start in range(0, count, width)]

    def _gathered(self, values: Floats) -> Any:
        tails, heads, size = self.form.tails, self.form.heads, self.form.size
        return np.bincount(tails, values, size) + np.bincount(heads, values, size)


def by_principles(network: Network, u: int, v: int, potentials: Any) -> Brackets:
    """Bound R(u, v) by Dirichlet's and Thomson's principles. Any potentials give true bounds."""
    form, forest = network.form, network.forest
    n, m, x = form.size, form.edge_count, tamed(potentials, (form.size,))
    steps = x[form.tails] - x[form.heads]
    flows = network.weights * steps
    run = math.isqrt(m) + 1  # summing in runs takes fewer roundings
    energy = np.add.reduceat(flows * steps, np.arange(0, m, run)).sum()
    drop, relative = x[u] - x[v], gamma(2 * run + 16)

    left = np.bincount(form.heads, flows, n) - np.bincount(form.tails, flows, n)
    left[[u, v]] += 1, -1
    roundings = gamma(network.neighbours + 4)
    doubt = ((roundings[form.tails] + roundings[form.heads]) * np.abs(flows)).sum()
    total = np.abs(left).sum()
    found = Brackets.around(
        np.array([drop]),
        inflated(gamma(1) * np.abs([drop])),
        inflated((total + doubt) / 2),
        -network.exponent,
    )

    in_order = np.zeros(n + 1)
    in_order[forest.places + 1] = left
    sums, branches = np.cumsum(in_order), forest.branches
    routed = np.abs(sums[forest.stops[branches]] - sums[branches])
    routed += doubt + gamma(2 * n + 4) * total + _LEAST_FLOW
    detour = inflated(scaled(routed**2, network.exponent + 1 - forest.edge_exponents).sum())
    thomson = 2 * drop - energy + detour + inflated(relative * (2 * abs(drop) + energy))
    dirichlet = drop * drop / energy * (1 - relative) if energy > _LEAST_FLOW < abs(drop) else 0
    lower, upper = np.maximum(found.lower, dirichlet), np.minimum(found.upper, thomson)
    return Brackets(lower, upper, np.array([2 * drop - energy]), found.exponent)


def by_columns(
    network: Network, tails: Indices, heads: Indices, solve: Solver, tick: Callable[[], None]
) -> Iterator[tuple[Indices, Brackets]]:
    """Yield places among the pairs and their bounds, from one solve for each vertex named.

    Vertex u's potentials send a unit from u to a sink that all share.
    """
    count, laplacian = len(tails), network.laplacian()
    sink = network.degrees / network.degrees.sum()
    roundings = gamma(2 * network.neighbours + 4)
    doubts = abs(laplacian) @ roundings
    if 10 * laplacian.nnz > network.form.size**2:
        laplacian = laplacian.toarray()
    sources, others = np.append(tails, heads), np.append(heads, tails)
    named, columns = np.unique(sources, return_inverse=True)
    by_column = np.argsort(columns, kind="stable")
    starts = np.searchsorted(columns[by_column], np.arange(len(named) + 1))
    drops, leftovers = np.empty(2 * count), np.empty(2 * count)
    for block in network.blocks(len(named)):
        tick()
        vertices = named[block]
        demands = np.repeat(-sink[:, None], len(vertices), axis=1)
        demands[vertices, np.arange(len(vertices))] += 1
        x = tamed(solve(demands.copy()), demands.shape)
        left = np.abs(demands - laplacian @ x).sum(axis=0) + doubts @ np.abs(x) + gamma(2)
        ends = by_column[starts[block.start] : starts[block.start + len(vertices)]]
        own = columns[ends] - block.start
        drops[ends], leftovers[ends] = x[sources[ends], own] - x[others[ends], own], left[own]
        # A pair is done once the later of its two columns is.
        ends = ends[sources[ends] > others[ends]]
        one, two = ends % count, ends % count + count
        error = inflated(gamma(2) * (np.abs(drops[one]) + np.abs(drops[two])))
        slack = inflated((leftovers[one] + leftovers[two]) / 2)
        yield one, Brackets.around(drops[one] + drops[two], error, slack, -network.exponent)
