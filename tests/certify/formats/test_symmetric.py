"""Row sums that must not be dropped, and symmetric matrices as signed graphs."""

import math
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

import certify
from certify import InputError, check, read_graph
from certify.formats import ReadOptions, load
from certify.formats.rules.sums import group_sums, negated
from certify.formats.signed import align_signed
from certify.formats.text.numerals import STRING
from reference.arithmetic.weights import Weights

EDGE = np.array([[1.0, -1], [-1, 1]])


def matrix_of(signed):
    """The exact matrix of a signed graph, without the ground's row."""
    n = signed.plus.vertex_count
    rows = np.full((n, n), Fraction(0))
    for sign, side in (1, signed.plus), (-1, signed.minus):
        for i, j, w in zip(*side.arrays, strict=True):
            rows[[i, j], [i, j]] += sign * w
            rows[[i, j], [j, i]] -= sign * w
    return rows[:-1, :-1].tolist()


def codes(reading):
    return [note.code for note in reading.notes]


def test_a_small_excess_is_kept(read):
    g, h = (
        read(f"1 1 {x}\n2 2 {x}\n1 2 -1\n", matrix="laplacian", diagonal="ground")
        for x in ("1.000001", "1.000009")
    )
    assert 9 in check(g, h).lambda_max
    assert check(g, h, eps=0.5).verdict == "refuted"


def test_a_regularised_laplacian_has_an_unbounded_ratio():
    g, h = (read_graph(m, diagonal="ground") for m in (3 * EDGE, 3 * EDGE + 1e-5 * np.eye(2)))
    result = check(g, h)
    assert result.lambda_max.lower == math.inf
    assert any("regularised" in finding.message for finding in result.findings)


@pytest.mark.parametrize("flag", [{"diagonal": "ground"}, {"matrix": "symmetric"}])
@pytest.mark.parametrize(
    ("matrix", "dropped"),
    [
        (EDGE + 2.0**-52 * np.eye(2), True),
        (EDGE + 2.0**-23 * np.eye(2), False),
        ((EDGE + 2.0**-23 * np.eye(2)).astype(np.float32), True),
        (EDGE.astype(np.int64) * 2**60 + np.eye(2, dtype=np.int64), False),
    ],
)
def test_only_rounding_in_the_matrix_s_own_type_is_dropped(flag, matrix, dropped):
    reading = certify.formats.loading.load_any(sp.csr_array(matrix), ReadOptions(**flag))
    graph = reading.signed.plus if reading.signed else reading.graph
    assert ("row-sums-dropped" in codes(reading), graph.edge_count) == (dropped, 3 - 2 * dropped)


@pytest.mark.parametrize(("excess", "advised"), [(2.0**-51, False), (1e-6, True)])
def test_with_no_flag_a_small_excess_is_dropped_with_a_note(excess, advised):
    reading = load(2 * EDGE + excess * np.eye(2))
    (note,) = (note for note in reading.notes if note.code == "row-sums-dropped")
    assert (reading.graph.edge_count, "--matrix symmetric" in note) == (1, advised)


def test_strict_refuses_to_drop_more_than_binary_rounding():
    with pytest.raises(InputError, match="not quite 0"):
        read_graph(2 * EDGE + 1e-6 * np.eye(2), matrix="laplacian", strict=True)


def test_decimals_that_sum_to_zero_need_no_note(read):
    reading = read("a a 0.3\nb b 0.1\nc c 0.2\na b -0.1\na c -0.2\n", matrix="laplacian")
    assert "row-sums-dropped" not in codes(reading)


@given(
    st.lists(st.tuples(st.integers(0, 2), st.floats(allow_nan=False, allow_infinity=False))),
    st.sampled_from([np.float64, object, STRING, np.int64]),
)
def test_sums_are_exact(terms, kind):
    values = [int(x) % 2**61 if kind is np.int64 else x for _, x in terms]
    weights = Weights(np.array(list(map(repr, values)) if kind is STRING else values, dtype=kind))
    groups = np.array([group for group, _ in terms], dtype=np.int64)
    assert list(group_sums(negated(weights), groups, 3)) == [
        -sum(weights.take(groups == k)) for k in range(3)
    ]


@given(st.lists(st.integers(-3, 3), min_size=16, max_size=16), st.sampled_from([1, 0.25]))
def test_the_signed_graph_is_the_matrix(entries, unit):
    matrix = np.reshape(entries, (4, 4)) * unit
    matrix = matrix + matrix.T
    for given_as in matrix, sp.coo_array(np.tril(matrix)):
        assert matrix_of(read_graph(given_as, matrix="symmetric").signed) == matrix.tolist()


def test_triangles_may_differ_only_by_rounding():
    nearly = np.array([[2, 1 + 2.0**-52], [1, 2]])
    reading = read_graph(nearly, matrix="symmetric")
    assert matrix_of(reading.signed)[0] == [2, 1 + Fraction(1, 2**53)]
    assert "symmetrized" in codes(reading)
    with pytest.raises(InputError, match=r"not symmetric(.|\n)*symmetrize"):
        read_graph(np.array([[2, 1.5], [1, 2]]), matrix="symmetric")
    mean = read_graph(np.array([[2, 3], [-1, 2]]), matrix="symmetric", duplicates="symmetrize")
    assert matrix_of(mean.signed) == [[2, 1], [1, 2]]


def test_signs_follow_their_rows_when_labels_are_lined_up():
    g = load([("a", "b"), ("b", "c")])
    h = read_graph([("c", "c", 5), ("c", "a", 1), ("b", "a", -2)], matrix="symmetric")
    assert matrix_of(align_signed(g, h).sparsifier) == [[0, -2, 1], [-2, 0, 0], [1, 0, 5]]
    with pytest.raises(InputError, match="matches no vertex"):
        align_signed(g, read_graph([("a", "b", -1), ("z", "z", 1)], matrix="symmetric"))


def test_the_refusal_of_a_preconditioner_names_the_flag():
    with pytest.raises(InputError, match="--matrix symmetric"):
        read_graph(np.array([[2, -1, 0.5], [-1, 2, -1], [0.5, -1, 2]]))


@pytest.mark.parametrize(
    "job",
    [
        certify.resistances,
        lambda m: certify.sparsify(m, eps=0.5),
        lambda m: certify.check_cuts(m, m),
        lambda m: certify.spectrum([(0, 1)], m),
    ],
)
def test_jobs_on_graphs_refuse_a_symmetric_matrix(job):
    with pytest.raises(InputError, match="only with `check`"):
        job(read_graph(np.array([[2, 1], [1, 2]]), matrix="symmetric"))


@pytest.mark.parametrize("rows", [[[4, 2], [2, 1]], [[3, 1, 2], [1, 0, 3], [2, 3, 1]]])
def test_a_small_symmetric_square_in_text_is_no_list_of_edges(tmp_path, rows):
    np.savetxt(tmp_path / "m.txt", rows, fmt="%d")
    assert matrix_of(read_graph(tmp_path / "m.txt", matrix="symmetric").signed) == rows


def test_symmetrize_halves_a_triangle_unless_the_format_calls_it_symmetric(tmp_path):
    how = {"matrix": "symmetric", "duplicates": "symmetrize"}
    assert matrix_of(read_graph(sp.csr_array([[3, 2], [0, 3]]), **how).signed) == [[3, 1], [1, 3]]
    text = "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 3\n2 2 3\n2 1 2\n"
    (tmp_path / "m.mtx").write_text(text)
    assert matrix_of(read_graph(tmp_path / "m.mtx", **how).signed) == [[3, 2], [2, 3]]


def test_a_matrix_with_entries_in_both_triangles_is_not_mirrored():
    with pytest.raises(InputError, match="not symmetric"):
        read_graph(sp.csr_array([[3, 1, 0], [0, 3, 1], [1, 0, 3]]), matrix="symmetric")


@pytest.mark.parametrize(
    "flag", [{"weight": "none"}, *({"duplicates": how} for how in ("sum", "max", "mean"))]
)
def test_flags_that_would_change_the_entries_are_refused(flag):
    with pytest.raises(InputError, match=f"leave out --{next(iter(flag))}"):
        read_graph([(0, 0, 9), (0, 1, 1), (0, 1, 2)], matrix="symmetric", **flag)
