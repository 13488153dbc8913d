"""Each row of the manual's tables is true, and would not be without its veto."""

import re
from ast import literal_eval
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify import InputError
from certify.formats import ReadOptions, align, load, load_pair, vetoes
from certify.formats.resolver import Decision

MANUAL = (Path(__file__).parents[3] / "docs/formats.md").read_text("utf-8")
ROW = r"(?m)^\| `(\w+_\w+)` \| (.*) \| (`.*) \| (.*) \|$"
ROWS = {name: cells for name, *cells in re.findall(ROW, MANUAL)}
DECISIONS = [value for value in vars(vetoes).values() if isinstance(value, Decision)]


def source(code, path):
    """Return what an example stands for: a Python object, or else a file with / between lines."""
    if code.startswith(("array", "[(", "{0:")):
        value = literal_eval(code.removeprefix("array"))
        return np.array(value) if code.startswith("array") else value
    path.write_text(code.replace(" / ", "\n") + "\n")
    return path


def outcome(example, folder):
    """Return the manual's words for how one input is read, or H beside G."""
    codes = re.findall("`(.*?)`", example)
    ending = next((code for code in codes if code.startswith(".")), ".txt")
    codes = [code for code in codes if code != ending]
    inputs = [source(code, folder / f"{k}{ending}") for k, code in enumerate(codes)]
    try:
        read = align(*load_pair(*inputs)) if inputs[1:] else load(*inputs)
    except InputError as error:
        flags = re.findall(r"Pass (--[\w-]+ (?:\d \d|\w+))", str(error))
        return "asks: " + ", ".join(f"`{flag}`" for flag in flags) if flags else "refused"
    edges = (read.sparsifier if inputs[1:] else read.graph).weighted_edges()
    shown = [f"{u}–{v}" + f" ({float(w):g})" * (w != 1) for u, v, w in edges]
    guess = any("settled_by" in note.facts for note in read.notes)
    return ", ".join(shown[:4]) + ", …" * (len(shown) > 4) + ", by a guess" * guess


def test_the_manual_lists_every_veto_and_assumption_in_order():
    every = [veto for decision in DECISIONS for veto in decision.vetoes]
    reasons = [(veto.applies.__name__, veto.why.partition(".\n")[0]) for veto in every]
    assert [(name, row[0]) for name, row in ROWS.items()] == reasons
    codes = [*vetoes.ASSUMPTIONS, *vetoes.UNLESS_SETTLED]
    assert re.findall(r"(?m)^\| `(\w+-[\w-]+)` \|", MANUAL) == codes


@pytest.mark.parametrize("name", ROWS)
def test_a_row_holds_with_its_veto_and_not_without(name, tmp_path, monkeypatch):
    _, example, expected = ROWS[name]
    assert outcome(example, tmp_path) == expected
    for decision in DECISIONS:
        others = [veto for veto in decision.vetoes if veto.applies.__name__ != name]
        monkeypatch.setattr(decision, "vetoes", others)
    try:
        without = outcome(example, tmp_path)
    except (AssertionError, AttributeError, IndexError, TypeError):  # later vetoes count on it
        without = "a crash"
    assert without != expected


LINKS = '"links": [{"source": 0, "target": 1}]}'
ARCS = "p sp 2 1\na 1 2 5"
PRINTED = "1.000001 -1 0 0\n-1 3 -2 0\n0 -2 5 -3\n0 0 -3 3"


@pytest.mark.parametrize(
    ("code", "text", "edited", "flags"),
    [
        ("brackets-as-edges", "(1,2) 0.5", "1 2 0.5", {}),
        ("nan-dropped", ",a,b\na,nan,2\nb,2,nan", ",a,b\na,0,2\nb,2,0", {}),
        (
            "names-ambiguous",
            "*Vertices 2\n1 a\n2 a\n*Edges\n1 2",
            "*Vertices 2\n*Edges\n1 2",
            {},
        ),
        ("ends-chosen", "id,p,q,weight\n0,a,b,2\n1,b,c,3", None, {"ends": ("p", "q")}),
        (
            "ends-as-positions",
            '{"nodes": [{"id": "a"}, {"id": "b"}], ' + LINKS,
            '{"nodes": [{"name": "a"}, {"name": "b"}], ' + LINKS,
            {},
        ),
        ("lengths-as-weights", ARCS, None, {"weight": 3}),
        ("row-sums-dropped", PRINTED, None, {"diagonal": "ignore"}),
    ],
)
def test_strict_refuses_an_assumption_until_it_is_settled(read, code, text, edited, flags):
    usual = read(text)
    (note,) = (note for note in usual.notes if note.code == code)
    with pytest.raises(InputError, match=re.escape(f"--strict refuses this guess. {note}")):
        read(text, strict=True)
    assert read(edited or text, strict=True, **flags).graph == usual.graph


@pytest.mark.parametrize("ends", ["bodyId_post,bodyId_pre", "post_root_id,pre_root_id"])
def test_the_ends_of_a_synapse_need_no_guess(read, ends):
    graph = read(f"region,weight,{ends}\nEB,5,1,2\nEB,6,2,3", strict=True).graph
    assert graph.weighted_edges() == [(1, 2, 5), (2, 3, 6)]


@st.composite
def tables(draw):
    width = draw(st.integers(2, 4))
    cells = [draw(st.sampled_from(["0123", "012345", "abcd", ["1", "2.5"]])) for _ in range(width)]
    rows = draw(st.lists(st.tuples(*map(st.sampled_from, cells)), min_size=1, max_size=6))
    if draw(st.booleans()):
        rows = [(str(k), *row[1:]) for k, row in enumerate(rows)]
    heads = [[], [], ["from", "to", "km", "x"], ["p", "q", "weight", "x"], list("0123"), ["4", "3"]]
    separator = draw(st.sampled_from(" ,"))
    return "".join(
        separator.join(row) + "\n" for row in [draw(st.sampled_from(heads))[:width], *rows]
    )


@pytest.mark.slow
@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(tables(), st.none() | tables())
def test_strict_refuses_or_reads_what_the_default_reads(tmp_path_factory, h, g):
    folder = tmp_path_factory.getbasetemp()
    paths = [folder / name for name in ("g.txt", "h.txt")]
    for path, text in zip(paths, (g or h, h), strict=True):
        path.write_text(text)

    def read(**keywords):
        options = ReadOptions(**keywords)
        try:
            return align(*load_pair(*paths, options, options)) if g else load(paths[1], options)
        except InputError:
            return None

    usual, strict = read(), read(strict=True)
    guessed = usual and any(
        "settled_by" in note.facts or note.code in vetoes.ASSUMPTIONS for note in usual.notes
    )
    assert (strict is None) == bool(usual is None or guessed)
    for part in ("graph", "sparsifier", "notes") if strict else ():
        assert getattr(strict, part, None) == getattr(usual, part, None)
