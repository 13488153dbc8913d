import json
import math
import pickle
from fractions import Fraction
from importlib import metadata

import networkx as nx
import numpy as np
import pytest

import certify
import reference
from certify import InputError, Interval, check
from reference import Graph
from tests.pairs import assert_all_narrow, assert_consistent, sampled_pair

K10, PETERSEN = reference.complete(10), reference.petersen().scaled(3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("claim", "interval", "verdict"),
    [
        ({"eps": 0.5}, ("1/2", "3/2"), "proved"),
        ({"eps": 0.4}, ("3/5", "7/5"), "refuted"),
        ({"eps": "2/3", "definition": "multiplicative"}, ("3/5", "5/3"), "proved"),
        ({"eps": 0.5, "definition": "multiplicative"}, ("2/3", "3/2"), "refuted"),
        ({"eps": 3}, ("-2", "4"), "proved"),
        ({"kappa": 9}, ("1", "9"), "refuted"),
        ({"bounds": (0.6, 1.5)}, ("3/5", "3/2"), "proved"),
        ({"bounds": np.array([0.6, np.inf])}, ("3/5", "inf"), "proved"),
        ({"bounds": (0, 0)}, ("0", "0"), "refuted"),
    ],
)
def test_each_way_to_state_a_claim(claim, interval, verdict):
    result = check(K10, PETERSEN, **claim)
    assert tuple(result.to_dict()["claim"].values()) == interval
    assert result.verdict == verdict
    assert bool(result) == (verdict == "proved")
    assert_consistent(result, K10, PETERSEN)


def test_a_measurement_is_not_truthy():
    result = check(K10, PETERSEN)
    assert (result.verdict, bool(result), result.claim) == ("measured", False, None)


def test_the_json():
    result = check(K10, PETERSEN, eps=0.4)
    data = json.loads(json.dumps(result.to_dict()))
    witness = data.pop("witness")
    vector = {int(label): value for label, value in witness["vector"].items()}
    in_h, in_g = (reference.quadratic_form(graph, vector) for graph in (PETERSEN, K10))
    assert Fraction(witness["ratio"]) == in_h / in_g > Fraction(7, 5)
    assert set(data.pop("blame")) == {"edges", "dropped", "leverage_is_estimated"}
    sides = [data["cuts"][end].pop("side") for end in ("min_ratio", "max_ratio")]
    assert [len(side) for side in sides] == [5, 4]
    assert witness["vector"] == dict.fromkeys(sides[1], "1")
    assert data == {
        "verdict": "refuted",
        "claim": {"lower": "3/5", "upper": "7/5"},
        "risk": "0",
        "graph": {"vertices": 10, "edges": 45, "components": 1},
        "sparsifier": {"vertices": 10, "edges": 15, "components": 1},
        "lambda_min": {"lower": "3/5", "upper": "3/5"},
        "lambda_max": {"lower": "3/2", "upper": "3/2"},
        "least_eps": {
            "additive": {"lower": "1/2", "upper": "1/2"},
            "multiplicative": {"lower": "2/3", "upper": "2/3"},
        },
        "estimates": {"lambda_min": None, "lambda_max": None},
        "condition_number": {"lower": "5/2", "upper": "5/2"},
        "cuts": {
            "exhaustive": True,
            "min_ratio": {"lower": "3/5", "upper": "3/5"},
            "max_ratio": {"lower": "3/2", "upper": "3/2"},
        },
        "witnesses": [],
        "findings": [],
        "notes": [],
        "remarks": [],
        "limits": [],
        "version": metadata.version("sparsecert"),
        "inputs": {side: {"name": None, "sha256": None} for side in ("graph", "sparsifier")},
    }
    assert pickle.loads(pickle.dumps(result)) == result


def test_a_ratio_too_long_for_python_to_parse_is_rounded_but_still_refutes():
    g = Graph.from_edges((0, v, Fraction(1, 10**30 + v)) for v in range(1, 300))
    g = Graph.from_edges([*g.weighted_edges(), *((v, 300, 1) for v in range(1, 300))])
    h = Graph.from_edges((u, v, w * (1 if u else 3 + v % 2)) for u, v, w in g.weighted_edges())
    result = check(g, h, eps=0.5)
    witness = result.to_dict()["witness"]
    assert not witness["ratio_is_exact"]
    assert Fraction(3, 2) < Fraction(witness["ratio"]) <= result.witness.ratio


def test_an_edge_between_components_makes_lambda_max_infinite():
    triangles = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)]
    result = check(triangles, [*triangles, (2, 3, 0.1)], eps=100)
    assert result.lambda_max == result.least_eps.additive == Interval(math.inf, math.inf)
    assert result.to_dict()["witness"]["ratio"] == "inf"


def test_an_empty_sparsifier_is_ordinary():
    result = check(K10, [], eps=1)
    assert result.verdict == "proved"
    assert result.lambda_min == result.lambda_max == Interval(0, 0)
    assert check(K10, [], eps=0.999).witness.ratio == 0


def test_a_float_multiple_misses_by_its_rounding():
    adjacency = nx.to_numpy_array(nx.petersen_graph())
    result = check(adjacency, 1.1 * adjacency, eps=0.1)
    assert result.verdict == "refuted"
    assert result.least_eps.additive.lower == Fraction(1.1) - 1


@pytest.mark.slow
@pytest.mark.parametrize("tiny", ["1e-5", "1e-13", "1e-200"])
def test_the_least_eps_is_narrow_even_when_it_is_tiny(tiny):
    g, other = sampled_pair(25, 4)
    h = Graph.from_edges(g.weighted_edges() + other.scaled(tiny).weighted_edges(), g.vertices)
    result = check(g, h)
    assert_all_narrow(result)
    eps = result.least_eps.additive
    assert reference.is_dominated(h, g, 1 + eps.upper)
    assert not reference.is_dominated(h, g, 1 + eps.lower * Fraction(999_999_999, 10**9))


def test_progress_names_each_end():
    steps = []
    check(*sampled_pair(30, 4), progress=steps.append)
    assert {step.partition(":")[0] for step in steps} >= {"λmax", "λmin"}


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"eps": -0.1}, "0 or more"),
        ({"eps": float("nan")}, "not a finite number"),
        ({"eps": "half"}, "not a number"),
        ({"eps": "1e999999999"}, "exponent"),
        ({"eps": 0.1, "kappa": 2}, "only one"),
        ({"eps": 0.1, "definition": "relative"}, "neither"),
        ({"kappa": 2, "definition": "multiplicative"}, "no eps"),
        ({"kappa": 0.5}, "1 or more"),
        ({"bounds": (2, 1)}, "above"),
        ({"bounds": 2}, "two numbers"),
        ({"bounds": "12"}, "two numbers"),
        ({"timeout": float("nan")}, "positive number"),
        ({"memory": "4"}, "8GB"),
        ({"exact_limit": -1}, "number of vertices"),
    ],
)
def test_bad_arguments(keywords, cause):
    with pytest.raises(InputError, match=cause):
        check(K10, PETERSEN, **keywords)


def test_a_graph_with_no_edges_is_bad_input():
    with pytest.raises(InputError, match="no edges"):
        check(Graph.from_edges([], range(3)), [])


def test_every_public_name_exists():
    assert all(getattr(certify, name).__name__ == name for name in certify.__all__)
    assert issubclass(InputError, ValueError)
