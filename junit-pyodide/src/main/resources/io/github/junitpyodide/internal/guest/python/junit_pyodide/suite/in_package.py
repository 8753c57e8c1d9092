"""Imports a file that a runner has found in a package's source as a part of the installed one."""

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
    """What a suite has learnt inside does not hold for the next one."""
    try:
        yield
    finally:
        _source_tree.test_patterns.clear()
        _source_tree.collected_as.clear()
        for name in _imports.conftests:
            sys.modules.pop(name, None)
        _imports.conftests.clear()


def use_test_patterns(patterns: Iterable[str]) -> None:
    """Take files with these names for tests, besides the usual ones."""
    _source_tree.test_patterns[:] = patterns


def import_root(path: str) -> str:
    """The directory above the packages that a file lies in."""
    root = os.path.dirname(path)
    while root != "/" and os.path.isfile(f"{root}/__init__.py"):
        root = os.path.dirname(root)
    return root


def stands_alone(source: SourceFile, root: str) -> bool:
    """Whether it is a test whose name from this directory holds no package of the library."""
    first = source.path.removeprefix(f"{root}/").partition("/")[0]
    start = _source_tree.locate(f"{root}/{first}{'' if first.endswith('.py') else '/__init__.py'}")
    return start is not None and start.is_test()


def file_to_run(source: SourceFile) -> str:
    """The wheel's file for a source file, or the source file if it is an unshipped test."""
    shipped = _wheels.files.get(source.name)
    if shipped is None:
        is_blank_init = source.name in _wheels.namespaces and not _source_tree.has_code(source.path)
        if source.is_test() or is_blank_init:
            return source.path
        raise _imports.not_in_wheel(source.name, source.path)
    if not os.path.isfile(shipped):  # A patch has deleted it.
        raise _imports.not_in_wheel(source.name, source.path)
    if source.matches_wheel():
        _source_tree.collected_as[shipped] = source.path
    elif source.is_test() and shipped not in _wheels.patched:
        # Running the wheel's would leave out tests that the user has asked for.
        raise _imports.SourceImportError(
            f"{short(source.path)} differs from its copy in the wheel under test. Build the wheel"
            " again, or name the installed tests, as with pytest's --pyargs."
        )
    return shipped


def import_source(source: SourceFile) -> ModuleType:
    """The module for a source file."""
    file = file_to_run(source)
    is_conftest = source.name.endswith(".conftest") and file != source.path
    if is_conftest and file in _source_tree.collected_as:
        _imports.conftests[source.name] = source.path
    module = import_module(source.name)
    if is_conftest:
        # pytest finds the directory that a conftest.py applies to by this.
        module.__file__ = _imports.conftests[source.name] = source.path
    return module
