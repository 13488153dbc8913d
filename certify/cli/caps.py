"""Running under a cap on memory, such as `ulimit -v`.

OpenBLAS takes a large buffer for each thread, at its first product. If it cannot get one, it spins
for good or exits with 1, which means "refuted". NumPy and SciPy each bring a copy of it.
"""

import os
from contextlib import suppress

from certify.basics.budget import LimitError
from certify.basics.memory import room_under_cap, size_text
from certify.basics.remarks import Remark

# Address space for NumPy and SciPy with one thread, and for each thread more.
_LIBRARIES = 280 * 10**6
_THREAD = 85 * 10**6
# The most that one import or thread asks for.
_LARGEST_MAPPING = 100 * 10**6


def load_libraries() -> None:
    """Under a cap, let OpenBLAS take its buffers before the graphs do, or raise LimitError."""
    if (room := room_under_cap()) is None:
        return
    if room < _LIBRARIES:
        text = (
            f"NumPy and SciPy need {size_text(_LIBRARIES)}, and the cap on this process leaves "
            f"{size_text(room)}. Raise it with ulimit to go on."
        )
        raise LimitError(Remark("needs-memory", text, work="Starting", bytes=_LIBRARIES))
    threads = 1 + (room - _LIBRARIES) // (8 * _THREAD)
    chosen = os.environ.get("OPENBLAS_NUM_THREADS") or os.environ.get("OMP_NUM_THREADS", "")
    if not (chosen.isdecimal() and 0 < int(chosen) <= threads):
        os.environ["OPENBLAS_NUM_THREADS"] = str(threads)
    import numpy as np
    from scipy.linalg.blas import dgemm

    square = np.ones((256, 256))
    dgemm(1.0, square @ square, square)


def is_nearly_reached() -> bool:
    """Return whether the cap explains an error. A failed import, for one, does not say so."""
    room = room_under_cap()
    return room is not None and room < _LARGEST_MAPPING


def force_exit_code(code: int) -> None:
    """Under a cap, make a call of C's `exit` end with this code. The latest code wins."""
    if room_under_cap() is not None:
        with suppress(ImportError, MemoryError):
            import ctypes

            libc = ctypes.CDLL(None)
            libc["__cxa_atexit"](libc["_exit"], ctypes.c_void_p(code), None)
