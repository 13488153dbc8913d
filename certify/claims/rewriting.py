"""Copies of a predicate and its helpers in which `a <= b` reads `Operand(a) <= Operand(b)`.

Python has no hook on its operators, so the source is compiled again, as pytest does for `assert`.
A copy is made only if the untouched source compiles to the very code that it replaces.
"""

import __future__

import ast
import gc
import inspect
import linecache
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

from certify.basics.quiet import no_warnings
from certify.claims.operands import Operand
from reference.arithmetic.contexts import EXCLUSIVE

# A tree can hold only plain constants, so this one holds the place of `Operand` until it is code.
_PLACE = "\0Operand"
_ARITHMETIC = ast.Add | ast.Sub | ast.Mult | ast.Div | ast.FloorDiv | ast.Mod | ast.Pow


class Rewritten:
    """Copies of the code of a predicate, and of the functions of its module that it reaches.

    Only code is replaced, so each function keeps its identity, globals, closure and defaults.
    """

    def __init__(self, predicate: Any) -> None:
        with EXCLUSIVE:
            found = {function: _code_for(function.__code__) for function in _reached(predicate)}
        self._copies = {function: code for function, code in found.items() if code}
        self.has_source = inspect.unwrap(predicate) in self._copies

    @contextmanager
    def in_place(self) -> Iterator[None]:
        """Inside this block the functions run the copies. Other threads' claims wait."""
        with EXCLUSIVE:
            before = {function: function.__code__ for function in self._copies}
            try:
                for function, code in self._copies.items():
                    function.__code__ = code
                yield
            finally:
                for function, code in before.items():
                    function.__code__ = code


def _reached(predicate: Any) -> Iterator[FunctionType]:
    """Follow names, closures, defaults, decorators, containers and the module's own classes."""
    home, pending, seen = inspect.unwrap(predicate).__globals__, [predicate], {id(predicate)}
    for value in pending:
        if isinstance(value, FunctionType):
            parts = [value.__closure__, value.__defaults__, value.__kwdefaults__, value.__dict__]
            if value.__globals__ is home:
                yield value
                parts += [home.get(n) for code in _nested(value.__code__) for n in code.co_names]
        elif isinstance(value, type) and value.__module__ != home.get("__name__"):
            continue
        else:
            parts = [] if isinstance(value, ModuleType) else gc.get_referents(value)
        for part in filter(gc.is_tracked, parts):
            if id(part) not in seen:
                seen.add(id(part))
                pending.append(part)


def _code_for(code: CodeType) -> CodeType | None:
    """A notebook compiles each statement by itself, which can give other code than a file does."""
    flags = code.co_flags & __future__.annotations.compiler_flag
    linecache.checkcache(code.co_filename)
    source = "".join(linecache.getlines(code.co_filename))
    for line in (None, code.co_firstlineno):
        if found := _copies(source, code.co_filename, flags, line).get(code):
            return found
    return None


@lru_cache(maxsize=32)
def _copies(source: str, filename: str, flags: int, line: int | None) -> dict[CodeType, CodeType]:
    """Return the copy of each piece of code in the source, or in the statement at this line."""
    try:
        with no_warnings():
            tree = ast.parse(source)
            if line:
                tree.body = [s for s in tree.body if (s.end_lineno or 0) >= line][:1]
            old = compile(tree, filename, "exec", flags, dont_inherit=True)
            tree = ast.fix_missing_locations(_Wrapper().visit(tree))
            new = compile(tree, filename, "exec", flags, dont_inherit=True)
        pairs = list(zip(_nested(old), _nested(_filled(new)), strict=True))
    except (SyntaxError, ValueError, RecursionError):
        return {}
    return {a: b for a, b in pairs if (a.co_name, a.co_freevars) == (b.co_name, b.co_freevars)}


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _filled(constant: Any) -> Any:
    if isinstance(constant, CodeType):
        return constant.replace(co_consts=tuple(map(_filled, constant.co_consts)))
    return Operand if constant == _PLACE else constant


class _Wrapper(ast.NodeTransformer):
    """Filters and hypotheses are checked like the rest, but are not shown with a counterexample."""

    is_shown = True

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        if any(isinstance(op, ast.Is | ast.IsNot) for op in node.ops):
            return self.generic_visit(node)
        sides = [node.left, *node.comparators]
        sources = [
            ast.unparse(ast.Compare(left, [op], [right])) if self.is_shown else ""
            for left, op, right in zip(sides, node.ops, sides[1:], strict=False)
        ]
        node.left, *node.comparators = map(self._wrapped, sides, [*sources, ""])
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        if not isinstance(node.op, _ARITHMETIC):
            return self.generic_visit(node)
        node.left, node.right = self._wrapped(node.left), self._wrapped(node.right)
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        is_hypothesis = "assume" in (getattr(node.func, name, "") for name in ("id", "attr"))
        return self._unshown(node) if is_hypothesis else self.generic_visit(node)

    def visit_comprehension(self, node: ast.comprehension) -> ast.AST:
        return self._unshown(node)

    def visit_MatchValue(self, node: ast.MatchValue) -> ast.AST:
        return node  # a pattern may hold only constants

    def _unshown(self, node: ast.AST) -> ast.AST:
        before, self.is_shown = self.is_shown, False
        self.generic_visit(node)
        self.is_shown = before
        return node

    def _wrapped(self, node: ast.expr, source: str = "") -> ast.expr:
        maker = ast.Attribute(ast.Constant(_PLACE), "of", ast.Load())
        call = ast.Call(maker, [self.visit(node), ast.Constant(source)], [])
        return ast.copy_location(call, node)
