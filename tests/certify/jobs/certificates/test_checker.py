import ast
import copy
import json
import math
import random
import shutil
import subprocess
import sys
from collections import Counter
from contextlib import nullcontext, suppress
from fractions import Fraction
from itertools import combinations, product
from pathlib import Path

import pytest

import reference
from certify import checker
from tests.certificates import certified, mutate, near_their_ties, stored_graph, true_verdict
from tests.pairs import claim_holds

DATA = Path(__file__).parents[3] / "data"
PROOF, REFUTATION = (DATA / f"certificate_1_{verdict}.json" for verdict in ("proved", "refuted"))
SAMPLES = sorted(DATA.glob("certificate_*.json"))


def sample(path=PROOF):
    return json.loads(path.read_text())


@pytest.fixture(scope="module")
def originals():
    return [*map(sample, SAMPLES), *near_their_ties()]


def test_whatever_the_claim_the_statement_is_a_true_verdict_on_an_interval(originals):
    cycle = reference.cycle(5)
    scaled = certified(cycle, cycle.scaled(100), condition=2)
    empty = certified(cycle, cycle.scaled(0), condition=2)
    for document in (*originals, scaled, empty):
        verdict, lower, upper, vertices, _, _ = checker.check(document)
        g, h = stored_graph(document["graph"]), stored_graph(document["sparsifier"])
        holds = claim_holds(g, h, lower, math.inf if upper is None else upper)
        assert (verdict == "proved", vertices) == (holds, document["graph"]["vertices"])


@pytest.mark.slow
def test_no_mutation_gets_a_false_statement_accepted(originals):
    rng, seen = random.Random(0), Counter()
    for _ in range(4000):
        document = copy.deepcopy(rng.choice(originals))
        for _ in range(rng.choice([1, 1, 2, 3])):
            mutate(document, rng)
        try:
            verdict = checker.check(document).verdict
        except checker.Invalid:  # any other exception fails the test
            seen["invalid"] += 1
        else:
            assert verdict == document["verdict"] == true_verdict(document), document
            seen[verdict, document in originals] += 1
    assert min(seen["invalid"], seen["proved", False], seen["refuted", False]) > 50, seen


@pytest.mark.parametrize("hair", [Fraction(1, 10**k) for k in (1, 12, 100)])
@pytest.mark.parametrize("version", [1, 2])
def test_a_proof_at_a_tie_does_not_serve_a_hair_beyond_it(hair, version):
    for end, sign in (("lower", 1), ("upper", -1)):
        document = sample(DATA / f"certificate_{version}_proved.json")
        document["claim"][end] = str(Fraction(document["claim"][end]) + sign * hair)
        with pytest.raises(checker.Invalid):
            checker.check(document)


def forged(blocks, weight="1"):
    """A "proof" that weight·(a − c)² ≤ (a − b)² + (b − c)², which is false above 1/2."""
    return {
        "format": checker.FORMAT,
        "verdict": "proved",
        "claim": {"lower": "0", "upper": "1"},
        "graph": {"vertices": list("abc"), "edges": [[0, 1, "1"], [1, 2, "1"]]},
        "sparsifier": {"vertices": list("abc"), "edges": [[0, 2, weight]]},
        "proof": {"lower": [], "upper": blocks},
    }


def block(**changes):
    plain = {"kernel": [], "precision": 0, "steps": [], "shifts": [0, 0]}
    return plain | {"vertices": [0, 1, 2], "factor": [["0"], ["0", "0"]]} | changes


ONE_FREE = {"vertices": [0, 2, 1], "shifts": [0], "factor": [["0"]]}


@pytest.mark.parametrize(
    ("blocks", "complaint"),
    [
        ([], "no block accounts"),
        ([block()], "not diagonally dominant"),
        ([block(shifts=[9, 9], precision=3)], "not diagonally dominant"),
        ([block(kernel=[["0", "0", "0"]], **ONE_FREE)], "not triangular"),
        ([block(kernel=[["1", "1", "1"]], **ONE_FREE)], "not triangular"),
        ([block(kernel=[["0", "2", "1"]], **ONE_FREE)], "not in the kernel"),
        ([block(steps=[[1, 1]])], "adds a row to itself"),
        ([block(vertices=[0, 1, 1])], "repeat a vertex"),
        ([block(), block()], "repeat a vertex"),
        ([block(factor=[["0"]])], "wrong length"),
        ([{"vertices": [0, 1, 2], "kernel": [], "digits": 30}], "pivot is not positive"),
        ([{"vertices": [0, 2, 1], "kernel": [], "digits": 30}], "pivot is not positive"),
        ([{"vertices": [0, 1, 2], "kernel": [], "digits": 0}], "no digits"),
    ],
)
def test_each_rule_stops_the_forgery_that_it_is_there_for(blocks, complaint):
    with pytest.raises(checker.Invalid, match=complaint):
        checker.check(forged(blocks))


def test_an_elimination_with_few_digits_never_accepts_an_indefinite_form():
    """Each form is moved to within 1e-9 of singular, on one side or the other."""
    rng, accepted = random.Random(0), Counter()
    for _ in range(150):
        size = rng.randint(3, 5)
        form = {pair: Fraction(rng.randint(-9, 40), 7) for pair in combinations(range(size), 2)}
        rest = dict(form)
        for v in range(size - 1, 1, -1):
            if (pivot := sum(rest[i, v] for i in range(v))) <= 0:
                break
            for i, j in combinations(range(v), 2):
                rest[i, j] += rest[i, v] * rest[j, v] / pivot
        else:
            for margin, digits in product((Fraction(1, 10**9), -Fraction(1, 10**9)), (1, 2, 3, 20)):
                with suppress(checker.Invalid):
                    moved = form | {(0, 1): form[0, 1] - rest[0, 1] + margin}
                    checker.check_elimination(moved, size, 1, digits, lambda: None)
                    accepted[margin > 0] += 1
    assert (accepted[True] > 100, accepted[False]) == (True, 0)


@pytest.mark.parametrize(
    ("verdict", "change", "complaint"),
    [
        ("proved", {"claim": {"condition": "2.4999"}}, "kernel|pivot|accounts"),
        ("proved", {"claim": {"condition": "2.5", "max_edges": 14}}, "too many edges"),
        ("proved", {"proof": {"scale": "0", "lower": [], "upper": []}}, "scale is not positive"),
        ("refuted", {"claim": {"condition": "2.5"}}, "does not break"),
        ("refuted", {"claim": {"condition": "-1"}}, "1 or more"),
        ("refuted", {"claim": {"condition": "2.4", "max_edges": 1}}, "two claims"),
        ("refuted", {"claim": {"max_edges": 15}, "proof": {}}, "missing"),
        ("refuted", {"proof": {}}, "missing"),
    ],
)
def test_the_rules_on_conditions_and_counts(verdict, change, complaint):
    document = sample(DATA / f"certificate_2_condition_{verdict}.json")
    with pytest.raises(checker.Invalid, match=complaint):
        checker.check(document | change)


@pytest.mark.slow
@pytest.mark.parametrize(("size", "digits"), [(3000, 30), (1000, 4000), (140, checker.MAX_DIGITS)])
def test_a_short_file_cannot_ask_for_a_vast_elimination(size, digits):
    star = [[v, size - 1, "1e-1000"] for v in range(size - 1)]
    graph = {"vertices": list(map(str, range(size))), "edges": star}
    document = forged([{"vertices": list(range(size)), "kernel": [], "digits": digits}])
    with pytest.raises(checker.TooLarge, match="steps"):
        checker.check(document | {"graph": graph, "sparsifier": graph | {"edges": []}})


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_each_stored_sample_opens(path, capsys):
    verdict = path.stem.rpartition("_")[2]
    assert checker.main([str(path)]) == (verdict == "refuted")
    assert f" is {verdict}.\n" in capsys.readouterr().out


def test_rounding_never_favours_the_verdict():
    # Rounded toward 0, the offending weight would vanish.
    assert checker.rounded_matrix({(0, 1): Fraction(-1, 3)}, 2, 1, 0) == [[-1]]
    # On x = (0, 1, 2) the form is 1 + 1 − 4·0.4 > 0. Rounded down, it would be negative.
    witness = {"end": "upper", "vector": ["0", "1", "2"], "precision": 0}
    with pytest.raises(checker.Invalid, match="does not break"):
        checker.check(forged([], "0.4") | {"verdict": "refuted", "proof": witness})
    # [[1, 1.5], [1.5, 1]] is indefinite, though its entries round down to a dominant matrix.
    with pytest.raises(checker.Invalid, match="not diagonally dominant"):
        checker.check_remainder([[1, 1], [1, 1]], [[0], [0, 0]])


@pytest.mark.parametrize(
    "document",
    [
        forged([], "1e999999999"),
        forged([], "1e-" + "9" * 5000),
        forged([], "9" * 10**6),
        forged([block(precision=10**15)]),
        forged([block(shifts=[10**15, 0])]),
        forged([block(vertices=[0, 1, 10**15])]),
        forged([block(steps=[[0, 1]] * 10**5)]),
        forged([block(factor=[["9" * 10**6], ["0", "0"]])]),
    ],
)
def test_absurd_numbers_are_refused_before_they_are_computed(document):
    with pytest.raises(checker.Invalid, match=r"beyond|more than|from 0 to|too many"):
        checker.check(document)


@pytest.mark.parametrize(
    ("size", "factor_rows", "complaint"), [(10**5, 0, "wrong length"), (200, 199, "2 GB")]
)
def test_a_short_file_cannot_ask_for_a_vast_matrix(size, factor_rows, complaint):
    graph = {"vertices": list(map(str, range(size))), "edges": [[0, 1, "1"]]}
    vast = block(vertices=list(range(size)), precision=checker.MAX_PRECISION)
    vast |= {"shifts": [0] * (size - 1), "factor": [["0"] * (k + 1) for k in range(factor_rows)]}
    with pytest.raises(checker.Invalid, match=complaint):
        checker.check(forged([vast]) | {"graph": graph, "sparsifier": graph})


def test_damaged_files_exit_with_2_and_one_line(tmp_path, capsys):
    whole = PROOF.read_bytes().strip()
    damaged = [whole[:stop] for stop in range(0, len(whole), 97)]
    damaged += [b"\xff\xfe", b"[" * 10**5, b"9" * 10**5, b"NaN", b"[1e5]", b"[]"]
    damaged.append(whole.replace(b'"verdict"', b'"verdict": "refuted", "verdict"'))
    for content in damaged:
        (tmp_path / "c.json").write_bytes(content)
        assert checker.main([str(tmp_path / "c.json")]) == 2
        out, err = capsys.readouterr()
        assert (out, err[:9], err.count("\n")) == ("", "INVALID: ", 1)
        assert "Error(" not in err


@pytest.mark.parametrize(
    ("content", "arguments", "code"),
    [(PROOF, ["c.json"], 0), (REFUTATION, ["c.json"], 1), (PROOF, [], 2), (PROOF, ["none"], 2)],
)
def test_the_file_runs_alone_on_the_stored_samples(tmp_path, content, arguments, code):
    shutil.copy(checker.__file__, tmp_path)
    shutil.copy(content, tmp_path / "c.json")
    command = [sys.executable, "-I", "-S", "checker.py", *arguments]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == code
    assert (done.stdout + done.stderr).startswith("INVALID: " if code == 2 else "VALID: ")


def test_the_file_has_no_floats_and_imports_only_the_standard_library():
    nodes = list(ast.walk(ast.parse(Path(checker.__file__).read_text("utf-8"))))
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {name.name for node in nodes if isinstance(node, ast.Import) for name in node.names}
    assert {name.partition(".")[0] for name in modules} <= sys.stdlib_module_names
    dividing = {
        function.name
        for function in nodes
        if isinstance(function, ast.FunctionDef)
        and any(isinstance(node, ast.Div) for node in ast.walk(function))
    }
    assert dividing == {"check_elimination"}  # which divides decimals
    assert not any(isinstance(getattr(node, "value", None), float) for node in nodes)
    assert "float" not in {node.id for node in nodes if isinstance(node, ast.Name)}


def test_digits_that_the_weights_cannot_need_are_not_used(monkeypatch):
    document = certified(reference.cycle(40), reference.path(40), "0.02", 1)
    document["proof"]["lower"][0]["digits"] = checker.MAX_DIGITS
    used = []
    monkeypatch.setattr(checker, "afford_elimination", lambda _, digits: used.append(digits))
    assert checker.check(document).verdict == "proved"
    assert 200 < max(used) < 1000


@pytest.mark.parametrize("places", [50, 400, 3000])
def test_the_digits_that_are_used_settle_the_nearest_ties(places):
    # A path of three edges of weight 1 carries 1/3 between its ends.
    for sign in (1, -1):
        form = dict.fromkeys([(0, 1), (1, 2), (2, 3)], Fraction(1))
        form[0, 3] = Fraction(-1, 3) + Fraction(sign, 10**places)
        with nullcontext() if sign > 0 else pytest.raises(checker.Invalid, match="pivot"):
            checker.check_elimination(form, 4, 1, checker.MAX_DIGITS, lambda: None)


def test_places_that_a_witness_cannot_need_are_not_used(monkeypatch):
    used, rounded_down = [], checker.rounded_down
    monkeypatch.setattr(checker, "rounded_down", lambda q, p: used.append(p) or rounded_down(q, p))
    # On this vector the form is 1/101 − 1/100, which is one part in its common denominator.
    form = {(0, 1): Fraction(1, 101), (1, 2): Fraction(-1, 100)}
    checker.check_negative(form, 3, ["0", "1", "0"], checker.MAX_PRECISION)
    assert max(used) < 30
