import gzip
import io
import tarfile
import zipfile

import numpy as np
import pytest
import scipy.io

from certify import InputError
from certify.cli import main
from certify.formats import limits
from reference import Graph
from tests.certify.formats.samples import BINARIES, TEXTS, graph, saved, tarred, zipped

MARKET = TEXTS["g.mtx"][0]
ROADS = graph(range(1, 6))
PLACES = saved(scipy.io.mmwrite, np.ones((5, 2)))
BANNER = "symmetric\n%------\n% SuiteSparse Matrix Collection, Tim Davis\n"
KONECT = "% sym posweighted\n% 2 3 3\n1 2 5\n2 3 7\n"


@pytest.mark.parametrize("pack", [zipped, tarred, lambda files: gzip.compress(tarred(files))])
@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"r.mtx": MARKET, "readme.html": "<p>Cite us.</p>"}, ROADS),
        ({"r/r.mtx": MARKET, "r/r_coord.mtx": PLACES}, ROADS),
        ({"r/r.mtx": MARKET.replace("symmetric\n", BANNER), "r/r_nodename.txt": "a b\n"}, ROADS),
        ({"r.npz": BINARIES["csr.npz"], "LICENSE": "a b\n"}, graph(range(5))),
        ({"r.mtx.gz": gzip.compress(MARKET.encode()), "README": "a b\n"}, ROADS),
        (
            {"k/out.k": KONECT, "k/meta.k": "a: b\n", "k/README.k": "x y\n", "k/ent.k.name": "a\n"},
            Graph.from_edges([(1, 2, 5), (2, 3, 7)]),
        ),
    ],
)
def test_the_one_graph_is_taken_and_the_rest_is_named(read, pack, files, expected):
    reading = read(pack(files), "download")
    assert reading.graph == expected
    assert all(f'"{name}"' in reading.notes[0] for name in files)


def test_what_a_desktop_adds_is_not_counted(read):
    reading = read(zipped({"r.mtx": MARKET, "__MACOSX/._r.mtx": "\0", ".DS_Store": "\0"}))
    assert (reading.graph, reading.notes) == (ROADS, read(MARKET).notes)


def test_two_graphs_are_a_question(read):
    both = tarred({"./r/r.mtx": MARKET, "./r/r_thin.mtx": "5 5 1\n2 1 3\n"})
    with pytest.raises(InputError, match=r'"r/r.mtx", "r/r_thin.mtx".\nPass --member NAME'):
        read(both)
    assert read(both, member="r/r.mtx").graph == ROADS
    assert read(both, member="R_thin.mtx").graph.edge_count == 1
    with pytest.raises(InputError, match=r'no file "thin.mtx" among "r/r.mtx"'):
        read(both, member="thin.mtx")


def test_the_flag_picks_each_graph_of_a_pair(tmp_path):
    (pair := tmp_path / "pair.zip").write_bytes(zipped({"g": "a b 2\n", "h": "a b 3\n"}))
    words = ["check", str(pair), str(pair), "--eps", "0.1", "--member", "g"]
    assert main(words) == 0
    assert main([*words, "--h-member", "h"]) == 1


def test_a_link_is_never_followed(read, tmp_path):
    (tmp_path / "outside.txt").write_text("a b\n")
    link = tarfile.TarInfo("g.txt")
    link.type, link.linkname = tarfile.SYMTYPE, str(tmp_path / "outside.txt")
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode="w") as archive:
        archive.addfile(link)
    with pytest.raises(InputError, match="no file that holds a graph"):
        read(stream.getvalue(), "g.tar")


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (zipped({"r.txt": "1 2\n2 3 4 5\n"}), {}, r"g\.txt/r\.txt, line 2"),
        (zipped({"README.md": "a b\n"}), {}, 'no file that holds a graph among "README.md"'),
        (zipped({"in.zip": zipped({"r.mtx": MARKET})}), {}, "an archive in an archive"),
        (zipped({"r.mtx": MARKET}, zipfile.ZIP_BZIP2), {}, "Unpack it first"),
        (zipped({"r.mtx": MARKET})[:-30], {}, "damaged or cut short"),
        (tarred({"r.mtx": MARKET})[:560], {}, "damaged or cut short"),
        (MARKET, {"member": "r.mtx"}, "--g-member"),
    ],
    ids=range(7),
)
def test_refusals(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)


@pytest.mark.parametrize("content", [b"\n" * 10**6, gzip.compress(b"\n" * 10**7)], ids=range(2))
def test_size_limits_apply_inside(read, monkeypatch, content):
    monkeypatch.setattr(limits, "ANY_UNPACKED_BYTES", 10**5)
    with pytest.raises(InputError, match="unpacks to"):
        read(zipped({"g.txt": content}))
