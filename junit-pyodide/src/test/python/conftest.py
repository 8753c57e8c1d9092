"""Gives the guest's code what it finds in Pyodide: a host, an event loop and the module `js`."""

import asyncio
import builtins
import sys
from types import ModuleType, SimpleNamespace

import pytest
from pyodide.webloop import WebLoop

# The guest's modules read these while they are imported. The loop is Pyodide's own class.
sys.modules["js"] = ModuleType("js")
sys._emscripten_info = SimpleNamespace(emscripten_version=(3, 1, 46))
asyncio.set_event_loop(WebLoop())

pytest_plugins = ["stand_ins.host", "stand_ins.project", "stand_ins.suite"]


@pytest.fixture
def explaining(monkeypatch):
    """Defines the built-in names that rewritten asserts use."""
    from junit_pyodide import _asserts, _explain

    for name in (_asserts.UNSET, _asserts.FAILURE):
        monkeypatch.setattr(builtins, name, None, raising=False)
    _explain.install()
