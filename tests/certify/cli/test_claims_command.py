import json
from dataclasses import replace
from fractions import Fraction

import pytest

import certify
import reference
from certify.claims import catalogue
from certify.cli import main

HEADER = "import reference\nfrom certify.claims import *\n"
BODIES = {
    "held": "g.edge_count > 0",
    "refuted": "g.vertex_count < 3",
    "error": "g.no_such_thing",
    "vacuous": "assume(False)",
    "undecided": "exp(log(2)) == 2",
}


@pytest.fixture
def command(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(*arguments, source=None):
        if source is not None:
            (tmp_path / "mine.py").write_text(HEADER + source, "utf-8")
            arguments += ("--file", "mine.py")
        return main(["claims", *arguments]), *capsys.readouterr()

    return call


def claims(*statuses):
    top = "@claim('s', over=graphs(3, weights=['1/3']))"
    return "".join(f"{top}\ndef {name}(g):\n    return {BODIES[name]}\n" for name in statuses)


@pytest.mark.parametrize(
    ("statuses", "code"),
    [
        (["held"], 0),
        (["held", "error", "refuted", "vacuous"], 1),
        (["undecided", "error"], 2),
        (["held", "vacuous"], 3),
        (["undecided"], 3),
    ],
)
def test_exit_codes_and_json(command, statuses, code):
    found, out, _ = command("--json", source="print('noise')\n" + claims(*statuses))
    assert found == code
    assert [(x["id"], x["status"]) for x in json.loads(out)] == [(s, s) for s in statuses]


def test_a_counterexample_can_be_pasted_read_and_saved(command):
    expected = reference.Graph.from_edges([(1, 2, "1/3")], range(3))
    out = command("--save", ".", source=claims("refuted"))[1]
    names = {"reference": reference, "Fraction": Fraction}
    exec(out.split("\n\n")[1], names)
    assert names["g"] == expected
    saved = certify.read_graph("refuted-g.txt")
    assert saved.relabelled({v: int(v) for v in saved.vertices}) == expected
    (stored,) = json.loads(command("--json", source=claims("refuted"))[1])
    graph = {"vertices": ["0", "1", "2"], "edges": [[1, 2, "1/3"]]}
    assert (stored["counterexample"], stored["cases"]) == ({"g": graph}, 2)


def test_rounding_at_the_top_level_reaches_only_the_claims_that_use_it(command):
    source = """
A = reference.Matrix([[2]])
TWICE = 2 * reference.scalar_chernoff(3, 1)
root, roots = reference.matrix_sqrt(A)[0, 0], []
roots.append(root)
def first(): return roots[0]
@claim("s")
def rounded(): return first() ** 2 != 2
@claim("s", over=values(1 / 3))
def typed(x): return 3 * x != 1
@claim("s")
def enclosed(): return TWICE < A[0, 0]
"""
    found = json.loads(command("--json", source=source)[1])
    assert [x["status"] for x in found] == ["undecided", "refuted", "proved"]
    assert found[0]["notes"][0].startswith("mine.py, line 6 uses a rounded number")


def test_a_predicate_that_raises_is_shown_with_its_line_and_case(command):
    out = command(source=claims("error"))[1]
    assert "mine.py, line 5: AttributeError" in out
    assert "g = reference.Graph" in out


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("def f(:\n", "line 3: SyntaxError"),
        ("\nimport no_such_module\n", "line 4: ModuleNotFoundError"),
        ("raise SystemExit(0)\n", "line 3: SystemExit"),
        ("assume(False)\n", "line 3: "),
        ("x = graphs(9)\n", "line 3: max_vertices must be a whole number from 2 to 8"),
        ("@claim\ndef f(): pass\n", "line 3: a claim starts with its statement"),
        ("@claim('s', over=pairs())\ndef f(g): pass\n", "line 3: f takes the arguments (g)"),
        (claims("held", "held"), "line 6: there is already a claim called held"),
        ("", "it has no claims"),
        ("\0", "null bytes"),
    ],
)
def test_a_broken_file(command, source, message):
    code, out, err = command(source=source)
    assert (code, out) == (2, "")
    assert err.startswith("error: mine.py")
    assert message in err
    assert "Traceback" not in err


@pytest.mark.parametrize(
    "arguments", [["--file", "absent.py"], ["--file", ""], ["ye-log-serie"], ["--save", "absent"]]
)
def test_bad_arguments(command, arguments):
    assert command(*arguments)[:2] == (2, "")


def test_a_users_text_cannot_drive_the_terminal(command):
    source = "@claim('\\x1b[2J')\ndef f(): return True\n"
    assert "\x1b" not in command(source=source)[1] + command("--list", source=source)[1]


def test_the_catalogue_succeeds_only_with_its_recorded_statuses(command, monkeypatch):
    assert command("ye-log-series", "ye-rank")[0] == 0
    real = catalogue.entries()
    for name, change in [("ye-rank", {"status": "refuted"}), ("ye-square-root", {"caveat": ""})]:
        monkeypatch.setattr(catalogue, "entries", {name: replace(real[name], **change)}.copy)
        code, out, _ = command()
        assert code == 1
        assert out.startswith("1 of 1 claims DO NOT have their recorded status.")


def test_a_report_draws_the_counterexample_and_keeps_text_as_text(command, tmp_path):
    source = """
@claim("<script>", over=values(reference.Graph.from_edges([("<b>", "a_%", 2), ("a_%", "c")])))
def light(g): return all(g.weight(e) < 2 for e in g.edges)
"""
    assert command("--report", "page.html", source=source)[0] == 1
    page = (tmp_path / "page.html").read_text("utf-8")
    assert (page.count("<circle"), page.count("<path")) == (3, 2)
    assert "<script>" not in page
    assert "<b>" not in page
    assert r"{a\_\%};" in page
    assert r"\draw[red] (v0) -- node[pos=0.4, fill=white, inner sep=1pt] {2} (v1);" in page
    assert command("--report", "mine.py", source=source)[0] == 2


def test_listing_one_text(command):
    listed = [x["id"] for x in json.loads(command("price", "--list", "--json")[1])]
    assert listed == [name for name in catalogue.entries() if name.startswith("price-")]
