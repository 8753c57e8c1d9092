"""Awaits for test runners, which are synchronous.

With stack switching, Pyodide does that. Without it, JavaScript gets no turn while a session runs,
so the callbacks of Pyodide's event loop are kept here and run by whoever waits.
"""

import asyncio
import heapq
import itertools
import sys
from collections.abc import AsyncGenerator, Awaitable, Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import Context
from functools import wraps
from inspect import isasyncgen, isawaitable
from math import inf
from typing import Any

from pyodide import ffi

from .. import CpuLimitExceeded, _host, _limits

_STUCK = (
    "The test waits for something that no Python task will do, such as a JavaScript promise."
    " In a suite that needs stack switching (JSPI), which this engine or release lacks."
    " Use Chrome or a newer Node, or write the test as a @PythonTest body."
)
_FRAMEWORKS = frozenset({"pytest_asyncio", "unittest"})
_TURNS_TO_CANCEL = 20

_loop: Any = asyncio.get_event_loop()
_callbacks: list[tuple[float, int, asyncio.Handle]] = []
_order = itertools.count()


def _can_switch_stacks() -> bool:
    return bool(getattr(ffi, "can_run_sync", bool)())


def _call_later(
    delay: float, callback: Callable[..., object], *arguments: Any, context: Context | None = None
) -> asyncio.Handle:
    handle = asyncio.Handle(callback, arguments, _loop, context)
    if delay != inf:
        heapq.heappush(_callbacks, (_loop.time() + max(delay, 0), next(_order), handle))
    return handle


def _turn() -> None:
    """Run the next callback, or wait for its time."""
    if not _callbacks:
        raise RuntimeError(_STUCK)
    due, _, handle = _callbacks[0]
    seconds = 0 if handle.cancelled() else due - _loop.time()
    if seconds > 0 and _host.sleep(seconds):
        _limits.interrupt_waiting()
        return
    handle = heapq.heappop(_callbacks)[2]
    if not handle.cancelled():
        handle._run()


async def _watched(awaitable: Awaitable[Any]) -> Any:
    async def wait() -> Any:
        return await awaitable

    watch = _limits.Watch.current
    if watch is None:
        return await awaitable
    try:
        return await watch.drive(wait())
    finally:
        watch.task = None


def run(awaitable: Awaitable[Any], context: Context | None = None) -> Any:
    """Await on Pyodide's event loop, and return the result."""
    task = asyncio.Task(_watched(awaitable), loop=_loop, context=context)
    if _can_switch_stacks():
        return vars(ffi)["run_sync"](task)
    try:
        while not task.done():
            try:
                _turn()
            except CpuLimitExceeded:
                # It hit a callback or this loop. The test is to see it where it waits.
                _limits.interrupt_waiting()
    finally:
        task.cancel()
    return task.result()


async def _cancel(tasks: set[asyncio.Task[Any]]) -> None:
    for task in tasks:
        task.cancel()
    for _ in range(_TURNS_TO_CANCEL):
        if not all(task.done() for task in tasks):
            await asyncio.sleep(0)


@contextmanager
def leaving_no_tasks() -> Iterator[None]:
    """Cancel the tasks that were started inside."""
    before = asyncio.all_tasks(_loop)
    try:
        yield
    finally:
        if left := asyncio.all_tasks(_loop) - before:
            run(_cancel(left))


def awaiting(test: Callable[..., Any]) -> Callable[..., Any]:
    """The test function as one that also awaits its result."""

    @wraps(test)
    def call(*arguments: Any, **keywords: Any) -> Any:
        result = test(*arguments, **keywords)
        if isasyncgen(result):
            raise TypeError("The test is an async generator, so its code did not run.")
        if not isawaitable(result):
            return result
        with leaving_no_tasks():
            return run(result)

    return call


def iterate(values: AsyncGenerator[Any, None]) -> Iterator[Any]:
    """An async generator as a plain one."""
    with suppress(StopAsyncIteration):
        while True:
            yield run(anext(values))


def await_test_methods() -> None:
    """A plain `TestCase` would pass an `async def` without running it."""
    case: Any = sys.modules["unittest"].TestCase
    call = case._callTestMethod
    if call.__module__ != __name__:
        case._callTestMethod = lambda self, method: call(self, awaiting(method))


class _Runner:
    """What a test framework gets for an `asyncio.Runner`, which needs a loop of its own."""

    def __init__(self) -> None:
        self.tasks: set[asyncio.Task[Any]] = set()

    def __enter__(self) -> "_Runner":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def get_loop(self) -> Any:
        return _loop

    def run(self, coroutine: Awaitable[Any], *, context: Context | None = None) -> Any:
        before = asyncio.all_tasks(_loop)
        try:
            return run(coroutine, context)
        finally:
            self.tasks |= asyncio.all_tasks(_loop) - before

    def close(self) -> None:
        run(_cancel(self.tasks))


def _new_runner(kind: type, *_arguments: object, **_keywords: object) -> Any:
    # The code under test gets the real one, and fails here as it would for its users.
    caller = str(sys._getframe(1).f_globals.get("__name__")).partition(".")[0]
    return _Runner() if caller in _FRAMEWORKS else object.__new__(kind)


@contextmanager
def taken_over() -> Iterator[None]:
    """Inside, `run` works."""
    asyncio.Runner.__new__ = staticmethod(_new_runner)  # type: ignore[method-assign, assignment]
    call_later = _loop.call_later
    if not _can_switch_stacks():
        _loop.call_later = _call_later
    try:
        yield
    finally:
        _loop.call_later = call_later
        _callbacks.clear()
