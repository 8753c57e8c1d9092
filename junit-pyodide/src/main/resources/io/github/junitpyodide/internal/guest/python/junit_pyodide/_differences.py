"""Finds where two unequal values first differ."""

from collections.abc import Mapping, Sequence, Set
from typing import Any

from ._text import render, show

_MOST_LINES = 5
_DEEPEST = 50
_SHORT_TEXT = 20
_CONTEXT = 24
_LONGEST_FOR_DIFF = 200_000


def common_prefix(left: Sequence[Any], right: Sequence[Any]) -> int:
    """Return the length of the common prefix. Bisection leaves the comparing to C."""
    low, high = 0, min(len(left), len(right))
    while low < high:
        middle = (low + high + 1) // 2
        if left[low:middle] == right[low:middle]:
            low = middle
        else:
            high = middle - 1
    return low


def _around(text: Sequence[Any], index: int, reach: int) -> str:
    start, end = max(0, index - reach), index + reach
    return ("..." if start else "") + repr(text[start:end]) + ("..." if end < len(text) else "")


def _in_texts(left: Any, right: Any) -> str:
    index = common_prefix(left, right)
    where = f"index {index}"
    if isinstance(left, str) and (line := left.count("\n", 0, index)):
        where += f" (line {line + 1})"
    sides = f"{_around(left, index, _CONTEXT)} != {_around(right, index, _CONTEXT)}"
    return f"first difference at {where}: {sides}"


def _fields(value: object) -> list[str]:
    kind = type(value)
    if hasattr(kind, "__dataclass_fields__"):
        return [name for name, field in kind.__dataclass_fields__.items() if field.compare]
    if hasattr(kind, "__attrs_attrs__"):
        return [field.name for field in kind.__attrs_attrs__ if field.eq]
    return list(getattr(kind, "__struct_fields__", getattr(kind, "_fields", ())))


class _Search:
    def __init__(self) -> None:
        self.lines: list[str] = []

    def note(self, path: str, text: str) -> None:
        self.lines.append(f"{path}: {text}" if path else text)

    def full(self) -> bool:
        return len(self.lines) > _MOST_LINES

    def visit(self, left: Any, right: Any, path: str, depth: int) -> None:
        if depth and (self.full() or left is right or left == right):
            return
        before = len(self.lines)
        if depth < _DEEPEST:
            self.descend(left, right, path, depth + 1)
        if len(self.lines) > before:
            return
        if path:
            self.note(path, f"{show(left, 120)} != {show(right, 120)}")
        if type(left) is not type(right) and show(left) == show(right):
            self.note(path, f"the types differ: {type(left)} != {type(right)}")

    def descend(self, left: Any, right: Any, path: str, depth: int) -> None:
        def both(kind: Any) -> bool:
            return isinstance(left, kind) and isinstance(right, kind)

        if both(str) or both(bytes | bytearray):
            if max(len(left), len(right)) > _SHORT_TEXT:
                self.note(path, _in_texts(left, right))
        elif type(left) is type(right) and (names := _fields(left)):
            for name in names:
                self.visit(getattr(left, name), getattr(right, name), f"{path}.{name}", depth)
        elif both(Mapping):
            for key in left:
                if key in right:
                    self.visit(left[key], right[key], f"{path}[{show(key, 60)}]", depth)
            self.extras(left, right, path, "keys")
        elif both(Set):
            self.extras(left, right, path, "items")
        elif both(list) or both(tuple):
            for index, (one, other) in enumerate(zip(left, right, strict=False)):
                self.visit(one, other, f"{path}[{index}]", depth)
            if len(left) != len(right):
                extra = show(max(left, right, key=len)[min(len(left), len(right))], 120)
                self.note(path, f"length {len(left)} != {len(right)}; first extra item: {extra}")

    def extras(self, left: Any, right: Any, path: str, what: str) -> None:
        for side, these, those in (("left", left, right), ("right", right, left)):
            if only := [each for each in these if each not in those]:
                self.note(path, f"{what} only on the {side}: {show(only, 200)}")


def differences(left: object, right: object) -> list[str]:
    """Return a few lines that say where the values differ, or none if that is obvious."""
    search = _Search()
    try:
        search.visit(left, right, "", 0)
    except Exception as error:
        search.note("", f"comparing the parts raised {type(error).__name__}")
    return [*search.lines[:_MOST_LINES], "and more"] if search.full() else search.lines


def _pretty(value: object) -> str:
    text = repr(value)
    if 80 < len(text) < _LONGEST_FOR_DIFF:
        import pprint

        return pprint.pformat(value)
    return text


def for_diff_view(left: object, right: object) -> tuple[str, str]:
    """Return both values as text that an IDE can compare line by line."""
    if type(left) is str and type(right) is str:
        if max(len(left), len(right)) <= _LONGEST_FOR_DIFF:
            return left, right
        index = common_prefix(left, right)
        return _around(left, index, 2000), _around(right, index, 2000)
    return render(left, _pretty, _LONGEST_FOR_DIFF), render(right, _pretty, _LONGEST_FOR_DIFF)
