"""The verified checker against `checker.py`. It must have been built, by `make verified`."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import certify
from benchmarks.cut_pairs import KNOWN, sampled_pair
from benchmarks.harness import Figure, Settings, command, medians
from benchmarks.inputs import grid_pair
from certify import checker

PROGRAM = Path(__file__).parents[2] / "build" / "verified" / "verified-checker"


def verified(settings: Settings) -> Iterator[Figure]:
    if not PROGRAM.exists():
        return
    if settings.graphs is not None:
        g, h = settings.graphs / "Gmat.mtx", settings.graphs / "Pmat.mtx"
        yield _figure("GRASS", certify.check(g, h, bounds=("0.0928", "5.447516")), settings, 3)
    if jazz := sampled_pair("jazz", settings.graphs):
        greatest, inverse = KNOWN["jazz"]
        proved = certify.check_cuts(*jazz, bounds=(1 / inverse / 1.03, greatest * 1.03))
        yield _figure("the cuts of jazz", proved, settings, 3)
    known = certify.check(*(pair := grid_pair(100)))
    bounds = known.lambda_min.lower, known.lambda_max.upper
    yield _figure("100×100 grid", certify.check(*pair, bounds=bounds), settings, None)


def _figure(name: str, result: Any, settings: Settings, target: float | None) -> Figure:
    with tempfile.TemporaryDirectory() as folder:
        certify.write_certificate(result, file := Path(folder, "proof.json"))
        jobs = [command(PROGRAM, file), command(sys.executable, "-I", "-S", checker.__file__, file)]
        seconds, peer = medians(jobs, settings.repeats)
    return Figure(f"the verified checker, {name}", seconds, peer, "`checker.py`", target=target)


SUITES = {"verified": verified}
