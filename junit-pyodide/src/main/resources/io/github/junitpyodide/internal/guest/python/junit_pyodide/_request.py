"""Holds the state of one request from Java while it is served."""

from collections.abc import Awaitable, Callable, Generator
from inspect import isawaitable
from typing import Any

from . import _scopes, _values
from ._limits import Watch
from ._messages import Done
from ._requests import Context


class NeedsTask:
    """Awaiting this moves a request onto the event loop. Until then it runs without a task."""

    def __await__(self) -> Generator["NeedsTask", None, None]:
        yield self


class Request:
    """A request's context, and the reply that is filled in while the request is served."""

    def __init__(self, number: int, context: Context) -> None:
        self.context = context
        self.scope = _scopes.enter(context["scopes"])
        self.reply: Done = {
            "type": "done",
            "id": number,
            "result": {"type": "none"},
            "errors": [],
            "unseen": [],
            "trace": [],
            "coverage": [],
        }
        self.blobs: list[bytes] = []
        self.in_task = False

    async def need_task(self) -> None:
        """Continue inside an asyncio task, which the request needs before it can wait."""
        if not self.in_task:
            self.in_task = True
            await NeedsTask()

    async def call(self, function: Callable[[], Any], *, awaits: bool = False) -> Any:
        """Call the user's code under the limits. With `awaits`, wait for an awaitable result."""
        with Watch() as watch:
            result = function()
            if awaits and isawaitable(result):
                await self.need_task()
                return await watch.drive(_wait(result))
            return result

    def set_result(self, value: object) -> None:
        """Reply with a value, or keep it as a handle, as Java asked."""
        if (handle := self.context["keepAs"]) is not None:
            _scopes.objects[handle] = value
            self.scope.handles.append(handle)
        elif self.context["converts"]:
            self.reply["result"] = {"type": "value", "form": _values.encode(value, self.blobs)}


async def _wait(awaitable: Awaitable[Any]) -> Any:
    return await awaitable
