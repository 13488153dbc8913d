"""Wrong factors and vectors, to stand in for the honest hints, and short ways into the kernel."""

import numpy as np

from certify.proof.kernel import semidefinite
from certify.proof.kernel.bounds import Bounds
from certify.proof.search import floating, structure
from certify.proof.search.hints import factors, fronts, vectors

HONEST_PANEL = factors.factor_panel


def structural_bounds(b, a):
    structure.tighten(bounds := Bounds(b, a))
    return bounds


def proves_semidefinite(matrix):
    """Whether the kernel accepts LAPACK's factor under any of a wide range of shifts."""
    plan = fronts.one_front(len(matrix.middle))
    least, hints = floating.least_shifts(matrix, plan), (plan.starts, factors.factor_panel)
    return any(
        semidefinite.proves_semidefinite(matrix, times * least, *hints, lambda: None)[0]
        for times in (0, 1e-3, 1, 8)
    )


def of_a_safer_matrix(lift):
    """The factor of M + lift·I: it exists although M is indefinite, and is nearly right."""

    def factor(panel):
        panel[np.diag_indices(len(panel))] += lift
        return HONEST_PANEL(panel)

    return factor


def with_one_entry(value):
    def factor(panel):
        result = of_a_safer_matrix(1e-6)(panel)
        if result is not None:
            result[0, -1] = value
        return result

    return factor


BAD_FACTORS = {
    "honest": HONEST_PANEL,
    "lifted a hair": of_a_safer_matrix(1e-11),
    "lifted a little": of_a_safer_matrix(1e-6),
    "lifted a lot": of_a_safer_matrix(10.0),
    "zero": np.zeros_like,
    "unfactored": lambda panel: panel,
    "wrong shape": lambda panel: panel[:1, :1],
    "imaginary": lambda panel: panel * 1j,
    "nan": with_one_entry(np.nan),
    "overflow": with_one_entry(1e200),
    "overflow on the retry": lambda panel: np.eye(*panel.shape) * 1.2e154,
}


def nth_vector(position):
    def guesses(pencil, *_):
        dense = (vectors.dense_copy(matrix) for matrix in (pencil.b, pencil.a))
        yield vectors.scipy.linalg.eigh(*dense)[1][:, position]

    return guesses


BAD_VECTORS = {
    "honest": vectors.top_vectors,
    "second": nth_vector(-2),
    "lowest": nth_vector(0),
    "constant": lambda pencil, *_: [np.ones(len(pencil.scales))],
    "nan": lambda pencil, *_: [np.full(len(pencil.scales), np.nan), np.zeros(len(pencil.scales))],
    "none": lambda pencil, *_: [],
}
