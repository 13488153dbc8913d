"""Every public job runs beside others, and leaves the host's global state alone."""

import decimal
import signal
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

import flint
import matplotlib
import mpmath
import numpy as np
import pytest

import certify
import reference
from certify import claims, testing
from certify.audit import audit
from certify.basics.quiet import no_warnings

K10, PETERSEN = reference.complete(10), reference.petersen().scaled(3)
CYCLE, PATH = reference.cycle(9), reference.path(9)
MATRIX = reference.laplacian(reference.path(5))


def through_a_file(name, write, read=Path.read_bytes):
    with TemporaryDirectory() as folder:
        write(path := Path(folder, name))
        return read(path)


def root_is_small():
    return claims.sqrt(2) < Fraction(141421356237309504880168872420969807856967187537695, 10**50)


JOBS = {
    "near tie": lambda: certify.check(CYCLE, PATH, bounds=(f"0.{'1' * 40}", 1)).to_dict(),
    "floats": lambda: certify.check(reference.grid(12, 12), reference.path(144)).to_dict(),
    "cuts": lambda: certify.check_cuts(K10, PETERSEN, eps=0.4).to_dict(),
    "sparsify": lambda: certify.sparsify(reference.complete(7), edges=15).sparsifier,
    "resistances": lambda: [dict(certify.resistances(PETERSEN, exact_limit=n)) for n in (0, 10)],
    "spectrum": lambda: list(certify.spectrum(CYCLE, PATH, 40)),
    "certificate": lambda: through_a_file(
        "proof.json",
        lambda path: certify.write_certificate(certify.check(K10, PETERSEN, eps=0.5), path),
        lambda path: certify.verify(path).to_dict(),
    ),
    "report": lambda: through_a_file(
        "report.html", lambda path: certify.write_report(certify.check(CYCLE, PATH), path)
    ),
    "files": lambda: through_a_file(
        "g.npz", lambda path: certify.write_graph(PETERSEN, path), certify.read_graph
    ),
    "assertions": lambda: testing.assert_sparsifies(K10, PETERSEN, eps=0.5) is not False,
    "claims": lambda: claims.run(claims.claim("√2 is small")(root_is_small)).status,
    "60 digits": lambda: reference.eigendecomposition(MATRIX, 60),
    "5 digits": lambda: reference.eigendecomposition(MATRIX, 5),
    "a user's function": lambda: reference.matrix_function(mpmath.cos, MATRIX, 50),
    "balls": lambda: reference.sketch_tolerance(PETERSEN, 0.5, digits=80),
}
if sys.platform != "win32":
    JOBS["audit"] = lambda: (
        audit("cp {input} {output}", eps=0.5, graphs=[CYCLE], trials=1, workers=1).verdict
    )


def global_state():
    return {
        "warnings": list(warnings.filters),
        "precisions": (flint.ctx.prec, mpmath.mp.prec, decimal.getcontext().prec),
        "signals": [signal.getsignal(number) for number in signal.valid_signals()],
        "floats": np.geterr(),
        "plots": dict(dict.items(matplotlib.rcParams)),
        "interpreter": (sys.getrecursionlimit(), sys.get_int_max_str_digits(), sys.getprofile()),
    }


@pytest.fixture
def restless():
    """Switch threads so often that any race is run."""
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-4)
    yield
    sys.setswitchinterval(before)


@pytest.mark.slow
def test_four_threads_get_the_serial_results_and_change_nothing(restless):
    serial = {name: job() for name, job in JOBS.items()}
    # Libraries add filters of their own as they are imported, which is over by now.
    before = global_state()
    names = [name for name in JOBS for _ in range(2)]
    with ThreadPoolExecutor(4) as threads:
        results = list(threads.map(lambda name: JOBS[name](), names))
    assert [name for name, got in zip(names, results, strict=True) if got != serial[name]] == []
    JOBS["files"]()  # only the main thread may touch signal handlers
    assert global_state() == before


def test_a_quiet_thread_does_not_hide_the_hosts_warnings():
    inside, leave = threading.Event(), threading.Event()

    def quiet():
        with no_warnings():
            warnings.warn("a library's", stacklevel=1)
            inside.set()
            leave.wait(60)

    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(quiet)
        assert inside.wait(60)
        try:
            with pytest.raises(UserWarning):  # the tests turn warnings into errors
                warnings.warn("the host's", stacklevel=1)
        finally:
            leave.set()
        running.result()
