"""Exact mathematics of graph Laplacians, written to be read beside the formulas.

The names in `__all__` are the public interface; the modules behind them are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from reference.arithmetic.limits import TooLargeError as TooLargeError
    from reference.arithmetic.limits import exact_limit as exact_limit
    from reference.arithmetic.matrix import Matrix as Matrix
    from reference.arithmetic.randomness import SplitMix64 as SplitMix64
    from reference.barrier import bss as bss
    from reference.cuts import cheeger_constant as cheeger_constant
    from reference.cuts import conductance as conductance
    from reference.cuts import cut_ratios as cut_ratios
    from reference.cuts import cut_weight as cut_weight
    from reference.distributions import Sampler as Sampler
    from reference.electrical import all_resistances as all_resistances
    from reference.electrical import commute_time as commute_time
    from reference.electrical import electrical_flow as electrical_flow
    from reference.electrical import energy as energy
    from reference.electrical import kirchhoff_index as kirchhoff_index
    from reference.electrical import leverage_scores as leverage_scores
    from reference.electrical import potentials as potentials
    from reference.electrical import resistance as resistance
    from reference.electrical import resistances as resistances
    from reference.electrical import spanning_forest_count as spanning_forest_count
    from reference.electrical import spanning_tree_count as spanning_tree_count
    from reference.families import barbell as barbell
    from reference.families import complete as complete
    from reference.families import complete_bipartite as complete_bipartite
    from reference.families import cycle as cycle
    from reference.families import grid as grid
    from reference.families import hypercube as hypercube
    from reference.families import path as path
    from reference.families import petersen as petersen
    from reference.families import star as star
    from reference.floats.scores import float_leverage_scores as float_leverage_scores
    from reference.floats.scores import sketched_leverage_scores as sketched_leverage_scores
    from reference.floats.sketch import resistance_sketch as resistance_sketch
    from reference.floats.sketch import sketch_dimension as sketch_dimension
    from reference.floats.sketch import sketch_tolerance as sketch_tolerance
    from reference.functions import eigendecomposition as eigendecomposition
    from reference.functions import matrix_exp as matrix_exp
    from reference.functions import matrix_function as matrix_function
    from reference.functions import matrix_log as matrix_log
    from reference.functions import matrix_sqrt as matrix_sqrt
    from reference.functions import odot as odot
    from reference.functions import spectral_norm as spectral_norm
    from reference.graph import Graph as Graph
    from reference.laplacians import adjacency as adjacency
    from reference.laplacians import degree as degree
    from reference.laplacians import degrees as degrees
    from reference.laplacians import edge_laplacian as edge_laplacian
    from reference.laplacians import incidence as incidence
    from reference.laplacians import laplacian as laplacian
    from reference.laplacians import quadratic_form as quadratic_form
    from reference.laplacians import weight_matrix as weight_matrix
    from reference.loewner import approximates as approximates
    from reference.loewner import is_dominated as is_dominated
    from reference.loewner import is_semidefinite as is_semidefinite
    from reference.loewner import loewner_le as loewner_le
    from reference.projections import edge_projection as edge_projection
    from reference.projections import matrix_projection as matrix_projection
    from reference.projections import matrix_pseudoinverse as matrix_pseudoinverse
    from reference.projections import projection as projection
    from reference.projections import pseudoinverse as pseudoinverse
    from reference.projections import transfer_currents as transfer_currents
    from reference.reductions import kron_reduction as kron_reduction
    from reference.reductions import merged as merged
    from reference.samplers import sampler as sampler
    from reference.spectrum import joins_components as joins_components
    from reference.spectrum import relative_eigenvalues as relative_eigenvalues
    from reference.spectrum import relative_polynomial as relative_polynomial
    from reference.spectrum import relative_spectrum as relative_spectrum
    from reference.symbolic import symbolic_laplacian as symbolic_laplacian
    from reference.symbolic import symbolic_leverage_scores as symbolic_leverage_scores
    from reference.symbolic import symbolic_pseudoinverse as symbolic_pseudoinverse
    from reference.symbolic import symbolic_resistance as symbolic_resistance
    from reference.symbolic import symbolic_tree_count as symbolic_tree_count
    from reference.tails import ahlswede_winter as ahlswede_winter
    from reference.tails import matrix_bernstein as matrix_bernstein
    from reference.tails import matrix_chernoff_lower as matrix_chernoff_lower
    from reference.tails import matrix_chernoff_upper as matrix_chernoff_upper
    from reference.tails import rudelson_vershynin as rudelson_vershynin
    from reference.tails import scalar_bernstein as scalar_bernstein
    from reference.tails import scalar_chernoff as scalar_chernoff
    from reference.trees import spanning_trees as spanning_trees
    from reference.trees import stretch as stretch
    from reference.walks import hitting_time as hitting_time
    from reference.walks import walk_matrix as walk_matrix
    from reference.whitening import laplacian_sqrt as laplacian_sqrt
    from reference.whitening import pseudoinverse_sqrt as pseudoinverse_sqrt
    from reference.whitening import whitened as whitened

# Each name is imported on first use, so that a check does not pay for FLINT, mpmath or SymPy.
_NAMES = {
    "arithmetic.limits": "TooLargeError exact_limit",
    "arithmetic.matrix": "Matrix",
    "arithmetic.randomness": "SplitMix64",
    "barrier": "bss",
    "cuts": "cheeger_constant conductance cut_ratios cut_weight",
    "distributions": "Sampler",
    "electrical": "all_resistances commute_time electrical_flow energy kirchhoff_index"
    " leverage_scores potentials resistance resistances spanning_forest_count spanning_tree_count",
    "families": "barbell complete complete_bipartite cycle grid hypercube path petersen star",
    "floats.scores": "float_leverage_scores sketched_leverage_scores",
    "floats.sketch": "resistance_sketch sketch_dimension sketch_tolerance",
    "functions": "eigendecomposition matrix_exp matrix_function matrix_log matrix_sqrt odot "
    "spectral_norm",
    "graph": "Graph",
    "laplacians": "adjacency degree degrees edge_laplacian incidence laplacian quadratic_form "
    "weight_matrix",
    "loewner": "approximates is_dominated is_semidefinite loewner_le",
    "projections": "edge_projection matrix_projection matrix_pseudoinverse projection "
    "pseudoinverse transfer_currents",
    "reductions": "kron_reduction merged",
    "samplers": "sampler",
    "spectrum": "joins_components relative_eigenvalues relative_polynomial relative_spectrum",
    "symbolic": "symbolic_laplacian symbolic_leverage_scores symbolic_pseudoinverse "
    "symbolic_resistance symbolic_tree_count",
    "tails": "ahlswede_winter matrix_bernstein matrix_chernoff_lower matrix_chernoff_upper"
    " rudelson_vershynin scalar_bernstein scalar_chernoff",
    "trees": "spanning_trees stretch",
    "walks": "hitting_time walk_matrix",
    "whitening": "laplacian_sqrt pseudoinverse_sqrt whitened",
}
_HOMES = {name: module for module, names in _NAMES.items() for name in names.split()}

if not TYPE_CHECKING:
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'reference' has no attribute {name!r}")
        from reference.adapting import taking_networkx

        found = getattr(import_module(f"reference.{_HOMES[name]}"), name)
        return found if isinstance(found, type) else taking_networkx(found)

    def __dir__() -> list[str]:
        return __all__
