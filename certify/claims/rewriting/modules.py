"""The rewrite of a claims file, and of the user's modules that it imports, as they are loaded."""

import __future__

import ast
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import decode_source
from types import ModuleType
from typing import Any

from certify.basics.remarks import Remark
from certify.claims.judge import ClaimJudge
from certify.claims.origins import is_installed
from certify.claims.rewriting.numbers import Tainted
from certify.claims.rewriting.syntax import compiled, rewritten
from certify.claims.statements import collected
from reference.arithmetic.judging import judged_by

# A module that was rewritten as it was loaded has a variable of this name.
MARK = "__rewritten__"


def execute(source: bytes, module: ModuleType, filename: str) -> None:
    """Run a module's source, rewritten. A slip taints what its top-level statement made."""
    tree, names = ast.parse(source, filename), vars(module)
    flags = compile(tree, filename, "exec", dont_inherit=True).co_flags
    flags &= __future__.annotations.compiler_flag
    names[MARK] = True
    for statement in rewritten(tree, decode_source(source)).body:
        before, claims, earlier = dict(names), collected(), len(collected())
        with judged_by(judge := ClaimJudge(filename)):
            exec(compiled([statement], filename, flags), names)
        if slip := judge.slip or judge.doubt:
            claims[earlier:] = [replace(claim, slip=slip) for claim in claims[earlier:]]
            _taint(names, before, statement, slip)


def _taint(names: dict[str, Any], before: dict[str, Any], node: ast.stmt, slip: Remark) -> None:
    """Taint each variable that the statement set, and each mutable one that it may have changed."""
    mentioned = {part.id for part in ast.walk(node) if isinstance(part, ast.Name)}
    only_binds = isinstance(node, ast.FunctionDef | ast.ClassDef) or (
        isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name | ast.Tuple)
    )
    for name, x in names.items():
        hashing: Any = type(x).__hash__
        is_mutable = hashing in (None, object.__hash__) and not callable(x)
        may_change = not only_binds and name in mentioned and is_mutable
        is_set = name not in before or before[name] is not x
        if (is_set or may_change) and not isinstance(x, ModuleType) and not name.startswith("__"):
            names[name] = Tainted(x, slip)


class _Loader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        execute(self.get_data(self.path), module, self.path)


class _Finder:
    """Finds modules as Python does, and gives the user's own to `_Loader`."""

    def __init__(self) -> None:
        self.loaded: list[str] = []

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path, target)
        if not (spec and spec.origin and type(spec.loader) is SourceFileLoader):
            return None
        if is_installed(name, spec.origin):
            return None
        spec.loader = _Loader(name, spec.origin)
        self.loaded.append(name)
        return spec


@contextmanager
def rewriting_imports() -> Iterator[None]:
    """Rewrite the user's modules that are first imported in this block, and then forget them."""
    sys.meta_path.insert(sys.meta_path.index(PathFinder), finder := _Finder())
    try:
        yield
    finally:
        sys.meta_path.remove(finder)
        for name in finder.loaded:
            module, (package, _, last) = sys.modules.pop(name, None), name.rpartition(".")
            if module and getattr(sys.modules.get(package), last, None) is module:
                delattr(sys.modules[package], last)
