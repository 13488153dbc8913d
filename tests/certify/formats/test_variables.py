"""The choice among the arrays of a file, which is the same in each format that holds several."""

import io

import h5py
import numpy as np
import pytest
import scipy.io
from scipy import sparse

from certify import InputError
from certify.formats import limits
from reference import Graph
from tests.certify.formats.samples import EDGES, MATRIX, graph, matlab_hdf5, saved

TRIPLES = np.array(EDGES, dtype=float)
PAIRS, WEIGHTS = TRIPLES[:, :2].astype(int), TRIPLES[:, 2]
LISTED, SQUARE = graph(range(4)), graph(range(5))
SAVERS = {
    "npz": lambda arrays: saved(np.savez, **arrays),
    "mat": lambda arrays: saved(scipy.io.savemat, arrays),
    "mat 7.3": matlab_hdf5,
}


@pytest.fixture(params=SAVERS)
def load(request, read):
    return lambda arrays, **options: read(SAVERS[request.param](arrays), **options)


@pytest.mark.parametrize(
    ("arrays", "expected"),
    [
        ({"E": TRIPLES, "n": 4}, LISTED),
        ({"data": TRIPLES, "sizes": np.arange(4), "title": "roads"}, LISTED),
        ({"edge_index": PAIRS.T, "edge_weight": WEIGHTS, "y": np.arange(4)}, LISTED),
        ({"edges": PAIRS, "w": WEIGHTS, "grid": PAIRS[::-1]}, LISTED),
        ({"t": PAIRS[:, 1], "s": PAIRS[:, 0], "weights": WEIGHTS, "n": 4}, LISTED),
        ({"A": MATRIX, "edges": PAIRS}, SQUARE),
        ({"M": MATRIX, "xy": PAIRS}, SQUARE),
    ],
)
def test_the_graph_is_found_and_every_variable_is_named(load, arrays, expected):
    reading = load(arrays)
    assert reading.graph == expected
    assert all(f'"{key}"' in reading.notes[0] for key in arrays)


@pytest.mark.parametrize(
    ("arrays", "question", "answer"),
    [
        ({"F": TRIPLES, "V": np.full((4, 3), 0.5)}, "--member NAME", {"member": "F"}),
        ({"G": TRIPLES, "H": TRIPLES[1:]}, "--member NAME", {"member": "G"}),
        ({"G": TRIPLES, "H": TRIPLES[1:]}, "--member NAME", {"weight": "G"}),
        ({"x": np.eye(4), "edge_index": PAIRS.T, "w": WEIGHTS}, '"x"', {"member": "edge_index"}),
        (
            {"edge_index": PAIRS.T, "edge_attr": WEIGHTS[:, None]},
            "--weight",
            {"weight": "edge_attr"},
        ),
        ({"a": PAIRS[:, 0], "b": PAIRS[:, 1], "w": WEIGHTS}, "no variable", {"ends": ("a", "b")}),
    ],
)
def test_questions(load, arrays, question, answer):
    with pytest.raises(InputError, match=question):
        load(arrays)
    assert load(arrays, **answer).graph == LISTED


def test_weights_of_another_length_are_refused(load):
    for ends in ({"edges": PAIRS}, {"src": PAIRS[:, 0], "dst": PAIRS[:, 1]}):
        with pytest.raises(InputError, match=r"shape|length"):
            load(ends | {"weights": WEIGHTS[1:]})
        assert load(ends | {"w": WEIGHTS}, weight="none").graph == Graph.from_edges(PAIRS.tolist())


def test_weights_that_cannot_be_loaded_are_refused(read):
    with pytest.raises(InputError, match="weights"):
        read(saved(np.savez, edges=PAIRS, weights=WEIGHTS.astype(object)))


def test_a_struct_in_hdf5(read):
    problem = {"name": "x", "A": sparse.csc_array(MATRIX), "aux": {"B": MATRIX * 2}}
    content = matlab_hdf5({"Problem": problem})
    assert read(content).graph == SQUARE
    assert read(content, member="B").graph.weight((0, 2)) == 4


def test_hdf5_is_held_to_its_own_bytes(read, tmp_path, monkeypatch):
    (tmp_path / "outside").write_bytes(MATRIX.tobytes())
    with h5py.File(stream := io.BytesIO(matlab_hdf5({"n": 1})), "r+") as file:
        file.create_dataset("A", (5, 5), float, external=str(tmp_path / "outside"))
    with pytest.raises(InputError, match="refers to other files"):
        read(stream.getvalue())
    with pytest.raises(InputError, match="damaged or cut short"):
        read(matlab_hdf5({"A": MATRIX})[:900])
    monkeypatch.setattr(limits, "MAX_BYTES", 10**5)
    with pytest.raises(InputError, match="unpacks to over the limit"):
        read(matlab_hdf5({"A": np.zeros((200, 200))}))
