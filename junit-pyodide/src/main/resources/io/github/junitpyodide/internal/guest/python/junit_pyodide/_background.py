"""Ties tasks and callbacks to the test that started them."""

import asyncio
import sys
import warnings
from collections.abc import Callable
from contextvars import ContextVar
from math import inf
from typing import Any
from weakref import WeakKeyDictionary, WeakSet

from . import _host, _source, _unawaited

_OWNER: ContextVar["Background"] = ContextVar("junit_pyodide.owner")
_TASK_OWNER = "_junit_pyodide_owner"
_SECONDS_TO_CANCEL = 1.0
# JavaScript fires a timer of more than 2**31 milliseconds at once.
_LONGEST_DELAY = 2_000_000


class Background:
    """The tasks, callbacks and errors that one scope has left on the event loop."""

    current: "Background"
    counts_cpu = False

    def __init__(self, *, keeps_errors: bool = True) -> None:
        self.keeps_errors = keeps_errors
        self.tasks: dict[asyncio.Future[Any], None] = {}
        # Failed tasks are held weakly, so that a test can see an exception freed. A task that is
        # freed with an unretrieved exception reports it to the loop's exception handler.
        self.failed: WeakKeyDictionary[asyncio.Future[Any], None] = WeakKeyDictionary()
        self.not_waited_for: list[asyncio.Future[Any]] = []
        self.errors: list[BaseException] = []
        self.used = False
        self.closed = False
        # Coroutines that exist already belong to an outer scope, whose later tests may await them.
        self._inherited = WeakSet(found) if (found := _unawaited.find()) else ()

    def activate(self) -> None:
        """Make this object the owner of all tasks and callbacks that start from now on."""
        Background.current = self
        _OWNER.set(self)

    def track(self, future: asyncio.Future[Any]) -> None:
        """Keep a task until it has ended."""
        self.tasks[future] = None
        # This bypasses PyodideTask's override of the method, which counts callbacks.
        asyncio.Task.add_done_callback(future, self._on_done)

    def _on_done(self, future: asyncio.Future[Any]) -> None:
        self.tasks.pop(future, None)
        if _unretrieved(future):
            self.failed[future] = None
            setattr(future, _TASK_OWNER, self)

    def fail(self, error: BaseException) -> None:
        """Fail the scope with an error that would otherwise go unreported."""
        if self.keeps_errors and not any(error is known for known in self.errors):
            self.errors.append(error)

    async def wind_down(self) -> None:
        """Give new tasks one turn of the loop to start, then cancel the tasks that still run."""
        if any(not future.done() for future in self.not_waited_for):
            self.fail(
                RuntimeError(
                    "run_until_complete() or asyncio.run() returned before its coroutine had run:"
                    " this Pyodide cannot block. Use await at the top level."
                )
            )
        await asyncio.sleep(0)
        if running := [task for task in self.tasks if not task.done()]:
            for task in running:
                task.cancel()
            await asyncio.wait(running, timeout=_SECONDS_TO_CANCEL)

    def fail_unawaited(self) -> None:
        """Fail the scope for each coroutine that it has created and never started."""
        for coroutine in _unawaited.find():
            if coroutine not in self._inherited:
                self.fail(_unawaited.error_for(coroutine))
                coroutine.close()

    def close(self) -> list[BaseException]:
        """Stop the scope's callbacks for good, and return its unreported errors."""
        self.closed = True
        for task in [*self.failed, *self.tasks]:
            if _unretrieved(task) and (error := task.exception()):
                self.fail(error)
        self.tasks.clear()
        errors, self.errors = self.errors, []
        return errors


def _unretrieved(future: asyncio.Future[Any]) -> bool:
    return bool(future._log_traceback)


def _owner() -> Background:
    owner = _OWNER.get(None)
    return owner if owner and not owner.closed else Background.current


def _on_loop_error(_loop: object, context: dict[str, Any]) -> None:
    error = context.get("exception")
    if error:
        owner = getattr(context.get("future"), _TASK_OWNER, None)
        (owner if owner and not owner.closed else _owner()).fail(error)


def _on_exit_in_callback(*_: object) -> None:
    if error := sys.exception():
        _owner().fail(error)


def _watch_loop(loop: Any) -> None:
    create_task, call_later = loop.create_task, loop.call_later
    run_until_complete, decrement = loop.run_until_complete, loop._decrement_in_progress

    def tracked_create_task(*arguments: Any, **options: Any) -> Any:
        task = create_task(*arguments, **options)
        if isinstance(task, asyncio.Task):
            _owner().track(task)
        return task

    def tracked_call_later(delay: float, *arguments: Any, **options: Any) -> Any:
        _owner().used = True
        delay = _LONGEST_DELAY if _LONGEST_DELAY < delay < inf else delay
        return call_later(delay, *arguments, **options)

    def tracked_run_until_complete(future: Any) -> Any:
        result = run_until_complete(future)
        if asyncio.isfuture(result):
            _owner().not_waited_for.append(result)
        return result

    loop.create_task = tracked_create_task
    loop.call_later = tracked_call_later
    loop.run_until_complete = tracked_run_until_complete
    # Pyodide's method must not get the future: it would log its exception and mark it as retrieved.
    loop._decrement_in_progress = lambda _future=None: decrement()
    loop._system_exit_handler = loop._keyboard_interrupt_handler = _on_exit_in_callback
    loop.set_exception_handler(_on_loop_error)


def _watch_callbacks() -> None:
    run: Callable[[asyncio.Handle], None] = asyncio.Handle._run

    def run_for_owner(handle: Any) -> None:
        owner = handle._context.get(_OWNER)
        if owner and owner.closed:
            return
        if not Background.counts_cpu:
            run(handle)
            return
        _host.send({"type": "computing", "busy": True})
        try:
            run(handle)
        finally:
            _host.send({"type": "computing", "busy": False})

    asyncio.Handle._run = run_for_owner  # type: ignore[method-assign, assignment]


def _watch_coroutines() -> None:
    def on_never_awaited(coroutine: Any) -> None:
        code = coroutine.cr_code
        if _source.is_from_java(code.co_filename) and code.co_name != "<module>":
            _owner().fail(_unawaited.error_for(coroutine))
        else:
            message = f"coroutine {coroutine.__qualname__!r} was never awaited"
            warnings.warn(message, RuntimeWarning, stacklevel=2, source=coroutine)

    warnings._warn_unawaited_coroutine = on_never_awaited  # type: ignore[attr-defined]


def install() -> None:
    """Start to watch Pyodide's event loop."""
    Background.current = Background()
    _watch_loop(asyncio.get_event_loop())
    _watch_callbacks()
    _watch_coroutines()
