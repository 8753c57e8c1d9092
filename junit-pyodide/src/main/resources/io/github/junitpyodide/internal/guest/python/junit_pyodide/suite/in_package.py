"""Imports a file that a runner has found in a package's source as part of the installed package."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib import import_module
from types import ModuleType

from .. import _imports, _source_tree, _wheels
from .._source_tree import SourceFile, short


@contextmanager
def session() -> Iterator[None]:
    """Forget the suite's patterns and conftests at its end, so that the next suite starts clean."""
    try:
        yield
    finally:
        _source_tree.test_patterns.clear()
        _source_tree.collected_as.clear()
        for name in _imports.conftests:
            sys.modules.pop(name, None)
        _imports.conftests.clear()


def use_test_patterns(patterns: Iterable[str]) -> None:
    """Treat files that match these patterns as tests, besides the usual names."""
    _source_tree.test_patterns[:] = patterns


def import_root(path: str) -> str:
    """Return the directory above the outermost package that holds the file."""
    root = os.path.dirname(path)
    while root != "/" and os.path.isfile(f"{root}/__init__.py"):
        root = os.path.dirname(root)
    return root


def stands_alone(source: SourceFile, root: str) -> bool:
    """Return whether the file's import path from `root` starts with a test or a test package.

    Importing such a file imports no part of the library from the source.
    """
    first = source.path.removeprefix(f"{root}/").partition("/")[0]
    start = _source_tree.locate(f"{root}/{first}{'' if first.endswith('.py') else '/__init__.py'}")
    return start is not None and start.is_test()


def file_to_run(source: SourceFile) -> str:
    """Return the wheel's copy of a source file, or the source file if it is an unshipped test."""
    shipped = _wheels.files.get(source.name)
    if shipped is None:
        is_blank_init = source.name in _wheels.namespaces and not _source_tree.has_code(source.path)
        if source.is_test() or is_blank_init:
            return source.path
        raise _imports.not_in_wheel(source.name, source.path)
    if not os.path.isfile(shipped):  # A patch has deleted the wheel's copy.
        raise _imports.not_in_wheel(source.name, source.path)
    if source.matches_wheel():
        _source_tree.collected_as[shipped] = source.path
    elif source.is_test() and shipped not in _wheels.patched:
        # Running the wheel's outdated copy would leave out tests that the user has asked for.
        raise _imports.SourceImportError(
            f"{short(source.path)} differs from its copy in the wheel under test. Build the wheel"
            " again, or name the installed tests, as with pytest's --pyargs."
        )
    return shipped


def import_source(source: SourceFile) -> ModuleType:
    """Import and return the module that a source file stands for."""
    file = file_to_run(source)
    is_conftest = source.name.endswith(".conftest") and file != source.path
    if is_conftest and file in _source_tree.collected_as:
        _imports.conftests[source.name] = source.path
    module = import_module(source.name)
    if is_conftest:
        # pytest uses `__file__` to find the directory that a conftest.py applies to.
        module.__file__ = _imports.conftests[source.name] = source.path
    return module
