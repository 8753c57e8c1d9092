"""Supports stack switching (JSPI), with which synchronous code can wait for the event loop."""

import asyncio
import sys
from collections.abc import Callable
from contextvars import copy_context
from functools import wraps
from inspect import isawaitable
from typing import Any

from pyodide import ffi, webloop

from . import _host, _limits
from ._background import Background

_CONTEXT = copy_context()
_hooks: tuple[Any, Any] = (None, None)


def _save_hooks() -> None:
    global _hooks
    now = (sys.gettrace(), sys.getprofile())
    # A new hook must also reach suspended calls, and calls that JavaScript makes directly.
    if now[0] is not _hooks[0]:
        vars(sys)["_settraceallthreads"](now[0])
    if now[1] is not _hooks[1]:
        vars(sys)["_setprofileallthreads"](now[1])
    _hooks = now


def _with_hooks(function: Callable[..., None], *arguments: Any) -> None:
    """Call the function with the saved tracer and profiler.

    A call that can switch stacks gets its own thread state, which starts with neither.
    """
    if sys.gettrace() is not _hooks[0]:
        sys.settrace(_hooks[0])
    if sys.getprofile() is not _hooks[1]:
        sys.setprofile(_hooks[1])
    try:
        function(*arguments)
    finally:
        _save_hooks()


def enter(function: Callable[..., None], *arguments: Any) -> None:
    """Serve a request with the tracer and the context variables that the last request left."""
    _with_hooks(_CONTEXT.run, function, *arguments)


def _under_limits(run_sync: Callable[[Any], Any]) -> Callable[[Any], Any]:
    def suspend(gate: asyncio.Future[None]) -> None:
        _save_hooks()
        if Background.counts_cpu:
            _host.send({"type": "computing", "busy": False})
        run_sync(gate)
        if Background.counts_cpu:
            _host.send({"type": "computing", "busy": True})

    @wraps(run_sync)
    def limited(awaitable: Any, /) -> Any:
        if not isawaitable(awaitable) or not vars(ffi)["can_run_sync"]():
            return run_sync(awaitable)
        return _limits.block(asyncio.ensure_future(awaitable), suspend)

    return limited


def install() -> None:
    """Put `run_sync` under the limits, and let the event loop's callbacks keep the tracer."""
    vars(ffi)["run_sync"] = vars(webloop)["run_sync"] = _under_limits(vars(ffi)["run_sync"])
    run = asyncio.Handle._run

    def run_with_hooks(handle: asyncio.Handle) -> None:
        _with_hooks(run, handle)

    asyncio.Handle._run = run_with_hooks  # type: ignore[method-assign, assignment]
