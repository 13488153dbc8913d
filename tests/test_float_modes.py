"""Jobs and graphs under the floating-point modes that a host's library can set."""

import ctypes
import pickle
import platform
import sys
from contextlib import contextmanager
from fractions import Fraction

import numpy as np
import pytest

import certify
import reference
from certify import claims, cli
from certify.audit import audit
from certify.testing import assert_cuts_preserved, assert_resistances, assert_sparsifies
from reference.arithmetic import modes
from reference.arithmetic.rationals import as_typed, exact

pytestmark = pytest.mark.skipif(
    (sys.platform, platform.machine()) != ("linux", "x86_64"), reason="the tests write to MXCSR"
)

# These are bits of the register MXCSR, which is the last word of a `fenv_t`.
MODES = {"ftz": 0x8000, "daz": 0x40, "both": 0x8040, "down": 0x2000, "up": 0x4000, "zero": 0x6000}
LIGHT, HEAVY = 1e-310, 3e-310
G, H = ([(0, 1, weight), (1, 2, 1.0)] for weight in (LIGHT, HEAVY))
each_mode = pytest.mark.parametrize("mode", MODES)


def environment():
    words = (ctypes.c_uint32 * 8)()
    ctypes.CDLL("libm.so.6").fegetenv(words)
    return words


@contextmanager
def host(mode):
    """Set a mode, and require that it is still set at the end."""
    before, during = environment(), environment()
    during[7] |= MODES[mode]
    ctypes.CDLL("libm.so.6").fesetenv(during)
    try:
        assert not modes.floats_are_standard()
        yield
        assert environment()[7] & 0xE040 == MODES[mode]
    finally:
        ctypes.CDLL("libm.so.6").fesetenv(before)


@each_mode
@pytest.mark.parametrize(("kind", "tiny"), [(float, LIGHT), (np.float32, 1e-40)])
def test_a_graph_keeps_subnormal_weights(mode, kind, tiny):
    light, heavy = kind(tiny), kind(3 * tiny)
    value, typed, array = exact(light), as_typed(light), np.array([[light]])
    with host(mode):
        g, h = (reference.Graph.from_edges([(0, 1, w)]) for w in (light, heavy))
        assert (exact(light), as_typed(light), g.weight((0, 1))) == (value, typed, value)
        assert g != h
        assert reference.Graph.from_edges([(0, 1, light)] * 2).weight((0, 1)) == 2 * value
        assert reference.resistance(g, 0, 1) == 1 / value
        assert reference.Matrix(array)[0, 0] == value


@each_mode
def test_an_array_of_float32_is_read_whole(mode):
    matrix = np.array([[0, 1e-40], [1e-40, 0]], dtype=np.float32)
    value = exact(matrix[0, 1])
    with host(mode):
        graph = certify.read_graph(matrix)
        assert graph.weighted_edges() == [(0, 1, value)]
        assert list(graph.arrays.weights.ratios()) == [value.as_integer_ratio()]


@pytest.mark.slow
@each_mode
def test_each_job_answers_as_it_does_in_the_standard_modes(mode, tmp_path):
    def answers():
        result = certify.check(G, H, eps=0)
        certify.write_certificate(result, tmp_path / "c.json")
        certify.write_graph(G, tmp_path / "g.txt")
        return [
            result.verdict,
            str(result),
            result.to_dict(),
            certify.verify(tmp_path / "c.json", G, H).verdict,
            certify.check_cuts(G, H, eps=0).to_dict(),
            dict(certify.resistances(G)),
            list(certify.spectrum(G, H)),
            certify.read_graph(tmp_path / "g.txt"),
            certify.check(reference.cycle(5), reference.path(5), eps=0.9).verdict,
        ]

    expected = answers()
    assert (expected[0], expected[-1]) == ("refuted", "proved")
    with host(mode):
        assert answers() == expected


def test_assertions_and_claims_see_subnormal_weights():
    statement = claims.claim("The modes are standard.")(lambda: modes.floats_are_standard())
    with host("both"):
        for assertion in assert_sparsifies, assert_cuts_preserved:
            with pytest.raises(AssertionError, match="REFUTED"):
                assertion(G, H, eps=0.5)
        assert_resistances(G, {(0, 1): 1 / exact(LIGHT), (1, 2): Fraction(1)})
        assert claims.run(statement)


@pytest.mark.slow
def test_an_audit_judges_rightly_after_the_callable_sets_a_mode(tmp_path, monkeypatch):
    def tripling(graph, eps, seed):
        library, words = ctypes.CDLL("libm.so.6"), (ctypes.c_uint32 * 8)()
        library.fegetenv(words)
        words[7] |= 0x8040
        library.fesetenv(words)
        return [(0, 1, 1.0), (1, 2, 1.0), (0, 2, 3e-310), (2, 3, 3e-310)]

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("certify.audit.summary.shrinking._RUNS", 0)
    graph = [(0, 1, 1.0), (1, 2, 1.0), (2, 3, 1.0)]
    result = audit(tripling, eps=0.5, graphs=[graph], trials=2, workers=1)
    assert "it has 4 of 3 edges" in " ".join(str(result).split())


def test_the_command_refutes_or_else_refuses(tmp_path, monkeypatch, capsys):
    def unavailable():
        raise modes.FloatModeError

    for name, weight in ("g", LIGHT), ("h", HEAVY):
        (tmp_path / name).write_text(f"a b {weight}\nb c 1\n")
    words = ["check", str(tmp_path / "g"), str(tmp_path / "h"), "--eps", "0"]
    with host("both"):
        assert cli.main(words) == 1
        monkeypatch.setattr(modes, "_c_library", unavailable)
        assert cli.main(words) == 2
        with pytest.raises(ValueError, match="flushes tiny floats"):
            certify.check(G, H, eps=0)
    assert capsys.readouterr().err.startswith("error: this process flushes tiny floats")


def test_the_hosts_modes_return_after_an_error():
    with host("up"), pytest.raises(certify.InputError):
        certify.check(G, H, eps=-1)


def test_a_guarded_job_can_be_pickled():
    assert pickle.loads(pickle.dumps(certify.check)) is certify.check
