"""Rewrites `assert` statements so that a failure knows the values of their parts.

    assert f(x) == 5, message

becomes, with names that no source can spell:

    @0 = @1 = @unset
    try:
        if not (@0 := f((@1 := x))) == 5:
            raise @failure(position, (@0, @1), message)
    finally:
        del @0, @1

Nothing is moved, so Python evaluates each part once and in its own order.
"""

import ast
from collections.abc import Callable
from typing import Any

UNSET = "@unset"
FAILURE = "@failure"

Wrap = Callable[[ast.expr], ast.expr]
# These nodes are not entered: `:=` is illegal inside them, or their children are not values.
_OPAQUE = (ast.Lambda, ast.GeneratorExp, ast.ListComp, ast.SetComp, ast.DictComp, ast.JoinedStr)
_WORTH_SHOWING = (ast.Name, ast.Call, ast.Attribute, ast.Subscript, ast.BinOp, ast.Await)
_BLOCKS = ("body", "orelse", "finalbody", "handlers", "cases")
_LOAD, _STORE, _DELETE = ast.Load(), ast.Store(), ast.Del()


def is_negation(node: ast.expr) -> bool:
    """Return whether the node has the form `not x`."""
    return isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not)


def wrap_parts(node: Any, wrap: Wrap) -> ast.expr:
    """Apply `wrap` to each part of a condition that a failure shows, in a fixed order."""
    if isinstance(node, ast.BoolOp):
        # Assigning the result of `and` or `or` would ask for an operand's truth twice.
        node.values = [wrap_parts(value, wrap) for value in node.values]
    elif isinstance(node, ast.Compare):
        node.left = wrap(_wrap_inside(node.left, wrap))
        node.comparators = [wrap(_wrap_inside(each, wrap)) for each in node.comparators]
    elif is_negation(node):
        node.operand = wrap_parts(node.operand, wrap)
    elif isinstance(node, ast.IfExp):
        node.test, node.body = wrap_parts(node.test, wrap), wrap_parts(node.body, wrap)
        node.orelse = wrap_parts(node.orelse, wrap)
    else:
        return wrap(_wrap_inside(node, wrap))
    condition: ast.expr = node
    return condition


def _wrap_inside(node: Any, wrap: Wrap) -> Any:
    def part(child: Any) -> Any:
        _wrap_inside(child, wrap)
        worth = isinstance(child, _WORTH_SHOWING) and getattr(child, "ctx", None).__class__ in {
            ast.Load,
            type(None),
        }
        return wrap(child) if worth else child

    if isinstance(node, ast.Call):
        # The called function is not wrapped, because `super()` must stay a call of a name.
        _wrap_inside(node.func, wrap)
        node.args = [part(argument) for argument in node.args]
        for keyword in node.keywords:
            keyword.value = part(keyword.value)
    elif isinstance(node, ast.expr) and not isinstance(node, _OPAQUE):
        for name in node._fields:
            child = getattr(node, name)
            if isinstance(child, ast.expr):
                setattr(node, name, part(child))
            elif isinstance(child, list):
                setattr(node, name, [part(each) for each in child])
    return node


def _rewritten(statement: ast.Assert) -> list[ast.stmt]:
    at: dict[str, Any] = {
        "lineno": statement.lineno,
        "col_offset": statement.col_offset,
        "end_lineno": statement.lineno,
        "end_col_offset": statement.col_offset,
    }
    slots: list[str] = []

    def record(part: ast.expr) -> ast.expr:
        slots.append(f"@{len(slots)}")
        return ast.NamedExpr(ast.Name(slots[-1], _STORE, **at), part, **at)

    def names(context: ast.expr_context) -> list[ast.expr]:
        return [ast.Name(slot, context, **at) for slot in slots]

    test = wrap_parts(statement.test, record)
    arguments: list[ast.expr] = [
        ast.Constant(statement.lineno, **at),
        ast.Constant(statement.col_offset, **at),
        ast.Tuple(names(_LOAD), _LOAD, **at),
    ]
    if statement.msg:
        arguments.append(statement.msg)
    fail = ast.Raise(ast.Call(ast.Name(FAILURE, _LOAD, **at), arguments, [], **at), None, **at)
    check = ast.If(ast.UnaryOp(ast.Not(), test, **at), [fail], [], **at)
    return [
        ast.Assign(names(_STORE), ast.Name(UNSET, _LOAD, **at), **at),
        ast.Try([check], [], [], [ast.Delete(names(_DELETE), **at)], **at),
    ]


def rewrite(node: Any) -> None:
    """Rewrite every `assert` in a tree."""
    for name in _BLOCKS:
        block = getattr(node, name, None)
        if isinstance(block, list):
            statements = []
            for statement in block:
                if isinstance(statement, ast.Assert):
                    statements += _rewritten(statement)
                else:
                    # Asserts directly in a class body stay as they are, because an Enum would turn
                    # the temporary names into members.
                    if isinstance(statement, ast.ClassDef):
                        for member in statement.body:
                            rewrite(member)
                    else:
                        rewrite(statement)
                    statements.append(statement)
            block[:] = statements
