"""The unproved recipe that people use where dense matrices do not fit."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import lobpcg

from benchmarks.inputs import grounded_laplacian


def lobpcg_call(g: Any, h: Any) -> Callable[[], tuple[float, float]]:
    """Return a job that estimates (λmin, λmax) by SciPy's `lobpcg`, with `tol=1e-5`.

    The grounded Laplacians are built beforehand, and scaled so that G's has a unit diagonal.
    """
    a, b = grounded_laplacian(g), grounded_laplacian(h)
    scale = sparse.diags_array(a.diagonal() ** -0.5)
    a, b = (sparse.csr_array(scale @ matrix @ scale) for matrix in (a, b))
    start = np.random.default_rng(0).standard_normal((a.shape[0], 1))

    def end(largest: bool) -> float:
        with warnings.catch_warnings(action="ignore"):  # on a mesh it may stop short
            return float(lobpcg(b, start.copy(), a, tol=1e-5, maxiter=2000, largest=largest)[0][0])

    return lambda: (end(largest=False), end(largest=True))
