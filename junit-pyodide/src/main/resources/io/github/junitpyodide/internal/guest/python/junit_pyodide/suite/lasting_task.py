"""Runs several awaits in one task, since a task group or cancel scope must end where it began."""

import asyncio
from collections.abc import Awaitable
from contextlib import suppress
from contextvars import copy_context
from typing import Any

from . import loop

_NESTED = (
    "An async fixture cannot be set up while async code runs."
    " Name it as a parameter, and not in request.getfixturevalue()."
)


class LastingTask:
    """A task that awaits one awaitable after another until it is closed."""

    def __init__(self) -> None:
        self.context = copy_context()
        self._loop = loop.EVENT_LOOP
        self._jobs: asyncio.Queue[tuple[Awaitable[Any], asyncio.Future[Any]] | None]
        self._jobs = asyncio.Queue()
        self._task = asyncio.Task(self._serve(), loop=self._loop, context=self.context)

    async def _serve(self) -> None:
        while True:
            # A task group cancels this task when a child fails, and says why when it ends.
            with suppress(asyncio.CancelledError):
                if not await self._serve_next():
                    return

    async def _serve_next(self) -> bool:
        job = await self._jobs.get()
        if job is None:
            return False
        awaitable, outcome = job
        try:
            outcome.set_result((await loop.under_limits(awaitable), None))
        except BaseException as error:
            outcome.set_result((None, error))
        return True

    def run(self, awaitable: Awaitable[Any]) -> Any:
        """Await in this task, and return the result."""
        if asyncio.current_task(self._loop) is self._task:
            raise RuntimeError(_NESTED)
        outcome: asyncio.Future[Any] = asyncio.Future(loop=self._loop)
        self._jobs.put_nowait((awaitable, outcome))
        try:
            result, error = loop.wait(outcome)
        finally:
            if not outcome.done():
                self._task.cancel()
        if error is not None:
            raise error
        return result

    def close(self) -> None:
        """Let the task end."""
        self._jobs.put_nowait(None)
        loop.settle({self._task})
