"""Which claims of a file a slip at its top level may reach."""

import ast
from collections.abc import Mapping


def spread(source: bytes, slips: Mapping[int, str]) -> dict[int, str]:
    """Return a slip for each line of each top-level statement that one may reach.

    A slip passes from a statement to each that mentions a name which it may have set or changed.
    """
    statements = ast.parse(source).body if slips else []
    made = {name for statement in statements for name in _bound(statement)}
    pending = [(s, slip) for line, slip in slips.items() for s in statements if line in _lines(s)]
    reached: dict[int, str] = {}
    for statement, slip in pending:
        if statement.lineno not in reached:
            reached |= dict.fromkeys(_lines(statement), slip)
            changed = _changed(statement) & made
            pending += [(other, slip) for other in statements if _names(other) & changed]
    return reached


def _changed(statement: ast.stmt) -> set[str]:
    """A loop or a bare call may change, in place, anything that it mentions."""
    if isinstance(statement, ast.Assign):
        return {name for target in statement.targets for name in _names(target)}
    is_definition = isinstance(statement, ast.FunctionDef | ast.ClassDef)
    return _bound(statement) | (set() if is_definition else _names(statement))


def _bound(node: ast.AST) -> set[str]:
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return {node.name}
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        return {node.id}
    return {name for child in ast.iter_child_nodes(node) for name in _bound(child)}


def _names(node: ast.AST) -> set[str]:
    return {inner.id for inner in ast.walk(node) if isinstance(inner, ast.Name)}


def _lines(statement: ast.stmt) -> range:
    first = min(node.lineno for node in [statement, *getattr(statement, "decorator_list", ())])
    return range(first, (statement.end_lineno or first) + 1)
