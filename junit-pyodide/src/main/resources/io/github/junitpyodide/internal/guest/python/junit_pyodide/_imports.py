"""Makes the modules of the wheels under test come from those wheels.

The hooks are inside `PathFinder` and not on `sys.meta_path`, because anyone may reorder that list,
and because finders such as pytest's call `PathFinder` directly. A source file that bypasses the
search is refused when it is loaded.
"""

import importlib
import io
import os
import re
import sys
from collections.abc import Iterable
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder
from opcode import opmap
from types import ModuleType
from typing import Any

from . import _lookups, _source_tree, _wheels
from ._source_tree import SourceFile, short

_bootstrap: Any = vars(importlib)["_bootstrap"]
_search: Any = vars(PathFinder)["_get_spec"].__get__(None, PathFinder)
_init_module_attrs = _bootstrap._init_module_attrs
_open_code = io.open_code
_NOT_FOUND = re.compile(r"No module named '([\w.]+)'|cannot import name '(\w+)' from '([\w.]+)'")

# This maps module names to the shipped `conftest.py` files that run from the source tree, because
# pytest applies a conftest by its directory.
conftests: dict[str, str] = {}
# This maps module names to the source files that were imported but are in no wheel.
_missing: dict[str, str] = {}
# Refusals are kept until they are reported, so that catching the exception hides nothing.
_refused: list[ImportError] = []
_checked_modules: list[object] = []


class SourceImportError(ImportError):
    """A module of a wheel under test was loaded from another file."""

    __module__ = "junit_pyodide"


def _from_source(name: str, file: str, loaded_as: str) -> SourceImportError:
    alias = "" if loaded_as == name else f" as {loaded_as}"
    return SourceImportError(
        f"{short(file)} was loaded{alias} in place of the module {name} of the wheel under test."
        f" Import it as {name}, without a path or an import hook that leads to the source."
    )


def _refuse(name: str, file: str, loaded_as: str) -> ImportError:
    _refused.append(_from_source(name, file, loaded_as))
    return _refused[-1]


def not_in_wheel(name: str, file: str) -> ModuleNotFoundError:
    """Return the error for a source file that the wheel lacks, and note the file for `explain`."""
    _missing[name] = file
    return ModuleNotFoundError(f"No module named {name!r}", name=name)


def _find(_finder: type, name: str, path: Iterable[Any], target: Any = None) -> Any:
    is_under_test = name.partition(".")[0] in _wheels.layouts
    return _lookups.watch((_search_wheel if is_under_test else _search)(name, path, target))


def _search_wheel(name: str, path: Iterable[Any], target: Any) -> Any:
    if name in conftests:
        return _search(name, [os.path.dirname(conftests[name])], target)
    *parents, last = name.split(".")
    entries = [each for each in path if isinstance(each, str)]
    if _wheels.ships(name):
        # A package may choose among its own directories, and a namespace has other portions.
        kept = [
            each
            for each in entries
            if _wheels.is_installed(each)
            or (name in _wheels.namespaces and _is_other_portion(os.path.join(each, last)))
        ]
        own = "/".join([_wheels.SITE, *parents])
        return _search(name, kept if own in kept else [*kept, own], target)
    spec = _search(name, entries, target)
    if spec.loader is None and not spec.submodule_search_locations:
        for source in _source_tree.files_of(name):
            if source.is_test():
                return _search(name, ["/".join([source.base, *parents[1:]])], target)
            _missing[name] = source.path
    return spec


def _is_other_portion(directory: str) -> bool:
    init = f"{directory}/__init__.py"
    is_regular = os.path.isfile(init) or os.path.isfile(f"{directory}.py")
    return not is_regular and _source_tree.locate(init) is None


def _is_imported_by_library() -> bool:
    """Return whether the current import comes from an import statement in a wheel's library."""
    frame = sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__") in {__name__, _bootstrap.__name__}:
        frame = frame.f_back
    name, code = str(frame.f_globals.get("__name__")), frame.f_code
    return (
        _wheels.files.get(name) == code.co_filename
        and code.co_code[frame.f_lasti] == opmap["IMPORT_NAME"]
        and _is_library(name)
    )


def _is_library(name: str) -> bool:
    return not any(map(_source_tree.is_named_for_tests, name.split(".")[1:]))


@cache
def _library_imports(top: str) -> bool:
    """Return whether a wheel, outside its tests, has an import statement for a top-level name."""
    return any(_wheels.imports(name, top) for name in _wheels.files if _is_library(name))


def _check_source(source: SourceFile, loaded_as: str) -> None:
    if source.is_test():
        if _is_imported_by_library():
            raise not_in_wheel(loaded_as, source.path)
    elif source.name in _wheels.files:
        raise _refuse(source.name, source.path, loaded_as)
    else:
        raise not_in_wheel(loaded_as, source.path)


def _check_neighbour(name: str, file: str) -> None:
    """Refuse a module beside the package's source if the wheel needs it but does not ship it."""
    root = (_wheels.module_path(file) or "").removesuffix("/" + name.replace(".", "/"))
    if any(_source_tree.top_name_at(f"{root}/{top}") for top in _wheels.layouts):
        if any(map(_source_tree.is_named_for_tests, name.split("."))):
            is_needed = _is_imported_by_library()
        else:
            # The wheel's imports are checked in advance: once a test has imported the module, they
            # would find it in `sys.modules` and reach no hook.
            is_needed = root == f"{_source_tree.home}/src" or _library_imports(name.split(".")[0])
        if is_needed:
            raise not_in_wheel(name, file)


def _is_foreign(name: str, file: object) -> bool:
    # An origin such as "frozen" is not a file.
    return (
        isinstance(file, str)
        and ("/" in file or file.endswith(".py"))
        and not _wheels.is_installed(file)
        and conftests.get(name) != file
    )


def _init_module(spec: ModuleSpec, module: ModuleType, **keywords: Any) -> Any:
    """Check where a module comes from. Every loader's modules pass here before their code runs."""
    file = spec.origin
    if file and _is_foreign(spec.name, file):
        _check_load(spec.name, os.path.abspath(file))
    return _init_module_attrs(spec, module, **keywords)


def _check_load(name: str, file: str) -> None:
    if name in _wheels.files:
        raise _refuse(name, file, name)
    if source := _source_tree.locate(file):
        _check_source(source, name)
    else:
        _check_neighbour(name, file)


def _open_script(path: str) -> Any:
    """Check the file that `runpy.run_path` opens, since that function uses no loader."""
    if sys._getframe(1).f_globals.get("__name__") == "runpy" and (
        source := _source_tree.locate(path)
    ):
        _check_source(source, source.name)
    return _open_code(path)


def install(projects: list[str], files: list[str], patched: list[str]) -> None:
    """From now on, import these projects' modules from these files alone."""
    _wheels.register(projects, files, patched)
    _source_tree.home = os.getcwd()
    vars(io)["open_code"] = _open_script
    _bootstrap._init_module_attrs = _init_module
    PathFinder._get_spec = classmethod(_find)  # type: ignore[attr-defined]
    _lookups.install()


def _replaced_module() -> ImportError | None:
    """Return the error for a wheel's module that was replaced directly in `sys.modules`."""
    modules = list(map(sys.modules.get, _wheels.files))
    if modules != _checked_modules:
        for name, module in zip(_wheels.files, modules, strict=True):
            # Any other way to read the attribute would make a lazy module load.
            if issubclass(type(module), ModuleType):
                file = object.__getattribute__(module, "__dict__").get("__file__")
                if _is_foreign(name, file):
                    return _from_source(name, file, name)
        _checked_modules[:] = modules
    return None


def take_refusal(*, checks_modules: bool = True) -> ImportError | None:
    """Return the first import since the last call that bypassed a wheel, even if it was caught."""
    refusal = _refused[0] if _refused else None
    _refused.clear()
    return refusal or (_replaced_module() if checks_modules else None)


def explain(error: BaseException, message: str) -> str | None:
    """Return a note on why an import failed, if the source has a module that the wheel lacks."""
    if isinstance(error, ImportError):
        # The message is matched, because unittest keeps only the text of an import error.
        for module, member, package in _NOT_FOUND.findall(message):
            if file := _missing.get(module or f"{package}.{member}"):
                return (
                    f"{short(file.removesuffix('/__init__.py'))} is in the source, but not in the"
                    " wheel under test. Build the wheel with it or, if only tests need it, move it"
                    " to a directory named tests."
                )
    return None
