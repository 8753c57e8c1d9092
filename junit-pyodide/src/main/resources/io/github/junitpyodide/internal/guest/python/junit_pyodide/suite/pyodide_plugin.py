"""Supplies this library's `pytest_pyodide`, whose directory is not on `sys.path`."""

import os
import sys
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from types import ModuleType

_PACKAGE = "pytest_pyodide"
_ROOT = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
# `Installer.java` puts pytest here in the interpreter of a `selenium` fixture.
_FALLBACK_PACKAGES = f"{_ROOT}/site-packages"


def _import(module: str) -> ModuleType:
    if _PACKAGE not in sys.modules:
        spec = PathFinder.find_spec(_PACKAGE, [_ROOT])
        if not spec or not spec.loader:
            raise ModuleNotFoundError(f"{_ROOT} has no {_PACKAGE}", name=_PACKAGE)
        package = sys.modules[_PACKAGE] = module_from_spec(spec)
        spec.loader.exec_module(package)
    return import_module(f"{_PACKAGE}.{module}")


def load() -> ModuleType:
    """Return the plugin for a session of pytest."""
    return _import("hook")


async def serve(request: bytes) -> bytes:
    """Serve a pickled call. Java calls this in the interpreter of a `selenium` fixture."""
    if f"{_PACKAGE}._target" not in sys.modules:
        sys.path.append(_FALLBACK_PACKAGES)
    reply: bytes = await _import("_target").serve(request)
    return reply
