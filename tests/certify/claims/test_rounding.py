"""Nothing public in `reference` passes a rounded number off as exact."""

import inspect
import math
import pickle
import threading
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import certify
import reference
from certify.claims import claim, exp, log, run, sqrt, values
from reference import Graph, Matrix

G = Graph.from_edges([(0, 1, 1), (1, 2, 2), (2, 0, 3), (2, 3, 5)])
H = Graph.from_edges([(0, 1, 2), (1, 2, 1), (2, 3, 1), (0, 3, 1)])
A = Matrix([[2, 1], [1, 1]])
THIRD = Fraction(1, 3)
PLAN = reference.sampler(G, "replacement", oversampling=1)
COINS = reference.sampler(G, "chernoff", eps=0.5, tau=20)

# An argument for each name of a parameter, chosen to make irrational results where there can be.
ARGUMENTS = {
    **dict.fromkeys(["graph", "g"], G),
    **dict.fromkeys(["matrix", "first", "a", "b", "other"], A),
    **dict.fromkeys(["n", "rows", "columns", "dimension", "draws", "size", "seed", "count"], 3),
    **dict.fromkeys(["eps", "delta", "t", "bound", "variance", "mean", "factor", "p"], THIRD),
    **dict.fromkeys(["side", "terminals", "entries"], (0, 1)),
    **{"h": H, "u": 0, "v": 3, "label": 1, "edge": (0, 1), "lower": 0, "upper": 9, "tolerance": 1},
    **{"vector": [1, 2, 3, 5], "currents": {0: 1, 3: -1}, "flow": {(0, 1): 1}, "names": {0: "a"}},
    **{"vertices": [3, 2, 1, 0], "edges": [(0, 1, 2), (1, 3, 5)], "f": mpmath.cos},
    "cumulative": [THIRD, Fraction(1)],
}
SPECIAL = {
    "stretch": lambda: reference.stretch(G, reference.path(4)),
    "Graph.to_networkx": lambda: list(G.to_networkx().edges(data="weight")),
    "complete_bipartite": lambda: reference.complete_bipartite(2, 3),
    "sampler": lambda: reference.sampler(G, "chernoff", oversampling=1).probabilities,
    "bss": lambda: reference.bss(reference.complete(5), oversampling=2).edge_count,
    "SplitMix64.word": lambda: reference.SplitMix64(1).word(),
    "SplitMix64.coin": lambda: reference.SplitMix64(1).coin(THIRD),
    "SplitMix64.choices": lambda: reference.SplitMix64(1).choices([THIRD, Fraction(1)], 3),
    "SplitMix64.signs": lambda: reference.SplitMix64(1).signs(3),
    "Sampler.failure_probability": lambda: COINS.failure_probability(0.5),
    "Matrix.as_fraction": lambda: A[:1, :1].as_fraction(),
    "Matrix.__array__": lambda: np.asarray(A),
    "Matrix operators": lambda: [(-A + A * 3 - THIRD * A / 7) @ A, [1, 2] @ A @ [1, 2], A[0, 1]],
    "Graph.arrays": lambda: list(G.arrays.weights),
}
# These give no number, or the ends of a proved interval, which test_spectrum.py checks.
EXEMPT = {"TooLargeError", "exact_limit", "relative_spectrum", "SplitMix64"}


def called(function):
    parameters = inspect.signature(function).parameters.values()
    needed = [p.name for p in parameters if p.default is p.empty and p.kind != p.VAR_POSITIONAL]
    return function(*(ARGUMENTS[name] for name in needed))


def calls():
    """Yield a call of each public function, and of each member of a public class."""
    for name in sorted(set(reference.__all__) - EXEMPT):
        if not inspect.isclass(found := getattr(reference, name)):
            yield name, lambda found=found: called(found)
            continue
        instance = {"Graph": G, "Matrix": A, "Sampler": PLAN}[name]
        for member in (member for member in dir(instance) if not member.startswith("_")):

            def use(instance=instance, member=member):
                return called(x) if callable(x := getattr(instance, member)) else x

            yield f"{name}.{member}", use


CALLS = dict(calls()) | SPECIAL


def leaves(value):
    if isinstance(value, Graph):
        value = value.weighted_edges()
    elif isinstance(value, Matrix | np.ndarray | mpmath.matrix | sympy.MatrixBase):
        value = value.tolist()
    if isinstance(value, Mapping):
        value = list(value.items())
    if isinstance(value, list | tuple | frozenset | Iterator):
        return [leaf for part in value for leaf in leaves(part)]
    return [value]


def is_rounded(leaf):
    """On inputs this small, an exact result is a short fraction."""
    if isinstance(leaf, Fraction):
        return leaf.denominator > 10**9
    if isinstance(leaf, sympy.Basic):
        return leaf.has(sympy.Float)
    return not (isinstance(leaf, int | str | None) or leaf == math.inf)


def result(predicate, over=None):
    return run(claim("a statement", over=over)(predicate))


def test_the_walk_reaches_every_public_name():
    assert {name.split(".")[0] for name in CALLS} | EXEMPT >= set(reference.__all__)
    assert {"SplitMix64." + x for x in vars(reference.SplitMix64) if x[0] != "_"} <= set(CALLS)


@pytest.mark.slow
@pytest.mark.parametrize("name", CALLS)
def test_a_rounded_result_is_never_proved_exact(name):
    outside = leaves(CALLS[name]())
    rounded = any(map(is_rounded, outside))
    plain = [Fraction(str(x)) if is_rounded(x) else x for x in outside]
    # The comparison has no source here, so only `reference` itself can object.
    names = {"leaves": leaves, "call": CALLS[name], "plain": plain}
    predicate = eval("lambda: leaves(call()) == plain", names)
    assert result(predicate).status in (("undecided", "refuted") if rounded else ("proved",))


BOUND = reference.scalar_chernoff(3, 1)
TWICE = 2 * reference.scalar_chernoff(3, 1, digits=3)
NORM = reference.spectral_norm(A)
ROOT = reference.matrix_sqrt(A)
ENTRY = 5 * ROOT[0, 0] ** 2
COPIED = pickle.loads(pickle.dumps(NORM))
TENTH = Graph.from_edges([(0, 1, 0.1)])


def helper(n):
    return 1 / n * n


@pytest.mark.parametrize(
    ("status", "predicate"),
    [
        ("undecided", lambda: reference.scalar_chernoff(3, 1) > exp(-1)),
        ("undecided", lambda: exp(-1) < BOUND),
        ("undecided", lambda: 2 * exp(-1) < TWICE),
        ("undecided", lambda: Fraction(BOUND) > exp(-1)),
        ("undecided", lambda: round(BOUND, 20) > Fraction(1, 3)),
        ("proved", lambda: Fraction(36, 100) < BOUND < Decimal("0.37")),
        ("proved", lambda: reference.scalar_chernoff(3, 1, digits=1) < Fraction(37, 100)),
        ("proved", lambda: -1 - Fraction(1, 10**30) < log(BOUND) < -1 + Fraction(1, 10**30)),
        ("refuted", lambda: Fraction(2, 3) <= 1 - BOUND),
        ("proved", lambda: 2.6 < NORM and 0.5 * NORM * 4 == 3 + sqrt(5)),  # noqa: SIM300
        ("proved", lambda: 3 + sqrt(5) == 2 * NORM),
        ("refuted", lambda: reference.scalar_chernoff(10**6, 1) > Fraction(1, 10**5000)),
        ("proved", lambda: sum(reference.eigendecomposition(A)[0]) == 3),
        ("undecided", lambda: 3 + sqrt(5) != 2 * COPIED),
        ("undecided", lambda: (A / NORM).trace() * NORM != 3),
        ("undecided", lambda: ROOT @ ROOT != A),
        ("undecided", lambda: ENTRY != 9),
        ("undecided", lambda: Fraction(str(BOUND)) > exp(-1)),
        ("undecided", lambda: len({NORM, (3 + sqrt(5)) / 2}) == 2),
        ("refuted", lambda: 1 // 0.1 != 10),
        ("undecided", lambda: ROOT[1:, :].rank() == 1),
        ("undecided", lambda: TENTH.weight((0, 1)) * 10 != 1),
        ("proved", lambda: reference.approximates(G.scaled("2/3"), G, 0, 2 / 3)),
        ("refuted", lambda: 0.1 + 0.2 != 0.3),
        ("refuted", lambda: 1e20 + 1 == 1e20),
        ("refuted", lambda: sum([0.1] * 3) != 0.3),
        ("refuted", lambda: [Fraction(1, 10)] != [0.1]),
        ("refuted", lambda: helper(49) != 1),
        ("proved", lambda: 2**0.5 > 1),
        ("refuted", lambda: Decimal(1) / 3 * 3 != 1),
        ("undecided", lambda: math.inf - math.inf != 0),
        ("proved", lambda: 3 / 2 + 1 - 0.1 < 3 < math.inf and exp(1) < math.inf),
    ],
)
def test_rounding_decides_nothing_in_any_case(status, predicate):
    assert result(predicate).status == status


def test_a_slip_in_one_late_case_is_seen():
    assert result(lambda n: n < 3 or int(math.atan(n)) > 0, values(1, 2, 3)).status == "undecided"


def test_the_provers_own_floats_are_no_slip():
    def predicate():
        h = certify.sparsify(G, eps="9/10").sparsifier
        return bool(certify.check(G, h, bounds=(0, 9)) and certify.check(G, H, bounds=(0, 9)))

    assert result(predicate).status == "proved"


def test_another_threads_rounding_is_no_slip():
    def predicate():
        other = threading.Thread(target=A.to_numpy)
        other.start()
        other.join()
        return True

    assert run(claim("a statement")(predicate)).status == "proved"


def test_outside_a_claim_the_results_are_plain_numbers():
    assert repr(BOUND) == "Decimal('0.367879441171443')"
    assert {BOUND, NORM} == {Decimal("0.367879441171443"), eval(repr(NORM))}
    assert (f"{BOUND + 1:.3f}", round(-NORM, 3)) == ("1.368", Fraction("-2.618"))
    assert (repr(ROOT[0, 0] * 0), isinstance(TWICE, Decimal)) == ("Fraction(0, 1)", True)
    huge = reference.matrix_exp(Matrix([[20_000]]))
    assert Matrix(huge.tolist()) == huge
    assert ROOT.to_sympy()[0, 0] == sympy.Rational(*ROOT[0, 0].as_integer_ratio())
    assert pickle.loads(pickle.dumps(BOUND)) == BOUND
    assert (0 * A != 0, A != G, G != A, bool(0 * A)) == (True,) * 4
