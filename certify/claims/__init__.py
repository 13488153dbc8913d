"""Checks a statement on small cases: finds its smallest counterexample, or says how far it held.

The names in `__all__` are the public interface; the modules behind them are not.
"""

from certify.claims.chance import expectation, probability, simulate
from certify.claims.domains import values
from certify.claims.graph_domains import family, graphs, pairs, random_graphs, regular_graphs, trees
from certify.claims.hard_cases import hard_graphs
from certify.claims.matrix_domains import matrices
from certify.claims.reals import agree, cos_pi, exp, identical, log, sin_pi, sqrt
from certify.claims.result import ClaimResult
from certify.claims.search import run
from certify.claims.signals import assume
from certify.claims.spectra import eigenvalues, normalised_eigenvalues
from certify.claims.statements import claim

__all__ = [
    "ClaimResult",
    "agree",
    "assume",
    "claim",
    "cos_pi",
    "eigenvalues",
    "exp",
    "expectation",
    "family",
    "graphs",
    "hard_graphs",
    "identical",
    "log",
    "matrices",
    "normalised_eigenvalues",
    "pairs",
    "probability",
    "random_graphs",
    "regular_graphs",
    "run",
    "simulate",
    "sin_pi",
    "sqrt",
    "trees",
    "values",
]
