"""Proved resistances past exact work."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy.sparse.linalg import splu

import certify
import reference
from benchmarks.harness import Figure, Settings, medians, require
from benchmarks.inputs import adjacency, grounded_laplacian, random_pair
from certify.jobs.resistances.values import relative_width


def resistances(settings: Settings) -> Iterator[Figure]:
    """Opposite corners of unit grids, and all the edges of a grid and of a random graph."""
    for side in (120, 400):
        g, corners = _unit_grid(side), [(0, side * side - 1)]
        (found,) = certify.resistances(g, corners).values()
        require(relative_width(found) <= 1e-9, f"the interval is {relative_width(found)} wide")
        miss = abs(found.lower / _across(side) - 1)
        require(miss <= 1e-9, f"the interval misses the closed form by {miss}")
        jobs = [
            partial(_solved, grounded_laplacian(g).tocsc()),
            partial(certify.resistances, g, corners),
        ]
        peer, seconds = medians(jobs, settings.repeats)
        job = f"one proved resistance, {side}×{side} grid"
        yield Figure(job, seconds, peer, "`splu` and a solve", target=10)
    for name, matrix in (("60×60 grid", _unit_grid(60)), ("2,000 vertices", random_pair(2000)[0])):
        g = certify.read_graph(matrix)
        require(max(map(relative_width, certify.resistances(g).values())) <= 1e-9, "wide intervals")
        jobs = [partial(job, g) for job in (reference.float_leverage_scores, certify.resistances)]
        peer, seconds = medians(jobs, settings.repeats)
        yield Figure(f"all edges proved, {name}", seconds, peer, "unproved floats")


def _unit_grid(side: int) -> Any:
    at = np.arange(side * side).reshape(side, side)
    tails, heads = np.append(at[:, :-1], at[:-1]), np.append(at[:, 1:], at[1:])
    return adjacency(side * side, tails, heads, np.ones(len(tails)))


def _solved(laplacian: Any) -> Any:
    return splu(laplacian).solve(np.eye(1, laplacian.shape[0], laplacian.shape[0] - 1)[0])


def _across(side: int) -> float:
    """Sum (x_u − x_v)²/λ over the grid's eigenvectors, which are products of cosines."""
    k = np.arange(side)
    angles = np.pi * k / (2 * side)
    squares, values = np.where(k, 2, 1) / side * np.cos(angles) ** 2, 4 * np.sin(angles) ** 2
    odd = (k[:, None] + k) % 2 == 1
    return float((4 * np.outer(squares, squares)[odd] / (values[:, None] + values)[odd]).sum())


SUITES = {"resistances": resistances}
