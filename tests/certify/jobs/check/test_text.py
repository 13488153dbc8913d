import io
import sys
import time

import reference
from certify import check, checker, verify, write_certificate, write_report
from certify.jobs.check.text import check_text
from certify.views import progress


def test_a_near_miss_is_printed_with_enough_digits_to_see_it():
    g, h = reference.path(3), reference.path(3).scaled("1.500000000000000000000000003")
    text = check_text(check(g, h, eps=0.5))
    assert "a ratio of about 1.500000000000000000000000003" in text
    assert "The least ε that holds is at most 0.5000001" in text


def test_joins_and_splits_are_named():
    g = reference.Graph.from_edges([("a", "b"), ("c", "d"), ("d", "e")])
    text = check_text(check(g, [("b", "c", 2)], eps=1))
    assert "Witness: the cut {a, b} weighs 0 in G and 2 in H." in text
    assert "H joins components of G" in text
    assert "H splits a component of G" in text
    assert "components   2 → 4" in text
    assert "No ε holds." in text


def test_cuts_blame_and_findings_are_shown():
    text = check_text(check(reference.barbell(3), [(0, 1), (1, 2), (3, 4), (4, 5)], eps=0.5))
    assert "0 … 1    all 31 checked" in text
    assert "2 – 3    100%    1 → 0" in text
    assert "Dropped edges of highest leverage:\n    2 – 3    1 " in text
    assert "Finding (splits-component): " in text


def test_a_result_displays_itself_in_jupyter():
    assert "REFUTED" in check(reference.cycle(5), reference.path(5), eps=0.1)._repr_html_()


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_progress_shows_on_a_terminal(monkeypatch):
    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setenv("TERM", "xterm")
    with progress.terminal_progress() as report:
        report("Proving [a] bound")
        deadline = time.monotonic() + 30
        while "Proving [a]" not in sys.stderr.getvalue() and time.monotonic() < deadline:
            time.sleep(0.02)
    assert "Proving [a] bound" in sys.stderr.getvalue()


def test_an_h_with_no_edges_has_no_condition_number(tmp_path, capsys):
    g = reference.cycle(3)
    result = check(g, g.scaled(0), condition=2)
    write_certificate(result, path := tmp_path / "c.json")
    write_report(result, tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    for text in check_text(result), str(verify(path)), page:
        assert "REFUTED: H has no edges, so no scaling" in text
        assert "too high" not in text
    assert "λmax/λmin    undefined, as H has no edges" in check_text(result)
    # Both eigenvalues are 0, so it would be false to call λmax ≤ 2·λmin refuted.
    assert checker.main([str(path)]) == 1
    assert "the claim 0 < lambda_max <= 2 * lambda_min is refuted" in capsys.readouterr().out
