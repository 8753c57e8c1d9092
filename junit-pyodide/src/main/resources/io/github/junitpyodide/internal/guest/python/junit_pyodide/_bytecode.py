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


def cached(source: bytes, purpose: str, build: Callable[[], CodeType]) -> CodeType:
    """What `build` compiles from this source. `purpose` holds all else that the code depends on."""
    label = f"{purpose} {sys.flags.optimize}".encode(errors="backslashreplace")
    key = f"{source_hash(source).hex()}{source_hash(label).hex()}{len(source):x}"
    if _host.call({"t": "bytecode", "key": key})["found"]:
        code: CodeType = loads(_host.take_blob(0))
        return code
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        code = build()
    if warned:
        # Not kept, so that every run meets the warning, under its own filters.
        return build()
    _host.send({"t": "compiled", "key": key}, [dumps(code)])
    return code


def install() -> None:
    """Serve imports from files and from the standard library's archive."""
    from_file: Any = SourceFileLoader.source_to_code
    from_archive = zipimport._compile_source  # type: ignore[attr-defined]

    def source_to_code(self: SourceFileLoader, data: Any, path: Any, *more: Any, **kw: Any) -> Any:
        if more or kw or type(data) is not bytes:
            return from_file(self, data, path, *more, **kw)
        return cached(data, str(path), lambda: from_file(self, data, path))

    def compile_source(path: str, source: bytes, *more: Any) -> CodeType:
        return cached(source, path, lambda: from_archive(path, source, *more))

    SourceFileLoader.source_to_code = source_to_code  # type: ignore[method-assign, assignment]
    zipimport._compile_source = compile_source  # type: ignore[attr-defined]
