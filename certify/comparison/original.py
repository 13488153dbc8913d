"""G as every row sees it, with the work on G that the rows of one worker share."""

import hashlib
import pickle
import time
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

from certify.basics.budget import Budget
from certify.basics.errors import InputError
from certify.comparison.rms import RmsEstimator
from certify.formats import Reading
from certify.jobs.sparsify.scores import leverage_estimates
from certify.proof.kernel.forms import Form
from certify.running.cases import Case, case_from, case_vertices
from reference.arithmetic.weights import Floats
from reference.graph import Graph, from_arrays


@dataclass(frozen=True)
class Parcel:
    """G, pickled once for all the runs. A worker opens it once, and knows it by its digest."""

    name: str
    digest: str
    pickled: bytes = field(compare=False, repr=False)

    @classmethod
    def of(cls, name: str, reading: Reading) -> "Parcel":
        try:
            pickled = pickle.dumps(replace(reading, notes=()))
        except (AttributeError, TypeError, pickle.PicklingError) as error:
            raise InputError(f"{name}: its labels cannot be sent to a worker: {error}.") from None
        # These decide how an H is lined up with G.
        how = reading.positional, reading.index_base, reading.numbered, reading.origin
        return cls(name, f"{digest_of(reading.graph)} {how}", pickled)


def digest_of(graph: Graph) -> str:
    """Return a digest of a graph's labels, edges and exact weights."""
    tails, heads, weights = graph.arrays
    parts = list(map(repr, graph.vertices)), tails.tolist(), heads.tolist(), weights.source.tolist()
    return hashlib.sha256(pickle.dumps(parts, protocol=5)).hexdigest()


class Original:
    """G in a worker. `analyses` keeps the elimination orders that the proofs have found."""

    def __init__(self, reading: Reading) -> None:
        self.reading, self.graph = reading, reading.graph
        self.form = Form.of(self.graph)
        self.rms = RmsEstimator(self.form)
        self.analyses: dict[int, Any] = {}
        self._leverages: tuple[Floats, float] | None = None

    def leverages(self, budget: Budget) -> tuple[Floats, float]:
        """Return an estimate of each edge's w·R, and the seconds that it took to find them."""
        if self._leverages is None:
            start = time.perf_counter()
            scores = leverage_estimates(self.graph, 0, budget)
            self._leverages = scores, time.perf_counter() - start
        return self._leverages

    @cached_property
    def case(self) -> Case:
        """G as a command is given it: numbered from 0, and without its isolated vertices."""
        return case_from(self.reading, self.reading.name, [])

    def from_case(self, h: Graph) -> Graph:
        """Return a graph on the vertices of `case` as one on the vertices of G."""
        places, (tails, heads, weights) = case_vertices(self.graph), h.arrays
        return from_arrays(self.graph.vertices, places[tails], places[heads], weights)


@lru_cache(maxsize=1)
def opened(parcel: Parcel) -> Original:
    try:
        return Original(pickle.loads(parcel.pickled))
    except (AttributeError, ImportError) as error:
        raise InputError(f"{parcel.name}: a worker cannot load its labels: {error}.") from None
