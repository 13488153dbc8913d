"""The rewrite of functions that Python has already compiled, as in a notebook or a test."""

import __future__

import ast
import gc
import inspect
import linecache
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

from certify.basics.quiet import no_warnings
from certify.claims.origins import is_library
from certify.claims.rewriting.modules import MARK
from certify.claims.rewriting.syntax import compiled, rewritten
from reference.arithmetic.contexts import EXCLUSIVE


class Rewritten:
    """Rewritten code for a predicate, and for each function of the user's that it can reach.

    Only code is replaced, so each function keeps its identity, globals, closure and defaults.
    `unread` names the functions whose source could not be found.
    """

    def __init__(self, predicate: Any) -> None:
        self._home = inspect.unwrap(predicate).__globals__
        self._copies: dict[FunctionType, CodeType] = {}
        self.unread: set[str] = set()
        self._add([predicate])

    @contextmanager
    def in_place(self, arguments: Iterable[Any]) -> Iterator[None]:
        """Inside this block the functions run the rewritten code. Other threads' claims wait."""
        with EXCLUSIVE:
            self._add([x for x in arguments if callable(x)])
            before = {function: function.__code__ for function in self._copies}
            try:
                for function, code in self._copies.items():
                    function.__code__ = code
                yield
            finally:
                for function, code in before.items():
                    function.__code__ = code

    def _add(self, roots: list[Any]) -> None:
        with EXCLUSIVE:
            for function in _reached(roots, self._home):
                if MARK in function.__globals__:
                    continue
                if code := _copy(function.__code__):
                    self._copies[function] = code
                elif function in roots or function.__code__.co_filename != "<string>":
                    self.unread.add(function.__name__)  # but not a method that `dataclass` made


def _reached(pending: list[Any], home: dict[str, Any]) -> Iterator[FunctionType]:
    """Follow names, closures, defaults, decorators, containers, classes and modules."""
    pending, seen = list(pending), set(map(id, pending))
    for value in pending:
        parts: list[Any] = []
        if isinstance(value, FunctionType):
            parts = [value.__closure__, value.__defaults__, value.__kwdefaults__, value.__dict__]
            if (names := value.__globals__) is home or not is_library(names.get("__name__")):
                yield value
                used = {name for code in _nested(value.__code__) for name in code.co_names}
                parts += [*map(names.get, used), *map(sys.modules.get, used)]
        elif isinstance(value, ModuleType):
            if not is_library(value.__name__):
                parts = [x for name, x in vars(value).items() if not name.startswith("__")]
        elif not isinstance(value, type) or _is_users(value, home):
            parts = gc.get_referents(value)
        for part in filter(gc.is_tracked, parts):
            if id(part) not in seen:
                seen.add(id(part))
                pending.append(part)


def _is_users(kind: type, home: dict[str, Any]) -> bool:
    return kind.__module__ == home.get("__name__") or not is_library(kind.__module__)


def _copy(code: CodeType) -> CodeType | None:
    """Return the rewritten code, if the source on file compiles to exactly this code.

    A notebook compiles each statement by itself, which can give other code than a file does.
    """
    flags = code.co_flags & __future__.annotations.compiler_flag
    linecache.checkcache(code.co_filename)
    source = "".join(linecache.getlines(code.co_filename))
    for line in (None, code.co_firstlineno):
        if found := _copies(source, code.co_filename, flags, line).get(code):
            return found
    return None


@lru_cache(maxsize=32)
def _copies(source: str, filename: str, flags: int, line: int | None) -> dict[CodeType, CodeType]:
    """Map each piece of code in the source, or in the statement at this line, to its rewrite."""
    try:
        with no_warnings():
            tree = ast.parse(source)
            if line:
                tree.body = [s for s in tree.body if (s.end_lineno or 0) >= line][:1]
            old = compile(tree, filename, "exec", flags, dont_inherit=True)
            new = compiled(rewritten(tree, source).body, filename, flags)
        pairs = list(zip(_nested(old), _nested(new), strict=True))
    except (SyntaxError, ValueError, RecursionError):
        return {}
    return {a: b for a, b in pairs if (a.co_name, a.co_freevars) == (b.co_name, b.co_freevars)}


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)
