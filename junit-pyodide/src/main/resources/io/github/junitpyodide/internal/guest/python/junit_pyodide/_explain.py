"""Explains a rewritten `assert` that has failed."""

import ast
import builtins
import linecache
import sys
from types import ModuleType
from typing import Any

from . import _asserts, _errors
from ._differences import differences, for_diff_view
from ._messages import AssertExplanation
from ._text import cut, show

_UNSET = object()
_MOST_PARTS = 12
_OPERATORS = {
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Is: "is",
    ast.IsNot: "is not",
    ast.In: "in",
    ast.NotIn: "not in",
}


class _Explanation:
    def __init__(self, test: ast.expr, values: tuple[object, ...]) -> None:
        parts: list[ast.expr] = []

        def collect(part: ast.expr) -> ast.expr:
            parts.append(part)
            return part

        _asserts.wrap_parts(test, collect)
        self.values = {
            part: value for part, value in zip(parts, values, strict=True) if value is not _UNSET
        }
        self.in_headline: set[ast.expr] = set()
        self.test = test

    def reached(self, node: ast.expr) -> bool:
        return any(each in self.values for each in ast.walk(node))

    def headline(self, node: Any, *, nested: bool = False) -> str:
        if not self.reached(node):
            return "..."
        if node in self.values:
            self.in_headline.add(node)
            return show(self.values[node])
        if isinstance(node, ast.IfExp):
            taken = node.body if self.reached(node.body) else node.orelse
            return self.headline(taken, nested=nested)
        if isinstance(node, ast.Compare):
            text = self.headline(node.left)
            for operator, right in zip(node.ops, node.comparators, strict=True):
                text += f" {_OPERATORS[type(operator)]} {self.headline(right)}"
            return text
        if isinstance(node, ast.BoolOp):
            word = " and " if isinstance(node.op, ast.And) else " or "
            text = word.join(self.headline(value, nested=True) for value in node.values)
            return f"({text})" if nested else text
        return f"not {self.headline(node.operand, nested=True)}"

    def inner_parts(self) -> list[str]:
        lines = {
            f"where {cut(ast.unparse(part), 120)} = {show(value, 200)}": None
            for part, value in self.values.items()
            if part not in self.in_headline and not isinstance(value, ModuleType | type)
        }
        return list(lines)[-_MOST_PARTS:]

    def failed_equality(self) -> tuple[object, object] | None:
        node = self.test
        while isinstance(node, ast.BoolOp) and isinstance(node.op, ast.And):
            node = [value for value in node.values if self.reached(value)][-1]
        if not isinstance(node, ast.Compare):
            return None
        sides = [self.values[s] for s in [node.left, *node.comparators] if s in self.values]
        return (sides[-2], sides[-1]) if isinstance(node.ops[len(sides) - 2], ast.Eq) else None

    def describe(self) -> AssertExplanation:
        headline = f"assert {self.headline(self.test)}"
        details = self.inner_parts()
        if sides := self.failed_equality():
            return {**compare(*sides, details=details), "headline": headline}
        return {"headline": headline, "details": details, "compared": None}


def compare(actual: object, expected: object, details: list[str]) -> AssertExplanation:
    """Explain a failed `actual == expected`. The headline is left empty."""
    shown = for_diff_view(actual, expected)
    return {
        "headline": "",
        "details": differences(actual, expected) + details,
        "compared": {"actual": shown[0], "expected": shown[1]},
    }


def _failure(line: int, column: int, values: tuple[object, ...], *message: object) -> Exception:
    """Return the AssertionError that Python would raise, with the explanation attached."""
    error = AssertionError(*message)
    source = "".join(linecache.getlines(sys._getframe(1).f_code.co_filename))
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Assert) and (node.lineno, node.col_offset) == (line, column):
            setattr(error, _errors.EXPLANATION, _Explanation(node.test, values).describe())
    return error


def install() -> None:
    """Define the names that rewritten statements use."""
    vars(builtins).update({_asserts.UNSET: _UNSET, _asserts.FAILURE: _failure})
