"""Tables and plots, from rows that are written out here."""

import csv
import math
import re
from dataclasses import replace
from fractions import Fraction
from html.parser import HTMLParser

import pytest

import certify
from certify import Comparison, Interval
from certify.comparison.output.latex import escaped
from certify.comparison.output.plot import figure
from certify.comparison.rows import Row
from certify.jobs.check.result import GraphSummary, LeastEps
from certify.proof.kernel.extremes import condition_number, least_eps

NAME = "=_<b>$x$</b> 5% & \\input{a}|\x1b\n"


def row(name, low, high, rms=0.5, components=1, keep=5):
    low, high = (Interval(Fraction(x), Fraction(x)) for x in (low, high))
    eps = LeastEps(*(least_eps(low, high, each) for each in ("additive", "multiplicative")))
    found = low, high, eps, condition_number(low, high), rms
    return Row("g", name, keep, 1, keep, components, *found, measured=True)


def comparison(*rows):
    return Comparison(rows, {"g": GraphSummary(5, 10, 1)})


def table(result):
    lines = str(result).split("\n\n")[1].splitlines()[2:]
    return [re.split(" {2,}", line.strip()) for line in lines]


def test_a_cell_has_the_median_and_the_range_rounded_outward():
    trials = [row("a", 1, high) for high in ("4/3", "1.66611", "1.50001")]
    failed = Row("g", "a", 5, 2, error="It broke.")
    assert table(comparison(*trials, failed)) == [
        [
            "a (1 of 4 failed)",
            "5",
            "1",
            "0.501 [0.333, 0.667]",
            "0.201 [0.142, 0.250]",
            "1.51 [1.33, 1.67]",
            "0.500",
        ]
    ]
    assert table(comparison(row("a", "0.00001", 1)))[0][3] == "0.99999"


def test_the_medians_of_an_even_number_of_trials_agree():
    (cells,) = table(comparison(row("a", 1, 3), row("a", 0, 1, components=2)))
    assert (cells[2], cells[4], cells[5]) == ("2 [1, 2]", "1 [0.500, 1]", "∞ [3.00, ∞]")


def test_disconnected_graphs_are_ranked_by_components_and_then_by_the_estimate():
    rows = row("d", 0, 1, 0.1, 3), row("c", 0, 1, 0.9, 2), row("b", 0, 1, 0.8, 2), row("a", 1, 9, 7)
    assert [line[0] for line in table(comparison(*rows))] == list("abcd")


def test_the_columns_enclose_the_intervals_and_a_name_is_no_formula(tmp_path):
    result = comparison(row(NAME, "1/3", "1e400"), Row("g", "b", error="@why"))
    result.write(tmp_path / "runs.csv")
    with open(tmp_path / "runs.csv", newline="") as stream:
        first, second = csv.DictReader(stream)
    assert (first["name"][:2], second["error"], second["edges"]) == ("'=", "'@why", "")
    assert (
        Fraction(first["lambda_min_lower"]) < Fraction(1, 3) < Fraction(first["lambda_min_upper"])
    )
    pytest.importorskip("pandas")
    frame = result.to_pandas()
    assert list(frame) == list(first)
    assert float(frame.lambda_min_lower[0]) < Fraction(1, 3) < float(frame.lambda_min_upper[0])
    assert frame.lambda_max_lower[0] < frame.lambda_max_upper[0] == math.inf


def test_a_name_stays_text_in_latex_and_markdown(tmp_path):
    assert escaped("a_b & 5% \\x{}") == r"a\texttt{\char95}b \& 5\% \texttt{\char92}x\{\}"
    result = comparison(row(NAME, 0, "1e30"))
    result.write(tmp_path / "t.tex")
    result.write(tmp_path / "t.md")
    text = (tmp_path / "t.tex").read_bytes().decode("ascii")
    assert escaped(NAME) in text
    assert r"\input{" not in text
    assert r"$1\cdot10^{30}$" in text
    line = (tmp_path / "t.md").read_text("utf-8").splitlines()[4]
    assert line.startswith(r"| =\_\<b\>\$x\$\</b\> 5% \& \\input{a}\|\\x1b\\n | 5 |")


@pytest.mark.slow
def test_a_name_stays_text_in_the_page_and_its_plot(tmp_path):
    class Page(HTMLParser):
        def handle_starttag(self, tag, attributes):
            tags.add(tag)

        def handle_data(self, data):
            texts.append(data.strip())

    tags, texts = set(), []
    comparison(row(NAME, 1, 2), Row("g", "b", error="<script>")).write(tmp_path / "page.html")
    Page().feed((tmp_path / "page.html").read_text("utf-8"))
    assert {"svg", "table"} <= tags
    assert not {"b", "script"} & tags
    assert texts.count(NAME.replace("\x1b\n", r"\x1b\n")) == 2
    assert texts.count("RMS error (estimate)") == 2


@pytest.mark.slow
def test_the_plot_has_the_medians_and_no_line_to_infinity(tmp_path):
    rows = row("a", 0, 1, 0.9, 2, keep=2), row("a", 1, 4, 0.6, keep=5), row("a", 1, 2, 0.3, keep=8)
    top, bottom = figure(comparison(*rows)).axes
    line, _, infinite = top.lines
    assert line.get_xdata().tolist() == [20, 50, 80]
    assert line.get_ydata() == pytest.approx([math.nan, math.log10(4), math.log10(2)], nan_ok=True)
    assert list(infinite.get_xdata()) == [20]
    assert bottom.lines[0].get_ydata() == pytest.approx([0.9, 0.6, 0.3])
    comparison(*rows, row("b", 1, 1, 0.0)).write(tmp_path / "plot.pdf")
    assert (tmp_path / "plot.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.slow
def test_the_plot_marks_failures_keeps_bars_under_their_marks_and_has_short_ticks():
    rows = [row(name, low, 2, 0.680934) for name in "ab" for low in (0, 1)]
    whole = figure(comparison(*rows, *(Row("g", name, 5, error="It broke.") for name in "bc")))
    labels = [text.get_text().strip() for text in whole.legends[0].texts]
    assert labels == ["a", "b (1 of 3 failed)", "c (failed)"]
    top, bottom = whole.axes
    places = [x.get_transform().transform(x.get_xydata())[0, 0] for x in top.lines]
    assert places[1] == places[2] < places[4] == places[5]  # the bar and the mark of a, then of b
    assert not any(bars.get_segments() for bars in top.collections)
    assert {len(label.get_text()) for label in bottom.get_yticklabels()} <= {3, 4}


def test_a_long_latex_table_is_split_and_loses_no_row(tmp_path):
    comparison(*(row(f"h{k}", 1, 2) for k in range(100))).write(tmp_path / "t.tex")
    tables = (tmp_path / "t.tex").read_text().split(r"\begin{table}")[1:]
    assert [len(re.findall(r"(?m)^h\d+ &", table)) for table in tables] == [42, 42, 16]


def test_no_input_is_overwritten(tmp_path):
    (path := tmp_path / "g.csv").write_text("mine")
    with pytest.raises(certify.InputError, match="already in use"):
        replace(comparison(row("a", 1, 2)), _inputs=(str(path),)).write(path)
    assert path.read_text() == "mine"
