"""Statements from standard courses: `sparsecert claims --file examples/courses.py`."""
# ruff: noqa: ANN001, ANN201

from itertools import combinations
from math import prod

import networkx as nx

import reference
from certify.claims import assume, claim, eigenvalues, graphs, normalised_eigenvalues

WEIGHTED = graphs(4, connected=True, weights=(1, 2))
UNWEIGHTED = graphs(6, connected=True)


def proper_subsets(g):
    return (side for k in range(1, g.vertex_count) for side in combinations(g.vertices, k))


@claim("a principal minor of L counts the spanning trees, by weight", over=WEIGHTED)
def matrix_tree(g):
    sets = combinations(g.edges, g.vertex_count - 1)
    trees = [s for s in sets if nx.is_forest(nx.Graph(s))]
    return reference.laplacian(g)[1:, 1:].det() == sum(prod(map(g.weight, s)) for s in trees)


@claim("Cheeger: ν₂/2 ≤ φ ≤ √(2ν₂)", over=graphs(5, connected=True) + WEIGHTED)
def cheeger(g):
    nu = normalised_eigenvalues(g)[1]
    phi = min(reference.conductance(g, side) for side in proper_subsets(g))
    return nu / 2 <= phi and phi**2 <= 2 * nu


@claim("Rayleigh: shorting two vertices raises no resistance", over=WEIGHTED)
def rayleigh(g):
    before = reference.all_resistances(g)
    shorted = (reference.merged(g, pair) for pair in combinations(g.vertices, 2))
    return all(r <= before[e] for h in shorted for e, r in reference.all_resistances(h).items())


@claim("Kron reduction keeps the resistances between terminals", over=WEIGHTED)
def kron(g):
    before = reference.all_resistances(g)
    reduced = (reference.kron_reduction(g, terminals) for terminals in proper_subsets(g))
    return all(r == before[e] for h in reduced for e, r in reference.all_resistances(h).items())


def hitting_time(g, u, v):
    """Solve h = 1 + P·h away from v by Cramer's rule, for the walk's matrix P = D⁻¹A."""
    walk = reference.matrix_pseudoinverse(reference.degree(g)) @ reference.adjacency(g)
    rest = [x for x in g.vertices if x != v]
    system = (reference.Matrix.identity(g.vertex_count) - walk)[rest, rest]
    columns = system.T.tolist()
    columns[rest.index(u)] = [1] * len(rest)
    return reference.Matrix(columns).det() / system.det()


@claim("a walk's commute time is the volume times the resistance", over=WEIGHTED)
def commute(g):
    return all(
        hitting_time(g, u, v) + hitting_time(g, v, u) == reference.commute_time(g, u, v)
        for u, v in combinations(g.vertices, 2)
    )


@claim("λ₂ is at most the vertex connectivity", over=UNWEIGHTED)
def fiedler_for_all(g):
    return eigenvalues(reference.laplacian(g))[1] <= nx.node_connectivity(nx.Graph(g.edges))


@claim("Fiedler: but for cliques, λ₂ is at most the vertex connectivity", over=UNWEIGHTED)
def fiedler(g):
    assume(g != reference.complete(g.vertex_count))
    return eigenvalues(reference.laplacian(g))[1] <= nx.node_connectivity(nx.Graph(g.edges))
