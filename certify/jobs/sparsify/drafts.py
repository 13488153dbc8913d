"""A proposed sparsifier: some of G's edges, each with a factor on its weight."""

from dataclasses import dataclass
from decimal import Context, Decimal

import numpy as np

from certify.proof.kernel.forms import Form
from reference.arithmetic.weights import Floats, Indices, Weights
from reference.graph import Graph, from_arrays

# Rounding to this many digits moves no eigenvalue by more than 5e-10 of itself.
DIGITS = 10


@dataclass(frozen=True, eq=False)
class Draft:
    """A candidate sparsifier. `low` and `high` estimate λmin and λmax, to steer the search only."""

    edges: Indices
    factors: Floats
    low: float = 0.0
    high: float = np.inf

    @classmethod
    def whole(cls, g: Form) -> "Draft":
        return cls(np.arange(g.edge_count), np.ones(g.edge_count), 1.0, 1.0)

    def __len__(self) -> int:
        return len(self.edges)

    @property
    def spread(self) -> float:
        """The additive ε that the best rescaling would give."""
        return 1 - 2 * self.low / (self.high + self.low)

    def graph(self, g: Graph, scale: float = 1.0) -> Graph:
        """Return the sparsifier, with weights that are short decimals."""
        mantissas, exponents = g.arrays.weights.take(self.edges).rounded
        mantissas, context = mantissas * self.factors * scale, Context(prec=DIGITS)
        powers = {e: Context(prec=20).power(2, e) for e in np.unique(exponents).tolist()}
        weights = [
            str(context.multiply(Decimal(mantissa), powers[exponent]))
            for mantissa, exponent in zip(mantissas.tolist(), exponents.tolist(), strict=True)
        ]
        ends = g.arrays.tails[self.edges], g.arrays.heads[self.edges]
        return from_arrays(g.vertices, *ends, Weights(np.array(weights, dtype="T")))
