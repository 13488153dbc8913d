"""Copies of a predicate and its helpers in which `a <= b` reads `Operand(a) <= Operand(b)`.

Python has no hook on its operators, so the source is compiled again, as pytest does for `assert`.
A copy is made only if the untouched source compiles to the very code that it replaces.
"""

import __future__

import ast
import linecache
import re
from collections.abc import Iterator
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any

from certify.basics.quiet import no_warnings
from certify.claims.operands import Operand

# A tree can hold only plain constants, so this one holds the place of `Operand` until it is code.
_PLACE = "\0Operand"
_ARITHMETIC = ast.Add | ast.Sub | ast.Mult | ast.Div | ast.FloorDiv | ast.Mod | ast.Pow
_GLOBAL = re.compile(r"(?m)(^|[:;])\s*global\s")


def rewritten(predicate: Any) -> Any:
    """Return the copy, or None if the predicate's source cannot be found.

    The functions of its module that it names are copied too, into a copy of the module's
    namespace, unless their source sets a global, on which two namespaces would disagree.
    """
    if (code := _code_for(predicate.__code__)) is None:
        return None
    home, helpers, codes = predicate.__globals__, dict[str, CodeType](), [code]
    for name in (name for outer in codes for inner in _nested(outer) for name in inner.co_names):
        helper = home.get(name)
        is_ours = isinstance(helper, FunctionType) and helper.__globals__ is home
        if is_ours and name not in helpers and (found := _code_for(helper.__code__)):
            helpers[name] = found
            codes.append(found)
    if not helpers or any(_GLOBAL.search(_source(each)) for each in codes):
        return _copy(predicate, code, home)
    namespace = dict(home)
    namespace |= {name: _copy(home[name], each, namespace) for name, each in helpers.items()}
    return _copy(predicate, code, namespace)


def _copy(function: Any, code: CodeType, namespace: dict[str, Any]) -> Any:
    copy = FunctionType(code, namespace, None, function.__defaults__, function.__closure__)
    copy.__kwdefaults__, copy.__dict__ = function.__kwdefaults__, function.__dict__
    return copy


def _source(code: CodeType) -> str:
    return "".join(linecache.getlines(code.co_filename))


def _code_for(code: CodeType) -> CodeType | None:
    """A notebook compiles each statement by itself, which can give other code than a file does."""
    flags = code.co_flags & __future__.annotations.compiler_flag
    for line in (None, code.co_firstlineno):
        if found := _copies(_source(code), code.co_filename, flags, line).get(code):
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
