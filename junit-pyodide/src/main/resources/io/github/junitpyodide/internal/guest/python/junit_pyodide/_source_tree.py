"""Recognises the source of the wheels under test among the guest's files, and the tests in it."""

import ast
import os
import sys
from collections.abc import Iterator
from fnmatch import fnmatch
from typing import NamedTuple

from . import _wheels

_USUAL_ROOTS = ("", "/src", "/lib", "/python")
_TEST_FILES = ("test_*.py", "*_test.py", "conftest.py", "test.py", "tests.py")
_TEST_WORDS = frozenset({"test", "tests", "testing", "testsuite", "unittests"})
_MOST_PROBES = 20

# This is the guest's initial working directory.
home = ""
# These are the running suite's patterns for the names of test files.
test_patterns: list[str] = []
# This maps a wheel's file to the source file in whose place a suite has imported it.
collected_as: dict[str, str] = {}
# This maps a top-level name to the places where its source has been found so far.
_found_bases: dict[str, set[str]] = {}


class SourceFile(NamedTuple):
    """A module in the source of a wheel's package, whether the wheel has it or not."""

    name: str
    path: str
    # This is the directory of the top-level package, or a top-level module's path without `.py`.
    base: str

    def is_test(self) -> bool:
        """Return whether the file is a test, or belongs to a directory of tests."""
        top, *inside = self.name.split(".")
        return bool(inside and _is_test_file(self.path)) or any(
            _is_test_directory(".".join([top, *inside[:end]]), "/".join([self.base, *inside[:end]]))
            for end in range(1, len(inside) + 1)
        )

    def matches_wheel(self) -> bool:
        """Return whether the wheel's copy of the file has the same lines."""
        return _lines(_wheels.files[self.name]) == _lines(self.path)


def _lines(path: str) -> list[bytes]:
    with open(path, "rb") as file:
        return file.read().removeprefix(b"\xef\xbb\xbf").splitlines()


def has_code(path: str) -> bool:
    """Return whether a file has code besides a docstring, and does not declare a namespace."""
    text = b"\n".join(_lines(path))
    if b"extend_path" in text or b"declare_namespace" in text:
        return False
    module = ast.parse(text, path)
    return len(module.body) > (ast.get_docstring(module) is not None)


def short(path: str) -> str:
    """Return the path as messages show it: relative to `home`, if it lies there."""
    return path.removeprefix(f"{home}/")


def shown_path(file: str) -> str:
    """Return the source file that a suite has collected in this file's place, or else the file."""
    return collected_as.get(file, file)


def is_named_for_tests(name: str) -> bool:
    """Return whether the name of a module or directory has a word such as `tests`."""
    return name == "conftest" or not _TEST_WORDS.isdisjoint(name.replace("-", "_").split("_"))


def _is_test_file(path: str) -> bool:
    # A pattern such as `*.py` does not tell tests from other modules.
    own = [each for each in test_patterns if not fnmatch("module.py", each)]
    name = os.path.basename(path)
    return any(
        fnmatch(path, f"*/{each}") if "/" in each else fnmatch(name, each)
        for each in (*_TEST_FILES, *own)
    )


def _is_test_directory(name: str, directory: str) -> bool:
    if not os.path.isdir(directory):
        return False
    if name.endswith((".tests", "._tests")):
        return True
    if _wheels.ships(name):
        return False
    # A name such as `testing` is also given to a part of the library, so the files decide.
    has_tests = has_others = False
    for parent, directories, names in os.walk(directory):
        directories[:] = [each for each in directories if each != "tests"]
        for file in (f"{parent}/{each}" for each in names if each.endswith(".py")):
            if _is_test_file(file):
                has_tests = True
            elif not file.endswith("/__init__.py") or has_code(file):
                has_others = True
    return has_tests and (not has_others or is_named_for_tests(name.rpartition(".")[2]))


def _has_modules_of(top: str, base: str) -> bool:
    return any(os.path.isfile(base + each) for each in _wheels.layouts[top][:_MOST_PROBES])


def _is_in_usual_place(top: str) -> bool:
    return any(_has_modules_of(top, f"{home}{root}/{top}") for root in _USUAL_ROOTS)


def _is_renamed(top: str, base: str) -> bool:
    """Return whether `base` holds the package under another name, as `package_dir` allows."""
    modules = [each for each in _wheels.layouts[top][:_MOST_PROBES] if each != "/__init__.py"]
    present = sum(os.path.isfile(base + each) for each in modules)
    return present * 2 > len(modules) and not _is_in_usual_place(top)


def top_name_at(base: str) -> str | None:
    """Return the top-level name whose source is this directory, or this path plus `.py`."""
    root, _, top = base.rpartition("/")
    usual = [home + each for each in _USUAL_ROOTS]
    if base in usual and os.path.isfile(f"{base}/__init__.py"):
        renamed = (name for name in _wheels.layouts if _is_renamed(name, base))
        if found := next(renamed, None):
            return found
    if top not in _wheels.layouts or not _has_modules_of(top, base):
        return None
    if root in usual:
        return top
    # Outside the usual roots, the name may belong to a fixture, an example or another package.
    is_temporary = base.startswith("/tmp/") and not base.startswith(f"{home}/")
    is_other = (
        is_temporary
        or any(map(is_named_for_tests, os.path.relpath(root or "/", home).split("/")))
        or os.path.isfile(f"{root}/__init__.py")
        or _is_in_usual_place(top)
    )
    return None if is_other else top


def locate(file: str) -> SourceFile | None:
    """Return the module of a wheel's package that this file is the source of, if any."""
    if not _wheels.layouts or _wheels.is_installed(file):
        return None
    return _locate(os.path.abspath(file)) or _locate(os.path.realpath(file))


def _locate(file: str) -> SourceFile | None:
    path = _wheels.module_path(file)
    if path is None or _wheels.is_installed(file):
        return None
    parts = path.split("/")
    for end in range(2, len(parts) + 1):
        base, inside = "/".join(parts[:end]), parts[end:]
        if (top := top_name_at(base)) and not any("." in each for each in inside):
            is_in_directory = file.startswith(f"{base}/")
            if is_in_directory == (_wheels.layouts[top] != [".py"]):
                _found_bases.setdefault(top, set()).add(base)
                return SourceFile(".".join([top, *inside]), file, base)
    return None


def files_of(name: str) -> Iterator[SourceFile]:
    """Yield the source files of a submodule. For a directory, yield its `__init__.py` path."""
    top, *inside = name.split(".")
    usual = [home + each for each in _USUAL_ROOTS]
    roots = [*usual, *(os.path.abspath(each) for each in sys.path if isinstance(each, str))]
    bases = [*sorted(_found_bases.get(top, ())), *(f"{root}/{top}" for root in roots), *usual]
    for base in dict.fromkeys(bases):
        if not _wheels.is_installed(base) and top_name_at(base) == top:
            path = "/".join([base, *inside])
            if os.path.isfile(f"{path}.py"):
                yield SourceFile(name, f"{path}.py", base)
            elif os.path.isdir(path):
                yield SourceFile(name, f"{path}/__init__.py", base)
