"""Certificates: their size, and the lone checker against the check that wrote them."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from scipy import sparse

import certify
from benchmarks.harness import SPARSECERT, Figure, Settings, command, medians, require
from benchmarks.inputs import grid_pair, random_pair
from certify import checker


def certificates(settings: Settings) -> Iterator[Figure]:
    """Both programs run from their files to the verdict."""
    if settings.graphs is not None:
        g, h = settings.graphs / "Gmat.mtx", settings.graphs / "Pmat.mtx"
        yield from _figures("GRASS", g, h, ("0.0928", "5.447516"), settings, 20)
    for name, pair in (("150×150 grid", grid_pair(150)), ("400 dense vertices", random_pair(400))):
        known = certify.check(*pair)
        bounds = str(known.lambda_min.lower), str(known.lambda_max.upper)
        with tempfile.TemporaryDirectory() as folder:
            g, h = Path(folder, "g.npz"), Path(folder, "h.npz")
            sparse.save_npz(g, pair[0])
            sparse.save_npz(h, pair[1])
            yield from _figures(name, g, h, bounds, settings, None)


def _figures(
    name: str, g: Path, h: Path, bounds: tuple[str, str], settings: Settings, target: float | None
) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        file, check = Path(folder, "proof.json"), (SPARSECERT, "check", g, h, "--bounds", *bounds)
        command(*check, "--certificate", file)()
        require(file.exists(), f"{name} got no certificate")
        jobs = [command(*check), command(sys.executable, "-I", "-S", checker.__file__, file)]
        peer, seconds = medians(jobs, settings.repeats)
        yield Figure(f"the lone checker, {name}", seconds, peer, "`check`", target=target)
        yield Figure("its certificate", file.stat().st_size / 1e6, 10, "the ceiling", "MB", 1)


SUITES = {"certificates": certificates}
