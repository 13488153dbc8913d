"""The checker in proofs_notes/verified. `make verified` builds it, and then runs this file."""

import copy
import json
import random
import re
import shutil
import subprocess
from collections import Counter
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest

import reference
from certify import checker
from tests.certificates import certified, mutate, near_their_ties

ROOT = Path(__file__).parents[1]
BUILT = ROOT / "build" / "verified"
STORED = sorted((ROOT / "tests" / "data").glob("certificate*.json"))

# Coq's standard library constructs the real numbers from these two.
AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
}

# Each fault is a piece of Check.v, what replaces it, and the file whose proof it must break.
FAULTS = {
    "rounding up": ("(m / ten_to k, e + k)", "(m / ten_to k + 1, e + k)", "Decimals"),
    "a negative amount": ("0 <=? Qnum t", "-1 <=? Qnum t", "Soundness"),
    "a pivot of 0": ("if 0 <? fst low", "if 0 <=? fst low", "Elimination"),
    "the wrong bound on a share": (
        "then under' else above'",
        "then above' else under'",
        "Elimination",
    ),
    "triangles on all vectors": ("cuts && amounts_allowed", "true && amounts_allowed", "Soundness"),
    "a witness of energy 0": ("(entries cuts z) <? 0", "(entries cuts z) <=? 0", "Soundness"),
}


def assumptions(folder):
    return set(re.findall(r"(?m)^([\w.']+)(?: :.*)?$", (folder / "assumptions.out").read_text()))


def first_failure(folder, names):
    for name in names:
        command = ["coqc", "-Q", ".", "Sparsecert", f"{name}.v"]
        if subprocess.run(command, cwd=folder, capture_output=True).returncode:
            return name
    return None


def edited(folder, file, old, new):
    shutil.copytree(BUILT, folder, dirs_exist_ok=True)
    text = (folder / file).read_text("utf-8")
    assert text.count(old) == 1
    (folder / file).write_text(text.replace(old, new), "utf-8")


def test_the_theorem_assumes_only_the_real_numbers():
    assert assumptions(BUILT) == AXIOMS


def test_an_admitted_lemma_would_be_noticed(tmp_path):
    proof = "destruct (max_edges c); [apply Z.ltb_ge|easy]. Qed."
    edited(tmp_path, "Soundness.v", proof, "Admitted.")
    assert first_failure(tmp_path, ["Soundness", "Extract"]) is None
    assert assumptions(tmp_path) - AXIOMS == {"too_many_edges"}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_the_checker_breaks_the_proof(fault, tmp_path):
    old, new, broken = FAULTS[fault]
    edited(tmp_path, "Check.v", old, new)
    assert (
        first_failure(tmp_path, ["Check", "Decimals", "Elimination", "Forms", "Soundness"])
        == broken
    )


def verified(*arguments):
    return subprocess.run([BUILT / "verified-checker", *arguments], capture_output=True, text=True)


def agreed(document, path):
    """Return the exit code, which must be the same for both checkers."""
    path.write_text(json.dumps(document))
    done = verified(path)
    assert done.returncode == checker.main([str(path)]), (done.stderr, document)
    assert done.stdout.startswith("VALID") == (done.returncode < 2)
    return done.returncode


def is_covered(document):
    return document.get("format") != checker.FORMATS[0]


def random_certificate(rng, about):
    """A proof for an arbitrary signed form, whose hints and few digits may or may not serve."""
    size = rng.randint(3, 7)
    pairs = [pair for pair in combinations(range(size), 2) if rng.random() < 0.8]
    g = [[*pair, str(Fraction(rng.randint(1, 40), rng.choice([1, 3, 7, 1000])))] for pair in pairs]
    h = [[*pair, str(Fraction(rng.randint(1, 9), 3))] for pair in pairs if rng.random() < 0.4]
    order = rng.sample(range(size), size)
    blocks = [{"vertices": order, "kernel": [], "digits": rng.choice([1, 1, 2, 3, 30])}]
    keys, lower, upper = {"graph_blocks": []}, [], blocks
    if about == "cuts":
        steps = [[order[k], rng.choice(order[k + 1 :])] for k in range(size - 1)]
        detours = [rng.sample(order, 2) for _ in range(rng.randint(0, 2))]
        triangles = [[*rng.choices(order, k=3), "1/3"] for _ in range(rng.randint(0, 2))]
        keys, lower = {}, {"triangles": [], "forest": [], "blocks": []}
        upper = {
            "triangles": triangles,
            "forest": rng.choice([[], steps, detours + steps]),
            "blocks": rng.choice([[], blocks, [{"vertices": order}]]),
        }
    labels = list(map(str, range(size)))
    return keys | {
        "format": checker.FORMAT_3,
        "about": about,
        "verdict": "proved",
        "claim": {"lower": "0", "upper": "1"},
        "graph": {"vertices": labels, "edges": g},
        "sparsifier": {"vertices": labels, "edges": h},
        "proof": {"lower": lower, "upper": upper},
    }


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_stored_certificate(path, tmp_path):
    document = json.loads(path.read_text())
    if is_covered(document):
        assert agreed(document, tmp_path / "c.json") == (document["verdict"] == "refuted")
    else:
        done = verified(path)
        assert (done.returncode, "format 1 is not covered" in done.stderr) == (2, True)


def test_the_checkers_agree_on_mutations(tmp_path):
    rng, seen, cycle = random.Random(0), Counter(), reference.cycle(5)
    originals = [
        *filter(is_covered, (json.loads(path.read_text()) for path in STORED)),
        *near_their_ties(),
        certified(cycle, cycle.scaled(0), condition=2),
        certified(cycle, cycle, max_edges=5),
        *(random_certificate(rng, about) for about in ("cuts", "cuts", "spectrum") * 2),
    ]
    for _ in range(4000):
        document = copy.deepcopy(rng.choice(originals))
        for _ in range(rng.choice([1, 1, 2, 3])):
            mutate(document, rng)
        seen[agreed(document, tmp_path / "c.json")] += 1
    assert min(seen[0], seen[1], seen[2]) > 100, seen


@pytest.mark.parametrize("about", ["spectrum", "cuts"])
def test_the_checkers_stop_accepting_at_the_same_claim(about, tmp_path):
    """Bisect for the least upper end that checker.py accepts, so that each rounding matters."""
    rng, path, bracketed = random.Random(1), tmp_path / "c.json", 0
    for _ in range(150):
        document, low, high = random_certificate(rng, about), Fraction(0), Fraction(2**20)
        for _ in range(50):
            document["claim"]["upper"] = str(middle := (low + high) / 2)
            try:
                checker.check(document)
                high = middle
            except checker.Invalid:
                low = middle
        claims = ({"lower": "0", "upper": str(end)} for end in (low, high))
        bracketed += [agreed(document | {"claim": claim}, path) for claim in claims] == [2, 0]
    assert bracketed > 50


@pytest.mark.parametrize(
    "text", ["", "[]", "{}", '{"format": 1, "format": 1}', "[" * 10**6], ids=len
)
def test_what_is_no_certificate_exits_with_2(text, tmp_path):
    (tmp_path / "c.json").write_text(text)
    for arguments in [tmp_path / "c.json"], [tmp_path / "missing"], [tmp_path], []:
        done = verified(*arguments)
        assert (done.returncode, done.stdout, done.stderr[:8]) == (2, "", "INVALID:")
