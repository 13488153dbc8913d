"""Where to draw each vertex. Only hop counts matter, so no weight can distort the picture."""

import math
from typing import Any

import numpy as np
from scipy.sparse import csgraph, csr_array

from certify.proof.kernel.forms import Form
from reference.arithmetic.weights import Floats

_PIVOTS = 24
_STRESS_VERTICES, _STRESS_STEPS = 300, 150
# Components after the largest few are only put on circles.
_CAREFUL_COMPONENTS = 30


def positions(form: Form) -> Floats:
    """Return a point for each vertex, with the components in rows, the largest first."""
    ends = np.append(form.tails, form.heads), np.append(form.heads, form.tails)
    pattern = csr_array((np.ones(len(ends[0])), ends), shape=(form.size, form.size))
    sizes = np.bincount(form.components)
    groups = np.split(np.argsort(form.components, kind="stable"), np.cumsum(sizes)[:-1])
    points = np.zeros((form.size, 2))
    width = 1.4 * math.sqrt(np.square(np.sqrt(sizes) + 0.5).sum())
    x = y = row_height = 0.0
    for k, vertices in enumerate(sorted(groups, key=len, reverse=True)):
        careful = k < _CAREFUL_COMPONENTS and len(vertices) > 3
        shape = _drawn(pattern[vertices][:, vertices]) if careful else _circle(len(vertices))
        shape -= shape.min(axis=0)
        shape *= math.sqrt(len(vertices)) / max(shape.max(), 1e-9)
        right, top = shape.max(axis=0) + 1
        if x and x + right > width:
            x, y, row_height = 0.0, y + row_height, 0.0
        points[vertices] = shape + np.array([x, y])
        x, row_height = x + right, max(row_height, top)
    return points * np.array([1, -1])


def _drawn(pattern: Any) -> Floats:
    """Lay out a connected graph by classical scaling from a few pivots, then relax a small one."""
    size = pattern.shape[0]
    if pattern.nnz == size * (size - 1):
        return _circle(size)
    hops = [csgraph.dijkstra(pattern, indices=0, unweighted=True)]
    while len(hops) < min(_PIVOTS, size):
        furthest = int(np.argmax(np.min(hops, axis=0)))
        hops.append(csgraph.dijkstra(pattern, indices=furthest, unweighted=True))
    squares = np.square(hops).T
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    vectors, values, _ = np.linalg.svd(squares, full_matrices=False)
    points = vectors[:, :2] * np.sqrt(values[:2])
    # Vertices with equal hop counts would coincide.
    points += np.random.default_rng(0).normal(0, 0.1 * np.ptp(points) / size**0.5, points.shape)
    if size > _STRESS_VERTICES:
        return points
    return _relaxed(points, csgraph.dijkstra(pattern, unweighted=True))


def _relaxed(points: Floats, hops: Floats) -> Floats:
    """Lower the stress Σ (distance/hops − 1)² by majorisation."""
    np.fill_diagonal(hops, np.inf)
    inverse = np.linalg.pinv(csgraph.laplacian(hops**-2), rtol=1e-11, hermitian=True)
    for _ in range(_STRESS_STEPS):
        distances = np.hypot(*(axis[:, None] - axis for axis in points.T))
        points = inverse @ (csgraph.laplacian(1 / (hops * (distances + 1e-9))) @ points)
    return points


def _circle(size: int) -> Floats:
    angles = 2 * np.pi * np.arange(size) / size
    return np.column_stack([np.sin(angles), -np.cos(angles)])
