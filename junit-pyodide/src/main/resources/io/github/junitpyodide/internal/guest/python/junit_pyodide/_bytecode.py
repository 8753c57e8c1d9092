"""Keeps compiled modules in Java's cache, since Pyodide compiles every import from source."""

import sys
import warnings
import zipimport
from collections.abc import Callable
from importlib.machinery import SourceFileLoader
from importlib.util import source_hash
from marshal import dumps, loads
from types import CodeType
from typing import Any

from . import _host

STANDARD_LIBRARY = f"/lib/python{sys.version_info.major}{sys.version_info.minor}.zip"


def cached(source: bytes, purpose: str, build: Callable[[], CodeType]) -> CodeType:
    """Return the cached code for the source, or compile it with `build` and cache it.

    `purpose` must hold everything besides the source that the code depends on.
    """
    label = f"{purpose} {sys.flags.optimize}".encode(errors="backslashreplace")
    key = f"{source_hash(source).hex()}{source_hash(label).hex()}{len(source):x}"
    blob = _host.bytecode(key)
    return load(blob) if blob else compile_and_store(key, build)


def load(blob: bytes) -> CodeType:
    """Unmarshal bytecode that Java has sent."""
    code: CodeType = loads(blob)
    return code


def compile_and_store(key: str, build: Callable[[], CodeType]) -> CodeType:
    """Compile with `build`, and have Java store the result under the key."""
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        code = build()
    if warned:
        # Code that warns is not cached, so that every run sees the warning under its own filters.
        return build()
    _host.send({"type": "compiled", "key": key}, [dumps(code)])
    return code


def _serve_files() -> None:
    from_file: Any = SourceFileLoader.source_to_code

    def source_to_code(self: SourceFileLoader, data: Any, path: Any, *more: Any, **kw: Any) -> Any:
        if more or kw or type(data) is not bytes:
            return from_file(self, data, path, *more, **kw)
        return cached(data, str(path), lambda: from_file(self, data, path))

    SourceFileLoader.source_to_code = source_to_code  # type: ignore[method-assign, assignment]


def _serve_standard_library() -> None:
    """Cache the standard library's modules by name, without reading their source.

    The name is enough, because each runtime has its own cache in Java.
    """
    from_archive = vars(zipimport)["_get_module_code"]
    last: dict[tuple[object, str], Any] = {}

    def get_module_code(importer: zipimport.zipimporter, name: str) -> Any:
        if importer.archive != STANDARD_LIBRARY:
            return from_archive(importer, name)
        # zipimport asks twice: for the file's name, and then for the code.
        if found := last.pop((importer, name), None):
            return found
        code = cached(b"", f"{importer.prefix} {name}", lambda: from_archive(importer, name)[0])
        last.clear()
        found = last[importer, name] = (code, importer.is_package(name), code.co_filename)
        return found

    vars(zipimport)["_get_module_code"] = get_module_code


def install() -> None:
    """Route imports from files and from the standard library's archive through the cache."""
    _serve_files()
    _serve_standard_library()
