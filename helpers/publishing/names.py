"""Which names some code sets and uses, and so what depends on the code that is withheld."""

import ast
from collections.abc import Iterable

from helpers.paper.declaration import python

DEFINITIONS = ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef
FILLING = "add", "append", "extend", "insert", "setdefault", "update"  # methods of containers


def statements(code: str) -> list[ast.stmt]:
    return ast.parse(python(code)).body


def used(code: Iterable[ast.stmt]) -> set[str]:
    """The names that the statements read, but for their own loop variables and arguments."""
    found = set()
    for statement in code:
        nodes = list(ast.walk(statement))
        targets = [n.target for n in nodes if isinstance(n, ast.For | ast.comprehension)]
        items = (n for n in nodes if isinstance(n, ast.withitem))
        targets += [item.optional_vars for item in items if item.optional_vars]
        own = {n.id for target in targets for n in ast.walk(target) if isinstance(n, ast.Name)}
        own |= {node.arg for node in nodes if isinstance(node, ast.arg)}
        found |= {n.id for n in nodes if isinstance(n, ast.Name) and _is_read(n)} - own
        found |= {_base(n.target) for n in nodes if isinstance(n, ast.AugAssign)}
    return found


def bound(code: Iterable[ast.AST]) -> set[str]:
    """The global names that the statements assign, define or import."""
    found = set()
    for node in code:
        if isinstance(node, DEFINITIONS):
            found.add(node.name)
        elif isinstance(node, ast.alias):
            found.add(node.asname or node.name.split(".")[0])
        elif isinstance(node, ast.Name) and not _is_read(node):
            found.add(node.id)
        elif not isinstance(node, ast.comprehension):
            found |= bound(ast.iter_child_nodes(node))
    return found


def changed(statement: ast.stmt) -> set[str]:
    """The names that it binds to a value, or whose object it fills, as `table["a"] = 1` does."""
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return set()
    found = bound([statement])
    for node in () if isinstance(statement, DEFINITIONS) else ast.walk(statement):
        if isinstance(node, ast.Subscript | ast.Attribute) and not _is_read(node):
            found.add(_base(node))
        elif isinstance(node, ast.Call) and getattr(node.func, "attr", "") in FILLING:
            found.add(_base(node.func))
    return found - {""}


def _is_read(node: ast.Name | ast.Subscript | ast.Attribute) -> bool:
    return isinstance(node.ctx, ast.Load)


def _base(node: ast.expr) -> str:
    while isinstance(node, ast.Subscript | ast.Attribute):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""
