"""Compile source so that `f(a / 3)` reads `value(callee(f)(arithmetic("Div", a, 3)))`."""

import ast
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import CodeType
from typing import Any

from certify.claims.rewriting import hooks

# A tree can hold only plain constants, so this one stands for the module `hooks` until it is code.
_HOOKS = "\0hooks"
_COLLECTED = ast.ListComp | ast.SetComp | ast.GeneratorExp
_UNTOUCHED_FIELDS = {"annotation", "returns", "pattern", "type_params"}


def rewritten(tree: ast.Module, source: str) -> ast.Module:
    """Rewrite the tree of this source in place, and return it."""
    return ast.fix_missing_locations(_Rewriter(source).visit(tree))


def compiled(statements: list[ast.stmt], filename: str, flags: int) -> CodeType:
    """Return the code of statements that were rewritten."""
    return _linked(compile(ast.Module(statements, []), filename, "exec", flags, dont_inherit=True))


def _linked(constant: Any) -> Any:
    if isinstance(constant, CodeType):
        return constant.replace(co_consts=tuple(map(_linked, constant.co_consts)))
    return hooks if constant == _HOOKS else constant


class _Rewriter(ast.NodeTransformer):
    """`is_shown` is False in filters and hypotheses, which a counterexample does not quote.

    `conclusions` maps each comparison that a function returns to the line where that starts.
    `loops` holds the targets of the enclosing `for` statements of the current function.
    """

    def __init__(self, source: str) -> None:
        self.lines, self.is_shown, self.start = source.encode().splitlines(), True, 0
        self.conclusions: dict[ast.AST, int] = {}
        self.loops: list[ast.expr] = []

    def generic_visit(self, node: ast.AST) -> Any:
        kept = {name: getattr(node, name) for name in _UNTOUCHED_FIELDS if hasattr(node, name)}
        vars(node).update(dict.fromkeys(kept))
        if isinstance(node, ast.If | ast.IfExp | ast.While | ast.Assert):
            node.test = _as_truth(node.test)
        elif isinstance(node, ast.BoolOp):
            node.values = list(map(_as_truth, node.values))
        elif isinstance(node, ast.UnaryOp):
            node.operand = _as_truth(node.operand)
        super().generic_visit(node)
        vars(node).update(kept)
        return node

    def visit_Constant(self, node: ast.Constant) -> ast.AST:
        if not isinstance(node.value, float):
            return node
        text = repr(node.value)
        with suppress(ValueError, IndexError):  # Python 3.11 misplaces the parts of an f-string
            typed = self.lines[node.lineno - 1][node.col_offset : node.end_col_offset].decode()
            text = typed.replace("_", "") if float(typed) == node.value else text
        return _hook(node, "literal", text)

    def visit_Name(self, node: ast.Name | ast.Subscript | ast.Attribute) -> ast.AST:
        self.generic_visit(node)
        return _hook(node, "value", node) if isinstance(node.ctx, ast.Load) else node

    visit_Subscript = visit_Name

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        if isinstance(node.value, ast.Constant) and node.value.value == _HOOKS:
            return node
        if node.attr.startswith("is_") and isinstance(node.ctx, ast.Load):
            return _hook(node, "asked", self.visit(node.value), node.attr)
        return self.visit_Name(node)

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        sides = self.visit(node.left), self.visit(node.right)
        return _hook(node, "arithmetic", type(node.op).__name__, *sides)

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        self.generic_visit(node)
        if not isinstance(node.target, ast.Name):
            node.target.value = _hook(node, "Place", node.target.value)
            return node
        before = _hook(node, "value", ast.Name(node.target.id, ast.Load()))
        after = _hook(node, "arithmetic", f"{type(node.op).__name__}=", before, node.value)
        return ast.copy_location(ast.Assign([node.target], after), node)

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        sides = [node.left, *node.comparators]
        if any(isinstance(op, ast.Is | ast.IsNot) for op in node.ops):
            if isinstance(node.left, ast.Attribute) and list(map(ast.unparse, sides[1:])) == [
                "None"
            ]:
                node.left.value = self.visit(node.left.value)
                return node  # `e.is_positive is None` asks only what SymPy knows
            return self.generic_visit(node)
        sources = [
            ast.unparse(ast.Compare(left, [op], [right])) if self.is_shown else ""
            for left, op, right in zip(sides, node.ops, sides[1:], strict=False)
        ]
        node.left, *node.comparators = (
            _hook(side, "Side", self.visit(side), source, self.conclusions.get(node, 0))
            for side, source in zip(sides, [*sources, ""], strict=True)
        )
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        name, inner = _called(node), node.args[0] if node.args else None
        is_quantifier = name in ("all", "any") and isinstance(inner, _COLLECTED)
        if is_quantifier and isinstance(inner, _COLLECTED):
            inner.elt = _as_truth(inner.elt)
        elif name == "bool" and inner:
            node.args[0] = _as_truth(inner)
        with self._setting(is_shown=self.is_shown and name != "assume"):
            self.generic_visit(node)
            if is_quantifier and isinstance(inner, ast.GeneratorExp) and self.is_shown:
                targets = [loop.target for loop in inner.generators]
                inner.elt = _hook(inner, "step", inner.elt, name == "any", _variables(targets))
        for keyword in node.keywords:
            if keyword.arg == "key" and name in ("min", "max", "sorted", "sort"):
                keyword.value = _hook(node, "callee", keyword.value)
        node.func = _hook(node.func, "callee", node.func)
        return _hook(node, "value", node)

    def visit_comprehension(self, node: ast.comprehension) -> ast.AST:
        node.ifs = list(map(_as_truth, node.ifs))
        with self._setting(is_shown=False):
            return self.generic_visit(node)

    def visit_For(self, node: ast.For) -> ast.AST:
        otherwise, node.orelse = node.orelse, []
        with self._setting(loops=[*self.loops, node.target]):
            self.generic_visit(node)
        node.orelse = list(map(self.visit, otherwise))
        return node

    def visit_FunctionDef(self, node: ast.FunctionDef | ast.Lambda) -> ast.AST:
        start = min(part.lineno for part in [node, *getattr(node, "decorator_list", ())])
        if isinstance(node, ast.Lambda) and start != self.start:
            self.conclusions |= dict.fromkeys(_conjuncts(node.body), start)
        with self._setting(start=start, loops=[]):
            return self.generic_visit(node)

    visit_Lambda = visit_FunctionDef

    def visit_Return(self, node: ast.Return) -> ast.AST:
        self.conclusions |= dict.fromkeys(_conjuncts(node.value), self.start)
        self.generic_visit(node)
        if self.loops and isinstance(node.value, ast.Constant) and node.value.value is False:
            node.value = _hook(node, "step", node.value, False, _variables(self.loops))
        return node

    @contextmanager
    def _setting(self, **state: Any) -> Iterator[None]:
        before = {name: getattr(self, name) for name in state}
        vars(self).update(state)
        yield
        vars(self).update(before)


def _hook(place: ast.AST, name: str, *arguments: Any) -> ast.expr:
    function = ast.Attribute(ast.Constant(_HOOKS), name, ast.Load())
    given = [x if isinstance(x, ast.expr) else ast.Constant(x) for x in arguments]
    return ast.copy_location(ast.Call(function, given, []), place)


def _called(node: ast.Call) -> str:
    return getattr(node.func, "id", "") or getattr(node.func, "attr", "")


def _as_truth(node: ast.expr) -> ast.expr:
    """Guard a comprehension of conditions that stands where one truth value is wanted."""
    if not isinstance(node, _COLLECTED):
        return node
    is_negation = isinstance(node.elt, ast.UnaryOp) and isinstance(node.elt.op, ast.Not)
    is_condition = is_negation or isinstance(node.elt, ast.Compare | ast.BoolOp)
    return _hook(node, "conditions", node) if is_condition else node


def _conjuncts(node: ast.expr | None) -> Iterator[ast.Compare]:
    """Yield the comparisons that must all be true for an expression to be true."""
    if isinstance(node, ast.Compare):
        yield node
    elif isinstance(node, ast.BoolOp) and isinstance(node.op, ast.And):
        for part in node.values:
            yield from _conjuncts(part)
    elif isinstance(node, ast.Call) and _called(node) == "all" and node.args:
        yield from _conjuncts(getattr(node.args[0], "elt", None))


def _variables(targets: list[ast.expr]) -> ast.Dict:
    """Return an expression for the dictionary of these loops' variables."""
    parts = (part for target in targets for part in ast.walk(target))
    names = [x.id for x in parts if isinstance(x, ast.Name) and x.id != "_"]
    return ast.Dict([ast.Constant(x) for x in names], [ast.Name(x, ast.Load()) for x in names])
