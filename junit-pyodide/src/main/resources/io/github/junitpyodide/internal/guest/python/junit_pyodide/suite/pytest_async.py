"""A plugin that runs async tests and fixtures on Pyodide's event loop."""

import sys
from collections.abc import Callable, Generator, Iterator
from functools import wraps
from inspect import isasyncgenfunction, iscoroutinefunction, ismethod
from types import MethodType
from typing import Any

import pytest

from . import loop

Wrapper = Generator[None, Any, None]


def pytest_configure(config: pytest.Config) -> None:
    """Suites that are written for pytest-asyncio run without it."""
    config.addinivalue_line("markers", "asyncio: runs on Pyodide's event loop")


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_call() -> None:
    """Only a suite that has imported unittest can have a `TestCase`."""
    if "unittest" in sys.modules:
        loop.await_test_methods()


@pytest.hookimpl(hookwrapper=True, tryfirst=True)
def pytest_pyfunc_call(pyfuncitem: Any) -> Wrapper:
    """Give pytest a synchronous function in place of an async one."""
    owner, name = pyfuncitem, "obj"
    if hasattr(pyfuncitem.obj, "hypothesis"):
        owner, name = pyfuncitem.obj.hypothesis, "inner_test"
    test = getattr(owner, name, None)
    is_async = iscoroutinefunction(test) or isasyncgenfunction(test)
    # A test for another event loop is left to anyio, which says why it cannot run.
    if test and is_async and "trio" not in str(pyfuncitem.funcargs.get("anyio_backend")):
        setattr(owner, name, loop.awaiting(test))
        yield
        setattr(owner, name, test)
    else:
        yield


def _synchronous(fixture: Callable[..., Any]) -> Callable[..., Any]:
    if ismethod(fixture):
        return MethodType(_synchronous(fixture.__func__), fixture.__self__)

    def generate(*arguments: Any, **keywords: Any) -> Iterator[Any]:
        yield from loop.iterate(fixture(*arguments, **keywords))

    def call(*arguments: Any, **keywords: Any) -> Any:
        return loop.run(fixture(*arguments, **keywords))

    return wraps(fixture)(generate if isasyncgenfunction(fixture) else call)


@pytest.hookimpl(hookwrapper=True, tryfirst=True)
def pytest_fixture_setup(fixturedef: Any) -> Wrapper:
    """The same for a fixture."""
    if iscoroutinefunction(fixturedef.func) or isasyncgenfunction(fixturedef.func):
        fixturedef.func = _synchronous(fixturedef.func)
    yield
