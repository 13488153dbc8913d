"""The tree keeps its shape. import-linter holds the floors; these are the rules that it cannot."""

import ast
import os
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import grimp
import pytest

ROOT = Path(__file__).parents[1]


def test_no_modules_import_each_other_in_a_circle():
    graph = grimp.build_graph(
        "certify", "reference", exclude_type_checking_imports=True, cache_dir=None
    )
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) == len(imports)


def test_only_the_checker_lies_loose():
    loose = {path.name for path in (ROOT / "certify").glob("*.py")}
    assert loose == {"__init__.py", "__main__.py", "checker.py"}


def private_attributes(package):
    """Return each x._name, and whether x is `self`."""
    return {
        (node.attr, getattr(node.value, "id", None) == "self")
        for path in (ROOT / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Attribute) and node.attr[0] == "_" != node.attr[-1]
    }


@pytest.mark.slow
def test_certify_touches_no_private_attribute_of_the_reference():
    theirs = {name for name, own in private_attributes("reference") if own}
    assert {"_tails", "_flint"} <= theirs
    assert not theirs & {name for name, own in private_attributes("certify") if not own}


@pytest.mark.parametrize("file", ["reference.py", "reference/__init__.py"])
@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["-c", "import certify"], 1),
        (["-c", "import reference; from certify.testing import fixtures"], 1),
        (["-m", "certify", "check", "g", "h"], 2),
    ],
)
def test_a_users_own_reference_is_named(tmp_path, file, arguments, code):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).write_text("x = 1\n")
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    done = subprocess.run(
        [sys.executable, *arguments], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert done.returncode == code
    assert f"{tmp_path / Path(file).parts[0]} hides" in done.stderr.splitlines()[-1]
