import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings

import certify
import reference
from certify.basics import budget
from certify.jobs.resistances.values import relative_width
from certify.proof.search.hints import solvers
from reference import Graph
from reference.arithmetic.limits import supervised
from reference.projections import grounded_inverse
from tests.pairs import pairs


def assert_close(found, exact, width=1e-9):
    assert (list(found), found.limits) == (list(exact), ())
    for row, (pair, value) in zip(found.to_dict()["resistances"], exact.items(), strict=True):
        assert value in found[pair]
        assert relative_width(found[pair]) <= width
        if value != math.inf:
            assert Fraction(row["lower"]) <= value <= Fraction(row["upper"])


@settings(max_examples=8)
@given(pairs(decades=3) | pairs(decades=1000))
def test_any_graph_gets_narrow_intervals_by_either_method(pair):
    exact = reference.all_resistances(pair[0])
    assert_close(certify.resistances(pair[0], exact), exact, width=0)
    assert_close(certify.resistances(pair[0], exact, exact_limit=0), exact)


@pytest.mark.parametrize("bridge", [1, "1e-20", "1e-5000"])
@pytest.mark.parametrize("asked", [None, [(0, 1), (39, 0)]])
def test_a_light_bridge_costs_no_accuracy(bridge, asked):
    g = reference.barbell(20, bridge)
    exact = dict.fromkeys(g.edges, Fraction(1, 10)) | {(19, 20): 1 / Fraction(bridge)}
    if asked:
        exact = {(0, 1): Fraction(1, 10), (39, 0): Fraction(1, 5) + 1 / Fraction(bridge)}
    assert_close(certify.resistances(g, asked, exact_limit=0), exact)


def test_many_components_of_many_sizes_and_scales():
    sizes = [3, 70, 4, 5] * 8
    g = Graph.from_edges(
        ((k, v), (k, (v + 1) % n), 10**k) for k, n in enumerate(sizes) for v in range(n)
    )
    exact = {(u, v): Fraction(sizes[u[0]] - 1, sizes[u[0]] * 10 ** u[0]) for u, v in g.edges}
    assert_close(certify.resistances(g, exact_limit=0), exact)


def grid(side):
    at = np.arange(side * side).reshape(side, side)
    ends = np.append(at[:, :-1], at[:-1]).tolist(), np.append(at[:, 1:], at[1:]).tolist()
    return Graph.from_edges(zip(*ends, strict=True), range(side * side))


def test_opposite_corners_of_a_large_grid():
    (interval,) = certify.resistances(grid(120), [(0, 14_399)]).values()
    assert 6.172961175445 < interval.lower < interval.upper < 6.172961175455


def test_many_pairs_with_no_factor(monkeypatch):
    monkeypatch.setattr(solvers, "ordered_solver", lambda matrix, budget: None)
    exact = {(0, v): Fraction(v * (900 - v), 900) for v in range(1, 7)}
    assert_close(certify.resistances(reference.cycle(900), exact, memory="5MB"), exact)


def test_pairs_are_found_in_either_order_and_by_their_text():
    found = certify.resistances(reference.cycle(4), [("0", 2)])
    assert found[2, 0] == found[0, 2] == certify.Interval(1, 1)
    assert ((0, 1) in found, repr(found)) == (False, "<Resistances of 1 pair>")
    assert str(found) == "u,v,resistance,weight,leverage\n0,2,1,,"


@pytest.mark.parametrize("asked", [[(0, 9)], [(0, 1, 2)], (0, 1), ["01"]])
def test_bad_pairs_are_refused(asked):
    with pytest.raises(certify.InputError, match=r"no vertex|two vertices"):
        certify.resistances(reference.cycle(4), asked)


def test_exact_work_that_cannot_fit_gives_way_to_intervals():
    found = certify.resistances(reference.cycle(400), exact_limit=400, memory="20MB")
    assert "exact work did not fit" in found.notes[0]
    assert_close(found, dict.fromkeys(reference.cycle(400).edges, Fraction(399, 400)))


def test_the_exact_inverse_of_a_near_tree_is_not_taken_for_a_long_one():
    def allow(*needs):
        budget.Budget(memory=2**30).require(*needs)
        raise StopIteration

    with reference.exact_limit(2000), supervised(allow), pytest.raises(StopIteration):
        grounded_inverse(reference.cycle(2000))


def test_with_no_memory_nothing_is_claimed():
    found = certify.resistances(reference.cycle(400), memory="1KB")
    assert set(found.values()) == {certify.Interval(0, math.inf)}
    assert "400 pairs" in found.limits[0]
    assert "--memory" in found.limits[0]
    assert (str(found).splitlines()[1], found.has_blanks) == ("0,1,,1,", True)


def test_with_no_room_for_a_proof_the_digits_are_an_estimate():
    cycles = [(at + v, at + (v + 1) % 200, 1) for at in (0, 200) for v in range(200)]
    g = Graph.from_edges([("a", "b", 4), *cycles, (0, 200, "1e-40")])
    found = certify.resistances(g, [("a", "b"), (300, 1), (0, 1), (200, 201)], memory="4MB")
    rows = found.to_dict()["resistances"]
    assert [row["resistance"] for row in rows] == ["0.25", "1e+40", "0.995", "0.995"]
    assert relative_width(found[300, 1]) > 1e-3
    assert "unproved estimate" in found.notes[-1]
    assert ("--memory" in found.limits[0], found.has_blanks) == (True, False)


def test_an_iteration_that_runs_out_of_time_gives_what_it_has(monkeypatch):
    clock = itertools.count()
    monkeypatch.setattr(budget.time, "monotonic", lambda: next(clock))
    found = certify.resistances(reference.cycle(400), [(0, 200)], timeout=30)
    assert 1 < found[0, 200].lower < 100 < found[0, 200].upper < math.inf
    assert "The time ran out" in found.limits[0]


def test_the_spectrum_is_a_sequence_of_intervals():
    found = certify.spectrum(reference.complete(10), reference.petersen().scaled(3))
    assert [x.lower for x in found] == [Fraction(3, 5)] * 5 + [Fraction(3, 2)] * 4
    assert (len(found), found[-1].upper, found.limits) == (9, Fraction(3, 2), ())
    with pytest.raises(certify.InputError, match="digits"):
        certify.spectrum([(0, 1)], [(0, 1)], 0)


@pytest.mark.parametrize("h", [reference.cycle(9), Graph.from_edges([(0, 9), (1, 2)])])
def test_a_spectrum_that_runs_out_of_time_lies_between_the_extremes(h, monkeypatch):
    g, h = reference.complete(9).with_vertices(range(10)), h.with_vertices(range(10))
    exact, clock = reference.relative_spectrum(g, h), itertools.count()
    monkeypatch.setattr(budget.time, "monotonic", lambda: next(clock))
    found = certify.spectrum(g, h, timeout=4)
    assert "Limit: The time ran out" in str(found)
    assert all(low in x or high in x for x, (low, high) in zip(found, exact, strict=True))
