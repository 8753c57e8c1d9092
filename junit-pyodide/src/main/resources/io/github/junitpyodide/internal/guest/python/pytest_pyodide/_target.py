"""Serves the session's calls in the interpreter of a `selenium` fixture."""

import asyncio
import builtins
import itertools
import linecache
import marshal
import os
import pickle
import sys
from collections.abc import Coroutine
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from inspect import CO_COROUTINE
from types import CellType, FunctionType, TracebackType
from typing import Any

import js
import pyodide_js
from pyodide.code import find_imports
from pyodide.ffi import create_proxy, to_js

from junit_pyodide import CpuLimitExceeded

from . import _transfer
from ._calls import (
    Call,
    CallFunction,
    FindMissingImports,
    InstallWheel,
    PackagesLoaded,
    PackagesNeeded,
    Raised,
    Reply,
    Returned,
    RunScript,
    WriteFile,
)

_objects: dict[int, object] = {}
_numbers = itertools.count()
# This queue holds the running call's replies, each with any future that awaits an answer.
_replies: asyncio.Queue[tuple[Reply, asyncio.Future[Any] | None]] = asyncio.Queue()
_waiting: list[asyncio.Future[Any]] = []
# The event loop holds its tasks weakly.
_running: list[asyncio.Task[CpuLimitExceeded | None]] = []
_stock_load_package = pyodide_js.loadPackage


class _LazyModule:
    """A module that is imported on first use.

    Rewritten asserts use pytest only when they fail, and importing pytest is slow.
    """

    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, member: str) -> Any:
        return getattr(import_module(self._name), member)


def _keep(handle: _transfer.PyodideHandle) -> int:
    number = next(_numbers)
    _objects[number] = handle.obj
    return number


def _missing_imports(code: str) -> list[str]:
    try:
        names = {name.partition(".")[0] for name in find_imports(code)}
    except SyntaxError:
        return []
    return sorted(name for name in names if name not in sys.modules and not find_spec(name))


def _ask_for(needed: PackagesNeeded) -> asyncio.Future[Any]:
    loaded = asyncio.get_event_loop().create_future()
    _replies.put_nowait((needed, loaded))
    return loaded


def _load_package(names: Any, *options: Any, **keywords: Any) -> Any:
    wanted = [names] if isinstance(names, str) else [str(name) for name in names]
    if any(name.endswith(".whl") or "/" in name for name in wanted):
        return _stock_load_package(to_js(wanted), *options, **keywords)
    return _ask_for(PackagesNeeded(wanted, []))


def _load_packages_from_imports(code: str, *_options: object, **_keywords: object) -> Any:
    return _ask_for(PackagesNeeded([], _missing_imports(code)))


@cache
def _script() -> Any:
    exports = js.Object.new()
    with open(os.path.join(os.path.dirname(__file__), "script.js"), encoding="utf-8") as file:
        js.Function.new("exports", file.read())(exports)
    return exports.install(pyodide_js)


async def _call_function(call: CallFunction) -> object:
    code = marshal.loads(call.marshalled_code)
    if call.source:
        linecache.cache[code.co_filename] = (0, None, call.source, code.co_filename)
    names: dict[str, Any] = {name: _LazyModule(module) for name, module in call.imports.items()}
    names["__builtins__"] = vars(builtins)
    closure = tuple(CellType() for _ in code.co_freevars)
    function = names[code.co_name] = FunctionType(code, names, closure=closure)
    arguments, keywords = _transfer.loads(call.pickled_arguments, _objects.__getitem__)
    result = function(None, *arguments, **keywords)
    return await result if code.co_flags & CO_COROUTINE else result


def _write_file(path: str, content: bytes) -> None:
    os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
    with open(path, "wb") as file:
        file.write(content)


async def _install_wheel(call: InstallWheel) -> None:
    path = f"/tmp/wheels/{call.file_name}"
    _write_file(path, call.content)
    await _ask_for(PackagesNeeded(["micropip"], []))
    await import_module("micropip").install(f"emfs:{path}")


async def _perform(call: Call) -> object:
    match call:
        case CallFunction():
            return await _call_function(call)
        case RunScript(function, code):
            return await getattr(_script(), function)(code)
        case FindMissingImports(code):
            return _missing_imports(code)
        case WriteFile(path, content):
            _write_file(path, content)
        case InstallWheel():
            await _install_wheel(call)
        case _:
            raise TypeError(f"{call} is no call.")
    return None


async def _reply_to(work: Coroutine[Any, Any, object]) -> CpuLimitExceeded | None:
    """Await the work and queue its reply. If a limit ends the work, return that limit instead."""
    reply: Reply
    try:
        reply = Returned(_transfer.dumps(await work, _keep))
    except CpuLimitExceeded as limit:
        return limit
    except BaseException as error:
        reply = Raised(_transfer.PackedError.of(error, _keep))
    _replies.put_nowait((reply, None))
    return None


def _traceback_at_limit(task: asyncio.Task[CpuLimitExceeded | None]) -> TracebackType | None:
    """Return the traceback of the place where a limit found the call computing or waiting."""
    if task.done():
        limit = task.result()
        return limit.__traceback__ if limit else None
    frames = []
    awaited: Any = task.get_coro()
    while frame := getattr(awaited, "cr_frame", None):
        frames.append(frame)
        awaited = awaited.cr_await
    entry = None
    for frame in reversed(frames):
        entry = TracebackType(entry, frame, frame.f_lasti, frame.f_lineno)
    return entry


async def serve(request: bytes) -> bytes:
    """Run a call until it ends or needs packages, which Java can install only between requests."""
    call, released = pickle.loads(request)
    for number in released:
        del _objects[number]
    if not isinstance(call, PackagesLoaded):
        _running[:] = [asyncio.ensure_future(_reply_to(_perform(call)))]
    elif call.error:
        _waiting.pop().set_exception(RuntimeError(call.error))
    else:
        _waiting.pop().set_result(js.Array.new())
    try:
        reply, waiting = await _replies.get()
    except CpuLimitExceeded as limit:
        raise limit.with_traceback(_traceback_at_limit(_running[0])) from None
    if waiting:
        _waiting.append(waiting)
    return pickle.dumps(reply)


pyodide_js.loadPackage = create_proxy(_load_package)
pyodide_js.loadPackagesFromImports = create_proxy(_load_packages_from_imports)
_script()
