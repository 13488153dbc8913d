"""`spectrum`, `resistances` and `sparsify --method`."""

import csv
import json
import math
from fractions import Fraction
from pathlib import Path

import pytest

import certify
import reference
from certify.cli import main
from certify.jobs.sparsify.textbook import METHODS
from reference import Graph

EXAMPLES = Path(__file__).parents[3] / "examples"
K10, PETERSEN = EXAMPLES / "k10.txt", EXAMPLES / "petersen.txt"
TRIANGLE = Graph.from_edges([("a", "b", 2), ("b", "c", 1), ("a", "c", 1), ("x", "y", 4)])


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run a command in an empty folder. A `Graph` among the arguments is written to a file."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        words = [f"{k}.txt" if isinstance(x, Graph) else str(x) for k, x in enumerate(arguments)]
        for word, argument in zip(words, arguments, strict=True):
            if isinstance(argument, Graph):
                certify.write_graph(argument, word)
        code, (out, err) = main(words), capsys.readouterr()
        return code, json.loads(out) if out and "--json" in words else out, err

    return run


def test_the_spectrum_lists_rational_eigenvalues_exactly(run):
    code, report, _ = run("spectrum", K10, PETERSEN, "--json")
    expected = [{"lower": x, "upper": x} for x in ["3/5"] * 5 + ["3/2"] * 4]
    assert (code, report["eigenvalues"], report["warnings"]) == (0, expected, [])


@pytest.mark.parametrize("digits", [1, 50, 4000])
def test_the_spectrum_encloses_irrational_ones(run, digits):
    report = run(
        "spectrum", reference.complete(5), reference.cycle(5), "--digits", digits, "--json"
    )
    assert len(report[1]["eigenvalues"]) == 4
    for interval in report[1]["eigenvalues"]:
        lower, upper = map(Fraction, interval.values())
        assert (5 * lower**2 - 5 * lower + 1) * (5 * upper**2 - 5 * upper + 1) < 0
        assert upper - lower <= lower / 10**digits


def test_the_spectrum_warns_when_it_hides_an_infinite_eigenvalue(run):
    pair = reference.barbell(3, 0), reference.barbell(3, "0.1")
    assert "Warning: H joins components of G, so λmax is ∞" in run("spectrum", *pair)[1]
    assert "λmax is ∞" in run("spectrum", *pair, "--json")[1]["warnings"][0]


def test_resistances_of_edges_and_of_pairs(run):
    assert run("resistances", TRIANGLE)[1].splitlines()[:2] == [
        "u,v,resistance,weight,leverage",
        "a,b,2/5,2,4/5",
    ]
    pairs = ["--pair", "b", "a", "--pair", "a", "x", "--pair", "c", "c", "--json"]
    for flags, r, score in (([], "2/5", "4/5"), (["--float"], "0.4", "0.8")):
        report = run("resistances", TRIANGLE, *pairs, *flags)[1]
        assert report["exact"] == (not flags)
        rows = report["resistances"]
        bounds = [(row.pop("lower"), row.pop("upper")) for row in rows]
        assert Fraction(bounds[0][0]) <= Fraction(2, 5) <= Fraction(bounds[0][1]) < 0.4 + 1e-12
        assert bounds[1:] == [("inf", "inf"), ("0", "0")]
        assert rows == [
            {"u": "b", "v": "a", "resistance": r, "weight": "2", "leverage": score},
            {"u": "a", "v": "x", "resistance": "inf"},
            {"u": "c", "v": "c", "resistance": "0"},
        ]


def test_all_pairs_and_a_limit(run):
    rows = run("resistances", TRIANGLE, "--all-pairs")[1].splitlines()
    assert (len(rows), rows[3], rows[-1]) == (11, "a,x,inf,,", "x,y,1/4,4,1")
    code, out, err = run("resistances", K10, "--memory", "1KB")
    assert (code, out.splitlines()[1], "Limit: " in err) == (3, "0,1,,1,", True)
    assert run("spectrum", K10, PETERSEN, "--memory", "1KB")[0] == 3


def test_a_large_graph_switches_to_floats_and_says_so(run):
    _, out, err = run("resistances", reference.cycle(400))
    assert out.splitlines()[1] == "0,1,0.9975,1,0.9975"
    assert "floats" in err
    assert "399/400" in run("resistances", reference.cycle(400), "--exact", "--pair", 0, 1)[1]


def test_fractions_too_long_to_parse_are_rounded_unless_asked_for(run):
    g = Graph.from_edges([(0, 1, "1e-5000"), (1, 2, 3), (0, 2, 3)])
    report = run("resistances", g, "--json")[1]
    assert (report["exact"], report["resistances"][0]["resistance"]) == (False, "0.666666666667")
    assert len(run("resistances", g, "--exact", "--json")[1]["resistances"][0]["leverage"]) > 5000


def test_floats_keep_a_light_bridge_at_any_scale(run):
    out = run("resistances", reference.barbell(3, "1e-300").scaled("1e-500"), "--float")[1]
    assert "0,1,6.66666666667e+499,1e-500,0.666666666667" in out
    assert "2,3,1e+800,1e-800,1\n" in out


def test_the_sketch_is_seeded_and_close(run):
    first, again, other = (
        run("resistances", K10, "--sketch", 0.3, "--seed", seed, "--json")[1] for seed in (1, 1, 2)
    )
    assert first == again != other
    assert not first["exact"]
    assert all(0.14 < float(row["resistance"]) < 0.26 for row in first["resistances"])


def test_no_label_runs_as_a_formula(run):
    g = Graph.from_edges([("=1+1", "@x"), ("@x", "a,b")])
    rows = list(csv.reader(run("resistances", g)[1].splitlines()))
    assert [row[:2] for row in rows[1:]] == [["'=1+1", "'@x"], ["'@x", "a,b"]]
    assert run("resistances", g, "--json")[1]["resistances"][0]["u"] == "=1+1"


@pytest.mark.parametrize("method", METHODS)
def test_sparsify_reports_the_check_of_the_file_as_written(run, method):
    flags = "--method", method, "--eps", 0.9, "--oversampling", 3.3, "--seed", 5, "--json"
    code, report, _ = run("sparsify", K10, "-o", "h.txt", *flags)
    definition = "multiplicative" if method == "bernstein" else "additive"
    result = certify.check(K10, "h.txt", eps=0.9, definition=definition)
    assert code == (not result)
    for key in ("verdict", "claim", "sparsifier", "lambda_min", "lambda_max"):
        assert report[key] == result.to_dict()[key]
    assert report["sparsifier"]["edges"] < 45
    assert "/" not in Path("h.txt").read_text()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["h.txt.gz", "h.csv", "h.mtx", "h.json", "h.graphml", "h.npz"])
@pytest.mark.parametrize("labels", ["qwerty", [50, 7, 30, 1, 9, 8], range(6), range(6, 0, -1)])
def test_the_file_lines_up_with_any_labels(run, name, labels):
    g = Graph.from_edges([(k, k + 1, Fraction(k + 1, 4)) for k in range(4)], range(6))
    g = g.relabelled(dict(enumerate(labels)))
    flags = "--method", "chernoff", "--eps", 0.5, "--exact", "--json"
    report = run("sparsify", g, "-o", name, *flags)[1]
    assert report["lambda_min"] == report["lambda_max"] == {"lower": "1", "upper": "1"}
    assert "G is a forest" in report["notes"][-1]


def test_exact_writes_the_sample_of_the_library_and_the_default_rounds_it(run):
    expected = reference.sampler(certify.read_graph(K10), "chernoff", oversampling=3).sample(9)
    flags = "sparsify", K10, "-o", "h.txt", "--method", "chernoff", "--oversampling", 3, "--seed", 9
    assert run(*flags, "--exact")[1].startswith("MEASURED")
    assert certify.read_graph("h.txt") == expected
    run(*flags)
    assert Path("h.txt").read_text().count(" 1.6666666666666667\n") == expected.edge_count


@pytest.mark.parametrize(("scores", "most"), [("float", 1e-8), ("sketch", 0.7)])
def test_estimated_scores_serve(run, scores, most):
    flags = "--method", "chernoff", "--oversampling", 1.5, "--scores", scores, "--json"
    assert run("sparsify", K10, "-o", "h.txt", *flags)[1]["method"]["scores"] == scores
    weights = [w for _, _, w in certify.read_graph("h.txt").weighted_edges()]
    assert all(math.isclose(w, 10 / 3, rel_tol=most) for w in weights)
    assert 5 < len(weights) < 45


@pytest.mark.parametrize("method", METHODS)
def test_sparsify_says_when_every_edge_was_kept(run, method):
    code, out, _ = run("sparsify", K10, "-o", "h.txt", "--method", method, "--eps", 0.5)
    assert (code, "H kept every edge" in out) == (0, True)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("sparsify G -o h --eps 0.5 --tau 4", "only with --method"),
        ("sparsify G -o h --method chernoff", "needs --eps"),
        ("sparsify G -o h --method chernoff --eps 1.5", "eps must be above 0 and below 1, not 1.5"),
        ("sparsify G -o h --method bss --eps x", 'eps: "x" is not a number'),
        ("sparsify G -o h --method chernoff --eps 0.5 --tau 3", "tau must be above 3"),
        ("sparsify G -o h --method bernstein --eps 0.5 --delta 0", "delta must be above 0"),
        ("sparsify G -o h --method chernoff --eps 0.5 --seed -1", "--seed"),
        ("sparsify G -o h --method bss --oversampling 1", "oversampling must be above 1"),
        ("sparsify G -o h --method bss --eps 0.5 --tau 5", "takes no --tau"),
        ("sparsify G -o h --method bss --oversampling 2 --exact-limit 2", "Pass --exact-limit"),
        ("sparsify G -o h --method replacement --eps 1e-30", "draws"),
        ("sparsify G -o G --method bss --eps 0.5", "already in use"),
        ("sparsify G -o h.gml --method bss --eps 0.5", "the formats written are"),
        ("resistances G --pair 0 zero", 'no vertex "zero"'),
        ("resistances G --exact --float", "only one"),
        ("resistances G --all-pairs --pair 0 1", "only one"),
        ("resistances G --seed 3", "goes with --sketch"),
        ("resistances G --sketch 1", "eps must be above 0 and below 1"),
        ("resistances G --sketch 1e-9", "raise its eps"),
        (
            "resistances G --exact --exact-limit 9",
            "Pass --exact-limit 10 to go on, or pass --float",
        ),
        ("spectrum G G --exact-limit 9", "Pass --exact-limit 10"),
        ("spectrum G G --digits 0", "--digits"),
    ],
)
def test_bad_input_gets_one_message_and_writes_nothing(run, words, message):
    Path("G").write_text(K10.read_text())
    code, out, err = run(*words.split())
    assert (code, out) == (2, "")
    assert message in err
    assert [path.name for path in Path().iterdir()] == ["G"]
