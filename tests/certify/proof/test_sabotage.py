"""Replace each function of the search with one that raises, or that returns garbage.

A job may then know less, but it must end, and all that it says must be true.
"""

import dataclasses
import inspect
import math
import pkgutil
import random
import sys
from contextlib import ExitStack, contextmanager, suppress
from fractions import Fraction
from functools import cache, partial
from importlib import import_module
from unittest import mock

import numpy as np
import pytest

import certify
import reference
from certify.basics.budget import Budget
from certify.jobs.resistances.values import Pairs, proved_values
from certify.proof import attempts, search
from certify.proof.kernel.bounds import Bounds
from certify.proof.kernel.forms import Form
from certify.proof.search import cuts, floating, ladder, resistances, routes, thinning
from certify.proof.search.hints import circuits, fronts, ordering, pace, solvers, vectors
from reference import Graph
from tests import matrices
from tests import pairs as exact

SEARCH_FAILED = attempts.search_failed
MODULES = [
    import_module(found.name)
    for found in pkgutil.walk_packages(search.__path__, f"{search.__name__}.")
]
LIMITS = {"timeout": 0.2, "memory": "50MB"}

PLAIN, WIDE = exact.sampled_pair(9, 4), exact.sampled_pair(7, 4, decades=30, seed=3)
# λmax is TIE, whose denominator is too long for the ladder to guess.
CYCLE = reference.path(6), Graph.from_edges([*reference.path(6).edges, (0, 5, Fraction(1, 1009))])
TIE = 1 + Fraction(5, 1009)
MESH = reference.grid(4, 4), Graph.from_edges(reference.grid(4, 4).edges[1:], range(16))
SIGNED = [[3, 1, 0], [1, 3, -1], [0, -1, 2]], [[1, 2, 0], [2, 1, 1], [0, 1, 3]]
HAIR = Fraction(1, 10**30)

# These send a small graph down the paths that large ones take.
AS_IF_LARGE = (
    (fronts, "_SMALL", 0),
    (vectors, "_SMALL", 0),
    (cuts, "_FEW_VERTICES", 0),
    (ordering, "_CHEAP_OPERATIONS", 0),
)
NO_METIS = (*AS_IF_LARGE, (ordering, "metis", lambda: None))
NO_SUPERLU = (*AS_IF_LARGE, (solvers, "_superlu_cost", lambda plan: (0, 99)))
NO_FACTOR = (
    (fronts, "one_front", lambda n, f=fronts.one_front: huge(f(n))),
    (vectors, "_MANY_STEPS", 0),
)
CLUSTERED = (*AS_IF_LARGE, (routes, "_TREE_VERTICES", 0))
POOLED = (*AS_IF_LARGE, (routes, "_POOL_VERTICES", 0))
THINNED = ((thinning, "_DENSE_VERTICES", 0),)
NEVER_NARROW = ((floating, "_MOST_SLACK", 0),)
NO_TREE = (
    *NEVER_NARROW,
    (fronts, "one_front", lambda n, f=fronts.one_front: dataclasses.replace(f(n), seconds=1e9)),
)
NO_INVERSE = ((resistances, "_inverse_seconds", lambda n: 10**6),)
RISKY = ((ladder, "RISKLESS_VERTICES", 0), (pace, "_FREE_STEPS", 0))


def huge(plan):
    return dataclasses.replace(plan, memory=2**60)


def checking(pair, **claim):
    result = certify.check(*pair, **claim, **LIMITS)
    str(result), result.to_dict()
    exact.assert_true_intervals(result, *pair)
    if "condition" not in claim and result.verdict != "probable":
        exact.assert_consistent(result, *pair)
    return result


def deciding(pair, truth, **claim):
    assert checking(pair, **claim).verdict in (truth, "undecided", truth == "proved" and "probable")


def certifying(pair, folder, **claim):
    result = checking(pair, **claim)
    with suppress(certify.InputError):
        certify.write_certificate(result, folder / "proof.json", **LIMITS)
        assert result.verdict == "proved"
    assert not (folder / "proof.json").exists() or certify.verify(folder / "proof.json", *pair)


def weighing(pair, limit, **claim):
    found = certify.check_cuts(*pair, **claim, exhaustive_limit=limit, **LIMITS)
    str(found), found.to_dict()
    least, *_, greatest = sorted(reference.cut_ratios(*pair).values())
    assert least in found.cuts.min_ratio
    assert greatest in found.cuts.max_ratio
    if found.claim:
        holds = least in found.claim and greatest in found.claim
    else:
        holds = greatest <= found.condition * least
    assert found.verdict in ("proved" if holds else "refuted", "undecided")


def resisting(graph, count):
    asked = graph.edges[:count]
    values, _ = proved_values(Pairs.named(graph, list(asked)), Budget())
    for pair, value in zip(asked, values, strict=True):
        assert reference.resistance(graph, *pair) in value.interval


def preconditioning(g, h, truth, **claim):
    result = certify.check(matrices.symmetric(g), matrices.symmetric(h), **claim, **LIMITS)
    str(result), result.to_dict()
    matrices.assert_true_of_matrices(result, g, h)
    assert result.verdict in (truth, "undecided")


def reducing():
    result = certify.check(MESH[0], [(0, 15)], reduced=True, eps=0.5, exact_limit=0, **LIMITS)
    assert reference.resistance(MESH[0], 0, 15) in result.lambda_max
    assert result.verdict in ("refuted", "undecided")


def jobs(folder):
    """Return the settings of each job, and a function that runs it and tests its answer."""
    near = reference.cycle(6), Graph.from_edges([*CYCLE[0].edges, (0, 5, 1 + HAIR)])
    return [
        ((), partial(deciding, PLAIN, "refuted", eps=0.01)),
        ((), partial(deciding, CYCLE, "proved", bounds=(1, TIE + HAIR))),
        ((), partial(deciding, CYCLE, "refuted", bounds=(1, TIE - HAIR))),
        ((), partial(deciding, CYCLE, "refuted", condition=TIE - HAIR)),
        ((), partial(deciding, WIDE, "refuted", eps=0.1)),
        ((), partial(checking, near)),
        ((), partial(certifying, CYCLE, folder, condition=TIE)),
        (AS_IF_LARGE, partial(deciding, MESH, "proved", eps=0.9)),
        (NO_METIS, partial(checking, MESH)),
        (NO_SUPERLU, partial(checking, PLAIN)),
        (NO_FACTOR, partial(checking, PLAIN)),
        (CLUSTERED, partial(deciding, WIDE, "refuted", eps=0.1)),
        (NO_TREE, partial(checking, WIDE)),
        (POOLED, partial(checking, PLAIN)),
        (THINNED, partial(deciding, CYCLE, "proved", bounds=(1, TIE))),
        (THINNED, partial(deciding, CYCLE, "refuted", bounds=(1, TIE - HAIR))),
        (NEVER_NARROW, partial(deciding, CYCLE, "proved", bounds=(1, TIE), exact_limit=0)),
        (RISKY, partial(deciding, PLAIN, "proved", bounds=(0.01, 1.99), risk=1e-12)),
        ((), partial(preconditioning, *SIGNED, "refuted", bounds=(-0.1, 9))),
        ((), partial(preconditioning, SIGNED[0], np.eye(3), "proved", condition=9)),
        ((), reducing),
        ((), partial(weighing, PLAIN, 32, eps=0.5)),
        ((), partial(weighing, PLAIN, 0, eps=0.5)),
        ((), partial(weighing, CYCLE, 0, condition=1.001)),
        ((), partial(weighing, exact.PENTAGONAL, 0, bounds=(0, 1))),
        (((circuits, "_PLAIN_STEPS", 0),), partial(resisting, PLAIN[0], 1)),
        (AS_IF_LARGE, partial(resisting, WIDE[0], 9)),
        (NO_INVERSE, partial(resisting, WIDE[0], 9)),
    ]


def functions():
    """Return each function and method of the search by name, with the object that holds it."""
    found = {}
    for module in MODULES:
        classes = [x for x in vars(module).values() if inspect.isclass(x)]
        for owner in (module, *classes):
            for name, member in vars(owner).items():
                code = member.fget if isinstance(member, property) else member
                code = getattr(inspect.unwrap(code) if callable(code) else None, "__code__", None)
                if code and code.co_filename == module.__file__:
                    short = module.__name__.removeprefix(f"{search.__name__}.")
                    found[f"{short}.{code.co_qualname}"] = owner, name, code
    return found


FUNCTIONS = functions()


@contextmanager
def replaced(owner, name, value):
    """Replace an attribute, also in each module that has imported it by name."""
    old = vars(owner)[name]
    modules = [x for key, x in sys.modules.items() if key.startswith("certify.")]
    with ExitStack() as stack:
        for holder in {owner, *(x for x in modules if callable(old) and vars(x).get(name) is old)}:
            stack.enter_context(mock.patch.object(holder, name, value))
        yield


@contextmanager
def under(settings):
    with ExitStack() as stack:
        for setting in settings:
            stack.enter_context(replaced(*setting))
        yield


@cache
def reach(folder):
    """Return the code that each job runs."""
    reached = []
    for settings, job in jobs(folder):
        codes = set()
        with under(settings), mock.patch.dict(LIMITS, timeout=600):
            sys.setprofile(lambda frame, *_, codes=codes: codes.add(frame.f_code))
            try:
                job()
            finally:
                sys.setprofile(None)
        reached.append(codes)
    return reached


def scrambled(value, rng):
    """Return something of the same shape as the value, with other contents."""
    again = partial(scrambled, rng=rng)
    if isinstance(value, bool | np.bool_):
        return not value
    if isinstance(value, np.ndarray):
        noise = np.random.default_rng(rng.getrandbits(32)).integers(-3, 4, value.shape)
        return (value * noise).astype(value.dtype)
    if isinstance(value, int | float | Fraction):
        return value * rng.choice([0, -1, 3])
    if inspect.isgenerator(value):
        return map(again, value)
    if isinstance(value, tuple | list):
        return getattr(value, "_make", type(value))([again(x) for x in value])
    if isinstance(value, fronts.Fronts | ordering.Fill):
        return type(value)(*map(again, vars(value).values()))
    return (lambda *x: again(value(*x))) if callable(value) else value


def saboteurs(honest, rng):
    def raising(*_, **__):
        raise rng.choice([RuntimeError, ZeroDivisionError, KeyError, MemoryError])

    other = Bounds(*map(Form.of, (Graph.from_edges([], range(9)), PLAIN[0])))
    junk = rng.choice([True, math.nan, "proved", Fraction(0), np.zeros((3, 3)), other, (0, 0)])
    yield raising
    yield lambda *_, **__: None
    yield lambda *_, **__: junk
    yield lambda *given, **named: scrambled(honest(*given, **named), rng)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("certificates")


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("function", FUNCTIONS)
def test_no_function_of_the_search_can_spoil_an_answer(function, folder, monkeypatch):
    (owner, name, code), rng = FUNCTIONS[function], random.Random(function)
    reaching = [
        job for job, codes in zip(jobs(folder), reach(folder), strict=True) if code in codes
    ]
    assert reaching, "no job runs this function: add one to `jobs`"
    monkeypatch.setattr(attempts, "search_failed", SEARCH_FAILED)
    member = vars(owner)[name]
    wrap = property if isinstance(member, property) else lambda saboteur: saboteur
    for saboteur in saboteurs(getattr(member, "fget", member), rng):
        settings, job = rng.choice(reaching)
        with under(settings), replaced(owner, name, wrap(saboteur)):
            job()


def test_a_step_that_fails_is_named_as_a_limit(monkeypatch):
    monkeypatch.setattr(attempts, "search_failed", SEARCH_FAILED)
    monkeypatch.setattr(vectors, "top_vectors", mock.Mock(side_effect=KeyError))
    result = certify.check(*PLAIN)
    assert result.verdict == "undecided"
    assert [(x.code, x.facts) for x in result.limits] == [("search-failed", {"error": "KeyError"})]


def test_an_error_from_the_callers_progress_still_stops_the_job(monkeypatch):
    monkeypatch.setattr(attempts, "search_failed", SEARCH_FAILED)

    def progress(step):
        if "extreme vector" in step:
            raise KeyError("cancelled")

    with pytest.raises(KeyError, match="cancelled"):
        certify.check(*PLAIN, progress=progress)


def test_weights_that_the_preconditioner_refuses_still_get_their_resistance(monkeypatch):
    monkeypatch.setattr(attempts, "search_failed", SEARCH_FAILED)
    weights = [Fraction(x) for x in ("1", "1e-250", "1e-250", "1e-260")] * 76
    path = Graph.from_edges((v, v + 1, w) for v, w in enumerate(weights[:301]))
    (value,), limits = proved_values(Pairs.named(path, [(0, 301)]), Budget())
    assert sum(1 / w for w in weights[:301]) in value.interval
    assert value.interval.upper < value.interval.lower * Fraction(1 + 1e-9)
    assert not limits
