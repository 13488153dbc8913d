"""Writes the golden fixtures into a folder, for programs in any language."""

import os
import secrets
import shutil
import tempfile
from pathlib import Path

from certify.basics.errors import InputError
from certify.basics.files import PathLike, atomic_output
from certify.formats.saving import write_graph
from certify.testing.golden import KINDS, fixtures, folder


def export(directory: PathLike) -> int:
    """Write the JSON files and each graph, and return how many files that makes.

    A new folder appears whole or not at all. In an existing one, each missing file is added
    whole, and no file is changed: if one of the same name differs, nothing is written.
    """
    if not (name := os.fspath(directory)):
        raise InputError("the folder to export to has no name. For this folder, give a dot.")
    target = Path(os.path.realpath(directory))
    try:
        if target.exists() and not target.is_dir():
            raise InputError(f"{name}: this is not a folder, so it is left alone.")
        if target.exists():
            with tempfile.TemporaryDirectory() as scratch:
                files = _fill(Path(scratch))
                _add(files, Path(scratch), Path(name))
            return len(files)
        target.parent.mkdir(parents=True, exist_ok=True)
        staged = target.with_name(f".sparsecert-{secrets.token_hex(8)}.part")
        try:
            staged.mkdir()
            files = _fill(staged)
            staged.rename(target)
        finally:
            shutil.rmtree(staged, ignore_errors=True)
        return len(files)
    except OSError as error:
        raise InputError(f"{name}: it cannot be written: {error.strerror}.") from None


def _fill(root: Path) -> list[Path]:
    """Write every file into an empty folder, and return their paths within it."""
    graphs = {}
    for kind in KINDS:
        for case in fixtures(kind):
            graphs[case.graph_name] = case.graph
            if hasattr(case, "sparsifier"):
                graphs[case.sparsifier_name] = case.sparsifier
    for kind in (*KINDS, "schema"):
        with atomic_output(root / f"{kind}.json") as stream:
            stream.write((folder() / f"{kind}.json").read_bytes())
    (root / "graphs").mkdir()
    for name, graph in graphs.items():
        for ending in ("txt", "mtx"):
            write_graph(graph, root / "graphs" / f"{name}.{ending}")
    return sorted(path.relative_to(root) for path in root.rglob("*") if path.is_file())


def _add(files: list[Path], source: Path, target: Path) -> None:
    missing = {}
    for file in files:
        content, place = (source / file).read_bytes(), target / file
        if not os.path.lexists(place):
            missing[place] = content
        elif not place.is_file() or place.read_bytes() != content:
            raise InputError(
                f"{place}: this differs from the fixture of that name, so nothing was written.\n"
                "Remove it, or export to a new folder."
            )
    if (graphs := target / "graphs").exists() and not graphs.is_dir():
        raise InputError(f"{graphs}: this is not a folder, so nothing was written.")
    graphs.mkdir(exist_ok=True)
    for place, content in missing.items():
        with atomic_output(place) as stream:
            stream.write(content)
