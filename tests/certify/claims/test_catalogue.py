"""The whole catalogue is run by `sparsecert claims`. Here are its errata, and its power to fail."""

import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import partial, update_wrapper
from pathlib import Path

import pytest

from certify.claims import catalogue
from certify.claims.catalogue import tools
from reference.arithmetic.counts import Coins
from tests.certify.claims.twins import TWINS

ENTRIES = catalogue.entries()
RELEASED = (Path(__file__).parents[2] / "data" / "claim_ids.txt").read_text().split()
SAMPLING = ["kyng-sampling-theorem", "ye-sampling-theorem", "chapter30-splitting-theorem"]


def twin(name, keywords):
    entry = ENTRIES[name]
    wrong = update_wrapper(partial(entry.claim.predicate, **keywords), entry.claim.predicate)
    return replace(entry, claim=replace(entry.claim, predicate=wrong))


def test_every_true_entry_has_a_wrong_twin():
    assert set(TWINS) == {name for name, e in ENTRIES.items() if e.status in ("held", "proved")}


@pytest.mark.slow
@pytest.mark.parametrize("name", TWINS)
def test_the_wrong_twin_is_refuted(name):
    assert twin(name, TWINS[name]).run().status == "refuted"


@pytest.mark.parametrize("name", SAMPLING)
def test_a_sampler_that_loses_every_toss_is_refuted(name, monkeypatch):
    def losing(coins):
        yield Fraction(1), list(map(math.floor, coins.means))

    monkeypatch.setattr(Coins, "outcomes", losing)
    assert ENTRIES[name].run().status == "refuted"


@pytest.mark.slow
def test_what_cannot_fail_is_only_an_illustration():
    found = ENTRIES["ye-jensen-as-printed"].run()
    assert (found.status, bool(found)) == ("illustration", False)
    assert "could not have refuted it" in str(found)
    simulated = [e for e in ENTRIES.values() if e.caveat == "simulation"]
    assert {entry.status for entry in simulated} == {"illustration"}


def test_the_chernoff_bound_needs_its_hypothesis_on_eps(monkeypatch):
    assert "0 < ε < 1" in ENTRIES["chapter30-matrix-chernoff"].claim.statement
    monkeypatch.setattr(tools, "SHARES", [Fraction(99)])
    one = tools.column([1])
    assert ENTRIES["chapter30-matrix-chernoff"].claim(one, 0 * one, Fraction(1, 1400)) is False


@pytest.mark.parametrize("name", [name for name, entry in ENTRIES.items() if entry.fault])
def test_each_fault_is_refuted_and_has_a_repair(name):
    assert ENTRIES[name].run().status == "refuted"
    (repair,) = (entry for entry in ENTRIES.values() if entry.repairs == name)
    assert repair.status in ("held", "proved")


def test_ids_are_distinct_and_the_released_ones_are_kept():
    assert len(ENTRIES) == sum(len(text.entries) for text in catalogue.texts())
    assert set(RELEASED) <= set(ENTRIES)


def test_the_graphs_with_rational_roots_are_as_described():
    graphs = [case.values[0] for case in tools.ROOTED.cases(1)]
    sparse = [g for g in graphs if g.edge_count < math.comb(g.vertex_count, 2)]
    degrees = [sorted(Counter(sum(g.edges, ())).values()) for g in sparse]
    assert degrees == [[1, 1, 2], [1, 1, 1, 3], [2, 2, 2, 2]]
    assert tools.ROOTED.describe(1).startswith(
        f"{len(graphs) - 3} weighted cliques, a path, a star"
    )
