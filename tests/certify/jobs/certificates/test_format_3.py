"""The checker's rules for cuts and for signed weights, and what `verify` draws from them."""

import json
from fractions import Fraction
from itertools import combinations, product
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from certify import InputError, checker
from certify.basics.definitions import claim_of
from certify.proof.kernel.verdicts import Settled, following

NOTHING = {"triangles": [], "forest": [], "blocks": []}
SIZE = 6
VERTICES = st.integers(0, SIZE - 1)
FORMS = st.dictionaries(
    st.sampled_from(list(combinations(range(SIZE), 2))),
    st.builds(Fraction, st.integers(-4, 9).filter(bool), st.integers(1, 3)),
)


def weight(form, x):
    return sum(q * (x[i] - x[j]) ** 2 for (i, j), q in form.items())


def accepted(function, *arguments):
    try:
        function(*arguments)
    except checker.Invalid:
        return False
    return True


def document(g, h, claim, proof, verdict="proved", **keys):
    size = 1 + max(max(edge[:2]) for edge in g)
    graphs = [{"vertices": list(map(str, range(size))), "edges": edges} for edges in (g, h)]
    return {
        "format": checker.FORMAT_3,
        "about": "cuts",
        "verdict": verdict,
        "claim": claim,
        "graph": graphs[0],
        "sparsifier": graphs[1],
        "proof": proof,
    } | keys


def cycle_and_path(size, lower="1/2"):
    path = [[v, v + 1, "1"] for v in range(size - 1)]
    proof = {"lower": NOTHING | {"forest": [edge[:2] for edge in path]}, "upper": NOTHING}
    return document([*path, [0, size - 1, "1"]], path, {"lower": lower, "upper": "1"}, proof)


@given(FORMS)
def test_enumeration_accepts_exactly_the_forms_with_no_negative_cut(form):
    truth = all(weight(form, x) >= 0 for x in product((0, 1), repeat=SIZE))
    assert accepted(checker.check_every_cut, form, SIZE, lambda: None) == truth


@settings(max_examples=100)
@given(
    FORMS,
    st.lists(st.lists(VERTICES, min_size=2, max_size=2), max_size=4),
    st.permutations(range(SIZE)),
)
def test_routing_by_any_steps_never_raises_a_cut(form, detour, order):
    steps = [step for step in detour if step[0] != step[1]] + [
        order[k : k + 2] for k in range(SIZE - 1)
    ]
    checker.route(routed := dict(form), steps, SIZE, lambda: None)
    assert all(weight(routed, x) <= weight(form, x) for x in product((0, 1), repeat=SIZE))


def test_routing_charges_only_the_path():
    form = {(0, 1): Fraction(-1), (1, 3): Fraction(-2), (2, 4): Fraction(9)}
    checker.route(form, [[0, 2], [1, 2], [2, 4], [3, 4], [4, 5]], SIZE, lambda: None)
    assert form == {(0, 2): -1, (1, 2): -3, (2, 4): 7, (3, 4): -2, (4, 5): 0}
    assert not accepted(checker.route, {(0, 3): Fraction(-1)}, [[0, 1]], SIZE, lambda: None)


def test_a_tie_is_proved_and_nothing_beyond_it():
    assert checker.check(cycle_and_path(33)).verdict == "proved"
    assert not accepted(checker.check, cycle_and_path(33, "0.500000000000000000001"))


def test_a_negative_amount_is_refused():
    """It would take the missing edge of the path away, and prove a ratio of 1."""
    claim, hints = {"lower": "0", "upper": "1"}, NOTHING | {"triangles": [[0, 1, 2, "-1"]]}
    false = document(
        [[0, 2, "1"]], [[0, 1, "1"], [1, 2, "1"]], claim, {"lower": NOTHING, "upper": hints}
    )
    with pytest.raises(checker.Invalid, match="amount is negative"):
        checker.check(false)


def test_rules_for_cuts_prove_nothing_spectral():
    proof = cycle_and_path(5)
    enumerated = {"lower": [{"vertices": list(range(5))}], "upper": []}
    assert checker.check(
        proof | {"proof": {k: NOTHING | {"blocks": x} for k, x in enumerated.items()}}
    )
    for changed in proof, proof | {"proof": enumerated}:
        assert not accepted(checker.check, changed | {"about": "spectrum", "graph_blocks": []})
        older = {key: x for key, x in changed.items() if key != "about"}
        assert not accepted(checker.check, older | {"format": checker.FORMAT})


def test_only_a_cut_refutes_a_claim_about_cuts():
    ramp = {"end": "lower", "vector": list("01234"), "precision": 1}
    refutation = cycle_and_path(5) | {"verdict": "refuted", "proof": ramp}
    assert checker.check(refutation | {"about": "spectrum", "graph_blocks": []})
    with pytest.raises(checker.Invalid, match="not a cut"):
        checker.check(refutation)


def test_a_signed_graph_must_be_shown_never_negative():
    g, claim = [[0, 1, "2"], [1, 2, "2"], [0, 2, "-1/2"]], {"lower": "1", "upper": "1"}
    same = document(g, g, claim, {"lower": [], "upper": []}, about="spectrum")
    block = {"vertices": [0, 1, 2], "kernel": [], "digits": 9}
    assert checker.check(same | {"graph_blocks": [block]}).verdict == "proved"
    assert not accepted(checker.check, same | {"graph_blocks": []})
    assert not accepted(checker.check, document(g, g, claim, {"lower": NOTHING, "upper": NOTHING}))


def test_a_proof_about_cuts_settles_no_spectral_claim(tmp_path):
    (path := tmp_path / "proof.json").write_text(json.dumps(cycle_and_path(5)))
    assert certify.verify(path).to_dict()["about"] == "cuts"
    assert "on every cut" in str(certify.verify(path, eps=0.6, cuts=True))
    with pytest.raises(InputError, match="pass --cuts"):
        certify.verify(path, eps=0.6)


@pytest.mark.parametrize(
    ("holds", "known_on_cuts", "asked_on_cuts", "verdict"),
    [
        (True, False, True, "proved"),
        (True, True, False, "undecided"),
        (False, True, False, "refuted"),
        (False, False, True, "undecided"),
    ],
)
def test_what_carries_over_between_cuts_and_vectors(holds, known_on_cuts, asked_on_cuts, verdict):
    claim = claim_of(eps=0.5)
    assert (
        following(Settled(claim, holds, known_on_cuts, 3, False), claim, asked_on_cuts) == verdict
    )


@pytest.mark.parametrize(("signed", "verdict"), [(False, "proved"), (True, "undecided")])
def test_only_a_signed_h_can_have_a_negative_ratio(signed, verdict):
    settled = Settled(claim_of(bounds=(-1, 2)), True, False, 3, signed)
    assert following(settled, claim_of(bounds=(0, 2)), False) == verdict


def test_a_count_alone_says_nothing_of_a_signed_h():
    pair, keys = ([[0, 1, "1"]], [[0, 1, "-1"]]), {"about": "spectrum", "graph_blocks": []}
    assert checker.check(document(*pair, {"max_edges": 1}, {"lower": [], "upper": []}, **keys))
    witness = {"end": "lower", "vector": ["0", "1"], "precision": 1}
    assert not accepted(
        checker.check, document(*pair, {"max_edges": 1}, witness, "refuted", **keys)
    )


@pytest.mark.parametrize(
    ("name", "about", "verdict"),
    [
        ("cuts_enumerated", "cuts", "proved"),
        ("cuts_routed", "cuts", "proved"),
        ("cuts_triangles", "cuts", "proved"),
        ("cuts_refuted", "cuts", "refuted"),
        ("matrices_proved", "spectrum", "proved"),
        ("matrices_refuted", "spectrum", "refuted"),
    ],
)
def test_a_stored_sample_still_verifies(name, about, verdict):
    found = certify.verify(Path(__file__).parents[3] / "data" / f"certificate3_{name}.json")
    assert (found.about, found.verdict) == (about, verdict)
