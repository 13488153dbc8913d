import io
import json
import sys

import pytest

from certify import InputError, read_graph
from certify.cli.group import run


@pytest.fixture
def roads(tmp_path):
    path = tmp_path / "roads.csv"
    path.write_text("from,to,value\n=a,b,0.1\nb,c,1/3\nd,d,1\n")
    return str(path)


def test_info(roads, capsys):
    assert run(["info", roads, "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert "Dropped 1 loop" in answer.pop("notes")[-1]
    assert answer.pop("remarks")[-1]["code"] == "loops-dropped"
    counts = {"vertices": 4, "edges": 2, "components": 2}
    assert answer == {**counts, "total_weight": "13/30", "format": "edgelist"}
    assert run(["info", roads]) == 0
    assert "2, with 1 isolated vertex" in capsys.readouterr().out


def test_info_on_nothing(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO()))
    assert run(["info", "-"]) == 0
    assert capsys.readouterr().out.startswith("standard input has 0 vertices and 0 edges.")


def test_both_graphs_cannot_be_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"1 2\n")))
    with pytest.raises(InputError, match="only one input can be -"):
        run(["check", "-", "-"])


def test_convert(roads, tmp_path, capsys):
    target = str(tmp_path / "out")
    assert run(["convert", roads, target, "--to", "graphml", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["format"] == "graphml"
    assert read_graph(target) == read_graph(roads)
    with pytest.raises(InputError, match="already in use"):
        run(["convert", roads, roads])
