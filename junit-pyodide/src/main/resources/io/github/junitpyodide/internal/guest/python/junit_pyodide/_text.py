"""Makes text for failures that is bounded, and safe from a broken `__repr__` or `__str__`."""

from collections.abc import Callable


def cut(text: str, limit: int) -> str:
    """Return the text, or its head and tail with a mark between them if it exceeds the limit."""
    if len(text) <= limit:
        return text
    head = limit * 3 // 4
    mark = f"...[{len(text) - limit:,} characters cut]..."
    return text[:head] + mark + text[len(text) - (limit - head) :]


def render(value: object, how: Callable[[object], str], limit: int) -> str:
    """Return `how(value)` within the limit, or a description of the error that it raised."""
    try:
        return cut(how(value), limit)
    except Exception as error:
        return f"<{type(value).__qualname__} whose {how.__name__}() raised {type(error).__name__}>"


def show(value: object, limit: int = 400) -> str:
    """Return the value's repr within the limit."""
    return render(value, repr, limit)


def type_name(kind: type) -> str:
    """Return a class's name as a traceback prints it."""
    if kind.__module__ in {"builtins", "__main__"}:
        return kind.__qualname__
    return f"{kind.__module__}.{kind.__qualname__}"
