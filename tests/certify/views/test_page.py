import html
import json
import math
import os
import re
import shutil
import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest
import scipy.linalg

import certify
import reference
from certify.basics.budget import Budget
from certify.proof.kernel.forms import Form
from certify.views import estimates, layout
from certify.views.canvas import RatioAxis, new_axes
from certify.views.logs import log_cut
from reference import Graph
from tests.pairs import sampled_pair

LABELS = ["<script>", "$x_1$", r"$\frac{$", "</svg>&amp;", "{{ 7*7 }}", "東京", "<img src=x.png>"]

# Opens the report, and a control that does load something, and writes down what each one did.
OBSERVER = """<!DOCTYPE html><meta charset="utf-8">
<iframe src="report.html" width="1100"></iframe><iframe src="control.html"></iframe><pre></pre>
<script>onload = () => document.querySelector("pre").textContent = JSON.stringify(
  [frames[0], frames[1]].map(({performance, document}) => {
    const all = selector => [...document.querySelectorAll(selector)];
    return {
      loaded: performance.getEntriesByType("resource").map(entry => entry.name),
      scripts: document.scripts.length,
      plots: all("figure > svg").filter(svg => svg.getBoundingClientRect().height > 200).length,
      drawn: all("svg text").map(text => text.textContent),
      cells: all("td").map(cell => cell.innerText),
    };
  }))</script>"""


def dumped_by_chromium(folder):
    if not (browser := shutil.which("chromium") or shutil.which("chromium-browser")):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("Chromium is not on PATH")
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking"
    flags += " disable-component-update disable-sync no-proxy-server dump-dom"
    flags += " no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [browser, *(f"--{flag}" for flag in flags.split())]
    command += [f"--user-data-dir={folder / 'profile'}"]
    command += ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        command.append(f"http://127.0.0.1:{server.server_port}/")
        try:
            return subprocess.run(command, capture_output=True, check=True, timeout=120).stdout
        finally:
            server.shutdown()


@pytest.mark.slow
def test_in_a_browser_the_page_loads_nothing_and_shows_labels_as_typed(tmp_path):
    names = dict(enumerate(LABELS, 1))
    g, h = reference.complete(10).relabelled(names), reference.star(10).relabelled(names)
    certify.write_report(certify.check(g, h.with_vertices(g.vertices), eps=0.5), tmp_path / "r")
    # The page's own policy would block a request, and so hide that it makes one.
    page, policies = re.subn(r"<meta http-equiv.*", "", (tmp_path / "r").read_text("utf-8"))
    assert (policies, "data:image/png" in page) == (1, True)
    (tmp_path / "report.html").write_text(page, "utf-8")
    (tmp_path / "control.html").write_text('<img src="missing.png">')
    (tmp_path / "index.html").write_text(OBSERVER)
    dump = dumped_by_chromium(tmp_path).decode()
    report, control = json.loads(html.unescape(re.search("<pre>(.*)</pre>", dump, re.S)[1]))
    assert len(control["loaded"]) == 1
    assert (report["loaded"], report["scripts"], report["plots"]) == ([], 0, 4)
    assert set(LABELS) <= set(report["drawn"])
    assert set(LABELS) <= set(report["cells"])


APART = Graph.from_edges([(0, 1), (1, 2), (3, 4)], range(12))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("g", "h", "claim", "phrase"),
    [
        ([("a\0\ud800", "b")], [("a\0\ud800", "b", 2)], {"kappa": 1}, r"a\x00\ud800"),
        (APART, [(0, 1), (1, 2), (3, 4), (2, 3)], {"eps": 0.5}, "only the two ends"),
        (APART, Graph.from_edges([], range(12)), {"bounds": (-1, math.inf)}, "all are 0"),
        (*sampled_pair(30, 4, decades=1000), {}, "lost in rounding"),
        (*sampled_pair(12, 6), {"eps": 0.99, "memory": "1KB"}, "Limit: "),
        (*sampled_pair(1300, 3, decades=50), {"eps": 0.1}, "estimated from below"),
    ],
)
def test_awkward_pairs_get_all_four_plots(tmp_path, g, h, claim, phrase):
    assert certify.write_report(certify.check(g, h, **claim), tmp_path / "r.html") == ()
    page = (tmp_path / "r.html").read_text("utf-8")
    assert page.count("</svg>") == 4
    assert phrase in page
    assert len(page.encode()) < 2 * 10**6


def test_a_choice_of_columns_stands_beside_the_verdict(tmp_path):
    (tmp_path / "g.csv").write_text("pipe,up,down,weight\np,0,1,2\nq,1,2,4\nr,0,2,3\n")
    result = certify.check(tmp_path / "g.csv", tmp_path / "g.csv", eps=0.1)
    certify.write_report(result, tmp_path / "r.html", timeout=1e-9)
    assert "The edges join" in (tmp_path / "r.html").read_text("utf-8").partition("</header>")[0]


def dense_laplacian(graph):
    matrix = np.zeros((graph.vertex_count,) * 2)
    for u, v, w in graph.weighted_edges():
        matrix[[u, v, u, v], [u, v, v, u]] += np.array([1, 1, -1, -1]) * float(w)
    return matrix


@pytest.mark.slow
@pytest.mark.parametrize("operations", [0, math.inf], ids=["dense", "sparse"])
def test_the_estimates_for_large_graphs_are_near_the_truth(monkeypatch, operations):
    g, h = sampled_pair(600, 8, decades=1)
    l_g, l_h = dense_laplacian(g), dense_laplacian(h)
    values = scipy.linalg.eigh(l_h[1:, 1:], l_g[1:, 1:], eigvals_only=True)
    known = estimates.Estimates(Form.of(g), Form.of(h), Budget())
    assert np.allclose(10 ** known.spectrum()[0], values)

    monkeypatch.setattr(estimates, "_ALL_EIGENVALUES", 0)
    monkeypatch.setattr(estimates, "_SPARSE_OPERATIONS", operations)
    sampled = 10 ** known.spectrum()[0]
    levels = np.searchsorted(values, sampled) / len(values)
    assert np.abs(levels - np.linspace(0, 1, len(levels))).mean() < 0.02
    p = np.linalg.pinv(l_g, rtol=1e-11, hermitian=True)
    true = [float(w) * (p[u, u] + p[v, v] - 2 * p[u, v]) for u, v, w in g.weighted_edges()]
    scores, how = known.leverages(np.arange(g.edge_count), [])
    assert "random projection" in how
    assert np.std(scores / true) < 0.14
    assert np.mean(scores / true) == pytest.approx(1, abs=0.03)


def test_a_light_cut_is_not_absorbed():
    g = Form.of(Graph.from_edges([(0, 1, "1e1000"), (1, 2, "1e-1000")]))
    assert log_cut(g, np.array([True, True, False])) == pytest.approx(-1000)


@pytest.mark.parametrize(
    ("logs", "labels"),
    [
        ([-math.inf, 0, 0.3, math.inf], {"0": -math.inf, "1": 0, "∞": math.inf}),
        ([-1, 1], {"0.2": math.log10(0.2), "10": 1}),
        ([-math.inf, -1000, 1000], {"0": -math.inf, "1": 0, "1e800": 800}),
    ],
)
def test_a_ratio_is_drawn_at_the_height_of_its_label(logs, labels):
    axes = new_axes()
    height = RatioAxis(axes, logs)
    ticks = {label.get_text(): label.get_position()[1] for label in axes.get_yticklabels()}
    assert [ticks[text] for text in labels] == pytest.approx(height(list(labels.values())))
    bottom, top = axes.get_ylim()
    assert bottom < height(logs).min() < height(logs).max() < top


def test_the_layout_keeps_neighbours_near_and_components_apart():
    edges = [*reference.cycle(20).edges, *((u + 20, v + 20) for u, v in reference.cycle(9).edges)]
    points = layout.positions(Form.of(Graph.from_edges(edges, range(32))))
    distances = np.linalg.norm(points[:, None] - points, axis=2) + np.diag([np.inf] * 32)
    assert all(tuple(sorted((v, distances[v].argmin()))) in edges for v in range(29))
    assert distances[:20, 20:].min() >= 1
