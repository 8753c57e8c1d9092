"""Lets test runners, which are synchronous, wait for async code.

With stack switching, Pyodide does the waiting. Without it, JavaScript gets no turn while a session
runs, so this module queues the event loop's callbacks and the waiting code runs them.
"""

import asyncio
import heapq
import itertools
import sys
from collections.abc import Awaitable, Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import Context
from functools import wraps
from inspect import isasyncgen, isawaitable
from math import inf
from typing import Any
from weakref import WeakSet

from pyodide import ffi

from .. import CpuLimitExceeded, _host, _limits

_STUCK = (
    "The test waits for something that no Python task will do, such as a JavaScript promise."
    " In a suite that needs stack switching (JSPI), which this engine or release lacks."
    " Use Chrome or a newer Node, or write the test as a @PythonTest body."
)
_FRAMEWORKS = frozenset({"pytest_asyncio", "unittest"})
_TURNS_TO_END = 20

EVENT_LOOP: Any = asyncio.get_event_loop()
_callbacks: list[tuple[float, int, asyncio.Handle]] = []
_order = itertools.count()


def _can_switch_stacks() -> bool:
    return bool(getattr(ffi, "can_run_sync", bool)())


def _call_later(
    delay: float, callback: Callable[..., object], *arguments: Any, context: Context | None = None
) -> asyncio.Handle:
    handle = asyncio.Handle(callback, arguments, EVENT_LOOP, context)
    if delay != inf:
        heapq.heappush(_callbacks, (EVENT_LOOP.time() + max(delay, 0), next(_order), handle))
    return handle


def _run_next_callback() -> None:
    """Run the next callback, after sleeping until it is due."""
    if not _callbacks:
        raise RuntimeError(_STUCK)
    due, _, handle = _callbacks[0]
    seconds = 0 if handle.cancelled() else due - EVENT_LOOP.time()
    if seconds > 0 and _host.sleep(seconds):
        _limits.interrupt_waiting()
        return
    handle = heapq.heappop(_callbacks)[2]
    if not handle.cancelled():
        handle._run()


async def under_limits(awaitable: Awaitable[Any]) -> Any:
    """Await so that a limit can end the waiting."""

    async def result() -> Any:
        return await awaitable

    watch = _limits.Watch.current
    if watch is None:
        return await awaitable
    try:
        return await watch.drive(result())
    finally:
        watch.task = None


def wait(future: asyncio.Future[Any]) -> Any:
    """Let the event loop run until the future has its result."""
    if _can_switch_stacks():
        return vars(ffi)["run_sync"](future)
    while not future.done():
        try:
            _run_next_callback()
        except CpuLimitExceeded:
            # The limit interrupted a callback or this loop. Raise it where the test is waiting.
            _limits.interrupt_waiting()
    return future.result()


def run(awaitable: Awaitable[Any], context: Context | None = None) -> Any:
    """Await in a new task on Pyodide's event loop, and return the result."""
    task = asyncio.Task(under_limits(awaitable), loop=EVENT_LOOP, context=context)
    try:
        return wait(task)
    finally:
        if not task.done():
            task.cancel()


def settle(tasks: set[asyncio.Task[Any]]) -> None:
    """Run a few turns of the event loop, so that tasks that are about to end can do so."""

    async def turns() -> None:
        for _ in range(_TURNS_TO_END):
            if not all(task.done() for task in tasks):
                await asyncio.sleep(0)

    if tasks:
        run(turns())


def cancel(tasks: Iterable[asyncio.Task[Any]]) -> None:
    """Cancel the tasks that still run, and let them end."""
    settle({task for task in tasks if not task.done() and task.cancel()})


@contextmanager
def noting_tasks(tasks: WeakSet[asyncio.Task[Any]]) -> Iterator[None]:
    """On exit, add to `tasks` the tasks that were started in this context and still run."""
    before = WeakSet(asyncio.all_tasks(EVENT_LOOP))
    try:
        yield
    finally:
        tasks.update(task for task in asyncio.all_tasks(EVENT_LOOP) if task not in before)


@contextmanager
def leaving_no_tasks() -> Iterator[None]:
    """On exit, cancel the tasks that were started in this context."""
    left: WeakSet[asyncio.Task[Any]] = WeakSet()
    try:
        with noting_tasks(left):
            yield
    finally:
        cancel(left)


def _run_alone(awaitable: Awaitable[Any]) -> Any:
    with leaving_no_tasks():
        return run(awaitable)


def awaiting(
    test: Callable[..., Any], run_test: Callable[[Awaitable[Any]], Any] = _run_alone
) -> Callable[..., Any]:
    """Wrap a test function so that an awaitable result is awaited."""

    @wraps(test)
    def call(*arguments: Any, **keywords: Any) -> Any:
        result = test(*arguments, **keywords)
        if isasyncgen(result):
            raise TypeError("The test is an async generator, so its code did not run.")
        return run_test(result) if isawaitable(result) else result

    return call


def await_test_methods() -> None:
    """Make `TestCase` await async tests, which it would otherwise pass without running them."""
    case: Any = sys.modules["unittest"].TestCase
    call = case._callTestMethod
    if call.__module__ != __name__:
        case._callTestMethod = lambda self, method: call(self, awaiting(method))


class _Runner:
    """Replaces `asyncio.Runner` for test frameworks, since the real one needs its own loop."""

    def __init__(self) -> None:
        self.tasks: WeakSet[asyncio.Task[Any]] = WeakSet()

    def __enter__(self) -> "_Runner":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def get_loop(self) -> Any:
        return EVENT_LOOP

    def run(self, coroutine: Awaitable[Any], *, context: Context | None = None) -> Any:
        with noting_tasks(self.tasks):
            return run(coroutine, context)

    def close(self) -> None:
        cancel(self.tasks)


def _new_runner(kind: type, *_arguments: object, **_keywords: object) -> Any:
    # The code under test gets the real Runner, and fails here as it would for its users.
    caller = str(sys._getframe(1).f_globals.get("__name__")).partition(".")[0]
    return _Runner() if caller in _FRAMEWORKS else object.__new__(kind)


@contextmanager
def for_session() -> Iterator[None]:
    """Prepare the event loop so that `run` and `wait` work inside this context."""
    asyncio.Runner.__new__ = staticmethod(_new_runner)  # type: ignore[method-assign, assignment]
    call_later = EVENT_LOOP.call_later
    if not _can_switch_stacks():
        EVENT_LOOP.call_later = _call_later
    try:
        yield
    finally:
        EVENT_LOOP.call_later = call_later
        _callbacks.clear()
