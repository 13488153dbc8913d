"""What must hold for each format: saved in any way it reads alike, and damaged it never crashes."""

import gzip
import io
import random
import zipfile

import pytest

from certify.basics.errors import InputError
from certify.formats import align, load
from tests.certify.formats.samples import BINARIES, TEXTS, graph

SAVINGS = {
    "plain": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "doubled returns": lambda text: text.replace("\n", "\r\r\n").encode(),
    "old Mac": lambda text: text.replace("\n", "\r").encode(),
    "no last line ending": lambda text: text.rstrip().encode(),
    "blank lines around": lambda text: f"\n\n{text}\n\n".encode(),
    "padded lines": lambda text: text.replace("\n", " \t\n ").encode(),
    "code fence": lambda text: f"```text\n{text}```\n".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("name", TEXTS)
def test_text_reads_alike_however_it_is_saved(read, name):
    text, labels = TEXTS[name]
    for how, save in SAVINGS.items():
        assert read(save(text), name).graph == graph(labels), how
    assert read(text, "nameless").graph == graph(labels)


@pytest.mark.parametrize("name", ["g.col", "g.net", "g.gml", "g.gexf", "g.mtx", "g.json", "g.csv"])
def test_letter_case_of_keywords(read, name):
    text, labels = TEXTS[name]
    upper = [label.upper() if isinstance(label, str) else label for label in labels]
    assert read(text.upper(), name.upper()).graph == graph(upper)


@pytest.mark.parametrize("name", ["g.col", "g.net", "g.gml", "g.csv", "dense.csv", "dense.txt"])
def test_a_title_above_the_header(read, name):
    text, labels = TEXTS[name]
    assert read("Survey results\n\n" + text, name).graph == graph(labels)


@pytest.mark.parametrize("name", BINARIES)
def test_binary_files(read, name):
    assert read(BINARIES[name], "nameless").graph == graph(range(5))


PIECES = [b"", b"\xff", b"\0", b"\xff\xff\xff\x7f", b"nan", b"e999", b"9" * 30, b"\\ud800", b"null"]
PIECES += [bytes([c]) for c in b"012-.,;\t \n\"'#%{}[]<>&*:/e\x01\x05\x0e"]
OPTIONS = [{}] * 24 + [{"format": name} for name in ("edgelist", "csv", "gset", "mtx", "dense")]
OPTIONS += [{"format": name} for name in ("metis", "dimacs", "pajek", "gml", "json", "graphml")]
OPTIONS += [{"weight": 3}, {"weight": "none"}, {"resistances": True}]
OPTIONS += [{"duplicates": "mean", "index_base": 1}, {"matrix": "laplacian", "diagonal": "ground"}]


def mutated(content, rng):
    if content.startswith(b"PK") and rng.random() < 0.8:  # inside the archive's checksums
        stream = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(stream, "w") as new:
            victim = rng.choice(old.namelist())
            for name in old.namelist():
                new.writestr(
                    name, mutated(old.read(name), rng) if name == victim else old.read(name)
                )
        return stream.getvalue()
    for _ in range(rng.randint(1, 3)):
        start, piece = rng.randrange(len(content) + 1), rng.choice(PIECES)
        length = rng.choice([0, 1, 3, 20, 999, *[len(piece)] * 5])
        content = content[:start] + piece + content[start + length :]
    return content


@pytest.mark.slow
@pytest.mark.parametrize("name", [*TEXTS, *BINARIES])
def test_a_mutated_file_is_a_graph_or_an_error_that_names_it(read, tmp_path, name):
    rng = random.Random(name)
    content = BINARIES.get(name) or TEXTS[name][0].encode()
    for _ in range(25):
        try:
            reading = read(mutated(content, rng), name, **rng.choice(OPTIONS))
        except InputError as error:
            assert_is_a_clear_refusal(error, tmp_path / name)
        else:
            assert_is_usable(reading, tmp_path / name)


def assert_is_a_clear_refusal(error, path):
    assert str(error).startswith(str(path))
    assert all(line.isprintable() for line in str(error).split("\n"))


def assert_is_usable(reading, path):
    assert all(weight > 0 for _, _, weight in reading.graph.weighted_edges())
    other = load(graph(range(5)))
    try:
        assert align(other, reading).sparsifier.vertices == other.graph.vertices
    except InputError as error:
        assert_is_a_clear_refusal(error, path)
