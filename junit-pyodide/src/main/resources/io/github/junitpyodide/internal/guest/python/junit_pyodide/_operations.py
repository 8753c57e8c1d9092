"""Serves each type of request."""

import os
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from importlib import import_module
from inspect import CO_COROUTINE
from types import CodeType, ModuleType
from typing import Any, assert_never

from . import _imports, _scopes, _source, _values
from ._errors import RefusedError
from ._request import Request
from ._requests import (
    BindModule,
    Form,
    InvokeMember,
    Operation,
    ProtocolError,
    RunBody,
    RunSnippet,
    UseObject,
)
from ._trace import Trace


def _set_globals(request: Request, names: dict[str, Form]) -> None:
    request.scope.names.update({name: _values.decode(form) for name, form in names.items()})


def _prepare_body(request: Request, body: RunBody) -> CodeType:
    caching = request.context["body"]
    if caching is None:
        raise ProtocolError("a body has no key")
    _set_globals(request, body["arguments"])
    _source.remember(body["file"], body["source"])
    request.scope.names["__file__"] = body["file"]
    return _source.compile_body(body, caching)


def _prepare_snippet(request: Request, snippet: RunSnippet) -> CodeType:
    _source.remember(snippet["file"], snippet["source"])
    request.scope.snippets.append(snippet["file"])
    return _source.compile_snippet(snippet)


async def _run(request: Request, code: CodeType) -> None:
    tracing: AbstractContextManager[None] = nullcontext()
    if most_steps := request.context["traceSteps"]:
        tracing = trace = Trace(most_steps)
    try:
        with tracing:
            awaits = bool(code.co_flags & CO_COROUTINE)
            value = await request.call(lambda: eval(code, request.scope.names), awaits=awaits)
    finally:
        if most_steps:
            request.reply["trace"] = list(trace.steps)
    request.set_result(value)


async def _use_object(request: Request, fields: UseObject) -> None:
    target: Any = _scopes.objects[fields["handle"]]
    arguments = [_values.decode(form) for form in fields["arguments"]]
    action = fields["action"]
    actions: dict[str, Callable[[], object]] = {
        "attr": lambda: getattr(target, arguments[0]),
        "call": lambda: target(*arguments),
        "repr": lambda: repr(target),
        "self": lambda: target,
        "close": lambda: _scopes.objects.pop(fields["handle"]),
    }
    request.set_result(await request.call(actions[action], awaits=action == "call"))


def _member(module: ModuleType, spellings: list[str]) -> Any:
    for name in spellings:
        if hasattr(module, name):
            return getattr(module, name)
    from difflib import get_close_matches

    close = get_close_matches(spellings[-1], dir(module), 1)
    message = f"The module {module.__name__} has no {' or '.join(dict.fromkeys(spellings))}."
    raise RefusedError("binding", f"{message} Did you mean {close[0]}?" if close else message)


async def _bind(request: Request, fields: BindModule) -> None:
    module = await request.call(lambda: import_module(fields["module"]))
    for spellings in fields["members"]:
        _member(module, spellings)


async def _invoke(request: Request, fields: InvokeMember) -> None:
    arguments = [_values.decode(form) for form in fields["arguments"]]

    def invoke() -> object:
        member = _member(import_module(fields["module"]), fields["spellings"])
        return member(*arguments) if arguments or callable(member) else member

    request.set_result(await request.call(invoke, awaits=True))


async def serve(request: Request, operation: Operation) -> None:
    """Do what the request says, and fill in its result."""
    if operation["type"] == "runBody":
        await _run(request, _prepare_body(request, operation))
    elif operation["type"] == "runSnippet":
        await _run(request, _prepare_snippet(request, operation))
    elif operation["type"] == "invokeMember":
        await _invoke(request, operation)
    elif operation["type"] == "useObject":
        await _use_object(request, operation)
    elif operation["type"] == "setGlobals":
        _set_globals(request, operation["names"])
    elif operation["type"] == "bindModule":
        await _bind(request, operation)
    elif operation["type"] == "setEnvironment":
        os.environ.update(operation["env"])
    elif operation["type"] == "preferWheels":
        _imports.install(operation["projects"], operation["files"], operation["patched"])
    elif operation["type"] == "runFramework":
        from .suite import run

        await run(request, operation)
    elif operation["type"] == "checkPreload":
        from .suite.preload import is_current

        request.reply["result"] = {"type": "preload", "isCurrent": is_current()}
    elif operation["type"] == "startCoverage":
        from .suite.measure import start

        request.reply["result"] = start(operation["packages"], branch=operation["branch"])
    elif operation["type"] != "noOperation":
        assert_never(operation)
