"""A pure Python package with no dependencies."""

from typing import NoReturn


class TinyError(Exception):
    """An exception whose class exists only in this wheel."""


def greet(name: str) -> str:
    return f"Hello, {name}!"


def fail(message: str) -> NoReturn:
    raise TinyError(message)
