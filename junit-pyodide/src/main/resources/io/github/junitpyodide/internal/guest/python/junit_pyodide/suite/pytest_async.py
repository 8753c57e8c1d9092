"""A plugin that runs async tests and fixtures on Pyodide's event loop."""

import asyncio
import sys
from collections.abc import Awaitable, Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, suppress
from functools import partial, wraps
from inspect import isasyncgenfunction, iscoroutinefunction, ismethod
from types import MethodType
from typing import Any
from weakref import WeakSet

import pytest

from . import loop
from .lasting_task import LastingTask
from .pytest_async_settings import AsyncioSettings
from .pytest_stand_ins import Wrapper

_Run = Callable[[Awaitable[Any]], Any]


class _AnyioTask:
    """The one task that anyio's tests and fixtures share. It lasts while any of them uses it."""

    def __init__(self) -> None:
        self.task: LastingTask | None = None
        self.users = 0
        self.cleanup = ExitStack()
        self.errors: list[Exception] = []

    @contextmanager
    def use(self) -> Iterator[_Run]:
        # Users are counted, because fixtures of different scopes need not end in reverse order.
        if self.task is None:
            self.cleanup.enter_context(loop.leaving_no_tasks())
            self.cleanup.callback(
                loop.EVENT_LOOP.set_exception_handler, loop.EVENT_LOOP.get_exception_handler()
            )
            loop.EVENT_LOOP.set_exception_handler(self._on_loop_error)
            self.task = self.cleanup.enter_context(closing(LastingTask()))
        self.users += 1
        try:
            yield partial(self._run, self.task)
        finally:
            self.users -= 1
            if not self.users:
                self.task = None
                self.cleanup.close()
                self.errors.clear()

    def _on_loop_error(self, _loop: object, context: dict[str, Any]) -> None:
        if isinstance(error := context.get("exception"), Exception):
            self.errors.append(error)

    def _run(self, task: LastingTask, awaitable: Awaitable[Any]) -> Any:
        """Await in the shared task. An exception that a callback raises meanwhile is raised too."""
        try:
            result = task.run(awaitable)
        except StopAsyncIteration:
            if not self.errors:
                raise
        finally:
            errors, self.errors = self.errors, []
        if errors:
            raise errors[0] if len(errors) == 1 else ExceptionGroup("Callbacks have failed", errors)
        return result


@contextmanager
def _own_task() -> Iterator[_Run]:
    """Give a fixture its own task. As in pytest-asyncio, tests see its context variables."""
    with closing(LastingTask()) as task, ExitStack() as variables:

        def run(awaitable: Awaitable[Any]) -> Any:
            before = task.context.copy()
            result = task.run(awaitable)
            for variable, value in task.context.items():
                if variable not in before or before[variable] is not value:
                    variables.callback(variable.reset, variable.set(value))
            return result

        yield run


def _synchronous(
    fixture: Callable[..., Any], task: Callable[[], AbstractContextManager[_Run]]
) -> Callable[..., Any]:
    if ismethod(fixture):
        return MethodType(_synchronous(fixture.__func__, task), fixture.__self__)

    @wraps(fixture)
    def generate(*arguments: Any, **keywords: Any) -> Iterator[Any]:
        with task() as run:
            started = fixture(*arguments, **keywords)
            if not isasyncgenfunction(fixture):
                yield run(started)
                return
            with suppress(StopAsyncIteration):
                while True:
                    yield run(anext(started))

    return generate


def _is_async(function: object) -> bool:
    return iscoroutinefunction(function) or isasyncgenfunction(function)


def _is_asyncio_automatic(config: pytest.Config) -> bool:
    if not config.pluginmanager.has_plugin("asyncio"):
        return False
    return bool((config.getoption("asyncio_mode", None) or config.getini("asyncio_mode")) == "auto")


class AsyncTests:
    """A plugin that awaits async tests and fixtures, and cancels the tasks that they leave."""

    def __init__(self, settings: AsyncioSettings) -> None:
        self.settings = settings
        self.anyio = _AnyioTask()
        # The tasks that tests have left are keyed by the node with which their event loop would
        # end.
        self.left: dict[object, WeakSet[asyncio.Task[Any]]] = {}

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_call(self) -> None:
        """Make `TestCase` await async tests, if the suite has imported unittest."""
        if "unittest" in sys.modules:
            loop.await_test_methods()

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_pyfunc_call(self, pyfuncitem: Any) -> Wrapper:
        """Give pytest a synchronous function in place of an async one."""
        owner, name = pyfuncitem, "obj"
        if hasattr(pyfuncitem.obj, "hypothesis"):
            owner, name = pyfuncitem.obj.hypothesis, "inner_test"
        test = getattr(owner, name, None)
        # A test for another event loop is left to anyio, which says why it cannot run.
        if test and _is_async(test) and "trio" not in str(pyfuncitem.funcargs.get("anyio_backend")):
            setattr(owner, name, loop.awaiting(test, partial(self._run_test, pyfuncitem)))
            yield
            setattr(owner, name, test)
        else:
            yield

    def _run_test(self, item: Any, test: Awaitable[Any]) -> Any:
        if "anyio_backend" in item.fixturenames:
            with self.anyio.use() as run:
                return run(test)
        with loop.noting_tasks(self.left.setdefault(self.settings.loop_owner(item), WeakSet())):
            return loop.run(test)

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_teardown(self, nextitem: pytest.Item | None) -> Wrapper:
        """Cancel what tests have left, once the fixtures that may wait for it are torn down."""
        yield
        for owner in [*self.left]:
            if nextitem is None or owner not in nextitem.listchain():
                loop.cancel(self.left.pop(owner))

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_fixture_setup(self, fixturedef: Any, request: pytest.FixtureRequest) -> Wrapper:
        """Give pytest a synchronous fixture in place of an async one. Both halves share a task."""
        fixture = fixturedef.func
        if _is_async(fixture):
            is_anyios = "anyio_backend" in request.fixturenames
            fixturedef.func = _synchronous(fixture, self.anyio.use if is_anyios else _own_task)
            if _is_asyncio_automatic(request.config):
                # This makes pytest-asyncio end its runner after the fixture, as for an async one.
                getattr(fixturedef.func, "__func__", fixturedef.func)._force_asyncio_fixture = True
        yield
        fixturedef.func = fixture
