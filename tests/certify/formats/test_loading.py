import bz2
import gzip
import io
import lzma
import pickle
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify.basics.errors import InputError
from certify.formats import limits, read_graph
from reference.graph import Graph


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ("nodedef>name\na\n", "GDF"),
        ("<!DOCTYPE html>\n<html></html>\n", "HTML"),
        ('{"a": {"b": 1}}', "no node-link graph"),
        (gzip.compress(gzip.compress(b"1 2\n", mtime=0), mtime=0), "compressed twice"),
        (pickle.dumps({"a": 1}), "pickle"),
        (b"1 2\n\x00\x01\x02", "binary"),
        (b"\xff\xfe1\x00 ", "damaged"),
    ],
)
def test_other_formats_are_refused_by_name(read, content, kind):
    with pytest.raises(InputError, match=kind):
        read(content)


def test_paths_that_cannot_be_read(read, tmp_path):
    with pytest.raises(InputError, match=r"absent\.txt: there is no such file"):
        read_graph(tmp_path / "absent.txt")
    with pytest.raises(InputError, match="directory"):
        read_graph(tmp_path)
    with pytest.raises(InputError, match="cannot be read"):
        read_graph("a\0b")
    with pytest.raises(InputError, match="line 2: the line is longer"):
        read("1 2\n" + "9" * 1_000_001)


def test_an_edge_list_imports_no_other_reader(tmp_path):
    (tmp_path / "g.txt").write_text("".join(f"{k} {k + 1} 2\n" for k in range(9)))
    code = "import sys, certify; certify.read_graph(sys.argv[1]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code, tmp_path / "g.txt"]).split()
    assert [m for m in modules if b".readers." in m] == [b"certify.formats.readers.edge_list"]
    assert not {b"networkx", b"scipy.io", b"rich", b"certify.formats.writers"} & set(modules)


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_compressed_files(read, packer):
    packed = packer.compress(b"2 2 1\n2 1 0.1\n")
    assert read(packed, "any name").graph == Graph.from_edges([(1, 2, "0.1")])
    with pytest.raises(InputError, match="damaged or cut short"):
        read(packed[:-9])


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_a_compression_bomb_is_refused(read, packer, monkeypatch):
    assert limits.unpacked_limit(1000) == 2**28
    monkeypatch.setattr(limits, "ANY_UNPACKED_BYTES", 2**22)
    with pytest.raises(InputError, match="unpacks to more than 4,194,304 bytes"):
        read(packer.compress(b"\n" * 2**20) * 5)


def test_standard_input_is_read_once(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"a b 2\n"))))
    assert read_graph("-") == Graph.from_edges([("a", "b", 2)])
    with pytest.raises(InputError, match="only one input can be -"):
        read_graph("-")


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("generated") / "g.txt"


@given(
    weights=st.dictionaries(
        st.tuples(st.integers(0, 9), st.integers(10, 19)),
        st.floats(1e-300, 1e300).map(repr),
        min_size=1,
    ),
    separator=st.sampled_from([" ", "\t", ",", ";", ", "]),
    mirrored=st.booleans(),
)
def test_written_edges_read_back(path, weights, separator, mirrored):
    edges = [(u, v, w) for (u, v), w in weights.items()]
    rows = edges + [(v, u, w) for u, v, w in edges if mirrored]
    path.write_text("".join(separator.join(map(str, row)) + "\n" for row in rows))
    assert read_graph(path) == Graph.from_edges(edges)
