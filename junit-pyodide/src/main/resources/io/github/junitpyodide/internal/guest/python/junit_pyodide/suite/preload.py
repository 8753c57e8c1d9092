"""Imports pytest for a snapshot, and later tells whether a fresh import would give the same."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.machinery import PathFinder, SourceFileLoader
from pathlib import Path
from typing import Any

from .._bytecode import STANDARD_LIBRARY

# The imports depended on where each top-level name was found, and on these environment variables.
_origins: dict[str, str | None] = {}
_variables: dict[str, str | None] = {}


class _NameRecorder:
    def __init__(self) -> None:
        self.names: set[str] = set()

    def find_spec(self, name: str, *_: object) -> None:
        self.names.add(name.partition(".")[0])


@contextmanager
def _recording_variables() -> Iterator[None]:
    kind: Any = type(os.environ)
    read, before = kind.__getitem__, dict(os.environ)

    def recorded(variables: object, name: str) -> object:
        if variables is os.environ:
            _variables[name] = before.get(name)
        return read(variables, name)

    kind.__getitem__ = recorded
    try:
        yield
    finally:
        kind.__getitem__ = read


def _origin(name: str) -> str | None:
    """Return where a name is found outside the standard library, which no project can change."""
    path = list(sys.path)
    standard = path.index(STANDARD_LIBRARY)
    is_standard = name in sys.stdlib_module_names and name in sys.modules
    del path[standard : None if is_standard else standard + 1]
    spec = PathFinder.find_spec(name, path) if path else None
    return (spec.origin or "a namespace package") if spec else None


def _compile_ahead() -> None:
    """Fill the bytecode cache for another guest that is importing pytest at the same time.

    The files that the other guest needs last are compiled first, so that little is compiled twice.
    """
    own = Path(__file__).parent
    spec = PathFinder.find_spec("_pytest")
    of_pytest = (spec and spec.submodule_search_locations) or []
    for directory in [own.parent.with_name("pytest_pyodide"), own, *map(Path, of_pytest)]:
        for file in sorted(directory.glob("*.py"), reverse=True):
            SourceFileLoader(file.stem, str(file)).get_code(file.stem)


def import_pytest() -> None:
    """Import what every session imports before it reads a file or a plugin of the user's."""
    _compile_ahead()
    recorder = _NameRecorder()
    sys.meta_path.insert(0, recorder)
    with _recording_variables():
        # `pytest_pyodide` is left out, because it asks for the engine's name while it is imported.
        import_module(f"{__package__}.run_pytest")
        for plugin in import_module("_pytest.config").default_plugins:
            import_module(f"_pytest.{plugin}")
        import_module("pickle")  # `pytest_pyodide` needs this module.
    sys.meta_path.remove(recorder)
    # This library's own package is not on `sys.path`.
    names = recorder.names - {"junit_pyodide"}
    _origins.update({name: _origin(name) for name in names})


def is_current() -> bool:
    """Return whether the user's packages, files and variables leave those imports the same."""
    return all(os.environ.get(name) == value for name, value in _variables.items()) and all(
        _origin(name) == origin for name, origin in _origins.items()
    )
