"""Checks a statement on small cases: finds its smallest counterexample, or says how far it held.

The names in `__all__` are the public interface; the modules behind them are not.
"""

from certify.claims.chance import expectation, probability, simulate
from certify.claims.domains import values
from certify.claims.graph_domains import family, graphs, pairs, random_graphs
from certify.claims.matrix_domains import matrices
from certify.claims.reals import agree, exp, identical, log, sqrt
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
    "eigenvalues",
    "exp",
    "expectation",
    "family",
    "graphs",
    "identical",
    "log",
    "matrices",
    "normalised_eigenvalues",
    "pairs",
    "probability",
    "random_graphs",
    "run",
    "simulate",
    "sqrt",
    "values",
]
