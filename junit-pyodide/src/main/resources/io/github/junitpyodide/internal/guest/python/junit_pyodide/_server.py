"""The entry points through which the bridge calls Python."""

import asyncio
import gc
import sys
import sysconfig
import time
from collections.abc import Coroutine
from functools import cache
from importlib import import_module
from importlib.machinery import FileFinder
from typing import Any

from . import (
    _background,
    _bytecode,
    _errors,
    _explain,
    _host,
    _limits,
    _operations,
    _stdio,
    _switching,
)
from ._background import Background
from ._request import Request
from ._requests import Operation, as_envelope

# These facts are read at import, so that a snapshot holds them.
_RUNTIME = {
    "python": ".".join(map(str, sys.version_info[:3])),
    "emscripten": ".".join(map(str, sys._emscripten_info.emscripten_version)),  # type: ignore[attr-defined]
    "pyemscriptenAbi": sysconfig.get_config_var("PYEMSCRIPTEN_PLATFORM_VERSION"),
    "pyodideAbi": sysconfig.get_config_var("PYODIDE_ABI_VERSION"),
}
# The event loop holds its tasks weakly.
_serving: list[asyncio.Task[None]] = []


def prepare_snapshot() -> None:
    """Collect all garbage, which could refer to JavaScript objects."""
    gc.collect()


@cache
def _replace_built_ins() -> None:
    """Replace the built-ins only once, since modules in a snapshot may hold the replacements."""
    _stdio.install()
    _bytecode.install()
    time.sleep = _limits.Sleep()  # type: ignore[assignment]


def _connect(port: Any) -> None:
    _host.connect(port)
    _replace_built_ins()
    if sys.path[0] == sys.path[1]:  # Pyodide adds the working directory again after a restore.
        del sys.path[0]


def preload_pytest(port: Any) -> None:
    """Import pytest for a snapshot, with the bytecode that Java has."""
    _connect(port)
    from .suite.preload import import_pytest

    import_pytest()
    _host.connect(None)
    # Pyodide holds on to the last JavaScript method that Python has called. This call replaces the
    # port's method with one that a snapshot can refer to.
    import_module("js").Date.now()


def start(port: Any, switches_stacks: bool) -> str:
    """Set up a new interpreter, and return a description of its runtime as JSON."""
    _connect(port)
    _explain.install()
    _background.install()
    if switches_stacks:
        _switching.install()
    _limits.listen()
    if "random" in sys.modules:  # A snapshot holds the generator's state.
        sys.modules["random"].seed()
    return _host.encode(_RUNTIME)


def _notice_new_files() -> None:
    """Do as `importlib.invalidate_caches`, but do not reread the standard library's archive."""
    for path, finder in list(sys.path_importer_cache.items()):
        if finder is None:
            del sys.path_importer_cache[path]
        elif isinstance(finder, FileFinder):
            finder.invalidate_caches()


async def _end_scope(request: Request) -> None:
    scope = request.scope
    if scope.background.used:
        await request.need_task()
        await scope.background.wind_down()
    request.reply["unseen"] = [_errors.describe(error) for error in scope.close()]
    scope.forget_snippets()


async def _serve(request: Request, operation: Operation) -> None:
    """Serve a request and reply. Only this reply proves to Java that the user's code has ended."""
    try:
        await _operations.serve(request, operation)
    except BaseException as error:
        _host.send({"type": "describingError"})
        request.reply["errors"].append(_errors.describe(error))
    ends_test = request.context["endsScope"] or operation["type"] == "runBody"
    _errors.add_refused_import(request.reply["errors"], checks_modules=ends_test)
    if request.context["endsScope"]:
        await _end_scope(request)
    Background.counts_cpu = False
    request.reply["coverage"] = _host.new_coverage()
    _host.send(request.reply, request.blobs)


async def _continue_in_task(serving: Coroutine[Any, Any, None]) -> None:
    try:
        await _Resumed(serving)
    except BaseException as error:
        _host.send(
            {
                "type": "crashed",
                "cause": "other",
                "error": f"The harness failed: {error!r}",
                "status": None,
                "pythonFrames": [],
                "wasmFrames": [],
            }
        )


class _Resumed:
    """Makes a coroutine that has already started awaitable, which `await` itself refuses."""

    def __init__(self, coroutine: Coroutine[Any, Any, None]) -> None:
        self.coroutine = coroutine

    def __await__(self) -> Any:
        return self.coroutine.__await__()


def dispatch(text: str, new_files: bool) -> None:
    """Serve a request. The reply is sent before this returns, unless the request has to wait."""
    envelope = as_envelope(_host.decode(text))
    operation, context = envelope["request"], envelope["context"]
    if new_files:
        _notice_new_files()
    if operation["type"] == "interrupt":
        _limits.interrupt_waiting()
        return
    _stdio.use_stdin(context["stdin"])
    Background.counts_cpu = context["countsCpu"]
    if Background.counts_cpu:
        _host.send({"type": "computing", "busy": True})
    serving = _serve(Request(envelope["id"], context), operation)
    try:
        serving.send(None)
    except StopIteration:
        return
    _serving[:] = [asyncio.Task(_continue_in_task(serving))]
    if Background.counts_cpu:
        _host.send({"type": "computing", "busy": False})


def dispatch_switching(text: str, new_files: bool, blobs: Any) -> None:
    """Run `dispatch` on a stack that can be suspended.

    The blobs are passed along because other code may have run since the bridge made this call.
    """
    _host.offer_blobs(blobs)
    _switching.enter(dispatch, text, new_files)
