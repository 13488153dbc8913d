"""Writes the golden fixtures into a folder, for programs in any language."""

import json
import os
import secrets
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from certify.basics.errors import InputError
from certify.basics.files import PathLike, atomic_output
from certify.formats.saving import write_graph
from certify.testing.golden import KINDS, Fixture, cases_file, fixtures, schema_file

_CASES = '"cases": [\n'


def export(directory: PathLike, kinds: Sequence[str] = KINDS, without: Sequence[str] = ()) -> int:
    """Write the JSON files and their graphs, and return how many files that makes.

    The cases are those of `fixtures(kind, without=without)`. A kind with none left has no file.

    A new folder appears whole or not at all. In an existing one, each missing file is added
    whole, and no file is changed: if one of the same name differs, nothing is written.
    """
    if not (name := os.fspath(directory)):
        raise InputError("the folder to export to has no name. For this folder, give a dot.")
    chosen = {kind: cases for kind in kinds if (cases := fixtures(kind, without=without))}
    if not chosen:
        raise InputError("every case has one of the flags of --without, so none is left to export.")
    target = Path(os.path.realpath(directory))
    try:
        if target.exists() and not target.is_dir():
            raise InputError(f"{name}: this is not a folder, so it is left alone.")
        if target.exists():
            with tempfile.TemporaryDirectory() as scratch:
                files = _fill(Path(scratch), chosen)
                _add(files, Path(scratch), Path(name))
            return len(files)
        target.parent.mkdir(parents=True, exist_ok=True)
        staged = target.with_name(f".sparsecert-{secrets.token_hex(8)}.part")
        try:
            staged.mkdir()
            files = _fill(staged, chosen)
            staged.rename(target)
        finally:
            shutil.rmtree(staged, ignore_errors=True)
        return len(files)
    except OSError as error:
        raise InputError(f"{name}: it cannot be written: {error.strerror}.") from None


def _fill(root: Path, chosen: Mapping[str, Sequence[Fixture]]) -> list[Path]:
    """Write every file into an empty folder, and return their paths within it."""
    graphs = {}
    for kind, cases in chosen.items():
        with atomic_output(root / f"{kind}.json") as stream:
            stream.write(_document(kind, {case.id for case in cases}).encode())
        for case in cases:
            graphs[case.graph_name] = case.graph
            if hasattr(case, "sparsifier"):
                graphs[case.sparsifier_name] = case.sparsifier
    for schema in set(map(schema_file, chosen)):
        with atomic_output(root / schema.name) as stream:
            stream.write(schema.read_bytes())
    (root / "graphs").mkdir()
    for name, graph in graphs.items():
        for ending in ("txt", "mtx"):
            write_graph(graph, root / "graphs" / f"{name}.{ending}")
    return sorted(path.relative_to(root) for path in root.rglob("*") if path.is_file())


def _document(kind: str, ids: set[str]) -> str:
    """Return a file's text with these cases only. It has one case to a line, and then its end."""
    head, body = cases_file(kind).read_text("utf-8").split(_CASES)
    *lines, end = (line.removesuffix(",") for line in body.rstrip().split("\n"))
    cases = ",\n".join(line for line in lines if json.loads(line)["id"] in ids)
    return f"{head}{_CASES}{cases}\n{end}\n"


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
