"""The state of a class or of a test: a `__main__`, handles, tasks, streams and a directory."""

import builtins
import os
import sys
from contextlib import suppress
from types import ModuleType

from . import _limits, _source, _stdio
from ._background import Background


class Scope:
    """A scope starts with its parent's names, and restores the streams and directory at its end."""

    def __init__(self, number: int, parent: "Scope | None") -> None:
        self.number = number
        self.module = ModuleType("__main__")
        self.names = vars(self.module)
        self.names.update(parent.names if parent else {"__builtins__": builtins})
        self.background = Background()
        self.handles: list[int] = []
        self.snippets: list[str] = []
        self._streams = _stdio.save()
        self._directory = os.getcwd()

    def close(self) -> list[BaseException]:
        """End the scope, and return the errors of its background work."""
        del _scopes[self.number]
        for handle in self.handles:
            objects.pop(handle, None)
        _stdio.restore(self._streams)
        try:
            os.chdir(self._directory)
        except OSError:
            with suppress(OSError):
                os.makedirs(self._directory)
                os.chdir(self._directory)
        _limits.listen()
        self.background.fail_unawaited()
        return self.background.close()

    def forget_snippets(self) -> None:
        """Drop the source of `run` and `eval`, once no error needs it."""
        for file in self.snippets:
            _source.forget(file)


_scopes: dict[int, Scope] = {}
objects: dict[int, object] = {}


def enter(path: list[int]) -> Scope:
    """Make the last scope of a path the current one. A scope is created when first named."""
    scope = None
    for number in path:
        if number not in _scopes:
            _scopes[number] = Scope(number, scope)
        scope = _scopes[number]
    scope = _scopes[path[-1]]
    sys.modules["__main__"] = scope.module
    scope.background.activate()
    return scope
