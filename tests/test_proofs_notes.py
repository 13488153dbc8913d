"""The pages in proofs_notes say what the catalogue says."""

import re
from operator import attrgetter

import pytest
from matplotlib.figure import Figure

import reference
from certify.claims import catalogue
from proofs_notes import generate, plot

each_text = pytest.mark.parametrize("text", catalogue.texts(), ids=attrgetter("key"))


def read(name):
    return (generate.FOLDER / f"{name}.md").read_text("utf-8")


@each_text
def test_the_page_has_not_drifted_from_the_catalogue(text):
    assert read(text.key) == generate.page(text), "run python -m proofs_notes.generate"


@each_text
def test_every_numbered_statement_has_a_claim_or_a_reason(text):
    table = read(text.key).split("## Statuses\n\n")[1].splitlines()[2:]
    rows = [[cell.strip() for cell in re.split(r"(?<!\\)\|", row)[1:-1]] for row in table]
    assert set(text.numbered) <= {place for place, *_ in rows}
    for _, words, name, status in rows:
        has_reason = status == "not tested" and len(words.split()) > 3
        assert has_reason or name.strip("`") in catalogue.entries()


def test_the_opening_table_has_every_error_and_gap_and_no_remark():
    opening = read("README").split("\n## ")[0]
    rows = re.findall(r"\| ([^|]+) \| (\w+) \| [^|]+ \| `([\w-]+)` \|", opening)
    faulty = {name: entry for name, entry in catalogue.entries().items() if entry.fault}
    assert all((faulty[name].place, faulty[name].fault.kind) == (p, kind) for p, kind, name in rows)
    assert {kind for _, kind, _ in rows} == {"error", "gap", "typo"}
    serious = {name for name, entry in faulty.items() if entry.fault.kind in ("error", "gap")}
    assert serious <= {name for _, _, name in rows}


def test_each_step_of_the_account_names_real_functions_and_claims():
    for step in read("README").split("\n## ")[1:]:
        names = set(re.findall(r"`([\w.-]+)`", step))
        claims = {name for name in names if "-" in name}
        assert claims
        assert claims <= set(catalogue.entries())
        assert names - claims
        assert all(callable(attrgetter(name)(reference)) for name in names - claims)


@pytest.mark.slow
def test_the_plot_draws_the_truth_below_the_promise():
    left, right = Figure().subplots(1, 2)
    plot.exact_panel(left, range(2, 40, 35))
    promised, exact = (line.get_ydata() for line in left.lines[:2])
    assert exact[0] == pytest.approx(1 / 3)  # two draws fail only by picking one edge twice
    assert 0 < exact[1] < promised[1]
    plot.simulated_panel(right, size=10, trials=2)
    assert list(right.lines[1].get_ydata()[1:]) == [0] * 7  # from q = 5, K10 keeps every edge
