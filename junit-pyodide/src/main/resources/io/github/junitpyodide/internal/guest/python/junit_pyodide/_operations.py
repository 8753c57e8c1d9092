"""What Java can ask for."""

import os
from collections.abc import Callable, Coroutine
from contextlib import AbstractContextManager, nullcontext
from importlib import import_module
from inspect import CO_COROUTINE
from types import ModuleType
from typing import Any

from . import _scopes, _source, _values
from ._errors import RefusedError
from ._request import Request
from ._trace import Trace


async def _environ(request: Request) -> None:
    os.environ.update(request.fields["env"])


async def _set(request: Request) -> None:
    names = request.fields.get("names", {})
    request.scope.names.update({name: _values.decode(form) for name, form in names.items()})


async def _run(request: Request) -> None:
    fields, scope = request.fields, request.scope
    await _set(request)
    file, role = fields["file"], fields.get("role")
    _source.remember(file, fields["source"])
    if role:
        scope.names["__file__"] = file
    else:
        scope.snippets.append(file)
    code = _source.compile_source(fields)
    tracing: AbstractContextManager[None] = nullcontext()
    if most_steps := fields.get("trace"):
        tracing = trace = Trace(most_steps)
    try:
        with tracing:
            awaits = bool(code.co_flags & CO_COROUTINE)
            value = await request.call(lambda: eval(code, scope.names), awaits=awaits)
    finally:
        if most_steps:
            request.reply["trace"] = list(trace.steps)
    request.give(value)


async def _object(request: Request) -> None:
    fields = request.fields
    target: Any = _scopes.objects[fields["handle"]]
    arguments = [_values.decode(form) for form in fields.get("arguments", ())]
    action = fields["action"]
    actions: dict[str, Callable[[], object]] = {
        "attr": lambda: getattr(target, arguments[0]),
        "call": lambda: target(*arguments),
        "repr": lambda: repr(target),
        "self": lambda: target,
        "close": lambda: _scopes.objects.pop(fields["handle"]),
    }
    request.give(await request.call(actions[action], awaits=action == "call"))


def _member(module: ModuleType, spellings: list[str]) -> Any:
    for name in spellings:
        if hasattr(module, name):
            return getattr(module, name)
    from difflib import get_close_matches

    close = get_close_matches(spellings[-1], dir(module), 1)
    message = f"The module {module.__name__} has no {' or '.join(dict.fromkeys(spellings))}."
    raise RefusedError("binding", f"{message} Did you mean {close[0]}?" if close else message)


async def _bind(request: Request) -> None:
    module = await request.call(lambda: import_module(request.fields["module"]))
    for spellings in request.fields["members"]:
        _member(module, spellings)


async def _invoke(request: Request) -> None:
    fields = request.fields
    arguments = [_values.decode(form) for form in fields["arguments"]]

    def invoke() -> object:
        member = _member(import_module(fields["module"]), fields["member"])
        return member(*arguments) if arguments or callable(member) else member

    request.give(await request.call(invoke, awaits=True))


async def _suite(request: Request) -> None:
    from .suite import serve

    await serve(request)


async def _measure(request: Request) -> None:
    from .suite.measure import start

    request.reply |= start(request.fields["packages"], branch=request.fields["branch"])


OPERATIONS: dict[str, Callable[[Request], Coroutine[Any, Any, None]]] = {
    "environ": _environ,
    "set": _set,
    "run": _run,
    "object": _object,
    "bind": _bind,
    "invoke": _invoke,
    "suite": _suite,
    "measure": _measure,
}
